r"""
Twice-marked forests and trees, and rooted trees

A *twice-marked* tree or forest `(G; a, b)` has an ordered pair of different vertices, its *marks*. A
*rooted* tree has a marked edge; its marks are the black and then the white end of that edge. A
rotation of a tree fixes only one vertex, so a marked tree has no symmetry. Trees can be marked in any
passport, and forests in a full one.

*Folding* takes a twice-marked tree to a permutation of its vertices that begins with `a` and ends
with `b`. Combing leads back; see Theorem 2.11 of [LS]_.

EXAMPLES:

The path with three edges has twelve pairs of marks, and three roots::

    sage: T = LWBPTrees("2 1 | 2 1").first(); T
    {2: [-2, -1], 1: [-2], -2: [2, 1], -1: [2]}
    sage: T.marked(1, -1).path(), T.marked(1, -1).fold()
    ([1, -2, 2, -1], (1, -2, 2, -1))
    sage: [len(sets(T.passport())) for sets in (TwiceMarkedTrees, RootedLWBPTrees)]
    [12, 3]
"""

from __future__ import annotations

import itertools
import reprlib
from collections.abc import Callable, Hashable, Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, TypeVar

from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..algorithms import Rotation
from ..algorithms.bijection.combing import fold
from ..algorithms.bijection.forests import preimage
from ..algorithms.canonical import contour_word
from ..algorithms.counting import counts
from ..algorithms.listing.order import TreeOrder
from ..algorithms.listing.sampling import random_tree
from ..algorithms.rotations import contour, path_between, preorder, spanning_order
from ..passports.labels import AnyLabel, label_text
from ..passports.passport import Passport, model_of, with_colors_swapped, without_labels
from ..passports.passport_sets import PassportSet, unchecked, unique_set
from ..permutations import permutations
from ..permutations.regions import Region
from ..runtime.limits import flag, whole_number
from ..runtime.sage_parts import is_instance
from ..runtime.signatures import constructor
from ..structure.enumeration import Recipe
from ..text.tokens import split_text
from ..weights import Weight
from . import statistics
from .conversions.ordered_trees import (
    dyck_word,
    ordered_tree_of,
    ordered_tree_system,
    set_partition,
)
from .forests import LWBPForest, LWBPForests
from .trees import LWBPTree, LWBPTrees, PlaneForest, PlaneForestSet, system_of, weight_and_edges

if TYPE_CHECKING:
    from sage.combinat.dyck_word import DyckWord
    from sage.combinat.ordered_tree import LabelledOrderedTree
    from sage.combinat.set_partition import SetPartition

Marked = TypeVar("Marked", bound="TwiceMarkedForest")


