r"""
Telling a list from the many objects of Sage that can be iterated without being one

A polynomial gives its coefficients, a factorization its pairs, and a graph its vertices.
"""

from __future__ import annotations

import numbers
import reprlib
from collections.abc import Mapping
from contextlib import suppress
from itertools import islice
from typing import Any

from sage.structure.element import Element, ModuleElement, MonoidElement, Vector
from sage.structure.parent import Set_generic

from ..runtime.limits import LimitError
from ..runtime.sage_parts import is_instance
from .enumeration import Enumeration

MAX_VERTICES = 1_000_000

# These give their items in no order that the user has chosen.
SETS = set, frozenset, Set_generic

_PARI_LISTS = "t_VEC", "t_COL", "t_VECSMALL", "t_LIST"
_STRUCTURES = (
    ("sage.combinat.abstract_tree", "AbstractTree"),
    ("sage.combinat.posets.posets", "FinitePoset"),
    ("sage.combinat.set_partition", "AbstractSetPartition"),
    ("sage.combinat.set_partition_ordered", "OrderedSetPartition"),
    ("sage.combinat.skew_partition", "SkewPartition"),
    ("sage.combinat.tableau", "Tableau"),
    ("sage.graphs.generic_graph", "GenericGraph"),
    ("sage.structure.factorization", "Factorization"),
    ("numpy", "poly1d"),
    ("numpy.polynomial", "Polynomial"),
)
_FOR_A_FUNCTION = (
    "for the tree of a map f call LWBPTree.from_belyi_map(f), and for the forms like dz/P call "
    "Differentials([1/P.derivative()(r) for r in P.roots(QQbar, False)])"
)


def is_no_list(value: Any) -> bool:
    r"""
    Return whether ``value`` stands for something else than the items that it may give.

    EXAMPLES::

        sage: from sage_wbptree.passports.lists import is_no_list
        sage: [is_no_list(x) for x in (polygen(QQ) - 1, factor(12), vector([1, -1]), Partition([2]))]
        [True, True, False, False]
    """
    if isinstance(value, (list, tuple, Vector)):
        return False
    if is_instance(value, "cypari2.gen", "Gen"):
        return value.type() not in _PARI_LISTS
    if is_instance(value, "sage.libs.gap.element", "GapElement"):
        return not value.IsList()
    # These hold all rings, algebras, matrices and groups.
    algebra = ModuleElement, MonoidElement
    return isinstance(value, (str, bytes, bytearray, Mapping, numbers.Number, *algebra)) or any(
        is_instance(value, *structure) for structure in _STRUCTURES
    )


def is_list(value: Any) -> bool:
    """Return whether ``value`` is a list of known length, or a vector, a partition or the like."""
    return hasattr(value, "__len__") and not is_no_list(value)


def is_iterable_list(value: Any) -> bool:
    """Return whether ``value`` is a list as for :func:`is_list`, or a generator."""
    return is_list(value) or (hasattr(value, "__iter__") and not is_no_list(value))


def is_function(value: Any) -> bool:
    """Return whether ``value`` is meant as a polynomial or a rational function."""
    if is_instance(value, "sage.structure.factorization", "Factorization"):
        return any(is_function(factor) for factor, _ in value)
    if is_instance(value, "cypari2.gen", "Gen"):
        return value.type() in ("t_POL", "t_RFRAC")
    if is_instance(value, "sage.libs.gap.element", "GapElement"):
        return bool(value.IsRationalFunction())
    return hasattr(value, "derivative") and is_no_list(value)


def _advice(value: Any) -> str:
    if hasattr(value, "passport"):
        return "its passport() is one"
    if hasattr(value, "truncate") and hasattr(value, "common_prec"):
        return "its coefficients are given by list(...)"
    if is_function(value):
        return _FOR_A_FUNCTION
    if isinstance(value, Element) and isinstance(value, (ModuleElement, MonoidElement)):
        has_items = hasattr(value, "__iter__") or hasattr(value, "__getitem__")
        if has_items and not isinstance(value, numbers.Rational):
            return "put a number in a list with the others, or give its coefficients by list(...)"
    if any(is_instance(value, *structure) for structure in _STRUCTURES):
        return "if it stands for a tree, call LWBPTree(...).passport()"
    return "a printed passport goes in quotes"


def too_many(count: object) -> LimitError:
    return LimitError(f"the passport has {count} vertices; the limit is {MAX_VERTICES}")


def as_list(values: Any, what: str) -> list[Any]:
    """Return the items of ``values``, which are ``what``, or name the call that may be meant."""
    items = None
    if not (is_no_list(values) or hasattr(values, "passport") or isinstance(values, Enumeration)):
        with suppress(TypeError):
            items = iter(values)
    if items is None:
        raise TypeError(
            f"{what} must be a list of numbers or text, not {reprlib.repr(values)}; "
            + _advice(values)
        )
    listed = list(islice(items, MAX_VERTICES + 1))
    if len(listed) > MAX_VERTICES:
        raise too_many(f"over {MAX_VERTICES}")
    return listed
