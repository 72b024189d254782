import json
import random
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from benchmarks.cases import M23
from doctest_environment import CC, QQ, ZZ, ComplexField, NumberField, pari
from marks import long

from sage_wbptree import LimitError, LWBPTree, LWBPTrees, Passport, wbptree_options
from sage_wbptree.dessins.data.passport import Listing
from sage_wbptree.dessins.polynomials.search import solver
from sage_wbptree.dessins.polynomials.search.many_leaves import solver_for


def multiplicities(polynomial):
    parts = polynomial.squarefree_decomposition()
    return sorted((power for factor, power in parts for _ in range(factor.degree())), reverse=True)


def checked_pair(T):
    (P, Q), passport = T.davenport_zannier_pair(), T.passport()
    assert P.is_monic() and Q.is_monic() and P.base_ring() is T.moduli_field()
    assert multiplicities(P) == passport.black_weights()
    assert multiplicities(Q) == passport.white_weights()
    assert (P - Q).degree() == passport.total_weight() + 1 - passport.n_vertices()
    return P, Q


def monodromy(P, Q):
    """Lift the anticlockwise circles from 1/2 about 0 and about 1 through P/(P - Q)."""
    p, q = (np.array([complex(CC(c)) for c in f.list()[::-1]]) for f in (P, Q))

    def fiber(value):
        return np.roots(np.polyadd((1 - value) * p, value * q))

    start, found = fiber(0.5), []
    for center in 0, 1:
        points = start
        for angle in np.linspace(0, 2 * np.pi, 1500)[1:]:
            roots = fiber(center + (0.5 - center) * np.exp(1j * angle))
            points = roots[abs(points[:, None] - roots).argmin(axis=1)]
        found.append((abs(points[:, None] - start).argmin(axis=1) + 1).tolist())
    return found


@pytest.mark.parametrize(
    "text", ["4 2 1 | 2^2 1^3", "3 2 1 | 4 2", "4 2 1 | 3 2^2", "5 1^2 | 3 2 1^2"]
)
def test_all_views_show_the_same_chiral_tree(text, size):
    chiral = [T for T in LWBPTrees(text) if T.mirror() != T]
    assert chiral
    for T in chiral[: size(1, 4)]:
        P, Q = checked_pair(T)
        assert LWBPTree.from_constellation(monodromy(P, Q)) == T
        assert LWBPTree.from_constellation(T.to_constellation()) == T
        # Power sums about the mean change by powers of the scale; this ratio does not.
        z = T.vertex_positions().values()
        roots = [
            r
            for f in (P, Q)
            for g, _ in f.squarefree_decomposition()
            for r in g.change_ring(CC).roots(multiplicities=False)
        ]
        mean = sum(roots) / len(roots)
        ours, theirs = (
            sum(x**2 for x in points) ** 3 / sum(x**3 for x in points) ** 2
            for points in (z, [root - mean for root in roots])
        )
        assert abs(ours - theirs) < 1e-8 * abs(ours) < 1e-4 * abs(ours.imag())


def test_the_belyi_map_of_the_dual_is_the_reciprocal():
    for T in LWBPTrees("5 1^2 | 4 2 1"):
        P, Q = checked_pair(T)
        assert T.belyi_map() * (P - Q) == P
        assert LWBPTree.from_constellation(monodromy(P - Q, -Q)) == T.dual()


def canonical(coefficients):
    return pari(list(map(QQ, coefficients))).Polrev().polredabs()


def check_record(record):
    for reading in record["tree_readings"]:
        order = [reading[f"{part}_index"] for part in ("black", "white", "face")]
        orbits = LWBPTrees(reading["black"], reading["white"]).galois_orbits()
        for wanted in record["galois_orbits"]:
            trees = {LWBPTree.from_constellation([t[i] for i in order]) for t in wanted["triples"]}
            assert trees in map(set, orbits) and len(trees) == wanted["size"], record["name"]
            # Each of these calls proves its result.
            assert all(T.vertex_polynomials() and T.vertex_enclosures() for T in trees)
            field = min(trees, key=repr).moduli_field()
            ours = [0, 1] if field is QQ else field.polynomial().list()
            assert canonical(ours) == canonical(wanted["base_field"]), record["name"]


def usable(reference):
    return [record for record in reference("belyidb") if record["galois_orbits"]]


