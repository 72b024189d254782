"""
Each claim of the gate stops a forgery that nothing else stops, or is listed as implied by the others

A forgery is a function of one flag. It hands the gate a true result if the flag is false, and a forged
one if it is true. A claim is known by its text and by the function in which it stands.
"""

import ast
import sys
from functools import cache
from importlib import import_module
from pathlib import Path

import faults
import pytest
from doctest_environment import QQ, RR, ComplexBallField, NumberField, QQbar, QuadraticField

from sage_wbptree import Differentials, LWBPTrees, Passport
from sage_wbptree.algorithms.rotations import mirrored
from sage_wbptree.dessins import gate
from sage_wbptree.dessins.data.evidence import Orbit, Witness
from sage_wbptree.dessins.data.families import FamilyOrbit, at_values, in_the_root
from sage_wbptree.dessins.data.passport import IntegerPassport, Listing
from sage_wbptree.dessins.gate import claims, families, maps, orbits, trees
from sage_wbptree.dessins.polynomials import results
from sage_wbptree.dessins.polynomials.search.solver import Solver
from sage_wbptree.dessins.shapes.roots import traced_roots
from sage_wbptree.passports.passport import model_of

MODULES = [
    results,
    *(
        import_module(f"{gate.__name__}.{file.stem}")
        for file in Path(gate.__file__).parent.glob("[!_]*.py")
    ),
]
IMPLIED = {
    ("exchange_to", "the evidence is of this passport"): (
        "The other passport only tells whether to exchange. The gate then works in the caller's "
        "passport or in the image of its own exchange, and tests all the evidence against that."
    ),
    ("attempt", "each vertex has a point"): (
        "With n points the walk has 2n - 2 steps, and the checker requires one step for each corner "
        "of the caller's tree."
    ),
}
FORGERIES = []


def stops(function, claim, *cases):
    """Enter a forgery for this claim; each of the ``cases`` is handed to it in place of ``True``."""

    def enter(forgery):
        for number, case in enumerate(cases or [True]):
            name = f"{forgery.__name__}-{number}"
            FORGERIES.append(pytest.param((function, claim), forgery, case, id=name))
        return forgery

    return enter


def claims_in(node, function=None):
    """The claims of the calls to ``certify`` and ``proved`` within a syntax tree."""
    if isinstance(node, ast.Call):
        name = ast.unparse(node.func).rpartition(".")[2]
        if name in ("certify", "proved"):
            yield function, node.args[name == "certify"].value
    for child in ast.iter_child_nodes(node):
        yield from claims_in(child, node.name if isinstance(node, ast.FunctionDef) else function)


def waive(claim, patch):
    """Let this one claim pass, and return a list that gets an entry whenever it would have failed."""
    failures = []

    def certify(is_true, text):
        if not is_true and (sys._getframe(1).f_code.co_name, text) == claim:
            failures.append(text)
        else:
            claims.certify(is_true, text)

    def proved(text, attempt, bits, likely=0):
        try:
            return claims.proved(text, attempt, bits, likely)
        except ArithmeticError as error:
            if (sys._getframe(1).f_code.co_name, text) != claim or text not in str(error):
                raise
            failures.append(text)
            return bits

    for module in MODULES:
        for replacement in certify, proved:
            if module is not claims and hasattr(module, replacement.__name__):
                patch.setattr(module, replacement.__name__, replacement)
    return failures


# Polynomials, pairs, maps and balls

x = QQ["x"].gen()
PATH, PATH_TREE = IntegerPassport.in_a_row([2, 1, -3], [1, 1, 1]), ((2,), (2,), (0, 1))
PATH_FACTORS = x, x - 3, x - 1
STAR, STAR_TREE = IntegerPassport.in_a_row([1, -3], [3, 1]), ((3,), (3,), (3,), (0, 1, 2))
# This names one leaf twice, and has the key of the star all the same.
NO_TREE = (3,), (3,), (3,), (0, 1, 1)
# The two trees of the first are mirror images, and the second has orbits of three trees and of one.
CHIRAL, CUBIC = "3 2 1 | 6", "4 2 1 | 3 2^2"


@cache
def passport_of(text):
    model = model_of(Passport(text))
    return IntegerPassport(model.integers, model.members)


