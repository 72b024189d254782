r"""
Partitions of a full passport into zero-sum blocks
"""

from __future__ import annotations

import itertools
import math
import numbers
import reprlib
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

from sage.categories.homset import Hom
from sage.categories.morphism import SetMorphism
from sage.categories.sets_cat import Sets
from sage.combinat.set_partition import SetPartition, SetPartitions
from sage.combinat.set_partition_ordered import OrderedSetPartition, OrderedSetPartitions
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.structure.list_clone import ClonableArray

from ..algorithms import blocks, counting
from ..algorithms.multisets import factorial
from ..passports.labels import label_latex, label_text
from ..passports.passport import Passport
from .base import PassportSet

_ALWAYS_CHECKS = "check" not in OrderedSetPartition.__init__.__code__.co_varnames


def _through_twin(name: str) -> Callable[..., Any]:
    """Sage's method, on the twin in Sage's own set, since the result may leave ours."""

    def method(self: Any, *arguments: Any) -> Any:
        return getattr(self.parent()._twin(self), name)(*arguments)

    method.__name__ = name
    method.__doc__ = f"Return what Sage's ``{name}`` does; the result is one of Sage's own."
    return method


class _Partition:
    parent: Any
    __iter__: Any
    __len__: Any

    def _sorted_blocks(self) -> list[list[Any]]:
        return [sorted(block, key=self.parent()._find) for block in self]

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parent(), (self._sorted_blocks(),)

    def _latex_blocks(self) -> str:
        rows = [", ".join(map(label_latex, block)) for block in self._sorted_blocks()]
        return ", ".join(rf"\left\{{{row}\right\}}" for row in rows)

    def check(self) -> None:
        r"""
        Raise an error unless this belongs to its parent.

        EXAMPLES::

            sage: PassportPartitions("2 1 | 2 1").first().check()
        """
        self.parent()._element_constructor_(self)

    def passport(self) -> Passport:
        r"""
        Return the passport that is partitioned.

        EXAMPLES::

            sage: PassportPartitions("2 1 | 2 1").first().passport()
            (2 1 -2 -1)
        """
        return self.parent()._passport

    def subpassports(self) -> list[Passport]:
        r"""
        Return the blocks as passports.

        EXAMPLES::

            sage: PassportPartitions("3 1_1 1_2 | 4 1").first().subpassports()
            [(3 1_1 -4), (1_2 -1)]
        """
        return [self.passport().subpassport(block) for block in self]

    def factorial_weight(self) -> Integer:
        r"""
        Return `X(p)`, the product of `(|S_i| - 1)!` over the blocks.

        EXAMPLES::

            sage: [p.factorial_weight() for p in PassportPartitions("3 1_1 1_2 | 4 1")]
            [2, 2, 24]
        """
        return Integer(math.prod(factorial(len(block) - 1) for block in self))


class PassportPartition(_Partition, SetPartition):
    r"""
    A Sage ``SetPartition`` of the index set whose blocks sum to zero.

    EXAMPLES::

        sage: P = Passport("3 1_1 1_2 | 4 1")
        sage: p = PassportPartitions(P)([[3, "1_1", -4], ["1_2", -1]]); p
        {{3, 1_1, -4}, {1_2, -1}}
        sage: p == SetPartitions(P.index_set())(p), p.shape()
        (True, [3, 2])
    """

    sup = _through_twin("sup")
    coarsenings = _through_twin("coarsenings")
    apply_permutation = _through_twin("apply_permutation")

    def _latex_(self) -> str:
        return rf"\left\{{{self._latex_blocks()}\right\}}"

    def restriction(self, labels: Any) -> Any:
        r"""
        Return Sage's set partition of these ``labels`` that the blocks cut out.

        EXAMPLES::

            sage: PassportPartitions("3 1_1 1_2 | 4 1").first().restriction([3, "1_1"])
            {{3, 1_1}}
        """
        parent = self.parent()
        return parent._twin(self).restriction([parent._names[parent._find(s)] for s in labels])

    def kochetkov_term(self) -> Rational:
        r"""
        Return `(-1)^{|p|-1} (N-1)^{|p|-2} X(p)`, this partition's term in Kochetkov's sum.

        EXAMPLES::

            sage: [p.kochetkov_term() for p in PassportPartitions("3 1_1 1_2 | 4 1")]
            [-2, -2, 6]
        """
        edges = self.passport().n_vertices() - 1
        return (-edges) ** (len(self) - 1) * self.factorial_weight() / edges

    def is_finer(self, other: Any) -> bool:
        r"""
        Return whether each block lies within a block of the partition ``other``.

        EXAMPLES::

            sage: p, q, e = PassportPartitions("3 1_1 1_2 | 4 1")
            sage: p.is_finer(e), p.is_finer(p), p.is_finer(q)
            (True, True, False)
        """
        coarser = PassportPartitions(self.passport())(other)
        return all(any(block <= large for large in coarser) for block in self)


