"""The normal form of a tree does not depend on the method or the precision that found it."""

from types import SimpleNamespace

import pytest
from marks import long

from sage_wbptree import LWBPTrees, wbptree_options
from sage_wbptree.dessins.polynomials import rules
from sage_wbptree.dessins.polynomials.search import from_one_tree, normal_form, together
from sage_wbptree.dessins.polynomials.search.many_leaves import solver_for


@pytest.mark.parametrize("solvable", [5000, *long(10)])
def test_a_large_field_prints_alike_by_either_method(solvable, size, monkeypatch):
    def results():
        solver_for.cache_clear()
        T = next(T for T in LWBPTrees("4 3 2 | 4 2^2 1"))
        assert T.moduli_field().degree() > 12
        methods = T.moduli_field, T.vertex_polynomials, T.galois_orbit
        return repr([method() for method in methods[: size(2, 3)]])

    monkeypatch.setattr(rules, "SOLVABLE_TREES", solvable)
    jointly = results()
    # As if the limit did not allow all the trees, and the generator were found by another way.
    monkeypatch.setattr(together.TreesTogether, "seconds", lambda *arguments: float("inf"))
    shuffled = lambda order: reversed(list(rules.combinations(order))[:12])  # noqa: E731
    monkeypatch.setattr(
        from_one_tree, "rules", SimpleNamespace(**{**vars(rules), "combinations": shuffled})
    )
    with wbptree_options(max_seconds=10**6):
        assert results() == jointly
    solver_for.cache_clear()


@pytest.mark.parametrize("is_forewarned", [True, False])
@pytest.mark.parametrize("N", [10**30, 10**31, 10**80])
def test_tiny_coefficients_are_not_taken_for_zero(N, is_forewarned, monkeypatch):
    if not is_forewarned:
        monkeypatch.setattr(normal_form, "_HARMLESS_WEIGHT_BITS", 10**6)
    solver_for.cache_clear()
    trees = LWBPTrees([6 * N + 6], [N, N, N + 1, N + 1, N + 2, N + 2])
    assert list(map(len, trees.galois_orbits())) == [14, 2]
