"""A file is resumed only by the function that wrote it, and by one sweep at a time."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from sweep_tools import typed

from sage_wbptree import Passports, kochetkov_number, read_sweep, sweep

STORED = Path(__file__).parent.parent / "stored"
IMPORTS = """
import collections, dataclasses, functools, operator
from functools import lru_cache, partial, wraps
from sage.combinat.partition import Partition, Partitions
from sage.misc.cachefunc import cached_function
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
def reading(value):
    return lambda P: str(value)
"""

# What is typed, and two ways to fill its gap.
TWINS = [
    ("f = lru_cache(lambda P: P.{}())", "gcd", "n_vertices"),
    ("f = cached_function(lambda P: P.{}())", "gcd", "n_vertices"),
    ("g = cached_function(lambda P: P.{}()); f = lambda P: g(P)", "gcd", "n_vertices"),
    ("f = wraps(kochetkov_number)(lambda P: P.{}())", "gcd", "n_vertices"),
    ("f = operator.methodcaller('{}')", "gcd", "n_vertices"),
    ("f = Passport.{}", "gcd", "n_vertices"),
    ("g = Passport.{}; f = lambda P: g(P)", "gcd", "n_vertices"),
    ("from random import random; f = lambda P: int(random()) + {}", "1", "2"),
    ("from sage.libs.pari import pari; f = lambda P: bool(pari) + {}", "1", "2"),
    ("f = reading({})", "[1]", "[2]"),
    ("f = reading({})", "[1]", "None"),
    ("f = reading({})", "{'a': 1}", "{'a': 2}"),
    ("f = reading({})", "((1, 2), 3)", "(1, (2, 3))"),
    ("f = reading({})", "1", "ZZ(1)"),
    ("f = reading({})", "ZZ", "QQ"),
    ("f = reading({})", "Partition([2])", "Partition([1, 1])"),
    ("f = reading({})", "Partitions(2)", "Partitions(3)"),
    ("f = reading({})", "LWBPTrees('2 | 1^2')", "LWBPTrees('3 | 1^3')"),
    ("f = reading(LWBPTrees('3 1_1 1_2 | 4 1')[{}])", "0", "1"),
    ("S = {{'a', 'b', 'c', {}}}; f = lambda P: P.gcd() in S", "1", "2"),
    ("L = [{}]; L.append(L); f = lambda P: L[0]", "1", "2"),
    ("f = lambda P, L=[{}]: L[0]", "1", "2"),
    ("f = partial(lambda ring, P: str(ring), {})", "ZZ", "QQ"),
    ("f = {{P: {} for P in Passports(2)}}.get", "1", "2"),
    ("def f(P): return f.n\nf.n = {}", "1", "2"),
    ("class C:\n def __call__(self, P): return self.n\nf = C(); f.n = {}", "1", "2"),
    ("class C:\n @property\n def n(self): return {}\nf = lambda P: C().n", "1", "2"),
    ("R = collections.namedtuple('R', 'n', defaults=[{}]); f = lambda P: R().n", "1", "2"),
    ("@dataclasses.dataclass\nclass C:\n n: int = {}\nf = lambda P: C().n", "1", "2"),
]


def function(source):
    return typed(IMPORTS + source)["f"]


@pytest.mark.parametrize(("source", "first", "second"), TWINS)
def test_a_twin_is_refused(source, first, second, tmp_path):
    path, f = tmp_path / "sweep.jsonl", function(source.format(first))
    results = list(sweep(f, Passports(2), path=path))
    assert results == [(P, f(P)) for P in Passports(2)]
    with pytest.raises(ValueError, match="another sweep"):
        sweep(function(source.format(second)), Passports(2), path=path).run()
    for same in f, function(source.format(first)):
        assert list(sweep(same, Passports(2), path=path)) == results


def write_all(folder):
    with ThreadPoolExecutor(1) as executor:
        for number, (source, first, _) in enumerate(TWINS):
            f = function(source.format(first))
            sweep(f, Passports(2), executor, path=Path(folder, str(number))).run()


def test_another_session_knows_the_functions(tmp_path):
    write_all(tmp_path)
    before = {path: path.read_text() for path in tmp_path.iterdir()}
    for path, text in before.items():
        path.write_text("".join(text.splitlines(True)[:2]))
    environment = {**os.environ, "PYTHONHASHSEED": "7"}
    subprocess.run([sys.executable, __file__, tmp_path], check=True, env=environment)
    assert {path: path.read_text() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    "source", ["f = lambda P: mine.value(P)", "g = mine.value; f = lambda P: g(P)"]
)
def test_an_edit_to_the_users_module_is_seen(source, tmp_path, monkeypatch):
    def run(number):
        mine = type(sys)("mine")
        monkeypatch.setitem(sys.modules, "mine", mine)
        exec(f"def value(P): return {number}", vars(mine))
        f = function("import mine; " + source)
        return sweep(f, Passports(2), path=tmp_path / "sweep.jsonl").run()

    assert run(1) == run(1) == 4
    with pytest.raises(ValueError, match="another sweep"):
        run(2)


@pytest.mark.parametrize(
    "source",
    [
        "numbers = (n for n in range(9)); f = lambda P: bool(numbers)",
        "n = 1; f = lambda P: eval('n')",
        "n = 1; f = lambda P: globals()['n']",
        "import sweep_tools; f = lambda P: hasattr(sweep_tools, 'typed')",
        "def f(P):\n import sweep_tools\n return 1",
    ],
)
def test_what_cannot_be_told_apart_needs_a_name(source, tmp_path):
    path, f = tmp_path / "sweep.jsonl", function(source)
    with pytest.raises(ValueError, match=r"for certain.*give name="):
        sweep(f, Passports(2), path=path).run()
    assert not path.exists()
    assert [value for _, value in sweep(f, Passports(2), path=path, name="one")] == [1] * 4


PLAIN = """
from sage.rings.rational_field import QQ
LIMIT = 1
def count(P):
    return kochetkov_number(P)
