r"""
The user's options, and the refusal of work that would pass their limits
"""

from __future__ import annotations

import math
import numbers
import operator
import os
import re
import reprlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import wraps
from typing import Any

Settings = dict[str, float | bool | None]
# For each option, the call of ``wbptree_options`` that gave it its present value, if one did.
_made_by: dict[str, _Change] = {}


class LimitError(ValueError):
    r"""
    Raised instead of starting work that would pass a stated limit.

    EXAMPLES::

        sage: LWBPTrees([1..30], [1..30]).cardinality()
        Traceback (most recent call last):
        ...
        LimitError: counting would take about ...; the limit is ...
    """


class UndecidedError(ValueError):
    r"""
    The ``ValueError`` that is raised where a question on real weights cannot be settled exactly.

    EXAMPLES::

        sage: Passport("e pi | e pi").gcd()
        Traceback (most recent call last):
        ...
        UndecidedError: cannot decide exactly whether ...
    """


@contextmanager
def unless_bad_input() -> Iterator[None]:
    """Leave the block quietly on bad input, but not on a question that is too costly or undecided."""
    try:
        yield
    except (TypeError, ValueError) as error:
        if isinstance(error, (LimitError, UndecidedError)):
            raise


def _machine_memory() -> int:
    """Return the bytes of physical memory, or the container's limit if that is less."""
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    # A container may allow less than the machine has.
    for path in ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError), open(path) as file:
            memory = min(memory, int(file.read()))
    return memory


