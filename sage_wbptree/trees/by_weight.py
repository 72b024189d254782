r"""
The sets of all the trees, and of all the rooted trees, of a total weight
"""

from __future__ import annotations

import builtins
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, cast

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ..algorithms import Rotation
from ..algorithms.counting.integer_partitions import partition_pairs
from ..algorithms.listing import by_weight
from ..algorithms.statistics.by_weight import weighted_count
from ..algorithms.statistics.factors import Combination, Factors
from ..algorithms.statistics.reflections import achiral_of_weight
from ..passports.labels import text_hash
from ..passports.passport import Passport, Passports, PassportsOfWeight, with_edges
from ..runtime.clock import Clock
from ..runtime.limits import afford, as_float, whole_number
from ..structure.enumeration import Enumeration, Recipe
from ..structure.lists import MAX_VERTICES, too_many
from ..weights import Weight
from . import pictures, statistics
from .conversions import bare_trees
from .conversions.reading import renamed
from .marked import RootedLWBPTree, RootedLWBPTrees, forest_and_marks
from .trees import (
    Forest,
    LWBPTree,
    LWBPTrees,
    PlaneForest,
    PlaneForestSet,
    as_tree,
    named_by_weights,
    system_of,
    tree_of_weights,
)

if TYPE_CHECKING:
    from sage.misc.sage_input import SageInputBuilder, SageInputExpression
    from sage.plot.graphics import Graphics

# The orbits of small passports take about this long for each tree, and larger ones take longer.
_ORBIT_SECONDS_PER_TREE = 1e-3
# Making a small passport and counting its trees takes about this long.
_SECONDS_PER_PASSPORT = 2e-4
# This number of passports are visited before the whole cost is estimated, which needs a count.
_FIRST_PASSPORTS = 1000
# The passports of this weight are quick to count, and too many for any limit.
_HOPELESS_WEIGHT = 300


