r"""
Whether the names in a dictionary of neighbors show weights, as they do in a printed tree

Without quotes, Python reads the label ``-2_1`` as the number -21. So a name may show its weight in
its first digits only. Names that show no weights are called mere names, and then all edges weigh 1.

The *stem* of a label is its weight without the subscript: 2 is the stem of ``2_1``.
"""

from __future__ import annotations

import numbers
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from itertools import accumulate, pairwise, takewhile
from typing import Any

from sage.structure.element import Element

from ...algorithms import Rotation
from ...algorithms.rotations import branch_sums, spanning_order
from ...passports.labels import Label, is_nominal, parts_of
from ...passports.notation import read_name
from ...runtime.limits import unless_bad_input
from ...runtime.warning import warn
from ...weights import Weight
from ...weights.exact import exact_weight, in_common_ring
from ...weights.real_numbers import is_rational, sign
from .reading import listed_neighbors

# The search for lost subscripts gives up, and calls the names ambiguous, once a vertex has more
# states than this.
_MOST_STATES = 1000
# A passport has at most 10^6 vertices, so the subscripts that we make have at most seven digits.
_MOST_SUBSCRIPT_DIGITS = 7
_MINUS = re.compile(r"""['"(\s]*(?:[-−–]|\\(?:overline|bar|ol)\b)""")
_MERE_NAMES = "say weights=1 if the vertices are mere names"
_LOST_SUBSCRIPT = "Python has read a label such as -2_1 as -21; put it in quotes"


class _Reading(Enum):
    WEIGHTS = "the names are the signed weights of the vertices"
    MERE_NAMES = "all edges weigh 1"
    DOUBTED = "all edges weigh 1, with the warning below"
    REFUSED = "the input is an error"


_DOUBT = (
    "the names look like weights, but do not fit, so each edge was given the weight 1; "
    f'say weights="vertices" to see what does not fit, or {_MERE_NAMES}'
)

# The table of readings. The first row whose property of ``Names`` holds decides, with its error if
# it has one. If none holds, the names are mere names.
_READINGS = [
    ("are_absent", _Reading.MERE_NAMES, ""),
    ("make_no_difference", _Reading.MERE_NAMES, ""),
    ("are_meant_as_weights", _Reading.WEIGHTS, ""),
    (
        "fit",
        _Reading.REFUSED,
        "the vertices could be mere names, or show their weights as in a printed tree; "
        'say weights=1 for edges that all weigh 1, or weights="vertices"',
    ),
    (
        "lost_subscripts",
        _Reading.REFUSED,
        f"this could be a printed tree in which {_LOST_SUBSCRIPT}, or {_MERE_NAMES}",
    ),
    (
        "are_inexact",
        _Reading.REFUSED,
        "the weights of this printed tree are rounded or in a number field; give it to "
        f"LWBPTrees(passport), or {_MERE_NAMES}",
    ),
    (
        "need_zero_edges",
        _Reading.REFUSED,
        f"an edge would weigh 0; give this to LWBPTrees(passport, zero_edges=True), or {_MERE_NAMES}",
    ),
    (
        "are_irrational",
        _Reading.REFUSED,
        "the names look like weights, but {fault}; {unquoted}" + _MERE_NAMES,
    ),
    ("look_like_weights", _Reading.DOUBTED, ""),
]


def _shown_weight(name: Hashable) -> Weight | None:
    """Return the weight that ``name`` shows as a number or a label `w_i`, or else ``None``."""
    with unless_bad_input():
        label = read_name(name) if isinstance(name, str) else name
        return parts_of(label).weight if isinstance(label, Label) else exact_weight(label)
    return None


def _shown_weights(names: Sequence[Hashable]) -> Sequence[Weight]:
    """The weights that the ``names`` show, up to the first name that shows none."""
    weights = takewhile(lambda weight: weight is not None, map(_shown_weight, names))
    return in_common_ring(list(weights))[1]


