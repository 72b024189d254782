# cython: boundscheck=False, wraparound=False
r"""
Cutting a rooted tree at the first edge of its root

ALGORITHM:

This is a branch-and-bound search of our own, which prunes by the existence criterion [Zan1995]_.

What hangs below a vertex is a *part*: a sub-multiset, with the color of the
vertices next to the parent. Its first *branch* hangs by an edge whose weight
is the sum of the branch, so the only conditions on a cut are signs. The
existence criterion then says whether both pieces can be completed, and no
accepted cut is a dead end.

Branches come in decreasing lexicographic order, heavy kinds first. The search
for them prunes in machine words, rounding outwards if weights are large; the
decision on each branch is made with Python integers.

EXAMPLES:

The listing is built from these cuts. The passport `(3, 2, 1 \mid 2^2, 1^2)` has three trees, each
with six edges and no symmetry, and so it has 18 rooted trees::

    sage: from sage_wbptree.algorithms.listing.trees import list_rooted_trees
    sage: members = [[0r], [1r], [2r], [3r, 4r], [5r, 6r]]
    sage: len(list(list_rooted_trees([3r, 2r, 1r, -2r, -1r], members)))
    18
"""

from cpython.exc cimport PyErr_CheckSignals
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from libc.stdint cimport int64_t
from libc.string cimport memcpy, memset

from ..buffers cimport Buffers

from math import gcd

cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void *container)

cdef enum:
    # The cuts of a part with at most this many sub-multisets are kept.
    SMALL = 2048


cdef struct Level:
    int kind, count, least
    bint topped
    int64_t cap
    int64_t slope[3]
    int64_t value[3]
    int64_t least_after[3]
    int64_t most_after[3]


cdef class Part:
    """A sub-multiset that hangs below a vertex, with what is known of it."""


cdef class Cut:
    """A first branch, the kind of its top vertex, what is below that, and the rest."""


