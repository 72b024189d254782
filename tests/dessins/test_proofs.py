"""The checker accepts what is true and rejects what is false, and nothing bypasses it."""

import random
import re
from pathlib import Path

import arb_oracle
import oracles
import pytest
from benchmarks.cases import M23
from doctest_environment import QQ, ZZ, ComplexBallField, QQbar, pi, sqrt
from faults import forget_everything
from marks import long

from sage_wbptree import LWBPTree, LWBPTrees, Passport
from sage_wbptree.algorithms.rotations import mirrored
from sage_wbptree.dessins import checker
from sage_wbptree.dessins.data.evidence import Orbit
from sage_wbptree.dessins.data.passport import IntegerPassport
from sage_wbptree.dessins.gate.orbits import is_orbit
from sage_wbptree.dessins.polynomials.search import solver, together
from sage_wbptree.passports.passport import model_of
from sage_wbptree.trees.trees import system_of

C, y = ComplexBallField(400), QQ["y"].gen()
WEIGHTS = {
    "small": lambda generator: generator.randint(1, 4),
    "real": lambda generator: generator.choice([1, pi, sqrt(2), sqrt(3) / 7]),
    "far apart": lambda generator: 10 ** generator.choice([0, 1, 12, 25, 40]),
}


def solver_of(text):
    model = model_of(Passport(text))
    return solver.Solver(IntegerPassport(model.integers, model.members))


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("seed", [0, *long(1, 2, 3)])
def test_an_oracle_in_arb_confirms_the_enclosures(kind, seed):
    generator = random.Random(seed)
    weights, neighbors = oracles.random_tree(3 + 2 * seed, generator, WEIGHTS[kind])
    T = LWBPTrees(weights)(neighbors)
    prec = generator.choice([2, 53, 200])
    vertices, balls = zip(*T.vertex_enclosures(prec).items())
    exact = ComplexBallField(3000)
    tight = arb_oracle.krawczyk([exact(T.weight(v)) for v in vertices], balls, 3000)
    size = max(abs(x.mid()) for x in tight)
    for v, ball, inner in zip(vertices, balls, tight):
        assert ball.rad() < size >> prec - 3
        assert abs(T.vertex_positions(60)[v] - inner.mid()) < size >> 56
        # A part that is exactly zero has a ball of its own size, which no oracle can fit into.
        assert inner in exact(ball).add_error(exact.base()(2) ** -1400)
    walk = [vertices[v] for v in arb_oracle.walk([ComplexBallField(500)(x) for x in tight])]
    for v in vertices:
        left = [b for a, b in zip(walk, [*walk[1:], walk[0]]) if a == v]
        start = left.index(T.neighbors(v)[0])
        assert left[start:] + left[:start] == T.neighbors(v)


def test_symmetric_and_large_trees_are_enclosed():
    for passport in (
        "12 | 1^12",
        "2^20 | 2^19 1^2",
        "3^10 | 2^15",
        "1 | 1",
        [10**100, 1, -1 - 10**100],
    ):
        for T in LWBPTrees(passport):
            balls = list(T.vertex_enclosures().values())
            assert sum(a.overlaps(b) for a in balls for b in balls) == len(balls)


@pytest.fixture
def shape():
    """A tree that differs from its mirror image, with two labels of one weight."""
    T = LWBPTrees("3 1_1 1_2 | 4 1").first()
    weights = [C(T.weight(v)) for v in T.vertices()]
    points = [C(z) for z in T.vertex_positions(300).values()]
    assert checker.vertex_balls(system_of(T).rotation, weights, points, 53)
    return system_of(T).rotation, weights, points


def test_the_mirror_image_is_rejected(shape):
    rotation, weights, points = shape
    assert not checker.vertex_balls(mirrored(rotation), weights, points, 53)
    assert not checker.vertex_balls(rotation, weights, [z.conjugate() for z in points], 53)


def test_exchanged_labels_are_rejected(shape):
    rotation, weights, (a, b, c, *rest) = shape
    assert checker.solution_balls(weights, [a, c, b, *rest], 53)
    assert not checker.vertex_balls(rotation, weights, [a, c, b, *rest], 53)


def test_another_normalization_is_rejected(shape):
    rotation, weights, points = shape
    assert checker.solution_balls(weights, [C(0, 1) * z for z in points], 53)
    assert not checker.vertex_balls(rotation, weights, [C(0, 1) * z for z in points], 53)
    assert not checker.vertex_balls(rotation, weights, [z + C(2) ** -40 for z in points], 53)


