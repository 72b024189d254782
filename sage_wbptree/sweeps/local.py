r"""
The default executor: forked processes, which inherit the function as it is
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from ..algorithms.limits import options
from .chunks import Chunk

_function: Callable[[Any], Any]


def _exit_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


def _start_worker(function: Callable[[Any], Any], parent: int) -> None:
    global _function
    _function = function
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with, args=(parent,), daemon=True).start()


def _run(chunk: Chunk) -> bytes:
    return chunk.run_in_worker(_function)


@contextmanager
def local_processes(function: Callable[[Any], Any]) -> Iterator[Callable[[Chunk], Future[Any]]]:
    r"""
    Provide a way to submit chunks to one process for each of ``wbptree_options.threads``.

    The processes are killed at the end, or soon after this one is.

    EXAMPLES::

        sage: from sage_wbptree.sweeps.chunks import Chunk
        sage: from sage_wbptree.sweeps.local import local_processes
        sage: with local_processes(lambda n: n + 1) as submit:
        ....:     loads(submit(Chunk(None, [1], 0, {})).result(), compress=False).results
        [2]
    """
    pool = ProcessPoolExecutor(
        options.threads, multiprocessing.get_context("fork"), _start_worker, (function, os.getpid())
    )
    try:
        yield lambda chunk: pool.submit(_run, chunk)
    finally:
        # Before Python 3.14, a pool has no public way to end work that is running.
        for process in list(pool._processes.values()):
            process.kill()
        pool.shutdown()