cdef class Decomposition(Buffers):
    """The parts of a passport whose vertices of weight ``weights[k]`` are ``members[k]``."""

    def __init__(self, weights, members, bint zero_edges):
        ranked = sorted([(-abs(weight), kind) for kind, weight in enumerate(weights)])
        self.original = [kind for _, kind in ranked]
        self.weights = [abs(weights[kind]) for kind in self.original]
        self.members = [tuple(members[kind]) for kind in self.original]
        self.kinds = len(ranked)
        self.zero_edges = zero_edges
        self.parts = {}
        self.capacity = 1 << 22
        self.multiplicity = <int *>self.zeros(self.kinds, sizeof(int))
        self.color = <int *>self.zeros(self.kinds, sizeof(int))
        self.taken = <int *>self.zeros(self.kinds, sizeof(int))
        self.scratch = <int *>self.zeros(self.kinds + 1, sizeof(int))
        cdef int k
        for k in range(self.kinds):
            self.multiplicity[k] = len(self.members[k])
            self.color[k] = 1 if weights[self.original[k]] > 0 else -1
            self.size += self.multiplicity[k]
        self.degree = <int *>self.zeros(self.size, sizeof(int))

    cdef Part part(self, int sign):
        """The part whose counts are in ``scratch``, below a vertex of color ``-sign``."""
        self.scratch[self.kinds] = sign
        cdef bytes key = (<char *>self.scratch)[:(self.kinds + 1) * sizeof(int)]
        cdef Part part = self.parts.get(key)
        if part is not None:
            return part
        part = Part.__new__(Part)
        part.key = key
        part.counts = <const int *><const char *>key
        part.sign = sign
        cdef int k, count
        cdef double subsets = 1
        cdef bint coprime = False
        same = other = unit = 0
        for k in range(self.kinds):
            count = part.counts[k]
            if not count:
                continue
            weight = self.weights[k]
            if not coprime:
                unit = gcd(unit, weight)
                coprime = unit == 1
            if count > 1:
                weight = weight * count
            if self.color[k] == sign:
                same += weight
            else:
                other += weight
            part.size += count
            subsets *= count + 1
        part.total, part.heavier_side, part.unit = same - other, same, unit
        part.is_small = subsets <= SMALL
        if self.zero_edges:
            part.can_hang = same >= other
        else:
            part.can_hang = not part.size or (same > other and part.size * unit <= same)
        self.stored += 8 + self.kinds // 8
        if self.stored > self.capacity:
            self.parts.clear()
            self.stored = 0
        self.parts[key] = part
        return part

    cdef Part without(self, const int *counts, int kind):
        """What hangs below a vertex of this kind, if it and they are ``counts``."""
        memcpy(self.scratch, counts, self.kinds * sizeof(int))
        self.scratch[kind] -= 1
        return self.part(-self.color[kind])

    cdef Part below(self, Part branch, int kind):
        """What hangs below the top vertex of ``branch``, or None if this kind cannot be on top."""
        if self.color[kind] != branch.sign or not branch.counts[kind]:
            return None
        if self.weights[kind] < branch.total:
            return None
        cdef Part below = self.without(branch.counts, kind)
        return below if below.can_hang else None

    cdef object cuts_of(self, Part whole):
        """The cuts of a part: a list if it is small, an iterator if not."""
        if not whole.is_small:
            return _cuts(self, whole)
        if whole.cuts is None:
            whole.cuts = list(_cuts(self, whole))
            self.stored += 2 * len(whole.cuts)
        return whole.cuts

    cdef tuple assemble(self, const int *kind, const int *parent):
        """The rotation of the tree with these kinds and parents in preorder, and its root edge."""
        cdef int i
        cdef list vertices = [None] * self.size, neighbors = [None] * self.size
        cdef tuple around, rotation = PyTuple_New(self.size)
        memset(self.taken, 0, self.kinds * sizeof(int))
        for i in range(self.size):
            self.degree[i] = i > 0
            if i:
                self.degree[parent[i]] += 1
        for i in range(self.size):
            vertex = (<tuple>self.members[kind[i]])[self.taken[kind[i]]]
            self.taken[kind[i]] += 1
            around = PyTuple_New(self.degree[i])
            # Tuples of integers form no cycles; the collector need not visit millions of them.
            PyObject_GC_UnTrack(<void *>around)
            vertices[i], neighbors[i] = vertex, around
            _put(rotation, vertex, around)
            self.degree[i] = i > 0
            if i:
                _put(around, 0, vertices[parent[i]])
                _put(neighbors[parent[i]], self.degree[parent[i]], vertex)
                self.degree[parent[i]] += 1
        PyObject_GC_UnTrack(<void *>rotation)
        return rotation, vertices[0], vertices[1]


cdef inline void _put(object container, Py_ssize_t index, object item) noexcept:
    Py_INCREF(item)
    PyTuple_SET_ITEM(container, index, item)


def _cuts(Decomposition owner, Part whole):
    cdef Splits splits = Splits(owner, whole)
    cdef Cut cut
    cdef Part below
    cdef int kind
    while splits.advance():
        for kind in range(owner.kinds):
            below = owner.below(splits.branch, kind)
            if below is not None:
                cut = Cut.__new__(Cut)
                cut.branch, cut.kind, cut.below, cut.rest = splits.branch, kind, below, splits.rest
                yield cut


