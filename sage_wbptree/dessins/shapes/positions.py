r"""
True shapes for exact real weights: what users get, and the tree of what they give
"""

from __future__ import annotations

import numbers
import reprlib
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import gmpy2
from sage.rings.complex_mpfr import ComplexField
from sage.rings.real_mpfr import RealField
from sage.structure.element import Element, RingElement

from ...algorithms import Edge, Rotation
from ...passports.labels import label_text
from ...passports.model import PassportModel
from ...weights import Weight
from ...weights.real_numbers import ratios_to_largest, relative_approximation
from ..data.numbers import as_balls
from ..floating import precision
from .equations import Array, Lost, guard_bits, limbs, precise, with_roots
from .shape import MAX_SPREAD_BITS, Shape, afford_shapes, traced_rotation

if TYPE_CHECKING:
    from sage.rings.complex_arb import ComplexBall
    from sage.rings.complex_mpfr import ComplexNumber


def _rounded(number: gmpy2.mpc, prec: int, size: gmpy2.mpfr) -> ComplexNumber:
    r"""
    Round to ``prec`` bits; a real or imaginary part under ``size`` `\cdot 2^{-prec-12}` becomes 0.
    """
    line, noise = RealField(prec), gmpy2.div_2exp(size, prec + 12)
    return ComplexField(prec)(
        *(line(x if abs(x) > noise else 0) for x in (number.real, number.imag))
    )


def rounded_places(z: Array, prec: int) -> list[ComplexNumber]:
    """Return the places ``z`` as Sage's numbers of ``prec`` bits."""
    radius = abs(z).max()
    return [_rounded(place, prec, radius) for place in z]


def form_with_poles(places: Callable[[int], Array], n: int, prec: int) -> RingElement:
    r"""Return `1 / \prod (z - z_v)`, from a function that gives ``n`` places to any precision."""
    bits = prec + n + 16
    z = places(bits)
    with precision(bits + 64):
        radius, product = abs(z).max(), with_roots(z)
        coefficients = [_rounded(c, prec, radius**k) for k, c in enumerate(precise(product))]
    return 1 / coefficients[0].parent()["z"](coefficients[::-1])


def enclosing_bits(z: Array, prec: int) -> int:
    """Return the bits that places like ``z`` need for the checker's crude bound on their error."""
    return max(prec, 80) + guard_bits(limbs(z, 2 * MAX_SPREAD_BITS), 2 * len(z))


class TrueShape(Shape):
    r"""
    The shape of the tree ``rotation``, whose edges have these exact ``weights``.

    In the integer model, the weights are ``vertices`` and ``integers``.

    EXAMPLES::

        sage: from sage_wbptree.dessins.shapes.positions import TrueShape
        sage: TrueShape(((1r,), (0r,)), [1r, -1r], {(0r, 1r): 1/4}, {(0r, 1r): 1r}).positions(20r)
        [2.0000, -2.0000]
    """

    def __init__(
        self,
        rotation: Rotation,
        vertices: Sequence[int],
        weights: Mapping[Edge, Weight],
        integers: Mapping[Edge, int],
    ) -> None:
        if 0 in integers.values():
            raise ValueError("a tree with an edge of weight 0 has no true shape")
        self._weights_of_edges = weights
        self._heaviest = weights[max(integers, key=integers.__getitem__)]
        super().__init__(rotation, vertices, self._ratios)

    def _ratios(self, bits: int) -> dict[Edge, gmpy2.mpq]:
        """The weight of each edge over that of the heaviest, as a rational good to ``bits`` bits."""
        weights = self._weights_of_edges
        return dict(zip(weights, map(gmpy2.mpq, ratios_to_largest(list(weights.values()), bits))))

    def _scaled(self, bits: int) -> Array:
        """The places for the true weights, from those in which the heaviest edge weighs 1."""
        z, bits = self.places(bits), bits + 64 + self.spread_bits
        with precision(bits):
            heaviest = gmpy2.mpfr(gmpy2.mpq(relative_approximation(self._heaviest, bits)))
            return z / gmpy2.root(heaviest, len(z) - 1)

    def drawing(
        self, strands: dict[Edge, int]
    ) -> tuple[list[complex], dict[Edge, list[list[complex]]]]:
        """Return the places and the curves of the edges, in machine numbers."""
        z = self.places(32)
        scale = float(abs(self._scaled(32)).max() / abs(z).max())
        # A picture has no use for coordinates that floats cannot hold.
        scale = scale if 1e-100 < scale < 1e100 else 1.0
        return [scale * complex(place) for place in z], {
            edge: [[scale * point for point in line] for line in lines]
            for edge, lines in self.curves(strands).items()
        }

    def positions(self, prec: int) -> list[ComplexNumber]:
        """Return the places to ``prec`` bits, or to as many as lead back to the tree."""
        for _ in range(12):
            places = rounded_places(self._scaled(prec + 16), prec)
            if self.is_traced_from(places, prec + 64 + self.spread_bits):
                return places
            prec *= 2
        raise ArithmeticError("the positions did not lead back to the tree at any precision")

    def enclosing_bits(self, prec: int) -> int:
        """Return the bits at which enclosures of ``prec`` bits are likely to be proved."""
        return enclosing_bits(self.places(32), prec)

    def points(self, bits: int) -> list[ComplexBall]:
        """Return the places for the true weights, as evidence for enclosures."""
        # A product of complex balls loses up to half a bit with each factor.
        return as_balls(self._scaled(bits), bits + 64 + self.spread_bits + len(self.rotation))

    def differential(self, prec: int) -> RingElement:
        r"""Return `1 / \prod (z - z_v)`."""
        return form_with_poles(self._scaled, len(self.rotation), prec)


def rotation_at(model: PassportModel, positions: Any) -> Rotation:
    """Return the tree whose vertices are at the ``positions`` that the user gave."""
    afford_shapes(model.multiset.size())
    if not isinstance(positions, Mapping):
        raise TypeError(f"give a dictionary {{vertex: position}}, not {reprlib.repr(positions)}")
    vertices = list(map(model.full.find, positions))
    model.full.require_each_once(vertices)
    places = [place for _, place in sorted(zip(vertices, positions.values()), key=lambda p: p[0])]
    precisions = [getattr(p.parent(), "prec", int)() for p in places if isinstance(p, Element)]
    plane = ComplexField(2 * MAX_SPREAD_BITS + max([53, *precisions]))
    for i, (name, place) in enumerate(zip(model.full.labels, places)):
        is_foreign = isinstance(place, numbers.Complex) and not isinstance(place, numbers.Real)
        place = complex(place) if is_foreign and not isinstance(place, Element) else place
        try:
            places[i] = None if isinstance(place, str) else plane(place)
        except (TypeError, ValueError):
            places[i] = None
        if places[i] is None or places[i].is_NaN() or places[i].is_infinity():
            raise ValueError(f"the position of {label_text(name)} is no complex number")
    weights = ratios_to_largest(list(model.full.weights), plane.prec())
    try:
        return traced_rotation(places, weights, plane.prec())
    except Lost as error:
        raise ValueError(f"the positions give no tree: {error}") from None
