r"""
Trees, forests and their marked forms in JSON

EXAMPLES:

A document lists the edges with their weights, although the passport and the neighbors determine
them. A wrong weight is refused::

    sage: from sage_wbptree.trees.conversions.json_forests import forest_document
    sage: from sage_wbptree.trees.trees import system_of
    sage: T = LWBPTrees("2 1 | 3").first()
    sage: data = forest_document(system_of(T), "tree")
    sage: data["edges"], LWBPTree.from_json(data) == T
    ([[0, 2, '2'], [1, 2, '1']], True)
    sage: data["edges"][0][2] = "5"
    sage: LWBPTree.from_json(data)
    Traceback (most recent call last):
    ...
    ValueError: the edge from 2 to -3 is labeled 5, but the passport gives it weight 2
"""

from __future__ import annotations

import reprlib
from collections.abc import Collection
from typing import Any

from ...passports.json_passports import index_rows, read_rows
from ...passports.labels import AnyLabel
from ...passports.passport import Passport, model_of
from ...runtime.json_text import document, field, header
from ...weights import Weight
from ...weights.json_numbers import NumberReader, NumberWriter
from ..rotation_system import RotationSystem
from .graphs import check_weight
from .reading import named_by_labels


def forest_document(system: RotationSystem, kind: str) -> dict[str, object]:
    """Return the document of a forest of this ``kind``."""
    write = NumberWriter()
    data = {
        **header("tree"),
        "kind": kind,
        "indices": index_rows(system.model, write),
        "vertices": [
            {"index": index, "neighbors": list(around)}
            for index, around in zip(system.model.kinds, system.normal)
        ],
        "edges": [[*edge, write(weight)] for edge, weight in system.edge_weights().items()],
    }
    return {**data, "marks": list(system.marks)} if system.marks else data


def _positions(items: list[Any], size: int, what: str) -> list[int]:
    r"""
    Return ``items`` after checking that each is an integer in ``range(size)``, the number of
    ``what``.
    """
    for item in items:
        if type(item) is not int or not 0 <= item < size:
            raise ValueError(f"in the JSON, {reprlib.repr(item)} is not the number of {what}")
    return items


class StoredForest:
    r"""
    The passport, the neighbors and the marks in the JSON document ``source``.

    The ``kind`` of the document, such as a rooted tree, must be one of ``kinds``.
    """

    def __init__(self, source: Any, kinds: Collection[str]) -> None:
        data = self._data = document(source, "tree")
        kind = self.kind = field(data, "kind", str)
        if kind not in kinds:
            raise ValueError(f"in the JSON, the kind {kind!r:.60} is none of {', '.join(kinds)}")
        self._read = NumberReader()
        weights, counts = read_rows(field(data, "indices", list), self._read)
        self.passport, labels = Passport(weights, multiplicities=counts), list(weights)
        vertices = field(data, "vertices", list)
        indices = _positions([field(v, "index") for v in vertices], len(labels), "an index")
        given = dict(enumerate(labels[index] for index in indices))
        self._names = named_by_labels(model_of(self.passport), given)
        self.neighbors = {
            self._names[i]: self._named(field(v, "neighbors", list)) for i, v in enumerate(vertices)
        }
        self.marks = self._named(field(data, "marks", list)) if "marks" in data else []
        if len(self.marks) != (2 if kind.startswith(("rooted", "twice-marked")) else 0):
            raise ValueError(f"in the JSON, the marks do not suit a {kind}")

    def _named(self, items: list[Any]) -> list[AnyLabel]:
        """Return the labels of the vertices that have these numbers in the document."""
        return [self._names[v] for v in _positions(items, len(self._names), "a vertex")]

    def check_edges(self, edges: list[tuple[AnyLabel, AnyLabel, Weight]]) -> None:
        """Check that the document lists exactly these weighted ``edges``."""
        unseen: dict[tuple[AnyLabel, ...], Weight] = {(b, w): weight for b, w, weight in edges}
        for edge in field(self._data, "edges", list):
            ends = tuple(self._named(edge[:2])) if isinstance(edge, list) and len(edge) == 3 else ()
            if ends not in unseen:
                raise ValueError(f"in the JSON, {reprlib.repr(edge)} is no edge, or stands twice")
            check_weight(ends, self._read(edge[2]), unseen.pop(ends))
        if unseen:
            raise ValueError(f"in the JSON, {len(unseen)} of the edges are missing")
