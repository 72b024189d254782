r"""
The poset of partitions under refinement

ALGORITHM:

The order is that of Definition 3.1 of [LS]_. A partition is covered by those in which two of its
blocks are merged, and Sage builds the poset from these covers.

The *model* of one of our posets is Sage's own poset on the stand-ins of its elements; see
``stand_ins``. New posets are built from the model, and then given their true elements.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property, wraps
from inspect import signature
from itertools import combinations, pairwise
from math import factorial, prod
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.categories.category import Category
from sage.categories.finite_posets import FinitePosets
from sage.combinat.set_partition_ordered import OrderedSetPartition
from sage.rings.integer_ring import ZZ
from sage.sets.set import Set_object_enumerated
from sage.structure.element import Element, RingElement
from sage.structure.list_clone import ClonableArray
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ..drawing.posets import poset_scene
from ..drawing.scene import Words, require_drawable
from ..drawing.words import joined, label_words
from ..passports.passport_sets import PassportSet
from ..runtime.limits import afford, as_float
from ..runtime.sage_parts import require
from ..structure.enumeration import Member, Recipe
from .ground import ground_of
from .stand_ins import StandIn, has_stand_in, hidden, shown

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics

require("a poset", "graphs", "flint", "modules")

from sage.combinat.posets.lattices import FiniteLatticePoset  # noqa: E402
from sage.combinat.posets.posets import FinitePoset, Poset  # noqa: E402
from sage.graphs.digraph import DiGraph  # noqa: E402

# Sage's methods that build a poset on the elements.
_BUILDERS = [
    "completion_by_cuts",
    "connected_components",
    "disjoint_union",
    "dual",
    "factor",
    "intervals_poset",
    "lexicographic_sum",
    "order_ideals_lattice",
    "ordinal_product",
    "ordinal_sum",
    "ordinal_summands",
    "product",
    "rees_product",
    "relabel",
    "slant_sum",
    "star_product",
    "sublattice",
    "subposet",
    "with_bounds",
    "with_linear_extension",
    "without_bounds",
]


def _element_words(element: Any) -> tuple[Words, list[Words]]:
    """The label of a partition, of a tuple or set of them, or of a bound: in one line, and in several."""
    if hasattr(element, "subpassports"):
        blocks = ground_of(element).labels(element)
        lines = [joined(map(label_words, block), " ", r"\,\,") for block in blocks]
        return joined(lines, " | ", r"\mid "), lines
    if not isinstance(element, (tuple, frozenset, Set_object_enumerated)) or not len(element):
        return label_words(element), [label_words(element)]
    lines = [_element_words(item)[0] for item in element]
    plain, formula, is_formula = joined(lines, ", ", r",\,\,\,\,")
    if isinstance(element, tuple):
        return Words(f"({plain})", f"({formula})", is_formula), lines
    return Words(f"{{{plain}}}", rf"\{{{formula}\}}", is_formula), lines


def _all_lengths(partitions: PassportSet[Element]) -> Parent:
    """Return the set of the partitions of the same sort and passport, with any number of blocks."""
    return type(partitions).mro()[1](partitions.passport())


def _adopted(result: FinitePoset | list[FinitePoset]) -> FinitePoset | list[FinitePoset]:
    """Return the poset, or the list of them, with our partitions in the place of any stand-ins."""
    if isinstance(result, list):
        return list(map(_adopted, result))
    if not has_stand_in(result._elements):
        return result
    kind = PartitionLattice if isinstance(result, FiniteLatticePoset) else PartitionPoset
    return UniqueRepresentation.__classcall__(kind, result)


def _on_the_model(cls: type) -> type:
    """
    Make the methods of ``cls`` that build a new poset run on the model; this is a class decorator.
    """

    def wrapped(name: str) -> Callable[..., object]:
        original = getattr(cls, name, None) or getattr(FinitePosets.ParentMethods, name)

        @wraps(original)
        def method(self: PartitionPoset, *arguments: Any, **options: Any) -> object:
            given = signature(original).bind(self, *arguments, **options).arguments
            return _adopted(getattr(self._model, name)(**self._for_the_model(given)))

        return method

    for name in _BUILDERS:
        if hasattr(cls, name) or hasattr(FinitePosets.ParentMethods, name):
            setattr(cls, name, wrapped(name))
    return cls


@_on_the_model
class PartitionPoset(FinitePoset):
    r"""
    A Sage poset of partitions of a passport. The whole one has a top, but seldom a bottom.

    EXAMPLES::

        sage: poset = PassportPartitions("3 1_1 1_2 | 4 1").poset()
        sage: poset.top(), len(poset.minimal_elements())
        ({{3, 1_1, 1_2, -4, -1}}, 2)
        sage: poset.dual().bottom().factorial_weight(), poset.dual().dual() is poset
        (24, True)
    """

    @staticmethod
    def __classcall__(
        cls: type,
        elements: Sequence[object],
        covers: Sequence[tuple[int, int]],
        is_ordered: bool,
        facade: bool,
        category: Category,
    ) -> FinitePoset:
        """For pickles; the ``covers`` are pairs of positions."""
        names = list(map(hidden, elements))
        diagram = DiGraph(
            [names, [(names[i], names[j]) for i, j in covers]], format="vertices_and_edges"
        )
        kind = FiniteLatticePoset if issubclass(cls, FiniteLatticePoset) else FinitePoset
        return _adopted(kind(diagram, names if is_ordered else None, category, facade))

    def __init__(self, model: FinitePoset) -> None:
        # New posets are built from this model, whose elements are stand-ins.
        self._model = model
        elements = list(map(shown, model._elements))
        diagram = model._hasse_diagram.relabel(dict(enumerate(elements)), inplace=False)
        category = model.category()._without_axiom("Facade")
        FinitePoset.__init__(self, diagram, elements, category, model._is_facade, None)
        self._with_linear_extension = model._with_linear_extension

    def __hash__(self) -> int:
        return len(self._elements)

    @cached_property
    def _partitions(self) -> PassportSet[Element] | None:
        """The set whose ``poset()`` this is, if any."""
        first = self._elements[0]
        if not hasattr(first, "subpassports") or len(self) != first.parent().cardinality():
            return None
        return first.parent() if first.parent().poset() is self else None

    @property
    def _is_ordered(self) -> bool:
        return isinstance(self._elements[0], OrderedSetPartition)

    @cached_property
    def _is_whole(self) -> bool:
        """Whether this has all the partitions of a passport, in the order of refinement."""
        elements = self._elements
        if not elements or not all(hasattr(p, "subpassports") for p in elements):
            return False
        partitions = _all_lengths(elements[0].parent())
        return (
            all(p.parent() is partitions for p in elements)
            and len(elements) == partitions.cardinality()
            and set(_covers(elements)) == set(self._hasse_diagram.edge_iterator(labels=False))
        )

    def __reduce__(self) -> Recipe:
        if self._partitions is not None:
            return methodcaller("poset"), (self._partitions,)
        covers = list(self._hasse_diagram.edge_iterator(labels=False))
        details = self._model._with_linear_extension, self._is_facade, self.category()
        return type(self).mro()[1], (list(self._elements), covers, *details)

    def _in_the_model(self, element: Any) -> object:
        """Return the stand-in of ``element``."""
        return self._model._vertex_to_element(self._element_to_vertex(element))

    def _for_the_model(self, given: dict[str, Any]) -> dict[str, Any]:
        """
        Return the ``given`` arguments of a method of Sage's, with models and stand-ins for our
        objects.
        """

        def model(poset: Any) -> object:
            return poset._model if isinstance(poset, PartitionPoset) else poset

        arguments = {name: model(value) for name, value in given.items() if name != "self"}
        for name, value in given.items():
            if name in ("elements", "elms", "linear_extension"):
                arguments[name] = list(map(self._in_the_model, value))
            elif name == "element":
                arguments[name] = self._in_the_model(value)
            elif name == "p_element" and isinstance(given["p"], PartitionPoset):
                arguments[name] = given["p"]._in_the_model(value)
            elif name == "P":
                arguments[name] = {self._in_the_model(x): model(value[x]) for x in self}
            elif name == "relabeling" and isinstance(value, (list, tuple)):
                arguments[name] = hidden(value)
            elif name == "relabeling" and value is not None:
                new = value.__getitem__ if isinstance(value, dict) else value
                arguments[name] = [hidden(new(element)) for element in self._elements]
        return arguments

    def plot(self, *arguments: Any, **options: Any) -> Graphics:
        r"""
        Return the Hasse diagram, with bars between the blocks, or in a wide one a line for each.

        The posets that are built from this one, such as its dual, are drawn in the same way.
        With options other than those of Sage's ``show``, Sage's own poset plot draws it.

        EXAMPLES::

            sage: PassportPartitions("3 1_1 1_2 | 4 1").poset().plot(figsize=4)
            Graphics object consisting of 8 graphics primitives
        """
        from ..drawing.graphics import are_show_options, graphics

        require_drawable(self.cardinality(), "partitions")
        if arguments or not are_show_options(options):
            return super().plot(*arguments, **options)
        covers = list(self._hasse_diagram.edge_iterator(labels=False))
        return graphics(poset_scene(list(map(_element_words, self._elements)), covers), options)

    def show(self, *arguments: Any, **options: Any) -> None:
        r"""
        Show the picture that :meth:`plot` returns for these arguments.

        EXAMPLES::

            sage: PassportPartitions("3 1_1 1_2 | 4 1").poset().with_bounds().show(figsize=4)
        """
        from ..drawing.graphics import are_show_options

        if arguments or not are_show_options(options):
            super().show(*arguments, **options)
        else:
            self.plot(**options).show()

    def characteristic_polynomial(self) -> RingElement:
        r"""
        Return `\sum \mu(a, p) q^{|p| - 1}`, over the minimal `a` and all `p \geq a`.

        If there is a bottom, this is the usual characteristic polynomial, which
        Sage defines only then. In general it is the sum of those of the
        intervals from a minimal partition to the top. That of ``dual()``, where
        the top becomes the bottom, is a different one.

        OUTPUT: a polynomial in `q` over the integers

        EXAMPLES::

            sage: PassportPartitions("1 2 4 | 1 2 4").poset().characteristic_polynomial().factor()
            (q - 2) * (q - 1)
            sage: poset = PassportPartitions("3 1_1 1_2 | 4 1").poset()
            sage: poset.characteristic_polynomial(), poset.dual().characteristic_polynomial()
            (2*q - 2, q - 2)
        """
        if not self._is_whole:
            return super().characteristic_polynomial()
        q = ZZ["q"].gen()
        lengths = Counter(len(self._elements[i]) for i in self._hasse_diagram.minimal_elements())
        # Above a partition of k blocks lies a Boolean lattice, or that of the partitions of k points.
        return sum(
            count * prod((q - (1 if self._is_ordered else i) for i in range(1, k)), start=q**0)
            for k, count in lengths.items()
        )

    def moebius_function(self, x: Any, y: Any) -> int:
        r"""
        Return the value `\mu(x, y)` of the Möbius function.

        ALGORITHM:

        In the poset of all the partitions, the interval from `x` to `y` is a product of lattices of
        set partitions. A block of `y` that holds `k` blocks of `x` gives the factor
        `(-1)^{k-1} (k-1)!`. For ordered partitions the interval is a Boolean lattice.

        EXAMPLES::

            sage: poset = PassportPartitions("1 2 4 8 | 1 2 4 8").poset()
            sage: poset.moebius_function(poset.bottom(), poset.top())
            -6
        """
        if not self._is_whole:
            return super().moebius_function(x, y)
        if not self.is_lequal(x, y):
            return 0
        fine, coarse = (self._elements[self._element_to_vertex(p)] for p in (x, y))
        held = (sum(block <= large for block in fine) for large in coarse)
        size = 1 if self._is_ordered else prod(factorial(k - 1) for k in held)
        return -size if (len(fine) - len(coarse)) % 2 else size


@_on_the_model
class PartitionLattice(PartitionPoset, FiniteLatticePoset):
    r"""
    A Sage lattice that was built from a poset of partitions.

    EXAMPLES::

        sage: PassportPartitions("3 1_1 1_2 | 4 1").poset().order_ideals_lattice()
        Finite lattice containing 5 elements
    """


def _covers(partitions: Sequence[ClonableArray]) -> list[tuple[int, int]]:
    """
    Return the pairs of positions of ``partitions`` in which the second has two blocks merged.

    In an ordered partition, only blocks that stand next to each other can be merged.
    """
    is_ordered = bool(partitions) and isinstance(partitions[0], OrderedSetPartition)
    key = tuple if is_ordered else frozenset
    positions = {key(partition): position for position, partition in enumerate(partitions)}
    covers = []
    for position, blocks in enumerate(map(list, partitions)):
        places = range(len(blocks))
        for i, j in pairwise(places) if is_ordered else combinations(places, 2):
            merged = key([*blocks[:i], blocks[i] | blocks[j], *blocks[i + 1 : j], *blocks[j + 1 :]])
            if merged in positions:
                covers.append((position, positions[merged]))
    return covers


def refinement_poset(partitions: PassportSet[Member]) -> FinitePoset:
    """Return the poset of the ``partitions``, in which finer is smaller."""
    size = as_float(int(partitions.cardinality()))
    afford("building this poset", size * (1e-3 + size * 1e-8), size * (1e4 + size / 8))
    elements = partitions.list()
    names = list(map(StandIn, elements))
    covers = [(names[i], names[j]) for i, j in _covers(elements)]
    # The listing is the one that Sage gives to a copy of the poset; the key makes it a copy.
    model = Poset((names, covers), cover_relations=True, key=partitions)
    return _adopted(FinitePoset(model, facade=True))
