r"""
Running chunks on the user's executor

Sage can neither start nor call PARI outside the main thread of a process, and
Dask runs its tasks in other threads. So what is shipped is a small relay that
imports nothing of Sage. Off the main thread, it hands the chunk to a process
of its own, which lives as long as that thread.
"""

from __future__ import annotations

import os
import pickle
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from .chunks import Chunk, Outcome


def run_shipped(payload: bytes) -> bytes:
    r"""
    Run a pickled chunk with its function, after loading the parts of Sage that the sender had.

    EXAMPLES::

        sage: import pickle
        sage: from sage_wbptree.sweeps.chunks import Chunk
        sage: from sage_wbptree.sweeps.remote import run_shipped
        sage: payload = pickle.dumps(([], pickle.dumps(abs), pickle.dumps(Chunk(None, [-1], 0, {}))))
        sage: pickle.loads(run_shipped(payload)).results
        [1]
    """
    try:
        parts, function, chunk = pickle.loads(payload)
        for part in parts:
            if part not in sys.modules and find_spec(part):
                import_module(part)
        return pickle.loads(chunk).run_in_worker(pickle.loads(function))
    except Exception as error:
        failure = RuntimeError(f"a worker could not load the function or its input: {error!r}")
        return pickle.dumps(Outcome([], 0, failure))


def _serve() -> None:
    """Answer the relay on the standard streams, which the function itself must not touch."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    while requests.peek(1):
        pickle.dump(run_shipped(pickle.load(requests)), answers)
        answers.flush()


def _relay() -> Callable[[bytes], bytes]:
    # A nested function is pickled by value; it may use no global of this module.
    def relay(payload):  # type: ignore[no-untyped-def]
        import importlib
        import json
        import pickle
        import subprocess
        import sys
        import threading

        thread = threading.current_thread()
        if thread is threading.main_thread():
            return importlib.import_module("sage_wbptree.sweeps.remote").run_shipped(payload)
        helper = vars(thread).get("sage_wbptree_helper")
        if helper is None or helper.poll() is not None:
            start = (
                "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
                "import sage_wbptree.sweeps.remote as remote; remote._serve()"
            )
            helper = vars(thread)["sage_wbptree_helper"] = subprocess.Popen(
                [sys.executable, "-c", start, json.dumps(list(map(str, sys.path)))],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
            )
        try:
            pickle.dump(payload, helper.stdin)
            helper.stdin.flush()
            return pickle.load(helper.stdout)
        except (EOFError, OSError):
            raise RuntimeError(f"a worker's process ended with status {helper.wait()}") from None

    return relay


def _dumps(value: Any) -> bytes:
    try:
        import cloudpickle
    except ImportError:
        raise ModuleNotFoundError(
            "a sweep on an executor of other processes needs: pip install cloudpickle"
        ) from None
    return cloudpickle.dumps(value)


class _Relay:
    """Unpickles as the bare relay function."""

    def __init__(self) -> None:
        self._pickled = _dumps(_relay())

    def __reduce__(self) -> tuple[Any, ...]:
        return pickle.loads, (self._pickled,)

    def __call__(self, payload: bytes) -> bytes:
        return pickle.loads(self._pickled)(payload)


def submitter(executor: Any, function: Callable[[Any], Any]) -> Callable[[Chunk], Any]:
    r"""
    Return a way to submit chunks to ``executor``.

    EXAMPLES::

        sage: from concurrent.futures import ThreadPoolExecutor
        sage: from sage_wbptree.sweeps.chunks import Chunk
        sage: from sage_wbptree.sweeps.remote import submitter
        sage: with ThreadPoolExecutor(1r) as executor:
        ....:     submitter(executor, abs)(Chunk(None, [-1], 0, {})).result().results
        [1]
    """
    if isinstance(executor, ThreadPoolExecutor):
        return lambda chunk: executor.submit(chunk.run, function)
    relay = _Relay()
    try:
        pickled = _dumps(function)
    except Exception as error:
        raise TypeError(f"the function cannot be sent to the executor: {error}") from error
    parts = [name for name in list(sys.modules) if name.startswith("sage.all")]
    return lambda chunk: executor.submit(relay, pickle.dumps((parts, pickled, pickle.dumps(chunk))))
