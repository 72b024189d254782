r"""
The methods of a tree with integer weights as a dessin d'enfant
"""

from __future__ import annotations

from typing import Any

from sage.rings.integer_ring import ZZ

from ..dessins import groups
from ..dessins.triples import face_permutation, strand_permutations
from .rotation_input import check_forest
from .ways_back import tree_of_permutations


def require_integer_weights(passport: Any) -> None:
    r"""
    Refuse a ``passport`` whose trees are no dessins.

    EXAMPLES::

        sage: from sage_wbptree.sets.tree_dessins import require_integer_weights
        sage: require_integer_weights(Passport("2 1 | 3"))
    """
    if passport._data.ring is not ZZ:
        raise ValueError(f"a dessin needs integer weights, and the passport is {passport}")


class DessinMethods:
    r"""
    Mixin of :class:`LWBPTree`.

    EXAMPLES::

        sage: LWBPTrees("1/2 | 1/2").first().to_constellation()
        Traceback (most recent call last):
        ...
        ValueError: a dessin needs integer weights, and the passport is (1/2 -1/2)
    """

    _rotation: Any
    _edge_weights: Any
    forget_labels: Any
    parent: Any
    passport: Any

    def _require_dessin(self) -> None:
        require_integer_weights(self.passport())
        if self.parent()._zero_edges:
            check_forest(self.passport(), self._rotation, connected=True)

    def _strand_permutations(self) -> tuple[list[int], list[int]]:
        self._require_dessin()
        edges = {edge: int(weight) for edge, weight in self._edge_weights().items()}
        groups.require_degree(sum(edges.values()))
        return strand_permutations(self._rotation, edges)

    def to_constellation(self) -> Any:
        r"""
        Return the dessin as a Sage constellation (black, white, faces) on `1, \dots, n`.

        An edge of weight `w` is `w` strands, numbered in the order of ``edges()``.
        The first two permutations turn them anticlockwise about the vertices. The
        product is the identity in Sage's order: first black, then white, then faces.

        EXAMPLES::

            sage: black, white, faces = LWBPTrees("3 1^2 | 4 1").first().to_constellation().g()
            sage: black, white, faces
            ((1,2,3), (1,4,5,2), (2,5,4,3))
            sage: black * white * faces
            ()
        """
        return groups.constellation(*self._strand_permutations())

    def monodromy_group(self) -> Any:
        r"""
        Return the permutation group whose generators are the black and the white permutation.

        EXAMPLES::

            sage: [T.monodromy_group().order() for T in LWBPTrees("4 2 1 | 2^2 1^3")]
            [168, 2520, 168, 2520]
        """
        return groups.generated_group(*self._strand_permutations())

    def _has_dual(self) -> bool:
        self._require_dessin()
        return self.passport().black_weights()[1:2] <= [1]

    def dual(self) -> Any:
        r"""
        Return the dual, in which black vertices and faces change places, in its trivial passport.

        Its Belyi map is the reciprocal. It is a weighted tree only if at most one
        black vertex weighs more than 1.

        EXAMPLES::

            sage: T = LWBPTrees("3 1^2 | 4 1").first()
            sage: T.dual().passport(), T.dual().dual() == T
            ((4 1 -4 -1), True)
        """
        if not self._has_dual():
            raise ValueError(
                "the dual is no weighted tree: two black vertices weigh more than 1, "
                "so it has a second big face"
            )
        black, white = self._strand_permutations()
        return tree_of_permutations(face_permutation(black, white), white)

    def is_self_dual(self) -> bool:
        r"""
        Return whether the dual is this tree again, apart from labels.

        EXAMPLES::

            sage: [T.is_self_dual() for T in LWBPTrees("4 1 | 3 1^2")]
            [True]
        """
        return self._has_dual() and self.dual() == self.forget_labels()