class _OfWeight(Enumeration[Forest], UniqueRepresentation, Parent):
    """The union of the sets ``_of_passport(P)`` over the passports of weight `n`, in their order."""

    _of_passport: type[PlaneForestSet[Forest]]
    _is_rooted: bool
    _seconds_per_element = 2e-5
    _quick_from_the_end = 100

    def __init__(self, n: int, edges: int | None) -> None:
        self._n, self._edges = n, edges
        self._passports = cast(PassportsOfWeight, Passports(n, edges=edges))
        Parent.__init__(self, category=FiniteEnumeratedSets(), facade=True)

    def _repr_(self) -> str:
        return f"{self._of_passport._name} of total weight {self._n}{with_edges(self._edges)}"

    def _latex_(self) -> str:
        edges = "" if self._edges is None else f", {self._edges}"
        return f"{self._of_passport._symbol}_{{{self._n}{edges}}}"

    def __hash__(self) -> int:
        return text_hash(self._repr_())

    @property
    def _options(self) -> dict[str, int]:
        return {} if self._edges is None else {"edges": self._edges}

    def __reduce__(self) -> Recipe:
        make: Callable[..., Parent] = self._of_passport
        return partial(make, **self._options) if self._options else make, (self._n,)

    def _sage_input_(self, sib: SageInputBuilder, coerced: object) -> SageInputExpression:
        make = sib.import_name("sage_wbptree", self._of_passport.__name__)
        return make(sib.int(self._n), **{name: sib.int(n) for name, n in self._options.items()})

    def __call__(self, data: Any, *marks: Any) -> Forest:
        return self._element_constructor_(data, *marks)

    def is_parent_of(self, element: Any) -> bool:
        r"""
        Return whether ``element`` is one of these trees as it stands, with no conversion.

        EXAMPLES::

            sage: [LWBPTrees(1).is_parent_of(T) for T in (LWBPTree("()"), "()")]
            [True, False]
        """
        return (
            isinstance(element, RootedLWBPTree if self._is_rooted else LWBPTree) and element in self
        )

    def _sets(self, backwards: bool = False) -> Iterator[PlaneForestSet[Forest]]:
        """Iterate over the sets of the passports that have a tree."""
        sizes = (2, self._n + 1) if self._edges is None else (self._edges + 1,) * 2
        for pair in () if self._is_empty() else partition_pairs(self._n, *sizes, backwards):
            if (passport := Passport(*pair)).has_tree():
                yield self._of_passport(passport)

    def _timed_sets(self, work: str, backwards: bool = False) -> Iterator[PlaneForestSet[Forest]]:
        """
        Iterate as ``_sets`` does, but stop with a ``LimitError`` once ``max_seconds`` have passed.
        """
        clock = Clock(work)
        for trees in self._sets(backwards):
            clock.expect()
            yield trees

    def __iter__(self) -> Iterator[Forest]:
        return (tree for trees in self._sets() for tree in trees)

    def _element_bytes(self) -> int:
        return 400 + 80 * (self._edges or self._n)

    def _is_empty(self) -> bool:
        return not self._n or (self._edges is not None and not 1 <= self._edges <= self._n)

    def _count(self) -> int:
        return by_weight.count(self._n, self._edges, self._is_rooted)

    def _drawn(self) -> tuple[builtins.list[int], Rotation]:
        state = self._random_state()
        return by_weight.random_tree(
            self._n, self._cardinality, state, self._edges, self._is_rooted
        )

    def _unranks_directly(self) -> bool:
        return False

    def _sets_on_the_way(
        self, backwards: bool, passports_passed: Callable[[], int]
    ) -> Iterator[PlaneForestSet[Forest]]:
        """
        Iterate over the sets from one end, in search of a tree.

        If it is not among the first, refuse unless there is time to count the trees of the number
        of passports that ``passports_passed()`` estimates.
        """
        work = f"counting the trees {'after' if backwards else 'before'} this one"
        for done, trees in enumerate(self._timed_sets(work, backwards)):
            if done == _FIRST_PASSPORTS:
                afford(work, _SECONDS_PER_PASSPORT * as_float(passports_passed()))
            yield trees

    def _unrank(self, rank: int) -> Forest:
        backwards = 2 * rank >= self._cardinality
        left = distance = self._cardinality - 1 - rank if backwards else rank
        # To estimate the cost, assume that the share of the passports that are passed is that of
        # the trees. The passports at either end of the listing have few trees.
        passports = Passports(min(self._n, _HOPELESS_WEIGHT), edges=self._edges)
        for trees in self._sets_on_the_way(
            backwards, lambda: passports.cardinality() * distance // self._cardinality
        ):
            if left < trees.cardinality():
                break
            left -= trees.cardinality()
        return trees[-1 - left if backwards else left]

    def _rank(self, tree: Forest) -> int:
        passport, own = tree.passport(), tree.parent()
        # The heaviest black weight falls along the listing, and tells whether the end is near.
        last = next(self._sets(backwards=True)).passport()
        backwards = passport.black_weights()[0] <= last.black_weights()[0] + 1

        def passports_passed() -> int:
            before = self._passports.rank(passport)
            return self._passports.cardinality() - before if backwards else before

        passed = 0
        for trees in self._sets_on_the_way(backwards, passports_passed):
            if trees is own:
                break
            passed += trees.cardinality()
        before = self._cardinality - passed - own.cardinality() if backwards else passed
        return before + own.rank(tree)

    def generating_polynomial(self, vertex: Any = None, edge: Any = None) -> RingElement:
        r"""
        Return the sum over these trees, as :meth:`.LWBPTrees.generating_polynomial` does.

        EXAMPLES::

            sage: q = polygen(ZZ, "q")
            sage: LWBPTrees(7).generating_polynomial(lambda w, d: q^(d == 1))
            2*q^7 + 7*q^6 + 50*q^5 + 140*q^4 + 160*q^3 + 64*q^2
        """

        def count(factors: Factors) -> Combination:
            if self._is_empty():
                return []
            return weighted_count(self._n, self._edges, self._is_rooted, factors)

        return statistics.generating_polynomial(self, vertex, edge, Integer, count)

    def plot(self, first: Any = 24, ncols: Any = None, **options: Any) -> Graphics:
        r"""
        Return a gallery of the ``first`` trees, as for one passport.

        EXAMPLES::

            sage: LWBPTrees(4).plot()
            Graphics object consisting of ... graphics primitives
        """
        return pictures.gallery(
            map(system_of, self), (self._edges or self._n) + 1, first, ncols, options
        )


