"""Print each estimate of ``dessins/costs.py`` beside the time of the step that it stands for."""

import time
from unittest import mock

from sage_wbptree.all import QQ, Differentials, LWBPTree, LWBPTrees, chebyshev_T, wbptree_options
from sage_wbptree.dessins import costs
from sage_wbptree.dessins.maps import exact_maps
from sage_wbptree.dessins.polynomials import (
    choice_of_solver,
    embedding,
    families,
    from_all_trees,
    from_one_tree,
    pairs,
    reduction,
    solver,
)

x, m, (a, b, c, d) = QQ["x"].gen(), QQ["m"].gen(), QQ["a,b,c,d"].gens()
DEGREE_152, DEGREE_24 = "4 3 2 1 | 4 2^2 1^2", "60 50 40 30 21 | 5 1^196"


def first(text):
    return LWBPTrees(text).first()


def orbits(text, proof=True):
    return lambda: LWBPTrees(text).galois_orbits(proof)


def fruitless_search():
    with wbptree_options(max_seconds=100):
        try:
            first("3^40 | 2^60").moduli_field(), first("9 8 7 6 5 | 12 11 7 3 2").moduli_field()
        except ValueError:
            return


def family(*residues):
    return lambda: Differentials(list(residues)).moduli_polynomials()


# The estimate, whether its calls add up, the step that it stands for, and the work that takes it.
CASES = [
    (
        "all_trees",
        False,
        (solver.Solver, "orbits"),
        "49 trees of 40 vertices",
        orbits("3^16 | 2^24"),
    ),
    ("all_trees", False, (solver.Solver, "orbits"), "152 trees of 9 vertices", orbits(DEGREE_152)),
    (
        "all_trees",
        False,
        (solver.Solver, "orbits"),
        "1,440 trees, no proof",
        orbits("4 3 2^2 1 | 4 3 2 1^3", False),
    ),
    ("exact_check", True, (from_all_trees, "is_exact"), "degree 152", orbits(DEGREE_152)),
    ("lattice_search", True, (from_one_tree, "orbit_of"), "no small field", fruitless_search),
    (
        "reducing_a_field",
        True,
        (reduction, "_reduced_field"),
        "degree 24",
        lambda: first(DEGREE_24).moduli_field(),
    ),
    (
        "changing_the_generator",
        True,
        (choice_of_solver, "regenerated"),
        "degree 24",
        lambda: first(DEGREE_24).moduli_field(),
    ),
    (
        "unreduced_coefficients",
        True,
        (embedding.ExactTree, "polynomials"),
        "degree 152",
        lambda: first(DEGREE_152).vertex_polynomials(),
    ),
    (
        "checking_polynomials",
        True,
        (embedding.checker, "is_solution"),
        "degree 152",
        lambda: first(DEGREE_152).vertex_polynomials(),
    ),
    (
        "pair",
        True,
        (pairs, "pair"),
        "rational, degree 599",
        lambda: first("300 1^299 | 300 1^299").belyi_map(),
    ),
    (
        "pair",
        True,
        (pairs, "pair"),
        "quadratic, degree 300",
        lambda: first("100^3 | 5 1^295").belyi_map(),
    ),
    (
        "placing",
        True,
        (pairs, "placed"),
        "degree 18",
        lambda: first("4 3 2 | 4 2^2 1").vertex_polynomials(at={4: 0, 3: 1}),
    ),
    (
        "critical_values",
        True,
        (exact_maps, "_factors"),
        "Chebyshev's, degree 100",
        lambda: LWBPTree(chebyshev_T(100, x)),
    ),
    (
        "complex_roots",
        True,
        (exact_maps, "traced_roots"),
        "Chebyshev's, degree 100",
        lambda: LWBPTree(chebyshev_T(100, x)),
    ),
    (
        "family",
        False,
        (families, "family_polynomials"),
        "24 trees, one letter",
        family(m, 5, 4, 3, 2, -m - 14),
    ),
    (
        "family",
        False,
        (families, "family_polynomials"),
        "6 trees, four letters",
        family(a, b, c, d, -a - b - c - d),
    ),
]


def measure(name, adds_up, step, work):
    estimates, times = [], []
    formula, original = getattr(costs, name), getattr(*step)

    def estimated(*arguments):
        estimates.append(formula(*arguments))
        return estimates[-1]

    def timed(*arguments):
        start = time.process_time()
        try:
            return original(*arguments)
        finally:
            times.append(time.process_time() - start)

    choice_of_solver.solver_for.cache_clear()
    with mock.patch.object(costs, name, estimated), mock.patch.object(*step, timed):
        work()
    return sum(estimates) if adds_up else estimates[0], sum(times)


if __name__ == "__main__":
    first("2 1 | 3").belyi_map()
    for name, adds_up, step, description, work in CASES:
        estimate, seconds = measure(name, adds_up, step, work)
        print(
            f"{name:24}{description:26}estimate {estimate:8.2g} s   time {seconds:8.2g} s",
            flush=True,
        )
