"""The paper's lemmas and identities, on all small passports."""

from fractions import Fraction
from functools import cache
from itertools import combinations, islice, pairwise, product
from math import prod

import oracles
import pytest
from doctest_environment import (
    QQ,
    ZZ,
    PolynomialRing,
    factorial,
    rising_factorial,
    stirling_number2,
)
from hypothesis import given, settings
from marks import long

from sage_wbptree import (
    LWBPTrees,
    NonnegativePermutations,
    OrderedPassportPartitions,
    Passport,
    PassportPartitions,
    PassportPermutations,
    PositivePermutations,
    PositiveTreePermutations,
    TreePermutations,
    TwiceMarkedTrees,
)


@cache
def full_passports(weight, vertices):
    return [Passport(*sides).full() for sides in oracles.small_passports(weight, vertices)]


SMALL = full_passports(6, 5)


@cache
def positive(P):
    return PositivePermutations(P).cardinality()


def product_of_positive(partition):
    return prod(map(positive, partition.subpassports()))


def test_closed_counts(size):
    for P in full_passports(size(6, 8), size(7, 8)):
        n, terms = P.n_vertices(), [(len(p), p.factorial_weight()) for p in PassportPartitions(P)]
        assert P.partition_polynomial() == sum(x * ZZ["x"].gen() ** k for k, x in terms)
        assert LWBPTrees(P).cardinality() == sum(p.kochetkov_term() for p in PassportPartitions(P))
        assert positive(P) == sum((-1) ** (k - 1) * x for k, x in terms)
        assert PositiveTreePermutations(P).cardinality() == sum(
            (1 - n) ** (k - 1) * x for k, x in terms
        )
        assert NonnegativePermutations(P).cardinality() == sum(x for _, x in terms)
        with_zeros = LWBPTrees(P, zero_edges=True).cardinality()
        assert with_zeros == sum((n - 1) ** (k - 2) * x for k, x in terms)
        if not P.is_decomposable():
            assert positive(P) == PositiveTreePermutations(P).cardinality() == factorial(n - 1)


def test_recursion_for_positive_permutations(size):
    for P in full_passports(size(6, 8), size(7, 8)):
        total = PositiveTreePermutations(P).cardinality()
        for core, rest in (p.subpassports() for p in OrderedPassportPartitions(P, 2)):
            total += PositiveTreePermutations(core).cardinality() * sum(
                rising_factorial(core.n_vertices() - 1, len(p)) * product_of_positive(p)
                for p in PassportPartitions(rest)
            )
        assert total == positive(P)


def test_perturbation_identity(size):
    for P in full_passports(size(6, 8), size(7, 8)):
        total = sum(factorial(len(p) - 1) * product_of_positive(p) for p in PassportPartitions(P))
        assert total == factorial(P.n_vertices() - 1) == positive(P.perturbed())


def test_rising_factorial_identity(size):
    x = ZZ["x"].gen()
    for P in full_passports(size(6, 8), size(7, 8)):
        left = sum(
            rising_factorial(x, len(p)) * product_of_positive(p) for p in PassportPartitions(P)
        )
        assert left == P.partition_polynomial() and left[1] == factorial(P.n_vertices() - 1)


def test_coarsenings_are_counted_by_stirling_numbers(size):
    for P in full_passports(size(6, 8), size(7, 8)):
        poset = PassportPartitions(P).poset()
        for q in poset:
            lengths = [len(p) for p in poset.principal_order_filter(q)]
            assert all(
                lengths.count(k) == stirling_number2(len(q), k) for k in range(1, len(q) + 1)
            )


def alternating_sum(y, xs, power):
    subsets = (A for size in range(len(xs) + 1) for A in combinations(xs, size))
    return sum((-1) ** len(A) * (y + sum(A)) ** power for A in subsets)


def test_subset_sum_lemma(size):
    for m in range(1, 6):
        y, *xs = PolynomialRing(ZZ, m + 1, "x").gens()
        assert all(alternating_sum(y, xs, k) == 0 for k in range(m))
        assert alternating_sum(y, xs, m) == (-1) ** m * factorial(m) * prod(xs)
    for p in (p for P in full_passports(size(6, 8), size(7, 8)) for p in PassportPartitions(P)):
        assert alternating_sum(-1, list(p.shape()), len(p) - 1) == 0


