"""Complex residues and letters, against a literal count, the equations, and values of the letters."""

import random
from itertools import combinations, permutations
from math import factorial, prod

import oracles
import pytest
from doctest_environment import (
    AA,
    CC,
    QQ,
    RR,
    SR,
    ComplexField,
    CyclotomicField,
    I,
    NumberField,
    QQbar,
    QuadraticField,
    chebyshev_T,
    cos,
    exp,
    next_prime,
    pi,
    sin,
    sqrt,
)
from doctest_environment import TestSuite as SageTests
from marks import long

from sage_wbptree import (
    Differentials,
    LimitError,
    LWBPTree,
    LWBPTrees,
    Passport,
    kochetkov_number,
    wbptree_options,
)

i, zeta = QuadraticField(-1).gen(), CyclotomicField(5).gen()
m, (a, b, c, d) = QQ["m"].gen(), QQ["a,b,c,d"].gens()
PLANE = ComplexField(150)


def shapes(form):
    """The poles in each order of equal residues, in the frame that puts the first two at 0 and 1."""
    residues, places = zip(*form.poles(150))
    for order in permutations(range(len(places))):
        if all(residues[k] == r for k, r in zip(order, residues)):
            z = [places[k] for k in order]
            yield [(x - z[0]) / (z[1] - z[0]) for x in z]


def check_forms(residues):
    forms = Differentials(residues)
    listed = forms.list()
    assert len(listed) == forms.cardinality()
    for form in listed:
        poles, f = form.poles(150), form.differential(150)
        assert sorted(map(str, residues)) == sorted(str(r) for r, _ in poles)
        assert abs(sum(z for _, z in poles)) < 1e-30
        point = PLANE(0.3, 1.7)
        assert abs(sum(PLANE(r) / (point - z) for r, z in poles) / f(point) - 1) < 1e-20
        for r, z in poles:
            assert abs(PLANE(r) * prod(z - y for _, y in poles if y != z) - 1) < 1e-15
    every = [list(shapes(form)) for form in listed]
    for first, second in combinations(every, 2):
        assert all(max(abs(x - y) for x, y in zip(first[0], other)) > 1e-12 for other in second)
    # The frames that differ are the forms whose poles are all told apart.
    return sum(len({tuple(map(rounded, z)) for z in own}) for own in every)


def rounded(x):
    return round(float(x.real()) + 1e-9, 6), round(float(x.imag()) + 1e-9, 6)


def gaussian(generator, n, reach):
    while True:
        residues = [
            generator.randint(-reach, reach) + generator.randint(-reach, reach) * i
            for _ in range(n - 1)
        ]
        if all([*residues, sum(residues)]):
            return [*residues, -sum(residues)]


@pytest.mark.parametrize("seed", [*range(6), *long(*range(6, 16))])
def test_random_residues(seed):
    # With parts from -1 to 1, most lists have zero sums and repeats.
    residues = gaussian(random.Random(seed), 4 + seed % 3, 9 if seed % 4 == 0 else 1)
    assert check_forms(residues) == kochetkov_number(residues) == oracles.kochetkov(residues)


@pytest.mark.parametrize(
    "residues",
    [
        [1, I, -1, -I, 2 + I, -2 - I],
        [i, i, i, i, -4 * i],
        [i, i, 1, 1, -2 - 2 * i],
        [2 * i, i, -i, -2 * i],
        [zeta**k for k in range(5)],
        [zeta, -zeta, zeta**2 + 1, -1, -(zeta**2)],
        [QQbar(-2).sqrt(), QQbar(2).sqrt(), 1, -1 - QQbar(2).sqrt() * (1 + QQbar.gen())],
        [pi + I, -pi, sqrt(2) * I, -(1 + sqrt(2)) * I],
        # Two of these all but cancel, along the imaginary axis.
        [i, QQ(10) ** -9 - i, 1 + i, 2, -3 - i - QQ(10) ** -9],
    ],
)
def test_special_residues(residues):
    assert check_forms(residues) == kochetkov_number(residues)
    SageTests(Differentials(residues)).run(raise_on_failure=True)


