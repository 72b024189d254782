r"""
The tree of an exact map

The critical values and the multiplicities over them are found exactly. The tree is then
traced from the roots, and the checker proves it.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cmp_to_key
from typing import TYPE_CHECKING, Any

from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.complex_mpfr import ComplexField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from ...algorithms import Rotation
from ...algorithms.multisets import Multiset
from ...runtime.limits import LimitError, afford
from ...weights.algebraic_sums import is_zero
from ...weights.complex_numbers import compared, exact_complex
from ...weights.number_fields import (
    MAX_UNFACTORED_BITS,
    carried_over,
    common_field,
)
from .. import checker, costs
from ..shapes.equations import Lost
from ..shapes.shape import afford_shapes, traced_rotation
from .choices import NoTree, black_value, not_critical, with_faces_as_poles

if TYPE_CHECKING:
    from sage.rings.complex_mpfr import ComplexNumber
    from sage.rings.polynomial.polynomial_element import Polynomial

_NO_TREE = "this is no weighted tree: the map has"


def _with_the_face_at_infinity(A: Polynomial, B: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Change the variable so that `A/B` has a pole at infinity, and no other multiple one."""
    n, x = max(A.degree(), B.degree()), A.parent().gen()
    if n == 1:
        return x, x**0
    poles = [(f, m) for f, m in B.squarefree_decomposition() if m > 1]
    faces = sorted([n - B.degree(), *(m for f, m in poles for _ in range(f.degree()))])
    if faces[-2:-1] > [1]:
        raise NoTree(f"{_NO_TREE} a second large face: poles of order {faces[-1]} and {faces[-2]}")
    if poles:
        point = -poles[0][0][0] / poles[0][0][1]
    elif B.degree() < n:
        return A, B
    else:
        # All poles are simple, and any point that is not critical will do.
        slope = A.derivative() * B - A * B.derivative()
        point = next(k for k in range(2 * n) if slope(k))
    return A(x + point).reverse(n), B(x + point).reverse(n)


