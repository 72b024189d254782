r"""
The claim that a map, as the user gave it, has a given tree with its colors
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import RingElement

from ...algorithms import Rotation
from ...weights.algebraic_fields import element_of
from ...weights.complex_numbers import compared, exact_complex
from ...weights.number_fields import carried_over
from ..data.evidence import Guide
from .claims import certify
from .trees import prove_pair

# For each position of the faces, the Möbius map that takes their value to infinity and the next
# two of 0, 1, infinity to 0 and 1.
_TO_INFINITY = ((1, -1), (1, 0)), ((0, 1), (-1, 1)), ((1, 0), (0, 1))


class Fibers(NamedTuple):
    """
    Evidence on the map whose poles are the faces.

    The large ``face`` is at this point, or at infinity if that is ``None``. The vertices lie over the
    ``black`` and the ``white`` value, which are in one field with the coefficients.
    """

    face: RingElement | None
    black: RingElement
    white: RingElement


def with_faces_as_poles(top: Any, bottom: Any, position: int) -> list[Any]:
    """Return the numerator and denominator of the map whose poles are the faces."""
    return [a * top + b * bottom for a, b in _TO_INFINITY[position]]


def with_face_at_infinity(
    parts: Sequence[Polynomial], face: RingElement | None
) -> list[Polynomial]:
    """Return the two ``parts`` of a map in the variable `1 / (x - face)`."""
    n, x = max(f.degree() for f in parts), parts[0].parent().gen()
    return [f if face is None else f(x + face).reverse(n) for f in parts]


def _is_black_by_default(black: RingElement, white: RingElement, weights: Sequence[int]) -> bool:
    """
    Whether the default rule of ``from_belyi_map`` makes ``black`` the value at the black vertices.

    A value is critical if and only if some vertex over it has a weight greater than 1.
    """
    critical = [black] * (max(weights) > 1) + [white] * (min(weights) < -1)
    if 0 in critical or critical == [1]:
        return bool(black == 0)
    if critical[1:]:
        return compared(exact_complex(black), exact_complex(white)) < 0
    return critical == [black]


def prove_map(
    parts: Sequence[Polynomial],
    position: int,
    named: Sequence[RingElement] | None,
    weights: Sequence[int],
    rotation: Rotation,
    fibers: Fibers,
    factors: Sequence[Polynomial],
    guide: Guide,
) -> None:
    r"""
    Prove that a tree is that of the quotient of two coprime ``parts``, with the right colors.

    The faces have this ``position`` among 0, 1 and infinity. If the user ``named`` the value at the
    black vertices, that is a numerator and a denominator too. The last three arguments are evidence.

    EXAMPLES::

        sage: from sage_wbptree.dessins.gate.maps import Fibers, prove_map
        sage: from sage_wbptree.dessins.shapes.roots import traced_roots
        sage: x = polygen(QQ)
        sage: factors = [x^2 - 1, x]
        sage: guide = traced_roots(factors, [1r, -2r], QQ(1))
        sage: claim = [1, 1, -2], guide.rotation, Fibers(None, QQ(8), QQ(7)), factors, guide
        sage: prove_map([x^2 + 7, x^0], 2, (QQ(8), QQ(1)), *claim)
        sage: prove_map([x^2 + 7, x^0], 2, None, *claim)
        Traceback (most recent call last):
        ...
        ArithmeticError: it could not be proved that the black vertices lie over the right value; ...
    """
    field, own_field = factors[0].base_ring(), parts[0].base_ring()
    face = None if fibers.face is None else own_field(fibers.face)
    black, white = field(fibers.black), field(fibers.white)
    moved = with_face_at_infinity(with_faces_as_poles(parts[0], parts[1], position), face)
    generator = element_of(field, own_field.gen())
    A, B = (carried_over(f, field, generator) for f in moved)
    prove_pair(A - black * B, A - white * B, weights, rotation, factors, guide)
    if named is None:
        is_black = _is_black_by_default(black, white, weights)
    else:
        value = [element_of(field, part) for part in named]
        top, bottom = with_faces_as_poles(value[0], value[1], position)
        is_black = top == black * bottom
    certify(is_black, "the black vertices lie over the right value")
