"""What a release stored still opens, and another process stores the same."""

import os
import subprocess
import sys
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import pytest
import samples
from doctest_environment import load

import sage_wbptree
from sage_wbptree import LWBPTree, Passport, Passports, read_sweep, sweep, wbptree_options

STORED = Path(__file__).parents[1] / "stored"
SPELLINGS = [("ascii", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n")]


def check_objects(path, make=samples.everything):
    loaded, wanted = load(str(path)), make()
    assert loaded.keys() == wanted.keys()
    for name, thing in wanted.items():
        assert loaded[name] == thing and hash(loaded[name]) == hash(thing), name
        assert repr(loaded[name]) == repr(thing) and type(loaded[name]) is type(thing), name


def test_stored_pickles():
    check_objects(STORED / "objects-1.sobj")
    check_objects(STORED / "differentials-1.sobj", samples.differentials)
    check_objects(STORED / "additions-1.sobj", samples.additions)


def test_another_process(tmp_path):
    command = [sys.executable, samples.__file__, tmp_path]
    hashes = subprocess.check_output(command, text=True, env={**os.environ, "PYTHONHASHSEED": "7"})
    check_objects(tmp_path / "objects-1.sobj")
    check_objects(tmp_path / "differentials-1.sobj", samples.differentials)
    things = {**samples.everything(), **samples.differentials()}
    assert hashes.strip() == str([hash(thing) for thing in things.values()])


def respelled(name, encoding, newline, folder):
    (folder / name).write_text((STORED / name).read_text(), encoding=encoding, newline=newline)
    return folder / name


@pytest.mark.parametrize(("encoding", "newline"), SPELLINGS)
def test_stored_json(encoding, newline, tmp_path):
    for reader, things in (Passport, samples.passports()), (LWBPTree, samples.forests()):
        for name, thing in things.items():
            path = respelled(f"{name}-1.json", encoding, newline, tmp_path)
            assert reader.from_json(path) == reader.from_json(path.read_bytes()) == thing


@pytest.mark.parametrize(("encoding", "newline"), SPELLINGS)
def test_stored_sweep(encoding, newline, tmp_path):
    path = respelled("sweep-1.jsonl", encoding, newline, tmp_path)
    wanted = [(P, samples.result(P)) for P in Passports(2)]
    assert [(Passport(text), result) for text, result in read_sweep(path)] == wanted
    # Nothing is left to do, so the function is not called.
    assert list(sweep(lambda P: None, Passports(2), path=path, name="result")) == wanted


def test_stored_polynomials_and_fields():
    ((text, found),) = read_sweep(STORED / "sweep-1-rings.jsonl")
    wanted = samples.rings(Passport(text))
    assert found == wanted and len(set(found[3:])) == 4
    assert [f.parent() for f in found[:3]] == [f.parent() for f in wanted[:3]]


def test_stored_real_and_complex_numbers():
    ((text, found),) = read_sweep(STORED / "sweep-1-floats.jsonl")
    assert [(z, z.parent()) for z in found] == [
        (z, z.parent()) for z in samples.floats(Passport(text))
    ]


def test_stored_sets_and_morphisms():
    assert load(str(STORED / "combinatorics-1.sobj")) == samples.combinatorics()


def test_stored_words():
    check_objects(STORED / "words-1.sobj", samples.words)
    assert (
        LWBPTree.from_json(STORED / "marked-alike-1.json") == samples.marked_with_alike_vertices()
    )


def check_names():
    loaded, errors, options, unrun = load(str(STORED / "names-1.sobj"))
    wanted = samples.the_rest()
    assert len(loaded) > 40 and [name for name in loaded if loaded[name] != wanted[name]] == []
    assert list(map(type, errors)) == list(map(type, samples.errors()))
    assert type(options) is type(wbptree_options) and options.max_seconds == 600
    assert [count for _, count in unrun] == [1, 1, 1, 0]


def test_stored_pickles_load_in_a_fresh_process():
    code = f"""
import pickle, zlib, sage_wbptree
for name in "objects-1.sobj", "names-1.sobj":
    pickle.loads(zlib.decompress(open({str(STORED)!r} + "/" + name, "rb").read()))
import test_storage
test_storage.check_names()
"""
    subprocess.run([sys.executable, "-c", code], check=True, cwd=Path(__file__).parent)


def test_a_stored_sweep_of_a_method_resumes(tmp_path):
    path = respelled("sweep-1-method.jsonl", "ascii", "\n", tmp_path)
    results = sweep(LWBPTree.is_self_dual, "3 1^2 | 4 1", path=path)
    assert [result for _, result in results] == [False]
    with pytest.raises(ValueError, match="another sweep"):
        sweep(LWBPTree.dual, "3 1^2 | 4 1", path=path).run()


@pytest.mark.parametrize(
    "path",
    [
        "marked.RootedLWBPTree",
        "marked.TwiceMarkedForest",
        "partitions.OrderedPassportPartition",
        "partitions.PassportPartition",
        "permutation.PassportPermutation",
        "posets.PartitionPoset",
        "regions.Region",
        "table.KochetkovTable",
    ],
)
def test_paths_that_the_released_manual_names(path):
    module, name = path.split(".")
    found = getattr(import_module(f"sage_wbptree.sets.{module}"), name)
    assert found is attrgetter(f"sets.{path}")(sage_wbptree) and found.__name__ == name
    assert any(isinstance(thing, found) for thing in samples.everything().values())
