r"""
Passports, and the sets of them
"""

from __future__ import annotations

import json
import operator
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property, partial, reduce
from itertools import accumulate, islice, starmap
from typing import TYPE_CHECKING, Any

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.sets_cat import Sets
from sage.misc.inherit_comparison import InheritComparisonClasscallMetaclass
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.rational_field import QQ
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ..algorithms.counting import counts, integer_partitions
from ..algorithms.listing import blocks
from ..runtime.json_text import document, field, header
from ..runtime.limits import whole_number
from ..runtime.signatures import constructor, not_callable, with_constructor_shown
from ..structure import elements
from ..structure.enumeration import SHORT_WALK, Enumeration, Recipe, accepts
from ..structure.lists import MAX_VERTICES, has_items, items_of, too_many
from ..weights import Weight
from ..weights.exact import are_equal, in_common_ring, weight_text
from ..weights.json_numbers import NumberReader, NumberWriter
from ..weights.real_numbers import is_rational, sign
from ..weights.relations import rational_ratios
from .arguments import model_of_entries, passport_model
from .json_passports import index_rows, read_rows
from .labels import (
    AnyLabel,
    Label,
    label_latex,
    label_text,
    opposite,
    shows_weight,
    text_hash,
    weight_latex,
)
from .model import PassportModel
from .notation import Entry
from .perturbation import least_sum, shifts

if TYPE_CHECKING:
    from sage.misc.sage_input import SageInputBuilder, SageInputExpression

_NOT_LISTED = "the set of all passports cannot be listed; give a total weight, as in Passports(5)"


def _compared(first: Passport, second: Passport) -> int:
    """Return -1, 0 or 1: passports sort by their printed text, and then by what it leaves out."""
    if first == second:
        return 0
    models = model_of(first), model_of(second)
    if found := elements.comparison(first._repr_(), second._repr_()) or elements.comparison(
        *map(_unprinted, models)
    ):
        return found
    for mine, theirs in zip(*(model.weights for model in models)):
        mine, theirs = in_common_ring([mine, theirs])[1]
        if found := sign(mine - theirs):
            return found
    raise TypeError(f"two passports print as {first}, and their labels differ in no sortable way")


def _unprinted(model: PassportModel) -> tuple[list[bool], str]:
    """Which labels are text, and the ring of the weights, without any embedding."""
    is_field = isinstance(model.ring, NumberField) and model.ring is not QQ
    ring = model.ring.polynomial().list() if is_field else model.ring
    return [isinstance(label, str) for label in model.labels], str(ring)


