import random
import re
from itertools import accumulate, permutations

import oracles
import pytest
from doctest_environment import QQ, sqrt
from marks import long
from sage.misc.persist import dumps, loads

from sage_wbptree import (
    CombingMap,
    FoldingMap,
    LWBPTrees,
    NonnegativePermutations,
    Passport,
    PassportPermutations,
    PositivePermutations,
    PositiveTreePermutations,
    RootedLWBPTrees,
    TreePermutations,
    TwiceMarkedForests,
    TwiceMarkedTrees,
)


@pytest.mark.parametrize(
    "n",
    [
        *range(2, 6),
        *long(6, 7),
    ],
)
def test_every_permutation(n):
    for sides in oracles.small_passports(7, n):
        weights = oracles.signed(*sides)
        if len(weights) != n:
            continue
        P = Passport(*sides).full()
        labels, criterion = P.index_set(), {}
        found = {kind: set() for kind in ("tree", "positive", "nonnegative")}
        for order, p in zip(permutations(range(n)), PassportPermutations(P)):
            steps = tuple(weights[v] for v in order)
            if steps not in criterion:
                criterion[steps] = *oracles.combing(steps), oracles.is_tree_permutation(steps)
            edges, cycles, is_tree = criterion[steps]
            G = p.comb()
            assert list(p) == [labels[v] for v in order] and G.marks() == (p[0], p[-1])
            assert {frozenset(e[:2]): e[2] for e in G.edges()} == {
                frozenset([p[k], p[m]]): weight for (k, m), weight in edges.items()
            }
            for label, cycle in zip(p, cycles):
                expected = oracles.from_least([order[i] for i in cycle])
                assert G.neighbors(label) == [labels[v] for v in expected]
            lowest = min(accumulate(steps[:-1]))
            flags = is_tree, lowest > 0, lowest >= 0
            assert (p.is_tree(), p.is_positive(), p.is_nonnegative()) == flags
            for members, flag in zip(found.values(), flags):
                if flag:
                    members.add(p)
            if is_tree:
                assert G.fold() == p
        for parent, members in [
            (TreePermutations(P), found["tree"]),
            (PositivePermutations(P), found["positive"]),
            (NonnegativePermutations(P), found["nonnegative"]),
            (PositiveTreePermutations(P), found["tree"] & found["positive"]),
        ]:
            listed = list(parent)
            assert set(listed) == members and len(listed) == parent.cardinality() == len(members)


def test_appendix_example():
    P = Passport("3 1_1 1_2 | 4 1")
    four = ["3 1_1 1_2 -4 -1", "3 -1 1_1 1_2 -4", "1_2 3 -1 1_1 -4", "1_1 1_2 3 -1 -4"]
    swapped = [text.replace("1_1", "x").replace("1_2", "1_1").replace("x", "1_2") for text in four]
    positive = PositiveTreePermutations(P)
    assert set(positive) == {positive(text.split()) for text in four + swapped}
    (T1,), (T2,) = ({positive(t.split()).comb().tree() for t in texts} for texts in (four, swapped))
    assert set(LWBPTrees(P)) == {T1, T2} and T1.mirror() == T2 != T1
    assert str(T1.neighbors(-4)) == "[3, 1_2, 1_1]"


def test_combing_figure():
    p = PassportPermutations("2_1 2_2 2_3 | 3_1 3_2")(["2_2", "2_3", "-3_2", "-3_1", "2_1"])
    assert p.cumulative_sums() == [2, 4, 1, -2, 0]
    assert (
        str(p.comb().edges()) == "[(2_1, -3_1, 2), (2_2, -3_1, 1), (2_2, -3_2, 1), (2_3, -3_2, 2)]"
    )


def test_folding_figure():
    T = LWBPTrees("3_1 2_1 2_2 2_3 | 3_1 3_2 3_3")(
        "{3_1: [-3_3, -3_1, -3_2], -3_2: [3_1, 2_1], -3_3: [3_1, 2_3], -3_1: [3_1, 2_2],"
        " 2_1: [-3_2], 2_2: [-3_1], 2_3: [-3_3]}"
    )
    assert str(T.marked("-3_2", "-3_3").fold()) == "(-3_2, 2_1, 3_1, 2_2, -3_1, 2_3, -3_3)"


def test_the_misprinted_case():
    p = TreePermutations("5 2 1 | 7 1")([5, 2, 1, -7, -1])
    assert p.comb().fold() == p
    tree = oracles.rotation_of(p.comb()), p.weights(), 0, 4
    assert oracles.folding(*tree) == [0, 1, 2, 3, 4]
    assert oracles.folding(*tree, by_the_side=True) == [0, 2, 1, 3, 4]


