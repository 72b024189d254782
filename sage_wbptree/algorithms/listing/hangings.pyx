# cython: boundscheck=False, wraparound=False
r"""
The table of the ways to hang each part of a passport below a vertex

A *branch* is a tree that hangs from one edge, its *stem*. To *plant* a part is to make one branch
of its vertices, and to *hang* it is to make a sequence of branches. Each way counts with the
product of a factor for each vertex and for each stem. With the factors 1, the table gives ranks.

ALGORITHM:

The recursive method, applied to our own decomposition in ``branches``. The ways to plant a part are
the sum, over the kinds of its top vertex, of the ways to hang the others. The ways to hang a part
are the sum, over its splits, of the ways to plant the first branch times the ways to hang the rest.
Nothing is subtracted, and only the parts that some tree needs are visited.

The factor of a vertex may depend on its number of branches, up to a number from which it has
*settled*. So a part keeps its ways with ``few`` branches by their number, and sums those with
``many``. Its ``hangings`` are the ways that have many once another branch comes before them; if the
factors settle at 1, these are all its ways. Throughout, ``None`` stands for zero.
"""

from .branches cimport Decomposition, Part, Splits


cdef inline object _plus(total, term):
    return term if total is None else total + term


cdef class Hangings:
    r"""
    The table for the vertices of weight ``weights[k]``, which are ``members[k]``.

    INPUT:

    - ``tick`` -- a function that is called now and then with the number of splits so far
    - ``factors`` -- for each kind, its factors with 0, 1, ... branches below it, of which the last
      holds from there on. Kinds of one color have equally many, and at least two. (default: 1)
    - ``edge`` -- a function that gives the factor of a stem from its weight, and from a list of
      the weights of the branch with their multiplicities (default: 1)
    - ``tidy`` -- a function that simplifies each sum

    EXAMPLES:

    Three black leaves hang below a white vertex in one way, and five vertices in two::

        sage: from sage_wbptree.algorithms.listing.hangings import Hangings
        sage: table = Hangings([2r, 1r, -2r], [range(2), range(2, 5), range(5, 7)], False, id)
        sage: table.count([0, 3, 0], 1), table.count([1, 2, 1], 1)
        (1, 2)
    """

    def __init__(self, weights, members, bint zero_edges, tick, factors=None, edge=None, tidy=None):
        self.owner = Decomposition(weights, members, zero_edges)
        self.owner.capacity = 1 << 62
        self.factors = [factors[kind] if factors else (1, 1) for kind in self.owner.original]
        self.stems, self.edge, self.tidy, self.tick = {}, edge, tidy, tick
        cdef int kind, color
        for kind, own in enumerate(self.factors):
            color = self.owner.color[kind] > 0
            self.settled[color] = len(own) - 1
            self.takes_many[color] |= own[len(own) - 1] is not None

    cdef bint is_ready(self, Part part) except -1:
        """Whether the ways to hang ``part`` are known. The empty part has one, with no branch."""
        if not part.is_hung and not part.size:
            part.few = {0: 1}
            self.finish(part)
        return part.is_hung

    cdef object under(self, int kind, Part part):
        """The ways to hang ``part``, each with the factor of a vertex of this kind above it."""
        cdef tuple own = self.factors[kind]
        total = None
        if part.many is not None and own[len(own) - 1] is not None:
            total = own[len(own) - 1] * part.many
        if part.few is not None:
            for branches, ways in part.few.items():
                if own[branches] is not None:
                    total = _plus(total, own[branches] * ways)
        return total

    cdef object stem(self, Part branch):
        """The factor of the stem of ``branch``."""
        cdef Decomposition owner = self.owner
        if branch.total not in self.stems:
            terms = [
                (owner.color[k] * owner.weights[k], branch.sign * branch.counts[k])
                for k in range(owner.kinds)
            ]
            self.stems[branch.total] = 1 if self.edge is None else self.edge(branch.total, terms)
        return self.stems[branch.total]

    cdef Part plant(self, Part branch):
        """Find the ways to plant ``branch``, or else return a part that must be hung first."""
        cdef Part below
        cdef int kind
        cdef list tops = []
        for kind in range(self.owner.kinds):
            below = self.owner.below(branch, kind)
            if below is not None and self.stem(branch) is not None:
                if not self.is_ready(below):
                    return below
                tops.append((kind, below))
        total = None
        for kind, below in tops:
            ways = self.under(kind, below)
            if ways is not None:
                total = _plus(total, ways)
        if total is not None and self.edge is not None:
            total = self.stem(branch) * total
        branch.planted = total if total is None or self.tidy is None else self.tidy(total)
        branch.is_planted = True
        return None

    cdef add_split(self, Part whole, planted, Part rest):
        """Add to ``whole`` the ways with a first branch that is ``planted`` before the ``rest``."""
        cdef int color = whole.sign < 0, branches
        if rest.hangings is not None:
            whole.many = _plus(whole.many, planted * rest.hangings)
        if rest.few is not None:
            for branches, ways in rest.few.items():
                if branches + 1 < self.settled[color]:
                    if whole.few is None:
                        whole.few = {}
                    whole.few[branches + 1] = _plus(whole.few.get(branches + 1), planted * ways)

    cdef finish(self, Part whole):
        """Close the entry of ``whole``, after its last split."""
        cdef int color = whole.sign < 0
        if self.tidy is not None and whole.many is not None:
            whole.many = self.tidy(whole.many)
        if self.tidy is not None and whole.few is not None:
            whole.few = {branches: self.tidy(ways) for branches, ways in whole.few.items()}
        whole.hangings = whole.many
        if self.takes_many[color] and self.settled[color] - 1 in (whole.few or ()):
            whole.hangings = _plus(whole.many, whole.few[self.settled[color] - 1])
        whole.is_hung = True

    cdef hang(self, Part whole):
        """Find the ways to hang ``whole``. A stack holds the splits that wait for smaller parts."""
        cdef list stack = []
        cdef Part needed = None if self.is_ready(whole) else whole
        cdef Splits splits
        cdef int color
        while needed is not None or stack:
            if needed is not None:
                splits = Splits(self.owner, needed)
                splits.advance()
                stack.append(splits)
            splits = stack[len(stack) - 1]
            self.steps += 1
            if not self.steps & 255:
                self.tick(self.steps)
            needed = None if splits.branch.is_planted else self.plant(splits.branch)
            if needed is not None:
                continue
            if splits.branch.planted is not None:
                if not self.is_ready(splits.rest):
                    needed = splits.rest
                    continue
                self.add_split(splits.whole, splits.branch.planted, splits.rest)
            # The first split has a single branch, and the vertex above may take no more.
            color = splits.whole.sign < 0
            if (self.settled[color] <= 2 and not self.takes_many[color]) or not splits.advance():
                self.finish(splits.whole)
                stack.pop()

    def count(self, counts, int sign):
        """
        Return the number of ways to hang ``counts[k]`` vertices of each kind by this color.

        All the factors must be 1.
        """
        cdef int k
        for k in range(self.owner.kinds):
            self.owner.scratch[k] = counts[self.owner.original[k]]
        cdef Part part = self.owner.part(sign)
        if part.can_hang:
            self.hang(part)
        return part.hangings or 0

    def pointed(self, root, anchor):
        r"""
        Return the sum over the trees with a marked vertex of each of these two kinds, or ``None``.

        The first is the root, and its branches are read from the one that holds the second.

        EXAMPLES::

            sage: from sage_wbptree.algorithms.listing.hangings import Hangings
            sage: Hangings([1r, -3r], [range(3), [3]], False, id).pointed(1, 0)
            1
        """
        cdef Decomposition owner = self.owner
        cdef int top = owner.original.index(root), marked = owner.original.index(anchor)
        cdef Part whole = owner.without(owner.multiplicity, top), needed
        cdef Splits splits = Splits(owner, whole)
        total = None
        while whole.can_hang and splits.advance():
            if not splits.branch.counts[marked]:
                continue
            while not splits.branch.is_planted:
                needed = self.plant(splits.branch)
                if needed is not None:
                    self.hang(needed)
            if splits.branch.planted is not None:
                self.hang(splits.rest)
                ways = self.under(top, splits.rest)
                if ways is not None:
                    choices = splits.branch.counts[marked]
                    total = _plus(total, choices * splits.branch.planted * ways)
        return total
