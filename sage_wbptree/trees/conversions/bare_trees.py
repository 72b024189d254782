r"""
A tree without its passport: a dictionary, a Dyck word, an ordered tree, a partition or a graph

A *bare tree* is a plane tree whose vertices have names, but as yet no weights.
"""

from __future__ import annotations

import numbers
import re
import reprlib
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ...algorithms import Rotation
from ...algorithms.rotations import spanning_order
from ...passports.labels import label_text
from ...runtime.limits import LimitError
from ...runtime.sage_parts import is_instance
from ...runtime.warning import warn
from ...structure.lists import MAX_VERTICES
from ...text.pasted import bare_formula
from ...weights import Weight
from ...weights.exact import exact_weight, in_common_ring
from ...weights.real_numbers import sign
from .graphs import graph_system, is_graph
from .printed_trees import Names, are_labels, has_negative_first_color, has_printed_order
from .reading import listed_neighbors

_DYCK_WORD = "sage.combinat.dyck_word", "DyckWord"
_BLOCK = r"\{[0-9]+(?:, [0-9]+)*\}"
_BLOCKS = re.compile(rf"\{{{_BLOCK}(?:, {_BLOCK})*\}}")
_IDENTITIES = (
    "these could be identity permutations or the leaves of an ordered tree; "
    "call from_constellation, or give an OrderedTree"
)


class BareTree(NamedTuple):
    """A ``rotation``, the user's ``names`` for its vertices, and the black one, if it is known."""

    rotation: Rotation
    names: Sequence[Hashable]
    black: int | None = 0


def _of_dyck_steps(steps: Iterable[bool]) -> BareTree:
    r"""
    Return the plane tree of a Dyck word, whose ``steps`` are true for an opening bracket.

    A true step goes down to a new child, and a false one back to the parent. The vertices are
    numbered in preorder, with the root as 0.
    """
    neighbors: list[list[int]] = [[]]
    path = [0]
    for is_down in steps:
        if is_down:
            neighbors[path[-1]].append(len(neighbors))
            path.append(len(neighbors))
            neighbors.append([path[-2]])
            if len(neighbors) > MAX_VERTICES:
                raise LimitError(f"the tree is over the limit of {MAX_VERTICES} vertices")
        elif path.pop() == 0:
            raise ValueError("this is no Dyck word: a bracket closes that was not opened")
    if path[1:]:
        raise ValueError("this is no Dyck word: a bracket is not closed")
    return BareTree(tuple(map(tuple, neighbors)), range(len(neighbors)))


def _of_brackets(text: str) -> BareTree:
    r"""
    Return the plane tree of a ``text`` of brackets, which is a Dyck word or a nested list.

    If one pair encloses all the rest, it is the root of a nested list when there are commas, and
    an edge when the brackets are round and there are none. Ambiguous text is refused.
    """
    word = re.sub(r"[\s,]", "", text)
    if not any(set(word) <= set(pair) for pair in ("()", "[]", "{}")):
        raise ValueError("a Dyck word or a nested list has brackets of one kind")
    tree = _of_dyck_steps(bracket in "([{" for bracket in word)
    is_round, has_commas = "(" in word, "," in text
    if is_round and has_commas and len(tree.rotation[0]) > 1:
        raise ValueError("a Dyck word has brackets of one kind, and no commas")
    if len(tree.rotation[0]) != 1 or (is_round and not has_commas):
        return tree
    if not has_commas:
        raise ValueError(
            "the outer brackets could be an edge, as in a Dyck word, or the root of an ordered "
            "tree; write a Dyck word with round brackets, or give an OrderedTree"
        )
    if word in ("(()())", "(()()())"):
        raise ValueError(_IDENTITIES)
    return _of_dyck_steps(bracket in "([{" for bracket in word[1:-1])


def _is_nested_sequence(data: Any) -> bool:
    """Whether ``data`` is tuples within tuples, or lists within lists, and nothing else."""
    pending = [data]
    for _ in range(MAX_VERTICES + 1):
        if type(node := pending.pop()) is not type(data) or type(data) not in (list, tuple):
            return False
        pending += node[: MAX_VERTICES + 1 - len(pending)]
        if not pending:
            return True
    raise LimitError(f"the tree is over the limit of {MAX_VERTICES} vertices")


