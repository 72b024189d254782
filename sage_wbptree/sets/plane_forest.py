r"""
What trees, forests and their marked forms have in common
"""

from __future__ import annotations

import json
from functools import cached_property
from typing import Any

from sage.structure.element import Element

from ..algorithms.construction import Rotation
from ..algorithms.rotations import branch_sums, components, normalized, renumbered
from ..passports.labels import label_text
from ..passports.passport import Passport
from ..sage_parts import is_instance
from .base import PassportElement, PassportSet
from .graphs import check_weight, graph_of, graph_system
from .pictures import ForestPictures, Gallery
from .rotation_input import check_forest, read_rotation


class PlaneForest(ForestPictures, PassportElement):
    r"""
    A labeled weighted bi-colored plane forest, possibly connected or marked.

    It prints as each vertex with its neighbors in anticlockwise order. That
    determines the edge weights, and its parent reads the text back.

    EXAMPLES::

        sage: T = LWBPTrees("3 1_1 1_2 | 4 1").first(); T
        {3: [-4, -1], 1_1: [-4], 1_2: [-4], -4: [3, 1_1, 1_2], -1: [3]}
        sage: T.parent()(repr(T)) == T
        True
    """

    def __init__(self, parent: PassportSet, rotation: Rotation) -> None:
        Element.__init__(self, parent)
        self._rotation = rotation

    @cached_property
    def _normal(self) -> Rotation:
        return normalized(self._rotation)

    @property
    def _key(self) -> tuple[Any, ...]:
        return 0, self._normal

    def _system(self) -> dict[Any, list[Any]]:
        names = self.parent()._names
        return {name: [names[v] for v in around] for name, around in zip(names, self._normal)}

    def _repr_(self) -> str:
        texts = list(map(label_text, self.parent()._names))
        rows = [", ".join([texts[v] for v in around]) for around in self._normal]
        return "{" + ", ".join([f"{text}: [{row}]" for text, row in zip(texts, rows)]) + "}"

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parent(), (self._system(),)

    def _edge_weights(self, weights: Any = None) -> dict[tuple[int, int], Any]:
        """The weight of each edge (black, white), in the order of ``edges``."""
        integers = self.parent()._integers
        parents, sums = branch_sums(
            self._rotation, weights or self.passport()._vertices.data.weights
        )
        return {
            (black, white): sums[black] if parents[black] == white else -sums[white]
            for black, around in enumerate(self._normal)
            if integers[black] > 0
            for white in sorted(around)
        }

    def _test_edge_weights(self, **options: Any) -> None:
        tester = self._tester(**options)
        sums = [0] * len(self._rotation)
        for (black, white), weight in self._edge_weights(self.parent()._integers).items():
            tester.assertGreaterEqual(weight, 0 if self.parent()._zero_edges else 1)
            sums[black] += weight
            sums[white] -= weight
        tester.assertEqual(tuple(sums), self.parent()._integers)

    def vertices(self) -> list[Any]:
        r"""
        Return the vertices, which are the labels of the full passport.

        EXAMPLES::

            sage: LWBPTrees("1^3 | 3").first().vertices()
            [1_1, 1_2, 1_3, -3]
        """
        return list(self.parent()._names)

    def edges(self) -> list[tuple[Any, Any, Any]]:
        r"""
        Return the edges as triples (black vertex, white vertex, weight).

        EXAMPLES::

            sage: LWBPTrees("3 1^2 | 4 1").first().edges()
            [(3, -4, 2), (3, -1, 1), (1_1, -4, 1), (1_2, -4, 1)]
        """
        names = self.parent()._names
        return [(names[b], names[w], weight) for (b, w), weight in self._edge_weights().items()]

    def neighbors(self, v: Any) -> list[Any]:
        r"""
        Return the neighbors of ``v`` in anticlockwise order, from the least one.

        EXAMPLES::

            sage: [T.neighbors(-4) for T in LWBPTrees("3 1_1 1_2 | 4 1")]
            [[3, 1_1, 1_2], [3, 1_2, 1_1]]
        """
        parent = self.parent()
        return [parent._names[other] for other in self._normal[parent._find(v)]]

    def weight(self, v: Any) -> Any:
        r"""
        Return the signed weight of the vertex ``v``.

        EXAMPLES::

            sage: LWBPTrees("1^3 | 3").first().weight("1_2")
            1
        """
        return self.passport().full().weight(v)

    def label(self, v: Any) -> Any:
        r"""
        Return the index in the passport that the vertex ``v`` carries.

        EXAMPLES::

            sage: T = LWBPTrees("1^3 | 3").first()
            sage: [T.label(v) for v in T.vertices()]
            [1, 1, 1, -3]
        """
        passport = self.passport()
        return passport.index_set()[passport._vertices.kinds[self.parent()._find(v)]]

    def is_tree(self) -> bool:
        r"""
        Return whether this is connected.

        EXAMPLES::

            sage: [F.is_tree() for F in LWBPForests("2 1 | 2 1")]
            [False, True]
        """
        return sum(map(len, self._rotation)) == 2 * len(self._rotation) - 2

    def connected_components(self) -> list[Any]:
        r"""
        Return the components, each a tree of its own subpassport.

        EXAMPLES::

            sage: LWBPForests("2 1 | 2 1").first().connected_components()
            [{2: [-2], -2: [2]}, {1: [-1], -1: [1]}]
        """
        from .trees import LWBPTrees

        passport = self.passport()
        if self.is_tree():
            zero_edges = self.parent()._zero_edges
            return [LWBPTrees(passport, zero_edges=zero_edges)._make(self._rotation)]
        return [
            LWBPTrees(passport._restricted(part))._make(
                renumbered(self._rotation, {vertex: i for i, vertex in enumerate(sorted(part))})
            )
            for part in components(self._rotation)
        ]

    def to_graph(self) -> Any:
        r"""
        Return a new weighted Sage graph, with the embedding set; Sage's is clockwise.

        ``get_vertex(v)`` holds the label and the weight of ``v``. Marks are left
        out. The parent, or :meth:`LWBPTree.from_graph`, converts it back.

        EXAMPLES::

            sage: T = LWBPTrees("3 1_1 1_2 | 4 1").first()
            sage: G = T.to_graph()
            sage: T.neighbors(-4), G.get_embedding()[T.vertices()[3]]
            ([3, 1_1, 1_2], [1_2, 1_1, 3])
            sage: G.diameter(), T.parent()(G) == T
            (3, True)
        """
        return graph_of(self)

    def to_json(self) -> str:
        r"""
        Return this as JSON with exact weights, which :meth:`LWBPTree.from_json` reads.

        EXAMPLES::

            sage: import json
            sage: json.loads(LWBPTrees("1/2 1 | 3/2").first().to_json())["edges"]
            [[0, 2, '1'], [1, 2, '1/2']]
        """
        from .json_forests import forest_data

        return json.dumps(forest_data(self))


