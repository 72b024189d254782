"""Whatever goes wrong in the search or in the form, a proved call gives the truth or an error."""

import ast
import functools
import os
import random
from collections import Counter
from pathlib import Path
from unittest import mock

import faults
import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from doctest_environment import GF, QQ, ComplexField, I, QQbar, prod

from sage_wbptree import Differentials, LWBPTree, LWBPTrees, wbptree_options
from sage_wbptree.dessins import gate
from sage_wbptree.dessins.polynomials.search import solver

PLANE = ComplexField(3000)
m, (a, b, c) = QQ["m"].gen(), QQ["a,b,c"].gens()
# A damaged search may go round for ever; that is no result either.
PATIENCE = 4
TRUE, ERROR, WRONG, MISJUDGED = range(10, 14)


def coefficients(polynomials):
    def number(c):
        field = c.parent()
        return PLANE(c) if field is QQ else c.polynomial()(PLANE(QQbar(field.gen())))

    return [PLANE["x"](list(map(number, f))) for f in polynomials]


def are_near(first, second):
    return all(abs(x - y) <= 1e-100 * (1 + abs(x)) for x, y in zip(first, second, strict=True))


def has_the_places(found, true):
    pairs = zip(coefficients(found.values()), coefficients(true.values()), strict=True)
    return list(found) == list(true) and all(are_near(f.list(), g.list()) for f, g in pairs)


def invariants(polynomials):
    """About the mean of all the roots, the k-th coefficient changes by the k-th power of the scale."""
    polynomials = coefficients(polynomials)
    mean = -sum(f[f.degree() - 1] for f in polynomials) / sum(f.degree() for f in polynomials)
    rows = [f(f.parent().gen() + mean).list()[::-1] for f in polynomials]
    terms = [(k, c) for row in rows for k, c in enumerate(row)]
    j, unit = max(
        ((k, c) for k, c in terms if 0 < k < 4), key=lambda t: abs(t[1]) ** (1 / QQ(t[0]))
    )
    return [c**j / unit**k for k, c in terms]


def is_the_field(found, true):
    if QQ in (found, true):
        return found is true
    roots = found.polynomial().roots(true, multiplicities=False)
    return found.degree() == true.degree() and QQbar(found.gen()) in map(QQbar, roots)


def has_the_shape(found, true):
    rings = (next(iter(x.values())).base_ring() for x in (found, true))
    return (
        list(found) == list(true)
        and is_the_field(*rings)
        and are_near(invariants(found.values()), invariants(true.values()))
    )


def are_the_trees(found, true):
    return Counter(found) == Counter(true)


def at_values(f):
    values = [1009, 2003, 3001][: f.base_ring().ngens()]
    return QQ["x"]([c(*values) for c in f])


def has_the_fields(found, true):
    def fields(polynomials):
        return sorted(str(at_values(f).__pari__().polredabs()) for f in polynomials)

    return fields(found) == fields(true)


def solves_the_family(found, true):
    def degrees(orbits):
        rings = (next(iter(orbit.values())).base_ring() for orbit in orbits)
        return sorted(ring.modulus().degree() if hasattr(ring, "modulus") else 1 for ring in rings)

    def is_solution(orbit):
        others = [prod(g for s, g in orbit.items() if s != r) for r in orbit]
        terms = (r * f.derivative() * g for (r, f), g in zip(orbit.items(), others))
        return sum(terms).degree() == 0 and all(f.is_monic() for f in orbit.values())

    return degrees(found) == degrees(true) and all(map(is_solution, found))


def holds_the_places(found, true):
    return all(found[v].overlaps(true[v]) for v in true)


def tree(text, rank=0):
    return LWBPTrees(text)[rank]


# It is fixed here, since damage to the covers would otherwise change the tree that is asked about.
HALF_TURN = repr(LWBPTrees("3^10 | 2^15").with_symmetry(2)[0])


def of_a_symmetric_tree(method):
    """With no search from one tree, it is solved together with the trees of its symmetry."""
    with mock.patch.object(solver, "_lattice_searches", lambda *arguments: iter(())):
        return getattr(LWBPTree(HALF_TURN), method)()


def equal(found, true):
    return found == true