def _of_ordered_tree(tree: Any) -> BareTree:
    r"""
    Return the plane tree of an ordered ``tree`` or of nested lists.

    The labels of the nodes become the names of the vertices if they are distinct.
    """
    steps, nodes, pending = [], [tree], [iter(tree)]
    while pending:
        child = next(pending[-1], None)
        steps.append(child is not None)
        if child is None:
            pending.pop()
        else:
            nodes.append(child)
            pending.append(iter(child))
    bare = _of_dyck_steps(steps[:-1])
    labels = [node.label() for node in nodes] if hasattr(tree, "label") else []
    return bare._replace(names=labels) if len(set(labels)) == len(nodes) else bare


def _places_in_blocks(partition: Any, what: str) -> list[tuple[bool, bool]]:
    r"""
    For each point in increasing order, return whether it is the first and the last of its block.

    A ``partition`` that has a crossing is refused, and is called ``what`` in the error.
    """
    blocks = {point: block for block in map(sorted, partition) for point in block}
    places, unfinished = [], []
    for point in sorted(blocks):
        block = blocks[point]
        if point == block[0]:
            unfinished.append(block)
        elif block is not unfinished[-1]:
            crossing = " and ".join(map(reprlib.repr, (block, unfinished[-1])))
            raise ValueError(f"the {what} crosses itself at {crossing}")
        if point == block[-1]:
            unfinished.pop()
        places.append((point == block[0], point == block[-1]))
    return places


def _of_partition(partition: Any) -> BareTree:
    r"""
    Return the bicolored plane tree of a noncrossing ``partition``.

    The points are the edges, and each block is a black vertex with its points in anticlockwise
    order. Vertex 0 is the white end of the least point.
    """
    if hasattr(partition, "passport") or not all(
        isinstance(point, numbers.Integral) for block in partition for point in block
    ):
        raise TypeError(
            "a tree is given by a noncrossing SetPartition of integers, and not of labels"
        )
    places = _places_in_blocks(partition, "partition")
    steps = (step for first, last in places for step in (first, not last))
    return _of_dyck_steps(steps)._replace(black=1)


def _of_neighbors(items: Iterable[tuple[Hashable, Sequence[Hashable]]]) -> BareTree:
    r"""
    Return the graph with these pairs (vertex, neighbors), in which leaves need no pair of their
    own.

    The graph is checked to be simple and undirected, but not to be a tree.
    """
    neighbors: dict[Hashable, Sequence[Hashable]] = {}
    for vertex, around in items:
        if vertex in neighbors:
            raise ValueError(f"vertex {label_text(vertex)} is given twice")
        neighbors[vertex] = around
    given = dict(neighbors)
    for vertex, around in given.items():
        for other in around:
            # A leaf need not be a key.
            if vertex not in neighbors.setdefault(other, [vertex]) and other not in given:
                raise ValueError(f"{label_text(other)} is no leaf, so it needs its neighbors")
    number = {vertex: i for i, vertex in enumerate(neighbors)}
    rotation = tuple([tuple([number[u] for u in around]) for around in neighbors.values()])
    names = list(neighbors)
    darts = Counter((v, u) for v, around in enumerate(rotation) for u in around)
    for (v, u), count in darts.items():
        a, b = label_text(names[v]), label_text(names[u])
        if count > 1 or u == v:
            raise ValueError(f"the edge from {a} to {b} is a loop or stands twice; use weights=")
        if (u, v) not in darts:
            raise ValueError(f"{a} lists {b}, which does not list it")
    return BareTree(rotation, names)


def _of_dictionary(data: Any) -> BareTree:
    """Return the tree of a dictionary of neighbors, or of its text, and refuse any other graph."""
    items = listed_neighbors(data)
    try:
        tree = _of_neighbors(items)
        _require_tree(tree)
    except ValueError as error:
        # Python may have read two unquoted labels, such as 1_1 and 11, as one number.
        names = [name for name, _ in items]
        if all(isinstance(name, numbers.Real) for name in names) and has_printed_order(names):
            raise ValueError(f"{error}; if this is a printed tree, put it in quotes") from None
        raise
    return tree


def _is_printed_partition(text: str) -> bool:
    """Whether ``text`` is disjoint blocks of numbers, as Sage prints a ``SetPartition``."""
    if not _BLOCKS.fullmatch(text):
        return False
    points = re.findall("[0-9]+", text)
    return len(set(points)) == len(points)


