r"""
Solving the equations `w_i \prod_{j \neq i} (z_i - z_j) = 1` for a given tree

The sum of the residues over a branch is the *period* of its edge. A solution is a
configuration whose periods are the weights of the edges. Welding gives one whose periods
are all near 1, and Newton's method then moves their logarithms. They stay near the positive
axis, so the tree stays the same. Vertices are numbered as the walk round the tree meets them.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import gmpy2
import numpy as np

from ...runtime.limits import afford
from ...runtime.progress import Progress
from ..costs import product_seconds, solve_seconds
from .differences import strain
from .equations import (
    Array,
    Lost,
    guard_bits,
    limbs,
    log_residues,
    machine_move,
    moments,
    newton_move,
    precise,
    precise_move,
    precise_residues,
    precision,
)
from .welding import weld

_MOST_STEPS = 20_000


class Tracker:
    r"""
    Follows the configurations of the tree with this ``walk``, which starts at a black vertex.

    EXAMPLES::

        sage: import numpy
        sage: from sage_wbptree.dessins.shapes.continuation import Tracker
        sage: tracker = Tracker([0r, 1r, 2r, 1r])
        sage: z = tracker.weighted(tracker.welded(4r), numpy.log([1.0r, 2.0r]), 0.4r)
        sage: round(float(((z[1] - z[2]) / (z[0] - z[1])).real), 9)
        0.5
    """

    def __init__(self, walk: Sequence[int]) -> None:
        self._walk = list(walk)
        parents, ends, colors = [], [0], [1]
        for before, vertex in zip(walk, [*walk[1:], 0]):
            if vertex == len(ends):
                parents.append(before)
                colors.append(-colors[before])
                ends.append(0)
            else:
                ends[before] = len(ends)
        # These are of each vertex but the root, and so of each edge.
        self.parents, self._ends = np.array(parents), np.array(ends[1:]) - 1
        self._colors = np.array(colors[1:])

    def periods(self, residues: Array) -> Array:
        sums = residues.cumsum()
        return (sums[self._ends] - sums[:-1]) * self._colors

    def residues(self, periods: Array) -> Array:
        """Return the signed weights of the vertices for these weights of the edges."""
        signed = periods * self._colors
        found = np.concatenate([signed[:1] * 0, signed])
        np.subtract.at(found, self.parents, signed)
        return found

    def welded(self, pieces: int) -> Array:
        """Return places whose periods are near 1; more ``pieces`` bring them nearer."""
        z = np.array(weld(self._walk, pieces))
        z -= z.mean()
        logs = np.log(self.residues(np.ones(len(z) - 1, complex))) - log_residues(limbs(z))
        constant = logs.real.mean() + 1j * np.angle(np.exp(1j * logs.imag).sum())
        return z * np.exp(-constant / (len(z) - 1))

    def _step(self, z: Array, goals: Array, share: float, bits: int) -> tuple[Array, float, float]:
        """The move for a ``share`` of the way, its strain, and how far the logarithms are off."""
        rows = limbs(z, bits)
        residues = precise_residues(z) if bits else np.exp(log_residues(rows))
        periods = self.periods(residues)
        gaps = goals - np.log(periods.astype(complex))
        if not abs(gaps.imag).max() < 2.8:
            raise Lost("a period has turned too far")
        changes = self.residues(periods * (share * gaps.real + 1j * gaps.imag))
        if bits:
            move = precise_move(z, moments(z, changes))
        else:
            move = machine_move(rows, changes / residues, abs(residues).argmax())
        return move, strain(rows, limbs(move, bits)) + 1e-300, float(abs(gaps).max()) + 1e-300

    def weighted(self, z: Array, goals: Array, stride: float, bits: int = 0) -> Array:
        """
        Return the centered places whose periods have the logarithms ``goals``.

        Each move strains the tree by at most ``stride``. With ``bits``, the work is in GMP's
        numbers, and so many bits are kept beyond those that get lost.
        """
        share, last, whole = 1 / max(1, np.ptp(goals)), math.inf, 0.0
        with Progress("finding the shape", 1) as progress:
            for _ in range(_MOST_STEPS):
                with precision(bits + (bits and guard_bits(limbs(z, bits), len(z))) + 53):
                    z = precise(z) if bits else z
                    move, size, gap = self._step(z, goals, share, bits)
                    if not size < math.inf:
                        break
                    z = z + move * min(1, stride / size)
                    if share == 1 and size < 1e-3 and (size < 1e-7 or size > last / 4):
                        return z - z.sum() / len(z)
                last, whole = size if share == 1 else math.inf, max(whole, gap)
                share = min(1, share * min(2, 0.9 * stride / size), 2 / gap)
                if share < 1e-6:
                    break
                progress.update(1 - gap / whole)
        raise Lost("Newton's method did not converge")

    def _edge_strain(self, z: Array, move: Array) -> int:
        """How many bits of its edges the ``move`` leaves as they are."""
        with precision(32):
            changes = (move[1:] - move[self.parents]) / (z[1:] - z[self.parents])
            largest = max(map(abs, changes))
            return -gmpy2.get_exp(largest) if largest else 2**40

    def _by_machine(self, z: Array, weights: Array, known: int, bits: int) -> tuple[Array, int]:
        """Each round takes precise residues and a machine solve, and gains up to 40 bits."""
        with precision(bits + 64 + int(-gmpy2.log2(min(abs(self.periods(weights)))))):
            z, rows, pinned = precise(z), limbs(z, 100), abs(weights).argmax()
            while known < bits:
                scale = gmpy2.exp2(known)
                changes = ((weights / precise_residues(z) - 1) * scale).astype(complex)
                move = precise(machine_move(rows, changes, pinned).tolist()) / scale
                size = self._edge_strain(z, move)
                if size < known - 12:
                    return z, max(size, 0)
                z, known = z + move, size + min(size - len(z).bit_length(), 28)
        return z, known

    def refined(self, z: Array, edges: Array, known: int, bits: int) -> Array:
        """
        Return the centered solution near ``z``, with all differences good to ``bits`` bits.

        The weights of the ``edges`` are rational, and the differences have ``known`` bits.
        """
        n, weights = len(z), self.residues(edges)
        spread = int(-gmpy2.log2(min(edges))) + 1
        guard = guard_bits(limbs(z, 2 * spread), 2 * n) + spread
        slack = 8 + 2 * n.bit_length()
        by_moments = 4 * n * n * product_seconds(bits + guard) * (1 + (bits < guard))
        by_machine = (bits - known) / 28 * (n * n * product_seconds(bits) + solve_seconds(n) + 1e-4)
        is_by_machine = spread < 12 and by_machine < by_moments
        afford(
            "this precision", by_machine if is_by_machine else by_moments, n * (bits + guard) * 4
        )
        if is_by_machine:
            z, known = self._by_machine(z, weights, known, bits)
        for _ in range(bits.bit_length() + 12):
            # Halving back from the end leaves no short last step.
            goal = bits
            while goal > max(2 * known - slack, 4 * slack):
                goal = (goal + slack + 1) // 2 + 4
            with precision(max(goal, known) + guard):
                z = precise(z)
                if known >= bits:
                    return z - z.sum() / n
                move = newton_move(z, weights, max(goal - known, 32) + slack + guard)
            if (size := self._edge_strain(z, move)) < 2:
                break
            with precision(goal + guard):
                z, known = (
                    z + move,
                    min(goal, size + max(0, size - slack), size + max(goal - known, 32) + slack),
                )
        raise Lost("Newton's method did not converge")
