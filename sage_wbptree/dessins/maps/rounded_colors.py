r"""
Which color of a rounded map's tree is black

The rule is that for an exact map. It asks whether two numbers are equal, and they are taken as
equal if the fit leaves room for it. The error of a critical value says how far from it that of an
exact map within the tolerance may be.

EXAMPLES:

The first critical value below may be 0, so by default the black vertices lie over it. If the value
1 is named as black, then the colors are exchanged::

    sage: from sage_wbptree.dessins.maps.ball_polynomials import Ball
    sage: from sage_wbptree.dessins.maps.rounded_colors import FittedTree
    sage: values = [Ball(CC(0.001), 0.01), Ball(CC(0.999), 0.01)]
    sage: rotation = (2r, 3r, 4r), (2r,), (0r, 1r), (0r,), (0r,)
    sage: tree = FittedTree([3, 1, -2, -1, -1], rotation, values)
    sage: [tree.colored(black, 2r, 1/100)[0] for black in (None, 1)]
    [[3, 1, -2, -1, -1], [2, 1, 1, -3, -1]]
"""

from typing import Any, NamedTuple

from sage.rings.complex_mpfr import ComplexField, ComplexNumber
from sage.rings.rational import Rational

from ...algorithms import Rotation
from ...algorithms.rotations import renumbered
from ...runtime.warning import warn
from .ball_polynomials import Ball
from .choices import black_value, not_critical

_UNDECIDED = "the digits do not decide the colors"


def _may_be(critical: Ball, number: Any, tolerance: Rational) -> bool:
    """Whether the ``critical`` value may equal ``number``, whose relative error is ``tolerance``."""
    return critical.meets(Ball(number, abs(number) * tolerance))


def _is_center_black(center: Ball, named: ComplexNumber | None, tolerance: Rational) -> bool:
    """
    Whether the center of a star is black, from the ball about its only critical value.

    It is if that value may be the one that the user ``named``. If none was named, it is unless the
    value may be 1 and cannot be 0.
    """
    black = 0 if named is None else named
    if not _may_be(center, black, tolerance):
        return named is None and not _may_be(center, 1, tolerance)
    # Most Belyi maps have the values 0 and 1, so warn if the digits allow both.
    if black in (0, 1) and _may_be(center, 1 - black, tolerance):
        warn(
            f"{_UNDECIDED}: the center of this star may lie over the black or the white value, and "
            "is taken as black; give a smaller tolerance, or move the center near x = 0"
        )
    return True


def _is_first_black(values: list[Ball], black: Any, position: int, tolerance: Rational) -> bool:
    """
    Whether the black vertices lie over the first of the critical ``values``.

    They lie over the value that ``black`` names, or by default over 0. If 0 is not critical, they
    lie over the value with the lesser real part, and then the lesser imaginary part.
    """
    plane, named = values[0].value.parent(), black_value(black, position)
    wanted = plane(0 if named is None else named)
    if len(values) == 1:
        return _is_center_black(values[0], None if named is None else wanted, tolerance)
    first, second = values
    gap, nearest = first.value - second.value, min(values, key=lambda v: abs(v.value - wanted))
    if _may_be(nearest, wanted, tolerance):
        return nearest is first
    # A computation in floating point leaves such a tiny difference where a value should cancel.
    is_tiny = abs(nearest.value - wanted) <= abs(gap) * tolerance
    if named is not None:
        if not is_tiny:
            raise not_critical(black, [ComplexField(53)(v.value) for v in values], position)
        return nearest is first
    has_equal_real_parts = abs(gap.real()) <= first.error + second.error
    least = first if (gap.imag() if has_equal_real_parts else gap.real()) < 0 else second
    if is_tiny and least is not nearest:
        warn(
            f"{_UNDECIDED}: a critical value is tiny but not 0, and is taken as black; give black="
        )
    return (nearest if is_tiny else least) is first


class FittedTree(NamedTuple):
    """A tree whose positive ``weights`` come first, and lie over the first of the critical ``values``."""

    weights: list[int]
    rotation: Rotation
    values: list[Ball]

    def colored(self, black: Any, position: int, tolerance: Rational) -> tuple[list[int], Rotation]:
        """Return the signed weights and the rotation, for the user's ``black`` and ``faces``."""
        if not self.values or _is_first_black(self.values, black, position, tolerance):
            return self.weights, self.rotation
        order = sorted(range(len(self.weights)), key=lambda vertex: self.weights[vertex] > 0)
        numbers = {vertex: i for i, vertex in enumerate(order)}
        return [-self.weights[vertex] for vertex in order], renumbered(self.rotation, numbers)
