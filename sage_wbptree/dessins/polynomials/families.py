r"""
The orbits of a passport whose weights are polynomials in letters

The exact solution is found at integer values of the letters, and its coefficients are interpolated as
rational functions with one denominator. The checker then proves the result as an identity in the
letters, and the degrees must add up to the count, so nothing rests on the interpolation.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, count
from random import Random
from typing import TYPE_CHECKING, NamedTuple

from sage.libs.pari import pari
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from ...algorithms.counting import counts
from ...runtime.limits import afford, as_float
from ...runtime.progress import Progress
from .. import checker, costs
from .listing import IntegerPassport
from .normal_form import unit_monomial
from .solver import Solver

if TYPE_CHECKING:
    from cypari2 import Gen

_PRIME = 2**61 - 1
_SPARE_SAMPLES = 3
# The normal form that most of the first few samples have is taken for that of general values.
_VOTES = 3


class _Part(NamedTuple):
    """The trees that share a normal form: its monomial and combination, and how many they are."""

    monomial: tuple[tuple[int, int], ...]
    combination: tuple[tuple[int, int], ...]
    trees: int


class _Sample(NamedTuple):
    """A ``point``, and for each part the coefficients of its modulus and of all its numerators."""

    point: tuple[int, ...]
    parts: dict[_Part, list[Rational]]


def _sample(point: tuple[int, ...], passport: IntegerPassport) -> _Sample:
    merged: dict[tuple[tuple[tuple[int, int], ...], ...], list[RingElement]] = {}
    for orbit in Solver(passport).checked_orbits():
        key = tuple(orbit.monomial.items()), tuple(orbit.combination.items())
        g, *numerators = merged.get(key, [orbit.modulus**0, *[0] * len(orbit.numerators)])
        sums = [h * orbit.modulus + k * g for h, k in zip(numerators, orbit.numerators)]
        merged[key] = [g * orbit.modulus, *sums]
    return _Sample(
        point,
        {
            _Part(key[0], key[1], rows[0].degree()): [
                f[k] for f in rows for k in range(rows[0].degree() + 1)
            ]
            for key, rows in merged.items()
        },
    )


def _general_passports(
    weights: Sequence[RingElement], members: tuple[tuple[int, ...], ...], trees: int
) -> Iterator[tuple[tuple[int, ...], IntegerPassport]]:
    """Small integer points at which the passport has its general number of trees."""
    random, letters, seen = Random(0), weights[0].parent().ngens() - 1, set()
    for attempt in count():
        reach = 8 + round(attempt ** (1 / letters))
        point = tuple([random.randint(-reach, reach) for _ in range(letters)])
        values = [QQ(weight(*point, 0)) for weight in weights]
        if point not in seen and all(values):
            seen.add(point)
            unit = _unit(values)
            passport = IntegerPassport(tuple([int(value / unit) for value in values]), members)
            if counts.trees(passport.multiset) == trees:
                yield point, passport


def _unit(values: Sequence[Rational]) -> Rational:
    return QQ(
        (math.gcd(*(v.numerator() for v in values)), math.lcm(*(v.denominator() for v in values)))
    )


def _monomials(letters: int, degree: int) -> list[tuple[int, ...]]:
    choices = combinations_with_replacement(range(letters + 1), degree)
    return [tuple([choice.count(i) for i in range(letters)]) for choice in choices]


def _matrix(rows: Sequence[Sequence[object]]) -> Gen:
    return pari.matrix(len(rows), len(rows[0]), [entry for row in rows for entry in row])


def _interpolated(
    samples: Sequence[_Sample], part: _Part, monomials: list[tuple[int, ...]]
) -> list[dict[tuple[int, ...], Rational]] | None:
    """Polynomials in these ``monomials`` that are proportional to the values of ``part`` at each sample."""
    powers = [
        [math.prod(x**k for x, k in zip(s.point, monomial)) for monomial in monomials]
        for s in samples
    ]
    # A random sum of the values has their common denominator.
    random = Random(0)
    factors = [random.randint(1, 2**16) for _ in samples[0].parts[part]]
    sums: list[Rational] = [
        sum(c * value for c, value in zip(factors, s.parts[part])) for s in samples
    ]
    equations = _matrix(
        [
            [x * q.numerator() for x in row] + [-x * q.denominator() for x in row]
            for row, q in zip(powers, sums)
        ]
    )
    if not len(equations.Mod(_PRIME).matker()) or not len(kernel := equations.matker()):
        return None
    scales = [sum(x * QQ(c) for x, c in zip(row, kernel[0])) for row in powers]
    values = _matrix(
        [[scale * value for value in s.parts[part]] for scale, s in zip(scales, samples)]
    )
    return [dict(zip(monomials, map(QQ, column))) for column in _matrix(powers).matsolve(values)]


def _checked_factors(
    entries: list[dict[tuple[int, ...], Rational]],
    part: _Part,
    weights: Sequence[RingElement],
    passport: IntegerPassport,
) -> list[RingElement] | None:
    """The irreducible factors of the modulus, if each is proved to be an orbit."""
    ring, length = weights[0].parent(), part.trees + 1
    y = ring.gens()[-1]
    modulus, *numerators = (
        ring(
            {
                (*m, k): c
                for k, entry in enumerate(entries[i : i + length])
                for m, c in entry.items()
            }
        )
        for i in range(0, len(entries), length)
    )
    if modulus.degree(y) != part.trees:
        return None
    slope = modulus.derivative(y)
    rows = passport.rows(numerators, slope)
    # The points that are plainly 0, 1 or theta keep the identity small.
    for row in rows:
        for plain in (0, 1, y) if len(row) == 2 else ():
            if modulus.divides(row[1] - plain * row[0]):
                row[:] = ring.one(), ring(plain)
                break
    center = passport.central_coefficient
    factors = [g for g, _ in modulus.factor() if g.degree(y)]
    is_proved = sum(g.degree(y) for g in factors) == part.trees and all(
        checker.is_orbit(g, y, rows, weights, center, dict(part.monomial), dict(part.combination))
        # The coefficients that vanish set the parts apart, so that no orbit is counted twice.
        and unit_monomial(
            passport.powers, (i for i in passport.by_height if not g.divides(numerators[i]))
        )[1]
        == dict(part.monomial)
        for g in factors
    )
    return factors if is_proved else None


def _orbit_polynomials(
    weights: Sequence[RingElement], members: tuple[tuple[int, ...], ...], trees: int
) -> list[RingElement]:
    """The polynomial of each orbit, in the last variable of the ring of the ``weights``."""
    letters, passports = (
        weights[0].parent().ngens() - 1,
        _general_passports(weights, members, trees),
    )
    point, passport = next(passports)
    each = costs.all_trees(
        min(as_float(trees), 1e15), passport.sizes, 2 * passport.multiset.total(), True
    )
    coefficients = (trees + 1) * len(passport.labels)
    # The degree is usually half the number of trees in one letter, and that number in several.
    likely = min(trees * min(letters, 2) // 2, 10**6) * int(
        max(weight.total_degree() for weight in weights)
    )
    afford("the polynomials of this family", costs.family(each, coefficients, letters, likely))
    first = [_sample(point, passport), *(_sample(*next(passports)) for _ in range(_VOTES - 1))]
    parts = Counter(frozenset(sample.parts) for sample in first).most_common(1)[0][0]
    samples, left, misfits = [s for s in first if s.parts.keys() == parts], set(parts), 0
    found: list[RingElement] = []
    with Progress("sampling the family") as progress:
        for degree in count():
            afford(
                "the polynomials of this family", costs.family(each, coefficients, letters, degree)
            )
            monomials = _monomials(letters, degree)
            while len(samples) < 2 * len(monomials) + _SPARE_SAMPLES:
                if (sample := _sample(*next(passports))).parts.keys() == parts:
                    samples.append(sample)
                elif (misfits := misfits + 1) > 10 + 3 * len(samples):
                    raise ArithmeticError("the values that were tried first were not general")
                progress.update(len(samples))
            for part in sorted(left):
                entries = _interpolated(samples, part, monomials)
                if factors := entries and _checked_factors(entries, part, weights, passport):
                    found += factors
                    left.remove(part)
            if not left:
                return found
    raise AssertionError


def _simplified(coefficients: list[RingElement]) -> list[RingElement]:
    """A primitive polynomial with the same field; that of a quadratic is `x^2 - d` with `d` squarefree."""
    ring = coefficients[0].parent()

    def primitive(polynomials: list[RingElement]) -> list[RingElement]:
        unit = _unit([c for f in polynomials for c in f.coefficients()])
        return [f / (unit * polynomials[-1].lc().sign()) for f in polynomials]

    if len(coefficients) == 2:
        return [ring.zero(), ring.one()]
    if len(coefficients) > 3:
        return primitive(coefficients)
    c, b, a = coefficients
    rest, odd = b * b - 4 * a * c, ring.one()
    for factor, power in () if rest.is_constant() else rest.factor():
        (factor,) = primitive([factor])
        rest, odd = rest // factor**power, odd * factor ** (power % 2)
    return [-QQ(rest).squarefree_part() * odd, ring.zero(), ring.one()]


def family_polynomials(
    weights: Sequence[RingElement], members: tuple[tuple[int, ...], ...], trees: int
) -> list[RingElement]:
    r"""
    Return an irreducible polynomial for each orbit of the ``trees`` with these polynomial ``weights``.

    EXAMPLES::

        sage: m = polygen(QQ, "m")
        sage: Differentials([m, m, m, -1, -1, 2 - 3*m]).moduli_polynomials()
        [x^2 - 18*m^2 + 21*m - 6]
    """
    given = weights[0].parent()
    name = next(
        x
        for x in ("x", "y", "z", *(f"x{i}" for i in range(given.ngens())))
        if x not in given.variable_names()
    )
    if trees < 2:
        return [given[name].gen()] * trees
    letters = PolynomialRing(QQ, given.ngens(), "t")
    weights = [weight(*letters.gens()) + letters.zero() for weight in weights]
    # Scaling all the weights changes nothing, so in homogeneous ones the last letter may be 1.
    is_homogeneous = len({sum(m) for weight in weights for m in weight.exponents()}) == 1
    ring = PolynomialRing(QQ, max(1, given.ngens() - is_homogeneous) + 1, "t")
    images = [*ring.gens()[:-1], 1][: given.ngens()]
    found = []
    for g in _orbit_polynomials([ring(weight(*images)) for weight in weights], members, trees):
        rows: list[dict[tuple[int, ...], Rational]] = [
            {} for _ in range(g.degree(ring.gens()[-1]) + 1)
        ]
        top = max(sum(tuple(m)[:-1]) for m in g.exponents())
        for monomial, c in zip(g.exponents(), g.coefficients()):
            *exponents, k = monomial
            rows[k][(*exponents, top - sum(exponents))[: given.ngens()]] = c
        coefficients = _simplified(list(map(letters, rows)))
        found.append(given[name]([given(c(*given.gens())) for c in coefficients]))
    return sorted(found, key=lambda f: (f.degree(), str(f)))
