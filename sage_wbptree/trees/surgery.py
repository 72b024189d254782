r"""
Taking trees apart and putting them together

Each operation changes a *draft*: a plane tree whose vertices have weights and remember where they came
from, but have no names yet. The passport and the names are found at the end.

EXAMPLES::

    sage: from sage_wbptree.trees import surgery
    sage: from sage_wbptree.trees.trees import system_of
    sage: draft = surgery.without_leaf(system_of(LWBPTrees("2 1 | 3").first()), 2)
    sage: draft.weights, draft.named().passport
    ({1: 1, 2: -1}, (1 -1))
"""

from __future__ import annotations

import reprlib
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from ..algorithms import Edge, Rotation
from ..algorithms.rotations import renumbered, spanning_order
from ..passports.labels import AnyLabel, Label, label_text, parts_of, shows_weight
from ..passports.lookup import ByLabel
from ..passports.model import PassportModel
from ..passports.passport import Passport, model_of, without_labels
from ..weights import Weight
from ..weights.exact import are_equal, exact_weight, in_common_ring, weight_text
from ..weights.real_numbers import is_rational, sign
from .conversions.graphs import check_weight
from .rotation_system import RotationSystem


class Named(NamedTuple):
    """A finished tree, and for each tree that went into it the new name of each old vertex."""

    passport: Passport
    rotation: Rotation
    certificates: list[ByLabel[AnyLabel]]


def _is_named_by_weights(model: PassportModel) -> bool:
    """Return whether this is the trivial passport as it is typed with weights alone."""
    return len(set(model.integers)) == len(model.integers) and all(
        shows_weight(label, weight) and parts_of(label).subscript is None
        for label, weight, _ in model.rows()
    )


class Draft:
    """
    The vertices of these ``trees``, numbered one tree after the other, and any new ones after them.

    A vertex has its ``neighbors`` and its signed weight in ``weights``, whose keys are the vertices
    that are left, in their order. The user's ``own`` labels are kept by vertex.
    """

    def __init__(self, *trees: RotationSystem) -> None:
        self._trees = trees
        self.neighbors: list[tuple[int, ...]] = []
        self.weights: dict[int, Weight] = {}
        self.own: dict[int, AnyLabel] = {}
        for tree in trees:
            first = len(self.neighbors)
            self.neighbors += (
                [tuple([first + v for v in row]) for row in tree.rotation]
                if first
                else tree.rotation
            )
            self.weights.update(enumerate(tree.model.full.weights, first))
            self.own.update(
                (v, s) for v, s in enumerate(tree.labels, first) if not isinstance(s, Label)
            )

    def add_weight(self, vertex: int, amount: Weight) -> None:
        self.weights[vertex] = exact_weight(sum(in_common_ring([self.weights[vertex], amount])[1]))

    def new_leaf(self, neighbor: int, weight: Weight) -> int:
        """Return a new vertex, which its ``neighbor`` does not list yet."""
        leaf = len(self.neighbors)
        self.neighbors.append((neighbor,))
        self.weights[leaf] = exact_weight(weight)
        return leaf

    def replace(self, vertex: int, neighbor: int, *others: int) -> None:
        """Put ``others``, which may be none, in the place of a ``neighbor`` of ``vertex``."""
        row = self.neighbors[vertex]
        place = row.index(neighbor)
        self.neighbors[vertex] = (*row[:place], *others, *row[place + 1 :])

    def remove(self, vertices: Iterable[int]) -> None:
        for vertex in vertices:
            del self.weights[vertex]
            self.own.pop(vertex, None)

    def _in_the_trivial_passport(self) -> tuple[Passport, list[int]]:
        """Return the trivial passport, and the position in it of the weight of each vertex."""
        # Comparing real weights is slow, and most vertices share their weight's very object.
        keys: list[Hashable] = [w if is_rational(w) else (id(w),) for w in self.weights.values()]
        places = {key: place for place, key in enumerate(dict.fromkeys(keys))}
        different = dict(zip(map(places.__getitem__, keys), self.weights.values()))
        counts = Counter(map(places.__getitem__, keys))
        trivial, kinds = without_labels(Passport(different, multiplicities=counts))
        return trivial, [kinds[places[key]] for key in keys]

    def _among_own_labels(self, model: PassportModel, kinds: list[int]) -> dict[AnyLabel, Weight]:
        """Return the label and the weight of each vertex, whose weights are ``kinds`` of ``model``."""
        own, stems = set(map(label_text, self.own.values())), list(map(weight_text, model.weights))
        if len(own) < len(self.own):
            shared = Counter(map(label_text, self.own.values())).most_common(1)[0][0]
            raise ValueError(
                f"both trees have the label {shared}; call forget_labels() on one of them"
            )
        alike = Counter(stems[kind] for v, kind in zip(self.weights, kinds) if v not in self.own)
        numbered: Counter[str] = Counter()
        rows = {}
        for vertex, kind in zip(self.weights, kinds):
            label, weight = self.own.get(vertex), model.weights[kind]
            if label is None:
                numbered[stems[kind]] += 1
                is_alone = alike[stems[kind]] == 1 and stems[kind] not in own
                label = Label(weight, None if is_alone else numbered[stems[kind]])
            rows[label] = weight
        return rows

    def named(self) -> Named:
        """Return the tree, in the trivial passport if all that went into it were, and else in a full one."""
        passport, kinds = self._in_the_trivial_passport()
        vertices = model_of(passport).vertices_of(kinds)
        if self.own:
            rows = self._among_own_labels(model_of(passport), kinds)
            passport = Passport(rows)
            vertices = list(map(model_of(passport).find, rows))
        elif not all(_is_named_by_weights(tree.model) for tree in self._trees):
            passport = passport.full()
        new, labels = dict(zip(self.weights, vertices)), model_of(passport).full.labels
        rotation = renumbered(tuple(self.neighbors), new)
        certificates, first = [], 0
        for tree in self._trees:
            names = ByLabel[AnyLabel](tree.model.full.find, ())
            names.update((s, labels[new[v]]) for v, s in enumerate(tree.labels, first) if v in new)
            certificates.append(names)
            first += len(tree.labels)
        return Named(passport, rotation, certificates)


