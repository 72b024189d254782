r"""
The value of a formula, in text or symbolic, as a rational function over an embedded field

ALGORITHM:

The method is our own. The field is not known beforehand. When a radical turns up that is not in it,
the field is extended and the formula is read again.
"""

from __future__ import annotations

import math
import operator
import re
import reprlib
from typing import Any, NamedTuple

from sage.rings.qqbar import QQbar
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement, parent

from ...runtime.limits import LimitError
from ...text.grammar import decimal, read_expression
from ...text.pasted import bare_formula
from ...text.tokens import GREEK, Token
from ...weights.algebraic_fields import factor_at
from ...weights.algebraic_sums import is_real, is_zero
from ...weights.exact import is_floating
from ...weights.number_fields import MAX_UNFACTORED_BITS, algebraic_number, common_field
from ...weights.real_numbers import sign

MAX_TEXT_DEGREE = 2000
MAX_TEXT_BITS = 2**22
MAX_RADICAL_DEGREE = 32
MAX_RADICALS = 40
# Sage factors a part of this size, to find the field of a root.
MAX_RADICAND_BITS = MAX_UNFACTORED_BITS
# A decimal with fewer significant digits, such as 0.125, is not suspected of being rounded.
LONG_DECIMAL = 6
_VARIABLE = re.compile(rf"(?:(?![eiI]$)[A-Za-z]|{GREEK}|\$\.\d+)(?:_\w+)?")


def exact_parts(number: Any) -> tuple[Rational, Rational]:
    """Return the real and the imaginary part of a floating-point ``number``, as they are stored."""
    parts = [part() if callable(part) else part for part in (number.real, number.imag)]
    parts = [part.center() if hasattr(part, "center") else part for part in parts]
    try:
        real, imaginary = (
            part.exact_rational()
            if hasattr(part, "exact_rational")
            else QQ(float(part).as_integer_ratio())
            for part in parts
        )
    except (ValueError, OverflowError):
        raise ValueError(f"the coefficient {number} is not a finite number") from None
    return real, imaginary


class Rounded(NamedTuple):
    """A number of a formula that may be rounded: its relative ``error``, or None if it is a float."""

    error: Rational | None
    digits: int


class _NotInTheField(Exception):
    """Raised with a number that is not in the present field."""


def _size(function: RingElement) -> tuple[int, int]:
    """The degree of a rational function, and the bits of the largest fraction in its coefficients."""
    parts = function.numerator(), function.denominator()
    bits = max(q.height().nbits() for f in parts for c in f.list() for q in c.list())
    return max(f.degree() for f in parts), bits


class _Functions:
    """
    The arithmetic of rational functions over the field of these algebraic ``numbers``.

    The parser of ``text.grammar`` calls the methods that take a token.
    """

    noun, functions, is_algebra = "term", (), True

    def __init__(self, numbers: list[RingElement], is_text: bool) -> None:
        field, elements = common_field(numbers)
        self.field, self._known = field, list(zip(numbers, elements))
        self._ring, self._is_text = field["x"].fraction_field(), is_text
        self._variable: str | None = None
        self.rounded: list[Rounded] = []
        # The factors by which rounded numbers are changed, by their positions in ``rounded``.
        self.factors: dict[int, Rational] = {}

    def _require_small(self, degree: int, bits: int) -> None:
        """Refuse a function in text whose ``degree`` or total size is over the limits."""
        if self._is_text and (degree > MAX_TEXT_DEGREE or (degree + 1) * bits > MAX_TEXT_BITS):
            raise LimitError(
                f"a function in text is over the limit of degree {MAX_TEXT_DEGREE} "
                f"or of {MAX_TEXT_BITS} bits"
            )

    def constant(self, number: RingElement) -> RingElement:
        """
        The algebraic ``number`` as a constant function; it must be rational or one of ``numbers``.
        """
        if parent(number) is not QQbar:
            return self._ring(QQ(number)) if number in QQ else self.constant(QQbar(number))
        for known, element in self._known:
            if is_zero(known - number):
                return self._ring(element)
        raise _NotInTheField(number)

    def inexact(self, value: RingElement, rounded: Rounded) -> RingElement:
        """
        Record that the number ``value`` of the formula may be ``rounded``, and return it.

        If ``self.factors`` has an entry for its position, the value is multiplied by that entry.
        """
        self.rounded.append(rounded)
        factor = self.factors.get(len(self.rounded) - 1)
        return value if factor is None else value * factor

    def variable(self, name: str) -> RingElement | None:
        """The variable, or None if it had another name before."""
        self._variable = self._variable or name
        return self._ring.gen() if name == self._variable else None

    def number(self, token: Token) -> RingElement:
        value, mantissa = decimal(token.text), token.text.lower().partition("e")[0]
        if "." not in mantissa or not value:
            return self._ring(value)
        digits = mantissa.replace(".", "").lstrip("0")
        return self.inexact(self._ring(value), Rounded(1 / (2 * QQ(decimal(digits))), len(digits)))

    def knows(self, name: str) -> bool:
        return True

    def named(self, name: str, token: Token) -> RingElement:
        if re.fullmatch("[iI][txyzw]?", name):
            unit = self.constant(QQbar.gen())
            return unit * self.named(name[1:], token) if name[1:] else unit
        if not _VARIABLE.fullmatch(name):
            raise token.error(
                "this is no algebraic number and no variable (text is never evaluated)"
            )
        if (variable := self.variable(name)) is None:
            raise token.error("there is a second letter; over a number field, give a polynomial")
        return variable

    def _as_constant(self, function: RingElement, token: Token) -> RingElement:
        """The ``function`` as a number; an error points at ``token`` if it is not constant."""
        if _size(function)[0] > 0:
            raise token.error("the variable stands in an exponent or under a root")
        return function.numerator()[0] / function.denominator()[0]

    def applied(self, function: str, argument: RingElement, token: Token) -> RingElement:
        return self.raised(argument, self._ring(QQ((1, 2))), token)

    def root(self, radicand: RingElement, order: RingElement, token: Token) -> RingElement:
        value = QQbar(self._as_constant(radicand, token))
        if order != 2 and (not is_real(value) or sign(value.real()) < 0):
            raise token.error("this root could be the real or the principal one; write a power")
        return self.raised(radicand, self.divided(self._ring.one(), order, token), token)

    def divided(self, top: RingElement, bottom: RingElement, token: Token) -> RingElement:
        if not bottom:
            raise token.error("there is a division by zero")
        return top / bottom

    def raised(self, base: RingElement, exponent: RingElement, token: Token) -> RingElement:
        if (exponent := self._as_constant(exponent, token)) not in QQ:
            raise token.error("an exponent must be rational")
        power, order = QQ(exponent).numerator(), QQ(exponent).denominator()
        if order > MAX_RADICAL_DEGREE:
            raise LimitError(f"a root is over the limit of order {MAX_RADICAL_DEGREE}")
        if order > 1 and (value := self._as_constant(base, token)):
            base = self._root_of(value, order)
        degree, bits = _size(base)
        self._require_small(degree * abs(power), (bits + int(degree).bit_length()) * abs(power))
        return self.divided(self._ring.one(), base, token) ** -power if power < 0 else base**power

    def _root_of(self, value: RingElement, order: int) -> RingElement:
        """
        The principal root of ``value`` of this ``order``, or ``_NotInTheField`` if the field lacks
        it.
        """
        if max(q.height().nbits() for q in value.list()) > MAX_RADICAND_BITS:
            raise LimitError(f"a number under a root is over the limit of {MAX_RADICAND_BITS} bits")
        root = QQbar(value) ** QQ((1, order))
        factor = factor_at(self.field["x"].gen() ** order - value, QQbar(self.field.gen()), root)
        if factor.degree() == 1:
            return self._ring(-factor.monic()[0])
        if self.field.degree() * factor.degree() > MAX_RADICAL_DEGREE:
            raise LimitError(
                f"the radicals need a field of degree over {MAX_RADICAL_DEGREE}, the limit"
            )
        raise _NotInTheField(root)

    def checked(self, value: RingElement, token: Token) -> RingElement:
        # A sum of polynomials is hardly larger than its terms.
        if token.kind not in ("+", "-") or value.denominator().degree():
            self._require_small(*_size(value))
        return value


