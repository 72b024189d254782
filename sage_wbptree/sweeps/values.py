r"""
The results of a sweep as JSON values

What JSON has stays as it is, and anything else is an object with one key that
names its type. Nothing is pickled or evaluated.
"""

from __future__ import annotations

import json
import math
import numbers
import re
import reprlib
from collections.abc import Iterable

from sage.combinat.partition import Partition
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.structure.element import Element

from ..passports.passport import Passport
from ..trees.trees import LWBPTree, PlaneForest
from ..weights import json_rings

MAX_DEPTH = 50

_CONTAINERS: dict[str, type] = {"tuple": tuple, "set": set, "frozenset": frozenset}


def encoded(value: object, depth: int = 0) -> object:
    """Return ``value`` as data for JSON, or say that it has no such form."""
    if depth > MAX_DEPTH:
        raise ValueError(f"a result is nested over the limit of {MAX_DEPTH} deep")
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, numbers.Integral):
        # Many readers of JSON round larger numbers.
        return int(value) if abs(int(value)) < 2**53 else {"integer": str(Integer(int(value)))}
    if isinstance(value, Rational):
        return {"rational": str(value)}
    if isinstance(value, numbers.Rational):
        return encoded(Rational((int(value.numerator), int(value.denominator))))
    if isinstance(value, float) or (
        isinstance(value, Element) and hasattr(value, "ulp") and value.prec() <= 53
    ):
        return float(value) if math.isfinite(value) else {"float": str(float(value))}
    if isinstance(value, Partition):
        return {"partition": list(map(int, value))}
    if isinstance(value, (Passport, PlaneForest)):
        return {"passport" if isinstance(value, Passport) else "tree": json.loads(value.to_json())}
    if json_rings.is_plain_polynomial(value):
        return {"polynomial": json_rings.polynomial_data(value)}
    if json_rings.is_plain_field(value):
        return {"number_field": json_rings.field_data(value)}
    if isinstance(value, dict):
        return {"dict": [[encoded(part, depth + 1) for part in item] for item in value.items()]}
    if isinstance(value, list):
        return [encoded(item, depth + 1) for item in value]
    for name, container in _CONTAINERS.items():
        if isinstance(value, container) and isinstance(value, Iterable):
            return {name: [encoded(item, depth + 1) for item in value]}
    raise TypeError(
        f"a sweep file cannot hold {reprlib.repr(value)} of type {type(value).__name__}; "
        "return numbers, text, passports, trees, polynomials over ZZ or QQ, absolute number fields, "
        "or lists, tuples, sets or dictionaries of them"
    )


def _tagged(tag: str, body: object, depth: int) -> object:
    if isinstance(body, list) and tag in ("dict", "partition", *_CONTAINERS):
        if tag == "dict":
            return {decoded(key, depth + 1): decoded(item, depth + 1) for key, item in body}
        if tag == "partition" and not all(type(part) is int for part in body):
            raise ValueError(f"{reprlib.repr(body)} is not a partition")
        items = [decoded(item, depth + 1) for item in body]
        return Partition(items) if tag == "partition" else _CONTAINERS[tag](items)
    if isinstance(body, dict) and tag in ("passport", "tree"):
        return (Passport if tag == "passport" else LWBPTree).from_json(body)
    if isinstance(body, dict) and tag == "polynomial":
        return json_rings.read_polynomial(body)
    if isinstance(body, dict) and tag == "number_field":
        return json_rings.read_field(body)
    if tag == "integer" and isinstance(body, str) and re.fullmatch("-?[0-9]+", body):
        return Integer(body, 10)
    if tag == "rational":
        return json_rings.read_rational(body)
    if tag == "float" and body in ("inf", "-inf", "nan"):
        return float(body)
    raise ValueError(f"{reprlib.repr({tag: body})} is not a result")


def decoded(data: object, depth: int = 0) -> object:
    """Return the value that :func:`encoded` turned into ``data``; integers become Sage's."""
    if depth > MAX_DEPTH:
        raise ValueError(f"a result is nested over the limit of {MAX_DEPTH} deep")
    if isinstance(data, list):
        return [decoded(item, depth + 1) for item in data]
    if not isinstance(data, dict):
        return Integer(data) if type(data) is int else data
    try:
        ((tag, body),) = data.items()
        return _tagged(tag, body, depth)
    except TypeError as error:
        raise ValueError(f"{reprlib.repr(data)} is not a result: {error}") from None