def _why_unfit(
    rotation: Rotation, names: Sequence[Hashable], weights: Sequence[Weight], least_sign: int = 1
) -> str | None:
    r"""
    Return why the tree cannot have these signed vertex ``weights``, or ``None`` if it can.

    Each name must have a weight, neighbors must have opposite signs, the sum must be 0, and each
    edge must get a positive weight. With ``least_sign=0`` an edge may also weigh 0.
    """
    if len(weights) < len(names):
        return f"{names[len(weights)]!s:.60} is no weight"
    parents, sums = branch_sums(rotation, weights)
    colors = list(map(sign, weights))
    for v in range(1, len(names)):
        if colors[v] * colors[parents[v]] >= 0:
            return f"the neighbors {names[parents[v]]} and {names[v]} do not have opposite signs"
    if sign(sums[0]):
        return f"they sum to {sums[0]}, not 0"
    for v in range(1, len(names)):
        if colors[v] * sign(sums[v]) < least_sign:
            weight = colors[v] * sums[v]
            return f"the edge from {names[parents[v]]} to {names[v]} would weigh {weight}"
    return None


def are_labels(names: Iterable[Hashable]) -> bool:
    """Return whether the ``names`` are all our own labels, and not numbers or text."""
    return all(isinstance(name, Label) for name in names)


def warn_of_nominal_labels(names: Iterable[Hashable]) -> None:
    """Warn if the ``names``, which are being read as weights, are from a perturbed passport."""
    if any(map(is_nominal, names)):
        warn(
            "the labels were read as weights, but their passport gives them other weights; "
            "give this to LWBPTrees(passport), or call LWBPTree(..., weights=T.edges())"
        )


def has_printed_order(names: Sequence[Hashable]) -> bool:
    """Return whether the ``names`` show positive numbers, and then negative ones."""
    signs = list(map(sign, _shown_weights(names)))
    return len(signs) == len(names) and set(signs) == {1, -1} and signs == sorted(signs)[::-1]


def _possible_stems(name: int) -> list[int]:
    r"""
    Return the stems of all labels that Python reads as the positive integer ``name``.

    For 211 these are 211, 21 (from ``21_1``) and 2 (from ``2_11``).
    """
    stems = [name]
    for k in range(1, _MOST_SUBSCRIPT_DIGITS + 1):
        stem, subscript = divmod(name, 10**k)
        if stem and (k == 1 or subscript >= 10 ** (k - 1)):
            stems.append(stem)
    return stems


def _ordered_stems(names: Sequence[int]) -> list[list[int]]:
    r"""
    Return the possible stems of each of the ``names`` of one color, as positive numbers.

    A printed tree lists the weights of a color in decreasing order, so a stem is dropped if it is
    larger than every stem that remains for the name before.
    """
    stems = [_possible_stems(abs(name)) for name in names]
    most = accumulate(stems[1:], _largest_within, initial=max(stems[0]))
    return [[s for s in own if s <= bound] for own, bound in zip(stems, most)]


def _largest_within(bound: int, stems: list[int]) -> int:
    """Return the largest of the ``stems`` that is at most ``bound``, or 0 if there is none."""
    return max((stem for stem in stems if stem <= bound), default=0)


def _could_weigh_otherwise(rotation: Rotation, stems: list[list[int]]) -> bool:
    r"""
    Whether each vertex can take one of its ``stems`` as its weight, so that the edges get
    nonnegative weights that are not all 1.

    The answer is also true if there are too many possibilities to go through.

    ALGORITHM:

    Our own dynamic programming from the leaves to the root, over the weights that each edge can
    have.
    """
    order, parents = spanning_order(rotation, [0])
    # A state is the weight that remains for the edge to the parent, and whether all edges below
    # the vertex weigh 1.
    left = [{(stem, True) for stem in own} for own in stems]
    for vertex in order[:0:-1]:
        parent = parents[vertex]
        left[parent] = {
            (rest - weight, is_plain and is_plain_below and weight == 1)
            for rest, is_plain in left[parent]
            for weight, is_plain_below in left[vertex]
            if rest >= weight
        }
        if not 0 < len(left[parent]) <= _MOST_STATES:
            return bool(left[parent])
    return (0, False) in left[0]


