"""The files of the atlas against fresh computations, and the manual's pages in a browser."""

import copy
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
from doctest_environment import (
    GF,
    PSL,
    QQ,
    SR,
    ZZ,
    MathieuGroup,
    NumberField,
    QuadraticField,
    dumps,
    html,
    latex,
    loads,
    prod,
    sage_eval,
    table,
)
from marks import long

import sage_wbptree
from sage_wbptree import LimitError, LWBPTree, LWBPTrees, Passport, atlas_orbits

DOC = Path(__file__).parents[2] / "doc"
FILE = Path(sage_wbptree.__file__).parent / "atlas" / "atlas.csv"
sys.path.append(str(DOC))

import group_names  # noqa: E402
import make_atlas  # noqa: E402


def read(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(make_atlas.csv.DictReader(file))


x = QQ["x"].gen()
ROWS, SPECIAL = read(FILE), read(DOC / "atlas_special.csv")
NAMES = read(FILE.with_name("groups.csv"))


def having(column, *cells):
    return lambda row: row[column] in cells


def sized(least, most):
    return lambda row: least <= int(row["size"]) <= most


def colored(color):
    return lambda row: color in row["passport"].split(" | ")


# What the page and atlas_orbits both take: a condition, its spellings, and the rows that it means.
ENTRIES = [
    (
        "passport",
        ["4 2 1 | 3 2^2", "2,3,2|1,2,4", "(4 2 1 -3 -2^2)", "3 2² | 4 2 1", "4.2.1_3.2.2"]
        + ["4 2 1, 3 2 2", "[4,2,1],[3,2,2]", "(4 2 1)(3 2 2)", "-3 -2^2 4 2 1", "4 2 1; 3 2^{2}"],
        having("passport", "4 2 1 | 3 2^2"),
    ),
    ("passport", ["2 1, 3", "(2 1, 3)", "[[2, 1], [3]]"], having("passport", "3 | 2 1")),
    ("passport", ["3,3", "[3],[3]", "[[3], [3]]"], having("passport", "3 | 3")),
    ("passport", ["[3,3]", "(3, 3)", "{3,3}", "[[3,3]]", "$[3,3]$", "[3 3]"], colored("3^2")),
    ("passport", ["[2,2,2]", "[2^2, 2]", "(2², 2)", "[2^{1}, 2, 2]"], colored("2^3")),
    ("passport", ["[4, 1]"], colored("4 1")),
    ("passport", ["4 2 1", "1,2,4", "4.2.1", "4 2 1 |", "| 4 2 1", "[4, 2, 1]"], colored("4 2 1")),
    ("passport", ["2^2 1^3", "2²1³", "2^2.1^3"], colored("2^2 1^3")),
    ("passport", ["5"], colored("5")),
    ("group", ["7T5", "7t5"], having("group", "7T5")),
    ("group", ["A7", "A_7", "a(7)", "$A_{7}$", "Alt(7)"], having("group", "7T6")),
    (
        "group",
        ["GL(3,2)", "PSL(3, 2)", "PSL₂(7)", "L2(7)", "L_3(2)", r"\mathrm{SL}_3(2)"],
        having("group", "7T5", "8T37"),
    ),
    ("group", ["Z6", "C6", "Z/6", "ℤ/6ℤ", r"\mathbb{Z}_6"], having("group", "6T1")),
    ("group", ["F20", "F_5", "AGL(1,5)"], having("group", "5T3")),
    ("group", ["M11", "M₁₁"], having("group", "11T6", "12T272")),
    ("group", ["PΓL(2,8)", r"P\Gamma L_2(8)", "PGammaL(2,8)"], having("group", "9T32")),
    ("group", ["S5 wr S2", "S5≀S2", r"S_5 \wr S_2"], having("group", "10T43", "12T288")),
    ("size", ["> 1,000"], sized(1001, 10**6)),
    ("field", ["sqrt(21)", "Q(√21)", "sqrt 21", "√84", "x^2-21"], having("field", "Q(sqrt(21))")),
    ("field", [r"$\mathbb{Q}(\sqrt{-7})$", "QQ[sqrt(−7)]"], having("field", "Q(sqrt(-7))")),
    ("field", ["i", "Q(i)", "ℚ[I]", "sqrt(-4)"], having("field", "Q(sqrt(-1))")),
    ("field", ["x^3 - x^2 + 2*x - 38"], having("polynomial", "x^3-x^2+2*x-38")),
]
# These find hundreds of rows, so the quick test asks for them at one weight.
WIDE_ENTRIES = [
    ("size", ["3-4", "3..4", "3 to 4", "3–4"], sized(3, 4)),
    ("size", ["3", "=3", "3-3"], sized(3, 3)),
    ("size", [">2", ">=3", "≥ 3"], sized(3, 10**6)),
    ("size", ["<3", "<=2", "≤ 2", "0-2"], sized(1, 2)),
    ("field", ["Q", "QQ", "ℚ", "sqrt(4)", "Q(sqrt(0))", "x", "2t", "a - 1"], sized(1, 1)),
]
# What both refuse, by the words of the page.
REFUSED = {
    "was not understood": {
        "passport": [
            "none",
            "3 | 2",
            "2_1 2_2",
            "2_1 | 3",
            "5.1.1_4.2.1_3.2.2",
            "1.5 | 1.5",
            "-3",
            "|",
        ]
        + ["3 0 | 3", "4 2 1 - 3 2 2", "2,1", "4.2", "(2 1"],
        "group": ["M25", "7T8", "simple", "S7'", "S1 2", "F72", "07T5", "PSL(2,15)", "C13Z"],
        "size": ["large", "1, 2", "0", "5-2", "<1", "2.5"],
        "field": ["2^(1/3)", "<b>", "()", "sqrt(2)1", "sqrt(2)+1", "i^2+1"]
        + ["R", "C", "K", "k", "Z", "RR", "ℝ", r"\mathbb{C}", "$K$", "GF(2)", "Qbar"],
    },
    "is too heavy": {"passport": ["13 | 7 6", "13 | 13", "7 6", "(13 -7 -6)", "7_1 7_2 | 14"]},
    "has too large a degree": {"group": ["13T1"], "field": ["x^13 - 2"]},
    "lies past the atlas": {
        "group": ["A13", "M23", "M_{24}", "Sym(20)", "Z/13Z", "D13", "PSL(2,16)", "S7 wr S2"]
    },
    "has labels": {
        "passport": ["2_1 2_2 | 4", "(2_1 2_2 -4)", "2_{1}^2 | 4", "2₁ 2₂ | 4", "2_1, 2"]
    },
    "is reducible": {"field": ["x^2 - 4", "x^3 - 8", "x^4+4", "x^4 + 2x^2 + 1", "x^6 + 27", "x^3"]},
}
REFUSALS = [
    (name, text, verdict)
    for verdict, entries in REFUSED.items()
    for name, texts in entries.items()
    for text in texts
]


def uncolored(passport):
    return sorted(make_atlas.passport_text(passport).split(" | "))


def outline(rows):
    """The weights, size and group of each row of atlas_orbits, whatever its coloring."""
    return [(uncolored(row.passport), row.size, row.group) for row in rows]


def file_outline(rows):
    return [(sorted(row["passport"].split(" | ")), int(row["size"]), row["group"]) for row in rows]


def shown(rows):
    return [{name: str(cell) for name, cell in row.items()} for row in rows]


def rows_of(text):
    return [row for row in ROWS if row["passport"] == text]


@pytest.mark.parametrize("weight", [*range(1, 10), *long(10, 11, 12)])
def test_the_sizes_add_up_to_the_counts(weight):
    sizes = Counter()
    for row in ROWS:
        sizes[row["passport"]] += int(row["size"]) * (row["weight"] == str(weight))
    passports = make_atlas.one_coloring(weight)
    assert +sizes == {make_atlas.passport_text(P): LWBPTrees(P).cardinality() for P in passports}


@pytest.mark.parametrize("count", [60, *long(300)])
def test_each_tree_has_its_passport(count):
    for row in random.Random(0).sample(ROWS, count):
        assert LWBPTree(row["tree"]).passport() == Passport(row["passport"])


@pytest.mark.parametrize(("below", "plain", "alike"), [(6, 4, 1), *long((60, 25, 8))])
def test_a_sample_is_recomputed(below, plain, alike):
    sizes, generator = Counter(), random.Random(0)
    for row in ROWS:
        sizes[row["passport"]] += int(row["size"])
    small = [text for text, size in sizes.items() if size < below]
    hard = sorted({row["passport"] for row in ROWS if row["alike"] != "0"} & set(small))
    for text in generator.sample(small, plain) + generator.sample(hard, alike):
        passport = Passport(text)
        assert shown(make_atlas.orbit_rows(passport, make_atlas.solved(passport))) == rows_of(text)


def test_the_discriminants_are_those_of_the_polynomials():
    for row in random.Random(0).sample([row for row in ROWS if row["polynomial"]], 100):
        f = QQ["x"](row["polynomial"])
        assert f.degree() == int(row["size"])
        assert sage_eval(row["discriminant"]) == f.__pari__().nfdisc()
    assert all(bool(row["polynomial"]) == (int(row["size"]) <= 12) for row in ROWS)


def test_no_spreadsheet_takes_a_cell_for_a_formula_or_a_date():
    assert FILE.stat().st_size < 10**6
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
    orders = [tuple(T.cartographic_group(i).order() for i in range(3)) for T in trees]
    assert len(set(zip(keys, orders))) > len(set(keys))


@pytest.mark.parametrize("count", [6, *long(60)])
def test_a_row_has_the_cells_of_the_file(count):
    generator = random.Random(0)
    families = [row for row in ROWS if row["family"]]
    for cells in generator.sample(ROWS, count) + generator.sample(families, 5):
        P, i = Passport(cells["passport"]), rows_of(cells["passport"]).index(cells)
        row, swapped = atlas_orbits(P)[i], atlas_orbits(P.swap_colors())[i]
        assert row._fields == tuple(cells) and (row.passport, row.tree) == (
            P,
            LWBPTree(cells["tree"]),
        )
        for name in "weight", "size", "group", "symmetry", "field", "alike", "family":
            assert str(getattr(row, name)) == (cells[name] or "None")
        for name in "polynomial", "discriminant":
            assert getattr(row, name) == sage_eval(cells[name] or "None", {"x": x})
        if P.swap_colors() != P:
            assert (swapped.passport, swapped.tree) == (P.swap_colors(), row.tree.swap_colors())
            assert (swapped.family or "").split(" | ")[0] != (row.family or "?").split(" | ")[0]
        assert loads(dumps(swapped)) == swapped and "\n" not in repr(row)


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda row: loads(dumps(row))])
def test_a_copy_of_a_row_is_that_row(clone):
    rows = atlas_orbits("3 2^2 | 4 2 1") + atlas_orbits("4 2 1 | 2^2 1^3")
    for row in *rows, rows[0]._replace(family="my own"):
        twin = clone(row)
        assert type(twin) is type(row) and twin == row and hash(twin) == hash(row)
    assert b"AtlasRow" not in dumps(rows, compress=False)


