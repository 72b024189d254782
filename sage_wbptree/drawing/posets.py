r"""
The scene of a graded poset
"""

from __future__ import annotations

from collections.abc import Sequence

from .scene import FAINT, Node, Scene, Stroke, Words

_SWEEPS = 4


def poset_scene(
    labels: Sequence[Words], ranks: Sequence[int], covers: Sequence[tuple[int, int]]
) -> Scene:
    r"""
    Return the Hasse diagram, each element near the mean of its neighbors.

    EXAMPLES::

        sage: from sage_wbptree.drawing.posets import poset_scene
        sage: from sage_wbptree.drawing.scene import caption
        sage: len(poset_scene([caption("a"), caption("b")], [0r, 1r], [(0r, 1r)]).strokes)
        1
    """
    nodes = [Node(0j, words, "white") for words in labels]
    sizes = [node.half_size() for node in nodes]
    rows: dict[int, list[int]] = {rank: [] for rank in sorted(ranks, reverse=True)}
    neighbors: list[list[int]] = [[] for _ in labels]
    for element, rank in enumerate(ranks):
        rows[rank].append(element)
    for lower, upper in covers:
        neighbors[lower].append(upper)
        neighbors[upper].append(lower)
    xs, widest = [0.0] * len(labels), 0.0
    for row in [*rows.values()] * _SWEEPS:
        row.sort(key=lambda i: sum(xs[j] for j in neighbors[i]) / max(1, len(neighbors[i])))
        left = -sum(sizes[i][0] + 0.5 for i in row)
        widest = max(widest, -2 * left)
        for i in row:
            xs[i] = left + sizes[i][0] + 0.5
            left += 2 * sizes[i][0] + 1
    step = max(6, widest / (3 * len(rows)))
    places = [complex(x, step * rank) for x, rank in zip(xs, ranks)]
    strokes = [
        Stroke([places[lower] + 1j * sizes[lower][1], places[upper] - 1j * sizes[upper][1]], FAINT)
        for lower, upper in covers
    ]
    return Scene(strokes, [node._replace(place=place) for node, place in zip(nodes, places)])
