r"""
The field and the polynomials of a family's orbit, in the user's letters and short to print
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from ....runtime.clock import Clock
from ....weights.number_fields import partly_factored
from ...gate.families import Family, FamilyOrbit, in_y
from ..search.families import FoundOrbit, common_unit

if TYPE_CHECKING:
    from sage.rings.polynomial.polynomial_element import Polynomial

# Beyond this degree, dividing in the field of an orbit makes the coefficients longer.
_LARGEST_DIVIDED = 3


class PrintedFamilyOrbit(NamedTuple):
    """The ``polynomial`` of an orbit's field, its ``evidence``, and the orbit as it was ``found``."""

    polynomial: Polynomial
    evidence: FamilyOrbit
    found: FoundOrbit


def _fresh_name(names: Sequence[str], taken: Sequence[str]) -> str:
    return next(x for x in (*names, *(f"x{i}" for i in range(len(taken) + 1))) if x not in taken)


def variable(family: Family) -> Polynomial:
    """Return the variable of the polynomials of the fields."""
    letters = family.weights[0].parent()
    return letters[_fresh_name("xyz", letters.variable_names())].gen()


def _in_all_letters(entries: Sequence[RingElement], family: Family) -> list[RingElement]:
    """If the search set the last letter to 1, bring it back, to one degree in all the ``entries``."""
    ring = family.ring()
    rows = [{tuple(m): c for m, c in entry.dict().items()} for entry in entries]
    if entries[0].parent().ngens() < ring.ngens():
        top = max(sum(m[:-1]) for row in rows for m in row)
        rows = [{(*m[:-1], top - sum(m[:-1]), m[-1]): c for m, c in row.items()} for row in rows]
    return list(map(ring, rows))


def _primitive(polynomials: list[RingElement]) -> list[RingElement]:
    unit = common_unit([c for f in polynomials for c in f.coefficients()])
    return [f / (unit * polynomials[-1].lc().sign()) for f in polynomials]


def _factors(f: RingElement) -> Iterator[tuple[RingElement, int]]:
    """The primitive irreducible factors of ``f``, and those of the rational number that is left."""
    for factor, power in () if f.is_constant() else f.factor():
        (factor,) = _primitive([factor])
        f //= factor**power
        yield factor, power
    for number, power in partly_factored(QQ(f)):
        yield f.parent()(number), power


