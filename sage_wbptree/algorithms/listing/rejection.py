r"""
Two ways to a uniform tree with all its vertices told apart, by tries that may fail

In one try, each tree has the same chance, which is known without counting the trees. So the better
way can be told beforehand.

ALGORITHM:

Both are rejection sampling. ``Shuffling`` rests on the bijection of [LS]_, Theorem 2.11.
``CutAndDeal`` is our own, and uses the cycle lemma [DM1947]_ in its last step.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from random import Random

from ...runtime.limits import as_float
from .. import Rotation
from ..bijection.combing import comb
from ..multisets import factorial
from .tries import Deals, Shuffles


def _log_factorial(n: int) -> float:
    return math.lgamma(as_float(n) + 1)


class Shuffling:
    r"""
    A random permutation of the signed ``weights``, if it combs to a tree.

    A tree has the chance `1/(N - 2)!`, since it comes from `N (N - 1)` permutations.
    """

    def __init__(self, weights: Sequence[int]) -> None:
        self._weights = weights

    def log_chance(self) -> float:
        return -_log_factorial(len(self._weights) - 2)

    def one_in(self) -> Fraction:
        """Return 1 over the chance of each tree in one try."""
        return Fraction(factorial(len(self._weights) - 2))

    @cached_property
    def tries(self) -> Shuffles:
        unit = math.gcd(*self._weights)
        return Shuffles([weight // unit for weight in self._weights])

    def tree(self, random: Random) -> Rotation:
        """Return the tree of the try that has just succeeded."""
        return comb(self.tries.outcome(), self._weights)


class CutAndDeal:
    r"""
    Cut the `p` vertices of one ``color`` into edges, and deal those to the `q` others.

    With the total weight `n` and `e = n - (N - 1)`, glue `e` of the `n - p` gaps between the unit
    strands of the cut vertices. The pieces are the edges. A lightest cut vertex is the root, and at
    each other one the first edge leads up, towards the root. Each dealt vertex gets one edge that
    leads down, and then edges that lead up until its weight is reached. If no weight is passed and
    no cycle is formed, this is a tree, which is kept with the chance 1 over the degree of the root.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.rejection import CutAndDeal
        sage: CutAndDeal([3r, 2r, -4r, -1r], 1r).one_in()
        Fraction(6, 1)
    """

    def __init__(self, weights: Sequence[int], color: int) -> None:
        unit = math.gcd(*weights)
        self._sizes = [abs(weight) // unit for weight in weights]
        # Light vertices are the likeliest to end a try, so they are dealt to first.
        order = sorted(range(len(weights)), key=self._sizes.__getitem__)
        self._cut = [v for v in order if color * weights[v] > 0]
        self._dealt = [v for v in order if color * weights[v] < 0]
        self._starts = list(accumulate([self._sizes[v] for v in self._cut], initial=0))
        self._gaps, self._glued = (self._starts[-1] - k for k in (len(self._cut), len(weights) - 1))
        self._has_leaf_root = self._sizes[self._cut[0]] == 1
        # The gain is a lower bound for the number of edges of weight 1 that lead down; see
        # ``_without_cycles``.
        leaves = sum(self._sizes[v] == 1 for v in self._dealt)
        self._gain = max(1, leaves, len(self._dealt) - self._glued) if self._has_leaf_root else 1

    def log_chance(self) -> float:
        # The terms of the binomial coefficient are summed, since huge weights would cancel.
        uncut = self._gaps - self._glued
        ways = sum(math.log(self._glued + k) - math.log(k) for k in range(1, uncut + 1))
        piles = _log_factorial(len(self._dealt)) + _log_factorial(len(self._cut) - 1)
        return math.log(self._gain) - ways - piles

    def one_in(self) -> Fraction:
        """Return 1 over the chance of each tree in one try."""
        piles = factorial(len(self._dealt)) * factorial(len(self._cut) - 1)
        return Fraction(math.comb(self._gaps, self._glued) * piles, self._gain)

    @cached_property
    def tries(self) -> Deals:
        return Deals(*([self._sizes[v] for v in side] for side in (self._cut, self._dealt)))

    def _owner(self, strand: int) -> int:
        """Return the cut vertex to which this ``strand`` belongs."""
        return self._cut[bisect_right(self._starts, strand) - 1]

    def _branches(self, hands: list[list[int]], free: set[int]) -> list[list[int]] | None:
        """
        Cut the tree at the ``free`` edges, and return for each piece the free edges right below it.

        A *hand* is the list of the edges of one dealt vertex, each known by its first strand.
        Return ``None`` if the edges close a cycle. Without free edges, the one piece is the whole
        tree.
        """
        hanging: dict[int, list[int]] = {}
        for hand, strands in enumerate(hands):
            hanging.setdefault(self._owner(strands[0]), []).append(hand)
        tops = [[hand] for hand, strands in enumerate(hands) if strands[0] in free]
        branches, reached = [], 0
        for pending in tops or [hanging[self._cut[0]]]:
            below = []
            while pending:
                reached += 1
                for strand in hands[pending.pop()][1:]:
                    for hand in hanging.get(self._owner(strand), ()):
                        if hands[hand][0] in free:
                            below.append(hands[hand][0])
                        else:
                            pending.append(hand)
            branches.append(below)
        return branches if reached == len(hands) else None

    def _without_cycles(self, hands: list[list[int]], random: Random) -> bool:
        """
        Deal the edges of weight 1 that lead down again, so that they close no cycle.

        If there are `k` of them, one way in `k` does that, since the root is a leaf. So the try is
        kept with a chance proportional to `1/k`, and the cycle lemma gives one of those ways.
        """
        starts = [*sorted(strand for strands in hands for strand in strands), self._starts[-1]]
        light = {start for start, end in pairwise(starts) if end == start + 1}
        tops = [strands for strands in hands if strands[0] in light]
        if random.randrange(len(tops)) >= self._gain:
            return False
        if (branches := self._branches(hands, {strands[0] for strands in tops})) is None:
            return False
        order = random.sample(range(len(tops)), len(tops))
        sums = list(accumulate(len(branches[i]) - 1 for i in order))
        first, waiting = sums.index(min(sums)) + 1, [0]
        for i in order[first:] + order[:first]:
            tops[i][0] = waiting.pop()
            waiting += branches[i]
        return True

    def tree(self, random: Random) -> Rotation | None:
        """Return the tree of the deal that has just succeeded, unless it fails the last steps."""
        hands = self.tries.outcome()
        if self._has_leaf_root:
            if not self._without_cycles(hands, random):
                return None
        else:
            degree = sum(strands[0] < self._starts[1] for strands in hands)
            if random.randrange(degree) or self._branches(hands, set()) is None:
                return None
        neighbors: list[list[int]] = [[] for _ in self._sizes]
        for vertex, strands in zip(self._dealt, hands):
            neighbors[vertex] = list(map(self._owner, strands))
        for strand, vertex in sorted(
            (s, v) for v, strands in zip(self._dealt, hands) for s in strands
        ):
            neighbors[self._owner(strand)].append(vertex)
        return tuple(map(tuple, neighbors))
