r"""
The methods of a tree as a configuration of points in the complex plane
"""

from __future__ import annotations

import numbers
import reprlib
from collections.abc import Mapping
from functools import cached_property, partial
from typing import Any

from sage.structure.element import Element

from ..algorithms.limits import whole_number
from ..passports.labels import label_text
from ..passports.lookup import ByLabel
from ..passports.passport import Passport
from ..passports.real_numbers import ratios_to_largest, relative_approximation


def _edge_ratios(edges: dict[tuple[int, int], Any], bits: int) -> dict[tuple[int, int], Any]:
    return dict(zip(edges, ratios_to_largest(list(edges.values()), bits)))


def _rounded(number: Any, prec: int, size: Any) -> Any:
    """To ``prec`` bits, without a part that is mere noise beside ``size``."""
    parts = [x if abs(x) << (prec + 12) > size else 0 for x in (number.real(), number.imag())]
    return number.parent().to_prec(prec)(*parts)


def _given_places(trees: Any, positions: Any) -> list[Any]:
    if not isinstance(positions, Mapping):
        raise TypeError(f"give a dictionary {{vertex: position}}, not {reprlib.repr(positions)}")
    vertices = list(map(trees._find, positions))
    trees._require_each_vertex_once(vertices)
    return [place for _, place in sorted(zip(vertices, positions.values()), key=lambda p: p[0])]


