r"""
Where the modules and classes of earlier releases are now

Pickles and users' programs name them, so each stays importable.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# A released module, and the module that holds its names.
MODULES = {
    "algorithms.limits": "runtime.limits",
    "enumeration": "structure.enumeration",
    "passports.by_weight": "passports.passport",
    "passports.elements": "structure.elements",
    "passports.enumeration": "structure.enumeration",
    "passports.inclusions": "structure.inclusions",
    "passports.invariants": "passports.passport",
    "passports.letters": "residues.letters",
    "passports.lists": "structure.lists",
    "passports.residues": "residues.reading",
    "sets": "",
    "sets.base": "passports.passport_sets",
    "sets.forests": "trees.forests",
    "sets.marked": "trees.marked",
    "sets.partitions": "partitions.partitions",
    "sets.permutation": "permutations.permutations",
    "sets.permutations": "permutations.permutations",
    "sets.pictures": "trees.trees",
    "sets.plane_forest": "trees.trees",
    "sets.posets": "partitions.posets",
    "sets.regions": "permutations.regions",
    "sets.table": "trees.table",
    "sets.tree_dessins": "trees.trees",
    "sets.tree_polynomials": "trees.trees",
    "sets.tree_shapes": "trees.trees",
    "sets.trees": "trees.trees",
    "sets.ways_back": "trees.trees",
    "trees.bare_trees": "trees.conversions.bare_trees",
    "trees.drawn_graphs": "trees.conversions.drawn_graphs",
    "trees.graphs": "trees.conversions.graphs",
    "trees.json_forests": "trees.conversions.json_forests",
    "trees.ordered_trees": "trees.conversions.ordered_trees",
    "trees.printed_trees": "trees.conversions.printed_trees",
    "trees.reading": "trees.conversions.reading",
}
# A method is pickled, and named in a sweep file, with the class that defined it.
CLASSES = {
    "DessinMethods": "LWBPTree",
    "DrawnPoset": "PartitionPoset",
    "ForestPictures": "PlaneForest",
    "Gallery": "PlaneForestSet",
    "OrbitMethods": "LWBPTrees",
    "PolynomialMethods": "LWBPTree",
    "ShapeMethods": "LWBPTree",
    "WaysBack": "LWBPTree",
    "ZeroSumMethods": "Passport",
}


def present_name(qualified_name: str) -> str:
    """Return the name that a class or a method of an earlier release has now."""
    owner, dot, rest = qualified_name.partition(".")
    return CLASSES.get(owner, owner) + dot + rest


def moved_attribute(module: str, name: str) -> object:
    """Return what the released ``module``, or the package for ``""``, had under ``name``."""
    if (inner := f"{module}.{name}".lstrip(".")) in MODULES:
        return import_module(f".{inner}", __package__)
    if MODULES.get(module) and not name.startswith("__"):
        return getattr(import_module(f".{MODULES[module]}", __package__), present_name(name))
    raise AttributeError(
        f"module {f'{__package__}.{module}'.rstrip('.')!r} has no attribute {name!r}"
    )


class _Finder(MetaPathFinder, Loader):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        if package != __package__ or module not in MODULES:
            return None
        return ModuleSpec(name, self, is_package=not MODULES[module])

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(moved_attribute, module.__name__.partition(".")[2])


# First, since an updated checkout may still have an empty folder of an old name.
sys.meta_path.insert(0, _Finder())
