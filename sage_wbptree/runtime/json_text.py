r"""
Reading JSON documents that name their format and version

EXAMPLES:

A document is read only as the format that it names::

    sage: from sage_wbptree.runtime.json_text import document, field
    sage: text = Passport("2 1 | 3").to_json()
    sage: len(field(document(text, "passport"), "indices", list))
    3
    sage: document(text, "tree")
    Traceback (most recent call last):
    ...
    ValueError: the JSON has the format 'sage_wbptree passport', not 'sage_wbptree tree'
"""

from __future__ import annotations

import json
import numbers
import os
import reprlib
from collections import Counter
from typing import Any, TypeVar, overload

from .limits import LimitError

VERSION = 1
MAX_LENGTH = 2**28

_Kind = TypeVar("_Kind")
_NAMES = {dict: "an object", list: "a list", str: "text", int: "an integer"}


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return the ``pairs`` of a JSON object as a dictionary, and refuse a repeated key."""
    result = dict(pairs)
    if len(result) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise ValueError(f"the key {reprlib.repr(key)} stands twice")
    return result


def _integer(value: Any) -> int:
    r"""
    Convert an integer of Sage's for ``json.dumps``, and refuse any other object unknown to JSON.
    """
    if not isinstance(value, numbers.Integral):
        raise ValueError(f"JSON cannot hold {reprlib.repr(value)}; put a weight in quotes")
    return int(value)


def _parsed(source: Any) -> Any:
    r"""
    Return the JSON data in ``source``, which is text, bytes, a path, an open file or a dictionary.

    A dictionary is written out and read again, so that it passes the same checks as text.
    """
    if isinstance(source, dict):
        source = json.dumps(source, default=_integer)
    elif isinstance(source, os.PathLike):
        with open(source, "rb") as file:
            source = file.read(MAX_LENGTH + 1)
    elif hasattr(source, "read"):
        source = source.read(MAX_LENGTH + 1)
    if not isinstance(source, (str, bytes, bytearray)):
        raise TypeError(f"give JSON as text, bytes, a Path or a file, not {reprlib.repr(source)}")
    if len(source) > MAX_LENGTH:
        raise LimitError(f"the JSON is over the limit of {MAX_LENGTH} characters")
    try:
        text = source.removeprefix("\ufeff") if isinstance(source, str) else source
        return json.loads(text, object_pairs_hook=_object)
    except ValueError as error:
        hint = "; to read a file, give a Path" if str(source[-5:]) == ".json" else ""
        raise ValueError(f"this is not valid JSON: {error}{hint}") from None


def document(source: Any, name: str) -> dict[str, Any]:
    """Return the object in ``source``, which must be of the format ``name``."""
    try:
        data = _parsed(source)
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None
    if (found := field(data, "format", str)) != header(name)["format"]:
        raise ValueError(f"the JSON has the format {found!r:.60}, not 'sage_wbptree {name}'")
    if (version := field(data, "version", int)) != VERSION:
        raise ValueError(
            f"the JSON has format version {version!r:.40}, "
            f"and this release of sage_wbptree reads version {VERSION}"
        )
    return data


def header(name: str) -> dict[str, object]:
    """Return the fields with which a document of the format ``name`` starts."""
    return {"format": f"sage_wbptree {name}", "version": VERSION}


@overload
def field(data: Any, key: str) -> Any: ...
@overload
def field(data: Any, key: str, kind: type[_Kind]) -> _Kind: ...
def field(data: Any, key: str, kind: type | None = None) -> Any:
    """Return ``data[key]``, or say that it is missing or not of this ``kind``."""
    if not isinstance(data, dict) or key not in data:
        raise ValueError(f"in the JSON, {reprlib.repr(data)} should be an object with {key!r}")
    if kind is not None and type(data[key]) is not kind:
        raise ValueError(
            f"in the JSON, {key!r} must be {_NAMES[kind]}, not {reprlib.repr(data[key])}"
        )
    return data[key]
