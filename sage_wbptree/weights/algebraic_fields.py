r"""
Exact work with elements of ``QQbar``, refused before it needs too large a field
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from ..runtime.limits import LimitError, afford, is_affordable
from .algebraic_sums import MAX_FIELD_DEGREE, MAX_POLYNOMIAL_BITS, size_of, steps_of
from .real_numbers import is_rational

if TYPE_CHECKING:
    from sage.rings.polynomial.polynomial_element import Polynomial
    from sage.rings.qqbar import AlgebraicNumber_base as Number
    from sage.structure.parent import Parent

# Factoring a polynomial over a field is quick up to this product of their degrees.
_MOST_FACTORED_DEGREE = 1024
# A product may double the bits of an exact number. Below this bound, a step takes seconds at most.
_MOST_EXACT_BITS = 2**20


def factor_at(polynomial: Polynomial, generator: Number, root: Number) -> Polynomial:
    r"""
    Return the irreducible factor of ``polynomial`` that has this ``root``.

    Its number field is embedded by ``generator``.

    ALGORITHM:

    Factor over the field, and evaluate the factors at the root in interval arithmetic, with
    doubling precision, until only one can vanish. This is our own.

    EXAMPLES::

        sage: from sage_wbptree.weights.algebraic_fields import factor_at
        sage: y = polygen(NumberField(polygen(QQ)^3 - 2, "a"))
        sage: factor_at(y^3 - 4, QQbar(2)^(1/3), QQbar(4)^(1/3))
        x - a^2
    """
    factors, bits = [factor for factor, _ in polynomial.factor()], 64
    while factors[1:]:
        plane = ComplexIntervalField(bits)
        a, z = plane(generator), plane(root)
        values = (plane["x"]([plane["y"](c.list())(a) for c in f])(z) for f in factors)
        factors, bits = [f for f, v in zip(factors, values) if v.contains_zero()], 2 * bits
    return factors[0]


def element_of(field: Parent, number: RingElement) -> RingElement:
    """Return the algebraic ``number`` as an element of the embedded ``field``, which must hold it."""
    if number.parent() is field or is_rational(number):
        return field(number)
    number = QQbar(number)
    line = factor_at(field["x"](minimal_polynomial(number)), QQbar(field.gen()), number)
    if line.degree() > 1:
        raise ArithmeticError(f"{number} is not in the field; this is a bug in sage_wbptree")
    return -line[0] / line[1]


def _generator(number: Number) -> Number:
    """The generator of the number field in which Sage writes ``number``."""
    field, _, embedding = number.as_number_field_element()
    return QQbar(embedding(field.gen()))


def _joined_degree(first: Number, second: Number) -> int:
    """The degree of the compositum of the fields of two exact numbers, or a bound if that is large."""
    field, other = first.as_number_field_element()[0], second.as_number_field_element()[0]
    if QQ in (field, other):
        return int(max(field.degree(), other.degree()))
    if field.degree() * other.degree() > _MOST_FACTORED_DEGREE:
        return int(field.degree() * other.degree())
    relative = factor_at(field["x"](other.polynomial()), _generator(first), _generator(second))
    return int(field.degree() * relative.degree())


def _require_small(degree: int, bits: int = 0) -> None:
    """Refuse a field whose ``degree``, or the ``bits`` of whose polynomial, is over the limit."""
    if degree > MAX_FIELD_DEGREE or bits > MAX_POLYNOMIAL_BITS:
        raise LimitError(
            f"exact work with these algebraic numbers may need a field of degree {degree}; the limits "
            f"are degree {MAX_FIELD_DEGREE}, and {MAX_POLYNOMIAL_BITS} bits for its polynomial"
        )


def make_exact(number: Number) -> None:
    """Have Sage write ``number`` in a number field, step by step, so that no step is too large."""
    size = size_of(number)
    is_small = size.degree <= MAX_FIELD_DEGREE and size.bits <= MAX_POLYNOMIAL_BITS
    for (part, _), (operation, operands, *_) in [] if is_small else steps_of(number):
        if operation in ("rational", "in a field", "opaque"):
            continue
        size = size_of(part)
        if size.height > _MOST_EXACT_BITS:
            raise LimitError(f"an algebraic number is over the limit of {_MOST_EXACT_BITS} bits")
        if operation == "root":
            _require_small(size.degree, size.bits)
        elif size.degree > MAX_FIELD_DEGREE:
            first = operands[0]
            second = operands[1] if operands[1:] else QQbar(first).conjugate()
            # An imaginary part needs i as well, and an absolute value a square root.
            _require_small(_joined_degree(first, second) * (1 + (operation in ("imag", "abs"))))
        part.exactify()
    number.exactify()


def _joining_seconds(degree: int) -> float:
    """Estimate Sage's time to find a common field of this ``degree``; fitted at degrees 30 to 56."""
    return 2 * (min(degree, 10**6) / 56) ** 6


def require_common_field(numbers: Sequence[Number]) -> None:
    """Refuse ``numbers`` that lie in no field within the limits."""
    if is_affordable(_joining_seconds(size_of(*numbers).degree)):
        return
    total = QQbar.zero()
    for number in numbers:
        make_exact(number)
        make_exact(total := _generator(total) + 2 * _generator(number))
    afford("joining the fields of these numbers", _joining_seconds(size_of(total).degree))


def minimal_polynomial(number: Number) -> Polynomial:
    r"""
    Return the minimal polynomial of ``number``, or refuse if that needs too large a field.

    EXAMPLES::

        sage: from sage_wbptree.weights.algebraic_fields import minimal_polynomial
        sage: minimal_polynomial(AA(2).sqrt() * AA(3).sqrt())
        x^2 - 6
    """
    make_exact(number)
    return number.minpoly()
