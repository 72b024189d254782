r"""
Weighted bi-colored plane trees

The names that this module exports and ``Label``, with their methods, are the
public interface. The modules inside the package are not.

EXAMPLES::

    sage: from sage_wbptree import *
    sage: LWBPTrees("3 1_1 1_2 | 4 1").cardinality()
    2
"""

from .runtime import sage_parts as _sage_parts  # noqa: F401  (starts Sage, so it comes first)

# isort: split
from .atlas.orbits import atlas_orbits
from .differentials.differentials import Differentials
from .morphisms import CombingMap, FoldingMap
from .moved import moved_attribute as _moved_attribute
from .partitions.partitions import OrderedPassportPartitions, PassportPartitions
from .passports.labels import Label as Label
from .passports.passport import Passport, Passports
from .permutations.permutations import (
    NonnegativePermutations,
    PassportPermutations,
    PositivePermutations,
    PositiveTreePermutations,
    TreePermutations,
)
from .runtime.limits import LimitError, UndecidedError
from .runtime.limits import options as wbptree_options
from .runtime.version import VERSION as _VERSION
from .sweeps.journal import read_sweep
from .sweeps.sweep import SweepError, sweep
from .trees.by_group import trees_with_monodromy
from .trees.forests import LWBPForests
from .trees.marked import RootedLWBPTrees, TwiceMarkedForests, TwiceMarkedTrees
from .trees.table import kochetkov_table
from .trees.trees import LWBPTree, LWBPTrees, kochetkov_number

__version__ = _VERSION

__all__ = [
    "CombingMap",
    "Differentials",
    "FoldingMap",
    "LWBPForests",
    "LWBPTree",
    "LWBPTrees",
    "LimitError",
    "NonnegativePermutations",
    "OrderedPassportPartitions",
    "Passport",
    "PassportPartitions",
    "PassportPermutations",
    "Passports",
    "PositivePermutations",
    "PositiveTreePermutations",
    "RootedLWBPTrees",
    "SweepError",
    "TreePermutations",
    "TwiceMarkedForests",
    "TwiceMarkedTrees",
    "UndecidedError",
    "atlas_orbits",
    "kochetkov_number",
    "kochetkov_table",
    "read_sweep",
    "sweep",
    "trees_with_monodromy",
    "wbptree_options",
]


def __getattr__(name: str) -> object:
    return _moved_attribute("", name)
