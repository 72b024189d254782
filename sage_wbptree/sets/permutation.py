r"""
A permutation of a full passport
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from sage.combinat.permutation import Permutation
from sage.rings.integer import Integer
from sage.structure.element import Element

from ..algorithms.combing import comb, is_connected
from ..algorithms.permutations import (
    decomposition,
    heights,
    horizontal_pairs,
    maximal_pairs,
    split_at_zeros,
)
from ..passports.labels import label_latex, label_text
from .base import PassportElement, PassportSet
from .regions import Region


class PassportPermutation(PassportElement):
    r"""
    An ordering `(s_1, \dots, s_N)` of the labels of a full passport.

    It is a sequence of its labels. Methods that return positions count them
    from 1, as the paper does.

    EXAMPLES::

        sage: p = PassportPermutations("3 1_1 1_2 | 4 1")(["1_2", 3, -1, "1_1", -4]); p
        (1_2, 3, -1, 1_1, -4)
        sage: len(p), p[0], list(p)[-1]
        (5, 1_2, -4)
    """

    def __init__(self, parent: PassportSet, order: tuple[int, ...]) -> None:
        Element.__init__(self, parent)
        self._order = order

    @property
    def _key(self) -> tuple[Any, ...]:
        return 2, self._order

    @property
    def _steps(self) -> list[int]:
        integers = self.parent()._integers
        return [integers[vertex] for vertex in self._order]

    def __iter__(self) -> Iterator[Any]:
        return map(self.parent()._names.__getitem__, self._order)

    def __len__(self) -> int:
        return len(self._order)

    def __getitem__(self, index: Any) -> Any:
        names = self.parent()._names
        if isinstance(index, slice):
            return [names[vertex] for vertex in self._order[index]]
        return names[self._order[index]]

    def _repr_(self) -> str:
        return f"({', '.join(map(label_text, self))})"

    def _latex_(self) -> str:
        return rf"\left({', '.join(map(label_latex, self))}\right)"

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parent(), (list(self),)

    def cumulative_sums(self) -> list[Any]:
        r"""
        Return `[H_1, \dots, H_N]`; the last is zero.

        EXAMPLES::

            sage: PassportPermutations("3 2 | 4 1")([3, -4, 2, -1]).cumulative_sums()
            [3, -1, 1, 0]
        """
        weights = self.passport()._data.weights
        return list(accumulate(weights[vertex] for vertex in self._order))

    def is_tree(self) -> bool:
        r"""
        Return whether this combs to a tree.

        EXAMPLES::

            sage: permutations = PassportPermutations("2 1 | 2 1")
            sage: permutations([1, 2, -1, -2]).is_tree(), permutations([2, 1, -1, -2]).is_tree()
            (True, False)
        """
        return is_connected(self._order, self.parent()._integers)

    def is_positive(self) -> bool:
        r"""
        Return whether `H_i > 0` for all `0 < i < N`.

        EXAMPLES::

            sage: PassportPermutations("2 1 | 2 1")([2, -2, 1, -1]).is_positive()
            False
        """
        return min(heights(self._steps)[1:-1]) > 0

    def is_nonnegative(self) -> bool:
        r"""
        Return whether `H_i \geq 0` for all `i`.

        EXAMPLES::

            sage: PassportPermutations("2 1 | 2 1")([2, -2, 1, -1]).is_nonnegative()
            True
        """
        return min(heights(self._steps)) >= 0

    def sign_changes(self) -> list[Integer]:
        r"""
        Return the positions `i` with `H_{i-1} H_i < 0`.

        For a tree permutation these are the inner vertices of the marked path.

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

        With ``maximal``, return only those that lie within no other.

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
        from . import permutations as sets

        integers = self.parent()._integers
        if min(heights([integers[vertex] for vertex in vertices])[1:-1]) > 0:
            make: Any = sets.PositiveTreePermutations if is_tree else sets.PositivePermutations
        else:
            make = sets.TreePermutations if is_tree else sets.PassportPermutations
        names = {vertex: i for i, vertex in enumerate(sorted(vertices))}
        return make(self.passport()._restricted(vertices))._make(
            tuple([names[v] for v in vertices])
        )

    def split(self, passport: Any = None) -> tuple[PassportPermutation, ...]:
        r"""
        Return the permutations of subpassports that lie between the zeros of `H`.

        The weights are those of ``passport``, if one with the same index set is
        given. For a positive permutation of a perturbed passport, the original
        passport gives the paper's bijection onto the sequences of positive
        permutations whose last holds `s_-`. The parent's ``concatenate`` undoes it.

        EXAMPLES::

            sage: P = Passport("2 1 | 2 1")
            sage: [p.split(P) for p in PositivePermutations(P.perturbed(-1))]
            [((2, 1, -2, -1),), ((2, 1, -1, -2),), ((2, -2), (1, -1)), ((2, -1, 1, -2),),
             ((1, 2, -2, -1),), ((1, 2, -1, -2),)]
        """
        if passport is not None:
            from .permutations import PassportPermutations

            return PassportPermutations(passport)(list(self)).split()
        return tuple(map(self._piece, split_at_zeros(self._order, self.parent()._integers)))

    def decomposition(self) -> tuple[tuple[Any, ...], tuple[tuple[Integer, Any], ...]]:
        r"""
        Return ``(cores, insertions)``, which the parent's ``from_decomposition`` puts together.

        Each maximal horizontal pair bounds a positive or a negative permutation.
        It is an *insertion* ``(gap, permutation)``, standing after that many
        labels of the cores. What remains splits at the zeros of `H` into tree
        permutations, the *cores*. A positive permutation has just one core.

        EXAMPLES::

            sage: positive = PositivePermutations("1_1 1_2 1_3 1_4 | 1_1 1_2 2")
            sage: p = positive("(1_1, 1_2, 1_3, -1_1, -1_2, 1_4, -2)")
            sage: cores, insertions = p.decomposition()
            sage: cores, insertions
            (((1_1, 1_4, -2),), ((1, (1_2, 1_3, -1_1, -1_2)),))
            sage: positive.from_decomposition(cores, insertions) == p
            True
        """
        cores, insertions = decomposition(self._order, self.parent()._integers)
        return (
            tuple([self._piece(core, is_tree=True) for core in cores]),
            tuple([(Integer(gap), self._piece(piece)) for gap, piece in insertions]),
        )

    def region(self) -> Region:
        r"""
        Return the region `R` under the graph of the cumulative sums.

        EXAMPLES::

            sage: PassportPermutations("2 1 | 3")([2, 1, -3]).region().vertical_rectangles()
            [((1, 2), (0, 2)), ((2, 3), (0, 3))]
        """
        return Region(self)

    def plot(self, stage: Any = None, ncols: Any = None, **options: Any) -> Any:
        r"""
        Return a picture of the combing: (1) the region, (2) its cuts, (3) the forest over it.

        The arguments are those of ``region().plot``.

        EXAMPLES::

            sage: PassportPermutations("2 1 | 3")([2, -3, 1]).plot(stage=3)
            Graphics object consisting of 15 graphics primitives
        """
        return self.region().plot(stage, ncols, **options)

    def comb(self) -> Any:
        r"""
        Return the twice-marked forest `(G; s_1, s_N)`.

        It is a twice-marked or a rooted tree if the parent is the set of tree
        permutations, or of positive ones.

        EXAMPLES::

            sage: p = PassportPermutations("2_1 2_2 2_3 | 3_1 3_2")("(2_2, 2_3, -3_2, -3_1, 2_1)")
            sage: p.comb().edges()
            [(2_1, -3_1, 2), (2_2, -3_1, 1), (2_2, -3_2, 1), (2_3, -3_2, 2)]
        """
        parent, order = self.parent(), self._order
        return parent._combed._make(comb(order, parent._integers), order[0], order[-1])

    def to_permutation(self) -> Permutation:
        r"""
        Return the Sage permutation that lists the positions in ``index_set()``.

        The parent converts it back.

        EXAMPLES::

            sage: p = PassportPermutations("3 2 | 4 1")([3, -4, 2, -1])
            sage: p.to_permutation()
            [1, 3, 2, 4]
            sage: p.parent()(_) == p
            True
        """
        return Permutation([vertex + 1 for vertex in self._order])
