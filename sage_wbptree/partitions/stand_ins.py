r"""
Keeping our partitions out of Sage's cache of posets

Sage caches posets by equality, and a partition equals Sage's own and that of another
passport with the same labels. So Sage gets stand-ins in the place of our elements.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property, total_ordering

from sage.combinat.set_partition import SetPartition
from sage.sets.set import Set, Set_object_enumerated
from sage.structure.element import Element
from sage.structure.list_clone import ClonableArray

from ..passports.labels import AnyLabel
from ..passports.passport_sets import PassportSet
from .ground import ground_of

_CONTAINERS = tuple, list, set, frozenset


@total_ordering
class StandIn:
    """An element that equals none of another parent, but hashes as before."""

    def __init__(self, element: ClonableArray) -> None:
        self.element, self._hash = element, hash(element)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _rows(self) -> list[list[AnyLabel]]:
        return list(map(sorted, ground_of(self.element).labels(self.element)))

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, StandIn)
            and self.element.parent() is other.element.parent()
            and self.element == other.element
        )

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, StandIn):
            return NotImplemented
        mine, theirs = self.element, other.element
        if isinstance(mine, SetPartition) and isinstance(theirs, SetPartition):
            # This settles the listing of a poset, which follows the labels, not their numbers.
            return self._rows < other._rows
        return bool(mine < theirs)

    def __repr__(self) -> str:
        return repr(self.element)


def within(value: object, convert: Callable[[object], object]) -> object:
    """Return ``value`` with its items converted, if it is a plain container."""
    if isinstance(value, _CONTAINERS) and type(value) in _CONTAINERS:
        return type(value)(map(convert, value))
    if isinstance(value, Set_object_enumerated):
        return Set(list(map(convert, value)))
    return value


def hidden(value: object) -> object:
    """Return ``value`` with a stand-in for each of our elements in it."""
    if isinstance(value, Element) and isinstance(value.parent(), PassportSet):
        return StandIn(value)
    return within(value, hidden)


def shown(value: object) -> object:
    """Undo :func:`hidden`."""
    return value.element if isinstance(value, StandIn) else within(value, shown)


def has_stand_in(values: Iterable[object]) -> bool:
    """Return whether one of ``values`` is or holds a stand-in."""
    return any(
        isinstance(value, StandIn)
        or (isinstance(value, (*_CONTAINERS, Set_object_enumerated)) and has_stand_in(value))
        for value in values
    )