@pytest.mark.parametrize("degree", [6, 7, 10])
def test_the_roots_of_a_general_polynomial(degree):
    f = m**degree - m - 1
    for make in (lambda r: r), (lambda r: 1 / f.derivative()(r)):
        with wbptree_options(max_seconds=1):
            forms = Differentials(list(map(make, f.roots(QQbar, False))))
            assert forms.cardinality() == factorial(degree - 2)
    real = (chebyshev_T(degree, m) + m / 7 + QQ(1) / 9).roots(AA, False)
    assert len(real) == degree and kochetkov_number(real) == factorial(degree - 2)


@pytest.mark.parametrize("f", [m**6 - 2, (m**3 - m - 1)(m**2), (m**3 - m - 1)(m**2 + m), m**7 - m])
def test_algebraic_residues_with_zero_sums(f):
    residues = [1 / f.derivative()(r) for r in f.roots(QQbar, False)]
    # At this size, floating point shows the zero sums.
    near = [ComplexField(300)(r) for r in residues]
    sums = {
        block: abs(sum(near[v] for v in block)) < 1e-60
        for k in range(1, len(near) + 1)
        for block in combinations(range(len(near)), k)
    }
    edges = len(near) - 1
    total = sum(
        (-edges) ** (len(blocks) - 1) * prod(factorial(len(block) - 1) for block in blocks)
        for blocks in oracles.set_partitions(list(range(len(near))))
        if all(sums[tuple(sorted(block))] for block in blocks)
    )
    assert kochetkov_number(residues) == total // edges


def test_only_complex_sums_are_decided():
    r = 1 / (1 - exp(I))
    assert check_forms([r, 1, 2, -3 - r]) == 2
    assert check_forms([r - QQ(1) / 2, 1, -1, QQ(1) / 2 - r]) == 1
    for u, v in (exp(2 * pi * I / 7), exp(-2 * pi * I / 7)), (sqrt(1 + I), sqrt(1 - I)):
        assert Differentials([u, v, -u - v]).cardinality() == 1
    assert kochetkov_number([exp(I), -cos(1), -I * sin(1), 1, -1]) == 4


def test_a_zero_sum_past_the_limit_is_refused():
    def residues(degree):
        first, second = ((m**degree - m - 1).roots(QQbar, False) for _ in range(2))
        return [prod(first[:5]), -prod(second[:5])]

    assert Differentials(residues(5)).cardinality() == 1
    with pytest.raises(LimitError, match="the proof is over the limit"):
        Differentials(residues(12))


def test_counts():
    assert kochetkov_number([1, I, -1, -I, 2 + I, -2 - I]) == 11
    assert kochetkov_number([exp(2 * pi * I * k / 3) for k in range(3)] + [pi, -pi]) == 4
    assert kochetkov_number([a, b, c, d, -a - b - c - d]) == factorial(3)
    turned = [(2 + i) * k for k in range(-10, 11) if k]
    assert Differentials(turned).cardinality() == kochetkov_number(range(1, 11), range(1, 11))
    assert (
        Differentials([3 * i] * 200 + [-2 * i] * 300).mass()
        == LWBPTrees([3] * 200, [2] * 300).mass()
    )


def test_real_residues_are_trees():
    for residues in [4, 2, 1, -3, -2, -2], "4 2 1 | 3 2^2", Passport("4 2 1 | 3 2^2").full():
        forms, trees = Differentials(residues), LWBPTrees("4 2 1 | 3 2^2")
        assert [form.tree() for form in forms] == trees.list() and forms(trees[2]) == forms[2]
        assert [z for _, z in forms[1].poles()] == list(trees[1].vertex_positions().values())
        assert forms[1].differential() == trees[1].differential()
    with pytest.raises(ValueError, match="real residues"):
        Differentials([I, 1, -1 - I]).first().tree()