def test_sages_table_shows_rows():
    shown = table(atlas_orbits("4 2 1 | 3 2^2"))
    assert len(str(shown).splitlines()) == 2
    assert all("7T6" in str(form(shown)) for form in (str, latex, html))


def test_fields_are_found_up_to_isomorphism():
    found = atlas_orbits(field=x**2 - 21)
    assert len(found) == 13 and len(atlas_orbits(field=x**3 - 4)) == 8
    for field in (
        QuadraticField(84),
        "x² − x − 5",
        SR(x**2 / 3 - 7),
        found[0].field,
        (x**2 - 21).__pari__(),
    ):
        assert atlas_orbits(field=field) == found
    assert atlas_orbits(field=QQ, weight=6) == atlas_orbits(size=1, weight=6) != []
    tower = (K := QuadraticField(-6)).extension(K["x"]([-1 - K.gen(), 0, 1]), "b")
    assert atlas_orbits(field=tower) == atlas_orbits(field=x**4 - 2 * x**2 + 7) != []


@pytest.mark.parametrize("degree", [3, 4, *long(*range(5, 13))])
def test_a_field_is_found_by_another_generator(degree):
    row = atlas_orbits(size=degree, weight=10)[0]
    K = NumberField(row.polynomial, "a")
    rows = atlas_orbits(field=(K.gen() ** 2 / 3 + 1001 * K.gen()).minpoly())
    assert row in rows and {other.discriminant for other in rows} == {row.discriminant}


