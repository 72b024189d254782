r"""
The trees of a passport, or those of one symmetry, solved together, and what is kept of them

EXAMPLES:

The four trees of `(4, 2, 1 \mid 2^2, 1^3)` form two orbits, whose fields are
`\mathbb{Q}(\sqrt{-7})` and `\mathbb{Q}(\sqrt{21})`::

    sage: from sage_wbptree.dessins.data.passport import IntegerPassport, Listing
    sage: from sage_wbptree.dessins.polynomials.search.together import TreesTogether
    sage: passport = IntegerPassport.in_a_row([4r, 2r, 1r, -2r, -1r], [1r, 1r, 1r, 2r, 3r])
    sage: together = TreesTogether(Listing(passport), 0r)
    sage: moduli = [together.solution(factor).modulus for factor in together.factors()]
    sage: sorted((g.degree(), g.discriminant().squarefree_part()) for g in moduli)
    [(2, -7), (2, 21)]
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from ....algorithms import Rotation
from ....algorithms.counting import counts
from ....algorithms.listing.symmetric import count_with_rotation, symmetric_trees
from ....algorithms.rotations import mirrored
from ....runtime.limits import LimitError, afford, options
from ....runtime.progress import Progress
from ... import costs
from ...data.evidence import Combination, Orbit, Witness
from ...data.passport import IntegerPassport, Listing
from ...shapes.shape import Shape, integer_shape
from .. import rules
from . import from_all_trees
from .from_all_trees import Factor, MirrorPair
from .normal_form import NormalForm

# Counting the trees for an estimate may take this share of the limit, or a second.
_COUNTING_SHARE = 1 / 300


class SymmetricListing(Listing):
    """The trees of a ``passport`` whose symmetry has this ``order``, which the Galois group keeps."""

    def __init__(self, passport: IntegerPassport, order: int) -> None:
        super().__init__(passport)
        self.order = order

    def __iter__(self) -> Iterator[Rotation]:
        return symmetric_trees(self.passport.integers, self.passport.members, self.order)


class TreesTogether:
    """
    The orbits of the trees in a ``listing``, as the factors of one rational polynomial.

    The witness of an orbit, which needs its exact solution, costs several times as much as the factor.
    """

    def __init__(self, listing: Listing, zero_bits: int) -> None:
        self.listing, self._passport = listing, listing.passport
        self._order = listing.order if isinstance(listing, SymmetricListing) else 1
        self.start_again(zero_bits)

    def start_again(self, zero_bits: int) -> None:
        """Forget all but the shapes, and test for zero with at least ``zero_bits`` from now on."""
        self._zero_bits = zero_bits
        self.known_factors: list[Factor] | None = None
        # The key of an exact solution is the least rank of a tree in its orbit.
        self._solutions: dict[int, Orbit] = {}

    def seconds(self, with_witnesses: bool) -> float:
        """Return the estimated time for all the trees, which is infinite if they are hard to count."""
        count, multiset = self.listing.count_up_to(rules.FEW_TREES), self._passport.multiset
        if count is None:
            limit = max(1, _COUNTING_SHARE * options.max_seconds)
            with suppress(LimitError), options(max_seconds=limit):
                count = (
                    count_with_rotation(multiset, self._order)
                    if self._order > 1
                    else counts.trees(multiset)
                )
        return math.inf if count is None else costs.all_trees(count, multiset, with_witnesses)

    @cached_property
    def _shapes(self) -> dict[tuple[int, ...], Shape]:
        """The shape of one of each two mirror images, under the ranks of both."""
        shapes, rotations, weights = {}, self.listing.rotations, self._passport.vertex_weights
        with Progress("finding the shapes", len(rotations)) as progress:
            for rank, rotation in enumerate(rotations):
                if (mirror := self.listing.rank(mirrored(rotation))) >= rank:
                    shapes[tuple(sorted({rank, mirror}))] = integer_shape(rotation, weights)
                progress.update(rank)
        return shapes

    def mirror_pairs(self, order: Sequence[int], zero_bits: int = 0) -> list[MirrorPair]:
        """Return the normal forms of all the trees, scaled by the first monomial in this ``order``."""
        return [
            MirrorPair(NormalForm(shape, self._passport, order, zero_bits), ranks)
            for ranks, shape in self._shapes.items()
        ]

    def factors(self, with_witnesses: bool = True) -> list[Factor]:
        """Return the factor of each orbit, if the work with or without the witnesses is affordable."""
        if self.known_factors is None:
            afford("solving all the trees of this passport", self.seconds(with_witnesses))
            pairs = self.mirror_pairs(self._passport.by_height, self._zero_bits)
            self.known_factors = from_all_trees.factors(pairs, self._passport)
        return self.known_factors

    def factor_of(self, rotation: Rotation, with_witnesses: bool = True) -> Factor:
        factors, rank = self.factors(with_witnesses), self.listing.rank(rotation)
        return next(factor for factor in factors if rank in factor.ranks)

    def solution(self, factor: Factor) -> Orbit:
        """Return the exact solution over the field of ``factor``."""
        if factor.ranks[0] not in self._solutions:
            self._solutions[factor.ranks[0]] = from_all_trees.solved(factor, self._passport)
        return self._solutions[factor.ranks[0]]

    def witness(self, factor: Factor, members: int | None = None) -> Witness:
        """Return the witness of an orbit, with this number of its ``members``, or with all."""
        forms = [pair.form for pair in factor.pairs[:members]]
        return Witness(self._passport, self.solution(factor), forms)

    def all_witnesses(self) -> list[Witness]:
        """
        Return the witnesses of all the orbits, with the largest last.

        The largest orbit consists of the trees that lie in no other, so its witness needs only one
        member, or none if there is no other orbit.
        """
        *smaller, largest = sorted(self.factors(), key=lambda factor: len(factor.ranks))
        return [*map(self.witness, smaller), self.witness(largest, 1 if smaller else 0)]

    def separating_like(self, orbit: Orbit) -> Combination:
        """Return the generator that ``orbit`` has when it is found from all the trees."""
        if any(orbit is other for other in self._solutions.values()):
            return orbit.combination
        order = self._passport.by_height
        pairs = self.mirror_pairs(order, self._zero_bits)
        alike = [pair for pair in pairs if pair.form.monomial == orbit.monomial]
        return from_all_trees.separating(alike, order)