@cache
def solved(text):
    """The passport, its first tree, the polynomials of that, and their guide."""
    passport = passport_of(text)
    rotation = next(iter(Listing(passport)))
    exact = results.ExactTree(passport, rotation)
    return passport, rotation, exact.polynomials(False), exact._printed.guide


def path_guide():
    return traced_roots(PATH_FACTORS, PATH.integers, QQ(1))


def prove_path(factors=PATH_FACTORS, places=()):
    trees.prove_polynomials(PATH, PATH_TREE, factors, dict(places), None)


def prove_path_pair(P=x**2 * (x - 3), Q=(x - 1) ** 3, weights=PATH.integers):
    trees.prove_pair(P, Q, weights, PATH_TREE, PATH_FACTORS, path_guide())


@stops("traced", "the evidence is a tree of this passport")
def a_guide_that_has_each_edge_twice(forged):
    guide = path_guide()._replace(rotation=((2,), (2,), (0, 1) * (2 if forged else 1)))
    trees.traced(PATH, lambda bits: list(map(ComplexBallField(bits)["x"], PATH_FACTORS)), guide)


@stops("traced", "a solution is this tree")
def a_guide_that_names_the_mirror_image(forged):
    passport, _, polynomials, _ = solved(CHIRAL)
    guide = traced_roots(polynomials, passport.integers, polynomials[0].base_ring().gen())
    rotation = mirrored(guide.rotation) if forged else guide.rotation
    trees.prove_polynomials(passport, rotation, polynomials, {}, guide._replace(rotation=rotation))


@stops("_require_solution", "the ring is a number field")
def vertices_that_differ_by_a_zero_divisor(forged):
    ring = QQ["x"].quotient(x**2 - 1, "t") if forged else QuadraticField(2, "t")
    z, scale = ring["z"].gen(), 1 + ring.gen()
    trees._require_solution(PATH, [z, z - 3 * scale, z - scale])


@stops("_require_solution", "the polynomials have the degrees of the passport")
def a_solution_of_another_passport(forged):
    prove_path([x**0, x**3 - 1, x] if forged else PATH_FACTORS)


@stops("_require_solution", "the polynomials have the degrees of the passport")
def one_polynomial_over_a_larger_field(forged):
    prove_path([x, x - 3, (x - 1).change_ring(QuadraticField(2) if forged else QQ)])


@stops("_require_solution", "the polynomials are a solution")
def a_moved_vertex(forged):
    prove_path([x, x - 3, x - (2 if forged else 1)])


@stops("_require_tree", "the polynomials belong to this tree")
def the_polynomials_of_the_mirror_image(forged):
    passport, rotation, polynomials, guide = solved(CHIRAL)
    rotation = mirrored(rotation) if forged else rotation
    trees.prove_polynomials(passport, rotation, polynomials, {}, guide)


@stops("_require_tree", "the polynomials belong to this tree")
def the_same_after_an_exchange_with_the_faces(forged):
    passport, rotation, polynomials, guide = solved("21 20 19 | 3 1^57")
    assert guide.passport != passport
    rotation = mirrored(rotation) if forged else rotation
    trees.prove_polynomials(passport, rotation, polynomials, {}, guide)


@stops("prove_polynomials", "each label has a monic polynomial")
def a_polynomial_that_is_not_monic(forged):
    prove_path([2 * x if forged else x, x - 3, x - 1])


@stops("prove_polynomials", "the vertices are at their places")
def a_vertex_at_another_place(forged):
    prove_path(places={0: QQ(0), 1: QQ(4 if forged else 3)})


@stops("prove_polynomials", "the passport has one tree")
def polynomials_with_no_guide(forged):
    if forged:
        passport, rotation, polynomials, _ = solved(CHIRAL)
        trees.prove_polynomials(passport, mirrored(rotation), polynomials, {}, None)
    else:
        prove_path()


@stops("prove_pair", "the weights are those of the factors")
def doubled_weights(forged):
    prove_path_pair(weights=(4, 2, -6) if forged else (2, 1, -3))


@stops("prove_pair", "the result is a tree")
def a_result_that_is_no_tree(forged):
    factors, rotation = [x**3 - 1, x], NO_TREE if forged else STAR_TREE
    guide = traced_roots(factors, STAR.integers, QQ(1))
    trees.prove_pair(x**3 - 1, x**3, STAR.vertex_weights, rotation, factors, guide)