def test_groups_are_found_up_to_conjugacy():
    assert (
        atlas_orbits(group=PSL(3, 2))
        == atlas_orbits(group=" 7t5")
        == atlas_orbits(group="7T5")
        != []
    )
    assert {row.field for row in atlas_orbits(group=MathieuGroup(11))} == {"Q(sqrt(-11))"}


@pytest.mark.parametrize(("name", "texts", "fits"), ENTRIES + WIDE_ENTRIES)
def test_the_entries_of_the_page(name, texts, fits):
    weight = 7 if (name, texts, fits) in WIDE_ENTRIES else None
    rows = [row for row in ROWS if fits(row) and weight in (None, int(row["weight"]))]
    for text in texts:
        assert outline(atlas_orbits(weight=weight, **{name: text})) == file_outline(rows) != [], (
            text
        )


@pytest.mark.parametrize(("name", "text", "verdict"), REFUSALS)
def test_the_refusals_of_the_page(name, text, verdict):
    with pytest.raises((ValueError, LimitError)) as caught:
        atlas_orbits(**{name: text})
    assert isinstance(caught.value, LimitError) == (
        verdict in ("is too heavy", "has too large a degree")
    )
    words = {"has labels": "no labels", "is reducible": "reducible"}
    assert words.get(verdict, "") in str(caught.value)


