r"""
The field and the polynomials of an orbit, as one of its trees embeds them

EXAMPLES:

The two trees of this passport are mirror images. They have the same abstract field `\mathbb{Q}(i)`,
and embed it in the two conjugate ways::

    sage: K, L = (T.moduli_field() for T in LWBPTrees("3 2 1 | 3 1^3"))
    sage: K.polynomial(), L.polynomial()
    (x^2 + 1, x^2 + 1)
    sage: QQbar(K.gen()) == -QQbar(L.gen())
    True
"""

from collections.abc import Sequence

import gmpy2
from sage.rings.complex_mpfr import ComplexField
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from ....runtime.clock import Clock
from ....weights.algebraic_roots import root_near
from ....weights.algebraic_sums import box
from ....weights.number_fields import embedded_field
from ...data.evidence import Witness
from ...data.numbers import numerator_bits
from ...data.passport import IntegerPassport
from ...floating import complex_roots, precision, value_at
from .. import rules
from .reduction import TO_PLACE, PrintedOrbit


def _root(orbit: PrintedOrbit, witness: Witness) -> gmpy2.mpc:
    """
    The root of the printed modulus that belongs to the tree of the ``witness``, in floating point.

    It is the root at which the orbit's generator is nearest to its value on that tree.
    """
    modulus, theta, slope = orbit.modulus, orbit.theta, orbit.modulus.derivative()
    member = witness.members[0]
    own_bits = 256 + 4 * member.spread_bits * len(member.rotation)
    # This has none of the large denominators of theta.
    multiple = theta * slope % modulus
    size = max(numerator_bits([multiple, modulus]), multiple.denominator().nbits())
    bits = 2 * (own_bits + size) + 8 * int(modulus.degree())
    with precision(bits):
        own = member.value(witness.orbit.combination, bits if theta.degree() == 1 else own_bits)
        own = gmpy2.mpc(own.mid())
        if theta.degree() == 1:
            return (own - gmpy2.mpq(theta[0])) / gmpy2.mpq(theta[1])
        roots = complex_roots(modulus, bits)
        return min(roots, key=lambda x: abs(value_at(multiple, x) / value_at(slope, x) - own))


def field_of(orbit: PrintedOrbit, witness: Witness | None) -> Parent:
    """Return the field of ``orbit``, embedded for the tree of the ``witness``."""
    if orbit.modulus.degree() == 1 or witness is None:
        return QQ
    root = _root(orbit, witness)
    near = ComplexField(root.precision[0])(root)
    is_small = orbit.modulus.degree() <= rules.SMALL_DEGREE
    field = embedded_field(orbit.modulus, "a", root_near(orbit.modulus, near, isolate_all=is_small))
    # The field prints as many digits of its generator as Sage has worked out.
    near.parent()(field.gen())
    box(QQbar(field.gen_embedding()), near.prec())
    return field


def polynomials_over(
    field: Parent, passport: IntegerPassport, coefficients: Sequence[Polynomial]
) -> list[Polynomial]:
    """Return the monic polynomial of each label, from ``coefficients`` in the generator of ``field``."""
    clock = Clock("these polynomials", TO_PLACE)
    values = [field(c[0]) if field is QQ else field(c) for c in clock.over(coefficients)]
    return [field["x"](c[::-1]) for c in passport.coefficient_vectors(values, field.one())]