@elements.ordered_by(_compared)
class Passport(Element, metaclass=InheritComparisonClasscallMetaclass):
    r"""
    A passport: an index set, with a signed weight and a multiplicity for each index.

    INPUT: one of

    - ``Passport(black, white)`` -- the positive weights of each color
    - ``Passport(weights)`` -- signed weights, the white ones negative
    - ``Passport(text)`` -- power notation, as printed or as in the paper
    - ``Passport({label: weight}, multiplicities={label: m})`` -- your own labels
    - three parts, as lists or text, of which ``faces`` (0, 1 or by default 2) is the
      position of the faces; black and white are the next two, cyclically

    EXAMPLES:

    Equal weights are alike, which gives the *trivial* passport. In a *full*
    one each vertex has a label of its own::

        sage: P = Passport([3, 1, 1], [4, 1]); P
        (3 1^2 -4 -1)
        sage: P == Passport("3 1^2 | 4 1") == Passport([-1, 1, 3, -4, 1])
        True
        sage: P.full()
        (3 1_1 1_2 -4 -1)
        sage: latex(P)
        \left(3\ 1^{2}\ \overline{4}\ \overline{1}\right)

    A decimal is the exact number that was typed::

        sage: Passport([0.1, 0.2], [0.3])
        (1/5 1/10 -3/10)

    Weights may be real: in ``AA``, in a number field with a real embedding, or
    symbolic constants. In text, ``^`` is a power only inside brackets::

        sage: Passport([pi, pi, 1], [pi + 1, pi])
        (pi^2 1 -(pi+1) -pi)
        sage: Passport("sqrt(2)^2 (pi^2) | sqrt(8) (pi^2)").black_weights()
        [pi^2, sqrt(2), sqrt(2)]

    A third part is checked to be the faces. The dots of the LMFDB are read where they
    cannot be decimal points::

        sage: Passport("4.2.1_3.2.2_5.1.1"), Passport("5 1^2 | 4 2 1 | 3 2^2", faces=0)
        ((4 2 1 -3 -2^2), (4 2 1 -3 -2^2))
        sage: Passport("4.2.1 | 3.2.2"), Passport("4.2 | 4.2")
        ((4 2 1 -3 -2^2), (21/5 -21/5))

    Your own labels::

        sage: Passport({"hub": -3, "tip": 1}, multiplicities={"tip": 3})
        (hub:-3 tip:1^3)

    Passports sort by their printed text::

        sage: sorted(Passports(2))
        [(1^2 -1^2), (1^2 -2), (2 -1^2), (2 -2)]

    The two colors must weigh the same::

        sage: Passport("3 1 | 4 1")
        Traceback (most recent call last):
        ...
        ValueError: the black total is 4 and the white total 5
    """

    @staticmethod
    @constructor
    def __classcall_private__(
        cls: type, data: Any, white: Any = None, multiplicities: Any = None, faces: Any = None
    ) -> Passport:
        if (
            isinstance(data, Passport)
            and white is None
            and multiplicities is None
            and faces is None
        ):
            return data
        return _ALL.element_class(data, white, multiplicities, faces)

    def __init__(
        self, data: Any, white: Any = None, multiplicities: Any = None, faces: Any = None
    ) -> None:
        Element.__init__(self, _ALL)
        is_model = isinstance(data, PassportModel)
        self._model: PassportModel = (
            data if is_model else passport_model(data, white, multiplicities, faces)
        )

    subs = substitute = elements.subs
    __call__ = not_callable

    @cached_property
    def _text(self) -> str:
        items = []
        for label, weight, count in self._model.rows():
            item = label_text(label)
            if not shows_weight(label, weight):
                item = f"<{item}>" if isinstance(label, Label) else item
                item += f":{weight_text(weight)}"
            items.append(item if count == 1 else f"{item}^{count}")
        return f"({' '.join(items)})"

    def _repr_(self) -> str:
        return self._text

    def _latex_(self) -> str:
        items = []
        for label, weight, count in self._model.rows():
            item = label_latex(label)
            if not shows_weight(label, weight):
                item += f"{{:}}{weight_latex(weight)}"
            items.append(item if count == 1 else f"{item}^{{{count}}}")
        return r"\left(" + r"\ ".join(items) + r"\right)"

    @cached_property
    def _hash(self) -> int:
        return text_hash(self._text)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Passport)
            and self._text == other._text
            and self._model.labels == other.index_set()
            and self._has_the_weights(model_of(other))
        )

    def _has_the_weights(self, other: PassportModel) -> bool:
        rings, weights = (self._model.ring, other.ring), other.weights
        if rings[0] is not rings[1]:
            # Sage tells number fields apart by how their embedding was spelled.
            return all(isinstance(ring, NumberField) and ring is not QQ for ring in rings) and (
                rings[0].polynomial().list() == rings[1].polynomial().list()
                and all(map(are_equal, self._model.weights, weights))
            )
        # Only an algebraic number's text is short of determining it.
        return "?" not in self._text or not any(
            sign(mine - theirs) for mine, theirs in zip(self._model.weights, weights)
        )

    __ne__ = object.__ne__

    def __reduce__(self) -> Recipe:
        repeats = {label: count for label, _, count in self._model.rows() if count > 1}
        return Passport, (dict(zip(self._model.labels, self._model.weights)), None, repeats)

    def _sage_input_(self, sib: SageInputBuilder, coerced: object) -> SageInputExpression:
        r"""
        Return code that builds this passport: from its text if that reads back, and else from JSON.

        EXAMPLES::

            sage: sage_input(Passport([3, 1, 1], [4, 1]))
            from sage_wbptree import Passport
            Passport('(3 1^2 -4 -1)')
        """
        make = sib.import_name("sage_wbptree", "Passport")
        with suppress(ValueError):
            if Passport(self._text) == self:
                return make(self._text)
        return make.from_json(self.to_json())

    def index_set(self) -> tuple[AnyLabel, ...]:
        r"""
        Return the labels, in the fixed order that identifies them with `1, \dots, N`.

        The paper's labels go black before white and heavy before light; the
        user's own are sorted.

        OUTPUT: a tuple, in which a repeated label stands once

        .. SEEALSO::

            :meth:`weight`, :meth:`multiplicity`

        EXAMPLES::

            sage: Passport("1_2 -4 3 -1 1_1").index_set()
            (3, 1_1, 1_2, -4, -1)
        """
        return self._model.labels

    def weight(self, s: Any) -> Weight:
        r"""
        Return the signed weight of the label ``s``.

        OUTPUT: an exact number, positive for a black label and negative for a white one

        .. SEEALSO::

            :meth:`black_weights`, :meth:`white_weights`

        EXAMPLES::

            sage: P = Passport("3 1_1 1_2 | 4 1")
            sage: P.weight("1_2"), P.weight(-4)
            (1, -4)
        """
        return self._model.weights[self._model.find(s)]

    def multiplicity(self, s: Any) -> Integer:
        r"""
        Return the number of vertices with the label ``s``.

        EXAMPLES::

            sage: Passport("3 1^2 | 4 1").multiplicity(1)
            2
        """
        return Integer(self._model.multiplicities[self._model.find(s)])

    def _weights_of_color(self, color: int) -> list[Weight]:
        model = self._model
        kinds = [k for k, integer in enumerate(model.integers) if color * integer > 0]
        kinds.sort(key=lambda k: -color * model.integers[k])
        return [w for k in kinds for w in [color * model.weights[k]] * model.multiplicities[k]]

    def black_weights(self) -> list[Weight]:
        r"""
        Return the weights of the black vertices, decreasing and with repeats.

        EXAMPLES::

            sage: Passport("1^2 3 | 4 1").black_weights()
            [3, 1, 1]
        """
        return self._weights_of_color(1)

    def white_weights(self) -> list[Weight]:
        r"""
        Return the absolute weights of the white vertices, decreasing and with repeats.

        EXAMPLES::

            sage: Passport("1^2 3 | 1 4").white_weights()
            [4, 1]
        """
        return self._weights_of_color(-1)

    def n_vertices(self) -> Integer:
        r"""
        Return the number `|\Xi|` of vertices.

        EXAMPLES::

            sage: Passport("3 1^2 | 4 1").n_vertices()
            5
        """
        return Integer(self._model.multiset.size())

    def total_weight(self) -> Weight:
        r"""
        Return the weight `\|\Xi\|` of either color.

        EXAMPLES::

            sage: Passport("3 1^2 | 4 1").total_weight()
            5
        """
        rows = zip(self._model.rows(), self._model.integers)
        return sum(weight * count for (_, weight, count), integer in rows if integer > 0)

    def gcd(self) -> Weight:
        r"""
        Return the largest number of which all weights are integer multiples.

        OUTPUT: a positive number, or 0 if the ratio of some two weights is irrational

        .. SEEALSO::

            :meth:`has_tree`

        EXAMPLES::

            sage: Passport("4 2 | 6").gcd(), Passport("1/2 1/3 | 5/6").gcd()
            (2, 1/6)

        It is zero if some ratio of weights is irrational. For that of `e` to
        `\pi` nobody knows, so this is an error; :meth:`has_tree` still answers::

            sage: Passport("sqrt(2) sqrt(8) | sqrt(18)").gcd(), Passport("pi 1 | pi+1").gcd()
            (sqrt(2), 0)
            sage: Passport("e pi | e pi").gcd()
            Traceback (most recent call last):
            ...
            UndecidedError: cannot decide exactly whether the ratio of ... is rational; ...
        """
        ring, weights = self._model.ring, self._model.weights
        if is_rational(weights[0]):
            return ring(weights[0] / self._model.integers[0])
        ratios = rational_ratios(weights)
        if ratios is None:
            return ring.zero()
        return weights[0] / ratios[0] * reduce(lambda a, b: a.gcd(b), ratios)

    def has_tree(self) -> bool:
        r"""
        Return whether a tree has this passport: `(|\Xi| - 1) \gcd \leq \|\Xi\|`.

        ALGORITHM:

        The criterion of Boccara and of Zannier [Zan1995]_; for real weights, see Remark 1.7 of
        [LS]_.

        .. SEEALSO::

            :meth:`gcd`, :class:`LWBPTrees`

        EXAMPLES::

            sage: Passport("2 2 | 3 1").has_tree(), Passport("2 2 | 2 2").has_tree()
            (True, False)
        """
        return self._model.multiset.slack() >= 0

    def is_full(self) -> bool:
        r"""
        Return whether each vertex has a label of its own.

        .. SEEALSO::

            :meth:`full`, :meth:`is_trivial`

        EXAMPLES::

            sage: Passport("1^2 | 2").is_full(), Passport("1_1 1_2 | 2").is_full()
            (False, True)
        """
        return self._model.is_full

    def is_trivial(self) -> bool:
        r"""
        Return whether different labels have different weights.

        .. SEEALSO::

            :meth:`trivial`, :meth:`is_full`

        EXAMPLES::

            sage: Passport("1^2 | 2").is_trivial(), Passport("1_1 1_2 | 2").is_trivial()
            (True, False)
        """
        return len(set(self._model.integers)) == len(self._model.integers)

    @cached_property
    def _full(self) -> Passport:
        return Passport(self._model.full)

    def full(self) -> Passport:
        r"""
        Return the passport with the same vertices, all told apart.

        .. SEEALSO::

            :meth:`trivial`, :meth:`LWBPTree.full`

        EXAMPLES::

            sage: Passport("1^3 | 3").full()
            (1_1 1_2 1_3 -3)
            sage: Passport("a:1^2 b:-2").full()
            (a_1:1 a_2:1 b:-2)
        """
        return self if self.is_full() else self._full

    def trivial(self) -> Passport:
        r"""
        Return the passport with the same vertices, labeled by their weights alone.

        .. SEEALSO::

            :meth:`full`, :meth:`LWBPTree.forget_labels`

        EXAMPLES::

            sage: Passport("1_1^2 1_2 | 3").trivial()
            (1^3 -3)
        """
        entries = [Entry(weight, count) for _, weight, count in self._model.rows()]
        return Passport(model_of_entries(entries))

    def swap_colors(self) -> Passport:
        r"""
        Return the passport with black and white exchanged.

        EXAMPLES::

            sage: Passport("3 1_1 1_2 | 4 1").swap_colors()
            (4 1 -3 -1_1 -1_2)
        """
        return _of_rows([(opposite(s), -weight, count) for s, weight, count in self._model.rows()])

    def subpassport(self, labels: Iterable[Any]) -> Passport:
        r"""
        Return the passport on ``labels``, whose weights must sum to zero.

        INPUT:

        - ``labels`` -- a list of different labels of this passport; each keeps its multiplicity

        .. SEEALSO::

            :meth:`subpassports`

        EXAMPLES::

            sage: P = Passport("3 1_1 1_2 | 4 1")
            sage: P.subpassport(["3", "1_2", "-4"])
            (3 1_2 -4)
            sage: P.subpassport([3, -4])
            Traceback (most recent call last):
            ...
            ValueError: the black total is 3 and the white total 4
        """
        if isinstance(labels, str):
            raise TypeError("give the labels of a subpassport as a list, not as one text")
        if not (has_items(labels) or isinstance(labels, Mapping)):
            raise TypeError(f"give the labels of a subpassport as a list, not {labels!r:.60}")
        kinds: set[int] = set()
        for kind in map(
            self._model.find, labels if isinstance(labels, Mapping) else items_of(labels)
        ):
            if kind in kinds:
                raise ValueError(f"the label {self._model.name(kind)} stands twice")
            kinds.add(kind)
        counts = self._model.multiplicities
        return restricted(self._model, (kind for kind in kinds for _ in range(counts[kind])))

    def subpassports(self) -> Iterator[Passport]:
        r"""
        Iterate over the subpassports of a full passport, itself included.

        OUTPUT: an iterator over the passports on the nonempty sets of labels whose weights sum to
        zero

        .. SEEALSO::

            :meth:`subpassport`, :class:`PassportPartitions`

        EXAMPLES::

            sage: list(Passport("3 1_1 1_2 | 4 1").subpassports())
            [(3 1_1 -4), (1_2 -1), (3 1_2 -4), (1_1 -1), (3 1_1 1_2 -4 -1)]
        """
        self._model.require_full("subpassports")
        integers = self._model.integers
        splits = blocks.first_blocks(integers, tuple(range(len(integers))))
        return (restricted(self._model, part) for split in splits for part in split if part)

    @cached_property
    def _polynomial(self) -> list[int]:
        return counts.partition_polynomial(self._model.multiset)

    def partition_polynomial(self) -> RingElement:
        r"""
        Return `F(x) = \sum_p x^{|p|} X(p)`, over the partitions of the full passport.

        With `N` vertices there are `-F(1-N)/(N-1)^2` trees, `-F(-1)` positive
        and `F(1)` nonnegative permutations, and `F(N-1)/(N-1)^2` trees with
        edges of weight zero allowed.

        OUTPUT: a polynomial in `x` over the integers, of degree :meth:`max_partition_length`

        .. SEEALSO::

            :class:`PassportPartitions`, :func:`kochetkov_number`

        EXAMPLES::

            sage: F = Passport("3 1_1 1_2 | 4 1").partition_polynomial(); F
            4*x^2 + 24*x
            sage: -F(-4) / 4^2
            2
        """
        return ZZ["x"](self._polynomial)

    def max_partition_length(self) -> Integer:
        r"""
        Return `m(\Xi)`, the most blocks in a partition of the full passport.

        .. SEEALSO::

            :meth:`is_decomposable`, :meth:`partition_polynomial`

        EXAMPLES::

            sage: Passport("3^10 | 2^15").max_partition_length()
            5
        """
        return Integer(counts.max_partition_length(self._model.multiset))

    def is_decomposable(self) -> bool:
        r"""
        Return whether the weights of some of the vertices, but not all, sum to zero.

        .. SEEALSO::

            :meth:`max_partition_length`, :meth:`perturbed`

        EXAMPLES::

            sage: Passport("3 1 1 | 4 1").is_decomposable(), Passport("3 2 | 4 1").is_decomposable()
            (True, False)
        """
        return blocks.is_decomposable(self._model.multiset)

    def least_nonzero_sum(self) -> Weight:
        r"""
        Return `E_0`, the least absolute value of a nonzero sum of weights of vertices.

        ALGORITHM:

        Meeting in the middle [HS1974]_.

        .. SEEALSO::

            :meth:`perturbed`

        EXAMPLES::

            sage: Passport("sqrt(2) 1 | sqrt(2) 1").least_nonzero_sum()
            sqrt(2) - 1
        """
        return least_sum(self._model)

    def perturbed(self, s_minus: Any = None, epsilon: Any = None) -> Passport:
        r"""
        Return a perturbed passport: non-decomposable, on the same index set.

        INPUT:

        - ``s_minus`` -- the label whose signed weight goes down (default: the last)
        - ``epsilon`` -- how much each other goes up, as a number or a dictionary
          by label, below `E_0/(N-1)` (default: a simple rational number)

        In the passport, a label that no longer shows its weight prints in angle brackets. A tree
        prints the bare labels, as if nothing were perturbed, so give its text to its own set.

        OUTPUT: a full passport, as in Definition 3.9 of [LS]_

        .. SEEALSO::

            :meth:`least_nonzero_sum`, :meth:`.PassportPermutation.split`

        EXAMPLES::

            sage: P = Passport("2 1 | 2 1")
            sage: Q = P.perturbed(); Q
            (<2>:9/4 <1>:5/4 <-2>:-7/4 <-1>:-7/4)
            sage: Q.index_set() == P.index_set(), Q.is_decomposable()
            (True, False)
            sage: P.perturbed(2, 1/100)
            (<2>:197/100 <1>:101/100 <-2>:-199/100 <-1>:-99/100)
        """
        model = self._model
        model.require_full("perturbations")
        lowered = len(model.labels) - 1 if s_minus is None else model.find(s_minus)
        moves = shifts(model, lowered, epsilon)
        return Passport({s: weight + move for (s, weight, _), move in zip(model.rows(), moves)})

    def to_json(self) -> str:
        r"""
        Return the passport as JSON with exact weights, which :meth:`from_json` reads.

        OUTPUT: a string, in the format of :doc:`/formats`

        EXAMPLES::

            sage: print(Passport("1/2^2 | 1").to_json())
            {"format": "sage_wbptree passport", "version": 1, "indices":
             [{"weight": "1/2", "multiplicity": 2}, {"weight": "-1", "multiplicity": 1}]}
        """
        rows = index_rows(self._model, NumberWriter())
        return json.dumps({**header("passport"), "indices": rows})

    @classmethod
    def from_json(cls, source: Any) -> Passport:
        r"""
        Return the passport in ``source``: text, bytes, a ``Path``, an open file or a dictionary.

        .. SEEALSO::

            :meth:`to_json`

        EXAMPLES::

            sage: P = Passport([AA(2).sqrt(), 1], [AA(2).sqrt() + 1])
            sage: Passport.from_json(P.to_json()) == P
            True
        """
        rows = field(document(source, "passport"), "indices", list)
        weights, multiplicities = read_rows(rows, NumberReader())
        return Passport(weights, multiplicities=multiplicities)


