r"""
The table of Kochetkov's numbers
"""

from __future__ import annotations

import numbers
from collections import Counter
from collections.abc import Iterator
from typing import Any

from sage.combinat.partition import Partition
from sage.combinat.partitions import ZS1_iterator
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from ..algorithms.counting.integer_partitions import PartitionRanks
from ..algorithms.counting.table import afford_table, lower_triangle
from ..runtime.limits import whole_number
from ..runtime.sage_parts import require
from ..structure.lists import as_list
from ..weights.exact import exact_weight


class KochetkovTable(SageObject):
    r"""
    What :func:`.kochetkov_table` returns; index it by two partitions or two positions.

    One index gives the numbers of a whole row. Going through the table gives its rows with their
    headings, which is what Sage's ``table`` shows.

    EXAMPLES::

        sage: counts = kochetkov_table(7)
        sage: counts[[4, 2, 1], [3, 2, 2]], counts[5, 8], counts[5][8]
        (8, 8, 8)
        sage: table(kochetkov_table(3))
          n=3   3   2 1   1^3
          3     1   1     2
          2 1   1   1     0
          1^3   2   0     0
    """

    def __init__(self, n: int) -> None:
        afford_table(n)
        self._n = n
        self._sides = [tuple(map(int, side)) for side in ZS1_iterator(n)]
        self._rows = lower_triangle(self._sides)

    def __reduce__(self) -> tuple[Any, ...]:
        return kochetkov_table, (self._n,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, KochetkovTable) and self._n == other._n

    def __hash__(self) -> int:
        return hash(self._n)

    def _position(self, key: Any) -> int:
        """Return the number of the row that ``key`` names, which is a position or a partition."""
        if isinstance(key, numbers.Integral):
            return range(len(self._sides))[key]
        parts = sorted(as_list(key, "a row or a column"), reverse=True)
        if sum(parts) != self._n or any(exact_weight(part) not in ZZ or part < 1 for part in parts):
            raise ValueError(f"{parts} is not a partition of {self._n}")
        return PartitionRanks(self._n).rank(list(map(int, parts)))

    def __getitem__(self, keys: Any) -> Integer | list[Integer]:
        if isinstance(keys, (numbers.Integral, list, Partition)):
            return self._row(self._position(keys))
        if not isinstance(keys, tuple) or len(keys) != 2:
            raise TypeError("index the table by a row and a column: table[black, white]")
        column, row = sorted(map(self._position, keys))
        return Integer(self._rows[row][column])

    def __iter__(self) -> Iterator[list[str | Integer]]:
        names = self._headings("{}^{}", " ")
        yield [f"n={self._n}", *names]
        for i, name in enumerate(names):
            yield [name, *self._row(i)]

    def _row(self, i: int) -> list[Integer]:
        """Return the whole row ``i``, from the stored lower triangle."""
        return list(map(Integer, [*self._rows[i], *(row[i] for row in self._rows[i + 1 :])]))

    def _headings(self, power: str, space: str) -> list[str]:
        """
        Return the partitions in power notation, with this format of a ``power`` and this separator.
        """
        return [
            space.join(str(w) if m == 1 else power.format(w, m) for w, m in Counter(side).items())
            for side in self._sides
        ]

    def _cells(self, power: str, space: str) -> list[list[str]]:
        """Return the lower triangle with its headings, as text."""
        names = self._headings(power, space)
        body = [[name, *map(str, row)] for name, row in zip(names, self._rows)]
        return [[f"n={self._n}", *names], *body]

    def _repr_(self) -> str:
        cells = self._cells("{}^{}", " ")
        widths = [max(len(row[j]) for row in cells if j < len(row)) for j in range(len(cells))]
        lines = [
            f"{row[0]:<{widths[0]}} | " + "  ".join(map(str.rjust, row[1:], widths[1:]))
            for row in cells
        ]
        rule = "-" * (widths[0] + 1) + "+" + "-" * (len(lines[0]) - widths[0] - 2)
        return "\n".join([lines[0], rule, *lines[1:]])

    def _latex_(self) -> str:
        head, *body = (" & ".join(row) + r" \\" for row in self._cells("{}^{{{}}}", r"\,"))
        start = rf"\begin{{array}}{{c|{'c' * len(body)}}}"
        return "\n".join([start, r"\hline", head, r"\hline", *body, r"\hline", r"\end{array}"])

    def partitions(self) -> list[Partition]:
        r"""
        Return the partitions that head the rows and the columns.

        OUTPUT: a list of Sage partitions, in decreasing lexicographic order

        .. SEEALSO::

            :meth:`matrix`

        EXAMPLES::

            sage: kochetkov_table(3).partitions()
            [[3], [2, 1], [1, 1, 1]]
        """
        return [Partition(list(map(Integer, side))) for side in self._sides]

    def matrix(self) -> Any:
        r"""
        Return the numbers as a symmetric integer matrix, as ``matrix(table)`` does.

        .. SEEALSO::

            :meth:`partitions`

        EXAMPLES::

            sage: kochetkov_table(3).matrix()
            [1 1 2]
            [1 1 0]
            [2 0 0]
        """
        require("a matrix", "modules")
        from sage.matrix.constructor import matrix

        return matrix(ZZ, list(map(self._row, range(len(self._rows)))))

    def _matrix_(self, ring: Any = None) -> Any:
        return self.matrix().change_ring(ring or ZZ)


def kochetkov_table(n: Any) -> KochetkovTable:
    r"""
    Return the table of the counts of trees of all integer passports of total weight ``n``.

    As in the paper, rows and columns name the black and white weights, each
    entry counts the *full* passport, and only the lower triangle is shown.

    OUTPUT: a :class:`~sage_wbptree.trees.table.KochetkovTable`

    ALGORITHM:

    Each entry is computed by :func:`kochetkov_number`. The table is that of Appendix A.2 of [LS]_.

    .. SEEALSO::

        :func:`kochetkov_number`

    EXAMPLES::

        sage: kochetkov_table(4)
        n=4   | 4  3 1  2^2  2 1^2  1^4
        ------+------------------------
        4     | 1
        3 1   | 1    1
        2^2   | 1    2    0
        2 1^2 | 2    2    2      0
        1^4   | 6    0    0      0    0
    """
    if whole_number("the total weight", n) < 1:
        raise ValueError(f"the total weight must be positive, not {n}")
    return KochetkovTable(int(n))
