r"""
The number of the achiral trees, which equal their mirror images

ALGORITHM:

A tree with `k` rotations has either no reflection or `k` of them. So the achiral trees are as many
as the pairs of a tree and a reflection, where a tree counts with `1/k`. A reflection fixes a path,
its *axis*, which may be a single vertex. We give the axis a direction, and hang a sequence of
branches on the left of each of its vertices; the right side is their mirror image. These objects
have no symmetry, and there are two of them for each achiral tree.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator

import gmpy2

from ...runtime.clock import RoughEstimate
from ...runtime.limits import afford, as_float
from ..listing.hangings import Hangings
from ..listing.order import slots
from ..multisets import Multiset, exact_quotient, factorial
from .passports import table_size

_WORK = "counting the achiral trees"


def _near_zero(multiset: Multiset, bound: int) -> Iterator[tuple[tuple[int, ...], int]]:
    """Iterate over the sub-multisets whose sums are within ``bound`` of zero, with those sums."""
    rows = list(zip(*multiset))
    low = [-bound - sum(max(w, 0) * m for w, m in rows[k + 1 :]) for k in range(len(rows))]
    high = [bound - sum(min(w, 0) * m for w, m in rows[k + 1 :]) for k in range(len(rows))]
    pending: list[tuple[tuple[int, ...], int]] = [((), 0)]
    while pending:
        counts, total = pending.pop()
        if (k := len(counts)) == len(rows):
            yield counts, total
            continue
        for count in range(rows[k][1] + 1):
            if low[k] <= total + count * rows[k][0] <= high[k]:
                pending.append(((*counts, count), total + count * rows[k][0]))


class _Axes:
    """
    The directed axes of ``multiset``, beside which the vertices of ``half`` may stand on each side.

    The vertices that are left are coded as one integer, with a field of bits for each kind. The top
    bit of each field is a guard, which a subtraction clears if it takes more than there is.
    """

    def __init__(self, multiset: Multiset, half: Multiset, zero_edges: bool) -> None:
        self._multiset, self._half, self._lightest = multiset, half, int(not zero_edges)
        # No edge weighs more, since each of the others takes a unit of the total weight.
        slack = multiset.total() if zero_edges else multiset.slack()
        self._heaviest = (slack + 1) * math.gcd(*multiset.weights)
        width = max(multiset.multiplicities).bit_length() + 1
        self._units = [1 << (width * kind) for kind in range(len(multiset.weights))]
        self._guards = sum(self._units) << (width - 1)

    def _code(self, counts: tuple[int, ...]) -> int:
        return sum(count * unit for count, unit in zip(counts, self._units))

    def _sides(self, estimate: RoughEstimate) -> dict[int, list[tuple[int, int, int, int]]]:
        """
        Return for each color of a vertex what it can have on its two sides together.

        That is the weight, the size, the code and the number of ways, by increasing weight.
        """
        table = Hangings(self._half.weights, slots(self._half), False, estimate.go_on)
        sides = {sign: [(0, 0, 0, 1)] for sign in (1, -1)}
        halves = _near_zero(self._half, max(map(abs, self._half.weights)) // 2)
        for counts, total in estimate.during(halves):
            sign = 1 if total > 0 else -1
            if total and (ways := table.count(counts, sign)):
                sides[-sign].append((2 * abs(total), 2 * sum(counts), 2 * self._code(counts), ways))
        return {sign: sorted(found) for sign, found in sides.items()}

    def count(self, estimate: RoughEstimate) -> int:
        """Return the number of the directed axes with their sides, built vertex by vertex."""
        sides, guards, size = self._sides(estimate), self._guards, self._multiset.size()
        # For each number of vertices left: those vertices, the next color, and the edge to it.
        ends: defaultdict[int, Counter[tuple[int, int, int]]] = defaultdict(Counter)
        whole, steps = guards + self._code(self._multiset.multiplicities), 0
        ends[size].update([(whole, 1, 0), (whole, -1, 0)])
        for left in range(size, 0, -1):
            # These are the states once the next vertex is chosen. Each has the weight of that
            # vertex that is not yet used, in the place of the weight of the edge.
            vertices: Counter[tuple[int, int, int]] = Counter()
            for (code, sign, edge), ways in ends.pop(left, Counter()).items():
                for weight, unit in zip(self._multiset.weights, self._units):
                    if sign * weight >= max(edge, 1) and (code - unit) & guards == guards:
                        vertices[code - unit, sign, sign * weight - edge] += ways
                estimate.tick(steps := steps + len(self._units))
            for (code, sign, spare), ways in vertices.items():
                start, stop = (
                    bisect_left(sides[sign], (w,)) for w in (spare - self._heaviest, spare + 1)
                )
                for weight, taken, side, hangings in sides[sign][start:stop]:
                    is_end_or_edge = taken == left - 1 or spare - weight >= self._lightest
                    if is_end_or_edge and (code - side) & guards == guards:
                        ends[left - 1 - taken][code - side, -sign, spare - weight] += (
                            ways * hangings
                        )
                estimate.tick(steps := steps + 1 + stop - start)
        return ends[0].total()


def achiral_trees(multiset: Multiset, zero_edges: bool = False) -> int:
    r"""
    Return the number of the achiral trees of ``multiset``; ``zero_edges`` need a full one.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: from sage_wbptree.algorithms.statistics.reflections import achiral_trees
        sage: achiral_trees(Multiset.of([3] * 10 + [-2] * 15))
        2
    """
    if not zero_edges and multiset.slack() < 0:
        return 0
    # A label of odd multiplicity has a vertex on the axis, along which the colors alternate.
    odd = Counter(weight > 0 for weight, count in zip(*multiset) if count % 2)
    if odd[True] > multiset.size() - multiset.n_black() + 1 or odd[False] > multiset.n_black() + 1:
        return 0
    # Vertices with labels of their own are taken as alike, and get their labels back at the end.
    single = Counter(weight for weight, count in zip(*multiset) if count == 1)
    repeated = [(weight, count) for weight, count in zip(*multiset) if count > 1]
    weights, counts = zip(*repeated, *single.items())
    halves = (*(count // 2 for _, count in repeated), *[0] * len(single))
    shape, half = Multiset(weights, counts), Multiset(weights, halves)
    parts = table_size(shape, zero_edges)[0]
    sides = parts * math.prod((h + 1) / (count + 1) for h, count in zip(halves, counts))
    # Only the sides that leave a possible edge are tried.
    sides *= min(1, (abs(multiset.slack()) + 1) * math.gcd(*weights) / max(map(abs, weights)))
    with RoughEstimate(_WORK, parts * (len(weights) + sides) / 3, 50 * parts) as estimate:
        axes = _Axes(shape, half, zero_edges).count(estimate)
    return exact_quotient(axes * math.prod(map(factorial, single.values())), 2)


def _achiral_of_weight(n: int) -> int:
    r"""
    Return the number of the achiral trees of total weight ``n``.

    Let `R(t)` count the rooted trees by weight. An axis gives the series
    `R(t^2) / (1 - R(t^2) t/(1 - t))`, and the equation `R = 1 + R^2 t/(1 - t)` makes that
    `(1 - t)(1 + t - t R(t^2)) / (1 - 2t - t^2)`. That equation also gives the recurrence for `R`.
    """
    afford(_WORK, 1e-10 * as_float(n) ** 2)
    # These are the last two coefficients of R, and of the series without its factor 1 - t.
    earlier, rooted, before, last = map(gmpy2.mpz, (0, 1, 1, 2))
    for m in range(2, n + 1):
        before, last = last, 2 * last + before
        if m % 2:
            j = m // 2
            following = (6 * j - 3) * rooted - 5 * (j - 2) * earlier if j > 1 else 2
            earlier, rooted = rooted, following // (j + 1)
            last -= rooted
    return int(last - before)


def achiral_of_weight(n: int, edges: int | None) -> int:
    r"""
    Return the number of the achiral trees of total weight ``n``; there must be a tree.

    With some of the ``edges`` on the axis and the others on its sides, the shapes are counted by a
    ballot number. Then `j` edges of the axis get an even weight, and the rest of the weight is
    shared out in twos, among the edges of the axis and of one side.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.statistics.reflections import achiral_of_weight
        sage: achiral_of_weight(5r, None), [achiral_of_weight(5r, edges) for edges in range(1, 6)]
        (35, [1, 4, 10, 10, 10])
    """
    if edges is None:
        return _achiral_of_weight(n)
    excess, total = n - edges, gmpy2.mpz(0)
    bits = as_float(edges) * (2 + n.bit_length())
    afford(_WORK, edges * (min(edges, excess) + 200) / 8 * (1e-6 + 1e-11 * bits))
    for side in range(edges // 2 + 1):
        axis, free, twos = edges - 2 * side, edges - side, excess // 2
        shapes = gmpy2.comb(edges + 1, side) * (axis + 1) // (edges + 1)
        term = gmpy2.comb(axis, excess % 2) * gmpy2.comb(twos + free - 1, free - 1)
        weightings = gmpy2.mpz(0)
        for j in range(excess % 2, min(axis, excess) + 1, 2):
            weightings += term
            term *= (axis - j) * (axis - j - 1) * twos
            term //= (j + 1) * (j + 2) * max(1, twos + free - 1)
            twos -= 1
        total += shapes * weightings
    return int(total)
