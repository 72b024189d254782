r"""
The differentials with simple poles of given residues and one zero

Each is known by a tree of the real passport that stands for the residues, so the counting, the listing
and the ranks are those of the trees.

ALGORITHM:

For real residues the differentials correspond to the weighted trees [LS]_. Their number is the same
for all residues with the same zero sums, as :mod:`sage_wbptree.residues.reading` explains.
"""

from __future__ import annotations

import builtins
import numbers
import reprlib
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.misc.classcall_metaclass import ClasscallMetaclass, typecall
from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent

from ..algorithms import Rotation
from ..passports.labels import label_latex, text_hash
from ..passports.passport import model_of
from ..passports.passport_sets import unchecked
from ..residues.reading import LetterResidues, NumberResidues, read_residues
from ..runtime.limits import whole_number
from ..runtime.sage_parts import NUMBER_FIELDS, require
from ..runtime.signatures import constructor, with_constructor_shown, with_keywords_shown
from ..structure import elements
from ..structure.enumeration import Enumeration, Recipe
from ..trees import as_dessins
from ..trees.trees import LWBPTree, LWBPTrees, system_of
from ..weights.complex_numbers import compared
from ..weights.real_numbers import is_rational
from .letter_values import read_values, residues_at

if TYPE_CHECKING:
    from sage.rings.complex_mpfr import ComplexNumber

    from ..dessins.polynomials.results import ExactFamily
    from ..dessins.shapes.complex_residues import ComplexShape


def _compared(first: Differential, second: Differential) -> int:
    """Return -1, 0 or 1, by the residues and then by the trees."""
    return first.parent()._compared(second.parent()) or elements.comparison(
        first._sort_key, second._sort_key
    )


