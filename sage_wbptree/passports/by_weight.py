r"""
The trivial integer passports of a given total weight
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.combinat.partitions import ZS1_iterator
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from ..algorithms.integer_partitions import PartitionRanks
from ..enumeration import Enumeration
from .passport import Passport, Passports


class PassportsOfWeight(Enumeration, Passports):
    r"""
    The pairs of partitions of `n`, in decreasing lexicographic order, with or without a tree.

    EXAMPLES::

        sage: Passports(20).cardinality()
        393129
        sage: Passports(20)[1000]
        (19 1 -6 -5 -4 -2^2 -1)
    """

    def __init__(self, n: int) -> None:
        if n < 0:
            raise ValueError(f"the total weight {n} is negative")
        self._n = n
        Parent.__init__(self, category=FiniteEnumeratedSets(), facade=Passports())

    @cached_property
    def _ranks(self) -> PartitionRanks:
        return PartitionRanks(self._n)

    def _repr_(self) -> str:
        return f"Trivial integer passports of total weight {self._n}"

    def __reduce__(self) -> tuple[Any, ...]:
        return Passports, (self._n,)

    def _element_constructor_(self, *arguments: Any, **options: Any) -> Passport:
        passport = Passport(*arguments, **options)
        if passport._data.ring is not ZZ or passport != passport.trivial():
            raise ValueError(f"{passport} is not a trivial passport with integer weights")
        if passport.total_weight() != self._n:
            raise ValueError(
                f"{passport} has total weight {passport.total_weight()}, not {self._n}"
            )
        return passport

    def __iter__(self) -> Iterator[Passport]:
        for black in ZS1_iterator(self._n) if self._n else ():
            for white in ZS1_iterator(self._n):
                yield Passport(black, white)

    def _count(self) -> int:
        return self._ranks.count**2 if self._n else 0

    def _is_empty(self) -> bool:
        return not self._n

    def _unrank(self, rank: int) -> Passport:
        return Passport(*map(self._ranks.unrank, divmod(rank, self._ranks.count)))

    def _rank(self, passport: Passport) -> Integer:
        black = self._ranks.rank(passport.black_weights())
        return black * self._ranks.count + self._ranks.rank(passport.white_weights())
