r"""
Plane forests as Sage graphs, and back

EXAMPLES:

The labels of the edges give the weights of the vertices, once a black vertex is named. Sage's
embeddings are clockwise, so each cyclic order is reversed::

    sage: from sage_wbptree.trees.conversions.graphs import graph_labels, graph_system
    sage: G = Graph([("o", "x", 3), ("o", "y", 2), ("o", "z", 1)])
    sage: G.set_embedding({"o": ["x", "y", "z"], "x": ["o"], "y": ["o"], "z": ["o"]})
    sage: passport, _ = graph_labels(G, black="o")
    sage: [passport.weight(v) for v in "oxyz"]
    [6, -3, -2, -1]
    sage: graph_system(G)["o"]
    ['z', 'y', 'x']
"""

from __future__ import annotations

import reprlib
from collections import Counter
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from ...drawing.layout import quick_layout
from ...passports.labels import AnyLabel, label_text, parts_of
from ...passports.passport import Passport
from ...runtime.sage_parts import is_instance, require
from ...runtime.warning import warn
from ...weights import Weight
from ...weights.exact import exact_weight, in_common_ring
from ...weights.real_numbers import sign
from ..rotation_system import RotationSystem
from .drawn_graphs import drawn_system, is_drawn_otherwise
from .printed_trees import are_labels, warn_of_nominal_labels

if TYPE_CHECKING:
    from sage.graphs.graph import Graph


def graph_of(system: RotationSystem) -> Graph:
    """Return the weighted and embedded graph, which knows the label and weight of each vertex."""
    require("a graph", "graphs")
    from sage.graphs.graph import Graph

    model, labels = system.model, system.labels
    edges = [(labels[b], labels[w], weight) for (b, w), weight in system.edge_weights().items()]
    graph = Graph([list(labels), edges], format="vertices_and_edges", weighted=True)
    # Sage's set_embedding would check it again, which takes longer than building the graph.
    graph._embedding = {vertex: around[::-1] for vertex, around in system.neighbors().items()}
    entries = [{"label": model.labels[k], "weight": model.weights[k]} for k in model.kinds]
    graph.set_vertices(dict(zip(labels, entries)))
    graph.set_pos({v: (z.real, z.imag) for v, z in zip(labels, quick_layout(system.rotation))})
    return graph


def is_graph(data: object) -> bool:
    return is_instance(data, "sage.graphs.graph", "Graph")


def tells_its_labels(data: Any) -> bool:
    r"""
    Return whether ``data`` is a graph whose vertices carry a label and a weight, as from
    :func:`graph_of`.
    """
    if not is_graph(data) or not data.order():
        return False
    entries = data.get_vertices().values()
    return all(isinstance(entry, dict) and entry.keys() >= {"label", "weight"} for entry in entries)


def graph_system(graph: Any) -> dict[Hashable, list[Hashable]]:
    """Return the neighbors of each vertex of an embedded ``graph`` in anticlockwise order."""
    if not is_graph(graph):
        raise TypeError(f"{reprlib.repr(graph)} is not an undirected Sage graph; give a Graph")
    if graph.has_multiple_edges() or graph.has_loops():
        raise ValueError("the graph has a loop or a multiple edge; give weights as edge labels")
    embedding = getattr(graph, "_embedding", None) or {}
    is_drawn = graph.get_pos() and max(graph.degree(), default=0) > 2
    if is_drawn and not embedding:
        return drawn_system({vertex: graph.neighbors(vertex) for vertex in graph}, graph.get_pos())
    system = {}
    for vertex in graph:
        around = graph.neighbors(vertex)
        if len(around) > 2 and Counter(embedding.get(vertex, ())) != Counter(around):
            raise ValueError(
                f"the graph has no valid embedding at {label_text(vertex)}; call set_embedding, or set_pos"
            )
        system[vertex] = list(embedding[vertex])[::-1] if len(around) > 2 else around
    if is_drawn and is_drawn_otherwise(system, graph.get_pos()):
        warn(
            "the positions of the graph contradict its embedding, which was used; methods such as "
            "genus() leave an arbitrary one. Give Graph(G.edges(), pos=G.get_pos()) to use the "
            "positions, or call G.set_pos({}) to keep the embedding"
        )
    return system


