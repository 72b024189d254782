r"""
The indices of a passport in JSON

EXAMPLES:

A row names its label only if the label does not show the weight::

    sage: from sage_wbptree.passports.json_passports import read_rows
    sage: from sage_wbptree.weights.json_numbers import NumberReader
    sage: rows = [{"weight": "1/2", "multiplicity": 2r},
    ....:         {"weight": "-1", "multiplicity": 1r, "label": "center"}]
    sage: weights, counts = read_rows(rows, NumberReader())
    sage: [(label, weights[label], counts[label]) for label in weights]
    [(1/2, 1/2, 2), ('center', -1, 1)]
"""

from __future__ import annotations

import numbers
import reprlib
from typing import Any

from sage.rings.integer import Integer

from ..runtime.json_text import field
from ..weights import Weight
from ..weights.json_numbers import NumberReader, NumberWriter
from .labels import AnyLabel, Label, label_text, parts_of, shows_weight
from .model import PassportModel

# How deeply tuples may be nested in a label.
MAX_DEPTH = 10


def _label_data(label: AnyLabel, write: NumberWriter, depth: int = 0) -> object:
    """Return ``label`` as JSON data: an object for the paper's label, and a list for a tuple."""
    if isinstance(label, Label):
        return {"weight": write(parts_of(label).weight), "subscript": parts_of(label).subscript}
    if isinstance(label, str):
        return label
    if isinstance(label, numbers.Integral) and not isinstance(label, bool):
        return int(label)
    if type(label) is tuple and depth < MAX_DEPTH:
        return [_label_data(item, write, depth + 1) for item in label]
    raise TypeError(
        f"JSON has no form for the label {reprlib.repr(label)}; "
        f"it holds text, integers, and tuples of them up to {MAX_DEPTH} deep"
    )


def _subscript(data: dict[str, Any]) -> int | None:
    """Return the integer in the field ``subscript``, or ``None`` if that is absent or null."""
    return None if data.get("subscript") is None else field(data, "subscript", int)


def _label(data: Any, read: NumberReader, depth: int = 0) -> AnyLabel:
    """Return the label that :func:`_label_data` wrote as ``data``."""
    if isinstance(data, dict):
        return Label(read(field(data, "weight")), _subscript(data))
    if type(data) in (str, int):
        return data if isinstance(data, str) else Integer(data)
    if isinstance(data, list) and depth < MAX_DEPTH:
        return tuple([_label(item, read, depth + 1) for item in data])
    raise ValueError(f"in the JSON, {reprlib.repr(data)} is not a label")


def index_rows(model: PassportModel, write: NumberWriter) -> list[dict[str, object]]:
    """Return a JSON object for each label, with its weight and its multiplicity."""
    rows = []
    for label, weight, count in model.rows():
        row: dict[str, object] = {"weight": write(weight), "multiplicity": count}
        if not shows_weight(label, weight):
            row["label"] = _label_data(label, write)
        elif parts_of(label).subscript is not None:
            row["subscript"] = parts_of(label).subscript
        rows.append(row)
    return rows


def read_rows(
    rows: list[Any], read: NumberReader
) -> tuple[dict[AnyLabel, Weight], dict[AnyLabel, int]]:
    """Return the weight and the multiplicity of each label, in the order of the ``rows``."""
    weights, counts = {}, {}
    for row in rows:
        weight = read(field(row, "weight"))
        label = _label(row["label"], read) if "label" in row else Label(weight, _subscript(row))
        if label in weights:
            raise ValueError(f"the label {label_text(label)} stands twice")
        weights[label], counts[label] = weight, field(row, "multiplicity", int)
    return weights, counts
