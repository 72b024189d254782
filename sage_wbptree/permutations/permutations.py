r"""
Permutations of a passport, and the five sets of them

A *permutation* `(s_1, \dots, s_N)` of a passport puts its vertices in a row. If some vertices are
alike, it is a *word*, in which each label stands as often as its multiplicity. Its *cumulative sums*
are `H_i = w(s_1) + \dots + w(s_i)`, where the weights of white vertices are negative, so `H_N = 0`.

A permutation is *nonnegative* if no `H_i` is negative, and *positive* if `H_i > 0` for `0 < i < N`.
It is a *tree permutation* if it combs to a tree. That holds if and only if no `H_i` with `0 < i < N`
is zero, and the sums never return to a height without having been nearer to zero in between.

EXAMPLES:

With the weights 1 and `-1`, the nonnegative permutations are the Dyck paths::

    sage: NonnegativePermutations("1^3 | 1^3").list()
    [(1, 1, 1, -1, -1, -1), (1, 1, -1, 1, -1, -1), (1, 1, -1, -1, 1, -1), (1, -1, 1, 1, -1, -1),
     (1, -1, 1, -1, 1, -1)]

Both positive words of this passport comb to a tree::

    sage: [(p, p.cumulative_sums(), p.is_tree()) for p in PositivePermutations("3^2 | 2^3")]
    [((3, 3, -2, -2, -2), [3, 6, 4, 2, 0], True), ((3, -2, 3, -2, -2), [3, 1, 4, 2, 0], True)]
"""

from __future__ import annotations

import itertools
import reprlib
from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sage.combinat.permutation import Permutation
from sage.rings.integer import Integer
from sage.structure.element import Element
from sage.structure.parent import Parent

from ..algorithms.bijection.combing import comb, is_connected
from ..algorithms.bijection.permutations import (
    decomposition,
    heights,
    horizontal_pairs,
    maximal_pairs,
    split_at_zeros,
)
from ..algorithms.counting import counts
from ..algorithms.listing.sampling import random_above_the_axis
from ..algorithms.listing.words import above_the_axis, all_words, word_at, word_rank
from ..algorithms.multisets import exact_quotient
from ..passports.labels import AnyLabel, label_latex, label_text
from ..passports.passport import restricted, without_labels
from ..passports.passport_sets import PassportElement, PassportSet, unchecked
from ..structure.enumeration import Recipe
from ..structure.lists import SETS, has_items, items_of
from ..text.tokens import split_text
from ..trees import marked
from ..weights import Weight
from .regions import Region

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics

    _MarkedSets = marked.TwiceMarkedForests | marked.TwiceMarkedTrees | marked.RootedLWBPTrees


