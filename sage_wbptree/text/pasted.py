r"""
Taking off what surrounds a pasted formula: delimiters, a name with its equals sign, punctuation
"""

from __future__ import annotations

import re

from .tokens import outside_quotes

_SUBSCRIPT = r"(?:_(?:\{[^{}=]{1,30}\}|\\?\w{1,9}))?"
_NAME = rf"(?:%\d+|\\?[^\W\d](?:[^\W_]|∞){{0,30}}(?:\{{\w\}})?{_SUBSCRIPT}(?:_\w{{1,30}})?)"
_ARGUMENTS = r"(?:\s*(?:\\left)?[(\[][\w\s,\\]{1,30}[)\]])?"
# As in f(x) =, \beta_{1}(z) =, Mathematica's f[z_] := and Out[3]=, and PARI's %1 =.
NAMING = rf"(?P<name>{_NAME}){_ARGUMENTS}\s*&?\s*(?::=|=|\\coloneqq?)"
_ARROW = rf"\(?{_NAME}\)?\s*(?:\|?-{{1,2}}>|↦|→|\\mapsto|\\to\b)"
_ENVIRONMENT = r"\{(?:equation|align|gather|multline|displaymath|math)\*?\}"
_BEFORE = re.compile(
    rf"[\s\ufeff]*(?:\\begin{_ENVIRONMENT}|\\[\[(]|\\displaystyle|(?:sage:|gap>|\?)\s|{NAMING}|{_ARROW})"
)
_AFTER = re.compile(rf"(?:\\end{_ENVIRONMENT}|\\[\]),;!\\ ]|(?<!\.)\.|[,;:])\Z")
# No formula has more layers around it, and the bound keeps the time linear.
_MOST_LAYERS = 12


def _joined_lines(text: str) -> str:
    """GAP and Python end an unfinished line with one backslash, and TeX ends a line with two."""
    return re.sub(r"\\\\(?=[ \t]*\r?\n)|\\\r?\n", "", text)


def bare_formula(text: str) -> str:
    r"""
    Return the formula in ``text``, without what a paper or a program puts around it.

    EXAMPLES::

        sage: from sage_wbptree.text.pasted import bare_formula
        sage: bare_formula(r"$\beta(z) = z^2 (1 - z)$."), bare_formula("f := x -> x^3;")
        ('z^2 (1 - z)', 'x^3')
    """
    text = outside_quotes(text, _joined_lines)
    for _ in range(_MOST_LAYERS):
        text = text.strip()
        if match := _BEFORE.match(text):
            text = text[match.end() :]
        elif match := _AFTER.search(text, max(0, len(text) - 30)):
            text = text[: match.start()]
        elif len(text) > 1 and text[0] == text[-1] == "$":
            text = text[1:-1]
        else:
            break
    return text