def _leaf(tree: RotationSystem, v: Any) -> tuple[int, int]:
    """Return the leaf that the user calls ``v``, and its neighbor."""
    leaf = tree.model.full.find(v)
    if (degree := len(tree.rotation[leaf])) > 1:
        raise ValueError(
            f"{tree.model.full.name(leaf)} is no leaf, since it has {degree} neighbors"
        )
    return leaf, tree.rotation[leaf][0]


def _edge_weight(given: Any) -> Weight:
    if sign(weight := exact_weight(given)) <= 0:
        raise ValueError(f"the weight of an edge must be positive, not {weight}")
    return weight


def without_leaf(tree: RotationSystem, v: Any) -> Draft:
    """Return the ``tree`` without the leaf ``v`` and its edge."""
    (leaf, neighbor), draft = _leaf(tree, v), Draft(tree)
    if len(tree.rotation) == 2:
        raise ValueError("this tree is a single edge, and a tree needs at least one")
    draft.replace(neighbor, leaf)
    draft.add_weight(neighbor, draft.weights[leaf])
    draft.remove([leaf])
    return draft


def with_leaf(tree: RotationSystem, v: Any, weight: Any, after: Any) -> Draft:
    """Return the ``tree`` with a new edge at ``v``, next anticlockwise ``after`` a neighbor."""
    full, draft = tree.model.full, Draft(tree)
    vertex = full.find(v)
    if after is None and len(tree.rotation[vertex]) > 1:
        listed = reprlib.repr([full.labels[u] for u in tree.normal[vertex]])
        raise ValueError(
            f"{full.name(vertex)} has the neighbors {listed}; give the one that the new edge follows "
            "anticlockwise as after="
        )
    previous = (
        tree.rotation[vertex][0] if after is None else sum(tree.edge_between(v, after)) - vertex
    )
    amount = _edge_weight(weight) * (1 if full.integers[vertex] > 0 else -1)
    draft.add_weight(vertex, amount)
    draft.replace(vertex, previous, previous, draft.new_leaf(vertex, -amount))
    return draft


