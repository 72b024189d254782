"""The set of all the trees of a total weight."""

from collections import Counter

import pytest
from doctest_environment import (
    Compositions,
    DyckWords,
    SetPartitions,
    dumps,
    loads,
    sage_eval,
    sage_input,
    set_random_seed,
)
from doctest_environment import TestSuite as Suite
from marks import long

from sage_wbptree import (
    LimitError,
    LWBPTree,
    LWBPTrees,
    Passport,
    Passports,
    RootedLWBPTrees,
    wbptree_options,
)


@pytest.mark.parametrize("n", [*range(11), *long(11, 12, 13, 14)])
def test_the_closed_forms_are_the_sums_over_the_passports(n):
    sets = list(map(LWBPTrees, Passports(n)))
    assert LWBPTrees(n).cardinality() == sum(trees.cardinality() for trees in sets)
    assert LWBPTrees(n).mass() == sum(trees.mass() for trees in sets)


@pytest.mark.parametrize("n", [0, 1, 4, *long(6)])
def test_it_is_a_set_of_sage(n):
    trees = LWBPTrees(n)
    Suite(trees).run(raise_on_failure=True)
    listed = trees.list()
    assert listed == [T for P in Passports(n) for T in LWBPTrees(P)]
    assert [trees[i] for i in range(len(listed))] == listed
    assert list(map(trees.rank, listed)) == list(range(len(listed)))
    assert all(T.parent() is LWBPTrees(T.passport()) and trees(repr(T)) == T for T in listed)
    assert loads(dumps(trees)) is sage_eval(sage_input(trees)) is trees
    orbits = [orbit for P in Passports(n) for orbit in LWBPTrees(P).galois_orbits()]
    assert trees.galois_orbits() == orbits


def test_what_is_no_member():
    T = LWBPTree("()()")
    halves = LWBPTrees("3/2 1/2 | 2").first()
    assert [x in LWBPTrees(2) for x in (T, T.full(), halves, LWBPTree("()"), 2)] == [True] + [
        False
    ] * 4
    for bad, error in (-1, ValueError), (True, TypeError), (2.0, TypeError):
        with pytest.raises(error):
            LWBPTrees(bad)
    with pytest.raises(TypeError, match="no options"):
        LWBPTrees(2, zero_edges=True)


def test_a_large_weight():
    trees = LWBPTrees(3000)
    T = trees.random_element()
    # An edge is a gap between two strands with the chance 4/5.
    assert T in trees and abs(len(T.edges()) - 2400) < 200 and len(trees[:3]) == 3
    for work in trees.list, trees.galois_orbits, LWBPTrees(10**9).cardinality:
        with pytest.raises(LimitError):
            work()


def test_a_far_rank_is_refused_before_the_long_way():
    trees = LWBPTrees(200)
    assert trees.rank(trees[1500]) == 1500
    middle = trees.cardinality() // 2
    for work in lambda: trees[middle], lambda: trees.rank(LWBPTrees("20^10 | 200").first()):
        with pytest.raises(LimitError, match="this one would take about"):
            work()


@pytest.mark.parametrize("make", [LWBPTrees, Passports])
@pytest.mark.parametrize("n", [10**9, 10**30])
def test_a_huge_weight_has_its_first_elements_and_no_count(make, n):
    huge = make(n)
    passports = [x if make is Passports else x.passport() for x in huge[:3]]
    assert [list(P.white_weights()) for P in passports] == [[n], [n - 1, 1], [n - 2, 2]]
    assert huge.first() in huge and huge.next(huge.first()) == huge.unrank(1)
    for work in huge.cardinality, huge.last, huge.random_element, lambda: huge.unrank(n):
        with pytest.raises(LimitError):
            work()


@pytest.mark.parametrize("n", [*range(1, 8), *long(8, 9)])
def test_the_sets_by_edges_are_the_sums_over_the_passports(n):
    assert RootedLWBPTrees(n).cardinality() == sum(len(RootedLWBPTrees(P)) for P in Passports(n))
    for r in range(2 * n + 1):
        passports = [P for P in Passports(n) if P.n_vertices() == r + 1]
        assert Passports(n, edges=r).list() == passports
        assert Passports(n, edges=r).cardinality() == len(passports)
        for make in LWBPTrees, RootedLWBPTrees:
            assert make(n, edges=r).cardinality() == sum(len(make(P)) for P in passports)
        assert LWBPTrees(n, edges=r).mass() == sum(LWBPTrees(P).mass() for P in passports)


@pytest.mark.parametrize("make", [LWBPTrees, RootedLWBPTrees, Passports])
@pytest.mark.parametrize(
    ("n", "r"), [(0, 0), (1, 1), (3, 0), (3, 4), (5, 3), (4, None), *long((6, 4))]
)
def test_the_sets_by_edges_are_sets_of_sage(make, n, r):
    things = make(n, edges=r)
    Suite(things).run(raise_on_failure=True)
    listed = things.list()
    assert listed == [x for x in make(n) if r in (None, x.n_vertices() - 1)]
    assert [things[i] for i in range(len(listed))] == listed == list(map(things, map(repr, listed)))
    assert list(map(things.rank, listed)) == list(range(len(listed)))
    assert [x for x in make(n) if x in things] == listed and make(n + 1).first() not in things
    assert loads(dumps(things)) is things
    assert make is Passports or sage_eval(sage_input(things)) is things