class PassportPermutation(PassportElement):
    r"""
    An ordering `(s_1, \dots, s_N)` of the labels of a passport, each as often as its multiplicity.

    It is a sequence of its labels, so ``p[i]`` and :meth:`index` count from 0. The
    methods that come from the paper count positions from 1, as the paper does.

    EXAMPLES::

        sage: p = PassportPermutations("3 1_1 1_2 | 4 1")(["1_2", 3, -1, "1_1", -4]); p
        (1_2, 3, -1, 1_1, -4)
        sage: len(p), p[0], list(p)[-1]
        (5, 1_2, -4)
    """

    def __init__(self, parent: Parent, order: tuple[int, ...]) -> None:
        Element.__init__(self, parent)
        self._order = order

    @property
    def _key(self) -> tuple[Hashable, ...]:
        return 2, self._order

    @property
    def _steps(self) -> list[int]:
        integers = self._model.integers
        return [integers[vertex] for vertex in self._order]

    @property
    def _vertices(self) -> tuple[int, ...]:
        """The order in the full passport; ``_order`` has the positions of the labels themselves."""
        return self._order if self._model.is_full else tuple(self._model.vertices_of(self._order))

    def __iter__(self) -> Iterator[AnyLabel]:
        return map(self._model.labels.__getitem__, self._order)

    def __len__(self) -> int:
        return len(self._order)

    def __getitem__(self, index: int | slice) -> AnyLabel | list[AnyLabel]:
        names = self._model.labels
        if isinstance(index, slice):
            return [names[vertex] for vertex in self._order[index]]
        return names[self._order[index]]

    def _repr_(self) -> str:
        return f"({', '.join(map(label_text, self))})"

    def _latex_(self) -> str:
        return rf"\left({', '.join(map(label_latex, self))}\right)"

    def __reduce__(self) -> Recipe:
        return self.parent(), (list(self),)

    def index(self, v: Any) -> Integer:
        r"""
        Return the first position of the label ``v``, counted from 0 as in ``p[i]``.

        EXAMPLES::

            sage: p = PassportPermutations("3 1_1 1_2 | 4 1")(["1_2", 3, -1, "1_1", -4])
            sage: p.index("1_1"), p[p.index(-4)]
            (3, -4)
        """
        return Integer(self._order.index(self._model.find(v)))

    def weights(self) -> list[Weight]:
        r"""
        Return the signed weights of the labels, in the order of this permutation.

        .. SEEALSO::

            :meth:`cumulative_sums`

        EXAMPLES::

            sage: PassportPermutations("3 1_1 1_2 | 4 1")(["1_2", 3, -1, "1_1", -4]).weights()
            [1, 3, -1, 1, -4]
        """
        weights = self._model.weights
        return [weights[vertex] for vertex in self._order]

    def cumulative_sums(self) -> list[Weight]:
        r"""
        Return `[H_1, \dots, H_N]`; the last is zero.

        OUTPUT: a list of exact numbers, in which `H_i` is the sum of the first `i` :meth:`weights`

        .. SEEALSO::

            :meth:`region`

        EXAMPLES::

            sage: PassportPermutations("3 2 | 4 1")([3, -4, 2, -1]).cumulative_sums()
            [3, -1, 1, 0]
        """
        return list(itertools.accumulate(self.weights()))

    def is_tree(self) -> bool:
        r"""
        Return whether this combs to a tree.

        .. SEEALSO::

            :meth:`comb`, :meth:`horizontal_pairs`, :class:`.TreePermutations`

        EXAMPLES::

            sage: permutations = PassportPermutations("2 1 | 2 1")
            sage: permutations([1, 2, -1, -2]).is_tree(), permutations([2, 1, -1, -2]).is_tree()
            (True, False)
        """
        return is_connected(self._order, self._model.integers)

    def is_positive(self) -> bool:
        r"""
        Return whether the :meth:`cumulative_sums` `H_i` are positive for all `0 < i < N`.

        .. SEEALSO::

            :meth:`is_nonnegative`, :class:`.PositivePermutations`

        EXAMPLES::

            sage: PassportPermutations("2 1 | 2 1")([2, -2, 1, -1]).is_positive()
            False
        """
        return min(heights(self._steps)[1:-1]) > 0

    def is_nonnegative(self) -> bool:
        r"""
        Return whether none of the :meth:`cumulative_sums` is negative.

        .. SEEALSO::

            :meth:`is_positive`, :class:`.NonnegativePermutations`

        EXAMPLES::

            sage: PassportPermutations("2 1 | 2 1")([2, -2, 1, -1]).is_nonnegative()
            True
        """
        return min(heights(self._steps)) >= 0

    def sign_changes(self) -> list[Integer]:
        r"""
        Return the positions `i` with `H_{i-1} H_i < 0`, for the :meth:`cumulative_sums` `H_i`.

        For a tree permutation these are the inner vertices of the marked path.

        OUTPUT: an increasing list of positions, counted from 1

        .. SEEALSO::

            :meth:`.TwiceMarkedForest.path`

        EXAMPLES::

            sage: p = PassportPermutations("3 2 | 4 1")([3, -4, 2, -1])
            sage: p.sign_changes(), p.comb().path()
            ([2, 3], [3, -4, 2, -1])
        """
        sums = heights(self._steps)
        return [Integer(i) for i in range(1, len(sums)) if sums[i - 1] * sums[i] < 0]

    def horizontal_pairs(self, maximal: bool = False) -> list[tuple[Integer, Integer]]:
        r"""
        Return the `(k, l)` with `H_{k-1} = H_l \neq 0` and all sums between farther from zero.

        INPUT:

        - ``maximal`` -- whether to return only the pairs that lie within no other (default:
          ``False``)

        OUTPUT: a sorted list of pairs of positions, counted from 1

        .. SEEALSO::

            :meth:`decomposition`, :meth:`is_tree`

        EXAMPLES::

            sage: p = PositivePermutations("1_1 1_2 1_3 1_4 | 1_1 1_2 2")(
            ....:     "(1_1, 1_2, 1_3, -1_1, -1_2, 1_4, -2)")
            sage: p.horizontal_pairs(), p.horizontal_pairs(maximal=True)
            ([(2, 5), (3, 4)], [(2, 5)])
        """
        pairs = (maximal_pairs if maximal else horizontal_pairs)(self._steps)
        return [(Integer(start), Integer(end)) for start, end in pairs]

    def _piece(self, vertices: list[int], is_tree: bool = False) -> PassportPermutation:
        """The permutation of a subpassport, in the smallest fitting set."""
        integers = self._model.integers
        make: type[PermutationSet]
        if min(heights([integers[vertex] for vertex in vertices])[1:-1]) > 0:
            make = PositiveTreePermutations if is_tree else PositivePermutations
        else:
            make = TreePermutations if is_tree else PassportPermutations
        names = {vertex: i for i, vertex in enumerate(sorted(set(vertices)))}
        return unchecked(
            make(restricted(self._model, vertices)), tuple([names[v] for v in vertices])
        )

    def split(self, passport: Any = None) -> tuple[PassportPermutation, ...]:
        r"""
        Return the permutations of subpassports that lie between the zeros of `H`.

        For a positive permutation of a perturbed passport, the original passport gives the paper's
        bijection onto the sequences of positive permutations whose last holds `s_-`. The parent's
        ``concatenate`` undoes it.

        INPUT:

        - ``passport`` -- a passport with the same index set, whose weights are used to compute `H`
          (default: that of this permutation)

        OUTPUT: a tuple of permutations, from left to right

        .. SEEALSO::

            :meth:`.PassportPermutations.concatenate`, :meth:`decomposition`,
            :meth:`.Passport.perturbed`

        EXAMPLES::

            sage: P = Passport("2 1 | 2 1")
            sage: [p.split(P) for p in PositivePermutations(P.perturbed(-1))]
            [((2, 1, -2, -1),), ((2, 1, -1, -2),), ((2, -2), (1, -1)), ((2, -1, 1, -2),),
             ((1, 2, -2, -1),), ((1, 2, -1, -2),)]
        """
        if passport is not None:
            return PassportPermutations(passport)(list(self)).split()
        return tuple(map(self._piece, split_at_zeros(self._order, self._model.integers)))

    def decomposition(
        self,
    ) -> tuple[tuple[PassportPermutation, ...], tuple[tuple[Integer, PassportPermutation], ...]]:
        r"""
        Return ``(cores, insertions)``, which the parent's ``from_decomposition`` puts together.

        Each maximal horizontal pair bounds a positive or a negative permutation.
        It is an *insertion* ``(gap, permutation)``, standing after that many
        labels of the cores. What remains splits at the zeros of `H` into tree
        permutations, the *cores*. A positive permutation has exactly one core.

        OUTPUT:

        - ``cores`` -- a tuple of tree permutations of subpassports, from left to right
        - ``insertions`` -- a tuple of pairs ``(gap, permutation)``, from left to right

        .. SEEALSO::

            :meth:`.PassportPermutations.from_decomposition`, :meth:`horizontal_pairs`,
            :meth:`split`

        EXAMPLES::

            sage: positive = PositivePermutations("1_1 1_2 1_3 1_4 | 1_1 1_2 2")
            sage: p = positive("(1_1, 1_2, 1_3, -1_1, -1_2, 1_4, -2)")
            sage: cores, insertions = p.decomposition()
            sage: cores, insertions
            (((1_1, 1_4, -2),), ((1, (1_2, 1_3, -1_1, -1_2)),))
            sage: positive.from_decomposition(cores, insertions) == p
            True
        """
        cores, insertions = decomposition(self._order, self._model.integers)
        return (
            tuple([self._piece(core, is_tree=True) for core in cores]),
            tuple([(Integer(gap), self._piece(piece)) for gap, piece in insertions]),
        )

    def region(self) -> Region:
        r"""
        Return the region `R` under the graph of the cumulative sums.

        OUTPUT: a :class:`.Region`

        .. SEEALSO::

            :meth:`plot`, :meth:`.TwiceMarkedForest.region`

        EXAMPLES::

            sage: PassportPermutations("2 1 | 3")([2, 1, -3]).region().vertical_rectangles()
            [((1, 2), (0, 2)), ((2, 3), (0, 3))]
        """
        return Region(self, self._model, self._order)

    def plot(
        self, stage: Any = None, ncols: Any = None, captions: Any = True, **options: Any
    ) -> Graphics:
        r"""
        Return a picture of the combing: (1) the region, (2) its cuts, (3) the tree or forest.

        This is the picture of ``region().plot``.

        INPUT:

        - ``stage`` -- the number of the one stage to draw, counted from 1 (default: all stages)
        - ``ncols`` -- the number of columns in which the stages stand (optional)
        - ``captions`` -- whether to give each stage a caption (default: ``True``)
        - ``options`` -- those of Sage's ``show``

        EXAMPLES::

            sage: PassportPermutations("2 1 | 3")([2, -3, 1]).plot(stage=3)
            Graphics object consisting of 15 graphics primitives
        """
        return self.region().plot(stage, ncols, captions, **options)

    def show(self, *arguments: Any, **options: Any) -> None:
        r"""
        Show the picture that :meth:`plot` returns for these arguments.

        EXAMPLES::

            sage: PassportPermutations("2 1 | 3")([2, -3, 1]).show(stage=3, captions=False)
        """
        self.plot(*arguments, **options).show()

    def comb(self) -> marked.TwiceMarkedForest:
        r"""
        Return the twice-marked forest `(G; s_1, s_N)`.

        It is a twice-marked or a rooted tree if the parent is the set of tree
        permutations, or of positive ones. Forests need a full passport, so a word with a repeated
        label must be a tree permutation; its alike vertices are numbered from left to right.

        OUTPUT: an element of :class:`.TwiceMarkedForests`, :class:`.TwiceMarkedTrees` or
        :class:`.RootedLWBPTrees`

        ALGORITHM:

        Construction 2.2 of [LS]_, in linear time with a stack.

        .. SEEALSO::

            :meth:`.TwiceMarkedForest.fold`, :meth:`region`, :class:`.CombingMap`

        EXAMPLES::

            sage: p = PassportPermutations("2_1 2_2 2_3 | 3_1 3_2")("(2_2, 2_3, -3_2, -3_1, 2_1)")
            sage: p.comb().edges()
            [(2_1, -3_1, 2), (2_2, -3_1, 1), (2_2, -3_2, 1), (2_3, -3_2, 2)]
        """
        parent, model, order = self.parent(), self._model, self._vertices
        if not model.is_full and not parent._trees_only:
            if not self.is_tree():
                raise ValueError(
                    "this word combs to a forest, and forests need a full passport; "
                    "call .full() on it to tell its alike vertices apart"
                )
            parent = TreePermutations(self.passport())
        sets = combed(parent)
        return sets.element_class(sets, comb(order, model.full.integers), order[0], order[-1])

    def full(self) -> PassportPermutation:
        r"""
        Return this word in the full passport, with its alike vertices numbered from left to right.

        .. SEEALSO::

            :meth:`forget_labels`, :meth:`Passport.full`

        EXAMPLES::

            sage: NonnegativePermutations("1^2 | 1^2")([1, -1, 1, -1]).full()
            (1_1, -1_1, 1_2, -1_2)
        """
        return unchecked(self.parent()._constructor(self.passport().full()), self._vertices)

    def forget_labels(self) -> PassportPermutation:
        r"""
        Return this permutation as a word in the trivial passport, where equal weights are alike.

        .. SEEALSO::

            :meth:`full`, :meth:`Passport.trivial`

        EXAMPLES::

            sage: PassportPermutations("3 1_1 1_2 | 4 1")(["1_2", 3, -1, "1_1", -4]).forget_labels()
            (1, 3, -1, 1, -4)
        """
        trivial, kinds = without_labels(self.passport())
        return unchecked(
            self.parent()._constructor(trivial), tuple([kinds[k] for k in self._order])
        )

    def to_permutation(self) -> Permutation:
        r"""
        Return the Sage permutation that lists the positions in ``index_set()``.

        For a word, it is the permutation of :meth:`full`. The parent converts it back.

        EXAMPLES::

            sage: p = PassportPermutations("3 2 | 4 1")([3, -4, 2, -1])
            sage: p.to_permutation()
            [1, 3, 2, 4]
            sage: p.parent()(_) == p
            True
        """
        return Permutation([vertex + 1 for vertex in self._vertices])


