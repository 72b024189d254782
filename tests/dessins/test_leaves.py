"""The ways round many leaves give what the general solver gives, and reach further."""

import pytest
from doctest_environment import QQ, ZZ, binomial

from sage_wbptree import LWBPTree, LWBPTrees, Passport
from sage_wbptree.dessins.polynomials import choice_of_solver, listing, solver
from sage_wbptree.dessins.polynomials.choice_of_solver import solver_for
from sage_wbptree.passports.passport import model_of

x = QQ["x"].gen()


def printed(text):
    solver_for.cache_clear()
    trees, model = LWBPTrees(text), model_of(Passport(text))
    orbits = trees.galois_orbits()
    last = [orbit[-1] for orbit in orbits]
    results = [(T.moduli_field(), T.davenport_zannier_pair(), T.galois_orbit()) for T in last]
    return type(solver_for(model.integers, model.members)), repr((orbits, results))


@pytest.mark.parametrize("few", [200, 1])
@pytest.mark.parametrize(
    "text",
    [
        "9 | 1^9",
        "1^8 | 8",
        "5 1^4 | 5 1^4",
        "7 1^2 | 5 1^4",
        "8 | 3 1^5",
        "7 1 | 2 1^6",
        "12 2^4 | 10 2^5",
        "4^3 | 5 1^7",
        "5 1^7 | 4^3",
        "3^4 | 4 1^8",
        "6 4 2 | 3 1^9",
        "4 3^2 1 | 4 1^7",
        "5 4 3 2 | 4 1^10",
        "6 5 4 3 1 | 5 1^14",
        "a:4 b:4 c:3 d:-3 e:-1^8",
    ],
)
def test_both_ways_print_alike(text, few, monkeypatch):
    monkeypatch.setattr(solver, "FEW_VERTICES", 0)
    # With few = 1, each passport is treated as one with very many trees.
    monkeypatch.setattr(listing, "FEW_TREES", few)
    monkeypatch.setattr(
        solver, "_FIRST_COMBINATION", 10 if len(Passport(text).index_set()) > 2 else 0
    )
    general, wanted = printed(text)
    monkeypatch.setattr(choice_of_solver, "FEW_VERTICES", 0)
    monkeypatch.setattr(choice_of_solver, "_DIVISIONS", 0)
    special, found = printed(text)
    solver_for.cache_clear()
    assert general is solver.Solver is not special and found == wanted


@pytest.mark.parametrize(("m", "sizes"), [(100, [2]), (1634, [1, 1]), (1635, [2])])
def test_the_series_of_the_pell_equation(m, sizes):
    for trees in (
        LWBPTrees([m] * 3, [5] + [1] * (3 * m - 5)),
        LWBPTrees([5] + [1] * (3 * m - 5), [m] * 3),
    ):
        assert list(map(len, trees.galois_orbits())) == sizes
        discriminant = trees.first().moduli_field().discriminant()
        assert ZZ(discriminant * 3 * (2 * m - 1) * (3 * m - 2)).is_square()


def test_the_map_of_a_tree_with_many_leaves_leads_back():
    for T in LWBPTrees("23^3 | 5 1^64"):
        assert LWBPTree.from_belyi_map(T.belyi_map()) == T


def test_a_large_flower():
    assert list(map(len, LWBPTrees("60 50 40 30 20 | 5 1^195").galois_orbits())) == [12, 12]


def test_a_large_star_and_a_large_broom():
    assert LWBPTrees("1000 | 1^1000").first().shabat_polynomial() == x**1000
    f = LWBPTrees("120 1^79 | 80 1^119").first().shabat_polynomial(at={120: 0, -80: 1})
    assert f == sum(binomial(199, k) * x**k * (1 - x) ** (199 - k) for k in range(120, 200))


def test_a_large_field_beyond_the_general_solver(monkeypatch):
    assert LWBPTrees("900 800 700 600 501^2 | 6 1^3996").first().moduli_field().degree() == 60
    # The same way, at a size at which the polynomials are short.
    monkeypatch.setattr(choice_of_solver, "FEW_VERTICES", 0)
    monkeypatch.setattr(choice_of_solver, "_GENERAL_SECONDS", 0)
    monkeypatch.setattr(choice_of_solver.reduction, "LARGEST_REDUCED", 2)
    solver_for.cache_clear()
    for T in LWBPTrees("5 3^2 1 | 4 1^8"):
        assert T.moduli_field().degree() == 3 and LWBPTree.from_belyi_map(T.belyi_map()) == T
    solver_for.cache_clear()
