r"""
The five sets of permutations of a full passport
"""

from __future__ import annotations

import itertools
import reprlib
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from sage.combinat.permutation import Permutation

from ..algorithms import counting
from ..algorithms.multisets import factorial
from ..algorithms.permutations import above_the_axis, decomposition, heights, horizontal_pairs
from ..algorithms.sampling import random_above_the_axis
from ..algorithms.words import word_at, word_rank
from .base import PassportSet
from .marked import RootedLWBPTrees, TwiceMarkedForests, TwiceMarkedTrees
from .permutation import PassportPermutation
from .rotation_input import split_text


class PermutationSet(PassportSet):
    r"""
    A set of permutations; it takes a list of labels, its text, or a Sage permutation.

    EXAMPLES::

        sage: TreePermutations("2 1 | 2 1")([2, 1, -1, -2])
        Traceback (most recent call last):
        ...
        ValueError: not a tree permutation: condition (2) fails, since H_1 = H_3 = 2 and no sum between is nearer to zero
    """

    Element = PassportPermutation
    _combs_onto: Any = TwiceMarkedForests
    _least_height: int | None = None
    _trees_only = False

    @cached_property
    def _combed(self) -> Any:
        return self._combs_onto(self._passport)

    def _make(self, order: tuple[int, ...]) -> PassportPermutation:
        return self.element_class(self, order)

    def _read_order(self, data: Any) -> tuple[int, ...]:
        if isinstance(data, PassportPermutation):
            self._require_same_passport(data)
            return data._order
        if isinstance(data, str):
            data = split_text(data, ",", "[]" if data.lstrip()[:1] == "[" else "()")
        if isinstance(data, (Mapping, set, frozenset)) or not hasattr(data, "__iter__"):
            raise TypeError(f"a permutation is a list of labels, not {reprlib.repr(data)}")
        n = len(self._names)
        if isinstance(data, Permutation):
            if len(data) != n:
                raise ValueError(f"this permutes {len(data)} points, but there are {n} labels")
            return tuple([int(i) - 1 for i in data])
        order = tuple(map(self._find, itertools.islice(data, n + 1)))
        self._require_each_vertex_once(order)
        return order

    def _element_constructor_(self, data: Any) -> PassportPermutation:
        permutation = self._make(self._read_order(data))
        if self._least_height is not None:
            for i, height in enumerate(heights(permutation._steps)[1:-1]):
                if height < self._least_height:
                    raise ValueError(
                        f"not a {'positive' if self._least_height else 'nonnegative'} permutation: "
                        f"H_{i + 1} = {permutation.cumulative_sums()[i]}"
                    )
        if self._trees_only and not permutation.is_tree():
            raise ValueError(f"not a tree permutation: {_why_no_tree(permutation)}")
        return permutation

    def concatenate(self, pieces: Any) -> PassportPermutation:
        r"""
        Return the element that has the labels of ``pieces`` in a row; this undoes ``split``.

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

        EXAMPLES::

            sage: positive = PositivePermutations("2 1 | 2 1")
            sage: positive.from_decomposition([[2, -2]], [(1, [1, -1])])
            (2, 1, -1, -2)
        """
        cores = [list(map(self._find, core)) for core in cores]
        insertions = [(gap, list(map(self._find, piece))) for gap, piece in insertions]
        insertions.sort(key=lambda insertion: insertion[0])
        order = [vertex for core in cores for vertex in core]
        for gap, piece in reversed(insertions):
            order[gap:gap] = piece
        permutation = self([self._names[vertex] for vertex in order])
        if decomposition(permutation._order, self._integers) != (cores, insertions):
            raise ValueError(
                f"these parts give {permutation}, whose decomposition is different: "
                f"{permutation.decomposition()}"
            )
        return permutation


