r"""
Floating point of any precision, in the numbers of ``gmpy2``

The search and the printed form share these functions. They bound no errors, so the gate uses none
of them. The *working precision* is the one that :func:`precision` has set.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import gmpy2
from sage.libs.pari import pari
from sage.rings.complex_mpfr import ComplexField
from sage.rings.polynomial.polynomial_element import Polynomial

# From this precision on, an operation lasts long enough to let other threads run meanwhile.
_BITS_WORTH_THREADS = 8000


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Set the working precision to this number of ``bits`` within the block."""
    # The ``with`` of gmpy2 2.1 does not bring back the context that it found.
    before = gmpy2.get_context()
    try:
        context = gmpy2.context(precision=bits, allow_release_gil=bits > _BITS_WORTH_THREADS)
        gmpy2.set_context(context)
        yield
    finally:
        gmpy2.set_context(before)


def working_bits() -> int:
    """Return the working precision."""
    return int(gmpy2.get_context().precision)


def horner(coefficients: Iterable[object], point: gmpy2.mpc) -> gmpy2.mpc:
    """Return the value at ``point`` of the polynomial with these ``coefficients``, highest first."""
    value = 0
    for coefficient in coefficients:
        value = value * point + coefficient
    return value


def value_at(polynomial: Polynomial, point: gmpy2.mpc) -> gmpy2.mpc:
    r"""
    Return the value at ``point`` of Sage's ``polynomial`` over the rationals or the integers.

    EXAMPLES::

        sage: from gmpy2 import mpc
        sage: from sage_wbptree.dessins.floating import value_at
        sage: complex(value_at(polygen(QQ)^2 + 1/2, mpc(0r, 1r)))
        (-0.5+0j)
    """
    integers = map(gmpy2.mpz, reversed(polynomial.numerator().list()))
    return horner(integers, point) / gmpy2.mpz(polynomial.denominator())


def complex_roots(coefficients: Iterable[object], bits: int) -> list[gmpy2.mpc]:
    r"""
    Return the roots, with repeats, of the polynomial with these ``coefficients``, lowest first.

    The coefficients are Sage's numbers, so a polynomial of Sage will do, and the last is not zero.
    PARI's ``polroots`` finds the roots to ``bits`` bits, and they are rounded to the working
    precision.

    EXAMPLES::

        sage: from sage_wbptree.dessins.floating import complex_roots
        sage: [complex(root) for root in complex_roots(polygen(QQ)^2 - 1/4, 53r)]
        [(-0.5+0j), (0.5+0j)]
    """
    polynomial, plane = pari(list(coefficients)).Polrev(), ComplexField(working_bits())
    roots = polynomial.polroots(precision=bits) if polynomial.poldegree() > 0 else []
    return [gmpy2.mpc(plane(root)) for root in roots]
