r"""
A passport as plain integers, and the list of its trees

The names are those of ``PassportModel``. The gate uses none of the orders of the coefficients, and no rank.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, islice, pairwise
from typing import TypeVar

from ...algorithms import Rotation
from ...algorithms.canonical import canonical_form
from ...algorithms.listing.order import TreeOrder
from ...algorithms.multisets import Multiset
from ...algorithms.rotations import branch_sums

Value = TypeVar("Value")
Key = tuple[int, ...]


@dataclass(frozen=True)
class IntegerPassport:
    r"""
    The signed integer weight and the vertices of each label.

    The vertices of a label are the roots of one monic polynomial. The *coefficients* of a tree are
    those of all these polynomials, numbered label by label, each from its second highest down.

    EXAMPLES::

        sage: from sage_wbptree.dessins.data.passport import IntegerPassport
        sage: IntegerPassport((1r, -2r), ((0r, 1r), (2r,))).powers
        (1, 2, 1)
    """

    integers: tuple[int, ...]
    members: tuple[tuple[int, ...], ...]

    @classmethod
    def in_a_row(cls, weights: Iterable[int], sizes: Iterable[int]) -> IntegerPassport:
        """Return the passport whose vertices are numbered label by label."""
        ends = pairwise(accumulate(sizes, initial=0))
        return cls(tuple(weights), tuple([tuple(range(start, end)) for start, end in ends]))

    @cached_property
    def multiplicities(self) -> tuple[int, ...]:
        return tuple(map(len, self.members))

    @cached_property
    def kinds(self) -> tuple[int, ...]:
        """The position of each vertex's label among the labels."""
        pairs = sorted((v, label) for label, vertices in enumerate(self.members) for v in vertices)
        return tuple([label for _, label in pairs])

    @cached_property
    def vertex_weights(self) -> tuple[int, ...]:
        return tuple([self.integers[label] for label in self.kinds])

    @cached_property
    def multiset(self) -> Multiset:
        return Multiset(self.integers, self.multiplicities)

    @cached_property
    def powers(self) -> tuple[int, ...]:
        """The power of the scale by which each coefficient changes."""
        return tuple([k + 1 for size in self.multiplicities for k in range(size)])

    @cached_property
    def central_label(self) -> int:
        """The rarest label, the mean of whose vertices is put at 0."""
        return self.multiplicities.index(min(self.multiplicities))

    @property
    def central_coefficient(self) -> int:
        """The coefficient that is 0, since it is minus the sum of the central label's vertices."""
        return sum(self.multiplicities[: self.central_label])

    @cached_property
    def by_power(self) -> list[int]:
        """The coefficients in the order that fixes the printed form of a small field."""
        return sorted(range(len(self.powers)), key=self.powers.__getitem__)

    @cached_property
    def by_height(self) -> list[int]:
        """The coefficients with single vertices first, whose differences have least height."""
        keys = list(zip(self.powers, [size for size in self.multiplicities for _ in range(size)]))
        return sorted(range(len(keys)), key=keys.__getitem__)

    def coefficient_vectors(
        self, coefficients: Iterable[Value], leading: Value
    ) -> list[list[Value]]:
        """Return the coefficients of each label's polynomial from the ``leading`` one down."""
        unused = iter(coefficients)
        return [[leading, *islice(unused, size)] for size in self.multiplicities]

    def degree_of(self, monomial: Mapping[int, int]) -> int:
        """Return the power of the scale by which a monomial in the coefficients changes."""
        return sum(self.powers[i] * exponent for i, exponent in monomial.items())

    def with_own_labels(self, vertices: Iterable[int]) -> IntegerPassport:
        """Return the passport in which each of these ``vertices`` has a label to itself."""
        weights, members = list(self.integers), list(self.members)
        for vertex in vertices:
            if members[label := self.kinds[vertex]] != (vertex,):
                members[label] = tuple([other for other in members[label] if other != vertex])
                weights.append(weights[label])
                members.append((vertex,))
        return IntegerPassport(tuple(weights), tuple(members))

    def key(self, rotation: Rotation) -> Key:
        """Return a key that two trees share if and only if they are isomorphic."""
        return canonical_form(rotation, self.kinds)[0]

    def has_the_tree(self, rotation: Rotation) -> bool:
        """Return whether ``rotation`` is a tree on the vertices whose edges have positive weights."""
        n, weights = len(self.kinds), self.vertex_weights
        darts = sorted((v, u) for v, around in enumerate(rotation) for u in around)
        if len(rotation) != n or not all(0 <= u < n for _, u in darts):
            return False
        parents, sums = branch_sums(rotation, weights)
        edges = [(v, parents[v]) for v in range(1, n)]
        return darts == sorted(edges + [edge[::-1] for edge in edges]) and all(
            weights[u] * weights[v] < 0 < weights[v] * sums[v] for v, u in edges
        )


class Listing:
    """The trees of a ``passport``, in the order in which users get them."""

    def __init__(self, passport: IntegerPassport) -> None:
        self.passport = passport
        self._counts: dict[int, int] = {}

    def __iter__(self) -> Iterator[Rotation]:
        if self.passport.multiset.slack() >= 0:
            for rotation, _, _ in TreeOrder(self.passport.integers, self.passport.members):
                yield rotation

    def count_up_to(self, most: int) -> int | None:
        """Return the number of trees by listing them, or ``None`` if it exceeds ``most``."""
        if most not in self._counts:
            self._counts[most] = sum(1 for _ in islice(self, most + 1))
        return self._counts[most] if self._counts[most] <= most else None

    @property
    def has_one_tree(self) -> bool:
        return self.count_up_to(1) == 1

    @cached_property
    def rotations(self) -> list[Rotation]:
        return list(self)

    @cached_property
    def _ranks(self) -> dict[Key, int]:
        return {self.passport.key(rotation): rank for rank, rotation in enumerate(self.rotations)}

    def rank(self, rotation: Rotation) -> int:
        return self._ranks[self.passport.key(rotation)]
