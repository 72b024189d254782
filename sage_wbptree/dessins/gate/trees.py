r"""
Claims that a solution is a given tree: for balls, for polynomials, and for a pair
"""

import math
from collections.abc import Callable, Mapping, Sequence

from sage.rings.complex_arb import ComplexBall, ComplexBallField
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import RingElement

from ...algorithms import Rotation
from ...runtime.limits import afford
from ...weights import Weight
from ...weights.algebraic_fields import element_of
from ...weights.real_numbers import enclosure, is_rational, relative_approximation
from .. import checker, costs
from ..data.evidence import Guide
from ..data.exchange import Exchange, best_exchange
from ..data.numbers import at_generator, generator_ball, height
from ..data.passport import IntegerPassport, Listing
from .claims import certify, proved


def exchange_to(passport: IntegerPassport, other: IntegerPassport) -> Exchange | None:
    """Return the exchange by which evidence on the ``other`` passport bears on this one, if they differ."""
    if other == passport:
        return None
    exchange = best_exchange(passport)
    certify(exchange and exchange.image == other, "the evidence is of this passport")
    return exchange


def traced(
    passport: IntegerPassport,
    solution: Callable[[int], Sequence[Polynomial]],
    guide: Guide,
    least_bits: int = 0,
    likely_bits: int = 0,
) -> tuple[Rotation, int]:
    """
    Return the tree of an exact solution, and the bits that proved it [2], [6].

    The function ``solution`` takes a number of bits, and gives the polynomials in balls of that
    precision.
    """
    rotation = guide.rotation
    certify(passport.has_the_tree(rotation), "the evidence is a tree of this passport")

    def attempt(bits: int) -> int | None:
        afford("proving this tree", costs.walking(len(rotation), bits), 16 * len(rotation) ** 2)
        polynomials = solution(bits)
        points = guide.points(tuple(polynomials), bits)
        is_proved = points is not None and checker.is_tree_of(
            rotation, passport.members, passport.integers, polynomials, points
        )
        return bits if is_proved else None

    first = max(least_bits, guide.first_bits)
    return rotation, proved("a solution is this tree", attempt, first, likely_bits)


def _require_solution(passport: IntegerPassport, polynomials: Sequence[Polynomial]) -> None:
    """The roots of the ``polynomials`` are the vertices of some tree of the ``passport`` [1]."""
    ring = polynomials[0].parent()
    field = ring.base_ring()
    certify(isinstance(field, NumberField) and field.is_absolute(), "the ring is a number field")
    certify(
        all(f.parent() is ring for f in polynomials)
        and tuple(f.degree() for f in polynomials) == passport.multiplicities,
        "the polynomials have the degrees of the passport",
    )
    sizes = [(f.degree(), height([f])) for f in polynomials]
    plain = costs.checking_polynomials(field.degree(), sizes)
    packed = costs.checking_by_packing(field.degree(), sizes) if field.degree() > 1 else math.inf
    afford("checking these polynomials", min(plain, packed))
    is_solution = checker.is_solution_by_packing if packed < plain else checker.is_solution
    certify(is_solution(polynomials, passport.integers), "the polynomials are a solution")


def _require_tree(
    passport: IntegerPassport, rotation: Rotation, polynomials: Sequence[Polynomial], guide: Guide
) -> None:
    """The solution is the tree ``rotation``, in the embedding of its field."""
    if exchange := exchange_to(passport, guide.passport):
        passport, rotation = exchange.image, exchange.tree(rotation)
        polynomials = exchange.solution(polynomials)
        _require_solution(passport, polynomials)
    field = polynomials[0].base_ring()
    found, _ = traced(
        passport,
        lambda bits: at_generator(polynomials, generator_ball(field, bits)),
        guide,
        likely_bits=height(polynomials),
    )
    certify(passport.key(found) == passport.key(rotation), "the polynomials belong to this tree")


