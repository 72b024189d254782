r"""
The evidence that the search gives to the form and to the gate: an orbit, and guides to its trees

EXAMPLES:

The two trees of `(3, 2, 1 \mid 3, 1^3)` form one orbit. Its coefficients give a black and a white
polynomial whose difference is a nonzero constant::

    sage: from sage_wbptree.dessins.data.passport import IntegerPassport
    sage: from sage_wbptree.dessins.polynomials.search.solver import Solver
    sage: passport = IntegerPassport.in_a_row([3r, 2r, 1r, -3r, -1r], [1r, 1r, 1r, 1r, 3r])
    sage: orbit, = Solver(passport).all_orbits()
    sage: g = orbit.modulus
    sage: K.<theta> = NumberField(g)
    sage: values = [h(theta) / g.derivative()(theta) for h in orbit.numerators]
    sage: A, B, C, D, E = (K["x"](c[::-1]) for c in passport.coefficient_vectors(values, 1))
    sage: K.degree(), (A^3 * B^2 * C - D^3 * E).degree()
    (2, 0)
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from sage.rings.complex_arb import ComplexBall
from sage.rings.polynomial.polynomial_element import Polynomial

from ...algorithms import Rotation
from .passport import IntegerPassport

# A factor, or an exponent, for some of the coefficients.
Combination = Mapping[int, int]


class Orbit(NamedTuple):
    r"""
    Evidence: one exact solution over an abstract number field, for a whole Galois orbit.

    The ``combination`` of the coefficients is a generator `\theta` of their field, whose minimal
    polynomial `g` is the ``modulus``. Each coefficient is `h(\theta) / g'(\theta)` for one of the
    ``numerators`` `h`. The ``monomial`` in the coefficients is 1, which fixes the scale.
    """

    modulus: Polynomial
    numerators: Sequence[Polynomial]
    combination: Combination
    monomial: Combination


class Guide(Protocol):
    """Evidence: a tree of a ``passport``, and where its vertices probably lie."""

    @property
    def passport(self) -> IntegerPassport: ...

    @property
    def rotation(self) -> Rotation: ...

    @property
    def first_bits(self) -> int: ...

    def points(self, polynomials: Sequence[Polynomial], bits: int) -> list[ComplexBall] | None:
        """Return a point near each vertex, for the solution within these ball ``polynomials``."""


class Member(Guide, Protocol):
    """Evidence: a guide to a tree of an orbit."""

    @property
    def spread_bits(self) -> int:
        """The bits of the ratio of the tree's heaviest edge to its lightest."""

    def value(self, combination: Combination, bits: int) -> ComplexBall:
        """Return a point near this combination of the tree's coefficients."""


class Witness(NamedTuple):
    """Evidence: an ``orbit`` of a ``passport``, and some of its ``members``."""

    passport: IntegerPassport
    orbit: Orbit
    members: Sequence[Member]
