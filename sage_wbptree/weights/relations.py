r"""
Integers that stand for real weights

ALGORITHM:

Our own use of lattice reduction [LLL1982]_ to find integer relations [Coh1993]_.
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

# The lattice has one dimension for each atom.
MAX_ATOMS = 100


def coordinates(expansions: Sequence[Terms]) -> tuple[list[Weight], list[list[Rational]]]:
    """Return the atoms of some numbers, and the coefficients of each number."""
    atoms = {key: atom for terms in expansions for key, (atom, _) in terms.items()}
    if len(atoms) > MAX_ATOMS:
        raise LimitError(
            f"the weights are built from {len(atoms)} different irrational numbers; "
            f"the limit is {MAX_ATOMS}"
        )
    vectors = [[x[key][1] if key in x else QQ.zero() for key in atoms] for x in expansions]
    return list(atoms.values()), vectors


def _reduction_seconds(atoms: int) -> float:
    """Estimate the time of one call of :func:`_candidate_relation`; fitted at 28 to 63 atoms."""
    return 1e-7 * atoms**4


def _candidate_relation(rounded: list[int], bound: int) -> list[int] | None:
    """
    Return small coefficients with which the ``rounded`` atoms nearly sum to zero, found by LLL.

    Return ``None`` if it is proved that each combination with coefficients up to ``bound`` is
    farther from zero than its rounding error.
    """
    from sage.libs.pari import pari

    n = len(rounded)
    entries = [int(i == j) for i in range(n) for j in range(n)] + rounded
    basis = pari.matrix(n + 1, n, entries)
    change = basis.qflll()
    reduced = basis * change
    # No lattice vector is shorter than the shortest Gram-Schmidt vector. A combination that
    # rounding could mislead has coefficients up to bound, and a value up to n * bound.
    squares = (reduced.mattranspose() * reduced).qfgaussred()
    if all(squares[i, i] > (n + n * n) * bound**2 for i in range(n)):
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
    atoms, vectors = coordinates(list(map(linear_terms, weights)))
    return rounded_model(atoms, vectors, multiplicities, approximation, is_provably_zero)


def rounded_model(
    atoms: list[Weight],
    vectors: list[list[Rational]],
    multiplicities: Sequence[int],
    approximate: Callable[[Weight, int], Rational],
    vanishes: Callable[[list[Term]], bool],
    spare_bits: int = 0,
) -> list[int]:
    """
    Return a model of the numbers that have these coefficient ``vectors`` in the ``atoms``.

    The function ``approximate`` gives an atom to a given number of bits, and ``vanishes`` must
    prove each relation. The first precision that is tried has ``spare_bits`` added to it.
    """
    atoms, bits, unproved = list(atoms), 0, None
    clock = Clock("finding the relations between these numbers")
    while atoms:
        common = math.lcm(*(int(entry.denominator()) for vector in vectors for entry in vector))
        matrix = [[int(entry * common) for entry in vector] for vector in vectors]
        bound = max(
            sum(abs(entry) * m for entry, m in zip(column, multiplicities))
            for column in zip(*matrix)
        )
        # This is a margin above the precision at which pigeonholes force a near relation.
        bits = bits or len(atoms) * int(bound * len(atoms)).bit_length() + 24 + spare_bits
        if bits > MAX_PRECISION:
            raise undecided(f"{unproved or 'some sum of the weights'} is zero")
        clock.expect(_reduction_seconds(len(atoms)))
        values = [approximate(atom, 2 * bits) for atom in atoms]
        rounded = [int((value * (Integer(1) << bits)).round()) for value in values]
        relation = _candidate_relation(rounded, bound)
        if relation is None:
            return [sum(entry * n for entry, n in zip(vector, rounded)) for vector in matrix]
        terms = [(atom, Integer(c)) for atom, c in zip(atoms, relation) if c]
        error = sum(c * value for c, value in zip(relation, values))
        looks_zero = abs(error) * (Integer(1) << 2 * bits) <= sum(map(abs, relation))
        if not (looks_zero and vanishes(terms)):
            if looks_zero:
                unproved = " + ".join(f"({c})*({atom})" for atom, c in terms)
            bits *= 2
            continue
        # The atom with the smallest coefficient is eliminated.
        j = min((abs(c), i) for i, c in enumerate(relation) if c)[1]
        vectors = [[a - v[j] * c / relation[j] for a, c in zip(v, relation)] for v in vectors]
        for items in atoms, *vectors:
            del items[j]
    return [0] * len(vectors)


def _ratio(
    first: dict[str, AlgebraicNumber], second: dict[str, AlgebraicNumber]
) -> Rational | None:
    """The rational number ``second / first`` of two sums given by monomials, or ``None``."""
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
