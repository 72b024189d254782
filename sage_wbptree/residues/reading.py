r"""
Residues that may be complex or in letters, and a real passport with the same zero sums

ALGORITHM:

The number of differentials with one zero and given residues depends only on which sums of the
residues vanish; see [GT2022]_ for the arrangement of these hyperplanes. So the residues are replaced
by real weights with the same zero sums. The ways of finding those weights, in
:mod:`~sage_wbptree.weights.complex_numbers`, are our own.
"""

from __future__ import annotations

import re
import reprlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from numbers import Rational
from typing import Any

from sage.rings.integer import Integer
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.rational_field import QQ
from sage.structure.element import Element, RingElement, parent

from ..passports.arguments import multiplicities_of
from ..passports.notation import read_complex_list
from ..passports.passport import Passport, model_of
from ..runtime.limits import LimitError, UndecidedError
from ..structure.lists import as_list, has_items
from ..weights import Weight
from ..weights.complex_numbers import (
    Complex,
    as_real,
    complex_model,
    complex_text,
    digit_model,
    exact_complex,
)
from ..weights.exact import exact_weight, in_common_ring, integer_model, is_floating
from ..weights.real_numbers import algebraic, in_qqbar, is_rational, sign
from ..weights.symbolic import CONSTANTS, evaluated, is_symbolic, require_modest_size
from .letters import function_text, letters_in, plain_form, rational_functions

_IMAGINARY_UNIT = re.compile(r"(?<![A-Za-z_'\"])I(?![\w:])")


@dataclass(frozen=True, eq=False)
class Residues:
    """The different residues as they were ``given``, in the order of the labels of the ``passport``."""

    passport: Passport
    given: tuple[RingElement, ...]


@dataclass(frozen=True, eq=False)
class NumberResidues(Residues):
    """Residues that are complex ``numbers``; if they are real, the passport has them as its weights."""

    numbers: tuple[Complex, ...]

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(map(complex_text, self.numbers))

    def legend(self) -> list[str]:
        """The values of the generators of number fields that stand in the names."""
        rings = dict.fromkeys(number.real.parent() for number in self.numbers)
        generators = [K.gen() for K in rings if isinstance(K, NumberField) and K is not QQ]
        return [f"{a} = {complex_text(exact_complex(in_qqbar(a)))}" for a in generators]

    def is_real(self) -> bool:
        return all(number.is_real() for number in self.numbers)

    def signed_sizes(self) -> list[Weight] | None:
        """The absolute values, with the passport's signs, if all lie on one line through 0."""
        parts = in_common_ring([part for number in self.numbers for part in number[1:]])[1]
        (x, y), pairs = parts[:2], list(zip(parts[::2], parts[1::2]))
        if any(sign(real * y - imaginary * x) for real, imaginary in pairs):
            return None
        if not sign(x):
            return [imaginary for _, imaginary in pairs]
        square = exact_weight(1 + (y / x) ** 2)
        if is_rational(square) and square.is_square():
            scale = square.sqrt()
        elif is_rational(x) or is_symbolic(x):
            scale = evaluated("sqrt", square)
        else:
            scale, pairs = algebraic(square).sqrt(), [(algebraic(real), y) for real, _ in pairs]
        return [real * scale for real, _ in pairs]


@dataclass(frozen=True, eq=False)
class LetterResidues(Residues):
    """Residues that are rational ``functions``, and ``polynomials`` that are proportional to them."""

    functions: tuple[RingElement, ...]
    polynomials: tuple[RingElement, ...]

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(map(function_text, self.functions))

    def legend(self) -> list[str]:
        """The letters that have the name of a constant."""
        letters = self.polynomials[0].parent().variable_names()
        return [f"{name} is a letter" for name in letters if name in ("I", *CONSTANTS)]


def _require_exact(value: Any) -> None:
    """Refuse a residue that has a floating-point number or coefficient in it."""
    if is_symbolic(value):
        for operand in [value.pyobject()] if value.is_numeric() else value.operands():
            _require_exact(operand)
        return
    ring = parent(value)
    while hasattr(ring, "base_ring") and ring.base_ring() not in (ring, None):
        ring = ring.base_ring()
    if is_floating(value) or (hasattr(ring, "one") and is_floating(ring.one())):
        raise ValueError(
            f"the residue {value} is in floating point, where no sum can be decided to be zero; "
            "give it exactly, as in 1/2 + I"
        )


def _of_passport(data: Any) -> tuple[Sequence[Any], Sequence[int]]:
    """The different weights of the passport that ``data`` gives, and their multiplicities."""
    model = model_of(Passport(data))
    return model.weights, model.multiplicities


def _of_text(text: str) -> tuple[Sequence[Any], Sequence[int]]:
    """The residues in ``text``, which is a passport or has ``I`` in it, and their multiplicities."""
    if "?" in text:
        raise ValueError("the text has rounded numbers; give the exact residues in a list")
    try:
        if not _IMAGINARY_UNIT.search(text):
            return _of_passport(text)
        entries = read_complex_list(text)
    except (LimitError, UndecidedError):
        raise
    except ValueError as error:
        advice = "; give letters in a list, as in Differentials([m, 1, -m - 1])"
        raise ValueError(f"{error}{advice * ('never evaluated' in str(error))}") from None
    return [entry.weight for entry in entries], multiplicities_of(entries)


