r"""
The rows of the atlas, and the search among them
"""

from __future__ import annotations

import csv
import math
import numbers
import operator
import re
import sys
from collections import Counter
from collections.abc import Callable, Mapping
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..passports.notation import power_notation, read_parts
from ..passports.passport import Passport
from ..runtime.limits import LimitError, whole_number
from ..runtime.signatures import with_keywords_shown
from ..structure.enumeration import Recipe
from ..text.pasted import bare_formula
from ..text.tokens import plain_spelling
from ..trees import as_dessins
from ..trees.trees import LWBPTree
from .fields import are_isomorphic, field_polynomial
from .groups import named_labels

# The file has the orbits up to this total weight, and their fields up to this degree.
LARGEST_WEIGHT = 12
LARGEST_FIELD = 12

Cells = Mapping[str, str]

_POWER = r"[0-9]+\s*(?:\^\s*(?:[0-9]+|\{[0-9]+\})\s*)?"
# A list such as [3, 3] is one color, although Passport takes a single comma to part the colors.
_LIST = re.compile(rf"[(\[{{][(\[{{\s]*{_POWER}(?:,\s*{_POWER})*(?:,\s*)?[)\]}}][)\]}}\s]*")


class _Call:
    """An object that is pickled as a call, so that it is unpickled as ``function(*arguments)``."""

    def __init__(self, function: Callable[..., object], *arguments: object) -> None:
        self._recipe = function, arguments

    def __reduce__(self) -> Recipe:
        return self._recipe


class AtlasRow(NamedTuple):
    r"""
    One Galois orbit, as :func:`.atlas_orbits` returns it. An empty cell of the file is ``None``.

    EXAMPLES::

        sage: row = atlas_orbits("4 2 1 | 2^2 1^3", group="7T5")[0]; row
        Orbit of 2 trees of (4 2 1 -2^2 -1^3) with group 7T5 over Q(sqrt(-7))
        sage: row.polynomial, row.discriminant, row.separated_by
        (x^2 - x + 2, -7, ('group',))
        sage: row.tree.galois_orbit() == [row.tree, row.tree.mirror()]
        True
    """

    weight: Integer
    passport: Passport
    size: Integer
    tree: LWBPTree
    group: str
    symmetry: Integer
    field: str | None
    polynomial: Polynomial | None
    discriminant: Integer | None
    proved: bool
    separated_by: tuple[str, ...]
    alike: Integer
    family: str | None

    def __repr__(self) -> str:
        trees = f"{self.size} tree{'s' * int(self.size > 1)}"
        field = self.field or f"a field of degree {self.size}"
        return f"Orbit of {trees} of {self.passport} with group {self.group} over {field}"

    def __copy__(self) -> AtlasRow:
        return self

    def __reduce__(self) -> Recipe:
        # This class is not public, so any row of the file is asked to make one with these cells.
        any_row = _Call(operator.getitem, _Call(atlas_orbits, "1 | 1"), 0)
        return operator.methodcaller("_make", tuple(self)), (any_row,)


@cache
def file_rows() -> tuple[Cells, ...]:
    """Return the cells of each row of the file, by the names of their columns."""
    text = files(__package__).joinpath("atlas.csv").read_text(encoding="ascii")
    return tuple(csv.DictReader(text.splitlines()))


def passport_text(passport: Passport) -> str:
    """Return a trivial ``passport`` as the file has it."""
    sides = passport.black_weights(), passport.white_weights()
    return " | ".join(power_notation(Counter(side)) for side in sides)


def _discriminant(text: str) -> Integer:
    """Multiply out a factorization such as ``(-1)*2^2*7``, faster than the grammar would."""
    powers = re.findall(r"(-?[0-9]+)\^?([0-9]*)", text)
    return Integer(math.prod(int(p) ** int(k or 1) for p, k in powers))