class OrderedPassportPartition(_Partition, OrderedSetPartition):
    r"""
    A Sage ``OrderedSetPartition`` of the index set whose blocks sum to zero.

    EXAMPLES::

        sage: p = OrderedPassportPartitions("2 1 | 2 1")([[1, -1], [2, -2]]); p
        [{1, -1}, {2, -2}]
        sage: OrderedSetPartition(list(p)) == p
        True
    """

    reversed = _through_twin("reversed")
    complement = _through_twin("complement")
    finer = _through_twin("finer")
    fatten = _through_twin("fatten")
    strongly_finer = _through_twin("strongly_finer")

    def __init__(self, parent: Any, blocks: Any, check: bool = True) -> None:
        # Sage 9.5 cannot skip the check, and has another type of block.
        twin = parent._twins.element_class(parent._twins, blocks) if _ALWAYS_CHECKS else None
        ClonableArray.__init__(self, parent, list(twin or map(frozenset, blocks)), check=check)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OrderedSetPartition) and list(self) == list(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = OrderedSetPartition.__hash__

    def _latex_(self) -> str:
        return rf"\left({self._latex_blocks()}\right)"


class _PartitionSet(PassportSet):
    _sage_sets: Any

    @staticmethod
    def __classcall__(
        cls: Any, passport: Any, white: Any = None, n: Any = None, **options: Any
    ) -> Any:
        if n is None and (isinstance(white, numbers.Number) or isinstance(passport, Passport)):
            white, n = None, white
        if n is not None and (isinstance(n, bool) or not isinstance(n, numbers.Integral)):
            raise TypeError(f"the number of blocks must be an integer, not {n!r}")
        if n is not None and int(n) < 0:
            raise ValueError(f"the number of blocks is negative: {n}")
        return cls._unique(Passport(passport, white, **options), None if n is None else int(n))

    def __init__(self, passport: Any, ring: Any = None, n: int | None = None) -> None:
        self._length = n
        self._set = frozenset(passport.index_set())
        super().__init__(passport, ring)
        # As a coercion, this makes our elements equal to their twins from either side.
        self.register_embedding(SetMorphism(Hom(self, self._twins, Sets()), self._twin))

    @cached_property
    def _twins(self) -> Any:
        return self._sage_sets(self._set)

    def _twin(self, partition: Any) -> Any:
        return self._twins.element_class(self._twins, list(partition))

    def _repr_(self) -> str:
        length = "" if self._length is None else f" of length {self._length}"
        return f"{self._name}{length} of passport {self._passport}"

    def _latex_(self) -> str:
        length = "" if self._length is None else f"_{{{self._length}}}"
        return f"{self._symbol}{length}{self._passport._latex_()}"

    def __reduce__(self) -> tuple[Any, ...]:
        return self._constructor, (self._passport, self._length)

    def _make(self, partition: Any) -> Any:
        names = self._names
        element = self.element_class(
            self, [[names[v] for v in block] for block in partition], False
        )
        element.set_immutable()
        return element

    def _element_constructor_(self, data: Any) -> Any:
        if not hasattr(data, "__iter__") or isinstance(data, str):
            raise TypeError(f"a partition is a list of blocks, not {reprlib.repr(data)}")
        partition = []
        for block in data:
            labels = block.index_set() if isinstance(block, Passport) else block
            if not hasattr(labels, "__len__") or isinstance(labels, str):
                raise TypeError(f"a block is a list of labels, not {reprlib.repr(labels)}")
            partition.append(list(map(self._find, labels)))
        self._require_each_vertex_once(itertools.chain(*partition))
        for block in partition:
            if not block:
                raise ValueError("a block is empty")
            if sum(self._integers[vertex] for vertex in block):
                shown = ", ".join(label_text(self._names[vertex]) for vertex in sorted(block))
                total = sum(self._passport._data.weights[vertex] for vertex in block)
                raise ValueError(f"the block {{{shown}}} sums to {total}, not 0")
        if self._length not in (None, len(partition)):
            raise ValueError(f"the partition has length {len(partition)}, not {self._length}")
        return self._make(partition)

    def _unordered(self) -> Iterator[tuple[tuple[int, ...], ...]]:
        if self._length is None:
            return blocks.partitions(self._integers)
        return blocks.partitions_of_length(self._integers, self._length)

    def _is_empty(self) -> bool:
        return self._length is not None and not blocks.has_length(
            self._passport._multiset, self._length
        )

    def _counts_by_length(self) -> Iterator[tuple[int, int]]:
        counts = counting.partitions_by_length(self._passport._multiset)
        return ((n, count) for n, count in enumerate(counts) if self._length in (None, n))

    def _merges(self, partition: Any) -> Iterator[list[Any]]:
        raise NotImplementedError

    def poset(self) -> Any:
        r"""
        Return the Sage poset of these partitions, in which finer is smaller.

        EXAMPLES::

            sage: partitions = PassportPartitions("1_1 1_2 2 | 1_1 1_2 2")
            sage: poset = partitions.poset(); poset
            Finite poset containing 9 elements
            sage: poset.moebius_function(max(partitions, key=len), poset.top())
            2
            sage: poset.characteristic_polynomial()
            2*q^2 - 5*q + 3
        """
        from .posets import refinement_poset

        return refinement_poset(self)


class PassportPartitions(_PartitionSet, SetPartitions):
    r"""
    The partitions of a full passport into zero-sum blocks: all, or those of length ``n``.

    EXAMPLES::

        sage: P = Passport("3 1_1 1_2 | 4 1")
        sage: PassportPartitions(P).list()
        [{{3, 1_1, -4}, {1_2, -1}}, {{3, 1_2, -4}, {1_1, -1}}, {{3, 1_1, 1_2, -4, -1}}]
        sage: PassportPartitions(Passport("3^10 | 2^15").full(), 5).cardinality()
        158918760000
    """

    Element = PassportPartition
    _name = "Partitions"
    _symbol = r"\mathfrak{P}"
    _sage_sets = SetPartitions

    def __iter__(self) -> Iterator[PassportPartition]:
        return map(self._make, self._unordered())

    def _count(self) -> int:
        return sum(count for _, count in self._counts_by_length())

    def _merges(self, partition: Any) -> Iterator[list[Any]]:
        for first, second in itertools.combinations(partition, 2):
            yield [first | second, *(b for b in partition if b not in (first, second))]


class OrderedPassportPartitions(_PartitionSet, OrderedSetPartitions):
    r"""
    The ordered partitions of a full passport: all, or those of length ``n``.

    EXAMPLES::

        sage: OrderedPassportPartitions("2 1 | 2 1", 2).list()
        [[{2, -2}, {1, -1}], [{1, -1}, {2, -2}]]
    """

    Element = OrderedPassportPartition
    _name = "Ordered partitions"
    _symbol = r"\mathfrak{P}^{o}"
    _sage_sets = OrderedSetPartitions

    def __iter__(self) -> Iterator[OrderedPassportPartition]:
        for partition in self._unordered():
            yield from map(self._make, itertools.permutations(partition))

    def _count(self) -> int:
        return sum(factorial(n) * count for n, count in self._counts_by_length())

    def _merges(self, partition: Any) -> Iterator[list[Any]]:
        listed = list(partition)
        for i in range(len(listed) - 1):
            yield [*listed[:i], listed[i] | listed[i + 1], *listed[i + 2 :]]
