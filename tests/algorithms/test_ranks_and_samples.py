import json
from collections import Counter
from functools import partial
from itertools import islice
from pathlib import Path

import oracles
import pytest
from benchmarks.cases import plane_passport, random_passport
from cysignals.alarm import AlarmInterrupt, alarm
from doctest_environment import randrange
from hypothesis import given, settings
from hypothesis import strategies as st
from marks import long
from mpmath import gammainc
from sage.misc.randstate import set_random_seed

import sage_wbptree as package
from sage_wbptree import LWBPTrees, Passport, RootedLWBPTrees
from sage_wbptree.algorithms.listing import order, rejection, sampling

SAMPLED = "3^40 | 2^60", "3^20 | 2^30", "4^6 3^4 | 2^12 1^12", "4 2 1 | 3 2^2"


def check_ranks(parent, most=150):
    for rank, element in enumerate(islice(parent, most)):
        assert parent._unrank(rank) == parent[rank] == element
        assert parent.rank(element) == rank


def test_ranks_agree_with_iteration(size):
    @settings(max_examples=size(20, 80))
    @given(oracles.passports(4, 4), st.sampled_from([1, 2**70]))
    def check(sides, scale):
        P = Passport(
            *([w * scale + (scale > 1 and i == 0) for i, w in enumerate(s)] for s in sides)
        )
        for Q in P, P.full():
            check_ranks(LWBPTrees(Q))
            check_ranks(RootedLWBPTrees(Q))
        check_ranks(LWBPTrees(P.full(), zero_edges=True))

    check()


@pytest.mark.parametrize(
    "make",
    [
        package.TwiceMarkedTrees,
        package.TwiceMarkedForests,
        package.PassportPermutations,
        package.TreePermutations,
        package.PositiveTreePermutations,
        package.PositivePermutations,
        RootedLWBPTrees,
    ],
)
def test_ranks_of_the_other_sets(make):
    check_ranks(make("3 1_1 1_2 | 4 1"))


def test_whole_lists_between_trivial_and_full():
    for make in LWBPTrees, RootedLWBPTrees:
        check_ranks(make("3 2 1_1^2 1_2^2 | 4 3 2"), 10**4)


def test_ranks_far_beyond_any_walk():
    for parent in [
        RootedLWBPTrees([3] * 200, [2] * 300),
        LWBPTrees(Passport([3] * 20, [2] * 30).full()),
        LWBPTrees(*random_passport(14, 18)),
    ]:
        count = parent.cardinality()
        for rank in count // 3, count - 1:
            element = parent.unrank(rank)
            assert parent.rank(repr(element)) == rank
        assert parent[count // 2 : count // 2 + 2] == [parent[count // 2], parent[count // 2 + 1]]
        with pytest.raises(IndexError):
            parent[count]


def p_value(parent, draws_each=60):
    elements = list(parent)
    set_random_seed(0)
    seen = Counter(parent.random_element() for _ in range(draws_each * len(elements)))
    assert set(seen) == set(elements)
    statistic = sum((count - draws_each) ** 2 / draws_each for count in seen.values())
    return gammainc((len(elements) - 1) / 2, statistic / 2, regularized=True)


SYMMETRIC = [
    "3^10 | 2^15",
    "4 2^2 1^2 | 3^2 2^2",
    "4 2^2 1^4 | 3^4",
    "7^2 4^2 | 12 5^2",
]


@pytest.mark.parametrize("tries", [0, 10**6], ids=["by rank", "by combing"])
@pytest.mark.parametrize("text", [*SYMMETRIC, "4 2 1 | 3 2_1 2_2"])
def test_trees_are_uniform(text, tries, monkeypatch, size):
    trees = LWBPTrees(text)
    assert (text in SYMMETRIC) == any(T.automorphism_group_order() > 1 for T in trees)
    if tries and text == SYMMETRIC[0]:
        tries = 8
    monkeypatch.setattr(sampling, "_FIRST_TRIES", tries)
    assert p_value(trees, size(40, 200)) > 1e-3


METHODS = {
    "shuffles": rejection.Shuffling,
    "cutting black": partial(rejection.CutAndDeal, color=1),
    "cutting white": partial(rejection.CutAndDeal, color=-1),
    "Python's shuffles in the kernel": None,
}


def force(method, monkeypatch):
    """Leave only this method."""
    monkeypatch.setattr(sampling, "_FIRST_TRIES", 0)
    monkeypatch.setattr(sampling, "_table_seconds", lambda multiset: float("inf"))
    if METHODS[method] is not None:
        monkeypatch.setattr(sampling, "_SHUFFLED_STEPS", 0)
        ways = lambda self: [list(map(METHODS[method], self._weights))] * 2  # noqa: E731
        monkeypatch.setattr(sampling._Lottery, "_methods", ways)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "parent",
    [
        *map(
            LWBPTrees, [*SYMMETRIC[1:], "4 2 1 | 3 2_1 2_2", "4 2 1^2 | 3^2 1^2", "8 6 | 4^2 2^3"]
        ),
        LWBPTrees("3^2 2^2 | 4 2^2 1^2"),
        RootedLWBPTrees("4 1^2 | 2^3"),
    ],
    ids=repr,
)
def test_each_method_alone_is_uniform(parent, method, monkeypatch, size):
    force(method, monkeypatch)
    assert p_value(parent, size(20, 40)) > 1e-3


