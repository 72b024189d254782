"""Input as papers and programs write it is read rightly, or refused with its cause."""

import random
import re

import oracles
import pytest
from doctest_environment import (
    CDF,
    GF,
    QQ,
    RR,
    SR,
    ComplexField,
    DyckWords,
    FunctionField,
    I,
    Infinity,
    OrderedTree,
    PermutationGroup,
    Qp,
    QQbar,
    chebyshev_T,
    latex,
    libgap,
    pari,
    sqrt,
)
from hypothesis import given, settings
from hypothesis import strategies as st
from marks import long

from sage_wbptree import LimitError, LWBPTree, LWBPTrees, Passport

B = LWBPTree.from_belyi_map
x, y = QQ["x"].gen(), SR.var("y")
RADICAL = "3 2^2 | 2^2 1^3"


@pytest.mark.parametrize(
    ("data", "passport"),
    [
        ("{{}, {{}, {}}}", "2 1^2 | 3 1"),
        ("((), ((), ()))", "2 1^2 | 3 1"),
        (((), ((), ())), "2 1^2 | 3 1"),
        ([[], [[], []]], "2 1^2 | 3 1"),
        ("t = {{}, {}};", "2 | 1^2"),
        ((((),), ((),)), "2 1^2 | 2^2"),
        ("[(), (), ()]", "1 | 1"),
        ([(), ()], "1 | 1"),
        ("{-3: [1_1, 1_2, 1_3]}", "1^3 | 3"),
        ("T = {-2: [2, 1], 2: [-2, -1]}.", "2 1 | 2 1"),
        ("{-3: [2, 1]}", "2 1 | 3"),
        ("{{1,2,3},{3,4}}", "3 1 | 2 1^2"),
        ("a=(1,2,3), b=(3,4)", "3 1 | 2 1^2"),
        ("a := (1,2,3);; b := (3,4);;", "3 1 | 2 1^2"),
        ("a := (1,2,3);\nb := (3,4);\n", "3 1 | 2 1^2"),
        ("a = (1,2,3)\nb = (3,4)", "3 1 | 2 1^2"),
        (r"$\sigma_0 = (1\,2\,3)$, $\sigma_{1} = (3\,4)$.", "3 1 | 2 1^2"),
        ("σ₀ = (1 2 3), σ₁ = (3 4), σ∞ = (1 3 4 2)", "3 1 | 2 1^2"),
        (["a := (1,2,3);", "b := (3,4);"], "3 1 | 2 1^2"),
        ("[Sym(4) | (1,2,3), (3,4)]", "3 1 | 2 1^2"),
        ("sigma := [ Sym(4) |\n (1, 2, 3),\n (3, 4)\n];", "3 1 | 2 1^2"),
        ("[Sym(4)!(1,2,3,4), Id(Sym(4))]", "4 | 1^4"),
        ("{Cycles[{{1, 2, 3}, {4, 5}}], Cycles[{{3, 4}}]}", "3 2 | 2 1^3"),
        ("Cycles[{{2, 3, 1}}], Cycles[{}]", "3 | 1^3"),
        ("G := Group([ (1,2,\\\n3), (3,4) ]);", "3 1 | 2 1^2"),
    ],
)
def test_trees(data, passport):
    assert LWBPTree(data).passport() == Passport(passport)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("{{2,3,1},{1,3,2}}", "one cycle or the images"),
        (["{2,3,1}", "{1,3,2}"], "one cycle or the images"),
        (((2, 3, 1), (1, 3, 2)), "one cycle or the images"),
        (((), ()), "identity permutations or the leaves"),
        ("((), ())", "identity permutations or the leaves"),
        ("{[], []}", "one kind"),
        ([(), ((), ())], "OrderedTree"),
        ({-3: ["1_1", "1_2", "1_3"]}, "mere names"),
        ("[Sym(5) | (1,2,3), (3,4)]", "4 of its 5 points"),
        ("white = (3,4), black = (1,2,3)", "order given"),
        ("s_1 = (3,4), s_0 = (1,2,3)", "order given"),
        (PermutationGroup(["(1,2,3)", "(3,4)"]), "may reorder its generators"),
        (libgap.SymmetricGroup(4), "does not determine"),
    ],
)
def test_trees_that_are_refused(data, cause):
    with pytest.raises(ValueError, match=cause):
        LWBPTree(data)


