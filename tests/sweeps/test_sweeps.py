import itertools
import json
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction

import psutil
import pytest
from sage.combinat.partition import Partition
from sage.rings.rational_field import QQ

from sage_wbptree import (
    LWBPTrees,
    Passport,
    Passports,
    SweepError,
    kochetkov_number,
    read_sweep,
    sweep,
)


def up_to(weight):
    return (P for n in range(1, weight + 1) for P in Passports(n))


def tally(pairs):
    found = [Passport(P).total_weight() for P, unique in pairs if unique]
    return [found.count(n) for n in range(1, max(found) + 1)]


@pytest.fixture
def weight(size):
    return size(7, 9)


@pytest.fixture
def expected(reference, weight):
    return reference("known_values")["passports_with_one_tree_of_total_weight_1_to_9"][:weight]


def test_locally(weight, expected):
    assert tally(sweep(lambda P: LWBPTrees(P).cardinality() == 1, up_to(weight))) == expected


def test_on_dask(weight, expected):
    from distributed import Client, LocalCluster
    from doctest_environment import euler_phi

    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )
    with cluster, Client(cluster) as client:
        executor = client.get_executor()
        assert (
            tally(sweep(lambda P: LWBPTrees(P).cardinality() == 1, up_to(weight), executor))
            == expected
        )
        # PARI crashes in any thread but the main one.
        pairs = sweep(lambda T: euler_phi(2**89 - 2) + len(T.edges()), "3^8 | 2^12", executor)
        assert [value for _, value in pairs] == [euler_phi(2**89 - 2) + 19]
        with pytest.raises(SweepError, match=r"input 3, \(1\^2 -1\^2\): ZeroDivisionError"):
            sweep(lambda P: 1 / kochetkov_number(P), Passports(2), executor).run()


KILLABLE = """
import sys, time
from sage_wbptree import *
def unique(P):
    time.sleep(0.004)
    return LWBPTrees(P).cardinality() == 1
sweep(unique, (P for n in range(1, int(sys.argv[2]) + 1) for P in Passports(n)), path=sys.argv[1]).run()
"""


def test_after_a_kill(weight, expected, tmp_path):
    path = tmp_path / "unique.jsonl"
    command = [sys.executable, "-c", KILLABLE, str(path), str(weight)]
    passports = list(up_to(weight))
    half = len(passports) // 2
    with subprocess.Popen(command, cwd=tmp_path) as child:
        while child.poll() is None and not (path.exists() and path.read_text().count("\n") > half):
            time.sleep(0.01)
        child.send_signal(signal.SIGKILL)
    before = path.read_text()
    assert half <= len(list(read_sweep(path))) < len(passports)
    subprocess.run(command, check=True, cwd=tmp_path)
    assert path.read_text().startswith(before)
    assert [Passport(text) for text, _ in read_sweep(path)] == passports
    assert tally(read_sweep(path)) == expected


def test_resuming_from_any_byte(tmp_path):
    path, calls = tmp_path / "sweep.jsonl", []

    def count(P):
        calls.append(P)
        return kochetkov_number(P)

    with ThreadPoolExecutor(1) as executor:
        results = list(sweep(count, Passports(2), executor, path=path))
        whole = path.read_bytes()
        for length in range(len(whole) + 1):
            path.write_bytes(whole[:length])
            calls.clear()
            assert list(sweep(count, Passports(2), executor, path=path)) == results
            assert path.read_bytes().strip() == whole.strip()
            assert len(calls) == 4 - max(0, whole[:length].count(b"}") - 1)


def test_another_sweeps_file_is_refused(tmp_path):
    path = tmp_path / "sweep.jsonl"

    def above(limit):
        return lambda P: kochetkov_number(P) > limit

    sweep(above(1), list(Passports(3)), path=path).run()
    before = path.read_bytes()
    for function, inputs in [
        (above(2), list(Passports(3))),
        (lambda P: P.has_tree(), list(Passports(3))),
        (above(1), Passports(4)),
        (above(1), list(Passports(4))),
        (above(1), Passports(3)[:4]),
    ]:
        with pytest.raises(ValueError, match="another sweep"):
            sweep(function, inputs, path=path).run()
    name = json.loads(before.splitlines()[0])["function"]
    assert sweep(above(2), list(Passports(3)), path=path, name=name).run() == 9
    assert path.read_bytes() == before
    for text in "my notes", "my notes\n", '{"format": "sage_wbptree sweep", "version": 2}\n':
        path.write_text(text)
        with pytest.raises(ValueError, match=r"sweep file|version 2"):
            sweep(above(1), Passports(3), path=path).run()
        assert path.read_text() == text


def test_results_survive_the_file(tmp_path):
    result = [
        None,
        True,
        "é\n",
        10**5000,
        QQ("1/3"),
        0.5,
        float("inf"),
        {(1, 2): {3}},
        Partition([2, 1]),
    ]
    for _ in "fresh", "stored":
        assert list(sweep(lambda P: result, ["1 | 1"], path=tmp_path / "a")) == [
            (Passport("1|1"), result)
        ]
    assert next(iter(sweep(lambda P: Fraction(1, 2), ["1 | 1"], path=tmp_path / "b")))[1] == QQ(
        "1/2"
    )
    with pytest.raises(SweepError, match=r"input 1, \(2 -1\^2\).*cannot hold"):
        sweep(lambda P: P.is_full() or QQ["x"], Passports(2), path=tmp_path / "c").run()
    assert len(list(read_sweep(tmp_path / "c"))) == 1


def test_trees_on_other_executors():
    trees = LWBPTrees("8 5 2 1 | 7 6 3")
    wanted = [(T, T.mirror()) for T in trees]
    with (
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool,
        ThreadPoolExecutor(2) as threads,
    ):
        for executor in None, pool, threads:
            assert list(sweep(lambda T: T.mirror(), trees, executor, chunk_size=10)) == wanted


def test_it_streams():
    before = set(psutil.Process().children())
    taken = itertools.count(1)
    endless = (Passport([n], [n]) for n in taken)
    pairs = sweep(Passport.total_weight, endless, chunk_size=5, max_pending=2)
    assert [weight for _, weight in itertools.islice(pairs, 12)] == list(range(1, 13))
    assert next(taken) <= 26
    uncountable = sweep(lambda T: len(T.edges()), Passport(range(1, 31), range(1, 31)))
    assert next(iter(uncountable))[1] == 59
    assert not multiprocessing.active_children()
    assert set(psutil.Process().children()) <= before


def test_failures_name_the_input():
    for function, cause in [
        (lambda P: P.is_full() or 1 // 0, r"input 1, \(2 -1\^2\): ZeroDivisionError"),
        (lambda P: P.is_full() or (lambda: 0), r"input 1, \(2 -1\^2\).*cannot be sent back"),
        (lambda P: os._exit(1), r"input 0, \(2 -2\).*BrokenProcessPool"),
    ]:
        with pytest.raises(SweepError, match=cause):
            sweep(function, Passports(2)).run()


def test_workers_do_not_share_random_numbers():
    pairs = sweep(
        lambda P: LWBPTrees(P).random_element(), [Passport("3^40 | 2^60")] * 6, chunk_size=1
    )
    assert len({tree for _, tree in pairs}) == 6
