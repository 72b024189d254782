r"""
An exact solution made fit to print: a small field polynomial, and a good scale

Stretching `x` by a *scale* `s` multiplies each coefficient by a power `s^k`, and `k` is called its
*degree*. The ``rules`` say which steps a field gets. What is printed is fixed, since users' doctests
hold it.

ALGORITHM:

The field's polynomial is reduced by PARI's ``polredbest`` and ``polredabs``, after the POLRED algorithm
in [Coh1993]_. The scale is a short vector [LLL1982]_ of the ideal that makes all the coefficients
integral; that choice is our own.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from cypari2 import Gen
from sage.libs.pari import pari
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from ....runtime.clock import Clock
from ....runtime.limits import afford
from ... import costs
from ...data.evidence import Combination, Orbit
from ...data.numbers import numerator_bits
from ...data.passport import IntegerPassport
from .. import rules
from ..field_elements import OnDemand, combined, field_values, from_pari, in_pari, rescaled

TO_PLACE = "at= puts two vertices at places of your choice, which can be far cheaper"

# Nonzero elements of the field, each with its degree.
Terms = list[tuple["Gen", int]]


class PrintedOrbit(NamedTuple):
    """An orbit's ``coefficients``, as polynomials in a root of ``modulus``, worked out when called."""

    modulus: Polynomial
    coefficients: Callable[[], list[Polynomial]]
    # The generator of the orbit that was reduced, as such a polynomial.
    theta: Polynomial
    # The coefficients at some scale of modest size.
    unscaled: Sequence[Polynomial]


def _reduced_field(modulus: Polynomial, primes: list[int]) -> tuple[Gen, Gen]:
    """A small polynomial for the same field, and the old generator in it."""
    polynomial, theta = in_pari(modulus * modulus.denominator()).polredbest(1)
    if modulus.degree() <= rules.LARGEST_CANONICAL:
        polynomial, old = pari([polynomial, primes]).polredabs(1)
        theta = theta.lift().subst("y", old)
    return polynomial, theta


def _bad_primes(passport: IntegerPassport) -> list[int]:
    """The primes that may divide a denominator: the small ones, and those easily found in sums of weights."""
    sums, primes = {0}, set(map(int, pari.primes([2, rules.SMALL_PRIMES])))
    for weight, vertices in zip(passport.integers, passport.members):
        if len(sums) < rules.MOST_SUMS:
            sums = {total + k * weight for total in sums for k in range(len(vertices) + 1)}
    for total in {abs(total) for total in sums if abs(total) > rules.SMALL_PRIMES}:
        factors = ZZ(total).factor(limit=rules.LARGEST_TRIAL_DIVISOR)
        primes.update(int(p) for p, _ in factors if p.is_pseudoprime())
    return sorted(primes)


def _ideal_root(field: Gen, ideal: Gen, power: int) -> Gen:
    """
    Guess the ideal whose `k`-th power is ``ideal``, where `k` is ``power``, without factoring.

    The guess is not checked. It is 1 if the denominator of ``ideal``, or the least positive
    integer in its numerator, is not a `k`-th power.
    """
    ideal = field.idealhnf(ideal)
    below, is_exact = ZZ(ideal.denominator()).nth_root(power, truncate_mode=True)
    if not is_exact:
        return 1
    integral = ideal * below**power
    above, is_exact = ZZ(integral[0, 0]).nth_root(power, truncate_mode=True)
    return field.idealadd(integral, above) / below if is_exact else 1


