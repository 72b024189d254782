"""A sweep does the same locally, on a process pool and on Dask."""

import multiprocessing
import os
import random
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from itertools import islice, product

import psutil
import pytest
from cysignals.alarm import AlarmInterrupt, alarm
from marks import long
from numpy import random as numpy_random
from sage.misc.prandom import getrandbits
from sage.misc.randstate import set_random_seed
from sweep_tools import eventually, is_gone, typed

from sage_wbptree import (
    LimitError,
    LWBPTrees,
    Passport,
    SweepError,
    kochetkov_number,
    read_sweep,
    sweep,
    wbptree_options,
)

EDGES = [Passport([n], [n]) for n in range(1, 21)]
DASK_MEMORY = 700 * 10**6


@pytest.fixture(scope="module")
def dask():
    from distributed import Client, LocalCluster

    cluster = LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        memory_limit=DASK_MEMORY,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
    )
    with cluster, Client(cluster) as client:
        yield client


@pytest.fixture(scope="module")
def pool():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.fixture
def threads():
    with ThreadPoolExecutor(2) as threads:
        yield threads


@pytest.fixture
def local():
    with wbptree_options(threads=2):
        yield None


@pytest.fixture(params=["local", "pool", "dask"])
def executor(request):
    return request.getfixturevalue(request.param)


def on_each_executor(cases, quick_on_dask):
    """On Dask, a case that ends a child starts a new Sage, so some of them wait for the long run."""
    return [
        *product(["local", "pool"], cases),
        *product(["dask"], quick_on_dask),
        *long(*(("dask", case) for case in cases if case not in quick_on_dask)),
    ]


def values(pairs):
    return [value for _, value in pairs]


def until_failure(pairs):
    found = []
    with pytest.raises(SweepError) as failure:
        for _, value in pairs:
            found.append(value)
    return found, failure.value


@pytest.mark.parametrize("executor", ["local", "threads", "pool", "dask"], indirect=True)
def test_a_seed_fixes_the_results(executor, size, tmp_path):
    # These are methods of a generator, which must not be copied.
    python_draw, numpy_draw = random.random, numpy_random.random

    def draw(P):
        tree = LWBPTrees("3^60 | 2^90").random_element()
        return tree, getrandbits(60), python_draw(), float(numpy_draw())

    def seeded(seed, *executor, count=None, **settings):
        set_random_seed(seed)
        pairs = islice(sweep(draw, EDGES, *executor, **settings), count)
        # The caller's own draws neither change the results nor are changed by them.
        return [(value, getrandbits(60)) for _, value in pairs]

    wanted = seeded(1, chunk_size=20)
    for column in zip(*(value for value, _ in wanted + seeded(2))):
        assert len(set(column)) == 40
    for chunk_size in size([7], [None, 1, 7]):
        assert seeded(1, executor, chunk_size=chunk_size) == wanted
    assert seeded(1, executor, count=4, chunk_size=3, path=tmp_path / "a") == wanted[:4]
    assert len(list(read_sweep(tmp_path / "a"))) == 6
    assert seeded(1, executor, path=tmp_path / "a") == wanted


def test_each_sweep_draws_anew():
    pairs = sweep(lambda P: getrandbits(60), EDGES)
    assert len({*values(pairs), *values(pairs)}) == 40


def test_an_alarm_stops_the_function(executor):
    def endless(P):
        alarm(0.05)
        deadline = time.monotonic() + 60
        while time.monotonic() < deadline:
            pass

    def patient(P):
        try:
            endless(P)
        except AlarmInterrupt:
            return "timed out"

    assert values(sweep(patient, EDGES[:3], executor)) == ["timed out"] * 3
    found, error = until_failure(sweep(lambda P: P.gcd() < 3 or endless(P), EDGES[:4], executor))
    assert found == [True, True] and error.input == EDGES[2]
    assert isinstance(error.__cause__, AlarmInterrupt)

    def careless(P):
        left = signal.getitimer(signal.ITIMER_REAL)[0]
        alarm(600)
        return left

    assert values(sweep(careless, EDGES[:3], executor, chunk_size=3)) == [0] * 3


DEATHS = {
    "ended with status 3": lambda: os._exit(3),
    "killed by signal 9": lambda: os.kill(os.getpid(), signal.SIGKILL),
    "SystemExit: 3": lambda: sys.exit(3),
}