@elements.ordered_by(_compared)
class Differential(Element):
    r"""
    A form `dz / \Pi(z)` with simple poles and one zero, which is at infinity, up to affine maps.

    Its flat surface has a strip for each edge of a plane tree on the poles, and it prints as that tree:
    each residue with its neighbors in anticlockwise order.

    EXAMPLES::

        sage: Differentials([1, I, -1 - I]).first()
        Differential {1: [(-1-I)], I: [(-1-I)], (-1-I): [1, I]}
    """

    subs = substitute = elements.subs

    def __init__(self, parent: Differentials, tree: LWBPTree) -> None:
        Element.__init__(self, parent)
        self._tree = tree

    @property
    def _residues(self) -> NumberResidues:
        return self.parent()._residues

    @cached_property
    def _sort_key(self) -> tuple[str, Rotation]:
        # The integers that stand for irrational complex residues depend on how those were written.
        system, residues = system_of(self._tree).standard(), self._residues
        is_gaussian = all(is_rational(part) for number in residues.numbers for part in number[1:])
        return system.text() if is_gaussian or residues.is_real() else "", system.normal

    def _repr_(self) -> str:
        system, seen, names = system_of(self._tree), Counter[str](), []
        stems = [self._residues.names[kind] for kind in system.model.kinds]
        for stem, count in zip(stems, map(Counter(stems).get, stems)):
            seen[stem] += 1
            names.append(stem if count == 1 else f"{stem}_{seen[stem]}")
        neighbors = (", ".join(names[v] for v in around) for around in system.normal)
        return "Differential {" + ", ".join(f"{a}: [{b}]" for a, b in zip(names, neighbors)) + "}"

    def _latex_(self) -> str:
        return label_latex(self._repr_())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Differential) and not _compared(self, other)

    __ne__ = object.__ne__

    def __hash__(self) -> int:
        return hash((self.parent(), system_of(self._tree).standard().normal))

    def __reduce__(self) -> Recipe:
        return self.parent(), (list(map(list, system_of(self._tree).normal)),)

    @cached_property
    def _shape(self) -> ComplexShape:
        """The numerical solver for the places of the poles, when the residues are not real."""
        from ..dessins.shapes.complex_residues import ComplexShape

        system = system_of(self._tree)
        parts = [self._residues.numbers[kind][1:] for kind in system.model.kinds]
        return ComplexShape(system.rotation, system.model.full.integers, parts)

    def poles(self, prec: Any = 53) -> list[tuple[RingElement, ComplexNumber]]:
        r"""
        Return the pairs (residue `r_v`, place `z_v`), in the order of the parent's ``residues()``.

        They satisfy `\sum r_v / (z - z_v) = 1 / \prod (z - z_v)` and `\sum z_v = 0`. Each place is
        good to ``prec`` bits, relative to the largest. For real residues they are the
        ``vertex_positions`` of the :meth:`tree`.

        INPUT:

        - ``prec`` -- the precision in bits (default: 53)

        OUTPUT: a list of pairs; the residue is exact, and the place is in ``ComplexField(prec)``

        .. SEEALSO:: :meth:`differential`, :meth:`.Differentials.residues`

        EXAMPLES::

            sage: poles = Differentials([1, I, -1 - I]).first().poles(100)
            sage: [r for r, z in poles]
            [1, I, -I - 1]
            sage: all(abs(r * prod(z - y for _, y in poles if y != z) - 1) < 1e-28 for r, z in poles)
            True
        """
        prec = whole_number("prec", prec, 2)
        if self._residues.is_real():
            places = list(self._tree.vertex_positions(prec).values())
        else:
            from ..dessins.shapes.positions import rounded_places

            places = rounded_places(self._shape.places(prec + 16), prec)
        return list(zip(self.parent().residues(), places))

    def differential(self, prec: Any = 53) -> RingElement:
        r"""
        Return the function `1 / \Pi(z)` that has the :meth:`poles`.

        INPUT:

        - ``prec`` -- the precision in bits (default: 53)

        OUTPUT: a rational function in `z` whose coefficients are floating-point numbers of ``prec`` bits

        .. SEEALSO:: :meth:`poles`, and :meth:`.Differentials.vertex_polynomials` for exact results

        EXAMPLES::

            sage: Differentials([I, -I]).first().differential(20)
            1.0000/(z^2 + 0.25000)
        """
        prec = whole_number("prec", prec, 2)
        if self._residues.is_real():
            return self._tree.differential(prec)
        from ..dessins.shapes.positions import form_with_poles

        return form_with_poles(self._shape.places, len(self.parent().residues()), prec)

    def tree(self) -> LWBPTree:
        r"""
        Return the weighted tree of a differential whose residues lie on one line through 0.

        The weights are the absolute values of the residues. The black vertices are those whose
        residue has a positive real part or, on the imaginary axis, a positive imaginary part.

        OUTPUT: an :class:`.LWBPTree`; for residues that are not on one line, a ``ValueError`` is raised

        EXAMPLES::

            sage: Differentials([2, 1, -3]).first().tree()
            {2: [-3], 1: [-3], -3: [2, 1]}
            sage: Differentials([I, I, -2*I]).first().tree()
            {1_1: [-2], 1_2: [-2], -2: [1_1, 1_2]}
            sage: Differentials([1 - I, I - 1]).first().tree()
            {sqrt(2): [-sqrt(2)], -sqrt(2): [sqrt(2)]}
        """
        return unchecked(self.parent()._weighted_trees, system_of(self._tree).rotation)