def test_a_lone_color_is_black_unless_it_follows_a_bar():
    assert {tuple(row.passport.black_weights()) for row in atlas_orbits("3 2^2")} == {(3, 2, 2)}
    assert {tuple(row.passport.white_weights()) for row in atlas_orbits("| 3 2^2")} == {(3, 2, 2)}


def test_a_range_of_sizes():
    rows = atlas_orbits(weight=6)
    for sizes in range(2, 4), range(1, 10**30, 2), range(3, 0, -2), range(0):
        assert atlas_orbits(weight=6, size=sizes) == [r for r in rows if int(r.size) in sizes]


@pytest.mark.parametrize("degree", [7, *long(12)])
def test_the_names_are_recomputed(degree):
    labels = {row["group"] for row in ROWS if int(row["weight"]) <= degree}
    assert group_names.name_rows(labels) == [
        {**row, "labels": " ".join(x for x in row["labels"].split() if x in labels)}
        for row in NAMES
    ]


@pytest.mark.parametrize(
    ("question", "error", "words"),
    [
        ({"passport": "13 | 13"}, LimitError, "galois_orbits"),
        ({"passport": "1_1 1_2 | 2"}, ValueError, "trivial"),
        ({"passport": "1/2 | 1/2"}, ValueError, "integer weights"),
        ({"passport": 7}, TypeError, "weight="),
        ({"weight": 13}, LimitError, "ends at"),
        ({"size": 2.5}, TypeError, "size"),
        ({"size": 0}, ValueError, "size"),
        ({"group": "13T7"}, LimitError, "trees_with_monodromy"),
        ({"group": "7T8"}, ValueError, "7T1 to 7T7"),
        ({"group": "M23"}, ValueError, "no group by the name"),
        ({"field": x**13 - 2}, LimitError, "up to degree 12"),
        ({"field": x**2 - 4}, ValueError, "reducible"),
        ({"field": "2^(1/3)"}, ValueError, "minpoly"),
        ({"field": "x^2 - 1.4142"}, ValueError, "decimals"),
        ({"field": "x^2 - sqrt(2)"}, ValueError, "rational coefficients"),
        ({"field": GF(7)}, TypeError, "number field"),
    ],
)
def test_what_the_file_cannot_answer(question, error, words):
    with pytest.raises(error, match=words):
        atlas_orbits(**question)
    assert atlas_orbits("12 | 12", weight=12, size=1, group="12T1", field=x)


@pytest.mark.parametrize("degree", [7, 11, *long(13, 23)])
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


