r"""
The poles of a differential whose residues are complex

The *period* of an edge is the sum of the residues on its black side. In the tree that stands for a
differential, each period lies in the right half plane or on the upper half of its boundary.

ALGORITHM:

Numerical continuation [AG1990]_, along a path of our own. Start from the true shape with the
absolute values of the periods, and turn each to its argument. No sum of residues passes through
zero on the way, so no solution is lost, and no two merge. A step that Newton's method does not
plainly correct is shortened.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import gmpy2
import numpy as np

from ...algorithms import Edge, Rotation
from ...algorithms.edges import oriented_edges
from ...runtime.limits import afford
from ...weights import Weight
from ...weights.real_numbers import approximation
from .. import checker
from ..costs import product_seconds
from ..data.numbers import as_balls
from ..floating import precision
from ..gate.claims import proved
from .differences import relative_step
from .equations import Array, guard_bits, limbs, newton_move, precise
from .positions import enclosing_bits
from .shape import Shape

if TYPE_CHECKING:
    from sage.rings.complex_arb import ComplexBall
    from sage.structure.parent import Parent

# The largest relative step of a first Newton correction, and the factor by which each next must shrink.
_MAX_STEP = 0.2
_SHRINKING = 0.25
# After a correction with a smaller relative step, the poles count as being on the path.
_ON_THE_PATH = 1e-4
# The continuation gives up after this number of steps.
_MOST_STEPS = 50_000
# The estimate of its time assumes this number of Newton corrections.
_USUAL_NEWTON_STEPS = 200


def _ball(parts: tuple[Weight, Weight], balls: Parent) -> ComplexBall:
    """
    A ball about the residue with these real and imaginary ``parts``, to the precision of ``balls``.
    """
    bits = balls.precision()
    while True:
        center = balls(*(approximation(part, bits) for part in parts))
        if center.below_abs() << bits - balls.precision() > 1:
            return center.add_error(balls.base()(2) ** (1 - bits))
        bits *= 2


class ComplexShape:
    r"""
    The poles for the tree ``rotation``, whose residues have these real and imaginary ``parts``.

    The ``integers`` are the weights of the real passport that stands for the residues.

    EXAMPLES::

        sage: Differentials([I, -I]).first().poles(20)
        [(I, -0.50000*I), (-I, 0.50000*I)]
    """

    def __init__(
        self, rotation: Rotation, integers: Sequence[int], parts: Sequence[tuple[Weight, Weight]]
    ) -> None:
        self._rotation, self._integers, self._parts = rotation, integers, parts
        # A sum of residues may nearly cancel. The size of the integers that stand for the residues
        # tells how many bits can be lost.
        self._extra_bits = 128 + 4 * max(map(abs, integers)).bit_length()
        n = len(rotation)
        seconds = _USUAL_NEWTON_STEPS * 3 * n**2 * product_seconds(self._extra_bits + 2 * n)
        afford("following these poles", seconds)
        self._poles = self._followed(
            Shape(rotation, integers, self._absolute_periods).places(self._extra_bits)
        )

    def _periods(self, bits: int) -> tuple[dict[Edge, gmpy2.mpc], gmpy2.mpfr]:
        """
        The periods divided by their largest absolute value, each good to ``bits`` bits, and that
        value.
        """
        digits = bits + self._extra_bits
        while True:
            columns = ([approximation(x, digits) for x in column] for column in zip(*self._parts))
            reals, imaginaries = (
                oriented_edges(self._rotation, column, self._integers).values()
                for column in columns
            )
            periods = {
                edge: gmpy2.mpc(gmpy2.mpq(real), gmpy2.mpq(imaginary))
                for (edge, real), (_, imaginary) in zip(reals, imaginaries)
            }
            sizes = list(map(abs, periods.values()))
            if gmpy2.mul_2exp(min(sizes), digits - bits - 32) > 1:
                return {edge: p / max(sizes) for edge, p in periods.items()}, max(sizes)
            digits *= 2

    def _absolute_periods(self, bits: int) -> dict[Edge, gmpy2.mpq]:
        """The absolute values of the scaled periods: the edge weights of the shape to start from."""
        with precision(bits):
            return {
                e: min(gmpy2.mpq(abs(p)), gmpy2.mpq(1)) for e, p in self._periods(bits)[0].items()
            }

    def _residues(self, periods: dict[Edge, gmpy2.mpc], share: gmpy2.mpfr) -> Array:
        """The residues when each period has been turned by this ``share`` of its argument."""
        residues = np.zeros(len(self._rotation), object)
        for (black, white), period in periods.items():
            turned = gmpy2.rect(abs(period), share * gmpy2.phase(period))
            residues[black] += turned
            residues[white] -= turned
        return residues

    def _corrected(self, z: Array, residues: Array) -> Array | None:
        """The solution near ``z``, or None if it is not plain that Newton's method goes to it."""
        allowed = _MAX_STEP
        while True:
            move = newton_move(z, residues)
            z, size = (
                z + move,
                relative_step(limbs(z, self._extra_bits), limbs(move, self._extra_bits)),
            )
            if not size <= allowed:
                return None
            if size < _ON_THE_PATH:
                return z
            allowed = _SHRINKING * size

    def _bits(self, z: Array, bits: int) -> int:
        """The working precision that gives the differences of the poles ``z`` to ``bits`` bits."""
        return bits + self._extra_bits + guard_bits(limbs(z, self._extra_bits), 2 * len(z))

    def _followed(self, z: Array) -> Array:
        """
        Continue ``z`` from the absolute values of the periods to the periods themselves.

        The step is doubled after a success, and quartered after a failure.
        """
        done, step = gmpy2.mpq(0), gmpy2.mpq(1, 8)
        with precision(2 * self._bits(z, 0)):
            periods = self._periods(2 * self._bits(z, 0))[0]
        for _ in range(_MOST_STEPS):
            with precision(self._bits(z, 0)):
                goal = min(done + step, gmpy2.mpq(1))
                moved = self._corrected(precise(z), self._residues(periods, gmpy2.mpfr(goal)))
            if moved is None:
                step /= 4
            elif goal == 1:
                return moved
            else:
                z, done, step = moved, goal, 2 * step
            if step * 2**self._extra_bits < 1:
                break
        raise ArithmeticError("the poles could not be followed to these residues")

    def _places(self, bits: int) -> Array:
        """
        The centered poles for the user's complex residues, to ``bits`` bits by Newton's method.

        The method works with the periods divided by the largest, which the last step undoes. Nothing
        is proved here.
        """
        z, n = self._poles, len(self._poles)
        working, steps = self._bits(z, bits), bits.bit_length()
        afford("this precision", steps * 3 * n**2 * product_seconds(working))
        with precision(working):
            periods, largest = self._periods(working)
            z, residues = precise(z), self._residues(periods, gmpy2.mpfr(1))
            for _ in range(steps):
                z = z + newton_move(z, residues)
            return (z - z.sum() / n) / gmpy2.root(largest, n - 1)

    def places(self, prec: int) -> Array:
        """Return the centered poles, which the checker proves to be within `2^{-prec}` of a solution."""

        def attempt(bits: int) -> list[Array] | None:
            z = self._places(bits)
            points = as_balls(z, bits + self._extra_bits + len(z))
            balls = points[0].parent()
            weights = [_ball(parts, balls) for parts in self._parts]
            return [z] if checker.solution_balls(weights, points, prec) else None

        return proved("these are the poles", attempt, enclosing_bits(self._poles, prec))[0]
