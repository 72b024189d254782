r"""
The true shape of a tree, checked by tracing the tree back from it

The *walk* of a tree lists the vertices as they are met on the way round it. The form
`dz / \prod (z - z_v)` is real along `2N - 2` curves from infinity, the *rays*, which are numbered
anticlockwise and end at the vertices of the walk. The *spread* is the ratio of the heaviest edge to
the lightest, and ``spread_bits`` is its logarithm to the base 2.

ALGORITHM:

The tree is welded and continued to its weights, as ``continuation`` says. The places are accepted
only if their rays give the same walk; otherwise the search starts again with finer welding, shorter
steps or more precision. A symmetric tree is solved through its quotient. This scheme is our own.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress

import gmpy2
import numpy as np

from ...algorithms import Edge, Rotation
from ...algorithms.canonical import canonical_form
from ...algorithms.edges import oriented_edges
from ...algorithms.rotations import contour, normalized
from ...runtime.jobs import Job, run_jobs
from ...runtime.limits import LimitError, afford, as_float
from ...runtime.progress import Progress
from ..costs import MACHINE_SPREAD_BITS, product_seconds, shape_seconds, tracing_seconds
from ..floating import precision
from .continuation import Tracker
from .equations import Array, Lost, limbs, log_residues, precise, precise_residues
from .tracing import Tracer

# Machine numbers must hold the square of the least distance.
MAX_SPREAD_BITS = 400
# A job traces this number of rays between two chances to interrupt it.
_RAYS_AT_ONCE = 16

# Such a function takes a number of bits, and gives the weights of the edges to that precision, as
# rational numbers that are scaled to be at most 1.
EdgeWeights = Callable[[int], Mapping[Edge, gmpy2.mpq]]


def afford_shapes(n: int, count: int = 1, spread_bits: int = 0, order: int = 1) -> None:
    """Refuse to solve ``count`` trees of ``n`` vertices if that would take too long."""
    afford(
        "finding the true shapes",
        count * shape_seconds(n, spread_bits, order),
        40 * (n // order) ** 2,
    )


def _traced_walk(z_limbs: Array) -> list[int]:
    """The vertex at which each ray ends, for centered places that are given by their limbs."""
    rays = 2 * len(z_limbs) - 2

    def job(start: int, stop: int) -> Job[list[int]]:
        tracer, ends = Tracer(z_limbs), []
        for ray in range(start, stop, _RAYS_AT_ONCE):
            ends += tracer.ends(ray, min(stop, ray + _RAYS_AT_ONCE))
            yield len(ends) / (stop - start)
        return ends

    jobs = [job(start, min(rays, start + 256)) for start in range(0, rays, 256)]
    parts = run_jobs(jobs, tracing_seconds(len(z_limbs)), work="tracing the tree back")
    walk = [vertex for part in parts for vertex in part]
    if min(walk) < 0:
        raise Lost("a curve reached no vertex")
    return walk


def _rotation_of(walk: Sequence[int], n: int) -> Rotation | None:
    """
    The rotation system on ``n`` vertices that has this ``walk``, or None if it is the walk of no
    tree.
    """
    neighbors: list[list[int]] = [[] for _ in range(n)]
    for i, vertex in enumerate(walk):
        neighbors[walk[i - 1]].append(vertex)
    darts = set(zip(walk, [*walk[1:], walk[0]]))
    if not all(neighbors) or len(darts) < len(walk) or darts != {dart[::-1] for dart in darts}:
        return None
    return tuple(map(tuple, neighbors))


def traced_rotation(places: Sequence[object], weights: Sequence[object], bits: int) -> Rotation:
    r"""
    Return the tree whose vertices of these rational ``weights`` are at ``places``, in any frame.

    The residues of the form must be the weights, to well within the lightest
    edge; ``Lost`` is raised if they are not.

    EXAMPLES::

        sage: from sage_wbptree.dessins.shapes.shape import traced_rotation
        sage: traced_rotation([CC(0), CC(3), CC(1)], [2, 1, -3], 100r)
        ((2,), (2,), (0, 1))
    """
    n, exact = len(places), np.array(list(map(gmpy2.mpq, weights)), object)
    exact = exact / abs(exact).max()
    wanted, heaviest = exact.astype(float), abs(exact).argmax()
    mismatch = Lost(
        "they are not those of a tree with these weights, or not precise enough to tell"
    )
    with precision(bits), np.errstate(all="ignore"):
        z = precise(places)
        if len(set(z)) < n:
            raise Lost("two vertices coincide")
        z = z - z.sum() / n
        z = z / abs(z).max()
        # The residues are the weights up to a factor, whose logarithm is the constant.
        logs = log_residues(limbs(z, bits))
        constant = np.log(complex(wanted[heaviest])) - logs[heaviest]
        error = abs(np.exp(logs + constant) - wanted).sum()
        rounding = 1e-15 * (n + abs(constant)) * abs(wanted).sum()
        if not 4 * (error - rounding) < abs(wanted).min():
            raise mismatch
        walk = _traced_walk(limbs(z * cmath.rect(1, -constant.imag / (n - 1)), bits))
        if (rotation := _rotation_of(walk, n)) is None:
            raise mismatch
        lightest = min(w for _, w in oriented_edges(rotation, list(exact), list(exact)).values())
        # Where the rounding of machine numbers leaves the test open, compute the error precisely.
        if 4 * (error - rounding) < lightest <= 4 * (error + rounding):
            residues = precise_residues(z)
            error, rounding = abs(residues / residues[heaviest] * exact[heaviest] - exact).sum(), 0
        if not 4 * (error + rounding) < lightest:
            raise mismatch
    return normalized(rotation)


class _Solution:
    """The places for the tree of a ``walk``, turned so that ray 0 ends at its first vertex."""

    def __init__(self, walk: Sequence[int], edges: EdgeWeights, spread_bits: int) -> None:
        self._names = list(dict.fromkeys(walk))
        self._numbers = np.argsort(self._names)
        self._walk = self._numbers[list(walk)].tolist()
        self._tracker, self._edges, self._spread_bits = Tracker(self._walk), edges, spread_bits
        goals = np.log(self._edge_weights(64).astype(float))
        for pieces, max_step, is_precise in self._attempts():
            with suppress(Lost):
                # The bits that can be relied on, and the places that have them.
                self._best = 16, self._aligned(self._followed(goals, pieces, max_step, is_precise))
                return
        raise ArithmeticError("the positions of this tree were not found, even in high precision")

    def _edge_weights(self, bits: int) -> Array:
        """
        The weights of the edges in the order of the tracker, precise enough for places of ``bits``
        bits.
        """
        weights, names = self._edges(bits + 64 + self._spread_bits), self._names
        ends = zip(names[1:], (names[parent] for parent in self._tracker.parents))
        return np.array([weights.get(edge) or weights[edge[::-1]] for edge in ends], object)

    def _attempts(self) -> Iterator[tuple[int, float, bool]]:
        """
        The settings to try, the cheapest first.

        Each has the number of pieces of an edge in welding, the largest relative step, and whether
        the continuation ends in high precision. Machine numbers alone are tried up to a spread of
        `2^{30}`.
        """
        if self._spread_bits <= 30:
            yield 2, 0.5, False
            yield 6, 0.15, False
        n, steps = len(self._names), 10 + 2 * self._spread_bits
        seconds = steps * 4 * n**2 * product_seconds(2 * n + 3 * self._spread_bits)
        afford("following this tree in high precision", seconds)
        yield 3, 0.4, True
        afford("following this tree in high precision", 4 * seconds)
        yield 16, 0.1, True

    def _followed(self, goals: Array, pieces: int, max_step: float, is_precise: bool) -> Array:
        """
        Weld the tree, and continue it until the logarithms of its periods are the ``goals``.

        If ``is_precise``, machine numbers go only as far as they safely can, and GMP's do the rest.
        """
        tracker, z = self._tracker, self._tracker.welded(pieces)
        if not is_precise:
            return tracker.follow(z, goals, max_step)
        share = min(1, MACHINE_SPREAD_BITS * max_step / max(1, self._spread_bits))
        z = tracker.follow(z, goals * share, max_step)
        return tracker.follow_precisely(z, goals, max_step, 64 + self._spread_bits)

    def _aligned(self, z: Array) -> Array:
        """Turn ``z`` so that ray 0 ends where the walk starts, and check all the other rays."""
        traced = _traced_walk(limbs(z, 64 + self._spread_bits))
        for ray in range(0, len(traced), 2):
            if traced[ray : ray + 2] == [0, 1] and traced[ray:] + traced[:ray] == self._walk:
                with precision(128 + self._spread_bits):
                    turn = cmath.rect(1, -math.pi * ray / (len(z) - 1))
                    if z.dtype == object:
                        turn = gmpy2.exp(-1j * gmpy2.const_pi() * ray / (len(z) - 1))
                    return z * turn
        raise Lost("the places are those of another tree")

    def places(self, bits: int) -> Array:
        """Return the places to ``bits`` bits, by vertex; the most precise ones so far are kept."""
        known, z = self._best
        if known < bits:
            z = self._tracker.refined(z, self._edge_weights(bits), known, bits)
            self._best = bits, z
        return z[self._numbers]


class _Cover:
    r"""
    The places for a tree with a rotational symmetry of this ``order``.

    The map `z \mapsto z^{order}` about the center takes the tree to its quotient. So the quotient
    is solved, and the places are the roots of its places.
    """

    def __init__(
        self, walk: Sequence[int], edges: EdgeWeights, spread_bits: int, order: int
    ) -> None:
        period = len(walk) // order
        # The symmetry shifts the walk by the period. The first position of a vertex, modulo the
        # period, therefore names its image in the quotient.
        corners: dict[int, int] = {}
        for i, vertex in enumerate(walk):
            corners[vertex] = min(corners.get(vertex, period), i % period)
        numbers = {corner: i for i, corner in enumerate(sorted(set(corners.values())))}
        images = [numbers[corners[vertex]] for vertex in range(len(corners))]
        self._order, self._spread_bits = order, spread_bits
        self._center = next(images[v] for v, turned in zip(walk, walk[period:]) if v == turned)
        self._quotient = _Solution(
            [images[vertex] for vertex in walk[:period]],
            lambda bits: {(images[b], images[w]): x for (b, w), x in edges(bits).items()},
            spread_bits,
        )
        # Each root is known by its image and its rough direction; tracing then gives its name.
        self._roots = [(self._center, 0.0)] + [
            (image, (cmath.phase(x) + 2 * math.pi * turn) / order)
            for image, x in enumerate(self._powers(64).astype(complex))
            for turn in range(order)
            if image != self._center
        ]
        traced = _traced_walk(limbs(self.places(64), 64 + spread_bits))
        pairs = dict(zip(walk, traced))
        self._roots = [self._roots[pairs[vertex]] for vertex in range(len(images))]
        is_a_bijection = len(set(traced)) == len(images) and [pairs[v] for v in walk] == traced
        if not is_a_bijection or [image for image, _ in self._roots] != images:
            raise ArithmeticError("the positions of this tree were not found from its quotient")

    def _powers(self, bits: int) -> Array:
        """
        The values of `z^{order}` at the vertices: the places of the quotient, shifted and scaled.
        """
        u = self._quotient.places(bits + 16 + self._order.bit_length())
        with precision(bits + 96 + self._spread_bits):
            return (u - u[self._center]) / gmpy2.root(gmpy2.mpfr(self._order), len(u) - 1)

    def places(self, bits: int) -> Array:
        """Return the places to ``bits`` bits; each is the root nearest to its stored direction."""
        u, order = self._powers(bits), self._order
        with precision(bits + 96 + self._spread_bits):
            step = gmpy2.exp(2j * gmpy2.const_pi() / order)
            turns = np.array([1, *[step] * (order - 1)], object).cumprod()
            roots = [gmpy2.exp(gmpy2.log(x) / order) if x else x for x in u]
            angles = [cmath.phase(complex(root)) for root in roots]
            return precise(
                roots[i] * turns[round((angle - angles[i]) * order / (2 * math.pi)) % order]
                for i, angle in self._roots
            )


class Shape:
    r"""
    The solution for the tree ``rotation``, whose ray 0 ends at the first black vertex.

    The ``integers`` stand for the weights of the vertices, and tell its symmetry.

    EXAMPLES::

        sage: from gmpy2 import mpq
        sage: from sage_wbptree.dessins.shapes.shape import Shape
        sage: edges = {(0r, 2r): mpq(1r), (1r, 2r): mpq(1r)}
        sage: shape = Shape(((2r,), (2r,), (0r, 1r)), [1r, 1r, -2r], lambda bits: edges)
        sage: [round(float(z.real), 6) for z in shape.places(64r)]
        [0.707107, -0.707107, 0.0]
    """

    def __init__(self, rotation: Rotation, integers: Sequence[int], edges: EdgeWeights) -> None:
        n, order = len(rotation), canonical_form(rotation, integers)[1]
        afford_shapes(n, order=order)
        self.rotation, self._edges = normalized(rotation), edges
        self._rough_edges = edges(64)
        self.spread_bits = (math.ceil(1 / min(self._rough_edges.values())) - 1).bit_length()
        if self.spread_bits > MAX_SPREAD_BITS:
            raise LimitError(
                f"the edge weights are about 2^{self.spread_bits} apart; "
                f"the limit for a true shape is 2^{MAX_SPREAD_BITS}"
            )
        first = min(black for black, _ in self._rough_edges)
        walk = self._walk = contour(self.rotation, first, self.rotation[first][0])
        afford_shapes(n, spread_bits=self.spread_bits, order=order)
        with np.errstate(all="ignore"):
            self._solution: _Solution | _Cover = (
                _Cover(walk, edges, self.spread_bits, order)
                if order > 1
                else _Solution(walk, edges, self.spread_bits)
            )

    def places(self, bits: int) -> Array:
        """Return the centered places, with all their differences good to ``bits`` bits."""
        afford("this precision", product_seconds(as_float(bits)) * len(self.rotation))
        return self._solution.places(bits)

    def is_traced_from(self, places: Sequence[object], bits: int) -> bool:
        """Return whether ``places``, in any frame, lead back to this tree."""
        weights = [gmpy2.mpq(0)] * len(places)
        for (black, white), weight in self._edges(bits + 64 + self.spread_bits).items():
            weights[black] += weight
            weights[white] -= weight
        with suppress(Lost):
            return traced_rotation(places, weights, bits) == self.rotation
        return False

    def curves(self, strands: Mapping[Edge, int]) -> dict[Edge, list[list[complex]]]:
        """Return for each edge its middle curve, or as many evenly spaced ones as it has ``strands``."""
        rays = {(self._walk[k], self._walk[k + 1]): k for k in range(0, len(self._walk), 2)}
        counts = {edge: strands.get(edge, 1) for edge in self._rough_edges}
        afford("these curves", 2e-6 * sum(counts.values()) * (len(self.rotation) + 100))
        tracer, curves = Tracer(limbs(self.places(32), 64 + self.spread_bits)), {}
        with Progress("following the edges", len(counts)) as progress:
            for edge, count in counts.items():
                heights = [
                    float(self._rough_edges[edge]) * (2 * i + 1) / count for i in range(count)
                ]
                curves[edge] = [tracer.curve(rays[edge], height) for height in heights]
                progress.update(len(curves))
        return curves


def integer_shape(rotation: Rotation, weights: Sequence[int]) -> Shape:
    """Return the shape of the tree whose vertices have these integer ``weights``."""
    integers = dict(oriented_edges(rotation, weights, weights).values())
    heaviest = max(integers.values())
    edges = {edge: gmpy2.mpq(weight, heaviest) for edge, weight in integers.items()}
    return Shape(rotation, weights, lambda bits: edges)
