"""The seven invariants, against their definitions and against the Galois orbits."""

from functools import cache
from itertools import combinations, product
from math import gcd, lcm

import pytest
from doctest_environment import libgap
from marks import long

from sage_wbptree import LWBPTree, LWBPTrees, Passports, atlas_orbits

NAMES = ["symmetry", "group", "duality", "sign", "quotients", "classes", "cartographic"]
WEIGHTS = [*range(1, 7), *long(7, 8, 9)]


def triple(tree):
    return [libgap.PermList(list(g.tuple())) for g in tree.to_constellation().g()]


def label(group):
    return int(libgap.function_factory("TransitiveIdentification")(group))


def cartographic_labels(tree):
    n, (a, b, c) = int(tree.passport().total_weight()), triple(tree)
    exchange = libgap.PermList([*range(n + 1, 2 * n + 1), *range(1, n + 1)])
    groups = (libgap.Group(x * y**exchange, exchange) for x, y in ((b, c), (c, a), (a, b)))
    return tuple(f"{2 * n}T{label(group)}" for group in groups)


@cache
def library_group(n, number):
    group = libgap.function_factory("TransitiveGroup")(n, number)
    outer = libgap.SymmetricGroup(n).Normalizer(group).RightTransversal(group).AsList()
    return group, list(group.ConjugacyClasses()), list(outer)


def classes(tree):
    """The least positions among the classes of the library's group, for all powers and numberings."""
    n, generators = tree.passport().total_weight(), triple(tree)
    group, listed, outer = library_group(n, label(libgap.Group(generators)))
    move = libgap.SymmetricGroup(n).RepresentativeAction(libgap.Group(generators), group)
    order = lcm(*(int(g.Order()) for g in generators))
    powers = (k for k in range(1, order + 1) if gcd(k, order) == 1)
    return label(group), min(
        [next(i for i, c in enumerate(listed) if (g**k) ** (move * x) in c) for g in generators]
        for k, x in product(powers, outer)
    )


@pytest.mark.parametrize("weight", WEIGHTS)
def test_conjugate_trees_are_not_separated(weight):
    for passport in Passports(weight):
        if passport.black_weights() >= passport.white_weights():
            for first, *others in LWBPTrees(passport).galois_orbits():
                assert [first.separating_invariants(T) for T in others] == [{}] * len(others)


@pytest.mark.parametrize(
    "passports",
    [
        [
            "7 1^3 | 4^2 1^2",
            "7 1^2 | 2^4 1",
            "4 2 1 | 2^2 1^3",
            "5 3 1 | 3 2^2 1^2",
            "4 2 1^2 | 4 2 1^2",
        ],
        *long(*map(Passports, range(2, 11))),
    ],
)
def test_the_groups_and_classes_follow_their_definitions(passports):
    for passport in passports:
        trees = [row.tree for row in atlas_orbits(passport)]
        # A lone orbit is compared with nothing, and GAP is slow to label its groups.
        if len(trees) == 1:
            continue
        values = {
            T: {"group": T.monodromy_label(), "cartographic": cartographic_labels(T)} for T in trees
        }
        for S, T in combinations(trees, 2):
            found = S.separating_invariants(T)
            for name in "group", "cartographic":
                pair = values[S][name], values[T][name]
                assert found.get(name) == (pair if pair[0] != pair[1] else None)
            assert ("classes" in found) == (classes(S) != classes(T))


def test_the_cartographic_groups_can_be_reproduced():
    S, T = (row.tree for row in atlas_orbits("7 1^3 | 4^2 1^2"))
    labels = [
        tuple(f"20T{label(libgap(X.cartographic_group(faces=i)))}" for i in range(3))
        for X in (S, T)
    ]
    assert S.separating_invariants(T) == {"cartographic": tuple(labels)}
    assert S.cartographic_group(faces=2) == S.cartographic_group()
    with pytest.raises(ValueError, match="faces"):
        S.cartographic_group(faces=3)


def test_large_groups_are_compared_without_labels():
    S, T = LWBPTrees("41^3 | 5 1^118")
    assert S.separating_invariants(T) == {}
    S, T = (orbit[0] for orbit in LWBPTrees("6 5 4 3 2 | 5 1^15").galois_orbits())
    assert list(S.separating_invariants(T)) == ["sign"]
    S, T = sorted(LWBPTrees("3^10 | 2^15"), key=LWBPTree.automorphism_group_order)[::3]
    found = S.separating_invariants(T)
    assert found["symmetry"] == (1, 3) and found["group"] == (
        S.monodromy_group(),
        T.monodromy_group(),
    )


def test_labels_count():
    trees = LWBPTrees("1_1 1_2 1_3 1_4 | 4")
    for first, second in trees.galois_orbits():
        assert first.separating_invariants(second) == {}
    symmetric, other = sorted(LWBPTrees("1_1^2 1_2^2 | 4"), key=LWBPTree.automorphism_group_order)[
        ::-1
    ]
    assert symmetric.separating_invariants(other) == {"symmetry": (2, 1)}


def test_what_is_left_out_or_refused():
    S, T = LWBPTrees("4 2 1 | 2^2 1^3")[:2]
    assert list(S.separating_invariants(T, without="classes")) == ["group", "cartographic"]
    assert S.separating_invariants(T, without=iter(NAMES)) == {}
    for other, without, error, words in [
        (T, "groups", ValueError, "they are symmetry, group"),
        (T, 3, TypeError, "a name"),
        (T.swap_colors(), (), ValueError, "different passports"),
        (repr(T), (), TypeError, "give a tree"),
    ]:
        with pytest.raises(error, match=words):
            S.separating_invariants(other, without)
    halves = LWBPTrees("1/2 | 1/2").first()
    with pytest.raises(ValueError, match="integer weights"):
        halves.separating_invariants(halves)
