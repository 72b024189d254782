r"""
The signatures that users see, after a question mark at Sage's prompt and after a wrong call

For a class, Sage shows the ``__call__`` of its instances, and for a function it takes arguments that
need a keyword for positional ones. It prefers an attribute ``_sage_argspec_``, which is set here.
"""

from __future__ import annotations

import inspect
import reprlib
from collections.abc import Callable, Sequence
from functools import wraps
from types import MethodType
from typing import NoReturn, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., object])


def _arguments(function: Callable[..., object], skipped: int = 0) -> inspect.FullArgSpec:
    r"""
    Return the signature of ``function`` for Sage's help, without annotations.

    The first ``skipped`` arguments, such as ``cls``, are left out.
    """
    found = inspect.getfullargspec(inspect.unwrap(function))
    # Sage fails on a signature that has both named and unnamed keywords.
    unnamed = None if found.kwonlyargs else found.varkw
    return found._replace(args=found.args[skipped:], varkw=unnamed, annotations={})


def with_keywords_shown(function: Function) -> Function:
    """Let Sage show the true signature of a ``function`` with arguments that need a keyword."""
    vars(function)["_sage_argspec_"] = lambda: _arguments(function)
    return function


def constructor(function: Function) -> Function:
    """Let a ``__classcall__`` answer wrong arguments in the name of its class."""

    @wraps(function)
    def construct(cls: type, *arguments: object, **options: object) -> object:
        try:
            return function(cls, *arguments, **options)
        except TypeError:
            require_fit(cls.__name__, MethodType(function, cls), arguments, options)
            raise

    return cast(Function, construct)


def require_fit(
    name: str,
    method: Callable[..., object],
    arguments: Sequence[object],
    options: dict[str, object],
) -> None:
    """Say how to call ``method``, which users know as ``name``, if it does not take these arguments."""
    signature = inspect.signature(method)
    try:
        signature.bind(*arguments, **options)
    except TypeError as error:
        plain = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
        raise TypeError(f"{error}; the call is {name}{inspect.Signature(plain)}") from None


class _CallDescriptor:
    r"""
    A ``__call__`` that works as usual on instances, and on the class shows the constructor's
    signature.
    """

    def __init__(self, method: Callable[..., object]) -> None:
        self._method = method

    def __get__(self, instance: object, owner: type) -> Callable[..., object]:
        if instance is not None:
            return MethodType(self._method, instance)

        @wraps(self._method)
        def call(*arguments: object, **options: object) -> object:
            return self._method(*arguments, **options)

        # Sage makes the subclass X_with_category for instances. It is looked up when help on an
        # instance is asked for, which should show the true __call__.
        if owner.__name__.endswith("_with_category"):
            return self._method
        inherited = getattr(owner, "__classcall__", vars(owner).get("__init__", call))
        make = vars(owner).get("__classcall_private__", inherited)
        vars(call)["_sage_argspec_"] = lambda: _arguments(make, 1)
        return call


def with_constructor_shown(method: Function) -> Function:
    """Let Sage show a class by its constructor, and not by this ``__call__`` of its instances."""
    return cast(Function, _CallDescriptor(method))


@with_constructor_shown
def not_callable(self: object, *arguments: object, **options: object) -> NoReturn:
    """Refuse to call an element; it has this ``__call__`` only so that Sage shows its constructor."""
    raise TypeError(f"{reprlib.repr(self)} is not a function")
