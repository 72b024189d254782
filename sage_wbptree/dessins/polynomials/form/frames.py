r"""
A short frame: an affine change of `x` that gives a tree's polynomials few digits

A *frame* is the list of the monic polynomials of the labels, in some variable. The default frame is
centered and integral, which puts the size of the central label into all its coefficients. The numbers
here decide a printed form, so like the ``rules`` they never change.

ALGORITHM:

A best-first search of our own. It moves `x` towards the mean of a label's vertices, scales such a mean
to 1, and changes `x` to `px + c` or `x/p` for small primes `p`. A frame in `x^k` may also have `x^k`
multiplied or divided by a prime. The search sees the coefficients only as polynomials in the generator
of their field, so conjugate trees get conjugate frames. It does not prove that none is shorter.
"""

import heapq
import math
import re
from collections.abc import Iterator, Sequence
from itertools import count

from cypari2 import Gen
from sage.libs.pari import pari
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..field_elements import from_pari, in_pari

# The search ends when the neighbors of this number of frames in a row have given no shorter one,
_PATIENCE = 12
# or after this much work, which takes about half a second. Yet it always tries the first few changes.
_MOST_WORK, _FIRST_CHANGES = 10**7, 2
# The primes go up to the total weight, as those of bad reduction do, but not beyond this bound.
_LARGEST_PRIME = 100
# Up to this prime all the residues c are tried, and for larger ones only those of the means.
_LARGEST_WITH_ALL_RESIDUES = 3
_EXPONENT = re.compile(r"\^[0-9]+")

Frame = Sequence[Gen]
# A scale, an origin, and the power of x that is scaled.
Change = tuple[Gen, Gen, int]


def _length(frame: Frame) -> tuple[int, int]:
    """The number of the digits in the printed coefficients, and that of all the characters."""
    text = str(pari(frame).liftall())
    return sum(map(_EXPONENT.sub("", text).count, "0123456789")), len(text)


def _changed(frame: Frame, scale: Gen, origin: Gen, order: int) -> Frame:
    """The frame in `u`, where `(x - origin)^{order}` is ``scale`` times `u^{order}`."""
    vectors = [(f.subst("x", pari("'x") + origin) if origin else f).Vec() for f in frame]
    powers = (1 / scale).powers(max(map(len, vectors)) // order)
    return [pari([c * powers[k // order] for k, c in enumerate(v)]).Pol("x") for v in vectors]


def _changes(frame: Frame, primes: Sequence[int]) -> Iterator[Change]:
    """The changes that lead to the neighbors of ``frame``, those first that can gain the most."""
    one, zero, sizes = pari(1), pari(0), [f.poldegree("x") for f in frame]
    sums = [-f.polcoef(size - 1, "x") for f, size in zip(frame, sizes)]
    means = [sums[i] / sizes[i] for i in sorted(range(len(frame)), key=sizes.__getitem__)]
    middle = pari(sums).vecsum() / sum(sizes)
    order = math.gcd(*(k for f in frame for k, c in enumerate(f.Vec()) if c))
    yield from ((mean, zero, 1) for mean in means if mean)
    for origin in (*means, *(mean.liftall().round() for mean in (middle, *means)), one, -one):
        if origin:
            yield one, origin, 1
    rationals = [QQ(mean.liftall().polcoef(0)) for mean in means]
    for p in primes:
        yield from ((pari(p) ** exponent, zero, order) for exponent in (1, -1))
        residues = {mean % p for mean in rationals if mean.denominator() % p}
        for c in range(p) if p <= _LARGEST_WITH_ALL_RESIDUES else sorted(residues):
            yield pari(p), c + p * ((middle - c) / p).liftall().round(), 1


def _shortest(start: Frame, primes: Sequence[int]) -> Frame:
    """The frame with the fewest digits that the search finds, among those no longer than ``start``."""
    vertices, serial = sum(f.poldegree("x") for f in start), count(1)
    best = first = _length(start), 0, start
    pending, seen, idle, work = [first], {hash(pari(start))}, 0, 0
    while pending and idle < _PATIENCE:
        ((_, characters), _, frame), idle = heapq.heappop(pending), idle + 1
        for change in _changes(frame, primes):
            # A change costs something for each vertex and each character, and a shift for each pair.
            work += 2000 + 150 * vertices + characters * (5 + vertices // 8 * bool(change[1]))
            if (number := next(serial)) > _FIRST_CHANGES and work > _MOST_WORK:
                return best[2]
            if (key := hash(pari(changed := _changed(frame, *change)))) not in seen:
                seen.add(key)
                heapq.heappush(pending, found := (_length(changed), number, changed))
                if found < best and found[0][1] <= first[0][1]:
                    best, idle = found, 0
    return best[2]


def short_frame(polynomials: Sequence[Polynomial], total_weight: int) -> list[Polynomial]:
    r"""
    Return a tree's monic ``polynomials`` in a short frame, over the same field.

    EXAMPLES::

        sage: LWBPTrees("3^8 | 2^12").first().vertex_polynomials(reduced=True)[3]
        x^8 - 2*x^7 + 7*x^6 - 6*x^5 + 11*x^4 + 4*x^3 + 12*x + 1
    """
    ring, field = polynomials[0].parent(), polynomials[0].base_ring()
    modulus = None if field is QQ else in_pari(field.polynomial())
    vectors = (
        [in_pari(c.polynomial()).Mod(modulus) if modulus else c for c in f] for f in polynomials
    )
    start = [pari(vector).Polrev("x") for vector in vectors]
    primes = list(map(int, pari.primes([2, max(2, min(total_weight, _LARGEST_PRIME))])))
    if (frame := _shortest(start, primes)) is start:
        return list(polynomials)
    # The sign of x is free. If the lengths agree, the first term of odd degree gets a minus, as in x - 1.
    odd = (c for f in frame for c in list(f.Vec())[1::2] if c)
    first_sign = -from_pari(next(odd, pari(-1))).leading_coefficient().sign()
    signed = (_changed(frame, pari(sign), pari(0), 1) for sign in (first_sign, -first_sign))
    found = [[ring([field(from_pari(c)) for c in f.Vecrev()]) for f in each] for each in signed]
    return min([*found, list(polynomials)], key=lambda each: len(str(each)))
