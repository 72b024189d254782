r"""
Exact decisions on single irrational weights

ALGORITHM:

Our own. Interval arithmetic proves that a number is not zero. Only algebra, with the bounds of
``algebraic_sums``, proves that it is, and where neither succeeds, the answer is an error.
"""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING

from sage.rings.abc import AlgebraicField_common, AlgebraicRealField
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement, parent

from ..runtime.limits import LimitError, UndecidedError
from ..runtime.sage_parts import NUMBER_FIELDS, require
from . import Term, Weight
from .symbolic import (
    ONLY_REAL,
    by_monomial,
    is_symbolic,
    require_modest_angles,
    require_modest_size,
    summands,
)

if TYPE_CHECKING:
    from sage.rings.qqbar import AlgebraicNumber, AlgebraicReal
    from sage.rings.real_mpfi import RealIntervalFieldElement

# A sign that is still open at this number of bits is reported as undecided.
MAX_PRECISION = 2**16
# Up to this number of bits, any symbolic weight that was admitted can be evaluated.
_CHEAP_PRECISION = 800
# A few products can give a number so small that no memory holds a fraction near it.
_LEAST_EXPONENT = -(2**22)

Terms = dict[Hashable, Term]
Conversion = Callable[[RingElement], RingElement]


def is_rational(number: object) -> bool:
    """Return whether ``number`` is one of Sage's integers or rationals."""
    return isinstance(number, (Integer, Rational))


def is_in_qqbar(number: object) -> bool:
    """Return whether ``number`` is an element of ``AA`` or ``QQbar``."""
    return isinstance(parent(number), AlgebraicField_common)


def undecided(question: str) -> UndecidedError:
    """Return the error for a ``question`` that cannot be settled exactly."""
    return UndecidedError(
        f"cannot decide exactly whether {question}; simplify the weights, or give them in AA"
    )


def in_qqbar(number: RingElement) -> AlgebraicNumber:
    """Return ``number`` in ``QQbar``, or say that it is not known to be algebraic."""
    require("an irrational weight", *NUMBER_FIELDS)
    from sage.rings.qqbar import QQbar

    if is_symbolic(number):
        require_modest_angles(number)
    try:
        return QQbar(number)
    except (TypeError, ValueError, NotImplementedError):
        raise ValueError(
            f"the weight {number} is complex, or in a number field with no real embedding given; "
            + ONLY_REAL
        ) from None


def algebraic(number: Weight) -> AlgebraicReal:
    r"""
    Return ``number`` in ``AA``, or say why it is not a real algebraic number.

    EXAMPLES::

        sage: from sage_wbptree.weights.real_numbers import algebraic
        sage: algebraic(sqrt(2))
        1.414213562373095?
    """
    if isinstance(number.parent(), AlgebraicRealField):
        return number
    value = in_qqbar(number)
    from .algebraic_sums import is_real

    if not is_real(value):
        raise ValueError(f"the weight {number} is complex; {ONLY_REAL}")
    return value.real()


def enclosure(number: Weight, bits: int) -> RealIntervalFieldElement:
    r"""
    Return an interval narrower than `2^{-bits}` that holds the real ``number``.

    EXAMPLES::

        sage: from sage_wbptree.weights.real_numbers import enclosure
        sage: enclosure(pi, 100).absolute_diameter() < 2^-100
        True
    """
    require("an irrational weight", *NUMBER_FIELDS)
    from sage.rings.real_mpfi import RealIntervalField

    from .algebraic_steps import refine

    precision = bits + 32
    while precision <= 4 * MAX_PRECISION:
        if is_in_qqbar(number):
            refine(number, precision)
        elif is_symbolic(number) and precision > _CHEAP_PRECISION:
            require_modest_size(number, precision)
        try:
            interval = RealIntervalField(precision)(number)
        except (TypeError, ValueError, ArithmeticError):
            # This happens if a root is taken of an interval that still holds zero, which more bits
            # may cure, or if an intermediate value is not real.
            if precision > bits + 2048 or not is_symbolic(number):
                number, precision = algebraic(number), bits
        else:
            if 0 < interval.magnitude() << -_LEAST_EXPONENT < 1:
                raise LimitError(f"a number is nearer to 0 than the limit of 2^{_LEAST_EXPONENT}")
            if (interval.absolute_diameter() << bits) < 1:
                return interval
        precision = 2 * precision + 32
    raise ValueError(f"the weight {reprlib.repr(number)} is infinite, or too large to evaluate")


def _add_term(terms: Terms, key: Hashable, atom: Weight, coefficient: Rational) -> None:
    """Add ``coefficient`` times ``atom`` to ``terms``, and drop the entry if it cancels."""
    total = coefficient + (terms.pop(key)[1] if key in terms else 0)
    if total:
        terms[key] = (atom, total)


def linear_terms(number: RingElement, convert: Conversion = algebraic) -> Terms:
    r"""
    Write ``number`` as a rational combination of simpler ones: ``{key: (atom, coefficient)}``.

    Atoms with the same key are equal; others may still be related. Those of a number field are
    what ``convert`` makes of them.

    EXAMPLES::

        sage: from sage_wbptree.weights.real_numbers import linear_terms
        sage: sorted(linear_terms((1 + sqrt(8))^2).values(), key=str)
        [(1, 9), (sqrt(2), 4)]
    """
    terms: Terms = {}
    if is_rational(number):
        _add_term(terms, 1, QQ.one(), QQ(number))
    elif is_symbolic(number):
        for key, atom, coefficient in summands(number):
            if key is None:
                for inner_key, (inner, share) in linear_terms(atom, convert).items():
                    _add_term(terms, inner_key, inner, coefficient * share)
            else:
                _add_term(terms, key, atom, coefficient)
    elif is_in_qqbar(number):
        from . import algebraic_sums

        for atom, coefficient in algebraic_sums.summands(number):
            _add_term(terms, 1 if is_rational(atom) else ("AA", id(atom)), atom, coefficient)
    else:
        field = number.parent()
        try:
            generator = convert(field.gen())
            coefficients = list(map(QQ, number.list()))
        except (TypeError, ValueError, AttributeError):
            return linear_terms(convert(number))
        for power, coefficient in enumerate(coefficients):
            if coefficient:
                atom = generator**power if power else QQ.one()
                _add_term(terms, (field, power) if power else 1, atom, coefficient)
    return terms


