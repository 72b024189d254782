r"""
What all our finite enumerated sets share

Sage's defaults count before they slice, list before they sample, and keep the
list for good. These sets can be astronomically large, so none of that is done.
"""

from __future__ import annotations

import builtins
import sys
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import dropwhile, islice
from random import Random
from typing import Any, Generic, TypeVar, overload

from sage.categories.sets_cat import EmptySetError
from sage.misc.randstate import current_randstate
from sage.rings.integer import Integer
from sage.structure.element import parent

from ..runtime.limits import LimitError, afford, as_float, unless_bad_input, whole_number
from ..runtime.warning import silently

Member = TypeVar("Member")
# What ``__reduce__`` returns: a public constructor and its arguments.
Recipe = tuple[Callable[..., object], tuple[object, ...]]

_BYTES_PER_ELEMENT = 400
# A rank below this one is reached by iterating, since even the count may be out of reach.
_NEAR_THE_START = 20
# A slice or a search may iterate over this number of elements without an estimate of its cost.
SHORT_WALK = 10**4


def accepts(construct: Callable[[Any], object], candidate: object) -> bool:
    """
    Return whether an element can be made of ``candidate``; where that is unknown, raise.

    One of our own elements must also equal what is made of it.
    """
    with unless_bad_input(), silently():
        element = construct(candidate)
        return not isinstance(parent(candidate), Enumeration) or element == candidate
    return False


