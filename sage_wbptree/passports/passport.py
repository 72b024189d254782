r"""
Passports, and the set of all of them
"""

from __future__ import annotations

import json
import numbers
import operator
from collections.abc import Iterable, Iterator
from functools import cached_property, reduce
from typing import Any

from sage.categories.sets_cat import Sets
from sage.misc.inherit_comparison import InheritComparisonClasscallMetaclass
from sage.rings.integer import Integer
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ..algorithms.multisets import Multiset
from ..enumeration import accepts
from .arguments import PassportData, passport_data
from .invariants import ZeroSumMethods
from .json_numbers import NumberReader, NumberWriter
from .json_passports import index_rows, read_rows
from .json_text import document, field, header
from .labels import Label, label_latex, label_text, text_hash, weight_latex
from .lookup import LabelFinder
from .real_numbers import algebraic, is_rational, sign
from .relations import rational_ratios
from .vertices import Vertices, told_apart
from .weights import weight_text


class Passport(ZeroSumMethods, Element, metaclass=InheritComparisonClasscallMetaclass):
    r"""
    A passport: an index set, with a signed weight and a multiplicity for each index.

    INPUT: one of

    - ``Passport(black, white)`` -- the positive weights of each color
    - ``Passport(weights)`` -- signed weights, the white ones negative
    - ``Passport(text)`` -- power notation, as printed or as in the paper
    - ``Passport({label: weight}, multiplicities={label: m})`` -- your own labels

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

    Your own labels::

        sage: Passport({"hub": -3, "tip": 1}, multiplicities={"tip": 3})
        (hub:-3 tip:1^3)

    The two colors must weigh the same::

        sage: Passport("3 1 | 4 1")
        Traceback (most recent call last):
        ...
        ValueError: the black total is 4 and the white total 5
    """

    @staticmethod
    def __classcall_private__(
        cls: type, data: Any, white: Any = None, multiplicities: Any = None
    ) -> Passport:
        if isinstance(data, Passport) and white is None and multiplicities is None:
            return data
        return _ALL.element_class(data, white, multiplicities)

    def __init__(self, data: Any, white: Any = None, multiplicities: Any = None) -> None:
        Element.__init__(self, _ALL)
        if not isinstance(data, PassportData):
            data = passport_data(data, white, multiplicities)
        self._data: PassportData = data
        self._multiset = Multiset(data.integers, data.multiplicities)

    @cached_property
    def _find(self) -> LabelFinder:
        return LabelFinder(self._data)

    @cached_property
    def _vertices(self) -> Vertices:
        return told_apart(self._data)

    @cached_property
    def _is_full(self) -> bool:
        return max(self._data.multiplicities) == 1

    @cached_property
    def _full(self) -> Passport:
        return Passport(self._vertices.data)

    def _rows(self) -> Iterator[tuple[Any, Any, int, bool]]:
        """Each label, its weight and multiplicity, and whether the label shows that weight."""
        for label, weight, count in zip(*self._data[1:4]):
            shows = isinstance(label, Label) and label._stem == weight_text(weight)
            yield label, weight, count, shows

    @cached_property
    def _text(self) -> str:
        items = []
        for label, weight, count, shows in self._rows():
            name = f"<{label}>" if isinstance(label, Label) and not shows else label_text(label)
            item = name if shows else f"{name}:{weight_text(weight)}"
            items.append(item if count == 1 else f"{item}^{count}")
        return f"({' '.join(items)})"

    def _repr_(self) -> str:
        return self._text

    def _latex_(self) -> str:
        items = []
        for label, weight, count, shows in self._rows():
            item = (
                label_latex(label) if shows else f"{label_latex(label)}{{:}}{weight_latex(weight)}"
            )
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
            and self._data.labels == other._data.labels
            and self._has_the_weights(other._data)
        )

    def _has_the_weights(self, other: PassportData) -> bool:
        rings, weights = (self._data.ring, other.ring), other.weights
        if rings[0] is not rings[1]:
            # Sage tells number fields apart by how their embedding was spelled.
            return all(isinstance(ring, NumberField) and ring is not QQ for ring in rings) and (
                rings[0].polynomial().list() == rings[1].polynomial().list()
                and list(map(algebraic, self._data.weights)) == list(map(algebraic, weights))
            )
        # Only an algebraic number's text is short of determining it.
        return "?" not in self._text or not any(
            sign(mine - theirs) for mine, theirs in zip(self._data.weights, weights)
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __reduce__(self) -> tuple[Any, ...]:
        labels = self._data.labels
        repeats = {s: m for s, m in zip(labels, self._data.multiplicities) if m > 1}
        return Passport, (dict(zip(labels, self._data.weights)), None, repeats)

    def index_set(self) -> tuple[Any, ...]:
        r"""
        Return the labels, in the fixed order that identifies them with `1, \dots, N`.

        The paper's labels go black before white and heavy before light; the
        user's own are sorted.

        EXAMPLES::

            sage: Passport("1_2 -4 3 -1 1_1").index_set()
            (3, 1_1, 1_2, -4, -1)
        """
        return self._data.labels

    def weight(self, s: Any) -> Any:
        r"""
        Return the signed weight of the label ``s``.

        EXAMPLES::

            sage: P = Passport("3 1_1 1_2 | 4 1")
            sage: P.weight("1_2"), P.weight(-4)
            (1, -4)
        """
        return self._data.weights[self._find(s)]

    def multiplicity(self, s: Any) -> Integer:
        r"""
        Return the number of vertices with the label ``s``.

        EXAMPLES::

            sage: Passport("3 1^2 | 4 1").multiplicity(1)
            2
        """
        return Integer(self._data.multiplicities[self._find(s)])

    def _weights_of_color(self, color: int) -> list[Any]:
        data = self._data
        kinds = [k for k, integer in enumerate(data.integers) if color * integer > 0]
        kinds.sort(key=lambda k: -color * data.integers[k])
        return [w for k in kinds for w in [color * data.weights[k]] * data.multiplicities[k]]

    def black_weights(self) -> list[Any]:
        r"""
        Return the weights of the black vertices, decreasing and with repeats.

        EXAMPLES::

            sage: Passport("1^2 3 | 4 1").black_weights()
            [3, 1, 1]
        """
        return self._weights_of_color(1)

    def white_weights(self) -> list[Any]:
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
        return Integer(self._multiset.size())

    def total_weight(self) -> Any:
        r"""
        Return the weight `\|\Xi\|` of either color.

        EXAMPLES::

            sage: Passport("3 1^2 | 4 1").total_weight()
            5
        """
        return sum(w * count for w, count, integer in zip(*self._data[2:]) if integer > 0)

    def gcd(self) -> Any:
        r"""
        Return the largest number of which all weights are integer multiples.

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
        ring, _, weights, _, integers = self._data
        if is_rational(weights[0]):
            return ring(weights[0] / integers[0])
        ratios = rational_ratios(weights)
        if ratios is None:
            return ring.zero()
        return weights[0] / ratios[0] * reduce(lambda a, b: a.gcd(b), ratios)

    def has_tree(self) -> bool:
        r"""
        Return whether a tree has this passport: `(|\Xi| - 1) \gcd \leq \|\Xi\|`.

        EXAMPLES::

            sage: Passport("2 2 | 3 1").has_tree(), Passport("2 2 | 2 2").has_tree()
            (True, False)
        """
        return self._multiset.slack() >= 0

    def is_full(self) -> bool:
        r"""
        Return whether each vertex has a label of its own.

        EXAMPLES::

            sage: Passport("1^2 | 2").is_full(), Passport("1_1 1_2 | 2").is_full()
            (False, True)
        """
        return self._is_full

    def is_trivial(self) -> bool:
        r"""
        Return whether different labels have different weights.

        EXAMPLES::

            sage: Passport("1^2 | 2").is_trivial(), Passport("1_1 1_2 | 2").is_trivial()
            (True, False)
        """
        return len(set(self._data.integers)) == len(self._data.integers)

    def full(self) -> Passport:
        r"""
        Return the passport with the same vertices, all told apart.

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

        EXAMPLES::

            sage: Passport("1_1^2 1_2 | 3").trivial()
            (1^3 -3)
        """
        return Passport([w for w, count in zip(*self._data[2:4]) for _ in range(count)])

    def _swapped_labels(self) -> list[Any]:
        return [
            Label(-label._weight, label._subscript) if isinstance(label, Label) else label
            for label in self._data.labels
        ]

    def swap_colors(self) -> Passport:
        r"""
        Return the passport with black and white exchanged.

        EXAMPLES::

            sage: Passport("3 1_1 1_2 | 4 1").swap_colors()
            (4 1 -3 -1_1 -1_2)
        """
        labels = self._swapped_labels()
        weights = {label: -weight for label, weight in zip(labels, self._data.weights)}
        return Passport(weights, multiplicities=dict(zip(labels, self._data.multiplicities)))

    def _restricted(self, kinds: Iterable[int]) -> Passport:
        kinds = sorted(kinds)
        columns = [tuple([column[k] for k in kinds]) for column in self._data[1:]]
        weights, multiplicities = (dict(zip(columns[0], column)) for column in columns[1:3])
        return Passport(weights, multiplicities=multiplicities)

    def subpassport(self, labels: Iterable[Any]) -> Passport:
        r"""
        Return the passport on ``labels``, whose weights must sum to zero.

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
        kinds: set[int] = set()
        for kind in map(self._find, labels):
            if kind in kinds:
                raise ValueError(f"the label {label_text(self._data.labels[kind])} stands twice")
            kinds.add(kind)
        return self._restricted(kinds)

    def to_json(self) -> str:
        r"""
        Return the passport as JSON with exact weights, which :meth:`from_json` reads.

        EXAMPLES::

            sage: print(Passport("1/2^2 | 1").to_json())
            {"format": "sage_wbptree passport", "version": 1, "indices":
             [{"weight": "1/2", "multiplicity": 2}, {"weight": "-1", "multiplicity": 1}]}
        """
        return json.dumps({**header("passport"), "indices": index_rows(self._data, NumberWriter())})

    @classmethod
    def from_json(cls, source: Any) -> Passport:
        r"""
        Return the passport in ``source``: text, bytes, a ``Path``, an open file or a dictionary.

        EXAMPLES::

            sage: P = Passport([AA(2).sqrt(), 1], [AA(2).sqrt() + 1])
            sage: Passport.from_json(P.to_json()) == P
            True
        """
        rows = field(document(source, "passport"), "indices", list)
        weights, counts = read_rows(rows, NumberReader())
        return Passport(weights, multiplicities=counts)

    def _require_full(self, what: str) -> None:
        if not self.is_full():
            raise ValueError(
                f"{what} need a full passport; call .full() to tell equal labels apart"
            )


class Passports(UniqueRepresentation, Parent):
    r"""
    The set of all passports, or with ``n`` of the trivial integer ones of that total weight.

    EXAMPLES::

        sage: Passports()("1^2 | 2")
        (1^2 -2)
        sage: Passports(2).list()
        [(2 -2), (2 -1^2), (1^2 -2), (1^2 -1^2)]
        sage: sum(P.has_tree() for P in Passports(5))
        33
    """

    Element = Passport

    @staticmethod
    def __classcall_private__(cls: Any, n: Any = None) -> Parent:
        if n is None:
            return UniqueRepresentation.__classcall__(cls)
        if isinstance(n, bool) or not isinstance(n, numbers.Integral):
            raise TypeError(f"the total weight must be an integer, not {n!r}")
        from .by_weight import PassportsOfWeight

        return PassportsOfWeight(operator.index(n))

    def __init__(self) -> None:
        Parent.__init__(self, category=Sets().Infinite())

    def _repr_(self) -> str:
        return "Passports"

    def __reduce__(self) -> tuple[Any, ...]:
        return Passports, ()

    def __hash__(self) -> int:
        return text_hash(self._repr_())

    def _element_constructor_(self, *arguments: Any, **options: Any) -> Passport:
        return Passport(*arguments, **options)

    def __contains__(self, candidate: Any) -> bool:
        return accepts(self, candidate)

    def _an_element_(self) -> Passport:
        return Passport("3 1_1 1_2 | 4 1")


_ALL = Passports()
