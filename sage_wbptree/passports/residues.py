r"""
Residues that may be complex or in letters, and a real passport with the same zero sums

Each residue is a vector of real numbers: its real and imaginary part, or its coefficients. Integer
models of these columns, taken as digits in a large base, give one integer for each residue. A sum of
those integers has the sign of the first entry of the sum of the vectors that is not zero.
"""

from __future__ import annotations

import reprlib
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, reduce
from typing import Any, NamedTuple

from sage.rings.integer import Integer
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement, parent
from sage.structure.parent import Parent

from ..runtime.limits import LimitError, UndecidedError
from ..runtime.sage_parts import NUMBER_FIELDS, require
from ..weights import Weight
from ..weights.exact import exact_weight, in_common_ring, integer_model, is_floating, weight_text
from ..weights.real_numbers import is_rational, sign
from ..weights.symbolic import is_symbolic
from .arguments import as_list
from .passport import Passport, model_of


class Residues(NamedTuple):
    r"""
    The different residues, in the order of the labels of the real ``passport`` that stands for them.

    They are ``given`` as the user wrote them. Numbers have their real and imaginary ``parts``, and
    residues in letters are ``polynomials``, after a common denominator is cleared.
    """

    passport: Passport
    given: tuple[RingElement, ...]
    names: tuple[str, ...]
    parts: tuple[tuple[Weight, Weight], ...] = ()
    polynomials: tuple[RingElement, ...] = ()

    def is_real(self) -> bool:
        return bool(self.parts) and all(is_rational(im) and not im for _, im in self.parts)


def _has_floats(value: Any) -> bool:
    if is_symbolic(value):
        return (
            is_floating(value.pyobject())
            if value.is_numeric()
            else any(map(_has_floats, value.operands()))
        )
    return is_floating(value) or (hasattr(value, "base_ring") and not parent(value).is_exact())


def _letters(value: Any) -> set[str]:
    if hasattr(value, "variables"):
        return set(map(str, value.variables()))
    is_fraction = hasattr(value, "denominator") and hasattr(parent(value), "ring")
    return _letters(value.numerator()) | _letters(value.denominator()) if is_fraction else set()


def _real(value: Any) -> Weight | None:
    try:
        return exact_weight(value)
    except (LimitError, UndecidedError):
        raise
    except (ValueError, TypeError):
        return None


def _algebraic_parts(value: RingElement) -> tuple[Weight, Weight]:
    from sage.rings.qqbar import QQbar

    return exact_weight(QQbar(value).real()), exact_weight(QQbar(value).imag())


def _complex_parts(values: Sequence[Any]) -> list[tuple[Weight, Weight]]:
    @cache
    def basis(field: Parent) -> list[tuple[Weight, Weight]]:
        # Sums of the same few numbers leave few relations to be found.
        return [_algebraic_parts(field.gen() ** k) for k in range(field.degree())]

    def parts(value: Any) -> tuple[Weight, Weight]:
        if hasattr(value, "constant_coefficient"):
            value = value.constant_coefficient()
        if (real := _real(value)) is not None:
            return real, Integer(0)
        require("a complex residue", *NUMBER_FIELDS)
        from ..weights.number_fields import algebraic_number

        if is_symbolic(value):
            found = _real(value.real_part()), _real(value.imag_part())
            if found[0] is not None and found[1] is not None:
                return found[0], found[1]
        if not hasattr(value, "parent"):
            raise TypeError(f"a residue must be an exact complex number, not {reprlib.repr(value)}")
        value = algebraic_number(value, "a residue")
        if not (isinstance(field := value.parent(), NumberField) and field.is_absolute()):
            return _algebraic_parts(value)
        real, imaginary = (
            exact_weight(sum(c * x for c, x in zip(value.list(), column)))
            for column in zip(*basis(field))
        )
        return real, imaginary

    return list(map(parts, values))


def _functions(values: Sequence[Any], letters: list[str]) -> list[RingElement]:
    """The residues as rational functions over the rationals."""
    require("a residue in several letters", *["singular"] * (len(letters) > 1))
    field, found = PolynomialRing(QQ, letters).fraction_field(), []
    for value in values:
        with suppress(TypeError, ValueError, NotImplementedError):
            if not _letters(value):
                found.append(field(QQ(exact_weight(value) if isinstance(value, str) else value)))
                continue
            function = value.fraction(QQ) if is_symbolic(value) else value
            if QQ.has_coerce_map_from(function.base_ring()):
                found.append(field(function.numerator()) / field(function.denominator()))
                continue
        raise ValueError(
            f"beside letters, each residue must be a rational function with rational "
            f"coefficients, and {reprlib.repr(value)} is not"
        )
    return found


