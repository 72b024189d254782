r"""
Exactly uniform random trees

ALGORITHM:

Call a tree *labeled* if all its vertices are told apart. A uniform labeled tree comes from a
Pruefer code, from a random rank, or from repeated tries of a method of ``rejection``. If its labels
are forgotten, each isomorphism class has a probability proportional to `1/|\mathrm{Aut}|`, so
symmetric trees are too rare.

The Dixon-Wilf method [DW1983]_ corrects this. The *mass* of a passport is the sum of
`1/|\mathrm{Aut}|` over its trees. By Burnside's lemma, the number of trees is the sum of the terms
`\varphi(d) m / d`, where `m` is the mass of the passport of a quotient by a rotation of order `d`.
For `d = 1` that is the passport itself. We choose a term with a probability proportional to its
value, draw a labeled tree of its passport, and join `d` copies of that tree around the center.

The choice among the ways to draw a labeled tree is our own. Each way is uniform if it succeeds, and
the next one is used if it gives up. It gives up after a number of tries, and not after a time, so
the tree depends on the seed alone. A limit on time can refuse the draw, but cannot change it.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate, repeat
from random import Random

from ...runtime.clock import Clock
from ...runtime.limits import as_float
from ...runtime.progress import Progress
from .. import Rotation
from ..bijection.combing import comb, is_connected
from ..bijection.permutations import heights
from ..counting import counts
from ..multisets import Multiset
from ..rotations import renumbered
from ..symmetry import Quotient, quotients
from .order import shape_ranks
from .rejection import CutAndDeal, Shuffling
from .symmetric import cover
from .tries import Tries, first_success, first_success_as_in_python

# These bounds are fixed, since the tree that a seed gives depends on them. All times are nominal.
# The draw begins by combing up to this number of random permutations.
_FIRST_TRIES = 8
# If none gives a tree, a rank is drawn, provided that the table of ranks takes at most this time.
_QUICK_RANKING = 2.0
# Otherwise more permutations are combed, with about this number of entries in all, and then the
# best method of rejection is tried.
_SHUFFLED_STEPS = 4_000_000
# A rank is drawn after all once the tries have taken as long as the table would. If the table needs
# more than the first of these times, the tries get at least the second, which is past the default
# limit.
_SLOW_RANKING, _LONG_TRYING = 600.0, 6000.0
# The further permutations are skipped if the logarithm of their chance of a tree is below this.
_HOPELESS = -30
_SECONDS_PER_TRY = 1e-7
# The tries run in batches, called turns. A turn has this number, divided by that of the vertices.
_TURN = 2**22
# The kernels use machine integers for the sums of weights, and for the odds of the sources, which
# are called tickets.
_LARGEST_TOTAL = 2**62
_MOST_TICKETS = 2**24

Method = Shuffling | CutAndDeal
Drawn = tuple[int, Rotation]


def _vertex_weights(multiset: Multiset) -> list[int]:
    return [weight for weight, count in zip(*multiset) for _ in range(count)]


def _table_seconds(multiset: Multiset) -> float:
    """
    Return the nominal seconds that the table of ranks takes.

    This is ``ranking_cost`` with frozen constants. It chooses the method, and so the tree that a
    seed gives, and must not change when the estimates are measured again.
    """
    heaviest = max(map(abs, multiset.weights))
    spread = math.sqrt(sum((w / heaviest) ** 2 * m * (m + 2) / 12 for w, m in zip(*multiset)))
    splits = as_float(math.prod(math.comb(m + 2, 2) for m in multiset.multiplicities[:400]))
    return splits * min(1.0, 0.6 / spread) ** 2 * (1e-7 + 2e-10 * (multiset.size() / 30) ** 2)


def _try_combing(weights: Sequence[int], random: Random) -> Rotation | None:
    """Return the tree that a random permutation combs to, or ``None`` if it gives a forest."""
    order = list(range(len(weights)))
    random.shuffle(order)
    return comb(order, weights) if is_connected(order, weights) else None


def _by_degrees(weights: Sequence[int], random: Random) -> Rotation:
    """Return a uniform tree whose edges all weigh the gcd, from a Pruefer code for each color."""
    unit = math.gcd(*weights)
    missing = [abs(weight) // unit - 1 for weight in weights]
    codes: list[list[int]] = [[], []]
    for vertex, count in enumerate(missing):
        codes[weights[vertex] > 0] += [vertex] * count
    for code in codes:
        random.shuffle(code)
    leaves = [vertex for vertex, count in enumerate(missing) if not count]
    neighbors: list[list[int]] = [[] for _ in weights]
    while leaves:
        leaf = leaves.pop()
        code = codes[weights[leaf] < 0]
        other = code.pop() if code else leaves.pop()
        neighbors[leaf].append(other)
        neighbors[other].append(leaf)
        missing[other] -= 1
        if not missing[other]:
            leaves.append(other)
    for around in neighbors:
        random.shuffle(around)
    return tuple(map(tuple, neighbors))


def _by_rank(multiset: Multiset, random: Random) -> Rotation:
    """Return a uniform tree with all its vertices told apart, by unranking a random rooted one."""
    weights, merged = _vertex_weights(multiset), multiset.merged()
    ranks = shape_ranks(merged, True, False)
    groups: dict[int, list[int]] = {}
    for vertex, weight in enumerate(weights):
        groups.setdefault(weight, []).append(vertex)
    names = [vertex for group in groups.values() for vertex in random.sample(group, len(group))]
    return renumbered(ranks.unrank(random.randrange(ranks.count))[0], dict(enumerate(names)))


def _tickets(odds: Sequence[Fraction]) -> list[int]:
    """Return integers that are proportional to the ``odds``."""
    common = math.lcm(*(share.denominator for share in odds))
    return [int(share * common) for share in odds]


def _pick(odds: Sequence[Fraction], random: Random) -> int:
    """Return a random position, with a probability proportional to its entry of ``odds``."""
    tickets = _tickets(odds)
    return bisect_right(list(accumulate(tickets)), random.randrange(sum(tickets)))


class _Lottery:
    """
    The random choice of a term of Burnside's sum, and of a labeled tree for that term.

    The ``sources`` are the passports of the terms: the given one, and then its quotients by
    rotations. The *odds* of the sources are numbers proportional to their probabilities.
    """

    def __init__(self, sources: list[Quotient], random: Random) -> None:
        self._sources, self._random, self._whole = sources, random, sources[0].multiset
        self._weights = [_vertex_weights(source.multiset) for source in sources]
        self._fits_the_kernels = self._whole.merged().total() < _LARGEST_TOTAL

    def _odds(self, masses: Iterable[Fraction]) -> list[Fraction]:
        """Return the terms of Burnside's sum, if the sources have these ``masses``."""
        if len(self._sources) == 1:
            return [Fraction(1)]
        return [Fraction(s.generators, s.order) * mass for s, mass in zip(self._sources, masses)]

    def _odds_of_a_try(self, methods: Sequence[Method]) -> list[Fraction]:
        r"""
        Return the odds with which a source is chosen for one try of its entry of ``methods``.

        Let a source have `N` labeled trees, and let one try give each of them with probability `p`.
        Its mass is `N/L`, where `L` is the product of the factorials of its multiplicities. We give
        it the odds `c/(pL)`, where `c = \varphi(d)/d` for its order `d`. A try succeeds with
        probability `Np`, so the source is chosen and succeeds with a probability proportional to
        `cN/L`. That is its term of Burnside's sum, and `N` need not be known.
        """
        pairs = zip(methods, self._sources)
        return self._odds(method.one_in() / source.multiset.labelings() for method, source in pairs)

    def _pick_by_mass(self) -> int:
        """Return the position of a random source, from the exact counts of their trees."""
        return _pick(self._odds(counts.mass(s.multiset) for s in self._sources), self._random)

    def _methods(self) -> list[list[Method]]:
        """
        Return the three methods of rejection, with shuffling first.

        Each is a list that has one instance of the method for each source.
        """
        ways = Shuffling, partial(CutAndDeal, color=1), partial(CutAndDeal, color=-1)
        return [list(map(way, self._weights)) for way in ways]

    def _by_pythons_shuffles(self, tries: int, in_the_kernel: bool) -> Drawn | None:
        """
        Comb up to ``tries`` permutations from ``random.shuffle``, until one gives a tree.

        Return the position of its source and the tree, or ``None`` if all give forests. With
        ``in_the_kernel``, compiled code finds the same tree far sooner, and leaves the random
        generator in the same state.
        """
        methods = list(map(Shuffling, self._weights))
        odds, random = self._odds_of_a_try(methods), self._random
        if in_the_kernel:
            kinds: list[Tries] = [method.tries for method in methods]
            found = first_success_as_in_python(kinds, _tickets(odds), random, tries)
            return None if found is None else (found, methods[found].tree(random))
        for _ in range(tries):
            index = _pick(odds, random)
            if tree := _try_combing(self._weights[index], random):
                return index, tree
        return None

    def _turns(self, methods: Sequence[Method], tries: int) -> Iterator[Drawn | None]:
        """
        Yield the results of an endless sequence of turns, each of up to ``tries`` tries.

        A result is the position of a source with a tree, or ``None`` if the turn found no tree.
        """
        odds = self._odds_of_a_try(methods)
        # The kernel needs integer odds, so each share is rounded up to a number of tickets. A
        # success is then kept with probability share/tickets, which restores the exact odds.
        shares = [share * _MOST_TICKETS / sum(odds) for share in odds]
        tickets, kinds = list(map(math.ceil, shares)), [method.tries for method in methods]
        while True:
            if (index := first_success(list(kinds), tickets, self._random, tries)) is None:
                yield None
                continue
            kept = shares[index] / tickets[index]
            is_kept = self._random.randrange(kept.denominator) < kept.numerator
            tree = methods[index].tree(self._random) if is_kept else None
            yield None if tree is None else (index, tree)

    def _by_tries(self, most: float) -> Drawn | None:
        """
        Draw by the method of rejection that is most likely to succeed.

        Return ``None`` if about ``most`` tries have failed.
        """
        tries = 1 + _TURN // self._whole.size()
        if self._fits_the_kernels:
            shuffles, *deals = self._methods()
            best = max(shuffles, *deals, key=lambda methods: methods[0].log_chance())
            # The best method succeeds with probability at most 1. So a shuffle succeeds with at
            # most the ratio of their chances to give a fixed tree, and no tree need be counted.
            first = _SHUFFLED_STEPS // (self._whole.size() + 10)
            hope = shuffles[0].log_chance() - best[0].log_chance() + math.log(1 + first)
            is_hopeless = hope < _HOPELESS and len(self._sources) == 1
            if not is_hopeless and (drawn := self._by_pythons_shuffles(first, True)):
                return drawn
            turns = self._turns(best, tries)
        else:
            slower = 1 + tries // 1000
            turns = (self._by_pythons_shuffles(slower, False) for _ in repeat(None))
        clock = Clock("sampling these trees")
        with Progress("sampling") as progress:
            for turn, drawn in enumerate(turns):
                if drawn or turn * tries > most:
                    break
                clock.expect()
                progress.update(turn * tries)
        return drawn

    def draw(self) -> Drawn:
        """Return the position of the source, and its tree."""
        if self._whole.slack() == 0:
            index = self._pick_by_mass()
            return index, _by_degrees(self._weights[index], self._random)
        if drawn := self._by_pythons_shuffles(_FIRST_TRIES, False):
            return drawn
        seconds = _table_seconds(self._whole.merged())
        if seconds > _SLOW_RANKING:
            seconds = max(seconds, _LONG_TRYING)
        if seconds > _QUICK_RANKING and (drawn := self._by_tries(seconds / _SECONDS_PER_TRY)):
            return drawn
        index = self._pick_by_mass()
        return index, _by_rank(self._sources[index].multiset, self._random)


