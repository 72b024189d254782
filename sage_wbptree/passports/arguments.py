r"""
Checking the arguments of ``Passport`` and bringing them to one form
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from ..runtime.limits import whole_number
from ..structure.lists import MAX_VERTICES, as_list, has_items, too_many
from ..weights import Weight
from ..weights.exact import exact_weight, in_common_ring, integer_model, weight_text
from ..weights.real_numbers import is_rational, sign
from .faces import without_faces
from .labels import AnyLabel, Label, label_for, label_order, label_text
from .model import PassportModel
from .notation import Entry, read_color, read_parts


def _plain_entries(values: list[Any]) -> list[Entry]:
    r"""
    Return entries without labels for these weights; if all are integers, equal ones are merged.
    """
    if all(type(value) in (int, Integer) for value in values):
        return [Entry(exact_weight(value), count) for value, count in Counter(values).items()]
    return [Entry(exact_weight(value)) for value in values]


def _one_part(values: Any, name: str) -> list[Entry]:
    """Return the entries of one color or of the faces, from text or a list of positive weights."""
    if isinstance(values, str):
        return read_color(values)
    entries = _plain_entries(as_list(values, f"the {name} weights"))
    for entry in entries:
        if sign(entry.weight) < 0:
            raise ValueError(
                f"the {name} weight {entry.weight} has a sign after the colors are already split; "
                "give positive weights, or one list of signed weights"
            )
    return entries


def _labeled_entries(weights: Mapping[Any, Any], multiplicities: Any) -> list[Entry]:
    """Return the entries for the dictionaries ``{label: weight}`` and ``{label: multiplicity}``."""
    if not isinstance(multiplicities, Mapping):
        raise TypeError("multiplicities must be a dictionary {label: multiplicity}")
    for label, count in multiplicities.items():
        if label not in weights:
            raise ValueError(f"{label_text(label)} has a multiplicity but no weight")
        whole_number(f"the multiplicity of {label_text(label)}", count)
    if None in weights:
        raise ValueError("None cannot be a label")
    return [
        Entry(exact_weight(weight), int(multiplicities.get(label, 1)), None, label)
        for label, weight in weights.items()
    ]


def _parts(data: Any, white: Any, third: Any) -> list[list[Entry]]:
    r"""
    Read the positional arguments of ``Passport`` as lists of entries.

    The result is one list with signed weights, or two or three lists with positive weights. The
    argument ``third`` holds the multiplicities after a dictionary, and otherwise a third part.
    """
    if isinstance(data, Mapping) and white is None:
        return [_labeled_entries(data, {} if third is None else third)]
    if third is not None and (white is None or isinstance(third, Mapping)):
        raise TypeError("multiplicities go with one dictionary {label: weight}")
    if white is not None:
        values = [data, white] if third is None else [data, white, third]
    elif isinstance(data, str):
        return read_parts(data)
    else:
        values = as_list(data, "a passport")
        if len(values) not in (2, 3) or not all(map(has_items, values)):
            return [_plain_entries(values)]
    return list(map(_one_part, values, ("black", "white", "face")))


def _signed_entries(parts: list[list[Entry]], faces: Any) -> list[Entry]:
    r"""
    Join the ``parts`` in one list in which white weights are negative.

    Of three parts, the one at the position ``faces`` is checked and dropped.
    """
    if faces is not None and len(parts) < 3:
        raise ValueError("faces= chooses among three parts, and this passport has fewer")
    if len(parts) == 1:
        return parts[0]
    black, white = without_faces(parts, faces) if len(parts) == 3 else parts
    return black + [entry._replace(weight=-entry.weight) for entry in white]


def _check_balance(weights: tuple[Weight, ...], counts: list[int], integers: list[int]) -> None:
    r"""
    Refuse a zero weight, a missing color, and black and white totals that differ.

    This is decided on the ``integers`` that stand for the ``weights``, whose multiplicities are
    ``counts``.
    """
    if 0 in integers:
        raise ValueError("a weight is zero")
    for name, found in ("black", max(integers) > 0), ("white", min(integers) < 0):
        if not found:
            raise ValueError(
                f"there is no {name} vertex; split the colors, or give white weights a minus sign"
            )
    if sum([n * count for n, count in zip(integers, counts)]):
        black = sum(w * count for w, count, n in zip(weights, counts, integers) if n > 0)
        white = sum(-w * count for w, count, n in zip(weights, counts, integers) if n < 0)
        message = f"the black total is {black} and the white total {white}"
        if weights[0].parent() is QQ:
            message += (
                f"; they differ by {abs(black - white)}. A decimal is the exact number "
                "that was typed, and fractions such as 1/3 are exact"
            )
        raise ValueError(message)


def _subscripts_of_lookalikes(weights: dict[int, Weight]) -> dict[int, int]:
    r"""
    Return subscripts 1, 2, ... that tell apart different algebraic weights which print alike.

    Both ``weights`` and the result are keyed by the integer that stands for a weight.
    """
    groups: dict[str, list[int]] = {}
    for integer in sorted(weights, key=abs, reverse=True):
        groups.setdefault(weight_text(weights[integer]), []).append(integer)
    return {n: i + 1 for group in groups.values() if group[1:] for i, n in enumerate(group)}


def multiplicities_of(entries: list[Entry]) -> list[int]:
    """Return the multiplicities, if they are positive and within the limit."""
    counts = [entry.multiplicity for entry in entries]
    if min(counts) < 1:
        raise ValueError(f"a multiplicity is not positive: {min(counts)}")
    if sum(counts) > MAX_VERTICES:
        raise too_many(sum(counts))
    return counts


def passport_model(
    data: Any, white: Any = None, multiplicities: Any = None, faces: Any = None
) -> PassportModel:
    r"""
    Return the model of the passport with these arguments, or say what is wrong.

    EXAMPLES::

        sage: from sage_wbptree.passports.arguments import passport_model
        sage: passport_model([1, 3, 1], [4, 1]).multiplicities
        (1, 2, 1, 1)
    """
    return model_of_entries(_signed_entries(_parts(data, white, multiplicities), faces))


def model_of_entries(entries: list[Entry]) -> PassportModel:
    """Return the model of the passport with these signed ``entries``, or say what is wrong."""
    if not entries:
        raise ValueError("the passport is empty")
    counts = multiplicities_of(entries)
    ring, weights = in_common_ring([exact_weight(entry.weight) for entry in entries])
    integers = integer_model(ring, weights, counts)
    _check_balance(weights, counts, integers)

    # Equal weights may be written differently; all take the first spelling.
    spelling = dict(zip(reversed(integers), reversed(weights)))
    subscripts = {} if is_rational(weights[0]) else _subscripts_of_lookalikes(spelling)
    rows: dict[str, tuple[AnyLabel, Weight, int]] = {}
    totals: dict[str, int] = {}
    for entry, integer in zip(entries, integers):
        weight = spelling[integer]
        subscript = subscripts.get(integer) if entry.subscript is None else entry.subscript
        label = Label(weight, subscript) if entry.label is None else label_for(entry.label, weight)
        text = label_text(label)
        # Only equal weights without a label or a subscript may be repeated.
        is_plain = entry.label is None and entry.subscript is None
        if text in rows and not (is_plain and rows[text][2] == integer):
            raise ValueError(f"the label {text} stands twice")
        rows.setdefault(text, (label, weight, integer))
        totals[text] = totals.get(text, 0) + entry.multiplicity
    listed = [(*row, totals[text]) for text, row in rows.items()]
    order = label_order([row[0] for row in listed])
    labels, weights, model, merged = zip(*[listed[i] for i in order])
    unit = math.gcd(*model)
    return PassportModel(ring, labels, weights, merged, tuple([n // unit for n in model]))