def _machine_cores() -> int:
    """Return the number of cores on which this process may run."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _checked(name: str, value: Any) -> float | bool | None:
    r"""
    Return ``value`` converted to the type of the option ``name``, or refuse the name or the value.
    """
    if name == "progress":
        if value is not None and not isinstance(value, bool):
            raise TypeError(f"progress must be True, False or None, not {value!r}")
        return value
    if name not in ("threads", "max_seconds", "max_memory"):
        raise TypeError(
            f"there is no option {name!r}; there are threads, max_seconds, max_memory and progress"
        )
    try:
        number = operator.index(value) if name == "threads" else float(value)
    except (TypeError, ValueError):
        kind = "an integer" if name == "threads" else "a number"
        raise TypeError(f"{name} must be {kind}, not {value!r}") from None
    if not number > 0:
        raise ValueError(f"{name} must be positive, not {value!r}")
    return number


class Options:
    r"""
    The type of ``wbptree_options``, the settings of this process.

    - ``threads`` -- how many threads long work may use (default: all cores)
    - ``max_seconds`` -- work estimated to take more processor time is refused
      (default: 600)
    - ``max_memory`` -- work estimated to need more bytes is refused (default:
      half of the machine's memory)
    - ``progress`` -- whether long work shows a progress bar, which needs tqdm
      (default: ``None``, only in a terminal or a notebook)

    EXAMPLES::

        sage: wbptree_options.max_seconds
        600.0
        sage: wbptree_options.max_seconds = 3600
        sage: wbptree_options.max_seconds = 600

    Calling it sets options too. In a ``with`` statement they hold only for its block::

        sage: with wbptree_options(threads=1):
        ....:     LWBPTrees([1..10], [1..10]).cardinality()
        922925494698389
    """

    threads: int
    max_seconds: float
    max_memory: float
    progress: bool | None

    def __init__(self) -> None:
        self.threads = _machine_cores()
        self.max_seconds = 600
        self.max_memory = _machine_memory() // 2
        self.progress = None

    def __setattr__(self, name: str, value: Any) -> None:
        vars(self)[name] = _checked(name, value)
        _made_by.pop(name, None)

    def __call__(self, **changes: Any) -> _Change:
        return _Change(self, {name: _checked(name, value) for name, value in changes.items()})

    def __repr__(self) -> str:
        settings = ", ".join(f"{name}={value!r}" for name, value in vars(self).items())
        return f"wbptree_options({settings})"


class _Change:
    r"""
    The result of ``wbptree_options(...)``, which has set the options at once.

    In a ``with`` statement or as a decorator, it confines the change to the block or the function.
    """

    def __init__(self, options: Options, changes: Settings) -> None:
        self._options, self._changes = options, changes
        self._replaced = {name: vars(options)[name] for name in changes}
        self._open_blocks: list[Settings] = []
        self._set(changes)
        _made_by.update(dict.fromkeys(changes, self))

    def _set(self, settings: Settings) -> None:
        for name, value in settings.items():
            setattr(self._options, name, value)

    def __enter__(self) -> None:
        # The call wbptree_options(...) has set the options already. If nothing has changed one since,
        # the block restores its value from before that call, and otherwise its present value.
        self._open_blocks.append(
            {
                name: replaced if _made_by.get(name) is self else vars(self._options)[name]
                for name, replaced in self._replaced.items()
            }
        )
        self._set(self._changes)

    def __exit__(self, *exception: object) -> None:
        self._set(self._open_blocks.pop())

    def __call__(self, function: Callable[..., object]) -> Callable[..., object]:
        # As a decorator, it first undoes the change that the call wbptree_options(...) has made.
        self.__enter__()
        self.__exit__()

        @wraps(function)
        def with_options(*arguments: object, **keywords: object) -> object:
            with self._options(**self._changes):
                return function(*arguments, **keywords)

        return with_options

    def __repr__(self) -> str:
        return repr(self._options)


options = Options()


def as_float(number: int) -> float:
    """Return ``number`` as a float for an estimate, capped far above any limit."""
    return float(min(number, 10**100))


def is_affordable(seconds: float, memory: float = 0) -> bool:
    """Return whether work of this estimated cost is within the limits."""
    return seconds <= options.max_seconds and memory <= options.max_memory


def _amount(value: float) -> str:
    """Return seconds or gigabytes as rounded text for an error message."""
    if value >= 1e90 or math.isnan(value):
        return "1e+90 or more"
    return f"{value:.0f}" if 10 <= value < 1e6 else f"{value:.2g}"


def refusal(work: str, seconds: float, memory: float = 0, bound: str = "about") -> LimitError:
    """Return the error that refuses ``work``, with its estimate and the way out."""
    needs, limits, names = [], [], []
    if memory <= options.max_memory or seconds > options.max_seconds:
        needs.append(f"{_amount(seconds)} s")
        limits.append(f"{_amount(options.max_seconds)} s")
        names.append("wbptree_options.max_seconds")
    if memory > options.max_memory:
        needs.append(f"{_amount(memory / 1e9)} GB")
        limits.append(f"{_amount(options.max_memory / 1e9)} GB")
        names.append("wbptree_options.max_memory")
    return LimitError(
        f"{work} would take {bound} {' and '.join(needs)}; the limit is {' and '.join(limits)} "
        f"(raise {' and '.join(names)} to allow it)"
    )


def afford(work: str, seconds: float, memory: float = 0) -> None:
    """Refuse ``work`` if its estimated cost is past the limits."""
    if not is_affordable(seconds, memory):
        raise refusal(work, seconds, memory)


def whole_number(name: str, value: Any, least: int | None = None) -> int:
    """Return the option ``name``, which must be an integer from ``least`` on."""
    # At Sage's prompt, 8/2 is a rational number.
    is_rational = isinstance(value, numbers.Rational) and not isinstance(value, bool)
    if not is_rational or value != int(value):
        shown = reprlib.repr(value)
        # SR(3) and GF(5)(3) print as integers do.
        if re.fullmatch("-?[0-9]+", shown):
            shown = f"the {type(value).__name__} {shown}; convert it with ZZ(...)"
        raise TypeError(f"{name} must be an integer, not {shown}")
    if least is not None and int(value) < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    return int(value)


def flag(name: str, value: Any) -> bool:
    """Return the option ``name``, which must be ``True`` or ``False``."""
    if value not in (True, False):
        raise TypeError(f"{name} must be True or False, not {reprlib.repr(value)}")
    return bool(value)