def model_of(passport: Passport) -> PassportModel:
    """Return the integer model of ``passport``."""
    return passport._model


def _of_rows(rows: list[tuple[AnyLabel, Weight, int]]) -> Passport:
    labels, weights, multiplicities = zip(*rows)
    return Passport(dict(zip(labels, weights)), multiplicities=dict(zip(labels, multiplicities)))


def restricted(model: PassportModel, kinds: Iterable[int]) -> Passport:
    """Return the passport on the indices at these positions, each as often as it is given."""
    rows = [
        (model.labels[k], model.weights[k], count) for k, count in sorted(Counter(kinds).items())
    ]
    return _of_rows(rows) if rows else Passport({})


def with_colors_swapped(passport: Passport) -> tuple[Passport, list[int]]:
    """Return the passport with the other colors, and the position in it of each index."""
    swapped = passport.swap_colors()
    return swapped, [model_of(swapped).find(opposite(label)) for label in passport.index_set()]


def without_labels(passport: Passport) -> tuple[Passport, list[int]]:
    """Return the trivial passport, and the position in it of the weight of each index."""
    trivial, integers = passport.trivial(), model_of(passport).integers
    # Both models order the weights alike, though their integers may differ.
    own = model_of(trivial).integers
    kinds = dict(zip(sorted(set(integers)), sorted(range(len(own)), key=own.__getitem__)))
    return trivial, [kinds[integer] for integer in integers]


