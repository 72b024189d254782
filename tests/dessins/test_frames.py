"""Pairs as short as papers print them, and pairs as papers give them."""

import random
import re

import faults
import pytest
from doctest_environment import QQ, NumberField, QuadraticField
from marks import long

from sage_wbptree import LWBPTree, LWBPTrees, atlas_orbits
from sage_wbptree.dessins import checker

R = QQ["x"]
x = R.gen()


def digits(polynomials):
    return sum(map(str.isdigit, re.sub(r"\^\d+", "", str(list(polynomials)))))


def check_no_longer_than(P, Q):
    published = [f.monic() for side in (P, Q) for f, _ in side.squarefree_decomposition()]
    ours = LWBPTree.from_davenport_zannier_pair(P, Q).vertex_polynomials(reduced=True)
    assert digits(ours.values()) <= digits(published)


def test_no_longer_than_the_pairs_of_birch_hall_and_elkies(reference):
    for triple in reference("known_values")["davenport_stothers_triples"]:
        f, g = (R(triple[name].replace("t", "x")) for name in "fg")
        check_no_longer_than(f**3, g**2)


def test_no_longer_than_the_rational_maps_of_belyidb(reference):
    data, pairs = reference("belyidb"), []
    for record in data if isinstance(data, list) else data["records"]:
        for orbit in record["galois_orbits"] or ():
            if len(orbit["base_field"]) == 2:
                f = R.fraction_field()(orbit["map"])
                fibers = f.numerator(), f.numerator() - f.denominator(), f.denominator()
                # The large face is at infinity if and only if the third fiber has no multiple root.
                for i in range(3):
                    P, Q, faces = fibers[i - 2], fibers[i - 1], fibers[i]
                    if P.degree() == Q.degree() > faces.degree() and faces.is_squarefree():
                        pairs.append((P, Q))
    assert len(pairs) > 20
    for pair in pairs:
        check_no_longer_than(*pair)


@pytest.mark.parametrize("n", [*range(1, 6), *long(*range(6, 11))])
def test_every_rational_orbit_reads_back(n):
    for row in atlas_orbits(weight=n, size=1):
        T = row.tree
        short, default = T.vertex_polynomials(reduced=True), T.vertex_polynomials()
        assert digits(short.values()) <= digits(default.values())
        assert len(str(short)) <= len(str(default))
        assert LWBPTree(T.davenport_zannier_pair(reduced=True)) == T


@pytest.mark.parametrize(
    "text",
    [
        "4 2 1 | 3 2^2",
        "4 2 1 | 2^2 1^3",
        "3^10 | 2^15",
        "1_1 1_2 1_3 1_4 | 4",
        "22^3 | 5 1^61",
        *long("30^3 | 5 1^85"),
    ],
)
def test_conjugate_trees_get_conjugate_frames(text):
    for orbit in LWBPTrees(text).galois_orbits():
        frames = [T.vertex_polynomials(reduced=True) for T in orbit]
        faults.forget_everything()
        frames.append(orbit[0].mirror().mirror().vertex_polynomials(reduced=True))
        assert len(set(map(str, frames))) == 1
        assert len(str(frames[0])) <= len(str(orbit[0].vertex_polynomials()))
        for T, frame in zip(orbit, frames):
            assert all(f.base_ring() is T.moduli_field() for f in frame.values())
            assert LWBPTree(T.belyi_map(reduced=True)) == T.forget_labels()


def test_the_four_methods_share_the_frame():
    T = LWBPTrees("3 1^2 | 3 1^2").first()
    factors, (P, Q) = T.vertex_polynomials(reduced=True), T.davenport_zannier_pair(reduced=True)
    assert (factors[3] ** 3 * factors[1], factors[-3] ** 3 * factors[-1]) == (P, Q)
    assert T.shabat_polynomial(reduced=True) == T.belyi_map(reduced=True) == P / (P - Q)
    for method in T.vertex_polynomials, T.davenport_zannier_pair, T.belyi_map, T.shabat_polynomial:
        with pytest.raises(ValueError, match="only one"):
            method(at={3: 0, -3: 1}, reduced=True)
        with pytest.raises(TypeError, match="True or False"):
            method(reduced="yes")
        assert method(at={3: 0, -3: 1}, reduced=False) == method(at={3: 0, -3: 1})


def test_packing_agrees_with_plain_products(size):
    generator = random.Random(0)
    for text in "4 2 1 | 3 2^2", "3^10 | 2^15", "5 3 1 | 4 3 1^2":
        for T in LWBPTrees(text)[: size(1, 3)]:
            factors = T.vertex_polynomials(reduced=True)
            polynomials, weights = list(factors.values()), list(map(T.passport().weight, factors))
            if (field := T.moduli_field()) is not QQ:
                assert checker.is_solution_by_packing(polynomials, weights)
                i = generator.randrange(len(polynomials))
                polynomials[i] += field.gen() ** (field.degree() - 1) / 7
                assert not checker.is_solution_by_packing(polynomials, weights)
    # A field whose polynomial is neither monic nor primitive, and a Wronskian that is zero.
    for field in NumberField(6 * x**3 - 4, "b"), QuadraticField(-3):
        z, b = field["z"].gen(), field.gen()
        assert checker.is_solution_by_packing([z, z - 3 * b**2, z - b**2], [2, 1, -3])
        assert not checker.is_solution_by_packing([z - b, z - b], [1, -1])


def test_a_pair_is_taken_up_to_constant_factors():
    wanted = LWBPTrees("3^2 | 2^3").first()
    assert LWBPTree.from_davenport_zannier_pair("(x^2-1)^3", "((2x^3-3x)/3)^2") == wanted
    for T in LWBPTrees("4 2 1 | 2^2 1^3"):
        P, Q = T.davenport_zannier_pair()
        assert LWBPTree((-5 * P, (1 + P.base_ring().gen()) * Q)) == T


def test_the_advice_for_a_quotient_does_not_depend_on_its_factor():
    for c in 1, QQ(4) / 9, -7:
        f = c * (x**3 - 3 * x / 2) ** 2 / (x**2 - 1) ** 3
        for faces in [None, 0] + [1] * (c != 1):
            with pytest.raises(ValueError, match=r"zannier_pair\(P, Q\).*faces=1") as refusal:
                LWBPTree.from_belyi_map(f, faces=faces)
            assert "further critical value" not in str(refusal.value)
        assert LWBPTree.from_belyi_map(f / c, faces=1) == LWBPTrees("3^2 | 2^3").first()


def test_the_powers_of_halls_pairs_are_suggested():
    with pytest.raises(ValueError, match=r"suggest the pair P\^3, Q\^2"):
        LWBPTree.from_davenport_zannier_pair("x^2+2", "x^3+3x")
    assert LWBPTree.from_davenport_zannier_pair("(x^2+2)^3", "(x^3+3x)^2").n_vertices() == 5
