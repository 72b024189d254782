"""The trees of one order of symmetry, and their fields."""

import math
import random
import subprocess
import sys
from collections import Counter

import faults
import pytest
from marks import long

from sage_wbptree import LimitError, LWBPTrees, Passport, Passports, atlas_orbits
from sage_wbptree.dessins.polynomials.search import solver


def check(trees):
    by_order = {}
    for T in trees:
        by_order.setdefault(T.automorphism_group_order(), []).append(T)
    for k in {*range(1, 5), *range(2, trees.passport().n_vertices() + 1)}:
        assert Counter(trees.with_symmetry(k)) == Counter(by_order.get(k, [])), (trees, k)


@pytest.mark.parametrize("n", [*range(1, 9), *long(9, 10, 11, 12)])
def test_it_is_the_filtered_listing(n):
    for P in Passports(n):
        check(LWBPTrees(P))


@pytest.mark.parametrize("seed", [0, *long(1, 2)])
def test_labeled_passports(seed):
    generator, symmetric = random.Random(seed), 0
    passports = [P for n in (6, 8, 9, 12) for P in Passports(n) if P.has_tree()]
    repeating = [P for P in passports if sum(P.multiplicity(s) % 2 for s in P.index_set()) == 1]
    for P in generator.sample(repeating, 25):
        words = []
        for s in P.index_set():
            count, part = P.multiplicity(s), generator.randrange(3)
            words += (
                [f"{s}_1^{part}", f"{s}_2^{count - part}"] if 0 < part < count else [f"{s}^{count}"]
            )
        trees = LWBPTrees(" ".join(words))
        if trees.cardinality() < 3000:
            check(trees)
            symmetric += trees.mass() < trees.cardinality()
    assert symmetric > 3


def test_real_weights_and_other_sets():
    for text in "pi^4 1^2 | 4*pi+2", "sqrt(2)^2 2 | (1+sqrt(2))^2", "1/2^3 | 3/2":
        check(LWBPTrees(text))
        assert LWBPTrees(text).with_symmetry(1) != LWBPTrees(text).list()
    check(LWBPTrees("1_1 1_2 | 1_1 1_2", zero_edges=True))
    for trees in LWBPTrees(6), LWBPTrees(8, edges=4):
        for k in range(1, 9):
            wanted = [T for T in trees if T.automorphism_group_order() == k]
            assert sorted(trees.with_symmetry(k)) == sorted(wanted)


def test_a_large_passport_is_not_gone_through():
    # These are the triangulations of a polygon that have a central diagonal, or a central triangle.
    catalan = [math.comb(2 * n, n) // (n + 1) for n in range(12)]
    assert len(LWBPTrees("3^38 | 2^57").with_symmetry(2)) == catalan[9]
    assert len(LWBPTrees("3^52 | 2^78").with_symmetry(3)) == catalan[8]
    with pytest.raises(LimitError):
        LWBPTrees("3^398 | 2^597").with_symmetry(2)
    for bad, error in (0, ValueError), (1.5, TypeError):
        with pytest.raises(error, match="order of the symmetry"):
            LWBPTrees("1^2 | 2").with_symmetry(bad)


def test_another_process_has_the_same_order():
    code = (
        'from sage_wbptree import *; print(LWBPTrees("a:3^2 b:1^4 c:-6 d:-2^2").with_symmetry(2))'
    )
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    own = LWBPTrees("a:3^2 b:1^4 c:-6 d:-2^2").with_symmetry(2)
    assert printed.strip() == repr(own) and len(own) > 1


@pytest.mark.parametrize("n", [6, *long(8, 9, 10, 12)])
def test_symmetric_trees_print_as_from_the_whole_passport(n, monkeypatch):
    def results(row):
        faults.forget_everything()
        T = row.tree.mirror().mirror()
        assert len(T.galois_orbit()) == row.size
        return repr((T.moduli_field(), T.vertex_polynomials(), T.galois_orbit()))

    rows = [row for row in atlas_orbits(weight=n) if row.tree.automorphism_group_order() > 1]
    # With no search from one tree, the trees are always solved together.
    monkeypatch.setattr(solver, "_lattice_searches", lambda *arguments: iter(()))
    found = list(map(results, rows))
    monkeypatch.setattr(solver.Solver, "together_with", lambda self, order: self.together)
    assert found == list(map(results, rows)) and rows


def test_the_field_of_a_symmetric_tree_in_a_passport_beyond_reach():
    trees = LWBPTrees(Passport("3^28 | 2^42"))
    symmetric = trees.with_symmetry(3)
    assert symmetric[0].moduli_field().degree() == 14
    assert set(symmetric[0].galois_orbit()) == set(symmetric)
    with pytest.raises(LimitError):
        trees.galois_orbits()