def _symbolic_value(expression: Expression, arithmetic: _Functions) -> RingElement:
    """
    The symbolic ``expression`` as a rational function, computed term by term in ``arithmetic``.

    Sage's own numerator and denominator fail on algebraic numbers, and would hide floats.
    """
    operation, operands = expression.operator(), expression.operands()
    if expression.is_numeric() and is_floating(number := expression.pyobject()):
        real, imaginary = map(arithmetic.constant, exact_parts(number))
        value = real + imaginary * arithmetic.constant(QQbar.gen()) if imaginary else real
        return arithmetic.inexact(value, Rounded(None, 0))
    if expression.is_symbol():
        if (variable := arithmetic.variable(str(expression))) is None:
            raise ValueError("the function has more than one variable")
        return variable
    name = getattr(operation, "__name__", "")
    if name in ("add_vararg", "mul_vararg"):
        values = [_symbolic_value(operand, arithmetic) for operand in operands]
        return sum(values) if name == "add_vararg" else math.prod(values)
    if operation is operator.pow and operands[1].is_integer() and operands[1].is_numeric():
        if not (base := _symbolic_value(operands[0], arithmetic)) and operands[1] < 0:
            raise ValueError("there is a division by zero")
        return base ** int(operands[1])
    if expression.variables():
        raise ValueError(f"{reprlib.repr(expression)} is no polynomial")
    number = expression.pyobject() if expression.is_numeric() else expression
    return arithmetic.constant(algebraic_number(number, "a coefficient"))


class Formula:
    r"""
    A formula in ``data``, with its ``value`` and the numbers in it that may be ``rounded``.

    EXAMPLES::

        sage: from sage_wbptree.dessins.maps.formulas import Formula
        sage: f = Formula(r"$P(h_2) = \frac12 h_2^2 - \sqrt{8}$").value.numerator()
        sage: f.base_ring().degree(), f[2], f[0]^2
        (2, 1/2, 8)
    """

    def __init__(self, data: str | Expression) -> None:
        self._data = data
        numbers: list[RingElement] = []
        while True:
            arithmetic = _Functions(numbers, isinstance(data, str))
            try:
                self.value = self._read(arithmetic)
                break
            except _NotInTheField as outside:
                numbers.append(outside.args[0])
            if len(numbers) > MAX_RADICALS:
                raise LimitError(f"the formula is over the limit of {MAX_RADICALS} radicals")
        self._arithmetic, self.rounded = arithmetic, arithmetic.rounded

    def _read(self, arithmetic: _Functions) -> RingElement:
        """The value of the text or the symbolic expression, computed in ``arithmetic``."""
        if isinstance(self._data, str):
            return read_expression(bare_formula(self._data), arithmetic)
        return _symbolic_value(self._data, arithmetic)

    def perturbed(self, position: int, factor: Rational) -> RingElement | None:
        """
        Return the value with the rounded number at ``position`` times ``factor``, or None under a
        root.
        """
        self._arithmetic.rounded, self._arithmetic.factors = [], {position: factor}
        try:
            return self._read(self._arithmetic)
        except (_NotInTheField, ValueError):
            return None