def order_of(permutation: PassportPermutation) -> tuple[int, ...]:
    """Return the labels of ``permutation`` as their positions in the index set."""
    return permutation._order


def combed(permutations: PermutationSet) -> _MarkedSets:
    """Return the set into which these ``permutations`` comb."""
    return permutations._combed


class PermutationSet(PassportSet[PassportPermutation]):
    r"""
    A set of permutations; it takes a list of labels, its text, or a Sage permutation.

    EXAMPLES::

        sage: TreePermutations("2 1 | 2 1")([2, 1, -1, -2])
        Traceback (most recent call last):
        ...
        ValueError: not a tree permutation: condition (2) fails, since H_1 = H_3 = 2 and no sum between is nearer to zero
    """

    Element = PassportPermutation
    _least_height: int | None = None
    _trees_only = False
    _needs_full_passport = False

    @cached_property
    def _combed(self) -> _MarkedSets:
        if not self._trees_only:
            self._model.require_full("these permutations may comb to forests, and forests")
            return marked.TwiceMarkedForests(self._passport)
        sets = marked.RootedLWBPTrees if self._least_height else marked.TwiceMarkedTrees
        return sets(self._passport)

    def _holds(self, other: PassportSet[Any]) -> bool:
        if not isinstance(other, PermutationSet) or self._trees_only > other._trees_only:
            return False
        own, theirs = self._least_height, other._least_height
        return own is None or (theirs is not None and own <= theirs)

    def _make(self, order: tuple[int, ...]) -> PassportPermutation:
        return self.element_class(self, order)

    def _read_order(self, data: Any) -> tuple[int, ...]:
        if isinstance(data, PassportPermutation):
            self._require_same_passport(data)
            return order_of(data)
        if isinstance(data, str):
            data = split_text(data, ",", "[]" if data.lstrip()[:1] == "[" else "()")
        if isinstance(data, SETS) or not has_items(data):
            raise TypeError(f"a permutation is a list of labels, not {reprlib.repr(data)}")
        n = self._model.multiset.size()
        if isinstance(data, Permutation):
            if len(data) != n:
                raise ValueError(f"this permutes {len(data)} points, but there are {n} labels")
            return self._model.kinds_of(int(i) - 1 for i in data)
        order = tuple(map(self._model.find, itertools.islice(items_of(data), n + 1)))
        self._model.require_multiplicities(order)
        return order

    def _element_constructor_(self, data: Any) -> PassportPermutation:
        order = self._read_order(data)
        permutation, steps = self._make(order), [self._model.integers[v] for v in order]
        if self._least_height is not None:
            for i, height in enumerate(heights(steps)[1:-1]):
                if height < self._least_height:
                    raise ValueError(
                        f"not a {'positive' if self._least_height else 'nonnegative'} permutation: "
                        f"H_{i + 1} = {permutation.cumulative_sums()[i]}"
                    )
        if self._trees_only and not permutation.is_tree():
            raise ValueError(f"not a tree permutation: {_why_no_tree(permutation, steps)}")
        return permutation

    def concatenate(self, pieces: Any) -> PassportPermutation:
        r"""
        Return the element that has the labels of ``pieces`` in a row; this undoes ``split``.

        INPUT:

        - ``pieces`` -- a sequence of permutations of subpassports, or of lists of labels

        .. SEEALSO::

            :meth:`.PassportPermutation.split`

        EXAMPLES::

            sage: P = Passport("2 1 | 2 1")
            sage: pieces = NonnegativePermutations(P)([2, -2, 1, -1]).split()
            sage: PositivePermutations(P.perturbed(-1)).concatenate(pieces)
            (2, -2, 1, -1)
        """
        return self([label for piece in pieces for label in piece])

    def from_decomposition(self, cores: Any, insertions: Any) -> PassportPermutation:
        r"""
        Return the element with this ``decomposition``.

        INPUT:

        - ``cores`` -- the tree permutations that remain without the insertions, from left to right
        - ``insertions`` -- pairs ``(gap, permutation)``; each permutation is inserted after the
          first ``gap`` labels of the cores

        .. SEEALSO::

            :meth:`.PassportPermutation.decomposition`

        EXAMPLES::

            sage: positive = PositivePermutations("2 1 | 2 1")
            sage: positive.from_decomposition([[2, -2]], [(1, [1, -1])])
            (2, 1, -1, -2)
        """
        cores = [list(map(self._model.find, core)) for core in cores]
        insertions = [(gap, list(map(self._model.find, piece))) for gap, piece in insertions]
        insertions.sort(key=lambda insertion: insertion[0])
        order = [vertex for core in cores for vertex in core]
        for gap, piece in reversed(insertions):
            order[gap:gap] = piece
        permutation = self([self._model.labels[vertex] for vertex in order])
        if decomposition(order_of(permutation), self._model.integers) != (cores, insertions):
            raise ValueError(
                f"these parts give {permutation}, whose decomposition is different: "
                f"{permutation.decomposition()}"
            )
        return permutation


