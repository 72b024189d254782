r"""
Labels: the paper's `w_i`, and how the user's own are sorted and printed
"""

from __future__ import annotations

import numbers
import re
import zlib
from collections.abc import Hashable, Sequence
from functools import total_ordering
from typing import Any, NamedTuple, NoReturn, TypeGuard

from sage.misc.latex import latex
from sage.rings.rational import Rational
from sage.structure.element import Element

from ..runtime.notebooks import is_writing_html
from ..runtime.signatures import not_callable
from ..weights import Weight
from ..weights.exact import are_equal, exact_weight, weight_text
from ..weights.real_numbers import approximation, is_rational, sign
from ..weights.symbolic import is_symbolic

# The paper's label, or any of the user's own.
AnyLabel = Hashable

# MathJax and LaTeX share no escape for these characters in text mode. So \texttt is closed, the
# character is set in math mode, and \texttt is opened again.
_LATEX_SYMBOLS = {
    "\\": r"\backslash",
    "^": r"\hat{\ }",
    "~": r"\sim",
    **{c: "\\" + c for c in "{}_"},
}
_LATEX_ESCAPES = {
    **{ord(c): "\\" + c for c in "#$%&"},
    **{ord(c): rf"}}{{{symbol}}}\texttt{{" for c, symbol in _LATEX_SYMBOLS.items()},
}


@total_ordering
class Label:
    r"""
    The label `w` or `w_i` of the paper: a signed weight with an optional subscript.

    Labels sort black before white, heavy before light, so ``max`` does not give the heaviest. A
    rational one with no subscript equals its number, and a sum of labels is that of their weights.
    For any other arithmetic, take ``T.weight(v)``. Our methods also take the printed text; Sage's
    graphs and sets need the label itself.

    EXAMPLES::

        sage: Passport("3 1_1 1_2 | 4 1").index_set()
        (3, 1_1, 1_2, -4, -1)
        sage: from sage_wbptree import Label
        sage: Label(1, 2) in _, -4 in _
        (True, True)
        sage: latex(Label(-4, 1))
        \overline{4}_{1}
        sage: Label(4) > 0
        Traceback (most recent call last):
        ...
        TypeError: 4 is a label, and not a number; for the weight of a vertex v of a tree T, call T.weight(v)
    """

    __slots__ = ("_hash", "_is_nominal", "_is_number", "_parts", "_text")
    __call__ = not_callable

    def __init__(self, weight: Any, subscript: Any = None) -> None:
        weight = exact_weight(weight)
        stem = self._text = weight_text(weight)
        if subscript is not None:
            if not isinstance(subscript, numbers.Integral):
                raise TypeError(f"a subscript must be an integer, not {subscript!r:.60}")
            subscript = int(subscript)
            if subscript < 0:
                raise ValueError(f"the subscript {subscript} is negative")
            self._text += f"_{subscript}"
        self._parts = LabelParts(weight, stem, subscript)
        self._is_number = subscript is None and is_rational(weight)
        self._hash = hash(weight) if self._is_number else text_hash(self._text)
        self._is_nominal = False

    def __repr__(self) -> str:
        return self._text

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Label):
            mine, theirs = self._parts.weight, other._parts.weight
            # The text determines the weight, unless it is the rounded text of an algebraic number.
            return self._text == other._text and (
                mine is theirs or is_rational(mine) or is_symbolic(mine) or are_equal(mine, theirs)
            )
        if self._is_number and (type(other) is int or is_rational(other)):
            return bool(self._parts.weight == other)
        return NotImplemented

    def __add__(self, other: Label | Weight) -> Weight:
        return self._parts.weight + (parts_of(other).weight if isinstance(other, Label) else other)

    __radd__ = __add__

    def _refuse_as_a_number(self, *others: object) -> NoReturn:
        raise TypeError(
            f"{self} is a label, and not a number; "
            "for the weight of a vertex v of a tree T, call T.weight(v)"
        )

    __neg__ = __pos__ = __abs__ = __int__ = __float__ = _integer_ = _rational_ = _refuse_as_a_number
    __sub__ = __mul__ = __truediv__ = __floordiv__ = __mod__ = __pow__ = _refuse_as_a_number
    __rsub__ = __rmul__ = __rtruediv__ = __rfloordiv__ = __rmod__ = __rpow__ = _refuse_as_a_number

    def __lt__(self, other: Label) -> bool:
        if isinstance(other, (numbers.Number, Element)):
            self._refuse_as_a_number()
        if not isinstance(other, Label):
            return NotImplemented
        return _sort_key(self) < _sort_key(other)

    def __reduce__(self) -> tuple[type[Label], tuple[Weight, int | None]]:
        return Label, (self._parts.weight, self._parts.subscript)

    def __deepcopy__(self, memo: object) -> Label:
        return self

    def _latex_(self) -> str:
        subscript = "" if self._parts.subscript is None else f"_{{{self._parts.subscript}}}"
        return weight_latex(self._parts.weight) + subscript


def _rounded(weight: Weight) -> Rational:
    r"""
    Return a rational ``weight`` itself, and any other rounded to a multiple of `2^{-512}`.

    Labels sort by this value. It is computed with more bits than are kept, so that the way in
    which the weight was written hardly ever matters.
    """
    if is_rational(weight):
        return weight
    return (approximation(weight, 600) * 2**512).round() / 2**512


