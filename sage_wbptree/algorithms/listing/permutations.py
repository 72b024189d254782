r"""
Listing the permutations of a passport, which are words in its kinds of vertices

ALGORITHM:

All the words are listed in lexicographic order. Those whose cumulative sums stay above the axis come
in the same order, by backtracking, which meets no dead end.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..multisets import Multiset
from .blocks import sequences
from .words import rearrange


def all_words(multiset: Multiset) -> Iterator[tuple[int, ...]]:
    r"""
    Iterate over the words in which each kind stands as often as its multiplicity.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.permutations import all_words
        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: list(all_words(Multiset.of([2, -1, -1])))
        [(0, 1, 1), (1, 0, 1), (1, 1, 0)]
    """
    word = [kind for kind, count in enumerate(multiset.multiplicities) for _ in range(count)]
    yield tuple(word)
    while rearrange(word):
        yield tuple(word)


def above_the_axis(multiset: Multiset, strictly: bool) -> Iterator[tuple[int, ...]]:
    r"""
    Iterate over the nonnegative permutations, or ``strictly`` the positive ones.

    Every admissible prefix can be completed, by the black vertices first.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.permutations import above_the_axis
        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: list(above_the_axis(Multiset.of([1, 1, -1, -1]), False))
        [(0, 0, 1, 1), (0, 1, 0, 1)]
    """
    n, unused = multiset.size(), list(multiset.multiplicities)

    def entries(height: int, least: int) -> Iterator[tuple[int, int]]:
        for kind, weight in enumerate(multiset.weights):
            if unused[kind] and height + weight >= least:
                unused[kind] -= 1
                yield kind, height + weight
                unused[kind] += 1

    def choices(prefix: list[tuple[int, int]]) -> Iterator[tuple[int, int]] | None:
        if len(prefix) == n:
            return None
        return entries(prefix[-1][1] if prefix else 0, int(strictly and len(prefix) < n - 1))

    for steps in sequences(choices):
        yield tuple([kind for kind, _ in steps])
