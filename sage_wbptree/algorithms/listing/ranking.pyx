# cython: boundscheck=False, wraparound=False
r"""
Ranking trees in the order of their listing

ALGORITHM:

The recursive method of ranking, with the table of ``hangings``. That table has sums and products
but no subtraction, so a count can be followed down to a tree, or up from one.
"""

from libc.string cimport memset

from .branches cimport Decomposition, Part, Splits
from .hangings cimport Hangings
from ..buffers cimport Buffers

from .trees import root_and_anchor
from ...runtime.progress import Progress


cdef class Ranks(Buffers):
    r"""
    The ranks of the rooted trees, or if not ``rooted`` of the trees when two kinds occur once.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.ranking import Ranks
        sage: Ranks([3r, -2r], [range(10), range(10, 25)], True, False).count
        56
    """

    cdef Decomposition owner
    cdef list roots
    cdef int anchor
    cdef readonly object count

    def __init__(self, weights, members, bint rooted, bint zero_edges):
        progress = Progress("ranking")
        cdef Hangings table = Hangings(weights, members, zero_edges, progress.update)
        cdef Decomposition owner = table.owner
        cdef Part whole
        cdef Splits splits
        cdef int root
        self.owner = owner
        if rooted:
            kinds = [k for k in range(owner.kinds - 1, -1, -1) if owner.color[k] > 0]
            self.anchor = -1
        else:
            root, self.anchor = root_and_anchor(owner)
            kinds = [root]
        self.roots, self.count = [], 0
        with progress:
            for root in kinds:
                whole = owner.without(owner.multiplicity, root)
                if not whole.can_hang:
                    continue
                table.hang(whole)
                total, splits = 0, Splits(owner, whole)
                while self.advance(splits, True):
                    total += splits.branch.planted * splits.rest.hangings
                self.roots.append((root, whole, total))
                self.count += total

    cdef bint advance(self, Splits splits, bint at_root) except -1:
        while splits.advance():
            if splits.branch.planted is None:
                continue
            if not at_root or self.anchor < 0 or splits.branch.counts[self.anchor]:
                return True
        return False

    def root_and_anchor(self):
        r"""
        Return the kind of the root of an unrooted tree, and the kind that its first branch holds.
        """
        return self.owner.original[self.roots[0][0]], self.owner.original[self.anchor]

    def unrank(self, rank):
        r"""
        Return the tree at position ``rank``, as a rotation with the ends of its root edge.

        EXAMPLES::

            sage: from sage_wbptree.algorithms.listing.ranking import Ranks
            sage: Ranks([1r, -2r], [[0r, 1r], [2r]], True, False).unrank(0r)
            (((2,), (2,), (0, 1)), 0, 2)
        """
        if not 0 <= rank < self.count:
            raise IndexError(f"there is no tree of rank {rank}")
        cdef Decomposition owner = self.owner
        cdef Buffers memory = Buffers()
        cdef int *kind = <int *>memory.zeros(owner.size, sizeof(int))
        cdef int *parent = <int *>memory.zeros(owner.size, sizeof(int))
        cdef Part part, below
        cdef Splits splits
        cdef int position, top = 0
        cdef list pending = []
        for root, whole, total in self.roots:
            kind[0] = root
            if rank < total:
                pending.append((whole, 0, rank))
                break
            rank -= total
        for position in range(1, owner.size):
            part, parent[position], rank = pending.pop()
            splits = Splits(owner, part)
            while self.advance(splits, position == 1):
                total = splits.branch.planted * splits.rest.hangings
                if rank < total:
                    break
                rank -= total
            rank, rest_rank = divmod(rank, splits.rest.hangings)
            for top in range(owner.kinds):
                below = owner.below(splits.branch, top)
                if below is not None:
                    if rank < below.hangings:
                        break
                    rank -= below.hangings
            kind[position] = top
            if splits.rest.size:
                pending.append((splits.rest, parent[position], rest_rank))
            if below.size:
                pending.append((below, position, rank))
        return owner.assemble(kind, parent)

    def rank(self, kinds, parents):
        r"""
        Return the position of the rooted tree with these ``kinds`` and ``parents`` in preorder.

        EXAMPLES::

            sage: from sage_wbptree.algorithms.listing.ranking import Ranks
            sage: Ranks([1r, -2r], [[0r, 1r], [2r]], True, False).rank([0, 1, 0], [-1, 0, 1])
            0
        """
        cdef Decomposition owner = self.owner
        cdef Part part, branch, below
        cdef Splits splits
        cdef int position, other
        inner = {original: k for k, original in enumerate(owner.original)}
        cdef list kind = [inner[k] for k in kinds], sizes = [1] * owner.size
        for position in range(owner.size - 1, 0, -1):
            sizes[parents[position]] += sizes[position]
        rank = 0
        cdef list pending = []
        for root, whole, total in self.roots:
            if root == kind[0]:
                pending.append((whole, 1))
                break
            rank += total
        for position in range(1, owner.size):
            part, step = pending.pop()
            memset(owner.scratch, 0, owner.kinds * sizeof(int))
            for other in range(position, position + sizes[position]):
                owner.scratch[<int>kind[other]] += 1
            branch = owner.part(part.sign)
            splits = Splits(owner, part)
            while self.advance(splits, position == 1) and splits.branch is not branch:
                rank += step * splits.branch.planted * splits.rest.hangings
            if splits.rest.size:
                pending.append((splits.rest, step))
            step *= splits.rest.hangings
            for other in range(kind[position]):
                below = owner.below(branch, other)
                if below is not None:
                    rank += step * below.hangings
            below = owner.below(branch, kind[position])
            if below.size:
                pending.append((below, step))
        return rank
