r"""
Weighted bi-colored plane trees

The names that this module exports and ``Label``, with their methods, are the
public interface. The modules inside the package are not.

EXAMPLES::

    sage: from sage_wbptree import *
    sage: LWBPTrees("3 1_1 1_2 | 4 1").cardinality()
    2
"""

from . import sage_parts as _sage_parts  # noqa: F401  (starts Sage, so it comes first)
from .algorithms.limits import LimitError
from .algorithms.limits import options as wbptree_options
from .morphisms import CombingMap, FoldingMap
from .passports.labels import Label as Label
from .passports.passport import Passport, Passports
from .sets.forests import LWBPForests
from .sets.marked import RootedLWBPTrees, TwiceMarkedForests, TwiceMarkedTrees
from .sets.partitions import OrderedPassportPartitions, PassportPartitions
from .sets.permutations import (
    NonnegativePermutations,
    PassportPermutations,
    PositivePermutations,
    PositiveTreePermutations,
    TreePermutations,
)
from .sets.table import kochetkov_table
from .sets.trees import LWBPTree, LWBPTrees, kochetkov_number
from .sweeps.journal import read_sweep
from .sweeps.sweep import SweepError, sweep

__all__ = [
    "CombingMap",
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
    "kochetkov_number",
    "kochetkov_table",
    "read_sweep",
    "sweep",
    "wbptree_options",
]