def above(offset):
    def plain(P, scale=2):
        return QQ(scale * count(P) + offset) > LIMIT + sum(1 for _ in LWBPTrees(P))
    return plain
f = above(1)
"""


def begun(sample, folder):
    """A copy of a released file, cut after its second result."""
    (folder / sample).write_text("".join((STORED / sample).read_text().splitlines(True)[:3]))
    return folder / sample


@pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="a digest holds for one Python")
def test_a_released_file_of_a_plain_function_resumes(tmp_path):
    path = begun("sweep-1-plain.jsonl", tmp_path)
    # The release could not see the last two changes.
    for change in "LIMIT = 2", "QQ = abs", "kochetkov_number = Passport.gcd":
        with pytest.raises(ValueError, match="another sweep"):
            sweep(typed(PLAIN + change)["f"], Passports(2), path=path).run()
    pairs = sweep(typed(PLAIN)["f"], Passports(2), path=path)
    assert [value for _, value in pairs] == [True, True, True, False]
    assert path.read_text() == (STORED / path.name).read_text()


def test_our_functions_keep_their_released_names(tmp_path):
    sweep(kochetkov_number, Passports(2), path=tmp_path / "a").run()
    assert json.loads((tmp_path / "a").read_text().split("\n")[0])["function"] == "kochetkov_number"


@pytest.mark.parametrize(
    ("sample", "writer", "twin"),
    [
        ("cached", "f = lru_cache(lambda P: P.gcd())", "f = lru_cache(lambda P: P.n_vertices())"),
        ("list", "L = [2]; f = lambda P: P.gcd() in L", "L = [1]; f = lambda P: P.gcd() in L"),
    ],
)
def test_another_released_file_resumes_by_name(sample, writer, twin, tmp_path):
    path, f = begun(f"sweep-1-{sample}.jsonl", tmp_path), function(writer)
    assert list(read_sweep(STORED / path.name)) == [(repr(P), f(P)) for P in Passports(2)]
    with pytest.raises(ValueError, match=r"another sweep.*name="):
        sweep(function(twin), Passports(2), path=path).run()
    name = json.loads(path.read_text().split("\n")[0])["function"]
    assert sweep(f, Passports(2), path=path, name=name).run() == 4
    assert path.read_text() == (STORED / path.name).read_text()


def resumed_elsewhere(path):
    """What a sweep in another process says of the file."""

    def resume(_):
        try:
            return sweep(kochetkov_number, Passports(3), path=path).run()
        except ValueError as error:
            return str(error)

    return next(iter(sweep(resume, ["1 | 1"])))[1]


def test_reading_keeps_the_lock(tmp_path):
    path = tmp_path / "sweep.jsonl"
    pairs = iter(sweep(kochetkov_number, Passports(3), path=path, chunk_size=1))
    next(pairs)
    assert len(list(read_sweep(path))) == path.read_text().count("index") == 1
    assert resumed_elsewhere(path) == f"{path} is in use by another sweep"
    # A process that was forked meanwhile does not keep the lock.
    bystander = iter(sweep(kochetkov_number, Passports(3)))
    next(bystander)
    pairs.close()
    assert resumed_elsewhere(path) == 9
    bystander.close()


def test_an_unfinished_sweep_gives_way_in_its_own_process(tmp_path):
    counts = sweep(kochetkov_number, Passports(3), path=tmp_path / "a", chunk_size=1)
    unfinished = iter(counts)
    next(unfinished)
    assert counts.run() == 9
    assert "in use" in resumed_elsewhere(tmp_path / "a")
    with pytest.raises(ValueError, match="changed by another sweep"):
        next(unfinished)
    assert len(list(read_sweep(tmp_path / "a"))) == 9


if __name__ == "__main__":
    write_all(sys.argv[1])
