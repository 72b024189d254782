r"""
Reading permutations as papers, GAP, Magma, Mathematica, Sage and the LMFDB write them
"""

from __future__ import annotations

import numbers
import re
import reprlib
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from sage.combinat.combinat import CombinatorialObject
from sage.structure.element import Element, parent
from sage.structure.list_clone import ClonableArray

from ..runtime.sage_parts import is_instance
from ..structure.lists import is_permutation, is_sequence, items_of, refuse_interface
from ..text.pasted import NAMING, bare_formula, parts_on_lines
from ..text.tokens import Token, split_tokens, tokenize
from .groups import require_degree
from .triples import Images, face_permutation

_IDENTITY = ("id", "e", "1")
_NAMING = re.compile(rf"(?<![\w\\]){NAMING}")
_MAGMA_GROUP = re.compile(r"Sym(?:metricGroup)?\(\s*([0-9]{1,7})\s*\)")
# A printed list of pairs or triples, as Sage prints the edges of a graph.
_EDGES = re.compile(r"\[(?:\([^(),]+(?:,[^(),]+){1,2}\)(?:,\s*|\]\Z))+")
# Patterns in the names of the black, the white and the face permutation, as in sigma_0.
_ROLES = "black|0", "white|1", "face|inf|∞"
# Patterns of other printed forms of a tree, each with advice on how to read that form.
_OTHER_TEXTS = {
    r"\\begin\{tikz": "a picture cannot be read, so paste the tree as repr prints it",
    r"\A[^\s\[]+\[.*\[\]|\AGraph on": "give a graph or an ordered tree itself, and not its text",
    r"\AConstellation of": "for a constellation C, give C itself or the text of C.g()",
    r"\A\[1(?:, 1)*, 0[01, ]*\]\Z": "give a Dyck word as a list without quotes, or as brackets",
    r"(?<![\w\\])[xzt] ?(?:[-+^²³)]|\*\*|\Z)(?![^=]{0,9}=)": (
        "for a map call LWBPTree.from_belyi_map, and for two polynomials "
        "LWBPTree.from_davenport_zannier_pair(P, Q)"
    ),
}


class _Permutation(NamedTuple):
    r"""
    The ``images`` of the points that the user named; all other points are fixed.

    If it was given as a list of images, ``first`` is its least point, 0 or 1, and otherwise
    ``None``.
    """

    images: dict[Hashable, Hashable]
    first: int | None = None


def _require_usual_order(text: str) -> None:
    r"""
    Refuse ``text`` whose permutations have names that contradict the order black, white, faces.
    """
    names = [match["name"] for match in _NAMING.finditer(text)][:3]
    roles = [[i for i, role in enumerate(_ROLES) if re.search(role, name)] for name in names]
    if all(roles) and roles != sorted(roles):
        raise ValueError(
            f"the permutations are read in the order given, and they are named {', '.join(names)}; "
            "put them in the order black, white, faces, or leave out the names and use faces="
        )


def _may_be_edges(data: Any) -> bool:
    """Whether ``data`` looks like the edges of a graph: pairs or triples, or their printed list."""
    if isinstance(data, str):
        return bool(_EDGES.fullmatch(data))
    is_listed = isinstance(data, (list, tuple, set)) and all(
        isinstance(item, (list, tuple, set, frozenset)) and len(item) in (2, 3) for item in data
    )
    return (is_listed and bool(data)) or is_instance(data, "sage.graphs.views", "EdgesView")


def _advice(data: Any) -> str:
    r"""
    Return a clause for an error message if ``data`` looks like another form of a tree, or ``""``.

    The clause names the call that reads that form.
    """
    if _may_be_edges(data):
        return (
            "; if these are edges, give the order about each vertex too: call "
            "LWBPTree({vertex: [neighbors anticlockwise]}), or LWBPTree(G, black=v) for "
            "G = Graph(edges) with an embedding or positions"
        )
    texts = _OTHER_TEXTS.items() if isinstance(data, str) else ()
    return next((f"; {advice}" for pattern, advice in texts if re.search(pattern, data)), "")


