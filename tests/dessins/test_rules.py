"""Estimates of time choose a method or refuse the work, and never choose a printed form."""

import inspect
import time
from types import SimpleNamespace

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