@pytest.mark.parametrize(
    ("unit", "size"),
    [(I, 1), (-I, -1), (3 - 4 * i, 5), (-1 + I, -sqrt(2)), (QQbar(zeta), 1), (pi * I, pi)],
)
def test_residues_on_a_line_are_trees(unit, size):
    weights = [4, 2, 1, -3, -2, -2]
    forms = Differentials([unit * w for w in weights])
    assert {form.tree() for form in forms} == set(LWBPTrees([size * w for w in weights]))
    for form in forms:
        T = form.tree()
        places = dict(zip(T.vertices(), (z for _, z in form.poles())))
        assert forms(T) == form and type(T).from_positions(T.passport(), places) == T


def test_spellings_give_equal_sets():
    forms = [
        Differentials([1, unit, -1 - unit, unit, -unit]) for unit in (I, i, QQbar.gen(), SR(I))
    ]
    assert len(set(forms)) == 1 and len({tuple(each) for each in forms}) == 1
    assert Differentials([sqrt(2), -QQbar(2).sqrt()]) != Differentials([1, -1])
    x = SR.var("m")
    assert Differentials([x, 1, -x - 1]) == Differentials([-m - 1, m, 1])


@pytest.mark.parametrize(
    ("residues", "cause"),
    [
        ([0.5, -0.5], "floating point"),
        ([1j, -1j], "floating point"),
        ([CC(1, 1), -1 - I], "floating point"),
        ([0.5 * pi * I, -pi * I / 2], "floating point"),
        ([RR["m"].gen(), -RR["m"].gen()], "floating point"),
        ([I, 0, -I], "is zero"),
        ([I, 1, -I + I - I], "sum to 1,"),
        ([I, 2, -1], r"sum to \(1\+I\)"),
        ([m, 1, -1], "sum to m"),
        ([], "no residues"),
        ([SR.var("m") * I, -SR.var("m") * I], "rational coefficients"),
        ([sqrt(SR.var("m")), -sqrt(SR.var("m"))], "rational function"),
        ([(t := NumberField(m**3 - 2, "t").gen()), -t], "no embedding"),
    ],
)
def test_bad_residues(residues, cause):
    with pytest.raises(ValueError, match=cause):
        Differentials(residues)


@pytest.mark.parametrize("weight", [I, QQbar.gen(), 1j, pi + I, m, SR.var("m")])
def test_passports_point_here(weight):
    with pytest.raises((ValueError, TypeError), match="Differentials"):
        Passport([weight, -weight])


def test_the_discriminants_of_two_families():
    (f,) = Differentials([m, m, m, -1, -1, 2 - 3 * m]).moduli_polynomials()
    assert f.discriminant() == 4 * 3 * (2 * m - 1) * (3 * m - 2)
    (f,) = Differentials([a, b, c, -a - b - c]).moduli_polynomials()
    assert f.discriminant() == -4 * a * b * c * (a + b + c)


@pytest.mark.parametrize(
    "residues",
    [
        [m, m, m, -1, -1, 2 - 3 * m],
        *long([m, 5, 4, 3, 2, -m - 14], [a, b, c, d, -a - b - c - d]),
        [m, m, 1, 1, -2 * m - 2],
        [m, -m, 2, 1, -3],
        [m**2, m, 1, 1, -(m**2) - m - 2],
        [1 / m, 2, 3, -5 - 1 / m],
        [a, a, b, b, c, -2 * a - 2 * b - c],
        [m, 2 * m, 3 * m, -6 * m],
        [m, 1, -m - 1],
        [m, m, -m, -m],
    ],
)
def test_a_family_gives_the_fields_at_its_values(residues):
    forms, generator = Differentials(residues), random.Random(0)
    SageTests(forms).run(raise_on_failure=True)
    polynomials = forms.moduli_polynomials()
    assert sum(f.degree() for f in polynomials) == forms.cardinality()
    for _ in range(2):
        values = {name: generator.choice([-1, 1]) * generator.randint(20, 200) for name in "mabcd"}

        def value(f, values=values):
            return QQ(SR(f).subs(**values))

        weights = list(map(value, residues))
        unit = Passport(weights).gcd()
        orbits = LWBPTrees([w / unit for w in weights]).galois_orbits()
        fields = [orbit[0].moduli_field() for orbit in orbits]
        for f in polynomials:
            for factor, _ in QQ["x"](list(map(value, f))).factor():
                same = (K for K in fields if K.degree() == factor.degree() and factor.roots(K))
                fields.remove(next(same))
        assert fields == []


