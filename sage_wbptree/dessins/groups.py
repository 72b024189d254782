r"""
Between lists of images and Sage's permutations, constellations and groups

EXAMPLES:

The path with three edges has the black permutation `(1, 2)` and the white permutation `(2, 3)`.
They generate the symmetric group, and there is one face::

    sage: from sage_wbptree.dessins.groups import constellation, generated_group
    sage: black, white = [1r, 0r, 2r], [0r, 2r, 1r]
    sage: generated_group(black, white).order()
    6
    sage: constellation(black, white).profile()
    ([2, 1], [2, 1], [3])
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..runtime.limits import LimitError
from ..runtime.sage_parts import require
from .triples import Images, face_permutation

if TYPE_CHECKING:
    from sage.combinat.constellation import Constellation_class
    from sage.groups.perm_gps.permgroup import PermutationGroup_generic

MAX_STRANDS = 1_000_000


def require_degree(degree: int) -> None:
    """Refuse a dessin of too many strands."""
    if degree > MAX_STRANDS:
        raise LimitError(f"the dessin has {degree} strands; the limit is {MAX_STRANDS}")


def from_one(*permutations: Images) -> list[list[int]]:
    r"""Return the ``permutations`` on `1, \dots, n`, as Sage and GAP number the points."""
    return [[image + 1 for image in images] for images in permutations]


def constellation(black: Images, white: Images) -> Constellation_class:
    """Return the Sage constellation of the two permutations and their faces."""
    require("a constellation", "graphs", "gap")
    from sage.combinat.constellation import Constellations

    triple = from_one(black, white, face_permutation(black, white))
    return Constellations(3, len(black))(triple, check=False)


def generated_group(black: Images, white: Images) -> PermutationGroup_generic:
    """Return the Sage group that the two permutations generate."""
    require("a permutation group", "gap")
    from sage.groups.perm_gps.permgroup import PermutationGroup

    domain = list(range(1, len(black) + 1))
    return PermutationGroup(from_one(black, white), domain=domain, canonicalize=False)
