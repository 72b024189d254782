r"""
The solver for a passport: the general one, or one whose cost does not follow the leaves

EXAMPLES:

The two trees of `(a, b, c \mid 3, 1^{a + b + c - 3})`, for different `a`, `b` and `c`, are defined
over the field of `\sqrt{-abc(a + b + c)}`. Here 91 vertices become four, and the field is
`\mathbb{Q}(\sqrt{-6})`::

    sage: from sage_wbptree.dessins.data.passport import IntegerPassport
    sage: from sage_wbptree.dessins.polynomials.search.many_leaves import solver_for
    sage: passport = IntegerPassport.in_a_row([40r, 30r, 20r, -3r, -1r], [1r, 1r, 1r, 1r, 87r])
    sage: solver = solver_for(passport)
    sage: len(solver.after.passport.kinds), solver.orbits(with_witnesses=False)[0]
    (4, [[0, 1]])
    sage: orbit, = solver.after.all_orbits()
    sage: (orbit.modulus.discriminant() / -6).is_square()
    True
"""

from __future__ import annotations

from functools import lru_cache

from ....algorithms import Rotation
from ....runtime.limits import afford
from ...data.evidence import Witness
from ...data.exchange import Exchange, best_exchange
from ...data.passport import IntegerPassport
from .. import rules
from ..leaves import orbit_before
from .solver import Solver

# A listed tree takes about this much memory for each vertex.
_BYTES_PER_VERTEX = 200


class ExchangingSolver(Solver):
    """The solver that works in the small passport ``after`` an ``exchange``."""

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange.passport)
        self.exchange, self.after = exchange, Solver(exchange.image)

    def orbits(self, with_witnesses: bool) -> tuple[list[list[int]], list[Witness]]:
        orbits, witnesses = self.after.orbits(with_witnesses)
        size = len(self.after.listing.rotations) * len(self.passport.kinds)
        afford("listing these trees", 1e-5 * size, _BYTES_PER_VERTEX * size)
        images = map(self.exchange.tree, self.listing.rotations)
        ranks = {self.after.listing.rank(image): rank for rank, image in enumerate(images)}
        return sorted(sorted(ranks[rank] for rank in orbit) for orbit in orbits), witnesses

    def _conjugates(
        self, rotation: Rotation, with_witnesses: bool
    ) -> tuple[list[Rotation], list[Witness]]:
        """The conjugates of the exchanged tree, exchanged back or traced from the restored solution."""
        image = self.exchange.tree(rotation)
        found, witnesses = self.after.conjugates(image, with_witnesses)
        is_traced = rules.has_traced_trees(self.listing, len(found))
        if is_traced and len(rotation) <= rules.MOST_TRACED_VERTICES:
            orbit = orbit_before(self.exchange, self.after.witness(image).orbit)
            return self.traced_trees(orbit), witnesses
        return list(map(self.exchange.tree_before, found)), witnesses


@lru_cache(maxsize=4)
def solver_for(passport: IntegerPassport) -> Solver:
    exchange = best_exchange(passport) if rules.has_many_vertices(passport) else None
    return Solver(passport) if exchange is None else ExchangingSolver(exchange)
