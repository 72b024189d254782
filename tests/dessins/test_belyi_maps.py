"""Polynomials as people print them, and the way back from a map."""

import random

import oracles
import pytest
from doctest_environment import (
    CC,
    GF,
    QQ,
    RR,
    SR,
    ZZ,
    CyclotomicField,
    FunctionField,
    I,
    LaurentPolynomialRing,
    NumberField,
    QQbar,
    QuadraticField,
    UniversalCyclotomicField,
    chebyshev_T,
    libgap,
    pari,
    pi,
    sqrt,
)
from marks import long

from sage_wbptree import LimitError, LWBPTree, LWBPTrees, Passport, wbptree_options

x = QQ["x"].gen()


@pytest.mark.parametrize(
    ("text", "at", "wanted"),
    [
        ("2 1 | 2 1", {2: 0, -2: 1}, 3 * x**2 - 2 * x**3),
        ("3 1 | 2 1^2", {3: 0, -2: QQ(1) / 2}, 16 * x**3 * (2 - 3 * x)),
        ("3 1 | 2 1^2", {"-2": 0.5, 3: "0"}, 16 * x**3 * (2 - 3 * x)),
        (
            "5 1^4 | 5 1^4",
            {5: 0, -5: 1},
            70 * x**9 - 315 * x**8 + 540 * x**7 - 420 * x**6 + 126 * x**5,
        ),
        ("7 | 1^7", {7: 0, "-1_3": 1}, x**7),
    ],
)
def test_shabat_polynomials(text, at, wanted):
    T = LWBPTrees(text).first()
    f = T.shabat_polynomial(at=at)
    assert f == wanted == T.belyi_map(at=at) and f.parent() is QQ["x"]
    assert LWBPTree.from_belyi_map(T.shabat_polynomial()) == LWBPTree(f) == T


def test_the_ends_of_a_path_give_chebyshev():
    T = LWBPTrees("2^3 1 | 2^3 1").first()
    assert 2 * T.shabat_polynomial(at={1: -1, -1: 1}) - 1 == chebyshev_T(7, x)
    inner = T.neighbors(1)[0]
    assert T.shabat_polynomial(at={1: 0, inner: 1}).base_ring().discriminant() == 49


@pytest.mark.parametrize("seed", [*range(4), *long(*range(4, 12))])
def test_each_named_vertex_is_at_its_place(seed):
    generator = random.Random(seed)
    T = generator.choice(LWBPTrees(generator.choice(["3 2 1^2 | 3 2^2", "4 1^3 | 3 2 1^2"])).list())
    u, v = generator.sample(T.vertices(), 2)
    a, b = generator.sample([0, 1, QQ(-2) / 3, I, sqrt(2)], 2)
    factors, z = T.vertex_polynomials(at={u: a, v: b}), T.vertex_positions()
    assert list(factors) == list(T.passport().index_set())
    for w in z:
        f = factors[T.label(w)]
        place = CC(a) + (z[w] - z[u]) / (z[v] - z[u]) * CC(b - a)
        assert f.is_monic() and f.degree() == T.passport().multiplicity(T.label(w))
        assert min(abs(root - place) for root, _ in f.change_ring(CC).roots()) < 1e-9


def test_bad_places():
    T = LWBPTrees("3 1 | 2 1^2").first()
    for at, cause in [
        ({3: 0}, "two different vertices"),
        ({3: 0, "3": 1}, "two different vertices"),
        ({3: 1, 1: 1.0}, "same place"),
        ({3: 0, -1: 1}, "say which of -1_1, -1_2"),
        ({3: 0, 1: pi}, "no exact algebraic number"),
    ]:
        with pytest.raises(ValueError, match=cause):
            T.shabat_polynomial(at=at)


def test_every_small_tree_comes_back(size):
    chiral = 0
    for sides in oracles.small_passports(size(5, 6)):
        for T in LWBPTrees(*sides):
            assert LWBPTree.from_belyi_map(T.belyi_map()) == T
            chiral += T.mirror() != T
    assert chiral == size(4, 48)


def test_reference_maps(reference, size):
    cases = [
        (record, orbit)
        for record in reference("belyidb")
        for orbit in record["galois_orbits"] or ()
        if orbit["size"] == 1
    ]
    assert len(cases) > 100
    for record, orbit in cases[:: size(4, 1)]:
        for reading in record["tree_readings"]:
            T = LWBPTree.from_belyi_map(orbit["map"], faces=reading["face_index"])
            assert T.passport() == Passport(reading["black"], reading["white"]), record["name"]
            assert T.monodromy_group().order() == record["group_order"]


@pytest.mark.parametrize(
    "field",
    [QuadraticField(21), CyclotomicField(5), NumberField(x**3 - 2, "c", embedding=RR(1.26))],
    ids=str,
)
def test_the_usual_fields_of_sage(field):
    a, t, T = field.gen(), field["t"].gen(), LWBPTrees("3 1 | 2 1^2").first()
    assert LWBPTree(t**3 * (t - a)) == T
    for S in min(LWBPTrees("3 2^2 | 4 2 1").galois_orbits(), key=len):
        P, Q = S.davenport_zannier_pair(at={3: a, -1: 0})
        assert P(a) == 0 == Q(0) and LWBPTree((P, Q)) == S


