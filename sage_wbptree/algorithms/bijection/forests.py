r"""
A permutation that combs to a given twice-marked forest

ALGORITHM:

That combing is onto the twice-marked forests is Remark 2.13 of [LS]_. We fold each component.
"""

from __future__ import annotations

from collections.abc import Sequence

from .. import Rotation
from ..rotations import components, renumbered
from .combing import fold


def preimage(rotation: Rotation, weights: Sequence[int], first: int, last: int) -> tuple[int, ...]:
    r"""
    Return a permutation from ``first`` to ``last`` that combs to the forest.

    The other components are folded from an edge and put right after ``first``,
    on its side of the axis, where they touch nothing.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.bijection.forests import preimage
        sage: preimage(((2r,), (3r,), (0r,), (1r,)), [1r, 1r, -1r, -1r], 0r, 2r)
        (0, 1, 3, 2)
    """
    outer: list[int] = []
    inner: list[int] = []
    closing: list[int] = []
    for component in components(rotation):
        names = {vertex: i for i, vertex in enumerate(component)}
        if first in names:
            target, ends = outer, (first, last if last in names else rotation[first][0])
        elif last in names:
            target, ends = closing, (rotation[last][0], last)
        else:
            start = next(v for v in component if (weights[v] > 0) == (weights[first] > 0))
            target, ends = inner, (start, rotation[start][0])
        own_weights = [weights[vertex] for vertex in component]
        order = fold(renumbered(rotation, names), own_weights, names[ends[0]], names[ends[1]])
        target.extend(component[i] for i in order)
    return (outer[0], *inner, *outer[1:], *closing)
