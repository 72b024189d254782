r"""
Reading and checking a rotation system that the user gives
"""

from __future__ import annotations

import re
import reprlib
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from ..algorithms.construction import Rotation
from ..algorithms.rotations import branch_sums
from ..passports.labels import label_text
from ..passports.passport import Passport

_PIECE = re.compile(r"""(?<!\\)'(?:[^'\\]|\\.)*'|"[^"]*"|[^'",;:()\[\]{}]+|.""", re.DOTALL)


def split_text(text: str, separator: str, brackets: str = "") -> list[str]:
    r"""
    Split printed ``text`` where no bracket or quote is open, within its outer ``brackets``.

    EXAMPLES::

        sage: from sage_wbptree.sets.rotation_input import split_text
        sage: split_text("(1, [2, 3], 'a,b')", ",", "()")
        ['1', '[2, 3]', "'a,b'"]
    """
    text = text.strip()
    if brackets:
        if text[:1] + text[-1:] != brackets:
            raise ValueError(f"{reprlib.repr(text)} should stand between {' and '.join(brackets)}")
        text = text[1:-1]
    parts: list[list[str]] = [[]]
    depth = 0
    for piece in _PIECE.findall(text):
        depth += (piece in ("(", "[", "{")) - (piece in (")", "]", "}"))
        if piece == separator and not depth:
            parts.append([])
        else:
            parts[-1].append(piece)
    return ["".join(part).strip() for part in parts] if text.strip() else []


def _items(system: Any) -> Iterable[tuple[Any, Any]]:
    if isinstance(system, Mapping):
        return system.items()
    if not isinstance(system, str):
        raise TypeError(
            "a rotation system is a dictionary {vertex: neighbors anticlockwise}, or its text, "
            f"not {reprlib.repr(system)}"
        )
    items = [split_text(item, ":") for item in split_text(system, ",", "{}")]
    for item in items:
        if len(item) != 2:
            raise ValueError(f"{reprlib.repr(':'.join(item))} is not 'vertex: [neighbors]'")
    return [(vertex, split_text(around, ",", "[]")) for vertex, around in items]


def read_rotation(passport: Passport, system: Any) -> Rotation:
    r"""
    Return the rotation of ``system``, checked to be a graph on the vertices of ``passport``.

    EXAMPLES::

        sage: from sage_wbptree.sets.rotation_input import read_rotation
        sage: read_rotation(Passport("2 1 | 3"), {2: [-3], 1: [-3], -3: [1, 2]})
        ((2,), (2,), (1, 0))
    """
    full = passport.full()
    find, weights = full._find, full._data.integers

    def name(vertex: int) -> str:
        return label_text(full.index_set()[vertex])

    given: dict[int, tuple[int, ...]] = {}
    for key, around in _items(system):
        vertex = find(key)
        if vertex in given:
            raise ValueError(f"vertex {name(vertex)} is given twice")
        if isinstance(around, (str, Mapping, set, frozenset)) or not hasattr(around, "__len__"):
            raise TypeError(
                f"the neighbors of {name(vertex)} must be a list, in anticlockwise order"
            )
        given[vertex] = tuple(map(find, around))
    darts = set()
    for vertex in range(len(weights)):
        if not given.get(vertex):
            raise ValueError(f"vertex {name(vertex)} has no neighbors")
        for other in given[vertex]:
            if (vertex, other) in darts:
                raise ValueError(f"the edge from {name(vertex)} to {name(other)} stands twice")
            if (weights[vertex] > 0) == (weights[other] > 0):
                raise ValueError(
                    f"the edge from {name(vertex)} to {name(other)} joins vertices of the same color"
                )
            darts.add((vertex, other))
    for vertex, around in given.items():
        for other in around:
            if (other, vertex) not in darts:
                raise ValueError(f"{name(vertex)} lists {name(other)}, which does not list it")
    return tuple([given[vertex] for vertex in range(len(weights))])


def check_forest(
    passport: Passport, rotation: Rotation, connected: bool, zero_edges: bool = False
) -> None:
    r"""
    Check that the graph ``rotation`` is a forest of ``passport``, and a tree if ``connected``.

    EXAMPLES::

        sage: from sage_wbptree.sets.rotation_input import check_forest
        sage: check_forest(Passport("2 1 | 2 1"), ((2r,), (3r,), (0r,), (1r,)), True)
        Traceback (most recent call last):
        ...
        ValueError: this is no tree: vertex 1 is not connected to 2
    """
    data = passport._vertices.data
    parents, sums = branch_sums(rotation, data.integers)

    def name(vertex: int) -> str:
        return label_text(data.labels[vertex])

    def exact_sum(vertex: int) -> Any:
        return branch_sums(rotation, data.weights)[1][vertex]

    for vertex, around in enumerate(rotation):
        for other in around:
            if parents[vertex] != other and parents[other] != vertex:
                raise ValueError(f"the edge from {name(vertex)} to {name(other)} is on a cycle")
        if connected and vertex and parents[vertex] < 0:
            raise ValueError(
                f"this is no tree: vertex {name(vertex)} is not connected to {name(0)}"
            )
    for vertex, parent in enumerate(parents):
        if parent < 0 and sums[vertex]:
            raise ValueError(
                f"the weights in the component of {name(vertex)} sum to {exact_sum(vertex)}, not 0"
            )
    for vertex, parent in enumerate(parents):
        color = 1 if data.integers[vertex] > 0 else -1
        if parent >= 0 and color * sums[vertex] < (0 if zero_edges else 1):
            raise ValueError(
                f"the edge from {name(vertex)} to {name(parent)} would have weight "
                f"{color * exact_sum(vertex)}, which is not positive"
            )


def named_by_labels(passport: Passport, labels: Mapping[Any, Any]) -> dict[Any, Any]:
    r"""
    Return a vertex of ``passport`` for each key of ``labels``, with the label given there.

    Keys that already are such vertices stay as they are.

    EXAMPLES::

        sage: from sage_wbptree.sets.rotation_input import named_by_labels
        sage: named_by_labels(Passport("1^2 | 2"), {"a": 1, "b": -2, "c": 1})
        {'a': 1_1, 'b': -2, 'c': 1_2}
    """
    size = passport._multiset.size()
    if len(labels) != size:
        raise ValueError(f"there are {len(labels)} vertices, and the passport has {size}")
    kinds = {key: passport._find(label) for key, label in labels.items()}
    vertices = passport._vertices
    if kinds == dict(zip(vertices.data.labels, vertices.kinds)):
        return {key: key for key in kinds}
    if Counter(kinds.values()) != dict(enumerate(passport._data.multiplicities)):
        raise ValueError("the labels of the vertices do not have the passport's multiplicities")
    unused = list(map(iter, vertices.members))
    return {key: vertices.data.labels[next(unused[kind])] for key, kind in kinds.items()}
