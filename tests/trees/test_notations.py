"""Trees and passports as papers, GAP and the LMFDB write them."""

import random

import oracles
import pytest
from doctest_environment import (
    BinaryTree,
    DyckWord,
    DyckWords,
    Graph,
    OrderedTree,
    PerfectMatching,
    Permutation,
    RootedTree,
    SetPartition,
    SetPartitions,
    libgap,
    sqrt,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from sage_wbptree import LWBPTree, LWBPTrees, Passport


def drawn(n, seed, heaviest):
    weights, neighbors = oracles.random_tree(
        n, random.Random(seed), lambda generator: generator.randint(1, heaviest)
    )
    return LWBPTrees(weights)(neighbors)


def spellings(images, generator):
    """One permutation, given by its images of 1, ..., n, in each notation."""
    cycles = [cycle for cycle in Permutation(images).cycle_tuples() if cycle[1:]]
    generator.shuffle(cycles)

    def text(inside, between, width=0):
        rows = (inside.join(str(point).rjust(width) for point in cycle) for cycle in cycles)
        return between.join(f"({row})" for row in rows) or "()"

    return {
        "commas": text(",", ""),
        "spaces": text(" ", " "),
        "padded": text(",", "", 3),
        "tuples": cycles or [()],
        "lists": list(map(list, cycles)) or [[1]],
        "gap": libgap.PermList(images),
        "images": images,
        "sage": Permutation(images),
        "images from 0": [point - 1 for point in images],
        "cycles from 0": [[point - 1 for point in cycle] for cycle in cycles] or [()],
    }


@settings(max_examples=40)
@given(st.integers(2, 14), st.integers(0, 10**6), st.integers(0, 2))
def test_permutations_in_each_notation(n, seed, faces):
    T, generator = drawn(n, seed, 3).forget_labels(), random.Random(seed)
    points = list(range(1, T.passport().total_weight() + 1))
    new = dict(zip(points, generator.sample(points, len(points))))
    triple = [[new[g(old)] for old in sorted(new, key=new.get)] for g in T.to_constellation().g()]
    triple = triple[2 - faces :] + triple[: 2 - faces]
    written = [spellings(images, generator) for images in triple]
    for name in written[0]:
        for data in [p[name] for p in written], [p[name] for p in written[:2]]:
            assert LWBPTree.from_constellation(data, faces=faces) == T, name
            assert LWBPTree(data, faces=faces) == T, name
            if name not in ("sage", "gap") and n > 2:
                whole = f"[ {', '.join(map(str, data))} ]"
                assert LWBPTree.from_constellation(whole, faces=faces) == T, whole
    assert LWBPTree(libgap([p["gap"] for p in written]), faces=faces) == T


def test_pasted_permutations():
    T = LWBPTree.from_constellation("[ (1,2,3)(4,5), (3,4) ]")
    assert T.passport() == Passport("3 2 | 2 1^3")
    for data in [
        "(1 2 3) (4 5)\n(3 4)",
        "(123)(45), (34)",
        "[ (1,2,3)(4,\\\n5), (3,4) ];;",
        r"$(1\,2\,3)(4\,5)$, $(3\,4)$",
        ["(1,2,3)(4,5)", (3, 4)],
        ["(1,2,3)*(4,5)", "(3,4)", None],
        "['(1,2,3)(4,5)', '(3,4)']",
        "Group([ (1,2,3)(4,5), (3,4) ])",
        str(tuple(T.to_constellation().g())),
    ]:
        assert LWBPTree.from_constellation(data) == T, data
    assert LWBPTree.from_constellation(["()", "()"]) == LWBPTrees("1 | 1").first()


def test_reference_triples_as_they_stand(reference, size):
    refused = 0
    for record in reference("belyidb")[:: size(4, 1)]:
        positions = {reading["face_index"]: reading for reading in record["tree_readings"]}
        for triple in record["triples"]:
            for faces, reading in positions.items():
                T = LWBPTree.from_constellation(triple, faces=faces)
                assert T.passport() == Passport(reading["black"], reading["white"])
                assert T.passport() == Passport(record["partitions"], faces=faces)
                assert LWBPTree([triple[reading[f"{c}_index"]] for c in ("black", "white")]) == T
            if 2 not in positions:
                refused += 1
                with pytest.raises(ValueError, match=f"fits with faces={min(positions)}"):
                    LWBPTree.from_constellation(triple)
    assert refused == size(190, 784)


@pytest.mark.parametrize(
    "data",
    [
        "4 2 1 | 3 2^2 | 5 1^2",
        [[4, 2, 1], [3, 2, 2], [5, 1, 1]],
        "[[4,2,1],[3,2,2],[5,1,1]]",
        "4.2.1_3.2.2_5.1.1",
        "4.2.1 | 3.2.2",
        "4.2.1|3.2.2|5.1.1",
        "[4.2.1, 3.2.2, 5.1.1]",
        "(4 2 1, 3 2², 5 1²)",
        "(4,2,1)(3,2,2)(5,1,1)",
        "4 2 1\n3 2 2\n1 1 5",
        "4,2,1\n3,2,2\n5,1,1",
        "[4,2,1], [3,2,2],\n[5,1,1]",
        "4 2\n1, 3 2 2",
        "4, 2 1\n3 2^(3-1)",
        r"4 2 1 | 3 2^{2\cdot 2-2}",
        r"\begin{pmatrix} 4&2&1 \\ 3&2^2& \\ \end{pmatrix}",
        "\\begin{bmatrix}\n4\\,2\\,1 \\\\\n3\\,2^2 \\\\\n5\\,1^2\n\\end{bmatrix}",
        r"$\Xi = \begin{Bmatrix} 4,2,1 \\[2pt] 3,2,2 \end{Bmatrix}$.",
        r"\left\{\begin{array}{c|cc} 4&2&1 \\ \hline 3&2&2 \end{array}\right\}",
    ],
)
def test_three_parts(data):
    assert Passport(data) == Passport([4, 2, 1], [3, 2, 2]) and len(LWBPTrees(data)) == 4


@pytest.mark.parametrize("sides", oracles.small_passports(4))
def test_line_breaks_outrank_commas(sides):
    for comma, end in (",", "\n"), (", ", ",\r\n"):
        assert Passport(end.join(comma.join(map(str, side)) for side in sides)) == Passport(*sides)


def test_what_only_looks_like_lines_or_a_multiplicity():
    with pytest.raises(ValueError, match="total is 5 and the white total 4"):
        Passport("3,2\n1,3")
    assert Passport("(2^(1+1)) | 4") == Passport("4 | 4") != Passport("2^(1+1) | 4")
    for count, cause in (
        ("1-2", "positive"),
        ("1-1", "positive"),
        ("3/2", "integer"),
        ("9^99", "18"),
    ):
        with pytest.raises(ValueError, match=cause):
            Passport(f"2^({count}) | 2")


def test_the_position_of_the_faces():
    P = Passport([4, 2, 1], [3, 2, 2], [5, 1, 1])
    assert Passport("5.1.1_4.2.1_3.2.2", faces=0) == Passport("3.2.2_5.1.1_4.2.1", faces=1) == P
    assert Passport(libgap([[4, 2, 1], [3, 2, 2], [5, 1, 1]])) == P
    assert LWBPTrees("5.1.1_4.2.1_3.2.2", faces=0) is LWBPTrees(P)
    assert Passport("4.2 | 4.2") == Passport(["21/5"], ["21/5"])
    assert Passport("2.1_2.1_3") == Passport("2 1 | 2 1") and Passport("1_1 | 1_1").is_full()
    for data, options, cause in [
        ("4 2 1 | 3 2^2 | 6 1", {}, r"the faces must be 5 1\^2, not 6 1; .*Constellations"),
        ("5.1.1_4.2.1_3.2.2", {}, "fits with faces=0$"),
        ("1^3 | 1^3 | 3", {"faces": 2}, "no faces fit, since 5 edges"),
        ("2 1 | 2 1", {"faces": 0}, "three parts"),
        ("2 1 | 2 1 | 3", {"faces": 3}, "0, 1 or 2"),
        ("1/2 | 1/2 | 1/2", {}, "integer weights"),
        ("1 | 1 | 1 | 1", {}, "4 parts"),
    ]:
        with pytest.raises(ValueError, match=cause):
            Passport(data, **options)


def brackets(T, vertex, parent=None):
    around = T.neighbors(vertex)
    if parent is not None:
        around = around[around.index(parent) + 1 :] + around[: around.index(parent)]
    return "".join(f"({brackets(T, child, vertex)})" for child in around)


@settings(max_examples=60)
@given(st.integers(2, 14), st.integers(0, 10**6), st.sampled_from([1, 4]))
def test_trees_in_each_notation(n, seed, heaviest):
    T = drawn(n, seed, heaviest)
    wanted = T.forget_labels()
    order = sorted(T.vertices(), key=lambda v: T.weight(v) < 0)
    weights = {(w, b): weight for b, w, weight in T.edges() if weight > 1}
    assert LWBPTree({v: T.neighbors(v) for v in order}, weights=weights) == wanted
    assert (
        LWBPTree({v: T.neighbors(v) for v in order[::-1]}, weights=T.edges(), black=order[0])
        == wanted
    )
    assert LWBPTree(T.to_graph()) == LWBPTree(repr(wanted)) == LWBPTree(T) == wanted
    assert LWBPTree(T.to_constellation()) == wanted
    graph = Graph([(f"v{b}", f"v{w}", weight) for b, w, weight in T.edges()])
    graph.set_embedding({f"v{v}": [f"v{u}" for u in T.neighbors(v)[::-1]] for v in order})
    assert LWBPTree(graph, black=f"v{order[0]}") == wanted
    if heaviest == 1:
        word = DyckWord(brackets(T, order[0]))
        forms = (
            word,
            str(word),
            list(word),
            word.to_ordered_tree(),
            PerfectMatching([(a, b - 1) for a, b in word.tunnels()]),
        )
        assert [LWBPTree(form) for form in forms] == [wanted] * 5
        assert LWBPTree(T.to_dyck_word()) == wanted
        assert T.to_dyck_word() == LWBPTree(word).to_dyck_word()
        assert T.rooted(order[0], T.neighbors(order[0])[0]).to_dyck_word() == word


def test_dyck_words_give_every_ordinary_tree(size):
    words = DyckWords(6)
    assert len({LWBPTree(word) for word in words}) == 28  # A054357
    n = size(2000, 10000)
    path = LWBPTree("(" * 2 * n + ")" * 2 * n)
    assert LWBPTree(path.to_dyck_word()).passport() == Passport(f"2^{n - 1} 1^2 | 2^{n}")


def test_noncrossing_partitions_are_the_black_vertices():
    for p in SetPartitions(6):
        if p.is_noncrossing():
            black, turn = p.to_permutation(), Permutation([2, 3, 4, 5, 6, 1])
            white = black.inverse().left_action_product(turn)
            assert LWBPTree(p) == LWBPTree([list(black), list(white)])
            assert LWBPTree(p).passport().black_weights() == p.shape()
        else:
            with pytest.raises(ValueError, match="crosses itself"):
                LWBPTree(p)
    blocks = [[1, 4], [2, 3]]
    assert [len(LWBPTree(make(blocks)).edges()) for make in (SetPartition, PerfectMatching)] == [
        4,
        2,
    ]


def test_other_trees_without_a_passport():
    T = LWBPTree("(())()", weights=[2, sqrt(2), 1])
    assert T.passport() == Passport([3, sqrt(2)], [2 + sqrt(2), 1])
    assert LWBPTree("[[], [[]]]") == LWBPTree(OrderedTree([[], [[]]])) == LWBPTree("()(())")
    printed = {2: [-3], 1: [-3], -3: [2, 1]}
    assert LWBPTree(printed, weights="vertices").passport() == Passport("2 1 | 3")
    assert LWBPTree(printed, weights=1).passport() == Passport("1^2 | 2")
    with pytest.raises(ValueError, match="no weights"):
        LWBPTrees("2 1 | 3").first().to_dyck_word()


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        ({2: [-3], 1: [-3], -3: [2, 1]}, {}, 'weights=1.*weights="vertices"'),
        ({0: [1], 1: [2], 2: [1]}, {}, "0 lists 1, which does not list it"),
        ({0: [1, 2], 1: [0, 2], 2: [0, 1]}, {}, "has a cycle"),
        ({0: [1], 2: [3]}, {}, "not connected"),
        ({0: [1, 1]}, {}, "stands twice"),
        ({0: [1, 2]}, {"weights": {(1, 2): 2}}, "no edge from 1 to 2"),
        ({0: [1, 2]}, {"weights": {(0, 2): 0}}, "not positive"),
        ({0: [1, 2]}, {"weights": {(0, 2): 2, (2, 0): 3}}, "two weights"),
        ({0: [1, 2]}, {"weights": [1, 2]}, "for named vertices"),
        ({0: []}, {}, "no edge"),
        (RootedTree([[], []]), {}, "give an OrderedTree"),
        (BinaryTree([[], []]), {}, "give an OrderedTree"),
        ("(()", {}, "not closed"),
        ("())(", {}, "not opened"),
        ("[[]]", {}, "could be an edge"),
        (PerfectMatching([(1, 3), (2, 4)]), {}, "crosses itself"),
        (Graph([(0, 1), (1, 2)]), {}, "black="),
        (Graph({0: [1, 2, 3]}), {"black": 0}, "set_embedding"),
        ([(2, 1, 3), (1, 3, 2)], {}, "one cycle or the images"),
        ("(1,2)(2,3), (1,2)", {}, "2 stands twice"),
        ("(1,2), (2,4)", {}, "no cycle has 3"),
        ([[2, 1, 3], [1, 2, 0]], {}, "from 0, and another from 1"),
        ("(1,2), (2,x)", {}, "must be a number"),
    ],
)
def test_nothing_is_guessed(data, options, cause):
    with pytest.raises(ValueError, match=cause):
        LWBPTree(data, **options)