@pytest.mark.parametrize(
    ("executor", "cause"),
    on_each_executor(DEATHS, quick_on_dask=["killed by signal 9"]),
    indirect=["executor"],
)
def test_a_death_names_its_input(executor, cause, tmp_path):
    end = DEATHS[cause]

    def fatal(P):
        # An earlier chunk is still at work when the death comes.
        time.sleep(0.2 * (P.gcd() == 2))
        return end() if P.gcd() == 8 else P.gcd()

    pairs = sweep(fatal, EDGES[:10], executor, chunk_size=5, path=tmp_path / "a", name="fatal")
    found, error = until_failure(pairs)
    assert found == values(read_sweep(tmp_path / "a")) == list(range(1, 8))
    assert error.input == EDGES[7]
    assert "failed on input 7, (8 -8)" in str(error) and cause in str(error)
    assert values(sweep(Passport.gcd, EDGES[:2], executor)) == [1, 2]


def test_a_broken_executor_blames_no_input():
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        worker = pool.submit(os.getpid).result()

        def fatal(P):
            if P.gcd() == 3:
                os.kill(worker, signal.SIGKILL)
                threading.Event().wait()
            return P.gcd()

        # The second time, it is ``submit`` that fails.
        for wanted in [1, 2], []:
            found, error = until_failure(sweep(fatal, EDGES, pool, chunk_size=1, max_pending=1))
            assert found == wanted and error.input is None
            assert f"the executor failed, so there is no result for input {len(wanted)}" in str(
                error
            )


def test_an_executor_that_pickles_nothing():
    class AtOnce(Executor):
        def submit(self, task, *arguments):
            future = Future()
            future.set_result(task(*arguments))
            return future

    assert values(sweep(Passport.gcd, EDGES[:3], AtOnce())) == [1, 2, 3]


def test_a_bad_input_comes_after_the_earlier_results():
    found = []
    with pytest.raises(ValueError):
        found.extend(value for _, value in sweep(Passport.gcd, ["1 | 1", "2 | 2", "2 | 3"]))
    assert found == [1, 2]


def test_the_limits_reach_the_workers(executor):
    def limits(P):
        return wbptree_options.max_seconds, wbptree_options.max_memory, wbptree_options.threads

    with wbptree_options(max_seconds=77, max_memory=1000):
        share = 500 if executor is None else 1000
        assert values(sweep(limits, EDGES[:2], executor)) == [(77, share, 1)] * 2
        large = Passport(range(1, 13), range(1, 13))
        _, error = until_failure(sweep(kochetkov_number, [large], executor))
    assert isinstance(error.__cause__, LimitError) and "max_memory" in str(error)
    assert ("shared by 2 processes" in str(error)) == (executor is None)


def test_dasks_memory_limit_stops_an_input(dask):
    def greedy(P):
        if P.gcd() == 2:
            hoard = b"x" * DASK_MEMORY
            time.sleep(60)
            return len(hoard)

    found, error = until_failure(sweep(greedy, EDGES[:3], dask, chunk_size=3))
    assert found == [None] and error.input == EDGES[1] and "memory_limit of 0.7 GB" in str(error)


PROMPT = """
import collections, dataclasses, enum, functools
from sage.misc.cachefunc import cached_function, cached_method

Row = collections.namedtuple("Line", "weight colour box")
Colour = enum.Enum("Colour", "RED")

@dataclasses.dataclass
class Box:
    n: int
    def scaled(self):
        return self.n * scale

class Sums:
    @cached_method
    def up_to(self, n):
        return n and n + self.up_to(n - 1)

class TooHeavy(Exception):
    def __init__(self, passport, limit):
        super().__init__(f"{passport} is over {limit}")
        self.limit = limit

@cached_function
def fibonacci(n):
    return fibonacci(n - 1) + fibonacci(n - 2)
fibonacci.set_cache(0, 0)
fibonacci.set_cache(1, 1)

@functools.lru_cache(None)
def power(n):
    return 2 * power(n - 1) if n else 1

total = cached_function(lambda numbers: sum(numbers), key=lambda numbers: tuple(numbers))
scale = 1

@cached_function
def row(P):
    n = P.gcd()
    if n > 5:
        raise TooHeavy(P, 5)
    return Row(fibonacci(n), Colour.RED, Box(total([power(n), Sums().up_to(n)])))
"""


