r"""
A rotation system with integer weights as a dessin: its strands, polynomials and Galois orbit
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sage.rings.integer_ring import ZZ

from ..dessins.groups import require_degree
from ..dessins.triples import strand_permutations
from ..passports.passport import Passport, model_of
from ..runtime.sage_parts import NUMBER_FIELDS, require
from .rotation_system import RotationSystem

if TYPE_CHECKING:
    from ..dessins.polynomials.solver import Solver


def require_dessin(passport: Passport, system: RotationSystem | None = None) -> None:
    """Refuse weights that are not integers, and edges of weight zero."""
    if model_of(passport).ring is not ZZ:
        raise ValueError(f"a dessin needs integer weights, and the passport is {passport}")
    if system is not None:
        system.check(connected=True)


def strands(passport: Passport, system: RotationSystem) -> tuple[list[int], list[int]]:
    """Return the black and the white permutation."""
    require_dessin(passport, system)
    edges = {edge: int(weight) for edge, weight in system.edge_weights().items()}
    require_degree(sum(edges.values()))
    return strand_permutations(system.rotation, edges)


def require_polynomials(passport: Passport, system: RotationSystem | None = None) -> None:
    """Refuse what has no exact polynomials, or if the parts of Sage for them are missing."""
    require_dessin(passport, system)
    require("an exact polynomial", "numpy", *NUMBER_FIELDS)


def solver(passport: Passport, system: RotationSystem | None = None) -> Solver:
    """Return what finds the exact polynomials and the orbits of ``passport``."""
    require_polynomials(passport, system)
    from ..dessins.polynomials.choice_of_solver import solver_for

    return solver_for(model_of(passport).integers, model_of(passport).members)


def wants_proof(proof: Any) -> bool:
    """Read Sage's flag ``proof``; here ``None`` is ``True``."""
    if proof not in (None, True, False):
        raise TypeError(f"proof must be True or False, not {proof!r:.60}")
    return proof is None or bool(proof)
