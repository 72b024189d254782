r"""
Keeping our partitions in step with their *twins*, Sage's own partitions with the same blocks

Sage's methods assume that the blocks stand in Sage's order, some that the ground
set is `1, \dots, N`, and others hand single blocks to a cached constructor.

EXAMPLES:

The refinements of a partition are those of its twin, so their blocks need not sum to zero. A method
that needs the labels `1, \dots, N` says so::

    sage: P = Passport({"a": 2, "b": 1, "c": -2, "d": -1})
    sage: p = PassportPartitions(P)([["a", "c"], ["b", "d"]])
    sage: sorted(map(len, p.refinements()))
    [2, 3, 3, 4]
    sage: p.to_permutation()
    Traceback (most recent call last):
    ...
    ValueError: to_permutation needs the labels 1, ..., 4; call standardization() first
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable
from typing import Any

from sage.sets.finite_enumerated_set import FiniteEnumeratedSet
from sage.structure.element import Element
from sage.structure.list_clone import ClonableArray
from sage.structure.parent import Parent

from ..passports.passport_sets import PassportSet
from .ground import ground_of, sorting_order

Method = Callable[..., Any]

# These read the blocks in the order in which they stand.
_IN_SAGES_ORDER = [
    "__lt__",
    "__le__",
    "__gt__",
    "__ge__",
    "arcs",
    "is_atomic",
    "ordered_set_partition_action",
    "standard_form",
    "strict_coarsenings",
]
_ON_ONE_TO_N = [
    "pipe",
    "to_permutation",
    "to_restricted_growth_word_blocks",
    "to_restricted_growth_word_intertwining",
    "to_rook_placement_gamma",
    "to_rook_placement_psi",
    "to_rook_placement_rho",
]
_CACHING_BLOCKS = ["refinements", "finer", "strongly_finer", "strongly_fatter"]


def element_classes(sage_sets: type) -> list[type]:
    """Return the classes of the elements in each sort of these sets of Sage's.

    Sage's ``==`` depends on the order of the blocks and on the parents. Python asks the right
    operand first if it is of a subclass, so a subclass of them all decides from either side.
    """
    parents = sage_sets(), sage_sets(1), sage_sets(1, 1), sage_sets(1, [1])
    return [parent.element_class for parent in parents]


def _require_one_to_n(name: str, ground: Iterable[object], advice: str) -> None:
    ground = list(ground)
    if set(ground) != set(range(1, len(ground) + 1)):
        raise ValueError(f"{name} needs the labels 1, ..., {len(ground)}{advice}")


def _twin(value: object) -> object:
    """Return the twin of ``value`` if it is one of our partitions, and else ``value``."""
    is_ours = isinstance(value, Element) and isinstance(value.parent(), PassportSet)
    return ground_of(value).twin(value) if is_ours and isinstance(value, ClonableArray) else value


def _on_the_twin(method: Method) -> Method:
    """Return Sage's ``method``, made to run on the twins of the partition and of its arguments."""

    @functools.wraps(method)
    def wrapper(self: Element, *arguments: Any, **options: Any) -> object:
        if method.__name__ in _ON_ONE_TO_N:
            _require_one_to_n(method.__name__, self.base_set(), "; call standardization() first")
        return method(_twin(self), *map(_twin, arguments), **options)

    return wrapper


def _on_positions(method: Method, kind: type) -> Method:
    r"""
    Return Sage's ``method``, made to run on the labels `1, \dots, N`, with its results labeled
    back.

    So our labels never enter Sage's caches.
    """

    @functools.wraps(method)
    def wrapper(self: ClonableArray) -> object:
        elements, twin = ground_of(self).elements, ground_of(self).twin
        ground = [elements[vertex] for vertex in sorting_order(elements)]
        position = {label: i + 1 for i, label in enumerate(ground)}
        found = method(kind([[position[label] for label in block] for block in self]))
        twins = [twin([ground[i - 1] for i in block] for block in p) for p in found]
        return twins if isinstance(found, list) else FiniteEnumeratedSet(twins)

    return wrapper


def as_on_the_twin(kind: type) -> Callable[[type], type]:
    """Return a class decorator that mends the methods inherited from Sage's ``kind`` of partition."""

    def mended(cls: type) -> type:
        for name in _IN_SAGES_ORDER + _ON_ONE_TO_N + _CACHING_BLOCKS:
            if (method := getattr(kind, name, None)) is not None:
                is_caching = name in _CACHING_BLOCKS
                setattr(
                    cls, name, _on_positions(method, kind) if is_caching else _on_the_twin(method)
                )
        return cls

    return mended


def _converted(method: Method) -> Method:
    """Return a ``from_...`` method of Sage's sets, made to give a checked element of our set."""

    @functools.wraps(method)
    def wrapper(self: Parent, *arguments: Any, **options: Any) -> object:
        _require_one_to_n(method.__name__, self.base_set(), "")
        return self(list(method(self._ground.twins, *arguments, **options)))

    return wrapper


def building_on_one_to_n(sage_sets: type) -> Callable[[type], type]:
    """Return a class decorator that checks what the ``from_...`` methods of ``sage_sets`` build."""

    def mended(cls: type) -> type:
        for name, method in vars(sage_sets).items():
            if name.startswith("from_"):
                setattr(cls, name, _converted(method))
        return cls

    return mended
