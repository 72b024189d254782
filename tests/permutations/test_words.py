"""The bijection where vertices are alike, by brute force over all words."""

import random
from collections import Counter
from itertools import accumulate
from math import comb

import oracles
import pytest
from doctest_environment import (
    AA,
    QQ,
    Permutations,
    dumps,
    latex,
    loads,
    pi,
    sage_eval,
    sage_input,
    set_random_seed,
)
from doctest_environment import TestSuite as Suite
from marks import long

from sage_wbptree import (
    CombingMap,
    FoldingMap,
    LWBPTree,
    LWBPTrees,
    NonnegativePermutations,
    Passport,
    PassportPermutations,
    Passports,
    PositivePermutations,
    PositiveTreePermutations,
    RootedLWBPTrees,
    TreePermutations,
    TwiceMarkedTrees,
    read_sweep,
    sweep,
)

SETS = [
    PassportPermutations,
    NonnegativePermutations,
    PositivePermutations,
    TreePermutations,
    PositiveTreePermutations,
]


def marked_shape(M):
    """An invariant of a marked tree that is complete, and made without the package's own."""
    vertices = M.vertices()
    a, b = map(vertices.index, M.marks())
    labels = [(str(M.label(v)), i == b) for i, v in enumerate(vertices)]
    return oracles.rooted_shape(oracles.rotation_of(M), labels, a, vertices.index(M.path()[1]))


def check_the_bijection(P):
    labels = P.index_set()
    letters = [i for i, s in enumerate(labels) for _ in range(P.multiplicity(s))]
    members = {make: [] for make in SETS}
    for word in Permutations(letters):
        steps = [P.weight(labels[i]) for i in word]
        lowest, is_tree = min(accumulate(steps[:-1])), oracles.is_tree_permutation(steps)
        for make, holds in zip(
            SETS, [True, lowest >= 0, lowest > 0, is_tree, is_tree and lowest > 0]
        ):
            members[make] += [list(word)] if holds else []
    for make, words in members.items():
        listed = make(P).list()
        assert sorted([labels.index(s) for s in p] for p in listed) == sorted(words), (make, P)
        assert make(P).cardinality() == len(words)
    for domain, codomain in (
        (TreePermutations, TwiceMarkedTrees),
        (PositiveTreePermutations, RootedLWBPTrees),
    ):
        f, g = CombingMap(domain(P)), FoldingMap(codomain(P))
        images = list(map(f, domain(P)))
        assert ~f == g and images == codomain(P).list() and list(map(g, images)) == domain(P).list()
        assert len(set(images)) == len(set(map(marked_shape, images))) == len(images)
    trees = LWBPTrees(P)
    every = {T.marked(a, b) for T in trees for a in T.vertices() for b in T.vertices() if a != b}
    assert every == set(TwiceMarkedTrees(P)) and len(every) == len(members[TreePermutations])


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, *long(6, 7)])
def test_every_word(n):
    for P in Passports(n):
        check_the_bijection(P)


@pytest.mark.parametrize(
    "amounts", [[1, 1, 2], [QQ(1) / 2, 1], [1, pi], [1, AA(2).sqrt()]], ids=str
)
def test_partial_labels_and_real_weights(amounts, size):
    for generator in map(random.Random, range(size(3, 25))):
        n = generator.randint(3, size(5, 6))
        weights = list(oracles.random_tree(n, generator, lambda g: g.choice(amounts))[0].values())
        labels = Counter(f"v{weights.index(w)}{generator.choice('aab')}" for w in weights)
        check_the_bijection(
            Passport({s: weights[int(s[1])] for s in labels}, multiplicities=labels)
        )


@pytest.mark.parametrize("make", [*SETS, TwiceMarkedTrees])
@pytest.mark.parametrize("text", ["2 1^2 | 2^2", "1_1^2 1_2 | 3", "1^2 | 1^2", "pi^2 | 2*pi"])
def test_they_are_sets_of_sage(make, text):
    things = make(text)
    Suite(things).run(raise_on_failure=True)
    listed = things.list()
    assert [things._unrank(i) for i in range(len(listed))] == listed
    assert list(map(things.rank, listed)) == list(range(len(listed)))
    for x in listed[::3]:
        assert things(repr(x)) == loads(dumps(x)) == sage_eval(sage_input(x)) == x
        if make is TwiceMarkedTrees:
            assert LWBPTree.from_json(x.to_json()) == x
        else:
            assert things(x.to_permutation()) == things(list(x)) == x


