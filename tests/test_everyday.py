"""What every combinatorial object of Sage's has: an order, relabeling, small accessors, a version."""

import os
import random
import re
import subprocess
import sys
from importlib.metadata import version
from itertools import permutations, product
from pathlib import Path

import oracles
import pytest
import samples
from doctest_environment import (
    AA,
    QQ,
    RR,
    NumberField,
    QuadraticField,
    html,
    latex,
    sage_eval,
    sqrt,
    table,
)
from hypothesis import given
from hypothesis import strategies as st

import sage_wbptree as package
from sage_wbptree import LWBPTrees, Passport, Passports

SETS = [name for name in package.__all__ if name.endswith(("Trees", "Forests", "Permutations"))]
SWAP = {"1_1": "1_2", "1_2": "1_1"}


def passports():
    x, near = QQ["x"].gen(), AA(2).sqrt() + QQ(10) ** -40
    roots = [
        sqrt(2),
        AA(2).sqrt(),
        AA(8).sqrt() / 2,
        near,
        QuadraticField(2, "r").gen(),
        QuadraticField(3, "r").gen(),
        NumberField(x**2 - 2, "r", embedding=RR(1.4)).gen(),
        *(NumberField(x**2 - 3 * x + 1, "r", embedding=RR(e)).gen() for e in (0.4, 2.6)),
    ]
    return [
        *Passports(3),
        *Passports(10)[:3],
        *samples.passports().values(),
        *(Passport([r, 1], [r + 1]) for r in roots),
        Passport({"a": 1, "b": -1}),
        Passport({QQ["a"].gen(): 1, "b": -1}),
    ]


def elements():
    """Elements of all kinds, among them equal ones that print differently."""
    found = [x for name in SETS for x in getattr(package, name)("2 1 | 2 1")[:6]]
    for text in "3 1^2 | 3 1^2", "1_1^2 1_2^2 | 4", "3 1^2 | 4 1":
        for x in [*LWBPTrees(text), *package.RootedLWBPTrees(text)[:6]]:
            leaves = [v for v in x.vertices() if x.weight(v) == 1]
            found += [x, x.relabel(dict(zip(leaves, leaves[::-1])))]
    return found + [LWBPTrees(P).first() for P in passports() if P.has_tree()]


POOLS = {"passports": passports(), "elements": elements()}


@pytest.mark.parametrize("pool", POOLS)
def test_the_order_is_total_and_agrees_with_equality(pool):
    things = POOLS[pool]
    assert len(set(things)) < len(things)
    for x, y in product(things, repeat=2):
        assert [x < y, x == y, x > y].count(True) == 1
        assert (x <= y, x >= y, x < y) == (not x > y, not x < y, y > x)
    # An order is transitive if it agrees with the places in one list.
    listed = sorted(things)
    assert all(x <= y for i, x in enumerate(listed) for y in listed[i:])


@given(st.lists(oracles.passports(), min_size=3, max_size=3), st.randoms(use_true_random=False))
def test_the_order_of_random_trees(sides, generator):
    sets = [trees for trees in (LWBPTrees(*side) for side in sides) if trees]
    trees = [generator.choice(trees[:20]) for trees in sets for _ in range(2)]
    for x, y, z in permutations(trees, 3):
        assert [x < y, x == y, x > y].count(True) == 1
        assert x <= z or not x <= y <= z
    for T in trees:
        alike = [v for v in T.vertices() if T.weight(v) == T.weight(T.vertices()[-1])]
        twin = T.relabel(dict(zip(alike, generator.sample(alike, len(alike)))))
        assert [twin < S for S in trees] == [T < S for S in trees]


def sorted_places(seed):
    found = []
    for things in POOLS.values():
        places = random.Random(seed).sample(range(len(things)), len(things))
        found.append([things.index(things[i]) for i in sorted(places, key=things.__getitem__)])
    return found


def test_another_process_sorts_alike():
    command = [sys.executable, "-c", "import test_everyday as t; print(t.sorted_places(1))"]
    environment = {**os.environ, "PYTHONHASHSEED": "5"}
    printed = subprocess.check_output(
        command, text=True, cwd=Path(__file__).parent, env=environment
    )
    assert printed.strip() == str(sorted_places(2))


def test_sets_print_as_they_did_without_an_order():
    for things in Passports(11), *(getattr(package, name)("10 2 1 | 11 2") for name in SETS):
        assert sorted(things) == sorted(things, key=str)


def test_nothing_else_is_comparable():
    T = POOLS["elements"][0]
    for x, y in (T, 1), (1, T), (T, T.passport()), (T.passport(), "a"):
        with pytest.raises(TypeError):
            sorted([x, y])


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


def test_tables_in_html_have_no_tikz_and_no_tags_of_the_user():
    T = LWBPTrees({"<b>": 1, "w": -1}).first()
    rows = table([(T, T.passport()), (T.rooted("<b>", "w"), [T])])
    for shown in rows._html_(), str(html(rows)):
        assert "tikz" not in shown and "<b" not in shown and shown.count(r"\left\{") == 3
    assert "tikzpicture" in latex(rows)
    assert "&amp" not in table([[Passport({"&amp;": 1, "w": -1})]])._html_()


@pytest.mark.parametrize("name", [*SETS, "PassportPartitions", "OrderedPassportPartitions"])
def test_each_set_names_its_arguments(name):
    assert re.search(r"INPUT:\s+- ``passport`` --", getattr(package, name).__doc__)


@pytest.mark.parametrize(
    "make",
    [
        lambda: package.LWBPForests("1^2 | 2"),
        lambda: package.PassportPartitions("1^2 | 2"),
        lambda: package.TreePermutations("1^2 | 2"),
        lambda: LWBPTrees("1^2 | 2", zero_edges=True),
        lambda: Passports(-1),
    ],
)
def test_an_error_of_a_constructor_stands_alone(make):
    with pytest.raises(ValueError, match=r"full passport|negative") as caught:
        make()
    assert caught.value.__context__ is None


def test_the_version():
    assert package.__version__ == version("sage_wbptree")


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


def test_sages_table_shows_kochetkovs():
    counts = package.kochetkov_table(5)
    head, *rows = table(counts)._rows
    assert head[1:4] == [row[0] for row in rows[:3]] == ["5", "4 1", "3 2"]
    sides = counts.partitions()
    wanted = [[package.kochetkov_number(b, w) for w in sides] for b in sides]
    assert [row[1:] for row in rows] == [counts[b] for b in sides] == wanted


SIGNATURES = {
    **dict.fromkeys([*SETS, "PassportPartitions", "kochetkov_number"], ("passport", "2 1 | 3")),
    "Differentials": ("residues", [1, -1]),
    "Passports": ("n", 3),
    "FoldingMap": ("domain", package.RootedLWBPTrees("2 1 | 3")),
    "atlas_orbits": ("passport", "2 1 | 3"),
    "trees_with_monodromy": ("group", "3T1"),
}


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_prompt_shows_a_signature_that_works(name):
    from sage.misc.sageinspect import sage_getargspec

    make, (argument, value) = getattr(package, name), SIGNATURES[name]
    shown = sage_getargspec(make)
    assert shown.args[0] == argument and make(**{argument: value}) == make(value)
    assert "faces" not in shown.args and not (shown.kwonlyargs and shown.varkw)
