r"""
Partitions of a full passport into zero-sum blocks

A *partition* of a full passport is a set partition of its vertices in which the signed weights of
each block sum to zero. So each block is a passport again, and the components of a forest form a
partition. The *length* `|p|` is the number of blocks, and `X(p)` is the product of `(k - 1)!` over
their sizes `k`. An *ordered* partition has its blocks in a row. See Definitions 1.3 and 3.2 of [LS]_.

EXAMPLES:

Kochetkov's formula counts the trees as a sum over the partitions::

    sage: P = Passport("3 1_1 1_2 | 4 1")
    sage: [(p, p.kochetkov_term()) for p in PassportPartitions(P)]
    [({{3, 1_1, -4}, {1_2, -1}}, -2), ({{3, 1_2, -4}, {1_1, -1}}, -2), ({{3, 1_1, 1_2, -4, -1}}, 6)]
    sage: LWBPTrees(P).cardinality()
    2
"""

from __future__ import annotations

import itertools
import math
import numbers
import reprlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Self, TypeVar

from sage.categories.homset import Hom
from sage.categories.morphism import SetMorphism
from sage.categories.sets_cat import Sets
from sage.combinat.set_partition import AbstractSetPartition, SetPartition, SetPartitions
from sage.combinat.set_partition_ordered import OrderedSetPartition, OrderedSetPartitions
from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.sets.set import Set
from sage.structure.list_clone import ClonableArray
from sage.structure.parent import Parent

from ..algorithms.counting import counts
from ..algorithms.listing import blocks
from ..algorithms.multisets import factorial
from ..passports.labels import AnyLabel, Label, label_latex, without_number_labels
from ..passports.passport import Passport, restricted
from ..passports.passport_sets import PassportSet, unique_set
from ..runtime.limits import whole_number
from ..runtime.signatures import constructor
from ..structure import elements
from ..structure.enumeration import Recipe
from ..structure.lists import has_items, items_of
from .ground import ALWAYS_CHECKS, Blocks, Ground, ground_of, sorting_order
from .twins import as_on_the_twin, building_on_one_to_n, element_classes

if TYPE_CHECKING:
    from sage.combinat.posets.posets import FinitePoset

Partition = TypeVar("Partition", bound="_Partition")


def _is_partition(data: object) -> bool:
    return isinstance(data, (AbstractSetPartition, OrderedSetPartition))


class _Partition:
    """What ordered and unordered partitions share; Sage's class of each is the other base."""

    parent: Callable[[], Parent]

    if TYPE_CHECKING:

        def __iter__(self) -> Iterator[frozenset[AnyLabel]]: ...

    subs = substitute = elements.subs

    _ground = property(ground_of)

    def _of_any_length(self, blocks: Blocks) -> Self:
        """Return the partition with these ``blocks``, in the set that does not fix their number."""
        sets = PassportPartitions if isinstance(self, SetPartition) else OrderedPassportPartitions
        return sets(self.passport())(list(blocks))

    def __reduce__(self) -> Recipe:
        return self.parent(), (self._ground.labels(self),)

    __ne__ = object.__ne__

    def _text_blocks(self) -> str:
        try:
            rows = list(map(sorted, self._ground.labels(self)))
        except TypeError:
            rows = [sorted(block, key=str) for block in self._ground.labels(self)]
        return ", ".join("{" + repr(row)[1:-1] + "}" for row in rows)

    def _latex_blocks(self) -> str:
        rows = [", ".join(map(label_latex, block)) for block in self._ground.labels(self)]
        return ", ".join(rf"\left\{{{row}\right\}}" for row in rows)

    def check(self) -> None:
        r"""
        Raise an error unless this belongs to its parent.

        EXAMPLES::

            sage: PassportPartitions("2 1 | 2 1").first().check()
        """
        self.parent()(list(self))

    def passport(self) -> Passport:
        r"""
        Return the passport that is partitioned.

        EXAMPLES::

            sage: PassportPartitions("2 1 | 2 1").first().passport()
            (2 1 -2 -1)
        """
        return self.parent().passport()

    def subpassports(self) -> list[Passport]:
        r"""
        Return the blocks as passports.

        OUTPUT: a list with a :class:`.Passport` for each block

        .. SEEALSO::

            :meth:`.Passport.subpassport`

        EXAMPLES::

            sage: PassportPartitions("3 1_1 1_2 | 4 1").first().subpassports()
            [(3 1_1 -4), (1_2 -1)]
        """
        return [restricted(self._ground.model, block) for block in self._ground.vertices(self)]

    def factorial_weight(self) -> Integer:
        r"""
        Return `X(p)`, the product of `(|S_i| - 1)!` over the blocks.

        .. SEEALSO::

            :meth:`.PassportPartition.kochetkov_term`

        EXAMPLES::

            sage: [p.factorial_weight() for p in PassportPartitions("3 1_1 1_2 | 4 1")]
            [2, 2, 24]
        """
        return Integer(math.prod(factorial(len(block) - 1) for block in self))


