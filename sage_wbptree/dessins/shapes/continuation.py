r"""
Solving the equations `w_i \prod_{j \neq i} (z_i - z_j) = 1` for a given tree

The sum of the residues on the black side of an edge is its *period*. A solution is a configuration
whose periods are the weights of the edges. The *relative step* of a move is its size relative to
the distances of the vertices. Vertices are numbered as the walk round the tree meets them.

ALGORITHM:

Numerical continuation [AG1990]_ by damped Newton steps, along a path of our own. Welding gives a
configuration whose periods are all near 1, and the steps then move their logarithms to those of the
weights. The periods stay near the positive axis, so the tree stays the same. At the end, Newton's
method refines the solution, and doubles the precision with each step.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial

import gmpy2
import numpy as np

from ...runtime.limits import afford
from ...runtime.progress import Progress
from ..costs import product_seconds, solve_seconds
from ..floating import precision
from . import equations
from .differences import relative_step
from .equations import MACHINE_BITS, Array, Lost, guard_bits, limbs, log_residues, precise
from .welding import weld

# About ten steps are usual; this only ends a continuation that makes no headway.
_MOST_STEPS = 20_000
# A period whose argument passes this is so near the negative axis that its logarithm may jump.
_MOST_ARGUMENT = 2.8
# A step in machine numbers is assumed to gain this number of bits, though it may gain up to 40.
_MACHINE_GAIN = 28

# The new places, the relative step of the undamped move, and the distance to the goal.
_Step = tuple[Array, float, float]


class Tracker:
    r"""
    Follows the configurations of the tree with this ``walk``, which starts at a black vertex.

    EXAMPLES::

        sage: import numpy
        sage: from sage_wbptree.dessins.shapes.continuation import Tracker
        sage: tracker = Tracker([0r, 1r, 2r, 1r])
        sage: z = tracker.follow(tracker.welded(4r), numpy.log([1.0r, 2.0r]), 0.4r)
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
        # Each vertex but the root stands for the edge to its parent. Its branch is numbered from
        # the vertex itself up to its entry in ``_ends``.
        self.parents, self._ends = np.array(parents), np.array(ends[1:]) - 1
        self._colors = np.array(colors[1:])

    def periods(self, residues: Array) -> Array:
        """Return the period of each edge, for these ``residues`` at the vertices."""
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

    def _changes(self, residues: Array, goals: Array, share: float) -> tuple[Array, float]:
        """
        The changes of the ``residues`` that one step aims at, and the distance to the goal.

        To first order, they make the periods real, and move the logarithms of their sizes by this
        ``share`` of the way to the ``goals``. The distance is the largest error of a logarithm.
        """
        periods = self.periods(residues)
        errors = goals - np.log(periods.astype(complex))
        if not abs(errors.imag).max() < _MOST_ARGUMENT:
            raise Lost("a period has turned too far")
        changes = self.residues(periods * (share * errors.real + 1j * errors.imag))
        # Here and in the steps, a tiny term allows division by the result.
        return changes, float(abs(errors).max()) + 1e-300

    def _machine_step(self, z: Array, goals: Array, share: float, max_step: float) -> _Step:
        """One Newton step in machine numbers, shortened to the relative step ``max_step``."""
        residues = np.exp(log_residues(limbs(z)))
        changes, distance = self._changes(residues, goals, share)
        move = equations.machine_move(limbs(z), changes / residues, abs(residues).argmax())
        size = relative_step(limbs(z), limbs(move)) + 1e-300
        return z + move * min(1, max_step / size), size, distance

    def _precise_step(
        self, bits: int, z: Array, goals: Array, share: float, max_step: float
    ) -> _Step:
        """
        Make one Newton step in GMP's numbers, and move the mean of the places ``z`` to 0.

        The precision is ``bits`` more than what cancels in the differences of the places.
        """
        with precision(bits + guard_bits(limbs(z, bits), len(z)) + MACHINE_BITS):
            z = precise(z)
            changes, distance = self._changes(equations.precise_residues(z), goals, share)
            move = equations.precise_move(z, equations.moments(z, changes))
            size = relative_step(limbs(z, bits), limbs(move, bits)) + 1e-300
            return z - z.sum() / len(z) + move * min(1, max_step / size), size, distance

    def _continued(
        self, step: Callable[..., _Step], z: Array, goals: Array, max_step: float
    ) -> Array:
        """Repeat ``step`` from ``z``, adapting its share of the remaining way, until it converges."""
        share, last_size, longest = 1 / max(1, np.ptp(goals)), math.inf, 0.0
        with Progress("finding the shape", 1) as progress:
            for _ in range(_MOST_STEPS):
                z, size, distance = step(z, goals, share, max_step)
                if not size < math.inf:
                    break
                # A full step under 1e-7 leaves an error near its square. One under 1e-3 that has
                # not shrunk fourfold is rounding noise, so more steps would not help.
                if share == 1 and size < 1e-3 and (size < 1e-7 or size > last_size / 4):
                    return z
                last_size, longest = size if share == 1 else math.inf, max(longest, distance)
                # Aim at 0.9 of the longest step; at most double the share, and move no logarithm
                # by more than 2. At a millionth of the way, the continuation is stuck.
                share = min(1, share * min(2, 0.9 * max_step / size), 2 / distance)
                if share < 1e-6:
                    break
                progress.update(1 - distance / longest)
        raise Lost("Newton's method did not converge")

    def follow(self, z: Array, goals: Array, max_step: float) -> Array:
        """
        Return the centered places whose periods have the logarithms ``goals``, in machine numbers.

        They are reached from ``z`` by moves whose relative step is at most ``max_step``.
        """
        z = self._continued(self._machine_step, z, goals, max_step)
        return z - z.sum() / len(z)

    def follow_precisely(self, z: Array, goals: Array, max_step: float, bits: int) -> Array:
        """Do as :meth:`follow` does, with the differences of the places good to ``bits`` bits."""
        return self._continued(partial(self._precise_step, bits), z, goals, max_step)

    def _unchanged_bits(self, z: Array, move: Array) -> int:
        """How many leading bits of the difference along every edge the ``move`` leaves as they are."""
        with precision(32):
            changes = (move[1:] - move[self.parents]) / (z[1:] - z[self.parents])
            largest = max(map(abs, changes))
            return -gmpy2.get_exp(largest) if largest else 2**40

    def _refined_by_machine(
        self, z: Array, weights: Array, known: int, bits: int
    ) -> tuple[Array, int]:
        """
        Improve ``z`` from ``known`` towards ``bits`` bits; return it, and the bits that it then
        has.

        This is iterative refinement: the error of the residues is computed precisely, and the move
        from it in machine numbers. It ends early if the moves stop shrinking.
        """
        with precision(bits + 64 + int(-gmpy2.log2(min(abs(self.periods(weights)))))):
            z, z_limbs, pinned = precise(z), limbs(z, 100), abs(weights).argmax()
            while known < bits:
                # The scale keeps the errors within the range of machine numbers.
                scale = gmpy2.exp2(known)
                changes = ((weights / equations.precise_residues(z) - 1) * scale).astype(complex)
                move = precise(equations.machine_move(z_limbs, changes, pinned).tolist()) / scale
                right = self._unchanged_bits(z, move)
                # A move 2^12 times as large as expected shows that the last one fell short.
                if right < known - 12:
                    return z, max(right, 0)
                z, known = z + move, right + min(right - len(z).bit_length(), _MACHINE_GAIN)
        return z, known

    def refined(self, z: Array, edges: Array, known: int, bits: int) -> Array:
        """
        Return the centered solution near ``z``, with all differences good to ``bits`` bits.

        The weights of the ``edges`` are rational, and the differences have ``known`` bits.
        """
        n, weights = len(z), self.residues(edges)
        spread = int(-gmpy2.log2(min(edges))) + 1
        guard = guard_bits(limbs(z, 2 * spread), 2 * n) + spread
        # Newton's step doubles the right bits, less this many.
        slack = 8 + 2 * n.bit_length()
        # The estimated seconds of the two methods; the second needs edges within 2^12 of each other.
        by_moments = 4 * n * n * product_seconds(bits + guard) * (1 + (bits < guard))
        one_round = n * n * product_seconds(bits) + solve_seconds(n) + 1e-4
        by_machine = (bits - known) / _MACHINE_GAIN * one_round
        is_by_machine = spread < 12 and by_machine < by_moments
        afford(
            "this precision", by_machine if is_by_machine else by_moments, n * (bits + guard) * 4
        )
        if is_by_machine:
            z, known = self._refined_by_machine(z, weights, known, bits)
        # One step for each doubling, and a dozen to spare for a slow start.
        for _ in range(bits.bit_length() + 12):
            # Halving back from the end leaves no short last step.
            goal = bits
            while goal > max(2 * known - slack, 4 * slack):
                goal = (goal + slack + 1) // 2 + 4
            move_bits = max(goal - known, 32) + slack
            with precision(max(goal, known) + guard):
                z = precise(z)
                if known >= bits:
                    return z - z.sum() / n
                move = equations.newton_move(z, weights, move_bits + guard)
            # A move that changes an edge by a quarter is no refinement.
            if (right := self._unchanged_bits(z, move)) < 2:
                break
            with precision(goal + guard):
                z, known = z + move, min(goal, right + max(0, right - slack), right + move_bits)
        raise Lost("Newton's method did not converge")