def prove_polynomials(
    passport: IntegerPassport,
    rotation: Rotation,
    polynomials: Sequence[Polynomial],
    places: Mapping[int, RingElement],
    guide: Guide | None,
) -> None:
    r"""
    Prove that the roots of the monic ``polynomials`` are the vertices of each label of a tree.

    The vertices in ``places`` must lie there. A passport with one tree needs no ``guide``.

    EXAMPLES::

        sage: from sage_wbptree.dessins.data.passport import IntegerPassport
        sage: from sage_wbptree.dessins.gate.trees import prove_polynomials
        sage: passport, x = IntegerPassport((1r, -2r), ((0r, 1r), (2r,))), polygen(QQ)
        sage: tree = ((2r,), (2r,), (0r, 1r))
        sage: prove_polynomials(passport, tree, [x^2 - 1, x], {}, None)
        sage: prove_polynomials(passport, tree, [x^2 - 1, x - 2], {}, None)
        Traceback (most recent call last):
        ...
        ArithmeticError: it could not be proved that the polynomials are a solution; ...
    """
    certify(
        len(polynomials) == len(passport.multiplicities) and all(f.is_monic() for f in polynomials),
        "each label has a monic polynomial",
    )
    # A placed vertex gets a label of its own, with the factor that has its place as the root.
    marked, factors = passport.with_own_labels(places), list(polynomials)
    x = polynomials[0].parent().gen()
    for vertex, place in places.items():
        label, root = passport.kinds[vertex], element_of(x.base_ring(), place)
        rest, remainder = factors[label].quo_rem(x - root)
        certify(not remainder, "the vertices are at their places")
        if marked.kinds[vertex] != label:
            factors[label] = rest
            factors.append(x - root)
    _require_solution(marked, factors)
    if guide is None:
        certify(Listing(marked).has_one_tree, "the passport has one tree")
    else:
        _require_tree(marked, rotation, factors, guide)


def prove_pair(
    P: Polynomial,
    Q: Polynomial,
    weights: Sequence[int],
    rotation: Rotation,
    factors: Sequence[Polynomial],
    guide: Guide,
) -> None:
    """
    Prove that ``P`` and ``Q`` have the black and the white vertices of a tree as their roots.

    The tree has these ``weights``. The evidence is the ``factors``, one for each label of the guide.
    """
    passport = guide.passport
    vertices = sorted(vertex for members in passport.members for vertex in members)
    certify(
        vertices == list(range(len(weights))) and tuple(weights) == passport.vertex_weights,
        "the weights are those of the factors",
    )
    certify(passport.has_the_tree(rotation), "the result is a tree")
    certify(factors[0].parent() is P.parent() is Q.parent(), "the factors are over the map's field")
    # A single edge has no large face to lie at infinity, and any quotient of its two powers will do.
    is_at_infinity = P.leading_coefficient() == Q.leading_coefficient()
    certify(is_at_infinity or len(weights) == 2, "the leading terms cancel")
    _require_solution(passport, factors)
    for color, side in (1, P), (-1, Q):
        powers = (f ** abs(w) for f, w in zip(factors, passport.integers) if color * w > 0)
        product: Polynomial = math.prod(powers)
        certify(product.monic() == side.monic(), "the factors are those of the map")
    _require_tree(passport, rotation, factors, guide)


def _ball_about(weight: Weight, bits: int) -> ComplexBall:
    balls = ComplexBallField(bits)
    if is_rational(weight):
        return balls(weight)
    return balls(enclosure(weight, bits + relative_approximation(weight, 8).denominator().nbits()))


def enclosures(
    rotation: Rotation,
    weights: Sequence[Weight],
    prec: int,
    points: Callable[[int], Sequence[ComplexBall]],
    first_bits: int,
) -> list[ComplexBall]:
    """
    Return balls that hold the true shape of a tree [3], [6].

    The function ``points`` takes a number of bits, and gives the places to that precision.
    """

    def attempt(bits: int) -> list[ComplexBall] | None:
        afford("proving this shape", costs.walking(len(weights), bits), 16 * len(weights) ** 2)
        near = points(bits)
        certify(len(near) == len(weights), "each vertex has a point")
        balls = [_ball_about(weight, near[0].parent().precision()) for weight in weights]
        return checker.vertex_balls(rotation, balls, near, prec)

    return proved("this is the true shape", attempt, first_bits)
