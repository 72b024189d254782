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
from ...structure.lists import refuse_interface
from ...weights.exact import is_floating
from ...weights.functions import fraction_parts, is_on_a_curve, is_pari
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
    """Sage's number for a coefficient, which PARI may keep as a constant polynomial."""
    if value.type() in ("t_POL", "t_RFRAC"):
        if value.variables().length() and value.type() == value.simplify().type():
            raise ValueError(_MANY_VARIABLES)
        value = value.simplify()
    return pari_number(value)


def _gap_coefficient_lists(function: GapElement) -> list[list[Any]]:
    """The coefficients of the numerator and of the denominator of GAP's ``function``, as Sage's."""
    if not function.IsRationalFunction():
        raise TypeError(f"give a polynomial or a rational function, not {reprlib.repr(function)}")
    if not function.IsUnivariateRationalFunction():
        raise ValueError(_MANY_VARIABLES)
    top, bottom, power = function.CoefficientsOfUnivariateRationalFunction()
    for value in (*top, *bottom):
        if not value.IsCyc():
            raise _not_exact(value)
    sides = (top, int(power)), (bottom, -int(power))
    return [[0] * max(shift, 0) + [c.sage() for c in side] for side, shift in sides]


def _coefficient_list(polynomial: Any) -> list[Any]:
    """The coefficients, from the constant on, of Sage's or PARI's ``polynomial`` in one variable."""
    if is_pari(polynomial):
        entries = polynomial.Vecrev() if polynomial.type() == "t_POL" else [polynomial]
        return list(map(_pari_number, entries))
    is_multivariate = hasattr(polynomial, "univariate_polynomial")
    return list(polynomial.univariate_polynomial() if is_multivariate else polynomial)


def _coefficient_lists(data: Any) -> list[list[Any]]:
    """The coefficients of the numerator and of the denominator, from the constant on."""
    refuse_interface(data)
    if is_instance(data, "sage.libs.gap.element", "GapElement"):
        return _gap_coefficient_lists(data)
    if is_on_a_curve(data):
        raise ValueError("the function lives on a curve; give one of a rational function field")
    parts = fraction_parts(data) or [data]
    if is_pari(data):
        variables = {str(part.variable()) for part in parts if part.type() == "t_POL"}
    elif hasattr(parts[0], "variables") and hasattr(parts[0], "degree"):
        variables = {variable for part in parts for variable in part.variables()}
    else:
        raise TypeError(f"give a polynomial or a rational function, not {reprlib.repr(data)}")
    if len(variables) > 1:
        raise ValueError(_MANY_VARIABLES)
    return [*map(_coefficient_list, parts), [1]][:2]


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
    top, bottom = _coefficient_lists(data)
    numbers, are_floats = zip(*map(_coefficient, top + bottom))
    field, values = common_field(numbers)
    numerator, denominator = field["x"](values[: len(top)]), field["x"](values[len(top) :])
    common = numerator.gcd(denominator)
    return Function(numerator // common, denominator // common, any(are_floats))
