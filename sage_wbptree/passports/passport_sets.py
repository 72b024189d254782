r"""
The common base of the sets that belong to a passport, and of their elements
"""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, cast

from sage.categories.category import Category
from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.homset import Hom, Homset
from sage.categories.map import Map
from sage.categories.sets_cat import Sets
from sage.misc.latex import latex
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ..runtime.signatures import constructor, require_fit, with_constructor_shown
from ..structure import elements
from ..structure.enumeration import Enumeration, Member, Recipe
from ..structure.inclusions import PassportMaps, is_subset
from .labels import text_hash
from .model import PassportModel
from .passport import Passport, model_of

if TYPE_CHECKING:
    from sage.misc.sage_input import SageInputBuilder, SageInputExpression


class PassportSet(Enumeration[Member], UniqueRepresentation, Parent):
    r"""
    A finite enumerated set that is given by a passport, or by the arguments of one.

    EXAMPLES::

        sage: LWBPTrees([2, 1], [3]) is LWBPTrees(Passport("2 1 | 3"))
        True
    """

    _name: str
    _symbol: str
    _needs_full_passport = True
    _has_registered_maps = False

    @staticmethod
    @constructor
    def __classcall__(
        cls: type,
        passport: Any,
        white: Any = None,
        *,
        multiplicities: Any = None,
        faces: Any = None,
    ) -> Parent:
        return unique_set(cls, Passport(passport, white, multiplicities, faces))

    def __init__(self, passport: Passport, ring: Parent | None = None) -> None:
        self._passport, self._model = passport, model_of(passport)
        # Sage is about to replace the class of this object by a dynamic one.
        self._constructor = type(self)
        Parent.__init__(self, category=FiniteEnumeratedSets())

    def _repr_(self) -> str:
        return f"{self._name} of passport {self._passport}"

    def _latex_(self) -> str:
        return f"{self._symbol}{latex(self._passport)}"

    def __hash__(self) -> int:
        return hash((text_hash(self._name), self._passport))

    def __reduce__(self) -> Recipe:
        return self._constructor, (self._passport,)

    def _sage_input_(self, sib: SageInputBuilder, coerced: object) -> SageInputExpression:
        make, arguments = self.__reduce__()
        make, options = (make.func, make.keywords) if isinstance(make, partial) else (make, {})
        code = sib.import_name("sage_wbptree", make.__name__)(*arguments, **options)
        sib.cache(self, code, "elements")
        return code

    @with_constructor_shown
    def __call__(self, data: Any, *more: Any, **options: Any) -> Member:
        if not (more or options) and isinstance(data, Element):
            source = data.parent()
            if source is self:
                return cast(Member, data)
            # Sage's own call caches its choice of a conversion, so it is used only where needed.
            if self._has_registered_maps or source.coerce_embedding() is not None:
                return Parent.__call__(self, data)
        try:
            return self._element_constructor_(data, *more, **options)
        except TypeError:
            name = f"{self._constructor.__name__}(passport)"
            require_fit(name, self._element_constructor_, (data, *more), options)
            raise

    def register_conversion(self, mor: Map) -> None:
        r"""
        Make calling this set apply the map ``mor`` to the elements of its domain.

        EXAMPLES::

            sage: f = CombingMap(TreePermutations("6 1 | 7"))
            sage: f.register_as_conversion()
            sage: f.codomain()(f.domain()([6, -7, 1]))
            ({6: [-7], 1: [-7], -7: [6, 1]}; 6, 1)
        """
        Parent.register_conversion(self, mor)
        self._has_registered_maps = True

    def register_coercion(self, mor: Map) -> None:
        r"""
        Make the map ``mor`` a coercion into this set.

        EXAMPLES::

            sage: g = FoldingMap(RootedLWBPTrees("6 1 | 7"))
            sage: g.register_as_coercion()
            sage: g.codomain()(g.domain().first())
            (1, 6, -7)
        """
        Parent.register_coercion(self, mor)
        self._has_registered_maps = True

    def _holds(self, other: PassportSet[Any]) -> bool:
        """
        Return whether the set ``other`` is by its definition a subset of this, if their passports
        agree.
        """
        return False

    def _coerce_map_from_(self, other: Parent) -> Map | None:
        return Hom(other, self, Sets()).natural_map() if is_subset(other, self) else None

    def _Hom_(self, codomain: Parent, category: Category | None = None) -> Homset:
        if not isinstance(codomain, PassportSet):
            raise TypeError("Sage's own set of morphisms serves for this codomain")
        return PassportMaps(self, codomain, category)

    def _element_bytes(self) -> int:
        return 400 + 80 * self._model.multiset.size()

    def _is_empty(self) -> bool:
        return False

    def _require_same_passport(self, element: PassportElement) -> None:
        if element.passport() != self._passport:
            raise ValueError(f"its passport is {element.passport()}, not {self._passport}")

    def passport(self) -> Passport:
        r"""
        Return the passport.

        EXAMPLES::

            sage: LWBPTrees([3, 1, 1], [4, 1]).passport()
            (3 1^2 -4 -1)
        """
        return self._passport