class Differentials(Enumeration[Differential], Parent, metaclass=ClasscallMetaclass):
    r"""
    The forms `dz / \Pi(z)` whose simple poles have these residues, up to affine maps.

    Such a form has one zero, at infinity. Poles with equal residues are alike.

    INPUT:

    - ``residues`` -- a real :class:`Passport`, residues as they are printed, or a list of exact
      numbers that are not zero and sum to zero. They may be real or complex: in ``QQbar``, in an
      embedded number field, or symbolic. They may instead be rational functions over the rationals
      in some letters. Then the set is that for general values of the letters, and it cannot be
      listed.

    EXAMPLES::

        sage: forms = Differentials([1, I, -1, -I, 2 + I, -2 - I]); forms
        Differentials with residues (2+I) 1 I (-2-I) -1 -I
        sage: forms.cardinality()
        11
        sage: Differentials("I^2 -2*I").residues()
        [I, I, -2*I]
        sage: a, b, c = var("a b c")
        sage: Differentials([a, b, c, -a - b - c]).cardinality()
        2
    """

    Element = Differential

    @staticmethod
    @constructor
    def __classcall_private__(cls: type, residues: Any) -> Differentials:
        found = read_residues(residues)
        return typecall(
            DifferentialsInLetters if isinstance(found, LetterResidues) else Differentials, found
        )

    def __init__(self, residues: NumberResidues) -> None:
        self._residues, self._trees = residues, LWBPTrees(residues.passport)
        Parent.__init__(self, category=FiniteEnumeratedSets())

    @cached_property
    def _text(self) -> str:
        """The residues as they are printed, with the meaning of any name that needs it."""
        counts = model_of(self._residues.passport).multiplicities
        text = " ".join(a if k == 1 else f"{a}^{k}" for a, k in zip(self._residues.names, counts))
        legend = self._residues.legend()
        return f"{text}, where {' and '.join(legend)}" if legend else text

    def _repr_(self) -> str:
        return f"Differentials with residues {self._text}"

    def _latex_(self) -> str:
        return rf"\Omega\left({', '.join(str(latex(r)) for r in self.residues())}\right)"

    def _compared(self, other: Differentials) -> int:
        """Return -1, 0 or 1, by the printed residues and then by their exact values."""
        if self is other or self._text != other._text:
            return elements.comparison(self._text, other._text)
        # The text of an algebraic number is short of determining it.
        return next(filter(None, map(compared, self._residues.numbers, other._residues.numbers)), 0)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and not self._compared(other)

    __ne__ = object.__ne__

    def __hash__(self) -> int:
        return text_hash(self._text)

    def __reduce__(self) -> Recipe:
        return Differentials, (self.residues(),)

    @with_constructor_shown
    def __call__(self, data: Any) -> Differential:
        return self._member(data)

    def _make(self, tree: LWBPTree) -> Differential:
        return self.element_class(self, tree)

    @cached_property
    def _weighted_trees(self) -> LWBPTrees:
        """The trees of residues on a line; their vertices are in the order of the residues."""
        if self._residues.is_real():
            return self._trees
        if (sizes := self._residues.signed_sizes()) is None:
            raise ValueError(
                "only a differential with real residues, or with residues on one line through 0, "
                "has a weighted tree"
            )
        return LWBPTrees([sizes[kind] for kind in model_of(self._residues.passport).kinds])

    def _with_rotation(self, rotation: Sequence[Sequence[int]]) -> Differential:
        """The differential in which pole ``v`` has the neighbors ``rotation[v]``, in cyclic order."""
        labels = model_of(self._residues.passport).full.labels
        neighbors = {labels[v]: [labels[u] for u in around] for v, around in enumerate(rotation)}
        return self._make(self._trees(neighbors))

    def _element_constructor_(self, *arguments: Any) -> Differential:
        (data,) = arguments
        if isinstance(data, Differential) and data.parent() == self:
            return self._with_rotation(system_of(data._tree).rotation)
        if isinstance(data, LWBPTree):
            tree = self._weighted_trees(data.forget_labels())
            return self._with_rotation(system_of(tree).rotation)
        n = len(self.residues())
        is_rotation = (
            isinstance(data, list) and len(data) == n and all(isinstance(x, list) for x in data)
        )
        if not is_rotation or not all(
            isinstance(u, numbers.Integral) and u in range(n) for around in data for u in around
        ):
            raise TypeError(
                f"{reprlib.repr(data)} is no differential with these residues; give one, or its "
                "tree, or a list with the positions of the neighbors of each residue"
            )
        return self._with_rotation(data)

    def __iter__(self) -> Iterator[Differential]:
        return map(self._make, self._trees)

    def _count(self) -> int:
        return int(self._trees.cardinality())

    def _is_empty(self) -> bool:
        return self._trees.is_empty()

    def _unrank(self, rank: int) -> Differential:
        return self._make(self._trees[rank])

    def _unranks_directly(self) -> bool:
        return self._trees._unranks_directly()

    def _rank(self, element: Differential) -> int:
        return int(self._trees.rank(element._tree))

    def _random(self) -> Differential:
        return self._make(self._trees.random_element())

    def _quick_element(self) -> Differential:
        return self._make(self._trees.an_element())

    def residues(self) -> builtins.list[RingElement]:
        r"""
        Return the residues, with repeats.

        Those in the right half plane come first. They go by decreasing real and then imaginary part,
        and the others go in the same order of their negatives.

        EXAMPLES::

            sage: Differentials([-2*I, I, I]).residues()
            [I, I, -2*I]
        """
        return [self._residues.given[kind] for kind in model_of(self._residues.passport).kinds]

    def mass(self) -> Rational:
        r"""
        Return the number of forms, with each divided by the order of its group of automorphisms.

        OUTPUT: a rational number, which is the cardinality if no form has a symmetry

        EXAMPLES::

            sage: Differentials([I, I, I, -3*I]).mass()
            1/3
        """
        return self._trees.mass()

    def moduli_polynomials(self, proof: Any = True) -> builtins.list[RingElement]:
        r"""
        Return for each Galois orbit an irreducible polynomial whose root generates its field.

        The residues must be rational, or in letters. Over the rationals these are the polynomials
        of ``moduli_field``, in the order of ``galois_orbits``. Over the field of the letters they
        go by degree, and a quadratic one has the form `x^2 - d`.

        INPUT:

        - ``proof`` -- whether to prove the result (default: ``True``)

        OUTPUT: a list of polynomials in `x`; an orbit that is defined over the base field has degree 1

        .. SEEALSO:: :meth:`vertex_polynomials`, :meth:`LWBPTree.moduli_field`

        EXAMPLES::

            sage: Differentials([4, 2, 1, -3, -2, -2]).moduli_polynomials()
            [x^3 - x^2 + 2*x - 38, x]
            sage: a, b, c = polygens(QQ, "a, b, c")
            sage: f, = Differentials([a, b, c, -a - b - c]).moduli_polynomials()
            sage: f.discriminant().factor()
            (-4) * c * b * a * (a + b + c)
        """
        model = model_of(self._residues.passport)
        if not self._residues.is_real() or not is_rational(model.weights[0]):
            raise ValueError(
                "the polynomials of the orbits need residues that are rational or in letters"
            )
        integers = [Integer(model.integers[kind]) for kind in model.kinds]
        fields = [
            orbit[0].moduli_field(proof) for orbit in LWBPTrees(integers).galois_orbits(proof)
        ]
        return [QQ["x"].gen() if field is QQ else field.polynomial() for field in fields]

    @with_keywords_shown
    def vertex_polynomials(
        self, proof: Any = True, *, values: Any = None
    ) -> builtins.list[dict[RingElement, RingElement]]:
        r"""
        Return for each Galois orbit the monic polynomial of the poles with each residue.

        The residues must be in letters. There is one dictionary for each entry of
        :meth:`moduli_polynomials`, in that order. Its polynomials are over the field of the
        letters, extended by a root of that entry if its degree is over 1. They are unique up to an
        affine map, which is chosen to leave no fractions.

        If ``values`` are given, then there is one dictionary for each irreducible factor of each
        entry at those values, and these are the Galois orbits there. Its keys are the residues at
        those values. Its polynomials are over the rationals, or over the number field of the
        factor, which has no embedding. Values at which the series fails raise a ``ValueError``.

        INPUT:

        - ``proof`` -- whether to prove the polynomials (default: ``True``)
        - ``values`` -- a dictionary that gives a rational number to each letter, or to its name
          (optional)

        OUTPUT: a list of dictionaries, each from the different residues to polynomials in `z`

        .. SEEALSO:: :meth:`moduli_polynomials`, :meth:`LWBPTree.vertex_polynomials`

        EXAMPLES::

            sage: a, b = polygens(QQ, "a, b")
            sage: print(Differentials([a, b, -a - b]).vertex_polynomials())
            [{a: z, b: z - a - b, -a - b: z - b}]
            sage: factors, = Differentials([a, b, 1, -a - b - 1]).vertex_polynomials(values={a: 3, b: 2})
            sage: factors[2], factors[2].base_ring()
            (z - x + 12, Number Field in x with defining polynomial x^2 + 36)
        """
        raise ValueError(
            "these residues are numbers; for integer ones call form.tree().vertex_polynomials() "
            "for a form of this set"
        )