@pytest.fixture(scope="module")
def manual(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    subprocess.run([sys.executable, "-m", "sphinx", "-q", DOC, folder], check=True)
    return folder


@pytest.fixture
def page():
    from playwright.sync_api import sync_playwright

    browser_path = os.environ.get("WBPTREE_BROWSER") or shutil.which("chromium")
    assert browser_path, "install Chromium, or name a browser in WBPTREE_BROWSER"
    flags = ["--disable-gpu", "--disable-quic", "--no-first-run"]
    flags += ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path, args=flags)
        yield browser.new_page(viewport={"width": 1366, "height": 768})


@pytest.mark.long
def test_the_filter_in_a_browser(manual, page):
    requests = []
    page.on("pageerror", lambda error: requests.append(str(error)))
    page.on("request", lambda request: requests.append(request.url))
    page.goto((manual / "atlas.html").as_uri())

    typed = {}

    def found(**filters):
        for name in "passport", "group", "size", "field":
            box = page.locator(f"#atlas-orbits input[name={name}]")
            if typed.get(name, "") != filters.get(name, ""):
                box.fill(filters.get(name, ""))
                typed[name] = filters.get(name, "")
        return page.evaluate(
            """[...document.querySelectorAll("#atlas-orbits tbody tr:not([hidden]) code")]
            .map((code) => code.textContent)"""
        )

    def is_as_in_sage(**filters):
        rows = [by_tree[tree] for tree in found(**filters)]
        assert " orbits." in page.text_content("#atlas-orbits output"), filters
        return file_outline(rows) == outline(atlas_orbits(**filters))

    # Laying out thousands of rows after each entry would take minutes.
    unseen = page.add_style_tag(content="#atlas-orbits table { display: none; }")
    by_tree = {row["tree"]: row for row in ROWS}
    for name, texts, fits in ENTRIES + WIDE_ENTRIES:
        for text in texts:
            assert found(**{name: text}) == [row["tree"] for row in ROWS if fits(row)], text
        assert is_as_in_sage(**{name: texts[0]}), texts[0]
    twelfth = atlas_orbits(size=12)[0].polynomial(x + 1)
    for text in "x^3-4", "2y^3 - 1", "x^2 - 997", str(twelfth), "sqrt(8)":
        assert is_as_in_sage(field=text), text
    for row in NAMES:
        assert is_as_in_sage(group=row["name"], size="<4"), row
    assert is_as_in_sage(size=">100")
    assert is_as_in_sage(group="8T50", size="1", field="QQ")
    # These are read in Sage alone, and the page must not take them for something else.
    unread = [("field", "(x - 1)^3 - 2"), ("passport", "2 (2^2)")]
    unread += [("field", f"x^3 - {2 * 10**300}")]
    for name, text, verdict in REFUSALS + [(*entry, "was not understood") for entry in unread]:
        assert found(**{name: text}) == [], text
        said = page.text_content("#atlas-orbits output")
        assert f"“{text}” {verdict}: " in said
        assert ("In Sage, call" in said) == (verdict != "is reducible")
    unseen.evaluate("style => style.remove()")
    assert len(found()) == len(ROWS)
    right = page.locator("#atlas-orbits th").last.bounding_box()
    assert right["x"] + right["width"] <= 1366
    assert page.eval_on_selector("#atlas-orbits .atlas", "e => e.scrollWidth <= e.clientWidth")
    assert all(url.startswith(("file:", "data:")) for url in requests)
    link = page.locator("a.download[href$='atlas.csv']").get_attribute("href")
    assert read(manual / link) == ROWS


@pytest.mark.long
def test_the_filter_holds_after_going_back(manual, page):
    from playwright.sync_api import expect

    page.goto((manual / "atlas.html").as_uri())
    box = page.locator("#atlas-orbits input[name=group]")
    box.fill("M11")
    page.locator("article a[href='gallery.html']").first.click()
    page.wait_for_url("**/gallery.html")
    page.go_back()
    count = len(atlas_orbits(group="M11"))
    expect(box).to_have_value("M11")
    expect(page.locator("#atlas-orbits output")).to_have_text(f"{count} of {len(ROWS):,} orbits.")
    expect(page.locator("#atlas-orbits tbody tr:not([hidden])")).to_have_count(count)


