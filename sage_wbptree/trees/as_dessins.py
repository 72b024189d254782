r"""
A rotation system with integer weights as a dessin: its strands, polynomials and Galois orbit

EXAMPLES:

The edges of weights 2 and 1 become three strands. The black permutation exchanges the two strands
of the heavy edge, and the white one is a cycle of all three::

    sage: from sage_wbptree.trees.as_dessins import strands
    sage: from sage_wbptree.trees.trees import system_of
    sage: T = LWBPTrees("2 1 | 3").first()
    sage: [Permutation([i + 1 for i in p]).cycle_type() for p in strands(T.passport(), system_of(T))]
    [[2, 1], [3]]
"""

from __future__ import annotations

import reprlib
from collections.abc import Mapping
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.structure.element import RingElement

from ..dessins.data.passport import IntegerPassport
from ..dessins.groups import require_degree
from ..dessins.triples import strand_permutations
from ..passports.model import PassportModel
from ..passports.passport import Passport, model_of
from ..runtime.limits import afford
from ..runtime.sage_parts import NUMBER_FIELDS, require
from ..weights.number_fields import algebraic_number, common_field
from .rotation_system import RotationSystem

# Even leaves that cost nothing else are listed, exchanged and compared.
_SECONDS_PER_VERTEX = 3e-5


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


def integer_passport(passport: Passport, system: RotationSystem | None = None) -> IntegerPassport:
    """Return ``passport`` as the exact polynomials know it."""
    size = model_of(passport).multiset.size()
    afford("exact work with so many vertices", _SECONDS_PER_VERTEX * size)
    require_polynomials(passport, system)
    return IntegerPassport(model_of(passport).integers, model_of(passport).members)


def wants_proof(proof: Any) -> bool:
    """Read Sage's flag ``proof``; here ``None`` is ``True``."""
    if proof not in (None, True, False):
        raise TypeError(f"proof must be True or False, not {proof!r:.60}")
    return proof is None or bool(proof)


def read_places(model: PassportModel, at: Any) -> dict[int, RingElement]:
    """Return the two vertices that ``at`` names, each with its exact place."""
    if not isinstance(at, Mapping):
        raise TypeError(f"at must be {{vertex: place, vertex: place}}, not {reprlib.repr(at)}")
    places = {
        model.full.find(vertex): algebraic_number(place, f"the place of {vertex}")
        for vertex, place in at.items()
    }
    if len(places) != 2 or len(at) != 2:
        raise ValueError("at must place two different vertices, which fixes all the others")
    if len(set(common_field(list(places.values()))[1])) < 2:
        raise ValueError("two vertices cannot have the same place")
    return places
