r"""
The differentials with simple poles of given residues and one zero

Each is known by a tree of the real passport that stands for the residues, so the counting, the listing
and the ranks are those of the trees.
"""

from __future__ import annotations

import builtins
import reprlib
from collections import Counter
from collections.abc import Iterator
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

from ..passports import elements
from ..passports.enumeration import Enumeration, Recipe
from ..passports.labels import label_latex, text_hash
from ..passports.passport import Passport, model_of
from ..passports.residues import Residues, read_residues
from ..runtime.limits import whole_number
from ..runtime.sage_parts import NUMBER_FIELDS, require
from ..trees.trees import LWBPTree, LWBPTrees, system_of
from ..weights.exact import in_common_ring
from ..weights.real_numbers import is_rational, sign

if TYPE_CHECKING:
    from sage.rings.complex_mpfr import ComplexNumber

    from ..dessins.shapes.complex_residues import ComplexShape


def _compared(first: Differential, second: Differential) -> int:
    return elements.comparison(first._sort_key, second._sort_key)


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
    def _residues(self) -> Residues:
        return self.parent()._residues

    @cached_property
    def _sort_key(self) -> tuple[str, LWBPTree]:
        return repr(self.parent()), self._tree

    def _repr_(self) -> str:
        system, seen, names = system_of(self._tree), Counter[str](), []
        stems = [self._residues.names[kind] for kind in system.model.kinds]
        for stem, count in zip(stems, map(Counter(stems).get, stems)):
            seen[stem] += 1
            names.append(stem if count == 1 else f"{stem}_{seen[stem]}")
        rows = (", ".join(names[v] for v in around) for around in system.normal)
        return "Differential {" + ", ".join(f"{a}: [{row}]" for a, row in zip(names, rows)) + "}"

    def _latex_(self) -> str:
        return label_latex(self._repr_())

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Differential)
            and self.parent() == other.parent()
            and self.parent()._tree_of(system_of(other._tree).rotation) == self._tree
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((self.parent(), system_of(self._tree).standard().normal))

    def __reduce__(self) -> Recipe:
        return self.parent(), (list(map(list, system_of(self._tree).normal)),)

    @cached_property
    def _shape(self) -> ComplexShape:
        from ..dessins.shapes.complex_residues import ComplexShape

        system = system_of(self._tree)
        parts = [self._residues.parts[kind] for kind in system.model.kinds]
        return ComplexShape(system.rotation, system.model.full.integers, parts)

    def poles(self, prec: Any = 53) -> list[tuple[RingElement, ComplexNumber]]:
        r"""
        Return the pairs (residue `r_v`, place `z_v`), in the order of the parent's ``residues()``.

        They satisfy `\sum r_v / (z - z_v) = 1 / \prod (z - z_v)` and `\sum z_v = 0`. Each place is
        good to ``prec`` bits, relative to the largest. For real residues they are the
        ``vertex_positions`` of the :meth:`tree`.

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
        Return the weighted tree of a differential with real residues.

        EXAMPLES::

            sage: Differentials([2, 1, -3]).first().tree()
            {2: [-3], 1: [-3], -3: [2, 1]}
        """
        if not self._residues.is_real():
            raise ValueError("only a differential with real residues has a weighted tree")
        return self._tree


