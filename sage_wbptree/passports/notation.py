r"""
Reading a passport in power notation

Either the colors are split (``3 1^2 | 4 1``), or white weights carry a minus
or a bar (``3 1^2 -4 -1``).
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from sage.rings.integer import Integer

from ..text.grammar import Reader
from ..text.pasted import bare_formula
from ..text.tokens import Token, plain_spelling, tokenize
from ..weights import Weight
from ..weights.expressions import WEIGHTS
from ..weights.real_numbers import is_rational, sign
from .labels import AnyLabel, Label


class Entry(NamedTuple):
    """A signed weight with its multiplicity, and a subscript or a label of the user's."""

    weight: Weight
    multiplicity: int = 1
    subscript: int | None = None
    label: AnyLabel | None = None


_POWER = r"\^(?:[0-9]+|\{[0-9]+\})"
_DOTTED = re.compile(rf"[0-9]+(?:{_POWER})?(?: ?[.*] ?[0-9]+(?:{_POWER})?)*")
_ITEM_STARTS = ("", ",", "+", "-")


def _unwrapped(tokens: Sequence[Token]) -> Sequence[Token]:
    while len(tokens) == 1 and tokens[0].kind == "group":
        tokens = tokens[0].inside
    return tokens


def _split(tokens: Sequence[Token], kind: str) -> list[list[Token]]:
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.kind == kind:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def _is_minus(token: Token) -> bool:
    return token.kind == "-" or (token.kind == "name" and token.text == r"\ol")


def _small_integer(reader: Reader, what: str) -> int:
    marker = reader.take()
    tokens = list(_unwrapped([reader.take(what)]))
    if tokens and tokens[0].kind == "-":
        raise marker.error(f"{what} is negative; a multiplicity must be positive")
    if len(tokens) != 1 or tokens[0].kind != "number" or reader.tokens[reader.index - 1].spaced:
        raise marker.error(f"{what} is missing")
    if not tokens[0].text.isdigit() or len(tokens[0].text) > 18:
        raise marker.error(f"{what} must be an integer of at most 18 digits")
    return int(tokens[0].text)


def _read_label(reader: Reader) -> AnyLabel | None:
    if reader.peek() == "<":
        opener, start = reader.take(), reader.index
        while reader.peek() != ">":
            reader.take("the end of a label")
        inside = [token for token in reader.tokens[start : reader.index] if token.kind != "<"]
        entries = _read_list(inside, False)
        reader.take()
        if len(entries) != 1 or entries[0].multiplicity != 1 or reader.take("a colon").kind != ":":
            raise opener.error("a label such as <1_2>: was expected")
        return Label(entries[0].weight, entries[0].subscript)
    signed = reader.peek() == "-"
    if reader.peek(1 + signed) != ":":
        return None
    reader.index += signed
    token = reader.take()
    reader.take()
    if token.kind == "key" and not signed:
        return token.text
    if token.kind != "number" or not token.text.isdigit():
        raise token.error("a label must be a name, an integer or quoted text")
    return Integer(token.text, 10) * (-1 if signed else 1)


def _read_weight(reader: Reader, is_split: bool) -> Entry:
    first = reader.tokens[min(reader.index, len(reader.tokens) - 1)]
    if is_split and (first.kind == "+" or _is_minus(first)):
        raise first.error("a sign stands after the colors are already split")
    if first.kind == "name" and first.text == r"\ol":
        reader.take()
        barred = _read_side([reader.take()], True)
        if len(barred) != 1:
            raise first.error("a bar must cover one weight")
        return barred[0]._replace(weight=-barred[0].weight)
    if first.kind == "+" and reader.peek(1) and reader.tokens[reader.index + 1].spaced:
        raise first.error("a plus sign stands alone; put a sum in brackets")
    start = reader.index
    weight = reader.sum()
    body = reader.tokens[start + 1 : reader.index]
    sums = [token for token in body if token.kind in ("+", "-")]
    if sums and reader.peek() == "^":
        raise sums[0].error("a sum with a multiplicity or a power needs brackets")
    operators = sums + [token for token in body if token.kind == "*"]
    if operators and is_rational(weight):
        raise operators[0].error("this could be one weight or two; use a space, or brackets")
    if is_split and sign(weight) < 0:
        raise first.error("a sign stands after the colors are already split")
    return Entry(weight)


