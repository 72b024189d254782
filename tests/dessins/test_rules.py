"""The rules that choose a printed form stay as they were released, and no estimate of time enters them."""

import hashlib
import inspect
import json
import time
from pathlib import Path
from types import SimpleNamespace

import doctest_environment as sage
import faults
import pytest
from marks import long

from sage_wbptree import LWBPTrees, wbptree_options
from sage_wbptree.dessins import costs
from sage_wbptree.dessins.polynomials import printing, rules
from sage_wbptree.runtime import clock

ALL = "moduli_field vertex_polynomials galois_orbit"
# A passport, the rank of a tree, the degree of its field, and the way that it is printed.
PATHS = [
    ("4 2 1 | 3 2^2", 0, 3, "_with_the_leaves", ALL),
    ("4^3 2 1 | 2^4 1^7", 21, 2, "_with_the_leaves", ALL),
    ("5 3 1 | 4 3 1^2", 0, 18, "_with_the_leaves", "moduli_field"),
    *long(("5 3 1 | 4 3 1^2", 0, 18, "_with_the_leaves", ALL)),
    *long(("6 5 4^2 3 2 | 24", 0, 60, "_with_the_leaves", "moduli_field")),
    ("3^10 | 2^15", "symmetric", 2, "_with_the_leaves", ALL),
    *long(("3^14 | 2^21", "symmetric", 5, "_with_the_leaves", ALL)),
    ("40 1^39 | 40 1^39", 0, 1, None, ALL),
    ("30^3 | 5 1^85", 0, 2, "_reduced_with_leaves_restored", ALL),
    ("14^3 13^2 | 6 1^62", 0, 10, "_reduced_with_leaves_restored", "moduli_field"),
    *long(("15 14 13 12 11 | 5 1^60", 0, 24, "_reduced_with_leaves_restored", "moduli_field")),
    *long(("17^2 16 15 | 6 1^59", 0, 30, "_with_the_leaves", "moduli_field")),
    *long(("60^2 61 62 63 64 | 6 1^364", 0, 60, "_unreduced_with_leaves_restored", "moduli_field")),
    *long(("9^2 10 11 12 13 | 6 1^58", 0, 60, "_with_the_leaves", "moduli_field")),
]


def scale_the_estimates(monkeypatch, factor):
    """Estimates call one another, so each is scaled only where it is called from outside."""
    # The limit is scaled too, and work that runs against the clock must see the same machine.
    monkeypatch.setattr(
        clock, "time", SimpleNamespace(process_time=lambda: factor * time.process_time())
    )
    scaled = dict(vars(costs))
    for name, estimate in vars(costs).items():
        if inspect.isfunction(estimate) and not name.endswith("_bits"):
            scaled[name] = lambda *given, estimate=estimate, **named: (
                factor * estimate(*given, **named)
            )
    for module in set(faults.our_modules()) - {costs}:
        for name, value in list(vars(module).items()):
            if value is costs:
                monkeypatch.setattr(module, name, SimpleNamespace(**scaled))
            elif name in scaled and value is getattr(costs, name):
                monkeypatch.setattr(module, name, scaled[name])


@pytest.mark.parametrize(("text", "rank", "degree", "way", "methods"), PATHS)
def test_scaled_estimates_print_alike(text, rank, degree, way, methods, monkeypatch):
    def results():
        faults.forget_everything()
        trees, ways = LWBPTrees(text), []
        T = trees.with_symmetry(2)[0] if rank == "symmetric" else trees[rank]
        with faults.wrapped((printing, way or "_reduced"), lambda found: ways.append(1) or found):
            found = repr([getattr(T, method)(proof=False) for method in methods.split()])
        assert bool(ways) == bool(way) and T.moduli_field(proof=False).degree() == degree
        return found

    wanted = results()
    for factor in 100, 1 / 100:
        with monkeypatch.context() as patch, wbptree_options(max_seconds=600 * factor):
            scale_the_estimates(patch, factor)
            assert results() == wanted


def test_the_bound_on_reduction_is_the_released_one():
    for degree in range(13, 41):
        for height in range(1, 15000):
            assert rules.is_reduced(degree, height) == (1e-9 * degree**3.5 * height**1.5 < 10)


