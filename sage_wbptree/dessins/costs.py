r"""
Estimates of the time that the exact steps take, in seconds on one core

They decide between methods, and which work is refused. They never decide a result, so they may be
timed again freely; ``polynomials/rules.py`` has what decides a printed form. Each has the form of its algorithm's cost, with
a constant that was taken from timings. ``tests/benchmarks/estimates.py`` tests them through the calls
that they guard.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..algorithms.multisets import Multiset

# Machine numbers suffice while the ratio of two edge weights has at most this number of bits.
MACHINE_SPREAD_BITS = 20


def product_seconds(bits: float) -> float:
    """A complex product and a sum."""
    return 6e-7 + 1.3e-8 * (bits / 64) ** 1.5


def solve_seconds(n: int) -> float:
    """A dense linear system in machine numbers."""
    return 2e-5 + 3e-8 * n**2 + 7e-11 * n**3


def tracing_seconds(n: int) -> float:
    return 1e-5 * n + 6e-7 * n**2


def shape_seconds(n: int, spread_bits: int = 3, order: int = 1) -> float:
    """Finding and checking the shape of a tree with a symmetry of this ``order``."""
    steps, unknowns = 5 + 4 * min(spread_bits, MACHINE_SPREAD_BITS), n // order
    return 5e-4 + steps * solve_seconds(unknowns) + 2 * tracing_seconds(n) + 1.5e-6 * unknowns**2


def likely_bits(trees: float, vertex_weight_sum: int) -> int:
    """The precision that shows the polynomial of θ: three bits for each tree and bit of the weights."""
    return int(256 + 3 * trees * math.log2(vertex_weight_sum))


def likely_numerator_bits(height: int, largest_label: int) -> int:
    """The precision that shows the numerators; a coefficient's height grows with its degree."""
    return 256 + int(height * (1.4 + 0.25 * largest_label))


def refining(vertices: int, trees: float, bits: float) -> float:
    """Newton's method, at two products for each pair of vertices, and multiplying out the values.

    It is timed within :func:`all_trees`, on passports of 49, 152 and 1,440 trees.
    """
    return trees * (1e-3 + 2 * vertices**2 * product_seconds(bits + 3 * vertices) + 3e-7 * bits)


def exact_check(degree: int, bits: float, labels: int, vertices: int) -> float:
    """The Wronskian over Z[y], by Karatsuba in the vertices and nearly linear in the total size.

    Three labels are usually the plain points 0, 1 and θ. It is timed on an orbit of 152 trees.
    """
    return 3e-10 * vertices**1.6 * (degree * bits * max(2, labels - 3) ** 2) ** 1.1


def all_trees(trees: int, passport: Multiset, proof: bool) -> float:
    """Solving this number of ``trees`` of a ``passport``; mirror images are solved only once."""
    count, sizes = float(min(trees, 10**15)), passport.multiplicities
    n, bits = sum(sizes), likely_bits(count, 2 * passport.total())
    seconds = count / 2 * shape_seconds(n) + 2 * refining(n, count / 2, bits)
    if not proof:
        return seconds
    bits = likely_numerator_bits(bits - likely_bits(0, 1), max(sizes))
    return seconds + 2 * refining(n, count / 2, bits) + exact_check(int(count), bits, len(sizes), n)


def lattice_search(vertices: int, degrees: Sequence[int], bits: int) -> float:
    """One refinement, and PARI's LLL for each degree; timed on a search that finds no field."""
    reducing = sum(6e-9 * (d + 1) ** 2.2 * bits**1.3 for d in degrees)
    return 2e-3 + reducing + 4 * vertices**2 * product_seconds(bits + 6 * vertices)


def reducing_a_field(degree: int, height: int) -> float:
    """PARI's ``polredbest``, which is LLL on the ring of a polynomial, was timed at degree 24.

    The canonical reduction and the ideals make the whole about 30 times as long.
    """
    return 3e-8 * float(degree) ** 3.5 * height**1.5


