"""Generating polynomials and the counts by symmetry, against the listing."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache
from math import prod

import doctest_environment as sage
import numpy
import oracles
import pytest
from doctest_environment import AA, GF, QQ, RR, SR, ZZ, PowerSeriesRing, pi, sqrt
from marks import long

from sage_wbptree import (
    LimitError,
    LWBPTrees,
    Passport,
    Passports,
    RootedLWBPTrees,
    TwiceMarkedTrees,
    atlas_orbits,
    wbptree_options,
)

q = ZZ["q"].gen()
x, y, z = ZZ["x,y,z"].gens()
VALUES = [x, y, z, x + 2, y - z, x**0, -3, 2]


def leaves(w, d):
    return q ** (d == 1)


def functions(seed):
    """Random factors. By the seed they have zeros, or stop changing at a weight or a degree."""
    style = random.Random(seed)
    heaviest, most = style.choice([1, 2, 3, 99, 99]), style.choice([1, 2, 3, 99, 99])
    values = VALUES + [0] * style.choice([0, 0, 1, 3])

    def value(*arguments):
        return random.Random(repr((seed, *arguments))).choice(values)

    def size(w):
        return min(round(abs(float(w)), 6), heaviest)

    return lambda w, d: value(bool(w > 0), size(w), min(int(d), most)), lambda w: value(size(w))


def summed(trees, vertex=lambda w, d: 1, edge=lambda w: 1):
    vertex, edge = cache(vertex), cache(edge)
    return sum(
        prod(vertex(T.weight(v), T.degree(v)) for v in T.vertices())
        * prod(edge(w) for _, _, w in T.edges())
        for T in trees
    )


def check(trees, seed):
    listed = trees.list()
    vertex, edge = functions(seed)
    assert trees.generating_polynomial(vertex, edge) == summed(listed, vertex, edge), (trees, seed)
    if hasattr(trees, "n_achiral"):
        assert trees.n_achiral() == sum(T.mirror() == T for T in listed), trees
        orders = Counter(T.automorphism_group_order() for T in listed)
        assert all(trees.n_with_symmetry(k) == orders[k] for k in range(1, 11)), trees


@pytest.mark.parametrize("n", [*range(1, 8), *long(8, 9)])
def test_every_passport(n):
    for seed, P in enumerate(Passports(n)):
        check(LWBPTrees(P), seed)
        check(RootedLWBPTrees(P), -seed)
        assert LWBPTrees(P).generating_polynomial(leaves) == summed(LWBPTrees(P), leaves)


def seeded_passport(generator, amounts):
    """The passport of a random tree, in which the vertices of a weight have up to two labels."""
    size = generator.randint(2, 7)
    weights = oracles.random_tree(size, generator, lambda g: g.choice(amounts))[0].values()
    different = list(dict.fromkeys(weights))
    labels = Counter((different.index(w), generator.choice("aab")) for w in weights)
    return Passport({label: different[label[0]] for label in labels}, multiplicities=labels)


@pytest.mark.parametrize(
    "amounts",
    [[1, 1, 1, 2], [QQ(1) / 2, QQ(1) / 3], [SR(1), pi], [AA(1), AA(2).sqrt()]],
    ids=["integers", "fractions", "symbolic", "algebraic"],
)
def test_partial_labels_real_weights_and_zero_edges(amounts, size):
    for seed in range(size(12 if amounts[0] in ZZ and amounts[1] in ZZ else 4, 60)):
        P = seeded_passport(random.Random(seed), amounts)
        check(LWBPTrees(P), seed)
        check(RootedLWBPTrees(P), seed + 1)
        check(LWBPTrees(P.full(), zero_edges=True), seed + 2)
        if P.n_vertices() < 6:
            check(TwiceMarkedTrees(P.full()), seed + 3)


@pytest.mark.parametrize("text", ["2_1^4 2_2^2 | 6 1^6", "a:1^4 b:1^4 c:-8", "3^6 | 2_1^6 2_2^3"])
def test_symmetric_trees_with_partial_labels(text):
    for seed in range(4):
        check(LWBPTrees(text), seed)


@pytest.mark.parametrize("n", [*range(7), *long(7, 8, 9, 10, 12)])
def test_the_sets_by_weight_are_the_sums_over_their_passports(n):
    for edges in None, *range(n + 2):
        passports = [P for P in Passports(n, edges=edges) if P.has_tree()]
        for make in LWBPTrees, RootedLWBPTrees:
            for seed in range(100 * n, 100 * n + 5):
                pair = functions(seed + (edges or 0) * 5)
                expected = sum(make(P).generating_polynomial(*pair) for P in passports)
                assert make(n, edges=edges).generating_polynomial(*pair) == expected
        trees, sets = LWBPTrees(n, edges=edges), list(map(LWBPTrees, passports))
        assert trees.n_achiral() == sum(S.n_achiral() for S in sets)
        for k in range(1, n + 2):
            assert trees.n_with_symmetry(k) == sum(S.n_with_symmetry(k) for S in sets)


def test_published_counts():
    stars = LWBPTrees([6] * 9, [2] * 8 + [1] * 38), LWBPTrees(54, edges=54)
    sixes = [
        LWBPTrees([6] * 9, [part + 1 for part in shape] + [1] * (46 - len(shape)))
        for shape in oracles.integer_partitions(8)
    ]
    assert stars[0] in sixes
    assert sum(S.cardinality() + S.n_achiral() for S in sixes) == 2 * 1072187  # A303929
    selected = stars[1].generating_polynomial(lambda w, d: w < 0 or w == 6)
    assert selected == sum(S.cardinality() for S in sixes)
    cubic = RootedLWBPTrees(300).generating_polynomial(lambda w, d: w in (3, -2))
    assert cubic == RootedLWBPTrees("3^100 | 2^150").cardinality() == 2487813902935777791678383028
    assert LWBPTrees(40).n_achiral() == sum(LWBPTrees(40, edges=r).n_achiral() for r in range(41))


@pytest.mark.parametrize("n", [*range(1, 10), *long(10, 11, 12)])
def test_the_achiral_trees_are_the_real_embeddings_in_the_atlas(n):
    real, known = Counter(), {}
    for row in atlas_orbits(weight=n):
        known[row.passport] = known.get(row.passport, True) and row.polynomial is not None
        real[row.passport] += 0 if row.polynomial is None else len(row.polynomial.roots(AA))
    passports = [P for P in known if known[P]]
    assert passports and all(LWBPTrees(P).n_achiral() == real[P] for P in passports)


SETS = [
    LWBPTrees("3^2 2 1 | 2^3 1^3"),
    RootedLWBPTrees("4 1^2 | 2^3"),
    LWBPTrees("1^4 | 4"),
    LWBPTrees(6),
    RootedLWBPTrees(5, edges=3),
]


@pytest.mark.parametrize("trees", SETS, ids=repr)
def test_the_rings_of_values(trees):
    t, a = PowerSeriesRing(ZZ, "t", default_prec=9).gen(), SR.var("a")
    exact = trees.generating_polynomial(leaves)
    cyclic = QQ["q"].quotient(q**3 - 1).gen()
    others = [
        ZZ(3),
        QQ(2) / 3,
        1 / (1 - t),
        t + t.O(3),
        1 + 1 / q,
        x + y,
        cyclic,
        GF(101)(7),
        RR(2),
    ]
    for value in [*others, a + sqrt(2), sage.InfinitePolynomialRing(ZZ, "u").gen()[3]]:
        found = trees.generating_polynomial(lambda w, d, value=value: value if d == 1 else 1)
        expected = exact(value)
        assert found.parent() is value.parent()
        assert (found - expected).expand() == 0 if value.parent() is SR else found == expected
    half = trees.generating_polynomial(lambda w, d: Fraction(1, 2) if d == 1 else True)
    assert half == exact(QQ(1) / 2)
    assert trees.generating_polynomial(edge=lambda w: numpy.True_) == trees.cardinality()
    assert trees.generating_polynomial() == trees.cardinality()
    mixed = trees.generating_polynomial(leaves, lambda w: QQ(1) / w)
    assert mixed.parent() is QQ["q"] and mixed == summed(trees, leaves, lambda w: QQ(1) / w)


def test_a_series_keeps_its_precision():
    t = PowerSeriesRing(ZZ, "t").gen()
    path = LWBPTrees("2 1 | 2 1")
    assert repr(path.generating_polynomial(lambda w, d: t.O(1) if d == 1 else 1)) == "O(t^2)"
    unequal = LWBPTrees("3 | 1^3").generating_polynomial(lambda w, d: (t**0).O(9 - d))
    assert repr(unequal) == "1 + O(t^6)"


def test_relations_of_real_weights_are_decided():
    trees = LWBPTrees("pi 1 1 | pi 2")
    selected = trees.generating_polynomial(edge=lambda w: w >= 1)
    assert 0 < selected == summed(trees, edge=lambda w: bool(w >= 1))


@pytest.mark.parametrize(
    ("value", "error", "cause"),
    [
        (GF(3)(1), ValueError, "divides by"),
        (ZZ["q"].quotient(q**3 - 1).gen(), ValueError, "divides by"),
        (sage.identity_matrix(2), TypeError, "commutative ring"),
        (sage.vector([1, 2]), TypeError, "commutative ring"),
        (None, TypeError, "elements of a ring, not None"),
        ("q", TypeError, "elements of a ring"),
        (SR.var("a") > 0, TypeError, "neither true nor false"),
    ],
)
def test_values_that_cannot_serve(value, error, cause):
    star = LWBPTrees("1^3 | 3")
    with pytest.raises(error, match=cause):
        star.generating_polynomial(lambda w, d: value)
    assert star.generating_polynomial(lambda w, d: GF(5)(2)) == 16


def test_other_bad_arguments():
    star, a = LWBPTrees("1^3 | 3"), SR.var("a")
    with pytest.raises(TypeError, match="no common ring"):
        star.generating_polynomial(lambda w, d: x, lambda w: q)
    for function in 2, "leaves", a:
        with pytest.raises(TypeError, match="edge must be a function"):
            star.generating_polynomial(edge=function)
    assert star.generating_polynomial(edge=(a + 1).function(a)) == 8
    with pytest.raises(ValueError, match="at least 1"):
        star.n_with_symmetry(0)


@pytest.mark.parametrize(
    "trees",
    [*SETS, LWBPTrees("pi^2 1^2 | (pi+1)^2"), LWBPTrees(6, edges=1), LWBPTrees(6, edges=2)],
    ids=repr,
)
def test_each_function_is_called_once_and_for_weights_that_occur(trees):
    vertices, edges = [], []
    trees.generating_polynomial(lambda *a: vertices.append(a) or 1, lambda w: edges.append(w) or 1)
    assert len(set(vertices)) == len(vertices) and len(set(edges)) == len(edges)
    assert set(edges) == {w for T in trees for _, _, w in T.edges()}
    assert {w for w, _ in vertices} == {T.weight(v) for T in trees for v in T.vertices()}
    for error in KeyError("mine"), TypeError("mine"), StopIteration("mine"):

        def fail(*arguments, error=error):
            raise error

        for name in "vertex", "edge":
            with pytest.raises(type(error)) as raised:
                trees.generating_polynomial(**{name: fail})
            assert raised.value is error


def test_zeros_cut_the_work():
    with wbptree_options(max_seconds=10):
        with pytest.raises(LimitError):
            LWBPTrees(120).generating_polynomial(lambda w, d: w + 2 * d)
        # Only the path is left, with its 120 roots.
        paths = RootedLWBPTrees(120).generating_polynomial(lambda w, d: abs(w) == d <= 2)
        assert paths == 120
        # In a full passport, the paths are the achiral trees.
        trees = LWBPTrees(range(1, 9), range(1, 9))
        assert trees.generating_polynomial(lambda w, d: d <= 2) == trees.n_achiral() > 0


@pytest.mark.parametrize(
    "trees",
    [
        LWBPTrees(range(1, 15), range(1, 15)),
        LWBPTrees(range(1, 41), range(1, 41)),
        LWBPTrees(10**9),
    ],
    ids=repr,
)
def test_work_past_the_limits_is_refused(trees):
    with wbptree_options(max_seconds=5):
        for work in lambda: trees.generating_polynomial(leaves), trees.n_achiral:
            with pytest.raises(LimitError, match="would take"):
                work()