class TreesOfWeight(_OfWeight[LWBPTree]):
    r"""
    The trees of all the passports in ``Passports(n)``, in that order; ``LWBPTrees(n)`` gives this set.

    Each element belongs to the set of its own passport.

    EXAMPLES::

        sage: LWBPTrees(2).list()
        [{2: [-2], -2: [2]},
         {2: [-1_1, -1_2], -1_1: [2], -1_2: [2]},
         {1_1: [-2], 1_2: [-2], -2: [1_1, 1_2]}]
        sage: LWBPTrees(30).cardinality()
        144489113456390265
        sage: LWBPTrees(3000).random_element().passport().total_weight()
        3000
    """

    _of_passport = LWBPTrees
    _is_rooted = False

    def _element_constructor_(self, data: Any, *marks: Any) -> LWBPTree:
        if marks:
            raise TypeError(f"these trees have no marks; RootedLWBPTrees({self._n}) takes them")
        tree = data if isinstance(data, PlaneForest) else as_tree(data)
        return LWBPTrees(self._passports(tree.passport()))(tree)

    def _random(self) -> LWBPTree:
        return tree_of_weights(*self._drawn())

    def mass(self) -> Rational:
        r"""
        Return the sum of `1/|\mathrm{Aut}(T)|` over the trees.

        .. SEEALSO::

            :meth:`.LWBPTrees.mass`

        EXAMPLES::

            sage: [LWBPTrees(n).mass() for n in [1..5]]
            [1, 2, 14/3, 25/2, 187/5]
        """
        mass = by_weight.mass(self._n, self._edges) if self._n else 0
        return Rational((mass.numerator, mass.denominator))

    def n_achiral(self) -> Integer:
        r"""
        Return the number of the trees that equal their mirror images, without listing.

        EXAMPLES::

            sage: [LWBPTrees(n).n_achiral() for n in [1..8]]
            [1, 3, 6, 16, 35, 89, 203, 505]
        """
        return Integer(0 if self._is_empty() else achiral_of_weight(self._n, self._edges))

    def n_with_symmetry(self, k: Any) -> Integer:
        r"""
        Return the length of :meth:`with_symmetry` for this ``k``, without listing.

        EXAMPLES:

        The ordinary trees with no rotation, which are A054358 in [OEIS]_::

            sage: [LWBPTrees(n, edges=n).n_with_symmetry(1) for n in [1..8]]
            [1, 0, 1, 2, 8, 18, 61, 170]
        """
        k = whole_number("the order of the symmetry", k, 1)
        return Integer(by_weight.count_with_symmetry(self._n, self._edges, k) if self._n else 0)

    def with_symmetry(self, k: Any) -> builtins.list[LWBPTree]:
        r"""
        Return the trees whose group of automorphisms has the order ``k``, passport by passport.

        EXAMPLES::

            sage: [len(LWBPTrees(6).with_symmetry(k)) for k in [1..6]]
            [113, 14, 4, 0, 0, 2]
            sage: len(LWBPTrees(30).with_symmetry(15))
            4
        """
        k, work = whole_number("the order of the symmetry", k, 1), "going through these passports"
        if self._is_empty() or self._n % k or (self._edges or 0) % k:
            return []
        if k >= MAX_VERTICES:
            raise too_many(f"over {k}")
        quotients = Passports(self._n // k, edges=self._edges and self._edges // k)
        afford(work, _SECONDS_PER_PASSPORT * k * as_float(quotients.cardinality()))
        if k == 1:
            sets = cast(Iterator[LWBPTrees], self._timed_sets(work))
        else:
            pairs = by_weight.passports_with_rotation(self._n, self._edges, k)
            sets = (LWBPTrees(Passport(*pair)) for pair in Clock(work).over(pairs))
        count = as_float(self.n_with_symmetry(k))
        afford(
            "listing these trees", count * self._seconds_per_element, count * self._element_bytes()
        )
        return [tree for trees in sets for tree in trees.with_symmetry(k)]

    def galois_orbits(self, proof: Any = True) -> builtins.list[builtins.list[LWBPTree]]:
        r"""
        Return the Galois orbits of each passport in turn.

        INPUT:

        - ``proof`` -- whether to prove the orbits (default: ``True``); see
          :meth:`.LWBPTrees.galois_orbits`

        OUTPUT: one list of orbits, each of which is a list of trees

        .. SEEALSO::

            :meth:`.LWBPTrees.galois_orbits`

        EXAMPLES::

            sage: [len(orbit) for orbit in LWBPTrees(5).galois_orbits()].count(2)
            6
        """
        work = "the orbits of all these passports"
        afford(work, _ORBIT_SECONDS_PER_TREE * as_float(self._cardinality))
        sets = cast(Iterator[LWBPTrees], self._timed_sets(work))
        return [orbit for trees in sets for orbit in trees.galois_orbits(proof)]


class RootedTreesOfWeight(_OfWeight[RootedLWBPTree]):
    r"""
    The rooted trees of all the passports in ``Passports(n)``; ``RootedLWBPTrees(n)`` gives this set.

    It also reads what :meth:`~.RootedLWBPTree.to_dyck_word` and
    :meth:`~.RootedLWBPTree.to_set_partition` return.

    EXAMPLES::

        sage: RootedLWBPTrees(3)("(())", weights=[1, 2])
        ({2: [-3], 1: [-3], -3: [2, 1]}; 1, -3)
        sage: RootedLWBPTrees(3, edges=2).list()
        [({3: [-2, -1], -2: [3], -1: [3]}; 3, -2), ({3: [-2, -1], -2: [3], -1: [3]}; 3, -1),
         ({2: [-3], 1: [-3], -3: [2, 1]}; 1, -3), ({2: [-3], 1: [-3], -3: [2, 1]}; 2, -3)]
        sage: RootedLWBPTrees(3000, edges=20).random_element().n_vertices()
        21
    """

    _of_passport = RootedLWBPTrees
    _is_rooted = True

    def __call__(self, data: Any, *marks: Any, weights: Any = None) -> RootedLWBPTree:
        if weights is None:
            return self._element_constructor_(data, *marks)
        if marks or (bare := bare_trees.rooted_tree(data)) is None:
            raise TypeError("weights= goes with a Dyck word alone")
        return self._of_bare_tree(bare, weights)

    def _element_constructor_(self, data: Any, *marks: Any) -> RootedLWBPTree:
        if bare_trees.is_weighted_word(pair := (data, *marks) if marks else data):
            return self(pair[0], weights=pair[1])
        if not marks and (bare := bare_trees.rooted_tree(data)) is not None:
            return self._of_bare_tree(bare, None)
        tree, marks = forest_and_marks(data, marks)
        passport = (tree if isinstance(tree, PlaneForest) else as_tree(tree)).passport()
        return RootedLWBPTrees(self._passports(passport))(tree, *marks)

    def _of_bare_tree(self, bare: bare_trees.BareTree, weights: Any) -> RootedLWBPTree:
        return self._of_weights(bare_trees.weighted(bare, None, weights, None), bare.rotation)

    def _of_weights(self, weights: Sequence[Weight], rotation: Rotation) -> RootedLWBPTree:
        """Return the tree whose vertices have these signed ``weights``, and whose root joins 0 and 1."""
        passport, names = named_by_weights(weights)
        root = (names[0], names[1]) if weights[0] > 0 else (names[1], names[0])
        neighbors = renamed(dict(enumerate(rotation)), names)
        return RootedLWBPTrees(self._passports(passport))(neighbors, *root)

    def _random(self) -> RootedLWBPTree:
        return self._of_weights(*self._drawn())
