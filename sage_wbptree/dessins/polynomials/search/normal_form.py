r"""
Coefficients that depend on the tree alone

The vertices of each label are the roots of a monic polynomial. The mean of the
rarest label is moved to 0. The scale is fixed by making a monomial in the
coefficients equal to 1, of the least degree that they allow, which is the order
of the symmetry. These choices commute with the Galois group, so the
coefficients generate the field of moduli.
"""

import math
from collections.abc import Iterator, Sequence

import gmpy2
from sage.rings.complex_arb import ComplexBall
from sage.rings.polynomial.polynomial_element import Polynomial

from ....algorithms import Rotation
from ...data.evidence import Combination
from ...data.numbers import as_balls
from ...data.passport import IntegerPassport
from ...floating import precision
from ...shapes.equations import Array, with_roots
from ...shapes.shape import Shape
from ..field_elements import combined, unit_monomial

# Weights of fewer bits make no coefficient small enough to be taken for zero.
_HARMLESS_WEIGHT_BITS = 16


class NotZero(ArithmeticError):
    """Raised when a supposed zero coefficient is not zero; it holds the bits that showed this."""


class NormalForm:
    r"""
    The coefficients of the tree of a ``shape``, scaled by the first monomial in this ``order``.

    A coefficient is taken for zero if it is so at a precision of at least ``zero_bits``. If the
    ``monomial`` is known, nothing has to be decided. A normal form is also the gate's guide to its tree.

    EXAMPLES::

        sage: from sage_wbptree.dessins.data.passport import IntegerPassport
        sage: from sage_wbptree.dessins.polynomials.search.normal_form import NormalForm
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
        zero_bits: int = 0,
        monomial: Combination | None = None,
    ) -> None:
        self.shape, self.passport, self._powers = shape, passport, passport.powers
        largest, weight_bits = max(self._powers), max(map(abs, passport.integers)).bit_length()
        bits = 200 + 2 * shape.spread_bits * min(largest, 8) + 2 * largest
        bits = self._zero_bits = max(
            zero_bits, bits + 8 * max(0, weight_bits - _HARMLESS_WEIGHT_BITS)
        )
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
        self.symmetry = passport.degree_of(self.monomial)
        # The bits that cancellation in the monomial and division by its powers can cost.
        scale = sum(size * exponent for size, exponent in zip(sizes, self.monomial.values()))
        self._guard_bits = (
            int(2 * largest + max(0, -scale) * largest / self.symmetry - min(0, *sizes)) + 32
        )

    @property
    def spread_bits(self) -> int:
        return self.shape.spread_bits

    @property
    def rotation(self) -> Rotation:
        return self.shape.rotation

    def has_doubtful_zeros(self) -> bool:
        """Return whether any coefficient but the center's was taken for zero."""
        return len(self._zeros) > 1

    def _centered(self, bits: int) -> Array:
        """The places of the vertices, moved so that the mean of the rarest label is 0."""
        z, rarest = self.shape.places(bits), self.passport.members[self.passport.central_label]
        return z - z[list(rarest)].sum() / len(rarest)

    def _symmetric_functions(self, z: Array) -> list[gmpy2.mpc]:
        """The coefficients, but the leading 1, of each label's polynomial for vertices at ``z``."""
        return [c for vertices in self.passport.members for c in with_roots(z[list(vertices)])[1:]]

    def _unit(self, values: Sequence[gmpy2.mpc]) -> gmpy2.mpc:
        """The inverse of the scaling monomial in these coefficients."""
        return math.prod(values[i] ** -exponent for i, exponent in self.monomial.items())

    def _places(self, bits: int) -> Array:
        """The places of the vertices, centered and scaled so that their coefficients are the normal form."""
        z = self._centered(bits + self._guard_bits)
        return z * gmpy2.exp(gmpy2.log(self._unit(self._symmetric_functions(z))) / self.symmetry)

    @property
    def first_bits(self) -> int:
        return 128 + 2 * self.shape.spread_bits + 2 * len(self.rotation)

    def value(self, combination: Combination, bits: int) -> ComplexBall:
        """Return a point near this combination of the coefficients."""
        with precision(bits + self._guard_bits + 32):
            value = combined(self._symmetric_functions(self._places(bits)), combination)
        return as_balls([value], bits)[0]

    def points(self, polynomials: Sequence[Polynomial], bits: int) -> list[ComplexBall] | None:
        """Return the vertices in the frame of the ball ``polynomials``, if they are sharp enough."""
        rarest = polynomials[self.passport.central_label]
        center = -rarest[rarest.degree() - 1] / (rarest.degree() * rarest.leading_coefficient())
        centered = [f(f.parent()([center, 1])) for f in polynomials]
        values = [c / f.leading_coefficient() for f in centered for c in f.list()[-2::-1]]
        unit: ComplexBall = math.prod(
            values[i] ** exponent for i, exponent in self.monomial.items()
        )
        if not unit.accuracy() > 64:
            return None
        # The symmetry of the tree makes any root of the unit do.
        scale = unit.squash() ** (unit.parent().one() / self.symmetry)
        with precision(bits + self._guard_bits + 32):
            return [center + scale * point for point in as_balls(self._places(bits), bits)]

    def coefficients(self, bits: int) -> list[gmpy2.mpc]:
        """Return the coefficients, each to within `2^{-bits}`."""
        with precision(bits + self._guard_bits + 32):
            z = self._centered(bits + self._guard_bits)
            values = self._symmetric_functions(z)
            for i in self._zeros if bits > self._zero_bits else ():
                if gmpy2.mul_2exp(abs(values[i]), bits * 3 // 4) > abs(z).max() ** self._powers[i]:
                    raise NotZero(bits)
            units, unit = [1], self._unit(values)
            for _ in range(max(self._powers) // self.symmetry):
                units.append(units[-1] * unit)
            return [
                value * (0 if power % self.symmetry else units[power // self.symmetry])
                for value, power in zip(values, self._powers)
            ]