class TwiceMarkedForest(PlaneForest):
    r"""
    A forest with an ordered pair of different vertices, printed as `(G; a, b)`.

    EXAMPLES::

        sage: PassportPermutations("2 1 | 2 1")([2, -2, 1, -1]).comb()
        ({2: [-2], 1: [-1], -2: [2], -1: [1]}; 2, -1)
    """

    def __init__(self, parent: Parent, rotation: Rotation, first: int, last: int) -> None:
        super().__init__(parent, rotation)
        self._marks = (first, last)

    @cached_property
    def _key(self) -> tuple[Hashable, ...]:
        if self._model.is_full:
            return 1, self._system.normal, self._marks
        start = self._system.standard_start()
        word = contour_word(self._rotation, self._model.kinds, *start)
        if start == self._marks:
            return 1, word
        return 1, word, preorder(self._rotation, *start)[0].index(self._marks[1])

    def __reduce__(self) -> Recipe:
        return self.parent(), (self._system.neighbors(), *self.marks())

    def _require_tree(self) -> None:
        if not isinstance(self, TwiceMarkedTree) and not self.is_tree():
            self._system.check(connected=True)

    def marks(self) -> tuple[AnyLabel, AnyLabel]:
        r"""
        Return the marked vertices `(a, b)`.

        .. SEEALSO::

            :meth:`path`

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().rooted(1, -3).marks()
            (1, -3)
        """
        labels = self._system.labels
        return labels[self._marks[0]], labels[self._marks[1]]

    def forest(self) -> LWBPForest:
        r"""
        Return the forest without its marks, on the full passport.

        OUTPUT: an element of :class:`.LWBPForests`

        .. SEEALSO::

            :meth:`tree`

        EXAMPLES::

            sage: PassportPermutations("2 1 | 2 1")([2, -2, 1, -1]).comb().forest()
            {2: [-2], 1: [-1], -2: [2], -1: [1]}
        """
        return unchecked(LWBPForests(self.passport().full()), self._rotation)

    def tree(self) -> LWBPTree:
        r"""
        Return the tree without its marks; the forest must be connected.

        OUTPUT: an element of :class:`.LWBPTrees`

        .. SEEALSO::

            :meth:`forest`, :meth:`.LWBPTree.marked`, :meth:`.LWBPTree.rooted`

        EXAMPLES::

            sage: len({R.tree() for R in RootedLWBPTrees("3 1_1 1_2 | 4 1")})
            2
        """
        self._require_tree()
        return unchecked(LWBPTrees(self.passport()), self._rotation)

    def _moved(
        self, sets: type[_MarkedSet[Any]], passport: Passport, kinds: list[int]
    ) -> TwiceMarkedForest:
        """Return this in ``sets(passport)``, where the label at position ``k`` becomes ``kinds[k]``."""
        system = self._system.moved(model_of(passport), kinds)
        first, last = system.marks
        if sets is RootedLWBPTrees and system.model.full.integers[first] < 0:
            first, last = last, first
        return unchecked(sets(passport), system.rotation, first, last)

    def swap_colors(self) -> TwiceMarkedForest:
        r"""
        Return the same marked tree or forest with black and white exchanged.

        Each mark stays on its vertex. A rooted tree keeps its root edge, which goes from black to
        white, so its two marks change places.

        .. SEEALSO::

            :meth:`.LWBPTree.swap_colors`

        EXAMPLES::

            sage: T = LWBPTrees("2 1 | 3").first()
            sage: T.marked(1, -3).swap_colors().marks(), T.rooted(1, -3).swap_colors().marks()
            ((-1, 3), (3, -1))
        """
        return self._moved(self.parent()._constructor, *with_colors_swapped(self.passport()))

    def forget_labels(self) -> TwiceMarkedForest:
        r"""
        Return this marked tree in the trivial passport, where equal weights are alike.

        .. SEEALSO::

            :meth:`.LWBPTree.forget_labels`, :meth:`tree`

        EXAMPLES::

            sage: T = LWBPTrees("1_1 1_2 | 2").first()
            sage: M, N = T.marked("1_1", -2), T.marked("1_2", -2)
            sage: M == N, M.forget_labels() == N.forget_labels()
            (False, True)
        """
        self._require_tree()
        sets = RootedLWBPTrees if isinstance(self, RootedLWBPTree) else TwiceMarkedTrees
        return self._moved(sets, *without_labels(self.passport()))

    def path(self) -> list[AnyLabel]:
        r"""
        Return the vertices on the path from the first mark to the second.

        OUTPUT: a list of vertices that starts and ends with the :meth:`marks`

        .. SEEALSO::

            :meth:`.PassportPermutation.sign_changes`

        EXAMPLES::

            sage: LWBPTrees("3 1_1 1_2 | 4 1").first().marked(-1, "1_2").path()
            [-1, 3, -4, 1_2]
        """
        path = path_between(self._rotation, *self._marks)
        if path is None:
            a, b = map(label_text, self.marks())
            raise ValueError(f"the marks {a} and {b} are in different components")
        return [self._system.labels[vertex] for vertex in path]

    def fold(self, full: Any = True) -> permutations.PassportPermutation:
        r"""
        Return the one tree permutation that combs to this twice-marked tree.

        That of a rooted tree is positive.

        INPUT:

        - ``full`` -- whether to permute the full passport, in which alike vertices have the names
          that they have in this tree (default: ``True``). Otherwise the result is a word in the
          labels of the passport itself, which is the same for equal trees.

        OUTPUT: an element of :class:`.TreePermutations`, or for a rooted tree of
        :class:`.PositiveTreePermutations`

        ALGORITHM:

        Construction 2.17 of [LS]_, with the corrected rule of :doc:`/paper`, in linear time.

        .. SEEALSO::

            :meth:`.PassportPermutation.comb`, :meth:`region`, :meth:`preimage`,
            :class:`.FoldingMap`

        EXAMPLES::

            sage: LWBPTrees("3 1_1 1_2 | 4 1").first().rooted(3, -4).fold()
            (3, -1, 1_2, 1_1, -4)
            sage: T = LWBPTrees("3 1^2 | 4 1").first()
            sage: S = T.rooted(3, -4).fold().comb().tree()
            sage: S == T, S == T.full(), S.forget_labels() == T
            (False, True, True)
            sage: word = T.rooted(3, -4).fold(full=False); word
            (3, -1, 1, 1, -4)
            sage: word.comb() == T.rooted(3, -4)
            True
        """
        self._require_tree()
        is_rooted = isinstance(self, RootedLWBPTree)
        sets = permutations.PositiveTreePermutations if is_rooted else permutations.TreePermutations
        order = fold(self._rotation, self._model.full.integers, *self._marks)
        if flag("full", full) or self._model.is_full:
            return unchecked(sets(self.passport().full()), order)
        return unchecked(sets(self.passport()), self._model.kinds_of(order))

    def region(self) -> Region:
        r"""
        Return the region `\widehat{R}` of the folding construction, for a tree.

        OUTPUT: a :class:`.Region`

        .. SEEALSO::

            :meth:`fold`, :meth:`.PassportPermutation.region`

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().marked(2, -3).region().vertical_rectangles()
            [((0, 2/3), (0, 2)), ((2/3, 1), (0, 3))]
        """
        return Region(self, self._model.full, permutations.order_of(self.fold()), is_folded=True)

    def preimage(self) -> permutations.PassportPermutation:
        r"""
        Return a permutation that combs to this forest; a disconnected one may have several.

        OUTPUT: an element of :class:`.PassportPermutations`

        .. SEEALSO::

            :meth:`fold`, :meth:`.PassportPermutation.comb`

        EXAMPLES::

            sage: forests = TwiceMarkedForests("3 1_1 1_2 | 4 1")
            sage: all(G.preimage().comb() == G for G in forests)
            True
        """
        order = preimage(self._rotation, self._model.full.integers, *self._marks)
        return unchecked(permutations.PassportPermutations(self.passport().full()), order)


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

    def rotate_root(self, steps: Any = 1) -> RootedLWBPTree:
        r"""
        Return the same tree with its root moved by ``steps`` places anticlockwise round the tree.

        The anticlockwise walk round a tree with `r` edges keeps the tree on its left, and leaves
        each vertex by the edge that follows, anticlockwise, the one by which it came. It passes
        each edge once from black to white, and one step moves the root to the next such edge.
        This is an action of the cyclic group of order `r`, whose orbits are the unrooted trees.

        .. SEEALSO::

            :meth:`.LWBPTree.rooted`

        EXAMPLES::

            sage: R = LWBPTrees("6 | 3 2 1").first().rooted(6, -3); R
            ({6: [-3, -2, -1], -3: [6], -2: [6], -1: [6]}; 6, -3)
            sage: [R.rotate_root(k).marks() for k in (1, 2, 3, -1)]
            [(6, -2), (6, -1), (6, -3), (6, -1)]
        """
        walk = contour(self._rotation, *self._marks)
        start = 2 * whole_number("steps", steps) % len(walk)
        return unchecked(self.parent(), self._rotation, *walk[start : start + 2])

    def to_ordered_tree(self) -> LabelledOrderedTree:
        r"""
        Return Sage's labelled ordered tree, with the root `a` and its first child `b`.

        Children go anticlockwise, which is from left to right under their parent.
        The parent converts it back, as does :meth:`.LWBPTree.from_ordered_tree`.

        EXAMPLES::

            sage: R = LWBPTrees("3 1_1 1_2 | 4 1").first().rooted(3, -4)
            sage: R.to_ordered_tree()
            3[-4[1_1[], 1_2[]], -1[]]
            sage: R.parent()(_) == R
            True
        """
        return ordered_tree_of(self._system)

    def to_dyck_word(self, weights: Any = False) -> DyckWord | tuple[DyckWord, list[Weight]]:
        r"""
        Return the Dyck word of this tree, which starts along the root edge.

        ``RootedLWBPTrees(n)`` reads the result back, for the total weight `n`.

        INPUT:

        - ``weights`` -- whether to return the word with a list that has the weight of the edge of
          each opening bracket (default: ``False``, for which all edges must weigh 1)

        .. SEEALSO::

            :meth:`to_ordered_tree`, :meth:`to_set_partition`, :meth:`.LWBPTree.to_dyck_word`

        EXAMPLES::

            sage: T = LWBPTrees("2 1 | 2 1").first()
            sage: str(T.rooted(1, -2).to_dyck_word()), str(T.rooted(2, -2).to_dyck_word())
            ('((()))', '(())()')
            sage: R = LWBPTrees("2 1 | 3").first().rooted(1, -3)
            sage: R.to_dyck_word(weights=True)
            ([1, 1, 0, 0], [1, 2])
            sage: RootedLWBPTrees(3)(_) == R
            True
        """
        return dyck_word(self._system, flag("weights", weights))

    def to_set_partition(self) -> SetPartition:
        r"""
        Return the noncrossing partition of this ordinary tree.

        The edges are numbered 1, 2, ... as the anticlockwise walk round the tree passes them from
        white to black, and the root edge is 1. Each black vertex gives the block of its edges.
        ``RootedLWBPTrees(n)`` reads the partition back, for `n` edges.

        .. SEEALSO::

            :meth:`to_dyck_word`, :meth:`rotate_root`

        EXAMPLES::

            sage: sorted(R.to_set_partition() for R in RootedLWBPTrees(3, edges=3))
            [{{1}, {2}, {3}}, {{1}, {2, 3}}, {{1, 2}, {3}}, {{1, 2, 3}}, {{1, 3}, {2}}]
            sage: RootedLWBPTrees(3)(SetPartition([[1, 3], [2]])).passport()
            (2 1 -2 -1)
        """
        return set_partition(self._system)


