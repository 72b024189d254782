r"""
Twice-marked forests and trees, and rooted trees
"""

from __future__ import annotations

import reprlib
from collections.abc import Iterator
from functools import cached_property
from itertools import permutations
from typing import Any

from ..algorithms import counting
from ..algorithms.canonical import contour_word
from ..algorithms.combing import fold
from ..algorithms.construction import Rotation
from ..algorithms.forests import preimage
from ..algorithms.order import TreeOrder
from ..algorithms.rotations import path_between
from ..algorithms.sampling import random_tree
from ..passports.labels import label_text
from ..sage_parts import is_instance
from .forests import LWBPForest, LWBPForests
from .ordered_trees import ordered_tree_of, ordered_tree_system
from .plane_forest import PlaneForest, PlaneForestSet
from .regions import Region
from .rotation_input import check_forest, split_text
from .trees import LWBPTree, LWBPTrees


class TwiceMarkedForest(PlaneForest):
    r"""
    A forest with an ordered pair of different vertices, printed as `(G; a, b)`.

    EXAMPLES::

        sage: PassportPermutations("2 1 | 2 1")([2, -2, 1, -1]).comb()
        ({2: [-2], 1: [-1], -2: [2], -1: [1]}; 2, -1)
    """

    def __init__(self, parent: PlaneForestSet, rotation: Rotation, first: int, last: int) -> None:
        super().__init__(parent, rotation)
        self._marks = (first, last)

    @cached_property
    def _key(self) -> tuple[Any, ...]:
        passport = self.passport()
        if passport.is_full():
            return 1, self._normal, self._marks
        return 1, contour_word(self._rotation, passport._vertices.kinds, *self._marks)

    def _repr_(self) -> str:
        return f"({super()._repr_()}; {', '.join(map(label_text, self.marks()))})"

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parent(), (self._system(), *self.marks())

    def _require_tree(self) -> None:
        if not self.parent()._connected and not self.is_tree():
            check_forest(self.passport(), self._rotation, connected=True)

    def marks(self) -> tuple[Any, Any]:
        r"""
        Return the marked vertices `(a, b)`.

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().rooted(1, -3).marks()
            (1, -3)
        """
        names = self.parent()._names
        return names[self._marks[0]], names[self._marks[1]]

    def forest(self) -> LWBPForest:
        r"""
        Return the forest without its marks, on the full passport.

        EXAMPLES::

            sage: PassportPermutations("2 1 | 2 1")([2, -2, 1, -1]).comb().forest()
            {2: [-2], 1: [-1], -2: [2], -1: [1]}
        """
        return LWBPForests(self.passport().full())._make(self._rotation)

    def tree(self) -> LWBPTree:
        r"""
        Return the tree without its marks; the forest must be connected.

        EXAMPLES::

            sage: len({R.tree() for R in RootedLWBPTrees("3 1_1 1_2 | 4 1")})
            2
        """
        self._require_tree()
        return LWBPTrees(self.passport())._make(self._rotation)

    def path(self) -> list[Any]:
        r"""
        Return the vertices on the path from the first mark to the second.

        EXAMPLES::

            sage: LWBPTrees("3 1_1 1_2 | 4 1").first().marked(-1, "1_2").path()
            [-1, 3, -4, 1_2]
        """
        path = path_between(self._rotation, *self._marks)
        if path is None:
            a, b = map(label_text, self.marks())
            raise ValueError(f"the marks {a} and {b} are in different components")
        return [self.parent()._names[vertex] for vertex in path]

    def fold(self) -> Any:
        r"""
        Return the one tree permutation that combs to this twice-marked tree.

        That of a rooted tree is positive. It permutes the full passport.

        EXAMPLES::

            sage: LWBPTrees("3 1_1 1_2 | 4 1").first().rooted(3, -4).fold()
            (3, -1, 1_2, 1_1, -4)
        """
        from .permutations import PositiveTreePermutations, TreePermutations

        self._require_tree()
        target = PositiveTreePermutations if isinstance(self, RootedLWBPTree) else TreePermutations
        order = fold(self._rotation, self.parent()._integers, *self._marks)
        return target(self.passport().full())._make(order)

    def region(self) -> Region:
        r"""
        Return the region `\widehat{R}` of the folding construction, for a tree.

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().marked(2, -3).region().vertical_rectangles()
            [((0, 2/3), (0, 2)), ((2/3, 1), (0, 3))]
        """
        return Region(self)

    def preimage(self) -> Any:
        r"""
        Return a permutation that combs to this forest; a disconnected one may have several.

        EXAMPLES::

            sage: forests = TwiceMarkedForests("3 1_1 1_2 | 4 1")
            sage: all(G.preimage().comb() == G for G in forests)
            True
        """
        from .permutations import PassportPermutations

        order = preimage(self._rotation, self.parent()._integers, *self._marks)
        return PassportPermutations(self.passport().full())._make(order)


