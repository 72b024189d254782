r"""
Each result in its three stages: search, form, gate

The gate comes last, and gets the caller's own tree and the objects that are returned.

ALGORITHM:

This is a certifying algorithm in the sense of [MMNS2011]_.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TypeVar

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ...algorithms import Rotation
from ..data.families import Family
from ..data.passport import IntegerPassport, Listing
from ..gate.claims import certify
from ..gate.families import prove_moduli_polynomials, prove_solutions_at, prove_vertex_polynomials
from ..gate.orbits import prove_field, prove_orbit, prove_orbits
from ..gate.trees import prove_polynomials
from . import printing
from .form import embedding, frames, placing
from .form import families as family_forms
from .search import families as family_search
from .search import many_leaves

Tree = TypeVar("Tree")


def galois_orbits(
    passport: IntegerPassport,
    all_trees: Callable[[], Sequence[Tree]],
    rotation_of: Callable[[Tree], Rotation],
    proof: bool,
) -> list[list[Tree]]:
    """Return the orbits of ``all_trees``, which are listed only if the search is not refused."""
    ranks, witnesses = many_leaves.solver_for(passport).orbits(with_witnesses=proof)
    ranks, listed = list(map(list, ranks)), all_trees()
    if proof:
        prove_orbits(passport, list(map(rotation_of, listed)), ranks, witnesses)
    return [[listed[rank] for rank in orbit] for orbit in ranks]


class ExactTree:
    r"""
    The field, the polynomials and the orbit of the tree ``rotation`` of a ``passport``.

    EXAMPLES::

        sage: T = LWBPTrees("4 2 1 | 2^2 1^3").first()
        sage: [CC(S.moduli_field().gen()).imag() for S in (T, T.mirror())]
        [1.32287565553230, -1.32287565553230]
    """

    def __init__(self, passport: IntegerPassport, rotation: Rotation) -> None:
        self._passport, self._rotation = passport, rotation
        # Each of the two is set by the gate's success alone, on objects that never change.
        self._has_proved_field = False
        self._proved_polynomials: list[tuple[Polynomial, ...]] = []

    @cached_property
    def _is_the_only_tree(self) -> bool:
        return Listing(self._passport).has_one_tree

    @cached_property
    def _printed(self) -> printing.PrintedTree:
        return printing.printed_tree(many_leaves.solver_for(self._passport), self._rotation)

    @cached_property
    def _field(self) -> Parent:
        return embedding.field_of(*self._printed)

    @cached_property
    def _polynomials(self) -> tuple[Polynomial, ...]:
        coefficients = self._printed.orbit.coefficients()
        return tuple(embedding.polynomials_over(self._field, self._passport, coefficients))

    def field(self, proof: bool) -> Parent:
        """Return the field of moduli, with this tree's embedding."""
        if self._is_the_only_tree:
            return QQ
        field, (orbit, witness) = self._field, self._printed
        if proof and not self._has_proved_field:
            prove_field(self._passport, self._rotation, field, witness, orbit.theta)
            self._has_proved_field = True
        return field

    def polynomials(self, proof: bool, reduced: bool = False) -> tuple[Polynomial, ...]:
        """Return the monic polynomial of each label, over the field of moduli."""
        polynomials = self._short if reduced else self._polynomials
        if proof and not any(polynomials is proved for proved in self._proved_polynomials):
            certify(
                polynomials[0].base_ring() is self.field(True), "the ring is the field of moduli"
            )
            prove_polynomials(self._passport, self._rotation, polynomials, {}, self._printed.guide)
            self._proved_polynomials.append(polynomials)
        return polynomials

    @cached_property
    def _short(self) -> tuple[Polynomial, ...]:
        return tuple(frames.short_frame(self._polynomials, self._passport.multiset.total()))

    def placed(self, places: Mapping[int, RingElement], proof: bool) -> tuple[Polynomial, ...]:
        """Return the monic polynomial of each label, with two vertices at these ``places``."""
        # A vertex with a label of its own is a rational point over the field of the marked tree.
        marked = self._passport.with_own_labels(places)
        tree = self if marked == self._passport else ExactTree(marked, self._rotation)
        factors = placing.placed(tree._printed.orbit, tree._field, marked, dict(places))
        polynomials = tuple(placing.joined(factors, marked, self._passport))
        if proof:
            guide = tree._printed.guide
            prove_polynomials(self._passport, self._rotation, polynomials, places, guide)
        return polynomials

    def conjugates(self, proof: bool) -> list[Rotation]:
        """Return the Galois orbit."""
        solver = many_leaves.solver_for(self._passport)
        conjugates, witnesses = solver.conjugates(self._rotation, with_witnesses=proof)
        conjugates = list(conjugates)
        if proof:
            prove_orbit(self._passport, self._rotation, conjugates, witnesses)
        return conjugates