def test_what_is_typed_at_the_prompt_makes_the_round_trip(executor):
    names = typed(PROMPT)
    Row, Colour, Box = names["Row"], names["Colour"], names["Box"]
    found, error = until_failure(sweep(names["row"], EDGES[:7], executor))
    wanted = zip([1, 1, 2, 3, 5], [3, 7, 14, 26, 47])
    assert found == [(a, Colour.RED, Box(b)) for a, b in wanted]
    assert {type(row) for row in found} == {Row}
    cause = error.__cause__
    assert (type(cause), str(cause), cause.limit) == (names["TooHeavy"], "(6 -6) is over 5", 5)
    # The classes still see the prompt's variables, and no copy of them.
    names["scale"] = 10
    assert found[0].box.scaled() == 30


def test_sages_global_names_reach_the_workers(executor, tmp_path):
    source = "f = lambda P: (euler_phi(P.gcd()), Partitions(P.gcd()).cardinality(), str(sqrt(pi)))"
    f = typed("from sage_wbptree.all import *\n" + source)["f"]
    for count in 3, 4:
        found = values(sweep(f, EDGES[:count], executor, path=tmp_path / "a"))
    assert found == [(a, b, "sqrt(pi)") for a, b in [(1, 1), (1, 2), (2, 3), (2, 5)]]


def test_sages_objects_at_the_prompt_reach_the_workers(executor):
    names = typed("""
from sage.misc.lazy_import import LazyImport
Lazy = LazyImport("sage.combinat.partition", "Partitions")
shape = Lazy(3)[1]
f = lambda P: (shape, shape.parent() is Lazy(3), isinstance(shape, Lazy(3).element_class))
""")
    assert values(sweep(names["f"], EDGES[:1], executor)) == [(names["shape"], True, True)]


def test_a_pools_initializer_counts():
    context = multiprocessing.get_context("fork")
    with ProcessPoolExecutor(1, context, sys.setrecursionlimit, [4321]) as pool:
        assert values(sweep(lambda P: sys.getrecursionlimit(), EDGES[:1], pool)) == [4321]


@pytest.mark.parametrize(
    ("executor", "ending"),
    on_each_executor(["end", "error", "break", "interrupt"], quick_on_dask=["end", "interrupt"]),
    indirect=["executor"],
)
def test_no_process_is_left(executor, ending, tmp_path):
    def started():
        return [int(path.name) for path in tmp_path.iterdir()]

    def work(P):
        if ending != "end" and P.gcd() == 2:
            child = subprocess.Popen(["sleep", "600"])
            (tmp_path / str(child.pid)).touch()
        (tmp_path / str(os.getpid())).touch()
        if ending == "end":
            return
        if P.gcd() == 2:
            threading.Event().wait()
        while len(os.listdir(tmp_path)) < 3:
            time.sleep(0.01)
        if ending == "error":
            raise ArithmeticError
        if ending == "interrupt":
            os.kill(sweeper, signal.SIGINT)
            threading.Event().wait()

    sweeper, pairs = os.getpid(), sweep(work, EDGES[:2], executor, chunk_size=1)
    if ending == "end":
        assert pairs.run() == 2
    elif ending == "break":
        assert next(iter(pairs)) == (EDGES[0], None)
    else:
        with pytest.raises(SweepError if ending == "error" else KeyboardInterrupt):
            pairs.run()
    assert len(started()) == 3 or (ending == "end" and started())
    eventually(lambda: all(map(is_gone, started())))


STUCK = """
import os, sys
from sage_wbptree import *
def stuck(P):
    os.write(1, b"%d\\n" % os.getpid())
    return sum(range(10**15))  # holds the GIL
wbptree_options.threads = 2
sweep(stuck, Passports(2)).run()
"""


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_workers_end_with_the_session(number, tmp_path):
    with subprocess.Popen(
        [sys.executable, "-c", STUCK],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        cwd=tmp_path,
        process_group=0,
    ) as session:
        workers = [int(session.stdout.readline()) for _ in range(2)]
        try:
            os.killpg(session.pid, number)
            eventually(lambda: all(map(is_gone, [session.pid, *workers])))
        finally:
            for pid in [session.pid, *workers]:
                if not is_gone(pid):
                    psutil.Process(pid).kill()


def test_a_restart_of_dask_ends_its_children(dask, tmp_path):
    def stuck(P):
        (tmp_path / str(os.getpid())).touch()
        threading.Event().wait()

    def restart():
        eventually(lambda: any(tmp_path.iterdir()))
        dask.restart()

    with ThreadPoolExecutor(1) as threads:
        restarted = threads.submit(restart)
        found, error = until_failure(sweep(stuck, EDGES[:1], dask))
        restarted.result()
    assert found == [] and error.input is None
    eventually(lambda: all(is_gone(int(path.name)) for path in tmp_path.iterdir()))