def unique_set(cls: type[PassportSet[Member]], passport: Passport, *details: Hashable) -> Parent:
    """Return the one set of this class with these arguments."""
    # An error in ``__init__`` would be shown under the KeyError of Sage's cache.
    if cls._needs_full_passport:
        model_of(passport).require_full(cls._name.lower())
    # Equal passports may have different copies of a number field, and each keeps its own.
    return UniqueRepresentation.__classcall__(cls, passport, model_of(passport).ring, *details)


def unchecked(parent: PassportSet[Member], *data: object) -> Member:
    """Return the element of ``parent`` with the plain ``data`` that an algorithm gave."""
    return parent.element_class(parent, *data)


def _compared(first: PassportElement, second: PassportElement) -> int:
    return elements.comparison(first._sort_key, second._sort_key)


@elements.ordered_by(_compared)
class PassportElement(Element):
    r"""
    An immutable element, equal to its twin in any set of the same passport.

    Elements sort by their printed text, with alike vertices numbered in a standard way.

    EXAMPLES::

        sage: P = Passport("2 1 | 3")
        sage: PassportPermutations(P)([2, 1, -3]) == PositivePermutations(P)([2, 1, -3])
        True
    """

    @property
    def _model(self) -> PassportModel:
        return model_of(self.passport())

    @property
    def _key(self) -> tuple[Hashable, ...]:
        """Integers that determine the element within its passport, the first naming its sort."""
        raise NotImplementedError

    def _standard_text(self) -> str:
        """The printed form, but the same for all equal elements."""
        return self._repr_()

    @cached_property
    def _sort_key(self) -> tuple[str, Passport, tuple[Hashable, ...]]:
        # Sage prints a set in sorted order, or else by text; so users' doctests hold this order.
        return self._standard_text(), self.passport(), self._key

    subs = substitute = elements.subs

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, PassportElement)
            and self.passport() == other.passport()
            and self._key == other._key
        )

    __ne__ = object.__ne__

    def __hash__(self) -> int:
        return hash((self.passport(), self._key))

    def __copy__(self) -> PassportElement:
        return self

    def _sage_input_(self, sib: SageInputBuilder, coerced: object) -> SageInputExpression:
        r"""
        Return code that builds this element.

        EXAMPLES::

            sage: sage_input(LWBPTrees("1^2 | 2").first())
            from sage_wbptree import LWBPTrees
            from sage_wbptree import Passport
            LWBPTrees(Passport('(1^2 -2)'))('{1_1: [-2], 1_2: [-2], -2: [1_1, 1_2]}')
        """
        return sib(self.parent())(self._repr_())

    def passport(self) -> Passport:
        r"""
        Return the passport.

        EXAMPLES::

            sage: LWBPTrees([3, 1, 1], [4, 1]).first().passport()
            (3 1^2 -4 -1)
        """
        return self.parent().passport()
