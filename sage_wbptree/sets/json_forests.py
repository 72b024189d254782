r"""
Trees, forests and their marked forms in JSON
"""

from __future__ import annotations

import reprlib
from typing import Any

from ..passports.json_numbers import NumberReader, NumberWriter
from ..passports.json_passports import index_rows, read_rows
from ..passports.json_text import document, field, header
from ..passports.passport import Passport
from .forests import LWBPForests
from .graphs import check_weight
from .marked import RootedLWBPTrees, TwiceMarkedForests, TwiceMarkedTrees
from .rotation_input import named_by_labels
from .trees import LWBPTrees

_KINDS: dict[str, Any] = {
    "tree": LWBPTrees,
    "tree with zero edges allowed": lambda passport: LWBPTrees(passport, zero_edges=True),
    "forest": LWBPForests,
    "rooted tree": RootedLWBPTrees,
    "twice-marked tree": TwiceMarkedTrees,
    "twice-marked forest": TwiceMarkedForests,
}


def forest_data(forest: Any) -> dict[str, Any]:
    r"""
    Return the document of ``forest``.

    EXAMPLES::

        sage: from sage_wbptree.sets.json_forests import forest_data
        sage: forest_data(LWBPTrees("2 1 | 3").first())["edges"]
        [[0, 2, '2'], [1, 2, '1']]
    """
    passport, parent, write = forest.passport(), forest.parent(), NumberWriter()
    kind = next(kind for kind, make in _KINDS.items() if make is parent._constructor)
    data = {
        **header("tree"),
        "kind": kind + " with zero edges allowed" * parent._zero_edges,
        "indices": index_rows(passport._data, write),
        "vertices": [
            {"index": index, "neighbors": list(around)}
            for index, around in zip(passport._vertices.kinds, forest._normal)
        ],
        "edges": [[*edge, write(weight)] for edge, weight in forest._edge_weights().items()],
    }
    return {**data, "marks": list(forest._marks)} if hasattr(forest, "_marks") else data


def _positions(items: list[Any], size: int, what: str) -> list[int]:
    for item in items:
        if type(item) is not int or not 0 <= item < size:
            raise ValueError(f"in the JSON, {reprlib.repr(item)} is not the number of {what}")
    return items


def read_forest(source: Any) -> Any:
    r"""
    Return the element in ``source``, after checking all that it says.

    EXAMPLES::

        sage: from sage_wbptree.sets.json_forests import forest_data, read_forest
        sage: read_forest(forest_data(LWBPTrees("2 1 | 3").first()))
        {2: [-3], 1: [-3], -3: [2, 1]}
    """
    data, read = document(source, "tree"), NumberReader()
    if (kind := field(data, "kind", str)) not in _KINDS:
        raise ValueError(f"in the JSON, the kind {kind!r:.60} is none of {', '.join(_KINDS)}")
    weights, counts = read_rows(field(data, "indices", list), read)
    passport, labels = Passport(weights, multiplicities=counts), list(weights)
    vertices = field(data, "vertices", list)
    indices = _positions([field(v, "index") for v in vertices], len(labels), "an index")
    names = named_by_labels(passport, dict(enumerate(labels[index] for index in indices)))

    def named(items: list[Any]) -> list[Any]:
        return [names[vertex] for vertex in _positions(items, len(names), "a vertex")]

    system = {names[i]: named(field(v, "neighbors", list)) for i, v in enumerate(vertices)}
    marks = named(field(data, "marks", list)) if "marks" in data else []
    if len(marks) != (2 if kind.startswith(("rooted", "twice-marked")) else 0):
        raise ValueError(f"in the JSON, the marks do not suit a {kind}")
    forest = _KINDS[kind](passport)(system, *marks)
    unseen = {(black, white): weight for black, white, weight in forest.edges()}
    for edge in field(data, "edges", list):
        ends = tuple(named(edge[:2])) if isinstance(edge, list) and len(edge) == 3 else None
        if ends not in unseen:
            raise ValueError(f"in the JSON, {reprlib.repr(edge)} is no edge, or stands twice")
        check_weight(ends, read(edge[2]), unseen.pop(ends))
    if unseen:
        raise ValueError(f"in the JSON, {len(unseen)} of the edges are missing")
    return forest
