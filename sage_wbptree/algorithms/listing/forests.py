r"""
Listing forests

ALGORITHM:

A forest is a zero-sum partition with a tree on each block, and the existence criterion [Zan1995]_
tells which blocks have one.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from .. import Rotation
from .blocks import lazy_product, partitions
from .trees import list_trees


def forests(weights: Sequence[int]) -> Iterator[Rotation]:
    r"""
    Iterate over the forests whose vertex `v` has weight ``weights[v]``.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.forests import forests
        sage: list(forests([1r, 1r, -1r, -1r]))
        [((2,), (3,), (0,), (1,)), ((3,), (2,), (1,), (0,))]
    """
    for partition in partitions(weights, lambda so_far, block, rest: block.slack() >= 0):
        factors = [
            partial(list_trees, [weights[v] for v in block], [[i] for i in range(len(block))])
            for block in partition
        ]
        for trees in lazy_product(factors):
            rotation: list[tuple[int, ...]] = [()] * len(weights)
            for block, (tree, _, _) in zip(partition, trees):
                for vertex, around in zip(block, tree):
                    rotation[vertex] = tuple([block[i] for i in around])
            yield tuple(rotation)
