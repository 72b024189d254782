"""The search by group, against sifting and BelyiDB; labels, primitivity and quotients."""

import random
from collections import Counter
from math import inf

import oracles
import pytest
from doctest_environment import (
    PSL,
    AlternatingGroup,
    CyclicPermutationGroup,
    DihedralGroup,
    MathieuGroup,
    PermutationGroup,
    SymmetricGroup,
    libgap,
)
from marks import long

from sage_wbptree import LimitError, LWBPTree, LWBPTrees, Passport, trees_with_monodromy
from sage_wbptree.runtime import sage_parts


def are_conjugate(G, H):
    everything = libgap.SymmetricGroup(G.degree())
    return G.order() == H.order() and bool(everything.IsConjugate(libgap(G), libgap(H)))


def test_reference_counts(reference, size):
    rows = [row for row in reference("belyidb_counts") if sum(row["black"]) <= size(6, inf)]
    wanted = {}
    for row in rows:
        passport = Passport(row["black"], row["white"])
        assert Counter(T.monodromy_label() for T in LWBPTrees(passport)) == row["by_group"]
        for label, count in row["by_group"].items():
            assert len(trees_with_monodromy(label, passport)) == count, (label, passport)
            wanted.setdefault(label, {})[passport] = count
    # Without a passport, and for the groups that have no tree.
    for degree, groups in enumerate([1, 1, 2, 5, 5, 16, 7, 50][: size(6, 8)], 1):
        for label in (f"{degree}T{k + 1}" for k in range(groups)):
            found = Counter(T.passport() for T in trees_with_monodromy(label))
            assert found == wanted.get(label, {}), label


def composed_tree(generator):
    """A tree of the passport of a composition: a symmetric tree, or one with its edges halved."""
    heaviest, n = generator.choice([(1, 5), (1, 6), (2, 3), (2, 4)])
    weights, _ = oracles.random_tree(n, generator, lambda g: g.randint(1, heaviest))
    small = Passport(list(weights.values()))
    (first, *others), white = small.black_weights(), small.white_weights()
    if heaviest == 1:
        return generator.choice(LWBPTrees([first, *others, *white], [2] * (n - 1)).list())
    factor = generator.choice([2, 3] if small.total_weight() < 5 else [2])
    return generator.choice(LWBPTrees([factor * first, *others * factor], white * factor).list())


@pytest.fixture(scope="module")
def sides_with_trees():
    return [s for s in oracles.small_passports(9) if sum(s[0]) > 6 and Passport(*s).has_tree()]


@pytest.mark.parametrize("seed", [*range(9), *long(*range(9, 30))])
def test_the_search_agrees_with_sifting(seed, sides_with_trees):
    generator = random.Random(seed)
    if seed % 3:
        trees = LWBPTrees(composed_tree(generator).passport()).list()
    else:
        trees = LWBPTrees(*generator.choice(sides_with_trees)).list()
    groups = [T.monodromy_group() for T in trees]
    for group in min(groups, key=lambda G: G.order()), generator.choice(groups):
        points = list(range(1, group.degree() + 1))
        moved = libgap(group) ** libgap.PermList(generator.sample(points, len(points)))
        found = trees_with_monodromy(moved, trees[0].passport())
        assert Counter(found) == Counter(
            T for T, G in zip(trees, groups) if are_conjugate(G, group)
        )
        assert repr(found) == repr(trees_with_monodromy(group, trees[0].passport().full()))
    if seed % 3:
        assert any(not T.is_primitive() for T in trees)


def test_known_groups():
    assert [T.passport() for T in trees_with_monodromy(CyclicPermutationGroup(4))] == [
        Passport(text) for text in ("4 | 4", "4 | 1^4", "1^4 | 4")
    ]
    assert len(trees_with_monodromy(MathieuGroup(23), "4^4 2^2 1^3 | 2^8 1^7")) == 4
    assert len(trees_with_monodromy(PSL(5, 2))) == 12
    (path,) = trees_with_monodromy(DihedralGroup(101))
    assert path == LWBPTree("(" * 101 + ")" * 101)
    assert (
        trees_with_monodromy("1T1") == trees_with_monodromy(SymmetricGroup(1)) == [LWBPTree("()")]
    )
    letters = PermutationGroup([[("a", "b", "c")], [("a", "b")]])
    assert trees_with_monodromy(letters) == trees_with_monodromy("3T2") != []


