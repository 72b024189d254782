r"""
Exact numbers and polynomials: their heights, their inverses, and balls about them

A *ball* is Arb's enclosure of a complex number by a midpoint and a radius.

EXAMPLES:

We invert `1 + \sqrt 2`, and enclose the generator of its field in a ball::

    sage: from sage_wbptree.dessins.data.numbers import generator_ball, height, inverse
    sage: K.<a> = QuadraticField(2)
    sage: inverse(1 + a)
    a - 1
    sage: ball = generator_ball(K, 100r)
    sage: (ball^2 - 2).contains_zero(), ball.real() > 0
    (True, True)

The height is counted in bits::

    sage: height([polygen(K) + a/255])
    8
"""

from collections.abc import Iterable, Sequence

import gmpy2
from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBall, ComplexBallField
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.complex_mpfr import ComplexField
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ...runtime.limits import afford
from .. import costs


def height(polynomials: Iterable[Polynomial]) -> int:
    """Return the bits of the largest fraction in these polynomials, over Q or a number field."""
    fractions = (QQ(q) for f in polynomials for c in f for q in c.list())
    return max((int(q.height().nbits()) for q in fractions), default=0)


def numerator_bits(polynomials: Iterable[Polynomial]) -> int:
    """Return the bits of the largest coefficient, once the denominators are cleared."""
    return max((int(c.nbits()) for f in polynomials for c in f.numerator().list()), default=0)


def inverse(number: RingElement) -> RingElement:
    """Return 1 over an element of a number field; PARI is far quicker at this than Sage."""
    field = number.parent()
    if field is QQ:
        return 1 / number
    afford("dividing in this field", costs.inverse(field.degree(), height([field["x"](number)])))
    return field(1 / pari(number))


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
