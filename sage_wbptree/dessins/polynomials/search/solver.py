r"""
Choosing by cost between the two methods: one tree *alone*, or all the trees *together*

What is printed must depend neither on that choice nor on what was kept from earlier calls.

EXAMPLES:

The passport `(3, 2^2 \mid 2^2, 1^3)` has two trees. From either of them, the solver finds the other
and their field `\mathbb{Q}(\sqrt{21})`::

    sage: from sage_wbptree.dessins.data.passport import IntegerPassport
    sage: from sage_wbptree.dessins.polynomials.search.solver import Solver
    sage: solver = Solver(IntegerPassport.in_a_row([3r, 2r, -2r, -1r], [1r, 2r, 2r, 3r]))
    sage: first, second = solver.listing
    sage: solver.conjugates(second, with_witnesses=False)[0] == [first, second]
    True
    sage: (solver.witness(first).orbit.modulus.discriminant() / 21).is_square()
    True
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property, partial
from itertools import count
from typing import TypeVar

from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from ....algorithms import Rotation
from ....algorithms.canonical import canonical_form
from ....algorithms.rotations import mirrored, renumbered
from ....runtime.clock import Clock
from ....runtime.limits import is_affordable, refusal
from ....runtime.progress import Progress
from ... import costs
from ...data.evidence import Combination, Orbit, Witness
from ...data.passport import IntegerPassport, Listing
from ...shapes.roots import traced_roots
from ...shapes.shape import Shape, integer_shape
from .. import rules
from . import from_all_trees, from_one_tree
from .normal_form import NormalForm, NotZero
from .together import SymmetricListing, TreesTogether

Result = TypeVar("Result")

# The lattice searches start at this precision, and double it.
_FIRST_BITS = 256
# Up to this precision they look only for a field of small degree.
_USUAL_BITS = 2**13
# They may take this number of seconds before the cost of the other method is even estimated,
_CHEAP_SECONDS = 0.05
# and then this share of that cost.
_SHARE_OF_TOGETHER = 1 / 4
# If the other method is too costly, the searches go on alone, and may never find a field. So
# searches that need more than _SHORT_SECONDS get only _SHARE_OF_LIMIT of the user's limit.
_SHORT_SECONDS, _SHARE_OF_LIMIT = 5, 1 / 60
# Each search doubles the precision and tries higher degrees. Its time grows by at most this factor.
_GROWTH = 8


def _afford_lattice_search(seconds: float, seconds_together: float) -> None:
    """Refuse lattice searches that take too long, when the other method is past the limit."""
    needed = seconds if seconds < _SHORT_SECONDS else seconds / _SHARE_OF_LIMIT
    if not is_affordable(needed):
        work = "solving all the trees, or a longer search for a small field of this one,"
        raise refusal(work, min(seconds_together, needed), bound="at least")


def _lattice_searches(
    vertices: int, seconds_together: Callable[[], float]
) -> Iterator[tuple[int, list[int]]]:
    """
    Yield the precision and the degrees to try in each lattice search for the field of one tree.

    The searches end when they would cost over a fixed share of solving all the trees together.
    """
    clock, estimated, is_the_only_way = Clock("searching"), 0.0, False
    for bits in (_FIRST_BITS << doublings for doublings in count()):
        degrees = from_one_tree.degrees_to_try(bits, is_the_only_way and bits > _USUAL_BITS)
        estimated += costs.lattice_search(vertices, degrees, bits)
        is_cheap = estimated <= _CHEAP_SECONDS
        is_the_only_way = not (is_cheap or is_affordable(seconds_together()))
        if is_the_only_way:
            # The estimate allows for the worst lattices, so the earlier searches' time may overrule it.
            measured = estimated if bits == _FIRST_BITS else _GROWTH * clock.spent()
            _afford_lattice_search(min(estimated, measured), seconds_together())
        elif not is_cheap and estimated > _SHARE_OF_TOGETHER * seconds_together():
            return
        yield bits, degrees


class Solver:
    """The orbits and the exact solutions of the trees of one ``passport``."""

    def __init__(self, passport: IntegerPassport) -> None:
        self.passport, self.listing = passport, Listing(passport)
        self.together = TreesTogether(self.listing, 0)
        self._by_symmetry = {1: self.together}
        # A coefficient is taken for zero only if it vanishes at this precision, or a higher one.
        self._zero_bits = 0

    def _shape(self, rotation: Rotation) -> Shape:
        return integer_shape(rotation, self.passport.vertex_weights)

    def together_with(self, order: int) -> TreesTogether:
        """Return the trees to solve with one whose symmetry has this ``order``: all, or those like it."""
        if self.together.known_factors is not None:
            return self.together
        if order not in self._by_symmetry:
            listing = SymmetricListing(self.passport, order)
            self._by_symmetry[order] = TreesTogether(listing, self._zero_bits)
        return self._by_symmetry[order]

    def _companions(self, rotation: Rotation) -> TreesTogether:
        """The trees to solve together with ``rotation``."""
        return self.together_with(canonical_form(rotation, self.passport.kinds)[1])

    def _until_zeros_are_right(self, work: Callable[[], Result]) -> Result:
        """
        Return the result of ``work``, which is started again if it took a tiny coefficient for zero.

        The normal form of a tree depends on which coefficients vanish, so all that was found is then
        forgotten, and zeros are tested at twice the precision that showed the mistake.
        """
        while True:
            try:
                return work()
            except NotZero as mistake:
                self._zero_bits = 2 * mistake.args[0]
                for together in self._by_symmetry.values():
                    together.start_again(self._zero_bits)

    def _witness(self, orbit: Orbit, shapes: Sequence[Shape]) -> Witness:
        """The witness of ``orbit`` whose members are the trees of these ``shapes``."""
        forms = [NormalForm(x, self.passport, (), self._zero_bits, orbit.monomial) for x in shapes]
        return Witness(self.passport, orbit, forms)

    # All the trees

    def orbits(self, with_witnesses: bool) -> tuple[list[list[int]], list[Witness]]:
        """Return the ranks of the trees in each Galois orbit, and the witnesses."""
        if (trees := self.listing.count_up_to(1)) is not None:
            return [[0]] * trees, []
        together = self.together
        witnesses = self._until_zeros_are_right(together.all_witnesses) if with_witnesses else []
        factors = self._until_zeros_are_right(partial(together.factors, with_witnesses))
        return [list(factor.ranks) for factor in factors], witnesses

    def all_orbits(self) -> list[Orbit]:
        """Return the exact solution of each orbit."""
        together = self.together
        return self._until_zeros_are_right(lambda: list(map(together.solution, together.factors())))

    @cached_property
    def separating_by_power(self) -> Combination:
        """The first combination, in the order ``by_power``, that tells all the trees apart."""
        order = self.passport.by_power
        return from_all_trees.separating(self.together.mirror_pairs(order), order)

    # One tree

    def _orbit_alone(
        self, shape: Callable[[], Shape], together: TreesTogether, with_witnesses: bool = True
    ) -> Orbit | None:
        """The orbit of the tree of ``shape``, or ``None`` if solving the trees together is cheaper."""
        if together.known_factors is not None:
            return None
        form, passport = None, self.passport
        seconds_together = cache(partial(together.seconds, with_witnesses))
        with Progress("searching for the field") as progress:
            for bits, degrees in _lattice_searches(len(passport.kinds), seconds_together):
                form = form or NormalForm(shape(), passport, passport.by_height, self._zero_bits)
                if (orbit := from_one_tree.orbit_of(form, bits, degrees)) is not None:
                    return orbit
                progress.update(bits)
        return None

    def witness(self, rotation: Rotation) -> Witness:
        """Return the orbit in which floating point finds this tree, with it as the one member."""
        shape, together = cache(partial(self._shape, rotation)), self._companions(rotation)
        orbit = self._until_zeros_are_right(
            lambda: (
                self._orbit_alone(shape, together)
                or together.solution(together.factor_of(rotation))
            )
        )
        return self._witness(orbit, [shape()])

    def traced_trees(self, orbit: Orbit) -> list[Rotation]:
        """Return the tree at each embedding of ``orbit``, with alike vertices in the order of the roots."""
        field, passport = QQ["y"].quotient(orbit.modulus), self.passport
        inverse = field(orbit.modulus.derivative().inverse_mod(orbit.modulus))
        values = (field(h) * inverse for h in orbit.numerators)
        polynomials = [field["x"](c[::-1]) for c in passport.coefficient_vectors(values, field(1))]
        names = dict(enumerate(vertex for vertices in passport.members for vertex in vertices))
        return [
            renumbered(traced_roots(polynomials, passport.integers, root).rotation, names)
            for root in orbit.modulus.roots(QQbar, multiplicities=False)
        ]

    def _conjugates(
        self, rotation: Rotation, with_witnesses: bool
    ) -> tuple[list[Rotation], list[Witness]]:
        """The trees of the orbit of ``rotation`` in any order, and the witnesses that prove it."""
        shape = cache(partial(self._shape, rotation))
        if (orbit := self._orbit_alone(shape, self._companions(rotation), with_witnesses)) is None:
            return self._conjugates_together(rotation, with_witnesses)
        found = self.traced_trees(orbit) if orbit.modulus.degree() > 1 else [rotation]
        if not with_witnesses:
            return found, []
        # The gate needs only one of each two mirror images.
        key = self.passport.key
        pairs = {frozenset([key(tree), key(mirrored(tree))]): tree for tree in found}
        shapes = [shape() if key(rotation) in keys else self._shape(x) for keys, x in pairs.items()]
        return found, [self._witness(orbit, shapes)]

    def _conjugates_together(
        self, rotation: Rotation, with_witnesses: bool
    ) -> tuple[list[Rotation], list[Witness]]:
        """The result of :meth:`_conjugates`, found by solving the trees together."""
        together, witnesses = self._companions(rotation), []
        factor, rotations = together.factor_of(rotation, with_witnesses), together.listing.rotations
        if with_witnesses:
            # For a large orbit it is cheaper to show that the few other trees lie elsewhere.
            is_large = together is self.together and 2 * len(factor.ranks) > len(rotations)
            witnesses = together.all_witnesses() if is_large else [together.witness(factor)]
        if not rules.has_traced_trees(self.listing, len(factor.ranks)):
            return [rotations[rank] for rank in factor.ranks], witnesses
        return self.traced_trees(together.solution(factor)), witnesses

    def conjugates(
        self, rotation: Rotation, with_witnesses: bool
    ) -> tuple[list[Rotation], list[Witness]]:
        """Return the orbit of a tree, in the order of the listing if that is short, and witnesses."""
        listing = self.listing
        if listing.has_one_tree:
            return [rotation], []
        work = partial(self._conjugates, rotation, with_witnesses)
        found, witnesses = self._until_zeros_are_right(work)
        if len(found) == 1:
            return [rotation], witnesses
        if rules.has_listed_trees(listing, len(found)):
            found = [listing.rotations[listing.rank(other)] for other in found]
        order = listing.rank if rules.has_few_trees(listing) else self.passport.key
        return sorted(found, key=order), witnesses