@pytest.mark.parametrize("vertex", range(5))
def test_a_moved_ball_is_rejected_or_still_holds_the_place(shape, vertex):
    rotation, weights, points = shape
    for exponent in 1, 20, 50, 100:
        moved = [z + C(2) ** -exponent * int(v == vertex) for v, z in enumerate(points)]
        assert bool(checker.vertex_balls(rotation, weights, moved, 53)) == (exponent == 100)
    tight = checker.solution_balls(weights, moved, 53)[0]
    assert all(z in ball for z, ball in zip(points, tight))


def test_the_embedding_of_a_conjugate_is_rejected():
    orbit = max(LWBPTrees("4 2 1 | 3 2_1 2_2").galois_orbits(), key=len)
    T = orbit[0]
    model, polynomials = model_of(T.passport()), T.vertex_polynomials().values()
    accepted = []
    for root in T.moduli_field().polynomial().roots(QQbar, multiplicities=False):
        points = [-f[0].polynomial()(C(root)) for f in polynomials]
        rows = [C["x"]([-point, 1]) for point in points]
        trees = [
            S
            for S in orbit
            if checker.is_tree_of(
                system_of(S).rotation, model.members, model.integers, rows, points
            )
        ]
        assert len(trees) == 1 and (trees == [T]) == (root == QQbar(T.moduli_field().gen()))
        accepted += trees
    assert len(set(accepted)) == len(orbit) == 6


def test_a_changed_coefficient_is_rejected():
    solving = solver_of("4 2 1 | 2^2 1^3")
    orbit = solving.all_orbits()[0]
    assert is_orbit(orbit, solving.passport)
    for i, numerator in enumerate(orbit.numerators):
        off = [*orbit.numerators[:i], numerator + QQ(10) ** -500, *orbit.numerators[i + 1 :]]
        assert not is_orbit(orbit._replace(numerators=off), solving.passport)
    x = QQ["x"].gen()
    assert [checker.is_solution([x, x - 3, x - c], [2, 1, -3]) for c in (1, 2)] == [True, False]


def test_false_orbits_of_one_tree_are_rejected():
    passport, g = solver_of("2 1 | 3").passport, y**5 - y - 1
    slope = g.derivative()
    for numerators, combination, monomial in [
        ([0 * y, 3 * slope, slope], {1: 1}, {2: 1}),
        # These have the stated invariant, but not the scale or not the center of the normal form.
        ([0 * y, 3 * y * slope % g, y * slope % g], {2: 1}, {2: 1}),
        ([0 * y, 3 * y * slope % g, y * slope % g], {2: 1}, {}),
        ([(y - 1) * slope % g, (y + 2) * slope % g, y * slope % g], {2: 1}, {}),
        ([y * slope % g, (3 - 2 * y) * slope % g, slope], {0: 1}, {2: 1}),
    ]:
        assert not is_orbit(Orbit(g, numerators, combination, monomial), passport)
    assert is_orbit(Orbit(y - 3, [0 * y, 3 * y**0, y**0], {1: 1}, {2: 1}), passport)


def test_a_scale_that_leaves_a_root_of_unity_is_rejected():
    # The square of the scale is fixed, so the two roots give the same tree turned by half.
    passport, g = solver_of("2 1 | 3").passport, y**2 - 3
    assert not is_orbit(Orbit(g, [0 * y, 18 * y**0, 6 * y**0], {2: 1}, {1: 1, 2: 1}), passport)
    x = ZZ["y"].gen()
    rows = [[x**0, 0 * x], [x**0, x], [3 * x**0, x]]
    assert not checker.is_orbit(x**2 - 3, x, rows, [2, 1, -3], 0, {1: 1, 2: 1}, {1: 1})


def test_a_combination_must_have_integer_factors():
    x, rows = ZZ["y"].gen(), [[1, 0], [1, 3], [1, 1]]
    rows = [list(map(x.parent(), row)) for row in rows]
    assert checker.is_orbit(x - 1, x, rows, [2, 1, -3], 0, {2: 1}, {2: 1})
    assert not checker.is_orbit(x**3 - 2, x, rows, [2, 1, -3], 0, {2: 1}, {2: x})


