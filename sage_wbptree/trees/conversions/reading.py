r"""
Reading a rotation system that the user gives, as a dictionary or as its text

EXAMPLES:

The vertices are numbered as in the passport. Each edge must be listed at both of its ends::

    sage: from sage_wbptree.passports.passport import model_of
    sage: from sage_wbptree.trees.conversions.reading import read_rotation
    sage: model = model_of(Passport("2 1 | 3"))
    sage: read_rotation(model, "{2: [-3], 1: [-3], -3: [2, 1]}")
    ((2,), (2,), (0, 1))
    sage: read_rotation(model, "{2: [-3], 1: [-3], -3: [2]}")
    Traceback (most recent call last):
    ...
    ValueError: 1 lists -3, which does not list it
"""

from __future__ import annotations

import numbers
import re
import reprlib
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeVar

from ...algorithms import Rotation
from ...passports.labels import AnyLabel, label_text
from ...passports.model import PassportModel
from ...runtime.sage_parts import is_instance
from ...structure.lists import is_permutation, is_sequence, items_of
from ...text.pasted import bare_formula
from ...text.tokens import split_text

Key = TypeVar("Key", bound=Hashable)


def listed_neighbors(system: Any) -> list[tuple[Any, list[Any]]]:
    """Return the pairs (vertex, neighbors) of a dictionary or of its text."""
    if isinstance(system, Mapping):
        for vertex, around in system.items():
            if not is_sequence(around):
                raise TypeError(
                    f"the neighbors of {label_text(vertex)} must be a list, in anticlockwise order"
                )
        return [(vertex, list(items_of(around))) for vertex, around in system.items()]
    if not isinstance(system, str):
        raise TypeError(
            "a rotation system is a dictionary {vertex: neighbors anticlockwise}, or its text, "
            f"not {reprlib.repr(system)}"
        )
    if system.lstrip().startswith('{"format"'):
        raise ValueError("this is JSON; give it to LWBPTree.from_json")
    if re.match(r"\s*\(\s*\{", system):
        raise ValueError("this has marks; give it to a set such as TwiceMarkedTrees(passport)")
    items = [split_text(item, ":") for item in split_text(bare_formula(system), ",", "{}")]
    for item in items:
        if len(item) != 2:
            raise ValueError(f"{reprlib.repr(':'.join(item))} is not 'vertex: [neighbors]'")
    return [(vertex, split_text(around, ",", "[]")) for vertex, around in items]


def read_rotation(model: PassportModel, system: Any) -> Rotation:
    r"""
    Return the rotation system that the user gave as ``system``, with the vertices numbered.

    It is checked to be a simple bipartite graph on all vertices of ``model``, but not to be a
    tree.
    """
    find, name, weights = model.full.find, model.full.name, model.full.integers
    given: dict[int, tuple[int, ...]] = {}
    for key, neighbors in listed_neighbors(system):
        vertex = find(key)
        if vertex in given:
            raise ValueError(f"vertex {name(vertex)} is given twice")
        given[vertex] = tuple(map(find, neighbors))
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


def _permutation(model: PassportModel, images: Mapping[Any, Any]) -> list[int]:
    r"""
    Return the permutation of the labels of ``model`` that ``images`` gives, as a list of
    positions.

    A label that is not named stays fixed. An image must have the weight and the multiplicity of
    its label.
    """
    pairs = [(model.find(old), model.find(new)) for old, new in images.items()]
    moved = dict(pairs)
    if len(moved) < len(pairs):
        twice = Counter(old for old, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"the label {model.name(twice)} is given twice")
    for old, new in pairs:
        for what, column in ("weights", model.integers), ("multiplicities", model.multiplicities):
            if column[old] != column[new]:
                raise ValueError(
                    f"{model.name(old)} cannot become {model.name(new)}, since their {what} differ"
                )
    found = [moved.get(kind, kind) for kind in range(len(model.labels))]
    if len(set(found)) < len(found):
        twice = Counter(found).most_common(1)[0][0]
        raise ValueError(f"this is no permutation: two labels would become {model.name(twice)}")
    return found


def _points(images: Any) -> list[Hashable] | None:
    """Return the points on which ``images`` acts, if it is a permutation of Sage's."""
    if is_permutation(images):
        return sorted(images)
    module, name = "sage.groups.perm_gps.permgroup_element", "PermutationGroupElement"
    return list(images.parent().domain()) if is_instance(images, module, name) else None


def read_relabeling(model: PassportModel, images: Any) -> list[int]:
    """Return the image of each vertex, from the user's permutation of labels or of vertices."""
    vertices = model.full.labels
    if (points := _points(images)) is not None:
        images = {point: images(point) for point in points}
        has_integer_labels = any(isinstance(vertex, numbers.Integral) for vertex in vertices)
        if not has_integer_labels and set(points) == set(range(1, len(points) + 1)):
            if len(points) > len(vertices):
                raise ValueError(
                    f"this permutes {len(points)} points, but there are {len(vertices)} vertices"
                )
            return _permutation(
                model.full, {vertices[i - 1]: vertices[j - 1] for i, j in images.items()}
            )
    elif callable(images):
        return _permutation(model.full, {vertex: images(vertex) for vertex in vertices})
    elif not isinstance(images, Mapping):
        raise TypeError(
            "give a dictionary {old label: new label}, a function or a permutation, "
            f"not {reprlib.repr(images)}"
        )
    try:
        for label in (*images, *images.values()):
            model.find(label)
    except ValueError:
        return _permutation(model.full, images)
    kinds = _permutation(model, images)
    return model.vertices_of([kinds[kind] for kind in model.kinds])


def named_by_labels(model: PassportModel, labels: Mapping[Key, Any]) -> dict[Key, AnyLabel]:
    r"""
    Return a vertex of ``model`` for each key, such that it has the label ``labels[key]``.

    If the keys are the vertices of ``model`` already, each stays as it is.
    """
    size = model.multiset.size()
    if len(labels) != size:
        raise ValueError(f"there are {len(labels)} vertices, and the passport has {size}")
    kinds = {key: model.find(label) for key, label in labels.items()}
    if kinds == dict(zip(model.full.labels, model.kinds)):
        return {key: key for key in kinds}
    if Counter(kinds.values()) != dict(enumerate(model.multiplicities)):
        raise ValueError("the labels of the vertices do not have the passport's multiplicities")
    return {key: model.full.labels[v] for key, v in zip(kinds, model.vertices_of(kinds.values()))}


def renamed(
    system: Mapping[Key, Sequence[Key]], names: Mapping[Key, AnyLabel]
) -> dict[AnyLabel, list[AnyLabel]]:
    """Return the dictionary of neighbors with new ``names`` for its vertices."""
    return {names[vertex]: [names[u] for u in around] for vertex, around in system.items()}
