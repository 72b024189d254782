"""The page of references has just the sources that the package and its manual cite."""

import re
from collections import Counter
from pathlib import Path

import sage_wbptree

SOURCE = Path(sage_wbptree.__file__).parent
MANUAL = Path(__file__).parents[2] / "doc"
PAGE = MANUAL / "references.rst"
CITATION = re.compile(r"\[([A-Z][A-Za-z]+\d*[a-z]?)\]_")
ENTRIES = Counter(re.findall(r"^\.\. \[(\w+)\]", PAGE.read_text("utf-8"), re.MULTILINE))


def cited_keys():
    files = {*SOURCE.rglob("*.py"), *SOURCE.rglob("*.pyx"), *MANUAL.rglob("*.rst")} - {PAGE}
    return {key for path in files for key in CITATION.findall(path.read_text("utf-8"))}


def test_each_cited_key_has_one_entry():
    keys = cited_keys()
    assert "LS" in keys
    assert {key: ENTRIES[key] for key in keys if ENTRIES[key] != 1} == {}


def test_each_entry_is_cited_elsewhere():
    assert ENTRIES.keys() - cited_keys() == set()


def test_the_page_says_what_each_entry_is_used_for():
    assert set(CITATION.findall(PAGE.read_text("utf-8"))) == ENTRIES.keys()