class Passports(UniqueRepresentation, Parent):
    r"""
    The set of all passports, or of the trivial ones with integer weights and total weight ``n``.

    INPUT:

    - ``n`` -- (optional) the total weight of either color
    - ``edges`` -- with ``n``, keep only the passports with ``edges + 1`` vertices, whether they
      have a tree or not

    EXAMPLES::

        sage: Passports()("1^2 | 2")
        (1^2 -2)
        sage: Passports(2).list()
        [(2 -2), (2 -1^2), (1^2 -2), (1^2 -1^2)]
        sage: sum(P.has_tree() for P in Passports(5))
        33
    """

    Element = Passport
    __call__ = with_constructor_shown(Parent.__call__)

    @staticmethod
    @constructor
    def __classcall_private__(cls: type, n: Any = None, *, edges: Any = None) -> Parent:
        if n is None and edges is None:
            return UniqueRepresentation.__classcall__(cls)
        if (n := whole_number("the total weight", n)) < 0:
            raise ValueError(f"the total weight {n} is negative")
        if edges is None:
            return PassportsOfWeight(n)
        if MAX_VERTICES <= (edges := whole_number("the number of edges", edges, 0)) < 2 * n:
            raise too_many(edges + 1)
        return PassportsWithEdges(n, edges)

    def __init__(self, n: int | None = None, *, edges: int | None = None) -> None:
        Parent.__init__(self, category=Sets().Infinite())

    def _repr_(self) -> str:
        return "Passports"

    def __reduce__(self) -> Recipe:
        return Passports, ()

    def __hash__(self) -> int:
        return text_hash(self._repr_())

    def _element_constructor_(self, *arguments: Any, **options: Any) -> Passport:
        return Passport(*arguments, **options)

    def __contains__(self, candidate: object) -> bool:
        return accepts(self._element_constructor_, candidate)

    def __iter__(self) -> Iterator[Passport]:
        raise TypeError(_NOT_LISTED)

    def __getitem__(self, index: Any) -> Any:
        raise TypeError(_NOT_LISTED)

    def _an_element_(self) -> Passport:
        return Passport("3 1_1 1_2 | 4 1")