CHIRAL, CUBIC, LEAVES = "4 2 1 | 2^2 1^3", "4 2 1 | 3 2^2", "21 20 19 | 3 1^57"
MAP = 3 * tree(CHIRAL).belyi_map() + 5
z = QQ["z"].gen()
SYMMETRIC = [m, m, m, m, -1, -1, 2 - 4 * m]
# Each path: the call, and when a result counts as the true one.
CALLS = {
    "orbits": (lambda: LWBPTrees(CUBIC).galois_orbits(), equal),
    "orbits with symmetry": (lambda: LWBPTrees("3^10 | 2^15").galois_orbits(), equal),
    "orbits with many leaves": (lambda: LWBPTrees("41^3 | 5 1^118").galois_orbits(), equal),
    "orbit": (lambda: tree(CHIRAL).galois_orbit(), are_the_trees),
    "large orbit": (lambda: tree("5 3 1 | 3^2 2 1").galois_orbit(), are_the_trees),
    "orbit with many leaves": (lambda: tree(LEAVES).galois_orbit(), are_the_trees),
    "field": (lambda: tree(CUBIC).moduli_field(), is_the_field),
    "field with many leaves": (lambda: tree(LEAVES).moduli_field(), is_the_field),
    "polynomials": (lambda: tree(CHIRAL).vertex_polynomials(), has_the_shape),
    "polynomials over a large field": (
        lambda: tree("4 3 2 | 4 2^2 1").vertex_polynomials(),
        has_the_shape,
    ),
    "polynomials with many leaves": (lambda: tree(LEAVES).vertex_polynomials(), has_the_shape),
    "orbit of a symmetric tree": (lambda: of_a_symmetric_tree("galois_orbit"), are_the_trees),
    "polynomials of a symmetric tree": (
        lambda: of_a_symmetric_tree("vertex_polynomials"),
        has_the_shape,
    ),
    "short frame": (lambda: tree(CUBIC).vertex_polynomials(reduced=True), has_the_shape),
    "broom": (lambda: tree("40 1^29 | 30 1^39").vertex_polynomials(), has_the_shape),
    "pair": (lambda: dict(enumerate(tree(CUBIC).davenport_zannier_pair())), has_the_shape),
    "places": (lambda: tree(CHIRAL).vertex_polynomials(at={4: 0, "-2_1": I}), has_the_places),
    "places with many leaves": (
        lambda: tree(LEAVES).vertex_polynomials(at={21: 0, 20: 1}),
        has_the_places,
    ),
    "family": (lambda: Differentials(SYMMETRIC).moduli_polynomials(), has_the_fields),
    "family in three letters": (
        lambda: Differentials([a, b, c, -a - b - c]).moduli_polynomials(),
        has_the_fields,
    ),
    "polynomials of a family": (
        lambda: Differentials(SYMMETRIC).vertex_polynomials(),
        solves_the_family,
    ),
    "map": (lambda: LWBPTree.from_belyi_map(MAP), equal),
    "star": (lambda: LWBPTree.from_belyi_map(z**5 + QQ(1) / 2), equal),
    "map with a named value": (lambda: LWBPTree.from_belyi_map(z**4 - 2 * z**2, black=-1), equal),
    "map with imaginary values": (lambda: LWBPTree.from_belyi_map("I*(2*z^4 - 4*z^2 + 1)"), equal),
    "map with finite faces": (
        lambda: LWBPTree.from_belyi_map(1 / (MAP(1 / MAP.parent().gen()) + 2), faces=0),
        equal,
    ),
    "star with a named value": (lambda: LWBPTree.from_belyi_map(z**5 + 2, black=1), equal),
    "enclosures": (lambda: tree(CHIRAL).vertex_enclosures(), holds_the_places),
}
FUNCTIONS = faults.functions()


def outcome(call):
    faults.forget_everything()
    try:
        alarm(PATIENCE)
        with wbptree_options(max_seconds=PATIENCE):
            return call()
    except (Exception, AlarmInterrupt) as error:
        return error
    finally:
        cancel_alarm()


def in_a_child(judge):
    """PARI may crash on damaged data, and that is no result either."""
    if not (child := os.fork()):
        status = MISJUDGED
        try:
            status = judge()
        finally:
            os._exit(status)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    return ERROR if status < 0 else status


@functools.cache
def used_by(call):
    """The functions that the call goes through, and its true result."""
    used = set()
    faults.forget_everything()
    with faults.ExitStack() as stack:
        for name, place in FUNCTIONS.items():
            stack.enter_context(faults.wrapped(place, lambda x, name=name: used.add(name) or x))
        true = call()
    return sorted(used), true


def seeded(damage, count):
    """The damage with ``count`` seeds. Conjugation draws nothing, so one seed shows all of it."""
    return [(damage, seed) for seed in range(1 if damage == "conjugated" else count)]