@as_on_the_twin(SetPartition)
class PassportPartition(_Partition, *element_classes(SetPartitions)):  # type: ignore[misc]
    r"""
    A Sage ``SetPartition`` of the index set whose blocks sum to zero.

    EXAMPLES::

        sage: P = Passport("3 1_1 1_2 | 4 1")
        sage: p = PassportPartitions(P)([[3, "1_1", -4], ["1_2", -1]]); p
        {{3, 1_1, -4}, {1_2, -1}}
        sage: p == SetPartitions(p.parent().base_set())(p), p.shape()
        (True, [3, 2])
    """

    __hash__ = SetPartition.__hash__

    def __init__(self, parent: Parent, blocks: Blocks, check: bool = True) -> None:
        self._latex_options: dict[str, object] = {}
        ClonableArray.__init__(self, parent, list(map(frozenset, blocks)), check=check)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AbstractSetPartition) and set(self) == set(other)

    def _repr_(self) -> str:
        return f"{{{self._text_blocks()}}}"

    def _latex_(self) -> str:
        if self._latex_options.get("plot") is None:
            return rf"\left\{{{self._latex_blocks()}\right\}}"
        if not all(isinstance(s, (Label, numbers.Rational)) for s in self._ground.elements):
            raise ValueError("Sage's diagram would read these labels as LaTeX; set plot=None")
        twin = self._ground.twin(self)
        twin.set_latex_options(**self._latex_options)
        return str(latex(twin))

    def sup(self, t: Any) -> PassportPartition:
        r"""
        Return the finest partition that is coarser than this one and the set partition ``t``.

        .. SEEALSO::

            :meth:`inf`, :meth:`is_finer`

        EXAMPLES::

            sage: p = PassportPartitions("3 2 1 | 3 2 1")([[3, -3], [2, -2], [1, -1]])
            sage: p.sup(SetPartition([[3], [2, 1], [-1], [-2], [-3]]))
            {{3, -3}, {2, 1, -2, -1}}
        """
        blocks = [list(map(self._ground.element, block)) for block in t]
        return self._of_any_length(self._ground.twin(self).sup(blocks))

    def inf(self, other: Any) -> SetPartition:
        r"""
        Return Sage's set partition into the intersections with the blocks of ``other``.

        Its blocks need not sum to zero.

        .. SEEALSO::

            :meth:`sup`

        EXAMPLES::

            sage: p = PassportPartitions("2 1 | 2 1", 2).first()
            sage: p.inf([[2, 1, -2], [-1]])
            {{-2, 2}, {-1}, {1}}
        """
        if not isinstance(other, AbstractSetPartition):
            other = [list(map(self._ground.element, block)) for block in other]
        return SetPartition.inf(self, other)

    def coarsenings(self) -> list[PassportPartition]:
        r"""
        Return the partitions that are coarser than this one, itself included.

        .. SEEALSO::

            :meth:`is_finer`, :meth:`.PassportPartitions.poset`

        EXAMPLES::

            sage: PassportPartitions("2 1 | 2 1", 2).first().coarsenings()
            [{{2, 1, -2, -1}}, {{2, -2}, {1, -1}}]
        """
        blocks = list(self)
        return [
            self._of_any_length([s for i in group for s in blocks[i - 1]] for group in groups)
            for groups in SetPartitions(len(blocks))
        ]

    def apply_permutation(self, p: Any) -> SetPartition:
        r"""
        Return Sage's set partition of the images of the blocks under the function ``p``.

        EXAMPLES::

            sage: q = PassportPartitions("2 1 | 2 1", 2).first()
            sage: q.apply_permutation({2: 1, 1: 2, -1: -1, -2: -2}.get)
            {{-2, 1}, {-1, 2}}
        """
        images = [[self._ground.element(p(s)) for s in block] for block in self]
        self._ground.model.require_each_once(itertools.chain(*self._ground.vertices(images)))
        return self._ground.twin(images)

    def restriction(self, labels: Any = None, I: Any = None) -> SetPartition:  # noqa: E741
        r"""
        Return Sage's set partition of these ``labels``, which Sage calls ``I``, that the blocks cut out.

        EXAMPLES::

            sage: PassportPartitions("3 1_1 1_2 | 4 1").first().restriction([3, "1_1"])
            {{3, 1_1}}
        """
        if (labels is None) == (I is None):
            raise TypeError("give the labels once")
        chosen = set(map(self._ground.element, I if labels is None else labels))
        plain = dict(zip(chosen, without_number_labels(list(chosen))))
        return SetPartition([[plain[s] for s in cut] for block in self if (cut := block & chosen)])

    def standardization(self) -> SetPartition:
        r"""
        Return the partition of `1, \dots, N` in which each label is replaced by its place in order.

        Labels that cannot be sorted, such as numbers and text, go in the order of the index set.

        EXAMPLES::

            sage: PassportPartitions("1:1 2:2 a:-2 b:-1")([[1, "b"], [2, "a"]]).standardization()
            {{1, 4}, {2, 3}}
        """
        labels = ground_of(self).elements
        place = {labels[vertex]: i for i, vertex in enumerate(sorting_order(labels), 1)}
        return SetPartitions(len(place))([[place[label] for label in block] for block in self])

    def kochetkov_term(self) -> Rational:
        r"""
        Return `(-1)^{|p|-1} (N-1)^{|p|-2} X(p)`, this partition's term in Kochetkov's sum.

        OUTPUT: a rational number; these terms sum to the number of trees [Koc2013]_

        .. SEEALSO::

            :meth:`factorial_weight`, :func:`.kochetkov_number`

        EXAMPLES::

            sage: [p.kochetkov_term() for p in PassportPartitions("3 1_1 1_2 | 4 1")]
            [-2, -2, 6]
        """
        edges = self.passport().n_vertices() - 1
        return (-edges) ** (len(self) - 1) * self.factorial_weight() / edges

    def is_finer(self, other: Any) -> bool:
        r"""
        Return whether each block lies within a block of the partition ``other``.

        .. SEEALSO::

            :meth:`coarsenings`, :meth:`.PassportPartitions.poset`

        EXAMPLES::

            sage: p, q, e = PassportPartitions("3 1_1 1_2 | 4 1")
            sage: p.is_finer(e), p.is_finer(p), p.is_finer(q)
            (True, True, False)
        """
        coarser = PassportPartitions(self.passport())(other)
        return all(any(block <= large for large in coarser) for block in self)


