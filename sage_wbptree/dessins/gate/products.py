r"""
Multiplying proved factors out, to the pair and the map

These products are trusted: checking one would be doing it again.

EXAMPLES:

Here is the pair of the passport `(3^2 \mid 2^3)`. Its difference has the degree 2, which is
Davenport's bound::

    sage: from sage_wbptree.dessins.gate.products import pair, quotient
    sage: x = polygen(QQ)
    sage: P, Q = pair([x^2 + 2, x^3 + 3*x], [3r, -2r])
    sage: P == (x^2 + 2)^3, Q == (x^3 + 3*x)^2, P - Q
    (True, True, 3*x^2 + 8)
    sage: quotient(P, Q) == P / (P - Q)
    True
"""

from collections.abc import Sequence

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import RingElement

from ...runtime.limits import LimitError, afford
from .. import costs
from ..data.numbers import inverse

MAX_PAIR_DEGREE = 2000


def require_pair(degree: int) -> None:
    """Refuse a Davenport-Zannier pair of too high a degree."""
    if degree > MAX_PAIR_DEGREE:
        raise LimitError(f"the polynomials have degree {degree}; the limit is {MAX_PAIR_DEGREE}")


def pair(factors: Sequence[Polynomial], weights: Sequence[int]) -> tuple[Polynomial, Polynomial]:
    """Return the products of the black and of the white ``factors``, to their ``weights``."""
    degree = sum(f.degree() * w for f, w in zip(factors, weights) if w > 0)
    # A coefficient grows with the power of the scale by which it changes.
    bits = max(q.height().nbits() / f.degree() for f in factors for q in f[0].list())
    size = float(factors[0].base_ring().degree() * degree * (64 + bits))
    afford(
        "these polynomials",
        costs.pair(degree, size, factors[0].base_ring().degree() == 1),
        degree * size,
    )
    # The factors were checked, so P and Q differ only in their terms of degree below ``length``.
    # One of them is multiplied out in full, and of the other only those terms.
    x, length = factors[0].parent().gen(), degree + 2 - sum(f.degree() for f in factors)
    color = -1 if any(f == x and w < 0 for f, w in zip(factors, weights)) else 1
    whole, tail, zeros = x**0, x**0, 0
    for f, w in zip(factors, weights):
        if color * w < 0:
            tail = tail.multiplication_trunc(f.power_trunc(abs(w), length), length)
        elif f == x:
            zeros = abs(w)
        else:
            whole *= f ** abs(w)
    whole = whole.shift(zeros)
    other = whole - whole.truncate(length) + tail
    return (whole, other) if color > 0 else (other, whole)


def quotient(P: Polynomial, Q: Polynomial) -> RingElement:
    """Return `P/(P - Q)` for a coprime pair, without Sage's slow gcd over a number field."""
    field, unit = P.parent().fraction_field(), inverse((P - Q).leading_coefficient())
    return field._element_class(field, unit * P, unit * (P - Q), coerce=False, reduce=False)
