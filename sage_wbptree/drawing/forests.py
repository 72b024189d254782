r"""
The scene of a plane forest

ALGORITHM:

This is our own. Each tree is placed by ``layout``, and then magnified by the least factor that
keeps its labels apart. The strands of an edge are parabolas.
"""

from __future__ import annotations

import cmath
import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..algorithms import Edge, Rotation
from ..algorithms.rotations import components, path_between, renumbered
from .layout import tree_layout
from .scene import ACCENT, DOT_RADIUS, Node, Scene, Stroke, Words, grid_shifts
from .spacing import Drawing, magnification

# Lengths are in units of the type. This much room is left round each label.
_MARGIN = 0.2
# The search for labels that touch takes quadratic time, so it is skipped above this number.
_MOST_CHECKED = 5000
# A true shape is magnified to this width at most.
_WIDEST = 60


class Sketch(NamedTuple):
    r"""
    What is to be drawn: a node for each vertex, and for each edge (black, white) its label or ``None``.

    ``strands`` gives the edges that are drawn more than once.
    """

    rotation: Rotation
    nodes: list[Node]
    edges: dict[Edge, Words | None]
    marks: tuple[int, ...]
    strands: dict[Edge, int]
    color: str = "#000000"
    width: float = 0.08


def _box(node: Node, place: complex, owners: Edge) -> tuple[complex | float, ...]:
    """
    Return the room that ``node`` needs at ``place``, with a margin, as ``magnification`` takes it.
    """
    width, height = node.half_size()
    radius = math.hypot(width, height) if node.shape == "tag" else width
    return place, width + _MARGIN, height + _MARGIN, radius + _MARGIN, *owners


def _tag(sketch: Sketch, places: Mapping[int, complex] | Sequence[complex], edge: Edge) -> Node:
    """Return the label of an edge: at its middle, or farther from an end with many more edges."""
    first, second = (len(sketch.rotation[vertex]) for vertex in edge)
    share = 0.5 + (0.15 if first > second else -0.15) * (abs(first - second) > 6)
    place = places[edge[0]] + share * (places[edge[1]] - places[edge[0]])
    return Node(place, sketch.edges[edge], "tag")


def _component_places(sketch: Sketch, vertices: list[int]) -> dict[int, complex]:
    """Return the places of the ``vertices`` of one tree, so far apart that no labels touch."""
    names = {vertex: i for i, vertex in enumerate(vertices)}
    edges = [(v, u) for v in vertices for u in sketch.rotation[v] if (v, u) in sketch.edges]
    widths = [words.half_size()[0] for edge in edges if (words := sketch.edges[edge])]
    room = 2.1 + 2 * sum(widths) / len(edges) + 2 * bool(sketch.strands)
    radii = [sketch.nodes[vertex].half_size()[0] for vertex in vertices]
    ends = [names[mark] for mark in sketch.marks] if names.keys() >= set(sketch.marks) else []
    places = dict(zip(vertices, tree_layout(renumbered(sketch.rotation, names), radii, room, ends)))
    if len(vertices) > _MOST_CHECKED:
        return places
    boxes = [_box(sketch.nodes[vertex], places[vertex], (vertex, vertex)) for vertex in vertices]
    for edge in edges:
        if (tag := _tag(sketch, places, edge)).words:
            boxes.append(_box(tag, tag.place, edge))
    factor = max(1, magnification(boxes, [(places[b], places[w], b, w) for b, w in edges]))
    return {vertex: factor * place for vertex, place in places.items()}


def forest_places(sketch: Sketch) -> list[complex]:
    r"""
    Return places at which no edges cross and no labels touch, the components in rows.

    EXAMPLES::

        sage: star = LWBPTrees("1^3 | 3").first().layout()  # indirect doctest
        sage: *leaves, hub = [complex(*place) for place in star.values()]
        sage: [round(abs(leaf - hub) / abs(leaves[0] - hub), 6) for leaf in leaves]
        [1.0, 1.0, 1.0]
    """
    parts = [_component_places(sketch, vertices) for vertices in components(sketch.rotation)]
    corners = []
    for part in parts:
        nodes = [sketch.nodes[vertex]._replace(place=place) for vertex, place in part.items()]
        nodes += [
            _tag(sketch, part, (v, u))
            for v in part
            for u in sketch.rotation[v]
            if sketch.edges.get((v, u))
        ]
        corners.append(Scene([], nodes).corners())
    places = [0j] * len(sketch.rotation)
    for part, shift in zip(parts, grid_shifts(corners)):
        for vertex, place in part.items():
            places[vertex] = place + shift
    return places


def _bulges(sketch: Sketch, places: list[complex]) -> dict[Edge, float]:
    """Return for each multiple edge how far its strands may bend from it without meeting others."""
    clearances, slopes = [0.0] * len(places), {}
    for vertices in components(sketch.rotation):
        tree = renumbered(sketch.rotation, {vertex: i for i, vertex in enumerate(vertices)})
        drawing = Drawing(tree, [places[vertex] for vertex in vertices], [0] * len(tree))
        for vertex, clearance in zip(vertices, drawing.clearances()):
            clearances[vertex] = clearance
    for vertex, around in enumerate(sketch.rotation):
        rays = [places[other] - places[vertex] for other in around]
        rays = [rays[-1], *rays, rays[0]] if rays[1:] else [-rays[0], rays[0], -rays[0]]
        gaps = [abs(cmath.phase(b / a)) for a, b in pairwise(rays)]
        for other, pair in zip(around, pairwise(gaps)):
            slopes[vertex, other] = math.tan(min(0.42 * min(pair), 0.9))
    return {
        (b, w): min(
            0.3 * (count - 1),
            1.2,
            0.4 * min(clearances[b], clearances[w]),
            min(slopes[b, w], slopes[w, b]) * abs(places[w] - places[b]) / 4,
        )
        for (b, w), count in sketch.strands.items()
    }