def check_weight(edge: tuple[AnyLabel, ...], given: Any, weight: Weight) -> None:
    """Check that what was ``given`` as the weight of ``edge``, if anything, is its ``weight``."""
    if given is not None:
        theirs, ours = in_common_ring([exact_weight(given), exact_weight(weight)])[1]
        if sign(theirs - ours):
            raise ValueError(
                f"the edge from {' to '.join(map(label_text, edge))} is labeled {given}, "
                f"but the passport gives it weight {weight}"
            )


def check_edge_labels(graph: Graph, system: RotationSystem) -> None:
    """Check that the labeled edges of ``graph`` have the weights that they have in ``system``."""
    weights, find = system.edge_weights(), system.model.full.find
    for a, b, label in graph.edge_iterator():
        ends = find(a), find(b)
        check_weight((a, b), label, weights[ends if ends in weights else ends[::-1]])


def _signed_degrees(graph: Graph, black: Any) -> dict[Hashable, Weight]:
    r"""
    Return for each vertex the sum of the weights of its edges, negated if it is white.

    The labels of the edges are their weights, with 1 for ``None``. The vertices at an even
    distance from ``black`` are black.
    """
    if black not in graph:
        by_text = {label_text(vertex): vertex for vertex in graph}
        if not isinstance(black, str) or black not in by_text:
            raise ValueError(f"{reprlib.repr(black)} is not a vertex of the graph")
        black = by_text[black]
    distances = graph.shortest_path_lengths(black, algorithm="BFS")
    if len(distances) < graph.order():
        raise ValueError("this is no tree: the graph is not connected")
    degrees = {}
    for vertex in graph:
        labels = [graph.edge_label(vertex, other) for other in graph.neighbors(vertex)]
        weights = [exact_weight(1 if label is None else label) for label in labels]
        if any(sign(weight) < 0 for weight in weights):
            raise ValueError(f"an edge at {label_text(vertex)} has a negative weight")
        if not any(map(sign, weights)):
            raise ValueError(f"vertex {label_text(vertex)} has no edge of positive weight")
        degrees[vertex] = (-1) ** int(distances[vertex]) * sum(in_common_ring(weights)[1])
    return degrees


def graph_labels(graph: Graph, black: Any) -> tuple[Passport, dict[Hashable, AnyLabel]]:
    """Return the passport of ``graph``, and the label in it of each vertex."""
    if black is not None:
        return Passport(_signed_degrees(graph, black)), {vertex: vertex for vertex in graph}
    data = {vertex: graph.get_vertex(vertex) for vertex in graph}
    if not tells_its_labels(graph):
        if not are_labels(graph):
            raise ValueError("the graph does not tell its colors; name one vertex as black=")
        warn_of_nominal_labels(graph)
        data = {vertex: {"label": vertex, "weight": parts_of(vertex).weight} for vertex in graph}
    labels = {vertex: entry["label"] for vertex, entry in data.items()}
    weights = {entry["label"]: entry["weight"] for entry in data.values()}
    return Passport(weights, multiplicities=Counter(labels.values())), labels


@contextmanager
def advice_on_edits(graph: Graph, black: Any) -> Iterator[None]:
    """Explain an error that comes of the old weights which the vertices of ``graph`` still carry."""
    try:
        yield
    except ValueError as error:
        is_ours = black is None and any(isinstance(x, dict) for x in graph.get_vertices().values())
        if type(error) is not ValueError or not is_ours:
            raise
        raise ValueError(
            f"{error}. The vertices of a graph from to_graph() keep their weights when it is edited; "
            "call LWBPTree(G, black=v) with a black vertex to take the weights from its edges, or "
            "change the tree by delete_leaf, add_leaf, cut, graft or with_edge_weights"
        ) from None
