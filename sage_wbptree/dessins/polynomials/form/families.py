r"""
The field and the polynomials of a family's orbit, in the user's letters and short to print
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from sage.arith.misc import gcd
from sage.rings.number_field.number_field import NumberField
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ....runtime.clock import Clock
from ....weights.number_fields import partly_factored
from ... import costs
from ...checker import wronskian
from ...data.families import Family, FamilyOrbit, FoundOrbit, at_values, in_the_root, in_y
from .. import rules


class PrintedFamilyOrbit(NamedTuple):
    """The ``polynomial`` of an orbit's field, its ``evidence``, and the orbit as it was ``found``."""

    polynomial: Polynomial
    evidence: FamilyOrbit
    found: FoundOrbit


def _fresh_name(names: Sequence[str], taken: Sequence[str]) -> str:
    """The first of the ``names``, or else of x0, x1, ..., that is not ``taken``."""
    return next(x for x in (*names, *(f"x{i}" for i in range(len(taken) + 1))) if x not in taken)


def variable(family: Family) -> Polynomial:
    """Return the variable of the polynomials of the fields."""
    letters = family.weights[0].parent()
    return letters[_fresh_name("xyz", letters.variable_names())].gen()


def _in_all_letters(entries: Sequence[RingElement], family: Family) -> list[RingElement]:
    """
    The ``entries`` as elements of the ring of the ``family``.

    If the search set the last letter to 1, that letter is restored: it makes all the entries
    homogeneous of one degree in the letters.
    """
    ring = family.ring()
    terms = [{tuple(m): c for m, c in entry.dict().items()} for entry in entries]
    if entries[0].parent().ngens() < ring.ngens():
        top = max(sum(m[:-1]) for f in terms for m in f)
        terms = [{(*m[:-1], top - sum(m[:-1]), m[-1]): c for m, c in f.items()} for f in terms]
    return list(map(ring, terms))


def _primitive(polynomials: list[RingElement]) -> list[RingElement]:
    """The ``polynomials`` times the rational that makes them integral and coprime, the last one positive."""
    unit = abs(QQ(gcd([c for f in polynomials for c in f.coefficients()])))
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


def _coefficient_vectors(family: Family, found: FoundOrbit) -> Iterator[list[RingElement]]:
    """
    The coefficients of the polynomial of each label, from the leading one down.

    If a label has one vertex, and its constant term is 0, 1 or y modulo the orbit's modulus, then
    that short form is used, which is quicker to check.
    """
    ring = found.modulus.parent()
    for vector in family.passport.coefficient_vectors(found.numerators, found.denominator):
        for plain in (0, 1, ring.gens()[-1]) if len(vector) == 2 else ():
            if found.modulus.divides(vector[1] - plain * vector[0]):
                vector = [ring.one(), ring(plain)]
                break
        yield _in_all_letters(vector, family)


def printed(family: Family, orbits: Sequence[FoundOrbit]) -> list[PrintedFamilyOrbit]:
    """Return the ``orbits`` with their polynomials, by degree."""
    ring, results = variable(family).parent(), []
    over_the_field = ring.change_ring(ring.base_ring().fraction_field())
    for found in orbits:
        (g,) = _in_all_letters([found.modulus], family)
        f, theta = _simplified(in_y(g, over_the_field))
        evidence = FamilyOrbit(
            g, list(_coefficient_vectors(family, found)), found.combination, found.monomial, theta
        )
        results.append(PrintedFamilyOrbit(ring(f), evidence, found))
    return sorted(results, key=lambda orbit: (orbit.polynomial.degree(), str(orbit.polynomial)))