def test_the_way_of_the_largest_fields_on_a_small_one(monkeypatch):
    monkeypatch.setattr(rules, "LARGEST_REDUCED", 9)
    path = "14^3 13^2 | 6 1^62", 0, 10, "_unreduced_with_leaves_restored", "moduli_field"
    try:
        test_scaled_estimates_print_alike(*path, monkeypatch)
    finally:
        faults.forget_everything()


def field(tree):
    return f"{tree}.moduli_field(proof=False).polynomial()"


def polynomials(tree):
    return f"{tree}.vertex_polynomials(proof=False)"


def orbit(tree):
    return f"{tree}.galois_orbit(proof=False)"


def family(residues):
    return f"Differentials({residues}).vertex_polynomials()"


def first(passport):
    return f'LWBPTrees("{passport}")[0]'


def symmetric(passport, order=2):
    return f'LWBPTrees("{passport}").with_symmetry({order})[0]'


def star(*weights, order=1):
    passport = f"{' '.join(f'{w}^{order}' for w in weights)} | {order * sum(weights)}"
    return symmetric(passport, order) if order > 1 else first(passport)


# A threshold, a value that moves it just past a case, and the call that prints this case. The files
# stored/thresholds-*.json have a digest of what a release printed for each call.
THRESHOLDS = [
    ("FEW_VERTICES", 59, polynomials(first("15^3 7^2 | 5 1^54"))),
    ("FEW_VERTICES", 61, polynomials(first("11^4 8^2 | 6 1^54"))),
    ("FEW_TREES", 199, orbit(first("6 3 1^2 | 4 3 2 1^2"))),
    ("FEW_TREES", 201, orbit(first("7 2 1^3 | 4 3^2 1^2"))),
    ("SOLVABLE_TREES", 4991, orbit(symmetric("4^3 2^4 1^2 | 9^2 2^2"))),
    ("SOLVABLE_TREES", 5001, orbit(symmetric("8^2 2 1^4 | 4^4 3^2"))),
    ("LARGEST_CANONICAL", 9, polynomials(first("6 1^2 | 3 2^2 1"))),
    ("LARGEST_CANONICAL", 11, polynomials(first("5 4 | 3 2 1^4"))),
    ("SMALL_DEGREE", 11, polynomials(first("4 2 1 | 3 2 1^2"))),
    ("SMALL_DEGREE", 13, polynomials(first("7 2 | 3 2 1^4"))),
    ("LARGEST_WITH_IDEALS", 15, polynomials(first("3 2^2 1 | 3 2^2 1"))),
    ("LARGEST_WITH_IDEALS", 17, polynomials(first("5 2 1 | 3 2 1^3"))),
    ("LARGEST_WITH_IDEALS", 18, polynomials(first("5 3 1 | 4 3 1^2"))),
    ("LARGEST_REDUCED", 39, polynomials(first("4 3 1^3 | 3 2^2 1^3"))),
    ("LARGEST_REDUCED", 41, polynomials(first("6 5 | 3 2^2 1^4"))),
    *long(("LARGEST_FROM_ONE_TREE", 59, orbit(symmetric("3^2 2^7 1^4 | 12^2")))),
    ("LARGEST_FROM_ONE_TREE", 62, orbit(symmetric("4^5 1^4 | 6^2 4^2 2^2"))),
    # The first two weights give 200 sums, or 199 in the fourth case, so the third may be left out.
    ("SMALL_PRIMES", 996, polynomials(star(9000, 8000, 997, order=15))),
    ("SMALL_PRIMES", 1009, polynomials(star(9000, 8000, 1009, order=15))),
    ("MOST_SUMS", 201, polynomials(star(9000, 8000, 997, order=15))),
    ("MOST_SUMS", 199, polynomials(star(13000, 2000, 1009, order=14))),
    ("LARGEST_TRIAL_DIVISOR", 999982, polynomials(star(999983**2 * 2000003, 2, 1))),
    ("LARGEST_TRIAL_DIVISOR", 1000003, polynomials(star(1000003**2 * 2000003, 2, 1))),
    ("LARGEST_DIVIDED", 2, family("[m, m, 2, 1, -2*m - 3]")),
    ("LARGEST_DIVIDED", 4, family("[m, m, m, 2, 1, -3*m - 3]")),
    *long(("MOST_TRACED_VERTICES", 399, orbit(symmetric("46^3 45^3 43^3 | 12 1^390", 3)))),
    ("MOST_TRACED_VERTICES", 401, orbit(symmetric("52^2 51^2 49^2 48^2 | 8 1^392"))),
    ("MOST_LISTED", 19714, orbit(symmetric("4^5 1^4 | 6^2 4^2 2^2"))),
    ("MOST_LISTED", 20160, orbit(symmetric("4^5 1^2 | 7^2 2^2 1^4"))),
    ("_FIRST_COMBINATION", 9, polynomials(first("33 20 11 | 3 1^61"))),
    ("_FIRST_COMBINATION", 11, polynomials(first("12^4 7^2 | 6 1^56"))),
    *long(("_MOST_REDUCTION_WORK", 24**7 * 2793**3, field(star(10**70 + 12, 4, 3, 2, 1)))),
    *long(("_MOST_REDUCTION_WORK", 24**7 * 2795**3, field(star(10**70 + 11, 4, 3, 2, 1)))),
    *long(("_MOST_WORK_WITH_LEAVES", 594, field(first("26 21 20 19 18^2 | 6 1^116")))),
    ("_MOST_WORK_WITH_LEAVES", 613, field(first("27 21 20 19 18^2 | 6 1^117"))),
    *long(("_DIVISION_WORK", 1.54e-7, field(first("18^2 17 16 | 6 1^63")))),
    ("_DIVISION_WORK", 1.73e-7, field(first("19^2 18 15 | 6 1^65"))),
]


