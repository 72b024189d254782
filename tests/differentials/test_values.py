"""A series at values of its letters, against the equation, the trees there, and damage."""

import pickle
import random
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import product

import faults
import numpy
import pytest
from doctest_environment import QQ, RR, SR, ZZ, ComplexField, I, QQbar, pari, prod, sqrt

from sage_wbptree import Differentials, LimitError, LWBPTree, LWBPTrees, Passport, wbptree_options
from sage_wbptree.dessins.polynomials.form import families as family_forms
from sage_wbptree.differentials import differentials, letter_values

m, (a, b) = QQ["m"].gen(), QQ["a,b"].gens()
PELL = [m, m, m, -1, -1, 2 - 3 * m]
FAMILIES = [
    [m, -m],
    [m, m, -m, -m],
    [m, m, 1, -2 * m - 1],
    PELL,
    [m, m, m, m, -1, -1, 2 - 4 * m],
    [m, m, 1, 1, -2 * m - 2],
    [m, 3, 2, 1, -m - 6],
    [1 / m, 2, 3, -5 - 1 / m],
    [a, b, 1, -a - b - 1],
    [SR.var("x"), SR.var("z"), 1, -SR.var("x") - SR.var("z") - 1],
]
PLANE = ComplexField(400)


def letters_of(residues):
    return sorted({str(letter) for r in residues for letter in SR(r).variables()})


def general_position(residues, numbers):
    """Whether just those subsets sum to zero, and just those residues agree, that always do."""
    signs = list(product([0, 1], repeat=len(numbers)))
    return len(set(numbers)) == len(set(residues)) and all(
        sum(s * r for s, r in zip(row, residues)) == 0
        for row in signs
        if sum(s * w for s, w in zip(row, numbers)) == 0
    )