cdef class Splits(Buffers):
    r"""
    The search for the first branches of a part that leave a rest which can hang.

    In units of the gcd, let `e` be the weight of the branch's edge, and `q`
    the weight of its heavier color less its number of vertices. The criterion
    on the two pieces bounds `e`, `q` and `q - e`, which are linear forms.
    """

    def __init__(self, Decomposition owner, Part whole):
        self.owner, self.whole = owner, whole

    cdef prepare(self):
        cdef Decomposition owner = self.owner
        cdef Part whole = self.whole
        cdef int k, f, depth = 0
        for k in range(owner.kinds):
            self.width += whole.counts[k] > 0
        cdef Level *levels = <Level *>self.zeros(self.width + 1, sizeof(Level))
        self.levels = levels
        unit = whole.unit
        shift = max(0, (whole.heavier_side // unit).bit_length() - 58)
        self.margin = whole.size + 1 if shift else 0
        self.forms = 1 if shift or owner.zero_edges else 3
        cdef int64_t weight, reach, slack
        for k in range(owner.kinds):
            if whole.counts[k]:
                weight = (owner.weights[k] // unit) >> shift
                levels[depth].kind = k
                if owner.color[k] == whole.sign:
                    levels[depth].slope = [weight, weight - 1, -1]
                else:
                    levels[depth].slope = [-weight, -1, weight - 1]
                depth += 1
        for depth in range(self.width - 1, 0, -1):
            for f in range(self.forms):
                reach = levels[depth].slope[f] * whole.counts[levels[depth].kind]
                levels[depth - 1].least_after[f] = levels[depth].least_after[f] + min(reach, 0)
                levels[depth - 1].most_after[f] = levels[depth].most_after[f] + max(reach, 0)
        cdef int lightest_edge = not owner.zero_edges
        self.low[0] = lightest_edge - self.margin
        levels[0].cap = ((whole.total // unit - lightest_edge) >> shift) + self.margin
        if self.forms == 3:
            slack = whole.heavier_side // unit - whole.size
            levels[0].cap = min(levels[0].cap, slack + 1)
            self.low[1], self.high[1], self.low[2], self.high[2] = 0, slack, -1, slack - 1

    cdef void enter(self, int depth) noexcept:
        """Find the counts at this depth that leave each form within reach of its bounds."""
        cdef Level *level = <Level *>self.levels + depth
        cdef int64_t low, high, slope, least = 0, most = self.whole.counts[level.kind]
        cdef int f
        self.high[0] = level.cap
        for f in range(self.forms):
            low = self.low[f] - level.value[f] - level.most_after[f]
            high = self.high[f] - level.value[f] - level.least_after[f]
            slope = level.slope[f]
            if slope < 0:
                slope, low, high = -slope, -high, -low
            if high < 0 or self.low[f] > self.high[f] or low > slope * most:
                most = -1
                break
            if low > slope * least:
                least = (low + slope - 1) // slope
            if high < slope * most:
                most = high // slope
        level.least, level.count = least, most + 1

    cdef bint accept(self) except -1:
        cdef Decomposition owner = self.owner
        cdef Level *levels = <Level *>self.levels
        cdef int depth, size = 0
        memset(owner.scratch, 0, owner.kinds * sizeof(int))
        for depth in range(self.width):
            owner.scratch[levels[depth].kind] = levels[depth].count
            size += levels[depth].count
        if size == 0 or size == self.whole.size:
            return False
        self.branch = owner.part(self.whole.sign)
        if not self.branch.can_hang:
            return False
        for depth in range(self.width):
            owner.scratch[levels[depth].kind] = (
                self.whole.counts[levels[depth].kind] - levels[depth].count
            )
        self.rest = owner.part(self.whole.sign)
        return self.rest.can_hang

    cdef bint advance(self) except -1:
        """Move ``branch`` and ``rest`` to the next split; return whether there is one."""
        cdef Level *level
        cdef int f
        if self.stage == 0:
            self.stage = 1
            memset(self.owner.scratch, 0, self.owner.kinds * sizeof(int))
            self.branch, self.rest = self.whole, self.owner.part(self.whole.sign)
            return True
        if self.stage == 1:
            if self.whole.size < 2:
                return False
            self.stage = 2
            self.prepare()
            self.enter(0)
        while self.depth >= 0:
            level = <Level *>self.levels + self.depth
            level.count -= 1
            if level.count < level.least:
                self.depth -= 1
                PyErr_CheckSignals()
            elif self.depth == self.width - 1:
                if self.accept():
                    return True
            else:
                for f in range(self.forms):
                    level[1].value[f] = level.value[f] + level.count * level.slope[f]
                # The edge is no heavier than the heaviest vertex that could be on top.
                level[1].cap = level.cap
                if self.owner.color[level.kind] == self.whole.sign:
                    if level.count and not level.topped:
                        level[1].cap = min(level.cap, level.slope[0] + self.margin)
                    level[1].topped = level.topped or level.count
                else:
                    level[1].topped = level.topped
                self.depth += 1
                self.enter(self.depth)
        return False
