import os
import subprocess
import sys
from pathlib import Path

import pytest
import samples
from doctest_environment import load

from sage_wbptree import LWBPTree, Passport, Passports, read_sweep, sweep

STORED = Path(__file__).parent / "stored"
SPELLINGS = [("ascii", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n")]


def check_objects(path):
    loaded, wanted = load(str(path)), samples.everything()
    assert loaded.keys() == wanted.keys()
    for name, thing in wanted.items():
        assert loaded[name] == thing and hash(loaded[name]) == hash(thing), name
        assert repr(loaded[name]) == repr(thing) and type(loaded[name]) is type(thing), name


def test_stored_pickles():
    check_objects(STORED / "objects-1.sobj")


def test_another_process(tmp_path):
    command = [sys.executable, samples.__file__, tmp_path]
    hashes = subprocess.check_output(command, text=True, env={**os.environ, "PYTHONHASHSEED": "7"})
    check_objects(tmp_path / "objects-1.sobj")
    assert hashes.strip() == str([hash(thing) for thing in samples.everything().values()])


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