@stops("prove_pair", "the factors are over the map's field")
def a_rounded_pair(forged):
    factors, ring = [x, x - 1, x - QQ(1) / 3], (RR if forged else QQ)["x"]
    P, Q = ring(factors[0] ** 2 * factors[1]), ring(factors[2] ** 3)
    guide = traced_roots(factors, PATH.integers, QQ(1))
    trees.prove_pair(P, Q, PATH.integers, PATH_TREE, factors, guide)


@stops("prove_pair", "the factors are those of the map", (1, 0), (0, 1))
def another_pair(forged):
    black, white = forged or (0, 0)
    prove_path_pair(x**2 * (x - 3) + black, (x - 1) ** 3 + white)


def prove_path_map(P, named, fibers):
    parts = [P, P - (x - 1) ** 3]
    maps.prove_map(parts, 2, named, PATH.integers, PATH_TREE, fibers, PATH_FACTORS, path_guide())


@stops("prove_pair", "the leading terms cancel")
def a_map_with_a_fourth_critical_value(forged):
    P = (2 if forged else 1) * x**2 * (x - 3)
    prove_path_map(P, None, maps.Fibers(None, QQ(0), QQ(1)))


@stops("prove_map", "the black vertices lie over the right value")
def colors_against_the_named_value(forged):
    named = QQ(1 if forged else 0), QQ(1)
    prove_path_map(x**2 * (x - 3), named, maps.Fibers(None, QQ(0), QQ(1)))


@stops("prove_map", "the black vertices lie over the right value")
def colors_against_the_rule(forged):
    P, Q = x**2 * (x - 3), (x - 1) ** 3
    parts, values = ([Q, Q - P], (1, 0)) if forged else ([P, P - Q], (0, 1))
    fibers = maps.Fibers(None, *map(QQ, values))
    maps.prove_map(parts, 2, None, PATH.integers, PATH_TREE, fibers, PATH_FACTORS, path_guide())


@stops("enclosures", "this is the true shape")
def the_shape_of_the_mirror_image(forged):
    passport, rotation, _, _ = solved(CHIRAL)
    places = LWBPTrees(CHIRAL).first().vertex_positions(200).values()
    points = list(map(ComplexBallField(200), places))
    rotation, weights = mirrored(rotation) if forged else rotation, map(QQ, passport.vertex_weights)
    trees.enclosures(rotation, list(weights), 53, lambda bits: points, 200)


# Fields and orbits


@cache
def orbits_of(text):
    """The passport, and for each of its orbits, by size, the trees and a witness with all of them."""
    solver = Solver(passport_of(text))
    found = []
    for ranks in sorted(solver.orbits(False)[0], key=len):
        members = [solver.listing.rotations[rank] for rank in ranks]
        witnesses = list(map(solver.witness, members))
        found.append((members, witnesses[0]._replace(members=[w.members[0] for w in witnesses])))
    return solver.passport, *found


@stops("__init__", "a solution is one whole orbit")
def a_generator_that_the_solution_does_not_give(forged):
    g, field, theta = (x**2 - 2, QuadraticField(2), x) if forged else (x - 3, QQ, 3 * x**0)
    orbit = Orbit(g, [0 * x, 3 * g.derivative(), g.derivative()], {1: 1}, {2: 1})
    guide = traced_roots([x, x + 3, x + 1], PATH.integers, QQ(1))
    orbits.prove_field(PATH, PATH_TREE, field, Witness(PATH, orbit, [guide]), theta)


@stops("_trees_of", "the other trees are one orbit")
def two_rational_trees_as_one_orbit(forged):
    passport, (first, one), (second, other), (pair, large) = orbits_of("3^10 | 2^15")
    unnamed = large._replace(members=[])
    if forged:
        orbits.prove_orbit(passport, first[0], first + second, [large, unnamed])
    else:
        witnesses = [one, other, large._replace(members=large.members[:1])]
        orbits.prove_orbit(passport, pair[0], pair, witnesses)


@stops("_trees_of", "all the trees of an orbit were found")
def a_part_of_an_orbit(forged):
    passport, (_, small), (members, large) = orbits_of(CUBIC)
    if forged:
        key = passport.key
        real = next(i for i, tree in enumerate(members) if key(tree) == key(mirrored(tree)))
        members, large = [members[real]], large._replace(members=[large.members[real]])
    orbits.prove_orbit(passport, members[0], members, [large, small])


