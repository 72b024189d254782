r"""
Choosing between the exact and the rounded reading of a map

EXAMPLES:

The map `x^2 (3 - 2x)` is that of the path with three edges. With a rounded coefficient it needs a
tolerance::

    sage: from sage_wbptree.dessins.maps.to_tree import tree_of_map
    sage: sorted(tree_of_map("x^2*(3 - 2*x)", None, None, None, True)[0])
    [-2, -1, 1, 2]
    sage: x = polygen(RR)
    sage: sorted(tree_of_map(x^2*(3 - 2.0000001*x), None, None, 1e-6, True)[0])
    [-2, -1, 1, 2]
    sage: tree_of_map(x^2*(3 - 2.0000001*x), None, None, None, True)
    Traceback (most recent call last):
    ...
    ValueError: a coefficient is in floating point, which is not an exact complex number; ...
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from ...algorithms import Rotation
from ...passports.faces import face_position, other_readings
from ...weights.exact import exact_weight
from ...weights.number_fields import carried_over, common_field
from ...weights.real_numbers import is_rational
from .choices import NoTree
from .exact_maps import exact_tree, fitting_faces, pair_factors, pair_tree
from .formulas import LONG_DECIMAL
from .reading import Function, read_function
from .rounded_maps import NoneNear, Rounding, is_within_the_limits, rounded_tree

_MOST_DIGITS = 1000
_ADVICE = "a decimal is the exact number that was typed, so if it is rounded, give tolerance="


def _tolerance(given: Any) -> Rational:
    """The user's ``tolerance`` as a rational; a ``ValueError`` if it is none, or is out of range."""
    with suppress(ValueError, TypeError):
        if is_rational(number := exact_weight(given)) and QQ(10) ** -_MOST_DIGITS <= number < 1:
            return QQ(number)
    raise ValueError(
        f"tolerance must be a relative error between 1e-{_MOST_DIGITS} and 1, not {given!r:.60}"
    )


def _long_decimals(function: Function) -> dict[int, Rational]:
    """The relative rounding error of each decimal in the text that looks rounded, by position."""
    numbers = enumerate(function.formula.rounded if function.formula else ())
    return {i: error for i, (error, digits) in numbers if LONG_DECIMAL <= digits <= _MOST_DIGITS}


def _other_readings(function: Function) -> str:
    """The end of an error message, which names other ``faces``, or a pair, that would give a tree."""
    parts = function.numerator, function.denominator
    with suppress(NoTree):
        pair_factors(*parts)
        is_monic = parts[0].leading_coefficient() == parts[1].leading_coefficient()
        advice = other_readings(fitting_faces(*(f.monic() for f in parts))).replace(";", ",")
        return (
            f"; it is {'P/Q' if is_monic else 'a multiple of P/Q'} for a pair, so call "
            "LWBPTree.from_davenport_zannier_pair(P, Q), where P is black; with Q as black"
            + " and both made monic" * (not is_monic)
            + advice
        )
    return other_readings(fitting_faces(*parts))


def tree_of_map(
    data: Any, black: Any, faces: Any, tolerance: Any, proof: bool
) -> tuple[list[int], Rotation]:
    """Return the signed weights and the rotation of the tree of the function ``data``."""
    function, position = read_function(data), face_position(faces)
    top, bottom = function.numerator, function.denominator
    if max(top.degree(), bottom.degree()) < 1 or not top:
        raise ValueError("the map is constant")
    if tolerance is not None:
        share = _tolerance(tolerance)
        count = len(function.formula.rounded) if function.formula else 0
        try:
            rounding = Rounding(share, dict.fromkeys(range(count), share))
            return rounded_tree(function, rounding, black, position).colored(black, position, share)
        except NoneNear as error:
            raise ValueError(str(error)) from None
    if function.is_floating:
        raise ValueError(
            "a coefficient is in floating point, which is not an exact complex number; "
            "give its relative error, as in tolerance=1e-6"
        )
    decimals = _long_decimals(function)
    try:
        weights, rotation = exact_tree(top, bottom, black, position, proof)
    except NoTree as error:
        advice = _other_readings(function) + f"; {_ADVICE}" * bool(decimals)
        raise ValueError(f"{error}{advice}") from None
    near = weights
    if decimals and is_within_the_limits(function):
        with suppress(NoneNear):
            near = rounded_tree(function, Rounding(QQ(0), decimals), None, position).weights
    if sorted(map(abs, near)) != sorted(map(abs, weights)):
        raise ValueError(
            f"the map as typed has one tree, and is within its rounding of another's; {_ADVICE}, "
            "and otherwise write it as a fraction"
        )
    return weights, rotation


def tree_of_pair(first: Any, second: Any, proof: bool) -> tuple[list[int], Rotation]:
    """Return the signed weights and the rotation of the tree of a Davenport-Zannier pair."""
    functions = read_function(first), read_function(second)
    if any(f.denominator.degree() for f in functions):
        raise ValueError("a pair has two polynomials; for a fraction call LWBPTree.from_belyi_map")
    rounded = "for rounded ones call LWBPTree.from_belyi_map(P/(P - Q), tolerance=1e-6)"
    if any(f.is_floating for f in functions):
        raise ValueError(f"the coefficients of a pair must be exact; {rounded}")
    polynomials = [f.numerator / f.denominator[0] for f in functions]
    field, generators = common_field([f.base_ring().gen() for f in polynomials])
    P, Q = (carried_over(f, field, a) for f, a in zip(polynomials, generators))
    try:
        return pair_tree(P, Q, proof)
    except NoTree as error:
        has_decimals = any(map(_long_decimals, functions))
        raise ValueError(
            f"{error}" + f"; decimals are exact, and {rounded}" * has_decimals
        ) from None
