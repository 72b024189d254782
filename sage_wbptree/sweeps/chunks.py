r"""
The work that a sweep hands to an executor
"""

from __future__ import annotations

import pickle
import time
import traceback
from collections.abc import Callable
from typing import Any, NamedTuple

from sage.misc.randstate import set_random_seed

from ..algorithms.limits import options


class Outcome(NamedTuple):
    r"""
    The ``results`` of a chunk up to its first failure, with the ``error`` and its ``trace``.

    EXAMPLES::

        sage: from sage_wbptree.sweeps.chunks import Chunk
        sage: outcome = Chunk(None, [1, 0], 0, {}).run(lambda n: 1/n)
        sage: outcome.results, outcome.error
        ([1], ZeroDivisionError('rational division by zero'))
    """

    results: list[Any]
    seconds: float
    error: BaseException | None = None
    trace: str = ""


class Chunk(NamedTuple):
    r"""
    Some inputs, or the bare rotations of some trees of one ``parent``.

    EXAMPLES::

        sage: from sage_wbptree.sweeps.chunks import Chunk
        sage: Chunk(None, [1, 2], 0, {}).items
        [1, 2]
    """

    parent: Any
    items: list[Any]
    seed: int
    limits: dict[str, Any]

    def run(self, function: Callable[[Any], Any]) -> Outcome:
        r"""
        Apply ``function`` to each input, in this process as it is.

        EXAMPLES::

            sage: from sage_wbptree.sweeps.chunks import Chunk
            sage: Chunk(None, [1, 2], 0, {}).run(factorial).results
            [1, 2]
        """
        start, results = time.perf_counter(), []
        try:
            for item in self.items:
                results.append(function(item if self.parent is None else self.parent._make(item)))
        except Exception as error:
            return Outcome(results, time.perf_counter() - start, error, traceback.format_exc())
        return Outcome(results, time.perf_counter() - start)

    def run_in_worker(self, function: Callable[[Any], Any]) -> bytes:
        r"""
        Run with a random seed of its own and on one thread, and return the pickled outcome.

        EXAMPLES::

            sage: from sage_wbptree.sweeps.chunks import Chunk
            sage: loads(Chunk(None, [3], 0, {}).run_in_worker(factorial), compress=False).results
            [6]
        """
        set_random_seed(self.seed)
        with options(threads=1, progress=False, **self.limits):
            outcome = self.run(function)
        if outcome.error is not None and _pickling_error(outcome.error):
            outcome = outcome._replace(error=RuntimeError(repr(outcome.error)))
        try:
            return pickle.dumps(outcome)
        except Exception:
            index, cause = next(
                (i, cause) for i, cause in enumerate(map(_pickling_error, outcome.results)) if cause
            )
            error = TypeError(f"the result cannot be sent back from the worker: {cause}")
            return pickle.dumps(Outcome(outcome.results[:index], outcome.seconds, error))


def _pickling_error(value: Any) -> Exception | None:
    try:
        pickle.loads(pickle.dumps(value))
    except Exception as error:
        return error
    return None