@as_on_the_twin(OrderedSetPartition)
class OrderedPassportPartition(_Partition, *element_classes(OrderedSetPartitions)):  # type: ignore[misc]
    r"""
    A Sage ``OrderedSetPartition`` of the index set whose blocks sum to zero.

    EXAMPLES::

        sage: p = OrderedPassportPartitions("2 1 | 2 1")([[1, -1], [2, -2]]); p
        [{1, -1}, {2, -2}]
        sage: OrderedSetPartition(list(p)) == p
        True
    """

    def __init__(self, parent: Parent, blocks: Blocks, check: bool = True) -> None:
        # Sage 9.5 cannot skip the check, and has another type of block.
        twins = parent._ground.twins
        twin = twins.element_class(twins, blocks) if ALWAYS_CHECKS else None
        ClonableArray.__init__(self, parent, list(twin or map(frozenset, blocks)), check=check)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OrderedSetPartition) and list(self) == list(other)

    __hash__ = OrderedSetPartition.__hash__

    @property
    def _base_set(self) -> Set:
        # Sage 9.5 sets this in its __init__, and reads it in to_packed_word.
        return self.parent().base_set()

    def _repr_(self) -> str:
        return f"[{self._text_blocks()}]"

    def _latex_(self) -> str:
        return rf"\left({self._latex_blocks()}\right)"

    def reversed(self) -> OrderedPassportPartition:
        r"""
        Return the partition with the blocks in the opposite order.

        EXAMPLES::

            sage: OrderedPassportPartitions("2 1 | 2 1").first().reversed()
            [{1, -1}, {2, -2}]
        """
        return self.parent()(list(self)[::-1])

    def fatten(self, grouping: Any) -> OrderedPassportPartition:
        r"""
        Return the partition in which runs of blocks, of the lengths in ``grouping``, are merged.

        EXAMPLES::

            sage: p = OrderedPassportPartitions("3 2 1 | 3 2 1", 3).first(); p
            [{3, -3}, {2, -2}, {1, -1}]
            sage: p.fatten([1, 2])
            [{3, -3}, {2, 1, -2, -1}]
        """
        if min(grouping, default=0) < 1 or sum(grouping) != len(self):
            raise ValueError(f"{grouping} is not a composition of {len(self)}")
        return self._of_any_length(self._ground.twin(self).fatten(grouping))

    def complement(self) -> OrderedSetPartition:
        r"""
        Return Sage's ordered partition with each number `i` replaced by `\min + \max - i`.

        EXAMPLES::

            sage: OrderedPassportPartitions("2 1 | 3")([[2, 1, -3]]).complement()
            [{-3, 1, 2}]
        """
        ground: set[Rational] = set(self._ground.elements)
        if len(self) > 1 and not (
            all(isinstance(s, numbers.Rational) for s in ground)
            and {min(ground) + max(ground) - s for s in ground} == ground
        ):
            raise ValueError("the complement needs labels that are numbers, placed symmetrically")
        return self._ground.twin(self).complement()


