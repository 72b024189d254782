r"""
Weights in the symbolic ring

Only constants and functions that interval arithmetic encloses rigorously are
admitted, and Sage's own test for equality, which may guess, is never used.
"""

from __future__ import annotations

import math
import operator
import re
import reprlib
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Expression
from sage.structure.parent import Parent

from ..runtime.jobs import collector_paused
from ..runtime.limits import LimitError
from ..runtime.sage_parts import NUMBER_FIELDS, require
from . import Term, Weight

if TYPE_CHECKING:
    from sage.rings.qqbar import AlgebraicNumber

CONSTANTS = ("pi", "e", "golden_ratio", "euler_gamma", "catalan")
FUNCTIONS = (
    *("sqrt", "exp", "log", "abs", "gamma"),
    *("sin", "cos", "tan", "arcsin", "arccos", "arctan", "sinh", "cosh", "tanh"),
)
ONLY_REAL = "weights are real, and Differentials takes complex residues and letters"

# An expression that would have this number of terms or more is not multiplied out.
_MOST_EXPANDED_TERMS = 2000
# The highest degree of a field in which radicals and cosines are compared.
_MOST_DEGREE = 64
# The largest denominator q for which a function of p*pi/q is treated as an algebraic number.
_FINEST_ANGLE = 24
# How deep an expression may be nested, and how many numbers and operations it may have.
_MOST_DEPTH, _MOST_PARTS = 50, 20_000
# Evaluation takes seconds if the intervals of all parts of an expression have this total of bits.
_MOST_BITS_IN_ALL = 2**24


def is_symbolic(number: object) -> bool:
    return isinstance(number, Expression)


def symbolic_ring() -> Parent:
    require("a symbolic weight", "symbolics", *NUMBER_FIELDS)
    from sage.symbolic.ring import SR

    return SR


def constant(name: str) -> Expression:
    """Return one of the ``CONSTANTS``, or ``I``."""
    ring = symbolic_ring()
    from sage.symbolic import constants

    return ring(getattr(constants, name))


def evaluated(name: str, argument: Weight) -> Expression:
    """Return one of the ``FUNCTIONS`` at ``argument``."""
    ring = symbolic_ring()
    from sage.functions import all as functions

    if name == "sqrt":
        return ring(argument) ** QQ((1, 2))
    function = abs if name == "abs" else getattr(functions, name)
    return ring(function(ring(argument)))


def uncollected(method: Callable[[], Expression]) -> Expression:
    """Call with the garbage collector off: freeing a PARI object inside this call aborts Sage."""
    with collector_paused():
        return method()


def _kind(expression: Expression) -> str:
    """The head of ``expression``: "number", "name", "sum", "product", "power" or a function's name."""
    operation = expression.operator()
    if operation is None:
        return "number" if expression.is_numeric() else "name"
    if operation is operator.pow:
        return "power"
    name = getattr(operation, "__name__", str(operation))
    return {"add_vararg": "sum", "mul_vararg": "product"}.get(name, name)