def check_folding(M):
    vertices = M.vertices()
    weights, marks = list(map(M.weight, vertices)), map(vertices.index, M.marks())
    order = oracles.folding(oracles.rotation_of(M), weights, *marks)
    assert list(M.fold()) == [vertices[v] for v in order], M


def test_folding_is_the_construction_on_small_trees(size):
    for T in (T for n in range(1, size(6, 8)) for T in LWBPTrees(n)):
        for marks in permutations(T.vertices(), 2):
            check_folding(T.marked(*marks))


def test_folding_is_the_construction_on_seeded_trees(size):
    for generator in map(random.Random, range(size(40, 400))):
        weights, neighbors = oracles.random_tree(generator.randint(8, 40), generator)
        check_folding(LWBPTrees(weights)(neighbors).marked(*generator.sample(list(weights), 2)))


@pytest.mark.parametrize("shape", ["path", "star"])
def test_very_many_vertices(shape, size):
    n = size(20_000, 100_000)
    steps = [1] + [-2, 2] * (n // 2 - 1) + [-1] if shape == "path" else [1] * (n - 1) + [1 - n]
    p = TreePermutations(dict(enumerate(steps)))(range(n))
    G = p.comb()
    assert max(len(G.neighbors(v)) for v in range(n)) == (2 if shape == "path" else n - 1)
    assert G.fold() == p
    rerooted = G.tree().rooted(0, G.neighbors(0)[0])
    assert rerooted.fold().comb() == rerooted


def test_morphisms_know_what_they_are():
    for sides in oracles.small_passports(5, 6):
        P = Passport(*sides).full()
        for make in PassportPermutations, PositivePermutations, NonnegativePermutations:
            f = CombingMap(make(P))
            images = set(map(f, f.domain()))
            assert f.is_injective() == (len(images) == f.domain().cardinality())
            assert f.is_surjective() == (len(images) == f.codomain().cardinality())
        assert all(G.preimage().comb() == G for G in TwiceMarkedForests(P))


def test_inverse_composition_equality_pickling():
    P = Passport("3 1_1 1_2 | 4 1")
    for domain, codomain in [
        (TreePermutations(P), TwiceMarkedTrees(P)),
        (PositiveTreePermutations(P), RootedLWBPTrees(P)),
        (PassportPermutations("2 1 | 2 1"), TwiceMarkedForests("2 1 | 2 1")),
    ]:
        f = CombingMap(domain)
        assert f.codomain() is codomain and ~f == FoldingMap(codomain) != f and ~~f == f
        assert loads(dumps(f)) == f and hash(loads(dumps(~f))) == hash(~f)
        assert set(map(f, domain)) == set(codomain)
        assert all((~f)(f(p)) == (~f * f)(p) == (~(~f * f))(p) == p for p in domain)
        assert all((f * ~f * f)(p) == f(p) for p in domain)
    with pytest.raises(ValueError, match="not injective"):
        ~CombingMap(PassportPermutations(P))


@pytest.mark.parametrize(
    "make, labels, cause",
    [
        (TreePermutations, [2, -2, 1, -1], "condition (1) fails, since H_2 = 0"),
        (TreePermutations, [1, 2, -2, -1], "condition (2) fails, since H_1 = H_3 = 1"),
        (TreePermutations, [-1, -2, 2, 1], "condition (3) fails, since H_1 = H_3 = -1"),
        (PositiveTreePermutations, [1, -2, 2, -1], "not a positive permutation: H_2 = -1"),
        (NonnegativePermutations, [-1, 1, 2, -2], "not a nonnegative permutation: H_1 = -1"),
        (PassportPermutations, [2, 2, 1, -1], "2 stands twice"),
        (PassportPermutations, [2, 1, -1], "-2 is missing"),
    ],
)
def test_outside_the_domain(make, labels, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        CombingMap(make("2 1 | 2 1"))(labels)


@pytest.mark.parametrize("scale", [1, QQ((1, 3)), sqrt(2)])
def test_weights_and_areas(scale):
    weights = {"a": 3, "b": 1, "c": 1, "d": -4, "e": -1}
    sets = PassportPermutations({name: scale * w for name, w in weights.items()})
    for names in list(permutations(weights))[::7]:
        p, steps = sets(names), [weights[name] for name in names]
        assert p.weights() == [scale * step for step in steps]
        assert p.region().area() == scale * sum(map(abs, accumulate(steps)))
        if p.is_tree():
            region = p.comb().region()
            slabs = region.horizontal_rectangles().values()
            assert region.area() == sum((b - a) * (d - c) for (a, b), (c, d) in slabs)
