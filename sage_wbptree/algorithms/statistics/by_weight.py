r"""
The sum of a product of factors over all the trees of a total weight

ALGORITHM:

A branch is known by its size and its stem. A sequence of branches is known by its size, the sum of
its stems and their number, which give the weight and the degree of the vertex above. Both are built
by increasing size, with about `n^5/30` products for the weight `n`. From the weight or the degree
on at which the factor of a vertex stops changing, the sequences share an entry. For a statistic such
as the leaves, that leaves a small multiple of `n^2` products.

Burnside's lemma, as for one passport, needs the mass of the trees with a marked center. Each of the
`n` units of weight lies in one branch of the center, which is then read first. A tree has one vertex
more than it has edges, so the mass with no mark is that with a marked vertex less that with a root.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple, TypeVar

from ...runtime.clock import Clock
from ...runtime.limits import afford, as_float
from ...runtime.progress import Progress
from ..symmetry import divisors, totient
from .factors import WORK, Combination, Factor, Factors, Value, power, settles_at

Key = TypeVar("Key")
# The key of a branch is its excess and its stem. That of a sequence of branches is its excess, the
# sum of its stems, and the number of its branches.
Branches = dict[tuple[int, int], Value]
Sequences = dict[tuple[int, int, int], Value]
# A call of the user's function takes about this long, and its result this much room.
_SECONDS_PER_CALL, _BYTES_PER_CALL = 5e-6, 300
# A product of small integers takes about this long, with its entry in the table.
_SECONDS_PER_PRODUCT = 5e-7


def _add(table: dict[Key, Value], key: Key, term: Value) -> None:
    table[key] = table[key] + term if key in table else term


class _Size(NamedTuple):
    """
    The size of a tree: its ``length``, and the ``excess`` of its weight over that.

    The length is the number of edges if the set ``fixes_edges``, and otherwise the weight.
    """

    length: int
    excess: int
    fixes_edges: bool

    def edge_weights(self) -> range:
        """Return the weights that an edge of such a tree can have."""
        heaviest = self.excess + 1 if self.fixes_edges else self.length
        return range(heaviest if self.length == 1 else 1, heaviest + 1)

    def vertices(self) -> Iterator[tuple[int, int]]:
        """Iterate over the weights and the degrees that a vertex can have, by increasing degree."""
        total = self.length + self.excess
        for degree in range(1, self.length):
            for weight in range(degree, 1 + (degree + self.excess if self.fixes_edges else total)):
                yield weight, degree
        yield total, self.length


class _Color:
    """
    The ``factors`` of the vertices of one color, by their weight and their number of neighbors.

    The factor *settles* at ``weight`` and at ``degree``: it stays the same for all larger values,
    and only the entries up to these bounds are stored.
    """

    def __init__(self, sign: int, size: _Size, factors: Factors, clock: Clock) -> None:
        found: dict[tuple[int, int], Factor] = {(1, 1): factors.one}
        if factors.vertex is not None:
            found = {(w, d): factors.vertex(sign * w, d) for w, d in clock.during(size.vertices())}
        self.degree = settles_at((w, d, factor) for (w, d), factor in found.items())
        found = {(w, min(d, self.degree)): factor for (w, d), factor in found.items()}
        self.weight = settles_at((d, w, found[w, d]) for w, d in sorted(found))
        self.factors = {
            (min(w, self.weight), d): factor
            for (w, d), factor in found.items()
            if factor is not None
        }
        # The factor is zero past these bounds. If a bound is the value at which the factor settles,
        # it stands for all larger values too.
        self.heaviest = max((w for w, _ in self.factors), default=0)
        self.most_neighbors = max((d for _, d in self.factors), default=0)


class _Table:
    """
    The branches and the sequences within a tree of this ``size``, with each factor to this ``order``.

    Both are listed by the sign of the vertex above them, and by their length.
    """

    def __init__(
        self, size: _Size, order: int, colors: dict[int, _Color], factors: Factors, clock: Clock
    ) -> None:
        self._size, self._order, self._colors = size, order, colors
        self._tidy, self._clock = factors.tidy, clock
        self._tops = {
            sign: {key: factor**order for key, factor in color.factors.items()}
            for sign, color in colors.items()
        }
        self._stems = {
            stem: factor
            for stem in clock.during(size.edge_weights())
            if all(min(stem, color.weight) <= color.heaviest for color in colors.values())
            and (factor := power(factors.edge(stem, [(1, stem)]), order)) is not None
        }
        self._branches: dict[int, list[Branches]] = {1: [{}], -1: [{}]}
        self._sequences = {sign: [{(0, 0, 0): factors.one}] for sign in colors}
        with Progress("counting", size.length**4) as progress:
            for length in clock.growing(size.length):
                for sign in colors:
                    self._branches[sign].append(self._tidied(self._planted(sign, length)))
                for sign in colors if length < size.length else ():
                    self._sequences[sign].append(self._tidied(self._hung(sign, length)))
                progress.update(length**4)

    def _tidied(self, table: dict[Key, Value]) -> dict[Key, Value]:
        return {key: self._tidy(value) for key, value in table.items()}

    def _planted(self, sign: int, length: int) -> Branches:
        """Return the branches of this ``length``: a stem, a top vertex, and a sequence below it."""
        settled, factors, below = (
            self._colors[-sign].weight,
            self._tops[-sign],
            self._sequences[-sign],
        )
        found = Branches()
        for stem, edge in self._clock.during(self._stems.items()):
            own_length, own_excess = (1, stem - 1) if self._size.fixes_edges else (stem, 0)
            if own_length > length:
                break
            ways: dict[int, Value] = {}
            for (excess, stems, count), value in below[length - own_length].items():
                factor = factors.get((min(stems + stem, settled), count + 1))
                if factor is not None and excess + own_excess <= self._size.excess:
                    _add(ways, excess + own_excess, factor * value)
            for excess, value in ways.items():
                _add(found, (excess, min(stem, self._colors[sign].weight)), edge * value)
        return found

    def _hung(self, sign: int, length: int) -> Sequences:
        """Return the sequences of this ``length``: a first branch, and a shorter sequence."""
        color, found = self._colors[sign], Sequences()
        pairs = list(zip(self._branches[sign][length:0:-1], self._sequences[sign]))
        self._clock.expect(sum(len(a) * len(b) for a, b in pairs) * _SECONDS_PER_PRODUCT)
        firsts = ((*first, rests) for branches, rests in pairs for first in branches.items())
        for (own_excess, stem), branch, rests in self._clock.during(firsts):
            for (excess, stems, count), rest in rests.items():
                # The vertex above also has the edge to its parent, so the sum and the number of the
                # stems are capped at one less than the values at which its factor settles.
                stems, count = min(stems + stem, color.weight - 1), min(count + 1, color.degree - 1)
                fits = stems < color.heaviest and count < color.most_neighbors
                if fits and excess + own_excess <= self._size.excess:
                    _add(found, (excess + own_excess, stems, count), branch * rest)
        return found

    def about_a_center(self, sign: int) -> dict[int, Value]:
        """Return the sums over the trees with a center of this ``sign``, by the weight of its first branch."""
        color, order, found = self._colors[sign], self._order, dict[int, Value]()
        for length in range(1, self._size.length + 1):
            rests = defaultdict(list)
            for key, rest in self._sequences[sign][self._size.length - length].items():
                rests[self._size.excess - key[0]].append((key, rest))
            for (excess, stem), branch in self._clock.during(self._branches[sign][length].items()):
                for (_, stems, count), rest in rests[excess]:
                    weight, degree = order * (stems + stem), order * (count + 1)
                    factor = color.factors.get(
                        (min(weight, color.weight), min(degree, color.degree))
                    )
                    if factor is not None:
                        _add(found, length + excess, factor * rest * branch)
        return found


def weighted_count(n: int, edges: int | None, rooted: bool, factors: Factors) -> Combination:
    r"""
    Return the sum over the trees of weight ``n`` with this number of ``edges``; there must be one.

    EXAMPLES:

    The ten rooted trees of weight 3, by their leaves::

        sage: from sage_wbptree.algorithms.statistics.by_weight import weighted_count
        sage: from sage_wbptree.algorithms.statistics.factors import Factors
        sage: q = polygen(ZZ, "q")
        sage: leaves = Factors(lambda w, d: q if d == 1 else 1, lambda *weight: 1, 1)
        sage: sum(int(share) * value for share, value in weighted_count(3r, None, True, leaves))
        2*q^3 + 8*q^2
    """
    size = _Size(n, 0, False) if edges is None else _Size(edges, n - edges, True)
    stems, length = (
        as_float(size.edge_weights().stop - size.edge_weights().start),
        as_float(size.length),
    )
    calls = stems * (length if factors.vertex else 1)
    seconds = calls * _SECONDS_PER_CALL + (stems**2 + length**2) * _SECONDS_PER_PRODUCT
    afford(WORK, seconds, calls * _BYTES_PER_CALL)
    clock = Clock(WORK)
    colors = {sign: _Color(sign, size, factors, clock) for sign in (1, -1)}
    whole = _Table(size, 1, colors, factors, clock)
    total = [(Fraction(1 if rooted else -1), value) for value in whole.about_a_center(1).values()]
    for order in () if rooted else divisors(math.gcd(size.length, size.excess)):
        quotient = _Size(size.length // order, size.excess // order, size.fixes_edges)
        table = whole if order == 1 else _Table(quotient, order, colors, factors, clock)
        for sign in colors:
            sums = table.about_a_center(sign).items()
            total += [(Fraction(totient(order) * weight, n), value) for weight, value in sums]
    return total
