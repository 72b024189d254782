"""What a release answered is still answered alike, and with no new warning."""

import json
import os
import re
import subprocess
import sys
from typing import NamedTuple

import grids
import pytest
from marks import long

import sage_wbptree

VERSIONS = sorted(path.name[6:-8] for path in grids.STORED.glob("calls-*.json.gz"))


class Difference(NamedTuple):
    """A deliberate difference, which ``doc/upgrading.rst`` explains to users."""

    reason: str
    # These patterns must match the whole of the call, of the stored answer, and of today's answer.
    call: str
    before: str
    today: str
    # The number of such calls in each grid that has any.
    counts: dict[str, int]

    def covers(self, change):
        return all(map(re.fullmatch, (self.call, self.before, self.today), change))


DIGEST, INCLUSION = r"#\w+", r"Inclusion map from [^:]*"
DIFFERENCES = [
    Difference(
        "Folding undoes combing, so their composite is an inclusion, and prints as one.",
        r"FoldingMap\(TwiceMarkedForests\(P\)\) \* CombingMap\((Nonnegative|Positive)Permutations\(P\)\)",
        DIGEST,
        INCLUSION,
        {"1.2.0": 2},
    ),
    Difference(
        "The inclusion of one set of a passport in another is a coercion.",
        r".*\.coerce_map_from\(.*\)",
        "None",
        INCLUSION,
        {"1.2.0": 34},
    ),
    Difference(
        "Where there is a coercion, Sage takes it as the conversion.",
        r".*\.convert_map_from\(.*\)",
        DIGEST,
        INCLUSION,
        {"1.2.0": 34},
    ),
    Difference(
        "No partition equals an ordered partition, so neither is in a set of the other kind.",
        r"OrderedPassportPartitions\S*( \d\)\S*)? in PassportPartitions.*"
        r"|PassportPartitions\S*( \d\)\S*)? in OrderedPassportPartitions.*",
        "True",
        "False",
        {"1.2.0": 46, "1.3.0": 46},
    ),
    Difference(
        "No tree equals a differential, so none is in a set of differentials.",
        r"LWBPTrees\(.*\] in Differentials\(.\)",
        "True",
        "False",
        {"1.2.0": 10, "1.3.0": 11},
    ),
    Difference(
        "A connected forest equals a tree, so it is in the trees of its weight.",
        r"LWBPForests\(P\)\[1\] in LWBPTrees\(3(, edges=3)?\)",
        "False",
        "True",
        {"1.2.0": 1, "1.3.0": 2},
    ),
]


@pytest.mark.parametrize("seed", [0, *long(1, 2)])
@pytest.mark.parametrize("version", VERSIONS)
def test_released_answers(version, seed):
    # The calls register maps for good, so they get a process of their own.
    path = grids.STORED / f"calls-{version}.json.gz"
    command = [sys.executable, grids.__file__, "compare", path, str(seed)]
    output = subprocess.check_output(command, env={**os.environ, "PYTHONHASHSEED": str(seed)})
    made, changes = json.loads(output)
    assert made > 10_000
    unlisted = [x for x in changes if not any(listed.covers(x) for listed in DIFFERENCES)]
    if unlisted:
        lines = [f"{call}\n    was {old}, now {new[:400]}" for call, old, new in unlisted[:40]]
        heading = (
            f"{len(unlisted)} answers of {version} have changed, where {grids.read(path)['names']}"
        )
        pytest.fail("\n".join([heading, *lines]), pytrace=False)
    for listed in DIFFERENCES:
        found = [change[0] for change in changes if listed.covers(change)]
        assert len(found) == listed.counts.get(version, 0), (listed.reason, found)


def test_each_difference_is_one_from_a_stored_grid():
    assert {"1.2.0", "1.3.0", "1.4.0"} <= set(VERSIONS)
    for listed in DIFFERENCES:
        assert listed.counts and set(listed.counts) <= set(VERSIONS), listed.reason
        assert min(listed.counts.values()) > 0, listed.reason


def test_what_counts_as_a_change():
    warning = "__import__('warnings').warn('a guess') or {0}"
    cells = {
        "{0} + 1": ("int(2)", False),
        "{0} + 2": ("int(2)", False),
        "{0} / 0": ("int(2)", False),
        "{0} // 0": None,
        "{0} + 3": None,
        warning: ("int(1)", False),
        f"({warning})": ("int(1)", True),
    }
    table = {"call": None, "rows": ["1"], "columns": [*cells], "answers": [[*cells.values()]]}
    grid = {"Sage": "another", "names": {}, "tables": [{**table, "depends on Sage": False}]}
    made, changes = grids.changes(grid)
    assert made == 5 and [today for _, _, today in changes] == [
        "int(3)",
        "raises ZeroDivisionError: division by zero",
        "int(1), and warns: a guess",
    ]


def test_a_grid_is_not_recorded_twice(tmp_path):
    path = tmp_path / f"calls-{sage_wbptree.__version__}.json.gz"
    path.write_text("released")
    with pytest.raises(SystemExit, match="never rewritten"):
        grids.record(tmp_path)
    assert path.read_text() == "released"


@pytest.mark.long
def test_a_new_grid_holds_in_another_order(tmp_path):
    def run(seed, *arguments):
        environment = {**os.environ, "PYTHONHASHSEED": seed}
        return subprocess.check_output(
            [sys.executable, grids.__file__, *arguments], env=environment
        )

    run("1", "record", tmp_path)
    made, changes = json.loads(run("2", "compare", *tmp_path.iterdir(), "2"))
    assert made > 25_000 and changes == []
