"""
Each condition of the checker stops a forgery that no other stops, or is listed as implied

The checker is compiled, so a condition is waived in a copy of its source. That is plain Python up to
the walk in machine numbers, whose guards are tested at the end. A condition is named by its function
and by a piece of its text.
"""

import ast
import re
from pathlib import Path

import pytest
from doctest_environment import QQ, ZZ, ComplexBallField, QuadraticField

from sage_wbptree import LWBPTrees
from sage_wbptree.algorithms.rotations import mirrored
from sage_wbptree.dessins import checker
from sage_wbptree.trees.trees import system_of

WHOLE = (Path(checker.__file__).parent / "checker.pyx").read_text()
SOURCE = WHOLE[WHOLE.index("\ndef ") : WHOLE.index("\ndef _walk(")]
IMPLIED = {
    ("is_orbit", "g.derivative(y)"): (
        "Over the rationals the gate requires that g has positive degree. For a family it requires "
        "that g has the degree of a polynomial that is not constant."
    ),
    ("is_orbit", "symmetry <= 0"): (
        "A monomial of negative degree fixes the scale as well as its inverse does. With degree "
        "zero the next test divides by zero, which is an ArithmeticError too."
    ),
    ("solution_balls", "weights[v] * product - 1"): (
        "In [3], 1 / |r_v| is at most the product of the R + |a_u| over the other vertices. So "
        "|w_v / r_v - 1| is at most eta / R, which the bound on the radius keeps under 1 / (64 N)."
    ),
    ("is_tree_of", "all(signed)"): (
        "The members are all the vertices of the tree, and no weight is zero. A further point would "
        "make the walk longer than the tree has corners."
    ),
}


def parts(node, passing):
    """The conditions that ``node`` joins, each with the truth value with which it lets a proof pass."""
    if isinstance(node, ast.BoolOp):
        for value in node.values:
            yield from parts(value, passing)
    elif isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not):
        yield from parts(node.operand, not passing)
    # A named verdict or a comparison with None only hands on the result of other conditions.
    elif not re.fullmatch(r"is_\w+|False|.* is (not )?None", ast.unparse(node)):
        yield node, passing


def conditions(source):
    """The function, the node and the passing value of each condition in a syntax tree."""
    for function in source.body:
        is_predicate = function.name.lstrip("_").startswith("is_")
        for node in ast.walk(function):
            is_verdict = isinstance(node, ast.Assign) and ast.unparse(node).startswith("is_")
            found = ()
            if isinstance(node, ast.If):
                found = parts(node.test, False)
            elif isinstance(node, ast.Return) and isinstance(node.value, ast.IfExp):
                found = parts(node.value.test, True)
            elif is_verdict or (is_predicate and isinstance(node, ast.Return)):
                found = parts(node.value, True)
            yield from ((function.name, *part) for part in found)


def find(source, function, piece):
    (found,) = (
        (node, passing)
        for name, node, passing in conditions(source)
        if name == function and piece in ast.unparse(node)
    )
    return found


def without(function, piece):
    """The ``function`` of the checker with one condition waived."""
    source = ast.parse(SOURCE)
    waived, passing = find(source, function, piece)

    class Waiver(ast.NodeTransformer):
        def visit(self, node):
            return ast.Constant(passing) if node is waived else self.generic_visit(node)

    names = {**vars(checker), "PyErr_CheckSignals": lambda: None}
    exec(ast.unparse(Waiver().visit(source)), names)
    return names[function]


C, x, y = ComplexBallField(300), QQ["x"].gen(), ZZ["y"].gen()
z = QuadraticField(2)["z"].gen()
PATH_WEIGHTS, QUINTIC = [2, 1, -3], y**5 - y - 1


def orbit(g, rows, weights, center, monomial, combination):
    rows = [list(map(y.parent(), row)) for row in rows]
    return g, y, rows, weights, center, monomial, combination


def path(g=y - 3, tops=(0, 3, 1), monomial=None, combination=None):
    rows = [[1, top] for top in tops]
    return orbit(g, rows, PATH_WEIGHTS, 0, monomial or {2: 1}, combination or {1: 1})


def two_paths(g):
    """The residues 5, 5, -1 and -9 have two rational solutions, at y = -2 and at y = -1/2."""
    return orbit(g, [[1, 1], [1, y], [1, 5 + 5 * y], [1, 0]], [5, 5, -1, -9], 3, {0: 1}, {1: 1})


def star(g, monomial):
    return orbit(g, [[1, 0, 0, y], [1, 0]], [1, -3], 3, monomial, {2: 1})


def edge(error, prec):
    return [C(1), C(-1)], [sign * (C(1) / 2 + error) for sign in (1, -1)], prec


def shape(change=tuple, unit=1):
    """The rotation, the weights and the places of a tree that differs from its mirror image."""
    T = LWBPTrees("3 2 1 | 6").first()
    points = [unit * C(point) for point in T.vertex_positions(300).values()]
    return change(system_of(T).rotation), [C(T.weight(v)) for v in T.vertices()], points


def solution(change=tuple, factor=1, blur=0):
    rotation, weights, points = shape(change)
    polynomials = [C["x"]([-point, 1]) for point in points]
    polynomials[0] *= factor
    weights[0] = weights[0].add_error(blur)
    return rotation, [(v,) for v in range(4)], weights, polynomials, points


def walk(steps=(0, 3, 1, 3, 2, 3), sign=1):
    return list(steps), ((3,), (3,), (3,), (0, 1, 2)), [sign * C(w) for w in (3, 2, 1, -6)]