def _tokens(text: str) -> tuple[Token, ...]:
    r"""
    Return the tokens of ``text``, once it is reduced to brackets and numbers.

    Quotes, names such as ``a :=``, GAP's ``Group`` and Magma's ``Sym(n)`` are dropped. Magma's
    identity and Mathematica's ``Cycles`` are rewritten in cycle notation.
    """
    text = _NAMING.sub("", bare_formula(re.sub("['\"]", "", text)))
    text = re.sub(rf"Id\((?:{_MAGMA_GROUP.pattern}|\$|\w{{1,30}})\)", "()", text)
    text = re.sub(rf"{_MAGMA_GROUP.pattern}\s*[|!]", "", text)
    text = re.sub(r"Cycles\[([{}0-9,\s]*)\]", lambda match: _as_cycles(match[1]), text)
    return tokenize(text.strip().removeprefix("Group"))


def _as_cycles(lists: str) -> str:
    """Rewrite Mathematica's ``{{1, 2}, {3, 4}}`` as ``(1, 2)(3, 4)``."""
    return "".join(f"({cycle})" for cycle in re.findall(r"\{([0-9,\s]*)\}", lists))


def _refuse_if_also_images(cycles: Sequence[Sequence[Any]]) -> None:
    r"""
    Refuse permutations given as one cycle each, if all could be lists of images of one degree too.
    """
    if cycles and all(len(p) == len(cycles[0]) > 1 and _least_point(p) is not None for p in cycles):
        raise ValueError(
            f"{reprlib.repr(tuple(cycles[0]))} could be one cycle or the images; "
            "write [(1, 2, 3)] for a cycle, and [1, 2, 3] for images"
        )


def _points(group: Token) -> list[str]:
    """Return the numbers within one pair of brackets, as text, and refuse anything else there."""
    points = [token for token in group.inside if token.kind != ","]
    for token in points:
        if token.kind != "number" or not token.text.isdigit() or len(token.text) > 10**4:
            raise token.error("a point of a permutation must be a number from 0 or 1 on")
    return [token.text for token in points]


def _is_flat(token: Token) -> bool:
    """Whether no further brackets stand within this pair of brackets."""
    return all(inner.kind != "group" for inner in token.inside)


def _groups(tokens: Sequence[Token], separator: str, cause: str) -> list[Token]:
    """Return the bracketed groups; any token but these and ``separator`` is refused for ``cause``."""
    for token in tokens:
        if token.kind not in ("group", separator):
            raise token.error(cause)
    return [token for token in tokens if token.kind == "group"]


def _cycles_or_images(tokens: Sequence[Token]) -> Sequence[str | list[str]]:
    r"""
    Return one permutation as its list of cycles, or as its list of images if it is ``[2, 1, 3]``.

    The points stay text, since ``(123)`` may yet turn out to mean ``(1 2 3)``.
    """
    if len(tokens) == 1 and tokens[0].text in _IDENTITY:
        return [[]]
    tokens = _groups(tokens, "*", "a permutation is written as cycles, such as (1,2,3)(4,5)")
    if len(tokens) == 1 and not _is_flat(tokens[0]):
        tokens = _groups(tokens[0].inside, ",", "this point stands outside the cycles")
    elif len(tokens) == 1 and tokens[0].text == "[":
        return _points(tokens[0])
    return [_points(token) for token in tokens] or [[]]


def _from_tokens(permutations: list[Sequence[Token]]) -> list[list[int | tuple[int, ...]]]:
    r"""
    Return each of the tokenized ``permutations`` as a list of cycles (tuples) or of images
    (integers).

    If no cycle of any of them has two numbers, each digit is a point, as in ``(123)(45)``.
    """
    written = list(map(_cycles_or_images, permutations))
    if all(len(p) == 1 and p[0].text == "{" and _is_flat(p[0]) for p in permutations):
        _refuse_if_also_images([[int(x[:10]) for x in _points(p[0])] for p in permutations])
    cycles = [item for items in written for item in items if isinstance(item, list)]
    # Read as one point, each (123) would be fixed; so it is the compact (1 2 3).
    is_compact = all(len(cycle) < 2 for cycle in cycles)

    def number(text: str) -> int:
        if len(text) > 9:
            raise ValueError(f"the point {text:.20} is too large")
        return int(text)

    return [
        [
            tuple(map(number, "".join(item) if is_compact else item))
            if isinstance(item, list)
            else number(item)
            for item in items
        ]
        for items in written
    ]