class DifferentialsInLetters(Differentials):
    r"""
    The differentials for general values of the letters in the residues; they are not listed.

    EXAMPLES::

        sage: m = polygen(QQ, "m")
        sage: forms = Differentials([m, 5, 4, 3, 2, -m - 14])
        sage: forms.cardinality()
        24
        sage: forms.first()
        Traceback (most recent call last):
        ...
        ValueError: residues in letters have no single differentials; give the letters values
    """

    _residues: LetterResidues  # type: ignore[assignment]

    def _refuse(self, *arguments: Any, **options: Any) -> NoReturn:
        raise ValueError(
            "residues in letters have no single differentials; give the letters values"
        )

    __iter__ = _random = _quick_element = _unrank = _element_constructor_ = _refuse

    def _compared(self, other: Differentials) -> int:
        return elements.comparison(self._text, other._text)

    def _test_refusal(self, **options: Any) -> None:
        self._tester(**options).assertRaises(ValueError, iter, self)

    # Sage's tests of the elements have nothing to work on.
    _test_an_element = _test_elements = _test_some_elements = _test_refusal
    _test_elements_eq_reflexive = _test_elements_eq_symmetric = _test_refusal
    _test_elements_eq_transitive = _test_elements_neq = _test_refusal
    _test_enumerated_set_contains = _test_enumerated_set_iter_list = _test_refusal
    _test_enumerated_set_iter_cardinality = _test_random = _test_rank = _test_refusal

    @cached_property
    def _exact(self) -> ExactFamily:
        """The exact polynomials of the family, which are found when they are first asked for."""
        require("the polynomials of a family", "numpy", "singular", *NUMBER_FIELDS)
        from ..dessins.data.families import Family
        from ..dessins.polynomials.results import ExactFamily

        passport = as_dessins.integer_passport(self._residues.passport)
        return ExactFamily(Family(self._residues.polynomials, passport, self._cardinality))

    def moduli_polynomials(self, proof: Any = True) -> builtins.list[RingElement]:
        r"""
        Return for each Galois orbit over the field of the letters an irreducible polynomial.

        INPUT:

        - ``proof`` -- whether to prove the result (default: ``True``)

        .. SEEALSO:: :meth:`.Differentials.moduli_polynomials` for the arguments and the result

        EXAMPLES::

            sage: m = polygen(QQ, "m")
            sage: Differentials([m, 2, 1, -m - 3]).moduli_polynomials()
            [x^2 + 2*m^2 + 6*m]
        """
        return self._exact.moduli_polynomials(as_dessins.wants_proof(proof))

    @with_keywords_shown
    def vertex_polynomials(
        self, proof: Any = True, *, values: Any = None
    ) -> builtins.list[dict[RingElement, RingElement]]:
        r"""
        Return for each Galois orbit the monic polynomial of the poles with each residue.

        INPUT:

        - ``proof`` -- whether to prove the polynomials (default: ``True``)
        - ``values`` -- a dictionary that gives a rational number to each letter, or to its name
          (optional)

        .. SEEALSO:: :meth:`.Differentials.vertex_polynomials` for the arguments and the result

        EXAMPLES::

            sage: m = polygen(QQ, "m")
            sage: print(Differentials([m, m, 1, -2*m - 1]).vertex_polynomials())
            [{m: z^2 + (-4*m - 2)*z + 4*m^2 + 6*m + 2, 1: z, -2*m - 1: z - 2*m}]
        """
        proof = as_dessins.wants_proof(proof)
        if values is None:
            orbits = self._exact.vertex_polynomials(proof)
            return [dict(zip(self._residues.given, polynomials)) for polynomials in orbits]
        point = read_values(self._residues, values)
        keys = residues_at(self._residues, point)
        return self._exact.vertex_polynomials_at(self._residues.functions, point, keys, proof)
