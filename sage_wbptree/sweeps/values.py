r"""
The results of a sweep as JSON values

What JSON has stays as it is, and anything else is an object with one key that
names its type. Nothing is pickled or evaluated.

EXAMPLES:

A fraction and a tuple come back as they were::

    sage: import json
    sage: from sage_wbptree.sweeps.values import decoded, encoded
    sage: decoded(json.loads(json.dumps(encoded([3, (1/2, "mass")]))))
    [3, (1/2, 'mass')]
"""

from __future__ import annotations

import json
import math
import numbers
import re
import reprlib
from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeGuard

from sage.combinat.partition import Partition
from sage.rings import abc
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.real_double import RealDoubleElement
from sage.structure.element import Element

from ..passports.passport import Passport
from ..runtime.json_text import field
from ..runtime.limits import LimitError
from ..runtime.sage_parts import is_instance, require
from ..trees.trees import LWBPTree, PlaneForest
from ..weights import json_rings

if TYPE_CHECKING:
    from sage.rings.real_mpfr import RealNumber

MAX_DEPTH = 50
# A few characters of a file must not ask for any amount of memory.
MAX_PRECISION = 2**22

_CONTAINERS: dict[str, type] = {"tuple": tuple, "set": set, "frozenset": frozenset}


def _is_mpfr(value: object) -> TypeGuard[RealNumber]:
    return is_instance(value, "sage.rings.real_mpfr", "RealNumber")


def _checked_precision(bits: int) -> int:
    if bits > MAX_PRECISION:
        raise LimitError(f"a real number is over the limit of {MAX_PRECISION} bits")
    return bits


def _float_data(value: float) -> object:
    return value if math.isfinite(value) else {"float": str(value)}


def _real_data(value: RealNumber) -> object:
    """A float if that loses nothing, and else enough digits to give the same number again."""
    from sage.rings.real_mpfr import RealField

    bits = _checked_precision(int(value.prec()))
    is_float = bits <= 53 and value.parent()(float(value)) == value
    if is_float or value.is_NaN() or value.is_infinity():
        return _float_data(float(value))
    return {"real": {"precision": bits, "digits": RealField(bits)(value).str()}}


def _read_real(data: dict[str, object]) -> RealNumber:
    require("a real number of Sage's", "modules")
    from sage.rings.real_mpfr import RealField

    bits, digits = _checked_precision(field(data, "precision", int)), field(data, "digits", str)
    match = re.fullmatch(r"-?([0-9]+\.[0-9]*)(?:e-?[0-9]+)?", digits)
    if match is None or bits < 2:
        raise ValueError(f"{reprlib.repr(data)} is not a real number")
    number = RealField(bits)(digits)
    if number.is_infinity() or bool(number) != bool(match[1].strip("0.")):
        raise ValueError(f"the exponent of {reprlib.repr(digits)} is beyond the range of Sage")
    return number


def _read_complex(parts: list[object]) -> object:
    precisions = [x.prec() for x in parts if _is_mpfr(x)]
    floats = [x for x in parts if isinstance(x, float)]
    if not len(parts) == len(precisions) + len(floats) == 2:
        raise ValueError(f"{reprlib.repr(parts)} are not the two parts of a complex number")
    if not precisions:
        return complex(*floats)
    from sage.rings.complex_mpfr import ComplexField

    return ComplexField(max(precisions))(*parts)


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
    if isinstance(value, (float, RealDoubleElement)):
        return _float_data(float(value))
    if _is_mpfr(value):
        return _real_data(value)
    if isinstance(value, complex):
        return {"complex": [encoded(value.real), encoded(value.imag)]}
    if isinstance(value, Element) and isinstance(
        value.parent(), (abc.ComplexField, abc.ComplexDoubleField)
    ):
        return {"complex": [encoded(value.real()), encoded(value.imag())]}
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
        "return rational or floating-point numbers, text, passports, trees, polynomials over ZZ or "
        "QQ, absolute number fields, or lists, tuples, sets or dictionaries of them"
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
    if isinstance(body, dict) and tag == "real":
        return _read_real(body)
    if isinstance(body, list) and tag == "complex":
        return _read_complex([decoded(part, depth + 1) for part in body])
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
