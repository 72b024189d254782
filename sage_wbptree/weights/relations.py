r"""
Integers that stand for real weights

Write the weights as integer combinations of a few *atoms*, and round the atoms
at some precision. Lattice reduction then either proves that no combination
with small coefficients comes near zero, so that rounding changes no sign, or
shows a candidate relation. A relation that algebra proves removes an atom;
otherwise the precision goes up. No independence is ever assumed.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from ..runtime.clock import Clock
from ..runtime.limits import LimitError
from . import Term, Weight
from .real_numbers import (
    MAX_PRECISION,
    Terms,
    approximation,
    coefficients_by_monomial,
    is_provably_zero,
    linear_terms,
    undecided,
)
from .symbolic import are_independent

if TYPE_CHECKING:
    from sage.rings.qqbar import AlgebraicNumber

MAX_ATOMS = 100


def coordinates(expansions: Sequence[Terms]) -> tuple[list[Weight], list[list[Rational]]]:
    """Return the atoms of some numbers, and the coefficients of each number."""
    atoms = {key: atom for terms in expansions for key, (atom, _) in terms.items()}
    if len(atoms) > MAX_ATOMS:
        raise LimitError(
            f"the weights are built from {len(atoms)} different irrational numbers; "
            f"the limit is {MAX_ATOMS}"
        )
    rows = [[terms[key][1] if key in terms else QQ.zero() for key in atoms] for terms in expansions]
    return list(atoms.values()), rows


def _reduction_seconds(atoms: int) -> float:
    """PARI's lattice reduction and the exact Gram-Schmidt lengths; timed at 28 to 63 atoms."""
    return 1e-7 * atoms**4


def _short_vector(rounded: list[int], reach: int) -> list[int] | None:
    """A candidate relation, or None if all combinations up to ``reach`` are far from zero."""
    from sage.libs.pari import pari

    n = len(rounded)
    entries = [int(i == j) for i in range(n) for j in range(n)] + rounded
    basis = pari.matrix(n + 1, n, entries)
    change = basis.qflll()
    reduced = basis * change
    # No lattice vector is shorter than the shortest Gram-Schmidt vector. A combination that
    # rounding could mislead has coefficients up to reach, and a value up to n * reach.
    squares = (reduced.mattranspose() * reduced).qfgaussred()
    if all(squares[i, i] > (n + n * n) * reach**2 for i in range(n)):
        return None
    return [int(change[i, 0]) for i in range(n)]


def real_model(weights: Sequence[Weight], multiplicities: Sequence[int]) -> list[int]:
    r"""
    Return integers whose signed sums, within ``multiplicities``, have the signs of the real ones.

    EXAMPLES::

        sage: from sage_wbptree.weights.relations import real_model
        sage: a, b, c = real_model([sqrt(2), sqrt(3), sqrt(5 + 2*sqrt(6))], [1, 1, 1])
        sage: a + b == c and a < b
        True
    """
    atoms, rows = coordinates(list(map(linear_terms, weights)))
    return rounded_model(atoms, rows, multiplicities, approximation, is_provably_zero)


def rounded_model(
    atoms: list[Weight],
    rows: list[list[Rational]],
    multiplicities: Sequence[int],
    approximate: Callable[[Weight, int], Rational],
    vanishes: Callable[[list[Term]], bool],
    spare_bits: int = 0,
) -> list[int]:
    """Return integers for the ``rows`` of coefficients; ``vanishes`` must prove each relation."""
    atoms, bits, refuted = list(atoms), 0, None
    clock = Clock("finding the relations between these numbers")
    while atoms:
        common = math.lcm(*(int(entry.denominator()) for row in rows for entry in row))
        matrix = [[int(entry * common) for entry in row] for row in rows]
        reach = max(
            sum(abs(entry) * m for entry, m in zip(column, multiplicities))
            for column in zip(*matrix)
        )
        bits = bits or len(atoms) * int(reach * len(atoms)).bit_length() + 24 + spare_bits
        if bits > MAX_PRECISION:
            raise undecided(f"{refuted or 'some sum of the weights'} is zero")
        clock.expect(_reduction_seconds(len(atoms)))
        values = [approximate(atom, 2 * bits) for atom in atoms]
        rounded = [int((value * (Integer(1) << bits)).round()) for value in values]
        relation = _short_vector(rounded, reach)
        if relation is None:
            return [sum(entry * n for entry, n in zip(row, rounded)) for row in matrix]
        terms = [(atom, Integer(c)) for atom, c in zip(atoms, relation) if c]
        residue = sum(c * value for c, value in zip(relation, values))
        looks_zero = abs(residue) * (Integer(1) << 2 * bits) <= sum(map(abs, relation))
        if not (looks_zero and vanishes(terms)):
            if looks_zero:
                refuted = " + ".join(f"({c})*({atom})" for atom, c in terms)
            bits *= 2
            continue
        gone = min((abs(c), i) for i, c in enumerate(relation) if c)[1]
        rows = [[a - row[gone] * c / relation[gone] for a, c in zip(row, relation)] for row in rows]
        for items in atoms, *rows:
            del items[gone]
    return [0] * len(rows)


def _ratio(
    first: dict[str, AlgebraicNumber], second: dict[str, AlgebraicNumber]
) -> Rational | None:
    """The rational number that takes the coefficients ``first`` to ``second``, if any."""
    if set(first) != set(second):
        return None
    from .algebraic_sums import as_rational

    ratios = {as_rational(second[monomial] / first[monomial]) for monomial in first}
    return ratios.pop() if len(ratios) == 1 else None


def rational_ratios(weights: Sequence[Weight]) -> list[Rational] | None:
    r"""
    Return rational numbers proportional to ``weights``, or ``None`` if there are none.

    EXAMPLES::

        sage: from sage_wbptree.weights.relations import rational_ratios
        sage: rational_ratios([sqrt(2), sqrt(8)]), rational_ratios([pi, 1])
        ([1, 2], None)
    """
    keyed = list(map(linear_terms, weights))
    if all(len(terms) == 1 and terms.keys() == keyed[0].keys() for terms in keyed):
        return [coefficient for terms in keyed for _, coefficient in terms.values()]
    terms = [list(terms.values()) for terms in keyed]
    # The simplest weights first: one irrational ratio settles the matter.
    order = sorted(range(len(weights)), key=lambda i: len(terms[i]))
    base, ratios, doubt = coefficients_by_monomial(terms[order[0]]), {order[0]: QQ.one()}, None
    for i in order[1:]:
        other = coefficients_by_monomial(terms[i])
        ratios[i] = _ratio(base, other)
        if ratios[i] is None:
            if are_independent({*base, *other}):
                return None
            doubt = f"the ratio of {weights[i]} to {weights[order[0]]} is rational"
    if doubt:
        raise undecided(doubt)
    return [ratios[i] for i in range(len(weights))]