def test_the_weights_at_the_one_heavy_edge():
    P = plane_passport(79, 1, 0)
    black, white = Counter(P.black_weights()), Counter(P.white_weights())
    p, q = black.total(), white.total()
    # With the degrees fixed, the vertices of degrees a - 1 and b - 1 are joined with this chance.
    odds = {
        (a, b): black[a] * white[b] * (1 - (1 - (a - 2) / (q - 1)) * (1 - (b - 2) / (p - 1)))
        for a in black
        for b in white
        if min(a, b) > 1 and a + b > 4
    }
    seen, draws = Counter(), 1500
    for _ in range(draws):
        T = RootedLWBPTrees(P).random_element()
        seen.update((T.weight(b), -T.weight(w)) for b, w, weight in T.edges() if weight == 2)
    assert set(seen) <= set(odds) and seen.total() == draws and len(odds) > 10
    wanted = {pair: draws * share / sum(odds.values()) for pair, share in odds.items()}
    statistic = float(sum((seen[pair] - count) ** 2 / count for pair, count in wanted.items()))
    assert gammainc((len(odds) - 1) / 2, statistic / 2, regularized=True) > 1e-3


def test_a_seed_gives_the_released_draws():
    draws = json.loads((Path(__file__).parents[1] / "stored" / "draws-1.json").read_text())
    assert len(draws) > 30
    for name, passport, seed, tree, following in draws:
        parent = getattr(package, name)(passport)
        set_random_seed(seed)
        assert (repr(parent.random_element()), randrange(10**9)) == (tree, following)


@pytest.mark.parametrize(("edges", "heavy"), [(50, 5), (60, 20), (1000, 10)])
def test_hard_passports_follow_the_seed_alone(edges, heavy):
    P = plane_passport(edges, heavy, 1)
    for parent in LWBPTrees(P), RootedLWBPTrees(P), package.PositiveTreePermutations(P.full()):
        drawn = []
        for seed, threads, limit in (1, 1, 600), (2, 1, 600), (1, 2, 50):
            set_random_seed(seed)
            with package.wbptree_options(threads=threads, max_seconds=limit):
                drawn.append(parent.random_element())
        assert drawn[0] == drawn[2] != drawn[1] and repr(drawn[0]) in parent


@pytest.mark.parametrize(
    "limit",
    [{"max_memory": 24_000}, {"max_memory": 10**15}, {"max_seconds": 1e-3}, {"threads": 1}],
    ids=str,
)
def test_a_limit_may_refuse_a_draw_but_never_changes_it(limit):
    full = Passport("3 2^2 1^3 | 4 2^2 1^2").full()
    makers = [
        *(partial(make, P) for make in (LWBPTrees, RootedLWBPTrees) for P in SAMPLED),
        *(partial(make, 12) for make in (LWBPTrees, package.Passports)),
        *(partial(make, full) for make in (package.TreePermutations, package.PositivePermutations)),
        partial(package.TwiceMarkedForests, "2 1_1 1_2 | 2 1_1 1_2"),
        partial(package.PassportPartitions, full),
        partial(package.Differentials, [3] * 12 + [-2] * 18),
    ]
    accepted = 0
    for seed, make in enumerate(makers):
        order.shape_ranks.cache_clear()
        set_random_seed(seed)
        try:
            with package.wbptree_options(**limit):
                limited = repr(make().random_element()), randrange(10**9)
        except package.LimitError:
            limited = None
        set_random_seed(seed)
        assert limited in (None, (repr(make().random_element()), randrange(10**9)))
        accepted += limited is not None
    assert accepted > 2


def test_the_tries_last_as_long_under_any_limit(monkeypatch):
    lengths = []

    def by_tries(self, most):
        lengths.append(most)
        raise package.LimitError

    monkeypatch.setattr(sampling._Lottery, "_by_tries", by_tries)
    for limit in 1, 600, 1e90:
        with package.wbptree_options(max_seconds=limit), pytest.raises(package.LimitError):
            LWBPTrees(plane_passport(100, 30, 1)).random_element()
    assert lengths == lengths[:1] * 3


def test_hopeless_sampling_ends_at_the_limit_or_at_an_alarm():
    trees = LWBPTrees(plane_passport(400, 160, 1))
    with (
        package.wbptree_options(max_seconds=0.3),
        pytest.raises(package.LimitError, match="sampling"),
    ):
        trees.random_element()
    with pytest.raises(AlarmInterrupt):
        alarm(0.2)
        trees.random_element()


def test_weights_too_large_for_the_kernels(monkeypatch):
    monkeypatch.setattr(sampling, "_FIRST_TRIES", 0)
    monkeypatch.setattr(sampling, "_table_seconds", lambda multiset: float("inf"))
    assert p_value(LWBPTrees([2**70, 2, 1], [2**70, 2, 1])) > 1e-3


@pytest.mark.parametrize(
    "parent",
    [
        LWBPTrees(4),
        *long(LWBPTrees(6)),
        RootedLWBPTrees("3^8 | 2^12"),
        LWBPTrees("3 2 1_1 1_2 | 3 2_1 2_2"),
        LWBPTrees("2 1_1 1_2 | 3 1", zero_edges=True),
        package.PositivePermutations("2 1_1 1_2 | 3 1"),
        package.NonnegativePermutations("1_1 1_2 1_3 | 2 1"),
        package.TreePermutations("3 1_1 1_2 | 4 1"),
        package.PassportPermutations("2 1 | 2 1"),
    ],
    ids=repr,
)
def test_other_sets_are_uniform(parent):
    assert p_value(parent) > 1e-3


@pytest.mark.parametrize(
    "sides",
    [
        ([3] * 200, [2] * 300),
        random_passport(10_000, 18),
        (range(1, 31), range(1, 31)),
        (range(1, 41), [1] * 780 + [40]),
    ],
)
def test_large_samples_follow_the_seed(sides):
    trees, drawn = LWBPTrees(*sides), []
    for seed in 1, 2, 1:
        set_random_seed(seed)
        drawn.append(trees.random_element())
    assert drawn[0] == drawn[2] != drawn[1] and repr(drawn[0]) in trees
