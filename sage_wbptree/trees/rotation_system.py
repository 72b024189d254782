r"""
The rotation system: a tree or forest as the conversions, pictures and dessins know it
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..algorithms import Edge, Rotation
from ..algorithms.canonical import canonical_start
from ..algorithms.edges import oriented_edges
from ..algorithms.rotations import branch_sums, normalized, preorder, renumbered, spanning_order
from ..passports.labels import AnyLabel, label_text
from ..passports.model import PassportModel
from ..weights import Weight

if TYPE_CHECKING:
    from ..dessins.shapes.positions import TrueShape


@dataclass(frozen=True, eq=False)
class RotationSystem:
    r"""
    The anticlockwise ``rotation`` at each vertex of a passport's ``model``, and any ``marks``.

    EXAMPLES::

        sage: from sage_wbptree.trees.trees import system_of
        sage: system = system_of(LWBPTrees("2 1 | 3").first())
        sage: system.normal, system.edge_weights()
        (((2,), (2,), (0, 1)), {(0, 2): 2, (1, 2): 1})
    """

    model: PassportModel
    rotation: Rotation
    marks: tuple[int, ...] = ()

    @property
    def labels(self) -> tuple[AnyLabel, ...]:
        """The name of each vertex."""
        return self.model.full.labels

    @cached_property
    def normal(self) -> Rotation:
        """The rotation with each cyclic order starting at its least vertex."""
        return normalized(self.rotation)

    def is_connected(self) -> bool:
        return sum(map(len, self.rotation)) == 2 * len(self.rotation) - 2

    def neighbors(self) -> dict[AnyLabel, list[AnyLabel]]:
        """Return the dictionary that users give and see."""
        labels = self.labels
        return {label: [labels[v] for v in around] for label, around in zip(labels, self.normal)}

    def text(self) -> str:
        names = list(map(label_text, self.labels))
        rows = [", ".join([names[v] for v in around]) for around in self.normal]
        forest = "{" + ", ".join([f"{name}: [{row}]" for name, row in zip(names, rows)]) + "}"
        marks = ", ".join([names[mark] for mark in self.marks])
        return f"({forest}; {marks})" if marks else forest

    def renamed(self, images: Sequence[int], model: PassportModel | None = None) -> RotationSystem:
        """Return the system in which each vertex has the number of its image, in this or another ``model``."""
        rotation = renumbered(self.rotation, dict(enumerate(images)))
        return RotationSystem(model or self.model, rotation, tuple([images[v] for v in self.marks]))

    def moved(self, model: PassportModel, kinds: Sequence[int]) -> RotationSystem:
        """Return the system of ``model`` in which the label at position ``k`` has become ``kinds[k]``."""
        return self.renamed(model.vertices_of([kinds[kind] for kind in self.model.kinds]), model)

    def standard_start(self) -> tuple[int, int]:
        """
        Return the first two vertices of a walk round this tree that is the same for equal trees.

        With marks, it leaves the first towards the second.
        """
        if not self.marks:
            return canonical_start(self.rotation, self.model.kinds)
        first, last = self.marks
        is_edge = last in self.rotation[first]
        return first, last if is_edge else spanning_order(self.rotation, [last])[1][first]

    def standard_names(self) -> Sequence[int]:
        """Return the image of each vertex, when alike ones are numbered along the standard walk."""
        if self.model.is_full:
            return range(len(self.rotation))
        met = preorder(self.rotation, *self.standard_start())[0]
        names = dict(zip(met, self.model.vertices_of(self.model.kinds_of(met))))
        return [names[vertex] for vertex in range(len(met))]

    def standard(self) -> RotationSystem:
        """Return the isomorphic system with the :meth:`standard_names`."""
        return self if self.model.is_full else self.renamed(self.standard_names())

    def edge_between(self, u: Any, v: Any) -> Edge:
        """Return the black and the white end of the edge between two vertices that the user names."""
        full = self.model.full
        first, second = full.find(u), full.find(v)
        # A hub has many neighbors, so the search is made at the other end.
        small, large = sorted((first, second), key=lambda vertex: len(self.rotation[vertex]))
        if large not in self.rotation[small]:
            raise ValueError(f"there is no edge from {full.name(first)} to {full.name(second)}")
        return (first, second) if full.integers[first] > 0 else (second, first)

    def _edges(self, weights: Sequence[Weight]) -> dict[Edge, Weight]:
        edges = oriented_edges(self.rotation, weights, self.model.full.integers)
        return dict(sorted(edges.values()))

    @cached_property
    def _edge_weights(self) -> dict[Edge, Weight]:
        return self._edges(self.model.full.weights)

    def edge_weights(self) -> Mapping[Edge, Weight]:
        """Return the exact weight of each edge (black, white), in increasing order of the edges."""
        return self._edge_weights

    def edge_integers(self) -> dict[Edge, int]:
        """Return the weight of each edge in the integer model."""
        return self._edges(self.model.full.integers)

    def check(self, connected: bool, zero_edges: bool = False) -> None:
        """Check that this graph is a forest of the passport, and a tree if ``connected``."""
        rotation, full, name = self.rotation, self.model.full, self.model.full.name
        parents, sums = branch_sums(rotation, full.integers)

        def exact_sum(vertex: int) -> Weight:
            return branch_sums(rotation, full.weights)[1][vertex]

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
            color = 1 if full.integers[vertex] > 0 else -1
            if parent >= 0 and color * sums[vertex] < (0 if zero_edges else 1):
                raise ValueError(
                    f"the edge from {name(vertex)} to {name(parent)} would have weight "
                    f"{color * exact_sum(vertex)}, which is not positive"
                )

    @cached_property
    def shape(self) -> TrueShape:
        """The true shape of a tree."""
        from ..dessins.shapes.positions import TrueShape

        return TrueShape(
            self.rotation, self.model.full.integers, self.edge_weights(), self.edge_integers()
        )