class PlaneForestSet(Gallery, PassportSet):
    r"""
    A set of trees or forests.

    EXAMPLES::

        sage: from sage_wbptree.sets.plane_forest import PlaneForestSet
        sage: isinstance(LWBPForests("2 1 | 2 1"), PlaneForestSet)
        True
    """

    _connected = True
    _zero_edges = False

    def _is_empty(self) -> bool:
        return self._connected and not self._zero_edges and not self._passport.has_tree()

    @property
    def _kinds(self) -> tuple[tuple[int, ...], tuple[tuple[int, ...], ...]]:
        """The weight and the vertices of each index."""
        return self._passport._data.integers, self._passport._vertices.members

    def _make(self, rotation: Rotation, *marks: int) -> Any:
        return self.element_class(self, rotation, *marks)

    def _checked_rotation(self, data: Any) -> Rotation:
        passport: Passport = self._passport
        is_graph = is_instance(data, "sage.graphs.graph", "Graph")
        if isinstance(data, PlaneForest):
            self._require_same_passport(data)
            rotation = data._rotation
        else:
            rotation = read_rotation(passport, graph_system(data) if is_graph else data)
        check_forest(passport, rotation, self._connected, self._zero_edges)
        if is_graph:
            weights = PlaneForest(self, rotation)._edge_weights()
            for a, b, label in data.edge_iterator():
                ends = self._find(a), self._find(b)
                check_weight((a, b), label, weights[ends if ends in weights else ends[::-1]])
        return rotation

    def _element_constructor_(self, data: Any) -> Any:
        if hasattr(data, "_marks"):
            raise TypeError("this has marks; call .tree() or .forest() to forget them")
        return self._make(self._checked_rotation(data))
