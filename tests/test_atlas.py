"""The files of the atlas against fresh computations, and its page in a browser."""

import json
import os
import random
import re
import shutil
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import pytest
from doctest_environment import QQ, ZZ, sage_eval

from sage_wbptree import LWBPTree, LWBPTrees, Passport

DOC = Path(__file__).parent.parent / "doc"
sys.path.append(str(DOC))

import atlas_invariants  # noqa: E402
import make_atlas  # noqa: E402


def read(path):
    with path.open(encoding="ascii", newline="") as file:
        return list(make_atlas.csv.DictReader(file))


ROWS, SPECIAL = read(DOC / "atlas.csv"), read(DOC / "atlas_special.csv")


def shown(rows):
    return [{name: str(cell) for name, cell in row.items()} for row in rows]


def rows_of(text):
    return [row for row in ROWS if row["passport"] == text]


@pytest.mark.parametrize("weight", range(1, 13))
def test_the_sizes_add_up_to_the_counts(weight):
    sizes = Counter()
    for row in ROWS:
        sizes[row["passport"]] += int(row["size"]) * (row["weight"] == str(weight))
    passports = make_atlas.one_coloring(weight)
    assert +sizes == {make_atlas.passport_text(P): LWBPTrees(P).cardinality() for P in passports}


def test_each_tree_has_its_passport():
    for row in random.Random(0).sample(ROWS, 300):
        assert LWBPTree(row["tree"]).passport() == Passport(row["passport"])


def test_a_sample_is_recomputed():
    sizes, generator = Counter(), random.Random(0)
    for row in ROWS:
        sizes[row["passport"]] += int(row["size"])
    small = [text for text, size in sizes.items() if size < 60]
    hard = sorted({row["passport"] for row in ROWS if row["alike"] != "0"} & set(small))
    for text in generator.sample(small, 25) + generator.sample(hard, 8):
        passport = Passport(text)
        assert shown(make_atlas.orbit_rows(passport, make_atlas.solved(passport))) == rows_of(text)


def test_the_discriminants_are_those_of_the_polynomials():
    for row in random.Random(0).sample([row for row in ROWS if row["polynomial"]], 100):
        f = QQ["x"](row["polynomial"])
        assert f.degree() == int(row["size"])
        assert sage_eval(row["discriminant"]) == f.__pari__().nfdisc()


def test_no_spreadsheet_takes_a_cell_for_a_formula_or_a_date():
    assert (DOC / "atlas.csv").stat().st_size < 10**6
    for cell in {cell for row in ROWS + SPECIAL for cell in row.values()}:
        assert not cell.startswith(("=", "+", "-", "@"))
        # Digits with only these between them could be a date, a time, a fraction or a number.
        assert re.fullmatch(r"|[1-9]\d{0,10}|0", cell) or not re.fullmatch(
            r"[-\d\s/:.,()eE%]*", cell
        )


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("8 1 | 6 3", "sign"),
        ("9 1 | 8 2", "sign"),
        ("8 2 1 | 6 3 2", "sign"),
        ("4 3 2 1 | 4 3 2 1", "sign"),
        ("6 3 | 3 1^6", "sign"),
        ("7 1^2 | 2^4 1", "classes"),
    ],
)
def test_known_explanations(text, reason):
    assert any(reason in row["separated_by"] for row in rows_of(text))


@pytest.mark.parametrize("text", ["3^2 2^3 | 3^2 2^2 1^2", "6 4 2 | 2^2 1^8"])
def test_the_cartographic_group_splits_a_monodromy_group(text):
    trees = [LWBPTree(row["tree"]) for row in rows_of(text)]
    keys = [(T.automorphism_group_order(), T.monodromy_label()) for T in trees]
    orders = [tuple(int(G.Size()) for G in atlas_invariants.cartographic_groups(T)) for T in trees]
    assert len(set(zip(keys, orders))) > len(set(keys))


