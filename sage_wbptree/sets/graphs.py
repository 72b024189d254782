r"""
Plane forests as Sage graphs, and back
"""

from __future__ import annotations

import reprlib
from collections import Counter
from typing import Any

from ..passports.labels import Label, label_text
from ..passports.passport import Passport
from ..passports.real_numbers import sign
from ..passports.weights import exact_weight, in_common_ring
from ..sage_parts import is_instance, require

_MOST_PLACED = 200


def graph_of(forest: Any) -> Any:
    r"""
    Return the Sage graph of ``forest``.

    EXAMPLES::

        sage: from sage_wbptree.sets.graphs import graph_of
        sage: graph_of(LWBPTrees("2 1 | 3").first())
        Graph on 3 vertices
    """
    require("a graph", "graphs")
    from sage.graphs.graph import Graph

    system, passport = forest._system(), forest.passport()
    graph = Graph([list(system), forest.edges()], format="vertices_and_edges", weighted=True)
    graph.set_embedding({vertex: around[::-1] for vertex, around in system.items()})
    for vertex, kind in zip(system, passport._vertices.kinds):
        data = {"label": passport._data.labels[kind], "weight": passport._data.weights[kind]}
        graph.set_vertex(vertex, data)
    if len(system) <= _MOST_PLACED:
        graph.set_pos(dict(forest.layout()))
    return graph


def graph_system(graph: Any) -> dict[Any, list[Any]]:
    r"""
    Return the neighbors of each vertex of an embedded ``graph`` in anticlockwise order.

    EXAMPLES::

        sage: from sage_wbptree.sets.graphs import graph_system
        sage: graph_system(Graph([(0, 1)]))
        {0: [1], 1: [0]}
    """
    if not is_instance(graph, "sage.graphs.graph", "Graph"):
        raise TypeError(f"{reprlib.repr(graph)} is not an undirected Sage graph")
    if graph.has_multiple_edges() or graph.has_loops():
        raise ValueError("the graph has a loop or a multiple edge; give weights as edge labels")
    embedding = getattr(graph, "_embedding", None) or {}
    system = {}
    for vertex in graph:
        around = graph.neighbors(vertex)
        if len(around) > 2 and Counter(embedding.get(vertex, ())) != Counter(around):
            raise ValueError(
                f"the graph has no valid embedding at {label_text(vertex)}; call set_embedding"
            )
        system[vertex] = list(embedding[vertex])[::-1] if len(around) > 2 else around
    return system


def check_weight(edge: tuple[Any, Any], given: Any, weight: Any) -> None:
    r"""
    Check that what was ``given`` as the weight of ``edge``, if anything, is its ``weight``.

    EXAMPLES::

        sage: from sage_wbptree.sets.graphs import check_weight
        sage: check_weight((0, 1), 5, 4)
        Traceback (most recent call last):
        ...
        ValueError: the edge from 0 to 1 is labeled 5, but the passport gives it weight 4
    """
    if given is not None:
        theirs, ours = in_common_ring([exact_weight(given), exact_weight(weight)])[1]
        if sign(theirs - ours):
            raise ValueError(
                f"the edge from {' to '.join(map(label_text, edge))} is labeled {given}, "
                f"but the passport gives it weight {weight}"
            )


def _signed_degrees(graph: Any, black: Any) -> dict[Any, Any]:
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


def graph_labels(graph: Any, black: Any) -> tuple[Passport, dict[Any, Any]]:
    r"""
    Return the passport of ``graph``, and the label in it of each vertex.

    EXAMPLES::

        sage: from sage_wbptree.sets.graphs import graph_labels
        sage: graph_labels(Graph([("a", "b", 2)]), "b")[0]
        (a:-2 b:2)
    """
    if black is not None:
        return Passport(_signed_degrees(graph, black)), {vertex: vertex for vertex in graph}
    data = {vertex: graph.get_vertex(vertex) for vertex in graph}
    if not all(isinstance(d, dict) and d.keys() >= {"label", "weight"} for d in data.values()):
        if not all(isinstance(vertex, Label) for vertex in graph):
            raise ValueError("the graph does not tell its colors; name one vertex as black=")
        data = {vertex: {"label": vertex, "weight": vertex._weight} for vertex in graph}
    labels = {vertex: entry["label"] for vertex, entry in data.items()}
    weights = {entry["label"]: entry["weight"] for entry in data.values()}
    return Passport(weights, multiplicities=Counter(labels.values())), labels
