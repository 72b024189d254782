r"""
The cumulative sums of permutations

Functions here take the ``steps`` of a permutation, which are its weights in
order, and number positions from 1, as the paper does.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate

from .blocks import sequences


def heights(steps: Sequence[int]) -> list[int]:
    r"""
    Return `H_0, \dots, H_N`.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.permutations import heights
        sage: heights([2, 1, -3])
        [0, 2, 3, 0]
    """
    return [0, *accumulate(steps)]


def horizontal_pairs(steps: Sequence[int]) -> list[tuple[int, int]]:
    r"""
    Return the `(k, l)` with `H_{k-1} = H_l \neq 0` and all sums between farther from the axis.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.permutations import horizontal_pairs
        sage: horizontal_pairs([1, 1, 1, -1, -1, 1, -2])
        [(2, 5), (3, 4)]
    """
    pairs = []
    levels: list[tuple[int, int]] = []
    for position, height in enumerate(heights(steps)):
        while levels and (levels[-1][0] * height <= 0 or abs(levels[-1][0]) > abs(height)):
            levels.pop()
        if levels and levels[-1][0] == height:
            pairs.append((levels.pop()[1] + 1, position))
        levels.append((height, position))
    return sorted(pairs)


def above_the_axis(weights: Sequence[int], strictly: bool) -> Iterator[tuple[int, ...]]:
    r"""
    Iterate over the nonnegative permutations, or ``strictly`` the positive ones.

    Every admissible prefix can be completed, by the black vertices first.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.permutations import above_the_axis
        sage: list(above_the_axis([2, -1, -1], True))
        [(0, 1, 2), (0, 2, 1)]
    """
    n = len(weights)
    used = [False] * n

    def entries(height: int, least: int) -> Iterator[tuple[int, int]]:
        for vertex in range(n):
            if not used[vertex] and height + weights[vertex] >= least:
                used[vertex] = True
                yield vertex, height + weights[vertex]
                used[vertex] = False

    def choices(prefix: list[tuple[int, int]]) -> Iterator[tuple[int, int]] | None:
        if len(prefix) == n:
            return None
        return entries(prefix[-1][1] if prefix else 0, int(strictly and len(prefix) < n - 1))

    for steps in sequences(choices):
        yield tuple([vertex for vertex, _ in steps])
