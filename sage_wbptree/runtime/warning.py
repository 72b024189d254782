r"""
Warning the user that an input was read by a guess
"""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_PACKAGE = __name__.partition(".")[0] + "."
_is_silent = ContextVar("is_silent", default=False)


@contextmanager
def silently() -> Iterator[None]:
    """Give none of our warnings in this block; Python's filters and their memory stay untouched."""
    token = _is_silent.set(True)
    try:
        yield
    finally:
        _is_silent.reset(token)


def warn(message: str) -> None:
    r"""
    Give a ``UserWarning`` at the user's own line.

    Python shows each text only once for a line. So the ``message`` holds no value of the user's,
    or a loop would print it at every turn.
    """
    if _is_silent.get():
        return
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
