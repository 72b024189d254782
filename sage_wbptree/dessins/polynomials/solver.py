r"""
Choosing by cost between one tree and its whole passport, and keeping what was found

What is printed must depend neither on that choice nor on what was kept.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from ...algorithms import Rotation
from ...algorithms.counting import counts
from ...algorithms.rotations import renumbered
from ...runtime.limits import LimitError, afford, as_float, is_affordable, options, refusal
from ...runtime.progress import Progress
from .. import costs
from ..maps.exact_maps import traced_roots
from ..shapes.shape import Shape, integer_shape
from . import from_all_trees, from_one_tree, reduction
from .embedding import ExactTree, Witness
from .from_all_trees import Factor, MirrorPair
from .listing import IntegerPassport, Listing, mirrored
from .matching import Matcher
from .normal_form import Combination, NormalForm, NotZero, combinations
from .orbits import Orbit, first_separating, is_exact, regenerated

if TYPE_CHECKING:
    from sage.rings.polynomial.polynomial_element import Polynomial

Result = TypeVar("Result")

# These bounds are fixed, since printed forms depend on them. Up to so many vertices and few
# trees, a small field is reduced from a generator that tells all the trees apart.
FEW_VERTICES = 60
# Up to so many trees the same holds for a large field, and a large orbit has its listed trees.
_SOLVABLE_TREES = 5000
# In a larger passport, this combination is tried first, and then the longest ones.
_FIRST_COMBINATION = 10

# Work that is done without asking what the other method would cost.
_CHEAP_SECONDS = 0.05
# A search that has lasted so long may use only this share of the limit, since it cannot know its end.
_PATIENT_SECONDS = 5
_SEARCH_SHARE = 1 / 60
_FIRST_BITS = 256
# Up to this precision, only a field of small degree is looked for.
_USUAL_BITS = 2**13


class Solver:
    """What is known of the trees of one ``passport``."""

    def __init__(self, passport: IntegerPassport) -> None:
        self.passport, self.listing = passport, Listing(passport)
        self._care = 0
        self._factors: list[Factor] | None = None
        # These go by the least rank in an orbit.
        self._checked_orbits: dict[int, Orbit] = {}
        self._proved: set[int] = set()
        self._printed: dict[tuple[object, ...], tuple[Orbit, reduction.PrintedOrbit]] = {}

    def _shape(self, rotation: Rotation) -> Shape:
        return integer_shape(rotation, self.passport.vertex_weights)

    def _carefully(self, work: Callable[[], Result]) -> Result:
        """Start again whenever a tiny coefficient turns out to have been taken for zero."""
        while True:
            try:
                return work()
            except NotZero as error:
                self._care, self._factors = 2 * error.args[0], None
                self._checked_orbits, self._proved = {}, set()

    # All the trees together

    def whole_seconds(self, proof: bool) -> float:
        """Return the estimated time for all the trees."""
        count, multiset = self.listing.few, self.passport.multiset
        if count is None:
            # A passport that is hard even to count has far too many trees.
            with suppress(LimitError), options(max_seconds=max(1, options.max_seconds / 300)):
                count = counts.trees(multiset)
        if count is None:
            return math.inf
        trees = min(as_float(count), 1e15)
        return costs.all_trees(trees, self.passport.sizes, 2 * multiset.total(), proof)

    @cached_property
    def _shapes(self) -> dict[tuple[int, ...], Shape]:
        """The shape of one of each two mirror images, under the ranks of both."""
        shapes, rotations = {}, self.listing.rotations
        with Progress("finding the shapes", len(rotations)) as progress:
            for rank, rotation in enumerate(rotations):
                if (mirror := self.listing.rank(mirrored(rotation))) >= rank:
                    shapes[tuple(sorted({rank, mirror}))] = self._shape(rotation)
                progress.update(rank)
        return shapes

    def _pairs(self, order: list[int], care: int) -> list[MirrorPair]:
        forms = (
            (ranks, NormalForm(x, self.passport, order, care)) for ranks, x in self._shapes.items()
        )
        return [MirrorPair(form, ranks) for ranks, form in forms]

    def _all_factors(self, proof: bool) -> list[Factor]:
        if self._factors is None:
            afford("solving all the trees of this passport", self.whole_seconds(proof))
            pairs = self._pairs(self.passport.by_height, self._care)
            self._factors = from_all_trees.factors(pairs, self.passport)
        return self._factors

    def _factor_of(self, rotation: Rotation, proof: bool) -> Factor:
        factors, rank = self._all_factors(proof), self.listing.rank(rotation)
        return next(factor for factor in factors if rank in factor.ranks)

    def _checked(self, factor: Factor) -> Orbit:
        if factor.ranks[0] not in self._checked_orbits:
            self._checked_orbits[factor.ranks[0]] = from_all_trees.solved(factor, self.passport)
        return self._checked_orbits[factor.ranks[0]]

    def _prove(self, factor: Factor, pairs: Sequence[MirrorPair]) -> None:
        """Prove that ``factor`` has an orbit of its size, which holds the trees of these ``pairs``."""
        if factor.ranks[0] in self._proved:
            return
        if (orbit := self._checked(factor)).modulus.degree() != len(set(factor.ranks)):
            raise ArithmeticError("an orbit has the wrong size; this is a bug in sage_wbptree")
        if pairs:
            matcher = Matcher(orbit, self.passport)
            for pair in pairs:
                matcher.prove_member(pair.form)
        self._proved.add(factor.ranks[0])

    def _orbits(self, proof: bool) -> list[list[int]]:
        factors = self._all_factors(proof)
        *smaller, largest = sorted(factors, key=lambda factor: len(factor.ranks))
        if proof:
            with Progress("proving the orbits", len(factors)) as progress:
                for done, factor in enumerate(smaller):
                    self._prove(factor, factor.pairs)
                    progress.update(done + 1)
                if sorted(rank for f in factors for rank in f.ranks) != list(
                    range(len(self.listing.rotations))
                ):
                    raise ArithmeticError("the orbits miss a tree; this is a bug in sage_wbptree")
                # The last orbit holds a tree outside the others, and so all that are left.
                self._prove(largest, largest.pairs[:1] if smaller else [])
        return [list(factor.ranks) for factor in factors]

    def orbits(self, proof: bool) -> list[list[int]]:
        """Return the ranks of the trees in each Galois orbit."""
        if self.listing.few in (0, 1):
            return [[0]] * self.listing.few
        return self._carefully(partial(self._orbits, proof))

    def checked_orbits(self) -> list[Orbit]:
        """Return the exact solution of each orbit."""
        return self._carefully(lambda: list(map(self._checked, self._all_factors(True))))

    # One tree alone

    def _searches(self, proof: bool) -> Iterator[tuple[int, int]]:
        """The bits and the degree of each search for one tree's field that is worth its cost."""
        bits, spent, whole = _FIRST_BITS, 0.0, None
        while self._factors is None:
            is_open = bits > _USUAL_BITS and not is_affordable(whole or 0)
            most = bits if is_open else reduction.SMALL_DEGREE
            degrees = from_one_tree.degrees_to_try(bits, most)
            spent += costs.lattice_search(len(self.passport.labels), degrees, bits)
            if spent > _CHEAP_SECONDS:
                whole = whole or self.whole_seconds(proof)
                if is_affordable(whole) and spent > whole / 4:
                    return
                needed = spent if spent < _PATIENT_SECONDS else spent / _SEARCH_SHARE
                if not is_affordable(whole) and not is_affordable(needed):
                    work = (
                        "solving all the trees, or a longer search for a small field of this one,"
                    )
                    raise refusal(work, min(whole, needed), bound="at least")
            yield bits, most
            bits *= 2

    def _orbit_alone(self, shape: Callable[[], Shape], proof: bool) -> Orbit | None:
        """The orbit of one tree, or None if solving all the trees is the better way."""
        form = None
        with Progress("searching for the field") as progress:
            for bits, most in self._searches(proof):
                form = form or NormalForm(
                    shape(), self.passport, self.passport.by_height, self._care
                )
                if (orbit := from_one_tree.orbit_of(form, self.passport, bits, most)) is not None:
                    return orbit
                progress.update(bits)
        return None

    def witness(self, rotation: Rotation) -> Witness:
        """Return the checked orbit in which floating point finds this tree."""
        shape = cache(partial(self._shape, rotation))
        orbit = self._carefully(
            lambda: self._orbit_alone(shape, True) or self._checked(self._factor_of(rotation, True))
        )
        return Witness(
            orbit, self.passport, NormalForm(shape(), self.passport, (), self._care, orbit.monomial)
        )

    # What is printed

    @cached_property
    def _separating_by_power(self) -> Combination:
        return from_all_trees.separating(
            self._pairs(self.passport.by_power, 0), self.passport.by_power
        )

    def small_field_generators(self) -> Iterator[Combination]:
        """The first of these that generates a small field is the one from which it is reduced."""
        order = self.passport.by_power
        if len(order) <= FEW_VERTICES and self.listing.few:
            yield self._separating_by_power
        else:
            yield next(islice(combinations(order), _FIRST_COMBINATION, None))
            yield from reversed(list(combinations(order)))

    def _with_its_printed_generator(self, orbit: Orbit) -> Orbit:
        """A large field that both methods can reach gets one generator, whichever found it."""
        order = self.passport.by_height
        if not reduction.SMALL_DEGREE < orbit.modulus.degree() <= from_one_tree.DEGREES[-1]:
            return orbit
        is_from_all = any(orbit is other for other in self._checked_orbits.values())
        if not self.listing.has_at_most(_SOLVABLE_TREES):
            combination = first_separating([orbit], combinations(order))
        elif is_from_all:
            return orbit
        else:
            alike = [p for p in self._pairs(order, self._care) if p.form.monomial == orbit.monomial]
            combination = from_all_trees.separating(alike, order)
        if combination == orbit.combination:
            return orbit
        if not is_exact(orbit := regenerated(orbit, combination)[0], self.passport):
            raise ArithmeticError("an orbit failed its check; this is a bug in sage_wbptree")
        return orbit

    def exact_tree(self, rotation: Rotation) -> ExactTree:
        """Return the field and the polynomials of one tree."""
        witness = self.witness(rotation)
        key = witness.orbit.modulus, *witness.orbit.numerators
        if key not in self._printed:
            orbit = self._with_its_printed_generator(witness.orbit)
            self._printed[key] = (
                orbit,
                reduction.printed(orbit, self.passport, self.small_field_generators()),
            )
        orbit, printed = self._printed[key]
        needed = None if self.listing.has_one_tree else witness._replace(orbit=orbit)
        return ExactTree(printed, self.passport, needed)

    def traced_trees(self, orbit: Orbit, proof: bool) -> list[Rotation]:
        """Return the tree at each embedding of ``orbit``, with alike vertices in the order of the roots."""
        field, passport = QQ["y"].quotient(orbit.modulus), self.passport
        inverse = field(orbit.modulus.derivative().inverse_mod(orbit.modulus))
        rows = passport.rows((field(h) * inverse for h in orbit.numerators), field.one())
        polynomials: list[Polynomial] = [field["x"](row[::-1]) for row in rows]
        names = dict(enumerate(vertex for vertices in passport.members for vertex in vertices))
        return [
            renumbered(traced_roots(polynomials, passport.weights, root, proof)[1], names)
            for root in orbit.modulus.roots(QQbar, multiplicities=False)
        ]

    def _conjugates(self, rotation: Rotation, proof: bool) -> list[Rotation]:
        shape = cache(partial(self._shape, rotation))
        if (orbit := self._orbit_alone(shape, proof)) is None:
            factor = self._factor_of(rotation, proof)
            if proof and 2 * len(factor.ranks) > len(self.listing.rotations):
                # It is cheaper to show that the few other trees lie elsewhere.
                self._orbits(proof)
            elif proof:
                self._prove(factor, factor.pairs)
            if self.has_listed_trees(len(factor.ranks)):
                return [self.listing.rotations[rank] for rank in factor.ranks]
            orbit = self._checked(factor)
        if orbit.modulus.degree() > 1:
            return self.traced_trees(orbit, proof)
        if proof:
            form = NormalForm(shape(), self.passport, (), self._care, orbit.monomial)
            Matcher(orbit, self.passport).prove_member(form)
        return [rotation]

    def has_listed_trees(self, size: int) -> bool:
        """Return whether an orbit of this ``size`` is given by its trees as they are listed."""
        is_large = size > reduction.SMALL_DEGREE
        return (
            bool(self.listing.few)
            or size > from_one_tree.DEGREES[-1]
            or (is_large and self.listing.has_at_most(_SOLVABLE_TREES))
        )

    def conjugates(self, rotation: Rotation, proof: bool) -> list[Rotation]:
        """Return the Galois orbit of a tree, in the order of the listing if that is short."""
        listing = self.listing
        if listing.has_one_tree:
            return [rotation]
        found = self._carefully(partial(self._conjugates, rotation, proof))
        keys = set(map(listing.key, found))
        if len(keys) < len(found) or listing.key(rotation) not in keys:
            raise ArithmeticError(
                "the conjugates failed their check; this is a bug in sage_wbptree"
            )
        if len(found) == 1:
            return [rotation]
        if self.has_listed_trees(len(found)):
            found = [listing.rotations[listing.rank(other)] for other in found]
        return sorted(found, key=listing.rank if listing.few else listing.key)