def _why_no_tree(permutation: PassportPermutation, steps: list[int]) -> str:
    sums = heights(steps)
    if 0 in sums[1:-1]:
        return f"condition (1) fails, since H_{sums.index(0, 1)} = 0"
    start, end = horizontal_pairs(steps)[0]
    return (
        f"condition ({2 if sums[end] > 0 else 3}) fails, since H_{start - 1} = H_{end} = "
        f"{permutation.cumulative_sums()[end - 1]} and no sum between is nearer to zero"
    )


class PassportPermutations(PermutationSet):
    r"""
    The set `\mathbf{P}(\Xi)` of all the permutations of a passport; a full one has `N!`.

    INPUT:

    - ``passport`` -- a :class:`Passport`, or anything that ``Passport`` takes, such as
      text or the two lists of weights

    EXAMPLES::

        sage: PassportPermutations("2 1 | 3").list()
        [(2, 1, -3), (2, -3, 1), (1, 2, -3), (1, -3, 2), (-3, 2, 1), (-3, 1, 2)]
        sage: PassportPermutations("1^2 | 2").list()
        [(1, 1, -2), (1, -2, 1), (-2, 1, 1)]
    """

    _name = "Permutations"
    _symbol = r"\mathbf{P}"

    def __iter__(self) -> Iterator[PassportPermutation]:
        if self._model.is_full:
            return map(self._make, itertools.permutations(range(len(self._model.integers))))
        return map(self._make, all_words(self._model.multiplicities))

    def _count(self) -> int:
        return self._model.multiset.words()

    def _unrank(self, rank: int) -> PassportPermutation:
        return self._make(tuple(word_at(rank, self._model.multiplicities, self._cardinality)))

    def _rank(self, permutation: PassportPermutation) -> int:
        return word_rank(order_of(permutation), self._model.multiplicities, self._cardinality)

    def _random(self) -> PassportPermutation:
        n = self._model.multiset.size()
        return self._make(self._model.kinds_of(self._random_state().sample(range(n), n)))