def forest_and_marks(data: Any, marks: tuple[Any, ...]) -> tuple[Any, tuple[Any, ...]]:
    """Return the forest and its two marks, which ``data`` holds unless the ``marks`` are given."""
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
    return data, marks


class _MarkedSet(PlaneForestSet[Marked]):
    def _holds(self, other: PassportSet[Any]) -> bool:
        return issubclass(other.Element, self.Element)

    def _element_constructor_(self, data: Any, *marks: Any) -> Marked:
        data, marks = forest_and_marks(data, marks)
        rotation = self._checked_rotation(data)
        first, last = map(self._model.full.find, marks)
        self._check_marks(rotation, first, last)
        return unchecked(self, rotation, first, last)

    def _check_marks(self, rotation: Rotation, first: int, last: int) -> None:
        if first == last:
            raise ValueError(
                f"the two marks must differ, but both are {self._model.full.labels[first]}"
            )

    @property
    def _unmarked(self) -> LWBPTrees | LWBPForests:
        return LWBPTrees(self._passport) if self._connected else LWBPForests(self._passport)

    def _quick_element(self) -> Marked:
        rotation = system_of(self._unmarked.an_element()).rotation
        black = next(v for v, weight in enumerate(self._model.full.integers) if weight > 0)
        return unchecked(self, rotation, black, rotation[black][0])


