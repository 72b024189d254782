r"""
Deciding whether a sum of algebraic numbers is zero, at a cost that is known beforehand

Sage decides this in the field of all the terms, whose degree can be huge.

ALGORITHM:

Liouville's inequality [Lio1851]_, in its form for heights [Wal2000]_: a number of degree at most `D`
and of absolute logarithmic height at most `h` bits is either zero or at least `2^{-Dh}` in absolute
value. Both bounds follow from the steps by which Sage built the number, which
:mod:`~sage_wbptree.weights.algebraic_steps` reads, so the rest is interval arithmetic. The better bound
on the degree of a sum of conjugates, by counting the arrangements of its coefficients, is our own.
"""

from __future__ import annotations

import math
import operator
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.integer import Integer
from sage.rings.qqbar import QQbar
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from ..runtime.limits import LimitError
from . import Term
from .algebraic_steps import (
    MAX_PRECISION,
    Step,
    identity,
    is_plainly_rational,
    last_step,
    may_be_complex,
    operands_first,
    refine,
)

if TYPE_CHECKING:
    from sage.rings.complex_interval import ComplexIntervalFieldElement
    from sage.rings.polynomial.polynomial_element import Polynomial
    from sage.rings.qqbar import AlgebraicNumber_base as Number

# The highest precision at which a number is tested for zero.
MAX_ZERO_TEST_BITS = 2**19
# Within these bounds, Sage finds a field in seconds.
MAX_FIELD_DEGREE, MAX_POLYNOMIAL_BITS = 128, 2**16
# An interval of this number of bits costs less than the search for a better bound.
_CHEAP_BITS = 2**12

# A number from which another was built, and whether it is its conjugate that counts.
Part = tuple["Number", bool]


class _Summand(NamedTuple):
    """The ``factor`` times the ``part``, or times its conjugate."""

    part: Number
    is_conjugated: bool
    factor: Rational

    @property
    def key(self) -> tuple[int, bool]:
        return id(self.part), self.is_conjugated


def _linear_step(number: Number, is_conjugated: bool) -> list[_Summand]:
    """The summands of the last step if that was a sum or a rational multiple, and else none."""
    operation, operands, *_ = last_step(number)
    if operation is operator.mul and is_plainly_rational(operands[0]):
        operands = operands[::-1]
    factors = []
    if operation == "-":
        factors = [-1]
    elif operation in (operator.add, operator.sub):
        factors = [1, 1 if operation is operator.add else -1]
    elif operation in (operator.mul, operator.truediv) and is_plainly_rational(operands[1]):
        factors = [QQ(operands[1]) if operation is operator.mul else 1 / QQ(operands[1])]
    return [_Summand(x, is_conjugated, factor) for x, factor in zip(operands, factors)]


def _real_linear_step(number: Number, is_conjugated: bool) -> list[_Summand]:
    """The summands of the last step if it was linear over the reals, as is a conjugate or a real part."""
    operation, operands, *_ = last_step(number)
    if operation == "conjugate":
        return [_Summand(operands[0], not is_conjugated, QQ.one())]
    if operation == "real":
        return [_Summand(operands[0], flip, QQ.one() / 2) for flip in (False, True)]
    return _linear_step(number, is_conjugated)


def _expanded(number: Number, step: Callable[[Number, bool], list[_Summand]]) -> Iterator[_Summand]:
    """
    Write ``number`` as a rational combination of parts that ``step`` splits no further.

    A part that several steps share is split once, after all its factors have been added up.
    """

    def expand(summand: _Summand) -> tuple[list[_Summand], list[_Summand]]:
        below = step(summand.part, summand.is_conjugated)
        return below, below[::-1]

    whole = _Summand(number, False, QQ.one())
    factors = defaultdict(QQ.zero, {whole.key: QQ.one()})
    for summand, below in reversed(list(operands_first([whole], lambda x: x.key, expand))):
        factor = factors.pop(summand.key)
        for operand in below:
            factors[operand.key] += factor * operand.factor
        if not below:
            yield summand._replace(factor=factor)


def summands(number: Number) -> Iterator[Term]:
    r"""
    Undo the sums and the rational multiples by which ``number`` was built.

    EXAMPLES::

        sage: from sage_wbptree.weights.algebraic_sums import summands
        sage: sorted(summands((AA(2).sqrt() - AA(3).sqrt()) / 2 + 1))
        [(1, 1), (1.414213562373095?, 1/2), (1.732050807568878?, -1/2)]
    """
    for part, _, factor in _expanded(number, _linear_step):
        yield (QQ.one(), factor * QQ(part)) if is_plainly_rational(part) else (part, factor)