def _with_counts(data: Any) -> tuple[Sequence[Any], Sequence[int]]:
    """The residues in a text, a passport or a list, and their multiplicities."""
    if isinstance(data, str):
        return _of_text(data)
    if isinstance(data, (Passport, Mapping)):
        return _of_passport(data)
    values = as_list(data, "the residues")
    if not values:
        raise ValueError("there are no residues")
    if all(map(has_items, values)):
        return _of_passport(values)
    # Long lists repeat a few objects, and each is examined once.
    repeats = Counter(map(id, values))
    return list({id(value): value for value in values}.values()), list(repeats.values())


def _in_label_order(integers: Sequence[int], *lists: Sequence[Any]) -> list[tuple[Any, ...]]:
    """Keep one entry of each list for each different integer, in the order of a passport's labels."""
    if 0 in integers:
        raise ValueError("a residue is zero")
    first = {integer: i for i, integer in reversed(list(enumerate(integers)))}
    order = sorted(first, key=lambda n: (n < 0, -abs(n)))
    return [tuple([entries[first[n]] for n in order]) for entries in lists]


def _total(values: Sequence[RingElement], counts: Sequence[int]) -> RingElement:
    """The sum of the ``values``, each taken with its multiplicity in ``counts``."""
    return sum(value * count for value, count in zip(values, counts))


def _passport(weights: Sequence[Weight], counts: Sequence[int]) -> Passport:
    """The passport that has the signed ``weights`` with the multiplicities ``counts``."""
    return Passport([weight for weight, count in zip(weights, counts) for _ in range(count)])


def _in_letters(
    given: Sequence[RingElement], functions: Sequence[RingElement], counts: Sequence[int]
) -> LetterResidues:
    """Check that rational ``functions`` are residues, and find a passport with their zero sums."""
    common = reduce(lambda a, b: a.lcm(b), [f.denominator() for f in functions])
    polynomials = [f.numerator() * (common // f.denominator()) for f in functions]
    terms = [f.dict() for f in polynomials]
    monomials = sorted(set().union(*terms), reverse=True)
    integers = digit_model([[f.get(m, QQ(0)) for m in monomials] for f in terms], counts)
    kept = _in_label_order(integers, given, functions, polynomials)
    if _total(integers, counts):
        raise ValueError(f"the residues sum to {_total(functions, counts)}, not 0")
    return LetterResidues(_passport(integers, counts), *kept)


def _in_numbers(
    given: Sequence[RingElement], numbers: Sequence[Complex], counts: Sequence[int]
) -> NumberResidues:
    """Check that complex ``numbers`` are residues, and find a passport with their zero sums."""
    if all(number.is_real() for number in numbers):
        weights = [number.real for number in numbers]
        integers = integer_model(*in_common_ring(weights), counts)
    else:
        integers = complex_model(numbers, counts)
        weights = list(map(Integer, integers))
    kept = _in_label_order(integers, given, numbers)
    if _total(integers, counts):
        columns = list(zip(*numbers))[1:]
        x, y = (exact_weight(_total(in_common_ring(column)[1], counts)) for column in columns)
        raise ValueError(f"the residues sum to {complex_text(Complex(x, x, y))}, not 0")
    return NumberResidues(_passport(weights, counts), *kept)


def read_residues(data: Any) -> NumberResidues | LetterResidues:
    r"""
    Return the residues in a list, a passport or text, or say what is wrong with them.

    EXAMPLES::

        sage: from sage_wbptree.residues.reading import read_residues
        sage: residues = read_residues([1, I, -1 - I])
        sage: residues.names, residues.passport
        (('1', 'I', '(-1-I)'), (3 1 -4))
    """
    given, counts = _with_counts(data)
    values = list(map(plain_form, given))
    for value in values:
        if has_items(value):
            raise TypeError(f"a residue must be a number or in letters, not {reprlib.repr(value)}")
        if is_symbolic(value):
            require_modest_size(value)
        _require_exact(value)
    # The residues that we hand back are the user's own objects, where those are Sage's.
    given = [x if isinstance(x, Element) else y for x, y in zip(given, values)]
    given = [x if isinstance(x, Element) else exact_weight(x) for x in given]
    if letters := sorted(set().union(*map(letters_in, values))):
        return _in_letters(given, rational_functions(values, letters), counts)
    return _in_numbers(given, list(map(exact_complex, values)), counts)


def as_real_passport(data: Any) -> Passport:
    """Return the passport that ``data`` gives, or one that stands for its complex residues or letters."""
    if isinstance(data, str):
        is_real = not _IMAGINARY_UNIT.search(data)
    elif isinstance(data, (Passport, Mapping)):
        is_real = True
    else:
        data = as_list(data, "a passport")
        others = (x for x in data if not isinstance(x, (Rational, str)) and not has_items(x))
        is_real = all(as_real(x) is not None for x in others)
    return Passport(data) if is_real else read_residues(data).passport
