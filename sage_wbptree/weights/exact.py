r"""
From what the user gave to exact weights, and on to plain integers
"""

from __future__ import annotations

import math
import numbers
import re
import reprlib
from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from sage.rings.abc import AlgebraicField_common, Order
from sage.rings.infinity import InfinityElement
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, parent
from sage.structure.parent import Parent

from ..runtime.limits import LimitError, afford
from ..runtime.sage_parts import NUMBER_FIELDS, require
from ..structure.lists import refuse_interface
from ..text.grammar import MAX_DIGITS, decimal
from . import Weight
from .expressions import MAX_WEIGHT_BITS, bit_size, read_weight
from .real_numbers import (
    algebraic,
    decimal_text,
    enclosure,
    is_in_qqbar,
    is_rational,
    rational_if_plain,
    sign,
)
from .relations import real_model
from .symbolic import ONLY_REAL, checked_constant, is_symbolic, require_modest_size, symbolic_ring

if TYPE_CHECKING:
    from sage.rings.real_mpfr import RealNumber

# The limit on the common denominator of rational weights, by which each of them is multiplied.
_MAX_DENOMINATOR_BITS = 2**17


def is_floating(number: Any) -> bool:
    """Return whether ``number`` is a real or complex number in floating point, or an interval."""
    ring = parent(number)
    if isinstance(ring, type):
        return isinstance(number, numbers.Complex) and not isinstance(number, numbers.Rational)
    return hasattr(number, "imag") and hasattr(ring, "precision") and not ring.is_exact()


def shown_with_its_ring(value: Any) -> str:
    """Return ``value`` for an error; one of a finite field or a series prints like any other."""
    is_plain = not isinstance(value, Element) or is_symbolic(value)
    return reprlib.repr(value) + ("" if is_plain else f" in {value.parent()!s:.80}")


def _typed_digits(value: RealNumber) -> str:
    """The literal of Sage's real ``value`` if it has one, and else a short decimal that rounds to it."""
    if getattr(value, "base", None) == 10:
        return str(value.literal).replace("_", "")
    if value.prec() == 53 and float(value) == value:
        return repr(float(value))
    return str(value)


def _floating_text(value: Any) -> str | None:
    """The decimal that was typed to give ``value``, if it is a floating-point number."""
    if isinstance(value, Element):
        if type(value).__name__ not in ("RealNumber", "RealLiteral") and not hasattr(value, "ulp"):
            return None
        return _typed_digits(value)
    if isinstance(value, (numbers.Real, Decimal)):
        return str(value)
    return None


def _is_algebraic(value: Element) -> bool:
    """Whether ``value`` is in ``AA``, ``QQbar``, a number field, an order or the cyclotomic numbers."""
    # Sage 9.5 has no abstract class for the universal cyclotomic field.
    is_cyclotomic = type(value).__name__.startswith("UniversalCyclotomicField")
    return is_cyclotomic or isinstance(value.parent(), (NumberField, AlgebraicField_common, Order))


def _algebraic_weight(value: Element) -> Weight:
    """The real algebraic ``value`` as a rational, an element of its number field, or one of ``AA``."""
    require("an irrational weight", *NUMBER_FIELDS)
    if isinstance(value.parent(), Order):
        value = value.parent().number_field()(value)
    if isinstance(value.parent(), NumberField) and value in QQ:
        return QQ(value)
    real = algebraic(value)
    return rational_if_plain(value if isinstance(value.parent(), NumberField) else real)


def _symbolic_weight(value: Expression) -> Weight:
    """The symbolic ``value`` with its decimals made exact; it must be a finite real constant."""
    require("a symbolic weight", *NUMBER_FIELDS)
    require_modest_size(value)
    value = checked_constant(value, _converted)
    if value.is_numeric():
        return _converted(value.pyobject())
    # This raises an error unless the value is real and finite.
    enclosure(value, 0)
    return value


def _converted(value: Any) -> Weight:
    """Convert ``value`` by its type to an exact real number, or raise an error that names the cause."""
    if isinstance(value, str):
        value = read_weight(value)
    if isinstance(value, bool):
        raise TypeError(f"a weight must be a real number, not {value}")
    if is_rational(value):
        return value
    refuse_interface(value)
    if is_symbolic(value):
        return _symbolic_weight(value)
    if isinstance(value, Element) and _is_algebraic(value):
        return _algebraic_weight(value)
    if isinstance(value, numbers.Rational) and not isinstance(value, Element):
        return QQ((int(value.numerator), int(value.denominator)))
    text = str(value) if isinstance(value, InfinityElement) else _floating_text(value)
    if text is not None:
        # Of the texts of floats, only "nan" and "inf" have this letter.
        if "n" in text.lower():
            raise ValueError(
                f"a weight is {'not a number' if 'nan' in text.lower() else 'infinite'}"
            )
        return decimal(text)
    if isinstance(value, numbers.Complex) or (
        isinstance(value, Element)
        and hasattr(value, "imag")
        and not hasattr(value, "absolute_diameter")
        and not hasattr(value, "rad")
    ):
        raise ValueError(f"the weight {value} is complex; {ONLY_REAL}")
    raise TypeError(
        f"a weight must be a real number, not {shown_with_its_ring(value)}"
        + f"; {ONLY_REAL}" * hasattr(value, "variables")
    )


