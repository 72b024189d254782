import cmath
import random
from math import prod

import drawn
import gmpy2
import oracles
import pytest
from doctest_environment import AA, CC, QQ, ComplexField, DyckWords, pi, sqrt
from marks import long

from sage_wbptree import LimitError, LWBPForests, LWBPTree, LWBPTrees
from sage_wbptree.dessins.shapes import shape as shapes

WEIGHTS = [
    lambda generator: generator.randint(1, 9),
    lambda generator: generator.choice([1, 10**6]),
    lambda generator: int(10 ** (6 * generator.random())),
]


def residual(T, z):
    """How far the positions are from the stated equations."""
    plane = next(iter(z.values())).parent()
    return max(abs(plane(T.weight(v)) * prod(z[v] - z[u] for u in z if u != v) - 1) for v in z)


def check(T, tolerance):
    z = T.vertex_positions()
    assert list(z) == T.vertices() and residual(T, z) < tolerance and abs(sum(z.values())) < 1e-12
    assert LWBPTree.from_positions(T.passport(), z) == T
    return z


@pytest.mark.parametrize(
    "total",
    [
        *range(1, 7),
        *long(7, 8),
    ],
)
def test_every_small_tree(total):
    for black, white in oracles.small_passports(total):
        for T in LWBPTrees(black, white) if sum(black) == total else ():
            check(T, 1e-11)


def test_random_trees(size):
    for seed in range(size(40, 200)):
        generator = random.Random(seed)
        n = 50 if seed % 8 == 0 else generator.randint(4, 50)
        weights, neighbors = oracles.random_tree(n, generator, WEIGHTS[seed % 3])
        T = LWBPTrees(weights)(neighbors)
        z = check(T, 1e-3)
        mirrored = {v: (3 + CC.gen()) * place.conjugate() for v, place in z.items()}
        assert seed % 3 or LWBPTree.from_positions(T.passport(), mirrored) == T.mirror()


