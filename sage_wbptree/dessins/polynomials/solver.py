r"""
Choosing by cost between one tree and its whole passport, and keeping what was found
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, cached_property, lru_cache, partial
from itertools import islice

from ...algorithms import Rotation
from ...algorithms.canonical import canonical_form
from ...algorithms.counting import counts
from ...algorithms.listing.order import TreeOrder
from ...algorithms.multisets import Multiset
from ...algorithms.rotations import renumbered
from ...runtime.limits import LimitError, afford, as_float, is_affordable, options, refusal
from ...runtime.progress import Progress
from ...runtime.sage_parts import NUMBER_FIELDS, require

require("an exact polynomial", "numpy", *NUMBER_FIELDS)

from sage.rings.qqbar import QQbar  # noqa: E402

from ..maps.exact_maps import traced_roots  # noqa: E402
from ..shapes.shape import Shape, shape_seconds  # noqa: E402
from . import alone, models, together  # noqa: E402
from .embedding import ExactTree  # noqa: E402
from .exact import Orbit, check_seconds  # noqa: E402
from .normal_form import Combination, Kinds, NormalForm, combinations, shape_of  # noqa: E402

# Up to these sizes, the printed form of a small field depends on all the trees of the passport.
FEW_TREES = 200
_FEW_VERTICES = 60
# Work that is done without asking what the other method would cost.
_CHEAP_SECONDS = 0.05
_PATIENT_SECONDS = 5
_SHARE = 60
_FIRST_BITS = 256
_USUAL_BITS = 2**13


class Solver:
    """What is known of the trees with these ``kinds`` of vertices."""

    def __init__(self, kinds: Kinds) -> None:
        self._kinds, self._labels = kinds, kinds.of_vertices()
        self._multiset = Multiset(kinds.weights, tuple(map(len, kinds.members)))
        self._factors: list[together.Factor] | None = None
        self._orbits: dict[int, Orbit] = {}
        self._models: dict[int, models.Model] = {}

    def _key(self, rotation: Rotation) -> tuple[int, ...]:
        return canonical_form(rotation, self._labels)[0]

    def _listed(self, most: int | None = None) -> list[Rotation]:
        trees = TreeOrder(*self._kinds) if self._multiset.slack() >= 0 else ()
        return [rotation for rotation, _, _ in islice(trees, most)]

    @cached_property
    def _few(self) -> int | None:
        # Listing a few is quick even where counting is out of reach.
        count = len(self._listed(FEW_TREES + 1))
        return count if count <= FEW_TREES else None

    def _seconds(self, count: float, proof: bool) -> float:
        n, bits = len(self._labels), together.first_bits(self._kinds, count)
        seconds = count / 2 * shape_seconds(n) + 2 * together.refining_seconds(n, count / 2, bits)
        if not proof:
            return seconds
        bits = together.numerator_bits(self._kinds, bits - together.first_bits(self._kinds, 0))
        return (
            seconds
            + 2 * together.refining_seconds(n, count / 2, bits)
            + check_seconds(int(count), bits, self._kinds)
        )

    def _whole_seconds(self, proof: bool) -> float:
        """The estimated time for all the trees."""
        count = self._few
        if count is None:
            # A passport that is hard even to count has far too many trees.
            with suppress(LimitError), options(max_seconds=max(1, options.max_seconds / 300)):
                count = counts.trees(self._multiset)
        return self._seconds(min(as_float(count), 1e15), proof) if count is not None else math.inf

    @cached_property
    def _rotations(self) -> list[Rotation]:
        return self._listed()

    @cached_property
    def _ranks(self) -> dict[tuple[int, ...], int]:
        return {self._key(rotation): rank for rank, rotation in enumerate(self._rotations)}

    @cached_property
    def _shapes(self) -> dict[tuple[int, ...], Shape]:
        """The shape of one of each two mirror images, under the ranks of both."""
        shapes = {}
        with Progress("finding the shapes", len(self._rotations)) as progress:
            for rank, rotation in enumerate(self._rotations):
                mirror = self._ranks[self._key(tuple([around[::-1] for around in rotation]))]
                if mirror >= rank:
                    shapes[tuple(sorted({rank, mirror}))] = shape_of(self._kinds, rotation)
                progress.update(rank)
        return shapes

    def _pairs(self, order: list[int]) -> list[together.Pair]:
        shapes = self._shapes.items()
        return [
            together.Pair(NormalForm(shape, self._kinds, order), ranks) for ranks, shape in shapes
        ]

    def _all_factors(self, proof: bool) -> list[together.Factor]:
        if self._factors is None:
            afford("solving all the trees of this passport", self._whole_seconds(proof))
            self._factors = together.factors(self._pairs(self._kinds.by_height()), self._kinds)
        return self._factors

    def _checked(self, factor: together.Factor) -> Orbit:
        if factor.ranks[0] not in self._orbits:
            self._orbits[factor.ranks[0]] = together.solved(factor, self._kinds)
        return self._orbits[factor.ranks[0]]

    def orbits(self, proof: bool) -> list[list[int]]:
        """Return the ranks of the trees in each Galois orbit."""
        if self._few in (0, 1):
            return [[0]] * self._few
        factors = self._all_factors(proof)
        with Progress("checking the orbits", len(factors)) as progress:
            for done, factor in enumerate(factors if proof else ()):
                self._checked(factor)
                progress.update(done + 1)
        return [list(factor.ranks) for factor in factors]

    def _factor_of(self, rotation: Rotation, proof: bool) -> together.Factor:
        factors, rank = self._all_factors(proof), self._ranks[self._key(rotation)]
        return next(factor for factor in factors if rank in factor.ranks)

    def _searches(self, proof: bool) -> Iterator[tuple[int, int]]:
        """The bits and the degree of each search for one tree's field that is worth its cost."""
        bits, spent, whole = _FIRST_BITS, 0.0, None
        while self._factors is None:
            # A large field must come from the whole passport if it can, to print in one way.
            is_open = bits > _USUAL_BITS and not is_affordable(whole or 0)
            most = bits if is_open else models.SMALL_DEGREE
            spent += alone.attempt_seconds(self._kinds, bits, most)
            if spent > _CHEAP_SECONDS:
                whole = whole or self._whole_seconds(proof)
                if is_affordable(whole) and spent > whole / 4:
                    return
                # A search cannot know its end, so it gets only a share of the time.
                needed = spent if spent < _PATIENT_SECONDS else spent * _SHARE
                if not is_affordable(whole) and not is_affordable(needed):
                    work = (
                        "solving all the trees, or a longer search for a small field of this one,"
                    )
                    raise refusal(work, min(whole, needed), bound="at least")
            yield bits, most
            bits *= 2

    def _alone(self, shape: Callable[[], Shape], proof: bool) -> Orbit | None:
        """The orbit of one tree, or None if solving all the trees is the better way."""
        form = None
        with Progress("searching for the field") as progress:
            for bits, most in self._searches(proof):
                form = form or NormalForm(shape(), self._kinds, self._kinds.by_height())
                if (orbit := alone.lone_orbit(form, self._kinds, bits, most)) is not None:
                    return orbit
                progress.update(bits)
        return None

    @cached_property
    def _printed_combinations(self) -> list[Combination]:
        """The first of these that generates a small field is the one from which it is reduced."""
        order = self._kinds.by_power()
        if len(self._labels) <= _FEW_VERTICES and self._few:
            return [together.separating(self._pairs(order), order)]
        several = list(combinations(order))
        return [several[min(10, len(several) - 2)], *reversed(several)]

    def _reduced(self, orbit: Orbit) -> models.Model:
        is_small = 1 < orbit.modulus.degree() <= models.SMALL_DEGREE
        return models.reduced_model(
            orbit, self._kinds, self._printed_combinations if is_small else []
        )

    def has_one_tree(self) -> bool:
        return len(self._listed(2)) == 1

    def exact_tree(self, rotation: Rotation) -> ExactTree:
        """Return the field and the polynomials of one tree."""
        shape = cache(partial(shape_of, self._kinds, rotation))
        if (orbit := self._alone(shape, True)) is not None:
            return ExactTree(self._reduced(orbit), shape(), self._kinds)
        factor = self._factor_of(rotation, True)
        if factor.ranks[0] not in self._models:
            self._models[factor.ranks[0]] = self._reduced(self._checked(factor))
        return ExactTree(self._models[factor.ranks[0]], shape(), self._kinds)

    def conjugates(self, rotation: Rotation, proof: bool) -> list[Rotation]:
        """Return the Galois orbit of a tree, in the order of the listing if that is short."""
        if self.has_one_tree():
            return [rotation]
        if (orbit := self._alone(partial(shape_of, self._kinds, rotation), proof)) is None:
            factor = self._factor_of(rotation, proof)
            if proof:
                self._checked(factor)
            found = [self._rotations[rank] for rank in factor.ranks]
        elif orbit.modulus.degree() == 1:
            found = [rotation]
        else:
            polynomials, found = models.abstract_polynomials(orbit, self._kinds), []
            names = [vertex for vertices in self._kinds.members for vertex in vertices]
            for root in orbit.modulus.roots(QQbar, multiplicities=False):
                traced = traced_roots(polynomials, self._kinds.weights, root)[1]
                found.append(renumbered(traced, dict(enumerate(names))))
            keys = set(map(self._key, found))
            if len(keys) < len(found) or self._key(rotation) not in keys:
                raise ArithmeticError(
                    "the conjugates failed their check; this is a bug in sage_wbptree"
                )
        if len(found) > 1 and self._few:
            return sorted(found, key=lambda other: self._ranks[self._key(other)])
        return sorted(found, key=self._key)


@lru_cache(maxsize=4)
def solver_for(weights: tuple[int, ...], members: tuple[tuple[int, ...], ...]) -> Solver:
    return Solver(Kinds(weights, members))