def bare_tree(data: Any) -> BareTree | None:
    r"""
    Return the tree that ``data`` gives, or ``None`` if it is none of these kinds.

    EXAMPLES::

        sage: from sage_wbptree.trees.conversions.bare_trees import bare_tree
        sage: bare_tree("(()())").rotation
        ((1,), (0, 2, 3), (1,), (1,))
    """
    if isinstance(data, str):
        data = bare_formula(data)
        if re.fullmatch(r"[\s()\[\]{},]*", data):
            are_identities = re.fullmatch(r"\[\(\)(,\(\))+\]", re.sub(r"\s", "", data))
            return None if are_identities else _of_brackets(data)
        if _is_printed_partition(data):
            raise ValueError(
                "this looks like a set partition; give SetPartition([[...], ...]) of it"
            )
    if isinstance(data, Mapping) or (isinstance(data, str) and re.search(":(?!=)", data)):
        return _of_dictionary(data)
    if _is_nested_sequence(data):
        if data[:4] in (((), ()), ((), (), ())):
            raise ValueError(_IDENTITIES)
        if data == ():
            raise ValueError("the tree has no edge; if this is a Dyck word, put it in quotes")
        return _of_ordered_tree(data)
    if is_graph(data):
        return _of_neighbors(graph_system(data).items())._replace(black=None)
    if is_instance(data, "sage.combinat.ordered_tree", "OrderedTree"):
        return _of_ordered_tree(data)
    if is_instance(data, "sage.combinat.perfect_matching", "PerfectMatching"):
        return _of_dyck_steps(is_first for is_first, _ in _places_in_blocks(data, "matching"))
    if is_instance(data, "sage.combinat.set_partition", "SetPartition"):
        return _of_partition(data)
    return _of_dyck_steps(map(bool, data)) if _is_dyck_word(data) else None


def _vertex(tree: BareTree, numbers: Mapping[Hashable, int], given: Any) -> int:
    r"""
    Return the number of the vertex that is named ``given``, or whose name prints as ``given``
    does.

    The dictionary ``numbers`` gives the number of each name.
    """
    with suppress(TypeError):
        if given in numbers:
            return numbers[given]
    for vertex, name in enumerate(tree.names):
        if str(name) == str(given):
            return vertex
    raise ValueError(f"{reprlib.repr(given)} is not a vertex of this tree")


def _edge_weights(tree: BareTree, parents: list[int], weights: Any) -> list[Weight]:
    r"""
    Return the weight of the edge from each of the vertices 1, 2, ... to its parent.

    The user's ``weights`` are one number for all edges, a list with a number for each edge, a
    dictionary ``{(u, v): weight}``, or triples ``(u, v, weight)``. An edge that is not named
    weighs 1.
    """
    count = len(parents) - 1
    if isinstance(weights, Mapping):
        weights = [
            (*ends, w) if isinstance(ends, (tuple, frozenset)) else (ends,)
            for ends, w in weights.items()
        ]
    elif not isinstance(weights, (list, tuple)):
        return [exact_weight(weights)] * count
    elif weights and not any(isinstance(item, (list, tuple)) for item in weights):
        if not isinstance(tree.names, range) or len(weights) != count:
            raise ValueError(
                "a list of weights has one for each opening bracket; "
                "for named vertices give {(u, v): weight}"
            )
        return list(map(exact_weight, weights))
    found: dict[int, Weight] = {}
    numbers = {name: i for i, name in enumerate(tree.names)}
    for item in weights:
        if not isinstance(item, (list, tuple)) or len(item) != 3:
            raise ValueError(f"weights are given as {{(u, v): weight}}, not {reprlib.repr(item)}")
        u, v = (_vertex(tree, numbers, end) for end in item[:2])
        edge = f"edge from {label_text(item[0])} to {label_text(item[1])}"
        if parents[u] != v and parents[v] != u:
            raise ValueError(f"there is no {edge}")
        weight = exact_weight(item[2])
        if sign(found.setdefault(u if parents[u] == v else v, weight) - weight):
            raise ValueError(f"the {edge} has two weights")
    return [found.get(vertex, exact_weight(1)) for vertex in range(1, count + 1)]


