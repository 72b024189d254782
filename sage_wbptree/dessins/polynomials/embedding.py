r"""
The field and the polynomials of an orbit, as one of its trees embeds them
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import gmpy2
from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.complex_mpfr import ComplexField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ...runtime.limits import afford
from ...weights.number_fields import embedded_field
from .. import checker, costs
from ..balls import proved
from ..shapes.equations import precision
from .listing import IntegerPassport
from .matching import Matcher, first_bits, is_tree_of
from .normal_form import NormalForm, combined
from .orbits import Orbit
from .reduction import SMALL_DEGREE, PrintedOrbit

if TYPE_CHECKING:
    from sage.rings.complex_arb import ComplexBall
    from sage.rings.complex_mpfr import ComplexNumber
    from sage.rings.polynomial.polynomial_element import Polynomial


def _at(polynomial: Polynomial, point: gmpy2.mpc) -> gmpy2.mpc:
    value = gmpy2.mpc(0)
    for coefficient in reversed(polynomial.numerator().list()):
        value = value * point + gmpy2.mpz(coefficient)
    return value / gmpy2.mpz(polynomial.denominator())


def _height(polynomials: Iterable[Polynomial]) -> int:
    return max(int(c.nbits()) for f in polynomials for c in [*f.numerator(), f.denominator()])


def _algebraic_root(modulus: Polynomial, near: ComplexNumber) -> RingElement:
    if modulus.degree() <= SMALL_DEGREE:
        roots = modulus.roots(QQbar, multiplicities=False)
        root = min(roots, key=lambda root: abs(near.parent()(root) - near))
        return root if root.imag() else AA(root)
    # Isolating all the roots would be slow. This one is far more precise than the box is small.
    radius, plane = abs(near) >> near.prec() // 2, ComplexIntervalField(near.prec())
    box = plane(near) + plane(*[RealIntervalField(53)(-radius, radius)] * 2)
    is_real = abs(near.imag()) < radius
    root = (
        AA.polynomial_root(modulus, box.real()) if is_real else QQbar.polynomial_root(modulus, box)
    )
    # Sage checks the root, by a recursion as deep as the degree unless it is exact already.
    root.exactify()
    return root


class Witness(NamedTuple):
    """A checked ``orbit`` of a ``passport``, and the ``form`` of the tree that is to be found in it."""

    orbit: Orbit
    passport: IntegerPassport
    form: NormalForm


class ExactTree:
    r"""
    The field and the polynomials of one tree of a ``passport``, from its ``printed`` orbit.

    The ``witness`` chooses the embedding. A passport with one tree needs none.

    EXAMPLES::

        sage: T = LWBPTrees("4 2 1 | 2^2 1^3").first()
        sage: [CC(S.moduli_field().gen()).imag() for S in (T, T.mirror())]
        [1.32287565553230, -1.32287565553230]
    """

    def __init__(
        self, printed: PrintedOrbit, passport: IntegerPassport, witness: Witness | None
    ) -> None:
        self._printed, self._passport, self._witness = printed, passport, witness
        self._proved: set[Callable[[ExactTree, Witness], None]] = set()

    def _root(self, witness: Witness) -> gmpy2.mpc:
        """The root of the modulus at which theta has this tree's value."""
        (modulus, _, theta), form = self._printed, witness.form
        slope, own_bits = (
            modulus.derivative(),
            256 + 4 * form.shape.spread_bits * len(form.rotation),
        )
        # This has none of the large denominators of theta.
        multiple = theta * slope % modulus
        bits = 2 * (own_bits + _height([multiple, modulus])) + 8 * int(modulus.degree())
        with precision(bits):
            values = form.coefficients(bits if theta.degree() == 1 else own_bits)
            own = combined(values, witness.orbit.combination)
            if theta.degree() == 1:
                return (own - gmpy2.mpq(theta[0])) / gmpy2.mpq(theta[1])
            roots = map(gmpy2.mpc, map(ComplexField(bits), pari(modulus).polroots(precision=bits)))
            return min(roots, key=lambda root: abs(_at(multiple, root) / _at(slope, root) - own))

    @cached_property
    def _field(self) -> Parent:
        modulus = self._printed.modulus
        if modulus.degree() == 1 or self._witness is None:
            return QQ
        root = self._root(self._witness)
        near = ComplexField(root.precision[0])(root)
        field = embedded_field(modulus, "a", _algebraic_root(modulus, near))
        # The field prints as many digits of its generator as Sage has worked out.
        near.parent()(field.gen())
        ComplexIntervalField(near.prec())(QQbar(field.gen_embedding()))
        return field

    @cached_property
    def _polynomials(self) -> tuple[Polynomial, ...]:
        field, coefficients = self._field, self._printed.coefficients()
        seconds = costs.checking_polynomials(
            len(coefficients), field.degree(), _height(coefficients)
        )
        afford("checking these polynomials", 0 if field is QQ else seconds)
        values = [field(c[0]) if field is QQ else field(c) for c in coefficients]
        polynomials = [field["x"](row[::-1]) for row in self._passport.rows(values, field.one())]
        if not checker.is_solution(polynomials, self._passport.weights):
            raise ArithmeticError(
                "the polynomials failed their check; this is a bug in sage_wbptree"
            )
        return tuple(polynomials)

    def _embedded(self, elements: Iterable[Polynomial], bits: int) -> list[ComplexBall]:
        """Balls that hold these polynomials in the generator, at the field's own embedding."""
        balls, modulus = ComplexBallField(bits), self._printed.modulus
        root = -modulus[0] if self._field is QQ else QQbar(self._field.gen_embedding())
        generator = balls(ComplexIntervalField(bits)(root))
        return [balls["y"](element.list())(generator) for element in elements]

    def _prove_field(self, witness: Witness) -> None:
        modulus, _, theta = self._printed
        if not checker.is_same_field(witness.orbit.modulus, modulus, theta):
            raise ArithmeticError("the field failed its check; this is a bug in sage_wbptree")
        Matcher(witness.orbit, witness.passport).prove_embedding(
            witness.form, lambda bits: self._embedded([theta], bits)[0], _height([theta])
        )

    def _prove_polynomials(self, witness: Witness) -> None:
        rows = [[QQ["y"](c.list()) for c in reversed(f.list())] for f in self._polynomials]

        def attempt(bits: int) -> bool:
            values = iter(self._embedded([c for row in rows for c in row], bits))
            balls = [[next(values) for _ in row] for row in rows]
            return is_tree_of(witness.form, self._passport, balls, bits)

        bits, likely = first_bits(witness.form, self._field.degree()), max(map(_height, rows))
        proved("the polynomials belong to this tree", attempt, bits, likely)

    def _prove(self, claim: Callable[[ExactTree, Witness], None]) -> None:
        if self._witness is not None and claim not in self._proved:
            claim(self, self._witness)
            self._proved.add(claim)

    def field(self, proof: bool) -> Parent:
        """Return the field of moduli, with this tree's embedding."""
        if proof:
            self._prove(ExactTree._prove_field)
        return self._field

    def polynomials(self, proof: bool) -> tuple[Polynomial, ...]:
        """Return the monic polynomial of each label."""
        self.field(proof)
        # After an exchange with the faces, they come from the witness by an exact change of variable.
        if proof and self._witness is not None and self._witness.passport is self._passport:
            self._prove(ExactTree._prove_polynomials)
        return self._polynomials
