r"""
Keeping the sweeps of other processes out of a file

A ``lockf`` lock ends when its process closes any descriptor of the file, as
every reader does. This one belongs to a descriptor of its own.
"""

from __future__ import annotations

import fcntl
import os
import struct
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from . import descriptors

# By process, device and inode.
_locks: dict[tuple[int, int, int], int] = {}
_holders: Counter[tuple[int, int, int]] = Counter()


def _acquire(path: str) -> int:
    descriptor = descriptors.withhold(os.open(path, os.O_RDWR))
    try:
        if sys.platform == "linux":
            # Unlike flock, this also excludes the lockf of version 1.0.0. Zeros mean all bytes.
            fcntl.fcntl(descriptor, fcntl.F_OFD_SETLK, struct.pack("h62x", fcntl.F_WRLCK))
        else:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        descriptors.close(descriptor)
        if isinstance(error, (BlockingIOError, PermissionError)):
            raise ValueError(f"{path} is in use by another sweep") from None
        raise
    return descriptor


@contextmanager
def locked(path: str) -> Iterator[None]:
    """Hold the lock. One process shares it, so that a sweep left unfinished blocks no other."""
    status = os.stat(path)
    key = os.getpid(), status.st_dev, status.st_ino
    if key not in _locks:
        _locks[key] = _acquire(path)
    _holders[key] += 1
    try:
        yield
    finally:
        _holders[key] -= 1
        if not _holders[key]:
            del _holders[key]
            descriptors.close(_locks.pop(key))
