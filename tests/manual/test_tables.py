"""The manual's table of inputs is right, and its reference is complete."""

import re
from configparser import ConfigParser
from pathlib import Path

import doctest_environment
from doctest_environment import sage_eval

import sage_wbptree
from sage_wbptree import Passport

TESTS = Path(__file__).parents[1]
TABLE = (
    "4 2 1|3 2 2;" * 4
    + "2 2 1^3|4 2 1; 4 2 1|3 2 2;"
    + "3 2|2 1^3;" * 5
    + """2 1 1|2 2; 4|2 1 1; 2 1|3; 2 1 1|3 1; 2 1|2 1; 2 1|2 1;
    2 2|2 1 1; 3|1 1 1; 3 1|2 1 1; 3 3|2 2 2; 3 2 2|2 2 1^3; 3 2 2|2 2 1^3; 2 2 1|2 2 1; 3|2 1"""
)


def test_the_table_of_inputs():
    page = (TESTS.parent / "doc" / "input.rst").read_text(encoding="utf-8")
    cells = re.findall(r"^     - ``(.*)``$", page, re.MULTILINE)
    found = [sage_eval(cell, vars(doctest_environment)) for cell in cells]
    passports = [x if isinstance(x, Passport) else x.passport() for x in found]
    assert passports == list(map(Passport, TABLE.split(";")))


def test_the_reference_has_each_public_name():
    pages = "".join(path.read_text() for path in (TESTS.parent / "doc" / "reference").glob("*.rst"))
    classes = (c for c in sage_wbptree.LWBPTree.__mro__ if c.__module__.startswith("sage_wbptree"))
    methods = {name for c in classes for name in vars(c) if name[0] != "_"} - {"subs", "substitute"}
    assert set(re.findall(r"automethod:: LWBPTree\.(\w+)", pages)) == methods
    assert set(sage_wbptree.__all__) <= set(re.findall(r":: (\w+)", pages))


def test_the_map_of_the_source_is_the_contract_on_imports():
    page = (TESTS.parent / "doc" / "contributing.rst").read_text(encoding="utf-8")
    border, table = re.search(r"^(=+) =+\n(.*?)^=+ =+$", page, re.MULTILINE | re.DOTALL).groups()
    cells = "\n".join(filter(None, (line[: len(border)].strip() for line in table.splitlines())))
    rows = cells.replace("``", "").replace(",\n", ", ").replace(",", " |").replace(" and ", " : ")
    contracts = ConfigParser(interpolation=None)
    contracts.read(TESTS.parent / "setup.cfg")
    assert rows == contracts["importlinter:contract:floors"]["layers"].strip()
