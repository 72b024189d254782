r"""
Telling one function from another, across sessions

Two functions typed at the prompt may both be called ``f`` or ``<lambda>``. The
fingerprint covers their code, the plain constants that they read, and the
functions of the same module that they call.
"""

from __future__ import annotations

import hashlib
import numbers
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from types import CodeType, FunctionType, MethodType
from typing import Any

from ..passports.passport import Passport


def _code_objects(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _code_objects(constant)


def _function_facts(function: FunctionType, seen: set[int]) -> Iterator[str]:
    values = [function.__defaults__, sorted((function.__kwdefaults__ or {}).items())]
    for code in _code_objects(function.__code__):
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


def _if_constant(value: Any) -> Any:
    """Lists and the like may be the function's scratch space, so they do not count."""
    return None if isinstance(value, (list, dict, set)) else value


def _facts(value: Any, seen: set[int]) -> Iterator[str]:
    if value is None or isinstance(value, (numbers.Number, str, bytes, Passport)):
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


def function_name(function: Any) -> str:
    r"""
    Return a short name for ``function``.

    EXAMPLES::

        sage: from sage_wbptree.sweeps.fingerprint import function_name
        sage: function_name(kochetkov_number)
        'kochetkov_number'
    """
    if isinstance(function, partial):
        return function_name(function.func)
    name = getattr(function, "__name__", None) or repr(function)
    return type(function).__name__ if " at 0x" in name else name


def fingerprint(function: Any) -> str:
    r"""
    Return the name of ``function`` with a digest of what it does.

    A function of this package is known by its name, which outlasts a release.

    EXAMPLES::

        sage: from sage_wbptree.sweeps.fingerprint import fingerprint
        sage: fingerprint(lambda P: P.gcd()) == fingerprint(lambda P: P.gcd())
        True
        sage: fingerprint(lambda P: P.gcd()) == fingerprint(lambda P: P.has_tree())
        False
    """
    if str(getattr(function, "__module__", "")).startswith("sage_wbptree.") and isinstance(
        function, FunctionType
    ):
        return function.__qualname__
    facts = "\n".join(_facts(function, set())).encode("utf-8", "backslashreplace")
    return f"{function_name(function)} {hashlib.sha256(facts).hexdigest()[:16]}"