def _sort_key(label: Label) -> tuple[bool, Rational, int, str]:
    """Return the key that sorts black before white, then heavy before light, then by subscript."""
    weight, stem, subscript = parts_of(label)
    is_white = stem[0] == "-"
    return is_white, -abs(_rounded(weight)), -1 if subscript is None else subscript, repr(label)


class LabelParts(NamedTuple):
    """The ``weight`` that a :class:`Label` shows, its text (the ``stem``), and its ``subscript``."""

    weight: Weight
    stem: str
    subscript: int | None


def parts_of(label: Label) -> LabelParts:
    """Return what ``label`` is made of."""
    return label._parts


def shows_weight(label: AnyLabel, weight: Weight) -> TypeGuard[Label]:
    """Return whether ``label`` is the paper's, for this ``weight``."""
    return isinstance(label, Label) and parts_of(label).stem == weight_text(weight)


def label_for(label: AnyLabel, weight: Weight) -> AnyLabel:
    """Return a label equal to ``label``, for a vertex of this ``weight``; see :func:`is_nominal`."""
    if not isinstance(label, Label) or is_nominal(label) != shows_weight(label, weight):
        return label
    twin = Label(parts_of(label).weight, parts_of(label).subscript)
    twin._is_nominal = not is_nominal(label)
    return twin


def is_nominal(label: AnyLabel) -> bool:
    r"""
    Return whether ``label`` comes from a passport, such as a perturbed one, in which its vertex has
    another weight than it shows. This decides a warning, and never a result.
    """
    return isinstance(label, Label) and label._is_nominal


def opposite(label: AnyLabel) -> AnyLabel:
    """Return ``label`` in the other color; the user's own stay."""
    if not isinstance(label, Label):
        return label
    return Label(-parts_of(label).weight, parts_of(label).subscript)


def without_number_labels(labels: Sequence[AnyLabel]) -> tuple[AnyLabel, ...]:
    r"""
    Replace each :class:`Label` by its weight, if all of them equal rational numbers.

    Sage caches by equality, so it must not get a set of labels that equals a set of numbers.
    """
    parts = [parts_of(label) for label in labels if isinstance(label, Label)]
    if any(part.subscript is not None or not is_rational(part.weight) for part in parts):
        return tuple(labels)
    return tuple(
        [parts_of(label).weight if isinstance(label, Label) else label for label in labels]
    )


def text_hash(text: str) -> int:
    """Return a hash of ``text`` that is the same in every process."""
    return zlib.crc32(text.encode("utf-8", "surrogatepass"))


def weight_latex(weight: Weight) -> str:
    r"""
    Return the signed ``weight`` in LaTeX, with a bar for a minus.

    EXAMPLES::

        sage: from sage_wbptree.passports.labels import weight_latex
        sage: print(weight_latex(-1/2))
        \overline{\frac{1}{2}}
    """
    if sign(weight) < 0:
        return rf"\overline{{{weight_latex(-weight)}}}"
    text = str(latex(weight))
    return (
        text
        if is_rational(weight) or re.fullmatch(r"\\?\w+(\{\w+\})?|[0-9.]+\?", text)
        else rf"\left({text}\right)"
    )


def label_text(label: AnyLabel) -> str:
    r"""
    Return ``label`` as it is printed; text that is no plain name gets quotes.

    EXAMPLES::

        sage: from sage_wbptree.passports.labels import label_text
        sage: print(label_text("a"), label_text("a b"), label_text(7))
        a 'a b' 7
    """
    if not isinstance(label, str) or (label.isascii() and label.isidentifier()):
        return str(label)
    return "'" + label.replace("\\", "\\\\").replace("'", "\\'") + "'"


def label_latex(label: AnyLabel) -> str:
    r"""
    Return ``label`` for LaTeX's math mode; the user's text stays text.

    EXAMPLES::

        sage: from sage_wbptree.passports.labels import label_latex
        sage: print(label_latex("50%"))
        \texttt{50\%}
    """
    if isinstance(label, Label):
        return str(latex(label))
    if isinstance(label, numbers.Integral):
        return str(label)
    # Other characters would need fonts that a document may lack.
    text = "".join(c if " " <= c <= "~" else f"<U+{ord(c):04X}>" for c in str(label))
    text = text.translate(_LATEX_ESCAPES)
    if ("<" in text or "&" in text) and is_writing_html():
        # Sage puts LaTeX into the page as it is, where these would open a tag or an entity.
        text = text.replace("<", r"}{\lt}\texttt{").replace(r"\&", r"}{\&}\texttt{")
    return rf"\texttt{{{text}}}"


def _natural_key(label: AnyLabel) -> tuple[object, ...]:
    """Return the key by which :func:`label_order` sorts a ``label`` of any type."""
    if isinstance(label, Label):
        return 0, _sort_key(label)
    if isinstance(label, numbers.Integral):
        return 1, int(label)
    pieces = re.split("([0-9]{1,18})", str(label))
    return 2, [int(piece) if i % 2 else piece for i, piece in enumerate(pieces)], label_text(label)


def label_order(labels: Sequence[AnyLabel]) -> list[int]:
    r"""
    Return the positions of ``labels`` in sorted order.

    The paper's labels come first, then integers, then all others by their
    text, in which runs of digits count as numbers.

    EXAMPLES::

        sage: from sage_wbptree.passports.labels import label_order
        sage: label_order(["v10", "v9", 3])
        [2, 1, 0]
    """
    keys = list(map(_natural_key, labels))
    return sorted(range(len(keys)), key=keys.__getitem__)
