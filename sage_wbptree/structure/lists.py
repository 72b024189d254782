r"""
Telling a list from the many objects of Sage that can be iterated without being one

A polynomial gives its coefficients, a parking function its preferences, and a graph its vertices.
So only the kinds that are named here are lists. Version 1.2 took all that it did not refuse, and
programs may rely on that; those other kinds are still read, with a warning.
"""

from __future__ import annotations

import numbers
import reprlib
from array import array
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, MappingView
from itertools import islice
from typing import Any

from sage.structure.element import Expression, Matrix, ModuleElement, MonoidElement, Vector, parent
from sage.structure.parent import Set_generic
from sage.structure.sage_object import SageObject

from ..runtime.limits import LimitError
from ..runtime.sage_parts import is_instance
from ..runtime.warning import warn
from .enumeration import Enumeration

MAX_VERTICES = 1_000_000

# These give their items in no order that the user has chosen.
SETS = set, frozenset, Set_generic

_LISTS = list, tuple, range, deque, array, MappingView, set, frozenset, Vector
# Lists whose classes may not be installed, each by its module and its name.
_LISTS_OF_MODULES = (
    ("numpy", "ndarray"),
    ("pandas", "Series"),
    ("sage.combinat.composition", "Composition"),
    ("sage.combinat.integer_lists.lists", "IntegerList"),
    ("sage.combinat.integer_vector", "IntegerVector"),
    ("sage.combinat.partition", "Partition"),
    ("sage.combinat.partition_tuple", "PartitionTuple"),
    ("sage.combinat.words.abstract_word", "Word_class"),
    ("sage.sets.family", "AbstractFamily"),
    ("sage.sets.finite_enumerated_set", "FiniteEnumeratedSet"),
    ("sage.sets.integer_range", "IntegerRange"),
    ("sage.sets.set", "Set_object"),
)
# Sets whose elements are lists. Sage's arrangements are among these permutations.
_SETS_OF_LISTS = (
    ("sage.combinat.permutation", "Permutations_mset"),
    ("sage.combinat.permutation", "Permutations_nk"),
    ("sage.combinat.permutation", "Permutations_set"),
    ("sage.sets.cartesian_product", "CartesianProduct"),
)
_PARI_LISTS = "t_VEC", "t_COL", "t_VECSMALL", "t_LIST"
_PARI_NUMBERS = "t_INT", "t_FRAC", "t_REAL"
_GAP_ATOMS = "Integer", "Rational", "Cyclotomic", "Float", "String"
# These are never read as lists. The last two cover the elements of rings, modules and groups.
_REFUSED = str, bytes, bytearray, Mapping, numbers.Number, ModuleElement, MonoidElement
# Nor are these, whose items alone would lose their meaning.
_STRUCTURES = (
    ("sage.combinat.abstract_tree", "AbstractTree"),
    ("sage.combinat.posets.posets", "FinitePoset"),
    ("sage.combinat.set_partition", "AbstractSetPartition"),
    ("sage.combinat.set_partition_ordered", "OrderedSetPartition"),
    ("sage.combinat.skew_partition", "SkewPartition"),
    ("sage.combinat.tableau", "Tableau"),
    ("sage.graphs.generic_graph", "GenericGraph"),
    ("sage.graphs.views", "EdgesView"),
    ("sage.structure.factorization", "Factorization"),
    ("numpy", "poly1d"),
    ("numpy.polynomial", "Polynomial"),
)
_FOR_A_FUNCTION = (
    "for the tree of a map f call LWBPTree.from_belyi_map(f), and for the forms like dz/P call "
    "Differentials([1/P.derivative()(r) for r in P.roots(QQbar, False)])"
)


def _is_pari(value: Any) -> bool:
    """Whether ``value`` is an object of PARI."""
    return is_instance(value, "cypari2.gen", "Gen")


def _is_gap(value: Any, kind: str = "") -> bool:
    """Whether ``value`` is an object of GAP, and of this ``kind`` if one is given."""
    return is_instance(value, "sage.libs.gap.element", f"GapElement_{kind}".rstrip("_"))


def refuse_interface(value: Any) -> None:
    """Refuse an object that lives in another program, since it seems to have every method."""
    if is_instance(value, "sage.interfaces.interface", "InterfaceElement"):
        raise TypeError(
            f"{reprlib.repr(value)} belongs to Sage's interface to {value.parent()}; "
            "convert it with .sage(), or use libgap or pari"
        )


def is_permutation(value: Any) -> bool:
    return is_instance(value, "sage.combinat.permutation", "Permutation")


