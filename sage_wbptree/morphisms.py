r"""
Combing and folding as Sage morphisms

*Combing* draws the cumulative sums of a permutation as a bar chart, and cuts that region
horizontally. Each rectangle is an edge between the two vertices at its ends, and its height is the
weight of that edge. The result is a forest, whose marks are the first and the last vertex of the
permutation. On the permutations that give a tree, combing is a bijection onto the twice-marked trees,
and *folding* is its inverse; see Theorem 2.11 of [LS]_. The positive ones give the rooted trees.

Both maps look only at weights, so they are bijections also where vertices are alike.

EXAMPLES::

    sage: f = CombingMap(PositiveTreePermutations("3^2 | 2^3"))
    sage: f([3, -2, 3, -2, -2]).edges()
    [(3_1, -2_1, 2), (3_1, -2_3, 1), (3_2, -2_2, 2), (3_2, -2_3, 1)]
    sage: ~f == FoldingMap(RootedLWBPTrees("3^2 | 2^3")), set(map(f, f.domain())) == set(f.codomain())
    (True, True)
"""

from __future__ import annotations

import operator
import reprlib
from typing import Any

from sage.categories.homset import Hom
from sage.categories.morphism import Morphism, SetMorphism
from sage.categories.sets_cat import Sets
from sage.misc.inherit_comparison import InheritComparisonClasscallMetaclass
from sage.structure.parent import Parent

from .passports.passport_sets import PassportSet
from .permutations.permutations import (
    PassportPermutation,
    PassportPermutations,
    PermutationSet,
    PositiveTreePermutations,
    TreePermutations,
    combed,
)
from .runtime.signatures import constructor
from .structure.enumeration import Recipe
from .structure.images import Image
from .structure.inclusions import Inclusion, PassportMap, between, is_subset
from .structure.lists import has_items
from .trees import marked

_TREE_PERMUTATIONS = TreePermutations, PositiveTreePermutations


def _combs_injectively(domain: PermutationSet) -> bool:
    """Whether no two permutations of ``domain`` have the same marked forest."""
    if isinstance(domain, _TREE_PERMUTATIONS) or domain.passport().n_vertices() <= 4:
        return True
    if isinstance(domain, PassportPermutations):
        return not domain.passport().is_decomposable()
    return len({permutation.comb() for permutation in domain.list()}) == domain.cardinality()


def _require_injective(domain: PermutationSet) -> None:
    if not _combs_injectively(domain):
        raise ValueError(
            f"combing is not injective on {domain}, so it has no inverse; "
            "call restrict(TreePermutations(passport)) on it"
        )


class _CombingOrFolding(PassportMap, metaclass=InheritComparisonClasscallMetaclass):
    def __reduce__(self) -> Recipe:
        least = self._kind(self.domain())
        if least == self:
            return self._kind, (self.domain(),)
        return operator.mul, (between(Inclusion, least.codomain(), self.codomain()), least)

    def image(self, domain_subset: Any = None) -> Parent:
        r"""
        Return the set of the images of the domain, or of the elements in ``domain_subset``.

        OUTPUT: a finite enumerated set; for the whole domain of a surjective map, it is the
        codomain

        .. SEEALSO::

            :meth:`restrict`, :meth:`is_surjective`

        EXAMPLES::

            sage: P = Passport("3 1_1 1_2 | 4 1")
            sage: CombingMap(PassportPermutations(P)).image()
            Twice-marked forests of passport (3 1_1 1_2 -4 -1)
            sage: CombingMap(NonnegativePermutations(P)).image().cardinality()
            20
        """
        sources = self.domain() if domain_subset is None else domain_subset
        if sources is self.domain() and self.is_surjective():
            return self.codomain()
        return Image(self, sources)

    def restrict(self, subset: Any) -> Morphism:
        r"""
        Return this map on a ``subset`` of its domain.

        On one of the package's sets, the codomain shrinks with the domain, so that a bijection
        can be inverted. On any other elements, the result is a plain morphism of Sage's into the
        same codomain.

        .. SEEALSO::

            :meth:`image`, :meth:`inverse`

        EXAMPLES::

            sage: P = Passport("3 1_1 1_2 | 4 1")
            sage: f = CombingMap(PassportPermutations(P))
            sage: f.restrict(TreePermutations(P)).inverse()
            Folding morphism:
              From: Twice-marked trees of passport (3 1_1 1_2 -4 -1)
              To:   Tree permutations of passport (3 1_1 1_2 -4 -1)
            sage: f.restrict(p for p in f.domain() if p[0] == 3).domain().cardinality()
            24
        """
        domain = self.domain()
        if isinstance(subset, PassportSet):
            if not is_subset(subset, domain):
                raise ValueError(f"{subset} is not by its definition a subset of {domain}")
            return self._kind(subset)
        if not (isinstance(subset, Parent) or has_items(subset)):
            raise TypeError(f"give a set or a list of elements, not {reprlib.repr(subset)}")
        elements = Image(between(Inclusion, domain, domain), iter(subset))
        return SetMorphism(Hom(elements, self.codomain(), Sets()), self)

    def _fills_its_codomain(self) -> bool:
        """Whether this is surjective, for a codomain that a composition has given it."""
        return self._kind(self.domain()).image().cardinality() == self.codomain().cardinality()


