r"""
The trees with a rotation of a given order, built from their quotients

ALGORITHM:

A tree with a rotation of order `k` is `k` copies of its quotient, glued at the center. The quotient is a
tree in which the center has a label of its own, and the order of the whole group is `k` times that of
the quotient's. This is the usual treatment of symmetric plane trees; see [LZ2004]_.
"""

from collections.abc import Iterator, Sequence

from .. import Rotation
from ..canonical import canonical_form
from ..counting import counts
from ..multisets import Multiset
from ..symmetry import Quotient, quotients
from .order import TreeOrder, slots


def _sources(multiset: Multiset, order: int) -> list[Quotient]:
    """The passports of the quotients by a rotation of this ``order`` that have a tree."""
    return [q for q in quotients(multiset) if q.order == order and q.multiset.slack() >= 0]


def count_with_rotation(multiset: Multiset, order: int) -> int:
    """Return the number of the trees whose group has a multiple of this ``order``, which is over 1."""
    return sum(counts.trees(quotient.multiset) for quotient in _sources(multiset, order))


def cover(quotient: Quotient, tree: Rotation, members: Sequence[Sequence[int]]) -> Rotation:
    """
    Return the symmetric tree whose quotient is ``tree``, by joining copies of it at its center.

    The ``quotient`` gives the number of copies, and ``members`` the new vertices of each label.
    """
    unused, sizes = list(map(iter, members)), quotient.multiset.multiplicities
    owners = [kind for kind, size in zip(quotient.kinds, sizes) for _ in range(size)]
    center = next(unused[owners.pop()])
    rotation: list[tuple[int, ...]] = [()] * sum(map(len, members))
    around_center: list[int] = []
    for _ in range(quotient.order):
        names = [*(next(unused[kind]) for kind in owners), center]
        for name, around in zip(names, tree):
            rotation[name] = tuple([names[vertex] for vertex in around])
        around_center += rotation[center]
    rotation[center] = tuple(around_center)
    return tuple(rotation)


def symmetric_trees(
    weights: Sequence[int], members: Sequence[Sequence[int]], order: int
) -> Iterator[Rotation]:
    r"""
    Iterate over the trees whose group of automorphisms has exactly this ``order``, at least 2.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.symmetric import symmetric_trees
        sage: [list(symmetric_trees([1r, -4r], [range(4), [4r]], k)) for k in (2r, 4r)]
        [[], [((4,), (4,), (4,), (4,), (0, 1, 2, 3))]]
    """
    for quotient in _sources(Multiset(tuple(weights), tuple(map(len, members))), order):
        vertices = slots(quotient.multiset)
        kinds = [kind for kind, own in enumerate(vertices) for _ in own]
        for tree, _, _ in TreeOrder(quotient.multiset.weights, vertices):
            if canonical_form(tree, kinds)[1] == 1:
                yield cover(quotient, tree, members)