def sides(tree: RotationSystem, u: Any, v: Any) -> list[Draft]:
    """Return the side of ``u`` and that of ``v``, each with a new leaf for the other end of their edge."""
    edge = black, white = tree.edge_between(u, v)
    weight, drafts = tree.edge_weights()[edge], []
    for near, far, leaf_weight in (black, white, -weight), (white, black, weight):
        draft = Draft(tree)
        draft.replace(far, near)
        draft.remove(spanning_order(tuple(draft.neighbors), [far])[0][1:])
        # The far end becomes the new leaf. It keeps its place in the order, but not its label.
        draft.neighbors[far], draft.weights[far] = (near,), exact_weight(leaf_weight)
        draft.own.pop(far, None)
        drafts.append(draft)
    return drafts if tree.model.full.find(u) == black else drafts[::-1]


def grafted(first: RotationSystem, u: Any, second: RotationSystem, v: Any) -> Draft:
    """Return the tree in which the edges of the leaves ``u`` and ``v`` have become one."""
    draft = Draft(first, second)
    leaf, neighbor = _leaf(first, u)
    other_leaf, other_neighbor = (len(first.rotation) + vertex for vertex in _leaf(second, v))
    weights = draft.weights[leaf], draft.weights[other_leaf]
    if sign(sum(in_common_ring(weights)[1])):
        raise ValueError(
            f"the two leaves must have opposite weights, not {weights[0]} and {weights[1]}; "
            "swap_colors() and with_edge_weights() change them"
        )
    draft.replace(neighbor, leaf, other_neighbor)
    draft.replace(other_neighbor, other_leaf, neighbor)
    draft.remove([leaf, other_leaf])
    return draft


def reweighted(tree: RotationSystem, weights: Any) -> Draft:
    """Return the ``tree`` in which the edges that are keys of ``weights`` have those weights."""
    if not isinstance(weights, Mapping):
        raise TypeError(f"give a dictionary {{(u, v): weight}}, not {reprlib.repr(weights)}")
    given: dict[Edge, Weight] = {}
    for ends, value in weights.items():
        edge, weight = read_edge(tree, ends), _edge_weight(value)
        if edge in given and not are_equal(given[edge], weight):
            raise ValueError(f"the edge {reprlib.repr(ends)} is given two weights")
        given[edge] = weight
    if zero := [edge for edge, n in tree.edge_integers().items() if not n and edge not in given]:
        ends = " to ".join(map(tree.model.full.name, zero[0]))
        raise ValueError(f"the edge from {ends} weighs zero; give it a positive weight too")
    # A vertex gets the sum of its edges anew, so that no old weight is left in it as a difference.
    draft, old = Draft(tree), tree.edge_weights()
    for vertex in {end for edge in given for end in edge}:
        color = 1 if tree.model.full.integers[vertex] > 0 else -1
        edges = [
            (vertex, other) if color > 0 else (other, vertex) for other in tree.rotation[vertex]
        ]
        terms = [given[edge] if edge in given else old[edge] for edge in edges]
        draft.weights[vertex] = exact_weight(color * sum(in_common_ring(terms)[1]))
    return draft


def read_edge(tree: RotationSystem, edge: Any) -> Edge:
    """Return the edge that the user gave as its two ends, or as a triple of ``edges()``."""
    if not isinstance(edge, (tuple, list, set, frozenset)) or len(edge) not in (2, 3):
        raise TypeError(f"give an edge as the pair of its ends, not {reprlib.repr(edge)}")
    u, v, *weight = edge
    found = tree.edge_between(u, v)
    if weight:
        check_weight((u, v), weight[0], tree.edge_weights()[found])
    return found