class CombingMap(_CombingOrFolding):
    r"""
    The combing map on ``domain``, a set of permutations.

    It maps all permutations onto the twice-marked forests. It is a bijection
    from the tree permutations to the twice-marked trees, and from the positive
    ones to the rooted trees. Those two hold for any passport, while the other domains need a full
    one, as forests do.

    See Definition 2.8, Theorem 2.11 and Proposition 3.4 of [LS]_.

    .. SEEALSO::

        :class:`FoldingMap`, :meth:`.PassportPermutation.comb`

    EXAMPLES::

        sage: f = CombingMap(PositiveTreePermutations("3 1_1 1_2 | 4 1")); f
        Combing morphism:
          From: Positive tree permutations of passport (3 1_1 1_2 -4 -1)
          To:   Rooted trees of passport (3 1_1 1_2 -4 -1)
        sage: R = f(["3", "1_1", "1_2", "-4", "-1"]); R
        ({3: [-4, -1], 1_1: [-4], 1_2: [-4], -4: [3, 1_2, 1_1], -1: [3]}; 3, -1)
        sage: (~f)(R)
        (3, 1_1, 1_2, -4, -1)
        sage: (~f * f).is_identity()
        True

    Morphisms compose through the inclusions among the sets::

        sage: ~CombingMap(TreePermutations("3 1_1 1_2 | 4 1")) * f
        Inclusion morphism:
          From: Positive tree permutations of passport (3 1_1 1_2 -4 -1)
          To:   Tree permutations of passport (3 1_1 1_2 -4 -1)
    """

    @staticmethod
    @constructor
    def __classcall_private__(cls: type, domain: Any) -> Morphism:
        if not isinstance(domain, PermutationSet):
            raise TypeError(f"the domain must be a set of passport permutations, not {domain!r}")
        return between(cls, domain, combed(domain))

    def _repr_type(self) -> str:
        return "Combing"

    def _image(self, permutation: PassportPermutation) -> marked.TwiceMarkedForest:
        return permutation.comb()

    def __invert__(self) -> Morphism:
        if not self.is_surjective():
            raise ValueError(f"combing is not surjective on {self.domain()}, so it has no inverse")
        _require_injective(self.domain())
        return between(FoldingMap, self.codomain(), self.domain())

    def is_injective(self) -> bool:
        r"""
        Return whether different permutations have different images.

        On all permutations this holds if and only if the passport is not decomposable
        or has four vertices.

        EXAMPLES::

            sage: P = Passport("3 1_1 1_2 | 4 1")
            sage: [CombingMap(S(P)).is_injective() for S in (PassportPermutations, TreePermutations)]
            [False, True]
        """
        return _combs_injectively(self.domain())

    def is_surjective(self) -> bool:
        r"""
        Return whether every element of the codomain is an image.

        EXAMPLES::

            sage: P = Passport("3 1_1 1_2 | 4 1")
            sage: [CombingMap(S(P)).is_surjective() for S in (PassportPermutations, PositivePermutations)]
            [True, False]
        """
        if self.codomain() is not combed(self.domain()):
            return self._fills_its_codomain()
        # Above the axis, the first mark is never white.
        return isinstance(self.domain(), (*_TREE_PERMUTATIONS, PassportPermutations))


class FoldingMap(_CombingOrFolding):
    r"""
    The folding map on ``domain``, the inverse of combing.

    The domain is the set of twice-marked or of rooted trees of a passport.
    It may be that of twice-marked forests if combing onto it is a bijection.

    .. SEEALSO::

        :class:`CombingMap`, :meth:`.marked.TwiceMarkedForest.fold`

    EXAMPLES::

        sage: g = FoldingMap(TwiceMarkedTrees("2 1 | 3")); g
        Folding morphism:
          From: Twice-marked trees of passport (2 1 -3)
          To:   Tree permutations of passport (2 1 -3)
        sage: g({2: [-3], 1: [-3], -3: [2, 1]}, -3, 1)
        (-3, 2, 1)
    """

    @staticmethod
    @constructor
    def __classcall_private__(cls: type, domain: Any) -> Morphism:
        if isinstance(domain, marked.RootedLWBPTrees):
            return between(cls, domain, PositiveTreePermutations(domain.passport()))
        if isinstance(domain, marked.TwiceMarkedTrees):
            return between(cls, domain, TreePermutations(domain.passport()))
        if not isinstance(domain, marked.TwiceMarkedForests):
            raise TypeError(
                f"the domain must be the twice-marked or rooted trees of a passport, not {domain!r}"
            )
        permutations = PassportPermutations(domain.passport())
        _require_injective(permutations)
        return between(cls, domain, permutations)

    def _repr_type(self) -> str:
        return "Folding"

    def _image(self, forest: marked.TwiceMarkedForest) -> PassportPermutation:
        is_tree = isinstance(forest, marked.TwiceMarkedTree)
        return forest.fold(full=False) if is_tree else forest.preimage()

    def __invert__(self) -> Morphism:
        if not self.is_surjective():
            raise ValueError(f"folding is not onto {self.codomain()}, so it has no inverse")
        return between(CombingMap, self.codomain(), self.domain())

    def is_injective(self) -> bool:
        r"""
        Return ``True``: combing undoes folding.

        EXAMPLES::

            sage: FoldingMap(RootedLWBPTrees("2 1 | 3")).is_injective()
            True
        """
        return True

    def is_surjective(self) -> bool:
        r"""
        Return whether every element of the codomain is an image, as for ``FoldingMap(domain)``.

        EXAMPLES::

            sage: FoldingMap(RootedLWBPTrees("2 1 | 3")).is_surjective()
            True
        """
        return self == FoldingMap(self.domain()) or self._fills_its_codomain()
