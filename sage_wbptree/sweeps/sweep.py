r"""
Sweeps
"""

from __future__ import annotations

import os
import reprlib
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, closing
from typing import TypedDict

from sage.misc.prandom import getrandbits
from sage.rings.integer import Integer
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from ..passports.passport import Passport, PassportsOfWeight
from ..runtime.limits import as_float, options, whole_number
from ..runtime.progress import Progress
from ..runtime.signatures import with_keywords_shown
from ..trees.trees import LWBPTree, LWBPTrees
from .chunks import Chunk, Function, Job, Outcome
from .fingerprint import fingerprint, function_name
from .journal import Journal, Path
from .local import LocalRunner
from .lock import locked
from .released_fingerprint import released_fingerprint
from .remote import RemoteRunner
from .schedule import outcomes
from .threads import ThreadRunner
from .values import decoded, encoded


class SweepError(RuntimeError):
    r"""
    Raised when a sweep fails on an input, which it names and holds as ``input``.

    The original exception is its ``__cause__``. All earlier results were
    delivered and stored. If the executor itself failed, no input is to blame,
    and ``input`` is ``None``.

    EXAMPLES::

        sage: try:
        ....:     sweep(lambda P: 1 / kochetkov_number(P), Passports(2)).run()
        ....: except SweepError as error:
        ....:     print(error.input, "gave", repr(error.__cause__))
        (1^2 -1^2) gave ZeroDivisionError('rational division by zero')
    """

    input: Element | None = None


class _Settings(TypedDict):
    """A plain dictionary, which is how pickles hold it."""

    executor: Executor | None
    path: str | None
    name: str | None
    chunk_size: int | None
    max_pending: int | None


def _stored(journal: Journal, items: Iterator[Element]) -> Iterator[tuple[Element, object]]:
    for index, (text, result) in enumerate(journal.records):
        item = next(items, None)
        if item is None or repr(item) != text:
            ours = "no such input" if item is None else f"{item!r:.200}"
            raise ValueError(
                f"the file belongs to another sweep: its input {index} is {text:.200}, "
                f"and this sweep has {ours}"
            )
        yield item, result


def _recorded(journal: Journal, chunk: Chunk, outcome: Outcome) -> Outcome:
    """Store the results, and return them as the file will give them."""
    records: list[tuple[int, str, object]] = []
    try:
        for item, result in zip(chunk.items, outcome.results):
            records.append((chunk.start + len(records), repr(item), encoded(result)))
    except (TypeError, ValueError) as error:
        outcome = Outcome([], error=error)
    journal.append(records)
    return outcome._replace(results=[decoded(data) for _, _, data in records])


class Sweep(SageObject):
    r"""
    What :func:`~sage_wbptree.sweep` returns. Iterating over it does the work and gives pairs (input, result).

    EXAMPLES::

        sage: sweep(kochetkov_number, Passports(9))
        Sweep of kochetkov_number over Trivial integer passports of total weight 9 (iterate over it, or call run)
    """

    def __init__(self, function: Function, inputs: Iterable[object], settings: _Settings) -> None:
        self._function, self._inputs, self._settings = function, inputs, settings
        self._description = repr(inputs) if isinstance(inputs, Parent) else "an iterable"

    def _repr_(self) -> str:
        return (
            f"Sweep of {function_name(self._function)} over {self._description} "
            "(iterate over it, or call run)"
        )

    def _failure(self, chunk: Chunk, outcome: Outcome) -> SweepError:
        done, error = len(outcome.results), outcome.error
        item, name = chunk.items[done], function_name(self._function)
        what = (
            f"{name} failed on"
            if outcome.blames_input
            else "the executor failed, so there is no result for"
        )
        failure = SweepError(
            f"{what} input {chunk.start + done}, {item!r:.2000}: "
            f"{type(error).__name__}: {error}\n{outcome.note}".rstrip()
        )
        failure.input = item if outcome.blames_input else None
        return failure

    def _journal(self, path: str, stack: ExitStack) -> Journal:
        given = self._settings["name"]
        name = given or fingerprint(self._function)
        file = stack.enter_context(open(path, "a+b"))  # noqa: SIM115
        stack.enter_context(locked(path))
        return Journal(
            file, name, self._description, lambda: given or released_fingerprint(self._function)
        )

    def _outcomes(
        self, job: Job, items: Iterator[Element], start: int
    ) -> Generator[tuple[Chunk, Outcome], None, None]:
        executor = self._settings["executor"]
        size, window = self._settings["chunk_size"], self._settings["max_pending"]
        # Each tree is pickled with its parent, which need be sent only once.
        common: list[object] = [self._inputs] if isinstance(self._inputs, LWBPTrees) else []
        if executor is None:
            local = LocalRunner(job, common, options.threads)
            return outcomes(local, items, start, size, window or 4 * options.threads)
        if isinstance(executor, ThreadPoolExecutor):
            return outcomes(ThreadRunner(job, executor), items, start, size, 1)
        return outcomes(RemoteRunner(job, common, executor), items, start, size, window or 64)

    def __iter__(self) -> Iterator[tuple[Element, object]]:
        inputs, path = self._inputs, self._settings["path"]
        # One draw, before the inputs or the caller can make any, however much is stored.
        job = Job(self._function, int(getrandbits(64)), options.max_seconds, options.max_memory)
        items = (item if isinstance(item, Element) else Passport(item) for item in inputs)
        total = as_float(inputs.cardinality()) if isinstance(inputs, PassportsOfWeight) else None
        done = 0
        with ExitStack() as stack:
            progress = stack.enter_context(Progress("sweep", total))
            journal = None if path is None else self._journal(path, stack)
            if journal is not None:
                for pair in _stored(journal, items):
                    done += 1
                    yield pair
            for chunk, outcome in stack.enter_context(closing(self._outcomes(job, items, done))):
                if journal is not None:
                    outcome = _recorded(journal, chunk, outcome)
                yield from zip(chunk.items, outcome.results)
                # A worker that dies after the last result of its chunk has lost nothing.
                if len(outcome.results) < len(chunk.items):
                    raise self._failure(chunk, outcome) from outcome.error
                progress.update(chunk.start + len(chunk.items))

    def run(self) -> Integer:
        r"""
        Do all the work without keeping the results in memory, and return their number.

        OUTPUT: the number of inputs, with those whose results were stored before

        .. SEEALSO::

            :func:`.read_sweep`

        EXAMPLES::

            sage: sweep(kochetkov_number, Passports(4), path=tmp_filename()).run()
            25
        """
        return Integer(sum(1 for _ in self))


