r"""
The tree of a map whose coefficients are rounded

Rounding splits a vertex into a cluster of roots, but hardly moves the critical values. So the
critical values are grouped first, and the centers of the clusters over them are traced as the
vertices of a tree. Then the exact maps of that tree are fitted to the coefficients, to see
whether one is near enough. All of this is in floating point of high precision, and no proof.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import TYPE_CHECKING, Any, NamedTuple

import gmpy2
import numpy as np
from sage.libs.pari import pari
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from ...algorithms import Rotation
from ...runtime.limits import LimitError, afford
from ..shapes.equations import Array, Lost, precision, product_seconds
from ..shapes.shape import integer_shape, traced_rotation
from .choices import black_value, not_critical, with_faces_as_given, with_faces_as_poles
from .reading import Function

if TYPE_CHECKING:
    from sage.rings.polynomial.polynomial_element import Polynomial

MAX_ROUNDED_DEGREE = 200
MAX_ROUNDED_EXPONENT = 2000
# Two values are taken as equal if they differ by less than this many times their error bounds.
_SLACK = 4
# A coefficient with no error may be missed by this share of the others' error.
_EXACT_SHARE = 1e-9
_NEWTON_STEPS = 12
_REWEIGHTINGS = 300


class NoneNear(ValueError):
    """Raised where the digits show no tree, or do not decide between trees."""


def _none(reason: str) -> NoneNear:
    return NoneNear(f"no map of a weighted tree is within the tolerance: {reason}")


def _undecided(reason: str) -> NoneNear:
    return NoneNear(f"the digits do not decide the tree: {reason}")


class _Map(NamedTuple):
    """Coefficients from the highest on, and bounds on their errors, in rows of equal length."""

    top: Array
    bottom: Array
    top_errors: Array
    bottom_errors: Array


def _row(polynomial: Polynomial, degree: int, bits: int) -> Array:
    plane = ComplexField(bits)
    return np.array([gmpy2.mpc(plane(polynomial[k])) for k in range(degree, -1, -1)], object)


def _given(function: Function, errors: dict[int, Rational], share: Rational, bits: int) -> _Map:
    """The map, with the errors of a relative ``share`` and of the formula's rounded numbers."""
    top, bottom = function.numerator, function.denominator
    degree = max(top.degree(), bottom.degree())

    def rows(top: Polynomial, bottom: Polynomial) -> Array:
        return np.array(
            [_row(f / bottom.leading_coefficient(), degree, bits) for f in (top, bottom)]
        )

    values = rows(top, bottom)
    moved = abs(0 * values)
    for position, error in errors.items():
        if function.formula and (other := function.formula.nudged(position, 1 + error)):
            parts = other.numerator(), other.denominator()
            # A number that made two terms cancel was no rounded one.
            if [f.degree() for f in parts] == [top.degree(), bottom.degree()]:
                moved += abs(rows(*parts) - values)
    bounds = np.maximum(moved, abs(values) * gmpy2.mpq(share))
    return _Map(values[0], values[1], bounds[0], bounds[1] * int(bottom.degree() > 0))


def _roots(row: Array, bits: int) -> list[gmpy2.mpc]:
    plane = ComplexField(bits)
    polynomial = pari(list(map(plane, _trimmed(row, abs(0 * row))))).Pol()
    found = polynomial.polroots(precision=bits) if polynomial.poldegree() > 0 else []
    return [gmpy2.mpc(plane(root)) for root in found]


def _at(row: Array, point: gmpy2.mpc) -> gmpy2.mpc:
    return reduce(lambda value, coefficient: value * point + coefficient, row)


def _trimmed(row: Array, errors: Array) -> Array:
    """Without the leading coefficients that may be zero."""
    return row[next((k for k in range(len(row)) if abs(row[k]) > errors[k]), len(row) - 1) :]


