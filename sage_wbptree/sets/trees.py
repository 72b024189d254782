r"""
Trees up to isomorphism
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from ..algorithms import counting
from ..algorithms.canonical import canonical_form
from ..algorithms.construction import some_tree
from ..algorithms.order import TreeOrder
from ..algorithms.rotations import renumbered
from ..algorithms.sampling import random_tree
from ..passports.passport import Passport
from .plane_forest import PlaneForest, PlaneForestSet
from .rotation_input import check_forest
from .tree_dessins import DessinMethods
from .tree_polynomials import OrbitMethods, PolynomialMethods
from .tree_shapes import ShapeMethods
from .ways_back import WaysBack


class LWBPTree(DessinMethods, ShapeMethods, PolynomialMethods, WaysBack, PlaneForest):
    r"""
    A labeled weighted bi-colored plane tree; ``==`` and ``hash`` are isomorphism.

    Build one by giving its parent each vertex with its neighbors in
    anticlockwise order.

    EXAMPLES::

        sage: leaves = {"1_1": [-3], "1_2": [-3], "1_3": [-3]}
        sage: S = {-3: ["1_1", "1_2", "1_3"], **leaves}
        sage: T = {-3: ["1_1", "1_3", "1_2"], **leaves}
        sage: alike, apart = LWBPTrees("1^3 | 3"), LWBPTrees("1_1 1_2 1_3 | 3")
        sage: alike(S) == alike(T), apart(S) == apart(T)
        (True, False)

    The edge weights must come out positive::

        sage: LWBPTrees("3 1 | 2_1 2_2")({1: ["-2_1", "-2_2"], 3: ["-2_1"], "-2_1": [1, 3], "-2_2": [1]})
        Traceback (most recent call last):
        ...
        ValueError: the edge from 1 to -2_1 would have weight -1, which is not positive
    """

    @cached_property
    def _canonical(self) -> tuple[tuple[int, ...], int]:
        return canonical_form(self._rotation, self.passport()._vertices.kinds)

    @property
    def _key(self) -> tuple[Any, ...]:
        return 0, self._normal if self.parent()._is_full else self._canonical[0]

    def _moved(self, passport: Passport, kinds: list[int]) -> LWBPTree:
        """This tree in ``passport``, where vertex ``v`` gets the index ``kinds[v]``."""
        unused = [iter(members) for members in passport._vertices.members]
        names = {vertex: next(unused[kind]) for vertex, kind in enumerate(kinds)}
        rotation = renumbered(self._rotation, names)
        if self.parent()._zero_edges and not passport.is_full():
            check_forest(passport, rotation, connected=True)
        zero_edges = self.parent()._zero_edges and passport.is_full()
        return LWBPTrees(passport, zero_edges=zero_edges)._make(rotation)

    def automorphism_group_order(self) -> Integer:
        r"""
        Return the order of the cyclic group of rotations that keep the labels.

        EXAMPLES::

            sage: sorted(T.automorphism_group_order() for T in LWBPTrees([3] * 10, [2] * 15))
            [1, 2, 2, 3]
        """
        return Integer(self._canonical[1])

    def mirror(self) -> LWBPTree:
        r"""
        Return the mirror image.

        EXAMPLES::

            sage: S, T = LWBPTrees("3 1_1 1_2 | 4 1")
            sage: S.mirror() == T
            True
        """
        return self.parent()._make(tuple([around[::-1] for around in self._rotation]))

    def swap_colors(self) -> LWBPTree:
        r"""
        Return the same plane tree with black and white exchanged.

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().swap_colors()
            {3: [-2, -1], -2: [3], -1: [3]}
        """
        passport = self.passport()
        swapped = passport.swap_colors()
        kinds = list(map(swapped._find, passport._swapped_labels()))
        return self._moved(swapped, [kinds[kind] for kind in passport._vertices.kinds])

    def forget_labels(self) -> LWBPTree:
        r"""
        Return this tree in the trivial passport, where equal weights are alike.

        EXAMPLES::

            sage: S, T = LWBPTrees("3 1_1 1_2 | 4 1")
            sage: S == T, S.forget_labels() == T.forget_labels()
            (False, True)
        """
        trivial, integers = self.passport().trivial(), self.parent()._integers
        # Both models order the weights alike, though their integers may differ.
        own = trivial._data.integers
        kinds = dict(zip(sorted(set(integers)), sorted(range(len(own)), key=own.__getitem__)))
        return self._moved(trivial, [kinds[integer] for integer in integers])

    def rooted(self, a: Any, b: Any) -> Any:
        r"""
        Return this tree rooted at the edge from the black vertex ``a`` to the white ``b``.

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().rooted(1, -3)
            ({2: [-3], 1: [-3], -3: [2, 1]}; 1, -3)
        """
        from .marked import RootedLWBPTrees

        return RootedLWBPTrees(self.passport())(self, a, b)

    def marked(self, a: Any, b: Any) -> Any:
        r"""
        Return this tree, of a full passport, with the marked vertices ``a`` and ``b``.

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().marked(2, 1).fold()
            (2, -3, 1)
        """
        from .marked import TwiceMarkedTrees

        return TwiceMarkedTrees(self.passport())(self, a, b)


class LWBPTrees(OrbitMethods, PlaneForestSet):
    r"""
    The set `\mathrm{Tree}(\Xi)` of the trees of a passport, up to isomorphism.

    INPUT: a :class:`Passport`, or its arguments. With ``zero_edges=True``, for a
    full passport, edges may also have weight zero.

    EXAMPLES::

        sage: trees = LWBPTrees("3 1_1 1_2 | 4 1"); trees
        Trees of passport (3 1_1 1_2 -4 -1)
        sage: trees.list()
        [{3: [-4, -1], 1_1: [-4], 1_2: [-4], -4: [3, 1_1, 1_2], -1: [3]},
         {3: [-4, -1], 1_1: [-4], 1_2: [-4], -4: [3, 1_2, 1_1], -1: [3]}]

    Counting lists nothing::

        sage: LWBPTrees([1..12], [1..12]).cardinality()
        154779316952547136223

    Edges of weight zero::

        sage: trees = LWBPTrees("1_1 1_2 | 1_1 1_2", zero_edges=True)
        sage: trees.cardinality(), sorted(weight for _, _, weight in trees.first().edges())
        (4, [0, 1, 1])
    """

    Element = LWBPTree
    _name = "Trees"
    _symbol = r"\mathrm{Tree}"
    _needs_full_passport = False

    @staticmethod
    def __classcall__(
        cls: Any, passport: Any, white: Any = None, *, zero_edges: bool = False, **options: Any
    ) -> Any:
        passport = Passport(passport, white, **options)
        if zero_edges:
            passport._require_full("trees with zero edges")
        return cls._unique(passport, bool(zero_edges))

    def __init__(self, passport: Any, ring: Any = None, zero_edges: bool = False) -> None:
        self._is_full = passport.is_full()
        self._zero_edges = zero_edges
        super().__init__(passport, ring)

    def _repr_(self) -> str:
        return super()._repr_() + (
            ", with edges of weight zero allowed" if self._zero_edges else ""
        )

    def _latex_(self) -> str:
        return self._symbol + r"_{\geq 0}" * self._zero_edges + self._passport._latex_()

    def __reduce__(self) -> tuple[Any, ...]:
        make = partial(LWBPTrees, zero_edges=True) if self._zero_edges else LWBPTrees
        return make, (self._passport,)

    @cached_property
    def _order(self) -> TreeOrder:
        return TreeOrder(*self._kinds, zero_edges=self._zero_edges)

    def __iter__(self) -> Iterator[LWBPTree]:
        make = self.element_class
        if not self._is_empty():
            for rotation, _, _ in self._order:
                yield make(self, rotation)

    def _unranks_directly(self) -> bool:
        return self._order.is_rigid

    def _unrank(self, rank: int) -> LWBPTree:
        if not self._order.is_rigid:
            return super()._unrank(rank)
        return self._make(self._order.unrank(rank)[0])

    def _rank(self, tree: LWBPTree) -> int:
        return self._order.rank(tree._rotation) if self._order.is_rigid else super()._rank(tree)

    def _random(self) -> LWBPTree:
        if self._zero_edges:
            return super()._random()
        return self._make(random_tree(*self._kinds, self._random_state()))

    def _count(self) -> int:
        count = counting.trees_with_zero_edges if self._zero_edges else counting.trees
        return count(self._passport._multiset)

    def _quick_element(self) -> LWBPTree:
        rotation = some_tree(self._integers, self._zero_edges)
        assert rotation is not None
        return self._make(rotation)

    def mass(self) -> Rational:
        r"""
        Return the sum of `1/|\mathrm{Aut}(T)|` over the trees.

        EXAMPLES::

            sage: LWBPTrees([3] * 10, [2] * 15).mass()
            7/3
        """
        if self._is_full:
            return Rational(self._cardinality)
        mass = counting.mass(self._passport._multiset)
        return Rational((mass.numerator, mass.denominator))


def kochetkov_number(passport: Any, white: Any = None, **options: Any) -> Integer:
    r"""
    Return Kochetkov's number: the count of trees with all the vertices told apart.

    INPUT: a :class:`Passport`, or its arguments.

    EXAMPLES::

        sage: kochetkov_number([3, 2, 1], [3, 2, 1])
        7
        sage: kochetkov_number("1^4 | 4"), LWBPTrees("1^4 | 4").cardinality()
        (6, 1)
    """
    return Integer(counting.labeled_trees(Passport(passport, white, **options)._multiset))
