r"""
The file of a sweep: JSON Lines, with a header and then one line for each input in order

A kill can damage only the end of the last line, which is then written again.
"""

from __future__ import annotations

import fcntl
import io
import json
import os
import time
from collections.abc import Iterator
from typing import Any, BinaryIO

from .values import decoded

FORMAT = "sage_wbptree sweep"
VERSION = 1
MAX_LINE_LENGTH = 2**26

_BOMS = {b"\xef\xbb\xbf": "utf-8", b"\xff\xfe": "utf-16-le", b"\xfe\xff": "utf-16-be"}


class JournalReader:
    r"""
    The header and the records of a sweep file, in any Unicode encoding and line ending.

    ``end`` is the offset after the last whole line that was read.

    EXAMPLES::

        sage: from io import BytesIO
        sage: from sage_wbptree.sweeps.journal import JournalReader
        sage: JournalReader(BytesIO(b'{"format": "sage_wbptree sweep", "version": 1}\n'), "x").end
        47
    """

    def __init__(self, file: BinaryIO, name: str) -> None:
        self._name, self._number = name, 0
        start = file.read(4)
        bom = next((bom for bom in _BOMS if start.startswith(bom)), b"")
        self.encoding = _BOMS[bom] if bom else json.detect_encoding(start)
        self.end, self.lacks_newline = file.seek(len(bom)), False
        self._text = io.TextIOWrapper(file, self.encoding, errors="replace", newline="")
        header = self._next()
        if not isinstance(header, dict) or header.get("format") != FORMAT:
            raise ValueError(f"{name} is not a sweep file")
        if header.get("version") != VERSION:
            raise ValueError(
                f"{name} has format version {header.get('version')!r:.40}, and this release "
                f"of sage_wbptree reads version {VERSION}"
            )
        self.header = header

    def _error(self, cause: object) -> ValueError:
        return ValueError(f"line {self._number} of {self._name} is not of a sweep file: {cause}")

    def _next(self) -> Any:
        while line := self._text.readline(MAX_LINE_LENGTH):
            self._number += 1
            if len(line) == MAX_LINE_LENGTH:
                raise self._error(f"it is over the limit of {MAX_LINE_LENGTH} characters")
            is_whole = line.endswith(("\n", "\r"))
            try:
                data = json.loads(line) if line.strip() else None
            except (ValueError, RecursionError) as error:
                if is_whole:
                    raise self._error(error) from None
                return None
            if line.strip() and not isinstance(data, dict):
                raise self._error("it is no JSON object")
            self.end += len(line.encode(self.encoding))
            self.lacks_newline = not is_whole
            if data is not None:
                return data
        return None

    def __iter__(self) -> Iterator[tuple[str, Any]]:
        index = 0
        while (record := self._next()) is not None:
            if record.get("index") != index:
                raise self._error(f"the record with index {index} should stand here")
            if not isinstance(record.get("input"), str) or "result" not in record:
                raise self._error("it lacks the input or the result")
            try:
                result = decoded(record["result"])
            except ValueError as error:
                raise self._error(error) from None
            yield record["input"], result
            index += 1


class Journal:
    r"""
    A sweep file that is open for resuming; read all ``records``, then ``append``.

    EXAMPLES::

        sage: from sage_wbptree.sweeps.journal import Journal
        sage: with open(tmp_filename(), "a+b") as file:
        ....:     list(Journal(file, "f", "some passports").records)
        []
    """

    def __init__(self, file: BinaryIO, function: str, inputs: str) -> None:
        self._file, self._name = file, os.fsdecode(file.name)
        try:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise ValueError(f"{self._name} is in use by another sweep") from None
        header = {"format": FORMAT, "version": VERSION, "function": function, "inputs": inputs}
        line = (json.dumps(header) + "\n").encode()
        file.seek(0)
        start = file.read(len(line))
        if start != line and line.startswith(start):
            file.write(line[len(start) :])
            file.flush()
        file.seek(0)
        self.records = JournalReader(file, self._name)
        for key in "inputs", "function":
            if self.records.header.get(key) != header[key]:
                raise ValueError(
                    f"{self._name} belongs to another sweep, with the {key} "
                    f"{self.records.header.get(key)!r:.200}, not {header[key]!r:.200}; use another "
                    "path" + (", or give the first as name= to go on" if key == "function" else "")
                )
        self._size = os.fstat(file.fileno()).st_size
        self._is_mended = False
        self._synced = time.monotonic()

    def append(self, records: list[tuple[int, str, Any]]) -> None:
        r"""
        Write the records (index, input, encoded result), and hand them to the system.

        EXAMPLES::

            sage: from sage_wbptree.sweeps.journal import Journal
            sage: path = tmp_filename()
            sage: with open(path, "a+b") as file:
            ....:     Journal(file, "f", "some passports").append([(0r, "(1 -1)", True)])
            sage: list(read_sweep(path))
            [('(1 -1)', True)]
        """
        descriptor = self._file.fileno()
        # A lock does not keep out a second sweep in the same process.
        if os.fstat(descriptor).st_size != self._size:
            raise ValueError(f"{self._name} was changed by another sweep while this one ran")
        lines = [json.dumps(dict(zip(("index", "input", "result"), r))) + "\n" for r in records]
        if any(len(line) >= MAX_LINE_LENGTH for line in lines):
            raise ValueError(f"a result is over the limit of {MAX_LINE_LENGTH} characters")
        if not self._is_mended:
            os.ftruncate(descriptor, self.records.end)
            lines.insert(0, "\n" * self.records.lacks_newline)
            self._is_mended = True
        data = "".join(lines).encode(self.records.encoding)
        while data:
            data = data[os.write(descriptor, data) :]
        self._size = os.fstat(descriptor).st_size
        if time.monotonic() > self._synced + 5:
            os.fsync(descriptor)
            self._synced = time.monotonic()


def read_sweep(path: Any) -> Iterator[tuple[str, Any]]:
    r"""
    Iterate over the pairs (text of the input, result) in the file of a sweep, finished or not.

    ``Passport``, or the set of trees, reads the text back.

    EXAMPLES::

        sage: path = tmp_filename(ext=".jsonl")
        sage: sweep(kochetkov_number, Passports(2), path=path).run()
        4
        sage: list(read_sweep(path))
        [('(2 -2)', 1), ('(2 -1^2)', 1), ('(1^2 -2)', 1), ('(1^2 -1^2)', 0)]
    """
    with open(os.fspath(path), "rb") as file:
        yield from JournalReader(file, os.fsdecode(path))
