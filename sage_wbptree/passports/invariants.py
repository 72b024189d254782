r"""
The methods of a passport that depend on its zero sums
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from ..algorithms import blocks, counting
from ..algorithms.multisets import Multiset
from .arguments import PassportData
from .perturbation import least_sum, shifts


class ZeroSumMethods:
    r"""
    Mixin of :class:`Passport`. Its numbers are those of the full passport.

    EXAMPLES::

        sage: P = Passport("3 1^2 | 4 1")
        sage: P.partition_polynomial() == P.full().partition_polynomial()
        True
    """

    _data: PassportData
    _multiset: Multiset

    @cached_property
    def _polynomial(self) -> list[int]:
        return counting.partition_polynomial(self._multiset)

    def partition_polynomial(self) -> Any:
        r"""
        Return `F(x) = \sum_p x^{|p|} X(p)`, over the partitions of the full passport.

        With `N` vertices there are `-F(1-N)/(N-1)^2` trees, `-F(-1)` positive
        and `F(1)` nonnegative permutations, and `F(N-1)/(N-1)^2` trees with
        edges of weight zero allowed.

        EXAMPLES::

            sage: F = Passport("3 1_1 1_2 | 4 1").partition_polynomial(); F
            4*x^2 + 24*x
            sage: -F(-4) / 4^2
            2
        """
        return ZZ["x"](self._polynomial)

    def max_partition_length(self) -> Integer:
        r"""
        Return `m(\Xi)`, the most blocks in a partition of the full passport.

        EXAMPLES::

            sage: Passport("3^10 | 2^15").max_partition_length()
            5
        """
        return Integer(counting.max_partition_length(self._multiset))

    def is_decomposable(self) -> bool:
        r"""
        Return whether the weights of some of the vertices, but not all, sum to zero.

        EXAMPLES::

            sage: Passport("3 1 1 | 4 1").is_decomposable(), Passport("3 2 | 4 1").is_decomposable()
            (True, False)
        """
        return blocks.is_decomposable(self._multiset)

    def least_nonzero_sum(self) -> Any:
        r"""
        Return `E_0`, the least absolute value of a nonzero sum of weights of vertices.

        EXAMPLES::

            sage: Passport("sqrt(2) 1 | sqrt(2) 1").least_nonzero_sum()
            sqrt(2) - 1
        """
        return least_sum(self._data)

    def subpassports(self: Any) -> Iterator[Any]:
        r"""
        Iterate over the subpassports of a full passport, itself included.

        EXAMPLES::

            sage: list(Passport("3 1_1 1_2 | 4 1").subpassports())
            [(3 1_1 -4), (1_2 -1), (3 1_2 -4), (1_1 -1), (3 1_1 1_2 -4 -1)]
        """
        self._require_full("subpassports")
        integers = self._data.integers
        splits = blocks.first_blocks(integers, tuple(range(len(integers))))
        return (self._restricted(part) for split in splits for part in split if part)

    def perturbed(self: Any, s_minus: Any = None, epsilon: Any = None) -> Any:
        r"""
        Return a perturbed passport: non-decomposable, on the same index set.

        INPUT:

        - ``s_minus`` -- the label whose signed weight goes down (default: the last)
        - ``epsilon`` -- how much each other goes up, as a number or a dictionary
          by label, below `E_0/(N-1)` (default: a simple rational number)

        A label that no longer shows its weight prints in angle brackets.

        EXAMPLES::

            sage: P = Passport("2 1 | 2 1")
            sage: Q = P.perturbed(); Q
            (<2>:9/4 <1>:5/4 <-2>:-7/4 <-1>:-7/4)
            sage: Q.index_set() == P.index_set(), Q.is_decomposable()
            (True, False)
            sage: P.perturbed(2, 1/100)
            (<2>:197/100 <1>:101/100 <-2>:-199/100 <-1>:-99/100)
        """
        self._require_full("perturbations")
        data = self._data
        lowered = len(data.labels) - 1 if s_minus is None else self._find(s_minus)
        moves = shifts(data, lowered, epsilon, self._find)
        return self.parent()({s: w + move for s, w, move in zip(data.labels, data.weights, moves)})
