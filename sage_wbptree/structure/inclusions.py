r"""
The morphisms between the sets of one passport, and the inclusions among them

An element equals its twin in any larger set, and folding undoes combing. So between two of these
sets there is at most one morphism that is composed of inclusions, combing and folding, and it is
known by its domain and its codomain.
"""

from __future__ import annotations

import weakref
from operator import methodcaller
from typing import Any

from sage.categories.homset import Hom, Homset
from sage.categories.map import Map
from sage.categories.morphism import IdentityMorphism, Morphism
from sage.categories.sets_cat import Sets
from sage.structure.element import Element
from sage.structure.parent import Parent

from ..runtime.signatures import with_constructor_shown
from . import elements
from .enumeration import Recipe
from .images import Image


def is_subset(small: Parent, large: Parent) -> bool:
    """Return whether one set lies in the other by their definitions, for every passport."""
    if small is large:
        return True
    are_ours = hasattr(small, "_holds") and hasattr(large, "_holds")
    return are_ours and small.passport() == large.passport() and large._holds(small)


def between(cls: type, domain: Parent, codomain: Parent) -> PassportMap:
    """Return the morphism of this class between these sets."""
    homset = Hom(domain, codomain, Sets())
    return homset.__make_element_class__(cls)(homset)


class PassportMaps(Homset):
    """The morphisms between two sets of a passport; Sage's own identity cannot be compared."""

    def __contains__(self, candidate: object) -> bool:
        # A finite enumerated set has no more structure than a set, so the category does not matter.
        ends = self.domain(), self.codomain()
        return isinstance(candidate, Map) and (candidate.domain(), candidate.codomain()) == ends

    def identity(self) -> Morphism:
        """Return the identity, if the domain is the codomain."""
        return self.natural_map() if self.is_endomorphism_set() else super().identity()

    def natural_map(self) -> Morphism:
        r"""
        Return the inclusion of the domain in the codomain.

        EXAMPLES::

            sage: Hom(RootedLWBPTrees("2 1 | 3"), TwiceMarkedTrees("2 1 | 3")).natural_map()
            Inclusion morphism:
              From: Rooted trees of passport (2 1 -3)
              To:   Twice-marked trees of passport (2 1 -3)
        """
        if not is_subset(self.domain(), self.codomain()):
            return super().natural_map()
        return self.__make_element_class__(Inclusion)(self)


class PassportMap(Morphism):
    """An inclusion, or combing or folding with an inclusion after it."""

    subs = substitute = elements.subs

    @property
    def _kind(self) -> type:
        """Our class, from which Sage has derived that of this morphism."""
        return type(self).__bases__[0]

    @with_constructor_shown
    def __call__(self, x: Any, *marks: Any) -> Element:
        # Sage's own call would replace the domain's explanation by a generic one.
        return self._call_(self.domain()(x, *marks))

    def _image(self, x: Any) -> Element:
        return x

    def _call_(self, x: Element) -> Element:
        return self.codomain()._member(self._image(x))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, (PassportMap, IdentityMorphism))
            and self.domain() is other.domain()
            and self.codomain() is other.codomain()
        )

    __ne__ = object.__ne__

    def __hash__(self) -> int:
        return hash((self.domain(), self.codomain()))

    def __mul__(self, right: Any) -> Map:
        if isinstance(right, Map) and is_subset(right.codomain(), self.domain()):
            return self._composition(right)
        return Morphism.__mul__(self, right)

    def _composition(self, right: Map) -> Map:
        if not is_subset(right.codomain(), self.domain()):
            return super()._composition(right)
        if isinstance(right, IdentityMorphism):
            right = between(Inclusion, right.domain(), right.domain())
        if not isinstance(right, PassportMap):
            return Morphism._composition(
                between(self._kind, right.codomain(), self.codomain()), right
            )
        kinds = [f._kind for f in (self, right) if f._kind is not Inclusion]
        return between(kinds[0] if len(kinds) == 1 else Inclusion, right.domain(), self.codomain())

    def is_identity(self) -> bool:
        r"""
        Return whether this is the identity of its domain.

        EXAMPLES::

            sage: f = CombingMap(TreePermutations("2 1 | 3"))
            sage: f.is_identity(), (~f * f).is_identity(), ~f * f == End(f.domain()).identity()
            (False, True, True)
        """
        return self.domain() is self.codomain()

    def inverse(self) -> Morphism:
        r"""
        Return the inverse of this bijection, as ``~self`` does.

        OUTPUT: a morphism from the codomain to the domain; a ``ValueError`` is raised if this is no
        bijection

        .. SEEALSO::

            :meth:`is_injective`, :meth:`is_surjective`

        EXAMPLES::

            sage: f = CombingMap(TreePermutations("2 1 | 3"))
            sage: f.inverse() == f.section() == ~f == FoldingMap(f.codomain())
            True
        """
        return ~self

    def section(self) -> Morphism | None:
        r"""
        Return the :meth:`inverse` if this is a bijection, and otherwise ``None``.

        EXAMPLES::

            sage: P = Passport("3 1_1 1_2 | 4 1")
            sage: CombingMap(TreePermutations(P)).section().codomain()
            Tree permutations of passport (3 1_1 1_2 -4 -1)
            sage: CombingMap(PassportPermutations(P)).section() is None
            True
        """
        return ~self if self.is_surjective() and self.is_injective() else None

    def _test_inverse(self, **options: Any) -> None:
        tester = self._tester(**options)
        if self.is_injective() and self.is_surjective():
            for x in self.domain().some_elements():
                tester.assertIs(self(x).parent(), self.codomain())
                tester.assertEqual((~self)(self(x)), x)


class Inclusion(PassportMap):
    """The inclusion of one set in another, or the identity."""

    def _repr_type(self) -> str:
        return "Identity" if self.is_identity() else "Inclusion"

    def __reduce__(self) -> Recipe:
        if is_subset(self.domain(), self.codomain()):
            return methodcaller("natural_map"), (self.parent(),)
        return between, (Inclusion, self.domain(), self.codomain())

    def _pow_int(self, n: int) -> Morphism:
        return self if self.is_identity() else super()._pow_int(n)

    def __invert__(self) -> Morphism:
        if not self.is_surjective():
            raise ValueError(f"{self.domain()} is a proper subset, so its inclusion has no inverse")
        return between(Inclusion, self.codomain(), self.domain())

    def section(self) -> Morphism | None:
        """Return the inverse if the two sets have the same elements, and otherwise ``None``."""
        # Sage asks its internal copy, whose domain is a weak reference, while it looks for the
        # opposite conversion. That must not wait for two counts, and needs no section.
        return None if isinstance(self.domain, weakref.ref) else super().section()

    def image(self, domain_subset: Any = None) -> Parent:
        """Return the set of the images of the domain, or of the elements in ``domain_subset``."""
        # The domain of a restricted map is pickled as this call.
        if self.is_identity() and isinstance(domain_subset, tuple):
            return Image(self, domain_subset)
        return super().image(domain_subset)

    def is_injective(self) -> bool:
        """Return ``True``."""
        return True

    def is_surjective(self) -> bool:
        """Return whether the two sets have the same elements."""
        return self.is_identity() or self.domain().cardinality() == self.codomain().cardinality()