def _positive_or_none(name: str, value: object) -> int | None:
    return None if value is None else whole_number(name, value, 1)


@with_keywords_shown
def sweep(
    function: Function,
    inputs: Iterable[object] | Passport | str,
    executor: Executor | None = None,
    *,
    path: Path | None = None,
    name: str | None = None,
    chunk_size: int | None = None,
    max_pending: int | None = None,
) -> Sweep:
    r"""
    Apply ``function`` to many passports or trees in parallel.

    Nothing runs until the result is iterated over, which gives the pairs
    (input, result) in the order of the inputs, in bounded memory. The random
    numbers of an input depend only on its index and on Sage's random state when
    the sweep starts.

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
      code and of the values that it reads; where there can be none, the name
      is required)
    - ``chunk_size`` -- inputs in one task (default: a tenth of a second's worth)
    - ``max_pending`` -- tasks under way at once; on a cluster, make it a few
      times the number of workers (default: 64, locally 4 for each process)

    OUTPUT: a :class:`.Sweep`, which has not yet started

    .. SEEALSO::

        :func:`read_sweep`

    EXAMPLES::

        sage: counts = sweep(lambda P: LWBPTrees(P).cardinality(), Passports(5))
        sage: sum(count == 1 for P, count in counts)
        27
        sage: orders = sweep(lambda T: T.automorphism_group_order(), Passport("3^10 | 2^15"))
        sage: sorted(order for T, order in orders)
        [1, 2, 2, 3]

    A seed fixes the results, however the work is divided::

        sage: def sample(chunk_size):
        ....:     set_random_seed(1)
        ....:     draw = lambda P: LWBPTrees(P).random_element()
        ....:     return list(sweep(draw, ["3^40 | 2^60"] * 6, chunk_size=chunk_size))
        sage: sample(1) == sample(4)
        True
    """
    if not callable(function) or isinstance(function, (Passport, LWBPTree)):
        raise TypeError(f"the first argument must be a function, not {reprlib.repr(function)}")
    if isinstance(inputs, (Passport, str)):
        inputs = LWBPTrees(Passport(inputs))
    if not hasattr(inputs, "__iter__"):
        raise TypeError(f"the inputs must be a passport or an iterable, not {reprlib.repr(inputs)}")
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"{reprlib.repr(executor)} is not an executor")
    if name is not None and not isinstance(name, str):
        raise TypeError(f"the name must be text, not {reprlib.repr(name)}")
    settings = _Settings(
        executor=getattr(executor, "get_executor", lambda: executor)(),
        path=None if path is None else os.fsdecode(path),
        name=name,
        chunk_size=_positive_or_none("chunk_size", chunk_size),
        max_pending=_positive_or_none("max_pending", max_pending),
    )
    return Sweep(function, inputs, settings)
