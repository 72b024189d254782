r"""
Failing a proof, and trying one with more bits until it goes through
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, TypeVar

import gmpy2
from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.complex_mpfr import ComplexField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

if TYPE_CHECKING:
    from sage.rings.complex_arb import ComplexBall
    from sage.rings.polynomial.polynomial_element import Polynomial
    from sage.structure.parent import Parent

Result = TypeVar("Result")
_DOUBLINGS = 7


def require(is_true: object, claim: str) -> None:
    """Fail unless the ``claim`` is true."""
    if not is_true:
        raise ArithmeticError(f"it could not be proved that {claim}; this is a bug in sage_wbptree")


def proved(
    claim: str, attempt: Callable[[int], Result | None], bits: int, likely: int = 0
) -> Result:
    """Return the first success of ``attempt`` as the ``bits`` double, well past the ``likely`` need."""
    most = max(bits, likely) << _DOUBLINGS
    while bits < most:
        if result := attempt(bits):
            return result
        bits *= 2
    raise ArithmeticError(f"it could not be proved that {claim}, with up to {bits // 2} bits")


def as_balls(numbers: Iterable[gmpy2.mpc], bits: int) -> list[ComplexBall]:
    """Return the approximate ``numbers`` as balls of radius zero."""
    plane, balls = ComplexField(bits), ComplexBallField(bits)
    return [balls(plane(number)) for number in numbers]


def generator_ball(field: Parent, bits: int) -> ComplexBall:
    """Return a ball about the generator of ``field`` in its embedding; that of Q is taken as 0."""
    if field is QQ:
        return ComplexBallField(bits).zero()
    return ComplexBallField(bits)(ComplexIntervalField(bits)(QQbar(field.gen())))


def at_generator(polynomials: Sequence[Polynomial], generator: ComplexBall) -> list[Polynomial]:
    """Return the ``polynomials``, over a number field, with balls as their coefficients."""
    ring = generator.parent()["x"]
    return [ring([ring(c.list())(generator) for c in f]) for f in polynomials]


def height(polynomials: Iterable[Polynomial]) -> int:
    """Return the bits of the largest fraction in these polynomials, over Q or a number field."""
    fractions = (QQ(q) for f in polynomials for c in f for q in c.list())
    return max((int(q.height().nbits()) for q in fractions), default=0)
