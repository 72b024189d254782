r"""
The exact counts

Nearly all come from `F(x) = \sum_p x^{|p|} X(p)`, the sum over the zero-sum
partitions `p` of the labeled vertices. Here `|p|` is the number of blocks, and `X(p)` is the product
of `(k - 1)!` over the sizes `k` of the blocks.

ALGORITHM:

Kochetkov's formula [Koc2013]_ gives `-F(1 - N)/(N - 1)^2` trees on `N` labeled vertices; see
Theorem 1.4 of [LS]_, and its Remark 3.16 for edges of weight zero. If all edges must weigh the
same, we use the product formula of [HT1964]_. Burnside's lemma then counts the trees with repeated
labels. The coefficients of `F` come from its values by interpolation.
"""

from __future__ import annotations

import math
from collections import defaultdict
from fractions import Fraction

from ..multisets import Multiset, exact_quotient, factorial
from ..symmetry import quotients, with_exact_order
from .partition_sums import factorial_sums, forest_sum, lattice_if_cheaper, length_sums
from .remainders import interpolate


def rooted_trees(multiset: Multiset) -> int:
    r"""
    Return the number of trees with a marked edge.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.counting.counts import rooted_trees
        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: rooted_trees(Multiset.of([3, 1, 1, -4, -1]))
        4
    """
    n, slack = multiset.size(), multiset.slack()
    if slack < 0:
        return 0
    if slack == 0:
        # All edges have the same weight: Harary and Tutte's formula.
        black = multiset.n_black()
        labeled = (n - 1) * factorial(black - 1) * factorial(n - black - 1)
        return exact_quotient(labeled, multiset.labelings())
    merged = multiset.merged()
    # A rooted tree folds to a word, so |F(1 - N)| is at most the number of words.
    (value,) = factorial_sums(merged, [1 - n], merged.words())
    return exact_quotient(-value * merged.labelings(), (n - 1) * multiset.labelings())


def labeled_trees(multiset: Multiset) -> int:
    r"""
    Return the number of trees with all vertices told apart.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.counting.counts import labeled_trees
        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: labeled_trees(Multiset.of([3, 1, 1, -4, -1]))
        2
    """
    rooted = rooted_trees(multiset)
    return rooted and exact_quotient(rooted * multiset.labelings(), multiset.size() - 1)


def mass(multiset: Multiset) -> Fraction:
    r"""
    Return the sum of `1/|\mathrm{Aut}|` over the trees.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.counting.counts import mass
        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: mass(Multiset.of([1, 1, 1, -3]))
        Fraction(1, 3)
    """
    return Fraction(rooted_trees(multiset), multiset.size() - 1)


def trees(multiset: Multiset) -> int:
    r"""
    Return the number of trees up to isomorphism, by Burnside's lemma.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.counting.counts import trees
        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: trees(Multiset.of([3] * 10 + [-2] * 15))
        4
    """
    total = mass(multiset)
    for quotient in quotients(multiset) if total else ():
        total += Fraction(quotient.generators, quotient.order) * mass(quotient.multiset)
    return exact_quotient(total.numerator, total.denominator)


def trees_with_symmetry(multiset: Multiset, order: int) -> int:
    r"""
    Return the number of the trees whose group of automorphisms has this ``order``.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.counting.counts import trees_with_symmetry
        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: [trees_with_symmetry(Multiset.of([3] * 10 + [-2] * 15), k) for k in range(1, 5)]
        [1, 2, 1, 0]
    """
    masses = defaultdict(Fraction, {1: mass(multiset)} if order == 1 else {})
    for quotient in quotients(multiset):
        if quotient.order % order == 0:
            masses[quotient.order] += mass(quotient.multiset) / quotient.order
    return with_exact_order(order, masses)


def partition_values(multiset: Multiset, points: list[int]) -> list[int]:
    r"""
    Return `F(x)` at each of the integers ``points``.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.counting.counts import partition_values
        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: partition_values(Multiset.of([1, 1, -1, -1]), [1r, -1r])
        [8, -4]
    """
    merged = multiset.merged()
    n, labelings = merged.size(), merged.labelings()
    # F counts a subset of the permutations by their cycles. Counting all of them gives the rising
    # factorial, which is therefore a bound.
    bound = math.comb(max(map(abs, points)) + n, n) * merged.words()
    return [value * labelings for value in factorial_sums(merged, points, bound)]


def trees_with_zero_edges(multiset: Multiset) -> int:
    r"""
    Return the number of trees on the labeled vertices whose edges may weigh zero.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.counting.counts import trees_with_zero_edges
        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: trees_with_zero_edges(Multiset.of([1, 1, -1, -1]))
        4
    """
    edges = multiset.size() - 1
    return exact_quotient(partition_values(multiset, [edges])[0], edges**2)


def max_partition_length(multiset: Multiset) -> int:
    r"""
    Return the degree of `F`.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.counting.counts import max_partition_length
        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: max_partition_length(Multiset.of([3, 1, 1, -4, -1]))
        2
    """
    # Some longest partition has two given opposite weights as a block: in any partition, pair them
    # off and merge the rest of their blocks, which also sums to zero.
    merged = multiset.merged()
    counts = dict(zip(*merged))
    rest = merged.part([max(0, m - counts.get(-w, 0)) for w, m in counts.items()])
    pairs = (merged.size() - rest.size()) // 2
    if rest.most_blocks() < 2:
        return pairs + rest.most_blocks()
    lattice = lattice_if_cheaper(rest, rest.most_blocks())
    return pairs + (lattice.height() if lattice else len(partition_polynomial(rest)) - 1)


def partition_polynomial(multiset: Multiset) -> list[int]:
    r"""
    Return the coefficients of `F`, constant first.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.counting.counts import partition_polynomial
        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: partition_polynomial(Multiset.of([1, 1, -1, -1]))
        [0, 6, 2]
    """
    points = list(range(1, multiset.most_blocks() + 1))
    return interpolate([0, *partition_values(multiset, points)])


def partitions_by_length(multiset: Multiset) -> list[int]:
    r"""
    Return the numbers of zero-sum partitions with `0, 1, 2, \dots` blocks.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.counting.counts import partitions_by_length
        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: partitions_by_length(Multiset.of([1, 1, -1, -1]))
        [0, 1, 2]
    """
    n, most = multiset.size(), multiset.most_blocks()
    bound = math.comb(most + n, n) * factorial(n)
    return interpolate([0, *length_sums(multiset.merged(), range(1, most + 1), bound)])


def forests(multiset: Multiset) -> int:
    r"""
    Return the number of forests on the labeled vertices.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.counting.counts import forests
        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: forests(Multiset.of([1, 1, 1, -1, -1, -1]))
        6
    """
    # Combing maps the permutations onto the twice-marked forests.
    return forest_sum(multiset.merged(), factorial(multiset.size()))
