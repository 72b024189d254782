r"""
The solver for a passport: the general one, or one whose cost does not follow the leaves
"""

from __future__ import annotations

from functools import cache, lru_cache

from ...algorithms import Rotation
from ...runtime.limits import afford
from .. import costs
from . import reduction
from .embedding import ExactTree
from .leaves import Exchange, best_exchange, broom_orbit, is_broom
from .listing import IntegerPassport
from .normal_form import combinations
from .orbits import OnDemand, Orbit, first_separating, height, regenerated, symmetry_of
from .solver import FEW_VERTICES, Solver

# These bounds are fixed, since printed forms depend on them. Within them, the general solver can
# do the same work, and so its generator of a large field and its names of the vertices are kept.
_GENERAL_SECONDS = 600
_MOST_TRACED_VERTICES = 400
# The way back from an exchange costs about as much as so many changes of the generator.
_DIVISIONS = 20
_BYTES_PER_VERTEX = 200


class BroomSolver(Solver):
    """The solver for a star or a double broom, whose passport has one tree."""

    def exact_tree(self, rotation: Rotation) -> ExactTree:
        printed = reduction.printed(broom_orbit(self.passport), self.passport, ())
        return ExactTree(printed, self.passport, None)


class ExchangingSolver(Solver):
    """The solver that works and proves in the small passport after an ``exchange``."""

    def __init__(self, passport: IntegerPassport, exchange: Exchange) -> None:
        super().__init__(passport)
        self._exchange, self._after = exchange, Solver(exchange.image)

    def _ranks_after(self) -> dict[int, int]:
        """The rank of each tree, under that of its image."""
        size = len(self._after.listing.rotations) * len(self.passport.labels)
        afford("listing these trees", 1e-5 * size, _BYTES_PER_VERTEX * size)
        images = map(self._exchange.tree, self.listing.rotations)
        return {self._after.listing.rank(image): rank for rank, image in enumerate(images)}

    def orbits(self, proof: bool) -> list[list[int]]:
        orbits, ranks = self._after.orbits(proof), self._ranks_after()
        return sorted(sorted(ranks[rank] for rank in orbit) for orbit in orbits)

    def _conjugates(self, rotation: Rotation, proof: bool) -> list[Rotation]:
        image = self._exchange.tree(rotation)
        found = self._after.conjugates(image, proof)
        is_traced = len(found) > 1 and not self.has_listed_trees(len(found))
        if is_traced and len(rotation) <= _MOST_TRACED_VERTICES:
            orbit = self._exchange.orbit_before(self._after.witness(image).orbit)
            return self.traced_trees(orbit, proof)
        return list(map(self._exchange.tree_before, found))

    def _reduced(self, after: Orbit) -> reduction.PrintedOrbit:
        """The orbit as the general solver prints it, with the generator ``after`` as its theta."""
        orbit = self._exchange.orbit_before(after)
        if orbit.modulus.degree() <= reduction.SMALL_DEGREE:
            return reduction.printed(orbit, self.passport, self.small_field_generators())
        alike = [orbit]
        if self.listing.few:
            others = map(self._exchange.orbit_before, self._after.checked_orbits())
            alike = [other for other in others if other.monomial == orbit.monomial]
        combination = first_separating(alike, combinations(self.passport.by_height))
        orbit, generator = regenerated(orbit, combination)
        printed = reduction.printed(orbit, self.passport, ())
        return printed._replace(theta=reduction.composed(generator, printed))

    def _unreduced(self, after: Orbit, seconds: float) -> reduction.PrintedOrbit:
        """The orbit over the generator ``after``; the field alone needs no change of variable."""

        @cache
        def before() -> Orbit:
            afford("carrying these polynomials back from the exchange with the faces", seconds)
            return self._exchange.orbit_before(after)

        numerators = OnDemand(len(self.passport.labels), lambda i: before().numerators[i])
        symmetry = symmetry_of(after, self._exchange.image)
        return reduction.unreduced(after._replace(numerators=numerators), self.passport, symmetry)

    def exact_tree(self, rotation: Rotation) -> ExactTree:
        witness = self._after.witness(self._exchange.tree(rotation))
        degree = witness.orbit.modulus.degree()
        seconds = _DIVISIONS * costs.changing_the_generator(degree, height([witness.orbit.modulus]))
        if degree > reduction.LARGEST_REDUCED:
            if self.whole_seconds(True) <= _GENERAL_SECONDS:
                return super().exact_tree(rotation)
            printed = self._unreduced(witness.orbit, seconds)
        elif degree > reduction.SMALL_DEGREE and self.whole_seconds(True) < seconds:
            # Dividing in a large field can cost more than the leaves do.
            return super().exact_tree(rotation)
        else:
            printed = self._reduced(witness.orbit)
        return ExactTree(printed, self.passport, None if self.listing.has_one_tree else witness)


@lru_cache(maxsize=4)
def solver_for(weights: tuple[int, ...], members: tuple[tuple[int, ...], ...]) -> Solver:
    passport = IntegerPassport(weights, members)
    if len(passport.labels) > FEW_VERTICES:
        if is_broom(passport):
            return BroomSolver(passport)
        if (exchange := best_exchange(passport)) is not None:
            return ExchangingSolver(passport, exchange)
    return Solver(passport)