class Differentials(Enumeration[Differential], Parent, metaclass=ClasscallMetaclass):
    r"""
    The forms `dz / \Pi(z)` whose simple poles have these residues, up to affine maps.

    Such a form has one zero, at infinity. Poles with equal residues are alike.

    INPUT:

    - ``residues`` -- a real :class:`Passport` or its text, or a list of exact numbers that are not
      zero and sum to zero. They may be real or complex: in ``QQbar``, in an embedded number field,
      or symbolic. They may instead be rational functions over the rationals in some letters. Then
      the set is that for general values of the letters, and it cannot be listed.

    EXAMPLES::

        sage: forms = Differentials([1, I, -1, -I, 2 + I, -2 - I]); forms
        Differentials with residues (2+I) 1 I (-2-I) -1 -I
        sage: forms.cardinality()
        11
        sage: a, b, c = var("a b c")
        sage: Differentials([a, b, c, -a - b - c]).cardinality()
        2
    """

    Element = Differential

    @staticmethod
    def __classcall_private__(cls: type, residues: Any) -> Differentials:
        found = read_residues(residues)
        return typecall(DifferentialsInLetters if found.polynomials else Differentials, found)

    def __init__(self, residues: Residues) -> None:
        self._residues, self._trees = residues, LWBPTrees(residues.passport)
        Parent.__init__(self, category=FiniteEnumeratedSets())

    @cached_property
    def _text(self) -> str:
        counts = model_of(self._residues.passport).multiplicities
        return " ".join(a if k == 1 else f"{a}^{k}" for a, k in zip(self._residues.names, counts))

    def _repr_(self) -> str:
        return f"Differentials with residues {self._text}"

    def _latex_(self) -> str:
        return rf"\Omega\left({', '.join(str(latex(r)) for r in self.residues())}\right)"

    def __eq__(self, other: object) -> bool:
        if self is other or not isinstance(other, Differentials) or self._text != other._text:
            return self is other
        # The text of an algebraic number is short of determining it.
        pairs = zip(*([x for pair in s._residues.parts for x in pair] for s in (self, other)))
        return not any(sign(x - y) for x, y in (in_common_ring(pair)[1] for pair in pairs))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return text_hash(self._text)

    def __reduce__(self) -> Recipe:
        return Differentials, (self.residues(),)

    def __call__(self, data: Any) -> Differential:
        return self._member(data)

    def _make(self, tree: LWBPTree) -> Differential:
        return self.element_class(self, tree)

    def _tree_of(self, rotation: Any) -> LWBPTree:
        labels = model_of(self._residues.passport).full.labels
        return self._trees(
            {labels[v]: [labels[u] for u in around] for v, around in enumerate(rotation)}
        )

    def _element_constructor_(self, *arguments: Any) -> Differential:
        (data,) = arguments
        if isinstance(data, Differential) and data.parent() == self:
            return self._make(self._tree_of(system_of(data._tree).rotation))
        if isinstance(data, LWBPTree) and self._residues.is_real():
            return self._make(self._trees(data.forget_labels()))
        n = len(self.residues())
        is_rotation = (
            isinstance(data, list) and len(data) == n and all(isinstance(x, list) for x in data)
        )
        if not is_rotation or not all(u in range(n) for around in data for u in around):
            raise TypeError(
                f"{reprlib.repr(data)} is no differential with these residues, nor its tree, nor a "
                "list with the positions of the neighbors of each residue"
            )
        return self._make(self._tree_of(data))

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

        EXAMPLES::

            sage: Differentials([I, I, I, -3*I]).mass()
            1/3
        """
        return self._trees.mass()

    def moduli_polynomials(self) -> builtins.list[RingElement]:
        r"""
        Return for each Galois orbit an irreducible polynomial whose root generates its field.

        The residues must be rational, or in letters. Over the rationals these are the polynomials
        of ``moduli_field``, in the order of ``galois_orbits``. Over the field of the letters they go
        by degree, and a quadratic one has the form `x^2 - d`. Either result is proved.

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
            orbit[0].moduli_field() for orbit in LWBPTrees(Passport(integers)).galois_orbits()
        ]
        return [QQ["x"].gen() if field is QQ else field.polynomial() for field in fields]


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

    def _refuse(self, *arguments: Any, **options: Any) -> NoReturn:
        raise ValueError(
            "residues in letters have no single differentials; give the letters values"
        )

    __iter__ = _random = _quick_element = _unrank = _refuse

    def _test_refusal(self, **options: Any) -> None:
        self._tester(**options).assertRaises(ValueError, iter, self)

    # Sage's tests of the elements have nothing to work on.
    _test_an_element = _test_elements = _test_some_elements = _test_refusal
    _test_elements_eq_reflexive = _test_elements_eq_symmetric = _test_refusal
    _test_elements_eq_transitive = _test_elements_neq = _test_refusal
    _test_enumerated_set_contains = _test_enumerated_set_iter_list = _test_refusal
    _test_enumerated_set_iter_cardinality = _test_random = _test_rank = _test_refusal

    def moduli_polynomials(self) -> builtins.list[RingElement]:
        r"""
        Return for each Galois orbit over the field of the letters an irreducible polynomial.

        EXAMPLES::

            sage: m = polygen(QQ, "m")
            sage: Differentials([m, 2, 1, -m - 3]).moduli_polynomials()
            [x^2 + 2*m^2 + 6*m]
        """
        require("the polynomials of a family", "numpy", "singular", *NUMBER_FIELDS)
        from ..dessins.polynomials.families import family_polynomials

        members = model_of(self._residues.passport).members
        return family_polynomials(self._residues.polynomials, members, self._cardinality)