def exact_weight(value: Any) -> Weight:
    r"""
    Return ``value`` as an exact Sage number; a decimal is the number that was typed.

    EXAMPLES::

        sage: from sage_wbptree.weights.exact import exact_weight
        sage: exact_weight(0.1), exact_weight(0.1r), exact_weight("6/3").parent()
        (1/10, 1/10, Integer Ring)
    """
    weight = Integer(value) if type(value) is int else _converted(value)
    if isinstance(weight, Rational) and weight.denominator() == 1:
        weight = weight.numerator()
    if is_rational(weight) and bit_size(weight) > MAX_WEIGHT_BITS:
        raise LimitError(f"a weight has more than {MAX_DIGITS} digits, the limit")
    return weight


def in_common_ring(weights: Sequence[Weight]) -> tuple[Parent, tuple[Weight, ...]]:
    r"""
    Return the ring of the exact ``weights``, and the weights as its elements.

    EXAMPLES::

        sage: from sage_wbptree.weights.exact import in_common_ring
        sage: in_common_ring([1, 1/2])
        (Rational Field, (1, 1/2))
    """
    if all(type(weight) is Integer for weight in weights):
        return ZZ, tuple(weights)
    rings = {weight.parent() for weight in weights} - {ZZ, QQ}
    if len(rings) > 1:
        weights = [w if is_rational(w) or is_symbolic(w) else algebraic(w) for w in weights]
        rings = (
            {symbolic_ring()} if any(map(is_symbolic, weights)) else {algebraic(QQ.one()).parent()}
        )
    ring = rings.pop() if rings else QQ
    return ring, tuple(map(ring, weights))


def comparison(first: Weight, second: Weight) -> int:
    """Return the sign of the difference of two exact weights, of any rings."""
    first, second = in_common_ring([first, second])[1]
    return sign(first - second)


def are_equal(first: Weight, second: Weight) -> bool:
    """Return whether two exact weights, of any rings, are the same number."""
    return not comparison(first, second)


def integer_model(
    ring: Parent, weights: Sequence[Weight], multiplicities: Sequence[int]
) -> list[int]:
    r"""
    Return integers whose signed sums have the same signs as those of ``weights``.

    This holds whenever each is added or subtracted at most as often as its
    multiplicity, so the integers have the same trees and the same zero sums.

    EXAMPLES::

        sage: from sage_wbptree.weights.exact import integer_model
        sage: integer_model(QQ, [1/2, 1/3, -5/6], [1, 1, 1])
        [3, 2, -5]
    """
    if ring is ZZ:
        return list(map(int, weights))
    if ring is not QQ:
        return real_model(weights, multiplicities)
    common = 1
    for denominator in {int(weight.denominator()) for weight in weights}:
        common = math.lcm(common, denominator)
        if common.bit_length() > _MAX_DENOMINATOR_BITS:
            raise LimitError(
                f"the common denominator is over the limit of 2^{_MAX_DENOMINATOR_BITS}"
            )
    afford("clearing the denominators", 0, len(weights) * common.bit_length() / 4)
    return [int(weight * common) for weight in weights]


def weight_text(weight: Weight) -> str:
    r"""
    Return the signed ``weight`` as it stands in a passport.

    EXAMPLES::

        sage: from sage_wbptree.weights.exact import weight_text
        sage: weight_text(-1/2)
        '-1/2'
        sage: weight_text(1 - pi)
        '-(pi-1)'
    """
    if not is_rational(weight):
        weight = exact_weight(weight)
    if is_rational(weight):
        return str(weight)
    if sign(weight) < 0:
        return "-" + weight_text(-weight)
    text = decimal_text(weight) if is_in_qqbar(weight) else str(weight).replace(" ", "")
    outside = text
    while "(" in outside:
        outside = re.sub(r"\([^()]*\)", "", outside)
    return f"({text})" if re.search("[-+^]", outside) else text
