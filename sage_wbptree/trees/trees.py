r"""
Trees up to isomorphism: all that a tree and a set of trees can do

:class:`PlaneForest` has what trees share with forests and with their marked forms.

There is an import circle: ``marked`` and ``by_weight`` build on this module, and a few methods here
return their objects. Those methods import them when they are called.
"""

from __future__ import annotations

import json
import numbers
import reprlib
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Self, TypeVar

from sage.misc.inherit_comparison import InheritComparisonClasscallMetaclass
from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent
from sage.typeset.ascii_art import AsciiArt
from sage.typeset.unicode_art import UnicodeArt

from ..algorithms import Rotation
from ..algorithms.bijection.combing import fold
from ..algorithms.canonical import canonical_form
from ..algorithms.counting import counts
from ..algorithms.listing.construction import some_tree
from ..algorithms.listing.order import TreeOrder
from ..algorithms.listing.sampling import random_tree
from ..algorithms.listing.symmetric import count_with_rotation, symmetric_trees
from ..algorithms.rotations import components, mirrored, renumbered
from ..algorithms.statistics.reflections import achiral_trees
from ..dessins import groups
from ..dessins.notation import read_triple
from ..dessins.quotients import proper_quotients
from ..dessins.triples import cartographic_pair, cycles, face_permutation, tree_of, tree_of_triple
from ..drawing.tikz import plot_for_notebook
from ..passports.labels import AnyLabel
from ..passports.lookup import ByLabel
from ..passports.passport import Passport, model_of, restricted, with_colors_swapped, without_labels
from ..passports.passport_sets import PassportElement, PassportSet, unchecked, unique_set
from ..residues.reading import as_real_passport
from ..runtime.limits import afford, as_float, flag, whole_number
from ..runtime.signatures import constructor, not_callable, with_keywords_shown
from ..structure.enumeration import Recipe
from ..structure.lists import is_function
from ..weights import Weight
from . import as_dessins, invariants, pictures, statistics, surgery
from .conversions import bare_trees, graphs
from .conversions.json_forests import StoredForest, forest_document
from .conversions.ordered_trees import dyck_word, ordered_tree_system
from .conversions.reading import named_by_labels, read_relabeling, read_rotation, renamed
from .rotation_system import RotationSystem

if TYPE_CHECKING:
    from sage.combinat.constellation import Constellation_class
    from sage.combinat.dyck_word import DyckWord
    from sage.graphs.graph import Graph
    from sage.groups.perm_gps.permgroup import PermutationGroup_generic
    from sage.plot.graphics import Graphics
    from sage.repl.rich_output.display_manager import DisplayManager
    from sage.repl.rich_output.output_basic import OutputBase
    from sage.rings.complex_arb import ComplexBall
    from sage.rings.complex_mpfr import ComplexNumber

    from ..dessins.polynomials.results import ExactTree

Forest = TypeVar("Forest", bound="PlaneForest")
# The new name of each old vertex.
Certificate = dict[AnyLabel, AnyLabel]