class TwiceMarkedTree(TwiceMarkedForest):
    r"""
    A tree with an ordered pair of different vertices.

    EXAMPLES::

        sage: LWBPTrees("2 1 | 3").first().marked(2, 1)
        ({2: [-3], 1: [-3], -3: [2, 1]}; 2, 1)
    """


class RootedLWBPTree(TwiceMarkedTree):
    r"""
    A tree whose marks are the black and the white end of an edge.

    EXAMPLES::

        sage: T = LWBPTrees("1^2 | 2").first()
        sage: T.rooted("1_1", -2) == T.rooted("1_2", -2)
        True
    """

    def to_ordered_tree(self) -> Any:
        r"""
        Return Sage's labelled ordered tree, with the root `a` and its first child `b`.

        Children go anticlockwise, which is from left to right under their parent.
        The parent converts it back, as does :meth:`LWBPTree.from_ordered_tree`.

        EXAMPLES::

            sage: R = LWBPTrees("3 1_1 1_2 | 4 1").first().rooted(3, -4)
            sage: R.to_ordered_tree()
            3[-4[1_1[], 1_2[]], -1[]]
            sage: R.parent()(_) == R
            True
        """
        return ordered_tree_of(self)


class _MarkedSet(PlaneForestSet):
    def _element_constructor_(self, data: Any, *marks: Any) -> Any:
        if not marks:
            if isinstance(data, TwiceMarkedForest):
                marks = data.marks()
            elif isinstance(data, str) and len(parts := split_text(data, ";", "()")) == 2:
                data, marks = parts[0], tuple(split_text(parts[1], ","))
            elif is_instance(data, "sage.combinat.ordered_tree", "LabelledOrderedTree"):
                system, root, child = ordered_tree_system(data)
                data, marks = system, (root, child)
            elif isinstance(data, (tuple, list)) and data:
                data, marks = data[0], tuple(data[1:])
        if len(marks) != 2:
            raise TypeError(f"give a tree or forest and two marks, not {reprlib.repr(data)}")
        rotation = self._checked_rotation(data)
        first, last = map(self._find, marks)
        self._check_marks(rotation, first, last)
        return self._make(rotation, first, last)

    def _check_marks(self, rotation: Rotation, first: int, last: int) -> None:
        if first == last:
            raise ValueError(f"the two marks must differ, but both are {self._names[first]}")

    @property
    def _unmarked(self) -> PlaneForestSet:
        return (LWBPTrees if self._connected else LWBPForests)(self._passport)

    def _quick_element(self) -> Any:
        rotation = self._unmarked._quick_element()._rotation
        black = next(v for v, weight in enumerate(self._integers) if weight > 0)
        return self._make(rotation, black, rotation[black][0])


