r"""
Exact complex numbers: their parts, their text, and integers with the same zero sums
"""

from __future__ import annotations

import reprlib
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from random import Random
from typing import Any, NamedTuple

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from ..runtime.limits import LimitError, UndecidedError, unless_bad_input
from ..runtime.sage_parts import NUMBER_FIELDS, require
from . import Term, Weight
from .exact import comparison, exact_weight, in_common_ring, integer_model, weight_text
from .expressions import bit_size
from .real_numbers import approximation, in_qqbar, is_provably_zero, is_rational, linear_terms, sign
from .relations import coordinates, rounded_model
from .symbolic import is_symbolic

# A complex number x + iy is projected to x + ty. The slope t is below 2 to minus this power, and
# smaller still if the coefficients are large.
_SLOPE_BITS = 96


class Complex(NamedTuple):
    """An exact ``value`` with its ``real`` and ``imaginary`` part."""

    value: RingElement
    real: Weight
    imaginary: Weight

    def is_real(self) -> bool:
        return is_rational(self.imaginary) and not self.imaginary


def as_real(value: Any) -> Weight | None:
    """Return ``value`` as a weight, or ``None`` unless it is a sum of real numbers."""
    with unless_bad_input():
        weight = exact_weight(value)
        for atom, _ in linear_terms(weight).values() if is_symbolic(weight) else ():
            exact_weight(atom)
        return weight
    return None


def _or_zero(part: Weight) -> Weight:
    """Return the integer 0 if ``part`` is proved to be zero, and else ``part``."""
    with suppress(LimitError, UndecidedError):
        if not sign(part):
            return Integer(0)
    return part


def exact_complex(value: Any) -> Complex:
    r"""
    Return the exact complex number ``value`` with its parts, or say why it is none.

    EXAMPLES::

        sage: from sage_wbptree.weights.complex_numbers import exact_complex
        sage: exact_complex(exp(I))
        Complex(value=e^I, real=cos(1), imaginary=sin(1))
    """
    if (real := as_real(value)) is not None:
        return Complex(real, real, Integer(0))
    require("a complex residue", *NUMBER_FIELDS)
    from .number_fields import algebraic_number

    if is_symbolic(value):
        real, imaginary = as_real(value.real_part()), as_real(value.imag_part())
        if real is not None and imaginary is not None:
            return Complex(value, _or_zero(real), _or_zero(imaginary))
    if not hasattr(value, "parent"):
        raise TypeError(f"a residue must be an exact complex number, not {reprlib.repr(value)}")
    value = algebraic_number(value, "a residue")
    number = in_qqbar(value)
    return Complex(value, exact_weight(number.real()), exact_weight(number.imag()))


def complex_text(number: Complex) -> str:
    r"""
    Return ``number`` as it stands in a list of residues.

    EXAMPLES::

        sage: from sage_wbptree.weights.complex_numbers import complex_text, exact_complex
        sage: [complex_text(exact_complex(z)) for z in (-I/2, 1 - sqrt(-2))]
        ['-1/2*I', '(1-sqrt(2)*I)']
    """
    value, real, imaginary = number
    try:
        signs = sign(real), sign(imaginary)
    except (LimitError, UndecidedError):
        return f"({str(value).replace(' ', '')})"
    if not signs[1]:
        return weight_text(real)
    size = weight_text(signs[1] * imaginary)
    text = "+-"[signs[1] < 0] + ("I" if size == "1" else f"{size}*I")
    return f"({weight_text(real)}{text})" if signs[0] else text.lstrip("+")


def compared(first: Complex, second: Complex) -> int:
    """Return -1, 0 or 1 by the real and then by the imaginary parts."""
    return comparison(first.real, second.real) or comparison(first.imaginary, second.imaginary)


def digit_model(vectors: Sequence[Sequence[Rational]], counts: Sequence[int]) -> list[int]:
    r"""
    Return integers whose sums have the sign of the first nonzero entry of the rational vectors' sums.

    ALGORITHM:

    Kronecker substitution [GG2013]_: the entries of a vector are the digits of its integer, in
    bases so large that no sum carries.

    EXAMPLES::

        sage: from sage_wbptree.weights.complex_numbers import digit_model
        sage: digit_model([[1, 0], [0, 1], [-1, -1]], [1, 1, 1])
        [3, 1, -4]
    """
    found = [0] * len(counts)
    for column in zip(*vectors):
        digits = integer_model(*in_common_ring(column), counts)
        base = 1 + sum(abs(digit) * count for digit, count in zip(digits, counts))
        found = [base * integer + digit for integer, digit in zip(found, digits)]
    return found


def _vanishes(terms: list[Term]) -> bool:
    """Whether algebra proves that the complex ``terms`` sum to zero, as a whole or in both parts."""
    if is_provably_zero(terms):
        return True
    if not any(is_symbolic(atom) for atom, _ in terms):
        return False
    vectors = [[(part, share) for part in exact_complex(atom)[1:]] for atom, share in terms]
    return all(is_provably_zero(list(column)) for column in zip(*vectors))


def complex_model(numbers: Sequence[Complex], counts: Sequence[int]) -> list[int]:
    r"""
    Return integers whose sums, within ``counts``, vanish if and only if those of ``numbers`` do.

    ALGORITHM:

    Our own. The integers are a model of the real part plus a tiny random multiple of the
    imaginary part. So the positive sums lie in one half plane, and no relation between real parts
    has to be decided.

    EXAMPLES::

        sage: from sage_wbptree.weights.complex_numbers import complex_model, exact_complex
        sage: r = 1 / (1 - exp(I))
        sage: a, b, c = complex_model(list(map(exact_complex, [r, 1/2, r + 1/2])), [1, 1, 1])
        sage: a + b == c, a == b
        (True, False)
    """
    if all(is_rational(part) for number in numbers for part in number[1:]):
        return digit_model([number[1:] for number in numbers], counts)
    atoms, vectors = coordinates([linear_terms(number.value, in_qqbar) for number in numbers])
    slope_bits = _SLOPE_BITS + 2 * max(bit_size(entry) for vector in vectors for entry in vector)
    parts = {id(atom): exact_complex(atom) for atom in atoms}

    @cache
    def slope(bits: int) -> Rational:
        return QQ(2**bits + Random(bits).getrandbits(bits)) / 2 ** (bits + slope_bits)

    def projected(atom: RingElement, bits: int) -> Rational:
        _, real, imaginary = parts[id(atom)]
        return approximation(real, bits + 1) + slope(bits) * approximation(imaginary, bits)

    return rounded_model(atoms, vectors, counts, projected, _vanishes, slope_bits)