def coefficients_by_monomial(terms: list[Term]) -> dict[str, AlgebraicNumber]:
    r"""
    Return the sum of ``terms`` as ``{text of a monomial: its algebraic coefficient}``, without zeros.

    EXAMPLES::

        sage: from sage_wbptree.weights.real_numbers import coefficients_by_monomial
        sage: sorted(coefficients_by_monomial([(pi, 2), (sqrt(2), 1)]).items())
        [('1', 1.414213562373095?), ('pi', 2)]
    """
    # The symbolic ring would ask Sage whether the algebraic numbers in a sum are zero.
    symbolic = [term for term in terms if is_symbolic(term[0])]
    found = by_monomial(symbolic, in_qqbar) if symbolic else {}
    plain = [coefficient * in_qqbar(atom) for atom, coefficient in terms if not is_symbolic(atom)]
    found["1"] = sum(plain, found.get("1", in_qqbar(QQ.zero())))
    from .algebraic_sums import is_zero

    return {text: value for text, value in found.items() if not is_zero(value)}


def is_provably_zero(terms: list[Term]) -> bool:
    r"""
    Return whether algebra shows that the pairs (atom, coefficient) sum to zero.

    EXAMPLES::

        sage: from sage_wbptree.weights.real_numbers import is_provably_zero
        sage: is_provably_zero([(sqrt(5 + 2*sqrt(6)), 1), (sqrt(2), -1), (sqrt(3), -1)])
        True
    """
    return not coefficients_by_monomial(terms)


def sign(number: Weight) -> int:
    r"""
    Return the exact sign of the real ``number``.

    EXAMPLES::

        sage: from sage_wbptree.weights.real_numbers import sign as exact_sign
        sage: exact_sign(pi - 22/7), exact_sign(log(6) - log(2) - log(3))
        (-1, 0)
    """
    if is_rational(number):
        return int(number.sign())
    bits = 64
    while bits <= MAX_PRECISION:
        interval = enclosure(number, bits)
        if not interval.contains_zero():
            return 1 if interval.lower() > 0 else -1
        if bits == 256 and is_provably_zero(list(linear_terms(number).values())):
            return 0
        bits *= 4
    raise undecided(f"{number} is zero")


def approximation(number: Weight, bits: int) -> Rational:
    r"""
    Return a rational number within `2^{-bits}` of ``number``.

    EXAMPLES::

        sage: from sage_wbptree.weights.real_numbers import approximation
        sage: abs(approximation(pi, 10) - 22/7) < 1/100
        True
    """
    return number if is_rational(number) else enclosure(number, bits).center().exact_rational()


def relative_approximation(number: Weight, bits: int) -> Rational:
    r"""
    Return a rational number that agrees with the nonzero ``number`` to about ``bits`` bits.

    EXAMPLES::

        sage: from sage_wbptree.weights.real_numbers import relative_approximation
        sage: relative_approximation(pi / 10^100, 20).n(15)
        3.142e-100
    """
    precision = bits + 8
    value = approximation(number, precision)
    while not is_rational(number) and abs(value) * 2 ** (precision - bits) < 1:
        precision *= 2
        value = approximation(number, precision)
    return QQ(value)


def ratios_to_largest(numbers: list[Weight], bits: int) -> list[Rational]:
    r"""
    Return rationals that agree to about ``bits`` bits with the nonzero ``numbers`` over the largest.

    EXAMPLES::

        sage: from sage_wbptree.weights.real_numbers import ratios_to_largest
        sage: ratios_to_largest([1, -4], 53)
        [1/4, -1]
    """
    values = [relative_approximation(number, bits) for number in numbers]
    largest = max(map(abs, values))
    return [value / largest for value in values]


def rational_if_plain(number: Weight) -> Weight:
    r"""
    Return the algebraic ``number`` as a rational if it plainly is one, and else unchanged.

    EXAMPLES::

        sage: from sage_wbptree.weights.real_numbers import rational_if_plain
        sage: rational_if_plain(AA(2).sqrt()^2).parent()
        Rational Field
    """
    terms = linear_terms(number)
    if set(terms) <= {1}:
        return terms[1][1] if terms else QQ.zero()
    if is_in_qqbar(number):
        from .algebraic_sums import best_fraction

        near = approximation(number, 256)
        guess = best_fraction(near, 64)
        if abs(guess - near) * 2**256 < 1 and not sign(number - guess):
            return guess
    return number


def decimal_text(number: AlgebraicReal) -> str:
    r"""
    Return 16 digits of the positive algebraic ``number``, whatever Sage has found out about it.

    EXAMPLES::

        sage: from sage_wbptree.weights.real_numbers import decimal_text
        sage: decimal_text(AA(2).sqrt())
        '1.414213562373095?'
    """
    from sage.rings.real_mpfr import RealField

    bits = 128
    while (interval := enclosure(number, bits)).lower() << (bits - 100) < 1:
        bits *= 2
    mantissa, marker, exponent = RealField(57)(interval.center()).str(digits=16).partition("e")
    return f"{mantissa}?{marker}{exponent}"
