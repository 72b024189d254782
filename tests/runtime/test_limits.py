import gc
import io
import threading
from contextlib import redirect_stderr

import pytest
from benchmarks.cases import random_passport
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.parallel.decorate import parallel

import sage_wbptree as package
from sage_wbptree import (
    LimitError,
    LWBPForests,
    LWBPTrees,
    Passport,
    kochetkov_number,
    kochetkov_table,
    sweep,
    wbptree_options,
)
from sage_wbptree.runtime import clock, progress

DENSE = range(1, 13), range(1, 13)


@pytest.fixture(autouse=True)
def no_collector_callbacks():
    """Python drops an alarm that goes off inside one, and Hypothesis installs one."""
    callbacks, gc.callbacks[:] = gc.callbacks[:], []
    yield
    gc.callbacks[:] = callbacks


def test_a_count_that_cannot_fit_is_refused():
    trees = LWBPTrees(range(1, 31), range(1, 31))
    with pytest.raises(
        LimitError, match=r"would take about .* s.*raise wbptree_options.max_seconds"
    ):
        trees.cardinality()
    assert trees.passport().has_tree() and repr(trees).startswith("Trees")
    assert len(set(trees[:50])) == 50 and repr(trees[7]) in trees
    for work in trees.list, trees.last, lambda: kochetkov_number(*random_passport(90, 30)):
        with pytest.raises(LimitError):
            work()


def test_limits_can_be_lowered_and_raised():
    with wbptree_options(max_memory=10**6), pytest.raises(LimitError, match="max_memory"):
        kochetkov_number(*DENSE)
    with wbptree_options(max_seconds=0.001), pytest.raises(LimitError, match="max_seconds"):
        kochetkov_number(*DENSE)
    with wbptree_options(max_seconds=float("inf")):
        assert kochetkov_number(*DENSE) == 154779316952547136223
    for bad, error in (
        ({"threads": 0}, ValueError),
        ({"threads": 1.5}, TypeError),
        ({"thread": 1}, TypeError),
    ):
        with pytest.raises(error), wbptree_options(**bad):
            pass


@pytest.mark.parametrize(
    "work",
    [
        lambda: kochetkov_number(range(1, 16), range(1, 16)),
        lambda: kochetkov_number(*random_passport(52, 18)),
        lambda: kochetkov_number([3] * 12000, [2] * 18000),
        lambda: LWBPForests(range(1, 12), range(1, 12)).cardinality(),
        lambda: LWBPTrees(*random_passport(18, 18)).unrank(10**9),
        lambda: sum(1 for _ in LWBPTrees(*random_passport(18, 18))),
        lambda: kochetkov_table(22),
        lambda: LWBPTrees(range(1, 11), range(1, 11)).generating_polynomial(lambda w, d: d),
        lambda: LWBPTrees(70).generating_polynomial(lambda w, d: w + d),
        lambda: LWBPTrees(*DENSE).n_achiral(),
        lambda: LWBPTrees(10**6).n_achiral(),
        lambda: LWBPTrees([3] * 12000, [2] * 18000).n_with_symmetry(1),
        lambda: sweep(lambda P: threading.Event().wait(600), ["1 | 1"]).run(),
    ],
)
def test_long_work_yields_to_an_alarm(work):
    try:
        with pytest.raises(AlarmInterrupt):
            alarm(0.3)
            work()
    finally:
        cancel_alarm()
    assert kochetkov_number([3, 2, 1], [3, 2, 1]) == 7


def test_an_interrupt_leaves_no_broken_cache():
    trees = LWBPTrees(*random_passport(16, 18))
    with pytest.raises(AlarmInterrupt):
        alarm(0.05)
        trees.unrank(10**9)
    assert trees.rank(trees.last()) == trees.cardinality() - 1 == 87178291199


def test_threads_work_after_fork():
    expected = kochetkov_number(*DENSE)
    forked = parallel(ncpus=2)(lambda n: kochetkov_number(range(1, n), range(1, n)))
    assert [count for _, count in forked([13, 13])] == [expected] * 2


@pytest.mark.parametrize("shown", [True, False, None])
def test_progress(shown, monkeypatch):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", -1)
    with wbptree_options(progress=shown), redirect_stderr(io.StringIO()) as output:
        kochetkov_number(*DENSE)
    assert ("counting" in output.getvalue()) == bool(shown)


@pytest.mark.parametrize("trees", [LWBPTrees(range(1, 7), range(1, 7)), LWBPTrees(9)], ids=repr)
def test_a_generating_polynomial_shows_progress(trees, monkeypatch):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", -1)
    monkeypatch.setattr(clock, "_GLANCE", 0)
    with wbptree_options(progress=True), redirect_stderr(io.StringIO()) as output:
        trees.generating_polynomial(lambda w, d: d)
    assert "counting" in output.getvalue()


def test_calling_the_options_sets_them():
    with wbptree_options(max_seconds=600):
        wbptree_options(max_seconds=3600)
        assert wbptree_options.max_seconds == 3600
        with pytest.raises(TypeError, match="no option 'nonsense'"):
            wbptree_options(max_seconds=5, nonsense=1)
        limit = wbptree_options(max_seconds=7)(lambda: wbptree_options.max_seconds)
        assert (wbptree_options.max_seconds, limit(), wbptree_options.max_seconds) == (
            3600,
            7,
            3600,
        )
    assert wbptree_options.max_seconds == 600


def test_membership_does_not_hide_a_limit():
    with pytest.raises(package.LimitError):
        assert [10**20000, -(10**20000)] in package.Passports()


def test_costly_fields_and_shapes_are_refused():
    with pytest.raises(package.LimitError, match="factor a discriminant"):
        LWBPTrees([10**100, 10**100 + 1, 2], [2 * 10**100 + 3]).first().moduli_field()
    close = ["-2", str(4 * 10**200), str(-2 * 10**400), *["0"] * 61, "1"]
    rows = [{"weight": {"sum": [["1", {"polynomial": close, "near": ["1"]}]]}, "multiplicity": 1}]
    with pytest.raises(package.LimitError, match="digits of a coefficient"):
        Passport.from_json({"format": "sage_wbptree passport", "version": 1, "indices": rows})
    with package.wbptree_options(max_seconds=1):
        for work in (
            LWBPTrees([2000], [1] * 2000).first().vertex_positions,
            LWBPTrees("3^18 | 2^27").galois_orbits,
        ):
            with pytest.raises(package.LimitError, match=r"true shapes|all the trees"):
                work()