def _read_entry(reader: Reader, is_split: bool) -> Entry:
    label = _read_label(reader)
    entry = _read_weight(reader, is_split)._replace(label=label)
    seen: set[str] = set()
    while (marker := reader.peek()) in ("^", "_") and marker not in seen:
        seen.add(marker)
        if marker == "^":
            count = _small_integer(reader, "an exponent")
            entry = entry._replace(multiplicity=entry.multiplicity * count)
        elif label is not None or entry.subscript is not None:
            raise reader.take().error("a weight has two labels")
        else:
            entry = entry._replace(subscript=_small_integer(reader, "a subscript"))
    if reader.peek() not in _ITEM_STARTS:
        last, following = reader.tokens[reader.index - 1], reader.tokens[reader.index]
        barred = _is_minus(following) and following.kind == "name"
        if not (following.spaced or last.text == "{" or (barred and seen)):
            raise following.error("this is not a weight (text is never evaluated)")
    return entry


def _read_list(tokens: Sequence[Token], is_split: bool) -> list[Entry]:
    reader = Reader(tokens, WEIGHTS, bracketed=False)
    entries = []
    while reader.peek():
        entries.append(_read_entry(reader, is_split))
        if reader.peek() == ",":
            reader.take()
    return entries


def _read_side(tokens: Sequence[Token], is_split: bool) -> list[Entry]:
    inside = _unwrapped(tokens)
    try:
        return _read_list(inside, is_split)
    except ValueError as error:
        if inside is tokens or tokens[0].text != "(":
            raise
        # The brackets may hold one weight, not a list of them.
        try:
            return _read_list(tokens, is_split)
        except ValueError:
            raise error from None


def _sides(tokens: Sequence[Token], text: str) -> Sequence[Sequence[Token]]:
    parts = _split(tokens, "|")
    if len(parts) > 1 or any(map(_is_minus, tokens)):
        return parts
    if len(tokens) in (2, 3) and all(token.kind == "group" for token in tokens):
        return [[token] for token in tokens]
    parts = _split(tokens, ",")
    # Three lone numbers are more likely a list of weights that lacks its signs.
    if len(parts) == 2 or (
        len(parts) == 3 and [token.kind for token in tokens[::2]] != ["number"] * 3
    ):
        return parts
    lines = [line for line in text.splitlines() if line.strip()]
    return [tokenize(line) for line in lines] if len(lines) in (2, 3) else [tokens]


def _undotted(text: str) -> str:
    """Rewrite the LMFDB's ``4.2.1`` and the Atlas's ``2^2.1^3``, where no dot can be a decimal point."""
    inside = plain_spelling(text).strip().strip("()[]")
    separators = set(re.findall("[_|,]", inside))
    parts = [part.strip() for part in re.split("[_|,]", inside)]
    if len(separators) != 1 or len(parts) > 3 or not all(map(_DOTTED.fullmatch, parts)):
        return text
    if re.search(rf"{_POWER}(?:\.| ?\*)", inside):
        undotted = re.sub("[.*]", " ", "|".join(parts))
        # A lone dot, as in 2^1.5, may be a bad exponent; then the totals differ.
        sides = [read_color(side) for side in undotted.split("|")]
        totals = {sum(entry.weight * entry.multiplicity for entry in side) for side in sides}
        return text if len(totals) > 1 and inside.count(".") == 1 else undotted
    # Three numbers between commas may be weights that lack their signs.
    is_dotted = (len(parts) == 3 and "," not in separators) or any(p.count(".") > 1 for p in parts)
    return "|".join(parts).replace(".", " ") if is_dotted and " " not in "".join(parts) else text


def _as_tex_reads(text: str) -> str:
    """In ``2^21^3`` an exponent must be one digit, as in TeX, and then so is each in the text."""
    is_tex = re.search(r"\^[0-9]{2,}\^", text) and not re.search("['\"]", text)
    return re.sub(r"\^([0-9])(?=[0-9])", r"^\1 ", text) if is_tex else text


def read_parts(text: str) -> list[list[Entry]]:
    r"""
    Return the signed entries of ``text`` as one part, or its two or three parts of positive ones.

    EXAMPLES::

        sage: from sage_wbptree.passports.notation import read_parts
        sage: [[e.weight for e in part] for part in read_parts("4.2.1_3.2.2_5.1.1")]
        [[4, 2, 1], [3, 2, 2], [5, 1, 1]]
    """
    if re.match(r"\s*[0-9]{1,9}T[0-9]", text):
        raise ValueError("this label names a group too; give it to trees_with_monodromy")
    text = _as_tex_reads(_undotted(bare_formula(text)))
    sides = _sides(_unwrapped(tokenize(text)), text)
    if len(sides) > 3:
        raise ValueError(
            f"there are {len(sides)} parts; a passport has black and white, and perhaps the faces"
        )
    return (
        [_read_side(side, True) for side in sides] if sides[1:] else [_read_list(sides[0], False)]
    )


def read_color(text: str) -> list[Entry]:
    """Return the entries in ``text``, which has the positive weights of one color."""
    return _read_side(tokenize(_as_tex_reads(bare_formula(text))), True)