def factors(z, *roots):
    return [z - root for root in roots], PATH_WEIGHTS


# For each condition, a function that gives arguments which must pass and arguments which must not.
FORGERIES = {
    ("is_solution", "degree() == 0"): lambda: (factors(x, 0, 3, 1), factors(x, 0, 3, 2)),
    ("is_solution_by_packing", "[:1]"): lambda: (factors(z, 0, 3, 1), factors(z, 0, 0, 0)),
    ("is_solution_by_packing", "[1:]"): lambda: (factors(z, 0, 3, 1), factors(z, 0, 3, 2)),
    ("is_orbit", "Integral"): lambda: (path(), path(QUINTIC, combination={2: y})),
    ("is_orbit", "g.factor()"): lambda: (two_paths(y + 2), two_paths((y + 2) * (2 * y + 1))),
    # A fourth vertex lies at infinity.
    ("is_orbit", "vanishes(row[0])"): lambda: (
        path(),
        orbit(y - 3, [[1, 0], [1, 3], [1, 1], [0, 1]], [2, 1, -3, 5], 0, {2: 1}, {1: 1}),
    ),
    # The vertices cancel in pairs.
    ("is_orbit", "vanishes(constant)"): lambda: (
        path(),
        orbit(y - 1, [[1, 0], [1, 0], [1, 1], [1, 1]], [2, -2, 1, -1], 0, {2: 1}, {2: 1}),
    ),
    ("is_orbit", "others"): lambda: (path(), path(y - 2, (0, 2, 1))),
    # The coefficient that vanishes is a product of vertices, and not their sum.
    ("is_orbit", "powers[center]"): lambda: (
        path(),
        orbit(y - 1, [[1, 2, 0], [1, 1]], [1, -2], 1, {2: 1}, {2: 1}),
    ),
    # In the next four, the roots of g give translates or multiples of one solution.
    ("is_orbit", "tops[center]"): lambda: (
        path(),
        path(QUINTIC, (y, 3 - 2 * y, 1), combination={0: 1}),
    ),
    ("is_orbit", "k % symmetry"): lambda: (
        path(),
        orbit(y**2 - 3, [[1, 0], [1, y], [3, y]], PATH_WEIGHTS, 0, {1: 1, 2: 1}, {1: 1}),
    ),
    ("is_orbit", "vanishes(below)"): lambda: (star(y - 1, {2: 1}), star(QUINTIC, {1: 2, 0: -1})),
    ("is_orbit", "above - below"): lambda: (star(y - 1, {2: 1}), star(QUINTIC, {2: 1})),
    ("is_orbit", "vanishes(above)"): lambda: (path(), path(QUINTIC)),
    ("is_same_field", "degree"): lambda: ((x**2 - 2, x**2 - 2, x), (x**2 - 2, x**4 - 2, x**2)),
    ("is_same_field", "value"): lambda: ((x**2 - 8, x**2 - 2, 2 * x), (x**2 - 8, x**2 - 3, 2 * x)),
    ("vertex_balls", "walk[:2]"): lambda: (
        (*shape(), 53),
        (*shape(unit=(2 * C(0, 1) * C.pi() / 3).exp()), 53),
    ),
    ("vertex_balls", "_is_walk_of"): lambda: ((*shape(), 53), (*shape(mirrored), 53)),
    ("solution_balls", "< gap"): lambda: (edge(C(1) / 10**4, 2), edge(C(1) / 100, 2)),
    ("solution_balls", ">> prec"): lambda: (edge(C(2) ** -70, 53), edge(C(2) ** -40, 53)),
    ("is_tree_of", "f.degree()"): lambda: (solution(), solution(factor=C["x"]([-100, 1]))),
    ("is_tree_of", "accuracy"): lambda: (solution(), solution(blur=2.0**-10)),
    ("is_tree_of", "_is_walk_of"): lambda: (solution(), solution(mirrored)),
    ("_is_walk_of", "len(walk)"): lambda: (walk(), walk((0, 3, 1, 3, 2, 3) * 2)),
    ("_is_walk_of", "following.get"): lambda: (walk(), walk((0, 3, 2, 3, 1, 3))),
    ("_is_walk_of", "real()"): lambda: (walk(), walk(sign=-1)),
}


@pytest.mark.parametrize(("function", "piece"), FORGERIES)
def test_a_forgery_is_stopped_by_its_condition_and_by_no_other(function, piece):
    true, forged = FORGERIES[function, piece]()
    check = getattr(checker, function)
    assert check(*true) and not check(*forged)
    assert without(function, piece)(*forged)


def test_each_condition_has_a_forgery_or_is_implied():
    source = ast.parse(SOURCE)
    named = [find(source, *name)[0] for name in [*FORGERIES, *IMPLIED]]
    stated = [node for _, node, _ in conditions(source)]
    assert [ast.unparse(node) for node in stated if named.count(node) != 1] == []


def test_the_walk_refuses_balls_for_which_its_error_bounds_do_not_hold():
    def three(distance, radius=0):
        return [C(0).add_error(radius), C(distance), C(1)]

    tiny = C(2) ** -500
    assert checker._walk(three(C(1) / 3, 2.0**-60), 0.0) and checker._walk(three(tiny.sqrt()), 0.0)
    for balls in three(C(1) / 3, 2.0**-40), three(tiny), three(0), [C(0), C(0)], three(1 / C(0)):
        assert checker._walk(balls, 0.0) is None