@pytest.mark.parametrize("make", [*SETS, TwiceMarkedTrees])
def test_draws_are_uniform(make):
    things = make("2 1^2 | 2 1^2" if "Tree" not in make.__name__ else "2^2 1^2 | 4 2")
    set_random_seed(0)
    size = len(things)
    drawn = Counter(things.random_element() for _ in range(20 * size))
    assert set(drawn) == set(things)
    assert sum((count - 20) ** 2 / 20 for count in drawn.values()) < size + 4 * (2 * size) ** 0.5


@pytest.mark.parametrize(
    "make", [PassportPermutations, TreePermutations, PositiveTreePermutations, TwiceMarkedTrees]
)
def test_ranks_are_direct(make):
    things = make("3^40 | 2^60")
    rank = things.cardinality() // 3
    assert rank > 10**9 and things.rank(things[rank]) == rank


def test_equal_marked_trees_fold_to_one_word_and_sort_alike():
    generator = random.Random(0)
    for M in TwiceMarkedTrees("3^2 1^2 | 2^4"):
        twos = [v for v in M.vertices() if M.weight(v) == -2]
        other = M.relabel(dict(zip(twos, generator.sample(twos, 4))))
        assert other == M and hash(other) == hash(M) and not (other < M or other > M)
        word = M.fold(full=False)
        assert other.fold(full=False) == word == other.fold().forget_labels()
        assert M.fold().passport() == M.passport().full() == word.full().passport()
    with pytest.raises(TypeError, match="True or False"):
        M.fold(full="no")


def test_a_word_does_what_its_full_permutation_does():
    for word in PassportPermutations("2 1^2 | 2 1^2"):
        p = word.full()
        for weight in 1, -1:
            alike = [s for s in p if p.passport().weight(s) == weight]
            assert alike == sorted(alike)
        assert p.forget_labels() == word and p.parent() is PassportPermutations(p.passport())
        for name in "weights", "cumulative_sums", "sign_changes", "horizontal_pairs", "is_tree":
            assert getattr(word, name)() == getattr(p, name)()
        for name in "area", "vertical_rectangles", "horizontal_rectangles", "vertical_lines":
            assert getattr(word.region(), name)() == getattr(p.region(), name)()
        assert word.split() == tuple(piece.forget_labels() for piece in p.split())
        assert word.parent().concatenate(word.split()) == word
        cores, insertions = word.decomposition()
        assert cores == tuple(core.forget_labels() for core in p.decomposition()[0])
        assert word.parent().from_decomposition(cores, insertions) == word


def test_pictures_show_the_common_label():
    word = TreePermutations("3^2 | 2^3")([3, -2, -2, 3, -2])
    assert (
        "_{1}" not in word.region().tikz() + latex(word) and "_{1}" in word.full().region().tikz()
    )
    assert len(word.plot()) == len(word.full().plot())


def test_forests_need_the_full_passport():
    P = Passport("2 1^2 | 2^2")
    forest, tree = map(PositivePermutations(P), ([2, 1, 1, -2, -2], [1, 2, 1, -2, -2]))
    with pytest.raises(ValueError, match=r"\.full\(\)"):
        forest.comb()
    assert not forest.full().comb().is_tree() and tree.comb().parent() is TwiceMarkedTrees(P)
    for make in SETS[:3]:
        with pytest.raises(ValueError, match=r"\.full\(\)"):
            CombingMap(make(P))
        assert CombingMap(make(P.full())).domain() is make(P.full())


def test_bad_words():
    words = PassportPermutations("1^2 | 2")
    for data, cause in [
        ([1, -2], "1 stands too seldom; its multiplicity is 2"),
        ([1, 1, 1, -2], "1 stands too often"),
        ([-2, -2, 1], "-2 stands too often"),
        (["1_1", "1_2", -2], "not a label"),
    ]:
        with pytest.raises(ValueError, match=cause):
            words(data)
    assert words("(1, -2, 1)") == words(Permutations([1, 1, -2])([1, -2, 1])) == words[1]


def test_lattice_paths():
    assert [len(NonnegativePermutations([1] * n, [1] * n)) for n in range(1, 9)] == [
        comb(2 * n, n) // (n + 1) for n in range(1, 9)
    ]
    for word in NonnegativePermutations("3^4 | 2^6"):
        steps = word.weights()
        factors = (steps[i:j] for i in range(10) for j in range(i + 1, 11) if j - i < 10)
        is_free = not any(sum(f) == 0 <= min(accumulate(f)) for f in factors)
        assert is_free == (word in PositiveTreePermutations(word.passport()))


def test_marked_trees_in_a_sweep_file(tmp_path):
    def last(P):
        return TwiceMarkedTrees(P).last()

    sweep(last, ["2 1^2 | 2^2"], path=tmp_path / "marks.jsonl", name="last").run()
    assert [M for _, M in read_sweep(tmp_path / "marks.jsonl")] == [last("2 1^2 | 2^2")]