@stops("_require_orbits", "no tree stands twice")
def a_repeated_conjugate(forged):
    passport, (members, witness), _ = orbits_of(CUBIC)
    orbits.prove_orbit(passport, members[0], members * (2 if forged else 1), [witness])


@stops("_require_orbits", "these are the orbits")
def a_conjugate_from_another_orbit(forged):
    passport, (others, _), (members, witness) = orbits_of(CUBIC)
    conjugates = members[:2] + others if forged else members
    orbits.prove_orbit(passport, members[0], conjugates, [witness])


@stops("prove_orbits", "each tree is in one orbit", [[0]], [[0], [0], [1, 2, 3]], [[1, 2, 3], [0]])
def orbits_that_are_missing_repeated_or_out_of_order(forged):
    passport, (first, small), (others, large) = orbits_of(CUBIC)
    orbits.prove_orbits(passport, first + others, forged or [[0], [1, 2, 3]], [small, large])


@stops("prove_orbits", "each tree is in one orbit")
def an_empty_orbit(forged):
    orbits.prove_orbits(PATH, [PATH_TREE], [[], [0]] if forged else [[0]], [])


@stops("prove_orbit", "the conjugates are trees")
def a_conjugate_that_is_no_tree(forged):
    orbits.prove_orbit(STAR, STAR_TREE, [NO_TREE if forged else STAR_TREE], [])


@stops("prove_orbit", "the tree is in its orbit")
def the_orbit_of_another_tree(forged):
    passport, (others, _), (members, witness) = orbits_of(CUBIC)
    orbits.prove_orbit(passport, (others if forged else members)[0], members, [witness])


@stops("prove_orbit", "the passport has one tree", "alone", "twice")
def an_orbit_with_no_witness(forged):
    passport, rotation = solved(CHIRAL)[:2] if forged == "alone" else (PATH, PATH_TREE)
    orbits.prove_orbit(passport, rotation, [rotation] * (2 if forged == "twice" else 1), [])


@stops("prove_field", "the passport has one tree", "too small", "too large")
def a_field_with_no_witness(forged):
    passport, rotation = solved(CHIRAL)[:2] if forged == "too small" else (PATH, PATH_TREE)
    field = QuadraticField(2) if forged == "too large" else QQ
    orbits.prove_field(passport, rotation, field, None, x)


@stops("prove_field", "the field is the orbit's")
def a_larger_field(forged):
    passport, (members, witness), _ = orbits_of(CUBIC)
    ((root, _),) = witness.orbit.modulus.roots()
    field = QuadraticField(2) if forged else QQ
    orbits.prove_field(passport, members[0], field, witness, root * x**0)


def prove_chiral_field(shift=0, change=lambda rotation: rotation):
    """Hand in the field of the first tree, with the constant term of its polynomial shifted."""
    passport, rotation, _, _ = solved(CHIRAL)
    exact = results.ExactTree(passport, rotation)
    field, (orbit, witness) = exact.field(False), exact._printed
    f = field.polynomial() + shift
    root = min(f.roots(QQbar, multiplicities=False), key=lambda r: abs(r - QQbar(field.gen())))
    field = NumberField(f, "a", embedding=root)
    orbits.prove_field(passport, change(rotation), field, witness, orbit.theta)


@stops("prove_field", "the field is the orbit's")
def a_field_whose_generator_is_very_near(forged):
    prove_chiral_field(shift=QQ(2) ** -100 if forged else 0)


@stops("prove_field", "the embedding belongs to this tree")
def the_embedding_of_the_mirror_image(forged):
    prove_chiral_field(change=mirrored if forged else tuple)


@stops("polynomials", "the ring is the field of moduli")
def polynomials_over_a_larger_field(forged):
    exact, field = results.ExactTree(PATH, PATH_TREE), QuadraticField(2) if forged else QQ
    exact._polynomials = tuple(f.change_ring(field) for f in PATH_FACTORS)
    exact.polynomials(True)


# Families

m, k = QQ["m"].gen(), QQ["k"].gen()
# These have one orbit of two trees, two orbits of one tree, and one tree.
PELL, STARS, SINGLE = (m, m, m, -1, -1, 2 - 3 * m), (m, m, 1, 1, -2 * m - 2), (m, 1, -m - 1)