def _why_no_tree(permutation: PassportPermutation) -> str:
    sums = heights(permutation._steps)
    if 0 in sums[1:-1]:
        return f"condition (1) fails, since H_{sums.index(0, 1)} = 0"
    start, end = horizontal_pairs(permutation._steps)[0]
    return (
        f"condition ({2 if sums[end] > 0 else 3}) fails, since H_{start - 1} = H_{end} = "
        f"{permutation.cumulative_sums()[end - 1]} and no sum between is nearer to zero"
    )


class PassportPermutations(PermutationSet):
    r"""
    The set `\mathbf{P}(\Xi)` of all `N!` permutations of a full passport.

    EXAMPLES::

        sage: PassportPermutations("2 1 | 3").list()
        [(2, 1, -3), (2, -3, 1), (1, 2, -3), (1, -3, 2), (-3, 2, 1), (-3, 1, 2)]
    """

    _name = "Permutations"
    _symbol = r"\mathbf{P}"

    def __iter__(self) -> Iterator[PassportPermutation]:
        return map(self._make, itertools.permutations(range(len(self._integers))))

    def _count(self) -> int:
        return factorial(len(self._integers))

    def _unrank(self, rank: int) -> PassportPermutation:
        return self._make(tuple(word_at(rank, [1] * len(self._integers), self._cardinality)))

    def _rank(self, permutation: PassportPermutation) -> int:
        return word_rank(permutation._order, [1] * len(self._integers), self._cardinality)

    def _random(self) -> PassportPermutation:
        n = len(self._integers)
        return self._make(tuple(self._random_state().sample(range(n), n)))


class _AboveTheAxis(PermutationSet):
    _least_height: int

    def __iter__(self) -> Iterator[PassportPermutation]:
        return map(self._make, above_the_axis(self._integers, bool(self._least_height)))

    def _count(self) -> int:
        point = -1 if self._least_height else 1
        return point * counting.partition_values(self._passport._multiset, [point])[0]

    def _random(self) -> PassportPermutation:
        order = random_above_the_axis(
            self._integers, bool(self._least_height), self._random_state()
        )
        return self._make(tuple(order))

    def _quick_element(self) -> PassportPermutation:
        weights = self._integers
        return self._make(tuple(sorted(range(len(weights)), key=lambda v: weights[v] < 0)))


class PositivePermutations(_AboveTheAxis):
    r"""
    The set `\mathbf{P}_+(\Xi)` of the permutations with `H_i > 0` for `0 < i < N`.

    There are `\sum_p (-1)^{|p|-1} X(p)` of them.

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

    There are `\sum_p X(p)` of them.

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
        return (tree.fold() for tree in self._combed)

    def _is_empty(self) -> bool:
        return self._combed._is_empty()

    def _count(self) -> int:
        return self._combed._cardinality

    def _quick_element(self) -> PassportPermutation:
        return self._combed._quick_element().fold()

    def _unrank(self, rank: int) -> PassportPermutation:
        return self._combed._unrank(rank).fold()

    def _rank(self, permutation: PassportPermutation) -> int:
        return self._combed._rank(permutation.comb())

    def _random(self) -> PassportPermutation:
        return self._combed._random().fold()


class TreePermutations(_Folded):
    r"""
    The set `\mathbf{P}T(\Xi)` of the permutations that comb to a tree.

    EXAMPLES::

        sage: TreePermutations("3 1_1 1_2 | 4 1").cardinality()
        40
    """

    _name = "Tree permutations"
    _symbol = r"\mathbf{P}T"
    _combs_onto = TwiceMarkedTrees


class PositiveTreePermutations(_Folded):
    r"""
    The set `\mathbf{P}T_+(\Xi)` of the positive permutations that comb to a tree.

    EXAMPLES::

        sage: PositiveTreePermutations("2 1 | 2 1").list()
        [(1, 2, -1, -2), (2, -1, 1, -2), (2, 1, -2, -1)]
    """

    _name = "Positive tree permutations"
    _symbol = r"\mathbf{P}T_{+}"
    _combs_onto = RootedLWBPTrees
    _least_height = 1
