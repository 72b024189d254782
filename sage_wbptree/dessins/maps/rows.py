r"""
Polynomials with rounded coefficients

A *row* is an array of GMP's complex numbers: the coefficients, from the highest on.
"""

from __future__ import annotations

from functools import reduce
from typing import NamedTuple

import gmpy2
import numpy as np
from sage.libs.pari import pari
from sage.rings.complex_mpfr import ComplexField

from ..shapes.equations import Array


def bits_in_use() -> int:
    return int(gmpy2.get_context().precision)


def value_at(row: Array, point: gmpy2.mpc) -> gmpy2.mpc:
    return reduce(lambda value, coefficient: value * point + coefficient, row)


def derivative(row: Array) -> Array:
    """Return the derivative, in a row of the same length."""
    return np.concatenate([row[:1] * 0, row[:-1] * np.arange(len(row) - 1, 0, -1, dtype=object)])


def roots_of(row: Array) -> list[gmpy2.mpc]:
    """Return the roots, with repeats."""
    plane = ComplexField(bits_in_use())
    polynomial = pari([plane(c) for c in np.trim_zeros(row, "f")]).Pol()
    found = polynomial.polroots(precision=plane.prec()) if polynomial.poldegree() > 0 else []
    return [gmpy2.mpc(plane(root)) for root in found]


def _about(row: Array, pole: gmpy2.mpc) -> Array:
    found = row[:1]
    for coefficient in row[1:]:
        found = np.convolve(found, np.array([pole, 1], object))
        found[0] += coefficient
    return found


class Blurred(NamedTuple):
    """A ``row``, and a bound on the ``errors`` of its coefficients and of higher ones that were dropped."""

    row: Array
    errors: Array

    def at(self, point: gmpy2.mpc) -> gmpy2.mpc:
        return value_at(self.row, point)

    def error_at(self, point: gmpy2.mpc) -> gmpy2.mpfr:
        return value_at(self.errors, abs(point))

    def without_leading(self, count: int) -> Blurred:
        return self._replace(row=self.row[count:])

    def trimmed(self) -> Blurred:
        """Return it without the leading coefficients that may be zero."""
        clear = (k for k, (c, error) in enumerate(zip(*self)) if abs(c) > error)
        return self.without_leading(next(clear, len(self.row) - 1))

    def about(self, pole: gmpy2.mpc) -> Blurred:
        """Return it in the variable `t` with `x = pole + 1/t`, times `t^n`."""
        return Blurred(_about(self.row, pole), _about(self.errors, abs(pole)))


class RoundedMap(NamedTuple):
    """The quotient of two polynomials with rounded coefficients."""

    top: Blurred
    bottom: Blurred

    def at(self, point: gmpy2.mpc) -> gmpy2.mpc:
        return self.top.at(point) / self.bottom.at(point)

    def critical_points(self) -> list[gmpy2.mpc]:
        """Return the finite critical points and multiple poles, with repeats."""
        top, bottom = self.top.row, self.bottom.row
        slope = np.convolve(derivative(top), bottom) - np.convolve(top, derivative(bottom))
        # For equal degrees the leading terms cancel.
        return roots_of(slope[2:] if len(top) == len(bottom) else slope[1:])
