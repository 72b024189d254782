r"""
The arguments ``faces`` and ``black``: which values of a map are the faces and the black vertices
"""

from __future__ import annotations

from typing import Any

from sage.rings.infinity import InfinityElement
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from ...weights.exact import exact_weight, is_floating
from ...weights.number_fields import algebraic_number
from ...weights.symbolic import is_symbolic

# For each position of the faces, the Möbius map that takes their value to infinity and the next
# two of 0, 1, infinity to 0 and 1.
_TO_INFINITY = ((1, -1), (1, 0)), ((0, 1), (-1, 1)), ((1, 0), (0, 1))
# Each of these maps undoes the one in the same place above.
_BACK = _TO_INFINITY[1], _TO_INFINITY[0], _TO_INFINITY[2]


class NoTree(ValueError):
    """Raised for a map that is not the Belyi map of a weighted tree."""


def with_faces_as_poles(top: Any, bottom: Any, position: int) -> list[Any]:
    """Return the numerator and denominator of the map whose poles are the faces."""
    return [a * top + b * bottom for a, b in _TO_INFINITY[position]]


def with_faces_as_given(top: Any, bottom: Any, position: int) -> list[Any]:
    """Undo :func:`with_faces_as_poles`."""
    return [a * top + b * bottom for a, b in _BACK[position]]


def _as_typed(number: Any) -> RingElement:
    """The exact ``number``; the parts of one in floating point are the decimals that were typed."""
    if is_symbolic(number) and number.is_numeric():
        number = number.pyobject()
    if not is_floating(number):
        return algebraic_number(number, "black")
    parts = (part() if callable(part) else part for part in (number.real, number.imag))
    real, imaginary = map(exact_weight, parts)
    return real + imaginary * QQbar.gen() if imaginary else real


def black_value(black: Any, position: int) -> RingElement | None:
    r"""
    Return the value at the black vertices of the map whose poles are the faces.

    EXAMPLES::

        sage: from sage_wbptree.dessins.maps.choices import black_value
        sage: black_value(1, 0), black_value(Infinity, 0), black_value(1, 2)
        (0, 1, 1)
    """
    if black is None:
        return None
    is_infinite = isinstance(black, InfinityElement) or (
        isinstance(black, float) and abs(black) == float("inf")
    )
    point = (QQ(1), QQ(0)) if is_infinite else (_as_typed(black), QQ(1))
    top, bottom = with_faces_as_poles(*point, position)
    if not bottom:
        raise ValueError(f"black={black} is the value at the faces")
    return top / bottom


def not_critical(black: Any, values: list[Any], position: int) -> ValueError:
    """Return the error for a ``black`` that is neither of the two critical ``values``."""
    points = [with_faces_as_given(value, 1, position) for value in values]
    first, second = (top / bottom if bottom else "infinity" for top, bottom in points)
    return ValueError(f"{black} is not a critical value; they are {first} and {second}")
