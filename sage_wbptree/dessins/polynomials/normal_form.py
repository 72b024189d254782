r"""
Coefficients that depend on the tree alone

The vertices of each label are the roots of a monic polynomial. The mean of the
rarest label is moved to 0. The scale is fixed by making a monomial in the
coefficients equal to 1, of the least weight that they allow, which is the order
of the symmetry. These choices commute with the Galois group, so the
coefficients generate the field of moduli.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from random import Random

import gmpy2
from sage.rings.integer import Integer
from sage.structure.element import RingElement

from ...algorithms import Rotation
from ..shapes.equations import Array, precision, with_roots
from ..shapes.shape import Shape
from .listing import IntegerPassport

# A factor, or an exponent, for some of the coefficients.
Combination = Mapping[int, int]
# Weights of fewer bits make no coefficient small enough to be taken for zero.
_HARMLESS_WEIGHT_BITS = 16


class NotZero(ArithmeticError):
    """Raised, with a precision, when that shows a coefficient which was taken for zero."""


def unit_monomial(
    powers: Sequence[int], nonzero: Iterable[int], least: int = 1
) -> tuple[int, dict[int, int]]:
    r"""
    Return the least power of the scale by which a monomial changes, and the first such monomial.

    The search ends when it reaches the power that is known to be ``least``.

    EXAMPLES::

        sage: from sage_wbptree.dessins.polynomials.normal_form import unit_monomial
        sage: unit_monomial([1, 2, 3], [1, 2])
        (1, {1: -1, 2: 1})
    """
    order = 0
    exponents: dict[int, int] = {}
    for i in nonzero:
        if math.gcd(order, powers[i]) != order:
            order, old, new = map(int, Integer(order).xgcd(powers[i]))
            exponents = {**{j: old * exponent for j, exponent in exponents.items()}, i: new}
        if order == least:
            break
    return order, exponents


def combinations(order: Sequence[int]) -> Iterator[Combination]:
    """Iterate over combinations of the coefficients in this ``order``, those of low height first."""
    random = Random(0)
    yield from ({i: 1} for i in order[:8])
    for length in [*range(2, len(order)), *[len(order)] * 4]:
        yield {i: random.randint(1, 4 * length) for i in order[:length]}


def combined(values: Sequence[RingElement], combination: Combination) -> RingElement:
    return sum(values[i] * factor for i, factor in combination.items())


class NormalForm:
    r"""
    The coefficients of the tree of a ``shape``, scaled by the first monomial in this ``order``.

    A coefficient is taken for zero if it is so at a precision of at least ``care`` bits. If the
    ``monomial`` is known, nothing has to be decided.

    EXAMPLES::

        sage: from sage_wbptree.dessins.polynomials.listing import IntegerPassport
        sage: from sage_wbptree.dessins.polynomials.normal_form import NormalForm
        sage: from sage_wbptree.dessins.shapes.shape import integer_shape
        sage: passport = IntegerPassport((2r, 1r, -3r), ((0r,), (1r,), (2r,)))
        sage: shape = integer_shape(((2r,), (2r,), (0r, 1r)), passport.vertex_weights)
        sage: [round(float(abs(c)), 6) for c in NormalForm(shape, passport, [0r, 1r, 2r]).coefficients(100r)]
        [0.0, 1.0, 0.333333]
    """

    def __init__(
        self,
        shape: Shape,
        passport: IntegerPassport,
        order: Sequence[int],
        care: int = 0,
        monomial: Combination | None = None,
    ) -> None:
        self.shape, self._passport, self._powers = shape, passport, passport.powers
        largest, weight_bits = max(self._powers), max(map(abs, passport.weights)).bit_length()
        bits = 200 + 2 * shape.spread_bits * min(largest, 8) + 2 * largest
        bits = self._care = max(care, bits + 8 * max(0, weight_bits - _HARMLESS_WEIGHT_BITS))
        self._zeros: list[int] = []
        with precision(bits + 32):
            z = self._centered(bits)
            values = self._symmetric_functions(z / abs(z).max())

            def nonzero() -> Iterator[int]:
                for i in order:
                    if gmpy2.mul_2exp(abs(values[i]), bits // 2) > 1:
                        yield i
                    else:
                        self._zeros.append(i)

            self.monomial = monomial or unit_monomial(self._powers, nonzero())[1]
            sizes = [float(gmpy2.log2(abs(values[i]))) for i in self.monomial]
        self.symmetry = sum(self._powers[i] * e for i, e in self.monomial.items())
        # The bits that cancellation in the monomial and division by its powers can cost.
        scale = sum(size * exponent for size, exponent in zip(sizes, self.monomial.values()))
        self._lost = (
            int(2 * largest + max(0, -scale) * largest / self.symmetry - min(0, *sizes)) + 32
        )

    @property
    def rotation(self) -> Rotation:
        return self.shape.rotation

    def has_doubtful_zeros(self) -> bool:
        """Return whether any coefficient but the center's was taken for zero."""
        return len(self._zeros) > 1

    def _centered(self, bits: int) -> Array:
        z, rarest = self.shape.places(bits), self._passport.members[self._passport.central_label]
        return z - z[list(rarest)].sum() / len(rarest)

    def _symmetric_functions(self, z: Array) -> list[gmpy2.mpc]:
        return [c for vertices in self._passport.members for c in with_roots(z[list(vertices)])[1:]]

    def _unit(self, values: Sequence[gmpy2.mpc]) -> gmpy2.mpc:
        return math.prod(values[i] ** -exponent for i, exponent in self.monomial.items())

    def places(self, bits: int) -> Array:
        """Return the vertices whose coefficients are in the normal form."""
        with precision(bits + self._lost + 32):
            z = self._centered(bits + self._lost)
            return z * gmpy2.exp(
                gmpy2.log(self._unit(self._symmetric_functions(z))) / self.symmetry
            )

    def coefficients(self, bits: int) -> list[gmpy2.mpc]:
        """Return the coefficients, each to within `2^{-bits}`."""
        with precision(bits + self._lost + 32):
            z = self._centered(bits + self._lost)
            values = self._symmetric_functions(z)
            for i in self._zeros if bits > self._care else ():
                if gmpy2.mul_2exp(abs(values[i]), bits * 3 // 4) > abs(z).max() ** self._powers[i]:
                    raise NotZero(bits)
            units, unit = [1], self._unit(values)
            for _ in range(max(self._powers) // self.symmetry):
                units.append(units[-1] * unit)
            return [
                value * (0 if power % self.symmetry else units[power // self.symmetry])
                for value, power in zip(values, self._powers)
            ]
