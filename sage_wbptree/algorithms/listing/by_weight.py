r"""
All the trees of a total weight `n`: closed forms for their number, and a uniform one

A tree of `r` edges that is rooted at an edge is a Dyck word and a composition of `n`, so there are
`\mathrm{Cat}(r) \binom{n - 1}{r - 1}` of them. A tree with a rotation of order `k` is `k` copies of a
tree of weight `n/k` about a marked vertex. Burnside's lemma sums both kinds.

ALGORITHM:

A random Dyck word comes from a shuffle of its steps by the cycle lemma [DM1947]_. The unrooted
trees are made uniform by the Dixon-Wilf method [DW1983]_: draw a term of Burnside's sum in
proportion to its size, and then a tree with that rotation.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Collection, Iterator
from fractions import Fraction
from itertools import accumulate, groupby, pairwise, takewhile
from random import Random
from typing import NamedTuple

import gmpy2

from ...runtime.limits import afford, as_float
from .. import Rotation
from ..counting.integer_partitions import partition_pairs
from ..multisets import exact_quotient
from ..symmetry import divisors, totient, with_exact_order


class _Term(NamedTuple):
    """
    A term of Burnside's sum, for the rotations of one ``order`` and quotients of one size.

    The quotients have this number of ``edges``. For the total weight `n`, the ``share`` is `n`
    times what the term adds to the number of trees.
    """

    order: int
    edges: int
    share: gmpy2.mpz


def _marked_trees(weight: int, edges: int | None) -> Iterator[tuple[int, gmpy2.mpz]]:
    r"""
    Iterate over `r` and `\binom{2r}{r} \binom{weight}{r}`, for `r` = ``edges`` or for every `r`.

    That is ``weight`` times the mass of the trees with `r` edges and a marked vertex.
    """
    if edges is not None:
        bits = as_float(edges) * (2 + weight.bit_length())
        afford("the trees of this weight", 3e-7 * bits, bits)
        yield edges, gmpy2.comb(2 * edges, edges) * gmpy2.comb(weight, edges)
        return
    product = gmpy2.mpz(1)
    for r in range(1, weight + 1):
        product = product * (2 * (2 * r - 1) * (weight - r + 1)) // (r * r)
        yield r, product


def _terms(n: int, edges: int | None, least_order: int = 1) -> Iterator[_Term]:
    """
    Iterate over the terms of Burnside's sum for the trees with this number of ``edges``, or any.

    Only the orders that are multiples of ``least_order`` are taken.
    """
    if edges is None:
        afford("the trees of this weight", 3e-10 * as_float(n) ** 2)
    for order in divisors(math.gcd(n, edges or 0)) if edges != 0 else ():
        if order % least_order:
            continue
        generators = totient(order)
        for r, product in _marked_trees(n // order, edges and edges // order):
            # The identity has no center, so the mark on one of the r + 1 vertices is forgotten.
            yield _Term(order, r, generators * product if order > 1 else product // (r + 1))


def _rooted_terms(n: int, edges: int | None) -> Iterator[_Term]:
    """
    Iterate over the terms that count the rooted trees, which have no rotation but the identity.
    """
    for term in takewhile(lambda term: term.order == 1, _terms(n, edges)):
        yield term._replace(share=term.share * term.edges)


def count(n: int, edges: int | None = None, rooted: bool = False) -> int:
    r"""
    Return the number of trees of the positive total weight ``n`` with this number of ``edges``.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.by_weight import count
        sage: [count(n) for n in range(1, 9)]
        [1, 3, 6, 16, 39, 133, 423, 1557]
    """
    terms = (_rooted_terms if rooted else _terms)(n, edges)
    return exact_quotient(sum(term.share for term in terms), n)


def mass(n: int, edges: int | None) -> Fraction:
    r"""Return the sum of `1/|\mathrm{Aut}|` over those trees."""
    return Fraction(int(sum(term.share for term in _terms(n, edges) if term.order == 1)), n)


def count_with_symmetry(n: int, edges: int | None, order: int) -> int:
    r"""
    Return the number of those trees whose group of automorphisms has this ``order``.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.by_weight import count_with_symmetry
        sage: [count_with_symmetry(6r, None, k) for k in range(1, 7)]
        [113, 14, 4, 0, 0, 2]
    """
    masses = {
        k: Fraction(int(sum(term.share for term in terms)), n * totient(k))
        for k, terms in groupby(_terms(n, edges, order), lambda term: term.order)
    }
    return with_exact_order(order, masses)


def _random_subset(stop: int, size: int, random: Random) -> Collection[int]:
    """Return ``size`` different integers from 1 to ``stop - 1``, uniformly."""
    if stop <= sys.maxsize:
        return random.sample(range(1, stop), size)
    chosen: set[int] = set()
    while len(chosen) < size:
        chosen.add(random.randrange(1, stop))
    return chosen


def _random_rooted(weight: int, edges: int, random: Random) -> list[list[tuple[int, int]]]:
    """
    Return a uniform rooted tree with this total ``weight`` and this number of ``edges``.

    Each vertex has the list of its neighbors with the weights of their edges. The root is 0.
    """
    steps = [1] * edges + [-1] * (edges + 1)
    random.shuffle(steps)
    sums = list(accumulate(steps))
    # By the cycle lemma, exactly one rotation of the steps is a Dyck word followed by a step down.
    start = sums.index(min(sums)) + 1
    cuts = [0, *sorted(_random_subset(weight, edges - 1, random)), weight]
    weights, path = [b - a for a, b in pairwise(cuts)], [0]
    neighbors: list[list[tuple[int, int]]] = [[]]
    for step in (steps[start:] + steps[:start])[:-1]:
        if step < 0:
            path.pop()
        else:
            neighbors[path[-1]].append((len(neighbors), weights[-1]))
            neighbors.append([(path[-1], weights.pop())])
            path.append(len(neighbors) - 1)
    return neighbors


def random_tree(
    n: int, total: int, random: Random, edges: int | None = None, rooted: bool = False
) -> tuple[list[int], Rotation]:
    r"""
    Return the signed weights and the rotation of a uniform one of the ``total`` trees of weight ``n``.

    The root edge of a ``rooted`` one joins the vertices 0 and 1.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.by_weight import random_tree
        sage: random_tree(1r, 1r, current_randstate().python_random())
        ([1, -1], ((1,), (0,)))
    """
    ticket = random.randrange(n * total)
    for term in (_rooted_terms if rooted else _terms)(n, edges):
        if (ticket := ticket - term.share) < 0:
            break
    quotient = _random_rooted(n // term.order, term.edges, random)
    colors = [1]
    for around in quotient[1:]:
        colors.append(-colors[around[0][0]])
    center = random.randrange(len(quotient)) if term.order > 1 else 0

    def name(vertex: int, copy: int) -> int:
        return 0 if vertex == center else copy * term.edges + vertex + (vertex < center)

    size = term.order * term.edges + 1
    weights, rotation = [0] * size, [list[int]() for _ in range(size)]
    for copy in range(term.order):
        for vertex, around in enumerate(quotient):
            rotation[name(vertex, copy)] += [name(other, copy) for other, _ in around]
            weights[name(vertex, copy)] += colors[vertex] * sum(weight for _, weight in around)
    return weights, tuple(map(tuple, rotation))


def passports_with_rotation(
    n: int, edges: int | None, order: int
) -> list[tuple[list[int], list[int]]]:
    r"""
    Return the passports of weight ``n`` whose trees might have a rotation of this ``order``.

    Each is the black and the white weights of a cover of a passport of weight ``n/order``. They
    come in decreasing lexicographic order.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.by_weight import passports_with_rotation
        sage: passports_with_rotation(6r, 3r, 3r)
        [([6], [2, 2, 2]), ([2, 2, 2], [6])]
    """
    weight, found = n // order, set()
    sizes = (2, weight + 1) if edges is None else (edges // order + 1,) * 2
    for one, other in partition_pairs(weight, *sizes):
        around = tuple(sorted(other * order, reverse=True))
        for center in set(one):
            rest = one.copy()
            rest.remove(center)
            own = tuple(sorted([center * order, *rest * order], reverse=True))
            found |= {(own, around), (around, own)}
    return [(list(black), list(white)) for black, white in sorted(found, reverse=True)]
