"""Every ``sage:`` example in the source, the README and the manual runs under Sage's doctester."""

import os
import re
import subprocess
import sys
from pathlib import Path

import doctester
import pytest

import sage_wbptree

ROOT = Path(__file__).parents[2]
SOURCE = Path(sage_wbptree.__file__).parent
PROMPT = re.compile(r"^\s*sage: ", re.MULTILINE)


def examples_in(path):
    return len(PROMPT.findall(path.read_text(encoding="utf-8")))


FILES = {
    path.relative_to(folder).as_posix(): path.resolve()
    for folder, patterns in [
        (ROOT, ["README.rst", "DESCRIPTION.rst", "doc/*.rst"]),
        (SOURCE.parent, ["sage_wbptree/**/*.py", "sage_wbptree/**/*.pyx"]),
    ]
    for pattern in patterns
    for path in sorted(folder.glob(pattern))
    if examples_in(path)
}

# These modules hold no mathematics and read no mathematical input, so they need no example.
PLUMBING = {
    ".": "__main__ moved",
    "algorithms": "buffers",
    "dessins": "costs gate/claims",
    "partitions": "stand_ins",
    "runtime": "jobs notebooks progress sage_parts signatures version warning",
    "sweeps": """chunks descriptors fingerprint library local lock pickling process relay
        released_fingerprint remote schedule threads worker""",
}


@pytest.fixture(scope="session")
def faults_of(tmp_path_factory):
    """Doctest a file, print the report, and list what went wrong. One Sage serves all files."""
    folder = tmp_path_factory.mktemp("doctests")
    started = []

    def start():
        return subprocess.Popen(
            [sys.executable, doctester.__file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            cwd=folder,
            env={**os.environ, "DOT_SAGE": str(folder / "dot_sage")},
        )

    def run(path):
        if not started or started[-1].poll() is not None:
            started.append(start())
        sage, report = started[-1], ""
        print(path, file=sage.stdin, flush=True)
        while (line := sage.stdout.readline()) and not line.startswith(doctester.END):
            report += line
        print(report)
        if not line:
            return [f"the doctester ended with status {sage.wait()}"]
        faults = [] if line.split()[-1] == "0" else ["an example failed"]
        # The doctester passes a file whose examples it skips, so compare the counts.
        if re.findall(r"\[(\d+) tests?,", report) != [str(examples_in(path))]:
            faults.append("an example was skipped")
        return faults

    yield run
    for sage in started:
        sage.communicate()


@pytest.mark.parametrize("name", FILES)
def test_examples(name, faults_of):
    assert faults_of(FILES[name]) == []


def test_the_source_and_the_manual_are_found():
    assert {"README.rst", "doc/input.rst", "sage_wbptree/trees/trees.py"} <= FILES.keys()


def test_each_module_but_the_plumbing_has_an_example():
    modules = [*SOURCE.rglob("*.py"), *SOURCE.rglob("*.pyx")]
    without = {
        path.relative_to(SOURCE).with_suffix("")
        for path in modules
        if path.stem != "__init__" and not examples_in(path)
    }
    plumbing = {Path(folder, name) for folder, names in PLUMBING.items() for name in names.split()}
    assert without == plumbing


@pytest.mark.parametrize(
    ("example", "faults"),
    [
        ("1 + 1\n    2", []),
        ("1 + 1\n    3", ["an example failed"]),
        ("1 + 1  # not tested\n    3", ["an example was skipped"]),
    ],
    ids=["right", "wrong", "skipped"],
)
def test_a_wrong_or_skipped_example_is_noticed(example, faults, faults_of, tmp_path):
    (tmp_path / "page.rst").write_text(f"::\n\n    sage: {example}\n")
    assert faults_of(tmp_path / "page.rst") == faults