@pytest.mark.parametrize(
    "things",
    [LWBPTrees(6, edges=4), RootedLWBPTrees(4), RootedLWBPTrees(5, edges=3), Passports(8, edges=5)],
    ids=repr,
)
def test_draws_by_edges_are_uniform(things):
    set_random_seed(0)
    size = len(things)
    drawn = Counter(things.random_element() for _ in range(25 * size))
    assert set(drawn) == set(things)
    chi_square = sum((count - 25) ** 2 / 25 for count in drawn.values())
    assert chi_square < size + 4 * (2 * size) ** 0.5


@pytest.mark.parametrize("make", [LWBPTrees, RootedLWBPTrees])
def test_the_last_trees_are_taken_from_the_end(make):
    with wbptree_options(max_seconds=5):
        trees = make(200)
        assert trees.last() == trees[-1] == make("1^200 | 200").first()
        assert [trees.rank(T) - trees.cardinality() for T in trees[-3:]] == [-3, -2, -1]
        assert make(200, edges=100).last().passport() == Passport("2^100 | 200")
        assert Passports(200, edges=100).last() == Passport("2^100 | 200")
    assert make(8)[-4:] == make(8).list()[-4:]


def test_edges_go_with_a_total_weight():
    for make in LWBPTrees, RootedLWBPTrees:
        with pytest.raises(TypeError, match="goes with a total weight"):
            make("2 1 | 3", edges=2)
        with pytest.raises(ValueError, match="number of edges"):
            make(3, edges=-1)
        with pytest.raises(LimitError):
            make(10**9, edges=10**8).first()
        assert make(10**9, edges=2).first().n_vertices() == 3


@pytest.mark.parametrize("n", [*range(9), *long(9, 10, 12)])
def test_the_symmetric_trees_come_passport_by_passport(n):
    for edges in None, *range(n + 1):
        sets = list(map(LWBPTrees, Passports(n, edges=edges)))
        for k in range(2, n + 2):
            expected = [T for trees in sets for T in trees.with_symmetry(k)]
            assert list(map(repr, LWBPTrees(n, edges=edges).with_symmetry(k))) == list(
                map(repr, expected)
            )


def test_few_edges_of_a_large_weight():
    for n in 2 * 10**6, 10**30 + 1:
        # The stars and the paths; a star has a rotation if and only if 3 divides n.
        assert LWBPTrees(n, edges=3).cardinality() == 5 * (n - 1) * (n - 2) // 6
        T = LWBPTrees(n, edges=3).random_element()
        assert (T.n_vertices(), T.passport().total_weight()) == (4, n)
    with pytest.raises(LimitError):
        LWBPTrees(10**9000, edges=900_000).cardinality()


def test_ranks_near_the_ends_of_a_long_listing():
    passports, trees = Passports(40, edges=20), LWBPTrees("3^40 | 2^60")
    assert [passports.rank(passports[i]) for i in (30, 2000)] == [30, 2000]
    assert passports.rank(passports[-30]) == passports.cardinality() - 30
    assert trees.rank(trees[100]) == 100
    with pytest.raises(LimitError):
        passports.rank("4^10 | 4^9 2^2")


@pytest.mark.parametrize("n", [1, 2, 5, *long(7)])
def test_weighted_words_and_partitions_are_bijections(n):
    rooted = RootedLWBPTrees(n)
    pairs = [(w, list(c)) for c in Compositions(n) for w in DyckWords(len(c))]
    assert {rooted(pair) for pair in pairs} == set(rooted) and len(pairs) == len(rooted)
    for word, weights in pairs:
        R = rooted(word, weights=weights)
        assert R == rooted(word, weights) == rooted(str(word), weights=weights)
        assert R.to_dyck_word(weights=True) == (word, weights)
        own_word, own_weights = R.tree().to_dyck_word(weights=True)
        assert (
            R.tree() == LWBPTree(word, weights=weights) == LWBPTree(own_word, weights=own_weights)
        )
    ordinary = RootedLWBPTrees(n, edges=n)
    noncrossing = [s for s in SetPartitions(n) if s.is_noncrossing()]
    assert [ordinary(s).to_set_partition() for s in noncrossing] == noncrossing
    assert all(ordinary(s).tree() == LWBPTree(s) for s in noncrossing)
    assert all(rooted(R.to_set_partition()) == R == rooted(R.to_dyck_word()) for R in ordinary)


def test_words_that_are_no_members():
    rooted, heavy = RootedLWBPTrees(3), RootedLWBPTrees(3).first()
    for work, cause in [
        (lambda: rooted("(())"), "total weight 2, not 3"),
        (lambda: rooted("(())", weights=[3]), "one for each opening bracket"),
        (lambda: rooted(heavy, weights=[3]), "goes with a Dyck word"),
        (heavy.to_dyck_word, "say weights=True"),
        (heavy.to_set_partition, "does not weigh 1"),
    ]:
        with pytest.raises((ValueError, TypeError), match=cause):
            work()
    assert rooted("()", weights=[3]) == heavy and "(())()" in rooted
