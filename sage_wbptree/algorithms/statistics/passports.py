r"""
The sum of a product of factors over the trees of a passport

ALGORITHM:

The *mass* is the sum in which a tree counts with `1/|\mathrm{Aut}|`. A tree with two marked
vertices has no symmetry, so the table of ``hangings`` gives the mass times the number of ways to
choose the marks. That table takes equal weights as alike, since labels only multiply the mass.

Burnside's lemma then counts each tree once. A tree with a rotation of order `k` is `k` copies of its
quotient. So each factor of the quotient is raised to the power `k`, but for that of the center,
which has `k` times the weight and the degree.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from fractions import Fraction

from ...runtime.clock import RoughEstimate
from ...runtime.limits import as_float
from ..listing.hangings import Hangings
from ..listing.order import slots
from ..multisets import Multiset
from ..symmetry import quotients
from .factors import WORK, Combination, Factor, Factors, Summands, power, settles_at

# For each signed weight, the factors of a vertex of degree 1, 2, ...
Rows = dict[int, list[Factor]]


def table_size(multiset: Multiset, zero_edges: bool = False) -> tuple[float, float]:
    r"""
    Return rough numbers of the parts and of the splits in the table of ``hangings``.

    A sub-multiset can hang only if its sum is the weight of some edges, and if its black weight is
    within the slack of its size. We take both as normally distributed over the sub-multisets.
    """
    unit, heaviest = math.gcd(*multiset.weights), max(map(abs, multiset.weights))
    rows = [(w / heaviest, (max(w, 0) - unit) / heaviest, m) for w, m in zip(*multiset)]
    sums, mixed, excess = (
        sum(row[i] * row[j] * row[2] * (row[2] + 2) / 12 for row in rows)
        for i, j in ((0, 0), (0, 1), (1, 1))
    )
    room = math.inf if zero_edges else (multiset.slack() + 1) * unit / heaviest

    def share(width: float, variance: float) -> float:
        return min(1.0, width / math.sqrt(2 * math.pi * variance)) if variance > 0 else 1.0

    within_slack = share(room, excess - mixed**2 / sums)
    rests, branches = (share(width, sums) * within_slack for width in (1.0, min(1.0, room)))
    tops = multiset.multiplicities[:400]
    parts = as_float(math.prod(m + 1 for m in tops))
    splits = as_float(math.prod(math.comb(m + 2, 2) for m in tops))
    # The table leaves out the root, and the top vertex of a branch must be as heavy as its stem.
    # In our measurements these save a factor of 2 to 12, for which 5 stands here.
    return parts * rests, splits * rests * branches / 5


def _vertex_rows(
    multiset: Multiset, zero_edges: bool, factors: Factors, clock: RoughEstimate
) -> Rows:
    """Return the factors of each weight, up to the degree that its edges and neighbors allow."""
    vertex = factors.vertex or (lambda weight, degree: factors.one)
    unit, black = math.gcd(*multiset.weights), multiset.n_black()
    white, rows = multiset.size() - black, Rows()
    for weight in dict.fromkeys(multiset.weights):
        most = white if weight > 0 else black
        degrees = range(1, 1 + (most if zero_edges else min(most, abs(weight) // unit)))
        rows[weight] = [vertex(weight, degree) for degree in clock.during(degrees)]
    return rows


def _settled(weights: tuple[int, ...], rows: list[list[Factor]]) -> list[tuple[Factor, ...]]:
    """Return the ``rows`` of these ``weights``, cut off where all of one color have settled."""
    lengths = {}
    for is_black in True, False:
        own = [row for weight, row in zip(weights, rows) if (weight > 0) == is_black]
        entries = ((i, j, factor) for i, row in enumerate(own) for j, factor in enumerate(row))
        lengths[is_black] = settles_at(entries) + 1
    return [
        tuple([row[j] if j < len(row) else None for j in range(lengths[weight > 0])])
        for weight, row in zip(weights, rows)
    ]


def _mass(
    multiset: Multiset,
    order: int,
    rows: Rows,
    factors: Factors,
    zero_edges: bool,
    tick: Callable[[int], None],
) -> Combination:
    """
    Return the mass of the trees of ``multiset``.

    If ``order`` is over 1, they are quotients by a rotation, and the last kind is the center.
    """
    counts: Counter[int] = Counter()
    for weight, multiplicity in zip(*multiset):
        counts[weight] += multiplicity
    # The table leaves out the root, which saves most if it is the only one of its weight.
    rarest = min(counts, key=lambda weight: (counts[weight], -abs(weight)))
    root = multiset.weights[-1] if order > 1 else rarest
    others = counts - Counter([root])
    anchor = min(others, key=lambda weight: (others[weight], -abs(weight)))
    shape = Multiset((*others, root), (*others.values(), 1))
    center = rows[root * order][order - 1 :: order]
    *plain, at_center = _settled(shape.weights, [*map(rows.__getitem__, others), center])
    raised = [tuple([power(factor, order) for factor in row]) for row in plain]

    def edge(weight: int, summands: Summands) -> Factor:
        return power(factors.edge(weight, summands), order)

    table = Hangings(
        shape.weights, slots(shape), zero_edges, tick, [*raised, at_center], edge, factors.tidy
    )
    total = table.pointed(len(others), list(others).index(anchor))
    share = Fraction(shape.labelings(), others[anchor] * multiset.labelings())
    return [] if total is None else [(share, total)]


def weighted_count(
    multiset: Multiset, factors: Factors, zero_edges: bool = False, marks: int | None = None
) -> Combination:
    r"""
    Return the sum over the trees, each once, or else with each of this number of ``marks``.

    A mark must leave no symmetry, as a root edge or a pair of vertices does.

    EXAMPLES:

    The star with three leaves has the mass `q^3/3`, and its two rotations add the rest::

        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: from sage_wbptree.algorithms.statistics.factors import Factors
        sage: from sage_wbptree.algorithms.statistics.passports import weighted_count
        sage: q = polygen(ZZ, "q")
        sage: leaves = Factors(lambda w, d: q if d == 1 else 1, lambda *weight: 1, 1)
        sage: weighted_count(Multiset.of([1, 1, 1, -3]), leaves)
        [(Fraction(1, 3), q^3), (Fraction(2, 3), q^3)]
    """
    has_trees = zero_edges or multiset.slack() >= 0
    parts, splits = table_size(multiset.merged(), zero_edges) if has_trees else (0, 0)
    memory = parts * (1000 + 8 * len(multiset.weights))
    with RoughEstimate(WORK, splits, memory, factors.met_zero) as estimate:
        rows = _vertex_rows(multiset, zero_edges, factors, estimate)
        total = _mass(multiset, 1, rows, factors, zero_edges, estimate.tick) if has_trees else []
        if marks is not None:
            return [(marks * share, value) for share, value in total]
        for order, generators, _, quotient in quotients(multiset):
            if quotient.slack() >= 0:
                mass = _mass(quotient, order, rows, factors, False, estimate.go_on)
                total += [(share * generators / order, value) for share, value in mass]
    return total
