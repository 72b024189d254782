r"""
Polynomials whose coefficients are known only within errors

A *ball* is a complex number with a bound on its error. The bounds are computed in floating point,
so they prove nothing. A *coefficient vector* is an array of GMP's numbers, from the highest power
on.

EXAMPLES:

The leading coefficient of `x^3/1000 + x^2 - 2` may be zero if each has the error `1/100`. That
error still counts in the value at 2::

    sage: import numpy
    sage: from sage_wbptree.dessins.maps.ball_polynomials import BallPolynomial
    sage: coefficients = numpy.array([1/1000, 1, 0, -2], object)
    sage: f = BallPolynomial(coefficients, numpy.array([1/100] * 4, object)).trimmed()
    sage: list(f.coefficients), f.at(2), f.error_at(2)
    ([1, 0, -2], 2, 3/20)
"""

from __future__ import annotations

from typing import NamedTuple

import gmpy2
import numpy as np
from sage.rings.complex_mpfr import ComplexField

from ..floating import complex_roots, horner, working_bits
from ..shapes.equations import Array


def derivative(vector: Array) -> Array:
    """Return the derivative, as a coefficient vector of the same length."""
    powers = np.arange(len(vector) - 1, 0, -1, dtype=object)
    return np.concatenate([vector[:1] * 0, vector[:-1] * powers])


def roots_of(vector: Array) -> list[gmpy2.mpc]:
    """Return the roots, with repeats, for a coefficient vector that may begin with zeros."""
    plane = ComplexField(working_bits())
    return complex_roots(map(plane, np.trim_zeros(vector, "f")[::-1]), working_bits())


def _about(vector: Array, pole: gmpy2.mpc) -> Array:
    """The coefficient vector of `t^n f(pole + 1/t)`, from that of `f`, which has `n + 1` entries."""
    found = vector[:1]
    for coefficient in vector[1:]:
        found = np.convolve(found, np.array([pole, 1], object))
        found[0] += coefficient
    return found


class Ball(NamedTuple):
    """A complex ``value`` and a bound on its ``error``, both GMP's numbers or both Sage's."""

    value: gmpy2.mpc
    error: gmpy2.mpfr

    def meets(self, other: Ball, factor: int = 1) -> bool:
        """Return whether the two balls meet, once their errors are multiplied by ``factor``."""
        return bool(abs(self.value - other.value) <= factor * (self.error + other.error))


class BallPolynomial(NamedTuple):
    """
    A vector of ``coefficients``, and one of bounds on their ``errors``.

    The second is longer if leading coefficients were dropped, since their errors still count.
    """

    coefficients: Array
    errors: Array

    def at(self, point: gmpy2.mpc) -> gmpy2.mpc:
        return horner(self.coefficients, point)

    def error_at(self, point: gmpy2.mpc) -> gmpy2.mpfr:
        return horner(self.errors, abs(point))

    def size_at(self, radius: gmpy2.mpfr) -> gmpy2.mpfr:
        """Return the sum of the absolute values of the terms, on the circle of this ``radius``."""
        return horner(abs(self.coefficients), radius)

    def without_leading(self, count: int) -> BallPolynomial:
        return self._replace(coefficients=self.coefficients[count:])

    def trimmed(self) -> BallPolynomial:
        """Return this polynomial without the leading coefficients that may be zero."""
        nonzero = (k for k, (c, error) in enumerate(zip(*self)) if abs(c) > error)
        return self.without_leading(next(nonzero, len(self.coefficients) - 1))

    def about(self, pole: gmpy2.mpc) -> BallPolynomial:
        """Return `t^n f(pole + 1/t)`, where `f` is this polynomial and `n` its degree."""
        return BallPolynomial(_about(self.coefficients, pole), _about(self.errors, abs(pole)))


class RoundedMap(NamedTuple):
    """The quotient of two polynomials with rounded coefficients."""

    top: BallPolynomial
    bottom: BallPolynomial

    def at(self, point: gmpy2.mpc) -> gmpy2.mpc:
        return self.top.at(point) / self.bottom.at(point)

    def order_at_infinity(self) -> int:
        """Return the order of the pole at infinity, as the lengths of the two vectors give it."""
        return len(self.top.coefficients) - len(self.bottom.coefficients)

    def critical_points(self) -> list[gmpy2.mpc]:
        """Return the finite critical points and multiple poles, with repeats."""
        top, bottom = self.top.coefficients, self.bottom.coefficients
        slope = np.convolve(derivative(top), bottom) - np.convolve(top, derivative(bottom))
        # For equal degrees the leading terms cancel.
        return roots_of(slope[2:] if len(top) == len(bottom) else slope[1:])