@cache
def forms_of(residues):
    return Differentials(list(residues))


def orbits_in(residues):
    """The family, the polynomials of its fields, and their evidence."""
    exact = forms_of(residues)._exact
    fields, evidence, _ = map(list, zip(*exact._printed))
    return exact._family, fields, evidence


@stops("_over_the_field", "the polynomial is in the letters")
def a_field_in_another_letter(forged):
    family, (f,), (orbit,) = orbits_in(PELL)
    letter = k if forged else m
    f = letter.parent()["x"]([c(letter) for c in f])
    theta = letter.parent().fraction_field()["x"]([c(letter) for c in orbit.theta])
    families.prove_moduli_polynomials(family, [f], [orbit._replace(theta=theta)])


@stops("prove_moduli_polynomials", "the degrees add up to the count")
def a_missing_orbit(forged):
    family, fields, evidence = orbits_in(STARS)
    count = 1 if forged else 2
    families.prove_moduli_polynomials(family, fields[:count], evidence[:count])


@stops("prove_moduli_polynomials", "no polynomial is constant")
def an_orbit_of_no_trees(forged):
    family, (f,), _ = orbits_in(SINGLE)
    families.prove_moduli_polynomials(family, [f, f**0] if forged else [f], [])


@stops("prove_moduli_polynomials", "each polynomial has an orbit")
def a_field_with_no_evidence(forged):
    family, (f,), evidence = orbits_in(PELL)
    families.prove_moduli_polynomials(family, *(([f + 1], []) if forged else ([f], evidence)))


def prove_stars_conjugate(extra_label):
    """Pass the two stars off as one orbit, with the solution of the symmetric one as evidence."""
    family, fields, _ = orbits_in(STARS)
    letter, y = family.ring().gens()
    rows = [[1, 0, 1], [1, 0, -letter], [1, 0]] + [[1, 0, y]] * extra_label
    rows, z = [list(map(family.ring(), row)) for row in rows], fields[0].parent().gen()
    orbit = FamilyOrbit(y**2 - 2, rows, {6 if extra_label else 1: 1}, {1: 1}, z)
    families.prove_moduli_polynomials(family, [z**2 - 2], [orbit])


@stops("prove_moduli_polynomials", "the evidence is of this family")
def a_generator_from_a_label_with_no_weight(forged):
    if forged:
        prove_stars_conjugate(extra_label=True)
    else:
        families.prove_moduli_polynomials(*orbits_in(STARS))


@stops("prove_moduli_polynomials", "a solution is one whole orbit")
def a_generator_from_nowhere(forged):
    if forged:
        prove_stars_conjugate(extra_label=False)
    else:
        families.prove_moduli_polynomials(*orbits_in(STARS))


@stops("prove_moduli_polynomials", "the field is the orbit's")
def another_field_over_the_letters(forged):
    family, (f,), evidence = orbits_in(PELL)
    families.prove_moduli_polynomials(family, [f + 1 if forged else f], evidence)


@stops("prove_moduli_polynomials", "no orbit stands twice", "as it is", "with another combination")
def one_orbit_twice(forged):
    family, fields, (first, second) = orbits_in(STARS)
    if forged == "as it is":
        second = first
    elif forged:
        # The coefficient at the center is zero, so adding it leaves the generator as it is.
        combination = {**first.combination, family.passport.central_coefficient: 7}
        second = first._replace(combination=combination)
    families.prove_moduli_polynomials(family, fields, [first, second])


def prove_series(residues, change=None, scale=None):
    """Hand in the first orbit of a family, with each polynomial passed through ``change``."""
    family, (f, *_), (orbit, *_) = orbits_in(residues)
    polynomials, true_scale = forms_of(residues)._exact._solutions[0]
    polynomials = list(map(change, polynomials)) if change else polynomials
    scale = true_scale if scale is None else scale
    families.prove_vertex_polynomials(family, f, orbit, polynomials, scale)


@stops("prove_vertex_polynomials", "the polynomials are over the field")
def a_series_over_another_extension(forged):
    def moved(p):
        modulus = p.base_ring().modulus() + 1
        modulus.is_irreducible.set_cache(True)
        field = modulus.parent().quotient(modulus, "x")
        return field["z"]([field(c.lift()) for c in p])

    prove_series(PELL, forged and moved)


