r"""
The fingerprint of 16 digits, which the earliest sweep files hold

It passes over lists, Sage's objects, wrappers and the functions of other
modules. So it is believed only for a *plain* function, which reads none of them
but what a library exports under that very name. The digest must never change.
"""

from __future__ import annotations

import hashlib
import numbers
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from types import FunctionType, MethodType, ModuleType

from ..passports.passport import Passport
from .fingerprint import closure, code_objects, function_name, globals_read
from .library import exported_names, library_name

_CONSTANTS = (numbers.Number, str, bytes, Passport)


def _function_facts(function: FunctionType, seen: set[int]) -> Iterator[str]:
    values: list[object] = [function.__defaults__, sorted((function.__kwdefaults__ or {}).items())]
    for code in code_objects(function.__code__):
        yield f"{code.co_code.hex()} {code.co_names}"
        values += [
            code.co_consts,
            *(_if_constant(function.__globals__.get(n)) for n in code.co_names),
        ]
    for cell in function.__closure__ or ():
        with suppress(ValueError):
            values.append(_if_constant(cell.cell_contents))
    for value in values:
        if not isinstance(value, FunctionType) or value.__module__ == function.__module__:
            yield from _facts(value, seen)


def _if_constant(value: object) -> object:
    return None if isinstance(value, (list, dict, set)) else value


def _facts(value: object, seen: set[int]) -> Iterator[str]:
    if value is None or isinstance(value, _CONSTANTS):
        yield repr(value)
    elif isinstance(value, (frozenset, set)):
        yield from sorted(fact for item in value for fact in _facts(item, seen))
    elif isinstance(value, (tuple, list)):
        for item in value:
            yield from _facts(item, seen)
    elif callable(value) and id(value) not in seen:
        seen.add(id(value))
        if isinstance(value, FunctionType):
            yield from _function_facts(value, seen)
        elif isinstance(value, partial):
            yield from _facts((value.func, value.args, sorted(value.keywords.items())), seen)
        elif isinstance(value, MethodType):
            yield from _facts((value.__func__, value.__self__), seen)


def _is_imported(name: str, value: object) -> bool:
    """Whether the global ``name`` means what an import statement makes it mean."""
    if isinstance(value, ModuleType):
        return library_name(value) is not None
    return (library_name(value) or "").endswith(f".{name}") or name in exported_names(value)


def _is_constant(value: object) -> bool:
    # The digest flattens nested tuples.
    items = value if type(value) is tuple or type(value) is frozenset else [value]
    return all(item is None or isinstance(item, _CONSTANTS) for item in items)


def _is_plain(function: object, seen: set[int]) -> bool:
    if id(function) in seen:
        return True
    seen.add(id(function))
    if isinstance(function, partial):
        arguments = [*function.args, *function.keywords.values()]
        return all(map(_is_constant, arguments)) and _is_plain(function.func, seen)
    if isinstance(function, MethodType):
        return _is_constant(function.__self__) and _is_plain(function.__func__, seen)
    if library_name(function):
        return True
    if not isinstance(function, FunctionType) or vars(function):
        return False
    variables = [v for name, v in globals_read(function).items() if not _is_imported(name, v)]
    variables += closure(function).values()
    defaults = [*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()]
    # A variable that holds a list has the digest of one that holds None.
    return all(value is not None for value in variables) and all(
        value.__module__ == function.__module__ and _is_plain(value, seen)
        if isinstance(value, FunctionType)
        else _is_constant(value)
        for value in variables + defaults
    )


def released_fingerprint(function: object) -> str | None:
    """Return what the earliest sweep files hold for ``function``, if it is plain."""
    if not _is_plain(function, set()):
        return None
    facts = "\n".join(_facts(function, set())).encode("utf-8", "backslashreplace")
    return f"{function_name(function)} {hashlib.sha256(facts).hexdigest()[:16]}"
