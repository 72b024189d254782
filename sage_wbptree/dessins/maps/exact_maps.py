r"""
The tree of an exact map

The *large face* is the one pole that may be multiple. The ``position`` is 0, 1 or 2 as the faces of
the user's map lie over 0, 1 or infinity. A *signed weight* is the multiplicity of a vertex,
negative if it is white.

ALGORITHM:

The critical values are found exactly, by an elimination of our own modulo the polynomial of the
critical points. Squarefree decomposition [GG2013]_ gives the multiplicities over them. The tree is
then traced from the roots, and the gate proves it. For the correspondence between weighted trees
and pairs of polynomials, see [PZ2014]_.

EXAMPLES:

The polynomial `x^3 (4 - 3x)` has the critical values 0 and 1. It has a triple and a simple zero,
and takes the value 1 at one double and two simple points::

    sage: from sage_wbptree.dessins.maps.exact_maps import exact_tree, fitting_faces
    sage: x = polygen(QQ)
    sage: weights, rotation = exact_tree(x^3 * (4 - 3*x), x^0, None, 2r, True)
    sage: sorted(zip(weights, map(len, rotation)))
    [(-2, 2), (-1, 1), (-1, 1), (1, 1), (3, 3)]

Each of `0, 1, \infty` has only one multiple preimage, so the faces may lie over any of them::

    sage: fitting_faces(x^3 * (4 - 3*x), x^0)
    [0, 1, 2]
"""

import math
from functools import cmp_to_key
from typing import Any

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.qqbar import QQbar
from sage.structure.element import RingElement

from ...algorithms import Rotation
from ...algorithms.multisets import Multiset
from ...runtime.limits import LimitError, afford
from ...weights.algebraic_sums import is_zero
from ...weights.complex_numbers import compared, exact_complex
from ...weights.number_fields import MAX_UNFACTORED_BITS, carried_over, common_field
from .. import costs
from ..data.numbers import height
from ..gate.maps import Fibers, prove_map, with_face_at_infinity, with_faces_as_poles
from ..gate.trees import prove_pair
from ..shapes.roots import TracedRoots, traced_roots
from .choices import NoTree, black_value, named_value, not_critical

_NO_TREE = "this is no weighted tree: the map has"
Factors = list[tuple["Polynomial", int]]


def _multiplicities(factors: Factors, degree: int) -> list[int]:
    """
    The multiplicities of the points of one fiber, for a map of this ``degree``.

    The finite points are the roots of the ``factors``. Infinity has the rest of the degree, if any.
    """
    finite = [m for f, m in factors for _ in range(f.degree())]
    at_infinity = degree - sum(finite)
    return [*finite, at_infinity] if at_infinity else finite


def _large_face(A: Polynomial, B: Polynomial) -> RingElement | None:
    """
    The place of the only multiple pole of `A/B`, or ``None`` if it is at infinity.

    If all poles are simple, the result is infinity if that is a pole, and else a point that is not
    critical.
    """
    n = max(A.degree(), B.degree())
    factors = B.squarefree_decomposition()
    faces = sorted(_multiplicities(factors, n))
    if faces[-2:-1] > [1]:
        raise NoTree(f"{_NO_TREE} a second large face: poles of order {faces[-1]} and {faces[-2]}")
    if multiple := [f for f, m in factors if m > 1]:
        return -multiple[0][0] / multiple[0][1]
    if B.degree() < n:
        return None
    # All poles are simple, and any point that is not critical will do.
    slope = A.derivative() * B - A * B.derivative()
    return next(k for k in range(2 * n) if slope(k))


