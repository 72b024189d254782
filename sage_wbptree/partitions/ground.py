r"""
The ground set of the partitions of a passport, as Sage and as the algorithms see it

EXAMPLES:

The algorithms know the labels of a block by their positions in the passport::

    sage: from sage_wbptree.partitions.ground import ground_of
    sage: P = Passport({"a": 2, "b": 1, "c": -2, "d": -1})
    sage: p = PassportPartitions(P)([["a", "c"], ["b", "d"]])
    sage: sorted(ground_of(p).vertices(p))
    [[0, 2], [1, 3]]
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from sage.combinat.set_partition_ordered import OrderedSetPartition
from sage.structure.element import Element
from sage.structure.list_clone import ClonableArray
from sage.structure.parent import Parent

from ..passports.labels import AnyLabel, without_number_labels
from ..passports.model import PassportModel

Blocks = Iterable[Iterable[AnyLabel]]
# True on Sage 9.5, whose ordered partitions take no ``check``.
ALWAYS_CHECKS = "check" not in OrderedSetPartition.__init__.__code__.co_varnames
_UNCHECKED = {} if ALWAYS_CHECKS else {"check": False}


def sorting_order(labels: Sequence[Any]) -> list[int]:
    """Return the positions of the sorted ``labels``; those that cannot be sorted stay."""
    try:
        return sorted(range(len(labels)), key=labels.__getitem__)
    except TypeError:
        return list(range(len(labels)))


class Ground:
    """The ``elements`` that blocks hold for the vertices of ``model``, and Sage's ``twins`` on them."""

    def __init__(self, model: PassportModel, sage_sets: type) -> None:
        self.model = model
        self.elements = without_number_labels(model.labels)
        self.twins: Parent = sage_sets(frozenset(self.elements))

    @cached_property
    def places(self) -> list[int]:
        """The place of each vertex in the order of the labels, or else of the index set."""
        return sorting_order(sorting_order(self.model.labels))

    def element(self, label: Any) -> AnyLabel:
        return self.elements[self.model.find(label)]

    def twin(self, blocks: Blocks) -> Element:
        """Return Sage's own partition with these ``blocks``, which must partition the set."""
        return self.twins.element_class(self.twins, list(map(frozenset, blocks)), **_UNCHECKED)

    def vertices(self, blocks: Blocks) -> list[list[int]]:
        return [sorted(map(self.model.find, block)) for block in blocks]

    def labels(self, blocks: Blocks) -> list[list[Any]]:
        """Return the passport's own labels, each block in the order of the index set."""
        return [[self.model.labels[vertex] for vertex in block] for block in self.vertices(blocks)]


def ground_of(partition: ClonableArray) -> Ground:
    """Return the ground set of one of our partitions."""
    return partition.parent()._ground