def test_labels_of_passports():
    trees = trees_with_monodromy("7T6-5.1.1_4.2.1_3.2.2")
    assert set(trees) == set(LWBPTrees("4 2 1 | 3 2^2"))
    assert trees == trees_with_monodromy(AlternatingGroup(7), "5.1.1_4.2.1_3.2.2", faces=0)
    for faces, text in enumerate(["5 1 | 3 1^3", "3 1^3 | 5 1", "5 1 | 5 1"]):
        (T,) = trees_with_monodromy("6T15-5.1_5.1_3.1.1.1", faces=faces)
        assert T.passport() == Passport(text)


def test_bad_groups():
    for arguments, cause in [
        (["6T15-5.1_5.1_3.1.1.1"], "faces=0 or faces=1 or faces=2"),
        (["7T6-5.1.1_4.2.1_3.2.2-a"], "LMFDB's own.*galois_orbits"),
        (["4T2-2.2_2.2_2.2"], "none of the three"),
        (["7T8"], "7T1 to 7T7"),
        (["32T1"], "no labels"),
        (["M23"], "no label"),
        (["0T1"], "no label"),
        (["7T5", "2 1 | 3"], "degree 7.*total weight 3"),
        ([PermutationGroup([(1, 2), (3, 4)])], "not transitive"),
        ([libgap.Group(libgap.eval("(2,3)"))], "not transitive"),
    ]:
        with pytest.raises(ValueError, match=cause):
            trees_with_monodromy(*arguments)
    with pytest.raises(TypeError, match="permutation group"):
        trees_with_monodromy(libgap.GL(2, 2))
    with pytest.raises(ValueError, match="trees_with_monodromy"):
        Passport("7T6-5.1.1_4.2.1_3.2.2")
    wreath = libgap.WreathProduct(libgap.SymmetricGroup(20), libgap.SymmetricGroup(2))
    for group in SymmetricGroup(30), wreath:
        with pytest.raises(LimitError):
            trees_with_monodromy(group)


def test_a_missing_library_names_the_pip_command():
    with pytest.raises(ImportError, match="pip install passagemath-gap-pkg-absent-data"):
        sage_parts.require_gap_library("this", "absent")


def test_quotients_are_the_systems_of_blocks(size):
    generator = random.Random(0)
    trees = [T for sides in oracles.small_passports(size(6, 8)) for T in LWBPTrees(*sides)]
    for T in trees + [composed_tree(generator) for _ in range(size(15, 40))]:
        group, wanted = libgap(T.monodromy_group()), set()
        n, generators = T.passport().total_weight(), list(map(libgap, T.to_constellation().g()))
        for block in group.AllBlocks() if n > 1 else ():
            blocks = group.Orbit(block, libgap.OnSets)
            wanted.add(LWBPTree([g.Permutation(blocks, libgap.OnSets) for g in generators]))
        assert Counter(T.quotients()) == Counter(wanted), T
        assert T.is_primitive() == (not wanted)


def test_quotients_of_large_trees():
    path = LWBPTree("(" * 12 + ")" * 12)
    assert path.quotients() == [LWBPTree("(" * n + ")" * n) for n in (2, 3, 4, 6)]
    assert len(LWBPTrees([2**15], [2**15]).first().quotients()) == 14
    assert LWBPTree("(" * 20011 + ")" * 20011).is_primitive()


@pytest.mark.parametrize(
    ("base", "top"), [(3, "Group((1,2,3,4,5,6,7,8,9,10,11,12,13,14))"), (7, "PSL(2,11)")]
)
def test_a_group_with_very_many_classes_is_refused(base, top):
    group = libgap.eval(f"WreathProduct(CyclicGroup(IsPermGroup, {base}), {top})")
    with pytest.raises(LimitError, match="the classes of this group"):
        trees_with_monodromy(group)
