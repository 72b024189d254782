r"""
The factors that the vertices and the edges give to a tree

A factor is an element of any commutative ring, of which the algorithms know only sums and products.
``None`` stands for zero, and factors count as equal only if they are the same object.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from typing import NamedTuple, Protocol

WORK = "this generating polynomial"


class Value(Protocol):
    """An element of the ring."""

    def __add__(self, other: Value, /) -> Value: ...
    def __mul__(self, other: Value | int, /) -> Value: ...
    def __pow__(self, exponent: int, /) -> Value: ...


Factor = Value | None
# A sum over trees is returned as a linear combination, so that the caller divides only once.
Combination = list[tuple[Fraction, Value]]
# The weight of an edge, as a sum of weights of vertices, each with its coefficient.
Summands = list[tuple[int, int]]


class Factors(NamedTuple):
    """
    The factor of a ``vertex`` by its signed weight and its degree, and of an ``edge`` by its weight.

    If ``vertex`` is ``None``, each vertex has the factor ``one``. The function ``tidy`` simplifies
    a sum, and ``met_zero`` tells whether any factor so far was zero.
    """

    vertex: Callable[[int, int], Factor] | None
    edge: Callable[[int, Summands], Factor]
    one: Value
    tidy: Callable[[Value], Value] = lambda value: value
    met_zero: Callable[[], bool] = bool


def power(factor: Factor, exponent: int) -> Factor:
    """Return the factor of ``exponent`` copies of a vertex or an edge."""
    return factor if factor is None or exponent == 1 else factor**exponent


def settles_at(entries: Iterable[tuple[Hashable, int, Factor]]) -> int:
    r"""
    Return the least positive position from which no row of factors changes any more.

    Each of the ``entries`` is a row, a position and a factor; positions increase in each row.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.statistics.factors import settles_at
        sage: a, b = ZZ["a, b"].gens()
        sage: settles_at([("black", 1, a), ("black", 2, b), ("black", 3, b), ("white", 5, a)])
        2
    """
    last: dict[Hashable, tuple[int, Factor]] = {}
    settled = 1
    for row, position, factor in entries:
        if row in last and last[row][1] is not factor:
            settled = max(settled, last[row][0] + 1)
        last[row] = position, factor
    return settled
