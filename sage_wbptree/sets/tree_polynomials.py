r"""
The exact polynomials of a tree with integer weights, and Galois orbits
"""

from __future__ import annotations

import math
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any

from ..algorithms.limits import LimitError, afford
from ..algorithms.progress import Progress
from ..sage_parts import NUMBER_FIELDS, require
from .tree_dessins import require_integer_weights

MAX_VERTICES = 60
MAX_TREES = 200
MAX_DEGREE = 2000


def _require_exact(passport: Any) -> None:
    require_integer_weights(passport)
    if passport.n_vertices() > MAX_VERTICES:
        raise LimitError(
            f"the passport has {passport.n_vertices()} vertices; "
            f"the limit for exact polynomials is {MAX_VERTICES}"
        )
    require("an exact polynomial", "numpy", *NUMBER_FIELDS)


@lru_cache(maxsize=4)
def _solved(trees: Any) -> tuple[list[Any], list[Any], dict[int, Any]]:
    """All the ``trees``, their orbits, and room for the reduced model of each orbit."""
    from ..dessins.recognition import all_orbits
    from ..dessins.shapes import afford_shapes

    listed, shapes = trees.list(), []
    afford_shapes(len(trees._integers), len(listed))
    with Progress("finding the shapes", len(listed)) as progress:
        for tree in listed:
            shapes.append(tree._shape)
            progress.update(len(shapes))
    return listed, all_orbits(shapes, trees._kinds) if listed else [], {}


class PolynomialMethods:
    r"""
    Mixin of :class:`LWBPTree`.

    EXAMPLES::

        sage: LWBPTrees("pi | pi").first().moduli_field()
        Traceback (most recent call last):
        ...
        ValueError: a dessin needs integer weights, and the passport is (pi -pi)
    """

    _require_dessin: Any
    _rotation: Any
    _shape: Any
    passport: Any

    @cached_property
    def _label_polynomials(self) -> tuple[Any, ...]:
        """For each index of the passport, the monic polynomial whose roots are its vertices."""
        from .trees import LWBPTrees

        _require_exact(self.passport())
        self._require_dessin()
        from ..dessins.models import label_polynomials, reduced_model
        from ..dessins.recognition import lone_orbit

        trees = LWBPTrees(self.passport())
        kinds = trees._kinds
        if not trees._are_few():
            orbit = lone_orbit(self._shape, kinds)
            return label_polynomials(
                reduced_model(orbit, kinds), orbit.roots[0], self._shape, kinds
            )
        listed, orbits, models = _solved(trees)
        rank = listed.index(self)
        i, orbit = next((i, orbit) for i, orbit in enumerate(orbits) if rank in orbit.roots)
        if i not in models:
            models[i] = reduced_model(orbit, kinds)
        return label_polynomials(models[i], orbit.roots[rank], listed[rank]._shape, kinds)

    def moduli_field(self) -> Any:
        r"""
        Return the field of moduli, with the complex embedding that belongs to this tree.

        Its degree is the size of the Galois orbit. Labels count: a vertex with a
        label of its own is a rational point. For the bare dessin, call
        ``forget_labels`` first.

        EXAMPLES::

            sage: T = LWBPTrees("4 2 1 | 2^2 1^3").first()
            sage: T.moduli_field()
            Number Field in a with defining polynomial x^2 - x + 2 with a = 0.50000000000000000? + 1.322875655532296?*I
            sage: CC(T.mirror().moduli_field().gen())
            0.500000000000000 - 1.32287565553230*I
        """
        return self._label_polynomials[0].base_ring()

    def davenport_zannier_pair(self) -> tuple[Any, Any]:
        r"""
        Return the monic `P` and `Q` whose roots are the black and the white vertices.

        The multiplicities are the weights, and `P - Q` has the least possible
        degree, `\|\Xi\| + 1 - |\Xi|`; this is checked exactly. The ring is the
        :meth:`moduli_field`. The pair is unique up to an affine change of `x`,
        which is chosen to make the coefficients small integers of the field.

        EXAMPLES::

            sage: P, Q = LWBPTrees("3^4 | 2^6").first().davenport_zannier_pair()
            sage: P.factor(), Q.factor(), P - Q
            (x^3 * (x^3 - 4)^3, (x^6 - 6*x^3 + 6)^2, 8*x^3 - 36)
        """
        passport = self.passport()
        _require_exact(passport)
        if (degree := passport.total_weight()) > MAX_DEGREE:
            raise LimitError(f"the polynomials have degree {degree}; the limit is {MAX_DEGREE}")
        factors = list(zip(self._label_polynomials, passport._data.weights))
        afford("these polynomials", 1e-6 * float(degree * self.moduli_field().degree()) ** 2)
        P, Q = (math.prod(f ** (side * w) for f, w in factors if side * w > 0) for side in (1, -1))
        return P, Q

    def belyi_map(self) -> Any:
        r"""
        Return `P/(P - Q)`, which takes black vertices to 0, white ones to 1 and faces to infinity.

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().belyi_map()
            (-1/3*x^3 + x^2)/(x - 1/3)
        """
        P, Q = self.davenport_zannier_pair()
        # They are coprime, and Sage's gcd over a number field is slow.
        field, unit = P.parent().fraction_field(), ~(P - Q).leading_coefficient()
        return field._element_class(field, unit * P, unit * (P - Q), coerce=False, reduce=False)


class OrbitMethods:
    r"""
    Mixin of :class:`LWBPTrees`.

    EXAMPLES::

        sage: LWBPTrees("2^2 | 2^2").galois_orbits()
        []
    """

    __iter__: Any
    _passport: Any
    _zero_edges: bool

    def _are_few(self) -> bool:
        # Listing a few is quick even where counting is out of reach.
        return next(islice(self, MAX_TREES, None), None) is None

    def galois_orbits(self) -> list[list[Any]]:
        r"""
        Return the orbits of the absolute Galois group on the trees, in the order of the listing.

        The weights must be integers, and the group keeps each label. Each orbit
        is backed by a solution over its field that was checked exactly.

        EXAMPLES::

            sage: [len(orbit) for orbit in LWBPTrees("3^10 | 2^15").galois_orbits()]
            [1, 2, 1]
            sage: [len(orbit) for orbit in LWBPTrees("1_1 1_2 1_3 1_4 | 4").galois_orbits()]
            [2, 2, 2]
        """
        _require_exact(self._passport)
        if self._zero_edges:
            raise ValueError("the Galois group acts on trees without edges of weight zero")
        if not self._are_few():
            raise LimitError(f"there are over {MAX_TREES} trees, the limit for Galois orbits")
        listed, orbits, _ = _solved(self)
        return [[listed[rank] for rank in sorted(orbit.roots)] for orbit in orbits]