def changing_the_generator(degree: int, height: int) -> float:
    """A linear system over Q whose solution is ``degree`` times as high; timed at degree 24."""
    return 8e-9 * float(degree) ** 3.5 * height**1.3


def restoring(degree: int, height: int) -> float:
    """Bringing the leaves back after an exchange, which takes about 20 such divisions."""
    return 20 * changing_the_generator(degree, height)


def rational_product(size: float) -> float:
    """FLINT's product of polynomials that have ``size`` bits in all."""
    return 1e-9 * size**1.05


def inverse(degree: int, height: int) -> float:
    """Dividing in a number field, which multiplies a height by the degree."""
    return 1e-9 * float(degree**2 * height) ** 1.3


def checking_polynomials(field_degree: int, sizes: Sequence[tuple[int, int]]) -> float:
    """The Wronskian of polynomials with these degrees and heights: by FLINT, or by plain products."""
    degree, height = (sum(column) for column in zip(*sizes))
    if field_degree == 1:
        return rational_product(float(degree * height))
    products = (degree + 1) ** 2 - sum(d**2 for d, _ in sizes)
    return products * (2e-6 + 1e-9 * float(field_degree * height) ** 1.1)


def checking_by_packing(field_degree: int, sizes: Sequence[tuple[int, int]]) -> float:
    """The Wronskian by Kronecker's substitution; timed on (3^22 | 2^33), in degree 42."""
    degree, height = (sum(column) for column in zip(*sizes))
    return 1e-3 + len(sizes) * rational_product(float(len(sizes) * field_degree * degree * height))


def broom(leaves: int) -> float:
    """A fraction of about two bits for each leaf, reduced once for each leaf."""
    return 2e-9 * float(leaves) ** 2.3


def walking(vertices: int, bits: int) -> float:
    """The checker's product of balls for each two vertices, and its walk round the tree."""
    return vertices**2 * (product_seconds(bits) + 2e-6 + 1e-7 * vertices**0.5)


def pair(degree: int, size: float, is_rational: bool) -> float:
    """Powers with coefficients of ``size`` bits: by FLINT over Q, and otherwise by Karatsuba.

    It is timed on a double broom and on a pair over a quadratic field. Both have a factor x, which
    makes them far cheaper than the general pair that this allows for.
    """
    return 1e-9 * (degree * size) ** 1.1 if is_rational else degree**1.6 * (1e-5 + 3e-9 * size**1.1)


def critical_values(degree: int, height: int, field_degree: int) -> float:
    """A few remainders of polynomials, and modular gcds, which are quadratic in the height.

    It is timed on Chebyshev's polynomial of degree 100.
    """
    size = float(degree * height * field_degree)
    return 4e-9 * size * degree * field_degree + 6e-11 * size * height


def complex_roots(degrees: Sequence[int], bits: int) -> float:
    """PARI's ``polroots``; timed on the vertices of Chebyshev's polynomial of degree 100."""
    return 1e-7 * sum(d**2 for d in degrees) * (bits / 64) ** 1.5


def rounded_map(degree: int, bits: int, rounded_numbers: int) -> float:
    """Three searches for roots, the fit, and reading the formula once for each rounded number."""
    return 300 * degree**2 * product_seconds(bits) + 1e-4 * rounded_numbers**2


def family(seconds_each: float, coefficients: int, letters: int, degree: int) -> float:
    """Two samples for each monomial in the letters, a linear system, and Singular's plain products.

    It is timed on a family of 24 trees in one letter, and on one of 6 trees in four.
    """
    monomials = float(min(math.comb(degree + letters, letters), 10**30))
    return 2 * monomials * seconds_each + interpolation(coefficients, monomials)


def interpolation(coefficients: int, monomials: float) -> float:
    """A linear system, and Singular's plain products in the check of its solution."""
    return 3e-7 * monomials**3 + 2e-7 * (monomials * min(coefficients, 10**30)) ** 2
