r"""
Whether the names in a dictionary of neighbors show weights, as they do in a printed tree

Without quotes, Python reads the label ``-2_1`` as the number -21. So a name may show its weight in
its first digits only.
"""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from itertools import accumulate, pairwise
from typing import Any

from ..algorithms import Rotation
from ..algorithms.rotations import branch_sums, spanning_order
from ..passports.labels import Label, parts_of
from ..passports.notation import read_parts
from ..weights import Weight
from ..weights.exact import exact_weight, in_common_ring
from ..weights.real_numbers import sign
from .reading import listed_neighbors

# With more possible weights than this for one edge, the names are not plainly mere names.
_MOST_READINGS = 1000
_MOST_SUBSCRIPT_DIGITS = 7


def _shown_weight(name: Hashable) -> Weight:
    """The weight that ``name`` shows if it is read as a label of ours."""
    if isinstance(name, str):
        ((entry,),) = read_parts(name)
        return entry.weight
    return parts_of(name).weight if isinstance(name, Label) else exact_weight(name)


def shown_weights(
    rotation: Rotation, names: Sequence[Hashable], zero_edges: bool = False
) -> Sequence[Weight] | None:
    """Return the weights that the ``names`` show, if they make a tree, as in our printed form."""
    with suppress(ValueError, TypeError):
        weights = in_common_ring(list(map(_shown_weight, names)))[1]
        parents, sums = branch_sums(rotation, weights)
        colors = list(map(sign, weights))
        if not sign(sums[0]) and all(
            sign(sums[v]) in (colors[v], 0 if zero_edges else None)
            and colors[v] == -colors[parents[v]] != 0
            for v in range(1, len(colors))
        ):
            return weights
    return None


def has_printed_order(names: Sequence[Hashable]) -> bool:
    """Return whether the ``names`` show positive numbers, and then negative ones."""
    with suppress(ValueError, TypeError):
        signs = [sign(_shown_weight(name)) for name in names]
        return all(signs) and signs == sorted(signs, reverse=True) and signs[0] != signs[-1]
    return False


def _stems(name: int) -> list[int]:
    """The weights of the labels that Python reads as this positive number."""
    stems = [name]
    for k in range(1, _MOST_SUBSCRIPT_DIGITS + 1):
        stem, subscript = divmod(name, 10**k)
        if stem and (k == 1 or subscript >= 10 ** (k - 1)):
            stems.append(stem)
    return stems


def _falling_stems(names: Sequence[int]) -> list[list[int]]:
    """The stems of each name of one color that allow the weights to go down, as they do in print."""
    stems = [_stems(abs(name)) for name in names]
    most = accumulate(stems[1:], _largest_within, initial=max(stems[0]))
    return [[s for s in own if s <= bound] for own, bound in zip(stems, most)]


def _largest_within(bound: int, stems: list[int]) -> int:
    return max((stem for stem in stems if stem <= bound), default=0)


def _could_weigh_otherwise(rotation: Rotation, stems: list[list[int]]) -> bool:
    """Whether some choice of the ``stems`` makes a tree, with an edge that does not weigh 1."""
    order, parents = spanning_order(rotation, [0])
    # What is left of each vertex after the edges to its children, and whether all below weigh 1.
    left = [{(stem, True) for stem in own} for own in stems]
    for vertex in order[:0:-1]:
        parent = parents[vertex]
        left[parent] = {
            (rest - weight, is_plain and is_plain_below and weight == 1)
            for rest, is_plain in left[parent]
            for weight, is_plain_below in left[vertex]
            if rest >= weight
        }
        if not 0 < len(left[parent]) <= _MOST_READINGS:
            return bool(left[parent])
    return (0, False) in left[0]


def may_have_lost_subscripts(rotation: Rotation, names: Sequence[Hashable]) -> bool:
    r"""
    Return whether these numbers could be a tree with other weights that was pasted without quotes.

    EXAMPLES::

        sage: from sage_wbptree.trees.printed_trees import may_have_lost_subscripts
        sage: star = ((1r, 2r), (0r,), (0r,))
        sage: [may_have_lost_subscripts(star, [hub, -21, -22]) for hub in (4, 5)]
        [True, False]
    """
    if not all(isinstance(name, numbers.Real) for name in names) or not has_printed_order(names):
        return False
    weights = list(map(exact_weight, names))
    if any(weights[v] * weights[u] > 0 for v, around in enumerate(rotation) for u in around):
        return False
    # The label 3/2_1 becomes 1/7, from which there is no way back.
    if any(weight.denominator() > 1 for weight in weights):
        return True
    sides = ([int(w) for w in weights if color * w > 0] for color in (1, -1))
    return _could_weigh_otherwise(rotation, [own for side in sides for own in _falling_stems(side)])


def _is_falling(weights: Sequence[Weight]) -> bool:
    """Whether the weights of each color go down, as they do in print."""
    return all(sign(a) * sign(a - b) >= 0 or sign(a) > sign(b) for a, b in pairwise(weights))


def _has_opposite_names(rotation: Rotation, names: Sequence[Hashable]) -> bool:
    """Whether just one end of each edge has a minus sign, and those names come last."""
    signs = [str(name).startswith("-") for name in names]
    return signs == sorted(signs) and all(
        signs[v] != signs[u] for v, around in enumerate(rotation) for u in around
    )


def require_mere_names(rotation: Rotation, names: Sequence[Hashable], data: Any) -> None:
    """Refuse ``names`` that show no tree as they stand, if ``data`` could still be a printed one."""
    mere_names = "or say weights=1 if the vertices are mere names"
    is_text = isinstance(data, str)
    if not (is_text or isinstance(data, Mapping)) or len(list(listed_neighbors(data))) < len(names):
        return
    if not is_text and may_have_lost_subscripts(rotation, names):
        raise ValueError(
            "this could be a printed tree in which Python has read a label such as -2_1 as -21; "
            f"put it in quotes, {mere_names}"
        )
    if is_text and _has_opposite_names(rotation, names) and not has_printed_order(names):
        raise ValueError(
            "the weights of this printed tree are rounded or in a number field; give it to "
            f"LWBPTrees(passport), {mere_names}"
        )
    shown = shown_weights(rotation, names, zero_edges=True)
    if shown is not None and sign(shown[0]) > 0 and _is_falling(shown):
        raise ValueError(
            f"an edge would weigh 0; give this to LWBPTrees(passport, zero_edges=True), {mere_names}"
        )
