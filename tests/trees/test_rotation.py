"""Rotating the root, and the mirror images of forests and marked trees."""

import cmath

import pytest
from doctest_environment import ZZ, CyclicSievingCheck
from marks import long
from sage.combinat.q_analogues import q_binomial, q_catalan_number

import sage_wbptree as package
from sage_wbptree import LWBPTrees, RootedLWBPTrees


@pytest.mark.parametrize(
    "n",
    [
        *range(1, 8),
        *long(8, 9),
    ],
)
def test_the_orbits_are_the_trees_and_the_sieving_holds(n):
    for r in range(1, n + 1):
        following = {R: R.rotate_root() for R in RootedLWBPTrees(n, edges=r)}
        left, orbits = set(following), []
        while left:
            orbit = [left.pop()]
            while following[orbit[-1]] != orbit[0]:
                orbit.append(following[orbit[-1]])
                left.remove(orbit[-1])
            orbits.append(orbit)
            assert len(orbit) * orbit[0].tree().automorphism_group_order() == r
        assert sorted(orbit[0].tree() for orbit in orbits) == sorted(LWBPTrees(n, edges=r))
        polynomial = q_catalan_number(r) * q_binomial(n - 1, r - 1)
        assert CyclicSievingCheck(list(map(len, orbits)), None, polynomial, order=ZZ(r))


@pytest.mark.parametrize("text", ["3 1_1 1_2 | 4 1", "3^2 | 2^3", "pi 2 1 | pi+1 1_1 1_2"])
def test_it_is_an_action(text):
    for R in RootedLWBPTrees(text):
        assert R.rotate_root(2).rotate_root(-5) == R.rotate_root(-3)
        assert R.rotate_root(10**30 * (R.n_vertices() - 1)) == R
    with pytest.raises(TypeError, match="steps must be an integer"):
        R.rotate_root(0.5)


def test_the_root_goes_anticlockwise_in_the_picture():
    for text, hub in ("10 | 4 3 2 1", 10), ("4 3 2 1 | 10", -10):
        R = RootedLWBPTrees(text).first()
        points = {v: complex(*point) for v, point in R.layout().items()}
        old, new = ((set(S.marks()) - {hub}).pop() for S in (R, R.rotate_root()))
        assert 0 < cmath.phase((points[new] - points[hub]) / (points[old] - points[hub])) < 3


@pytest.mark.parametrize(
    "name", ["LWBPForests", "TwiceMarkedForests", "TwiceMarkedTrees", "RootedLWBPTrees"]
)
def test_mirror_leaves_and_size(name):
    forests = getattr(package, name)("3 1_1 1_2 | 4 1")
    for F in forests:
        reverse = {v: around[::-1] for v, around in F.to_dict().items()}
        assert F.mirror() == forests(reverse, *getattr(F, "marks", tuple)())
        assert F.mirror().parent() is forests
        assert F.n_vertices() == 5 and F.leaves() == [v for v in reverse if len(reverse[v]) == 1]
