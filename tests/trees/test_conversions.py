import json
import random
from collections import Counter

import oracles
import pytest
from doctest_environment import (
    AA,
    QQ,
    RR,
    Constellation,
    CyclotomicField,
    Graph,
    NumberField,
    Permutation,
    QuadraticField,
    libgap,
    log,
    pi,
    sqrt,
)
from hypothesis import given, settings
from hypothesis import strategies as st
from marks import long

import sage_wbptree as package
from sage_wbptree import (
    LimitError,
    LWBPTree,
    LWBPTrees,
    Passport,
    RootedLWBPTrees,
)


@st.composite
def trees(draw):
    P = Passport(*draw(oracles.passports(4, 5).filter(lambda sides: Passport(*sides).has_tree())))
    return draw(st.sampled_from(LWBPTrees(P.full() if draw(st.booleans()) else P)[:20]))


@settings(max_examples=60)
@given(trees())
def test_ways_back(T):
    G = T.to_graph()
    assert G.is_tree() and G.weighted() and len(G.faces()) == 1
    assert all(G.get_embedding()[v] == T.neighbors(v)[::-1] for v in T.vertices())
    assert all(G.edge_label(b, w) == weight for b, w, weight in T.edges())
    assert LWBPTree.from_graph(G) == T.parent()(G) == LWBPTree.from_json(T.to_json()) == T
    assert LWBPTree.from_constellation(T.to_constellation()) == T.forget_labels()
    R = T.rooted(*T.edges()[-1][:2])
    assert LWBPTree.from_ordered_tree(R.to_ordered_tree(), T.passport()) == R


@settings(max_examples=60)
@given(trees())
def test_constellations(T):
    C = T.to_constellation()
    black, white, faces = C.g()
    assert (black * white * faces).is_one() and C.genus() == 0
    P = T.passport()
    assert [list(shape) for shape in C.profile()[:2]] == [P.black_weights(), P.white_weights()]
    assert C.profile()[2][0] == P.n_vertices() - 1
    assert LWBPTree.from_constellation([~black, ~white]) == T.mirror().forget_labels()
    assert LWBPTree.from_constellation([white, black]) == T.swap_colors().forget_labels()
    if P.black_weights()[1:2] <= [1]:
        assert T.dual().dual() == T.forget_labels()
        assert T.dual().mirror() == T.mirror().dual()
        assert T.is_self_dual() == C.is_isomorphic(T.dual().to_constellation())
    else:
        assert not T.is_self_dual()
        with pytest.raises(ValueError, match="second big face"):
            T.dual()


def test_labels_that_show_other_weights():
    for R in RootedLWBPTrees(Passport("3 1_1 1_2 | 4 1").perturbed()):
        assert LWBPTree.from_ordered_tree(R.to_ordered_tree(), R.passport()) == R
        assert LWBPTree.from_graph(R.to_graph()) == R.tree()


def test_the_permutations_turn_anticlockwise():
    T = LWBPTrees("6 | 3 2 1")({6: [-1, -2, -3], -1: [6], -2: [6], -3: [6]})
    black, white, _ = T.to_constellation().g()
    weight = {i: len(cycle) for cycle in white.cycle_tuples(singletons=True) for i in cycle}
    assert oracles.from_least([weight[i] for i in black.cycle_tuples()[0]]) == (1, 2, 2, 3, 3, 3)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ([[2, 3, 1], [2, 3, 1]], "genus 1"),
        ([[2, 1, 4, 3], [4, 3, 2, 1]], "second big face, of degree 2"),
        ([[2, 1, 3], [1, 2, 3]], "not connected"),
        ([[2, 1], [1, 2], [1, 2]], "not the identity"),
        ([[1, 1], [1, 2]], "not a permutation"),
        ([[1]] * 4, "this has 4"),
        ([[], []], "empty"),
    ],
)
def test_what_is_no_weighted_tree(data, cause):
    with pytest.raises(ValueError, match=cause):
        LWBPTree.from_constellation(data)


def test_other_ways_to_give_permutations():
    star = LWBPTrees("3 | 1^3").first()
    assert LWBPTree.from_constellation([Permutation("(1,2,3)"), Permutation([])]) == star
    assert LWBPTree.from_constellation(Constellation([[1, 2, 0], [0, 1, 2], None])) == star


def test_graphs_that_are_no_tree_of_the_passport():
    T = LWBPTrees("4 | 2 1^2").first()
    G = T.to_graph()
    G.set_edge_label(*T.edges()[0][:2], 5)
    with pytest.raises(ValueError, match="is labeled 5"):
        LWBPTree.from_graph(G)
    with pytest.raises(ValueError, match="no valid embedding"):
        T.parent()(Graph(T.edges()))
    with pytest.raises(ValueError, match="name one vertex as black="):
        LWBPTree.from_graph(Graph([(0, 1)]))
    with pytest.raises(ValueError, match="cycle"):
        LWBPTree.from_graph(Graph([(0, 1), (1, 2), (2, 3), (3, 0)]), black=0)
    with pytest.raises(LimitError, match="deep"):
        RootedLWBPTrees([2] * 300 + [1], [2] * 300 + [1]).an_element().to_ordered_tree()


def test_monodromy_groups(reference, size):
    # The reference triples generate a model of each named group.
    models = {}
    for record in reference("belyidb"):
        generators = [libgap.PermList(images) for images in record["triples"][0]]
        models.setdefault(record["degree"], {})[record["group"]] = libgap.Group(generators)

    def name(T):
        n, group = T.passport().total_weight(), libgap(T.monodromy_group())
        (found,) = (
            label
            for label, model in models[n].items()
            if model.Size() == group.Size()
            and libgap.IsConjugate(libgap.SymmetricGroup(n), model, group)
        )
        return found

    for row in reference("belyidb_counts"):
        if size(sum(row["black"]) <= 6, True):
            assert Counter(map(name, LWBPTrees(row["black"], row["white"]))) == row["by_group"]


