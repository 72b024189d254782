r"""
From the search to the form: the orbit of one tree, over the generator that the ``rules`` name

The search may find an orbit over any generator. Here it is asked for the one that is printed, and the
form gets the result as plain data.

EXAMPLES:

The three trees of `(3, 2, 1 \mid 2^2, 1^2)` are conjugate over `\mathbb{Q}(\sqrt[3]{2})`, and all
are printed over the same polynomial::

    sage: from sage_wbptree.dessins.data.passport import IntegerPassport
    sage: from sage_wbptree.dessins.polynomials.printing import printed_tree
    sage: from sage_wbptree.dessins.polynomials.search.solver import Solver
    sage: solver = Solver(IntegerPassport.in_a_row([3r, 2r, 1r, -2r, -1r], [1r, 1r, 1r, 2r, 2r]))
    sage: [printed_tree(solver, tree).orbit.modulus.list() for tree in solver.listing]
    [[-2, 0, 0, 1], [-2, 0, 0, 1], [-2, 0, 0, 1]]
"""

from collections.abc import Hashable
from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ...algorithms import Rotation
from ...runtime.limits import afford
from .. import costs
from ..data.evidence import Member, Orbit, Witness
from ..data.numbers import numerator_bits
from . import leaves, rules
from .field_elements import OnDemand, first_separating, regenerated
from .form import reduction
from .form.reduction import PrintedOrbit
from .search.many_leaves import ExchangingSolver
from .search.solver import Solver

# The trees of an orbit share its printed form, for as long as their solver is kept.
_printed: WeakKeyDictionary[Solver, dict[Hashable, tuple[Orbit, PrintedOrbit]]] = (
    WeakKeyDictionary()
)


class PrintedTree(NamedTuple):
    """A printed ``orbit``, and the ``witness`` that embeds it for one tree, if there are others."""

    orbit: PrintedOrbit
    witness: Witness | None

    @property
    def guide(self) -> Member | None:
        return None if self.witness is None else self.witness.members[0]


def _reduced(solver: Solver, orbit: Orbit) -> PrintedOrbit:
    """The printed form of ``orbit``; a small field gets its generator here."""
    passport, generators = solver.passport, rules.small_field_generators(solver.passport)
    is_small = 1 < orbit.modulus.degree() <= rules.SMALL_DEGREE
    if is_small and not rules.has_many_vertices(passport) and rules.has_few_trees(solver.listing):
        generators = iter([solver.separating_by_power])
    return reduction.printed(orbit, passport, generators)


def _over_its_printed_generator(solver: Solver, orbit: Orbit) -> Orbit:
    """The ``orbit`` over one generator, if its degree lets either method of the search find it."""
    if not rules.SMALL_DEGREE < orbit.modulus.degree() <= rules.LARGEST_FROM_ONE_TREE:
        return orbit
    if rules.is_solvable(solver.listing):
        combination = solver.together_with(
            solver.passport.degree_of(orbit.monomial)
        ).separating_like(orbit)
    else:
        combination = first_separating([orbit], solver.passport)
    return orbit if combination == orbit.combination else regenerated(orbit, combination)[0]


def _with_the_leaves(solver: Solver, rotation: Rotation) -> PrintedTree:
    """Solve the tree as it is, with no exchange."""
    witness, kept = solver.witness(rotation), _printed.setdefault(solver, {})
    key = witness.orbit.modulus, *witness.orbit.numerators
    if key not in kept:
        orbit = _over_its_printed_generator(solver, witness.orbit)
        kept[key] = orbit, _reduced(solver, orbit)
    orbit, printed = kept[key]
    return PrintedTree(printed, witness._replace(orbit=orbit))


def _reduced_with_leaves_restored(solver: ExchangingSolver, exchanged: Orbit) -> PrintedOrbit:
    """
    The printed form of the orbit before the exchange, from the orbit ``exchanged`` after it.

    The ``theta`` of the result is the generator of ``exchanged``, written in the printed generator.
    """
    orbit = leaves.orbit_before(solver.exchange, exchanged)
    if orbit.modulus.degree() <= rules.SMALL_DEGREE:
        return _reduced(solver, orbit)
    alike = [orbit]
    if rules.has_few_trees(solver.listing):
        others = (leaves.orbit_before(solver.exchange, x) for x in solver.after.all_orbits())
        alike = [other for other in others if other.monomial == orbit.monomial]
    orbit, old_generator = regenerated(orbit, first_separating(alike, solver.passport))
    printed = _reduced(solver, orbit)
    return printed._replace(theta=reduction.composed(old_generator, printed))


def _unreduced_with_leaves_restored(solver: ExchangingSolver, exchanged: Orbit) -> PrintedOrbit:
    """
    The printed form of the orbit before the exchange, over the generator of the orbit after it.

    That orbit is ``exchanged``. The leaves are restored only when a coefficient is asked for.
    """

    @cache
    def restored() -> Orbit:
        seconds = costs.restoring(exchanged.modulus.degree(), numerator_bits([exchanged.modulus]))
        afford("carrying these polynomials back from the exchange with the faces", seconds)
        return leaves.orbit_before(solver.exchange, exchanged)

    numerators = OnDemand(len(solver.passport.kinds), lambda i: restored().numerators[i])
    symmetry = solver.exchange.image.degree_of(exchanged.monomial)
    return reduction.unreduced(exchanged._replace(numerators=numerators), solver.passport, symmetry)


def _without_the_leaves(solver: ExchangingSolver, rotation: Rotation) -> PrintedTree | None:
    """Solve the tree after the exchange, or return ``None`` if the rules want its leaves kept."""
    witness = solver.after.witness(solver.exchange.tree(rotation))
    degree, height = int(witness.orbit.modulus.degree()), numerator_bits([witness.orbit.modulus])
    if rules.keeps_its_leaves(solver.passport, solver.after.listing, degree, height):
        return None
    if degree > rules.LARGEST_REDUCED:
        return PrintedTree(_unreduced_with_leaves_restored(solver, witness.orbit), witness)
    return PrintedTree(_reduced_with_leaves_restored(solver, witness.orbit), witness)


def printed_tree(solver: Solver, rotation: Rotation) -> PrintedTree:
    """Return the orbit of one tree, as it is printed."""
    passport = solver.passport
    if rules.has_many_vertices(passport) and leaves.is_broom(passport):
        return PrintedTree(reduction.printed(leaves.broom_orbit(passport), passport, ()), None)
    found = _without_the_leaves(solver, rotation) if isinstance(solver, ExchangingSolver) else None
    found = found or _with_the_leaves(solver, rotation)
    return found._replace(witness=None) if solver.listing.has_one_tree else found