class PlaneForest(PassportElement):
    r"""
    A labeled weighted bi-colored plane forest, possibly connected or marked.

    It prints as each vertex with its neighbors in anticlockwise order. That
    determines the edge weights, and its parent reads the text back.

    EXAMPLES::

        sage: T = LWBPTrees("3 1_1 1_2 | 4 1").first(); T
        {3: [-4, -1], 1_1: [-4], 1_2: [-4], -4: [3, 1_1, 1_2], -1: [3]}
        sage: T.parent()(repr(T)) == T
        True

    A terminal and LaTeX get pictures::

        sage: ascii_art(T)
        (-4)-+-1--[1_2]
             +-1--[1_1]
             `-2--[3]--1--(-1)
        sage: latex(T)
        \begin{tikzpicture}...
    """

    _marks: tuple[int, ...] = ()

    def __init__(self, parent: Parent, rotation: Rotation) -> None:
        Element.__init__(self, parent)
        self._rotation = rotation

    @cached_property
    def _system(self) -> RotationSystem:
        return RotationSystem(self._model, self._rotation, self._marks)

    @property
    def _key(self) -> tuple[Hashable, ...]:
        return 0, self._system.normal

    @property
    def _zero_edges(self) -> bool:
        return self.parent()._zero_edges

    def _repr_(self) -> str:
        return self._system.text()

    def _standard_text(self) -> str:
        return self._system.standard().text()

    def _latex_(self) -> str:
        return pictures.typeset(self._system)

    def _ascii_art_(self) -> AsciiArt:
        lines = pictures.lines(self._system, is_ascii=True)
        return AsciiArt(lines, baseline=len(lines) - 1)

    def _unicode_art_(self) -> UnicodeArt:
        lines = pictures.lines(self._system, is_ascii=False)
        return UnicodeArt(lines, baseline=len(lines) - 1)

    def _rich_repr_(self, display_manager: DisplayManager, **options: Any) -> OutputBase | None:
        return plot_for_notebook(self, self.plot, display_manager, options)

    def __reduce__(self) -> Recipe:
        return self.parent(), (self._system.neighbors(),)

    def _test_edge_weights(self, **options: Any) -> None:
        tester = self._tester(**options)
        sums = [0] * len(self._rotation)
        for (black, white), weight in self._system.edge_integers().items():
            tester.assertGreaterEqual(weight, 0 if self._zero_edges else 1)
            sums[black] += weight
            sums[white] -= weight
        tester.assertEqual(tuple(sums), self._model.full.integers)

    def vertices(self) -> list[AnyLabel]:
        r"""
        Return the vertices, which are the labels of the full passport.

        OUTPUT: a list of labels, in the order of the index set of the full passport

        .. SEEALSO::

            :meth:`black_vertices`, :meth:`white_vertices`, :meth:`leaves`, :meth:`label`

        EXAMPLES::

            sage: LWBPTrees("1^3 | 3").first().vertices()
            [1_1, 1_2, 1_3, -3]
        """
        return list(self._system.labels)

    def n_vertices(self) -> Integer:
        r"""
        Return the number of :meth:`vertices`.

        EXAMPLES::

            sage: LWBPTrees("1^3 | 3").first().n_vertices()
            4
        """
        return Integer(len(self._rotation))

    def n_edges(self) -> Integer:
        r"""
        Return the number of :meth:`edges`, whatever their weights.

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().n_edges()
            2
        """
        return Integer(sum(map(len, self._rotation)) // 2)

    def total_weight(self) -> Weight:
        r"""
        Return the sum of the weights of the :meth:`edges`, which is the weight of either color.

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().total_weight()
            3
        """
        return self.passport().total_weight()

    def leaves(self) -> list[AnyLabel]:
        r"""
        Return those of the :meth:`vertices` that have exactly one neighbor, whatever their weight.

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().leaves()
            [2, 1]
        """
        pairs = zip(self._system.labels, self._rotation)
        return [vertex for vertex, around in pairs if len(around) == 1]

    def _of_color(self, color: int) -> list[AnyLabel]:
        pairs = zip(self._system.labels, self._model.full.integers)
        return [vertex for vertex, weight in pairs if color * weight > 0]

    def black_vertices(self) -> list[AnyLabel]:
        r"""
        Return the black ones among the :meth:`vertices`.

        EXAMPLES::

            sage: LWBPTrees("3 1^2 | 4 1").first().black_vertices()
            [3, 1_1, 1_2]
        """
        return self._of_color(1)

    def white_vertices(self) -> list[AnyLabel]:
        r"""
        Return the white ones among the :meth:`vertices`.

        EXAMPLES::

            sage: LWBPTrees("3 1^2 | 4 1").first().white_vertices()
            [-4, -1]
        """
        return self._of_color(-1)

    def edges(self) -> list[tuple[AnyLabel, AnyLabel, Weight]]:
        r"""
        Return the edges as triples (black vertex, white vertex, weight).

        .. SEEALSO::

            :meth:`edge_weight`, :meth:`neighbors`

        EXAMPLES::

            sage: LWBPTrees("3 1^2 | 4 1").first().edges()
            [(3, -4, 2), (3, -1, 1), (1_1, -4, 1), (1_2, -4, 1)]
        """
        labels, weights = self._system.labels, self._system.edge_weights()
        return [(labels[b], labels[w], weight) for (b, w), weight in weights.items()]

    def neighbors(self, v: Any) -> list[AnyLabel]:
        r"""
        Return the neighbors of ``v`` in anticlockwise order, from the least one.

        .. SEEALSO::

            :meth:`degree`, :meth:`to_dict`

        EXAMPLES::

            sage: [T.neighbors(-4) for T in LWBPTrees("3 1_1 1_2 | 4 1")]
            [[3, 1_1, 1_2], [3, 1_2, 1_1]]
        """
        system = self._system
        return [system.labels[other] for other in system.normal[self._model.full.find(v)]]

    def to_dict(self) -> dict[AnyLabel, list[AnyLabel]]:
        r"""
        Return a new dictionary of each vertex with its neighbors in anticlockwise order.

        Marks are left out. The parent converts it back.

        .. SEEALSO::

            :meth:`neighbors`, :meth:`to_graph`, :meth:`to_json`

        EXAMPLES::

            sage: T = LWBPTrees("3 1^2 | 4 1").first()
            sage: neighbors = T.to_dict()
            sage: neighbors[-4], neighbors["1_2"], T.parent()(neighbors) == T
            ([3, 1_1, 1_2], [-4], True)
        """
        return ByLabel(self._model.full.find, self._system.neighbors().values())

    def degree(self, v: Any = None) -> Integer | list[Integer]:
        r"""
        Return the number of neighbors of ``v``; its degree in the dessin is its weight.

        Without ``v``, return the list of these numbers for all the :meth:`vertices`.

        .. SEEALSO::

            :meth:`weight`, :meth:`neighbors`

        EXAMPLES::

            sage: T = LWBPTrees("3 1^2 | 4 1").first()
            sage: T.degree(-4), T.degree()
            (3, [2, 1, 1, 3, 1])
        """
        if v is None:
            return [Integer(len(around)) for around in self._rotation]
        return Integer(len(self._rotation[self._model.full.find(v)]))

    def edge_weight(self, u: Any, v: Any) -> Weight:
        r"""
        Return the weight of the edge between ``u`` and ``v``, in either order.

        .. SEEALSO::

            :meth:`edges`, :meth:`weight`

        EXAMPLES::

            sage: T = LWBPTrees("3 1^2 | 4 1").first()
            sage: T.edge_weight(3, -4), T.edge_weight(-1, 3)
            (2, 1)
            sage: T.edge_weight("1_1", -1)
            Traceback (most recent call last):
            ...
            ValueError: there is no edge from 1_1 to -1
        """
        return self._system.edge_weights()[self._system.edge_between(u, v)]

    def canonical_label(self, certificate: Any = False) -> Self | tuple[Self, Certificate]:
        r"""
        Return an equal element, whose alike vertices have the same names for all equal ones.

        Equal trees may name their alike vertices differently. After this call they print alike, and
        give the same answers about each vertex, in every process.

        INPUT:

        - ``certificate`` -- whether to return also the dictionary from the old names of the vertices
          to the new ones (default: ``False``)

        .. SEEALSO::

            :meth:`relabel`

        EXAMPLES::

            sage: S = LWBPTrees("4 2 1 | 3 2^2").first()
            sage: T = S.relabel({"-2_1": "-2_2", "-2_2": "-2_1"})
            sage: S == T, S.degree("-2_1"), T.degree("-2_1")
            (True, 2, 1)
            sage: [X.canonical_label().degree("-2_1") for X in (S, T)]
            [1, 1]
            sage: S.canonical_label(certificate=True)[1]["-2_1"]
            -2_2
        """
        names = self._system.standard_names()
        system = self._system.renamed(names)
        element = unchecked(self.parent(), system.normal, *system.marks)
        if not flag("certificate", certificate):
            return element
        return element, ByLabel(self._model.full.find, [system.labels[v] for v in names])

    def relabel(self, images: Any) -> Self:
        r"""
        Return the element of the same set in which labels of equal weight are permuted.

        INPUT:

        - ``images`` -- a dictionary ``{old: new}``; a label that is left out stays, and
          a mark stays on its vertex. If it names anything that is no label of the
          passport, it is read as a permutation of :meth:`vertices`. It may also be a function
          of the vertices, or an element of a permutation group on labels. A permutation of
          `1, \dots, n` moves the places in :meth:`vertices`, unless you have labels of your own
          that are integers.

        .. SEEALSO::

            :meth:`forget_labels`, :meth:`full`

        EXAMPLES::

            sage: S, T = LWBPTrees("3 1_1 1_2 | 4 1")
            sage: S.relabel({"1_1": "1_2", "1_2": "1_1"}) == T
            True
            sage: S.relabel(SymmetricGroup(5)((2, 3))) == T
            True
            sage: S.rooted("1_1", -4).relabel({"1_1": "1_2", "1_2": "1_1"}).marks()
            (1_2, -4)
            sage: S.relabel({3: "1_1", "1_1": 3})
            Traceback (most recent call last):
            ...
            ValueError: 3 cannot become 1_1, since their weights differ
        """
        system = self._system.renamed(read_relabeling(self._model, images))
        return unchecked(self.parent(), system.rotation, *system.marks)

    def mirror(self) -> Self:
        r"""
        Return the mirror image; a mark stays on its vertex.

        OUTPUT: an element of the same set, in which each cyclic order is reversed

        .. SEEALSO::

            :meth:`swap_colors`

        EXAMPLES::

            sage: S, T = LWBPTrees("3 1_1 1_2 | 4 1")
            sage: S.mirror() == T, S.rooted(3, -4).mirror() == T.rooted(3, -4)
            (True, True)
        """
        return unchecked(self.parent(), mirrored(self._rotation), *self._marks)

    def weight(self, v: Any) -> Weight:
        r"""
        Return the signed weight of the vertex ``v``.

        OUTPUT: an exact number, positive for a black vertex and negative for a white one

        .. SEEALSO::

            :meth:`edge_weight`, :meth:`degree`

        EXAMPLES::

            sage: LWBPTrees("1^3 | 3").first().weight("1_2")
            1
        """
        return self.passport().full().weight(v)

    def label(self, v: Any) -> AnyLabel:
        r"""
        Return the index in the passport that the vertex ``v`` carries.

        OUTPUT: a label of :meth:`passport`; in a full passport it is ``v`` itself

        .. SEEALSO::

            :meth:`vertices`

        EXAMPLES::

            sage: T = LWBPTrees("1^3 | 3").first()
            sage: [T.label(v) for v in T.vertices()]
            [1, 1, 1, -3]
        """
        model = self._model
        return model.labels[model.kinds[model.full.find(v)]]

    def is_tree(self) -> bool:
        r"""
        Return whether this is connected.

        EXAMPLES::

            sage: [F.is_tree() for F in LWBPForests("2 1 | 2 1")]
            [False, True]
        """
        return self._system.is_connected()

    def connected_components(self) -> list[LWBPTree]:
        r"""
        Return the components, each a tree of its own subpassport.

        OUTPUT: a list of :class:`LWBPTree`, without marks

        .. SEEALSO::

            :meth:`is_tree`

        EXAMPLES::

            sage: LWBPForests("2 1 | 2 1").first().connected_components()
            [{2: [-2], -2: [2]}, {1: [-1], -1: [1]}]
        """
        if self.is_tree():
            trees = LWBPTrees(self.passport(), zero_edges=self._zero_edges)
            return [unchecked(trees, self._rotation)]
        return [
            unchecked(
                LWBPTrees(restricted(self._model, part)),
                renumbered(self._rotation, {vertex: i for i, vertex in enumerate(sorted(part))}),
            )
            for part in components(self._rotation)
        ]

    def plot(self, **options: Any) -> Graphics:
        r"""
        Return a picture with no crossing, whose anticlockwise orders are those of this forest.

        Marks are called `a` and `b`, and the path between them is red.

        INPUT: the options of Sage's ``show``, such as ``figsize`` and ``title``, and

        - ``layout`` -- ``"plane"`` (default), or ``"true"`` for the true shape of a
          tree, with labels only if they have room. Its ``vertex_positions`` are turned so that
          a horizontal line reflects the picture into that of the mirror image.
        - ``vertex_labels`` -- ``True`` for the labels of the passport, ``"full"``
          for the names of the vertices, a dictionary of your own, or ``False``
          (default: ``True`` up to 60 vertices)
        - ``edge_labels`` -- whether to show the weights (default: up to 60
          vertices, but not in an ordinary tree, with strands or in the true shape)
        - ``strands`` -- whether to draw an edge of weight `w` as `w` strands,
          which gives the dessin (default: ``False``)
        - ``edge_color`` or ``color``, and ``thickness`` -- of the edges (default: black, 1)
        - ``vertex_colors`` -- a dictionary of colors, each with the list of its vertices
        - ``vertex_size`` -- the area of a vertex; its label grows with it (default: 200)

        OUTPUT: a Sage graphics object

        .. SEEALSO::

            :meth:`show`, :meth:`layout`, :meth:`vertex_positions`

        EXAMPLES::

            sage: T = LWBPTrees("3 1_1 1_2 | 4 1").first()
            sage: T.plot(title="A tree")
            Graphics object consisting of 22 graphics primitives
            sage: T.plot(strands=True, vertex_labels=False).save(tmp_filename(ext=".pdf"))
        """
        return pictures.plot(self._system, options)

    def show(self, **options: Any) -> None:
        r"""
        Show the picture that :meth:`plot` returns for these ``options``.

        EXAMPLES::

            sage: T = LWBPTrees("3 1^2 | 4 1").first()
            sage: T.show(vertex_colors={"red": T.white_vertices()}, edge_color="blue")
        """
        self.plot(**options).show()

    def layout(self) -> dict[AnyLabel, tuple[float, float]]:
        r"""
        Return the point at which :meth:`plot` draws each vertex by default.

        OUTPUT: a dictionary that gives each vertex a pair `(x, y)` of floats

        .. SEEALSO::

            :meth:`plot`, :meth:`vertex_positions`

        EXAMPLES::

            sage: sorted(LWBPTrees("2 1 | 3").first().layout().items(), key=lambda item: item[1])
            [(2, (...)), (-3, (...)), (1, (...))]
        """
        return pictures.layout(self._system)

    def to_graph(self) -> Graph:
        r"""
        Return a new weighted Sage graph, with the embedding set; Sage's is clockwise.

        ``get_vertex(v)`` holds the label and the weight of ``v``. Marks are left
        out. The parent, or :meth:`LWBPTree.from_graph`, converts it back.

        .. SEEALSO::

            :meth:`from_graph`

        EXAMPLES::

            sage: T = LWBPTrees("3 1_1 1_2 | 4 1").first()
            sage: G = T.to_graph()
            sage: T.neighbors(-4), G.get_embedding()[T.vertices()[3]]
            ([3, 1_1, 1_2], [1_2, 1_1, 3])
            sage: G.diameter(), T.parent()(G) == T
            (3, True)
        """
        return graphs.graph_of(self._system)

    def to_json(self) -> str:
        r"""
        Return this as JSON with exact weights, which :meth:`LWBPTree.from_json` reads.

        OUTPUT: a string, in the format of :doc:`/formats`

        EXAMPLES::

            sage: import json
            sage: json.loads(LWBPTrees("1/2 1 | 3/2").first().to_json())["edges"]
            [[0, 2, '1'], [1, 2, '1/2']]
        """
        kind = self.parent()._kind + " with zero edges allowed" * self._zero_edges
        return json.dumps(forest_document(self._system, kind))


def system_of(forest: PlaneForest) -> RotationSystem:
    """Return the rotation system of ``forest``."""
    return forest._system


class LWBPTree(PlaneForest, metaclass=InheritComparisonClasscallMetaclass):
    r"""
    A labeled weighted bi-colored plane tree; ``==`` and ``hash`` are isomorphism.

    ``LWBPTree(data)`` builds a tree in its trivial passport.

    INPUT:

    - ``data`` -- one of

      - a dictionary of each vertex with its neighbors in anticlockwise order, whose
        first key is black unless the keys are signed labels; leaves need not be keys
      - a ``DyckWord``, brackets as text, nested empty lists, an ``OrderedTree`` or a noncrossing
        ``PerfectMatching``, with a black root and the children anticlockwise
      - a noncrossing ``SetPartition``, whose blocks are the black vertices and whose points
        are the edges, anticlockwise
      - a ``Graph`` with an embedding, which is clockwise, or else with positions that draw it
        without crossings; edge labels are weights
      - what :meth:`from_constellation` takes, a Belyi map, a Davenport–Zannier pair ``(P, Q)``,
        or a tree as it is printed, in quotes

    - ``weights`` -- ``{(u, v): weight}`` for the edges that do not weigh 1, or a list
      with a weight for each opening bracket, or ``"vertices"`` if the vertices are
      named by their signed weights, or 1 if they are mere names and all edges weigh 1
    - ``black`` -- a vertex that is black, in the place of the first
    - ``faces`` -- as for :meth:`from_constellation`

    EXAMPLES::

        sage: LWBPTree({"o": ["a", "b", "c"]}, weights={("o", "c"): 2})
        {4: [-2, -1_1, -1_2], -2: [4], -1_1: [4], -1_2: [4]}
        sage: LWBPTree("(()())()").passport()
        (2 1^2 -3 -1)
        sage: LWBPTree("[ (1,2,3)(4,5), (3,4) ]").passport()
        (3 2 -2 -1^3)

    A set of trees takes each of its own vertices with its neighbors::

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

    With integer weights, and only then, a tree is a dessin::

        sage: LWBPTrees("1/2 | 1/2").first().to_constellation()
        Traceback (most recent call last):
        ...
        ValueError: a dessin needs integer weights, and the passport is (1/2 -1/2)
    """

    @staticmethod
    @constructor
    def __classcall_private__(
        cls: type, data: Any, *more: Any, weights: Any = None, black: Any = None, faces: Any = None
    ) -> LWBPTree:
        if more:
            raise TypeError(
                "LWBPTree takes one argument: put permutations or a pair in a list, "
                "and for a tree of a given passport call LWBPTrees(passport)(neighbors)"
            )
        if bare_trees.is_weighted_word(data):
            raise TypeError("for a word with its weights, call LWBPTree(word, weights=weights)")
        is_ours = isinstance(data, LWBPTree) or graphs.tells_its_labels(data)
        if is_ours and weights is None and black is None and faces is None:
            tree = data if isinstance(data, LWBPTree) else LWBPTree.from_graph(data)
            return tree.forget_labels()
        bare = bare_trees.bare_tree(data)
        if bare is None and weights is None and is_function(data):
            return LWBPTree.from_belyi_map(data, black, faces)
        if isinstance(data, (list, tuple)) and len(data) == 2 and all(map(is_function, data)):
            if any(option is not None for option in (weights, black, faces)):
                raise TypeError("a pair takes no weights=, black= or faces=; its first is black")
            return LWBPTree.from_davenport_zannier_pair(*data)
        if bare is None and (weights is not None or black is not None):
            raise TypeError("weights= and black= go with a dictionary, a word or a graph")
        if bare is None:
            return LWBPTree.from_constellation(data, faces)
        if faces is not None:
            raise TypeError("faces= goes with permutations")
        return tree_of_weights(bare_trees.weighted(bare, data, weights, black), bare.rotation)

    __call__ = not_callable

    @cached_property
    def _canonical(self) -> tuple[tuple[int, ...], int]:
        return canonical_form(self._rotation, self._model.kinds)

    @property
    def _key(self) -> tuple[Hashable, ...]:
        return 0, self._system.normal if self._model.is_full else self._canonical[0]

    # Other trees

    def _moved(self, passport: Passport, kinds: list[int]) -> LWBPTree:
        """Return this tree in ``passport``, where the label at position ``k`` becomes ``kinds[k]``."""
        system = self._system.moved(model_of(passport), kinds)
        if self._zero_edges and not passport.is_full():
            system.check(connected=True)
        trees = LWBPTrees(passport, zero_edges=self._zero_edges and passport.is_full())
        return unchecked(trees, system.rotation)

    def automorphism_group_order(self) -> Integer:
        r"""
        Return the order of the cyclic group of rotations that keep the labels.

        .. SEEALSO::

            :meth:`LWBPTrees.mass`

        EXAMPLES::

            sage: sorted(T.automorphism_group_order() for T in LWBPTrees([3] * 10, [2] * 15))
            [1, 2, 2, 3]
        """
        return Integer(self._canonical[1])

    def swap_colors(self) -> LWBPTree:
        r"""
        Return the same plane tree with black and white exchanged.

        OUTPUT: a tree of the passport that :meth:`Passport.swap_colors` gives

        .. SEEALSO::

            :meth:`mirror`, :meth:`dual`

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().swap_colors()
            {3: [-2, -1], -2: [3], -1: [3]}
        """
        return self._moved(*with_colors_swapped(self.passport()))

    def forget_labels(self) -> LWBPTree:
        r"""
        Return this tree in the trivial passport, where equal weights are alike.

        .. SEEALSO::

            :meth:`full`, :meth:`Passport.trivial`

        EXAMPLES::

            sage: S, T = LWBPTrees("3 1_1 1_2 | 4 1")
            sage: S == T, S.forget_labels() == T.forget_labels()
            (False, True)
        """
        return self._moved(*without_labels(self.passport()))

    def full(self) -> LWBPTree:
        r"""
        Return this tree in the full passport, where each vertex has its name as its label.

        .. SEEALSO::

            :meth:`forget_labels`, :meth:`Passport.full`

        EXAMPLES::

            sage: T = LWBPTrees("1^3 | 3").first()
            sage: T.full().passport(), T.full().automorphism_group_order()
            ((1_1 1_2 1_3 -3), 1)
            sage: T.full().marked("1_1", "1_3").fold()
            (1_1, -3, 1_2, 1_3)
        """
        if self._model.is_full:
            return self
        return unchecked(LWBPTrees(self.passport().full()), self._rotation)

    def rooted(self, a: Any, b: Any = None, weight: Any = None) -> PlaneForest:
        r"""
        Return this tree rooted at the edge from the black vertex ``a`` to the white ``b``.

        INPUT:

        - ``a``, ``b`` -- the black and the white end of an edge; or ``a`` alone is an edge of
          :meth:`edges`
        - ``weight`` -- the weight of that edge (optional), so that ``rooted(*e)`` works for an edge
          ``e``

        OUTPUT: an element of :class:`RootedLWBPTrees`

        .. SEEALSO::

            :meth:`marked`, :meth:`.RootedLWBPTree.rotate_root`

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().rooted(1, -3)
            ({2: [-3], 1: [-3], -3: [2, 1]}; 1, -3)
            sage: T = LWBPTrees("2 1 | 3").first()
            sage: [T.rooted(e).marks() for e in T.edges()]
            [(2, -3), (1, -3)]
        """
        from .marked import RootedLWBPTrees

        if b is None or weight is not None:
            edge = surgery.read_edge(self._system, a if b is None else (a, b, weight))
            a, b = (self._system.labels[end] for end in edge)
        return RootedLWBPTrees(self.passport())(self, a, b)

    def marked(self, a: Any, b: Any) -> PlaneForest:
        r"""
        Return this tree with the marked vertices ``a`` and ``b``.

        OUTPUT: an element of :class:`TwiceMarkedTrees`

        .. SEEALSO::

            :meth:`rooted`, :meth:`.TwiceMarkedForest.fold`

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().marked(2, 1).fold()
            (2, -3, 1)
        """
        from .marked import TwiceMarkedTrees

        return TwiceMarkedTrees(self.passport())(self, a, b)

    def sign(self) -> Integer:
        r"""
        Return the sign of the permutation that this tree folds to, when it is rooted at any edge.

        The passport must be full, with an even number `N` of vertices. If `(-1)^{N/2}` times the
        product of the signed weights is a rational square, conjugate trees are expected to have the
        same sign. That is tested and not proved; the manual's page on invariants has an outline.

        OUTPUT: 1 or -1

        .. SEEALSO::

            :meth:`separating_invariants`, :meth:`.TwiceMarkedForest.fold`

        EXAMPLES::

            sage: [[T.sign() for T in orbit] for orbit in LWBPTrees("8 1 | 6 3").galois_orbits()]
            [[1], [-1]]
            sage: LWBPTrees("2 1 | 3").first().sign()
            Traceback (most recent call last):
            ...
            ValueError: a tree with an odd number of vertices has no sign, since that of its permutation depends on the root
        """
        if not self._model.is_full:
            raise ValueError(
                "a tree has a sign only in a full passport, since exchanging two alike vertices "
                "changes the sign of its permutation; call .full() to tell them apart"
            )
        if len(self._rotation) % 2:
            raise ValueError(
                "a tree with an odd number of vertices has no sign, since that of its permutation "
                "depends on the root"
            )
        self._system.check(connected=True)
        black = next(v for v, weight in enumerate(self._model.integers) if weight > 0)
        order = fold(self._rotation, self._model.integers, black, self._rotation[black][0])
        return Integer((-1) ** (len(order) - len(cycles(order))))

    def to_dyck_word(self, weights: Any = False) -> DyckWord | tuple[DyckWord, list[Weight]]:
        r"""
        Return a Dyck word of this tree, from which ``LWBPTree`` builds it again.

        The root is black, and trees that are equal apart from labels give the same word.

        INPUT:

        - ``weights`` -- whether to return the word with a list that has the weight of the edge of
          each opening bracket (default: ``False``, for which all edges must weigh 1)

        .. SEEALSO::

            :meth:`.RootedLWBPTree.to_dyck_word`

        EXAMPLES::

            sage: T = LWBPTree("(()())()")
            sage: T.to_dyck_word(), LWBPTree(T.to_dyck_word()) == T
            ([1, 1, 0, 1, 0, 0, 1, 0], True)
            sage: word, weights = LWBPTrees("3 1 | 2^2").first().to_dyck_word(weights=True)
            sage: word, weights, LWBPTree(word, weights=weights).passport()
            ([1, 0, 1, 1, 0, 0], [2, 1, 1], (3 1 -2^2))
        """
        return dyck_word(system_of(self.forget_labels()), flag("weights", weights))

    # Taking apart and putting together

    def _positive_system(self) -> RotationSystem:
        """Return the rotation system, unless an edge weighs zero."""
        if self._zero_edges and 0 in self._system.edge_integers().values():
            raise ValueError("an edge weighs zero; give it a weight by with_edge_weights() first")
        return self._system

    def delete_leaf(self, v: Any, certificate: Any = False) -> Operated:
        r"""
        Return the tree without the leaf ``v`` and its edge.

        The vertices are named anew, as :doc:`/surgery` explains.

        INPUT:

        - ``v`` -- a vertex with one neighbor; the tree must have another edge
        - ``certificate`` -- whether to return also the dictionary from the old vertices to the new
          ones (default: ``False``)

        .. SEEALSO::

            :meth:`add_leaf`, :meth:`leaves`

        EXAMPLES::

            sage: T = LWBPTrees("3 1^2 | 4 1").first()
            sage: S, names = T.delete_leaf(-1, certificate=True); S
            {2: [-4], 1_1: [-4], 1_2: [-4], -4: [2, 1_1, 1_2]}
            sage: names[3]
            2
        """
        return _finished([surgery.without_leaf(self._positive_system(), v)], certificate)

    def add_leaf(
        self, v: Any, weight: Any = 1, after: Any = None, certificate: Any = False
    ) -> Operated:
        r"""
        Return the tree with a new edge at ``v``, which ends in a new leaf.

        The vertices are named anew, as :doc:`/surgery` explains.

        INPUT:

        - ``v`` -- a vertex
        - ``weight`` -- the positive weight of the new edge (default: 1)
        - ``after`` -- the neighbor of ``v`` that the new leaf follows, anticlockwise; it may be
          left out if ``v`` is a leaf
        - ``certificate`` -- whether to return also the dictionary from the old vertices to the new
          ones (default: ``False``). The new leaf is the one vertex that is not among its values.

        .. SEEALSO::

            :meth:`delete_leaf`, :meth:`neighbors`

        EXAMPLES::

            sage: T = LWBPTrees("2 1 | 3").first()
            sage: T.add_leaf(-3, 1/2, after=2)
            {2: [-7/2], 1: [-7/2], 1/2: [-7/2], -7/2: [2, 1/2, 1]}
        """
        return _finished(
            [surgery.with_leaf(self._positive_system(), v, weight, after)], certificate
        )

    def cut(self, u: Any, v: Any, certificate: Any = False) -> Operated:
        r"""
        Return the tree on the side of ``u`` and that on the side of ``v``, for the edge between them.

        In each of the two the edge remains, and ends in a new leaf. The vertices are named anew, as
        :doc:`/surgery` explains.

        INPUT:

        - ``u``, ``v`` -- the ends of an edge, in either order
        - ``certificate`` -- whether to return, after the two trees, a dictionary for each from the
          old vertices to its own (default: ``False``). The far end goes to the new leaf.

        .. SEEALSO::

            :meth:`graft`

        EXAMPLES::

            sage: T = LWBPTrees("3 1^2 | 4 1").first()
            sage: T.cut(3, -4)
            ({3: [-2, -1], -2: [3], -1: [3]}, {2: [-4], 1_1: [-4], 1_2: [-4], -4: [2, 1_1, 1_2]})
            sage: A, B, a, b = T.cut(3, -4, certificate=True)
            sage: a[-4], b[3]
            (-2, 2)
        """
        return _finished(surgery.sides(self._positive_system(), u, v), certificate)

    def graft(self, u: Any, other: Any, v: Any, certificate: Any = False) -> Operated:
        r"""
        Return the tree in which the edges of the leaves ``u`` and ``v`` have become one.

        This undoes :meth:`cut`, but for subscripts. The two leaves disappear, and the other vertices
        are named anew, as :doc:`/surgery` explains.

        INPUT:

        - ``u`` -- a leaf of this tree
        - ``other`` -- a tree, which may be this one again
        - ``v`` -- a leaf of ``other``, whose weight is the opposite of that of ``u``
        - ``certificate`` -- whether to return, after the tree, the dictionaries from the vertices
          of this tree and from those of ``other`` to the new ones (default: ``False``)

        EXAMPLES::

            sage: S, T = LWBPTrees("3 | 2 1").first(), LWBPTrees("2 1^2 | 4").first()
            sage: S.graft(-2, T, 2)
            {3: [-4, -1], 1_1: [-4], 1_2: [-4], -4: [3, 1_1, 1_2], -1: [3]}
        """
        if not isinstance(other, LWBPTree):
            raise TypeError(
                f"give a tree without marks between the two leaves, not {reprlib.repr(other)}"
            )
        draft = surgery.grafted(self._positive_system(), u, other._positive_system(), v)
        return _finished([draft], certificate)

    def with_edge_weights(self, weights: Any, certificate: Any = False) -> Operated:
        r"""
        Return the same plane tree with other weights on some of its edges.

        The vertices are named anew, as :doc:`/surgery` explains.

        INPUT:

        - ``weights`` -- a dictionary ``{(u, v): weight}`` of positive numbers; an edge that is left
          out keeps its weight
        - ``certificate`` -- whether to return also the dictionary from the old vertices to the new
          ones (default: ``False``)

        .. SEEALSO::

            :meth:`edges`

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().with_edge_weights({(1, -3): pi})
            {pi: [-(pi+2)], 2: [-(pi+2)], -(pi+2): [pi, 2]}
        """
        return _finished([surgery.reweighted(self._system, weights)], certificate)

    # The dessin

    def _strands(self) -> tuple[list[int], list[int]]:
        """
        Return the permutations that turn the strands about the black and about the white vertices.
        """
        return as_dessins.strands(self.passport(), self._system)

    def to_constellation(self) -> Constellation_class:
        r"""
        Return the dessin as a Sage constellation (black, white, faces) on `1, \dots, n`.

        An edge of weight `w` is `w` strands, numbered in the order of ``edges()``.
        The first two permutations turn them anticlockwise about the vertices. The
        product is the identity in Sage's order: first black, then white, then faces.

        .. SEEALSO::

            :meth:`from_constellation`, :meth:`monodromy_group`

        EXAMPLES::

            sage: black, white, faces = LWBPTrees("3 1^2 | 4 1").first().to_constellation().g()
            sage: black, white, faces
            ((1,2,3), (1,4,5,2), (2,5,4,3))
            sage: black * white * faces
            ()
        """
        return groups.constellation(*self._strands())

    def monodromy_group(self) -> PermutationGroup_generic:
        r"""
        Return the permutation group whose generators are the black and the white permutation.

        OUTPUT: a transitive Sage permutation group on `1, \dots, n`, for the total weight `n`

        .. SEEALSO::

            :meth:`monodromy_label`, :meth:`cartographic_group`, :func:`trees_with_monodromy`

        EXAMPLES::

            sage: [T.monodromy_group().order() for T in LWBPTrees("4 2 1 | 2^2 1^3")]
            [168, 2520, 168, 2520]
        """
        return groups.generated_group(*self._strands())

    def cartographic_group(self, faces: Any = None) -> PermutationGroup_generic:
        r"""
        Return the group of the dessin on the `2n` ends of its strands.

        The strand `i` has the black end `i` and the white end `n + i`. The first generator turns
        the ends about their vertices, and the second exchanges the two ends of each strand. Its
        conjugacy class is a Galois invariant that is finer than the monodromy group.

        INPUT:

        - ``faces`` -- 0 to take the black vertices as the faces, or 1 to take the white ones, even
          if the dessin is then no tree. The next two permutations of :meth:`to_constellation`,
          cyclically, take the places of black and white. By default, and for 2, the faces stay as
          they are.

        OUTPUT: a Sage permutation group on `1, \dots, 2n`

        .. SEEALSO::

            :meth:`monodromy_group`

        EXAMPLES::

            sage: list(LWBPTrees("2 1 | 3").first().cartographic_group().gens())
            [(1,2)(4,6,5), (1,4)(2,5)(3,6)]
            sage: [T.cartographic_group().order() for T in LWBPTrees("4 2 1 | 2^2 1^3")]
            [56448, 12700800, 56448, 12700800]
            sage: [LWBPTrees("3 | 1^3").first().cartographic_group(i).order() for i in range(3)]
            [18, 6, 18]
        """
        return groups.generated_group(*cartographic_pair(*self._strands(), faces))

    def monodromy_label(self) -> str:
        r"""
        Return the label of the monodromy group among the transitive groups, as in the LMFDB.

        GAP's library has the degrees up to 47, but for 32.

        OUTPUT: a string such as ``"7T5"``, for the fifth transitive group of degree 7

        .. SEEALSO::

            :meth:`monodromy_group`, :func:`trees_with_monodromy`

        EXAMPLES::

            sage: [T.monodromy_label() for T in LWBPTrees("4 2 1 | 2^2 1^3")]
            ['7T5', '7T6', '7T5', '7T6']
        """
        from ..dessins.monodromy import generated

        return generated(*self._strands()).label()

    def is_primitive(self) -> bool:
        r"""
        Return whether the monodromy group is primitive, that is, there are no :meth:`quotients`.

        EXAMPLES::

            sage: [LWBPTrees([n], [1] * n).first().is_primitive() for n in (5, 6)]
            [True, False]
        """
        return next(proper_quotients(*self._strands()), None) is None

    def quotients(self) -> list[LWBPTree]:
        r"""
        Return the trees that this dessin covers, other than itself and the edge of weight 1.

        Its Belyi map is that of each of them, after another rational function. They come
        in their trivial passports, by increasing weight.

        OUTPUT: a list of trees, each once; it is empty for a primitive tree

        .. SEEALSO::

            :meth:`is_primitive`

        EXAMPLES::

            sage: path = LWBPTree("(" * 12 + ")" * 12)
            sage: [T.passport() for T in path.quotients()]
            [(1^2 -2), (2 1 -2 -1), (2 1^2 -2^2), (2^2 1^2 -2^3)]
        """
        found = [tree_of_weights(*tree_of(*pair)) for pair in proper_quotients(*self._strands())]
        return sorted(dict.fromkeys(found), key=lambda tree: tree.passport().total_weight())

    def _has_dual(self) -> bool:
        """
        Return whether the dual is a weighted tree: at most one black vertex weighs more than 1.
        """
        as_dessins.require_dessin(self.passport(), self._system)
        return self.passport().black_weights()[1:2] <= [1]

    def dual(self) -> LWBPTree:
        r"""
        Return the dual, in which black vertices and faces change places, in its trivial passport.

        Its Belyi map is the reciprocal. It is a weighted tree only if at most one
        black vertex weighs more than 1.

        .. SEEALSO::

            :meth:`is_self_dual`, :meth:`swap_colors`

        EXAMPLES::

            sage: T = LWBPTrees("3 1^2 | 4 1").first()
            sage: T.dual().passport(), T.dual().dual() == T
            ((4 1 -4 -1), True)
        """
        if not self._has_dual():
            raise ValueError(
                "the dual is no weighted tree: two black vertices weigh more than 1, "
                "so it has a second big face"
            )
        black, white = self._strands()
        return tree_of_weights(*tree_of(face_permutation(black, white), white))

    def is_self_dual(self) -> bool:
        r"""
        Return whether the dual is this tree again, apart from labels.

        OUTPUT: a boolean, which is ``False`` if the dual is no weighted tree

        .. SEEALSO::

            :meth:`dual`

        EXAMPLES::

            sage: [T.is_self_dual() for T in LWBPTrees("4 1 | 3 1^2")]
            [True]
        """
        return self._has_dual() and self.dual() == self.forget_labels()

    def separating_invariants(
        self, other: Any, without: Any = ()
    ) -> dict[str, tuple[object, object]]:
        r"""
        Return the Galois invariants in which this tree differs from another one of its passport.

        Each name comes with the value for this tree and that for the ``other``. The names are
        ``symmetry``, ``group``, ``duality``, ``sign``, ``quotients``, ``classes`` and
        ``cartographic``; the manual's page on invariants defines them. Trees that differ in one
        of them lie in different orbits, though for ``sign`` that is tested and not proved. An empty
        result does not show that the trees are conjugate.

        INPUT:

        - ``other`` -- a tree of the same passport
        - ``without`` -- the name of an invariant to leave out, or a list of names. In a high
          degree, GAP can take very long for ``classes`` and ``cartographic``.

        OUTPUT: a dictionary ``{name: (value here, value for other)}``

        .. SEEALSO::

            :meth:`galois_orbit`

        EXAMPLES::

            sage: S, T = LWBPTrees("4 2 1 | 2^2 1^3")[:2]
            sage: S.separating_invariants(T, without=["classes", "cartographic"])
            {'group': ('7T5', '7T6')}
            sage: S.separating_invariants(S.mirror())
            {}
            sage: S, T = LWBPTrees("8 1 | 6 3")
            sage: S.separating_invariants(T)["sign"][0][S.passport()], T.sign()
            (1, -1)
        """
        if not isinstance(other, LWBPTree):
            raise TypeError(f"give a tree of the same passport, not {reprlib.repr(other)}")
        return invariants.separating(self, other, without)

    # The true shape

    def vertex_positions(self, prec: Any = 53) -> dict[AnyLabel, ComplexNumber]:
        r"""
        Return the place `z_v` of each vertex in the true shape of the tree.

        They satisfy `w_v \prod_{u \neq v} (z_v - z_u) = 1` and `\sum z_v = 0`. That
        leaves a rotation, which is fixed thus: the curve from `+\infty` on which
        the :meth:`differential` is real ends at the first black vertex, just
        clockwise of the edge to its first neighbor.

        Each place is good to ``prec`` bits, relative to the size of the tree. The
        tree is traced back from the result, and if that takes more bits, as it
        can when vertices are very close, then the result has more. That check is in
        floating point; :meth:`vertex_enclosures` gives a proof.

        INPUT:

        - ``prec`` -- the precision in bits (default: 53)

        OUTPUT: a dictionary that gives each vertex a complex floating-point number

        .. SEEALSO::

            :meth:`vertex_enclosures`, :meth:`from_positions`, :meth:`differential`

        EXAMPLES::

            sage: LWBPTrees("1^2 | 2").first().vertex_positions()
            {1_1: 0.707106781186548, 1_2: -0.707106781186548, -2: 0.000000000000000}
            sage: LWBPTrees("pi | pi").first().vertex_positions(100)
            {pi: 0.15915494309189533576888376337, -pi: -0.15915494309189533576888376337}
        """
        prec = whole_number("prec", prec, 2)
        return ByLabel(self._model.full.find, self._system.shape.positions(prec))

    def vertex_enclosures(self, prec: Any = 53) -> dict[AnyLabel, ComplexBall]:
        r"""
        Return for each vertex a ball that is proved to hold its place in :meth:`vertex_positions`.

        The proof shows that exactly one solution of the equations lies in the balls, and that it is
        this tree. The radii are about `2^{-prec}` times the size of the tree. If vertices are too
        close to be told apart at that precision, the balls have more bits.

        INPUT:

        - ``prec`` -- the precision in bits (default: 53)

        OUTPUT: a dictionary that gives each vertex a complex ball

        .. SEEALSO::

            :meth:`vertex_positions`

        EXAMPLES::

            sage: z = LWBPTrees("1^2 | 2").first().vertex_enclosures()
            sage: z["1_1"].real(), z[-2].contains_zero()
            ([0.707106781186547... +/- ...], True)
            sage: z = LWBPTrees("pi | pi").first().vertex_enclosures(100)
            sage: z[pi].overlaps(ComplexBallField(200)(1/(2*pi))), z[pi].rad() < 1e-30
            (True, True)
        """
        prec, full = whole_number("prec", prec, 2), self._model.full
        # In a shape that was refined before, the radii would depend on that.
        shape = RotationSystem(self._model, self._rotation).shape
        from ..dessins.gate.trees import enclosures

        evidence = shape.points, shape.enclosing_bits(prec)
        return ByLabel(full.find, enclosures(self._system.normal, full.weights, prec, *evidence))

    def differential(self, prec: Any = 53) -> RingElement:
        r"""
        Return the function `r(z)` of the tree's meromorphic differential `r(z) dz`.

        It is `\sum w_v / (z - z_v) = 1 / \prod (z - z_v)`, for the
        :meth:`vertex_positions`. So the residues are the weights, and the only
        zero is at infinity.

        INPUT:

        - ``prec`` -- the precision in bits (default: 53)

        OUTPUT: a rational function with complex floating-point coefficients

        .. SEEALSO::

            :class:`Differentials`

        EXAMPLES::

            sage: LWBPTrees("1^2 | 2").first().differential(20)
            1.0000/(z^3 - 0.50000*z)
        """
        prec = whole_number("prec", prec, 2)
        return self._system.shape.differential(prec)

    # Exact polynomials

    @cached_property
    def _exact(self) -> ExactTree:
        passport = as_dessins.integer_passport(self.passport(), self._system)
        from ..dessins.polynomials.results import ExactTree

        return ExactTree(passport, self._rotation)

    def _polynomials(self, at: Any, proof: Any, reduced: Any) -> Sequence[RingElement]:
        if flag("reduced", reduced) and at is not None:
            raise ValueError("at= and reduced=True each choose the variable; give only one")
        exact, proof = self._exact, as_dessins.wants_proof(proof)
        if at is None:
            return exact.polynomials(proof, bool(reduced))
        return exact.placed(as_dessins.read_places(self._model, at), proof)

    def moduli_field(self, proof: Any = True) -> Parent:
        r"""
        Return the field of moduli, with the complex embedding that belongs to this tree.

        Its degree is the size of the Galois orbit. Labels count: a vertex with a
        label of its own is a rational point. For the bare dessin, call
        ``forget_labels`` first.

        INPUT:

        - ``proof`` -- whether to prove the field and its embedding (default: ``True``). Without the
          proof, the field is still that of an exactly checked orbit, but only floating point shows
          that this tree belongs to that orbit.

        OUTPUT: ``QQ``, or a number field with an embedding

        .. SEEALSO::

            :meth:`galois_orbit`, :meth:`davenport_zannier_pair`

        EXAMPLES::

            sage: T = LWBPTrees("4 2 1 | 2^2 1^3").first()
            sage: T.moduli_field()
            Number Field in a with defining polynomial x^2 - x + 2 with a = 0.50000000000000000? + 1.322875655532296?*I
            sage: CC(T.mirror().moduli_field().gen())
            0.500000000000000 - 1.32287565553230*I
        """
        return self._exact.field(as_dessins.wants_proof(proof))

    def galois_orbit(self, proof: Any = True) -> list[LWBPTree]:
        r"""
        Return the trees that are conjugate to this one, itself included.

        If the field is small, they are traced from its embeddings, however large the passport. Up
        to 200 trees in the passport, they are in the order of the listing.

        INPUT:

        - ``proof`` -- whether to prove the orbit (default: ``True``); see
          :meth:`LWBPTrees.galois_orbits`

        OUTPUT: a list of trees of the same set

        .. SEEALSO::

            :meth:`LWBPTrees.galois_orbits`, :meth:`moduli_field`, :meth:`separating_invariants`

        EXAMPLES::

            sage: T = LWBPTrees("4 2 1 | 2^2 1^3").first()
            sage: T.galois_orbit() == [T, T.mirror()]
            True
        """
        found = self._exact.conjugates(as_dessins.wants_proof(proof))
        return [unchecked(self.parent(), rotation) for rotation in found]

    @with_keywords_shown
    def vertex_polynomials(
        self, at: Any = None, proof: Any = True, *, reduced: Any = False
    ) -> dict[AnyLabel, RingElement]:
        r"""
        Return for each label the monic polynomial whose roots are its vertices.

        These are the factors of the :meth:`davenport_zannier_pair`, as papers print it.

        INPUT:

        - ``at`` -- ``{vertex: place, vertex: place}``, to put two vertices at exact
          places. The field then is the one that those vertices and places need.
        - ``proof`` -- whether to prove that the polynomials belong to this tree (default:
          ``True``); without it they come from an exactly checked orbit, but are not checked themselves
        - ``reduced`` -- whether to search for a variable in which the polynomials have few digits
          (default: ``False``). They stay over the :meth:`moduli_field`, may have denominators, and
          are never longer than the default ones. They are short, but not proved to be the shortest.

        OUTPUT: a dictionary that gives each label of the passport a polynomial, whose degree is the
        multiplicity of that label

        .. SEEALSO::

            :meth:`davenport_zannier_pair`, :meth:`vertex_positions`

        EXAMPLES::

            sage: T = LWBPTrees("3^4 | 2^6").first()
            sage: T.vertex_polynomials()
            {3: x^4 - 4*x, -2: x^6 - 6*x^3 + 6}
            sage: T = LWBPTrees("3^6 | 2^9").first()
            sage: T.vertex_polynomials()[3], T.vertex_polynomials(reduced=True)[3]
            (x^6 - 8*x^4 + 40*x^2 - 48, x^6 - 4*x^4 + 10*x^2 - 6)
            sage: T = LWBPTrees("3 1 | 2 1^2").first()
            sage: T.vertex_polynomials(at={3: 0, -2: 1})
            {3: x, 1: x - 4/3, -2: x - 1, -1: x^2 + 2/3*x + 1/3}
            sage: T.vertex_polynomials(at={3: 0, "-1_1": 1})[1].base_ring().discriminant()
            -8
        """
        return ByLabel(self._model.find, self._polynomials(at, proof, reduced))

    @with_keywords_shown
    def davenport_zannier_pair(
        self, at: Any = None, proof: Any = True, *, reduced: Any = False
    ) -> tuple[RingElement, RingElement]:
        r"""
        Return the monic `P` and `Q` whose roots are the black and the white vertices.

        The multiplicities are the weights, and `P - Q` has the least possible degree, the total
        weight less the number of edges; this is checked exactly. The ring is the
        :meth:`moduli_field`. The pair is unique up to an affine change of `x`, which makes the
        coefficients small integers of the field, unless ``at`` places two vertices.

        INPUT:

        - ``at`` -- ``{vertex: place, vertex: place}``, to put two vertices at exact places
          (optional)
        - ``proof`` -- whether to prove that the result belongs to this tree (default: ``True``)
        - ``reduced`` -- whether to search for a variable in which the coefficients have few digits
          (default: ``False``); :meth:`vertex_polynomials` says more on all three arguments

        OUTPUT: a pair ``(P, Q)`` of polynomials whose degree is the total weight; see [Zan1995]_
        and [PZ2014]_

        .. SEEALSO::

            :meth:`vertex_polynomials`, :meth:`belyi_map`, :meth:`from_davenport_zannier_pair`

        EXAMPLES::

            sage: P, Q = LWBPTrees("3^4 | 2^6").first().davenport_zannier_pair()
            sage: P.factor(), Q.factor(), P - Q
            (x^3 * (x^3 - 4)^3, (x^6 - 6*x^3 + 6)^2, 8*x^3 - 36)
        """
        as_dessins.require_polynomials(self.passport(), self._system)
        from ..dessins.gate import products

        products.require_pair(self.passport().total_weight())
        return products.pair(self._polynomials(at, proof, reduced), self._model.weights)

    @with_keywords_shown
    def belyi_map(self, at: Any = None, proof: Any = True, *, reduced: Any = False) -> RingElement:
        r"""
        Return `P/(P - Q)`, which takes black vertices to 0, white ones to 1 and faces to infinity.

        INPUT:

        - ``at`` -- ``{vertex: place, vertex: place}``, to put two vertices at exact places
          (optional)
        - ``proof`` -- whether to prove that the result belongs to this tree (default: ``True``)
        - ``reduced`` -- whether to search for a variable in which the coefficients have few digits
          (default: ``False``); :meth:`vertex_polynomials` says more on all three arguments

        OUTPUT: a rational function, for the :meth:`davenport_zannier_pair` `(P, Q)`

        .. SEEALSO::

            :meth:`shabat_polynomial`, :meth:`from_belyi_map`

        EXAMPLES::

            sage: LWBPTrees("2 1 | 3").first().belyi_map()
            (-1/3*x^3 + x^2)/(x - 1/3)
        """
        P, Q = self.davenport_zannier_pair(at, proof, reduced=reduced)
        from ..dessins.gate.products import quotient

        return quotient(P, Q)

    @with_keywords_shown
    def shabat_polynomial(
        self, at: Any = None, proof: Any = True, *, reduced: Any = False
    ) -> RingElement:
        r"""
        Return the polynomial of an ordinary tree that is 0 at black vertices and 1 at white ones.

        INPUT:

        - ``at`` -- ``{vertex: place, vertex: place}``, to put two vertices at exact places
          (optional)
        - ``proof`` -- whether to prove that the result belongs to this tree (default: ``True``)
        - ``reduced`` -- whether to search for a variable in which the coefficients have few digits
          (default: ``False``); :meth:`vertex_polynomials` says more on all three arguments

        .. SEEALSO::

            :meth:`belyi_map`, :meth:`from_belyi_map`

        EXAMPLES::

            sage: LWBPTrees("2 1 | 2 1").first().shabat_polynomial(at={2: 0, -2: 1})
            -2*x^3 + 3*x^2
            sage: LWBPTrees("2 1 | 3").first().shabat_polynomial()
            Traceback (most recent call last):
            ...
            ValueError: an edge weighs more than 1, so the map is no polynomial; call belyi_map
        """
        as_dessins.require_dessin(self.passport(), self._system)
        if self.passport().total_weight() >= len(self._rotation):
            raise ValueError(
                "an edge weighs more than 1, so the map is no polynomial; call belyi_map"
            )
        P, Q = self.davenport_zannier_pair(at, proof, reduced=reduced)
        from ..dessins.data.numbers import inverse

        return P * inverse((P - Q)[0])

    # Ways back

    @classmethod
    def from_constellation(cls, constellation: Any, faces: Any = None) -> LWBPTree:
        r"""
        Return the tree of a dessin, in its trivial passport, or say why it is no weighted tree.

        INPUT:

        - ``constellation`` -- a Sage ``Constellation``, two or three permutations, or
          all of them as one text. Each is Sage's or libgap's, cycles as text or as a
          list, or a list of images. Points count from 0 or 1, and fixed ones may be
          left out. The product of three must be the identity, in either order.
        - ``faces`` -- the position of the faces, 0, 1 or by default 2. The next two,
          cyclically, turn the strands anticlockwise about the black and the white vertices.

        .. SEEALSO::

            :meth:`to_constellation`

        EXAMPLES::

            sage: LWBPTree.from_constellation(["(1 2 3) (4 5)", [(3, 4)]]).passport()
            (3 2 -2 -1^3)
            sage: LWBPTree.from_constellation("(1,2,3,4), (1,3), (1,4)(2,3)", faces=0).passport()
            (2 1^2 -2^2)
            sage: LWBPTree.from_constellation([[2, 1, 3], [3, 1, 2], [1, 3, 2]])
            {2: [-3], 1: [-3], -3: [2, 1]}
            sage: LWBPTree.from_constellation(Constellation(["(1,2,3)", "(1,2,3)", None]))
            Traceback (most recent call last):
            ...
            ValueError: this is no weighted tree: the dessin has genus 1
        """
        return tree_of_weights(*tree_of_triple(read_triple(constellation), faces))

    @classmethod
    @with_keywords_shown
    def from_belyi_map(
        cls,
        f: Any,
        black: Any = None,
        faces: Any = None,
        *,
        tolerance: Any = None,
        proof: Any = True,
    ) -> LWBPTree:
        r"""
        Return the tree of a polynomial or a rational function, in its trivial passport.

        INPUT:

        - ``f`` -- over the rationals, an embedded number field or ``QQbar``; it may be
          symbolic, PARI's or libgap's, or text with radicals and ``I``. It has at most two finite
          critical values, and at most one multiple pole.
        - ``black`` -- the value at the black vertices. By default it is 0 if that is a
          critical value, or if 1 is the only one; otherwise it is the least critical
          value, by real and then by imaginary part. That can differ between conjugate maps.
          With ``faces=0`` or ``faces=1``, this default applies after the faces are sent to
          infinity, that is, to `(f - 1)/f` or to `1/(1 - f)`. A value that you give is always
          one of `f` itself.
        - ``faces`` -- 0 or 1 for a map whose faces lie over that value and not over
          infinity; black and white are the next two of `0, 1, \infty`, cyclically
        - ``tolerance`` -- the relative error of rounded coefficients. The result is then the
          tree of an exact map that near, as floating point shows it.
        - ``proof`` -- whether to prove the tree of an exact map (default: ``True``)

        .. SEEALSO::

            :meth:`belyi_map`, :meth:`from_davenport_zannier_pair`

        EXAMPLES::

            sage: x = polygen(QQ)
            sage: LWBPTree.from_belyi_map(16*x^3*(2 - 3*x)).passport()
            (3 1 -2 -1^2)
            sage: [LWBPTree.from_belyi_map(chebyshev_T(4, x), black=c).passport() for c in (None, 1)]
            [(2^2 -2 -1^2), (2 1^2 -2^2)]
            sage: T = LWBPTree.from_belyi_map("x^3*(x^2 - 2*x + (34 + 6*sqrt(21))/7)^2")
            sage: T == LWBPTree.from_belyi_map("x^3*(x^2 - 2*x + 8.785065)^2", tolerance=1e-6)
            True
            sage: LWBPTree.from_belyi_map("x^4 + x")
            Traceback (most recent call last):
            ...
            ValueError: this is no weighted tree: the map has a further critical value, beside two and infinity
        """
        from ..dessins.maps.to_tree import tree_of_map

        return tree_of_weights(
            *tree_of_map(f, black, faces, tolerance, as_dessins.wants_proof(proof))
        )

    @classmethod
    def from_davenport_zannier_pair(cls, P: Any, Q: Any, proof: Any = True) -> LWBPTree:
        r"""
        Return the tree whose black vertices are the roots of ``P``, and white ones those of ``Q``.

        The tree is in its trivial passport.

        INPUT:

        - ``P``, ``Q`` -- exact coprime polynomials, in any of the forms that :meth:`from_belyi_map`
          takes. Each is taken up to a constant factor. Once both are monic, `P - Q` must have the
          least degree that their multiplicities allow.
        - ``proof`` -- whether to prove the tree (default: ``True``)

        .. SEEALSO::

            :meth:`davenport_zannier_pair`, :meth:`from_belyi_map`

        EXAMPLES::

            sage: x = polygen(QQ)
            sage: LWBPTree.from_davenport_zannier_pair(4*(x^2 + 2)^3, (2*x^3 + 6*x)^2).passport()
            (3^2 -2^3)
            sage: LWBPTree.from_davenport_zannier_pair("(x^2 + 2)^3", "(x^3 + 4x)^2")
            Traceback (most recent call last):
            ...
            ValueError: P - Q has degree 4, more than the least degree 2 for these multiplicities
        """
        from ..dessins.maps.to_tree import tree_of_pair

        return tree_of_weights(*tree_of_pair(P, Q, as_dessins.wants_proof(proof)))

    @classmethod
    def from_graph(cls, graph: Any, black: Any = None) -> LWBPTree:
        r"""
        Return the tree of a Sage ``graph`` with an embedding, which is clockwise.

        INPUT:

        - ``graph`` -- a Sage graph with an embedding, or with positions that draw it without
          crossings
        - ``black`` -- one black vertex, for a graph that is not from :meth:`to_graph`. The vertices
          then become labels, and the label of an edge is its weight; an edge with no label weighs
          1.

        EXAMPLES::

            sage: T = LWBPTrees("3 1^2 | 4 1").first()
            sage: LWBPTree.from_graph(T.to_graph()) == T
            True
            sage: G = Graph([("o", "x", 2), ("o", "y", 1), ("o", "z", 1)])
            sage: G.set_embedding({"o": ["x", "y", "z"], "x": ["o"], "y": ["o"], "z": ["o"]})
            sage: LWBPTree.from_graph(G, black="o")
            {o: [x, z, y], x: [o], y: [o], z: [o]}
        """
        system = graphs.graph_system(graph)
        with graphs.advice_on_edits(graph, black):
            passport, labels = graphs.graph_labels(graph, black)
            trees = LWBPTrees(passport, zero_edges=passport.is_full() and 0 in graph.edge_labels())
            names = named_by_labels(model_of(passport), labels)
            tree = trees(renamed(system, names))
            graphs.check_edge_labels(graph.relabel(names, inplace=False), system_of(tree))
        return tree

    @classmethod
    def from_ordered_tree(cls, tree: Any, passport: Any) -> PlaneForest:
        r"""
        Return the rooted tree of a labelled ordered ``tree``, whose labels are vertices of ``passport``.

        INPUT:

        - ``tree`` -- a ``LabelledOrderedTree`` of Sage's; the root edge joins its root to the first
          child
        - ``passport`` -- the passport, which is needed since labels need not tell the weights

        OUTPUT: an element of :class:`RootedLWBPTrees`

        .. SEEALSO::

            :meth:`.RootedLWBPTree.to_ordered_tree`

        EXAMPLES::

            sage: R = RootedLWBPTrees("3 1_1 1_2 | 4 1").first()
            sage: LWBPTree.from_ordered_tree(R.to_ordered_tree(), R.passport()) == R
            True
        """
        from .marked import RootedLWBPTrees

        system, *marks = ordered_tree_system(tree)
        return RootedLWBPTrees(passport)(system, *marks)

    @classmethod
    def from_positions(cls, passport: Any, positions: Any) -> LWBPTree:
        r"""
        Return the tree of ``passport`` whose vertices are at ``positions``, a dictionary.

        The positions may be moved, turned and scaled; their conjugates give the
        mirror image. They must be precise enough to leave no doubt: the residues
        that they imply may miss the weights by a quarter of the lightest edge in all.

        INPUT:

        - ``passport`` -- a passport, or anything that :class:`Passport` reads
        - ``positions`` -- a dictionary that gives each vertex a complex number, its place in the
          true shape of the tree

        .. SEEALSO::

            :meth:`vertex_positions`

        EXAMPLES::

            sage: LWBPTree.from_positions("1_1 1_2 1_3 | 3",
            ....:     {"1_1": 1, "1_2": CC(-0.5, 0.866), "1_3": CC(-0.5, -0.866), -3: 0})
            {1_1: [-3], 1_2: [-3], 1_3: [-3], -3: [1_1, 1_2, 1_3]}
            sage: LWBPTree.from_positions("2 1 | 3", {2: 0, 1: 1, -3: 2})
            Traceback (most recent call last):
            ...
            ValueError: the positions give no tree: they are not those of a tree with these weights, ...
        """
        from ..dessins.shapes.positions import rotation_at

        trees = LWBPTrees(Passport(passport))
        model = model_of(trees.passport())
        return trees(RotationSystem(model, rotation_at(model, positions)).neighbors())

    @classmethod
    def from_json(cls, source: Any) -> PlaneForest:
        r"""
        Return the tree, forest or marked form that :meth:`to_json` wrote.

        INPUT: the JSON as text, bytes, a ``Path``, an open file or a dictionary.

        EXAMPLES::

            sage: R = RootedLWBPTrees("sqrt(2) 1 | 1+sqrt(2)").first()
            sage: LWBPTree.from_json(R.to_json()) == R
            True
        """
        from .marked import SETS_BY_KIND

        stored = StoredForest(source, SETS_BY_KIND)
        forest = SETS_BY_KIND[stored.kind](stored.passport)(stored.neighbors, *stored.marks)
        stored.check_edges(forest.edges())
        return forest


# What an operation returns: a tree, or a tuple of trees and certificates.
Operated = LWBPTree | tuple[LWBPTree | Certificate, ...]


def _finished(drafts: list[surgery.Draft], certificate: Any) -> Operated:
    """Return the trees of the ``drafts``, and after them their certificates if these are wanted."""
    wanted, named = flag("certificate", certificate), [draft.named() for draft in drafts]
    trees = [unchecked(LWBPTrees(passport), rotation) for passport, rotation, _ in named]
    if wanted:
        return *trees, *(names for tree in named for names in tree.certificates)
    return trees[0] if len(trees) == 1 else tuple(trees)


def as_tree(data: Any) -> LWBPTree:
    """Return ``data`` if it is a tree, and else what ``LWBPTree`` makes of it."""
    return data if isinstance(data, LWBPTree) else LWBPTree.__classcall_private__(LWBPTree, data)


def tree_of_weights(weights: Sequence[Weight], rotation: Rotation) -> LWBPTree:
    """Return the tree, of a trivial passport, whose vertices have these signed ``weights``."""
    passport, names = named_by_weights(weights)
    return LWBPTrees(passport)(renamed(dict(enumerate(rotation)), names))


def named_by_weights(weights: Sequence[Weight]) -> tuple[Passport, dict[int, AnyLabel]]:
    """Return the trivial passport of these signed ``weights``, and a vertex for each position."""
    passport = Passport(weights)
    return passport, named_by_labels(model_of(passport), dict(enumerate(weights)))


def weight_and_edges(
    data: Any, white: Any, edges: Any, *others: Any
) -> tuple[int, int | None] | None:
    """Return the total weight and the number of edges, if a set's arguments give no passport."""
    if not isinstance(data, numbers.Real) or white is not None:
        if edges is not None:
            raise TypeError("edges= goes with a total weight; a passport fixes the number of edges")
        return None
    if any(option is not None for option in others):
        raise TypeError("the trees of a total weight take no options but edges=; give a passport")
    n = whole_number("the total weight", data, 0)
    return n, None if edges is None else whole_number("the number of edges", edges, 0)


class PlaneForestSet(PassportSet[Forest]):
    """A set of trees or forests; ``_kind`` is the name that JSON gives to its elements."""

    _kind: str
    _connected = True
    _zero_edges = False

    def _is_empty(self) -> bool:
        return self._connected and not self._zero_edges and not self._passport.has_tree()

    @property
    def _kinds(self) -> tuple[tuple[int, ...], tuple[tuple[int, ...], ...]]:
        """The weight and the vertices of each index."""
        return self._model.integers, self._model.members

    def _checked_rotation(self, data: Any) -> Rotation:
        """
        Return the cyclic orders in the user's ``data``, if they make a tree or forest of this set.
        """
        is_graph = graphs.is_graph(data)
        if isinstance(data, PlaneForest):
            self._require_same_passport(data)
            rotation = system_of(data).rotation
        else:
            rotation = read_rotation(self._model, graphs.graph_system(data) if is_graph else data)
        system = RotationSystem(self._model, rotation)
        system.check(self._connected, self._zero_edges)
        if is_graph:
            graphs.check_edge_labels(data, system)
        return rotation

    def _element_constructor_(self, data: Any) -> Forest:
        if isinstance(data, PlaneForest) and system_of(data).marks:
            raise TypeError("this has marks; call .tree() or .forest() to forget them")
        return unchecked(self, self._checked_rotation(data))

    def plot(self, first: Any = 24, ncols: Any = None, **options: Any) -> Graphics:
        r"""
        Return a gallery of the ``first`` elements in ``ncols`` columns, each over its rank.

        A line at the bottom says if there are more.

        INPUT:

        - ``first`` -- the greatest number of elements to draw (default: 24)
        - ``ncols`` -- the number of columns (optional)
        - ``options`` -- those of an element's ``plot``; labels too small to read are left out
          unless you ask for them

        EXAMPLES::

            sage: LWBPTrees("3^10 | 2^15").plot(ncols=2, vertex_labels=False, edge_labels=False)
            Graphics object consisting of 200 graphics primitives
        """
        size = self._model.multiset.size()
        return pictures.gallery(map(system_of, self), size, first, ncols, options)


class LWBPTrees(PlaneForestSet[LWBPTree]):
    r"""
    The set `\mathrm{Tree}(\Xi)` of the trees of a passport, up to isomorphism.

    INPUT:

    - ``passport`` -- a :class:`Passport`, or anything that ``Passport`` takes, such as
      text or the two lists of weights. An integer `n` gives the trees of all the passports in
      ``Passports(n)``.
    - ``zero_edges`` -- whether edges may also have weight zero, which needs a full
      passport (default: ``False``)
    - ``edges`` -- with an integer `n`, the number of edges (default: any)

    ALGORITHM:

    The count is by Kochetkov's formula [Koc2013]_ and Burnside's lemma, without listing. The
    listing is a backtracking search of our own. :doc:`/performance` describes both. The trees with
    repeated weights are also counted in [LS2026]_, and those of a total weight in [Zvo2014]_.

    .. SEEALSO::

        :class:`RootedLWBPTrees`, :class:`LWBPForests`, :func:`kochetkov_number`

    EXAMPLES::

        sage: trees = LWBPTrees("3 1_1 1_2 | 4 1"); trees
        Trees of passport (3 1_1 1_2 -4 -1)
        sage: trees.list()
        [{3: [-4, -1], 1_1: [-4], 1_2: [-4], -4: [3, 1_1, 1_2], -1: [3]},
         {3: [-4, -1], 1_1: [-4], 1_2: [-4], -4: [3, 1_2, 1_1], -1: [3]}]

    Counting lists nothing::

        sage: LWBPTrees([1..12], [1..12]).cardinality()
        154779316952547136223

    All the trees of a total weight::

        sage: [LWBPTrees(n).cardinality() for n in [1..8]]
        [1, 3, 6, 16, 39, 133, 423, 1557]
        sage: [LWBPTrees(8, edges=r).cardinality() for r in [1..8]]
        [1, 8, 35, 128, 294, 472, 429, 190]

    Edges of weight zero::

        sage: trees = LWBPTrees("1_1 1_2 | 1_1 1_2", zero_edges=True)
        sage: trees.cardinality(), sorted(weight for _, _, weight in trees.first().edges())
        (4, [0, 1, 1])
    """

    Element = LWBPTree
    _name = "Trees"
    _kind = "tree"
    _symbol = r"\mathrm{Tree}"
    _needs_full_passport = False

    @staticmethod
    @constructor
    def __classcall__(
        cls: type,
        passport: Any,
        white: Any = None,
        *,
        zero_edges: Any = False,
        edges: Any = None,
        multiplicities: Any = None,
        faces: Any = None,
    ) -> Parent:
        if size := weight_and_edges(
            passport, white, edges, zero_edges or None, multiplicities, faces
        ):
            from .by_weight import TreesOfWeight

            return TreesOfWeight(*size)
        passport = Passport(passport, white, multiplicities, faces)
        if zero_edges:
            model_of(passport).require_full("trees with zero edges")
        return unique_set(cls, passport, bool(zero_edges))

    def __init__(self, passport: Any, ring: Parent | None = None, zero_edges: bool = False) -> None:
        self._zero_edges = zero_edges
        super().__init__(passport, ring)

    def _repr_(self) -> str:
        return super()._repr_() + (
            ", with edges of weight zero allowed" if self._zero_edges else ""
        )

    def _latex_(self) -> str:
        return self._symbol + r"_{\geq 0}" * self._zero_edges + str(latex(self._passport))

    def __reduce__(self) -> Recipe:
        make = partial(LWBPTrees, zero_edges=True) if self._zero_edges else LWBPTrees
        return make, (self._passport,)

    def _holds(self, other: PassportSet[Any]) -> bool:
        return self._zero_edges and other is LWBPTrees(other.passport())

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
        return unchecked(self, self._order.unrank(rank)[0])

    def _rank(self, tree: LWBPTree) -> int:
        if not self._order.is_rigid:
            return super()._rank(tree)
        return self._order.rank(system_of(tree).rotation)

    def _random(self) -> LWBPTree:
        if self._zero_edges:
            return super()._random()
        return unchecked(self, random_tree(*self._kinds, self._random_state()))

    def _count(self) -> int:
        count = counts.trees_with_zero_edges if self._zero_edges else counts.trees
        return count(self._model.multiset)

    def _quick_element(self) -> LWBPTree:
        return unchecked(self, some_tree(self._model.full.integers, self._zero_edges))

    def generating_polynomial(self, vertex: Any = None, edge: Any = None) -> RingElement:
        r"""
        Return the sum, over the elements, of the product of the factors of their vertices and edges.

        Nothing is listed. Each element counts once, whether it is symmetric or not. Each function is
        called at most once for each argument, and ``vertex`` may be called for a degree that no tree
        has. A value of zero leaves out the trees that have it, and saves their work.

        INPUT:

        - ``vertex`` -- a function of the signed weight `w` of a vertex and of its number `d` of
          neighbors (default: 1)
        - ``edge`` -- a function of the weight of an edge (default: 1)

        OUTPUT: an element of the common ring of the values, which must be commutative. They may be
        numbers, truth values, polynomials, power series or symbolic expressions.

        ALGORITHM:

        The table of the ranks is filled with products of factors in the place of counts, and
        Burnside's lemma takes care of the symmetric trees. :doc:`/limits` says what that costs.

        .. SEEALSO::

            :meth:`cardinality`, :doc:`/statistics`

        EXAMPLES:

        The trees by their leaves, and those whose edges all weigh at most 2::

            sage: q = polygen(ZZ, "q")
            sage: trees = LWBPTrees("4 3 2 1 | 4 3 2 1")
            sage: trees.generating_polynomial(lambda w, d: q^(d == 1))
            76*q^4 + 72*q^3 + 15*q^2
            sage: trees.generating_polynomial(edge=lambda w: w <= 2)
            87
        """
        return statistics.of_a_passport(self, vertex, edge, self._zero_edges)

    def n_achiral(self) -> Integer:
        r"""
        Return the number of the trees that equal their :meth:`~LWBPTree.mirror` images.

        Nothing is listed. Up to reflection, there are half as many trees as this number and the
        :meth:`cardinality` together.

        ALGORITHM:

        A reflection fixes a path. The trees are built along it, with one of its sides taken from the
        table of the ranks for half of the passport.

        .. SEEALSO::

            :meth:`n_with_symmetry`

        EXAMPLES::

            sage: trees = LWBPTrees("3^28 | 2^42")
            sage: trees.n_achiral(), (trees.cardinality() + trees.n_achiral()) / 2
            (132, 24834)
        """
        return Integer(achiral_trees(self._model.multiset, self._zero_edges))

    def n_with_symmetry(self, k: Any) -> Integer:
        r"""
        Return the length of :meth:`with_symmetry` for this ``k``, without listing.

        ALGORITHM:

        Möbius inversion of the masses of the quotients by rotations.

        .. SEEALSO::

            :meth:`n_achiral`, :meth:`mass`

        EXAMPLES::

            sage: [LWBPTrees("3^28 | 2^42").n_with_symmetry(k) for k in [1..4]]
            [49522, 0, 14, 0]
        """
        k = whole_number("the order of the symmetry", k, 1)
        if self._model.is_full:
            return Integer(self._cardinality if k == 1 else 0)
        return Integer(counts.trees_with_symmetry(self._model.multiset, k))

    def mass(self) -> Rational:
        r"""
        Return the sum of `1/|\mathrm{Aut}(T)|` over the trees.

        OUTPUT: a rational number, which is the cardinality if no tree has a symmetry

        .. SEEALSO::

            :meth:`cardinality`, :meth:`LWBPTree.automorphism_group_order`, :func:`kochetkov_number`

        EXAMPLES::

            sage: LWBPTrees([3] * 10, [2] * 15).mass()
            7/3
        """
        if self._model.is_full:
            return Rational(self._cardinality)
        mass = counts.mass(self._model.multiset)
        return Rational((mass.numerator, mass.denominator))

    def with_symmetry(self, k: Any) -> list[LWBPTree]:
        r"""
        Return the trees whose :meth:`~LWBPTree.automorphism_group_order` is ``k``.

        OUTPUT: a list, whose order is the same in every process. For ``k > 1`` the trees are built
        from their quotients, so the passport may be far too large to list.

        .. SEEALSO::

            :meth:`mass`, :meth:`LWBPTree.galois_orbit`

        EXAMPLES::

            sage: trees = LWBPTrees("3^28 | 2^42")
            sage: trees.cardinality(), [len(trees.with_symmetry(k)) for k in (2, 3, 4)]
            (49536, [0, 14, 0])
        """
        if (k := whole_number("the order of the symmetry", k, 1)) == 1:
            return [tree for tree in self.list() if tree.automorphism_group_order() == 1]
        count = as_float(count_with_rotation(self._model.multiset, k))
        seconds = count * self._seconds_per_element * (1 + self._model.multiset.size() / 10)
        afford("listing these trees", seconds, count * self._element_bytes())
        return [unchecked(self, rotation) for rotation in symmetric_trees(*self._kinds, k)]

    def galois_orbits(self, proof: Any = True) -> list[list[LWBPTree]]:
        r"""
        Return the orbits of the absolute Galois group on the trees, in the order of the listing.

        The weights must be integers, and the group keeps each label. Each orbit is
        proved by an exact solution over its field, and by enclosures that show its trees.

        With ``proof=False`` both are left out, which is several times faster. The
        orbits are then the factors of a polynomial whose rational coefficients were
        recognized, each with 128 bits to spare; that they are the true ones is not proved.

        INPUT:

        - ``proof`` -- whether to prove the orbits (default: ``True``)

        OUTPUT: a list of lists of trees

        .. SEEALSO::

            :meth:`LWBPTree.galois_orbit`, :func:`atlas_orbits`

        EXAMPLES::

            sage: [len(orbit) for orbit in LWBPTrees("3^10 | 2^15").galois_orbits()]
            [1, 2, 1]
            sage: [len(orbit) for orbit in LWBPTrees("1_1 1_2 1_3 1_4 | 4").galois_orbits()]
            [2, 2, 2]
        """
        passport = as_dessins.integer_passport(self._passport)
        if self._zero_edges:
            raise ValueError("the Galois group acts on trees without edges of weight zero")
        from ..dessins.polynomials.results import galois_orbits

        return galois_orbits(
            passport, self.list, lambda T: T._rotation, as_dessins.wants_proof(proof)
        )


@with_keywords_shown
def kochetkov_number(
    passport: Any, white: Any = None, *, multiplicities: Any = None, faces: Any = None
) -> Integer:
    r"""
    Return Kochetkov's number: the count of trees with all the vertices told apart.

    For `N` vertices it is

    .. MATH::

        \sum_p (-1)^{|p|-1} (N-1)^{|p|-2} X(p),

    over the partitions `p` of the vertices into blocks whose signed weights sum to zero. Here `|p|`
    is the number of blocks, and `X(p)` is the product of `(k-1)!` over their sizes `k`.

    INPUT:

    - ``passport`` -- a :class:`Passport` or its arguments, or a list of residues that are complex
      or in letters, as for :class:`Differentials`

    OUTPUT: an integer, the number of trees of the full passport

    ALGORITHM:

    Kochetkov's formula [Koc2013]_, Theorem 1.4 of [LS]_. Its sum is evaluated modulo primes,
    without listing the partitions.

    .. SEEALSO::

        :meth:`LWBPTrees.cardinality`, :func:`kochetkov_table`,
        :meth:`Passport.partition_polynomial`

    EXAMPLES::

        sage: kochetkov_number([3, 2, 1], [3, 2, 1])
        7
        sage: kochetkov_number("1^4 | 4"), LWBPTrees("1^4 | 4").cardinality()
        (6, 1)
        sage: kochetkov_number([1, I, -1, -I, 2 + I, -2 - I])
        11
    """
    if white is None and multiplicities is None and faces is None:
        passport = as_real_passport(passport)
    passport = Passport(passport, white, multiplicities, faces)
    return Integer(counts.labeled_trees(model_of(passport).multiset))