@stops("prove_vertex_polynomials", "the polynomials are over the letters")
def a_series_over_a_field_with_a_further_letter(forged):
    ring = QQ["m,k" if forged else "m"].fraction_field()["z"]
    prove_series(SINGLE, lambda p: ring([c(ring.base_ring().gen()) for c in p]))


@stops("prove_vertex_polynomials", "each label has a monic polynomial", [1], [0, 1])
def a_series_with_another_leading_term(forged):
    prove_series(PELL, lambda p: p + p.parent()(forged or 0).shift(p.degree()))


@stops("prove_vertex_polynomials", "the scale is not zero")
def a_series_that_is_shrunk_to_a_point(forged):
    if forged:
        prove_series(PELL, lambda p: p.parent().gen() ** p.degree(), scale=0)
    else:
        prove_series(PELL)


@stops("prove_vertex_polynomials", "the polynomials are the orbit's")
def a_series_with_other_constant_terms(forged):
    prove_series(PELL, lambda p: p + 1 if forged else p)


def prove_at(value, roots, change=lambda found: found):
    """Hand in the series of ``PELL`` at a ``value`` of m and at these ``roots``, after a ``change``."""
    forms, values = forms_of(PELL), (QQ(value),)
    (f,), (series,) = forms.moduli_polynomials(False), forms.vertex_polynomials(False)
    residues, solutions = forms._residues.functions, []
    for root in roots:
        rows = ([at_values(in_the_root(c, f), values)(root) for c in p] for p in series.values())
        found = {r(*values): root.parent()["z"](row) for r, row in zip(residues, rows)}
        solutions.append((change(found), root))
    families.prove_solutions_at(f, list(series.values()), residues, values, solutions)


# The field of PELL is that of x^2 - 18*m^2 + 21*m - 6, which has these roots at 1634 and at 3.
SPLIT, ROOT = [QQ(6930), QQ(-6930)], QuadraticField(105).gen()


@stops("_modulus", "the root generates its field")
def a_series_at_a_number_that_is_no_root(forged):
    prove_at(3, [ROOT + 1 if forged else ROOT])


@stops("_modulus", "the ring is a field")
def two_orbits_at_values_as_one(forged):
    prove_at(1634, [NumberField(x**2 - 6930**2, "x", check=False).gen()] if forged else SPLIT)


@stops("prove_solutions_at", "each root stands once", SPLIT[:1], SPLIT[:1] * 2)
def a_missing_or_repeated_root(forged):
    prove_at(1634, forged or SPLIT)


@stops("prove_solutions_at", "the keys are the residues", lambda key: -key, RR)
def other_keys(forged):
    prove_at(3, [ROOT], lambda found: {(forged or QQ)(key): p for key, p in found.items()})


@stops("prove_solutions_at", "the field is the root's")
def rational_polynomials_over_a_larger_field(forged):
    field = ROOT.parent() if forged else QQ
    prove_at(1634, SPLIT, lambda found: {key: p.change_ring(field) for key, p in found.items()})


@stops("prove_solutions_at", "the polynomials are the series'")
def other_constant_terms_at_values(forged):
    prove_at(3, [ROOT], lambda found: {key: p + int(forged) for key, p in found.items()})


@stops("prove_solutions_at", "the polynomials are a solution")
def values_at_which_two_poles_fall_together(forged):
    value, roots = (2, [QQ(6), QQ(-6)]) if forged else (3, [ROOT])
    prove_at(value, roots)


@pytest.mark.parametrize(("claim", "forgery", "case"), FORGERIES)
def test_a_forgery_is_stopped_by_its_claim_and_by_no_other(claim, forgery, case, monkeypatch):
    faults.forget_everything()
    forgery(False)
    with pytest.raises(ArithmeticError, match=f"could not be proved that {claim[1]}"):
        forgery(case)
    failures = waive(claim, monkeypatch)
    try:
        forgery(case)
    finally:
        # The gate remembers what it has proved, and it has just been deceived.
        faults.forget_everything()
    assert failures


def test_each_claim_has_a_forgery_or_is_implied():
    sources = (ast.parse(Path(module.__file__).read_text()) for module in MODULES)
    stated = [claim for source in sources for claim in claims_in(source)]
    forged = {forgery.values[0] for forgery in FORGERIES}
    assert sorted(stated) == sorted([*forged, *IMPLIED])
