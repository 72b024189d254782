r"""
A rational function of one variable, from text or from the objects of Sage, PARI and GAP

Objects are converted by their type, never through their printed text, which loses their ring.
"""

from __future__ import annotations

import reprlib
from typing import TYPE_CHECKING, Any, NamedTuple

from sage.rings.number_field.number_field import QuadraticField
from sage.structure.element import RingElement, parent
from sage.structure.factorization import Factorization

from ...runtime.sage_parts import is_instance
from ...weights.exact import is_floating
from ...weights.number_fields import algebraic_number, common_field, pari_number
from ...weights.symbolic import is_symbolic
from .formulas import Formula, exact_parts

if TYPE_CHECKING:
    from cypari2 import Gen
    from sage.libs.gap.element import GapElement
    from sage.rings.polynomial.polynomial_element import Polynomial

_MANY_VARIABLES = "the function has more than one variable"


class Function(NamedTuple):
    """A coprime pair over an embedded field, whether it came from floats, and its formula."""

    numerator: Polynomial
    denominator: Polynomial
    is_floating: bool
    formula: Formula | None = None


def _not_exact(value: object) -> ValueError:
    return ValueError(f"the coefficient {reprlib.repr(value)} is not an exact complex number")


def _pari_number(value: Gen) -> Any:
    if value.type() in ("t_POL", "t_RFRAC"):
        if value.variables().length() and value.type() == value.simplify().type():
            raise ValueError(_MANY_VARIABLES)
        value = value.simplify()
    return pari_number(value)


def _pari_rows(function: Gen) -> list[list[Any]]:
    kind = function.type()
    parts = [function.component(1), function.component(2)] if kind == "t_RFRAC" else [function]
    if len({str(part.variable()) for part in parts if part.type() == "t_POL"}) > 1:
        raise ValueError(_MANY_VARIABLES)
    rows = [part.Vecrev() if part.type() == "t_POL" else [part] for part in parts]
    return [*(list(map(_pari_number, row)) for row in rows), [1]][:2]


def _shifted(top: list[Any], bottom: list[Any], power: int) -> list[list[Any]]:
    return [[0] * max(power, 0) + top, [0] * max(-power, 0) + bottom]


def _gap_rows(function: GapElement) -> list[list[Any]]:
    if not function.IsRationalFunction():
        raise TypeError(f"give a polynomial or a rational function, not {reprlib.repr(function)}")
    if not function.IsUnivariateRationalFunction():
        raise ValueError(_MANY_VARIABLES)
    top, bottom, power = function.CoefficientsOfUnivariateRationalFunction()
    for value in (*top, *bottom):
        if not value.IsCyc():
            raise _not_exact(value)
    return _shifted([c.sage() for c in top], [c.sage() for c in bottom], int(power))


def _row(polynomial: Any) -> list[Any]:
    is_multivariate = hasattr(polynomial, "univariate_polynomial")
    return list(polynomial.univariate_polynomial() if is_multivariate else polynomial)


def _rows(data: Any) -> list[list[Any]]:
    """The coefficients of the numerator and of the denominator, from the constant on."""
    if is_instance(data, "cypari2.gen", "Gen"):
        return _pari_rows(data)
    if is_instance(data, "sage.libs.gap.element", "GapElement"):
        return _gap_rows(data)
    if is_instance(data, "sage.rings.function_field.element", "FunctionFieldElement"):
        if data.parent() is not data.parent().base_field():
            raise ValueError("the function lives on a curve; give one of a rational function field")
        data = data.element()
    if hasattr(data, "polynomial_construction"):
        polynomial, power = data.polynomial_construction()
        return _shifted(list(polynomial), [1], power)
    if hasattr(data, "variables") and hasattr(data, "degree"):
        parts = data, data.parent().one()
    elif is_instance(
        parent(data), "sage.rings.fraction_field", "FractionField_generic"
    ) and hasattr(data.numerator(), "variables"):
        parts = data.numerator(), data.denominator()
    else:
        raise TypeError(f"give a polynomial or a rational function, not {reprlib.repr(data)}")
    if len({variable for part in parts for variable in part.variables()}) > 1:
        raise ValueError(_MANY_VARIABLES)
    return list(map(_row, parts))


def _coefficient(value: Any) -> tuple[RingElement, bool]:
    """The exact number, and whether it was given in floating point."""
    if is_symbolic(value):
        if value.variables():
            raise ValueError(_MANY_VARIABLES)
        formula = Formula(value)
        return formula.value.numerator()[0] / formula.value.denominator()[0], bool(formula.rounded)
    if is_floating(value):
        real, imaginary = exact_parts(value)
        return (QuadraticField(-1, "i")([real, imaginary]) if imaginary else real), True
    ring = parent(value)
    if ring is not int and (not ring.is_exact() or ring.characteristic()):
        raise _not_exact(value)
    return algebraic_number(value, "a coefficient"), False


def read_function(data: Any) -> Function:
    r"""
    Return the function that ``data`` gives.

    EXAMPLES::

        sage: from sage_wbptree.dessins.maps.reading import read_function
        sage: read_function("16x³(2 − 3x)")[:2]
        (-48*x^4 + 32*x^3, 1)
    """
    if isinstance(data, Factorization):
        data = data.value()
    if isinstance(data, str) or is_symbolic(data):
        formula = Formula(data)
        has_floats = any(number.error is None for number in formula.rounded)
        return Function(formula.value.numerator(), formula.value.denominator(), has_floats, formula)
    top, bottom = _rows(data)
    numbers, are_floats = zip(*map(_coefficient, top + bottom))
    field, values = common_field(numbers)
    numerator, denominator = field["x"](values[: len(top)]), field["x"](values[len(top) :])
    common = numerator.gcd(denominator)
    return Function(numerator // common, denominator // common, any(are_floats))
