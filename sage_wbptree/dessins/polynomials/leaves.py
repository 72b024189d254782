r"""
Trees with very many leaves, whose exact solution comes from a far smaller problem

If one color has a single vertex of weight over 1, exchanging that color with the faces turns its
leaves into small faces. That gives a tree with the same field and few vertices. If both colors have
a single such vertex, the tree is a *double broom*, and its solution is a Padé approximant.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from ...algorithms import Rotation
from ...algorithms.rotations import branch_sums, renumbered
from ..triples import cycles, face_permutation, strand_permutations, tree_of
from .listing import IntegerPassport
from .orbits import OnDemand, Orbit, field_values, in_pari, rescaled, with_values

if TYPE_CHECKING:
    from cypari2 import Gen
    from sage.rings.polynomial.polynomial_element import Polynomial


def _hub_and_leaves(passport: IntegerPassport, color: int) -> tuple[int | None, int | None] | None:
    """The labels of the one heavy vertex of this ``color`` and of its leaves, if it has no others."""
    own = [label for label, weight in enumerate(passport.weights) if color * weight > 0]
    leaves = [label for label in own if passport.weights[label] == color]
    hubs = [label for label in own if label not in leaves for _ in range(passport.sizes[label])]
    return None if hubs[1:] or leaves[1:] else (next(iter(hubs), None), next(iter(leaves), None))


def _in_normal_form(
    passport: IntegerPassport, rows: Sequence[Sequence[Gen]], symmetry: int
) -> Orbit:
    """The orbit with these centered monic ``rows``; its generator is no combination of them."""
    places = [(label, k + 1) for label, size in enumerate(passport.sizes) for k in range(size)]
    given = OnDemand(len(places), lambda i: rows[places[i][0]][places[i][1]])
    values, monomial = rescaled(given, passport.powers, passport.by_height, symmetry)
    return with_values(rows[0][0].mod(), values, {}, monomial)


def _hypergeometric(degree: int, b: int, total: int) -> Polynomial:
    """The series 2F1(-degree, b; -total; 1/x), times the power of x that makes it a polynomial."""
    ratios = (QQ((k - degree) * (b + k)) / ((k - total) * (k + 1)) for k in range(degree))
    return QQ["x"](list(accumulate(ratios, lambda term, ratio: term * ratio, initial=QQ(1)))[::-1])


def is_broom(passport: IntegerPassport) -> bool:
    """Return whether each color has at most one vertex that is no leaf, and its leaves are alike."""
    return all(_hub_and_leaves(passport, color) for color in (1, -1))


def broom_orbit(passport: IntegerPassport) -> Orbit:
    r"""
    Return the solution for the one tree of a star or a double broom.

    With the two hubs at 0 and 1, the leaves are the zeros and the poles of a Padé approximant
    to `(1 - 1/x)^b`, where `b` is the weight of the white hub.

    EXAMPLES::

        sage: f = LWBPTrees("100 1^99 | 100 1^99").first().shabat_polynomial(at={100: 0, -100: 1})
        sage: f.derivative().monic().factor()
        (x - 1)^99 * x^99
    """
    x, sizes = QQ["x"].gen(), passport.sizes
    (black, black_leaves), (white, white_leaves) = (
        _hub_and_leaves(passport, color) or (None, None) for color in (1, -1)
    )
    if black is None or white is None:
        polynomials, symmetry = [x**size - int(size > 1) for size in sizes], max(sizes)
    else:
        i, j = (0 if label is None else sizes[label] for label in (black_leaves, white_leaves))
        b, symmetry = -passport.weights[white], 1
        found = {
            black: x,
            white: x - 1,
            black_leaves: _hypergeometric(i, -b - j, i + j),
            white_leaves: _hypergeometric(j, b - i, i + j),
        }
        center = -found[passport.central_label][0]
        polynomials = [found[label](x + center) for label in range(len(sizes))]
    one = pari(1).Mod(pari("'y"))
    return _in_normal_form(
        passport, [[one * c for c in f.list()[::-1]] for f in polynomials], symmetry
    )


def _leaf_row(
    rows: Sequence[Sequence[Gen]], exponents: Sequence[int], degree: int
) -> Sequence[Gen]:
    r"""
    The coefficients of the leaves, from those of the other labels.

    With `s = 1/x`, they are the first terms of the product of the powers of the others' polynomials.
    Its logarithmic derivative is a fraction of low degree, which gives a short recurrence.
    """
    top, bottom = pari(0), pari(1)
    for row, exponent in zip(rows, exponents):
        f = pari(list(row)).Polrev("x")
        top, bottom = top * f + exponent * f.deriv("x") * bottom, bottom * f
    length = sum(len(row) - 1 for row in rows)
    tops, bottoms = ([f.polcoef(i, "x") for i in range(length + 1)] for f in (top, bottom))
    terms = [rows[0][0]]

    def term(k: int) -> Gen:
        while (n := len(terms)) <= k:
            steps = range(1, min(n, length) + 1)
            terms.append(
                sum((tops[i - 1] - (n - i) * bottoms[i]) * terms[n - i] for i in steps) / n
            )
        return terms[k]

    return OnDemand(degree + 1, term)


class Exchange:
    r"""
    The exchange of the faces with the ``color`` of a ``passport`` that has one hub and many leaves.

    EXAMPLES::

        sage: [len(orbit) for orbit in LWBPTrees("1634^3 | 5 1^4897").galois_orbits()]
        [1, 1]
    """

    def __init__(self, passport: IntegerPassport, color: int, hub: int, leaves: int) -> None:
        self._passport, self._color, self._hub, self._leaves = passport, color, hub, leaves
        self._kept = [label for label in range(len(passport.sizes)) if label not in (hub, leaves)]
        self._edges = len(passport.labels) - 1
        self.small_faces = passport.multiset.total() - self._edges

    @cached_property
    def image(self) -> IntegerPassport:
        """The passport after the exchange: the kept labels, the large face, and any small faces."""
        weights = [self._passport.weights[label] for label in self._kept]
        weights += [self._color * self._edges, self._color][: 1 + bool(self.small_faces)]
        sizes = [*(self._passport.sizes[label] for label in self._kept), 1, self.small_faces]
        ends, unit = list(accumulate(sizes[: len(weights)], initial=0)), math.gcd(*weights)
        members = [tuple(range(start, end)) for start, end in pairwise(ends)]
        return IntegerPassport(tuple([weight // unit for weight in weights]), tuple(members))

    def _exchanged(
        self,
        rotation: Rotation,
        source: IntegerPassport,
        unit: int,
        target: IntegerPassport,
        labels: dict[int, int],
        faces: tuple[int, int],
    ) -> Rotation:
        """The tree of ``target``, with the new ``labels`` of the kept vertices and those of the ``faces``."""
        weights = [unit * weight for weight in source.vertex_weights]
        parents, sums = branch_sums(rotation, weights)
        # The strands are numbered edge by edge, and the kept color is taken for black.
        edges = {
            (u, v) if self._color * weights[v] > 0 else (v, u): abs(sums[v])
            for v, u in enumerate(parents)
            if u >= 0
        }
        owners = [kept for (kept, _), weight in edges.items() for _ in range(weight)]
        kept, other = strand_permutations(rotation, edges)
        new_weights, new_rotation = tree_of(kept, face_permutation(other, kept))
        found = [labels[source.labels[owners[cycle[0]]]] for cycle in cycles(kept)]
        found += [faces[weight == -1] for weight in new_weights if weight < 0]
        unused = list(map(iter, target.members))
        return renumbered(new_rotation, {v: next(unused[label]) for v, label in enumerate(found)})

    def tree(self, rotation: Rotation) -> Rotation:
        """Return the tree after the exchange."""
        labels, face = {label: i for i, label in enumerate(self._kept)}, len(self._kept)
        return self._exchanged(rotation, self._passport, 1, self.image, labels, (face, face + 1))

    def tree_before(self, rotation: Rotation) -> Rotation:
        """Undo :meth:`tree`, by the same exchange."""
        unit, labels = (
            self._edges // abs(self.image.weights[len(self._kept)]),
            dict(enumerate(self._kept)),
        )
        return self._exchanged(
            rotation, self.image, unit, self._passport, labels, (self._hub, self._leaves)
        )

    def orbit_before(self, orbit: Orbit) -> Orbit:
        """Return the solution before the exchange, over the same field, by moving the large face to infinity."""
        passport, x = self._passport, pari("'x")
        one = pari(1).Mod(in_pari(orbit.modulus))
        after = self.image.rows(field_values(orbit), one)
        face = -after[len(self._kept)][1]
        polynomials = {self._hub: one * x}
        for label, row in zip(self._kept, after):
            turned = pari(row).Pol("x").subst("x", x + face).polrecip()
            polynomials[label] = turned / turned.pollead("x")
        center = -polynomials[passport.central_label].polcoef(0, "x")
        rows: dict[int, Sequence[Gen]] = {
            label: [one * c for c in f.subst("x", x + center).Vec()]
            for label, f in polynomials.items()
        }
        symmetry = math.gcd(*(k for row in rows.values() for k, c in enumerate(row) if c))
        exponents = [-self._color * passport.weights[label] for label in rows]
        rows[self._leaves] = _leaf_row(list(rows.values()), exponents, passport.sizes[self._leaves])
        return _in_normal_form(passport, [rows[label] for label in sorted(rows)], symmetry)


def best_exchange(passport: IntegerPassport) -> Exchange | None:
    """Return the exchange that at least halves the leaves of a color, if there is one."""
    for color in 1, -1:
        hub, leaves = _hub_and_leaves(passport, color) or (None, None)
        if hub is not None and leaves is not None:
            exchange = Exchange(passport, color, hub, leaves)
            if 0 <= 2 * exchange.small_faces < passport.sizes[leaves] > 1:
                return exchange
    return None