def _content(
    field: Gen, primes: list[int], terms: Terms, constant: tuple[Gen, int], clock: Clock
) -> Gen:
    """
    The largest ideal whose `k`-th power divides each of the ``terms`` of degree `k`.

    It is worked out at the ``primes``. At any other the tree has good reduction, so it is a root of the
    ideal of the Wronskian, which is the ``constant`` with its degree. A wrong guess only lengthens the text.
    """
    norm, content, rest = QQ(constant[0].norm()), field.idealhnf(1), field.idealhnf(constant[0])
    denominators = [ZZ(field.nfalgtobasis(value).denominator()) for value, _ in clock.over(terms)]
    suspects = math.lcm(norm.numerator(), norm.denominator(), *denominators)
    for p in primes:
        for prime in field.idealprimedec(p) if suspects % p == 0 else ():
            power = min(int(field.nfeltval(value, prime)) // k for value, k in clock.over(terms))
            content = field.idealmul(content, field.idealpow(prime, power))
            rest = field.idealmul(rest, field.idealpow(prime, -field.nfeltval(constant[0], prime)))
    return field.idealmul(content, _ideal_root(field, rest, constant[1]))


def _scales(
    polynomial: Gen, primes: list[int], terms: Terms, constant: tuple[Gen, int], clock: Clock
) -> Iterator[Gen]:
    """
    Two scales that make the ``terms`` small in every embedding of the field of ``polynomial``.

    The first makes them algebraic integers, and the second integral polynomials in the field's generator.
    """
    values = [from_pari(value) for value, _ in terms]
    bits = max(value.denominator().nbits() for value in values) + max(
        c.numerator().nbits() for value in values for c in value
    )
    field = pari([polynomial, primes]).nfinit(precision=rules.scale_precision(bits))
    sizes = [
        [float(abs(x).log()) / k for x in field.nfeltembed(value)] for value, k in clock.over(terms)
    ]
    twist = [round(max(column) / math.log(2)) for column in zip(*sizes)]
    ideal = field.idealinv(_content(field, primes, terms, constant, clock))
    for _ in range(2):
        scale = field.nfbasistoalg(field.idealmin(ideal, [t - min(twist) for t in twist]))
        signs = (from_pari(value * scale**k).leading_coefficient() for value, k in terms if k % 2)
        yield scale if next(signs, -1) < 0 else -scale
        conductor = field.idealdiv(polynomial.deriv().Mod(polynomial), field.nf_get_diff())
        ideal = field.idealmul(ideal, conductor)


def _rational_scale(terms: Iterable[tuple[Rational, int]], primes: list[int]) -> Rational:
    """The least product of ``primes`` whose `k`-th power makes each term of degree `k` integral at them."""
    terms = [(value, k) for value, k in terms if value]
    return math.prod(QQ(p) ** -min(value.valuation(p) // k for value, k in terms) for p in primes)


def _carried(values: Sequence[Gen], theta: Gen, polynomial: Gen) -> Sequence[Gen]:
    """The ``values`` in the field of ``polynomial``, in which their generator is ``theta``."""
    theta = theta.lift().Mod(polynomial)
    return OnDemand(
        len(values), lambda i: values[i].lift().subst("y", theta).lift().Mod(polynomial)
    )


def _numerators_carried(orbit: Orbit, theta: Gen, polynomial: Gen) -> Sequence[Gen]:
    """
    The coefficients of ``orbit`` in the field of ``polynomial``, in which its generator is ``theta``.

    Numerators and denominator are carried over apart, since dividing in the reduced field is far cheaper.
    """
    size = len(orbit.numerators)
    tops = _carried(OnDemand(size, lambda i: in_pari(orbit.numerators[i])), theta, polynomial)
    slopes = _carried([in_pari(orbit.modulus.derivative())], theta, polynomial)
    inverse = cache(lambda: 1 / slopes[0])
    return OnDemand(size, lambda i: tops[i] * inverse())


def _in_small_field(
    orbit: Orbit, passport: IntegerPassport, candidates: Iterable[Combination], primes: list[int]
) -> tuple[Gen, Gen, Sequence[Gen]]:
    """
    For a field of low degree: its reduced polynomial, and in that field theta and the coefficients.

    Theta is the root of the orbit's modulus. The coefficients are first rescaled so that a fixed monomial
    in them is 1, and the polynomial is reduced from the first of the ``candidates`` that then generates
    the field. So the result does not depend on how the orbit was found. Its order is maximal at ``primes``.
    """
    # The quote gives the variable, whatever value the user has assigned to y.
    y = pari("'y").Mod(in_pari(orbit.modulus))
    symmetry = passport.degree_of(orbit.monomial)
    values = rescaled(field_values(orbit), passport.powers, passport.by_power, symmetry)[0]
    generators = (combined(values, combination) for combination in candidates)
    generator = next((x for x in generators if x.charpoly().issquarefree()), y)
    old = from_pari(generator.charpoly(), "y")
    polynomial, image = _reduced_field(old, primes)
    theta = generator.modreverse().lift() if old.degree() > 1 else pari(-orbit.modulus[0])
    theta = theta.subst("y", image.lift().Mod(polynomial)).lift().Mod(polynomial)
    return polynomial, theta, _carried(values, theta, polynomial)


def _integral(
    values: list[Polynomial], powers: list[int], primes: list[int], clock: Clock
) -> list[Polynomial]:
    """
    Rescale the ``values`` so that none of the ``primes`` divides a denominator.

    A value whose entry in ``powers`` is `k` is multiplied by `s^k`, for the least such rational `s`
    that is a product of powers of these primes.
    """
    contents = (value.numerator().content() / value.denominator() for value in values)
    scale = _rational_scale(zip(contents, powers), primes)
    return [value * scale**k for value, k in zip(clock.over(values), powers)]


def unreduced(orbit: Orbit, passport: IntegerPassport, symmetry: int) -> PrintedOrbit:
    """Return the orbit over an integral multiple of theta, scaled by `g'`, which needs no division."""
    powers, primes = [k // symmetry for k in passport.powers], _bad_primes(passport)
    degree, x = orbit.modulus.degree(), QQ["x"].gen()
    terms = [(c, degree - i) for i, c in enumerate(orbit.modulus.list()[:-1])]
    factor = _rational_scale(terms, primes)
    factor *= math.lcm(*((c * factor**k).denominator() for c, k in terms))
    modulus = (orbit.modulus(x / factor)).monic()

    slopes = [x**0]

    def value(i: int) -> Polynomial:
        while len(slopes) < powers[i]:
            slopes.append(slopes[-1] * modulus.derivative() % modulus)
        numerator = orbit.numerators[i](x / factor) * factor ** (degree - 1)
        return numerator * slopes[max(powers[i], 1) - 1] % modulus

    values = OnDemand(len(powers), value)

    @cache
    def coefficients() -> list[Polynomial]:
        clock = Clock("these polynomials", TO_PLACE)
        clock.expect(memory=degree * sum(powers) * numerator_bits([modulus]))
        return _integral(list(clock.over(values)), powers, primes, clock)

    return PrintedOrbit(modulus, coefficients, x / factor, values)


def _scaled(
    values: Sequence[Gen],
    polynomial: Gen,
    passport: IntegerPassport,
    symmetry: int,
    primes: list[int],
) -> list[Polynomial]:
    """
    The coefficients ``values`` of a tree, at a scale that makes them integral and small.

    An algebraic integer may have large denominators as a polynomial in the generator. In a large field
    these would be most of the text, so there the scale clears them too.
    """
    degree, powers = int(polynomial.poldegree()), [k // symmetry for k in passport.powers]
    clock = Clock("these polynomials", TO_PLACE)
    values = list(clock.over(values))

    def times_powers_of(scale: Gen) -> list[Polynomial]:
        size = degree * sum(powers) * numerator_bits([from_pari(scale)])
        clock.expect(costs.rational_product(size), size)
        return [from_pari(x * scale**k) for x, k in zip(clock.over(values), powers)]

    if degree > rules.LARGEST_WITH_IDEALS:
        slope = polynomial.deriv().Mod(polynomial)
        return _integral(times_powers_of(slope), powers, primes, clock)
    # The Wronskian is constant, so take it at 0, from the last two coefficients of each vector.
    constant, product = 0, pari(1).Mod(polynomial)
    for weight, vector in zip(passport.integers, passport.coefficient_vectors(values, product)):
        constant, product = (
            constant * vector[-1] + weight * vector[-2] * product,
            product * vector[-1],
        )
    terms = [(value, k) for value, k in zip(values, powers) if value]
    scales = _scales(polynomial, primes, terms, (constant, (len(powers) - 1) // symmetry), clock)
    choices = map(times_powers_of, scales)
    return (
        next(choices) if degree <= rules.SMALL_DEGREE else min(choices, key=lambda c: len(str(c)))
    )


def printed(
    orbit: Orbit, passport: IntegerPassport, candidates: Iterable[Combination]
) -> PrintedOrbit:
    r"""
    Return ``orbit`` over a reduced polynomial, scaled to small integral coefficients.

    A small field is reduced from the first of the ``candidates`` that generates it.

    EXAMPLES::

        sage: LWBPTrees("4 2 1 | 3 2^2").first().moduli_field().polynomial()
        x^3 - x^2 + 2*x - 38
    """
    degree, primes = orbit.modulus.degree(), _bad_primes(passport)
    height, symmetry = numerator_bits([orbit.modulus]), passport.degree_of(orbit.monomial)
    if degree <= rules.SMALL_DEGREE:
        afford("reducing this field", costs.reducing_a_field(degree, height))
        polynomial, theta, values = _in_small_field(
            orbit, passport, candidates if degree > 1 else (), primes
        )
    elif rules.is_reduced(int(degree), height):
        polynomial, theta = _reduced_field(orbit.modulus, primes)
        values = _numerators_carried(orbit, theta, polynomial)
    else:
        return unreduced(orbit, passport, symmetry)
    coefficients = cache(lambda: _scaled(values, polynomial, passport, symmetry, primes))
    unscaled = OnDemand(len(values), lambda i: from_pari(values[i]))
    return PrintedOrbit(from_pari(polynomial), coefficients, from_pari(theta), unscaled)


def composed(polynomial: Polynomial, orbit: PrintedOrbit) -> Polynomial:
    """Return the ``polynomial`` in the generator of an ``orbit`` as one in the printed generator."""
    theta = in_pari(orbit.theta).Mod(in_pari(orbit.modulus))
    return from_pari(in_pari(polynomial).subst("y", theta))