def _split_into_permutations(text: str) -> list[Sequence[Token]]:
    r"""
    Return the tokens of each permutation in ``text``.

    Commas, semicolons or vertical bars separate the permutations, or else each has a line.
    """
    tokens = _tokens(text)
    while len(tokens) == 1 and tokens[0].kind == "group" and not _is_flat(tokens[0]):
        tokens = tokens[0].inside
    items = [item for item in split_tokens(tokens, ",", "|") if item]
    lines = parts_on_lines(bare_formula(text))
    return list(map(_tokens, lines)) if len(items) == 1 and lines else items


def _are_points(items: Sequence[Any]) -> bool:
    """Whether all ``items`` are integers, and none is a boolean."""
    return all(isinstance(item, numbers.Integral) and not isinstance(item, bool) for item in items)


def _least_point(images: Sequence[Any]) -> int | None:
    r"""
    Return 0 if ``images`` is a permutation of 0, ..., n-1, 1 if of 1, ..., n, and else ``None``.
    """
    first = int(0 not in images)
    is_valid = _are_points(images) and sorted(images) == list(range(first, first + len(images)))
    return first if is_valid else None


def _from_cycles(cycles: Sequence[Any]) -> _Permutation:
    """Return the permutation with these ``cycles``, which must be disjoint."""
    images: dict[Hashable, Hashable] = {}
    for cycle in cycles:
        if not _are_points(cycle) or min(cycle, default=0) < 0:
            raise ValueError(f"the points of the cycle {reprlib.repr(cycle)} are not 0, 1, 2, ...")
        for i, point in enumerate(cycle):
            if int(point) in images:
                raise ValueError(f"the point {point} stands twice; the cycles must be disjoint")
            images[int(point)] = int(cycle[(i + 1) % len(cycle)])
    return _Permutation(images)


def _require_sequence(value: Any, kinds: str) -> None:
    r"""
    Refuse a ``value`` that is no sequence; the error says that it is neither of the ``kinds``.
    """
    if not is_sequence(value):
        if is_instance(value, "sage.combinat.abstract_tree", "AbstractTree"):
            raise ValueError("this kind of tree does not tell a plane tree; give an OrderedTree")
        raise TypeError(f"{reprlib.repr(value)} is neither {kinds}")


def _is_list_of_lists(value: Any) -> bool:
    r"""
    Whether ``value`` is a list, perhaps empty, whose items are all lists, as in an ordered tree.
    """
    has_items = isinstance(value, (list, ClonableArray, CombinatorialObject))
    return has_items and all(isinstance(item, (list, ClonableArray)) for item in value)


def _read_permutation(permutation: Any) -> _Permutation:
    r"""
    Read one permutation: an element of a group of Sage or GAP, cycles, or a list of images.

    A tuple of points is one cycle.
    """
    refuse_interface(permutation)
    if is_instance(permutation, "sage.libs.gap.element", "GapElement_Permutation"):
        return _from_cycles(permutation.Cycles(permutation.MovedPoints()).sage() or [()])
    if hasattr(parent(permutation), "domain"):
        images = {point: permutation(point) for point in permutation.parent().domain()}
        if set(images.values()) != set(images):
            raise ValueError(f"{reprlib.repr(permutation)} is no bijection of its domain")
        return _Permutation(images)
    _require_sequence(permutation, "a permutation, its cycles nor a list of images")
    require_degree(len(permutation))
    items = list(permutation if is_permutation(permutation) else items_of(permutation))
    if len(items) > 1 and all(is_sequence(item) and not len(item) for item in items):
        raise ValueError("a cycle is empty; for nested lists, give an OrderedTree")
    if items and all(map(is_sequence, items)):
        return _from_cycles([list(items_of(cycle)) for cycle in items])
    if isinstance(permutation, tuple):
        return _from_cycles([items])
    if (first := _least_point(items)) is None:
        raise ValueError(
            f"{reprlib.repr(permutation)} is not a permutation of 1, ..., {len(items)}; "
            "a list holds the images, and a cycle is a tuple"
        )
    return _Permutation(
        {first + i: int(image) for i, image in enumerate(items)}, first if items else None
    )