def random_tree(
    weights: Sequence[int], members: Sequence[Sequence[int]], random: Random, by_mass: bool = False
) -> Rotation:
    r"""
    Return a random tree, for which all isomorphism classes are equally likely.

    INPUT:

    - ``weights`` -- the signed weight of each label; the passport must have a tree
    - ``members`` -- the vertices of each label
    - ``random`` -- a random generator of Python's
    - ``by_mass`` -- whether to give each class a probability proportional to `1/|\mathrm{Aut}|`
      instead (default: ``False``)

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.sampling import random_tree
        sage: sorted(random_tree([1r, -2r], [[0r, 1r], [2r]], current_randstate().python_random())[2])
        [0, 1]
    """
    whole = Multiset(tuple(weights), tuple(map(len, members)))
    sources = [Quotient(1, 1, tuple(range(len(weights))), whole)]
    if not by_mass:
        sources += [quotient for quotient in quotients(whole) if quotient.multiset.slack() >= 0]
    index, tree = _Lottery(sources, random).draw()
    return cover(sources[index], tree, members)


def random_above_the_axis(weights: Sequence[int], strictly: bool, random: Random) -> list[int]:
    r"""
    Return a uniform nonnegative permutation, or ``strictly`` a positive one.

    A cyclic order gives one nonnegative permutation for each of its lowest
    points, and a positive one if its lowest point is unique.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.sampling import random_above_the_axis
        sage: random_above_the_axis([-1, 1], True, current_randstate().python_random())
        [1, 0]
    """
    order = list(range(len(weights)))
    while True:
        random.shuffle(order)
        sums = heights([weights[vertex] for vertex in order])[:-1]
        least = min(sums)
        lowest = [i for i, height in enumerate(sums) if height == least]
        choice = 0 if strictly else random.randrange(len(order) // 2)
        if len(lowest) == 1 if strictly else choice < len(lowest):
            return order[lowest[choice] :] + order[: lowest[choice]]