def wrong_results(path, choose, run=lambda judge: judge()):
    call, is_true = CALLS[path]
    used, true = used_by(call)
    wrong, errors = [], 0
    for name, damage, seed in choose(used):
        generator = random.Random(seed)

        def change(x, damage=damage, generator=generator):
            return faults.damaged(x, damage, generator)

        def judge(name=name, change=change):
            with faults.wrapped(FUNCTIONS[name], change):
                found = outcome(call)
            if isinstance(found, BaseException):
                return ERROR
            return TRUE if is_true(found, true) else WRONG

        verdict = run(judge)
        errors += verdict == ERROR
        if verdict not in (TRUE, ERROR):
            wrong.append((name, damage, seed))
    faults.forget_everything()
    assert errors, "no damage had any effect"
    return wrong


@pytest.mark.parametrize(
    ("path", "function", "change"),
    [
        ("orbits", "Solver.orbits", lambda found: (iter(found[0]), found[1])),
        ("orbit", "Solver.conjugates", lambda found: (iter(found[0]), found[1])),
        ("broom", "embedding.polynomials_over", lambda row: [f.change_ring(GF(101)) for f in row]),
    ],
)
def test_faults_of_type(path, function, change):
    call, is_true = CALLS[path]
    true = call()
    with faults.wrapped(FUNCTIONS[next(x for x in FUNCTIONS if x.endswith(function))], change):
        found = outcome(call)
    faults.forget_everything()
    assert isinstance(found, ArithmeticError) or is_true(found, true)


@pytest.mark.long
@pytest.mark.parametrize("path", CALLS)
def test_every_fault(path):
    def every(used):
        return [(name, *case) for name in used for d in faults.DAMAGES for case in seeded(d, 2)]

    assert wrong_results(path, every, in_a_child) == []


@pytest.mark.parametrize(
    ("path", "function", "damage"),
    [
        ("orbits", "_with_their_trees", "exchanged"),
        ("orbits", "Solver.orbits", "exchanged"),
        ("orbit", "Solver.conjugates", "dropped"),
        ("field", "integer_shape", "conjugated"),
        ("field", "field_of", "conjugated"),
        ("polynomials", "integer_shape", "conjugated"),
        ("polynomials with many leaves", "polynomials_over", "conjugated"),
        ("polynomials with many leaves", "_scaled", "conjugated"),
        ("orbit of a symmetric tree", "Solver.conjugates", "dropped"),
        ("polynomials of a symmetric tree", "integer_shape", "conjugated"),
        ("short frame", "_changed", "rescaled"),
        ("short frame", "short_frame", "exchanged"),
        ("places", "placed", "negated"),
        ("places with many leaves", "placed", "conjugated"),
        ("family", "families.orbits", "dropped"),
        ("family", "families.orbits", "repeated"),
        ("family in three letters", "_simplified", "negated"),
        ("polynomials of a family", "families._integral", "negated"),
        ("map", "traced_rotation", "conjugated"),
        ("map", "_black_and_white", "exchanged"),
        ("star", "_value_polynomial", "conjugated"),
        ("star with a named value", "black_value", "rescaled"),
        ("map with a named value", "_black_and_white", "exchanged"),
        ("map with imaginary values", "_black_and_white", "conjugated"),
        ("map with finite faces", "_black_and_white", "exchanged"),
        ("enclosures", "TrueShape._scaled", "conjugated"),
    ],
)
def test_some_faults(path, function, damage):
    def some(used):
        chosen = [name for name in used if name.endswith(function)]
        return [(name, *case) for name in chosen for case in seeded(damage, 3)]

    assert wrong_results(path, some) == []


def test_the_manual_names_all_that_the_gate_trusts():
    page = (Path(__file__).parents[2] / "doc" / "proofs.rst").read_text()
    trusted = page.partition("What is trusted")[2]
    imported = {
        alias.name
        for folder in ("gate", "data")
        for file in (Path(gate.__file__).parents[1] / folder).glob("*.py")
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.ImportFrom) and node.level > 1
        if not (node.module or "").startswith("data.")
        for alias in node.names
    }
    # Types compute nothing, and the limits can only refuse.
    harmless = {"Rotation", "Weight", "LimitError", "Progress", "afford", "costs"}
    unlisted = {name for name in imported - harmless if f"``{name}``" not in trusted}
    assert unlisted == {"checker"} and "checker.pyx" in trusted and "dessins/data" in trusted
