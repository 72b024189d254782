r"""
Handing the numbers of the search to the checker, with more bits until a proof goes through
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, TypeVar

import gmpy2
from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_mpfr import ComplexField

if TYPE_CHECKING:
    from sage.rings.complex_arb import ComplexBall

Result = TypeVar("Result")
_ATTEMPTS = 7


def as_balls(numbers: Iterable[gmpy2.mpc], bits: int) -> list[ComplexBall]:
    """Return the approximate ``numbers`` as balls of radius zero."""
    plane, balls = ComplexField(bits), ComplexBallField(bits)
    return [balls(plane(number)) for number in numbers]


def proved(
    claim: str, attempt: Callable[[int], Result | None], bits: int, likely: int = 0
) -> Result:
    """Return the first success of ``attempt`` as the ``bits`` double, well past the ``likely`` need."""
    most = max(bits, likely) << _ATTEMPTS
    while bits < most:
        if result := attempt(bits):
            return result
        bits *= 2
    raise ArithmeticError(f"it could not be proved that {claim}, with up to {bits // 2} bits")
