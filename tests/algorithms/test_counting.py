from collections import Counter
from itertools import islice
from math import factorial

import oracles
import pytest
from hypothesis import given
from marks import long
from sage.combinat.partitions import ZS1_iterator

from sage_wbptree import (
    LWBPForests,
    LWBPTrees,
    Passport,
    Passports,
    RootedLWBPTrees,
    kochetkov_number,
)
from sage_wbptree.algorithms.counting.integer_partitions import partitions


def test_table_of_the_paper(reference):
    table = reference("kochetkov_table")
    assert len(table) == 229
    for row in table:
        assert kochetkov_number(row["black"], row["white"]) == row["count"]
        P = Passport(row["black"], row["white"]).full()
        assert LWBPTrees(P).cardinality() == len(set(LWBPTrees(P))) == row["count"]


def test_large_counts(reference, size):
    cases = {case["name"]: case for case in reference("known_values")["full_passport_counts"]}
    for name in size(["small-11", "dense-20", "repeated-75", "sparse-40"], cases):
        case = cases[name]
        assert kochetkov_number(case["black"], case["white"]) == int(case["count"]), name


def test_belyi_database(reference):
    rows = {Passport(row["black"], row["white"]): row for row in reference("belyidb_counts")}
    for P in (P for n in range(1, 9) for P in Passports(n)):
        row = rows.pop(P, {"count": 0, "by_automorphism_order": {}})
        trees = set(LWBPTrees(P))
        assert LWBPTrees(P).cardinality() == len(trees) == len(list(LWBPTrees(P))) == row["count"]
        orders = Counter(str(T.automorphism_group_order()) for T in trees)
        assert orders == row["by_automorphism_order"]
    assert not rows


def ordinary_passports(n):
    sides = list(oracles.integer_partitions(n))
    return [Passport(b, w) for b in sides for w in sides if len(b) + len(w) == n + 1]


def up_to_mirror(n):
    return len({frozenset([T, T.mirror()]) for P in ordinary_passports(n) for T in LWBPTrees(P)})


@pytest.mark.parametrize("less", [6, *long(0)])
def test_oeis(less, reference):
    known = reference("known_values")
    terms = {s["id"]: dict(enumerate(s["terms"], s["offset"])) for s in known["oeis"]}
    for n in range(1, 20 - less):
        ordinary = sum(LWBPTrees(P).cardinality() for P in ordinary_passports(n))
        assert ordinary == terms["A054357"][n]
    for n in range(1, 15 - less):
        assert sum(RootedLWBPTrees(P).cardinality() for P in Passports(n)) == terms["A002212"][n]
    for n in range(1, 13 - less):
        assert up_to_mirror(n) == terms["A111275"][n]
    for k in range(1, 21):
        assert LWBPTrees([3] * 2 * k, [2] * 3 * k).cardinality() == terms["A001683"][k + 1]
    totals = [sum(LWBPTrees(P).cardinality() for P in Passports(n)) for n in range(1, 10)]
    assert totals == known["trees_of_total_weight_1_to_9"]


@given(oracles.passports())
def test_kochetkov_sum(sides):
    assert kochetkov_number(*sides) == oracles.kochetkov(oracles.signed(*sides))


@given(oracles.passports(5, 4))
def test_mass_and_roots(sides):
    trees = LWBPTrees(*sides)
    assert trees.mass() == sum(1 / T.automorphism_group_order() for T in trees)
    assert RootedLWBPTrees(*sides).cardinality() == trees.mass() * (
        trees.passport().n_vertices() - 1
    )


def test_non_decomposable():
    black = [2**i for i in range(1, 30)]
    assert kochetkov_number(black, [1, sum(black) - 1]) == factorial(29)


def test_forests_are_counted_without_listing():
    assert LWBPForests(Passport([1] * 40, [1] * 40).full()).cardinality() == factorial(40)


def test_partitions_come_in_sages_order():
    for n in range(1, 21):
        assert list(partitions(n, 1, n)) == list(ZS1_iterator(n))
    n = 10**30
    assert list(islice(partitions(n, 1, n), 4)) == [[n], [n - 1, 1], [n - 2, 2], [n - 2, 1, 1]]