class ExactFamily:
    r"""
    The orbits of a ``family``.

    EXAMPLES::

        sage: m = polygen(QQ, "m")
        sage: Differentials([m, m, m, -1, -1, 2 - 3*m]).moduli_polynomials()
        [x^2 - 18*m^2 + 21*m - 6]
    """

    def __init__(self, family: Family) -> None:
        self._family = family
        # It is set by the gate's success alone, on objects that never change.
        self._has_proved_solutions = False

    @cached_property
    def _printed(self) -> list[family_forms.PrintedFamilyOrbit]:
        return list(family_forms.printed(self._family, family_search.orbits(self._family)))

    @cached_property
    def _solutions(self) -> list[tuple[tuple[Polynomial, ...], Polynomial]]:
        solutions = [family_forms.solution(self._family, orbit) for orbit in self._printed]
        return [(tuple(polynomials), scale) for polynomials, scale in solutions]

    def moduli_polynomials(self, proof: bool) -> list[Polynomial]:
        """Return an irreducible polynomial for each orbit."""
        printed = self._printed if self._family.trees > 1 else []
        polynomials = [orbit.polynomial for orbit in printed]
        polynomials = polynomials or [family_forms.variable(self._family)] * self._family.trees
        if proof:
            evidence = [orbit.evidence for orbit in printed]
            prove_moduli_polynomials(self._family, polynomials, evidence)
        return polynomials

    def vertex_polynomials(self, proof: bool) -> list[list[Polynomial]]:
        """Return for each orbit the monic polynomial of each label."""
        family, printed, solutions = self._family, self._printed, self._solutions
        if proof and not self._has_proved_solutions:
            fields, evidence = [x.polynomial for x in printed], [x.evidence for x in printed]
            prove_moduli_polynomials(family, fields, evidence)
            for f, orbit, (polynomials, scale) in zip(fields, evidence, solutions, strict=True):
                prove_vertex_polynomials(family, f, orbit, polynomials, scale)
            self._has_proved_solutions = True
        return [list(polynomials) for polynomials, _ in solutions]

    def vertex_polynomials_at(
        self,
        residues: Sequence[RingElement],
        values: Sequence[Rational],
        keys: Sequence[Rational],
        proof: bool,
    ) -> list[dict[Rational, Polynomial]]:
        """
        Return for each orbit at these ``values`` of the letters the polynomial of each residue.

        The ``keys`` of the dictionaries are the ``residues`` at those values.
        """
        # The gate reads these after the form, so the form must not be able to change them.
        values, all_series = tuple(values), map(tuple, self.vertex_polynomials(proof))
        orbits = []
        for orbit, series in zip(self._printed, all_series):
            found = family_forms.solutions_at(self._family, orbit.polynomial, series, values)
            solutions = [(dict(zip(keys, polynomials)), root) for polynomials, root in found]
            if proof:
                prove_solutions_at(orbit.polynomial, series, residues, values, solutions)
            orbits += [solution for solution, _ in solutions]
        return orbits