def may_have_lost_subscripts(rotation: Rotation, names: Sequence[Hashable]) -> bool:
    r"""
    Return whether these numbers could be a tree with other weights that was pasted without quotes.

    EXAMPLES::

        sage: from sage_wbptree.trees.conversions.printed_trees import may_have_lost_subscripts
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
    return _could_weigh_otherwise(rotation, [own for side in sides for own in _ordered_stems(side)])


def _is_decreasing(weights: Sequence[Weight]) -> bool:
    """Whether the absolute value never increases between consecutive weights of the same sign."""
    return all(sign(a) * sign(a - b) >= 0 or sign(a) > sign(b) for a, b in pairwise(weights))


def _has_minus(name: Hashable) -> bool:
    """Whether ``name`` is printed with a leading minus sign or overline."""
    return isinstance(name, (str, Label, numbers.Real, Element)) and bool(_MINUS.match(str(name)))


def _colors_with_minus(rotation: Rotation, names: Sequence[Hashable]) -> set[bool]:
    r"""
    Return the set of colors in which some name has a minus sign; vertex 0 has the color ``True``.
    """
    order, parents = spanning_order(rotation, [0])
    colors = [True] * len(order)
    for vertex in order[1:]:
        colors[vertex] = not colors[parents[vertex]]
    return {color for color, name in zip(colors, names) if _has_minus(name)}


def has_negative_first_color(rotation: Rotation, names: Sequence[Hashable]) -> bool:
    """Return whether the names with a minus sign are exactly those in the color of vertex 0."""
    return _has_minus(names[0]) and _alternate(rotation, list(map(_has_minus, names)))


def _alternate(rotation: Rotation, signs: Sequence[bool]) -> bool:
    """Whether the two ends of each edge have different ``signs``."""
    return all(signs[v] != signs[u] for v, around in enumerate(rotation) for u in around)


def _is_irrational(name: Hashable) -> bool:
    """Whether ``name`` shows a weight, and that weight is irrational."""
    weight = _shown_weight(name)
    return weight is not None and not is_rational(weight)


def _are_numbered(names: Sequence[Hashable]) -> bool:
    r"""
    Whether the names are 1, 2, ..., m and -1, -2, ..., -n in some order, as in a mere numbering.
    """
    negative = sum(map(_has_minus, names))
    expected = {str(k) for k in range(-negative, len(names) - negative + 1) if k}
    return set(map(str, names)) == expected


@dataclass
class Names:
    r"""
    The ``names`` of the vertices of a ``rotation``, which was read from the user's ``data``.

    Its properties are the facts on which the table of readings decides.

    EXAMPLES::

        sage: LWBPTree("{2: [-3], 1: [-3], -3: [2, 1]}").passport()
        (2 1 -3)
        sage: LWBPTree({pi: [-1, -2]})
        Traceback (most recent call last):
        ...
        ValueError: the names look like weights, but they sum to pi - 3, not 0; ...
        sage: LWBPTree({pi: [-1, -2]}, weights=1).passport()
        (2 -1^2)
    """

    rotation: Rotation
    names: Sequence[Hashable]
    data: Any
    # Whether the first vertex is black by default, and whether the user has named a black one.
    is_first_black: bool
    is_black_given: bool

    @property
    def are_absent(self) -> bool:
        """Whether the vertices are only numbered, as those of a Dyck word are."""
        return isinstance(self.names, range)

    @cached_property
    def weights(self) -> Sequence[Weight]:
        return _shown_weights(self.names)

    @cached_property
    def fault(self) -> str | None:
        return _why_unfit(self.rotation, self.names, self.weights)

    @property
    def fit(self) -> bool:
        """Whether the names, read as weights, make a tree."""
        return not self.are_absent and self.fault is None

    @property
    def make_no_difference(self) -> bool:
        """Whether the names fit, and give the tree in which all edges weigh 1, in the same colors."""
        if not self.fit:
            return False
        is_swapped = self.is_first_black and not self.is_black_given and sign(self.weights[0]) < 0
        pairs = zip(self.weights, map(len, self.rotation))
        return not is_swapped and all(is_rational(w) and abs(w) == degree for w, degree in pairs)

    @property
    def are_meant_as_weights(self) -> bool:
        """Whether the names fit, and are text, our labels or irrational, with no ``black=``."""
        if not self.fit or self.is_black_given:
            return False
        return (
            isinstance(self.data, str) or are_labels(self.names) or not is_rational(self.weights[0])
        )

    @cached_property
    def are_all_keys(self) -> bool:
        """Whether each vertex, even a leaf, is a key of a dictionary, as in a printed tree."""
        is_dictionary = isinstance(self.data, (str, Mapping))
        return is_dictionary and len(listed_neighbors(self.data)) == len(self.names)

    @property
    def lost_subscripts(self) -> bool:
        """Whether Python may have merged subscripts into these numbers."""
        is_bare = self.are_all_keys and not isinstance(self.data, str)
        return is_bare and may_have_lost_subscripts(self.rotation, self.names)

    @property
    def are_inexact(self) -> bool:
        """Whether this is the text of a printed tree whose names do not give its weights."""
        signs = [str(name).startswith("-") for name in self.names]
        is_printed = self.are_all_keys and isinstance(self.data, str) and signs == sorted(signs)
        return is_printed and _alternate(self.rotation, signs) and not has_printed_order(self.names)

    @property
    def need_zero_edges(self) -> bool:
        """Whether this is a printed tree in which some edges weigh 0."""
        if not self.are_all_keys or _why_unfit(self.rotation, self.names, self.weights, 0):
            return False
        return sign(self.weights[0]) > 0 and _is_decreasing(self.weights)

    @cached_property
    def are_signed(self) -> bool:
        """Whether names with a minus sign occur in exactly one color."""
        return len(_colors_with_minus(self.rotation, self.names)) == 1

    @property
    def are_irrational(self) -> bool:
        """Whether a name shows an irrational number, and is not just a word."""
        # Among words, "2e" is a word too, and so is "e" among numbers without signs.
        has_words = len(self.weights) < len(self.names)
        return any(
            _is_irrational(name)
            for name in self.names
            if not (
                isinstance(name, str)
                and (has_words or (name.isidentifier() and not self.are_signed))
            )
        )

    @property
    def look_like_weights(self) -> bool:
        """Whether the names are signed, and are more than the numbers 1, 2, ... and -1, -2, ..."""
        return self.are_signed and (are_labels(self.names) or not _are_numbered(self.names))

    def are_read_as_weights(self) -> bool:
        """Follow the table of readings, for a user who has not given ``weights=``."""
        if self.fit:
            warn_of_nominal_labels(self.names)
        for fact, reading, message in _READINGS:
            if not getattr(self, fact):
                continue
            if reading is _Reading.REFUSED:
                unquoted = f"perhaps {_LOST_SUBSCRIPT}, or " * isinstance(self.data, Mapping)
                raise ValueError(message.format(fault=self.fault, unquoted=unquoted))
            if reading is _Reading.DOUBTED:
                warn(_DOUBT)
            return reading is _Reading.WEIGHTS
        return False

    def required_weights(self) -> Sequence[Weight]:
        """Return the weights that the names show, as the user asked, or say why they make no tree."""
        if self.are_absent or self.is_black_given:
            raise ValueError("the vertices, read as signed weights, make no tree with these colors")
        if self.fault:
            raise ValueError(f"the vertices, read as signed weights, make no tree: {self.fault}")
        return self.weights