def test_pairs():
    pair, T = LWBPTree.from_davenport_zannier_pair, LWBPTrees("3 2 1 | 4 2").first()
    P, Q = T.davenport_zannier_pair()
    assert pair(P, Q) == pair(-7 * P(2 * x + 1), -7 * Q(2 * x + 1), proof=False) == T
    assert pair(Q, P) == LWBPTree((Q.factor(), P.factor())) == T.swap_colors()
    assert pair("x^2", (x - I) * (x + I)) == pair(pari(x**2), "x^2 - sqrt(2)") == LWBPTree("()()")
    for P, Q, cause in [
        (x**3, x**3 + x + 1, "degree 1, more than the least degree 0"),
        (x**3, 2 * x**3 + x + 1, "degree 1, more than .* made monic"),
        (x**3, x**2 + 1, "same degree"),
        (x**0, x**0, "constant"),
        (x**3, x**3, "common root"),
        (x**2 * (x - 1), x * (x + 1) ** 2, "common root"),
        (x**2 - 1, x**2 - 4, "no weighted tree has the multiplicities"),
    ]:
        with pytest.raises(ValueError, match=cause):
            pair(P, Q)


def test_any_two_critical_values():
    path = LWBPTrees("2^3 | 2^2 1^2").first()
    assert LWBPTree.from_belyi_map(chebyshev_T(6, x)) == path
    assert LWBPTree.from_belyi_map(chebyshev_T(6, x), black=1) == path.swap_colors()
    assert LWBPTree.from_belyi_map(x**3 + x).passport() == Passport("2 1 | 2 1")
    stars = [LWBPTree.from_belyi_map(x**5 + c).passport() for c in (0, 1, 7)]
    assert stars == [Passport("5 | 1^5"), Passport("1^5 | 5"), Passport("5 | 1^5")]
    assert LWBPTree.from_belyi_map(2 * x + 5).passport() == Passport("1 | 1")
    assert LWBPTree.from_belyi_map(x**3 / (x**3 - 2)).passport() == Passport("3 | 3")


def test_maps_in_each_notation():
    T = next(T for T in LWBPTrees("3 2 1 | 4 2") if T.mirror() != T)
    f, t = T.belyi_map(), T.moduli_field()["t"].gen()
    for g in (
        f((2 * t + 1) / (t - 5)),
        3 * f - 7,
        f.numerator().change_ring(QQbar) / f.denominator().change_ring(QQbar),
    ):
        assert LWBPTree.from_belyi_map(g) == T
    y, wanted = SR.var("y"), LWBPTrees("3 1 | 2 1^2").first()
    for g in [
        16 * y**3 * (2 - 3 * y),
        (y + sqrt(2)) ** 3 * (y - I),
        ZZ["z"]([0, 0, 0, 32, -48]),
        QQ["u", "v"]({(0, 3): 32, (0, 4): -48}),
        "16x³(2 − 3x)",
        r"\frac{t^{3}(t-1)}{2}",
        "f(z) = -3*z**4 + 4*z**3;",
        (x**3 * (x - 1)).factor(),
        pari(x**3 * (x - 1)),
        libgap(x**3 * (x - 1)),
        FunctionField(QQ, "z")(QQ["z"]([0, 0, 0, -1, 1])),
        LaurentPolynomialRing(QQ, "z")({-4: 1, -3: -1}),
        x**3 * (x - UniversalCyclotomicField().gen(5)),
    ]:
        assert LWBPTree.from_belyi_map(g) == wanted, g


def test_maps_that_are_no_trees():
    loose = NumberField(x**3 - 2, "c").gen()
    for f, cause in [
        (x**4 + x, "further critical value"),
        ((x**2 + 1) ** 2 / (4 * x**2), "second large face"),
        ((x - 1) ** 5 / (x**3 * (x + 1) ** 2), "second large face"),
        (1 / LWBPTrees("3 2 | 2 1^3").first().belyi_map(), "fits with faces=0"),
        (x**0, "constant"),
        ("0", "constant"),
        (RR["x"](x**2), "not an exact"),
        (GF(5)["x"](x**2), "not an exact"),
        (loose * x**2, "no embedding"),
        (SR.var("y").exp(), "no polynomial"),
        ("1/2x^2", "multiply or divide"),
        ("x^2 + nu", "never evaluated"),
        ("x*y", "second letter"),
        ("(x+1)^100000", "limit"),
    ]:
        with pytest.raises(ValueError, match=cause):
            LWBPTree.from_belyi_map(f)
    with pytest.raises(ValueError, match="not a critical value"):
        LWBPTree.from_belyi_map(chebyshev_T(3, x), black=0)
    with pytest.raises(TypeError, match="give a polynomial"):
        LWBPTree.from_belyi_map([1, 2])


@pytest.mark.parametrize(
    ("f", "fitting"),
    [
        (1 / (x**3 * (x - 1) ** 2 * QQ(3125) / 108), [0, 1]),
        (1 - 1 / (x**3 * (x - 1) ** 2 * QQ(3125) / 108), [0, 1]),
        (1 / chebyshev_T(5, x) ** 2, [0]),
        (1 - 1 / chebyshev_T(5, x) ** 2, [1]),
        ((x**2 + 1) ** 2 / (4 * x**2), []),
        ("x^3*(I*x^2 + 10^500)^2", []),
    ],
)
def test_the_advice_names_just_the_faces_that_fit(f, fitting):
    with pytest.raises(ValueError, match="no weighted tree") as refusal:
        LWBPTree.from_belyi_map(f)
    assert [k for k in range(3) if f"faces={k}" in str(refusal.value)] == fitting
    for position in 0, 1:
        if position in fitting:
            T = LWBPTree.from_belyi_map(f, faces=position)
            assert sum(map(T.weight, T.black_vertices())) == f.denominator().degree()
        else:
            with pytest.raises(ValueError, match="no weighted tree"):
                LWBPTree.from_belyi_map(f, faces=position)


def test_a_costly_map_is_refused():
    for f in 16 * x**3 * (2 - 3 * x) ** 999, "x^3*(x^2-2*x+8.785^-18139)^2":
        with wbptree_options(max_seconds=3), pytest.raises(LimitError, match="critical values"):
            LWBPTree.from_belyi_map(f)