def _simplified(g: Polynomial) -> tuple[Polynomial, Polynomial]:
    """
    A primitive polynomial for the field of ``g``, and the root of ``g`` in terms of its root.

    That of a quadratic field is `x^2 - d`, where `d` has no square factor that is easily found.
    """
    coefficients, x = [c.numerator() for c in g], g.parent().gen()
    if g.degree() == 1:
        return x, x**0 * -g[0] / g[1]
    if g.degree() > 2:
        return g.parent()(_primitive(coefficients)), x
    c, b, a = coefficients
    root = math.prod(g.base_ring()(p) ** (k // 2) for p, k in _factors(b * b - 4 * a * c))
    return x**2 - (b * b - 4 * a * c) / root**2, (root * x - b) / (2 * a)


def _rows(family: Family, found: FoundOrbit) -> Iterator[list[RingElement]]:
    """The polynomial of each label; the points that are plainly 0, 1 or y keep the check small."""
    ring = found.modulus.parent()
    for row in family.passport.rows(found.numerators, found.denominator):
        for plain in (0, 1, ring.gens()[-1]) if len(row) == 2 else ():
            if found.modulus.divides(row[1] - plain * row[0]):
                row = [ring.one(), ring(plain)]
                break
        yield _in_all_letters(row, family)


def printed(family: Family, orbits: Sequence[FoundOrbit]) -> list[PrintedFamilyOrbit]:
    """Return the ``orbits`` with their polynomials, by degree."""
    ring, results = variable(family).parent(), []
    over_the_field = ring.change_ring(ring.base_ring().fraction_field())
    for found in orbits:
        (g,) = _in_all_letters([found.modulus], family)
        f, theta = _simplified(in_y(g, over_the_field))
        evidence = FamilyOrbit(
            g, list(_rows(family, found)), found.combination, found.monomial, theta
        )
        results.append(PrintedFamilyOrbit(ring(f), evidence, found))
    return sorted(results, key=lambda orbit: (orbit.polynomial.degree(), str(orbit.polynomial)))


def _exponents(value: Polynomial) -> Counter[RingElement]:
    """The power of each factor in the content of ``value``, whose coefficients are fractions."""
    below = reduce(lambda f, g: f.lcm(g), [c.denominator() for c in value.coefficients()])
    tops = [below.parent()(c * below) for c in value.coefficients()]
    (common,) = _primitive([reduce(lambda f, g: f.gcd(g), tops)])
    unit = common_unit([c for top in tops for c in (top // common).coefficients()])
    exponents = Counter(dict(_factors(common)))
    exponents.subtract(dict(_factors(below / unit)))
    return exponents


def _integral(
    values: Sequence[Polynomial], powers: Sequence[int]
) -> tuple[list[Polynomial], RingElement]:
    """The ``values`` at the least scale over the letters that leaves no fraction, and that scale."""
    terms = [(_exponents(value), k) for value, k in zip(values, powers) if value]
    field, factors = values[0].base_ring(), {p for exponents, _ in terms for p in exponents}
    scale = field(math.prod(field(p) ** -min(e[p] // k for e, k in terms) for p in factors))
    # A sign is free too; the first term of odd degree gets a minus, as in x - 1.
    odd = (value.leading_coefficient() * scale**k for value, k in zip(values, powers) if k % 2)
    first = next(filter(None, odd), -field.one())
    scale *= -(first.numerator().lc() * first.denominator().lc()).sign()
    return [value * scale**k for value, k in zip(values, powers)], scale


def solution(family: Family, orbit: PrintedFamilyOrbit) -> tuple[list[Polynomial], Polynomial]:
    r"""
    Return the monic polynomial of each label over the field of ``orbit``, and the scale as evidence.

    EXAMPLES::

        sage: a, b = polygens(QQ, "a, b")
        sage: print(Differentials([a, b, -a - b]).vertex_polynomials())
        [{a: z, b: z - a - b, -a - b: z - b}]
    """
    passport, theta, found = family.passport, orbit.evidence.theta, orbit.found
    ring, clock = theta.parent(), Clock("the polynomials of this family")
    f, symmetry = ring(orbit.polynomial), passport.degree_of(found.monomial)
    entries = _in_all_letters([found.denominator, *found.numerators], family)
    below, *tops = (in_y(entry, ring)(theta) % f for entry in clock.over(entries))
    powers = [k // symmetry for k in passport.powers]
    # Scaling by the denominator needs no division. In a small field, making one vertex 1 may be shorter.
    choices = [(below, [top * pow(below, max(k, 1) - 1, f) % f for top, k in zip(tops, powers)])]
    if 1 < f.degree() <= _LARGEST_DIVIDED:
        plain = [top * below.inverse_mod(f) % f for top in tops]
        for unit in [value.inverse_mod(f) for value, k in zip(plain, powers) if value and k == 1]:
            choices.append((unit, [x * pow(unit, k, f) % f for x, k in zip(plain, powers)]))
    cleared = [(unit, *_integral(values, powers)) for unit, values in clock.over(choices)]
    unit, values, scale = min(cleared, key=lambda choice: len(str(choice[1])))

    taken = (*ring.base_ring().variable_names(), ring.variable_name())
    field = ring.quotient(f, ring.variable_name()) if f.degree() > 1 else ring.base_ring()
    values = [field(value) if f.degree() > 1 else value[0] for value in values]
    poles = field[_fresh_name("zwu", taken)]
    return [poles(row[::-1]) for row in passport.rows(values, field.one())], unit * scale