class _TwiceMarkedSet(_MarkedSet):
    def __iter__(self) -> Iterator[Any]:
        for forest in self._unmarked:
            for marks in permutations(range(len(self._integers)), 2):
                yield self._make(forest._rotation, *marks)

    @property
    def _pairs(self) -> int:
        return len(self._integers) * (len(self._integers) - 1)

    def _count(self) -> int:
        return self._unmarked._cardinality * self._pairs

    def _with_marks(self, forest: PlaneForest, pair: int) -> Any:
        first, last = divmod(pair, len(self._integers) - 1)
        return self._make(forest._rotation, first, last + (last >= first))

    def _unranks_directly(self) -> bool:
        return self._connected

    def _unrank(self, rank: int) -> Any:
        return self._with_marks(self._unmarked._unrank(rank // self._pairs), rank % self._pairs)

    def _rank(self, marked: TwiceMarkedForest) -> int:
        first, last = marked._marks
        rank = self._unmarked._rank(self._unmarked._make(marked._rotation))
        return rank * self._pairs + first * (len(self._integers) - 1) + last - (last > first)

    def _random(self) -> Any:
        return self._with_marks(
            self._unmarked._random(), self._random_state().randrange(self._pairs)
        )


class TwiceMarkedForests(_TwiceMarkedSet):
    r"""
    The set `\mathbf{F}M(\Xi)` of the twice-marked forests of a full passport.

    EXAMPLES::

        sage: forests = TwiceMarkedForests("2 1 | 2 1")
        sage: forests.cardinality()
        24
        sage: forests({2: [-2], -2: [2], 1: [-1], -1: [1]}, 1, 2).marks()
        (1, 2)
    """

    Element = TwiceMarkedForest
    _name = "Twice-marked forests"
    _symbol = r"\mathbf{F}M"
    _connected = False


class TwiceMarkedTrees(_TwiceMarkedSet):
    r"""
    The set `\mathbf{T}M(\Xi)` of the twice-marked trees of a full passport.

    EXAMPLES::

        sage: TwiceMarkedTrees("3 1_1 1_2 | 4 1").cardinality()
        40
    """

    Element = TwiceMarkedTree
    _name = "Twice-marked trees"
    _symbol = r"\mathbf{T}M"


class RootedLWBPTrees(_MarkedSet):
    r"""
    The set `\mathbf{T}R(\Xi)` of the trees with a marked edge, for any passport.

    EXAMPLES::

        sage: RootedLWBPTrees("3 1_1 1_2 | 4 1").cardinality()
        8
        sage: [sum(RootedLWBPTrees(P).cardinality() for P in Passports(n)) for n in [1..6]]
        [1, 3, 10, 36, 137, 543]
    """

    Element = RootedLWBPTree
    _name = "Rooted trees"
    _symbol = r"\mathbf{T}R"
    _needs_full_passport = False

    def _check_marks(self, rotation: Rotation, first: int, last: int) -> None:
        a, b = label_text(self._names[first]), label_text(self._names[last])
        if last not in rotation[first]:
            raise ValueError(f"there is no edge from {a} to {b}")
        if self._integers[first] < 0:
            raise ValueError(f"a root edge goes from black to white, but {a} is white")

    @cached_property
    def _order(self) -> TreeOrder:
        return TreeOrder(*self._kinds, rooted=True)

    def __iter__(self) -> Iterator[RootedLWBPTree]:
        make = self.element_class
        if not self._is_empty():
            for tree in self._order:
                yield make(self, *tree)

    def _unrank(self, rank: int) -> RootedLWBPTree:
        return self._make(*self._order.unrank(rank))

    def _rank(self, tree: RootedLWBPTree) -> int:
        return self._order.rank(tree._rotation, tree._marks)

    def _random(self) -> RootedLWBPTree:
        random = self._random_state()
        rotation = random_tree(*self._kinds, random, by_mass=True)
        edges = [
            (b, w) for b, around in enumerate(rotation) if self._integers[b] > 0 for w in around
        ]
        return self._make(rotation, *random.choice(edges))

    def _count(self) -> int:
        return counting.rooted_trees(self._passport._multiset)