def _listed_permutations(data: Any) -> list[Any]:
    r"""
    Return the permutations in a constellation, a text or a sequence, with any text parsed.

    A sequence of more than three items gives as many times ``None``, since only its length is
    reported.
    """
    refuse_interface(data)
    if isinstance(data, Element) and hasattr(data, "braid_group_action"):
        return list(data.g())
    if isinstance(data, str):
        _require_usual_order(data)
        return list(_from_tokens(_split_into_permutations(data)))
    if is_instance(data, "sage.groups.perm_gps.permgroup", "PermutationGroup_generic") or (
        is_instance(data, "sage.libs.gap.element", "GapElement") and data.IsGroup()
    ):
        raise ValueError(
            "a group does not determine a dessin; give its black and its white generator in a list. "
            "PermutationGroup may reorder its generators, unless it is given canonicalize=False"
        )
    _require_sequence(data, "a constellation nor its permutations")
    given: list[Any] = list(items_of(data)) if len(data) < 4 else [None] * len(data)
    # Sage's constellations take None for the permutation that the others determine.
    given = given[:2] if len(given) == 3 and given[2] is None else given
    texts = iter(_from_tokens([_tokens(item) for item in given if isinstance(item, str)]))
    if all(type(p) is tuple for p in given):
        _refuse_if_also_images(given)
    return [next(texts) if isinstance(item, str) else item for item in given]


def read_triple(data: Any) -> list[Images]:
    r"""
    Return the three permutations, on `0, \dots, n-1`, of a constellation, a triple or a pair.

    EXAMPLES::

        sage: from sage_wbptree.dessins.notation import read_triple
        sage: read_triple("[ ( 1, 2, 3), (3 4) ]")
        [[1, 2, 0, 3], [0, 1, 3, 2], [2, 0, 3, 1]]
    """
    try:
        return _triple(data)
    except (ValueError, TypeError) as error:
        if advice := _advice(data):
            raise type(error)(f"{error}{advice}") from None
        raise


def _triple(data: Any) -> list[Images]:
    r"""
    Do the work of :func:`read_triple`, which only adds advice to the errors.

    The points are renumbered from 0. A third permutation is checked if it is given, and else
    computed.
    """
    given = _listed_permutations(data)
    if len(given) not in (2, 3):
        raise ValueError(
            f"a dessin has three permutations (black, white, faces), and this has {len(given)}"
        )
    maps = list(map(_read_permutation, given))
    points = list({point: None for read in maps for point in read.images})
    if not points and all(map(_is_list_of_lists, given)):
        raise ValueError("the permutations are empty; for nested lists, give an OrderedTree")
    # Magma's Sym(n) names the points that no cycle moves.
    for degree in map(int, _MAGMA_GROUP.findall(data) if isinstance(data, str) else ()):
        if degree > max(len(points), 1):
            raise ValueError(
                f"this is no weighted tree: the dessin is not connected, since only {len(points)} "
                f"of its {degree} points stand in a cycle"
            )
    firsts = {read.first for read in maps} - {None}
    if 1 in firsts and 0 in points:
        raise ValueError("one permutation numbers the points from 0, and another from 1")
    if _are_points(points) and not any(hasattr(parent(item), "domain") for item in given):
        _require_no_gap(set(points))
    number = {point: i for i, point in enumerate(points or [1])}
    first, second, *third = ([number[read.images.get(p, p)] for p in number] for read in maps)
    # Either order of multiplication will do, since two of the three determine the dessin.
    products = face_permutation(first, second), face_permutation(second, first)
    if third and third[0] not in products:
        raise ValueError("the product of the three permutations is not the identity")
    return [first, second, third[0] if third else products[0]]


def _require_no_gap(points: set[Hashable]) -> None:
    r"""
    Refuse ``points`` that are not consecutive from 0 or 1; a missing one would be an isolated
    edge.
    """
    first = int(0 not in points)
    for point in range(first, first + len(points)):
        if point not in points:
            raise ValueError(
                f"this is no weighted tree: the dessin is not connected, since no cycle has {point}"
            )