def _slope(top: Array, bottom: Array) -> Array:
    def derivative(row: Array) -> Array:
        return np.concatenate(
            [row[:1] * 0, row[:-1] * np.arange(len(row) - 1, 0, -1, dtype=object)]
        )

    slope = np.convolve(derivative(top), bottom) - np.convolve(top, derivative(bottom))
    return slope[2:] if len(top) == len(bottom) else slope[1:]


def _about(row: Array, pole: gmpy2.mpc) -> Array:
    """The row in the variable `t` with `x = pole + 1/t`, times `t^n`."""
    found = row[:1]
    for coefficient in row[1:]:
        found = np.convolve(found, np.array([pole, 1], object))
        found[0] += coefficient
    return found


def _with_the_face_at_infinity(given: _Map, bits: int) -> tuple[_Map, gmpy2.mpc | None]:
    """The map in a variable whose infinity is the large face, and where that face was."""
    bottom = _trimmed(given.bottom, given.bottom_errors)
    order = len(given.top) - len(bottom)
    poles = [
        x
        for x in (_roots(_slope(given.top, bottom), bits) if order < 2 else ())
        if abs(_at(bottom, x)) <= _SLACK * _at(given.bottom_errors, abs(x))
    ]
    if order and not poles:
        return given._replace(bottom=bottom), None
    # The roots of the derivative of that order keep the center of a cluster.
    row = bottom
    for _ in poles:
        row = row[:-1] * np.arange(len(row) - 1, 0, -1, dtype=object)
    near = sum(poles) / len(poles) if poles else 0
    if len(row) < 2:
        raise _undecided("its poles are too uncertain")
    pole = min(_roots(row, bits), key=lambda root: abs(root - near))
    top, bottom = (_about(row, pole) for row in given[:2])
    errors = [_about(row, abs(pole)) for row in given[2:]]
    return _Map(top, bottom[len(poles) + 1 :], *errors), pole


