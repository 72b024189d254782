r"""
A family of passports, whose weights are polynomials in letters, and the evidence for its orbits

EXAMPLES:

The evidence writes `y^2 - m` in one ring for the letter `m` and for `y`. We read it as a polynomial
in `y` over `\mathbb{Q}(m)`, and put `m = 4`::

    sage: from sage_wbptree.dessins.data.families import at_values, in_y
    sage: t, y = polygens(QQ, "t, y")
    sage: f = in_y(y^2 - t, QQ["m"].fraction_field()["y"]); f
    y^2 - m
    sage: at_values(f.list(), [4]).factor()
    (x - 2) * (x + 2)
"""

from collections.abc import Sequence
from typing import NamedTuple

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from .evidence import Combination
from .passport import IntegerPassport


class Family(NamedTuple):
    """
    A family, given by the ``weights`` of its labels.

    The integer ``passport`` has the same zero sums as these weights, and this number of ``trees``.
    """

    weights: Sequence[RingElement]
    passport: IntegerPassport
    trees: int

    def ring(self) -> Parent:
        """Return the ring of the evidence, whose variables are the letters and then y."""
        return PolynomialRing(QQ, self.weights[0].parent().ngens() + 1, "t")


class FoundOrbit(NamedTuple):
    """An orbit over the field of the letters; each coefficient is a numerator over the ``denominator``."""

    modulus: RingElement
    numerators: Sequence[RingElement]
    denominator: RingElement
    combination: Combination
    monomial: Combination


class FamilyOrbit(NamedTuple):
    """
    Evidence: an orbit over the field of the letters, in the ring of the :class:`Family`.

    Each of the ``vectors`` has the coefficients of a label, from the leading one down. The
    ``theta`` is y as a polynomial in the variable of the orbit's returned polynomial.
    """

    modulus: RingElement
    vectors: Sequence[Sequence[RingElement]]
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


def in_the_root(value: RingElement, f: Polynomial) -> list[RingElement]:
    """Return the coefficients of ``value``, in the field of ``f``, as a polynomial in its root."""
    return value.lift().list() if f.degree() > 1 else [value]


def at_values(coefficients: Sequence[RingElement], values: Sequence[Rational]) -> Polynomial:
    """Return the polynomial with these ``coefficients`` in the letters, at their ``values``."""
    return QQ["x"]([c(*values) for c in coefficients])
