r"""
The image of a set or of a list under one of our morphisms
"""

from __future__ import annotations

import operator
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.morphism import Morphism
from sage.structure.element import Element
from sage.structure.parent import Parent

from .enumeration import Enumeration, Recipe


class Image(Enumeration[Element], Parent):
    r"""
    The images of ``sources`` under a ``morphism``, each once, in the order in which they come.

    EXAMPLES::

        sage: f = CombingMap(PositivePermutations("2 1 | 2 1"))
        sage: [G in f.image() for G in f.codomain()].count(True), f.image().cardinality()
        (5, 5)
    """

    def __init__(self, morphism: Morphism, sources: Any) -> None:
        if not isinstance(sources, Enumeration):
            sources = tuple(map(morphism.domain(), sources))
        self._morphism, self._sources = morphism, sources
        Parent.__init__(self, category=FiniteEnumeratedSets(), facade=morphism.codomain())

    def _repr_(self) -> str:
        return f"Image of {self._sources} by {self._morphism}"

    def __reduce__(self) -> Recipe:
        return operator.methodcaller("image", self._sources), (self._morphism,)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Image)
            and self._morphism == other._morphism
            and self._sources == other._sources
        )

    __ne__ = object.__ne__

    def __hash__(self) -> int:
        return hash((self._morphism, self._sources))

    def __iter__(self) -> Iterator[Element]:
        seen = set()
        for image in map(self._morphism, self._sources):
            if image not in seen:
                seen.add(image)
                yield image

    @cached_property
    def _members(self) -> frozenset[Element]:
        sources = self._sources if isinstance(self._sources, tuple) else self._sources.list()
        return frozenset(map(self._morphism, sources))

    def _count(self) -> int:
        return len(self._members)

    def _is_empty(self) -> bool:
        return not self._sources

    def _element_constructor_(self, *arguments: Any) -> Element:
        element = self._morphism.codomain()(*arguments)
        if element not in self._members:
            # The domain of a restricted map is the image of its elements under the identity.
            is_a_domain = self._morphism.is_identity()
            where = "the set to which the map was restricted" if is_a_domain else "the image"
            raise ValueError(f"{element} is not in {where}")
        return element

    def __call__(self, *arguments: Any) -> Element:
        return self._element_constructor_(*arguments)
