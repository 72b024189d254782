r"""
Proving the results for a family, whose weights are polynomials in letters

The argument is statement [8] of the manual's page on proofs.

EXAMPLES:

For the residues `a`, `b` and `-a - b`, the poles lie at `0`, `a + b` and `b`. The gate accepts this
solution at `a = 5` and `b = 2`, and refuses another::

    sage: from sage_wbptree.dessins.gate.families import prove_solutions_at
    sage: R.<a, b> = QQ[]
    sage: z, x = polygen(R.fraction_field(), "z"), polygen(QQ)
    sage: claim = polygen(R), [z, z - a - b, z - b], [a, b, -a - b], [QQ(5), QQ(2)]
    sage: keys = [QQ(5), QQ(2), QQ(-7)]
    sage: prove_solutions_at(*claim, [(dict(zip(keys, [x, x - 7, x - 2])), QQ(0))])
    sage: prove_solutions_at(*claim, [(dict(zip(keys, [x, x - 7, x - 3])), QQ(0))])
    Traceback (most recent call last):
    ...
    ArithmeticError: it could not be proved that the polynomials are the series'; ...
"""

from collections.abc import Sequence
from itertools import combinations
from math import prod

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from .. import checker
from ..data.families import Family, FamilyOrbit, at_values, in_the_root, in_y
from .claims import certify


def _zeros(orbit: FamilyOrbit) -> list[bool]:
    """For each coefficient of each label's polynomial but the leading one, whether it vanishes."""
    return [orbit.modulus.divides(entry) for vector in orbit.vectors for entry in vector[1:]]


def _are_different(first: FamilyOrbit, second: FamilyOrbit) -> bool:
    """A tree determines which coefficients vanish, and within one normal form it determines y."""
    has_one_form = (first.monomial, first.combination) == (second.monomial, second.combination)
    if has_one_form:
        return not first.modulus.divides(second.modulus)
    return _zeros(first) != _zeros(second)


def _over_the_field(family: Family, f: Polynomial) -> Polynomial:
    certify(f.base_ring() is family.weights[0].parent(), "the polynomial is in the letters")
    return f.change_ring(f.base_ring().fraction_field())


def prove_moduli_polynomials(
    family: Family, polynomials: Sequence[Polynomial], orbits: Sequence[FamilyOrbit]
) -> None:
    """Prove that the ``polynomials`` give the fields of all the orbits, each once."""
    certify(sum(f.degree() for f in polynomials) == family.trees, "the degrees add up to the count")
    certify(all(f.degree() > 0 for f in polynomials), "no polynomial is constant")
    if family.trees < 2 and not orbits:
        return
    certify(len(orbits) == len(polynomials), "each polynomial has an orbit")
    ring, passport = family.ring(), family.passport
    *letters, y = ring.gens()
    weights = [ring(weight(*letters)) for weight in family.weights]
    for f, (g, rows, combination, monomial, theta) in zip(polynomials, orbits):
        certify(
            all(entry.parent() is ring for row in [[g], *rows] for entry in row)
            and tuple(len(row) - 1 for row in rows) == passport.multiplicities,
            "the evidence is of this family",
        )
        center = passport.central_coefficient
        is_orbit = checker.is_orbit(g, y, rows, weights, center, monomial, combination)
        certify(is_orbit, "a solution is one whole orbit")
        f = _over_the_field(family, f)
        is_same = checker.is_same_field(in_y(g, f.parent()), f, f.parent()(theta))
        certify(is_same, "the field is the orbit's")
    certify(all(_are_different(*two) for two in combinations(orbits, 2)), "no orbit stands twice")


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
        certify(field.modulus().monic() == f.monic(), "the polynomials are over the field")
    else:
        certify(field is ring.base_ring(), "the polynomials are over the letters")
    certify(
        all(p.base_ring() is field and p.is_monic() for p in polynomials)
        and tuple(p.degree() for p in polynomials) == family.passport.multiplicities,
        "each label has a monic polynomial",
    )
    scale, theta = ring(scale) % f, ring(orbit.theta)
    certify(scale, "the scale is not zero")
    symmetry = family.passport.degree_of(orbit.monomial)
    for polynomial, row in zip(polynomials, orbit.vectors):
        lead, *tops = (in_y(entry, ring)(theta) % f for entry in row)
        power = ring.one()
        for k, top in enumerate(tops, 1):
            power = power if k % symmetry else power * scale % f
            given = polynomial[len(tops) - k]
            given = ring(given.lift() if f.degree() > 1 else given)
            certify(not (given * lead - top * power) % f, "the polynomials are the orbit's")


def _modulus(root: RingElement) -> Polynomial:
    """The minimal polynomial of a rational ``root``, or of one that is the generator of its field."""
    field, ring = root.parent(), QQ["x"]
    if field is QQ:
        return ring([-root, 1])
    modulus = ring(field.polynomial().list()).monic()
    certify(field.base_ring() is QQ and root == field.gen(), "the root generates its field")
    certify(modulus.is_irreducible(), "the ring is a field")
    return modulus


def prove_solutions_at(
    f: Polynomial,
    polynomials: Sequence[Polynomial],
    residues: Sequence[RingElement],
    values: Sequence[Rational],
    solutions: Sequence[tuple[dict[Rational, Polynomial], RingElement]],
) -> None:
    """
    Prove that the ``solutions`` are the orbits into which one splits at ``values`` of the letters.

    That one has ``f`` and the ``polynomials``, which have passed :func:`prove_vertex_polynomials`.
    The keys of each solution must be the caller's ``residues`` at the ``values``. The evidence beside
    it is the root of ``f`` at which it is taken.
    """
    # The checks below show that these weights are distinct, since they are the keys of a
    # dictionary, and that none is zero, since statement [1] holds.
    weights = [residue(*values) for residue in residues]
    whole, factors = at_values(f.list(), values), [_modulus(root) for _, root in solutions]
    certify(
        whole.degree() == f.degree() and whole.is_squarefree() and prod(factors) == whole.monic(),
        "each root stands once",
    )
    rows = [[at_values(in_the_root(c, f), values) for c in p] for p in polynomials]
    for solution, root in solutions:
        keys, found = list(solution), list(solution.values())
        is_exact = all(isinstance(key, Rational) for key in keys)
        certify(is_exact and keys == weights, "the keys are the residues")
        certify(all(p.base_ring() is root.parent() for p in found), "the field is the root's")
        wanted = [[c(root) for c in row] for row in rows]
        certify([p.list() for p in found] == wanted, "the polynomials are the series'")
    # This is [1] at all the roots at once, which is far cheaper than in their fields.
    wronskian = checker.wronskian(list(map(whole.parent()["z"], rows)), weights)
    is_constant = not any(c % whole for c in wronskian.list()[1:])
    certify(is_constant and wronskian[0].gcd(whole) == 1, "the polynomials are a solution")