def test_the_product_of_two_true_factors_is_rejected():
    solving = solver_of("4 2 1 | 3 2^2")
    first, second = solving.all_orbits()
    assert first[2:] == second[2:]
    numerators = [
        h * second.modulus + k * first.modulus for h, k in zip(first.numerators, second.numerators)
    ]
    product = first._replace(modulus=first.modulus * second.modulus, numerators=numerators)
    assert not is_orbit(product, solving.passport)


def test_another_field_is_rejected():
    x = QQ["x"].gen()
    assert checker.is_same_field(y**2 - 8, x**2 - 2, 2 * x)
    assert not checker.is_same_field(y**2 - 8, x**2 - 2, x)
    assert not checker.is_same_field(y**2 - 2, x**4 - 2, x**2)


CALLS = {
    "moduli_field": lambda T, **proof: T.moduli_field(**proof),
    "vertex_polynomials": lambda T, **proof: T.vertex_polynomials(**proof),
    "placed": lambda T, **proof: T.vertex_polynomials(at={4: 0, "-1_1": 1}, **proof),
    "davenport_zannier_pair": lambda T, **proof: T.davenport_zannier_pair(**proof),
    "belyi_map": lambda T, **proof: T.belyi_map(**proof),
    "shabat_polynomial": lambda T, **proof: T.shabat_polynomial(**proof),
    "galois_orbit": lambda T, **proof: T.galois_orbit(**proof),
    "galois_orbits": lambda T, **proof: T.parent().galois_orbits(**proof),
    "from_belyi_map": lambda T, **proof: LWBPTree.from_belyi_map("x^3*(1-x)", **proof),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_proof_that_fails_is_an_error(name, monkeypatch):
    forget_everything()
    T = LWBPTrees("4 2 1 | 2^2 1^3").first()
    with monkeypatch.context() as patch:
        patch.setattr(checker, "is_tree_of", lambda *arguments: False)
        unproved = CALLS[name](T, proof=False)
        with pytest.raises(ArithmeticError, match="could not be proved"):
            CALLS[name](T)
    assert repr(CALLS[name](T)) == repr(unproved)


@pytest.mark.parametrize("name", [name for name in CALLS if name != "from_belyi_map"])
def test_an_orbit_that_fails_its_check_is_an_error(name, monkeypatch):
    forget_everything()
    monkeypatch.setattr(checker, "is_orbit", lambda *arguments: False)
    with pytest.raises(ArithmeticError, match="one whole orbit"):
        CALLS[name](LWBPTrees("4 2 1 | 2^2 1^3").first())


def test_a_search_that_goes_wrong_is_caught(monkeypatch):
    # Each tree is given the shape of its mirror image, under its own name.
    def wrong_shape(rotation, weights):
        shape = true_shape(mirrored(rotation), weights)
        shape.rotation = rotation
        return shape

    forget_everything()
    true_shape = solver.integer_shape
    for module in solver, together:
        monkeypatch.setattr(module, "integer_shape", wrong_shape)
    trees = LWBPTrees("4 2 1 | 2^2 1^3")
    for work in trees.first().moduli_field, trees.galois_orbits:
        with pytest.raises(ArithmeticError, match="could not be proved"):
            work()
    forget_everything()


def test_a_proof_is_retried_with_more_bits(monkeypatch):
    T, seen, check = LWBPTrees("4^4 2^2 1^3 | 2^8 1^7")(M23), [], checker.vertex_balls

    def late(rotation, weights, points, prec):
        seen.append(points[0].parent().precision())
        return check(rotation, weights, points, prec) if len(seen) > 2 else None

    monkeypatch.setattr(checker, "vertex_balls", late)
    assert len(T.vertex_enclosures()) == 24 and seen[0] < seen[1] < seen[2]


def test_the_checker_imports_nothing_of_the_package():
    source = (Path(checker.__file__).parent / "checker.pyx").read_text()
    modules = re.findall(r"^(?:from|c?import) (\S+)", source, re.MULTILINE)
    assert set(modules) == {
        "cython",
        "cpython.exc",
        "libc.math",
        "math",
        "numbers",
        "numpy",
        "sage.rings.complex_arb",
    }


@pytest.mark.long
@pytest.mark.parametrize("weight", range(1, 9))
def test_all_small_trees_are_proved(weight):
    for sides in oracles.small_passports(weight):
        for orbit in LWBPTrees(*sides).galois_orbits() if sum(sides[0]) == weight else ():
            for T in orbit:
                assert T.vertex_polynomials() and T.moduli_field().degree() == len(orbit)
                assert len(T.vertex_enclosures()) == len(T.vertices())