def digest(call):
    faults.forget_everything()
    try:
        with wbptree_options(max_seconds=6000):
            found = eval(call, {**vars(sage), "m": sage.QQ["m"].gen()})
    finally:
        faults.forget_everything()
    return hashlib.sha256(repr(found).encode()).hexdigest()[:16]


def released(call):
    if "LWBPTrees" in call and "galois_orbit" not in call and sage.pari.version() < (2, 17):
        pytest.skip("an older PARI reduces some fields otherwise")
    paths = (Path(__file__).parents[1] / "stored").glob("thresholds-*.json")
    return {k: v for path in paths for k, v in json.loads(path.read_text()).items()}[call]


@pytest.mark.parametrize(("threshold", "moved", "call"), THRESHOLDS)
def test_a_case_beside_a_threshold_prints_as_released(threshold, moved, call):
    assert released(call) == digest(call)


CASES = [getattr(row, "values", row) for row in THRESHOLDS]
# Keeping the leaves takes minutes, or ends in the same reduced field, so here the way is checked.
OF_LEAVES = [case for case in CASES if case[0] in ("_MOST_WORK_WITH_LEAVES", "_DIVISION_WORK")]


@pytest.mark.long
@pytest.mark.parametrize(("threshold", "moved", "call"), [x for x in CASES if x not in OF_LEAVES])
def test_moving_the_threshold_changes_the_case(threshold, moved, call, monkeypatch):
    monkeypatch.setattr(rules, threshold, moved)
    assert released(call) != digest(call)


@pytest.mark.parametrize(("threshold", "moved", "call"), OF_LEAVES)
def test_the_leaves_are_kept_up_to_the_threshold(threshold, moved, call, monkeypatch):
    def stop(decision):
        raise InterruptedError(decision)

    is_below = moved < getattr(rules, threshold)
    for wanted in is_below, not is_below:
        with (
            faults.wrapped((rules, "keeps_its_leaves"), stop),
            pytest.raises(InterruptedError) as stopped,
        ):
            digest(call)
        assert stopped.value.args == (wanted,)
        monkeypatch.setattr(rules, threshold, moved)


def test_each_threshold_has_a_case_on_each_side():
    sides = {(name, moved > getattr(rules, name)) for name, moved, _ in CASES}
    names = [name for name, value in vars(rules).items() if isinstance(value, (int, float))]
    assert sides == {(name, side) for name in names for side in (False, True)}