@pytest.mark.long
def test_the_page_knows_which_polynomials_are_reducible(manual, page):
    generator = random.Random(0)

    def drawn(degree, bound):
        lower = [generator.randint(-bound, bound) for _ in range(degree)]
        return x.parent()([*lower, generator.choice([-1, 1]) * generator.randint(1, bound)])

    shapes = [3], [4], [7], [12], [1, 2], [2, 2], [1, 11], [6, 6], [5, 7], [3, 4, 5], [2] * 6
    polynomials = [
        prod(drawn(degree, bound) for degree in shape)
        for shape in shapes
        for bound in [2] * 8 + [100] * 3 + [10**12]
    ]
    polynomials += [drawn(degree, 9) ** (12 // degree) for degree in (1, 2, 3, 4, 6)]
    # These are irreducible, although they have factors modulo every prime.
    polynomials += [
        x**4 + 1,
        x**4 - 10 * x**2 + 1,
        x**8 - 40 * x**6 + 352 * x**4 - 960 * x**2 + 576,
    ]
    polynomials += [row.polynomial for row in atlas_orbits(size=range(3, 13), weight=8)]
    page.goto((manual / "atlas.html").as_uri())
    verdicts = page.evaluate(
        "texts => texts.map((text) => isReducible(coefficients(text)))", list(map(str, polynomials))
    )
    assert [f for f, said in zip(polynomials, verdicts) if said == f.is_irreducible()] == []


@pytest.mark.long
@pytest.mark.parametrize("width", [390, 1024, 1366])
def test_the_layout_of_the_atlas(manual, page, width):
    page.set_viewport_size({"width": width, "height": 768})
    page.goto((manual / "atlas.html").as_uri())
    lines = """(element) => {
        const range = document.createRange();
        range.selectNodeContents(element);
        return new Set([...range.getClientRects()].map((box) => Math.round(box.bottom))).size;
    }"""
    heading = page.locator("#atlas-orbits th", has_text="sym.")
    assert heading.evaluate(lines) == 1
    assert heading.evaluate("cell => cell.scrollWidth <= cell.clientWidth")
    family = page.locator(".atlas th", has_text="family")
    assert family.bounding_box()["width"] >= 200
    boxes = page.eval_on_selector_all(
        "#atlas-orbits input",
        "all => all.map((box) => [box.placeholder, getComputedStyle(box, '::placeholder').fontStyle])",
    )
    assert [(text[:5], style) for text, style in boxes] == [("e.g. ", "italic")] * 4


@pytest.mark.long
@pytest.mark.parametrize("width", [390, 1366])
def test_the_labels_of_the_pictures_are_legible(manual, page, width):
    page.set_viewport_size({"width": width, "height": 768})
    sizes, scrolling = {}, set()
    for source in DOC.glob("*.rst"):
        if not (count := source.read_text(encoding="utf-8").count(".. picture::")):
            continue
        page.goto((manual / f"{source.stem}.html").as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= width, source.name
        pictures = page.locator("article img:visible").evaluate_all(
            """(all) => all.map((image) => {
                const frame = image.closest(".picture");
                frame.scrollLeft = frame.scrollWidth;
                const {width, right} = image.getBoundingClientRect();
                return [image.src, width, right, frame.scrollLeft];
            })"""
        )
        assert len(pictures) == count, source.name
        for address, shown_width, right, scrolled in pictures:
            assert right <= width, source.name
            scrolling |= {source.stem} if scrolled else set()
            page.goto(address)
            # Matplotlib draws each text at size 100, in a group that scales it.
            shares = page.evaluate(
                """[...document.querySelectorAll("[id^=text_] g[transform]")].map((text) =>
                100 * text.getScreenCTM().a / document.documentElement.getBoundingClientRect().width)"""
            )
            sizes.setdefault(source.stem, []).extend(share * shown_width for share in shares)
    assert sizes["index"] and sizes["pictures"]
    assert {name: min(found) for name, found in sizes.items() if min(found, default=9) < 8.9} == {}
    assert "index" not in scrolling if width == 390 else not scrolling