class _TwiceMarkedSet(_MarkedSet[Marked]):
    def __iter__(self) -> Iterator[Marked]:
        for forest in self._unmarked:
            rotation = system_of(forest).rotation
            for marks in itertools.permutations(range(len(rotation)), 2):
                yield unchecked(self, rotation, *marks)

    @property
    def _others(self) -> int:
        """The number of choices of the second mark, once the first is chosen."""
        return self._model.multiset.size() - 1

    @property
    def _pairs(self) -> int:
        """The number of ordered pairs of different vertices."""
        return (self._others + 1) * self._others

    def _count(self) -> int:
        return int(self._unmarked.cardinality()) * self._pairs

    def _with_marks(self, forest: PlaneForest, pair: int) -> Marked:
        """
        Return ``forest`` with the marks at position ``pair`` in the lexicographic order of the
        pairs.
        """
        first, last = divmod(pair, self._others)
        return unchecked(self, system_of(forest).rotation, first, last + (last >= first))

    def _unranks_directly(self) -> bool:
        return self._connected

    def _unrank(self, rank: int) -> Marked:
        return self._with_marks(self._unmarked[rank // self._pairs], rank % self._pairs)

    def _rank(self, marked: Marked) -> int:
        first, last = system_of(marked).marks
        rank = int(self._unmarked.rank(marked.tree() if self._connected else marked.forest()))
        return rank * self._pairs + first * self._others + last - (last > first)

    def _random(self) -> Marked:
        forest = self._unmarked.random_element()
        return self._with_marks(forest, self._random_state().randrange(self._pairs))


class TwiceMarkedForests(_TwiceMarkedSet[TwiceMarkedForest]):
    r"""
    The set `\mathbf{F}M(\Xi)` of the twice-marked forests of a full passport.

    INPUT:

    - ``passport`` -- a full :class:`Passport`, or anything that ``Passport`` takes, such as
      text or the two lists of weights

    .. SEEALSO::

        :class:`PassportPermutations`, :class:`CombingMap`

    EXAMPLES::

        sage: forests = TwiceMarkedForests("2 1 | 2 1")
        sage: forests.cardinality()
        24
        sage: forests({2: [-2], -2: [2], 1: [-1], -1: [1]}, 1, 2).marks()
        (1, 2)
    """

    Element = TwiceMarkedForest
    _name = "Twice-marked forests"
    _kind = "twice-marked forest"
    _symbol = r"\mathbf{F}M"
    _connected = False


class TwiceMarkedTrees(_TwiceMarkedSet[TwiceMarkedTree]):
    r"""
    The set `\mathbf{T}M(\Xi)` of the twice-marked trees of a passport.

    INPUT:

    - ``passport`` -- a :class:`Passport`, or anything that ``Passport`` takes, such as
      text or the two lists of weights

    ALGORITHM:

    In a full passport, each tree is taken with each pair of its vertices. Where vertices are alike,
    each rooted tree is taken with each vertex as its first mark. The second mark is then the end of
    the root that is farther from the first.

    .. SEEALSO::

        :class:`TreePermutations`, :class:`FoldingMap`, :meth:`LWBPTree.marked`

    EXAMPLES::

        sage: TwiceMarkedTrees("3 1_1 1_2 | 4 1").cardinality()
        40
        sage: [M.marks() for M in TwiceMarkedTrees("1^2 | 2")]
        [(1_1, -2), (-2, 1_1), (1_2, 1_1)]
    """

    Element = TwiceMarkedTree
    _name = "Twice-marked trees"
    _kind = "twice-marked tree"
    _symbol = r"\mathbf{T}M"
    _needs_full_passport = False

    @cached_property
    def _rooted(self) -> RootedLWBPTrees:
        return RootedLWBPTrees(self._passport)

    def _marked_from(self, rooted: RootedLWBPTree) -> list[TwiceMarkedTree]:
        """Return the trees whose paths end with the root of ``rooted``, by the preorder of their first marks."""
        rotation, (black, white) = system_of(rooted).rotation, system_of(rooted).marks
        vertices, parents = preorder(rotation, black, white)
        # The vertices on the side of the white end come before the second branch of the black one.
        stop = [*parents, 0].index(0, 2)
        make = self.element_class
        return [
            make(self, rotation, a, black if 0 < i < stop else white)
            for i, a in enumerate(vertices)
        ]

    def __iter__(self) -> Iterator[TwiceMarkedTree]:
        if self._model.is_full:
            return super().__iter__()
        return itertools.chain.from_iterable(map(self._marked_from, self._rooted))

    def _count(self) -> int:
        return int(self._rooted.cardinality()) * self._model.multiset.size()

    def _unrank(self, rank: int) -> TwiceMarkedTree:
        if self._model.is_full:
            return super()._unrank(rank)
        rank, place = divmod(rank, self._model.multiset.size())
        return self._marked_from(self._rooted[rank])[place]

    def _rank(self, marked: TwiceMarkedTree) -> int:
        if self._model.is_full:
            return super()._rank(marked)
        rotation, (first, last) = system_of(marked).rotation, system_of(marked).marks
        ends = last, spanning_order(rotation, [first])[1][last]
        root = ends if self._model.full.integers[last] > 0 else ends[::-1]
        rank = int(self._rooted.rank(unchecked(self._rooted, rotation, *root)))
        return rank * len(rotation) + preorder(rotation, *root)[0].index(first)

    def _random(self) -> TwiceMarkedTree:
        if self._model.is_full:
            return super()._random()
        return self._random_state().choice(self._marked_from(self._rooted.random_element()))

    def generating_polynomial(self, vertex: Any = None, edge: Any = None) -> RingElement:
        r"""
        Return the sum over the marked trees, as :meth:`LWBPTrees.generating_polynomial` does.

        INPUT:

        - ``vertex`` -- a function of the signed weight of a vertex and of its number of neighbors
          (default: 1)
        - ``edge`` -- a function of the weight of an edge (default: 1)

        EXAMPLES::

            sage: q = polygen(ZZ, "q")
            sage: TwiceMarkedTrees("3 1_1 1_2 | 4 1").generating_polynomial(lambda w, d: q^(d == 1))
            40*q^3
        """
        return statistics.of_a_passport(self, vertex, edge, marks=self._pairs)


class RootedLWBPTrees(_MarkedSet[RootedLWBPTree]):
    r"""
    The set `\mathbf{T}R(\Xi)` of the trees with a marked edge, for any passport.

    INPUT:

    - ``passport`` -- a :class:`Passport`, or anything that ``Passport`` takes, such as
      text or the two lists of weights. An integer `n` gives the rooted trees of all the
      passports in ``Passports(n)``.
    - ``edges`` -- with an integer `n`, the number of edges (default: any)

    .. SEEALSO::

        :class:`PositiveTreePermutations`, :class:`FoldingMap`, :meth:`LWBPTree.rooted`

    EXAMPLES::

        sage: RootedLWBPTrees("3 1_1 1_2 | 4 1").cardinality()
        8
        sage: [RootedLWBPTrees(n).cardinality() for n in [1..6]]
        [1, 3, 10, 36, 137, 543]
        sage: RootedLWBPTrees(6, edges=3).cardinality() == catalan_number(3) * binomial(5, 2)
        True
    """

    Element = RootedLWBPTree
    _name = "Rooted trees"
    _kind = "rooted tree"
    _symbol = r"\mathbf{T}R"
    _needs_full_passport = False

    @staticmethod
    @constructor
    def __classcall__(
        cls: type,
        passport: Any,
        white: Any = None,
        *,
        edges: Any = None,
        multiplicities: Any = None,
        faces: Any = None,
    ) -> Parent:
        if size := weight_and_edges(passport, white, edges, multiplicities, faces):
            from .by_weight import RootedTreesOfWeight

            return RootedTreesOfWeight(*size)
        return unique_set(cls, Passport(passport, white, multiplicities, faces))

    def _check_marks(self, rotation: Rotation, first: int, last: int) -> None:
        a, b = map(self._model.full.name, (first, last))
        if last not in rotation[first]:
            raise ValueError(f"there is no edge from {a} to {b}")
        if self._model.full.integers[first] < 0:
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
        return unchecked(self, *self._order.unrank(rank))

    def _rank(self, tree: RootedLWBPTree) -> int:
        return self._order.rank(system_of(tree).rotation, system_of(tree).marks)

    def _random(self) -> RootedLWBPTree:
        random, integers = self._random_state(), self._model.full.integers
        rotation = random_tree(*self._kinds, random, by_mass=True)
        edges = [(b, w) for b, around in enumerate(rotation) if integers[b] > 0 for w in around]
        return unchecked(self, rotation, *random.choice(edges))

    def _count(self) -> int:
        return counts.rooted_trees(self._model.multiset)

    def generating_polynomial(self, vertex: Any = None, edge: Any = None) -> RingElement:
        r"""
        Return the sum over the rooted trees, as :meth:`LWBPTrees.generating_polynomial` does.

        INPUT:

        - ``vertex`` -- a function of the signed weight of a vertex and of its number of neighbors
          (default: 1)
        - ``edge`` -- a function of the weight of an edge (default: 1)

        EXAMPLES::

            sage: q = polygen(ZZ, "q")
            sage: RootedLWBPTrees("3^4 | 2^6").generating_polynomial(edge=lambda w: q^(w == 1))
            3*q^6
        """
        return statistics.of_a_passport(self, vertex, edge, marks=self._model.multiset.size() - 1)


# The set of each kind of element that JSON can name.
SETS_BY_KIND: dict[str, Callable[..., Parent]] = {
    "tree": LWBPTrees,
    "tree with zero edges allowed": partial(LWBPTrees, zero_edges=True),
    **{s._kind: s for s in (LWBPForests, TwiceMarkedForests, TwiceMarkedTrees, RootedLWBPTrees)},
}