@pytest.mark.parametrize(
    "text",
    [
        "2^2.1^3 | 4.2.1",
        "2².1³ | 4.2.1",
        "2^{2}.1^{3}_4.2.1_7",
        r"2^2 \cdot 1^3 | 4 \cdot 2 \cdot 1",
        "2^21^3 | 4 2 1",
        r"$\Xi = (2^21^3 \mid 4\,2\,1)$.",
        "P := [[2,2,1,1,1], \\\n [4,2,1]];",
        "{{2, 2, 1, 1, 1}, {4, 2, 1}}",
    ],
)
def test_passports(text):
    assert Passport(text) == Passport([2, 2, 1, 1, 1], [4, 2, 1])


def test_what_only_looks_like_those_passports():
    assert Passport("2^21 | 42").n_vertices() == 22
    assert Passport("1.5^2 | 3").black_weights() == [QQ(3) / 2] * 2
    assert Passport("3^22^21 | 11") == Passport([3, 3, 2, 2, 1], [11])
    assert Passport("'a=\\\\\n;':1 b:-1").index_set() == ("a=\\\n;", "b")
    assert Passport(r"\frac12 \frac32 | \sqrt[3]{8}") == Passport("1/2 3/2 | 2")


@pytest.mark.parametrize(
    ("text", "passport"),
    [
        ("x^3*(x^2-2*x+(34+6*sqrt(21))/7)^2", RADICAL),
        (r"x^3\left(x^2-2x+\frac{34+6\sqrt{21}}{7}\right)^2", RADICAL),
        ("x^3 (x^2 - 2 x + (34 + 6 Sqrt[21])/7)^2", RADICAL),
        ("x³(x² − 2x + (34 + 6√21)/7)²", RADICAL),
        ("x^3*(x^2-2*x+34/7+6/7*21^(1/2))^2", RADICAL),
        ("x^3*(x^2-2*x+(34+2*sqrt(3)*sqrt(63))/7)^2", RADICAL),
        ("2^(1/7)*x+4^(1/7)*x^2", "2 | 1^2"),
        ("x^3*(sqrt(2)*sqrt(3)*sqrt(6)*sqrt(8)*sqrt(12)*sqrt(18)*sqrt(24) - x)", "3 1 | 2 1^2"),
        ("(x - I)^3*(x + I)", "3 1 | 2 1^2"),
        (r"(2iz - \sqrt[3]{2})^3 (z + √-7)", "3 1 | 2 1^2"),
        ("$f(x)=x^2(1-x)$", "2 1 | 2 1"),
        (r"\[ \beta(z) = z^2(1-z) . \]", "2 1 | 2 1"),
        (r"\begin{equation*} P_{4}(x) &= x^2(1-x), \end{equation*}", "2 1 | 2 1"),
        ("f[z_] := z^2 (1 - z)", "2 1 | 2 1"),
        ("Out[12]= z^2 (1 - z)", "2 1 | 2 1"),
        ("f := x -> x^2*(1-x):", "2 1 | 2 1"),
        ("x |--> -(x - 1)*x^2", "2 1 | 2 1"),
        ("%1 = -x^3 + \\\n x^2", "2 1 | 2 1"),
        ("x^2 \\\\\n - x^3.", "2 1 | 2 1"),
        (r"\frac{5^5}{2^2 3^3} x^2(1-x)^3", "3 2 | 2 1^3"),
        (r"\frac12x^2 - \frac13 x^3", "2 1 | 2 1"),
        ("x^4 + -3*x^3", "3 1 | 2 1^2"),
        ("h_2^4 - -3*h_{2}^3", "3 1 | 2 1^2"),
        ("λ^3(λ - 1)", "3 1 | 2 1^2"),
        (r"\lambda^3(\lambda - 1)", "3 1 | 2 1^2"),
        ("$.1^3 + $.1^2", "2 1 | 2 1"),
        ("$.5x^3$", "3 | 1^3"),
        ("0.125*x^3 - 1.500000*x", "2 1 | 2 1"),
    ],
)
def test_maps_in_text(text, passport):
    assert B(text).passport() == Passport(passport)


