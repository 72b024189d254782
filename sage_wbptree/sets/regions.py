r"""
The regions `R` of a permutation and `\widehat{R}` of a twice-marked tree
"""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from ..algorithms.combing import rectangles
from ..algorithms.permutations import heights
from ..algorithms.regions import folded_layout

Rectangle = tuple[tuple[Any, Any], tuple[Any, Any]]


class Region(SageObject):
    r"""
    The region of ``source``, a permutation or a twice-marked tree.

    A rectangle is a pair of exact intervals ``((left, right), (bottom, top))``.

    EXAMPLES::

        sage: p = TreePermutations("2 1 | 3")([2, 1, -3])
        sage: p.region()
        Region of (2, 1, -3)
        sage: p.comb().region()
        Region of ({2: [-3], 1: [-3], -3: [2, 1]}; 2, -3)
    """

    def __init__(self, source: Any) -> None:
        self._source = source
        self._is_folded = hasattr(source, "_marks")
        self._permutation = source.fold() if self._is_folded else source
        steps = self._permutation._steps
        self._pairs = rectangles(range(len(steps)), steps)
        self._model = heights(steps)
        self._sums = [Integer(0), *self._permutation.cumulative_sums()]
        if self._is_folded:
            places, self._stages = folded_layout(steps, self._pairs)
            self._places = [QQ((x.numerator, x.denominator)) for x in places]
        else:
            self._places = [Integer(i + 1) for i in range(len(steps))]

    def _repr_(self) -> str:
        return f"Region of {self._source}"

    def __reduce__(self) -> tuple[Any, ...]:
        return Region, (self._source,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Region) and self._source == other._source

    def __hash__(self) -> int:
        return hash(self._source)

    def _between(self, i: int, j: int) -> tuple[Any, Any]:
        low, high = sorted((i, j), key=self._model.__getitem__)
        return self._sums[low], self._sums[high]

    def vertical_rectangles(self) -> list[Rectangle]:
        r"""
        Return the rectangles of heights `H_1, \dots, H_{N-1}`; that of `H_N = 0` is left out.

        EXAMPLES::

            sage: PassportPermutations("2 1 | 3")([2, -3, 1]).region().vertical_rectangles()
            [((1, 2), (0, 2)), ((2, 3), (-1, 0))]
        """
        places = self._places
        return [((places[i - 1], places[i]), self._between(0, i)) for i in range(1, len(places))]

    def horizontal_rectangles(self) -> dict[tuple[Any, Any], Rectangle]:
        r"""
        Return the rectangle of each edge (black vertex, white vertex); its height is the weight.

        EXAMPLES::

            sage: p = TreePermutations("2 1 | 3")([2, 1, -3])
            sage: p.region().horizontal_rectangles()
            {(2, -3): ((1, 3), (0, 2)), (1, -3): ((2, 3), (2, 3))}
            sage: p.comb().region().horizontal_rectangles()
            {(2, -3): ((0, 1), (0, 2)), (1, -3): ((2/3, 1), (2, 3))}
        """
        labels, model = list(self._permutation), self._model
        # The rectangles that a vertical line closes follow each other towards the axis.
        level, found = 0, {}
        previous_right = None
        for left, right in self._pairs:
            side = 1 if model[left + 1] > 0 else -1
            if right != previous_right:
                level = right
            near = max((left, right + 1, 0), key=lambda i: side * model[i])
            edge = (labels[left], labels[right])[::side]
            found[edge] = (self._places[left], self._places[right]), self._between(near, level)
            level, previous_right = near, right
        return found

    def vertical_lines(self) -> dict[Any, tuple[Any, tuple[Any, Any]]]:
        r"""
        Return the boundary segment ``(x, (bottom, top))`` of each vertex, as long as its weight.

        EXAMPLES::

            sage: PassportPermutations("2 1 | 3")([2, -3, 1]).region().vertical_lines()
            {2: (1, (0, 2)), 1: (3, (-1, 0)), -3: (2, (-1, 2))}
        """
        return {
            label: (self._places[i], self._between(i, i + 1))
            for i, label in enumerate(self._permutation)
        }
