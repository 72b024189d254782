r"""
Orbits from all the trees of a passport

One coefficient `\theta` of low height tells the trees apart. The product of all `y - \theta`
is then a rational polynomial, and its factors are the orbits. The numerators of an exact
solution are symmetric functions too, so only fractions must be recognized. A tree and its
mirror image have conjugate values, and are multiplied out as one real factor. A real polynomial is held in
*fixed point*, as the integer polynomial nearest to `2^{bits}` times it.

ALGORITHM:

The product and the numerators come from a subproduct tree, and fractions are recognized by continued
fractions [GG2013]_. Dividing by the derivative of the product keeps the numerators small, as in a
rational univariate representation. Putting these together for a passport is our own.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import gmpy2
from sage.libs.pari import pari
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from ....runtime.clock import Clock
from ....runtime.jobs import Job, run_jobs
from ....runtime.limits import afford, options
from ... import costs
from ...data.evidence import Combination, Orbit
from ...data.numbers import numerator_bits
from ...data.passport import IntegerPassport
from ...floating import horner, precision
from ...gate.claims import certify
from ...gate.orbits import is_orbit
from .. import rules
from ..field_elements import combined
from .normal_form import NormalForm

# A fraction is believed only if it fits to this number of bits beyond what its size explains.
MARGIN_BITS = 128
# From this precision on, the trees are refined in several threads.
_THREADED_BITS = 12_000
# The first precision at which the values of different trees are compared.
_ROUGH_BITS = 128


class MirrorPair(NamedTuple):
    """The normal ``form`` of a tree, with the ``ranks`` of the tree and of its mirror image."""

    form: NormalForm
    ranks: tuple[int, ...]


class Factor(NamedTuple):
    """An orbit before its check: its ``modulus``, and its trees by rank with the ``pairs`` of them."""

    modulus: Polynomial
    combination: Combination
    pairs: list[MirrorPair]
    ranks: list[int]


def _coefficients(pairs: Sequence[MirrorPair], bits: int) -> list[list[gmpy2.mpc]]:
    """The coefficient vector of one tree of each of the ``pairs``, to the precision ``bits``."""

    def job(some: Sequence[MirrorPair]) -> Job[list[list[gmpy2.mpc]]]:
        vectors = []
        for pair in some:
            vectors.append(pair.form.coefficients(bits))
            yield len(vectors) / len(some)
        return vectors

    # Threads help only at a high precision, where each product releases the interpreter for long.
    size = -(-len(pairs) // (options.threads if bits > _THREADED_BITS else 1))
    jobs = [job(pairs[start : start + size]) for start in range(0, len(pairs), size)]
    parts = run_jobs(jobs, 2e-8 * len(pairs) * bits, work=f"refining to {bits} bits")
    return [vector for part in parts for vector in part]


def _precisions(bits: int, pairs: Sequence[MirrorPair], passport: IntegerPassport) -> Iterator[int]:
    """The precisions to try, from ``bits`` on and each half as large again, until the limits refuse one."""
    vertices = len(passport.powers)
    while True:
        memory = 3 * len(pairs) * vertices * bits / 2
        afford("recognizing the coefficients", costs.refining(vertices, len(pairs), bits), memory)
        clock = Clock("recognizing the coefficients")
        yield bits
        # The next round takes at least twice as long as this one.
        clock.expect(clock.spent())
        bits = bits * 3 // 2


def _fixed(values: Sequence[gmpy2.mpfr], bits: int) -> Polynomial:
    """The polynomial with these coefficients in fixed point."""
    return ZZ["y"]([Integer(gmpy2.mpz(gmpy2.mul_2exp(gmpy2.mpfr(x), bits))) for x in values])


def _shifted(polynomial: Polynomial, bits: int) -> Polynomial:
    """A product of two polynomials in fixed point, divided by `2^{bits}` to be in fixed point again."""
    return polynomial.parent()([c >> bits for c in polynomial.list()])


class _ProductTree:
    r"""The product of `y - \theta` over ``thetas`` and the conjugates of those that are ``paired``."""

    def __init__(self, thetas: Sequence[gmpy2.mpc], paired: Sequence[bool], bits: int) -> None:
        self._thetas, self._paired, self._bits = thetas, paired, bits
        self.size_bits = int(
            sum((1 + two) * gmpy2.log2(1 + abs(x)) for x, two in zip(thetas, paired))
        )
        self.size_bits += 2 * len(thetas).bit_length() + 8
        with precision(bits + self.size_bits):
            leaves = [
                _fixed([gmpy2.norm(x), -2 * x.real, 1] if two else [-x.real, 1], bits)
                for x, two in zip(thetas, paired)
            ]
        self._levels = [leaves]
        while len(level := self._levels[-1]) > 1:
            products = [_shifted(f * g, bits) for f, g in zip(level[::2], level[1::2])]
            self._levels.append(products + level[2 * len(products) :])
        self.product = level[0]

    def interpolated(self, values: Sequence[gmpy2.mpc]) -> tuple[Polynomial, int]:
        r"""Return `\sum c \, g / (y - \theta)` over the ``values`` `c`, and the bits of its error."""
        error = self.size_bits + int(gmpy2.log2(1 + max(map(abs, values))))
        with precision(self._bits + error):
            sums = [
                _fixed([-2 * (c * x.conjugate()).real, 2 * c.real] if two else [c.real], self._bits)
                for c, x, two in zip(values, self._thetas, self._paired)
            ]
        for level in self._levels[:-1]:
            merged = [
                _shifted(sums[i] * level[i + 1] + sums[i + 1] * level[i], self._bits)
                for i in range(0, len(level) - 1, 2)
            ]
            sums = merged + sums[2 * len(merged) :]
        return sums[0], error


def _convergent(fixed: Integer, bits: int, known: int) -> Rational:
    """The last convergent of ``fixed`` over `2^{bits}` that its first ``known`` bits vouch for."""
    # PARI's bestappr would keep every step of Euclid's algorithm, and overflow its stack.
    whole, rest = (fixed >> bits - known).quo_rem(Integer(1) << known)
    matrix = pari(Integer(1) << known).halfgcd(rest)[0]
    return whole - ZZ(matrix[1, 0]) / ZZ(matrix[1, 1])


def rational_polynomial(
    fixed: Polynomial, bits: int, error: int, common: Integer = 1
) -> Polynomial | None:
    r"""
    Return the rational polynomial that is ``fixed`` over `2^{bits}`, if it is clear.

    The last ``error`` bits are unknown, and ``common`` is likely to divide the denominator.

    EXAMPLES::

        sage: from sage_wbptree.dessins.polynomials.search.from_all_trees import rational_polynomial
        sage: [rational_polynomial(ZZ["y"]([2^bits // 7, 2^bits]), bits, 2) for bits in (100, 200)]
        [None, y + 1/7]
    """
    found, common = [], Integer(common)
    for value in reversed(fixed.list()):
        spare = bits - error - common.nbits() - MARGIN_BITS
        if spare < 0:
            return None
        scaled, slack = value * common, common << error
        guess = (scaled + slack) >> bits
        if abs((guess << bits) - scaled) > slack:
            guess = _convergent(scaled, bits, spare + MARGIN_BITS)
            if 2 * guess.denominator().nbits() > spare or abs((guess << bits) - scaled) > slack:
                return None
        found.append((guess.numerator(), common := common * guess.denominator()))
    return QQ["y"](ZZ["y"]([top * (common // bottom) for top, bottom in reversed(found)])) / common


def _with_mirrors(pairs: Sequence[MirrorPair], values: Sequence[gmpy2.mpc]) -> list[gmpy2.mpc]:
    """The ``values``, each followed by its conjugate if its tree differs from its mirror image."""
    return [
        x
        for pair, value in zip(pairs, values)
        for x in (value, value.conjugate())[: len(pair.ranks)]
    ]


def separating(pairs: Sequence[MirrorPair], order: Sequence[int]) -> Combination:
    """Return the first combination of the coefficients that tells all these trees apart."""
    bits = _ROUGH_BITS + 4 * max(pair.form.shape.spread_bits for pair in pairs)
    for _ in range(4):
        vectors = _coefficients(pairs, bits)
        with precision(2 * bits):
            tiny = gmpy2.exp2(16 - bits)
            for combination in rules.combinations(order):
                thetas = _with_mirrors(pairs, [combined(vector, combination) for vector in vectors])
                # Along a slanted axis, only equal values are that near.
                keys = sorted((x * gmpy2.mpc(0.7, 0.3141)).real for x in thetas)
                if all(b - a > tiny * 2**16 * (1 + abs(a)) for a, b in pairwise(keys)):
                    return combination
        bits *= 4
    raise ArithmeticError("two trees have the same coefficients; this is a bug in sage_wbptree")


def _is_root(factor: Polynomial, theta: gmpy2.mpc, bits: int) -> bool:
    """Whether ``factor`` at ``theta`` is tiny beside its terms, at the precision ``bits``."""
    coefficients = list(map(gmpy2.mpz, reversed(factor.numerator().list())))
    with precision(bits + 32):
        value = horner(coefficients, theta + 0)
        size = horner(map(abs, coefficients), abs(theta) + gmpy2.exp2(-bits // 4))
        return bool(gmpy2.mul_2exp(abs(value), bits * 3 // 4 - 32) <= size)


def _with_their_trees(
    moduli: list[Polynomial],
    combination: Combination,
    pairs: Sequence[MirrorPair],
    thetas: list[gmpy2.mpc],
    bits: int,
) -> list[Factor] | None:
    """
    Give each of the ``moduli`` the trees whose ``thetas`` are its roots, and the last one the rest.

    The result is ``None`` if the numbers of trees do not match the degrees even with all the ``bits``.
    """
    left, factors = dict(enumerate(thetas)), []
    for modulus in moduli:
        digits = min(bits, 400 + 8 * modulus.degree())
        while True:
            own = [
                i for i, x in left.items() if modulus is moduli[-1] or _is_root(modulus, x, digits)
            ]
            ranks = sorted(rank for i in own for rank in pairs[i].ranks)
            if len(ranks) == modulus.degree():
                break
            if digits == bits:
                return None
            digits = min(bits, 4 * digits)
        factors.append(Factor(modulus, combination, [pairs[i] for i in own], ranks))
        for i in own:
            del left[i]
    return factors


def _alike_factors(
    pairs: Sequence[MirrorPair], doubtful: Sequence[MirrorPair], passport: IntegerPassport
) -> list[Factor]:
    """
    The orbits among ``pairs`` of trees that have the same scaling monomial.

    The ``doubtful`` trees of the passport had a coefficient taken for zero, which is tested again.
    """
    combination = separating(pairs, passport.by_height)
    paired = [len(pair.ranks) > 1 for pair in pairs]
    first = costs.likely_bits(len(pairs) + sum(paired), 2 * passport.multiset.total())
    for bits in _precisions(first, pairs, passport):
        with precision(2 * bits):
            thetas = [combined(vector, combination) for vector in _coefficients(pairs, bits + 16)]
        tree = _ProductTree(thetas, paired, bits)
        if (product := rational_polynomial(tree.product, bits, tree.size_bits)) is not None:
            moduli = sorted((f.monic() for f, _ in product.factor()), key=lambda f: f.degree())
            if (found := _with_their_trees(moduli, combination, pairs, thetas, bits)) is not None:
                return found
        # If a tiny coefficient was taken for zero, a conjugate may be missing from these trees.
        # Computing the doubtful coefficients with more bits then raises NotZero.
        for pair in doubtful:
            pair.form.coefficients(bits)
    raise AssertionError


def factors(pairs: Sequence[MirrorPair], passport: IntegerPassport) -> list[Factor]:
    r"""
    Return the orbits of all the trees of a passport, as recognition shows them.

    EXAMPLES::

        sage: [len(orbit) for orbit in LWBPTrees("4 2 1 | 3 2^2").galois_orbits(proof=False)]
        [3, 1]
    """
    # The group keeps the symmetry of a tree, and which of its coefficients vanish.
    alike: dict[tuple[tuple[int, int], ...], list[MirrorPair]] = {}
    for pair in pairs:
        alike.setdefault(tuple(pair.form.monomial.items()), []).append(pair)
    doubtful = [pair for pair in pairs if pair.form.has_doubtful_zeros()]
    found = [f for some in alike.values() for f in _alike_factors(some, doubtful, passport)]
    return sorted(found, key=lambda factor: factor.ranks)


def solved(factor: Factor, passport: IntegerPassport) -> Orbit:
    """Return the solution over the field of ``factor``, checked exactly."""
    modulus, pairs = factor.modulus, factor.pairs
    first = costs.likely_numerator_bits(
        numerator_bits([modulus]) + modulus.degree(), max(passport.multiplicities)
    )
    powers, common = passport.powers, modulus.denominator()
    numerators: dict[int, Polynomial] = {}
    rejected = None
    for bits in _precisions(first, pairs, passport):
        vectors = _coefficients(pairs, bits + 16)
        with precision(2 * bits):
            thetas = [combined(vector, factor.combination) for vector in vectors]
        tree = _ProductTree(thetas, [len(pair.ranks) > 1 for pair in pairs], bits)
        # The highest come first, since they are the first to need more bits.
        for i in reversed(passport.by_height):
            fixed, error = tree.interpolated([vector[i] for vector in vectors])
            if (found := rational_polynomial(fixed, bits, error, common)) is None:
                break
            numerators[i] = found
        else:
            found = [numerators[i] for i in range(len(powers))]
            orbit = Orbit(modulus, found, factor.combination, pairs[0].form.monomial)
            if is_orbit(orbit, passport):
                return orbit
            # More digits cannot help where they only confirm the same fractions.
            certify(orbit != rejected, "a solution is one whole orbit")
            rejected = orbit
    raise AssertionError