@pytest.mark.parametrize(
    "residues",
    [
        [m, -m],
        [m, 1, -m - 1],
        [m, m, -m, -m],
        [1 / m, 2, 3, -5 - 1 / m],
        [a, b, c, -a - b - c],
        [m, m, m, -1, -1, 2 - 3 * m],
        [m, m, m, m, -1, -1, 2 - 4 * m],
        [m, m, 1, 2, -2 * m - 3],
        [m, 3, 2, 1, -m - 6],
        [SR.var("x"), SR.var("z"), 1, -SR.var("x") - SR.var("z") - 1],
    ],
)
def test_the_polynomials_of_a_family_give_its_trees(residues):
    forms, values = Differentials(residues), dict(zip("mabcxz", (37, 11, 23, 47, 17, 29)))

    def value(f):
        return QQ(SR(f).subs(**values))

    found = []
    for entry, factors in zip(forms.moduli_polynomials(), forms.vertex_polynomials(), strict=True):
        assert list(factors) == list(dict.fromkeys(forms.residues()))
        for root in QQ["x"](list(map(value, entry))).roots(QQbar, multiplicities=False):

            def at_root(c, root=root, entry=entry):
                return QQ["x"](list(map(value, c.lift())))(root) if entry.degree() > 1 else value(c)

            rows = [(value(r), [PLANE(at_root(c)) for c in f]) for r, f in factors.items()]
            poles = [(w, z) for w, row in rows for z, _ in PLANE["z"](row).roots()]
            passport = Passport(dict(enumerate(w for w, _ in poles)))
            T = LWBPTree.from_positions(passport, dict(enumerate(z for _, z in poles)))
            found.append(T.forget_labels())
    assert sorted(found) == sorted(LWBPTrees(list(map(value, residues))))


def test_a_large_constant_is_not_factored():
    N = next_prime(10**44, proof=False) * next_prime(2 * 10**44, proof=False)
    (f,) = Differentials([m, 1, N, -m - 1 - N]).moduli_polynomials()
    assert f == f.parent().gen() ** 2 + N * m * (m + 1 + N)


def test_rational_residues_have_polynomials_too():
    assert list(map(str, Differentials("2 1 1/2 | 3/2 1^2").moduli_polynomials())) == [
        "x^3 - x^2 + 2*x - 38",
        "x",
    ]
    with pytest.raises(ValueError, match="rational or in letters"):
        Differentials([I, -I]).moduli_polynomials()
    forms = Differentials([2, 1, -3])
    with pytest.raises(ValueError, match=r"form\.tree\(\)\.vertex_polynomials"):
        forms.vertex_polynomials()
    assert len(forms.first().tree().vertex_polynomials()) == 3
    assert forms.moduli_polynomials(proof=False) == forms.moduli_polynomials()


def test_large_families_are_refused_and_none_is_listed():
    with pytest.raises(LimitError, match="this family"):
        Differentials([a, b, c, d, 1, 2, -a - b - c - d - 3]).moduli_polynomials()
    forms = Differentials([m, 1, -m - 1])
    for work in forms.list, forms.first, forms.random_element, forms.an_element, lambda: forms[0]:
        with pytest.raises(ValueError, match="give the letters values"):
            work()