def steps_of(*numbers: Number) -> list[tuple[Part, Step]]:
    """Return the parts from which Sage built ``numbers``, operands first, each with its last step."""

    def part_of(number: Number, is_conjugated: bool) -> Part:
        return number, is_conjugated and number.parent() is QQbar and may_be_complex(number)

    def expand(part: Part) -> tuple[Step, list[Part]]:
        step = last_step(part[0])
        takes_both = step.operation in ("real", "imag", "norm", "abs")
        flips = (False, True) if takes_both else [part[1] ^ (step.operation == "conjugate")]
        return step, [part_of(operand, flip) for flip in flips for operand in step.operands]

    starts = [(number, False) for number in numbers]
    return list(operands_first(starts, lambda part: (identity(part[0]), part[1]), expand))


class Size(NamedTuple):
    """Bounds on the ``degree`` and the ``height`` of a number, and how many ``roots`` it is built from."""

    degree: int
    height: int
    roots: int = 0

    @property
    def bits(self) -> int:
        """The number is zero if it is less than 2 to minus this power."""
        return self.degree * self.height


def _height(coefficients: Iterable[Rational]) -> int:
    """The bit length of the 1-norm of ``(1, *coefficients)`` with its denominators cleared."""
    fractions = [QQ.one(), *map(QQ, coefficients)]
    common = math.lcm(*(q.denominator() for q in fractions))
    return int(Integer(sum(abs(q) for q in fractions) * common).nbits())


def _step_height(number: Number, step: Step, heights: list[int]) -> int:
    """A bound in bits on the height of ``number``, from its last step and its operands' ``heights``."""
    if step.operation == "rational":
        return _height([QQ(number)])
    if step.operation == "in a field":
        return _height(step.element.list()) + _height(step.element.parent().polynomial())
    if step.operation == "root" and all(map(is_plainly_rational, step.operands)):
        return _height(step.operands)
    # The real part is half the sum with the conjugate, and the norm is the product.
    return 2 * heights[0] + 2 if step.operation in ("real", "imag", "norm") else sum(heights) + 1


def size_of(*numbers: Number) -> Size:
    r"""
    Return bounds on the degree of the field of ``numbers`` and on their height, without exact work.

    EXAMPLES::

        sage: from sage_wbptree.weights.algebraic_sums import size_of
        sage: a, b, c, *_ = (polygen(QQ)^6 - polygen(QQ) - 1).roots(QQbar, False)
        sage: size_of(a * b + c).degree
        120
    """
    steps = steps_of(*numbers)
    if any(step.operation == "opaque" for _, step in steps):
        polynomials = [number.minpoly() for number in numbers]
        degree = math.prod(int(f.degree()) for f in polynomials)
        return Size(degree, max(map(_height, polynomials)), len(numbers))
    heights: dict[int, int] = {}
    # The roots that were met, by their polynomial and its degree d. Any k of them generate a field
    # of degree at most d (d - 1) ... (d - k + 1).
    roots: defaultdict[tuple[Hashable, int], set[Hashable]] = defaultdict(set)
    for (part, is_conjugated), step in steps:
        key, (operation, operands, *_) = (identity(part), is_conjugated), step
        heights[key[0]] = _step_height(part, step, [heights[identity(x)] for x in operands])
        if operation == "in a field":
            modulus = step.element.parent().polynomial()
            roots[tuple(modulus), int(modulus.degree())].add((id(step.embedding), is_conjugated))
        elif operation == "root":
            is_rational = all(map(is_plainly_rational, operands))
            roots[tuple(map(QQ, operands)) if is_rational else key, len(operands) - 1].add(key)
        elif operation in ("imag", "abs"):
            roots["i" if operation == "imag" else key, 2].add(None)
    degree = math.prod(math.perm(d, min(d, len(met))) for (_, d), met in roots.items())
    return Size(degree, max(heights[identity(x)] for x in numbers), sum(map(len, roots.values())))


def box(number: Number, bits: int) -> ComplexIntervalFieldElement:
    """Return a box about ``number`` whose sides are shorter than `2^{-bits}`."""
    refine(number, 64)
    size = (abs(ComplexIntervalField(64)(number)) + 1).upper()
    if not size >> MAX_PRECISION < 1:
        raise LimitError(f"an algebraic number is over the limit of 2^{MAX_PRECISION}")
    precision = bits + int(Integer(size.ceil()).nbits()) + 8
    refine(number, precision)
    return ComplexIntervalField(precision)(number)


