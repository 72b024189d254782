r"""
From the polynomials of the labels to pairs and maps, with vertices where the user wants them
"""

from __future__ import annotations

import reprlib
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from sage.structure.element import RingElement

from ...passports.model import PassportModel
from ...runtime.limits import LimitError, afford
from ...weights.number_fields import algebraic_number, carried_over, common_field
from .. import costs

if TYPE_CHECKING:
    from sage.rings.polynomial.polynomial_element import Polynomial

MAX_DEGREE = 2000


def read_places(model: PassportModel, at: Any) -> dict[int, RingElement]:
    """Return the two vertices that ``at`` names, each with its exact place."""
    if not isinstance(at, Mapping):
        raise TypeError(f"at must be {{vertex: place, vertex: place}}, not {reprlib.repr(at)}")
    places = {
        model.full.find(vertex): algebraic_number(place, f"the place of {vertex}")
        for vertex, place in at.items()
    }
    if len(places) != 2 or len(at) != 2:
        raise ValueError("at must place two different vertices, which fixes all the others")
    if len(set(common_field(list(places.values()))[1])) < 2:
        raise ValueError("two vertices cannot have the same place")
    return places


def placed(
    polynomials: Sequence[Polynomial], places: Mapping[int, RingElement]
) -> list[Polynomial]:
    r"""
    Return the monic ``polynomials`` in the variable that gives two linear ones these roots.

    EXAMPLES::

        sage: from sage_wbptree.dessins.polynomials.pairs import placed
        sage: x = polygen(QQ)
        sage: placed([x, x - 3, x - 2], {0: QQ(1), 1: QQ(0)})
        [x - 1, x, x - 1/3]
    """
    old = polynomials[0].base_ring()
    field, (generator, a, b) = common_field([old.gen(), *places.values()])
    height = max(q.height().nbits() for kind in places for q in polynomials[kind][0].list())
    degrees = [f.degree() for f in polynomials]
    afford("placing these vertices", costs.placing(degrees, field.degree(), height))
    if field is not old:
        polynomials = [carried_over(f, field, generator) for f in polynomials]
    u, v = (-polynomials[kind][0] for kind in places)
    scale, x = (b - a) / (v - u), field["x"].gen()
    # Shift, scale and shift again, which needs just the one division.
    centered = [f(x + u) for f in polynomials]
    scaled = [[c * scale ** (f.degree() - k) for k, c in enumerate(f.list())] for f in centered]
    return [field["x"](row)(x - a) for row in scaled]


def require_pair(degree: int) -> None:
    """Refuse a Davenport-Zannier pair of too high a degree."""
    if degree > MAX_DEGREE:
        raise LimitError(f"the polynomials have degree {degree}; the limit is {MAX_DEGREE}")


def pair(factors: Sequence[Polynomial], weights: Sequence[int]) -> tuple[Polynomial, Polynomial]:
    """Return the products of the black and of the white ``factors``, to their ``weights``."""
    degree = sum(f.degree() * w for f, w in zip(factors, weights) if w > 0)
    # A coefficient grows with the power of the scale by which it changes.
    bits = max(q.height().nbits() / f.degree() for f in factors for q in f[0].list())
    size = float(factors[0].base_ring().degree() * degree * (64 + bits))
    afford(
        "these polynomials",
        costs.pair(degree, size, factors[0].base_ring().degree() == 1),
        degree * size,
    )
    # The checked factors make P - Q of low degree, so one side and the other's last terms will do.
    x, length = factors[0].parent().gen(), degree + 2 - sum(f.degree() for f in factors)
    color = -1 if any(f == x and w < 0 for f, w in zip(factors, weights)) else 1
    whole, tail, zeros = x**0, x**0, 0
    for f, w in zip(factors, weights):
        if color * w < 0:
            tail = tail.multiplication_trunc(f.power_trunc(abs(w), length), length)
        elif f == x:
            zeros = abs(w)
        else:
            whole *= f ** abs(w)
    whole = whole.shift(zeros)
    other = whole - whole.truncate(length) + tail
    return (whole, other) if color > 0 else (other, whole)


def quotient(P: Polynomial, Q: Polynomial) -> RingElement:
    """Return `P/(P - Q)` for a coprime pair, without Sage's slow gcd over a number field."""
    field, unit = P.parent().fraction_field(), ~(P - Q).leading_coefficient()
    return field._element_class(field, unit * P, unit * (P - Q), coerce=False, reduce=False)