def _require_tree(tree: BareTree) -> None:
    """Refuse a graph that has no edge, is not connected, or has a cycle."""
    n = len(tree.rotation)
    if n < 2:
        raise ValueError("the tree has no edge")
    if len(spanning_order(tree.rotation, [0])[0]) < n:
        raise ValueError("this is no tree: it is not connected")
    if sum(map(len, tree.rotation)) > 2 * n - 2:
        raise ValueError("this is no tree: it has a cycle")


def _vertex_weights(tree: BareTree, weights: Any, black: Any) -> Sequence[Weight]:
    r"""
    Return for each vertex the sum of the ``weights`` of its edges, negated if it is white.

    The user's vertex ``black``, or else the tree's own, fixes the coloring.
    """
    order, parents = spanning_order(tree.rotation, [0])
    edges = in_common_ring(_edge_weights(tree, parents, weights))[1]
    for vertex, weight in enumerate(edges, 1):
        if sign(weight) <= 0:
            a, b = (label_text(tree.names[end]) for end in (parents[vertex], vertex))
            raise ValueError(f"the edge from {a} to {b} has weight {weight}, which is not positive")
    colors, totals = [1] * len(order), [0 * edges[0]] * len(order)
    for vertex in order[1:]:
        colors[vertex] = -colors[parents[vertex]]
        totals[vertex] += edges[vertex - 1]
        totals[parents[vertex]] += edges[vertex - 1]
    numbers = {name: i for i, name in enumerate(tree.names)}
    first = colors[(tree.black or 0) if black is None else _vertex(tree, numbers, black)]
    return [first * color * total for color, total in zip(colors, totals)]


def weighted(tree: BareTree, data: Any, weights: Any, black: Any) -> Sequence[Weight]:
    """Return the signed weight of each vertex of ``tree``, which was read from ``data``."""
    _require_tree(tree)
    names = Names(tree.rotation, tree.names, data, tree.black == 0, black is not None)
    if is_graph(data) and weights is None and any(w is not None for w in data.edge_labels()):
        weights = [(u, v, 1 if w is None else w) for u, v, w in data.edge_iterator()]
    if isinstance(weights, str) and weights == "vertices":
        return names.required_weights()
    if weights is None and names.are_read_as_weights():
        return names.weights
    if black is None:
        tree = tree._replace(black=_default_black(tree, names, weights))
    return _vertex_weights(tree, 1 if weights is None else weights, black)


def _default_black(tree: BareTree, names: Names, weights: Any) -> int:
    r"""
    Return a black vertex of ``tree``, where the user has named none.

    The signs of our own labels decide the colors. Those of other names do so only in a graph, which
    has no first vertex.
    """
    if tree.black is None:
        if not names.fit:
            raise ValueError("the graph has two colorings; name one vertex as black=")
        return 0 if sign(names.weights[0]) > 0 else tree.rotation[0][0]
    if has_negative_first_color(tree.rotation, tree.names):
        if are_labels(tree.names):
            return tree.rotation[0][0]
        are_mere_names = isinstance(weights, numbers.Integral) and weights == 1
        if not are_mere_names:
            warn(
                "the names with a minus sign were taken as black, since one of them stands first; "
                "name a black vertex as black="
            )
    return tree.black


def is_weighted_word(data: Any) -> bool:
    """Return whether ``data`` is a pair of a ``DyckWord`` and a list, which has its weights."""
    is_pair = isinstance(data, (tuple, list)) and len(data) == 2
    return is_pair and is_instance(data[0], *_DYCK_WORD) and isinstance(data[1], (tuple, list))


def _is_dyck_word(data: Any) -> bool:
    """Return whether ``data`` is a ``DyckWord``, or a list of zeros and ones."""
    is_steps = (
        isinstance(data, list) and data and all(isinstance(x, numbers.Integral) for x in data)
    )
    return is_instance(data, *_DYCK_WORD) or bool(is_steps and {*data} <= {0, 1})


def rooted_tree(data: Any) -> BareTree | None:
    """Return the tree of a Dyck word or a set partition, whose root joins 0 and 1, or else ``None``."""
    is_brackets = isinstance(data, str) and re.fullmatch(r"[\s()]+", data)
    is_partition = is_instance(data, "sage.combinat.set_partition", "SetPartition")
    return bare_tree(data) if is_brackets or is_partition or _is_dyck_word(data) else None