def _value_polynomial(A: Polynomial, B: Polynomial, position: int) -> Polynomial:
    """The polynomial whose roots are the finite critical values, if there are at most two."""
    slope, y = A.derivative() * B - A * B.derivative(), A.parent().gen()
    # Division by a polynomial that is not monic would swell the numbers.
    points = (slope // slope.gcd(slope.derivative())).monic()
    A, B = A % points, B % points
    if not (rest := A - (ratio := A[B.degree()] / B.leading_coefficient()) * B):
        return y - ratio
    # With u = A/B - ratio, solve u^2 + s u + t = 0 at all critical points, by elimination.
    square, mixed, one = (f % points for f in (rest * rest, rest * B, B * B))
    shares = [f[one.degree()] / one.leading_coefficient() for f in (square, mixed)]
    square, mixed = square - shares[0] * one, mixed - shares[1] * one
    s = -square[mixed.degree()] / mixed.leading_coefficient()
    if square + s * mixed:
        if position < 2:
            raise NoTree(
                f"{_NO_TREE} more than two critical values other than {position}, that of the faces"
            )
        raise NoTree(f"{_NO_TREE} a further critical value, beside two and infinity")
    return (y - ratio) ** 2 + s * (y - ratio) - shares[0] - s * shares[1]


def _are_equal(first: RingElement, second: RingElement) -> bool:
    return is_zero(QQbar(first) - QQbar(second))


def _black_and_white(values: Polynomial, black: Any, position: int) -> list[RingElement]:
    """
    The values of the map at the black and at the white vertices, from the roots of ``values``.

    Black is the value that the user named. By default it is 0 if 0 is critical or if 1 alone is,
    and else the least critical value, by real and then imaginary part. White is the other critical
    value, or black plus 1 if there is none.
    """
    field = values.base_ring()
    found = values.roots(multiplicities=False)
    if len(found) < values.degree():
        if height([values]) > MAX_UNFACTORED_BITS:
            raise LimitError(
                f"the critical values are irrational, and over the limit of {MAX_UNFACTORED_BITS} "
                "bits; move them to 0 and 1 first"
            )
        found = values.change_ring(QQbar).roots(multiplicities=False)
    found.sort(key=cmp_to_key(lambda a, b: compared(exact_complex(a), exact_complex(b))))
    if (given := black_value(black, position)) is None:
        is_zero_black = any(_are_equal(value, 0) for value in found) or all(
            _are_equal(value, 1) for value in found
        )
        first = field(0) if is_zero_black else found[0]
    else:
        first = next((value for value in found if _are_equal(value, given)), given)
    others = [value for value in found if value is not first and not _are_equal(value, first)]
    if others[1:]:
        raise not_critical(black, found, position)
    return [first, others[0] if others else first + 1]


def _factors(P: Polynomial, Q: Polynomial) -> Factors:
    """The squarefree factors of `P` and `Q`, each with its multiplicity, negated for those of `Q`."""
    sides = (1, P.squarefree_decomposition()), (-1, Q.squarefree_decomposition())
    return [(f, color * int(weight)) for color, side in sides for f, weight in side]


def _fibers(A: Polynomial, B: Polynomial, black: Any, position: int) -> tuple[Fibers, Factors]:
    """
    The place of the large face with the black and the white value, and the factors over those
    values.
    """
    parts = with_faces_as_poles(A, B, position)
    A, B = with_face_at_infinity(parts, face := _large_face(*parts))
    field = A.base_ring()
    if black is None:
        factors = _factors(A, A - B)
        # By Riemann and Hurwitz, no finite value but 0 and 1 is then critical.
        if sum(f.degree() for f, _ in factors) == A.degree() - B.degree() + 1:
            return Fibers(face, field(0), field(1)), factors
    values = _black_and_white(_value_polynomial(A, B, position), black, position)
    field, (generator, *values) = common_field([field.gen(), *values])
    A, B = (carried_over(f, field, generator) for f in (A, B))
    return Fibers(face, *values), _factors(*(A - value * B for value in values))


def _traced(factors: Factors) -> tuple[list[int], list[Polynomial], TracedRoots]:
    """The signed weights of the vertices, the polynomials of the ``factors``, and their tree."""
    polynomials, weights = [f for f, _ in factors], [weight for _, weight in factors]
    traced = traced_roots(polynomials, weights, polynomials[0].base_ring().gen())
    return list(traced.passport.vertex_weights), polynomials, traced


def exact_tree(
    A: Polynomial, B: Polynomial, black: Any, position: int, proof: bool
) -> tuple[list[int], Rotation]:
    """Return the signed weights and the rotation of the tree of `A/B`."""
    degree, field_degree = max(A.degree(), B.degree()), A.base_ring().degree()
    afford(
        "the critical values of this map",
        costs.critical_values(degree, height([A, B]), field_degree),
    )
    if degree == 1:
        # The only tree is an edge, but a bad value is refused all the same.
        black_value(black, position)
        return [1, -1], ((1,), (0,))
    fibers, factors = _fibers(A, B, black, position)
    weights, polynomials, traced = _traced(factors)
    if proof:
        named = named_value(black)
        prove_map((A, B), position, named, weights, traced.rotation, fibers, polynomials, traced)
    return weights, traced.rotation


def pair_factors(P: Polynomial, Q: Polynomial) -> Factors:
    """Return the polynomial of the vertices of each signed weight, or say why this is no pair."""
    monic = ", once both are made monic" * (P.leading_coefficient() != Q.leading_coefficient())
    n, P, Q = P.degree(), *(f.monic() if f else f for f in (P, Q))
    if min(n, Q.degree()) < 1:
        raise NoTree("P and Q must not be constant")
    if n != Q.degree():
        a, b = (degree // math.gcd(n, Q.degree()) for degree in (Q.degree(), n))
        powers = ", ".join(name + f"^{k}" * (k > 1) for name, k in (("P", a), ("Q", b)))
        raise NoTree(
            f"P and Q must have the same degree, and they have {n} and {Q.degree()}; if they are "
            f"printed without their powers, the degrees suggest the pair {powers}"
        )
    afford("factoring this pair", costs.critical_values(n, height([P, Q]), P.base_ring().degree()))
    factors = _factors(P, Q)
    least = n + 1 - sum(f.degree() for f, _ in factors)
    if (P - Q).degree() != least or least < 0 or P.gcd(P - Q).degree():
        if P.gcd(Q).degree():
            raise NoTree("P and Q have a common root")
        if Multiset.of(w for f, w in factors for _ in range(f.degree())).slack() < 0:
            raise NoTree("no weighted tree has the multiplicities of P and Q as its weights")
        raise NoTree(
            f"P - Q has degree {(P - Q).degree()}, more than the least degree {least} for these "
            f"multiplicities{monic}"
        )
    return factors


def pair_tree(P: Polynomial, Q: Polynomial, proof: bool) -> tuple[list[int], Rotation]:
    """Return the signed weights and the rotation of the tree of a Davenport-Zannier pair."""
    weights, polynomials, traced = _traced(pair_factors(P, Q))
    if proof:
        prove_pair(P.monic(), Q.monic(), weights, traced.rotation, polynomials, traced)
    return weights, traced.rotation


def fitting_faces(A: Polynomial, B: Polynomial) -> list[int]:
    """Return the positions among 0, 1 and infinity of the values that can be the faces of `A/B`."""
    n = max(A.degree(), B.degree())
    fibers = [_multiplicities(f.squarefree_decomposition(), n) for f in (A, A - B, B)]
    # By Riemann and Hurwitz, these have n + 2 points if and only if no other value is critical.
    if sum(map(len, fibers)) != n + 2:
        return []
    return [position for position, fiber in enumerate(fibers) if sum(m > 1 for m in fiber) <= 1]
