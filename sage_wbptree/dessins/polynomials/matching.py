r"""
Having the checker prove which tree an exact solution is, at a complex root of its field

The true shape only suggests where the roots are. If it were wrong, the proof would fail.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import TYPE_CHECKING

from sage.rings.complex_arb import ComplexBallField

from .. import checker
from ..balls import as_balls, proved
from ..shapes.equations import precision
from .listing import IntegerPassport
from .normal_form import NormalForm, combined
from .orbits import Orbit, height, integral_rows

if TYPE_CHECKING:
    from sage.rings.complex_arb import ComplexBall


def is_tree_of(
    form: NormalForm, passport: IntegerPassport, rows: Sequence[Sequence[ComplexBall]], bits: int
) -> bool:
    """Return whether the exact solution within the balls ``rows`` is proved to be the tree of ``form``."""
    values = [entry / row[0] for row in rows for entry in row[1:]]
    unit: ComplexBall = math.prod(values[i] ** exponent for i, exponent in form.monomial.items())
    if not unit.accuracy() > 64:
        return False
    # The solution may have any scale, and the symmetry of the tree makes any root of it do.
    field = unit.parent()
    scale = field(unit.mid()) ** (field.one() / form.symmetry)
    points = [scale * point for point in as_balls(form.places(bits), bits)]
    polynomials = [field["x"](list(row[::-1])) for row in rows]
    return checker.is_tree_of(
        form.rotation, passport.members, passport.weights, polynomials, points
    )


def first_bits(form: NormalForm, degree: int) -> int:
    return 128 + 2 * form.shape.spread_bits + 2 * len(form.rotation) + 2 * int(degree)


class Matcher:
    """Proves that trees are among the embeddings of one checked ``orbit``."""

    def __init__(self, orbit: Orbit, passport: IntegerPassport) -> None:
        self._orbit, self._passport = orbit, passport
        rows = [[orbit.modulus.numerator()], *integral_rows(orbit, passport)]
        self._likely = height(entry for row in rows for entry in row)
        self._in_balls = cache(
            lambda bits: [list(map(ComplexBallField(bits)["y"], row)) for row in rows]
        )
        # The trees of an orbit need about the same precision.
        self._bits = 0

    def _rows_at(self, root: ComplexBall, bits: int) -> list[list[ComplexBall]]:
        return [[entry(root) for entry in row] for row in self._in_balls(bits)[1:]]

    def prove_embedding(
        self, form: NormalForm, root: Callable[[int], ComplexBall], likely: int = 0
    ) -> None:
        """Prove that the solution at a ``root`` of the modulus, given to so many bits, is this tree."""

        def attempt(bits: int) -> int | None:
            rows = self._rows_at(root(bits), bits)
            return bits if is_tree_of(form, self._passport, rows, bits) else None

        bits = max(self._bits, first_bits(form, self._orbit.modulus.degree()))
        claim = "a tree belongs to its embedding"
        self._bits = proved(claim, attempt, bits, max(likely, self._likely))

    def prove_member(self, form: NormalForm) -> None:
        """Prove that the tree of ``form``, and so its mirror image, is in the orbit."""

        def root(bits: int) -> ComplexBall:
            with precision(2 * bits):
                theta = combined(form.coefficients(bits), self._orbit.combination)
            return checker.root_near(self._in_balls(bits)[0][0], *as_balls([theta], bits))

        self.prove_embedding(form, root)
