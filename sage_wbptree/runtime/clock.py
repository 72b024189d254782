r"""
Work whose cost is not known beforehand, and which is tried against the clock
"""

from __future__ import annotations

import math
import resource
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Self, TypeVar

from .limits import LimitError, afford, options, refusal
from .progress import Progress

Item = TypeVar("Item")
# The remaining time of a loop is extrapolated only after the loop has used this fraction of
# max_seconds, since its first few items say little about the rest.
_TRIAL_SHARE = 1 / 20
# Work that has a rough estimate, or that grows like a power, is judged after this fraction.
_SHORT_TRIAL_SHARE = 1 / 300
# A step takes about a microsecond. Work is not even tried if that is this many times too slow.
_SECONDS_PER_STEP, _HOPELESS = 1e-6, 1e4
# Reading the processor's time is slow, so a loop of short steps does it only this often, in seconds.
_GLANCE = 0.01


def _peak_memory() -> int:
    """Return the most bytes that this process has used so far."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else 1024 * peak


class Clock:
    r"""
    Refuses the ``work`` once it has passed ``max_seconds``, or is plainly going to.

    EXAMPLES::

        sage: from sage_wbptree.runtime.clock import Clock
        sage: with wbptree_options(max_seconds=0.01):
        ....:     [factorial(10^5) for _ in Clock("this").over(range(10^9))]
        Traceback (most recent call last):
        ...
        LimitError: this would take at least ... s; the limit is 0.01 s ...
    """

    def __init__(self, work: str, advice: str = "") -> None:
        self._work, self._advice, self._start = work, advice, time.process_time()
        self._peak, self._next_glance = _peak_memory(), 0.0

    def spent(self) -> float:
        """Return the processor's seconds since this clock was made."""
        return time.process_time() - self._start

    def expect(self, seconds: float = 0, memory: float = 0) -> None:
        """Refuse to go on if the time so far, plus the expected ``seconds``, passes the limit."""
        seconds += self.spent()
        if seconds > options.max_seconds or memory > options.max_memory:
            error = refusal(self._work, seconds, memory, "at least")
            raise LimitError(f"{error}; {self._advice}") if self._advice else error

    def over(self, items: Sequence[Item]) -> Iterator[Item]:
        r"""
        Iterate over ``items``, and refuse once their mean time so far predicts passing the limit.

        The prediction is a lower bound provided that later items are no cheaper than earlier ones.
        """
        start = time.process_time()
        for done, item in enumerate(items):
            spent = time.process_time() - start
            has_a_pace = done > 0 and spent > _TRIAL_SHARE * options.max_seconds
            self.expect(spent / done * (len(items) - done) if has_a_pace else 0)
            yield item

    def go_on(self, *_: object) -> None:
        """Refuse if the time or the memory that has been used is past its limit; this is cheap."""
        if (now := time.monotonic()) >= self._next_glance:
            self._next_glance = now + _GLANCE
            self.expect(0, _peak_memory() - self._peak)

    def during(self, items: Iterable[Item]) -> Iterator[Item]:
        """Iterate over ``items``, for as long as the work may :meth:`go_on`."""
        for item in items:
            self.go_on()
            yield item

    def growing(self, n: int) -> Iterator[int]:
        """
        Iterate over 1, ..., ``n`` for work that grows like a power, unless that will pass the limit.

        The exponent is measured from half of the way so far, and 1 is taken off it for safety.
        """
        start, spent = self.spent(), [0.0]
        for done in range(n):
            if done > 3 and spent[done] > _SHORT_TRIAL_SHARE * options.max_seconds:
                growth = spent[done] / max(spent[done // 2], _GLANCE / 10)
                exponent = min(10.0, math.log(growth, done / (done // 2)) - 1)
                self.expect(spent[done] * ((n / done) ** max(exponent, 1) - 1))
            yield done + 1
            spent.append(self.spent() - start)


class RoughEstimate(Clock):
    r"""
    The clock and the progress bar of ``work`` whose ``steps`` and ``memory`` are roughly known.

    The cost of a step is measured in a short trial. Once ``may_be_cut()`` holds, the work may need
    far fewer steps, so the trial is longer.

    EXAMPLES::

        sage: from sage_wbptree.runtime.clock import RoughEstimate
        sage: with wbptree_options(max_seconds=3), RoughEstimate("this", 1e9r, 0r) as estimate:
        ....:     for done in range(1, 10^9):
        ....:         estimate.tick(done)
        Traceback (most recent call last):
        ...
        LimitError: this would take about ... s; the limit is 3 s ...
    """

    def __init__(
        self, work: str, steps: float, memory: float, may_be_cut: Callable[[], bool] = bool
    ) -> None:
        if steps * _SECONDS_PER_STEP > _HOPELESS * options.max_seconds:
            afford(work, steps * _SECONDS_PER_STEP, memory)
        super().__init__(work)
        self._steps, self._memory, self._may_be_cut = steps, memory, may_be_cut
        self._progress = Progress("counting", steps)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._progress.__exit__()

    def tick(self, done: int) -> None:
        """Record that ``done`` steps are done, and refuse if the rest would pass a limit."""
        if time.monotonic() < self._next_glance:
            return
        self._progress.update(done)
        trial = _TRIAL_SHARE if self._may_be_cut() else _SHORT_TRIAL_SHARE
        if (spent := self.spent()) > max(trial * options.max_seconds, 5 * _GLANCE):
            afford(self._work, spent * self._steps / done, self._memory)
        self.go_on()