def _integers(vectors: Sequence[Sequence[Weight]], counts: Sequence[int]) -> list[int]:
    found = [0] * len(counts)
    for column in zip(*vectors):
        digits = integer_model(*in_common_ring(column), counts)
        base = 1 + sum(abs(digit) * count for digit, count in zip(digits, counts))
        found = [base * integer + digit for integer, digit in zip(found, digits)]
    return found


def _total(values: Sequence[RingElement], counts: Sequence[int]) -> RingElement:
    return sum(value * count for value, count in zip(values, counts))


def _complex_text(real: Weight, imaginary: Weight) -> str:
    if not sign(imaginary):
        return weight_text(real)
    size = weight_text(sign(imaginary) * imaginary)
    text = "+-"[sign(imaginary) < 0] + ("I" if size == "1" else f"{size}*I")
    return f"({weight_text(real)}{text})" if sign(real) else text.lstrip("+")


def _function_text(function: RingElement) -> str:
    text = str(function).replace(" ", "")
    return f"({text})" if any(c in text[1:] for c in "+-^") else text


def is_beyond_real(data: Any) -> bool:
    """Return whether ``data`` is a list of numbers of which one is complex or in letters."""
    is_flat = isinstance(data, (list, tuple)) and not any(
        isinstance(x, (list, tuple)) for x in data
    )
    return is_flat and any(hasattr(x, "parent") and _real(x) is None for x in data)


def read_residues(data: Any) -> Residues:
    r"""
    Return the residues in a list or a passport, or say what is wrong with them.

    EXAMPLES::

        sage: from sage_wbptree.passports.residues import read_residues
        sage: residues = read_residues([1, I, -1 - I])
        sage: residues.names, residues.passport
        (('1', 'I', '(-1-I)'), (3 1 -4))
    """
    values: list[Any] = (
        [data] if isinstance(data, (str, Passport, dict)) else as_list(data, "the residues")
    )
    if values and (values[0] is data or all(isinstance(x, (list, tuple)) for x in values)):
        model = model_of(Passport(data if values[0] is data else values))
        values = [weight for _, weight, count in model.rows() for _ in range(count)]
    if not values:
        raise ValueError("there are no residues")
    # Long lists repeat a few objects.
    repeats = Counter(map(id, values))
    values = list({id(value): value for value in values}.values())
    counts = list(repeats.values())
    for value in filter(_has_floats, values):
        raise ValueError(
            f"the residue {value} is in floating point, where no sum can be decided to be zero; "
            "give it exactly, as in 1/2 + I"
        )
    parts, polynomials = [], []
    if letters := sorted(set().union(*map(_letters, values))):
        functions = _functions(values, letters)
        common = reduce(lambda a, b: a.lcm(b), [f.denominator() for f in functions])
        polynomials = [f.numerator() * (common // f.denominator()) for f in functions]
        terms = [f.dict() for f in polynomials]
        monomials = sorted(set().union(*terms), reverse=True)
        integers = _integers([[row.get(m, QQ(0)) for m in monomials] for row in terms], counts)
        names = list(map(_function_text, functions))
    else:
        parts = _complex_parts(values)
        integers, names = _integers(parts, counts), [_complex_text(*pair) for pair in parts]
    if 0 in integers:
        raise ValueError("a residue is zero")
    if _total(integers, counts):
        sums = [exact_weight(_total(in_common_ring(column)[1], counts)) for column in zip(*parts)]
        total = _total(functions, counts) if letters else _complex_text(*sums)
        raise ValueError(f"the residues sum to {total}, not 0")

    first = {integer: i for i, integer in reversed(list(enumerate(integers)))}
    order = [first[integer] for integer in sorted(first, key=lambda n: (n < 0, -abs(n)))]
    totals = Counter[int]()
    for integer, count in zip(integers, counts):
        totals[first[integer]] += count
    is_real = bool(parts) and not any(sign(imaginary) for _, imaginary in parts)
    weights = [real for real, _ in parts] if is_real else list(map(Integer, integers))
    given = [x if hasattr(x, "parent") else exact_weight(x) for x in values]
    return Residues(
        Passport([weights[i] for i in order for _ in range(totals[i])]),
        tuple([given[i] for i in order]),
        tuple([names[i] for i in order]),
        tuple([parts[i] for i in order if parts]),
        tuple([polynomials[i] for i in order if polynomials]),
    )