class _AboveTheAxis(PermutationSet):
    _least_height: int

    def __iter__(self) -> Iterator[PassportPermutation]:
        return map(self._make, above_the_axis(*self._model.multiset, bool(self._least_height)))

    def _count(self) -> int:
        point = -1 if self._least_height else 1
        labeled = point * counts.partition_values(self._model.multiset, [point])[0]
        return exact_quotient(labeled, self._model.multiset.labelings())

    def _random(self) -> PassportPermutation:
        order = random_above_the_axis(
            self._model.full.integers, bool(self._least_height), self._random_state()
        )
        return self._make(self._model.kinds_of(order))

    def _quick_element(self) -> PassportPermutation:
        weights = self._model.full.integers
        return self._make(
            self._model.kinds_of(sorted(range(len(weights)), key=lambda v: weights[v] < 0))
        )


class PositivePermutations(_AboveTheAxis):
    r"""
    The set `\mathbf{P}_+(\Xi)` of the permutations with `H_i > 0` for `0 < i < N`.

    A full passport has `\sum_p (-1)^{|p|-1} X(p)` of them; see :func:`kochetkov_number` for `X(p)`.

    INPUT:

    - ``passport`` -- a :class:`Passport`, or anything that ``Passport`` takes, such as
      text or the two lists of weights

    EXAMPLES::

        sage: PositivePermutations("3 1_1 1_2 | 4 1").cardinality()
        20
    """

    _name = "Positive permutations"
    _symbol = r"\mathbf{P}_{+}"
    _least_height = 1