def check_large(T):
    z = T.vertex_positions()
    assert LWBPTree.from_positions(T.passport(), z) == T
    for v in T.vertices()[:: len(z) // 5]:
        assert abs(z[v].parent()(T.weight(v)) * prod(z[v] - z[u] for u in z if u != v) - 1) < 1e-3


@pytest.mark.parametrize(
    ("n", "seed"),
    [
        (100, 0),
        (100, 1),
        *long((300, 1), (400, 5), (1000, 3)),
        *long(*((300 + 35 * seed, seed) for seed in range(21))),
    ],
)
def test_large_random_trees(n, seed):
    weights, neighbors = oracles.random_tree(n, random.Random(seed), WEIGHTS[seed % 3])
    check_large(LWBPTrees(weights)(neighbors))


def hard_trees(n):
    """Dyck words and edge weights of trees whose sizes grow with ``n``."""
    hubs = [5 * n, 20 * n, n + 3, 3 * n, 0, 0, 10 * n]
    return {
        "path": ("(" * 50 * n + ")" * 50 * n, None),
        "star": ("()" * 60 * n, None),
        "broom": ("(" * 10 * n + "()" * 30 * n + ")" * 10 * n, None),
        "two brooms": ("()" * 20 * n + "(" + "()" * 20 * n + ")", None),
        "hubs": ("".join(f"({'()' * k})" for k in hubs), None),
        "symmetric": ("((())()(()()))" * 6 * n, None),
        "weighted star": ("()" * 30 * n, list(range(1, 30 * n + 1))),
        "growing path": ("(" * 3 * n + ")" * 3 * n, [10**k for k in range(3 * n)]),
        "far apart": (
            "(()(()))" * (n // 2),
            [10 ** (100 * (k % 3 > 0)) + k for k in range(2 * n)],
        ),
    }


@pytest.mark.parametrize("name", hard_trees(10))
def test_hard_trees(name, size):
    word, weights = hard_trees(size(4, 10))[name]
    check_large(LWBPTree(word, weights=weights))


@pytest.mark.parametrize("seed", range(10))
def test_symmetric_trees(seed):
    generator = random.Random(seed)
    word, order = str(DyckWords(5)[generator.randrange(42)]), generator.choice([2, 3, 6])
    T = LWBPTree(word * order, weights=[generator.randint(1, 5) for _ in range(5)] * order)
    assert T.automorphism_group_order() % order == 0
    assert residual(T, T.vertex_positions(300)) < QQ(2) ** -280
    labeled = LWBPTrees(T.passport().full())(repr(T))
    z, plain = check(labeled, 1e-9), T.plot(layout="true")
    assert z == T.vertex_positions() and drawn.rotation(plain) == oracles.rotation_of(T)


def test_a_large_true_picture(size):
    weights, neighbors = oracles.random_tree(size(100, 400), random.Random(3))
    T = LWBPTrees(weights)(neighbors)
    assert drawn.rotation(T.plot(layout="true")) == oracles.rotation_of(T)


def test_a_path_has_chebyshev_nodes():
    z = LWBPTrees([2] * 5, [2] * 4 + [1, 1]).first().vertex_positions().values()
    far = max(z, key=abs)
    for place, k in zip(sorted((complex(p / far) for p in z), key=lambda p: -p.real), range(11)):
        assert abs(place - cmath.cos(cmath.pi * k / 10)) < 1e-14


def test_a_star_turns_anticlockwise():
    leaves = ["a", "c", "b", "d", "e"]
    trees = LWBPTrees({"O": 5, **dict.fromkeys(leaves, -1)})
    z = trees({"O": leaves, **{leaf: ["O"] for leaf in leaves}}).vertex_positions()
    # The positive axis comes in just clockwise of the first edge.
    for k, leaf in enumerate(leaves):
        assert (
            abs(complex(z[leaf] / abs(z[leaf])) - cmath.rect(1, cmath.pi * (2 * k + 1) / 5)) < 1e-14
        )


@pytest.mark.parametrize(
    "sides",
    [
        ([pi, sqrt(2), 1], [pi - 1, sqrt(2) + 2]),
        ([AA(2).sqrt(), 1, 2], [AA(2).sqrt() + 2, 1]),
        ([10**30, 7 * 10**29], [10**29, 16 * 10**29]),
    ],
)
def test_any_weights_to_any_precision(sides):
    for T in LWBPTrees(*sides)[:3]:
        rough, z = T.vertex_positions(), T.vertex_positions(1000)
        assert {place.parent() for place in z.values()} == {ComplexField(1000)}
        assert residual(T, z) < QQ(2) ** -985
        assert all(abs(z[v] - rough[v]) < 1e-15 * abs(z[v]) for v in z)
        point, r = 3 * max(map(abs, z.values())), T.differential(200)
        assert (
            abs(sum(r.base_ring()(T.weight(v)) / (point - z[v]) for v in z) / r(point) - 1) < 1e-50
        )


def test_close_vertices_raise_the_precision():
    trees, precisions = LWBPTrees("1 (1+1/10^40) 2 | 1 (3+1/10^40)"), set()
    for T in trees:
        z = T.vertex_positions()
        precisions.add(z[T.vertices()[0]].prec())
        assert LWBPTree.from_positions(T.passport(), z) == T
        if z[T.vertices()[0]].prec() > 53:
            with pytest.raises(ValueError, match="give no tree"):
                LWBPTree.from_positions(T.passport(), {v: CC(place) for v, place in z.items()})
    assert min(precisions) == 53 < max(precisions)


def test_another_trees_answer_is_never_returned(monkeypatch):
    T = next(T for T in LWBPTrees("4 2 1 | 5 2").list() if T.mirror() != T)
    follow = shapes._Solution._followed
    monkeypatch.setattr(shapes._Solution, "_followed", lambda *given: follow(*given).conjugate())
    with pytest.raises(ArithmeticError, match="not found"):
        T.vertex_positions()


@pytest.mark.parametrize("seed", range(6))
def test_the_true_picture(seed):
    weights, neighbors = oracles.random_tree(8, random.Random(seed), lambda g: g.randint(1, 3))
    T = LWBPTrees(weights)(neighbors)
    z, picture = T.vertex_positions(), T.plot(layout="true")
    assert drawn.rotation(picture) == oracles.rotation_of(T) and not drawn.crossings(picture)
    centers = dict(zip(z, (center for center, _ in drawn.vertices(picture))))
    farthest = max(z, key=lambda v: abs(z[v]))
    turn = centers[farthest] / complex(z[farthest])
    assert abs(abs(turn) - 1) < 1e-9 and all(abs(centers[v] - turn * z[v]) < 1e-9 for v in z)
    # On the dessin, P/Q is negative.
    strands = drawn.curves(T.plot(layout="true", strands=True))
    assert len(strands) == T.passport().total_weight()
    for point in (point for strand in strands for point in strand[1:-1]):
        ratio = prod((point - centers[v]) ** weights[v] for v in z)
        assert abs(cmath.phase(-ratio)) < 0.02


def test_refusals():
    with pytest.raises(LimitError, match="max_seconds"):
        LWBPTrees([3] * 20000, [2] * 30000).an_element().vertex_positions()
    with pytest.raises(LimitError, match="apart"):
        LWBPTrees([10**200, 1], [10**200 + 1]).first().vertex_positions()
    with pytest.raises(LimitError, match="this precision"):
        LWBPTrees("2 1 | 3").first().vertex_positions(10**12)
    with pytest.raises(ValueError, match="weight 0"):
        LWBPTrees("1_1 1_2 | 1_1 1_2", zero_edges=True).first().vertex_positions()
    with pytest.raises(ValueError, match="not connected"):
        LWBPForests("2 1 | 2 1").first().plot(layout="true")
    for positions, cause in [
        ({2: 0, 1: 1}, "-3 is missing"),
        ({2: 0, 1: 0, -3: 1}, "coincide"),
        ({2: "0", 1: 3, -3: 1}, "no complex number"),
        ({2: float("nan"), 1: 3, -3: 1}, "no complex number"),
    ]:
        with pytest.raises(ValueError, match=cause):
            LWBPTree.from_positions("2 1 | 3", positions)


def test_gmps_precision_stays_the_users():
    before = gmpy2.get_context().precision
    LWBPTrees("4 1^2 | 3^2").first().vertex_positions(500)
    assert gmpy2.get_context().precision == before
