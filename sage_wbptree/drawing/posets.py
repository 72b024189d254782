r"""
The scene of a poset

ALGORITHM:

A layered drawing as in [STT1981]_. The layers are given by longest chains, and each is sorted a few
times by the barycenters of the neighbors.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from .scene import FAINT, Node, Scene, Stroke, Words

# Each layer is sorted this number of times.
_SWEEPS = 4
# If a layer is wider than this, in units of the type, each label is set in several lines.
_WIDEST_ROW = 80
# The distance between those lines.
_LINE = 1.75


def _stacked_size(lines: Sequence[Words]) -> tuple[float, float]:
    """Return half the width and half the height of a box that holds these ``lines``."""
    return max(words.half_size()[0] for words in lines) + 0.3, _LINE * len(lines) / 2 + 0.2


def _stack(lines: Sequence[Words], place: complex) -> Scene:
    """Return a box with the ``lines`` under each other, centered at ``place``."""
    width, height = _stacked_size(lines)
    corners = [
        place + complex(x * width, y * height) for x, y in ((1, 1), (-1, 1), (-1, -1), (1, -1))
    ]
    top = place + 0.5j * _LINE * (len(lines) - 1)
    nodes = [Node(top - 1j * _LINE * i, words, "bare") for i, words in enumerate(lines)]
    return Scene([Stroke(corners, width=0.06, fill="#ffffff")], nodes)


def _ranks(size: int, covers: Sequence[tuple[int, int]]) -> list[int]:
    """
    Return the layer of each element: its height, or minus its depth if that makes the covers
    shorter.
    """
    falling, rising = [0] * size, [0] * size
    for lower, upper in sorted(covers):
        rising[upper] = max(rising[upper], rising[lower] + 1)
    for lower, upper in sorted(covers, reverse=True):
        falling[lower] = min(falling[lower], falling[upper] - 1)
    return min(falling, rising, key=lambda ranks: sum(ranks[j] - ranks[i] for i, j in covers))


def poset_scene(
    labels: Sequence[tuple[Words, Sequence[Words]]], covers: Sequence[tuple[int, int]]
) -> Scene:
    r"""
    Return the Hasse diagram, each element near the mean of its neighbors.

    The ``labels`` follow a linear extension. Each is given in one line, and in several for
    the case that a rank is wide. A cover that skips a rank keeps a place free in it, as in
    Sugiyama's layered drawings.

    EXAMPLES::

        sage: from sage_wbptree.drawing.posets import poset_scene
        sage: from sage_wbptree.drawing.scene import caption
        sage: labels = [(caption(text), [caption(text)]) for text in "ab"]
        sage: len(poset_scene(labels, [(0r, 1r)]).strokes)
        1
    """
    ranks, routes = _ranks(len(labels), covers), []
    for lower, upper in covers:
        skipped = range(ranks[lower] + 1, ranks[upper])
        routes.append([lower, *range(len(ranks), len(ranks) + len(skipped)), upper])
        ranks += skipped
    rows: dict[int, list[int]] = {rank: [] for rank in sorted(ranks, reverse=True)}
    neighbors: list[list[int]] = [[] for _ in ranks]
    for element, rank in enumerate(ranks):
        rows[rank].append(element)
    for lower, upper in (pair for route in routes for pair in pairwise(route)):
        neighbors[lower].append(upper)
        neighbors[upper].append(lower)
    nodes = [Node(0j, line, "white") for line, _ in labels]
    sizes = [node.half_size() for node in nodes] + [(0.0, 0.0)] * (len(ranks) - len(labels))
    is_stacked = any(sum(2 * sizes[i][0] + 1 for i in row) > _WIDEST_ROW for row in rows.values())
    if is_stacked:
        sizes[: len(labels)] = [_stacked_size(lines) for _, lines in labels]
    xs, widest = [0.0] * len(ranks), 0.0
    for row in [*rows.values()] * _SWEEPS:
        row.sort(key=lambda i: sum(xs[j] for j in neighbors[i]) / max(1, len(neighbors[i])))
        left = -sum(sizes[i][0] + 0.5 for i in row)
        widest = max(widest, -2 * left)
        for i in row:
            xs[i] = left + sizes[i][0] + 0.5
            left += 2 * sizes[i][0] + 1
    step = max(6, widest / (3 * len(rows)))
    if is_stacked:
        step = 2 * max(height for _, height in sizes) + max(4, widest / (2.5 * len(rows)))
    places = [complex(x, step * rank) for x, rank in zip(xs, ranks)]
    heights = {rank: 1j * max(sizes[i][1] for i in row) for rank, row in rows.items()}
    scene = Scene([], [])
    for route in routes:
        # A line is vertical within a row, so that it passes through no other label.
        points = [places[i] + side * heights[ranks[i]] for i in route for side in (-1, 1)]
        points[0] = places[route[0]] + 1j * sizes[route[0]][1]
        points[-1] = places[route[-1]] - 1j * sizes[route[-1]][1]
        scene.strokes.append(Stroke(list(dict.fromkeys(points)), FAINT))
    for node, (_, lines), place in zip(nodes, labels, places):
        scene.include(_stack(lines, 0j) if is_stacked else Scene([], [node]), place)
    return scene
