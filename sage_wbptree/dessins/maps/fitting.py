r"""
Whether an exact map of a given tree has its coefficients within the errors of a rounded map

ALGORITHM:

The maps of one tree depend on the seven numbers of a :class:`Frame`. The Gauss-Newton method fits
them to the coefficients, each measured in units of its error. If the best fit in least squares
misses a coefficient, Lawson's reweighting [Law1961]_ looks for the fit whose largest residual is
least.

EXAMPLES:

The path with black ends at `\pm 1` and a white center at 0 has the map `(z^2 - 1)/(-1)`. In the
frame `z = 2x + 1`, its numerator is `4x^2 + 4x`::

    sage: from sage_wbptree.dessins.maps.fitting import Frame, TreeMaps
    sage: maps = TreeMaps([1, -1, 0], [1r, 1r, -2r], 2r)
    sage: list(maps.coefficients(Frame(2, 1, 0, 1, black=0, white=1, factor=1)))
    [4, 4, 0, 0, 0, -1]

The next map is fitted by one in which `(34 + 6 \sqrt{21})/7` stands for the decimal::

    sage: LWBPTree.from_belyi_map("x^3*(x^2 - 2*x + 8.785065)^2", tolerance=1e-6).passport()
    (3 2^2 -2^2 -1^3)
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import gmpy2
import numpy as np

from ..floating import working_bits
from ..shapes.equations import Array
from .ball_polynomials import RoundedMap
from .choices import with_faces_as_given

# A coefficient with no error may be missed by this share of the least relative error of the others.
_EXACT_SHARE = 1e-9
# The first guess is close, so a fit that has not settled after this number of steps is given up.
_NEWTON_STEPS = 12
# Newton's method has settled when it moves no coefficient by more than this share of its error.
_SETTLED = 1e-3
# Lawson's method converges only linearly, so it needs many more steps.
_REWEIGHTINGS = 300
# This keeps a coefficient that fits perfectly from losing all its weight.
_LEAST_RESIDUAL = 1e-3


class Frame(NamedTuple):
    """What is free in the map of a tree.

    The true shape lies in the plane of `z = (a x + b) / (c x + d)`. The map has the values ``black``
    and ``white`` at the vertices, and its numerator and denominator have a common ``factor``.
    """

    a: gmpy2.mpc
    b: gmpy2.mpc
    c: gmpy2.mpc
    d: gmpy2.mpc
    black: gmpy2.mpc
    white: gmpy2.mpc
    factor: gmpy2.mpc


class TreeMaps(NamedTuple):
    """The maps of the tree with these ``places`` and ``weights``, whose faces have this ``position``."""

    places: Array
    weights: Sequence[int]
    position: int

    def coefficients(self, frame: Frame) -> Array:
        """Return the coefficient vectors of the numerator and the denominator, one after the other."""
        sides = [np.ones(1, object), np.ones(1, object)]
        for place, weight in zip(self.places, self.weights):
            line = np.array([frame.a - place * frame.c, frame.b - place * frame.d], object)
            for _ in range(abs(weight)):
                sides[weight < 0] = np.convolve(sides[weight < 0], line)
        P, Q = sides
        parts = with_faces_as_given(frame.white * P - frame.black * Q, P - Q, self.position)
        return frame.factor * np.concatenate(parts)


def _least_squares(columns: list[Array], weights: Array) -> Array:
    """
    The matrix that takes a vector to the coefficients of its nearest combination of the
    ``columns``.

    Nearness is in the sum of squares with these ``weights``. The matrix is found by Gram-Schmidt
    orthogonalization; a column that depends on the earlier ones gets the coefficient 0.
    """
    basis: list[tuple[Array, Array, Array]] = []
    for i, column in enumerate(columns):
        mix, size = np.eye(len(columns), dtype=object)[i], (weights * abs(column) ** 2).sum()
        for vector, dual, other in basis:
            part = (dual * column).sum()
            column, mix = column - part * vector, mix - part * other
        if (rest := (weights * abs(column) ** 2).sum()) > size * gmpy2.exp2(-working_bits() // 2):
            basis.append((column, weights * np.conj(column) / rest, mix))
    return np.array([mix for _, _, mix in basis]).T @ np.array([dual for _, dual, _ in basis])


def _nearest_sizes(vector: Array) -> Array:
    """For each coefficient its size, or if it is zero that of the nearest one that is not."""
    present = [k for k, c in enumerate(vector) if c != 0]
    return np.array(
        [abs(vector[min(present, key=lambda j: abs(j - k))]) for k in range(len(vector))]
    )


def _allowed_errors(given: RoundedMap) -> Array:
    """How far the fit may miss each coefficient: by its error, or by a tiny amount if that is 0."""
    errors = np.concatenate([part.errors for part in given])
    sizes = np.concatenate([_nearest_sizes(part.coefficients) for part in given])
    least = min(error / size for error, size in zip(errors, sizes) if error)
    return np.maximum(errors, sizes * least * _EXACT_SHARE)


def _can_bring_within_one(residuals: Array, columns: list[Array]) -> bool:
    """
    Whether a combination of the ``columns`` is found that is within 1 of each of the ``residuals``.

    This is Lawson's method. It stops early once the weighted mean square is over 1, since that is a
    lower bound for the square of the largest residual of any combination.
    """
    weights = np.ones(len(residuals), object)
    for _ in range(_REWEIGHTINGS):
        left = abs(residuals - _least_squares(columns, weights) @ residuals @ np.array(columns))
        if left.max() <= 1 or (weights * left**2).sum() > weights.sum():
            break
        weights = weights * (left + _LEAST_RESIDUAL) / (weights * left).sum()
    return bool(left.max() <= 1)


def fitted(given: RoundedMap, maps: TreeMaps, start: Frame) -> tuple[Frame, Frame] | None:
    """
    Return the best frame near ``start``, if one of the ``maps`` is within the errors of ``given``.

    With it comes a bound, to first order, on how far those errors can move each of its entries.
    """
    target, errors = np.concatenate([part.coefficients for part in given]), _allowed_errors(given)
    found = maps.coefficients(start)
    start = start._replace(factor=(np.conj(found) @ target) / (np.conj(found) @ found))
    frame, step = np.array(start, object), gmpy2.exp2(-working_bits() // 2)
    for _ in range(_NEWTON_STEPS):
        found = maps.coefficients(Frame(*frame))
        residuals = (target - found) / errors
        columns = [
            (maps.coefficients(Frame(*frame + step * unit)) - found) / (step * errors)
            for unit in np.eye(len(frame), dtype=object)
        ]
        solver = _least_squares(columns, np.ones(len(target), object))
        frame += (move := solver @ residuals)
        is_near = abs(residuals).max() <= 1
        if is_near or abs(move @ np.array(columns)).max() < _SETTLED:
            if is_near or _can_bring_within_one(residuals, columns):
                return Frame(*frame), Frame(*abs(solver).sum(axis=1))
            break
    return None
