r"""
Labels and weights as the words of a picture

EXAMPLES:

A weight has a plain form and a form in LaTeX::

    sage: from sage_wbptree.drawing.words import number_words
    sage: words = number_words(3/2)
    sage: print(words.plain, words.latex)
    3/2 \frac{3}{2}
"""

from __future__ import annotations

import numbers
from collections.abc import Iterable

from sage.misc.latex import latex

from ..passports.labels import AnyLabel, Label, label_latex
from ..weights import Weight
from ..weights.exact import exact_weight, weight_text
from ..weights.real_numbers import is_in_qqbar
from .scene import Words

MAX_LENGTH = 60


def _text_words(text: str) -> Words:
    # Wide characters and those that fonts lack would upset the spacing.
    text = "".join(c if c.isprintable() and c < "\u0500" else f"<U+{ord(c):04X}>" for c in text)
    if len(text) > MAX_LENGTH:
        text = f"{text[: MAX_LENGTH // 2]}...{text[3 - MAX_LENGTH // 2 :]}"
    return Words(text, label_latex(text), False)


def label_words(label: AnyLabel) -> Words:
    """Return the words for ``label``; a very long one loses its middle."""
    if isinstance(label, (Label, numbers.Integral)) and len(str(label)) <= MAX_LENGTH:
        return Words(str(label), label_latex(label), True)
    return _text_words(str(label))


def number_words(number: Weight) -> Words:
    """Return the words for an exact ``number``."""
    if is_in_qqbar(number):
        number = exact_weight(number)
    if is_in_qqbar(number):
        return Words(weight_text(number), weight_text(number), True)
    text = str(number)
    return Words(text, str(latex(number)), True) if len(text) <= MAX_LENGTH else _text_words(text)


def joined(parts: Iterable[Words], plain: str, formula: str) -> Words:
    """Return the ``parts`` with a separator, given as ``plain`` text and as a ``formula``."""
    plains, formulas, kinds = zip(*parts)
    return Words(plain.join(plains), formula.join(formulas), all(kinds))
