r"""
Singling out one root of a rational polynomial, as an element of ``AA`` or ``QQbar``

There are two ways. One isolates all the roots and takes the nearest to a point. The other is given a
box that holds exactly one root, and it stays quick when the degree is large.
"""

from collections.abc import Sequence

from sage.rings.complex_interval import ComplexIntervalFieldElement as Box
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.complex_mpfr import ComplexNumber
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.qqbar import AA, QQbar
from sage.rings.qqbar import AlgebraicNumber_base as Number
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField


def all_roots(polynomial: Polynomial, is_real: bool = False) -> list[Number]:
    """Return the different roots of ``polynomial``: the real ones in ``AA``, or all in ``QQbar``."""
    return list(polynomial.roots(AA if is_real else QQbar, multiplicities=False))


def point_box(parts: Sequence[Rational], *others: Rational) -> Box:
    """Return a box about the point with these ``parts``, of ample precision for them and ``others``."""
    bits = 64 + 2 * max(int(QQ(x).height().nbits()) for x in (*parts, *others))
    return ComplexIntervalField(bits)(*parts)


def nearest_root(roots: Sequence[Number], point: Box) -> Number | None:
    """Return the root that is under half as far from ``point`` as any other, or ``None``."""
    distances = [abs(point.parent()(root) - point) for root in roots]
    for i, root in enumerate(roots):
        if all(2 * distances[i] < other for j, other in enumerate(distances) if j != i):
            return root
    return None


def isolating_box(f: Polynomial, center: Sequence[Rational], radius: Rational) -> Box | None:
    r"""
    Return the square of this ``radius`` if it is proved to hold exactly one root of ``f``, or ``None``.

    ALGORITHM:

    A polynomial of degree `n` has a root within `n |f / f'|` of any point. It is one-to-one on the
    square if a convex set without 0 holds all the values of `f'` there. Both facts are classical,
    and interval arithmetic checks them.

    EXAMPLES::

        sage: from sage_wbptree.weights.algebraic_roots import isolating_box, root_in_box
        sage: f = polygen(QQ)^2 - 2
        sage: root_in_box(f, isolating_box(f, [7/5, 0], 1/10), is_real=True)
        1.414213562373095?
        sage: isolating_box(f, [7/5, 0], 3) is None
        True
    """
    point, slope = point_box(center, radius), f.derivative()
    plane, side = point.parent(), RealIntervalField(point.prec())(-radius, radius)
    box = point + plane(side, side)
    has_root = f.degree() * abs(f(point)) < radius * abs(plane(slope(point)))
    return box if radius > 0 and has_root and not plane(slope(box)).contains_zero() else None


def root_in_box(polynomial: Polynomial, box: Box, is_real: bool) -> Number:
    """Return the one root of ``polynomial`` in ``box``; it is in ``AA`` if it ``is_real``."""
    ring, interval = (AA, box.real()) if is_real else (QQbar, box)
    root = ring.polynomial_root(polynomial, interval)
    # A number field checks its embedding by a recursion as deep as the degree, unless it is exact.
    root.exactify()
    return root


def root_near(polynomial: Polynomial, near: ComplexNumber, isolate_all: bool) -> Number:
    r"""
    Return the root of ``polynomial`` that ``near`` approximates; a real one is in ``AA``.

    This root, and no other, must agree with ``near`` in half of its bits. Isolating all the roots
    is slow for a large degree, but only then does Sage print a real part of zero as such.

    EXAMPLES::

        sage: from sage_wbptree.weights.algebraic_roots import root_near
        sage: f, near = polygen(QQ)^3 - 2, ComplexField(200)(2)^(1/3)
        sage: root_near(f, near, isolate_all=True), root_near(f, near, isolate_all=False)
        (1.259921049894873?, 1.259921049894873?)
    """
    plane = ComplexIntervalField(near.prec())
    if isolate_all and (root := nearest_root(all_roots(polynomial), plane(near))) is not None:
        return root if root.imag() else AA(root)
    radius = abs(near) >> near.prec() // 2
    side = RealIntervalField(53)(-radius, radius)
    return root_in_box(polynomial, plane(near) + plane(side, side), abs(near.imag()) < radius)