def _strands(start: complex, end: complex, count: int, bulge: float) -> list[list[complex]]:
    """Return ``count`` parabolas from ``start`` to ``end``; the outer ones bend by ``bulge``."""
    side = 4j * bulge * (end - start) / abs(end - start)
    times = [i / 16 for i in range(17)]
    return [
        [start + t * (end - start) + t * (1 - t) * side * (2 * k / (count - 1) - 1) for t in times]
        for k in range(count)
    ]


def _halfway(line: list[complex]) -> complex:
    """Return the point of a polygonal ``line`` at half of its length."""
    lengths = [0.0, *accumulate(abs(b - a) for a, b in pairwise(line))]
    i = bisect_left(lengths, lengths[-1] / 2, 1)
    share = (lengths[-1] / 2 - lengths[i - 1]) / (lengths[i] - lengths[i - 1] or 1)
    return line[i - 1] + share * (line[i] - line[i - 1])


def _scene(
    sketch: Sketch,
    places: Sequence[complex],
    lines: dict[Edge, list[list[complex]]],
    tags: list[Node],
) -> Scene:
    """Return the scene of these edges and labels, with the path between the marks in color."""
    path = (path_between(sketch.rotation, *sketch.marks) if sketch.marks else None) or []
    marked = {*pairwise(path), *pairwise(reversed(path))}
    strokes = []
    for edge, curves in lines.items():
        is_bold = edge in marked and not sketch.strands
        color = ACCENT if edge in marked else sketch.color
        # Lines between small dots are thin too.
        width = sketch.width * (3 if is_bold else max(0.3, *(sketch.nodes[v].scale for v in edge)))
        strokes += [Stroke(curve, color, width) for curve in curves]
    nodes = [node._replace(place=place) for node, place in zip(sketch.nodes, places)]
    return Scene(strokes, nodes + [tag for tag in tags if tag.words])


def forest_scene(sketch: Sketch) -> Scene:
    r"""
    Return the scene with straight edges: a stroke for each edge or strand, and the vertices first.

    EXAMPLES::

        sage: from sage_wbptree.drawing.forests import Sketch, forest_scene
        sage: from sage_wbptree.drawing.scene import Node
        sage: dots = [Node(0r, None, "black"), Node(0r, None, "white")]
        sage: triple_edge = Sketch(((1r,), (0r,)), dots, {(0r, 1r): None}, (), {(0r, 1r): 3r})
        sage: len(forest_scene(triple_edge).strokes)
        3
    """
    places = forest_places(sketch)
    lines = {(b, w): [[places[b], places[w]]] for b, w in sketch.edges}
    for (b, w), bulge in (_bulges(sketch, places) if sketch.strands else {}).items():
        lines[b, w] = _strands(places[b], places[w], sketch.strands[b, w], bulge)
    return _scene(sketch, places, lines, [_tag(sketch, places, edge) for edge in sketch.edges])


def _gaps(places: Sequence[complex]) -> list[float]:
    """The distance from each place to the nearest other one."""
    # A slanted axis, so that no straight tree of ours stands across it.
    turned = [place * cmath.rect(1, 0.5) for place in places]
    order = sorted(range(len(places)), key=lambda i: turned[i].real)
    gaps = [math.inf] * len(places)
    for rank, i in enumerate(order):
        for ranks in range(rank + 1, len(order)), range(rank - 1, -1, -1):
            for offset in (turned[order[other]] - turned[i] for other in ranks):
                if abs(offset.real) > gaps[i]:
                    break
                gaps[i] = min(gaps[i], abs(offset))
    return gaps


def curved_scene(
    sketch: Sketch, places: list[complex], curves: dict[Edge, list[list[complex]]], may_drop: bool
) -> Scene:
    r"""
    Return the scene with these ``places`` and ``curves``; it ``may_drop`` labels that find no room.
    """
    tags = [
        Node(_halfway(lines[len(lines) // 2]), sketch.edges[edge], "tag")
        for edge, lines in curves.items()
    ]
    size = Scene([Stroke(line) for lines in curves.values() for line in lines], []).longest_side()
    nodes = [node._replace(place=place) for node, place in zip(sketch.nodes, places)]
    boxes = [_box(node, node.place, (0, 0)) for node in nodes + [tag for tag in tags if tag.words]]
    width = max(20, size * magnification(boxes, [])) if len(boxes) <= _MOST_CHECKED else math.inf
    if width > _WIDEST and may_drop:
        sketch = sketch._replace(nodes=[node._replace(words=None) for node in sketch.nodes])
    factor = min(width, _WIDEST) / size
    scales = [min(1, 0.4 * factor * gap / DOT_RADIUS) for gap in _gaps(places)]
    dots = [n if n.words else n._replace(scale=scale) for n, scale in zip(sketch.nodes, scales)]
    sketch = sketch._replace(nodes=dots)
    lines = {edge: [[factor * z for z in line] for line in curves[edge]] for edge in curves}
    tags = [tag._replace(place=factor * tag.place) for tag in tags]
    return _scene(sketch, [factor * z for z in places], lines, tags)._replace(unit=1 / factor)
