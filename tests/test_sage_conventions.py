import re
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest
from sage.misc.sage_unittest import TestSuite as Suite

import sage_wbptree as package
from sage_wbptree import CombingMap, FoldingMap, Passport

PERMUTATIONS = [
    package.PassportPermutations,
    package.TreePermutations,
    package.PositivePermutations,
    package.PositiveTreePermutations,
    package.NonnegativePermutations,
]
ANY_PASSPORT = [package.LWBPTrees, package.RootedLWBPTrees]
OTHERS = [package.LWBPForests, package.TwiceMarkedForests, package.TwiceMarkedTrees]
FULL = ["1 | 1", "3 1_1 1_2 | 4 1", "2_1 2_2 | 2_1 2_2", "a:1/2 b:1/3 'c d':-5/6"]
PLAIN_FLOORS = r"^sage_wbptree\.(algorithms\.|runtime\.|dessins\.shapes\.differences$)"


def check(thing):
    Suite(thing).run(raise_on_failure=True)


@pytest.mark.parametrize("make", PERMUTATIONS + ANY_PASSPORT + OTHERS)
@pytest.mark.parametrize("text", FULL)
def test_parents_and_elements(make, text):
    parent = make(text)
    check(parent)
    for element in parent[:3]:
        check(element)


@pytest.mark.parametrize("make", ANY_PASSPORT)
@pytest.mark.parametrize("text", ["3^6 | 2^9", "1_1^2 1_2 | 3", "2^2 | 2^2"])
def test_parents_with_repeated_labels(make, text):
    check(make(text))
    check(Passport(text))


@pytest.mark.parametrize("text", FULL)
def test_morphisms(text):
    for make in PERMUTATIONS:
        check(CombingMap(make(text)))
    for make in package.TwiceMarkedTrees, package.RootedLWBPTrees:
        check(FoldingMap(make(text)))


def test_kernels_import_nothing_of_sage():
    kernels = list(Path(package.__file__).parent.rglob("*.p[xy][dx]"))
    assert kernels
    for kernel in kernels:
        lines = [line.split() for line in kernel.read_text().splitlines()]
        # The checker calls Arb through Python, which does not tie a build to one Sage.
        lines = [words for words in lines if kernel.stem != "checker" or "cimport" in words]
        modules = [words[1] for words in lines if words[:1] in (["from"], ["import"], ["cimport"])]
        # Our floors without Sage are the algorithms and the runtime; one kernel serves others.
        folder = ".".join(kernel.relative_to(Path(package.__file__).parents[1]).parts[:-1])
        modules = [re.sub(PLAIN_FLOORS, "", resolve_name(name, folder)) for name in modules]
        assert not [name for name in modules if name.startswith(("sage", "cysignals", ".."))]


def run_command(*arguments):
    command = [sys.executable, "-m", "sage_wbptree", *arguments]
    return subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parent)


def test_command_line():
    lines = run_command("3 1_1 1_2 | 4 1").stdout.splitlines()
    assert lines[:2] == ["passport: (3 1_1 1_2 -4 -1)", "trees: 2"]
    trees = package.LWBPTrees("3 1_1 1_2 | 4 1")
    assert list(map(trees, lines[2:])) == list(trees)
    failed = run_command("3 1 | 4 1")
    assert failed.returncode == 2
    # Under AddressSanitizer, starting Sage prints a warning of three lines.
    errors = re.sub(r"==\d+==WARNING: ASan is ignoring.*\n.*\n.*\n", "", failed.stderr)
    assert errors == "error: the black total is 4 and the white total 5\n"


def test_command_line_for_a_pipe():
    trees = package.LWBPTrees("4 3 2 1 | 5 5")
    lines = run_command("4 3 2 1 | 5 5", "--full", "--first", "all", "--trees-only").stdout
    assert lines.splitlines() == list(map(repr, package.LWBPTrees(trees.passport().full())))
    assert len(lines.splitlines()) > 10
    assert run_command("--version").stdout == f"sage_wbptree {package.__version__}\n"
    assert "a count of trees, or all" in run_command("2 | 2", "--first", "-1").stderr