def trees_of(factors):
    """The tree at each embedding, once the residues of dz / Pi are seen to be the keys."""
    whole = prod(factors.values())
    constant = sum(w * f.derivative() * (whole // f) for w, f in factors.items())
    assert constant.degree() == 0 and all(f.is_monic() for f in factors.values())
    for embedding in whole.base_ring().embeddings(PLANE):
        rows = [(w, PLANE["z"](list(map(embedding, f)))) for w, f in factors.items()]
        weights, places = zip(*((w, z) for w, f in rows for z, _ in f.roots()))
        passport = Passport(dict(enumerate(weights)))
        yield LWBPTree.from_positions(passport, dict(enumerate(places))).forget_labels()


@pytest.mark.parametrize("residues", FAMILIES, ids=str)
def test_the_dictionaries_are_the_orbits_or_the_values_are_refused(residues, size):
    forms, letters, generator = Differentials(residues), letters_of(residues), random.Random(0)
    small = sorted({QQ(n) / d for n in range(-6, 7) for d in size((1, 2), (1, 2, 3))})
    points = [[x, generator.choice(small)] for x in small] + [[1634, 5], [3, 6]]
    accepted = 0
    for values in (dict(zip(letters, point)) for point in points):
        try:
            numbers = [QQ(SR(r).subs(**values)) for r in residues]
        except ValueError:
            numbers = [0]
        try:
            found = forms.vertex_polynomials(values=values)
        except ValueError as error:
            assert "the series fails at these values" in str(error)
            with pytest.raises(ValueError, match="the series fails"):
                forms.vertex_polynomials(proof=False, values=values)
            continue
        accepted += 1
        assert general_position(residues, numbers)
        assert found == forms.vertex_polynomials(proof=False, values=values)
        assert all({w: f.degree() for w, f in G.items()} == Counter(numbers) for G in found)
        orbits = [list(trees_of(factors)) for factors in found]
        assert sorted(T for orbit in orbits for T in orbit) == sorted(LWBPTrees(numbers))
        unit = Passport(numbers).gcd()
        sizes = map(len, LWBPTrees([w / unit for w in numbers]).galois_orbits())
        assert sorted(map(len, orbits)) == sorted(sizes)
    assert accepted >= 10


def test_the_pell_equation():
    forms = Differentials(PELL)
    for value, degrees in (1634, [1, 1]), (1635, [2]), (1884962, [1, 1]):
        found = forms.vertex_polynomials(values={m: value})
        assert [G[value].base_ring().degree() for G in found] == degrees
        assert pickle.loads(pickle.dumps(found)) == found


@pytest.mark.parametrize(
    ("residues", "bad", "cause"),
    [
        (PELL, 0, "the residue m is zero"),
        (PELL, 1, "are equal"),
        (PELL, 2, "two poles fall together"),
        ([1 / m, 2, 3, -5 - 1 / m], 0, "has a pole"),
        ([m, 4, 2, 1, -m - 7], -3, "the series fails"),
    ],
)
def test_where_a_series_fails(residues, bad, cause):
    with pytest.raises(ValueError, match=cause):
        Differentials(residues).vertex_polynomials(values={m: bad})
    assert Differentials(residues).vertex_polynomials(values={m: 10})


def test_values_as_people_give_them():
    forms = Differentials(PELL)
    keys = m, "m", " m", SR.var("m"), ZZ["k,m"].gen(1), m / m * m, pari("'m")
    halves = QQ(7) / 2, Fraction(7, 2), "7/2", SR(7) / 2, pari(7) / 2, 7 * m**0 / 2, QQbar(7) / 2
    wanted = forms.vertex_polynomials(values={m: halves[0]})
    for key, value in zip(keys, halves, strict=True):
        assert forms.vertex_polynomials(values={key: value}) == wanted
    assert forms.vertex_polynomials(values={m: numpy.int64(5)})[0][5].degree() == 3


@pytest.mark.parametrize(
    ("values", "error", "cause"),
    [
        ({a: 3}, ValueError, "none for b"),
        ({}, ValueError, "none for a, b"),
        ({a: 3, b: 5, m: 1}, ValueError, "m is no letter of these residues, which have a, b"),
        ({a: 3, a + b: 5}, ValueError, "is no letter"),
        ({a: 3, "a": 3, b: 5}, ValueError, "a is given twice"),
        ([3, 5], TypeError, "must be a dictionary"),
        (0, TypeError, "must be a dictionary"),
        ({a: 3, b: 10**10**6}, LimitError, "digits"),
        *(
            ({a: 3, b: value}, ValueError, "value of b must be an exact rational")
            for value in (0.5, RR(2), SR(0.5), I, sqrt(2), a, SR.var("t"), None, True, "b", [1])
        ),
    ],
    ids=lambda x: "",
)
def test_bad_values(values, error, cause):
    forms = Differentials([a, b, -a - b])
    with pytest.raises(error, match=cause):
        forms.vertex_polynomials(values=values)
    assert list(forms.vertex_polynomials(values={b: 5, a: 3})[0]) == [3, 5, -8]


def test_numbers_take_no_values_and_long_work_is_refused():
    with pytest.raises(ValueError, match="these residues are numbers"):
        Differentials([2, 1, -3]).vertex_polynomials(values={m: 3})
    forms = Differentials([m, 3, 2, 1, -m - 6])
    assert forms.vertex_polynomials(values={m: 10})
    with wbptree_options(max_seconds=0.01), pytest.raises(LimitError, match="at these values"):
        forms.vertex_polynomials(values={m: 10**9000})


def shifted(found):
    return [([f(f.parent().gen() + 1) for f in row], root) for row, root in found]


@pytest.mark.parametrize(
    ("value", "change"),
    [
        (1634, lambda found: found[:1]),
        (1634, lambda found: found[:1] * 2),
        (1634, lambda found: [(found[0][0], root) for _, root in found]),
        (3, lambda found: found * 2),
        (3, lambda found: [(row[::-1], root) for row, root in found]),
        (3, shifted),
    ],
)
def test_the_gate_sees_damage(value, change):
    forms = Differentials(PELL)
    with (
        faults.wrapped(faults.functions()["form.families.solutions_at"], change),
        pytest.raises(ArithmeticError, match="could not be proved"),
    ):
        forms.vertex_polynomials(values={m: value})
    assert forms.vertex_polynomials(values={m: value})


@pytest.mark.parametrize(
    "change",
    [
        lambda keys: keys[::-1],
        lambda keys: keys[:-1],
        lambda keys: [2 * key for key in keys],
        lambda keys: [keys[0], *keys[:-1]],
        lambda keys: list(map(RR, keys)),
    ],
    ids=["exchanged", "dropped", "rescaled", "repeated", "rounded"],
)
def test_the_gate_sees_wrong_keys(change):
    # The weights of this family are m times its residues.
    forms = Differentials([1 / m, 2, -2 - 1 / m])
    with (
        faults.wrapped((letter_values, "residues_at"), change),
        pytest.raises(ArithmeticError, match="the keys are the residues"),
    ):
        forms.vertex_polynomials(values={m: 3})
    (found,) = forms.vertex_polynomials(values={m: 3})
    assert set(found) == {QQ(1) / 3, 2, -QQ(7) / 3}


def other_values(items):
    return [value + 1 for value in items]


def other_series(items):
    return [f(f.parent().gen() + 1) for f in items]


@pytest.mark.parametrize(
    ("module", "name", "position", "change"),
    [
        (differentials, "residues_at", 1, other_values),
        (family_forms, "solutions_at", 3, other_values),
        (family_forms, "solutions_at", 2, other_series),
    ],
)
def test_no_stage_can_change_what_the_gate_reads(module, name, position, change, monkeypatch):
    forms, original, calls = Differentials(PELL), getattr(module, name), []
    true = forms.vertex_polynomials(values={m: 3})

    def overwriting(*arguments):
        calls.append(new := change(arguments[position]))
        with suppress(TypeError):
            arguments[position][:] = new
        return original(*arguments)

    monkeypatch.setattr(module, name, overwriting)
    assert forms.vertex_polynomials(values={m: 3}) == true and calls


def test_the_gate_sees_poles_that_fall_together(monkeypatch):
    monkeypatch.setattr(
        "sage_wbptree.dessins.polynomials.form.families.wronskian", lambda *_: [QQ["x"](1)]
    )
    with pytest.raises(ArithmeticError, match="are a solution"):
        Differentials(PELL).vertex_polynomials(values={m: 2})
