r"""
The rules that decide a printed form

Users' doctests hold the printed fields, polynomials and orbits. So these rules depend only on the tree
and its passport, through fixed numbers, and **none of them may ever change**. They read no option and
no estimate of ``costs``, which may be timed again freely.

The *scaling monomial* of a tree is the product of powers of its coefficients that is made 1, to fix
the scale. A *generator* of a field of moduli is a combination of the coefficients of a tree. It *separates* some
trees if it has different values on them. The *leaves* of a passport may be removed by the exchange of a
color with the faces. This table gives the generator and the form of a field of degree `d`.

=============== ================================================ ===================================
`d`             the generator is the first one that              the field's polynomial is
=============== ================================================ ===================================
up to 12        separates all the trees of a passport of at most reduced by ``polredbest``, and up
                200 trees and 60 vertices; in any other, the     to degree 10 by ``polredabs``
                first of :func:`small_field_generators` that
                generates the field
13 to 60        separates the trees of the same scaling monomial reduced by ``polredbest``, if
                in a passport of at most 5,000 trees (200, if    `d \leq 40` and
                its leaves are removed); in any other, the first :func:`is_reduced` says so; or else
                that generates the field                         made integral
over 60         separates the trees of the same scaling monomial made integral
=============== ================================================ ===================================

There is one exception. If the leaves are removed and `d` is over 40, the generator is the one that
these rules give to the passport without the leaves, and the polynomial is made integral.
:func:`keeps_its_leaves` says when the leaves stay in place.

The coefficients are scaled by a short element of an ideal up to degree 16, and above it by the
derivative of the field's polynomial.

EXAMPLES:

A generator is given by the factor of each coefficient in it. Single coefficients are tried first,
and then longer and longer sums::

    sage: from sage_wbptree.dessins.polynomials.rules import combinations, is_reduced
    sage: [list(generator) for generator in combinations([2, 0, 1])][:5]
    [[2], [0], [1], [2, 0], [2, 0, 1]]

A field of degree 24 is reduced unless its polynomial is very large, and one of degree 41 never is::

    sage: is_reduced(24, 1000), is_reduced(24, 10000), is_reduced(41, 10)
    (True, False, False)
"""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from random import Random

from ..data.evidence import Combination
from ..data.passport import IntegerPassport, Listing

# The bounds of the table.
FEW_VERTICES = 60
FEW_TREES = 200
SOLVABLE_TREES = 5000
LARGEST_CANONICAL = 10
SMALL_DEGREE = 12
LARGEST_WITH_IDEALS = 16
LARGEST_REDUCED = 40
LARGEST_FROM_ONE_TREE = 60
# The scale and the ring of integers are made right at the primes up to this bound, and at those in
# the sums of weights. No more weights are added once there are MOST_SUMS sums, and each sum is factored
# by trial division up to the last bound.
SMALL_PRIMES = 10**3
MOST_SUMS = 200
LARGEST_TRIAL_DIVISOR = 10**6
# Up to this degree, the polynomials of a family are also tried with one vertex at 1.
LARGEST_DIVIDED = 3
# Up to this number of vertices, the leaves of conjugate trees are named in the order of the roots.
MOST_TRACED_VERTICES = 400
# Only a symmetric tree can have a large orbit in a passport with more trees than this.
MOST_LISTED = 20_000
# Single coefficients often lie in a subfield, so a small field starts with this sum of several.
_FIRST_COMBINATION = 10
# The bounds of is_reduced and keeps_its_leaves.
_MOST_REDUCTION_WORK = 10**20
_MOST_WORK_WITH_LEAVES = 600
_DIVISION_WORK = 1.6e-7


def combinations(order: Sequence[int]) -> Iterator[Combination]:
    """Iterate over the generators to try: the first coefficients in this ``order``, then longer sums."""
    random = Random(0)
    yield from ({i: 1} for i in order[:8])
    for length in [*range(2, len(order)), *[len(order)] * 4]:
        yield {i: random.randint(1, 4 * length) for i in order[:length]}


def small_field_generators(passport: IntegerPassport) -> Iterator[Combination]:
    """Iterate over the generators to try for a small field that need not separate any trees."""
    yield next(islice(combinations(passport.by_power), _FIRST_COMBINATION, None))
    yield from reversed(list(combinations(passport.by_power)))


def has_many_vertices(passport: IntegerPassport) -> bool:
    """Return whether the leaves of ``passport`` are treated apart, where its shape allows that."""
    return len(passport.kinds) > FEW_VERTICES


def has_few_trees(listing: Listing) -> bool:
    return listing.count_up_to(FEW_TREES) is not None


def is_solvable(listing: Listing) -> bool:
    return listing.count_up_to(SOLVABLE_TREES) is not None


def has_traced_trees(listing: Listing, size: int) -> bool:
    """Return whether an orbit of this ``size`` names alike vertices in the order of the roots."""
    is_listed = has_few_trees(listing) or (size > SMALL_DEGREE and is_solvable(listing))
    return 1 < size <= LARGEST_FROM_ONE_TREE and not is_listed


def has_listed_trees(listing: Listing, size: int) -> bool:
    """
    Return whether an orbit of this ``size`` names alike vertices as the listing does.

    If neither this nor :func:`has_traced_trees` holds, the names come from the quotients.
    """
    return not has_traced_trees(listing, size) and listing.count_up_to(MOST_LISTED) is not None


def is_reduced(degree: int, height: int) -> bool:
    """Return whether a field that is not small is reduced; its polynomial has ``height`` bits."""
    # The work of LLL is about the square root of this product.
    return degree <= LARGEST_REDUCED and degree**7 * height**3 < _MOST_REDUCTION_WORK


def scale_precision(height: int) -> int:
    """Return the bits of the embeddings in which a short scale is sought for terms of ``height`` bits."""
    return 128 + 2 * height


def keeps_its_leaves(passport: IntegerPassport, listing: Listing, degree: int, height: int) -> bool:
    """
    Return whether a field is found with the leaves in place, although they could be removed.

    Without the leaves, the trees have this ``listing``, and the field's polynomial has this ``degree``
    and ``height`` bits. Version 1.0 always kept the leaves, so they are kept where it could reach the
    passport, or where bringing them back by division in the field is more work.
    """
    if degree <= SMALL_DEGREE or (trees := listing.count_up_to(SOLVABLE_TREES)) is None:
        return False
    work = _work_with_the_leaves(passport, trees)
    if degree > LARGEST_REDUCED:
        return work <= _MOST_WORK_WITH_LEAVES
    return work < _DIVISION_WORK * degree**3.5 * height**1.3


def _work_with_the_leaves(passport: IntegerPassport, trees: int) -> float:
    """The seconds for solving all the ``trees`` as version 1.2 estimated them, frozen here."""
    n, sizes = len(passport.kinds), passport.multiplicities
    bits = int(256 + 3 * trees * math.log2(2 * passport.multiset.total()))
    more_bits = 256 + int((bits - 256) * (1.4 + 0.25 * max(sizes)))
    each = (8.4e-4 + 2e-5 * n + 3.21e-6 * n**2 + 1.19e-9 * n**3) / 2
    for b in bits, more_bits:
        each += 1e-3 + 2 * n**2 * (6e-7 + 1.3e-8 * ((b + 3 * n) / 64) ** 1.5) + 3e-7 * b
    return trees * each + 3e-10 * n**1.6 * (trees * more_bits * max(2, len(sizes) - 3) ** 2) ** 1.1