def _critical_values(moved: _Map, bits: int) -> tuple[list[gmpy2.mpc], gmpy2.mpfr]:
    """At most two values that stand for all, and a bound on their error."""
    found = []
    for x in _roots(_slope(moved.top, moved.bottom), bits):
        below, blur = _at(moved.bottom, x), _at(moved.bottom_errors, abs(x))
        if abs(below) <= _SLACK * blur:
            raise _none("the map has a second large face, or its poles are too uncertain")
        value = _at(moved.top, x) / below
        noise = _at(abs(moved.top), abs(x)) * gmpy2.exp2(-bits // 2)
        found.append(
            ((_at(moved.top_errors, abs(x)) + abs(value) * blur + noise) / abs(below), value)
        )
    values: list[tuple[gmpy2.mpfr, gmpy2.mpc]] = []
    for error, value in sorted(found, key=lambda pair: pair[0]):
        if all(abs(value - other) > _SLACK * (error + bound) for bound, other in values):
            values.append((error, value))
    worst = max((error for error, _ in found), default=gmpy2.mpfr(0))
    if len(values) > 2:
        raise _none("the map has a further critical value, beside two and infinity")
    if len(values) == 2 and 4 * _SLACK * worst > abs(values[0][1] - values[1][1]):
        raise _undecided("the error of a critical value is near the distance between the two")
    return [value for _, value in values], _SLACK * max((error for error, _ in values), default=0)


def _black_and_white(
    values: list[gmpy2.mpc],
    error: gmpy2.mpfr,
    black: Any,
    position: int,
    share: Rational,
    bits: int,
) -> list[gmpy2.mpc | None]:
    """The two values; None stands for any value that is not critical."""
    given = black_value(black, position)
    wanted = gmpy2.mpc(0 if given is None else ComplexField(bits)(given))
    error += abs(wanted) * gmpy2.mpq(share)
    ordered = sorted(values, key=lambda value: abs(value - wanted))
    if not values or abs(ordered[0] - wanted) <= error:
        return [*ordered, None, None][:2]
    if len(values) == 1:
        is_white = given is not None or abs(values[0] - 1) <= error
        return [None, values[0]] if is_white else [values[0], None]
    if given is not None:
        raise not_critical(black, list(map(complex, values)), position)
    has_equal_real_parts = abs((values[0] - values[1]).real) <= 2 * error
    return sorted(values, key=lambda value: value.imag if has_equal_real_parts else value.real)


def _clusters(moved: _Map, value: gmpy2.mpc, gap: gmpy2.mpfr, bits: int) -> list[list[gmpy2.mpc]]:
    """The roots over ``value``; two are together if the map stays near it between them."""
    row = np.polysub(moved.top, value * moved.bottom)
    clusters: list[list[gmpy2.mpc]] = []
    for root in _roots(row, bits):
        for cluster in clusters:
            between = (root + share * (cluster[0] - root) for share in (0.4814, 0.2137, 0.7723))
            if all(4 * abs(_at(row, x)) < gap * abs(_at(moved.bottom, x)) for x in between):
                cluster.append(root)
                break
        else:
            clusters.append([root])
    return clusters


def _model(parameters: Array, z: Array, weights: Sequence[int], position: int) -> Array:
    """The coefficients of the tree's map, after a Möbius map and before an affine one."""
    a, b, c, d, first, second, scale = parameters
    sides = [np.ones(1, object), np.ones(1, object)]
    for place, weight in zip(z, weights):
        for _ in range(abs(weight)):
            line = np.array([a - place * c, b - place * d], object)
            sides[weight < 0] = np.convolve(sides[weight < 0], line)
    P, Q = sides
    return np.concatenate(with_faces_as_given(second * P - first * Q, scale * (P - Q), position))


def _least_squares(columns: list[Array], target: Array, shares: Array, bits: int) -> Array:
    """By Gram and Schmidt; a column that depends on the others is left out."""
    basis: list[tuple[Array, Array, Array]] = []
    for i, column in enumerate(columns):
        mix, size = np.eye(len(columns), dtype=object)[i], (shares * abs(column) ** 2).sum()
        for vector, dual, other in basis:
            part = (dual * column).sum()
            column, mix = column - part * vector, mix - part * other
        if (rest := (shares * abs(column) ** 2).sum()) > size * gmpy2.exp2(-bits // 2):
            basis.append((column, shares * np.conj(column) / rest, mix))
    return sum((dual * target).sum() * mix for _, dual, mix in basis)


def _fits(
    given: _Map, start: Array, z: Array, weights: Sequence[int], position: int, bits: int
) -> bool:
    """Whether an exact map of the tree has each coefficient within its error."""
    target, errors = np.concatenate(given[:2]), np.concatenate(given[2:])
    parameters, found = start.copy(), _model(start, z, weights, position)
    largest = abs(target).argmax()
    parameters[4:] *= target[largest] / found[largest]
    sizes = np.concatenate([_nearest_sizes(abs(row)) for row in given[:2]])
    least = min(error / size for error, size in zip(errors, sizes) if error)
    errors = np.maximum(errors, sizes * least * _EXACT_SHARE)
    shares, step = np.ones(len(target), object), gmpy2.exp2(-bits // 2)
    for _ in range(_NEWTON_STEPS):
        found = _model(parameters, z, weights, position)
        missed = (target - found) / errors
        if abs(missed).max() <= 1:
            return True
        columns = [
            (_model(parameters + step * unit, z, weights, position) - found) / (step * errors)
            for unit in np.eye(len(parameters), dtype=object)
        ]
        move = _least_squares(columns, missed, shares, bits)
        parameters += move
        if abs(move @ np.array(columns)).max() < 1e-3:
            break
    # Lawson's weights turn least squares into the least largest error, and bound it from below.
    for _ in range(_REWEIGHTINGS):
        left = abs(missed - _least_squares(columns, missed, shares, bits) @ np.array(columns))
        if left.max() <= 1 or (shares * left**2).sum() > shares.sum():
            break
        shares = shares * (left + 1e-3) / (shares * left).sum()
    return bool(left.max() <= 1)


def _nearest_sizes(sizes: Array) -> Array:
    """For each coefficient its size, or if it is zero that of the nearest one that is not."""
    present = [k for k, size in enumerate(sizes) if size]
    return np.array([sizes[min(present, key=lambda j: abs(j - k))] for k in range(len(sizes))])


def is_within_the_limits(function: Function) -> bool:
    """Return whether the degree, and the sizes of the coefficients, allow a rounded reading."""
    parts, bound = (function.numerator, function.denominator), QQ(2) ** MAX_ROUNDED_EXPONENT
    return max(f.degree() for f in parts) <= MAX_ROUNDED_DEGREE and all(
        1 / bound < abs(q) < bound for f in parts for c in f for q in c.list() if q
    )


def rounded_tree(
    function: Function, errors: dict[int, Rational], share: Rational, black: Any, position: int
) -> tuple[list[int], Rotation]:
    r"""
    Return the signed weights and the rotation of the tree of an exact map near ``function``.

    Each coefficient has the relative error ``share``, or more if that follows from the relative
    ``errors`` of the rounded numbers at these positions in its formula.

    EXAMPLES::

        sage: LWBPTree.from_belyi_map("x^3*(x^2-2*x+8.78506488139)^2", tolerance=1e-9).passport()
        (3 2^2 -2^2 -1^3)
    """
    n = int(max(function.numerator.degree(), function.denominator.degree()))
    if not is_within_the_limits(function):
        raise LimitError(
            f"a rounded map is over the limit of degree {MAX_ROUNDED_DEGREE}, or has a "
            f"coefficient beyond 2^±{MAX_ROUNDED_EXPONENT}"
        )
    finest = min(error for error in (share, *errors.values()) if error)
    bits = 400 + 8 * n + 8 * int(QQ(1 / finest).ceil().nbits())
    afford("reading this rounded map", 300 * n**2 * product_seconds(bits) + 1e-4 * len(errors) ** 2)
    with precision(bits):
        given = _given(function, errors, share, bits)
        # Errors add up, whatever the signs.
        parts = (with_faces_as_poles(a, b, position) for a, b in ((given[2], 0), (0, given[3])))
        bounds = [abs(one) + abs(other) for one, other in zip(*parts)]
        turned = _Map(*with_faces_as_poles(given.top, given.bottom, position), *bounds)
        if n == 1:
            return [1, -1], ((1,), (0,))
        moved, pole = _with_the_face_at_infinity(turned, bits)
        values, error = _critical_values(moved, bits)
        chosen = _black_and_white(values, error, black, position, share, bits)
        # Beside one critical value, any other will do that is well clear of the rounding.
        far = 1 + 2**20 * (error + abs(_at(abs(moved.top), 1) / _at(abs(moved.bottom), 1)))
        first, second = (sum(values) + far if value is None else value for value in chosen)
        sides = [_clusters(moved, value, abs(first - second), bits) for value in (first, second)]
        weights = [color * len(roots) for color, side in zip((1, -1), sides) for roots in side]
        centers = np.array([sum(roots) / len(roots) for side in sides for roots in side], object)
        try:
            if len(weights) != len(moved.top) - len(moved.bottom) + 1 or sum(weights) != 0:
                raise Lost
            rotation = traced_rotation(centers, weights, bits)
        except Lost:
            raise _undecided("its roots do not fall into the vertices of a tree") from None
        z = integer_shape(rotation, weights).places(bits)
        i = abs(centers - centers[0]).argmax()
        scale = (z[i] - z[0]) / (centers[i] - centers[0])
        shift = z[0] - scale * centers[0]
        mobius = [scale, shift, 0, 1] if pole is None else [shift, scale - shift * pole, 1, -pole]
        start = np.array([gmpy2.mpc(x) for x in (*mobius, first, second, 1)], object)
        if not _fits(given, start, z, weights, position, bits):
            raise _none("the nearest one that was found misses a coefficient by more")
    return weights, rotation