class PassportsOfWeight(Enumeration[Passport], Passports):
    r"""
    The pairs of partitions of `n`, in decreasing lexicographic order, with or without a tree.

    EXAMPLES::

        sage: Passports(20).cardinality()
        393129
        sage: Passports(20)[1000]
        (19 1 -6 -5 -4 -2^2 -1)
    """

    _seconds_per_element = 1e-4

    def __init__(self, n: int) -> None:
        self._n = n
        Parent.__init__(self, category=FiniteEnumeratedSets(), facade=Passports())

    @cached_property
    def _ranks(self) -> integer_partitions.PartitionRanks:
        return integer_partitions.PartitionRanks(self._n)

    def _repr_(self) -> str:
        return f"Trivial integer passports of total weight {self._n}"

    def __reduce__(self) -> Recipe:
        return Passports, (self._n,)

    def _element_constructor_(self, *arguments: Any, **options: Any) -> Passport:
        passport = Passport(*arguments, **options)
        if model_of(passport).ring is not ZZ or passport != passport.trivial():
            raise ValueError(f"{passport} is not a trivial passport with integer weights")
        if passport.total_weight() != self._n:
            raise ValueError(
                f"{passport} has total weight {passport.total_weight()}, not {self._n}"
            )
        return passport

    def __iter__(self) -> Iterator[Passport]:
        return starmap(Passport, integer_partitions.partition_pairs(self._n, 2, 2 * self._n))

    def _count(self) -> int:
        return self._ranks.count**2 if self._n else 0

    def _is_empty(self) -> bool:
        return not self._n

    def _unrank(self, rank: int) -> Passport:
        return Passport(*map(self._ranks.unrank, divmod(rank, self._ranks.count)))

    def _rank(self, passport: Passport) -> Integer:
        black = self._ranks.rank(passport.black_weights())
        return black * self._ranks.count + self._ranks.rank(passport.white_weights())