def is_list(value: Any) -> bool:
    r"""
    Return whether ``value`` is of a kind that stands for its items, and for nothing else.

    EXAMPLES::

        sage: from sage_wbptree.structure.lists import is_list
        sage: [is_list(x) for x in (vector([1, -1]), Partition([2]), factor(12), Permutation([1]))]
        [True, True, False, False]
    """
    if isinstance(value, _LISTS):
        return True
    if _is_pari(value):
        return value.type() in _PARI_LISTS
    if _is_gap(value):
        return bool(value.IsList())
    if any(is_instance(parent(value), *kind) for kind in _SETS_OF_LISTS):
        return True
    # The ``__next__`` of Sage's objects gives the following object.
    is_generator = isinstance(value, Iterator) and not isinstance(value, SageObject)
    return is_generator or any(is_instance(value, *kind) for kind in _LISTS_OF_MODULES)


def _is_structure(value: Any) -> bool:
    """Whether ``value`` is a tree, graph, tableau or the like, which is more than its items."""
    return any(is_instance(value, *structure) for structure in _STRUCTURES)


def has_items(value: Any) -> bool:
    """Return whether ``value`` is a list, or is read as one with a warning."""
    if is_list(value):
        return True
    if isinstance(value, _REFUSED) or _is_pari(value) or _is_gap(value) or _is_structure(value):
        return False
    return hasattr(type(value), "__iter__") or hasattr(type(value), "__getitem__")


def _to_sage(item: Any) -> Any:
    """Return a number of PARI, or a number or string of GAP, as Sage's; anything else stays."""
    if _is_pari(item):
        return item.sage() if item.type() in _PARI_NUMBERS else item
    return item.sage() if any(_is_gap(item, kind) for kind in _GAP_ATOMS) else item


def items_of(value: Any) -> Iterable[Any]:
    """Return the items of a ``value`` that :func:`has_items`, with a warning if it is no list."""
    if not is_list(value):
        kind = type(value).__name__.replace("_with_category.element_class", " element")
        warn(
            f"no list was given, so the {kind} was read as the list of its items; "
            "if you mean that, give list(...) of it"
        )
    return [_to_sage(item) for item in value] if _is_pari(value) or _is_gap(value) else value


def is_sequence(value: Any) -> bool:
    """Return whether ``value`` has a known number of items, in an order of the user's."""
    return hasattr(value, "__len__") and not isinstance(value, SETS) and has_items(value)


def is_function(value: Any) -> bool:
    """Return whether ``value`` is meant as a polynomial or a rational function."""
    refuse_interface(value)
    if is_instance(value, "sage.structure.factorization", "Factorization"):
        return any(is_function(factor) for factor, _ in value)
    if _is_pari(value):
        return value.type() in ("t_POL", "t_RFRAC")
    if _is_gap(value):
        return bool(value.IsRationalFunction())
    return hasattr(value, "derivative") and not (
        isinstance(value, (numbers.Number, Matrix)) or has_items(value)
    )


def _advice(value: Any) -> str:
    """Return what the user may have meant by giving ``value`` where a list of weights is needed."""
    if hasattr(value, "passport"):
        return "its passport() is one"
    if is_permutation(value):
        return "for the tree of two permutations call LWBPTree([black, white])"
    if hasattr(value, "truncate") and hasattr(value, "common_prec"):
        return "its coefficients are given by list(...)"
    if isinstance(value, Matrix):
        return "for a matrix give its rows(), or the list() of its entries"
    if _is_pari(value) and value.type() == "t_MAT":
        return "for a matrix of PARI give .sage().rows()"
    if isinstance(value, Expression) and not value.variables():
        return "give a total weight as ZZ(...), or put a printed passport in quotes"
    if is_function(value):
        return _FOR_A_FUNCTION
    if isinstance(value, (ModuleElement, MonoidElement)):
        has_coefficients = hasattr(value, "__iter__") or hasattr(value, "__getitem__")
        if has_coefficients and not isinstance(value, numbers.Rational):
            return "put a number in a list with the others, or give its coefficients by list(...)"
    if _is_structure(value):
        return "if it stands for a tree, call LWBPTree(...).passport()"
    return "a printed passport goes in quotes"


def too_many(count: object) -> LimitError:
    """Return the error for a passport with ``count`` vertices, which is over the limit."""
    return LimitError(f"the passport has {count} vertices; the limit is {MAX_VERTICES}")


def as_list(values: Any, what: str) -> list[Any]:
    """Return the items of ``values`` as a list, or raise an error that calls them ``what``."""
    refuse_interface(values)
    is_ours = hasattr(values, "passport") or isinstance(values, Enumeration)
    if is_ours or is_permutation(values) or not has_items(values):
        raise TypeError(
            f"{what} must be a list of numbers or text, not {reprlib.repr(values)}; "
            + _advice(values)
        )
    listed = list(islice(items_of(values), MAX_VERTICES + 1))
    if len(listed) > MAX_VERTICES:
        raise too_many(f"over {MAX_VERTICES}")
    return listed
