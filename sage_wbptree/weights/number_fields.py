r"""
Number fields with a chosen complex embedding
"""

from __future__ import annotations

import reprlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from sage.rings.abc import Order
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField as NumberFieldBase
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement, parent
from sage.structure.parent import Parent

from ..runtime.limits import LimitError
from ..runtime.sage_parts import is_instance
from .exact import exact_weight, is_floating, shown_with_its_ring
from .real_numbers import is_in_qqbar, is_rational
from .symbolic import is_symbolic

if TYPE_CHECKING:
    from cypari2 import Gen
    from sage.rings.integer import Integer
    from sage.rings.polynomial.polynomial_element import Polynomial
    from sage.rings.qqbar import AlgebraicNumber_base
    from sage.rings.rational import Rational

# A composite number of up to this number of bits is factored; a larger one may take too long.
MAX_UNFACTORED_BITS = 160
_HOW_TO_EMBED = (
    "make the field with one, as in NumberField(p, 'a', embedding=p.roots(QQbar, False)[0]) "
    "for a polynomial p over QQ"
)


def partly_factored(number: Rational) -> Iterator[tuple[Integer, int]]:
    r"""
    Iterate over the factors of ``number`` with their powers; a large part is left whole.

    EXAMPLES::

        sage: from sage_wbptree.weights.number_fields import partly_factored
        sage: N = next_prime(10^40) * next_prime(10^41)
        sage: list(partly_factored(N^2 / 12)) == [(N, 2), (2, -2), (3, -1)]
        True
    """
    for part, side in (number.numerator(), 1), (number.denominator(), -1):
        for factor, power in part.factor(limit=10**6):
            base, exponent = factor.perfect_power()
            is_easy = base.nbits() <= MAX_UNFACTORED_BITS
            for prime, k in base.factor(proof=False) if is_easy else [(base, 1)]:
                yield prime, int(side * power * exponent * k)


def embedded_field(polynomial: Polynomial, name: str, root: AlgebraicNumber_base) -> Parent:
    r"""
    Return the field of ``polynomial`` whose generator is the algebraic number ``root``.

    EXAMPLES::

        sage: from sage_wbptree.weights.number_fields import embedded_field
        sage: embedded_field(polygen(QQ)^2 - 2, "r", -AA(2).sqrt()).gen() < 0
        True
    """
    from sage.rings.number_field.number_field import NumberField

    # Sage factors the discriminant of a quadratic field.
    if polynomial.degree() == 2 and (discriminant := polynomial.discriminant()):
        whole = ZZ(discriminant.numerator() * discriminant.denominator())
        for factor, _ in whole.factor(limit=10**6):
            if factor.nbits() > MAX_UNFACTORED_BITS and not factor.is_pseudoprime():
                raise LimitError(
                    f"Sage would have to factor a discriminant of {factor.nbits()} bits; "
                    f"the limit is {MAX_UNFACTORED_BITS}"
                )
    return NumberField(polynomial, name, embedding=root)


def common_field(numbers: Sequence[RingElement]) -> tuple[Parent, list[RingElement]]:
    r"""
    Return an embedded field that holds the algebraic ``numbers``, and them as its elements.

    EXAMPLES::

        sage: from sage_wbptree.weights.number_fields import common_field
        sage: field, (r, i) = common_field([QQbar(2).sqrt(), QQbar(-1).sqrt()])
        sage: field.degree(), r^2, CC(i)
        (4, 2, 1.00000000000000*I)
    """
    from sage.rings.qqbar import QQbar, number_field_elements_from_algebraics

    from .algebraic_fields import require_common_field
    from .algebraic_roots import all_roots
    from .algebraic_sums import box, is_real, is_zero

    rings = {number.parent() for number in numbers} - {ZZ, QQ}
    if len(rings) < 2 and all(
        isinstance(ring, NumberFieldBase) and ring.is_absolute() and ring.variable_name() != "x"
        for ring in rings
    ):
        field = next(iter(rings), QQ)
        return field, list(map(field, numbers))
    values = list(map(QQbar, numbers))
    require_common_field(values)
    field, elements, embedding = number_field_elements_from_algebraics(values, minimal=True)
    if field is QQ:
        return field, list(elements)
    root = QQbar(embedding(field.gen()))
    polynomial = field.polynomial()(QQ["x"].gen())
    if is_real(root):
        root = root.real()
    elif is_zero(root + root.conjugate()):
        # Only among all the roots does Sage know that the real part is zero, and print it so.
        root = next(r for r in all_roots(polynomial) if is_zero(r - root))
    field = embedded_field(polynomial, "a", root)
    # The field prints as many digits of its generator as Sage has worked out.
    box(QQbar(field.gen_embedding()), 256)
    return field, [field(element.list()) for element in elements]


def carried_over(polynomial: Polynomial, field: Parent, generator: RingElement) -> Polynomial:
    """Return ``polynomial`` over ``field``, given the image of its own field's ``generator``."""
    return field["x"]([QQ["x"](c.list())(generator) for c in polynomial])


def algebraic_number(value: Any, what: str) -> RingElement:
    """Return ``value`` in the rationals, an embedded number field or ``QQbar``, or say why not."""
    from sage.rings.qqbar import QQbar

    if is_instance(value, "sage.libs.gap.element", "GapElement"):
        value = value.sage()
    if is_rational(value):
        return value
    ring = parent(value)
    if isinstance(ring, NumberFieldBase) and value not in QQ:
        if not QQbar.has_coerce_map_from(ring) and ring.coerce_embedding() is None:
            raise ValueError(
                f"{what} is in a number field with no embedding that Sage knows; "
                f"{_HOW_TO_EMBED}, or use QQbar"
            )
        return value
    if (
        is_symbolic(value)
        or is_in_qqbar(value)
        or isinstance(ring, Order)
        or hasattr(value, "conductor")
    ):
        with suppress(TypeError, ValueError, NotImplementedError):
            return (
                QQ(value)
                if is_symbolic(value) and value.is_numeric() and value in QQ
                else QQbar(value)
            )
    else:
        with suppress(TypeError, ValueError):
            if is_rational(number := exact_weight(value)):
                return number
            return QQbar(number)
    raise ValueError(f"{what} is no exact algebraic number: {shown_with_its_ring(value)}")


def pari_number(value: Gen) -> Any:
    """Return a complex number of PARI's as Sage's, exact or in floating point."""
    from sage.rings.qqbar import QQbar

    kind = value.type()
    if kind in ("t_INT", "t_FRAC"):
        return QQ(value)
    if kind == "t_REAL":
        return value.sage()
    if kind == "t_COMPLEX":
        real, imaginary = pari_number(value.real()), pari_number(value.imag())
        if is_floating(real) or is_floating(imaginary):
            return value.sage()
        return real + imaginary * QQbar.gen()
    if kind == "t_QUAD":
        # PARI embeds its generator as the root with the positive square root.
        c, b, _ = map(QQ, value.component(1).Vecrev())
        return QQ(value.real()) + QQ(value.imag()) * (QQbar(b * b - 4 * c).sqrt() - b) / 2
    if kind == "t_POLMOD":
        raise ValueError(f"{value} is in a number field with no embedding; {_HOW_TO_EMBED}")
    raise ValueError(f"{reprlib.repr(value)} is not an exact complex number")
