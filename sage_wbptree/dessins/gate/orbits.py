r"""
Claims on fields of moduli and Galois orbits
"""

import math
from collections import deque
from collections.abc import Callable, Hashable, Sequence
from functools import cache, lru_cache
from itertools import islice

from sage.rings.complex_arb import ComplexBall, ComplexBallField
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from ...algorithms import Rotation
from ...algorithms.rotations import mirrored
from ...runtime.limits import afford
from ...runtime.progress import Progress
from .. import checker, costs
from ..data.evidence import Guide, Member, Orbit, Witness
from ..data.numbers import generator_ball, numerator_bits
from ..data.passport import IntegerPassport, Key, Listing
from .claims import certify
from .trees import exchange_to, traced

# The last few partitions into orbits that were proved, since each of their trees may ask again.
_proved_lately: deque[Hashable] = deque(maxlen=4)


def _plain(numerator: Polynomial, modulus: Polynomial) -> Polynomial | None:
    r"""
    Write a coefficient as `a + b \theta` with rational `a` and `b`, or return ``None``.

    The coefficient is `h(\theta)/g'(\theta)`, for the ``numerator`` `h` and the ``modulus`` `g`.
    The linear form is cheaper to check.
    """
    slope, y = modulus.derivative(), modulus.parent().gen()
    other, top = y * slope % modulus, modulus.degree() - 1
    shares = [f[top] / slope[top] for f in (numerator, other)]
    numerator, other = numerator - shares[0] * slope, other - shares[1] * slope
    ratio = numerator[other.degree()] / other.leading_coefficient() if other else 0
    return None if numerator - ratio * other else shares[0] + ratio * (y - shares[1])


def _integral_vectors(orbit: Orbit, passport: IntegerPassport) -> list[list[Polynomial]]:
    """
    The polynomial of each label over Z[y], from its leading coefficient down.

    These vectors are what is checked and used, so how they are made needs no trust.
    """
    vectors = []
    for vector in passport.coefficient_vectors(orbit.numerators, orbit.modulus.derivative()):
        if len(vector) == 2 and (plain := _plain(vector[1], orbit.modulus)) is not None:
            vector = [plain**0, plain]
        common = math.lcm(*(entry.denominator() for entry in vector))
        vectors.append([(entry * common).numerator() for entry in vector])
    return vectors


@lru_cache(maxsize=4)
def _orbits_proved_in(passport: IntegerPassport) -> set[Hashable]:
    return set()


def is_orbit(orbit: Orbit, passport: IntegerPassport) -> bool:
    r"""
    Return whether the roots of the modulus give the trees of one whole orbit, each once [4].

    The search asks this too, to know when it has enough digits.

    EXAMPLES::

        sage: from sage_wbptree.dessins.data.passport import IntegerPassport
        sage: from sage_wbptree.dessins.data.evidence import Orbit
        sage: from sage_wbptree.dessins.gate.orbits import is_orbit
        sage: R, passport = QQ["y"], IntegerPassport((2, 1, -3), ((0,), (1,), (2,)))
        sage: [is_orbit(Orbit(R.gen(), [R(0), R(c), R(1)], {0: 1}, {2: 1}), passport) for c in (3, 2)]
        [True, False]
    """
    modulus, numerators, combination, monomial = orbit
    claim = modulus, tuple(numerators), tuple(combination.items()), tuple(monomial.items())
    if claim in _orbits_proved_in(passport):
        return True
    if len(numerators) != len(passport.kinds) or modulus.degree() < 1:
        return False
    sizes, g, bits = passport.multiplicities, modulus.numerator(), numerator_bits(numerators)
    afford("the exact check", costs.exact_check(g.degree(), bits, len(sizes), sum(sizes)))
    vectors, center = _integral_vectors(orbit, passport), passport.central_coefficient
    if not checker.is_orbit(
        g, g.parent().gen(), vectors, passport.integers, center, monomial, combination
    ):
        return False
    _orbits_proved_in(passport).add(claim)
    return True


class _Embeddings:
    """The trees that the proved ``orbit`` gives at the complex roots of its modulus."""

    def __init__(self, passport: IntegerPassport, orbit: Orbit) -> None:
        certify(is_orbit(orbit, passport), "a solution is one whole orbit")
        self._passport, self._orbit = passport, orbit
        vectors = [[orbit.modulus.numerator()], *_integral_vectors(orbit, passport)]
        self._likely_bits = numerator_bits(entry for vector in vectors for entry in vector)
        self._in_balls = cache(
            lambda bits: [list(map(ComplexBallField(bits)["y"], vector)) for vector in vectors]
        )
        # The trees of an orbit need about the same precision.
        self._bits = 2 * int(orbit.modulus.degree())

    def tree_at(
        self, root: Callable[[int], ComplexBall], guide: Guide, likely: int = 0
    ) -> Rotation:
        """Return the tree at a ``root``, which is given as a ball of any required precision."""

        def solution(bits: int) -> list[Polynomial]:
            theta, (_, *vectors) = root(bits), self._in_balls(bits)
            return [
                theta.parent()["x"]([entry(theta) for entry in vector[::-1]]) for vector in vectors
            ]

        likely = max(likely, self._likely_bits)
        rotation, self._bits = traced(self._passport, solution, guide, self._bits, likely)
        return rotation

    def keys_of(self, member: Member) -> set[Key]:
        """Return the keys of a ``member`` and of its mirror image, which has the conjugate root."""

        def root(bits: int) -> ComplexBall:
            near = member.value(self._orbit.combination, bits)
            return checker.root_near(self._in_balls(bits)[0][0], near)

        rotation = self.tree_at(root, member)
        return {self._passport.key(rotation), self._passport.key(mirrored(rotation))}


