r"""
Claims on a family, whose weights are polynomials in letters [8]
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from .. import checker
from .balls import require
from .listing import IntegerPassport
from .orbits import Combination

if TYPE_CHECKING:
    from sage.rings.polynomial.polynomial_element import Polynomial
    from sage.structure.parent import Parent


class Family(NamedTuple):
    """The ``weights`` of the labels, a ``passport`` with the same zero sums, and its count of ``trees``."""

    weights: Sequence[RingElement]
    passport: IntegerPassport
    trees: int

    def ring(self) -> Parent:
        """Return the ring of the evidence, whose variables are the letters and then y."""
        return PolynomialRing(QQ, self.weights[0].parent().ngens() + 1, "t")


class FamilyOrbit(NamedTuple):
    """
    Evidence: an orbit over the field of the letters, in the ring of the :class:`Family`.

    Each of the ``rows`` is the polynomial of a label, from its leading coefficient down. The
    ``theta`` is y as a polynomial in the variable of the orbit's returned polynomial.
    """

    modulus: RingElement
    rows: Sequence[Sequence[RingElement]]
    combination: Combination
    monomial: Combination
    theta: Polynomial


def in_y(entry: RingElement, ring: Parent) -> Polynomial:
    """Return an ``entry`` of the evidence in ``ring``, which has polynomials over the letters' field."""
    letters = ring.base_ring().ring()
    rows: dict[int, dict[object, RingElement]] = {}
    for (*exponents, k), c in entry.dict().items():
        rows.setdefault(k, {})[tuple(exponents) if exponents[1:] else exponents[0]] = c
    return ring({k: letters(row) for k, row in rows.items()})


def _zeros(orbit: FamilyOrbit) -> list[bool]:
    return [orbit.modulus.divides(entry) for row in orbit.rows for entry in row[1:]]


def _are_different(first: FamilyOrbit, second: FamilyOrbit) -> bool:
    """A tree determines which coefficients vanish, and within one normal form it determines y."""
    has_one_form = (first.monomial, first.combination) == (second.monomial, second.combination)
    if has_one_form:
        return not first.modulus.divides(second.modulus)
    return _zeros(first) != _zeros(second)


def _over_the_field(family: Family, f: Polynomial) -> Polynomial:
    require(f.base_ring() is family.weights[0].parent(), "the polynomial is in the letters")
    return f.change_ring(f.base_ring().fraction_field())


def prove_moduli_polynomials(
    family: Family, polynomials: Sequence[Polynomial], orbits: Sequence[FamilyOrbit]
) -> None:
    """Prove that the ``polynomials`` give the fields of all the orbits, each once."""
    require(sum(f.degree() for f in polynomials) == family.trees, "the degrees add up to the count")
    require(all(f.degree() > 0 for f in polynomials), "no polynomial is constant")
    if family.trees < 2 and not orbits:
        return
    require(len(orbits) == len(polynomials), "each polynomial has an orbit")
    ring, passport = family.ring(), family.passport
    *letters, y = ring.gens()
    weights = [ring(weight(*letters)) for weight in family.weights]
    for f, (g, rows, combination, monomial, theta) in zip(polynomials, orbits):
        require(
            all(entry.parent() is ring for row in [[g], *rows] for entry in row)
            and tuple(len(row) - 1 for row in rows) == passport.sizes,
            "the evidence is of this family",
        )
        center = passport.central_coefficient
        is_orbit = checker.is_orbit(g, y, rows, weights, center, monomial, combination)
        require(is_orbit, "a solution is one whole orbit")
        f = _over_the_field(family, f)
        is_same = checker.is_same_field(in_y(g, f.parent()), f, f.parent()(theta))
        require(is_same, "the field is the orbit's")
    require(all(_are_different(*two) for two in combinations(orbits, 2)), "no orbit stands twice")


def prove_vertex_polynomials(
    family: Family,
    f: Polynomial,
    orbit: FamilyOrbit,
    polynomials: Sequence[Polynomial],
    scale: Polynomial,
) -> None:
    """
    Prove that the monic ``polynomials`` are the solution of ``orbit``, over the field of ``f``.

    These two have passed :func:`prove_moduli_polynomials`. The evidence ``scale`` multiplies each
    coefficient whose degree is the order of the symmetry.
    """
    f = _over_the_field(family, f)
    ring, field = f.parent(), polynomials[0].base_ring()
    if f.degree() > 1:
        require(field.modulus().monic() == f.monic(), "the polynomials are over the field")
    else:
        require(field is ring.base_ring(), "the polynomials are over the letters")
    require(
        all(p.base_ring() is field and p.is_monic() for p in polynomials)
        and tuple(p.degree() for p in polynomials) == family.passport.sizes,
        "each label has a monic polynomial",
    )
    scale, theta = ring(scale) % f, ring(orbit.theta)
    require(scale, "the scale is not zero")
    symmetry = family.passport.degree_of(orbit.monomial)
    for polynomial, row in zip(polynomials, orbit.rows):
        lead, *tops = (in_y(entry, ring)(theta) % f for entry in row)
        power = ring.one()
        for k, top in enumerate(tops, 1):
            power = power if k % symmetry else power * scale % f
            given = polynomial[len(tops) - k]
            given = ring(given.lift() if f.degree() > 1 else given)
            require(not (given * lead - top * power) % f, "the polynomials are the orbit's")