@settings(max_examples=60)
@given(oracles.passports(4, 30))
def test_perturbed_passport(sides):
    P, weights = Passport(*sides).full(), oracles.signed(*sides)
    subsets = [A for k in range(1, len(weights)) for A in combinations(P.index_set(), k)]
    least = min({abs(sum(map(P.weight, A))) for A in subsets} - {0})
    assert P.least_nonzero_sum() == least
    lowered = P.index_set()[len(weights) // 2]
    Q = P.perturbed(lowered)
    assert Q.index_set() == P.index_set() and Passport(repr(Q)) == Q and not Q.is_decomposable()
    for A in subsets:
        shift = sum(map(Q.weight, A)) - sum(map(P.weight, A))
        assert 0 < abs(shift) < least and (shift > 0) == (lowered not in A)
    with pytest.raises(ValueError, match="strictly between"):
        P.perturbed(lowered, least / (len(weights) - 1))


def test_perturbation_bijection():
    for P in full_passports(5, 6):
        for lowered in P.index_set()[0], P.index_set()[-1]:
            perturbed = PositivePermutations(P.perturbed(lowered))
            images = {p.split(P): p for p in perturbed}
            assert len(images) == perturbed.cardinality()
            assert set(images) == {
                pieces
                for partition in OrderedPassportPartitions(P)
                if lowered in partition[-1]
                for pieces in product(*map(PositivePermutations, partition.subpassports()))
            }
            assert all(perturbed.concatenate(pieces) == p for pieces, p in images.items())


def test_sets_have_their_cardinality(size):
    for P in full_passports(8, size(5, 7)):
        if P.total_weight() == 8:
            for make in (
                TreePermutations,
                PositiveTreePermutations,
                PositivePermutations,
                NonnegativePermutations,
            ):
                assert len(set(make(P))) == make(P).cardinality()
            trees = LWBPTrees(P, zero_edges=True)
            assert len(set(trees)) == trees.cardinality()


def one_for_each_word(P):
    """Permutations that differ only in labels of equal weight behave alike; take one of each."""
    seen = set()
    for p in PassportPermutations(P):
        steps = tuple(p._steps)
        if steps not in seen:
            seen.add(steps)
            yield p, steps


@pytest.mark.parametrize("n", [*range(2, 6), *long(6, 7)])
def test_decomposition(n):
    for P in (P for P in full_passports(8, n) if P.n_vertices() == n):
        for p, steps in one_for_each_word(P):
            H = [sum(steps[:i]) for i in range(n + 1)]
            pairs = [
                (k, m)
                for k, m in combinations(range(1, n), 2)
                if min(H[k:m]) > H[k - 1] == H[m] > 0 or max(H[k:m]) < H[k - 1] == H[m] < 0
            ]
            assert p.horizontal_pairs() == pairs
            assert p.horizontal_pairs(maximal=True) == [
                (k, m) for k, m in pairs if not any(a < k and b > m for a, b in pairs)
            ]
            if pairs or 0 in H[1:-1] or n < 7:
                check_parts(p)
            else:
                assert p.parent().from_decomposition(*p.decomposition()) == p


def check_parts(p):
    cores, insertions = p.decomposition()
    assert p.parent().from_decomposition(cores, insertions) == p
    parts = [*cores, *(piece for _, piece in insertions)]
    assert all(core.is_tree() and list(core) in core.parent() for core in cores)
    assert {e for part in parts for e in part.comb().edges()} == set(p.comb().edges())
    if p.is_positive():
        assert len(cores) == 1 and all(part.is_positive() for part in parts)


def test_a_false_decomposition_is_refused():
    with pytest.raises(ValueError, match="decomposition is different"):
        PassportPermutations("2 1 | 2 1").from_decomposition([[2, -2]], [(1, [-1, 1])])


def area(rectangles):
    return sum((right - left) * (top - bottom) for (left, right), (bottom, top) in rectangles)


def test_region_of_a_permutation():
    for p in (p for P in SMALL for p in PassportPermutations(P)):
        region, edges = p.region(), p.comb().edges()
        rectangles, position = region.horizontal_rectangles(), {s: i + 1 for i, s in enumerate(p)}
        H = [0, *p.cumulative_sums()]
        assert area(rectangles.values()) == area(region.vertical_rectangles()) == sum(map(abs, H))
        assert len(rectangles) == len(edges)
        for black, white, weight in edges:
            (k, m), (bottom, top) = rectangles[black, white]
            assert {k, m} == {position[black], position[white]} and top - bottom == weight
            above = position[black] < position[white]
            assert (bottom == max(H[k - 1], H[m], 0)) if above else (top == min(H[k - 1], H[m], 0))
        for (first, heights), (second, others) in product(rectangles.values(), repeat=2):
            assert not first[0] < second[0] < first[1] < second[1]
            if first[0] == second[0] and first[1] < second[1]:
                assert abs(sum(heights)) > abs(sum(others))


def folding_construction(T):
    """The rectangles of the paper's construction, with its corrected step (3)."""
    weight = {frozenset(edge[:2]): Fraction(int(edge[2])) for edge in T.edges()}
    path, drawn, pending = T.path(), {}, []

    def after(w, v):
        around = T.neighbors(w)[:: 1 if T.weight(w) > 0 else -1]
        i = around.index(v)
        rest = around[i + 1 :] + around[:i]
        return rest[: min([rest.index(u) for u in path if u in rest], default=len(rest))]

    for i, (v, w) in enumerate(pairwise(path)):
        height = weight[frozenset([v, w])]
        drawn[frozenset([v, w])] = (i, i + 1), (0, height) if T.weight(v) > 0 else (-height, 0)
        pending += [(v, w), (w, v)]
    while pending:
        w, v = pending.pop()
        (left, right), (bottom, top) = drawn[frozenset([v, w])]
        above = top > 0
        level = top if above else bottom
        for i, u in enumerate(after(w, v), 1):
            width, height = Fraction(right - left) / 3**i, weight[frozenset([w, u])]
            xs = (left, left + width) if above == (T.weight(w) > 0) else (right - width, right)
            drawn[frozenset([w, u])] = (
                xs,
                (level, level + height) if above else (level - height, level),
            )
            level += height if above else -height
            pending.append((u, w))
    return {
        edge: tuple(tuple(QQ(str(x)) for x in side) for side in box) for edge, box in drawn.items()
    }


def test_region_of_a_marked_tree(size):
    large = islice(TwiceMarkedTrees("9 7 4 2 1 | 11 6 3_1 3_2"), 0, size(2000, 20000), 37)
    for T in [*large, *(T for P in SMALL for T in TwiceMarkedTrees(P))]:
        region, p = T.region(), T.fold()
        rectangles = region.horizontal_rectangles()
        assert {frozenset(edge): box for edge, box in rectangles.items()} == folding_construction(T)
        assert area(rectangles.values()) == area(region.vertical_rectangles())
        lines = region.vertical_lines()
        assert all(lines[s][0] < lines[t][0] for s, t in pairwise(p))
        assert all(top - bottom == abs(T.weight(s)) for s, (_, (bottom, top)) in lines.items())
        assert T.path() == [p[i - 1] for i in (1, *p.sign_changes(), len(p))]