def _trees_of(passport: IntegerPassport, witnesses: Sequence[Witness]) -> list[frozenset[Key]]:
    """
    The trees of each orbit.

    Each is proved to be a member, but the last orbit may instead be all that the others leave. It
    is that if it has the right size, and holds one of those trees.
    """
    found: list[frozenset[Key]] = []
    total = sum(int(witness.orbit.modulus.degree()) for witness in witnesses)
    with Progress("proving the orbits", total) as progress:
        for witness in witnesses:
            embeddings, size = _Embeddings(passport, witness.orbit), witness.orbit.modulus.degree()
            keys: set[Key] = set()
            for member in witness.members:
                keys |= embeddings.keys_of(member)
                progress.update(sum(map(len, found)) + len(keys))
            if len(keys) < size and len(found) == len(witnesses) - 1:
                listed = list(islice(Listing(passport), total + 1))
                left = set(map(passport.key, listed)).difference(*found)
                is_among_them = keys <= left and bool(keys or not found)
                certify(len(listed) <= total and is_among_them, "the other trees are one orbit")
                keys = left
            certify(len(keys) == size, "all the trees of an orbit were found")
            found.append(frozenset(keys))
    return found


def _require_orbits(
    passport: IntegerPassport, orbits: Sequence[Sequence[Rotation]], witnesses: Sequence[Witness]
) -> None:
    """Each of the ``orbits``, which are lists of trees, is one whole orbit with no tree twice."""
    if exchange := exchange_to(passport, witnesses[0].passport):
        passport, orbits = exchange.image, [list(map(exchange.tree, trees)) for trees in orbits]
    keys = [frozenset(map(passport.key, trees)) for trees in orbits]
    certify(list(map(len, keys)) == list(map(len, orbits)), "no tree stands twice")
    if (claim := (passport, frozenset(keys))) not in _proved_lately:
        certify(set(keys) <= set(_trees_of(passport, witnesses)), "these are the orbits")
        _proved_lately.append(claim)


def prove_orbits(
    passport: IntegerPassport,
    listed: Sequence[Rotation],
    ranks: Sequence[Sequence[int]],
    witnesses: Sequence[Witness],
) -> None:
    """Prove that the ``ranks`` in the caller's list of all the trees are the orbits, in order."""
    certify(
        sorted(rank for orbit in ranks for rank in orbit) == list(range(len(listed)))
        and list(ranks) == sorted(map(sorted, ranks))
        and all(ranks),
        "each tree is in one orbit",
    )
    if listed[1:]:
        _require_orbits(passport, [[listed[rank] for rank in orbit] for orbit in ranks], witnesses)


def prove_orbit(
    passport: IntegerPassport,
    rotation: Rotation,
    conjugates: Sequence[Rotation],
    witnesses: Sequence[Witness],
) -> None:
    """Prove that the ``conjugates`` are the orbit of a tree; a passport of one tree needs no witness."""
    certify(all(map(passport.has_the_tree, conjugates)), "the conjugates are trees")
    certify(passport.key(rotation) in map(passport.key, conjugates), "the tree is in its orbit")
    if witnesses:
        _require_orbits(passport, [conjugates], witnesses)
    else:
        certify(not conjugates[1:] and Listing(passport).has_one_tree, "the passport has one tree")


def prove_field(
    passport: IntegerPassport,
    rotation: Rotation,
    field: Parent,
    witness: Witness | None,
    theta: Polynomial,
) -> None:
    """
    Prove that the embedded ``field`` is the field of moduli of a tree [5].

    The evidence ``theta`` is the generator of the witness, as a polynomial in that of the field.
    """
    if witness is None:
        certify(field is QQ and Listing(passport).has_one_tree, "the passport has one tree")
        return
    if exchange := exchange_to(passport, witness.passport):
        passport, rotation = exchange.image, exchange.tree(rotation)
    embeddings, ring = _Embeddings(passport, witness.orbit), QQ["x"]
    modulus, theta = ring.gen() if field is QQ else ring(field.polynomial()), ring(theta)
    certify(
        checker.is_same_field(witness.orbit.modulus, modulus, theta), "the field is the orbit's"
    )

    def root(bits: int) -> ComplexBall:
        generator = generator_ball(field, bits)
        return generator.parent()["x"](theta.list())(generator)

    found = embeddings.tree_at(root, witness.members[0], numerator_bits([theta]))
    certify(passport.key(found) == passport.key(rotation), "the embedding belongs to this tree")