def _size_of_conjugates(polynomial: Polynomial, terms: Sequence[Term]) -> Size:
    """
    Bound the degree and height of a rational combination of roots of an irreducible ``polynomial``.

    The Galois group permutes the roots, so the degree is at most the number of ways to arrange
    the coefficients.
    """
    degree, height = int(polynomial.degree()), _height(polynomial)
    # By Mahler's bound, boxes as small as this meet only if their roots are equal.
    bits = degree * (height + 2 * degree.bit_length()) + 4
    boxes: list[ComplexIntervalFieldElement] = []
    coefficients = [QQ.zero()] * degree
    for root, coefficient in terms:
        own = box(root, bits)
        place = next((i for i, other in enumerate(boxes) if own.overlaps(other)), len(boxes))
        boxes[place : place + 1] = [own]
        coefficients[place] += coefficient
    repeats = math.prod(map(math.factorial, Counter(coefficients).values()))
    heights = [-(-height // degree) + _height([c]) + 1 for c in coefficients if c]
    return Size(math.factorial(degree) // repeats, sum(heights))


def _size_by_conjugates(number: Number) -> Size:
    """
    Bound the degree and height of ``number``, after grouping its summands by minimal polynomial.

    This is far below :func:`size_of` if many conjugates have the same coefficient.
    """
    conjugates: defaultdict[Polynomial, list[Term]] = defaultdict(list)
    others = QQbar.zero()
    for part, is_conjugated, coefficient in _expanded(number, _real_linear_step):
        size, value = size_of(part), part.conjugate() if is_conjugated else part
        if size.roots < 2 and size.degree <= MAX_FIELD_DEGREE and size.bits <= MAX_POLYNOMIAL_BITS:
            conjugates[part.minpoly()].append((value, coefficient))
        else:
            others += coefficient * value
    sizes = [size_of(others), *(_size_of_conjugates(*item) for item in conjugates.items())]
    return Size(math.prod(size.degree for size in sizes), sum(size.height + 1 for size in sizes))


def is_zero(number: Number) -> bool:
    r"""
    Return whether the algebraic ``number`` is zero, or refuse if that needs too many bits.

    EXAMPLES::

        sage: from sage_wbptree.weights.algebraic_sums import is_zero
        sage: x = polygen(QQ)
        sage: roots = (x^12 - x - 1).roots(QQbar, False)
        sage: is_zero(sum(roots)), is_zero(sum(roots) + 1/10^200)
        (True, False)
    """
    if is_plainly_rational(number):
        return not QQ(number)
    if not box(number, 128).contains_zero():
        return False
    needed = size_of(number).bits
    if not box(number, min(needed, _CHEAP_BITS) + 2).contains_zero():
        return False
    if needed > _CHEAP_BITS:
        needed = min(needed, _size_by_conjugates(number).bits)
    if needed > MAX_ZERO_TEST_BITS:
        raise LimitError(
            f"a sum of algebraic numbers seems to be zero, but the proof is over the limit of "
            f"{MAX_ZERO_TEST_BITS} bits; give the numbers in one number field"
        )
    return bool(box(number, needed + 2).contains_zero())


def is_real(number: Number) -> bool:
    """Return whether the algebraic ``number`` is real."""
    return not may_be_complex(number) or is_zero(number - number.conjugate())


def best_fraction(near: Rational, bits: int) -> Rational:
    """Return the best approximation to ``near`` whose denominator has at most ``bits`` bits."""
    # Sage's simplest rational in an interval takes minutes for thousands of digits.
    fraction = Fraction(int(near.numerator()), int(near.denominator()))
    return QQ(fraction.limit_denominator(2**bits - 1).as_integer_ratio())


def as_rational(number: Number) -> Rational | None:
    r"""
    Return the algebraic ``number`` as a rational number, or ``None`` if it is not one.

    EXAMPLES::

        sage: from sage_wbptree.weights.algebraic_sums import as_rational
        sage: as_rational(AA(8).sqrt() / AA(18).sqrt()), as_rational(AA(8).sqrt())
        (2/3, None)
    """
    # Two fractions of that height cannot both lie in this interval.
    height = size_of(number).height
    if 2 * height > MAX_ZERO_TEST_BITS:
        raise LimitError(f"an algebraic number is over the limit of {MAX_ZERO_TEST_BITS // 2} bits")
    guess = best_fraction(box(number, 2 * height + 4).real().center().exact_rational(), height + 1)
    return guess if guess.height().nbits() <= height + 1 and is_zero(number - guess) else None
