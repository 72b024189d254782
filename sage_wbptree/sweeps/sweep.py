r"""
Sweeps
"""

from __future__ import annotations

import os
import pickle
import reprlib
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import wait
from contextlib import ExitStack
from itertools import islice
from typing import Any

from sage.misc.prandom import getrandbits
from sage.rings.integer import Integer
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from ..algorithms.limits import as_float, options, whole_number
from ..algorithms.progress import Progress
from ..passports.by_weight import PassportsOfWeight
from ..passports.passport import Passport
from ..sets.trees import LWBPTrees
from .chunks import Chunk, Outcome
from .fingerprint import fingerprint, function_name
from .journal import Journal
from .local import local_processes
from .remote import submitter
from .values import decoded, encoded

_CHUNK_SECONDS = 0.1
_LARGEST_CHUNK = 1000
_MISSING = object()


class SweepError(RuntimeError):
    r"""
    Raised when a sweep fails on an input, which it names and holds as ``input``.

    The original exception is its ``__cause__``. All earlier results were
    delivered and stored.

    EXAMPLES::

        sage: try:
        ....:     sweep(lambda P: 1 / kochetkov_number(P), Passports(2)).run()
        ....: except SweepError as error:
        ....:     print(error.input, "gave", repr(error.__cause__))
        (1^2 -1^2) gave ZeroDivisionError('rational division by zero')
    """

    input: Any = None


class Sweep(SageObject):
    r"""
    What :func:`sweep` returns. Iterating over it does the work and gives pairs (input, result).

    EXAMPLES::

        sage: sweep(kochetkov_number, Passports(9))
        Sweep of kochetkov_number over Trivial integer passports of total weight 9 (iterate over it, or call run)
    """

    def __init__(self, function: Callable[[Any], Any], inputs: Any, **settings: Any) -> None:
        self._function, self._inputs, self._settings = function, inputs, settings
        self._description = repr(inputs) if isinstance(inputs, Parent) else "an iterable"

    def _repr_(self) -> str:
        return (
            f"Sweep of {function_name(self._function)} over {self._description} "
            "(iterate over it, or call run)"
        )

    def _failure(self, index: int, item: Any, error: BaseException, note: str = "") -> SweepError:
        failure = SweepError(
            f"{function_name(self._function)} failed on input {index}, {item!r:.2000}: "
            f"{type(error).__name__}: {error}{note}"
        )
        failure.input = item
        return failure

    def _stored(self, journal: Journal, items: Iterator[Any]) -> Iterator[tuple[Any, Any]]:
        for index, (text, result) in enumerate(journal.records):
            item = next(items, _MISSING)
            if item is _MISSING or repr(item) != text:
                ours = "no such input" if item is _MISSING else f"{item!r:.200}"
                raise ValueError(
                    f"the file belongs to another sweep: its input {index} is {text:.200}, "
                    f"and this sweep has {ours}"
                )
            yield item, result

    def _outcomes(
        self, items: Iterator[Any], stack: ExitStack
    ) -> Iterator[tuple[list[Any], Outcome]]:
        """Keep the executor busy, and give the chunks in order, each with its outcome."""
        executor, fixed_size = self._settings["executor"], self._settings["chunk_size"]
        if executor is None:
            submit = stack.enter_context(local_processes(self._function))
        else:
            submit = submitter(executor, self._function)
        window = self._settings["max_pending"] or (4 * options.threads if executor is None else 64)
        trees = self._inputs if isinstance(self._inputs, LWBPTrees) else None
        limits = {"max_seconds": options.max_seconds}
        pending: deque[tuple[list[Any], Any]] = deque()
        stack.callback(lambda: [future.cancel() for _, future in pending if executor is not None])
        size = fixed_size or 1
        while True:
            while len(pending) < window and (batch := list(islice(items, size))):
                shipped = batch if trees is None else [tree._rotation for tree in batch]
                pending.append((batch, submit(Chunk(trees, shipped, getrandbits(64), limits))))
            if not pending:
                return
            batch, future = pending[0]
            # Short waits, because Sage's handler of Ctrl-C does not end a long one.
            while not future.done():
                wait([future], 0.1)
            pending.popleft()
            try:
                outcome = future.result()
            except Exception as error:
                outcome = Outcome(
                    [], 0, error, "(the executor failed, on this input or a later one)"
                )
            outcome = pickle.loads(outcome) if isinstance(outcome, bytes) else outcome
            yield batch, outcome
            fitting = int(len(batch) * _CHUNK_SECONDS / (outcome.seconds + 1e-6))
            size = fixed_size or max(1, min(fitting, 4 * len(batch), _LARGEST_CHUNK))

    def _recorded(
        self, journal: Journal, start: int, batch: list[Any], outcome: Outcome
    ) -> Outcome:
        records: list[tuple[int, str, Any]] = []
        try:
            for item, result in zip(batch, outcome.results):
                records.append((start + len(records), repr(item), encoded(result)))
        except (TypeError, ValueError) as error:
            outcome = outcome._replace(error=error, trace="")
        journal.append(records)
        return outcome._replace(results=[decoded(data) for _, _, data in records])

    def __iter__(self) -> Iterator[tuple[Any, Any]]:
        inputs, path = self._inputs, self._settings["path"]
        items = (item if isinstance(item, Element) else Passport(item) for item in inputs)
        total = as_float(inputs._cardinality) if isinstance(inputs, PassportsOfWeight) else None
        done, journal = 0, None
        with ExitStack() as stack:
            progress = stack.enter_context(Progress("sweep", total))
            if path is not None:
                name = self._settings["name"] or fingerprint(self._function)
                journal = Journal(stack.enter_context(open(path, "a+b")), name, self._description)
                for pair in self._stored(journal, items):
                    done += 1
                    yield pair
            for batch, outcome in self._outcomes(items, stack):
                if journal is not None:
                    outcome = self._recorded(journal, done, batch, outcome)
                yield from zip(batch, outcome.results)
                done += len(outcome.results)
                if outcome.error is not None:
                    item, note = batch[len(outcome.results)], f"\n{outcome.trace}".rstrip()
                    raise self._failure(done, item, outcome.error, note) from outcome.error
                progress.update(done)

    def run(self) -> Integer:
        r"""
        Do all the work without keeping the results in memory, and return their number.

        EXAMPLES::

            sage: sweep(kochetkov_number, Passports(4), path=tmp_filename()).run()
            25
        """
        return Integer(sum(1 for _ in self))


