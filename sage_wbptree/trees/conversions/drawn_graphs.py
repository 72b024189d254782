r"""
The rotation system of a graph that is drawn with straight edges

The coordinates are taken as exact numbers, as weights are, so no rounding decides an order.
"""

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from functools import cmp_to_key, partial
from itertools import pairwise
from typing import Any

from ...passports.labels import label_text
from ...runtime.clock import Clock
from ...weights import Weight
from ...weights.exact import exact_weight, in_common_ring
from ...weights.real_numbers import sign

Point = tuple[Weight, Weight]


def _turn(o: Point, a: Point, b: Point) -> int:
    """1 if ``b`` is to the left of the line from ``o`` to ``a``, -1 to the right, and 0 on it."""
    return sign((a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0]))


def _by_angle(o: Point, a: Point, b: Point) -> int:
    r"""
    Return -1, 0 or 1 as the argument of ``a - o`` is less than, equal to or more than that of ``b
    - o``.

    Arguments are taken in `[0, 2\pi)`. The result is also 0 if ``a`` or ``b`` is ``o``.
    """
    upper_a, upper_b = (sign(p[1] - o[1]) or sign(p[0] - o[0]) for p in (a, b))
    return upper_a * upper_b and (upper_b - upper_a or _turn(o, b, a))


def _ranks(values: Sequence[Weight]) -> list[int]:
    """Return for each of the ``values`` the number of distinct values that are smaller."""

    def compared(i: int, j: int) -> int:
        return sign(values[i] - values[j])

    order = sorted(range(len(values)), key=cmp_to_key(compared))
    ranks = [0] * len(values)
    for i, j in pairwise(order):
        ranks[j] = ranks[i] + compared(j, i)
    return ranks


def _meeting_edges(edges: list[tuple[int, int]], points: Sequence[Point]) -> tuple[int, ...]:
    r"""
    Return the four ends of two edges that meet and have no common vertex, or ``()`` if none do.

    ALGORITHM:

    The edges are sorted by their left ends. Two edges whose bounding boxes overlap meet if neither
    lies strictly on one side of the other's line, which is the usual test by the signs of
    determinants.
    """
    x, y = map(_ranks, zip(*points))
    # Each edge has a box, and only edges whose boxes meet are compared.
    boxes = sorted((*sorted((x[u], x[v])), *sorted((y[u], y[v])), u, v) for u, v in edges)
    clock = Clock("looking for crossings")
    for i, (_, right, bottom, top, u, v) in enumerate(boxes):
        clock.expect()
        for left, _, low, high, s, t in boxes[i + 1 :]:
            if left > right:
                break
            if low <= top and bottom <= high and len({u, v, s, t}) == 4:
                a, b, c, d = (points[end] for end in (u, v, s, t))
                if _turn(a, b, c) * _turn(a, b, d) <= 0 and _turn(c, d, a) * _turn(c, d, b) <= 0:
                    return u, v, s, t
    return ()


def _points(names: Sequence[Hashable], positions: Mapping[Hashable, Any]) -> list[Point]:
    """Return the ``positions`` of these vertices as exact points."""
    coordinates = in_common_ring([exact_weight(c) for name in names for c in positions[name]])[1]
    return list(zip(coordinates[::2], coordinates[1::2]))


def drawn_system(
    neighbors: Mapping[Hashable, list[Hashable]], positions: Mapping[Hashable, Any]
) -> dict[Hashable, list[Hashable]]:
    r"""
    Return the ``neighbors`` in the anticlockwise order in which the ``positions`` draw them.

    EXAMPLES::

        sage: from sage_wbptree.trees.conversions.drawn_graphs import drawn_system
        sage: star = {"o": ["s", "n", "e"], "s": ["o"], "n": ["o"], "e": ["o"]}
        sage: drawn_system(star, {"o": (0, 0), "s": (0, -1), "n": (0, 1), "e": (1, 0)})["o"]
        ['e', 'n', 's']
    """
    names = list(neighbors)
    number = {name: i for i, name in enumerate(names)}

    def refusal(fault: str, *vertices: int) -> ValueError:
        fault = fault.format(*(label_text(names[vertex]) for vertex in vertices))
        return ValueError(f"the graph has no embedding, and {fault}; call set_embedding")

    for name in names:
        if len(positions.get(name, ())) != 2:
            raise refusal("{} has no position in the plane", number[name])
    points = _points(names, positions)
    system, edges = {}, []
    for v, name in enumerate(names):
        compared = partial(_by_angle, points[v])
        around = [number[other] for other in neighbors[name]]
        around.sort(key=lambda u: cmp_to_key(compared)(points[u]))
        for s, t in pairwise(around):
            if not compared(points[s], points[t]):
                raise refusal("its positions draw the edges from {} to {} and {} as one", v, s, t)
        system[name] = [names[u] for u in around]
        edges += [(v, u) for u in around if v < u]
    if ends := _meeting_edges(edges, points):
        raise refusal("at its positions the edge from {} to {} meets that from {} to {}", *ends)
    return system


def is_drawn_otherwise(
    system: Mapping[Hashable, list[Hashable]], positions: Mapping[Hashable, Any]
) -> bool:
    """Return whether the ``positions`` draw, without crossings, another rotation ``system``."""
    # Positions that are no such drawing contradict nothing.
    with suppress(KeyError, TypeError, ValueError):
        points = dict(zip(system, _points(list(system), positions)))
        for vertex, around in system.items():
            # In anticlockwise order, the argument falls only once on the way round.
            steps = pairwise(points[u] for u in [*around, *around[:1]])
            if len(around) > 2 and sum(_by_angle(points[vertex], *step) > 0 for step in steps) > 1:
                # The search for crossings is the costly part, so it comes last.
                return bool(drawn_system(system, positions))
    return False
