"""Deleting, adding, cutting, grafting and reweighting, against a model made of dictionaries."""

import random
from collections import Counter

import oracles
import pytest
from doctest_environment import AA, QQ, SR, QuadraticField, dumps, loads, pi, sqrt
from doctest_environment import TestSuite as Suite
from marks import long

from sage_wbptree import Label, LWBPTree, LWBPTrees, Passport

NEW = "the new leaf"


def model(T):
    """For each vertex its color, and its neighbors in order with the weights of their edges."""
    return {
        v: (bool(T.weight(v) > 0), [(u, T.edge_weight(u, v)) for u in T.neighbors(v)])
        for v in T.vertices()
    }


def check(S, expected, names):
    """Compare S with a model on the old vertices. The one vertex that has no name is the new leaf."""
    names = dict(names)
    for leaf in set(S.vertices()) - set(names.values()):
        assert names.setdefault(NEW, leaf) == leaf
    assert names.keys() == expected.keys() and len(set(names.values())) == len(names)
    found = model(S)
    for v, (is_black, row) in expected.items():
        row = [(names[u], weight) for u, weight in row]
        assert found[names[v]] in [(is_black, row[i:] + row[:i]) for i in range(len(row))]
    for v in S.vertices():
        assert not isinstance(v, Label) or v + 0 == S.weight(v)
    assert S.parent() is LWBPTrees(S.passport()) and S.parent()(S.to_dict()) == S


def side(tree, near, far):
    found, pending = {}, [near]
    while pending:
        v = pending.pop()
        found[v] = tree[v]
        pending += [u for u, _ in tree[v][1] if u != far and u not in found]
    return {**found, far: (tree[far][0], [edge for edge in tree[far][1] if edge[0] == near])}


def composed(first, second):
    return {v: second[w] for v, w in first.items() if w in second}


def check_operations(T, other_weight=2):
    tree, is_trivial = model(T), T.passport() == T.passport().trivial()
    own = [v for v in T.vertices() if not isinstance(v, Label)]

    def check_names(S, names, far=None):
        P = S.passport()
        assert P.trivial() == P if is_trivial else P.is_full()
        assert all(names[v] == v for v in own if v in names and v != far)

    for leaf in T.leaves() if len(tree) > 2 else ():
        ((v, weight),), (S, names) = tree[leaf][1], T.delete_leaf(leaf, certificate=True)
        rest = {u: (color, [e for e in row if e[0] != leaf]) for u, (color, row) in tree.items()}
        del rest[leaf]
        check(S, rest, names)
        check_names(S, names)
        before = T.neighbors(v)[T.neighbors(v).index(leaf) - 1]
        back, more = S.add_leaf(names[v], weight, names[before], certificate=True)
        (new,) = set(back.vertices()) - set(more.values())
        check(back, tree, {**composed(names, more), leaf: new})
        assert back.forget_labels() == T.forget_labels() and T.delete_leaf(leaf) == S
    for black, white, _ in T.edges():
        for u, v in (black, white), (white, black):
            A, B, a, b = T.cut(u, v, certificate=True)
            check(A, side(tree, u, v), a)
            check(B, side(tree, v, u), b)
            check_names(A, a, v)
            back, first, second = A.graft(a[v], B, b[u], certificate=True)
            check(back, tree, {**composed(a, first), **composed(b, second)})
            assert back.forget_labels() == T.forget_labels() and T.cut(u, v) == (A, B)
            row, place = tree[u][1], T.neighbors(u).index(v) + 1
            longer = {u: (tree[u][0], [*row[:place], (NEW, other_weight), *row[place:]])}
            S, names = T.add_leaf(u, other_weight, after=v, certificate=True)
            check(S, {**tree, **longer, NEW: (not tree[u][0], [(u, other_weight)])}, names)
            check_names(S, names)
        changed = {
            x: (color, [(y, other_weight if {x, y} == {u, v} else w) for y, w in row])
            for x, (color, row) in tree.items()
        }
        S, names = T.with_edge_weights({(u, v): other_weight}, certificate=True)
        check(S, changed, names)
        check_names(S, names)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, *long(6, 7)])
def test_all_small_trees(n):
    for T in LWBPTrees(n):
        check_operations(T)
        if n < 5:
            check_operations(T.full(), QQ(1) / 2)


AMOUNTS = {
    "integers": [1, 1, 2],
    "symbolic": [SR(1), pi, sqrt(2)],
    "algebraic": [AA(1), AA(2).sqrt()],
    "number field": [QuadraticField(5)(1), QuadraticField(5).gen()],
}


@pytest.mark.parametrize("kind", AMOUNTS)
def test_seeded_trees_with_labels_and_real_weights(kind, size):
    amounts = AMOUNTS[kind]
    for generator in map(random.Random, range(size(1, 8))):
        weights, neighbors = oracles.random_tree(size(4, 7), generator, lambda g: g.choice(amounts))
        T = LWBPTrees(weights)(neighbors)
        for labeled in T, T.forget_labels(), T.forget_labels().full():
            check_operations(labeled, amounts[-1])