def _value_polynomial(A: Polynomial, B: Polynomial) -> Polynomial:
    """The polynomial whose roots are the finite critical values, if there are at most two."""
    slope, y = A.derivative() * B - A * B.derivative(), A.parent().gen()
    # Division by a polynomial that is not monic would swell the numbers.
    points = (slope // slope.gcd(slope.derivative())).monic()
    A, B = A % points, B % points
    if not points.degree():
        return y**0
    if not (rest := A - (ratio := A[B.degree()] / B.leading_coefficient()) * B):
        return y - ratio
    # With u = A/B - ratio, solve u^2 + s u + t = 0 at all critical points, by elimination.
    square, mixed, one = (f % points for f in (rest * rest, rest * B, B * B))
    shares = [f[one.degree()] / one.leading_coefficient() for f in (square, mixed)]
    square, mixed = square - shares[0] * one, mixed - shares[1] * one
    s = -square[mixed.degree()] / mixed.leading_coefficient()
    if square + s * mixed:
        raise NoTree(f"{_NO_TREE} a further critical value, beside two and infinity")
    return (y - ratio) ** 2 + s * (y - ratio) - shares[0] - s * shares[1]


def _are_equal(first: RingElement, second: RingElement) -> bool:
    return is_zero(QQbar(first) - QQbar(second))


def _black_and_white(values: Polynomial, black: Any, position: int) -> list[RingElement]:
    field = values.base_ring()
    found = values.roots(multiplicities=False)
    if len(found) < values.degree():
        if _height([values]) > MAX_UNFACTORED_BITS:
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


def _over_zero_and_one(A: Polynomial, B: Polynomial) -> list[tuple[Polynomial, int]]:
    """The factors over 0 and 1, if by Riemann and Hurwitz no other finite value is critical."""
    sides = (1, A.squarefree_decomposition()), (-1, (A - B).squarefree_decomposition())
    factors = [(f, color * int(weight)) for color, side in sides for f, weight in side]
    return factors if sum(f.degree() for f, _ in factors) == A.degree() - B.degree() + 1 else []


def _factors(
    A: Polynomial, B: Polynomial, black: Any, position: int
) -> list[tuple[Polynomial, int]]:
    """The polynomial of the vertices of each signed weight."""
    A, B = _with_the_face_at_infinity(*with_faces_as_poles(A, B, position))
    if black is None and A.degree() > 1 and (factors := _over_zero_and_one(A, B)):
        return factors
    values = _black_and_white(_value_polynomial(A, B), black, position)
    field, (generator, *values) = common_field([A.base_ring().gen(), *values])
    A, B = (carried_over(f, field, generator) for f in (A, B))
    return [
        (factor, color * int(weight))
        for color, value in zip((1, -1), values)
        for factor, weight in (A - value * B).squarefree_decomposition()
    ]


def _height(polynomials: Sequence[Polynomial]) -> int:
    return max(int(q.height().nbits()) for f in polynomials for c in f for q in c.list())


def traced_roots(
    polynomials: Sequence[Polynomial], weights: Sequence[int], generator: RingElement, proof: bool
) -> tuple[list[int], Rotation]:
    r"""
    Return the polynomial of each root and the tree, with the field embedded by ``generator``.

    The ``polynomials`` must be an exact solution.

    EXAMPLES::

        sage: from sage_wbptree.dessins.maps.exact_maps import traced_roots
        sage: x = polygen(QQ)
        sage: traced_roots([x^2 - 1, x], [1, -2], QQ(1), True)
        ([0, 0, 1], ((2,), (2,), (0, 1)))
    """
    kinds = [kind for kind, f in enumerate(polynomials) for _ in range(f.degree())]
    n, height = len(kinds), _height(polynomials)
    members = [[v for v in range(n) if kinds[v] == kind] for kind in range(len(polynomials))]
    afford_shapes(n)
    bits = 128 + 4 * n
    # No two roots are closer than this allows.
    while bits < 2**12 + 16 * n * (height + n) * polynomials[0].base_ring().degree():
        afford("finding the roots", costs.complex_roots(n, bits + 2 * height))
        plane = ComplexField(bits + 2 * height)
        image = plane(generator)
        places: list[ComplexNumber] = []
        for f in polynomials:
            values = [plane(QQ["x"](c.list())(image)) for c in f]
            places += map(plane, pari(values).Polrev().polroots(precision=bits))
        with suppress(Lost):
            rotation = traced_rotation(places, [QQ(weights[kind]) for kind in kinds], bits)
            if not proof:
                return kinds, rotation
            balls = ComplexBallField(plane.prec())
            image = balls(ComplexIntervalField(plane.prec())(QQbar(generator)))
            embedded = [balls["x"]([balls["y"](c.list())(image) for c in f]) for f in polynomials]
            if checker.is_tree_of(rotation, members, weights, embedded, list(map(balls, places))):
                return kinds, rotation
        bits *= 2
    raise ArithmeticError("the roots could not be proved to form a tree, at any precision")


def exact_tree(
    A: Polynomial, B: Polynomial, black: Any, position: int, proof: bool
) -> tuple[list[int], Rotation]:
    """Return the signed weights and the rotation of the tree of `A/B`."""
    degree, field_degree = max(A.degree(), B.degree()), A.base_ring().degree()
    afford(
        "the critical values of this map",
        costs.critical_values(degree, _height([A, B]), field_degree),
    )
    return _tree_of_factors(_factors(A, B, black, position), proof)


def pair_factors(P: Polynomial, Q: Polynomial) -> list[tuple[Polynomial, int]]:
    """Return the polynomial of the vertices of each signed weight, or say why this is no pair."""
    n = P.degree()
    if n < 1 or (n, P.leading_coefficient()) != (Q.degree(), Q.leading_coefficient()):
        raise NoTree(
            "P - Q has more than the least degree, since P and Q must have the same leading term, "
            "and must not be constant"
        )
    afford("factoring this pair", costs.critical_values(n, _height([P, Q]), P.base_ring().degree()))
    sides = (1, P.squarefree_decomposition()), (-1, Q.squarefree_decomposition())
    factors = [(f, color * int(weight)) for color, side in sides for f, weight in side]
    least = n + 1 - sum(f.degree() for f, _ in factors)
    if (P - Q).degree() != least or least < 0 or P.gcd(P - Q).degree():
        if P.gcd(Q).degree():
            raise NoTree("P and Q have a common root")
        if Multiset.of(w for f, w in factors for _ in range(f.degree())).slack() < 0:
            raise NoTree("no weighted tree has the multiplicities of P and Q as its weights")
        raise NoTree(
            f"P - Q has degree {(P - Q).degree()}, more than the least degree {least} for these "
            "multiplicities"
        )
    return factors


def pair_tree(P: Polynomial, Q: Polynomial, proof: bool) -> tuple[list[int], Rotation]:
    """Return the signed weights and the rotation of the tree of a Davenport-Zannier pair."""
    return _tree_of_factors(pair_factors(P, Q), proof)


def _tree_of_factors(
    factors: Sequence[tuple[Polynomial, int]], proof: bool
) -> tuple[list[int], Rotation]:
    polynomials, weights = zip(*factors)
    if proof and not checker.is_solution(polynomials, weights):
        raise ArithmeticError(
            "the factors of the map failed their check; this is a bug in sage_wbptree"
        )
    kinds, rotation = traced_roots(polynomials, weights, polynomials[0].base_ring().gen(), proof)
    return [weights[kind] for kind in kinds], rotation


def fitting_faces(A: Polynomial, B: Polynomial) -> list[int]:
    """Return the positions among 0, 1 and infinity of the values that can be the faces of `A/B`."""
    found = []
    for position in range(3):
        with suppress(NoTree):
            values = _value_polynomial(
                *_with_the_face_at_infinity(*with_faces_as_poles(A, B, position))
            )
            found += [position] * values.divides(values.parent()([0, -1, 1]))
    return found