class ShapeMethods:
    r"""
    Mixin of :class:`LWBPTree`.

    EXAMPLES::

        sage: T = LWBPTrees("sqrt(2) 1 | 1+sqrt(2)").first()
        sage: LWBPTree.from_positions(T.passport(), T.vertex_positions()) == T
        True
    """

    _rotation: Any
    _edge_weights: Any
    parent: Any
    passport: Any

    @cached_property
    def _shape(self) -> Any:
        from ..dessins.shapes import Shape, require_size

        require_size(len(self._rotation))
        if 0 in self._edge_weights(self.parent()._integers).values():
            raise ValueError("a tree with an edge of weight 0 has no true shape")
        return Shape(self._rotation, partial(_edge_ratios, self._edge_weights()))

    def _true_scale(self, plane: Any) -> Any:
        """The factor from the shape, whose heaviest edge weighs 1, to the true weights."""
        model, weights = self._edge_weights(self.parent()._integers), self._edge_weights()
        heaviest, bits = weights[max(model, key=model.__getitem__)], plane.prec()
        return (-plane(relative_approximation(heaviest, bits)).log() / len(model)).exp()

    def _true_curves(self, strands: Any) -> tuple[list[complex], dict[tuple[int, int], Any]]:
        """The places and the curves of the edges, in machine numbers."""
        z = self._shape.places(64)
        scale = float(self._true_scale(z[0].parent()).real())
        # A picture has no use for coordinates that floats cannot hold.
        scale = scale if 1e-100 < scale < 1e100 else 1.0
        curves = self._shape.curves(strands)
        return [scale * complex(place) for place in z], {
            edge: [[scale * point for point in line] for line in lines]
            for edge, lines in curves.items()
        }

    def vertex_positions(self, prec: Any = 53) -> dict[Any, Any]:
        r"""
        Return the place `z_v` of each vertex in the true shape of the tree.

        They satisfy `w_v \prod_{u \neq v} (z_v - z_u) = 1` and `\sum z_v = 0`. That
        leaves a rotation, which is fixed thus: the curve from `+\infty` on which
        the :meth:`differential` is real ends at the first black vertex, just
        clockwise of the edge to its first neighbor.

        Each place is good to ``prec`` bits, relative to the size of the tree. The
        tree is traced back from the result, and if that takes more bits, as it
        can when vertices are very close, then the result has more.

        EXAMPLES::

            sage: LWBPTrees("1^2 | 2").first().vertex_positions()
            {1_1: 0.707106781186548, 1_2: -0.707106781186548, -2: 0.000000000000000}
            sage: LWBPTrees("pi | pi").first().vertex_positions(100)
            {pi: 0.15915494309189533576888376337, -pi: -0.15915494309189533576888376337}
        """
        prec, shape = whole_number("prec", prec, 2), self._shape
        for _ in range(12):
            z = shape.places(prec + 16)
            z = z * self._true_scale(z[0].parent())
            radius = abs(z).max()
            places = [_rounded(place, prec, radius) for place in z]
            if shape.is_traced_from(places, prec + 64 + shape.spread_bits):
                return ByLabel(self.parent()._find, places)
            prec *= 2
        raise ArithmeticError("the positions did not lead back to the tree at any precision")

    def differential(self, prec: Any = 53) -> Any:
        r"""
        Return the function `r(z)` of the tree's meromorphic differential `r(z) dz`.

        It is `\sum w_v / (z - z_v) = 1 / \prod (z - z_v)`, for the
        :meth:`vertex_positions`. So the residues are the weights, and the only
        zero is at infinity.

        EXAMPLES::

            sage: LWBPTrees("1^2 | 2").first().differential(20)
            1.0000/(z^3 - 0.50000*z)
        """
        from ..dessins.normal_form import with_roots

        prec, n = whole_number("prec", prec, 2), len(self._rotation)
        places = list(self.vertex_positions(prec + n + 16).values())
        radius = max(map(abs, places))
        coefficients = [_rounded(c, prec, radius**k) for k, c in enumerate(with_roots(places))]
        return 1 / coefficients[0].parent()["z"](coefficients[::-1])

    @classmethod
    def from_positions(cls, passport: Any, positions: Any) -> Any:
        r"""
        Return the tree of ``passport`` whose vertices are at ``positions``, a dictionary.

        The positions may be moved, turned and scaled; their conjugates give the
        mirror image. They must be precise enough to leave no doubt: the residues
        that they imply may miss the weights by a quarter of the lightest edge in all.

        EXAMPLES::

            sage: LWBPTree.from_positions("1_1 1_2 1_3 | 3",
            ....:     {"1_1": 1, "1_2": CC(-0.5, 0.866), "1_3": CC(-0.5, -0.866), -3: 0})
            {1_1: [-3], 1_2: [-3], 1_3: [-3], -3: [1_1, 1_2, 1_3]}
            sage: LWBPTree.from_positions("2 1 | 3", {2: 0, 1: 1, -3: 2})
            Traceback (most recent call last):
            ...
            ValueError: the positions give no tree: they are not those of a tree with these weights, ...
        """
        from ..dessins.equations import Arithmetic, Lost
        from ..dessins.shapes import MAX_SPREAD_BITS, require_size, traced_rotation
        from .trees import LWBPTrees

        trees = LWBPTrees(Passport(passport))
        require_size(trees.passport()._multiset.size())
        places = _given_places(trees, positions)
        precisions = [getattr(p.parent(), "prec", int)() for p in places if isinstance(p, Element)]
        arithmetic = Arithmetic(2 * MAX_SPREAD_BITS + max([53, *precisions]))
        for i, (name, place) in enumerate(zip(trees._names, places)):
            is_foreign = isinstance(place, numbers.Complex) and not isinstance(place, numbers.Real)
            place = complex(place) if is_foreign and not isinstance(place, Element) else place
            try:
                places[i] = None if isinstance(place, str) else arithmetic.number(place)
            except (TypeError, ValueError):
                places[i] = None
            if places[i] is None or places[i].is_NaN() or places[i].is_infinity():
                raise ValueError(f"the position of {label_text(name)} is no complex number")
        weights = ratios_to_largest(list(trees.passport()._vertices.data.weights), arithmetic.bits)
        try:
            rotation = traced_rotation(places, weights, arithmetic.bits)
        except Lost as error:
            raise ValueError(f"the positions give no tree: {error}") from None
        return trees(trees._make(rotation)._system())