def _row(cells: Cells, is_swapped: bool) -> AtlasRow:
    r"""
    Return the orbit in these ``cells`` of the file, with its colors exchanged if ``is_swapped``.
    """
    tree, family = LWBPTree.from_constellation(cells["tree"]), cells["family"]
    if is_swapped:
        tree, family = tree.swap_colors(), re.sub(r"\[(.*) \| (.*)\]", r"[\2 | \1]", family)
    return AtlasRow(
        weight=Integer(cells["weight"]),
        passport=tree.passport(),
        size=Integer(cells["size"]),
        tree=tree,
        group=cells["group"],
        symmetry=Integer(cells["symmetry"]),
        field=cells["field"] or None,
        polynomial=QQ["x"](cells["polynomial"]) if cells["polynomial"] else None,
        discriminant=_discriminant(cells["discriminant"]) if cells["discriminant"] else None,
        proved=cells["proved"] == "yes",
        separated_by=tuple(cells["separated_by"].split()),
        alike=Integer(cells["alike"]),
        family=family or None,
    )


def _require_weight_in_atlas(weight: int, instead: str) -> None:
    """Refuse a total ``weight`` that is past the atlas, and name the call to make ``instead``."""
    if weight > LARGEST_WEIGHT:
        raise LimitError(f"the atlas ends at total weight {LARGEST_WEIGHT}; call {instead}")


def _lone_color(text: str) -> str | None:
    """Return the weights in ``text`` if they are those of one color, as in ``4 2 1`` or ``4.2.1``."""
    if _LIST.fullmatch(color := plain_spelling(bare_formula(text)).strip()):
        return color
    color = text.strip("|")
    if not re.fullmatch(r"[0-9\s^{}.,()\[\]]+", color):
        return None
    is_lone = color != text or re.fullmatch("[0-9^{}.]+", color) or len(read_parts(color)) == 1
    return color if is_lone else None


def _colors(data: Any) -> list[str]:
    r"""
    Return the user's black and white weights as the file would write them; ``""`` stands for any.

    A passport that cannot be in the atlas is refused.
    """
    if isinstance(data, str) and (color := _lone_color(text := plain_spelling(data).strip())):
        color = _colors(Passport(f"{color}|{color}"))[0]
        return ["", color] if text.startswith("|") else [color, ""]
    if isinstance(data, numbers.Integral):
        raise TypeError("for a total weight, say weight=n; a printed passport goes in quotes")
    passport = Passport(data)
    as_dessins.require_dessin(passport)
    _require_weight_in_atlas(passport.total_weight(), "LWBPTrees(passport).galois_orbits()")
    if passport != passport.trivial():
        raise ValueError(
            "the trees of the atlas have no labels but their weights; give passport.trivial(), "
            "or call LWBPTrees(passport).galois_orbits()"
        )
    return passport_text(passport).split(" | ")


def _has_colors(cells: Cells, colors: list[str]) -> bool:
    """Return whether the row has these black and white weights."""
    black, white = cells["passport"].split(" | ")
    return colors[0] in ("", black) and colors[1] in ("", white)


def _sizes(data: Any) -> range:
    """Return the sizes that the user gave as a number, a range, or text such as ``>100``."""
    if isinstance(data, range):
        return data
    if not isinstance(data, str):
        return range(size := whole_number("size", data, 1), size + 1)
    text = plain_spelling(data).lower().replace("≥", ">=").replace("≤", "<=").strip()
    text = re.sub(r"(?<=[0-9]),(?=[0-9]{3}\b)", "", text)
    sizes = range(0)
    if between := re.fullmatch(r"([0-9]{1,15})\s*(?:-|\.\.|to)\s*([0-9]{1,15})", text):
        sizes = range(int(between[1]), int(between[2]) + 1)
    elif bound := re.fullmatch(r"([<>]?)(=?)\s*([0-9]{1,15})", text):
        n, is_strict = int(bound[3]), bool(bound[1] and not bound[2])
        least = 1 if bound[1] == "<" else n + is_strict
        sizes = range(least, sys.maxsize if bound[1] == ">" else n + 1 - is_strict)
    if not sizes or sizes[-1] < 1:
        raise ValueError(f"give a positive size, or sizes as in '>100' or '2-5', not {data!r:.100}")
    return sizes


def _group_labels(data: Any) -> list[str]:
    """Return the labels, such as ``7T5``, of the transitive groups that the user asks for."""
    if isinstance(data, str) and not re.match(r"\s*[0-9]+[Tt]", data):
        return named_labels(data)
    # A label that the file has needs no GAP.
    if isinstance(data, str) and any(cells["group"] == data for cells in file_rows()):
        return [data]
    from ..dessins.monodromy import read_group

    group = read_group(data)
    _require_weight_in_atlas(group.degree, "trees_with_monodromy(group)")
    return [group.label()]