@pytest.mark.parametrize(
    "P",
    ["1_1^2 1_2 | 3", "tip:1^2 2 hub:-4", Passport("2 1 | 2 1").perturbed(), {1: 2, 2: 1, -1: -3}],
    ids=str,
)
def test_partial_own_and_perturbed_labels(P):
    for T in LWBPTrees(P):
        check_operations(T, 1)


def test_the_results_obey_the_laws_of_trees():
    T = LWBPTrees("tip:1^2 3 -4 -1").first()
    results = [T.delete_leaf(-1), T.add_leaf(-1, pi), *T.cut(3, -4), T.with_edge_weights({})]
    for S in [*results, T.graft(-1, T.forget_labels(), "1_1")]:
        Suite(S).run(raise_on_failure=True)
        assert loads(dumps(S)) == LWBPTree.from_json(S.to_json()) == S.parent()(repr(S)) == S
        assert S in S.parent().list() and hash(S.parent()(S.to_dict())) == hash(S)


def test_the_new_names():
    T = LWBPTrees("3 1_1 1_2 | 4 1").first()
    S, names = T.add_leaf(-4, after=3, certificate=True)
    assert str((S.neighbors(-5), names["1_1"], names["1_2"])) == "([3, 1_3, 1_1, 1_2], 1_1, 1_2)"
    star = LWBPTrees("3 | 1_1 1_2 1_3").first()
    assert all(star.cut(3, leaf)[0] == star for leaf in star.leaves())
    own = LWBPTrees({1: 2, "b": -2}).first()
    assert repr(own.add_leaf("b").passport()) == "(1_1 1:2 b:-3)"
    assert repr(own.add_leaf(1).passport()) == "(-1 1:3 b:-2)"
    assert "pi_1" in repr(LWBPTrees({"pi": 1, "b": -1}).first().add_leaf("b", pi))
    path = LWBPTrees({"a": 1, "b": -2, "c": 2, "d": -1}).first()
    with pytest.raises(ValueError, match="both trees have the label b; call forget_labels"):
        path.graft("a", path, "d")
    assert Counter(path.graft("a", path.forget_labels(), -1).degree()) == {1: 2, 2: 4}


def test_what_cannot_be_done():
    T, edge = LWBPTrees("2 1 | 3").first(), LWBPTree("()")
    zero = LWBPTrees("1_1 1_2 | 1_1 1_2", zero_edges=True).first()
    for work, cause in [
        (lambda: edge.delete_leaf(1), "single edge"),
        (lambda: T.delete_leaf(-3), "-3 is no leaf, since it has 2 neighbors"),
        (lambda: LWBPTree(T.to_dyck_word(weights=True)), "weights=weights"),
        (lambda: T.delete_leaf(7), "7 is not a label"),
        (lambda: T.add_leaf(-3), r"neighbors \[2, 1\].*after="),
        (lambda: T.add_leaf(2, after=1), "no edge from 2 to 1"),
        (lambda: T.add_leaf(2, 0), "must be positive, not 0"),
        (lambda: T.add_leaf(2, 3 - pi), "must be positive"),
        (lambda: T.cut(2, 1), "no edge from 2 to 1"),
        (lambda: T.cut(2, 2), "no edge from 2 to 2"),
        (lambda: T.cut(2, -3, 2), "certificate must be True or False"),
        (lambda: T.graft(2, T, 2), "opposite weights, not 2 and 2"),
        (lambda: T.graft(-3, T, 2), "no leaf"),
        (lambda: T.graft(1, edge.rooted(1, -1), -1), "tree without marks"),
        (lambda: T.with_edge_weights({(2, -3): -1}), "must be positive"),
        (lambda: T.with_edge_weights({(2, -3): 1, (-3, 2): 2}), "two weights"),
        (lambda: T.with_edge_weights({2: 1}), "pair of its ends"),
        (lambda: T.with_edge_weights([1, 2]), "give a dictionary"),
        (lambda: zero.delete_leaf(zero.leaves()[0]), "weighs zero"),
        (lambda: zero.with_edge_weights({}), "weighs zero"),
    ]:
        with pytest.raises((ValueError, TypeError), match=cause):
            work()
    assert T.add_leaf(2).n_edges() == T.graft(1, T.swap_colors(), -1).n_edges() == 3
    assert T.with_edge_weights({(2, -3): 1, (-3, 2): 1}) == LWBPTree("(())")
    mended = zero.with_edge_weights({e: 1 for e in zero.edges() if not e[2]})
    assert mended == LWBPTree("((()))")


def test_an_edited_graph_names_the_operations():
    T = LWBPTrees("3 1^2 | 4 1").first()
    smaller, heavier = T.to_graph(), T.to_graph()
    smaller.delete_vertex(-1)
    heavier.set_edge_label(3, -1, 5)
    for G, meant in (smaller, T.delete_leaf(-1)), (heavier, T.with_edge_weights({(3, -1): 5})):
        for read in LWBPTree, LWBPTree.from_graph:
            with pytest.raises(ValueError, match=r"black=v.*delete_leaf, add_leaf, cut, graft"):
                read(G)
        assert LWBPTree(G, black=3) == meant