def _exponents(value: Polynomial) -> Counter[RingElement]:
    """The power of each factor in the content of ``value``, whose coefficients are fractions."""
    below = reduce(lambda f, g: f.lcm(g), [c.denominator() for c in value.coefficients()])
    tops = [below.parent()(c * below) for c in value.coefficients()]
    (common,) = _primitive([reduce(lambda f, g: f.gcd(g), tops)])
    unit = abs(QQ(gcd([c for top in tops for c in (top // common).coefficients()])))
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


def _extension(f: Polynomial) -> Parent:
    """The field of a root of the irreducible ``f``, over that of the letters."""
    ring = f.parent()
    modulus = ring.ideal(f).gen()
    # Sage would start Singular as another program, only to factor it once more.
    modulus.is_irreducible.set_cache(True)
    return PolynomialQuotientRing(ring, modulus, ring.variable_name())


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
    if 1 < f.degree() <= rules.LARGEST_DIVIDED:
        plain = [top * below.inverse_mod(f) % f for top in tops]
        for unit in [value.inverse_mod(f) for value, k in zip(plain, powers) if value and k == 1]:
            choices.append((unit, [x * pow(unit, k, f) % f for x, k in zip(plain, powers)]))
    cleared = [(unit, *_integral(values, powers)) for unit, values in clock.over(choices)]
    unit, values, scale = min(cleared, key=lambda choice: len(str(choice[1])))

    taken = (*ring.base_ring().variable_names(), ring.variable_name())
    field = _extension(f) if f.degree() > 1 else ring.base_ring()
    values = [field(value) if f.degree() > 1 else value[0] for value in values]
    poles = field[_fresh_name("zwu", taken)]
    return [
        poles(vector[::-1]) for vector in passport.coefficient_vectors(values, field.one())
    ], unit * scale


def _failure(cause: str) -> ValueError:
    return ValueError(
        f"the series fails at these values, since {cause}; give the residues at these values to "
        "LWBPTrees, and ask its trees for their polynomials"
    )


def _bits_at(functions: Sequence[RingElement], values: Sequence[Rational]) -> int:
    """About the height of the largest of the ``functions`` of the letters, at the ``values``."""
    degree = max(part.degree() for c in functions for part in (c.numerator(), c.denominator()))
    return (1 + int(degree)) * max(int(value.height().nbits()) for value in values)


def solutions_at(
    family: Family, f: Polynomial, polynomials: Sequence[Polynomial], values: Sequence[Rational]
) -> list[tuple[list[Polynomial], RingElement]]:
    r"""
    Return an orbit's ``polynomials`` at ``values`` of the letters, for each factor of ``f`` there.

    Each comes with the root of that factor, as evidence.

    EXAMPLES::

        sage: a, b = polygens(QQ, "a, b")
        sage: print(Differentials([a, b, -a - b]).vertex_polynomials(values={a: 5, b: 2}))
        [{5: z, 2: z - 7, -7: z - 2}]
    """
    clock = Clock("the polynomials at these values")
    vectors = [[in_the_root(c, f) for c in p] for p in polynomials]
    bits = _bits_at([c for vector in vectors for entry in vector for c in entry], values)
    sizes = [(int(p.degree()), bits) for p in polynomials]
    clock.expect(costs.checking_polynomials(int(f.degree()), sizes))
    if (modulus := at_values(f.list(), values)).degree() < f.degree():
        raise _failure(f"the degree of {f!s:.200} falls")
    if not modulus.is_squarefree():
        raise _failure(f"{f!s:.200} gets a repeated root")
    weights, solutions = [weight(*values) for weight in family.weights], []
    lifts = [[at_values(entry, values) for entry in clock.over(vector)] for vector in vectors]
    # The Wronskian is constant at each root, so its value at 0 tells whether the poles are different.
    constant = wronskian([modulus.parent()["z"](vector[:2]) for vector in lifts], weights)[0]
    if constant.gcd(modulus).degree() > 0:
        raise _failure("two poles fall together")
    moduli = [factor.monic() for factor, _ in modulus.factor()]
    for factor in sorted(moduli, key=lambda g: (g.degree(), g.list())):
        field = NumberField(factor, f.variable_name(), check=False) if factor.degree() > 1 else QQ
        ring = field[polynomials[0].variable_name()]
        factors = [ring([field(c % factor) for c in clock.over(vector)]) for vector in lifts]
        solutions.append((factors, -factor[0] if field is QQ else field.gen()))
    return solutions