class _PartitionSet(PassportSet[Partition]):
    """What the sets of ordered and of unordered partitions share."""

    _sage_sets: type

    @staticmethod
    @constructor
    def __classcall__(
        cls: type,
        passport: Any,
        white: Any = None,
        n: Any = None,
        *,
        multiplicities: Any = None,
        faces: Any = None,
    ) -> Parent:
        if n is None and (isinstance(white, numbers.Number) or isinstance(passport, Passport)):
            white, n = None, white
        length = None if n is None else whole_number("the number of blocks", n)
        if length is not None and length < 0:
            raise ValueError(f"the number of blocks is negative: {n}")
        return unique_set(cls, Passport(passport, white, multiplicities, faces), length)

    def __init__(
        self, passport: Passport, ring: Parent | None = None, n: int | None = None
    ) -> None:
        self._length = n
        super().__init__(passport, ring)
        ground = self._ground = Ground(self._model, self._sage_sets)
        self._set = frozenset(ground.elements)
        self.register_embedding(SetMorphism(Hom(self, ground.twins, Sets()), ground.twin))

    def _repr_(self) -> str:
        length = "" if self._length is None else f" of length {self._length}"
        return f"{self._name}{length} of passport {self._passport}"

    def _latex_(self) -> str:
        length = "" if self._length is None else f"_{{{self._length}}}"
        return f"{self._symbol}{length}{latex(self._passport)}"

    def __reduce__(self) -> Recipe:
        return self._constructor, (self._passport, self._length)

    def _holds(self, other: PassportSet[Any]) -> bool:
        return self._length is None and other.Element is self.Element

    def __contains__(self, candidate: object) -> bool:
        # An ordered partition can be converted to an unordered one, but equals none.
        is_ordered = isinstance(candidate, OrderedSetPartition)
        if _is_partition(candidate) and is_ordered != issubclass(self.Element, OrderedSetPartition):
            return False
        return super().__contains__(candidate)

    def _make(self, partition: Iterable[Sequence[int]]) -> Partition:
        """Return the element with these blocks of vertex numbers, unchecked."""
        blocks = [[self._ground.elements[v] for v in block] for block in partition]
        element = self.element_class(self, blocks, False)
        element.set_immutable()
        return element

    def _element_constructor_(self, data: Any) -> Partition:
        if not (has_items(data) or _is_partition(data)):
            raise TypeError(f"give a partition as a list of blocks, not {reprlib.repr(data)}")
        partition = []
        for block in data if _is_partition(data) else items_of(data):
            labels = block.index_set() if isinstance(block, Passport) else block
            if not has_items(labels):
                raise TypeError(f"a block is a list of labels, not {reprlib.repr(labels)}")
            partition.append(
                list(map(self._model.find, itertools.islice(items_of(labels), len(self._set) + 1)))
            )
        self._model.require_each_once(itertools.chain(*partition))
        for block in partition:
            if not block:
                raise ValueError("a block is empty")
            if sum(self._model.integers[vertex] for vertex in block):
                shown = ", ".join(map(self._model.name, sorted(block)))
                total = sum(self._model.weights[vertex] for vertex in block)
                raise ValueError(f"the block {{{shown}}} sums to {total}, not 0")
        if self._length not in (None, len(partition)):
            raise ValueError(f"the partition has length {len(partition)}, not {self._length}")
        return self._make(partition)

    def _unordered(self) -> Iterator[tuple[tuple[int, ...], ...]]:
        if self._length is None:
            return blocks.partitions(self._model.integers)
        return blocks.partitions_of_length(self._model.integers, self._length)

    def _is_empty(self) -> bool:
        return self._length is not None and not blocks.has_length(
            self._model.multiset, self._length
        )

    def _counts_by_length(self) -> Iterator[tuple[int, int]]:
        """
        Iterate over the lengths that this set allows, each with its number of unordered partitions.
        """
        by_length = counts.partitions_by_length(self._model.multiset)
        return ((n, count) for n, count in enumerate(by_length) if self._length in (None, n))

    def base_set(self) -> Set:
        r"""
        Return the set that is partitioned: the labels, as numbers if all of them are such.

        EXAMPLES::

            sage: ours = PassportPartitions("3 2 1 | 3 2 1")
            sage: {p for p in SetPartitions(ours.base_set()) if not any(map(sum, p))} == set(ours)
            True
        """
        return Set(self._set)

    def poset(self) -> FinitePoset:
        r"""
        Return the Sage poset of these partitions, in which finer is smaller.

        OUTPUT: a :class:`.PartitionPoset`, whose elements are those of this set

        .. SEEALSO::

            :meth:`.PassportPartition.is_finer`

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


@building_on_one_to_n(SetPartitions)
class PassportPartitions(_PartitionSet[PassportPartition], SetPartitions):
    r"""
    The partitions of a full passport into zero-sum blocks: all, or those of length ``n``.

    INPUT:

    - ``passport`` -- a full :class:`Passport`, or anything that ``Passport`` takes, such as
      text or the two lists of weights
    - ``n`` -- (optional) the number of blocks

    ALGORITHM:

    The partitions are those of Definition 1.3 of [LS]_. They are listed by backtracking, block by
    block, and counted without listing by the exponential formula on the zero-sum sub-multisets.

    .. SEEALSO::

        :class:`OrderedPassportPartitions`, :meth:`Passport.partition_polynomial`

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

    def _make(self, partition: Iterable[Sequence[int]]) -> PassportPartition:
        place = self._ground.places.__getitem__
        return super()._make(sorted(partition, key=lambda block: min(map(place, block))))

    def __iter__(self) -> Iterator[PassportPartition]:
        return map(self._make, self._unordered())

    def _count(self) -> int:
        return sum(count for _, count in self._counts_by_length())


@building_on_one_to_n(OrderedSetPartitions)
class OrderedPassportPartitions(_PartitionSet[OrderedPassportPartition], OrderedSetPartitions):
    r"""
    The ordered partitions of a full passport: all, or those of length ``n``.

    INPUT:

    - ``passport`` -- a full :class:`Passport`, or anything that ``Passport`` takes, such as
      text or the two lists of weights
    - ``n`` -- (optional) the number of blocks

    ALGORITHM:

    Each of the :class:`PassportPartitions` is taken in all the orders of its blocks; see Definition
    3.2 of [LS]_.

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