def require_modest_size(expression: Expression, precision: int = 1) -> None:
    """
    Refuse what is too large to write out, or to evaluate with this ``precision``.

    Sage goes through a shared part again wherever it stands.
    """
    level, parts, most = [expression], 1, min(_MOST_PARTS, _MOST_BITS_IN_ALL // precision)
    for _ in range(_MOST_DEPTH + 1):
        below: list[Expression] = []
        for part in level:
            below += part.operands()
            if parts + len(below) > most:
                when = f" at {precision} bits" * (most < _MOST_PARTS)
                raise LimitError(
                    f"written out, an expression is over the limit of {most} numbers and "
                    f"operations{when}; simplify it, or give it in AA"
                )
        level, parts = below, parts + len(below)
    if level:
        raise LimitError(f"an expression is nested over the limit of {_MOST_DEPTH} deep")


def checked_constant(expression: Expression, exact: Callable[[Any], Weight]) -> Expression:
    r"""
    Return ``expression`` with its decimals made ``exact``, or say why it is no weight.

    EXAMPLES::

        sage: from sage_wbptree.weights.symbolic import checked_constant
        sage: checked_constant(0.5 * pi, QQ)
        1/2*pi
    """
    kind, ring = _kind(expression), expression.parent()
    if expression.is_infinity():
        raise ValueError("a weight is infinite")
    if kind == "number":
        value = expression.pyobject()
        is_exact = hasattr(value, "parent") and value.parent().is_exact()
        return expression if is_exact else ring(exact(value))
    if kind == "name":
        if str(expression) not in CONSTANTS or not expression.is_constant():
            raise ValueError(
                f"a weight holds {expression}, which is not a known real constant; {ONLY_REAL}"
            )
        return expression
    if kind not in ("sum", "product", "power", *FUNCTIONS):
        raise ValueError(
            f"a weight holds {reprlib.repr(expression)}, which cannot be evaluated rigorously; "
            f"the admitted functions are {', '.join(FUNCTIONS)}"
        )
    before = expression.operands()
    after = [checked_constant(operand, exact) for operand in before]
    unchanged = all(old is new for old, new in zip(before, after))
    return expression if unchanged else expression.operator()(*after)


def _expanded_size(expression: Expression) -> int:
    """Estimate the number of terms of ``expression`` multiplied out, up to ``_MOST_EXPANDED_TERMS``."""
    kind, sizes = _kind(expression), list(map(_expanded_size, expression.operands()))
    if kind == "sum":
        size = sum(sizes)
    elif kind == "power" and sizes[0] > 1 and (exponent := _rational(expression.op[1])):
        size = math.comb(min(int(abs(exponent)) + 1, 10**4) + sizes[0] - 1, sizes[0] - 1)
    else:
        size = math.prod(sizes)
    return min(size, _MOST_EXPANDED_TERMS)


def _rational(expression: Expression) -> Rational | None:
    """The rational number that ``expression`` wraps, or ``None``."""
    if expression.is_numeric() and expression.pyobject().parent() in (QQ, QQ.ring_of_integers()):
        return QQ(expression.pyobject())
    return None


def _gaussian(expression: Expression) -> list[Rational] | None:
    """The real and imaginary part of ``expression`` if it wraps a Gaussian rational, or ``None``."""
    if (rational := _rational(expression)) is not None:
        return [rational, QQ.zero()]
    is_gaussian = expression.is_numeric() and (
        expression.pyobject().parent() is constant("I").pyobject().parent()
    )
    return expression.pyobject().list() if is_gaussian else None


def has_complex_number(expression: Weight) -> bool:
    """Return whether a number that is not real stands in ``expression``, whatever its value."""
    if not is_symbolic(expression):
        return False
    if expression.is_numeric():
        return not expression.imag_part().is_trivial_zero()
    return any(map(has_complex_number, expression.operands()))


def _operands(expression: Expression, kind: str) -> list[Expression]:
    """The operands of a sum or product of this ``kind``; anything else is its own one operand."""
    return expression.operands() if _kind(expression) == kind else [expression]


def _expanded_terms(expression: Expression) -> list[Expression]:
    """The terms of ``expression``, which is first multiplied out unless that gives too many."""
    if _expanded_size(expression) < _MOST_EXPANDED_TERMS:
        expression = uncollected(expression.expand)
    return _operands(expression, "sum")


def _key(expression: Expression) -> str:
    """
    A string that only equal expressions share.

    It is the printed form, followed by ``<address>`` for each algebraic number inside, since two
    different ones may print alike.
    """
    if expression.is_numeric() and _gaussian(expression) is None:
        return f"<{id(expression.pyobject())}>"
    hidden = [text for text in map(_key, expression.operands()) if "<" in text]
    return str(expression) + "".join(hidden)


def summands(expression: Expression) -> Iterator[tuple[str | None, Weight, Rational]]:
    r"""
    Iterate over the terms as (key, atom, rational coefficient).

    The key is ``None`` if the atom is a number outside the symbolic ring.

    EXAMPLES::

        sage: from sage_wbptree.weights.symbolic import summands
        sage: list(summands(2*pi + 3))
        [('pi', pi, 2), (None, 3, 1)]
    """
    for term in _expanded_terms(expression):
        if term.is_numeric():
            yield None, term.pyobject(), QQ.one()
            continue
        coefficient = next(filter(_gaussian, _operands(term, "product")), term.parent().one())
        atom = term / coefficient
        for has_unit, share in enumerate(_gaussian(coefficient) or ()):
            if share:
                part = constant("I") * atom if has_unit else atom
                yield _key(part), part, share


def _split_logarithms(expression: Expression) -> Expression:
    """Rewrite each logarithm of a rational of under 80 bits as a sum of logarithms of primes."""
    kind, operands = _kind(expression), expression.operands()
    if kind == "log" and (value := _rational(operands[0])) and 0 < value.height() < 2**80:
        return sum(
            [power * evaluated("log", prime) for prime, power in value.factor()], 0 * expression
        )
    return expression.operator()(*map(_split_logarithms, operands)) if operands else expression


def _root_orders(expression: Expression) -> dict[str, Integer]:
    """
    The order of each radical in ``expression``, and the denominator of each rational angle.

    Their product estimates the degree of the field. The key of an angle is its denominator alone.
    """
    kind, operands = _kind(expression), expression.operands()
    found = {key: order for operand in operands for key, order in _root_orders(operand).items()}
    if kind == "power" and (exponent := _rational(operands[1])):
        found[f"{operands[0]}/{exponent.denominator()}"] = exponent.denominator()
    elif kind in ("sin", "cos", "tan", "exp"):
        half_turn = constant("pi") * (constant("I") if kind == "exp" else 1)
        if angle := _rational(operands[0] / half_turn):
            found[str(angle.denominator())] = angle.denominator()
    return found


def require_modest_angles(expression: Expression) -> None:
    r"""
    Refuse to treat ``expression`` as algebraic if that needs a large cyclotomic field.

    EXAMPLES::

        sage: from sage_wbptree.weights.symbolic import require_modest_angles
        sage: require_modest_angles(cos(pi/10007))
        Traceback (most recent call last):
        ...
        LimitError: exact work with cos(1/10007*pi) is past the limit of 24 on the denominator of an angle
    """
    orders = _root_orders(expression)
    if any(key.isdigit() and order > _FINEST_ANGLE for key, order in orders.items()):
        raise LimitError(
            f"exact work with {reprlib.repr(expression)} is past the limit of {_FINEST_ANGLE} "
            "on the denominator of an angle"
        )


def by_monomial(
    terms: Sequence[Term], algebraic: Callable[[Weight], AlgebraicNumber]
) -> dict[str, AlgebraicNumber]:
    r"""
    Collect the pairs (atom, coefficient) by their factors that are not plainly algebraic.

    EXAMPLES::

        sage: from sage_wbptree.weights.symbolic import by_monomial
        sage: from sage_wbptree.weights.real_numbers import in_qqbar
        sage: sorted(by_monomial([(pi*sqrt(4/9), 3), (log(4), 1)], in_qqbar).items())
        [('log(2)', 2), ('pi', 2)]
    """
    ring = symbolic_ring()
    total = _split_logarithms(sum([coefficient * ring(atom) for atom, coefficient in terms]))
    if _expanded_size(total) < _MOST_EXPANDED_TERMS and "<" not in _key(total):
        total = uncollected(total.normalize)
    coefficients: dict[str, AlgebraicNumber] = {}
    orders: dict[str, dict[str, Integer]] = {}
    for term in _expanded_terms(total):
        coefficient, monomial, algebraic_part = algebraic(QQ.one()), ring.one(), ring.one()
        for factor in _operands(term, "product"):
            try:
                coefficient *= algebraic(factor)
                algebraic_part *= factor
            except ValueError:
                monomial *= factor
        key = _key(monomial)
        coefficients[key] = coefficients.get(key, 0) + coefficient
        orders.setdefault(key, {}).update(_root_orders(algebraic_part))
    if any(math.prod(found.values()) > _MOST_DEGREE for found in orders.values()):
        raise LimitError(
            f"comparing these weights exactly may need a field of degree over {_MOST_DEGREE}, "
            "the limit; simplify them, or give them in AA"
        )
    return coefficients


def are_independent(monomials: set[str]) -> bool:
    r"""
    Return whether ``monomials`` are known to be independent over the algebraic numbers.

    ALGORITHM:

    The powers of `\pi` and those of `e` are independent by the theorem of Lindemann and
    Weierstrass. So are 1, `\pi` and the logarithms of primes, by Baker's theorem; see [Wal2000]_.

    EXAMPLES::

        sage: from sage_wbptree.weights.symbolic import are_independent
        sage: are_independent({"1", "pi", "pi^2"}), are_independent({"e", "pi"})
        (True, False)
    """
    exponent = r"(\^(\d+|\(-?\d+(/\d+)?\)))?"
    families = (f"1|1/pi|sqrt\\(pi\\)|pi{exponent}", f"1|e{exponent}", r"1|pi|log\(\d{1,24}\)")
    return len(monomials) == 1 or any(
        all(re.fullmatch(family, monomial) for monomial in monomials) for family in families
    )