class PassportsWithEdges(PassportsOfWeight):
    r"""
    Those of the passports of weight `n` that have ``edges + 1`` vertices, in the same order.

    EXAMPLES::

        sage: Passports(4, edges=2).list()
        [(4 -3 -1), (4 -2^2), (3 1 -4), (2^2 -4)]
    """

    _quick_from_the_end = 100

    def __init__(self, n: int, edges: int) -> None:
        self._size = edges + 1
        super().__init__(n)

    def _repr_(self) -> str:
        return super()._repr_() + with_edges(self._size - 1)

    def __reduce__(self) -> Recipe:
        return partial(Passports, edges=self._size - 1), (self._n,)

    def _element_constructor_(self, *arguments: Any, **options: Any) -> Passport:
        passport = super()._element_constructor_(*arguments, **options)
        if (size := passport.n_vertices()) != self._size:
            raise ValueError(f"a tree of {passport} has {size - 1} edges, not {self._size - 1}")
        return passport

    def __iter__(self) -> Iterator[Passport]:
        return starmap(Passport, self._pairs())

    def _pairs(self, backwards: bool = False) -> Iterator[tuple[list[int], list[int]]]:
        return integer_partitions.partition_pairs(self._n, self._size, self._size, backwards)

    def _is_empty(self) -> bool:
        return not 2 <= self._size <= 2 * self._n

    @cached_property
    def _counts(self) -> list[int]:
        """The number of the passports with at most 0, 1, 2, ... black vertices."""
        counts = integer_partitions.counts_by_length(self._n, min(self._n, self._size))
        counts += [0] * (self._size + 1 - len(counts))
        return list(accumulate(map(operator.mul, counts, reversed(counts))))

    def _count(self) -> int:
        return self._counts[-1]

    def _rank(self, passport: Passport) -> Integer:
        pair = passport.black_weights(), passport.white_weights()
        for distance, ends in enumerate(zip(self._pairs(), self._pairs(backwards=True))):
            if pair in ends:
                break
            if distance == SHORT_WALK:
                self._afford_walk(self._cardinality)
        return Integer(distance if pair == ends[0] else self._cardinality - 1 - distance)

    def _unranks_directly(self) -> bool:
        return False

    def _unrank(self, rank: int) -> Passport:
        distance = min(rank, self._cardinality - 1 - rank)
        self._afford_walk(distance)
        return Passport(*next(islice(self._pairs(backwards=distance < rank), distance, None)))

    def _random(self) -> Passport:
        random = self._random_state()
        black = bisect_right(self._counts, random.randrange(self._cardinality))
        return Passport(
            *(
                integer_partitions.random_of_length(self._n, k, random)
                for k in (black, self._size - black)
            )
        )


def with_edges(edges: int | None) -> str:
    """Return the words that end the name of a set whose trees have this number of ``edges``."""
    return "" if edges is None else f" with {edges} edge{'s' * (edges != 1)}"


_ALL = Passports()
