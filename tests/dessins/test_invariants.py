"""The sign against the true shape, and the cartographic group against its definition."""

import random
from itertools import combinations
from math import prod

import oracles
import pytest
from doctest_environment import PermutationGroup, SymmetricGroup

from sage_wbptree import LWBPTrees, Passport


def full_passport(seed):
    return Passport(oracles.random_tree(2 + 2 * (seed % 5), random.Random(seed))[0])


def by_the_walk(T, root, towards):
    """Black vertices when the walk first meets them, and white ones when it leaves them for good."""
    order, before, v = [root], root, towards
    for _ in range(2 * len(T.vertices()) - 3):
        around = T.neighbors(v)
        following = around[around.index(before) - 1]
        if T.weight(v) < 0:
            order.append(v if following in order else following)
        before, v = v, following
    return order


@pytest.mark.parametrize("seed", range(15))
def test_the_sign_is_that_of_each_fold_and_of_the_discriminant(seed):
    trees, products = LWBPTrees(full_passport(seed)), []
    for T in trees[:200:25]:
        for black, white, _ in T.edges():
            assert T.rooted(black, white).fold().to_permutation().sign() == T.sign()
        z = T.vertex_positions(100).values()
        products.append(T.sign() * prod(a - b for a, b in combinations(z, 2)))
    assert all(abs(x / products[0] - 1) < 1e-15 for x in products)


@pytest.mark.parametrize("seed", range(10))
def test_folding_lists_the_vertices_as_the_manual_says(seed):
    T = LWBPTrees(full_passport(seed)).an_element()
    for black, white, _ in T.edges():
        around = T.neighbors(black)
        following = around[around.index(white) - 1]
        assert list(T.rooted(black, white).fold()) == by_the_walk(T, black, following)


def test_trees_without_a_sign():
    for trees, cause in [
        (LWBPTrees("1^3 | 3"), "full passport"),
        (LWBPTrees("2 1 | 3"), "odd number"),
        (LWBPTrees("1_1 1_2 | 1_1 1_2", zero_edges=True), "not positive"),
    ]:
        with pytest.raises(ValueError, match=cause):
            trees.first().sign()


def test_the_cartographic_group_is_that_of_the_subdivided_dessin():
    for T in LWBPTrees("3 2 1 | 4 1^2"):
        group, n = T.cartographic_group(), 6
        turn, exchange = group.gens()
        faces = T.to_constellation().g(2).cycle_type()
        assert turn.cycle_type() == [4, 3, 2, 1, 1, 1] and exchange.cycle_type() == [2] * n
        assert (turn * exchange).cycle_type() == [2 * k for k in faces]
        black = PermutationGroup([turn, exchange * turn * exchange]).orbit(1)
        on_black = [[g(i) for i in sorted(black)] for g in (turn, exchange * turn * exchange)]
        assert SymmetricGroup(n).subgroup(on_black) == T.monodromy_group()
