"""Labels: relabeling, the accessors that take a label, and that a label is no number."""

import random
import re

import doctest_environment as sage
import pytest
import samples
from doctest_environment import (
    sage_eval,
)

import sage_wbptree as package
from sage_wbptree import LWBPTrees

SETS = [name for name in package.__all__ if name.endswith(("Trees", "Forests", "Permutations"))]
SWAP = {"1_1": "1_2", "1_2": "1_1"}


@pytest.mark.parametrize("name", [name for name in SETS if "Permutations" not in name])
def test_relabel_is_what_the_text_says(name):
    things = getattr(package, name)(samples.FULL)
    for x in things:
        text = re.sub(r"\b1_[12]", lambda match: SWAP[match[0]], repr(x))
        assert x.relabel(SWAP) == things(text) and x.relabel(SWAP).parent() is things
        assert x.relabel({}) == x == x.relabel(SWAP).relabel(SWAP)


def test_relabel_in_a_passport_that_is_not_full():
    trees = LWBPTrees("1_1^2 1_2^2 2 | 6")
    for T in trees:
        before, after = ([str(S.label(v)) for v in S.neighbors(-6)] for S in (T, T.relabel(SWAP)))
        assert after == [SWAP.get(label, label) for label in before]
    cycle = {"1_1": "1_2", "1_2": "1_3", "1_3": "1_1"}
    R = LWBPTrees("1^3 | 3").first().rooted("1_1", -3)
    assert R.relabel(cycle) == R and str(R.relabel(cycle).marks()) == "(1_2, -3)"


def test_bad_relabelings():
    T = LWBPTrees(samples.FULL).first()
    for images, cause in [
        ({"1_1": "1_2"}, "two labels would become 1_2"),
        ({"1_1": -1, -1: "1_1"}, "weights differ"),
        ({11: 12, 12: 11}, "put it in quotes"),
        ({"1_1": "1_2", "1₁": "1_1"}, "given twice"),
    ]:
        with pytest.raises(ValueError, match=cause):
            T.relabel(images)
    with pytest.raises(ValueError, match="multiplicities differ"):
        LWBPTrees("1_1^2 1_2 | 3").first().relabel(SWAP)
    with pytest.raises(TypeError, match="dictionary"):
        T.relabel(["1_2", "1_1"])


def test_the_small_accessors():
    for x in samples.forests().values():
        assert x.to_dict() == {v: x.neighbors(v) for v in x.vertices()}
        for v in x.vertices():
            assert x.degree(v) == sum(v in edge[:2] for edge in x.edges())
            assert sum(x.edge_weight(v, u) for u in x.neighbors(v)) == abs(x.weight(v))
        x.to_dict()[x.vertices()[0]].clear()
        assert all(x.to_dict().values())
    p = package.PassportPermutations(samples.FULL)[77]
    assert [p.index(v) for v in p] == [p.index(str(v)) for v in p] == list(range(5))
    with pytest.raises(ValueError, match="not a label"):
        p.index(7)


@pytest.mark.parametrize(
    "code",
    ["v > 0", "0 < v", "v <= 0.5", "-v", "abs(v)", "ZZ(v)", "QQ(v)", "int(v)", "2*v", "v - 1"],
)
def test_a_label_is_no_number(code):
    T = LWBPTrees("4 2 1 | 3 2^2").first()
    for v in T.black_vertices() + T.white_vertices():
        with pytest.raises(TypeError, match=r"T\.weight\(v\)"):
            sage_eval(code, {"v": v})
        assert sage_eval(code, {"v": T.weight(v)}) is not None
    assert max(T.black_vertices()[:2]) == 2 and max(map(T.weight, T.vertices())) == 4


@pytest.mark.parametrize("text", ["3^2 1^2 | 2^4", "1_1^2 1_2^2 | 4", "2^2 1^2 | 4 2"])
def test_equal_trees_have_one_canonical_label(text):
    generator = random.Random(0)
    for make in LWBPTrees, package.RootedLWBPTrees, package.TwiceMarkedTrees:
        for x in make(text):
            shuffled = sorted(x.vertices(), key=lambda v: (x.label(v), generator.random()))
            y = x.relabel(dict(zip(sorted(x.vertices(), key=x.label), shuffled)))
            z, names = y.canonical_label(certificate=True)
            assert z == x and z.parent() is x.parent() and repr(z) == repr(x.canonical_label())
            assert repr(y.relabel(names)) == repr(z) == repr(z.canonical_label())


def test_relabel_by_a_function_or_a_permutation():
    S, T = LWBPTrees("3 1_1 1_2 | 4 1")
    a, b = S.vertices()[1:3]
    swaps = [
        lambda v: {a: b, b: a}.get(v, v),
        sage.SymmetricGroup(5)((2, 3)),
        sage.PermutationGroupElement((2, 3)),
        sage.Permutation([1, 3, 2]),
        sage.PermutationGroup([(a, b)], domain=S.vertices()).gen(),
    ]
    assert all(S.relabel(swap) == T for swap in swaps)
    with pytest.raises(ValueError, match="6 points"):
        S.relabel(sage.SymmetricGroup(6)((2, 3)))
    star = LWBPTrees({0: -3, 1: 1, 2: 1, 3: 1}).first()
    assert star.relabel(sage.SymmetricGroup(3)((1, 2))) == star.relabel({1: 2, 2: 1}) != star


def test_sizes_and_roots():
    F = package.LWBPForests("2 1 | 2 1").first()
    assert (F.n_edges(), F.total_weight(), F.degree()) == (2, 3, [1, 1, 1, 1])
    for T in LWBPTrees(4):
        assert (T.n_edges(), T.total_weight()) == (len(T.edges()), 4)
        assert T.degree() == [len(T.neighbors(v)) for v in T.vertices()]
        for e in T.edges():
            assert T.rooted(e).marks() == T.rooted(*e).marks() == T.rooted(e[:2]).marks() == e[:2]
    for bad, cause in ([(1, -4, 2)], "labeled 2"), ([1], "pair of its ends"):
        with pytest.raises((ValueError, TypeError), match=cause):
            LWBPTrees("3 1 | 4").first().rooted(*bad)


def test_the_colors_and_labels_of_marked_trees():
    for M in package.TwiceMarkedTrees("2 1_1 1_2 | 2_1 2_2"):
        swapped, plain = M.swap_colors(), M.forget_labels()
        assert swapped.swap_colors() == M and swapped.tree() == M.tree().swap_colors()
        assert list(map(swapped.weight, swapped.path())) == [-M.weight(v) for v in M.path()]
        assert plain.fold(full=False) == M.fold().forget_labels()
    rooted = package.RootedLWBPTrees("3 1^2 | 2^2 1")
    assert {R.swap_colors() for R in rooted} == set(package.RootedLWBPTrees("2^2 1 | 3 1^2"))
    assert all(R.fold().comb().forget_labels().parent() is rooted for R in rooted)
    forest = package.TwiceMarkedForests("1_1 1_2 | 1_1 1_2").first()
    assert forest.swap_colors().swap_colors() == forest
    with pytest.raises(ValueError, match="no tree"):
        forest.forget_labels()
