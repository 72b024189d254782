r"""
The shifts that make a full passport non-decomposable
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from sage.rings.rational_field import QQ

from ..algorithms.multisets import Multiset
from ..algorithms.subset_sums import least_positive_sum
from .arguments import PassportData
from .labels import label_text
from .real_numbers import is_rational, sign
from .weights import exact_weight


def least_sum(data: PassportData) -> Any:
    r"""
    Return `E_0`, the least absolute value of a nonzero sum of weights.

    EXAMPLES::

        sage: from sage_wbptree.passports.arguments import passport_data
        sage: from sage_wbptree.passports.perturbation import least_sum
        sage: least_sum(passport_data("10 5 | 7 8"))
        2
    """
    vector = least_positive_sum(Multiset(data.integers, data.multiplicities))
    return sum(count * weight for count, weight in zip(vector, data.weights))


def _default_shift(data: PassportData) -> Any:
    n = len(data.weights)
    if is_rational(data.weights[0]):
        return data.weights[0] / data.integers[0] / n
    least, shift = least_sum(data), QQ((1, 10))
    while sign(least - n * shift) < 0:
        shift /= 10
    return shift


def shifts(data: PassportData, lowered: int, epsilon: Any, find: Callable[[Any], int]) -> list[Any]:
    r"""
    Return `\varepsilon(s)` for each label, where `s_-` is at position ``lowered``.

    EXAMPLES::

        sage: from sage_wbptree.passports.arguments import passport_data
        sage: from sage_wbptree.passports.perturbation import shifts
        sage: shifts(passport_data("2 1 | 2 1"), 0, None, int)
        [-3/4, 1/4, 1/4, 1/4]
    """
    others = [i for i in range(len(data.weights)) if i != lowered]
    if epsilon is None:
        chosen = dict.fromkeys(others, _default_shift(data))
    else:
        if isinstance(epsilon, Mapping):
            chosen = {find(label): exact_weight(value) for label, value in epsilon.items()}
        else:
            chosen = dict.fromkeys(others, exact_weight(epsilon))
        if sorted(chosen) != others:
            name = label_text(data.labels[lowered])
            raise ValueError(f"epsilon must have one value for each label other than {name}")
        bound = least_sum(data) / len(others)
        for value in chosen.values():
            if sign(value) <= 0 or sign(bound - value) <= 0:
                raise ValueError(f"epsilon must be strictly between 0 and {bound}, not {value}")
    chosen[lowered] = -sum(chosen.values())
    return [chosen[i] for i in sorted(chosen)]