class NonnegativePermutations(_AboveTheAxis):
    r"""
    The set `\mathbf{P}_{\geq 0}(\Xi)` of the permutations with all `H_i \geq 0`.

    A full passport has `\sum_p X(p)` of them; see :func:`kochetkov_number` for `X(p)`.

    INPUT:

    - ``passport`` -- a :class:`Passport`, or anything that ``Passport`` takes, such as
      text or the two lists of weights

    EXAMPLES::

        sage: NonnegativePermutations("3 1_1 1_2 | 4 1").cardinality()
        28
    """

    _name = "Nonnegative permutations"
    _symbol = r"\mathbf{P}_{\geq 0}"
    _least_height = 0


class _Folded(PermutationSet):
    """The image of a set of marked trees under folding, in the order of those trees."""

    _trees_only = True

    def __iter__(self) -> Iterator[PassportPermutation]:
        return (tree.fold(full=False) for tree in self._combed)

    def _is_empty(self) -> bool:
        return self._combed.is_empty()

    def _count(self) -> int:
        return int(self._combed.cardinality())

    def _quick_element(self) -> PassportPermutation:
        return self._combed.an_element().fold(full=False)

    def _unrank(self, rank: int) -> PassportPermutation:
        return self._combed[rank].fold(full=False)

    def _rank(self, permutation: PassportPermutation) -> int:
        return int(self._combed.rank(permutation.comb()))

    def _random(self) -> PassportPermutation:
        return self._combed.random_element().fold(full=False)


