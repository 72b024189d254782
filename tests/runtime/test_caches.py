"""Memory does not grow with the number of passports that were used."""

import gc

import pytest
from marks import long

import sage_wbptree as package
from sage_wbptree import LWBPTrees


def use(n, thoroughly):
    trees = LWBPTrees([n, 3, 1], [n + 2, 2])
    trees.cardinality(), hash(trees.first()), trees.random_element()
    if thoroughly:
        P = trees.passport()
        package.CombingMap(package.TreePermutations(P))(trees.last().marked(3, 1).fold())
        for make in package.PassportPartitions, package.OrderedPassportPartitions:
            assert make(P).first() in make(P)


@pytest.mark.parametrize(
    "count",
    [
        1000,
        *long(3000, 100_000),
    ],
)
def test_caches_are_bounded(count):
    sizes = []
    for numbers in range(10, 1000), range(1000, 1000 + count):
        for n in numbers:
            use(n, n % 5 == 0)
        # Parents that refer to each other go in several rounds.
        while gc.collect():
            pass
        sizes.append(len(gc.get_objects()))
    assert sizes[1] - sizes[0] < 1000
