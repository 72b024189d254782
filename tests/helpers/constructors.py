"""Each public constructor, as a reader of one argument that is given a tree to go by."""

from typing import NamedTuple

import sage_wbptree as package
from sage_wbptree import Differentials, LWBPTree, Passport


class Reader(NamedTuple):
    """How to ``call`` it on some data, and what a form of the tree T must give if it is accepted."""

    call: object
    meaning: object


def of_a_passport(make):
    def meaning(T):
        sets = [T.passport(), T.passport().full()]
        return [make(P) for P in sets if P.is_full() or not needs_full(make)]

    return Reader(lambda data, T: make(data), meaning)


def needs_full(make):
    return getattr(make, "_needs_full_passport", False)


def of_a_tree(call):
    return Reader(call, lambda T: [T, T.full()])


def rooted(T):
    return T.rooted(*T.edges()[0][:2])


def member(make, element):
    """The reader of the elements of a set; it may take the one element, or nothing for None."""

    def parent(T):
        return make(T.passport().full() if needs_full(make) else T.passport())

    return Reader(lambda data, T: parent(T)(data), lambda T: [element(T)])


def partition(make):
    return lambda T: make(T.passport().full())([T.vertices()])


def pair_from(data, T):
    parts = data[1:-1].split(", ") if isinstance(data, str) else data
    is_pair = isinstance(parts, (tuple, list)) and len(parts) == 2
    return LWBPTree.from_davenport_zannier_pair(*(parts if is_pair else (data, data)))


SETS = [
    name
    for name in package.__all__
    if name.endswith(("Trees", "Forests", "Permutations", "Partitions"))
]
ELEMENTS = {
    "LWBPTrees": lambda T: T,
    "LWBPForests": lambda T: T.full(),
    "RootedLWBPTrees": rooted,
    "TwiceMarkedTrees": rooted,
    "TwiceMarkedForests": lambda T: rooted(T.full()),
    **{
        name: lambda T: rooted(T).fold(full=False) for name in SETS if name.endswith("Permutations")
    },
    **{name: partition(getattr(package, name)) for name in SETS if name.endswith("Partitions")},
}


def never(make):
    """A constructor that takes no form of a tree."""
    return Reader(lambda data, T: make(data), lambda T: [])


READERS = {
    **{name: of_a_passport(getattr(package, name)) for name in SETS},
    **{f"{name}()": member(getattr(package, name), ELEMENTS[name]) for name in SETS},
    "Passport": of_a_passport(Passport),
    "Passport.from_json": Reader(
        lambda data, T: Passport.from_json(data), lambda T: [T.passport()]
    ),
    "Passports": never(package.Passports),
    "Passports()": of_a_passport(package.Passports()),
    "kochetkov_number": of_a_passport(package.kochetkov_number),
    "atlas_orbits": Reader(
        lambda data, T: any(T in row.tree.galois_orbit() for row in package.atlas_orbits(data)),
        lambda T: [True],
    ),
    "kochetkov_table": never(package.kochetkov_table),
    "Differentials": of_a_passport(Differentials),
    "Differentials()": Reader(
        lambda data, T: Differentials(T.passport())(data).tree(), lambda T: [T]
    ),
    "LWBPTree": of_a_tree(lambda data, T: LWBPTree(data)),
    "LWBPTree.from_belyi_map": of_a_tree(lambda data, T: LWBPTree.from_belyi_map(data)),
    "LWBPTree.from_constellation": of_a_tree(lambda data, T: LWBPTree.from_constellation(data)),
    "LWBPTree.from_davenport_zannier_pair": of_a_tree(pair_from),
    "LWBPTree.from_graph": of_a_tree(lambda data, T: LWBPTree.from_graph(data)),
    "LWBPTree.from_json": of_a_tree(lambda data, T: LWBPTree.from_json(data)),
    "LWBPTree.from_ordered_tree": Reader(
        lambda data, T: LWBPTree.from_ordered_tree(data, T.passport()), lambda T: [rooted(T)]
    ),
    "LWBPTree.from_positions": of_a_tree(
        lambda data, T: LWBPTree.from_positions(T.passport(), data)
    ),
    "Label": never(package.Label),
    "CombingMap": never(package.CombingMap),
    "FoldingMap": Reader(
        lambda data, T: package.FoldingMap(data).domain(), lambda T: [rooted(T).parent()]
    ),
    "trees_with_monodromy": Reader(
        lambda data, T: T in package.trees_with_monodromy(data, T.passport()), lambda T: [True]
    ),
}
# These take functions, files or settings, and no mathematical object.
OTHER_NAMES = {
    "LimitError",
    "SweepError",
    "UndecidedError",
    "read_sweep",
    "sweep",
    "wbptree_options",
}


def public_constructors():
    names = {*package.__all__, "Label"} - OTHER_NAMES
    ways_back = {
        f"{name}.{method}"
        for name in ("LWBPTree", "Passport")
        for method in dir(getattr(package, name))
        if method.startswith("from_")
    }
    parents = {
        f"{name}()"
        for name in names
        if isinstance(getattr(package, name), type) and hasattr(getattr(package, name), "Element")
    }
    return names | ways_back | parents