class TreePermutations(_Folded):
    r"""
    The set `\mathbf{P}T(\Xi)` of the permutations that comb to a tree.

    INPUT:

    - ``passport`` -- a :class:`Passport`, or anything that ``Passport`` takes, such as
      text or the two lists of weights

    .. SEEALSO::

        :class:`TwiceMarkedTrees`, :class:`CombingMap`

    EXAMPLES::

        sage: TreePermutations("3 1_1 1_2 | 4 1").cardinality()
        40
    """

    _name = "Tree permutations"
    _symbol = r"\mathbf{P}T"


class PositiveTreePermutations(_Folded):
    r"""
    The set `\mathbf{P}T_+(\Xi)` of the positive permutations that comb to a tree.

    INPUT:

    - ``passport`` -- a :class:`Passport`, or anything that ``Passport`` takes, such as
      text or the two lists of weights

    .. SEEALSO::

        :class:`RootedLWBPTrees`, :class:`CombingMap`

    EXAMPLES::

        sage: PositiveTreePermutations("2 1 | 2 1").list()
        [(1, 2, -1, -2), (2, -1, 1, -2), (2, 1, -2, -1)]
    """

    _name = "Positive tree permutations"
    _symbol = r"\mathbf{P}T_{+}"
    _least_height = 1