def _rows_with_field(rows: list[Cells], data: Any) -> list[Cells]:
    """Return the ``rows`` whose field of moduli is isomorphic to the field that the user gave."""
    f = field_polynomial(data)
    if f.degree() > LARGEST_FIELD:
        raise LimitError(
            f"the atlas has the fields up to degree {LARGEST_FIELD}; go through "
            f"atlas_orbits(size={f.degree()}), and compare each row.tree.moduli_field()"
        )
    if not f.is_irreducible():
        raise ValueError(f"{f!s:.100} is reducible, so it defines no field")
    texts = {cells["polynomial"] for cells in rows if int(cells["size"]) == f.degree()}
    fitting = {text for text in texts if are_isomorphic(f, QQ["x"](text))}
    return [cells for cells in rows if cells["polynomial"] in fitting]


@with_keywords_shown
def atlas_orbits(
    passport: Any = None,
    *,
    weight: Any = None,
    size: Any = None,
    group: Any = None,
    field: Any = None,
) -> list[AtlasRow]:
    r"""
    Return the Galois orbits of total weight at most 12 that meet all the given conditions.

    The orbits are looked up in a file, which has each passport in one of its two colorings. A
    question that reaches past the file is refused, so an empty list means that no orbit of
    total weight at most 12 fits.

    INPUT:

    - ``passport`` -- a passport without labels, in either coloring, or text with the weights of
      one color; the rows have that coloring, in which a lone color is black unless it follows a
      bar. A list in one pair of brackets, such as ``"[3, 3]"``, is one color
    - ``weight`` -- the total weight
    - ``size`` -- the number of trees in the orbit, a ``range`` of such numbers, or text such as
      ``">100"`` or ``"2-5"``
    - ``group`` -- the monodromy group. A label such as ``"7T5"`` or a permutation group finds one
      action, and a name such as ``"A7"`` finds all the actions of that abstract group
    - ``field`` -- the field of moduli up to isomorphism, of degree at most 12, as a number field,
      as text such as ``"sqrt(21)"`` or ``"Q(i)"``, or as any polynomial that defines it

    OUTPUT: a list of named tuples, whose names are the columns of the atlas

    EXAMPLES::

        sage: atlas_orbits("3 2^2 | 4 2 1")
        [Orbit of 3 trees of (3 2^2 -4 -2 -1) with group 7T6 over a field of degree 3,
         Orbit of 1 tree of (3 2^2 -4 -2 -1) with group 7T6 over Q]
        sage: x = polygen(QQ)
        sage: len(atlas_orbits(field=x^2 - 21)), len(atlas_orbits(field=x^3 - 4))
        (13, 8)
        sage: {row.field for row in atlas_orbits(group=PSL(3, 2))}
        {'Q(sqrt(-7))'}
        sage: sorted({row.group for row in atlas_orbits(group="GL(3,2)")})
        ['7T5', '8T37']
        sage: atlas_orbits("3 2^2", group="A7", size=range(2, 6), field="sqrt(21)")
        [Orbit of 2 trees of (3 2^2 -2^2 -1^3) with group 7T6 over Q(sqrt(21))]
        sage: atlas_orbits(weight=13)
        Traceback (most recent call last):
        ...
        LimitError: the atlas ends at total weight 12; call LWBPTrees(passport).galois_orbits()
    """
    colors = ["", ""] if passport is None else _colors(passport)
    rows = list(file_rows())
    if weight is not None:
        weight = whole_number("weight", weight, 1)
        _require_weight_in_atlas(weight, "LWBPTrees(passport).galois_orbits()")
        rows = [cells for cells in rows if int(cells["weight"]) == weight]
    if size is not None:
        sizes = _sizes(size)
        rows = [cells for cells in rows if int(cells["size"]) in sizes]
    if group is not None:
        labels = _group_labels(group)
        rows = [cells for cells in rows if cells["group"] in labels]
    rows = [
        cells for cells in rows if _has_colors(cells, colors) or _has_colors(cells, colors[::-1])
    ]
    if field is not None:
        rows = _rows_with_field(rows, field)
    return [_row(cells, not _has_colors(cells, colors)) for cells in rows]