def test_the_sign_of_a_radical_chooses_the_tree():
    text = "x^3*(x^2-2*x+(34 {} 6*sqrt(21))/7)^2"
    ring = QQbar["x"]
    for sign in 1, -1:
        exact = ring([0, 0, 0, 1]) * ring([(34 + sign * 6 * QQbar(21).sqrt()) / 7, -2, 1]) ** 2
        assert B(text.format("+-"[sign < 0])) == B(exact)
    assert B(text.format("+")) != B(text.format("-"))


@pytest.mark.parametrize(
    ("make", "passport"),
    [
        (lambda: y**3 * (y - QQbar(-7).sqrt()), "3 1 | 2 1^2"),
        (lambda: (y - I) ** 3 / (y - sqrt(2)), "3 | 2 1"),
        (lambda: SR["x"]([0, 0, 0, sqrt(2), 1]), "3 1 | 2 1^2"),
        (lambda: pari("'x^3*('x - quadgen(5))"), "3 1 | 2 1^2"),
        (lambda: pari("('t - I)^3/('t - 1/2)"), "3 | 2 1"),
        (lambda: libgap(x**3) / libgap(x - 1), "3 | 2 1"),
        (lambda: libgap(x) ** -3 * (libgap(x) - libgap.eval("E(5)")) ** 3, "3 | 1^3"),
    ],
)
def test_maps_of_other_systems(make, passport):
    assert B(make()).passport() == Passport(passport)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: pari("('x-1/3.)^3"), "tolerance="),
        (lambda: RR["x"](x**3), "tolerance="),
        (lambda: (y - 0.5) ** 3, "tolerance="),
        (lambda: SR["x"]([0, 0.5 * sqrt(2), 1]), "tolerance="),
        (lambda: "0.333333*x^3-x^2+x", "within its rounding of another.*tolerance="),
        (lambda: "x^3*(x^2-2*x+8.78506488139)^2", "further critical value.*tolerance="),
        (lambda: (FunctionField(GF(5), "t").gen() - 1) ** 3, "not an exact"),
        (lambda: libgap.eval("Indeterminate(GF(7))") ** 3, "not an exact"),
        (lambda: pari("Mod(1, 7)*'x^3"), "not an exact"),
        (lambda: pari("'x^3 + O('x^9)"), "not an exact"),
        (lambda: Qp(5)["x"](x**3), "not an exact"),
        (lambda: pari("quadgen(5)^3"), "constant"),
        (lambda: pari("Mod('t, 't^2 - 2)*'x^3"), "no embedding"),
        (lambda: pari("'x^3*'t"), "more than one variable"),
        (lambda: pari("'t^3/'x"), "more than one variable"),
        (lambda: SR["x"]([0, y]), "more than one variable"),
        (lambda: "$.1^3 + $.2^2", "second letter"),
        (lambda: "x_1^3 + x_2^2", "second letter"),
        (lambda: "x3(x - 1)2", "goes on"),
        (lambda: "1 000 x^3", "goes on"),
        (lambda: "5^5/2^2 3^3 x^2", "multiply or divide"),
        (lambda: "sqrt(x)", "under a root"),
        (lambda: r"\sqrt[3]{-2} x^2", "real or the principal"),
        (lambda: "x^3 + x^2 + ...", "never evaluated"),
        (lambda: "y^2 = x^3", "goes on"),
    ],
)
def test_maps_that_are_refused(make, cause):
    with pytest.raises(ValueError, match=cause):
        B(make())


def test_costly_radicals_are_refused():
    for text in "2^(1/999)*x", "+".join(f"sqrt({p})*x" for p in (2, 3, 5, 7, 11, 13)):
        with pytest.raises(LimitError):
            B(text)


@pytest.mark.parametrize("tolerance", [None, 1e-9])
def test_black_is_a_value_of_the_map_as_given(tolerance):
    T = LWBPTrees("3 2 | 2 1^3").first()
    f = T.belyi_map()
    for faces, g, black, white in (0, 1 / (1 - f), 1, Infinity), (1, (f - 1) / f, Infinity, 0):
        options = {"faces": faces, "tolerance": tolerance}
        assert B(g, **options) == B(g, black=black, **options) == T
        assert B(g, black=white, **options) == T.swap_colors()
        with pytest.raises(ValueError, match="the value at the faces"):
            B(g, black=faces, **options)
        with pytest.raises(ValueError, match="5 is not a critical value"):
            B(g, black=5, **options)
    g = "(1 - 3*x)/(x^3 - 3*x^2)"
    assert B(g, faces=0, black=1, tolerance=tolerance).passport() == Passport("3 | 2 1")


