import re
from itertools import islice

import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.categories.sets_cat import EmptySetError

from sage_wbptree import (
    LWBPForests,
    LWBPTrees,
    Passport,
    RootedLWBPTrees,
    TwiceMarkedForests,
    TwiceMarkedTrees,
)


def check_against_brute_force(P):
    full = P.full()
    vertices = full.index_set()
    weights = [full.weight(v) for v in vertices]
    rotations = list(oracles.plane_forests(weights))
    assert sorted(map(oracles.rotation_of, LWBPTrees(full))) == sorted(rotations)
    trees, rooted = LWBPTrees(P), RootedLWBPTrees(P)
    classes = {}
    for rotation in rotations:
        T = trees({v: [vertices[u] for u in around] for v, around in zip(vertices, rotation)})
        labels = [str(T.label(v)) for v in vertices]
        shapes = oracles.rooted_shapes(rotation, labels, weights)
        assert T.automorphism_group_order() == shapes.count(shapes[0])
        first = classes.setdefault(frozenset(shapes), T)
        assert first == T and hash(T) == hash(first)
    assert len(set(classes.values())) == len(classes) == trees.cardinality()
    assert set(trees) == set(classes.values()) and len(list(trees)) == len(classes)
    assert len(set(rooted)) == len(list(rooted)) == rooted.cardinality() == sum(map(len, classes))
    if classes:
        assert trees(repr(trees.an_element())) in set(classes.values())


def test_small_passports(size):
    for sides in oracles.small_passports(size(6, 7), 7):
        check_against_brute_force(Passport(*sides))


@settings(max_examples=60)
@given(oracles.passports(4, 5), st.sampled_from([1, 2**61, 2**200]), st.randoms())
def test_passports_between_trivial_and_full(sides, scale, random):
    black, white = ([w * scale for w in side] for side in sides)
    if scale > 1:
        black[0] += 1
        white[0] += 1
    counts = {}
    for weight in oracles.signed(black, white):
        label = f"{weight}_{random.randrange(2)}"
        counts[label] = counts.get(label, 0) + 1
    check_against_brute_force(Passport(" ".join(f"{s}^{m}" for s, m in counts.items())))


def test_listing_has_the_counted_length(size):
    @settings(max_examples=size(40, 150))
    @given(oracles.passports(12, 3))
    def check(sides):
        trees = LWBPTrees(*sides)
        listed = list(islice(trees, 3000))
        assert len(set(listed)) == len(listed) == min(3000, trees.cardinality())
        assert all(repr(T) in trees for T in listed[::50])
        if listed:
            assert repr(trees.an_element()) in trees

    check()


def test_listing_with_more_kinds_than_a_word_holds():
    black = [w for w in range(1, 46) for _ in range(2)]
    listed = list(islice(LWBPTrees(black, black), 500))
    assert len(set(listed)) == 500


def test_forests(size):
    for sides in oracles.small_passports(size(5, 6), 6):
        P = Passport(*sides).full()
        expected = sorted(oracles.plane_forests(oracles.signed(*sides), connected=False))
        forests = LWBPForests(P)
        assert sorted(map(oracles.rotation_of, forests)) == expected
        assert forests.cardinality() == len(expected)
        for F in forests:
            assert sorted(e for T in F.connected_components() for e in T.edges()) == sorted(
                F.edges()
            )
        if P.n_vertices() < 6:
            for marked in TwiceMarkedForests(P), TwiceMarkedTrees(P):
                assert len(set(marked)) == marked.cardinality()
                assert all(marked(repr(G)) == G for G in marked)


@given(oracles.passports())
def test_mirror_and_colors(sides):
    for T in islice(LWBPTrees(Passport(*sides).full()), 5):
        swapped = T.swap_colors()
        assert swapped.swap_colors() == T == T.mirror().mirror()
        assert repr(swapped) in swapped.parent()
        assert swapped.forget_labels() == T.forget_labels().swap_colors()
        assert T.forget_labels() == LWBPTrees(*sides)(repr(T))


SQUARE = {2: [-2, -1], 1: [-2, -1], -2: [2, 1], -1: [2, 1]}


@pytest.mark.parametrize(
    "system, cause",
    [
        ({2: [-2], -2: [2], 1: [-1]}, "vertex -1 has no neighbors"),
        ({2: [-2], -2: [2], 1: [-1], -1: [1]}, "vertex 1 is not connected to 2"),
        (SQUARE, "is on a cycle"),
        ({**SQUARE, 2: [-2, 1]}, "from 2 to 1 joins vertices of the same color"),
        ({**SQUARE, 2: [-2, -2]}, "from 2 to -2 stands twice"),
        ({**SQUARE, 2: [-2]}, "-1 lists 2, which does not list it"),
        ({**SQUARE, 7: [2]}, "7 is not a label"),
        ({**SQUARE, "2": [-2]}, "vertex 2 is given twice"),
        ({2: [-2], -2: [2, 1], 1: [-2, -1], -1: [1]}, "from 1 to -2 would have weight 0"),
        ({2: [-1], -1: [2, 1], 1: [-2, -1], -2: [1]}, "from 1 to -1 would have weight -1"),
    ],
)
def test_bad_rotation_systems(system, cause):
    trees = LWBPTrees("2 1 | 2 1")
    assert system not in trees
    with pytest.raises(ValueError, match=re.escape(cause)):
        trees(system)


def test_bad_marks_and_passports():
    T = LWBPTrees("2 1 | 3").first()
    for call, cause in [
        (lambda: T.rooted(2, 1), "no edge from 2 to 1"),
        (lambda: T.rooted(-3, 1), "-3 is white"),
        (lambda: T.marked(1, 1), "must differ"),
        (lambda: LWBPTrees("1 1 | 2")(T), "its passport is"),
        (lambda: LWBPForests("1 1 | 2"), r"call \.full\(\)"),
        (lambda: LWBPForests("2 1 | 2 1")({2: [-1], -1: [2], 1: [-2], -2: [1]}), "sum to 1, not 0"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_empty_set():
    trees = LWBPTrees("2 2 | 2 2")
    assert trees.is_empty() and trees.list() == [] and trees.cardinality() == 0 == trees.mass()
    for method in trees.an_element, trees.random_element:
        with pytest.raises(EmptySetError):
            method()
    with pytest.raises(IndexError):
        trees[0]


def test_slices():
    trees = LWBPTrees("8 5 2 1 | 7 6 3")
    listed = list(trees)
    for part in slice(3), slice(5, 70, 9), slice(-4, None), slice(None, None, -7), slice(90, 99):
        assert trees[part] == listed[part]
    assert trees[-1] == trees.last() == listed[83]
