"""Polynomials and number fields in a sweep file."""

import pytest
from doctest_environment import (
    QQ,
    ZZ,
    ComplexField,
    CyclotomicField,
    NumberField,
    QQbar,
    QuadraticField,
)

from sage_wbptree import SweepError, read_sweep, sweep


def through_a_file(value, folder):
    sweep(lambda P: value, ["1 | 1"], path=folder / "file", name="value").run()
    ((_, found),) = read_sweep(folder / "file")
    return found


x = QQ["x"].gen()
CLOSE_ROOTS = x**5 - 2 * (10**4 * x - 1) ** 2


@pytest.mark.parametrize(
    "field",
    [
        QuadraticField(-7),
        CyclotomicField(7),
        NumberField(x**3 - 2, "b", embedding=ComplexField(53)(1.2)),
        NumberField(CLOSE_ROOTS, "c", embedding=CLOSE_ROOTS.roots(QQbar)[0][0]),
    ],
)
def test_a_field_keeps_its_embedding(field, tmp_path):
    found = through_a_file(field, tmp_path)
    assert (found.polynomial(), str(found.gen())) == (field.polynomial(), str(field.gen()))
    assert abs(ComplexField(900)(QQbar(found.gen()) - QQbar(field.gen()))) < 1e-250


def test_polynomials_and_bare_fields(tmp_path):
    values = [QQ, NumberField(x**3 - 2, "b"), 0 * x, ZZ["t"]([1, 0, 10**40]), ZZ["m,n"].gen(1) ** 3]
    found = through_a_file(values, tmp_path)
    assert found == values and [f.parent() for f in found[2:]] == [f.parent() for f in values[2:]]
    (tmp_path / "file").unlink()
    with pytest.raises(SweepError, match="polynomials over ZZ or QQ"):
        through_a_file(QuadraticField(2)["x"].gen(), tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"radius": "1/', '"radius": "', "single out no root"),
        ('"center": ["0"', '"center": ["1"', "single out no root"),
        ('[[0], "7"]', '[[0], "-4"]', "reducible"),
        ('[[2], "1"]', '[[9999999999], "1"]', "limit"),
        ('"name": "a"', '"name": "a b"', "name of a variable"),
    ],
)
def test_a_damaged_field(old, new, words, tmp_path):
    assert through_a_file(QuadraticField(-7), tmp_path).degree() == 2
    (tmp_path / "file").write_text((tmp_path / "file").read_text().replace(old, new))
    with pytest.raises(ValueError, match=words):
        list(read_sweep(tmp_path / "file"))