def test_a_sample_of_reference_orbits(reference):
    for record in random.Random(0).sample(usable(reference), 4):
        check_record(record)


@pytest.mark.long
def test_all_reference_orbits(reference):
    for record in usable(reference):
        check_record(record)


def affine_invariants(f):
    """With the roots centered, a_k changes by the k-th power of the scale."""
    f = f.monic()
    f = f(f.parent().gen() - f[f.degree() - 1] / f.degree())
    terms = [(k, a) for k, a in enumerate(f.list()[::-1]) if k and a]
    return [(j, k, a**k / b**j) for j, a in terms for k, b in terms]


def test_davenport_stothers_triples(reference):
    for triple in reference("known_values")["davenport_stothers_triples"]:
        f, g = (QQ["t"](triple[name]) for name in "fg")
        trees = LWBPTrees([3] * (2 * triple["k"]), [2] * (3 * triple["k"]))
        pairs = [checked_pair(T) for T in trees if T.moduli_field() is QQ]
        # One polynomial that holds both factors, with different multiplicities.
        ours = [affine_invariants(P.radical() * Q.radical() ** 2) for P, Q in pairs]
        assert ours.count(affine_invariants(f * g**2)) == 1, triple["name"]


def test_m23(reference):
    known = reference("known_values")["m23"]
    T = LWBPTrees(known["black"], known["white"])(M23)
    assert T.monodromy_group().order() == known["group_order"]
    checked_pair(T)
    assert T.moduli_field().is_isomorphic(NumberField(QQ["g"](known["field"]), "g"))
    assert CC(T.mirror().moduli_field().gen()) == CC(T.moduli_field().gen()).conjugate()


@pytest.mark.parametrize(
    "text",
    [
        "1 | 1",
        "7 | 7",
        "6 | 1^6",
        "4 2^2 | 3^2 1^2",
        "3^10 | 2^15",
        "60 1 | 59 2",
        "5 2 | 3 2 1^2",
    ],
)
def test_both_methods_agree(text, monkeypatch):
    orbits = LWBPTrees(text).galois_orbits()
    assert Counter(T for orbit in orbits for T in orbit) == Counter(LWBPTrees(text))
    solver_for.cache_clear()
    monkeypatch.setattr(solver, "_CHEAP_SECONDS", 10)
    monkeypatch.setattr(solver.from_all_trees, "factors", None)
    alone = {T: T.davenport_zannier_pair()[0].base_ring() for T in LWBPTrees(text)}
    conjugates = [orbit[-1].galois_orbit() for orbit in orbits]
    monkeypatch.undo()
    assert conjugates == orbits == LWBPTrees(text).galois_orbits()
    for orbit in orbits:
        for T in orbit:
            checked_pair(T)
            assert T.moduli_field().degree() == len(orbit)
            assert CC(T.moduli_field().gen()) in [CC(K.gen()) for K in alone.values()]
            assert T.moduli_field().is_isomorphic(alone[T]) if len(orbit) > 1 else alone[T] is QQ


def test_labels_stay_fixed():
    # The leaves of a star are the fifth roots of unity, on which the group acts by powers.
    orbits = LWBPTrees(Passport("5 | 1^5").full()).galois_orbits()
    assert [len(orbit) for orbit in orbits] == [4] * 6
    for orbit in orbits:
        leaves = orbit[0].neighbors(5)
        powers = {tuple(leaves[k * i % 5] for i in range(5)) for k in range(1, 5)}
        assert {tuple(T.neighbors(5)) for T in orbit} == powers
    assert orbit[0].moduli_field().discriminant() == 125
    assert orbit[0].forget_labels().moduli_field() is QQ


def test_only_proof_false_goes_without_the_exact_check(monkeypatch):
    solver_for.cache_clear()
    monkeypatch.setattr(solver.from_all_trees, "is_orbit", None)
    trees = LWBPTrees("5 3 1 | 4 3 1^2")
    assert list(map(len, trees.galois_orbits(proof=False))) == [trees.cardinality()]
    for work in trees.galois_orbits, trees.first().galois_orbit, trees.first().moduli_field:
        with pytest.raises(TypeError, match="not callable"):
            work()


