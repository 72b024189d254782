r"""
Residues in letters: rational functions over the rationals, from any ring of Sage's or from PARI
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement, parent
from sage.structure.parent import Parent

from ..runtime.sage_parts import NUMBER_FIELDS, is_instance, require
from ..weights.complex_numbers import as_real
from ..weights.exact import shown_with_its_ring
from ..weights.real_numbers import is_rational
from ..weights.symbolic import is_symbolic

if TYPE_CHECKING:
    from cypari2 import Gen


def _is_fraction(value: Any) -> bool:
    return is_instance(parent(value), "sage.rings.fraction_field", "FractionField_generic")


def _is_polynomial(value: Any) -> bool:
    return hasattr(value, "variables") and hasattr(parent(value), "flattening_morphism")


def _evaluated(
    polynomial: Any, field: Parent, convert: Callable[[Any], RingElement]
) -> RingElement:
    """The ``polynomial`` at the generators of ``field`` that have the names of its letters."""
    letters, total = dict(zip(field.variable_names(), field.gens())), field(0)
    for exponents, coefficient in polynomial.dict().items():
        exponents = exponents if hasattr(exponents, "__len__") else [exponents]
        powers = zip(polynomial.parent().variable_names(), exponents)
        total += convert(coefficient) * math.prod(letters[name] ** k for name, k in powers if k)
    return total


def _from_pari(value: Gen) -> Any:
    require("a residue of PARI's", *NUMBER_FIELDS)
    from ..weights.number_fields import pari_number

    if value.type() not in ("t_POL", "t_RFRAC"):
        return pari_number(value)
    names = sorted(map(str, value.variables()))
    require("a residue in several letters", *["singular"] * (len(names) > 1))
    field = PolynomialRing(QQ, names).fraction_field()

    def converted(part: Gen) -> RingElement:
        if part.type() == "t_RFRAC":
            return converted(part.component(1)) / converted(part.component(2))
        if part.type() == "t_POL":
            letter = field.gen(names.index(str(part.variable())))
            return sum((converted(c) * letter**k for k, c in enumerate(part.Vecrev())), field(0))
        if part.type() not in ("t_INT", "t_FRAC"):
            raise _no_function(value)
        return field(QQ(part))

    return converted(value)


def plain_form(value: Any) -> Any:
    r"""
    Return a function as a polynomial, a fraction of two or an expression, and a constant as a number.

    EXAMPLES::

        sage: from sage_wbptree.passports.letters import plain_form
        sage: t = LaurentPolynomialRing(QQ, "t").gen()
        sage: plain_form(t + 1/t), plain_form(t^0).parent()
        ((t^2 + 1)/t, Rational Field)
    """
    if is_instance(value, "cypari2.gen", "Gen"):
        value = _from_pari(value)
    elif is_instance(value, "sage.rings.function_field.element", "FunctionFieldElement"):
        if value.parent() is not value.parent().base_field():
            raise _no_function(value)
        value = value.element()
    elif is_instance(value, "sage.rings.polynomial.laurent_polynomial", "LaurentPolynomial"):
        field = value.parent().polynomial_ring().fraction_field()
        value = _evaluated(value, field, field)
    if _is_fraction(value) and not letters_in(value):
        return plain_form(value.numerator()) / plain_form(value.denominator())
    if _is_polynomial(value) and not value.variables():
        return plain_form(value.constant_coefficient())
    return value


def letters_in(value: Any) -> set[str]:
    """Return the names of the letters in ``value``, which is in its plain form."""
    if _is_fraction(value):
        return letters_in(value.numerator()) | letters_in(value.denominator())
    if _is_polynomial(value):
        return set(map(str, value.variables())).union(*map(letters_in, value.coefficients()))
    return set(map(str, value.variables())) if is_symbolic(value) else set()


def _no_function(value: Any) -> ValueError:
    return ValueError(
        f"beside letters, each residue must be a rational function with rational "
        f"coefficients, and {shown_with_its_ring(value)} is not"
    )


def _in_field(value: Any, field: Parent) -> RingElement:
    if _is_fraction(value):
        return _in_field(value.numerator(), field) / _in_field(value.denominator(), field)
    if _is_polynomial(value):
        return _evaluated(value, field, lambda coefficient: _in_field(coefficient, field))
    if is_symbolic(value) and value.variables():
        return _in_field(value.fraction(QQ), field)
    if not is_rational(number := as_real(value)):
        raise _no_function(value)
    return field(number)


def rational_functions(values: Sequence[Any], letters: list[str]) -> list[RingElement]:
    """Return the ``values``, in their plain form, as rational functions in these ``letters``."""
    require("a residue in several letters", *["singular"] * (len(letters) > 1))
    field, found = PolynomialRing(QQ, letters).fraction_field(), []
    for value in values:
        with suppress(TypeError, ValueError, NotImplementedError):
            found.append(_in_field(value, field))
            continue
        raise _no_function(value)
    return found


def function_text(function: RingElement) -> str:
    """Return ``function`` as it stands in a list of residues."""
    text = str(function).replace(" ", "")
    return f"({text})" if any(c in text[1:] for c in "+-^") else text
