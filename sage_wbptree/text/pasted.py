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
# As in x |--> and z \mapsto.
_ARROW = rf"\(?{_NAME}\)?\s*(?:\|?-{{1,2}}>|↦|→|\\mapsto|\\to\b)"
_ENVIRONMENT = r"\{(?:equation|align|gather|multline|displaymath|math)\*?\}"
# What may stand before a formula: a delimiter of TeX, a prompt, a name or an arrow.
_BEFORE = re.compile(
    rf"[\s\ufeff]*(?:\\begin{_ENVIRONMENT}|\\[\[(]|\\displaystyle|(?:sage:|gap>|\?)\s|{NAMING}|{_ARROW})"
)
# What may stand after it: a delimiter or a space of TeX, or punctuation other than an ellipsis.
_AFTER = re.compile(rf"(?:\\end{_ENVIRONMENT}|\\[\]),;!\\ ]|(?<!\.)\.|[,;:])\Z")
# At most this number of prefixes, suffixes and pairs of dollars are taken off. A pasted formula
# has fewer, and the bound keeps the time linear in the length of the text.
_MOST_LAYERS = 12


def _joined_lines(text: str) -> str:
    r"""
    Remove the backslashes at the ends of lines.

    One backslash continues a line, as in GAP and Python, so the line break goes too. Two are TeX's
    end of a line, and the break stays.
    """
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


def parts_on_lines(text: str) -> list[str]:
    """Return the nonblank lines if they can be black, white and perhaps the faces, and else none."""
    lines = [line for line in text.splitlines() if line.strip()]
    return lines if len(lines) in (2, 3) else []
