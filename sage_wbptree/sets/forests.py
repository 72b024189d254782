r"""
Forests
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algorithms import counting
from ..algorithms.combing import comb
from ..algorithms.forests import forests
from .plane_forest import PlaneForest, PlaneForestSet


class LWBPForest(PlaneForest):
    r"""
    A disjoint union of trees; where they lie relative to each other does not count.

    EXAMPLES::

        sage: LWBPForests("2 1 | 2 1")({2: [-2], -2: [2], 1: [-1], -1: [1]}).edges()
        [(2, -2, 2), (1, -1, 1)]
    """


class LWBPForests(PlaneForestSet):
    r"""
    The set `\mathrm{Fore}(\Xi)` of the forests of a full passport; it is never empty.

    EXAMPLES::

        sage: forests = LWBPForests("3 1_1 1_2 | 4 1")
        sage: forests.cardinality()
        4
        sage: [len(F.connected_components()) for F in forests]
        [2, 2, 1, 1]
    """

    Element = LWBPForest
    _name = "Forests"
    _symbol = r"\mathrm{Fore}"
    _connected = False

    def __iter__(self) -> Iterator[LWBPForest]:
        return map(self._make, forests(self._integers))

    def _count(self) -> int:
        return counting.forests(self._passport._multiset)

    def _quick_element(self) -> LWBPForest:
        return self._make(comb(range(len(self._integers)), self._integers))