def _positive_or_none(name: str, value: Any) -> int | None:
    return None if value is None else whole_number(name, value, 1)


def sweep(
    function: Callable[[Any], Any],
    inputs: Any,
    executor: Any = None,
    *,
    path: Any = None,
    name: str | None = None,
    chunk_size: int | None = None,
    max_pending: int | None = None,
) -> Sweep:
    r"""
    Apply ``function`` to many passports or trees in parallel.

    Nothing runs until the result is iterated over, which gives the pairs
    (input, result) in the order of the inputs, in bounded memory.

    INPUT:

    - ``function`` -- of one argument; it may be typed at the prompt
    - ``inputs`` -- ``Passports(n)``, a set of trees, any iterable of passports
      or trees, or one passport, which stands for its trees
    - ``executor`` -- any ``concurrent.futures.Executor``, such as Dask's
      ``Client().get_executor()`` (default: local processes, as many as
      ``wbptree_options.threads``)
    - ``path`` -- a file to which results are appended; the same call resumes
      after what it holds, and refuses the file of another sweep
    - ``name`` -- identifies the function in that file (default: a digest of its
      code, which changes when it is edited or Python is upgraded)
    - ``chunk_size`` -- inputs in one task (default: a tenth of a second's worth)
    - ``max_pending`` -- tasks under way at once; on a cluster, make it a few
      times the number of workers (default: 64, locally 4 for each process)

    EXAMPLES::

        sage: counts = sweep(lambda P: LWBPTrees(P).cardinality(), Passports(5))
        sage: sum(count == 1 for P, count in counts)
        27
        sage: orders = sweep(lambda T: T.automorphism_group_order(), Passport("3^10 | 2^15"))
        sage: sorted(order for T, order in orders)
        [1, 2, 2, 3]
    """
    if not callable(function):
        raise TypeError(f"the first argument must be a function, not {reprlib.repr(function)}")
    if isinstance(inputs, (Passport, str)):
        inputs = LWBPTrees(inputs)
    if not hasattr(inputs, "__iter__"):
        raise TypeError(f"the inputs must be a passport or an iterable, not {reprlib.repr(inputs)}")
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"{reprlib.repr(executor)} is not an executor")
    if name is not None and not isinstance(name, str):
        raise TypeError(f"the name must be text, not {reprlib.repr(name)}")
    return Sweep(
        function,
        inputs,
        executor=executor.get_executor() if hasattr(executor, "get_executor") else executor,
        path=None if path is None else os.fspath(path),
        name=name,
        chunk_size=_positive_or_none("chunk_size", chunk_size),
        max_pending=_positive_or_none("max_pending", max_pending),
    )
