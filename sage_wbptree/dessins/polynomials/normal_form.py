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
from typing import NamedTuple, TypeVar

import gmpy2
from sage.rings.integer import Integer

from ...algorithms import Rotation
from ..shapes.equations import Array, precision, with_roots
from ..shapes.shape import Shape, integer_shape

Value = TypeVar("Value")
# A factor, or an exponent, for some of the coefficients.
Combination = Mapping[int, int]


class Kinds(NamedTuple):
    """The integer weight and the vertices of each label."""

    weights: tuple[int, ...]
    members: tuple[tuple[int, ...], ...]

    def of_vertices(self) -> list[int]:
        pairs = sorted((v, kind) for kind, vertices in enumerate(self.members) for v in vertices)
        return [kind for _, kind in pairs]

    def powers(self) -> list[int]:
        """Return the power of the scale by which each coefficient changes.

        Coefficients go label by label, from the second highest down.
        """
        return [k + 1 for vertices in self.members for k in range(len(vertices))]

    def by_power(self) -> list[int]:
        """Return the coefficients in the order that fixes the printed form of a small field."""
        powers = self.powers()
        return sorted(range(len(powers)), key=powers.__getitem__)

    def by_height(self) -> list[int]:
        """Return the coefficients with single vertices first, whose differences have least height."""
        sizes = [len(vertices) for vertices in self.members for _ in vertices]
        keys = list(zip(self.powers(), sizes))
        return sorted(range(len(keys)), key=keys.__getitem__)

    def rows(self, coefficients: Iterable[Value], leading: Value) -> list[list[Value]]:
        """Return the coefficients of each label's polynomial from the ``leading`` one down."""
        unused = iter(coefficients)
        return [[leading, *(next(unused) for _ in vertices)] for vertices in self.members]


def unit_monomial(powers: Sequence[int], nonzero: Iterable[int]) -> tuple[int, dict[int, int]]:
    r"""
    Return the least power of the scale by which a monomial changes, and the first such monomial.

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
    return order, exponents


def combinations(order: Sequence[int]) -> Iterator[Combination]:
    """Iterate over combinations of the coefficients in this ``order``, those of low height first."""
    random = Random(0)
    yield from ({i: 1} for i in order[:8])
    for length in [*range(2, len(order)), *[len(order)] * 4]:
        yield {i: random.randint(1, 4 * length) for i in order[:length]}


def combined(values: Array, combination: Combination) -> gmpy2.mpc:
    return sum(values[i] * factor for i, factor in combination.items())


def shape_of(kinds: Kinds, rotation: Rotation) -> Shape:
    return integer_shape(rotation, [kinds.weights[kind] for kind in kinds.of_vertices()])


class NormalForm:
    r"""
    The coefficients of a tree, scaled by the first monomial in this ``order`` of them.

    EXAMPLES::

        sage: from sage_wbptree.dessins.polynomials.normal_form import Kinds, NormalForm, shape_of
        sage: kinds = Kinds((2r, 1r, -3r), ((0r,), (1r,), (2r,)))
        sage: shape = shape_of(kinds, ((2r,), (2r,), (0r, 1r)))
        sage: [round(float(abs(c)), 6) for c in NormalForm(shape, kinds, [0r, 1r, 2r]).coefficients(100r)]
        [0.0, 1.0, 0.333333]
    """

    def __init__(self, shape: Shape, kinds: Kinds, order: Sequence[int]) -> None:
        self.shape, self._kinds, self._powers = shape, kinds, kinds.powers()
        largest = max(self._powers)
        bits = 200 + 2 * shape.spread_bits * min(largest, 8) + 2 * largest
        with precision(bits + 32):
            z = self._centered(bits)
            values = self._symmetric_functions(z / abs(z).max())
            nonzero = (i for i in order if gmpy2.mul_2exp(abs(values[i]), bits // 2) > 1)
            self.symmetry, self.monomial = unit_monomial(self._powers, nonzero)
            sizes = [float(gmpy2.log2(abs(values[i]))) for i in self.monomial]
        # The bits that cancellation in the monomial and division by its powers can cost.
        scale = sum(size * exponent for size, exponent in zip(sizes, self.monomial.values()))
        self._lost = (
            int(2 * largest + max(0, -scale) * largest / self.symmetry - min(0, *sizes)) + 32
        )

    def _centered(self, bits: int) -> Array:
        z, rarest = self.shape.places(bits), min(self._kinds.members, key=len)
        return z - z[list(rarest)].sum() / len(rarest)

    def _symmetric_functions(self, z: Array) -> list[gmpy2.mpc]:
        return [c for vertices in self._kinds.members for c in with_roots(z[list(vertices)])[1:]]

    def coefficients(self, bits: int) -> list[gmpy2.mpc]:
        """Return the coefficients, each to within `2^{-bits}`."""
        with precision(bits + self._lost + 32):
            values = self._symmetric_functions(self._centered(bits + self._lost))
            unit = math.prod(values[i] ** -exponent for i, exponent in self.monomial.items())
            units = [1]
            for _ in range(max(self._powers) // self.symmetry):
                units.append(units[-1] * unit)
            return [
                value * (0 if power % self.symmetry else units[power // self.symmetry])
                for value, power in zip(values, self._powers)
            ]