def test_reference_triples_read_back(reference, size):
    for record in reference("belyidb")[:: size(4, 1)]:
        for reading in record["tree_readings"]:
            order = [reading[f"{part}_index"] for part in ("black", "white", "face")]
            found = [LWBPTree.from_constellation([t[i] for i in order]) for t in record["triples"]]
            assert len(set(found)) == len(found)
            assert set(found) <= set(LWBPTrees(reading["black"], reading["white"]))
            assert {T.monodromy_group().order() for T in found} == {record["group_order"]}


x = QQ["x"].gen()
a = NumberField(x**3 - 3 * x + 1, "a", embedding=RR(1.5)).gen()
r, z = QuadraticField(2, "r").gen(), CyclotomicField(5).gen()
roots = [AA(p).sqrt() for p in (2, 3, 5, 7, 11, 13, 17, 19)]
PASSPORTS = [
    Passport("3 1_1^2 1_2 | 4 2"),
    Passport([10**400, "1/3"], [10**400 - 1, "4/3"]),
    Passport({"é\n": 2, (1, ("b", 2)): 1, 7: -3}),
    Passport({"hub": -3, "tip": 1}, multiplicities={"tip": 3}),
    Passport("2 1 | 2 1").perturbed(-1),
    Passport([pi, sqrt(2), log(3)], [pi - 1, 1 + sqrt(2) + log(3)]),
    Passport([pi, roots[0]], [pi - 1, 1 + roots[0]]),
    Passport(roots[:3], [sum(roots[:3])]),
    Passport([roots[0], roots[0] + QQ(10) ** -40], [2 * roots[0] + QQ(10) ** -40]),
    Passport([a, a * a], [a * a + a - 1, 1]),
    Passport([r, 1], [r + 1]),
    Passport([z + z**4, 1], [z + z**4 + 1]),
]


@pytest.mark.parametrize("P", [*PASSPORTS, *long(Passport(roots, [sum(roots)]))])
def test_json_is_exact(P):
    back = Passport.from_json(P.to_json())
    assert back == P and hash(back) == hash(P) and back.to_json().isascii()
    full = P.full()
    for parent in (
        LWBPTrees(P),
        RootedLWBPTrees(P),
        LWBPTrees(full, zero_edges=True),
        package.LWBPForests(full),
        package.TwiceMarkedTrees(full),
        package.TwiceMarkedForests(full),
    ):
        element = parent.an_element()
        back = LWBPTree.from_json(element.to_json())
        assert back == element and repr(back.parent()) == repr(parent)


def test_conjugate_fields_differ():
    b = NumberField(x**3 - 3 * x + 1, "a", embedding=RR(0.3)).gen()
    assert Passport([a, 2], [a + 2]) != Passport([b, 2], [b + 2])


def test_json_vertices_may_come_in_any_order():
    T = LWBPTrees("3 1^3 | 4 1^2").first()
    data = json.loads(T.to_json())
    new = random.Random(0).sample(range(7), 7)
    rows = [{**v, "neighbors": [new[u] for u in v["neighbors"]]} for v in data["vertices"]]
    data["vertices"] = [rows[new.index(i)] for i in range(7)]
    data["version"] = QQ(1).numerator()
    data["edges"] = [[new[b], new[w], weight] for b, w, weight in data["edges"]]
    assert LWBPTree.from_json(data) == T


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "format version 2"),
        ({"format": "other"}, "has the format 'other'"),
        ({"kind": "bush"}, "none of tree"),
        ({"marks": [0, 2]}, "marks do not suit"),
        ({"edges": [[0, 2, "2"]]}, "1 of the edges are missing"),
        ({"edges": [[0, 2, "1"], [1, 2, "2"]]}, "is labeled 1"),
        ({"edges": [[0, 2, 2.0], [1, 2, 1]]}, "should be in quotes"),
        ({"vertices": []}, "0 vertices"),
    ],
)
def test_json_that_contradicts_itself(change, cause):
    with pytest.raises(ValueError, match=cause):
        LWBPTree.from_json({**json.loads(LWBPTrees("2 1 | 3").first().to_json()), **change})


def test_passports_and_trees_as_results_of_a_sweep(tmp_path):
    def both(P):
        return P.full(), LWBPTrees(P)[:1]

    pairs = list(package.sweep(both, package.Passports(3), path=tmp_path / "s.jsonl"))
    assert [result for _, result in package.read_sweep(tmp_path / "s.jsonl")] == [
        both(P) for P, _ in pairs
    ]


def test_vertices_are_found_as_they_print():
    T = LWBPTrees("4 2 1 | 3 2^2").first()
    z = T.vertex_positions()
    assert [z[4], z["-2_1"], z.get("-2_2")] == [z[T.vertices()[i]] for i in (0, 4, 5)]
    assert "-2_1" in z and 5 not in z and 4 in T.vertices() and T.to_graph().degree(4) == 3
    assert LWBPTree.from_graph(T.to_graph(), black="-2_1").forget_labels() == T.swap_colors()
    partitions = package.PassportPartitions(T.passport().full())
    q = partitions([[2, "-2_1"], [4, 1, -3, "-2_2"]])
    assert sorted(map(len, q.restriction([2, "-2_1", 4]))) == [1, 2]
    assert len(partitions.poset().rowmotion_orbits_plots()) > 0


def test_the_genus_of_a_graph():
    assert LWBPTrees("3 1^2 | 4 1").first().to_graph().genus() == 0