@pytest.mark.parametrize(
    ("make", "passport"),
    [
        (lambda: "x^3*(x^2-2*x+8.78506488139)^2", RADICAL),
        (lambda: y**3 * (y**2 - 2 * y + 8.785065) ** 2, RADICAL),
        (lambda: "0.333333*x^3-x^2+x", "3 | 1^3"),
        (lambda: pari("('x-1/3.)^3"), "3 | 1^3"),
        (lambda: pari("('x-1/3.*I)^3 + 1"), "1^3 | 3"),
        (lambda: CDF["x"](chebyshev_T(8, x)) / 3, "2^4 | 2^3 1^2"),
        (lambda: "x^3 - 0.00000001*x", "2 1 | 2 1"),
        (lambda: "1.5*x + 2", "1 | 1"),
        (lambda: "x^3/(x^3 - 2.1)", "3 | 3"),
    ],
)
def test_rounded_maps(make, passport):
    assert B(make(), tolerance=1e-6).passport() == Passport(passport)


@pytest.mark.parametrize(
    ("text", "tolerance", "cause"),
    [
        ("x^3*(x^2-2*x+8.786)^2", 1e-6, "no map of a weighted tree is within"),
        ("x^3*(x^2-2*x+8.785074)^2", 1e-7, "no map of a weighted tree is within"),
        ("x^4 + x", 1e-6, "further critical value"),
        ("(x^2+1)^2/(4*x^2)", 1e-6, "second large face"),
        (str(chebyshev_T(12, x)(x + 1)), 1e-6, "do not decide"),
        ("x^4 - 2*x^2", 0.3, "do not decide"),
        ("x^2", 0, "between"),
        ("x^2", "small", "between"),
    ],
)
def test_rounded_maps_that_are_refused(text, tolerance, cause):
    with pytest.raises(ValueError, match=cause):
        B(text, tolerance=tolerance)


@pytest.mark.parametrize(
    ("f", "tolerance"),
    [
        (chebyshev_T(12, x)(x + 1), 1e-12),
        (chebyshev_T(10, x), 1e-100),
        ("x^3(6x^2-15x+10)", 0.01),
        ("x^4-2x^2", 0.1),
        (x**30 * (x - 1), 1e-12),
        (x**20 * (x - 1) ** 9, 1e-40),
    ],
)
def test_an_exact_map_is_within_any_tolerance_that_decides(f, tolerance):
    assert B(f, tolerance=tolerance) == B(f)


def test_black_in_floating_point():
    f, T = "x^3 + 3*x", B("x^3 + 3*x", black=2 * I)
    with pytest.raises(ValueError, match=r"they are .*2\.0+\*I"):
        B(f, black=1, tolerance=1e-6)
    for black in 2j, CDF(0, 2), SR(2.0) * I, RR(2) * I:
        assert B(f, black=black, tolerance=1e-6) == B(f, black=black) == T


def rounded(f):
    return CDF["x"]([CDF(c) for c in f])


@pytest.mark.parametrize("edges", [*range(1, 6), *long(6, 7, 8)])
def test_ordinary_trees_from_rounded_coefficients(edges):
    for T in set(map(LWBPTree, DyckWords(edges))):
        assert B(rounded(T.shabat_polynomial()), black=0, tolerance=1e-14) == T


@pytest.mark.parametrize("edges", [*range(1, 16), 30, *long(*range(16, 30))])
def test_paths_from_rounded_coefficients(edges):
    f = chebyshev_T(edges, x)(x * 10 / 7) / 3
    assert B(rounded(f), tolerance=1e-15) == B(f)


SMALL = [T for sides in oracles.small_passports(7)[1:] for T in LWBPTrees(*sides)]


@pytest.mark.parametrize("seed", [*range(3), *long(*range(3, 40))])
def test_a_shaken_map_gives_its_tree(seed):
    generator, ring = random.Random(seed), ComplexField(200)["x"]
    T = generator.choice(SMALL)
    P, Q = T.davenport_zannier_pair()
    t, n = ring.gen(), P.degree()
    # For an odd seed, the large face is not at infinity.
    top, bottom = t + ring.base_ring()(0.3, 0.2), seed % 2 * t / 7 + 1
    parts = [
        sum(ring(ring.base_ring()(c)) * top**k * bottom ** (n - k) for k, c in enumerate(f))
        for f in (P, P - Q)
    ]
    shaken = [
        ring([c * (1 + ring.base_ring()(generator.uniform(-4e-21, 4e-21))) for c in f])
        for f in parts
    ]
    text = "({})/({})".format(*shaken)
    assert B(text, tolerance=1e-20, black=0) == T


