r"""
Rotational symmetries of trees

A symmetry of a bi-colored plane tree is a rotation about a vertex. Its
quotient is a tree again, in which the center has a label of its own.

ALGORITHM:

A rotation of order `k` fixes its center and permutes the other vertices in cycles of length `k`. So
`k` divides all the multiplicities once the center is taken out, and we try each such center and
`k`.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from .multisets import Multiset, exact_quotient


class Quotient(NamedTuple):
    r"""
    The ``multiset`` of the quotients by rotations of this ``order`` about a ``center``.

    Its last kind is the center; ``kinds`` gives the original kind of each.
    ``generators`` is the number of rotations of that order.
    """

    order: int
    generators: int
    kinds: tuple[int, ...]
    multiset: Multiset


def divisors(n: int) -> list[int]:
    """Return the divisors of the positive integer ``n``, in increasing order."""
    small = [k for k in range(1, math.isqrt(n) + 1) if n % k == 0]
    return sorted({*small, *(n // k for k in small)})


def totient(order: int) -> int:
    """Return the number of the generators of a cyclic group of this ``order``."""
    return sum(math.gcd(order, step) == 1 for step in range(order))


def quotients(multiset: Multiset) -> list[Quotient]:
    r"""
    Return the possible quotients by a nontrivial rotation.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.multisets import Multiset
        sage: from sage_wbptree.algorithms.symmetry import quotients
        sage: [quotient.order for quotient in quotients(Multiset.of([1, 1, 1, 1, -4]))]
        [2, 4]
    """
    weights, counts = multiset
    before = [0, *accumulate(counts, math.gcd)]
    after = [0, *accumulate(reversed(counts), math.gcd)][::-1]
    found = []
    for center, count in enumerate(counts):
        common = math.gcd(before[center], after[center + 1], count - 1)
        for order in divisors(common or 1)[1:]:
            shares = [(m - (kind == center)) // order for kind, m in enumerate(counts)]
            kinds = [kind for kind, share in enumerate(shares) if share]
            quotient = Multiset(
                (*(weights[kind] for kind in kinds), weights[center] // order),
                (*(shares[kind] for kind in kinds), 1),
            )
            found.append(Quotient(order, totient(order), (*kinds, center), quotient))
    return found


def with_exact_order(order: int, masses: Mapping[int, Fraction]) -> int:
    r"""
    Return the number of the trees whose group of automorphisms has this ``order``.

    For each multiple `k` of it, ``masses[k]`` is the sum of `1/|\mathrm{Aut}|` over the trees that
    have a rotation of order `k`. It may be left out if it is zero.

    ALGORITHM:

    Möbius inversion, from the largest order down.

    EXAMPLES::

        sage: from fractions import Fraction
        sage: from sage_wbptree.algorithms.symmetry import with_exact_order
        sage: masses = {1: Fraction("7/3"), 2: Fraction("1"), 3: Fraction("1/3")}
        sage: [with_exact_order(k, masses) for k in range(1, 4)]
        [1, 2, 1]
    """
    exact: dict[int, Fraction] = {}
    for k in sorted(masses, reverse=True):
        exact[k] = masses[k] - sum(mass for larger, mass in exact.items() if larger % k == 0)
    return exact_quotient(*(order * exact.get(order, Fraction(0))).as_integer_ratio())
