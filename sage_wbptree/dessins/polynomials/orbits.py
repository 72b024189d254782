r"""
A Galois orbit as one exact solution over an abstract number field

Let `\theta` be a combination of the coefficients that generates their field, with minimal polynomial
`g`. Each coefficient is `h(\theta) / g'(\theta)` for a rational polynomial `h` of modest height.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from ...runtime.limits import afford
from .. import checker, costs
from .listing import IntegerPassport
from .normal_form import Combination, combined, unit_monomial

if TYPE_CHECKING:
    from cypari2 import Gen
    from sage.rings.polynomial.polynomial_element import Polynomial

Value = TypeVar("Value")


class OnDemand(Sequence[Value]):
    """A list whose entries are worked out when they are first asked for; a field needs only a few."""

    def __init__(self, length: int, entry: Callable[[int], Value]) -> None:
        self._length, self._entry = length, cache(entry)

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: Any) -> Value:  # type: ignore[override]
        return self._entry(range(self._length)[index])

    def __iter__(self) -> Iterator[Value]:
        return map(self._entry, range(self._length))


class Orbit(NamedTuple):
    r"""
    The ``modulus`` `g`, the ``numerators`` `h`, the ``combination`` that is `\theta`, and the
    ``monomial`` in the coefficients that is 1.
    """

    modulus: Polynomial
    numerators: Sequence[Polynomial]
    combination: Combination
    monomial: Combination


def symmetry_of(orbit: Orbit, passport: IntegerPassport) -> int:
    return sum(passport.powers[i] * exponent for i, exponent in orbit.monomial.items())


def in_pari(polynomial: Polynomial) -> Gen:
    """Return ``polynomial`` in y, since PARI's variable of a number field must come after x."""
    return pari(polynomial.list()).Polrev("y")


def from_pari(value: Gen, name: str = "x") -> Polynomial:
    return QQ[name](list(map(QQ, value.lift().Vecrev())))


def field_values(orbit: Orbit) -> Sequence[Gen]:
    """Return the coefficients as PARI's elements of the field."""
    modulus = in_pari(orbit.modulus)
    inverse = 1 / modulus.deriv().Mod(modulus)
    return OnDemand(len(orbit.numerators), lambda i: in_pari(orbit.numerators[i]) * inverse)


def rescaled(
    given: Sequence[Gen], powers: list[int], order: Iterable[int], symmetry: int
) -> tuple[Sequence[Gen], Combination]:
    """Return the coefficients at the scale where their first unit monomial in ``order`` is 1, and it."""
    step, monomial = unit_monomial(powers, (i for i in order if given[i]), symmetry)
    unit = 1 / math.prod(given[i] ** exponent for i, exponent in monomial.items())
    return OnDemand(len(powers), lambda i: given[i] * unit ** (powers[i] // step)), monomial


def with_values(modulus: Gen, values: Sequence[Gen], *normal_form: Combination) -> Orbit:
    """Return the orbit whose coefficients are these ``values`` modulo ``modulus``."""
    slope = modulus.deriv().Mod(modulus)
    numerators = OnDemand(len(values), lambda i: from_pari(values[i] * slope, "y"))
    return Orbit(from_pari(modulus, "y"), numerators, *normal_form)


def first_separating(orbits: Sequence[Orbit], candidates: Iterable[Combination]) -> Combination:
    """Return the first of the ``candidates`` that has different values on all trees of the ``orbits``."""
    values = list(map(field_values, orbits))
    for combination in candidates:
        product: Gen = math.prod(combined(row, combination).charpoly() for row in values)
        if product.issquarefree():
            return combination
    raise ArithmeticError("two trees have the same coefficients; this is a bug in sage_wbptree")


def regenerated(orbit: Orbit, combination: Combination) -> tuple[Orbit, Polynomial]:
    """Return ``orbit`` with another generator, and the old generator as a polynomial in it."""
    degree, values = orbit.modulus.degree(), field_values(orbit)
    afford("changing the generator", costs.changing_the_generator(degree, height([orbit.modulus])))
    old = combined(values, combination).modreverse()

    @cache
    def images() -> tuple[list[Polynomial], int]:
        """The new numerator of each power of the old generator, over one common denominator."""
        powers = accumulate([old] * (degree - 1), operator.mul, initial=old.mod().deriv() * old**0)
        found = [from_pari(power, "y") for power in powers]
        common = math.lcm(*(f.denominator() for f in found))
        return [(f * common).numerator() for f in found], common

    def numerator(i: int) -> Polynomial:
        (powers, common), value = images(), from_pari(values[i])
        total = sum(c * power for c, power in zip(value.numerator(), powers))
        return QQ["y"](total) / (common * value.denominator())

    numerators = OnDemand(len(values), numerator)
    return Orbit(from_pari(old.mod(), "y"), numerators, combination, orbit.monomial), from_pari(old)


def height(polynomials: Iterable[Polynomial]) -> int:
    """Return the bits of the largest coefficient, once the denominators are cleared."""
    return max((int(c.nbits()) for f in polynomials for c in f.numerator().list()), default=0)


def _plain(numerator: Polynomial, modulus: Polynomial) -> Polynomial | None:
    """The coefficient as a polynomial of degree at most 1 in theta, if it is one."""
    slope, y = modulus.derivative(), modulus.parent().gen()
    other, top = y * slope % modulus, modulus.degree() - 1
    shares = [f[top] / slope[top] for f in (numerator, other)]
    numerator, other = numerator - shares[0] * slope, other - shares[1] * slope
    ratio = numerator[other.degree()] / other.leading_coefficient() if other else 0
    return None if numerator - ratio * other else shares[0] + ratio * (y - shares[1])


def integral_rows(orbit: Orbit, passport: IntegerPassport) -> list[list[Polynomial]]:
    """Return the polynomial of each label over Z[y], from its leading coefficient down."""
    rows = []
    for row in passport.rows(orbit.numerators, orbit.modulus.derivative()):
        if len(row) == 2 and (plain := _plain(row[1], orbit.modulus)) is not None:
            row = [plain**0, plain]
        common = math.lcm(*(entry.denominator() for entry in row))
        rows.append([(entry * common).numerator() for entry in row])
    return rows


def is_exact(orbit: Orbit, passport: IntegerPassport) -> bool:
    r"""
    Return whether the checker proves that ``orbit`` is one whole Galois orbit of trees.

    EXAMPLES::

        sage: from sage_wbptree.dessins.polynomials.listing import IntegerPassport
        sage: from sage_wbptree.dessins.polynomials.orbits import Orbit, is_exact
        sage: R, passport = QQ["y"], IntegerPassport((2, 1, -3), ((0,), (1,), (2,)))
        sage: [is_exact(Orbit(R.gen(), [R(0), R(c), R(1)], {0: 1}, {2: 1}), passport) for c in (3, 2)]
        [True, False]
    """
    sizes, g = passport.sizes, orbit.modulus.numerator()
    bits = height(orbit.numerators)
    afford("the exact check", costs.exact_check(g.degree(), bits, len(sizes), sum(sizes)))
    center = passport.central_coefficient
    rows, y = integral_rows(orbit, passport), g.parent().gen()
    return checker.is_orbit(g, y, rows, passport.weights, center, orbit.monomial, orbit.combination)