@pytest.mark.parametrize(
    "weight", [*range(1, 8), *(pytest.param(n, marks=pytest.mark.long) for n in (8, 9))]
)
def test_each_invariant_is_constant_on_each_orbit(weight):
    for passport in make_atlas.one_coloring(weight):
        for orbit in LWBPTrees(passport).galois_orbits():
            for name, invariant in atlas_invariants.INVARIANTS.items() if orbit[1:] else ():
                assert len(set(map(invariant, orbit))) == 1, (name, passport)


@pytest.mark.parametrize("degree", [7, 11, 13, 23])
def test_a_sample_of_the_special_groups(degree):
    rows = shown(make_atlas.special_rows(ZZ(degree)))
    assert rows == [row for row in SPECIAL if row["degree"] == str(degree)] != []


@pytest.mark.long
def test_the_classification_of_adrianov_and_zvonkin():
    rows = [row for degree in range(2, 33) for row in make_atlas.special_rows(ZZ(degree))]
    groups = {(row["degree"], row["group"]) for row in rows}
    assert (sum(row["size"] for row in rows), len(groups), len(rows)) == (184, 34, 85)
    assert shown(rows) == SPECIAL


@pytest.mark.long
def test_the_command_resumes_after_a_kill(tmp_path):
    command = [sys.executable, DOC / "make_atlas.py", tmp_path, "--to", tmp_path]
    command += ["--weight", "7", "--degree", "7"]
    journal = tmp_path / "orbits-6.jsonl"
    with subprocess.Popen(command) as child:
        while not journal.exists() or journal.read_text().count("\n") < 5:
            assert child.poll() in (None, 0)
            time.sleep(0.01)
        child.kill()
    # However far it came, leave four results, with a mark that computing them again would lose.
    header, *records = journal.read_text().splitlines()[:5]
    marked = [json.dumps(json.loads(line)).replace('"Q"', '"kept"') for line in records]
    journal.write_text("\n".join([header, *marked, '{"index": 4, "in']))
    subprocess.run(command, check=True)
    rows, kept = read(tmp_path / "atlas.csv"), sum(line.count('"kept"') for line in marked)
    assert [row["field"] for row in rows].count("kept") == kept >= 4
    restored = [{**row, "field": row["field"].replace("kept", "Q")} for row in rows]
    assert restored == [row for row in ROWS if int(row["weight"]) <= 7]


@pytest.mark.long
def test_the_filter_in_a_browser(tmp_path):
    from playwright.sync_api import sync_playwright

    browser_path = os.environ.get("WBPTREE_BROWSER") or shutil.which("chromium")
    assert browser_path, "install Chromium, or name a browser in WBPTREE_BROWSER"
    subprocess.run([sys.executable, "-m", "sphinx", "-q", DOC, tmp_path], check=True)
    flags = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=browser_path, args=flags).new_page()
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((tmp_path / "atlas.html").as_uri())

        def found(**filters):
            for name in "passport", "group", "size", "field":
                page.fill(f"#atlas-orbits input[name={name}]", filters.get(name, ""))
            return page.locator("#atlas-orbits tbody tr:not([hidden]) code").all_text_contents()

        def wanted(**cells):
            trees = [row["tree"] for row in ROWS if cells.items() <= row.items()]
            assert trees
            return trees

        for text in (
            "4 2 1 | 3 2^2",
            "2,3,2|1,2,4",
            "(4 2 1 -3 -2^2)",
            "3 2² | 4 2 1",
            "4.2.1_3.2.2",
        ):
            assert found(passport=text) == wanted(passport="4 2 1 | 3 2^2")
        for text in "Q(√21)", "Q(sqrt(21))", "sqrt 21":
            assert found(field=text) == wanted(field="Q(sqrt(21))")
        assert found(field="Q(i)") == wanted(field="Q(sqrt(-1))")
        assert found(field="x^3 - x^2 + 2*x - 38") == wanted(polynomial="x^3-x^2+2*x-38")
        assert found(group="7t5") == wanted(group="7T5")
        assert found(group="8T50", size="1", field="QQ") == wanted(group="8T50", size="1")
        assert found(passport="13 | 13") == found(passport="none") == []
        assert len(found()) == len(ROWS)
        assert all(url.startswith(("file:", "data:")) for url in requests)
        link = page.locator("a.download").first.get_attribute("href")
    assert read(tmp_path / link) == ROWS
