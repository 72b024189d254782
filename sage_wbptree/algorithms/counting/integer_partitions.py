r"""
Listing, counting, drawing and ranking integer partitions

Sage counts partitions only with FLINT, ranks them by listing, and starts a listing with `n` ones.

ALGORITHM:

The listing is by backtracking. The counts are coefficients of Euler's product `\prod 1/(1 - q^k)`,
cut off at a largest part, and ranks and random partitions are read off from these counts.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import add, sub
from random import Random

from ...runtime.limits import afford, as_float


def partitions(n: int, fewest: int, most: int, backwards: bool = False) -> Iterator[list[int]]:
    r"""
    Iterate over the partitions of ``n`` with ``fewest`` to ``most`` parts, where ``fewest <= most``.

    The order is decreasing lexicographic, or increasing if ``backwards``.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.counting.integer_partitions import partitions
        sage: list(partitions(5r, 2r, 3r))
        [[4, 1], [3, 2], [3, 1, 1], [2, 2, 1]]
    """
    parts: list[int] = []
    left = n

    def next_parts() -> Iterator[int]:
        least = -(-left // (most - len(parts)))
        largest = min(parts[-1] if parts else n, left - max(0, fewest - len(parts) - 1))
        return iter(range(least, largest + 1)[:: 1 if backwards else -1])

    choices = [next_parts()] if n > 0 and most > 0 else []
    while choices:
        if part := next(choices[-1], 0):
            parts.append(part)
            left -= part
            if left:
                choices.append(next_parts())
                continue
            yield parts.copy()
        else:
            choices.pop()
        left += parts.pop() if parts else 0


def partition_pairs(
    n: int, fewest: int, most: int, backwards: bool = False
) -> Iterator[tuple[list[int], list[int]]]:
    """Iterate over the pairs of partitions of ``n`` with ``fewest`` to ``most`` parts in all."""
    for black in partitions(n, fewest - n, most - 1, backwards):
        for white in partitions(n, fewest - len(black), most - len(black), backwards):
            yield black, white


def _allow_part(counts: list[int], size: int) -> None:
    """Divide the generating function with these coefficients by `1 - q^{size}`."""
    for start in range(size, len(counts), size):
        block = slice(start, start + size)
        counts[block] = map(add, counts[block], counts[start - size : start])


def counts_by_length(n: int, most: int) -> list[int]:
    r"""
    Return the numbers of the partitions of ``n`` into 0, 1, ..., ``most`` parts, where ``most <= n``.

    Without its first column, a partition into `k` parts is the conjugate of one of `n - k` into
    parts of at most `k`.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.counting.integer_partitions import counts_by_length
        sage: counts_by_length(6r, 6r)
        [0, 1, 3, 3, 2, 1, 1]
    """
    bits = min(3.7 * math.sqrt(as_float(n)), as_float(most) * n.bit_length())
    seconds = as_float(n) * (as_float(most) * (5e-8 + 1e-10 * bits) + 5e-6)
    afford("counting partitions", seconds, as_float(n) * (40 + bits / 7))
    counts, found = [1] + [0] * n, [0]
    for length in range(1, most + 1):
        counts.pop()
        _allow_part(counts, length)
        found.append(counts[-1])
    return found


def random_of_length(n: int, length: int, random: Random) -> list[int]:
    """Return a uniform partition of ``n`` into ``length`` parts, column by column from the longest."""
    counts, columns = [1] + [0] * (n - length), [0] * length
    for size in range(1, length + 1):
        _allow_part(counts, size)
    ticket = random.randrange(counts[-1])
    for size in range(length, 0, -1):
        counts[size:] = map(sub, counts[size:], counts)
        # The counts are now of the partitions with no column as long as this.
        while ticket >= counts[-1]:
            ticket -= counts[-1]
            del counts[-size:]
            columns[length - size] += 1
    return list(accumulate(columns, initial=1))[:0:-1]


class PartitionRanks:
    r"""
    The partitions of ``n`` in decreasing lexicographic order; there are ``count``.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.counting.integer_partitions import PartitionRanks
        sage: PartitionRanks(20r).count
        627
    """

    def __init__(self, n: int) -> None:
        afford("counting partitions", 1e-7 * as_float(n * n), 30 * as_float(n * n))
        # table[m][k] counts the partitions of m with no part above k.
        table, totals = [[1]], [1]
        for m in range(1, n + 1):
            small = [table[m - k][k] for k in range(1, m // 2 + 1)]
            table.append(list(accumulate(small + totals[: m - m // 2][::-1], initial=0)))
            totals.append(table[m][m])
        self._table = table
        self.count = table[n][n]

    def unrank(self, rank: int) -> list[int]:
        r"""
        Return the partition at position ``rank``.

        EXAMPLES::

            sage: from sage_wbptree.algorithms.counting.integer_partitions import PartitionRanks
            sage: PartitionRanks(5r).unrank(3r)
            [3, 1, 1]
        """
        parts = []
        left, from_end = len(self._table) - 1, self.count - rank
        while left:
            parts.append(bisect_left(self._table[left], from_end))
            from_end -= self._table[left][parts[-1] - 1]
            left -= parts[-1]
        return parts

    def rank(self, parts: Sequence[int]) -> int:
        r"""
        Return the position of the partition ``parts``.

        EXAMPLES::

            sage: from sage_wbptree.algorithms.counting.integer_partitions import PartitionRanks
            sage: PartitionRanks(5r).rank([3, 1, 1])
            3
        """
        left, later = len(self._table) - 1, 0
        for part in parts:
            later += self._table[left][part - 1]
            left -= part
        return self.count - 1 - later