def test_refusals():
    large = LWBPTrees(range(1, 21), range(1, 21))
    for work, cause in [
        (large.galois_orbits, "solving all the trees"),
        (large.an_element().moduli_field, "search for a small field"),
        (LWBPTrees([3] * 400, [2] * 600).an_element().galois_orbit, "search for a small field"),
        (LWBPTrees([10**6, 1], [10**6 + 1]).first().belyi_map, "degree 1000001"),
    ]:
        with wbptree_options(max_seconds=60), pytest.raises(LimitError, match=cause):
            work()


@pytest.mark.skipif(pari.version() < (2, 17), reason="an older PARI reduces some fields otherwise")
def test_small_fields_print_as_released(size):
    stored = json.loads((Path(__file__).parents[1] / "stored" / "printed-1.json").read_text())
    assert len(stored) > 50
    for text, printed in list(stored.items())[:: size(4, 1)]:
        T = LWBPTree(text)
        assert repr((T.moduli_field().polynomial(), T.davenport_zannier_pair())) == printed, text


@pytest.mark.parametrize(
    "text",
    [
        "5^2 3^4 1 | 7 1^16",
        "4 3 2 | 4 2^2 1",
        *long("4 3 2 1 | 5 2 1^3"),
    ],
)
def test_large_fields(text):
    orbit = max(LWBPTrees(text).galois_orbits(), key=len)
    T = next(T for T in orbit if T.mirror() != T)
    P, Q = T.davenport_zannier_pair()
    assert T.moduli_field().degree() == len(orbit) > 12 and set(T.galois_orbit()) == set(orbit)
    assert (P - Q).degree() == T.passport().total_weight() + 1 - T.passport().n_vertices()
    factors, plane = T.vertex_polynomials(), ComplexField(20000)
    generator = plane(T.moduli_field().gen())
    roots = {
        label: pari([c.polynomial()(generator) for c in f]).Polrev().polroots(precision=200)
        for label, f in factors.items()
    }
    unused = {label: iter(found) for label, found in roots.items()}
    places = {v: ComplexField(200)(next(unused[T.label(v)])) for v in T.vertices()}
    assert LWBPTree.from_positions(T.passport(), places) == T


@pytest.mark.long
def test_a_field_of_high_degree():
    assert LWBPTrees("4 3 2 1 | 4 2^2 1^2").first().moduli_field().degree() == 152


def test_the_one_tree_of_a_large_passport():
    T = LWBPTrees([4999, 1], [2] + [1] * 4998).an_element()
    assert T.moduli_field() is QQ and T.galois_orbit() == [T]


def test_factors_are_short():
    T = LWBPTrees("5^2 3^4 1 | 7 1^16").first()
    assert len(str(T.vertex_polynomials())) < 60_000


@pytest.mark.parametrize("m", [4, 5, 8, 9, *long(41)])
def test_a_series_of_quadratic_fields(m):
    for T in LWBPTrees([m] * 3, [5] + [1] * (3 * m - 5)):
        square_class = ZZ(3 * (2 * m - 1) * (3 * m - 2)).squarefree_part()
        assert T.moduli_field().discriminant().squarefree_part() == square_class


def test_leilas_flower():
    assert list(map(len, LWBPTrees("6 5 4 3 2 | 5 1^15").galois_orbits())) == [12, 12]


@pytest.mark.parametrize(("k", "sizes"), [(6, [6]), (7, [14, 5]), *long((8, [47, 2]))])
def test_hall_polynomials(k, sizes):
    orbits = LWBPTrees([3] * (2 * k), [2] * (3 * k)).galois_orbits()
    assert list(map(len, orbits)) == sizes
    sextic = NumberField(QQ["z"]([-180, -480, -514, -267, -60, -1, 1]), "z")
    assert k > 6 or orbits[0][0].moduli_field().is_isomorphic(sextic)


def test_an_orbit_in_a_passport_that_is_not_listed(monkeypatch):
    monkeypatch.setattr(Listing, "rotations", None)
    T = LWBPTrees("4^4 2^2 1^3 | 2^8 1^7")(M23)
    orbit = T.galois_orbit()
    assert T in orbit and [S.monodromy_group().order() for S in set(orbit)] == [10200960] * 4


@pytest.mark.parametrize("large", [10**6 + 1, 10**10, 10**30 + 57])
def test_large_primes_of_bad_reduction(large):
    assert LWBPTrees([large, 3, 2], [large + 1, 4]).first().moduli_field().degree() == 6
