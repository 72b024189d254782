r"""
Where the vertices of a plane tree go

ALGORITHM:

The first drawing is by the equal-angle method for unrooted trees [Fel2004]_.

Each leaf gets an equal angle, and each edge bisects the wedge of its branch.
From a root where no wedge is wider than a half plane, that has no crossing,
whatever the lengths. It is then spaced out by moves that keep it so.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from functools import reduce
from operator import add

from ..algorithms import Rotation
from ..algorithms.rotations import components, contour, renumbered, spanning_order
from .scene import grid_shifts
from .spacing import Drawing

# Spacing out takes quadratic time for each round, and is left out for more vertices than this.
_MOST_RELAXED = 600
# A path with more vertices than this is folded into rows.
_LONGEST_STRAIGHT_PATH = 10


def _leaves_below(rotation: Rotation, root: int) -> tuple[list[int], list[int], list[int]]:
    """
    Return the vertices from ``root`` outwards, their parents, and the number of leaves under each.
    """
    order, parents = spanning_order(rotation, [root])
    leaves = [int(len(around) == 1) for around in rotation]
    for vertex in order[:0:-1]:
        leaves[parents[vertex]] += leaves[vertex]
    return order, parents, leaves


def _equal_angles(rotation: Rotation, length: float) -> list[complex]:
    """
    Return the equal-angle drawing with edges of this ``length``.

    The root is a vertex none of whose branches has over half of the leaves.
    """
    order, _, leaves = _leaves_below(rotation, 0)
    total = leaves[0]
    root = [vertex for vertex in order if 2 * leaves[vertex] > total][-1]
    order, parents, leaves = _leaves_below(rotation, root)
    places, first_leaf = [0j] * len(rotation), [0] * len(rotation)
    for vertex in order:
        around, used = rotation[vertex], first_leaf[vertex]
        if vertex != root:
            i = around.index(parents[vertex])
            around = around[i + 1 :] + around[:i]
        for child in around:
            first_leaf[child] = used
            angle = math.pi * (2 * used + leaves[child]) / total
            places[child] = places[vertex] + cmath.rect(length, angle)
            used += leaves[child]
    return places


def _winding_path(rotation: Rotation, length: float) -> list[complex]:
    """
    Return the places of a path: on a line if it is short, and else in rows that go to and fro.
    """
    end = next(vertex for vertex, around in enumerate(rotation) if len(around) == 1)
    n = len(rotation)
    width = n if n <= _LONGEST_STRAIGHT_PATH else math.ceil(math.sqrt(1.6 * n))
    places = [0j] * n
    for i, vertex in enumerate(contour(rotation, end, rotation[end][0])[:n]):
        row, column = divmod(i, width)
        places[vertex] = length * complex(width - 1 - column if row % 2 else column, -row)
    return places


def tree_layout(
    rotation: Rotation,
    radii: Sequence[float],
    room: float,
    ends: Sequence[int] = (),
    may_relax: bool = True,
) -> list[complex]:
    r"""
    Return places for a tree of disks with these ``radii`` and about ``room`` between them.

    The picture is wider than high, or has the two ``ends`` from left to right.

    EXAMPLES::

        sage: from sage_wbptree.drawing.layout import tree_layout
        sage: tree_layout(((1r,), (0r,)), [1r, 1r], 2r)
        [0j, (4+0j)]
    """
    n = len(rotation)
    length = room + 2 * sum(radii) / n
    if max(map(len, rotation)) <= 2:
        places = _winding_path(rotation, length)
        is_backwards = ends and places[ends[0]].real > places[ends[1]].real
        return [-place for place in places] if is_backwards else places
    places = _equal_angles(rotation, length)
    if may_relax and n <= _MOST_RELAXED and max(map(len, rotation)) < n - 1:
        parents = spanning_order(rotation)[1]
        drawing = Drawing(rotation, places, radii)
        # The neighbors of a hub need a circle long enough for them all.
        rings = [sum(radii[u] + 2.2 for u in around) / 6 for around in rotation]
        lengths = [
            max(room + radii[v] + radii[u], rings[v], rings[u]) for v, u in enumerate(parents)
        ]
        drawing.relax(lengths, min(10 * n, 10**5 // n))
        places = drawing.places()
    # From Python 3.14 on, the built-in sum rounds complex numbers differently.
    center = reduce(add, places, 0j) / n
    axis = cmath.sqrt(reduce(add, ((place - center) ** 2 for place in places), 0j))
    if ends:
        axis = places[ends[1]] - places[ends[0]]
    elif abs(axis) < length / 2:
        axis = (places[rotation[0][0]] - places[0]) * 1j
    return [(place - center) * abs(axis) / axis for place in places]


def quick_layout(rotation: Rotation) -> list[complex]:
    r"""
    Return places for a forest in linear time: no edges cross, but nothing is spaced out.

    EXAMPLES::

        sage: from sage_wbptree.drawing.layout import quick_layout
        sage: quick_layout(((1r,), (0r,), (3r,), (2r,)))
        [0j, (1+0j), -1j, (1-1j)]
    """
    trees, parts, corners = components(rotation), [], []
    if len(trees) == 1:
        return tree_layout(rotation, [0] * len(rotation), 1, may_relax=False)
    for vertices in trees:
        tree = renumbered(rotation, {vertex: i for i, vertex in enumerate(vertices)})
        part = tree_layout(tree, [0] * len(tree), 1, may_relax=False)
        xs, ys = [z.real for z in part], [z.imag for z in part]
        parts.append(part)
        corners.append((complex(min(xs), min(ys)), complex(max(xs), max(ys))))
    places = [0j] * len(rotation)
    for vertices, part, shift in zip(trees, parts, grid_shifts(corners, gap=1)):
        for vertex, place in zip(vertices, part):
            places[vertex] = place + shift
    return places