class Enumeration(Generic[Member]):
    r"""
    The base of a finite enumerated Parent.

    A subclass gives ``__iter__``, ``_count``, ``_is_empty`` and the checked
    ``_element_constructor_``, and may improve on ``_rank``, ``_unrank``,
    ``_random`` and ``_quick_element``.
    """

    _seconds_per_element = 1e-5
    # This number of elements at the end are found quickly by rank, even if the others are not.
    _quick_from_the_end = 0

    def __iter__(self) -> Iterator[Member]:
        raise NotImplementedError

    def _count(self) -> int:
        raise NotImplementedError

    def _is_empty(self) -> bool:
        raise NotImplementedError

    def _element_constructor_(self, *arguments: Any) -> Member:
        raise NotImplementedError

    def _member(self, data: Any) -> Member:
        """Return ``data`` as an element of this set, converted only if it is not one already."""
        return data if parent(data) is self else self._element_constructor_(data)

    def _element_bytes(self) -> int:
        return _BYTES_PER_ELEMENT

    def _afford_walk(self, steps: int) -> None:
        """Refuse to iterate over ``steps`` elements if that would pass the time limit."""
        afford("going through this set in order", as_float(steps) * self._seconds_per_element)

    def _unrank(self, rank: int) -> Member:
        self._afford_walk(rank)
        return next(islice(self, rank, None))

    def _rank(self, element: Member) -> int:
        short_walk = _NEAR_THE_START + SHORT_WALK * _BYTES_PER_ELEMENT // self._element_bytes()
        for rank, other in enumerate(self):
            if other == element:
                return rank
            if rank == short_walk:
                self._afford_walk(self._cardinality)
        raise ArithmeticError("an element is not in the list; this is a bug in sage_wbptree")

    def _random(self) -> Member:
        return self._unrank(self._random_state().randrange(self._cardinality))

    def _quick_element(self) -> Member:
        """Return some element of this nonempty set, as cheaply as possible."""
        return next(iter(self))

    @cached_property
    def _cardinality(self) -> int:
        return 0 if self._is_empty() else self._count()

    @staticmethod
    def _random_state() -> Random:
        return current_randstate().python_random()

    def _require_an_element(self) -> None:
        if self._is_empty():
            raise EmptySetError(f"the set is empty: {self}")

    def _an_element_(self) -> Member:
        self._require_an_element()
        return self._quick_element()

    def __contains__(self, candidate: object) -> bool:
        return accepts(self._element_constructor_, candidate)

    def __bool__(self) -> bool:
        return not self._is_empty()

    @overload
    def __getitem__(self, index: slice) -> builtins.list[Member]: ...

    @overload
    def __getitem__(self, index: int) -> Member: ...

    def __getitem__(self, index: Any) -> Member | builtins.list[Member]:
        if isinstance(index, slice):
            return self.unrank_range(index.start, index.stop, index.step)
        rank = _as_rank(index)
        if 0 <= rank < _NEAR_THE_START:
            # These need no count, which may be out of reach.
            for element in islice(self, rank, None):
                return element
        if not -self._cardinality <= rank < self._cardinality:
            raise _OutOfRange(f"index {index} is out of range for {self.cardinality()} elements")
        return self._unrank(rank % self._cardinality)

    def cardinality(self) -> Integer:
        r"""
        Return the exact number of elements, without listing them.

        .. SEEALSO::

            :meth:`is_empty`

        EXAMPLES::

            sage: LWBPTrees([3] * 10, [2] * 15).cardinality()
            4
        """
        return Integer(self._cardinality)

    def is_empty(self) -> bool:
        r"""
        Return whether there is no element.

        EXAMPLES::

            sage: LWBPTrees([2, 2], [2, 2]).is_empty()
            True
        """
        return self._is_empty()

    def list(self) -> builtins.list[Member]:
        r"""
        Return a new list of all the elements, unless it cannot fit in memory.

        .. SEEALSO::

            :meth:`unrank_range`, :meth:`iterator_range`

        EXAMPLES::

            sage: LWBPTrees([2, 1], [3]).list()
            [{2: [-3], 1: [-3], -3: [2, 1]}]
        """
        size = as_float(self._cardinality)
        afford("listing this set", size * self._seconds_per_element, size * self._element_bytes())
        return list(iter(self))

    def unrank_range(
        self, start: Any = None, stop: Any = None, step: Any = None
    ) -> builtins.list[Member]:
        r"""
        Return the list ``self[start:stop:step]``; the first few need no count.

        .. SEEALSO::

            :meth:`iterator_range`, :meth:`unrank`

        EXAMPLES::

            sage: len(LWBPTrees([1..30], [1..30])[:3])
            3
        """
        window = _as_slice(start, stop, step)
        if window.stop is not None and _is_forward(window) and window.stop <= SHORT_WALK:
            return list(islice(self, window.start, window.stop, window.step))
        ranks = range(self._cardinality)[window]
        if not ranks:
            return []
        length = as_float((ranks[-1] - ranks[0]) // ranks.step + 1)
        afford(
            "listing this slice", length * self._seconds_per_element, length * self._element_bytes()
        )
        first, last = sorted((ranks[0], ranks[-1]))
        is_at_the_end = self._cardinality - first <= self._quick_from_the_end
        if last > 100 * length and (is_at_the_end or self._unranks_directly()):
            return [self._unrank(rank) for rank in ranks]
        self._afford_walk(last)
        return list(islice(self, first, last + 1, abs(ranks.step)))[:: 1 if ranks.step > 0 else -1]

    def iterator_range(
        self, start: Any = None, stop: Any = None, step: Any = None
    ) -> Iterator[Member]:
        r"""
        Iterate over ``self[start:stop:step]``, straight from ``start`` where ``unrank`` is direct.

        .. SEEALSO::

            :meth:`unrank_range`

        EXAMPLES::

            sage: permutations = PassportPermutations([1..8], [1..8])
            sage: next(permutations.iterator_range(10^13))
            (1, -6, -5, -2, -4, 8, -1, 5, 7, 6, -3, 3, -8, -7, 4, 2)
        """
        yield from self._range(_as_slice(start, stop, step))

    def _range(self, window: slice) -> Iterator[Member]:
        is_near = (window.start or 0) <= SHORT_WALK and (window.step or 1) <= 100
        if _is_forward(window) and is_near:
            stop = None if window.stop is None else min(window.stop, sys.maxsize)
            return islice(self, window.start, stop, window.step)
        ranks = range(self._cardinality)[window]
        if not ranks or self._unranks_directly():
            return map(self._unrank, ranks)
        if ranks.step < 0:
            return iter(self[window])
        self._afford_walk(ranks[:2][-1])
        stop, step = min(ranks.stop, sys.maxsize), min(ranks.step, sys.maxsize)
        return islice(self, ranks.start, stop, step)

    def first(self) -> Member:
        r"""
        Return the first element.

        OUTPUT: an element; an ``EmptySetError`` is raised if there is none

        .. SEEALSO::

            :meth:`next`, :meth:`last`

        EXAMPLES::

            sage: Passports(3).first()
            (3 -3)
            sage: LWBPTrees("2^2 | 2^2").first()
            Traceback (most recent call last):
            ...
            EmptySetError: the set is empty: Trees of passport (2^2 -2^2)
        """
        self._require_an_element()
        return next(iter(self))

    def _after(self, element: Member) -> Iterator[Member]:
        """Iterate over the elements that follow ``element``."""
        walk = iter(self)
        if not self._unranks_directly():
            if element not in islice(walk, SHORT_WALK):
                self._afford_walk(self._cardinality)
                return islice(dropwhile(lambda other: other != element, walk), 1, None)
            return walk
        try:
            return map(self._unrank, range(self._rank(element) + 1, self._cardinality))
        except LimitError:
            if element in islice(walk, SHORT_WALK):
                return walk
            raise

    def next(self, obj: Any) -> Member:
        r"""
        Return the element that follows ``obj``.

        OUTPUT: an element; a ``ValueError`` is raised if ``obj`` is the last

        .. SEEALSO::

            :meth:`first`, :meth:`rank`

        EXAMPLES::

            sage: Passports(3).next("3 | 3")
            (3 -2 -1)
            sage: Passports(3).next("1^3 | 1^3")
            Traceback (most recent call last):
            ...
            ValueError: (1^3 -1^3) is the last element
        """
        element = self._member(obj)
        for following in self._after(element):
            return following
        raise ValueError(f"{element} is the last element")

    def _unranks_directly(self) -> bool:
        """Return whether ``_unrank`` finds an element without iterating from the start."""
        return type(self)._unrank is not Enumeration._unrank

    def last(self) -> Member:
        r"""
        Return the last element.

        EXAMPLES::

            sage: Passports(3).last()
            (1^3 -1^3)
        """
        self._require_an_element()
        return self[-1]

    def unrank(self, rank: Any) -> Member:
        r"""
        Return the element at position ``rank`` of the iteration, counted from 0.

        This and :meth:`rank` go straight there for trees of a full passport,
        rooted and twice-marked trees, and all, tree and positive tree
        permutations. Other sets are gone through in order.

        .. SEEALSO::

            :meth:`rank`, :meth:`unrank_range`

        EXAMPLES::

            sage: Passports(3).unrank(5)
            (2 1 -1^3)
        """
        if _as_rank(rank) < 0:
            raise _OutOfRange(f"the rank {rank} is negative")
        return self[rank]

    def rank(self, element: Any) -> Integer:
        r"""
        Return the position of ``element`` in the iteration, counted from 0.

        .. SEEALSO::

            :meth:`unrank`

        EXAMPLES::

            sage: Passports(3).rank("2 1 | 1^3")
            5
        """
        return Integer(self._rank(self._member(element)))

    def random_element(self) -> Member:
        r"""
        Return an element, exactly uniformly, from Sage's random state.

        OUTPUT: an element; an ``EmptySetError`` is raised if there is none

        EXAMPLES::

            sage: trees = LWBPTrees([3] * 8, [2] * 12)
            sage: trees.random_element() in trees
            True
        """
        self._require_an_element()
        return self._random()


class _OutOfRange(IndexError, ValueError):
    """Python expects an IndexError of an index, and Sage a ValueError of a rank."""


def _as_rank(index: Any) -> int:
    return whole_number("a rank", index)


def _as_slice(start: Any, stop: Any, step: Any) -> slice:
    window = slice(*(None if i is None else _as_rank(i) for i in (start, stop, step)))
    if window.step == 0:
        raise ValueError("the step cannot be zero")
    return window


def _is_forward(window: slice) -> bool:
    """Whether the slice can be taken without a count."""
    start = window.start or 0
    return start >= 0 and (window.stop is None or window.stop >= start) and (window.step or 1) > 0