def spellings_of_permutations(T):
    cycles = [g.cycle_tuples() for g in T.to_constellation().g()[:2]]
    gap = ["".join(str(cycle) for cycle in p) or "()" for p in cycles]
    braces = [str(p).translate(str.maketrans("[(])", "{{}}")) for p in cycles]
    yield "a={}, b={}".format(*gap)
    yield "a := {};; b := {};;".format(*gap)
    yield "[Sym({}) | {}, {}]".format(T.passport().total_weight(), *gap)
    yield "{{Cycles[{}], Cycles[{}]}}".format(*braces)
    yield r"$\sigma_0 = {}$, $\sigma_1 = {}$.".format(*(p.replace(", ", r"\,") for p in gap))


@given(st.sampled_from(SMALL), st.randoms(use_true_random=False))
def test_trees_come_back_from_each_spelling(T, generator):
    for text in spellings_of_permutations(T):
        assert LWBPTree(text) == T, text
    rows = [f"{v}: {T.neighbors(v)}" for v in generator.sample(T.vertices(), len(T.vertices()))]
    assert LWBPTree("T := {" + ", ".join(rows) + "};") == LWBPTree(T.to_dict()) == T
    sides = T.passport().black_weights(), T.passport().white_weights()
    powers = [[f"{w}^{side.count(w)}" for w in set(side)] for side in sides]
    if any(side[1:] for side in powers):
        for glue in ".", "":
            assert Passport(" | ".join(map(glue.join, powers))) == T.passport()


NESTS = st.recursive(st.just([]), lambda nests: st.lists(nests, max_size=3), max_leaves=12)


@given(st.lists(NESTS, min_size=2, max_size=4).filter(any))
def test_nested_lists_in_each_kind_of_brackets(nest):
    def as_tuple(items):
        return tuple(map(as_tuple, items))

    braces = str(nest).translate(str.maketrans("[]", "{}"))
    for data in nest, str(nest), braces, as_tuple(nest), str(as_tuple(nest)):
        assert LWBPTree(data) == LWBPTree(OrderedTree(nest))


WRAPPINGS = [
    "{}",
    "$f(x)={}$.",
    r"\[ \beta_1(x) = {}, \]",
    "f := x -> {}:",
    "f[x_] := {};",
    "%3 = {}",
]


@settings(max_examples=30)
@given(st.sampled_from(SMALL[:150]).filter(lambda T: T.moduli_field().degree() <= 2), st.data())
def test_maps_come_back_from_each_spelling(T, data):
    field, root = T.moduli_field(), SR(0)
    if field is not QQ:
        c, b, _ = field.polynomial()
        roots = [(sign * sqrt(SR(b * b - 4 * c)) - b) / 2 for sign in (1, -1)]
        (root,) = (r for r in roots if QQbar(r) == QQbar(field.gen()))

    def symbolic(f):
        return sum((c[0] + c[1] * root if root else c) * SR.var("x") ** k for k, c in enumerate(f))

    top, bottom = map(symbolic, (T.belyi_map().numerator(), T.belyi_map().denominator()))
    plain = f"({top})/({bottom})"
    mathematica = re.sub(r"sqrt\((-?\d+)\)", r"Sqrt[\1]", plain).replace("x", "λ")
    magma = plain.replace("x", "$.1").replace("sqrt", "√")
    for text in plain, str(latex(top / bottom)), mathematica, magma:
        assert B(data.draw(st.sampled_from(WRAPPINGS)).format(text)) == T, text
    assert B(top / bottom) == T


@pytest.mark.parametrize(
    "text", ["$.5 .5$ | 1", "$.5^2$ | $1$", "[$.5$, $.5$, $-1$]", ["$.5$", "$.5$", -1]]
)
def test_dollar_before_a_decimal_weight_is_no_variable(text):
    assert Passport(text) == Passport([QQ(1) / 2, QQ(1) / 2, -1])
