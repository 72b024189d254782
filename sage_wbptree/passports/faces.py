r"""
The third part of a passport, and which of three parts it is

With `N` vertices and total weight `n`, a tree has one face of degree `N - 1` and
`n - N + 1` of degree 1. Black and white follow the faces, cyclically.
"""

from __future__ import annotations

import numbers
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from sage.rings.integer import Integer

from ..weights.real_numbers import is_rational
from .notation import Entry

Part = TypeVar("Part")
ONLY_TREES = (
    "; this package is for trees, and Sage's Constellations([black, white, faces]) has the other "
    "dessins"
)


def face_position(faces: Any) -> int:
    """Return the position that the argument ``faces`` gives; by default they come last."""
    if faces is None:
        return 2
    if isinstance(faces, bool) or not isinstance(faces, numbers.Integral):
        raise TypeError(f"faces must be 0, 1 or 2, the position of the faces, not {faces!r:.60}")
    if faces not in (0, 1, 2):
        raise ValueError(f"faces must be 0, 1 or 2, the position of the faces, not {faces}")
    return int(faces)


def black_and_white(parts: Sequence[Part], position: int) -> tuple[Part, Part]:
    return parts[(position + 1) % 3], parts[(position + 2) % 3]


def other_readings(positions: Iterable[int]) -> str:
    """Return the end of an error that names the ``positions`` at which the faces would fit."""
    choices = " or ".join(f"faces={position}" for position in positions)
    return f"; it fits with {choices}" if choices else ""


def _degrees(part: Iterable[Entry]) -> Counter[Integer]:
    degrees: Counter[Integer] = Counter()
    for entry in part:
        degrees[entry.weight] += entry.multiplicity
    return degrees


def _total(degrees: Counter[Integer]) -> Integer:
    return sum(degree * count for degree, count in degrees.items())


def _shown(degrees: Counter[Integer]) -> str:
    powers = sorted(degrees.items(), reverse=True)
    return " ".join(f"{d}^{count}" if count > 1 else f"{d}" for d, count in powers)[:200]


def _fault(parts: Sequence[Sequence[Entry]], position: int) -> str | None:
    black, white = map(_degrees, black_and_white(parts, position))
    totals = _total(black), _total(white)
    if totals[0] != totals[1]:
        return f"the black total is {totals[0]} and the white total {totals[1]}"
    edges = black.total() + white.total() - 1
    if edges > totals[0]:
        return f"no faces fit, since {edges} edges cannot have total weight {totals[0]}"
    wanted, given = Counter({edges: 1}) + Counter({1: totals[0] - edges}), _degrees(parts[position])
    return None if given == wanted else f"the faces must be {_shown(wanted)}, not {_shown(given)}"


def fitting_positions(parts: Sequence[Sequence[Entry]]) -> list[int]:
    """Return the positions of those of three ``parts`` that can be the faces."""
    return [position for position in range(3) if _fault(parts, position) is None]


def without_faces(parts: Sequence[list[Entry]], faces: Any) -> tuple[list[Entry], list[Entry]]:
    r"""
    Return the black and the white one of three ``parts``, after checking the ``faces``.

    EXAMPLES::

        sage: Passport("5 1^2 | 4 2 1 | 3 2^2")
        Traceback (most recent call last):
        ...
        ValueError: of these three parts, the faces must be 5 1^2, not 3 2^2; it fits with faces=0
    """
    position = face_position(faces)
    for entry in (entry for part in parts for entry in part):
        if not (is_rational(entry.weight) and entry.weight.denominator() == 1):
            raise ValueError(f"three parts need integer weights, and one is {entry.weight}")
    if (fault := _fault(parts, position)) is not None:
        advice = other_readings(fitting_positions(parts))
        if not advice and len({_total(_degrees(part)) for part in parts}) == 1:
            advice = ONLY_TREES
        raise ValueError(f"of these three parts, {fault}{advice}")
    return black_and_white(parts, position)
