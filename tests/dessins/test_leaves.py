"""The ways round many leaves give what the general solver gives, and reach further."""

import pytest
from doctest_environment import QQ, ZZ, binomial
from marks import long

from sage_wbptree import LimitError, LWBPTree, LWBPTrees, Passport, wbptree_options
from sage_wbptree.dessins.polynomials import leaves, rules
from sage_wbptree.dessins.polynomials.search import many_leaves
from sage_wbptree.dessins.polynomials.search.many_leaves import solver_for
from sage_wbptree.trees.as_dessins import integer_passport

x = QQ["x"].gen()


def printed(text):
    solver_for.cache_clear()
    trees = LWBPTrees(text)
    orbits = trees.galois_orbits()
    last = [orbit[-1] for orbit in orbits]
    results = [(T.moduli_field(), T.davenport_zannier_pair(), T.galois_orbit()) for T in last]
    return repr((orbits, results))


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
        *long("6 5 4 3 1 | 5 1^14"),
        "a:4 b:4 c:3 d:-3 e:-1^8",
    ],
)
def test_both_ways_print_alike(text, few, monkeypatch):
    passport = integer_passport(Passport(text))
    assert leaves.is_broom(passport) or many_leaves.best_exchange(passport)
    monkeypatch.setattr(rules, "FEW_VERTICES", 0)
    # With few = 1, each passport is treated as one with very many trees.
    monkeypatch.setattr(rules, "FEW_TREES", few)
    monkeypatch.setattr(rules, "_FIRST_COMBINATION", 10 if len(passport.multiplicities) > 2 else 0)
    monkeypatch.setattr(rules, "keeps_its_leaves", lambda *arguments: False)
    found = printed(text)
    monkeypatch.setattr(many_leaves, "best_exchange", lambda passport: None)
    monkeypatch.setattr(leaves, "is_broom", lambda passport: False)
    wanted = printed(text)
    solver_for.cache_clear()
    assert found == wanted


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


def test_placing_does_not_pass_through_the_printed_scale(size):
    n, (a, b, c) = size(200, 1000), size((80, 100, 123), (400, 500, 611))
    with wbptree_options(max_seconds=20):
        f = LWBPTrees(*[[n] + [1] * (n - 1)] * 2).first().shabat_polynomial(at={n: 0, -n: 1})
        factors = (
            LWBPTrees([a, b, c], [3] + [1] * (a + b + c - 3))
            .first()
            .vertex_polynomials(at={a: 0, b: 1})
        )
    assert f.derivative().monic() == (x * (x - 1)) ** (n - 1) and (f(0), f(1)) == (0, 1)
    z = factors[c].parent().gen()
    assert (factors[a], factors[b], factors[-1].degree()) == (z, z - 1, a + b + c - 3)
    # The hub is the one critical point of the polynomial beside its roots.
    assert (a / z + b / (z - 1) + c / factors[c]).numerator().monic() == factors[-3] ** 2


@pytest.mark.parametrize("text", ["400^3 | 5 1^1195", "1000 1^999 | 1000 1^999"])
def test_a_huge_printed_scale_is_refused(text):
    with wbptree_options(max_seconds=1), pytest.raises(LimitError, match="at= puts two vertices"):
        LWBPTrees(text).first().vertex_polynomials()


def test_a_large_field_beyond_the_general_solver(monkeypatch):
    assert LWBPTrees("900 800 700 600 501^2 | 6 1^3996").first().moduli_field().degree() == 60
    # The same way, at a size at which the polynomials are short.
    monkeypatch.setattr(rules, "FEW_VERTICES", 0)
    monkeypatch.setattr(rules, "keeps_its_leaves", lambda *arguments: False)
    monkeypatch.setattr(rules, "LARGEST_REDUCED", 2)
    solver_for.cache_clear()
    for T in LWBPTrees("5 3^2 1 | 4 1^8"):
        assert T.moduli_field().degree() == 3 and LWBPTree.from_belyi_map(T.belyi_map()) == T
    solver_for.cache_clear()
