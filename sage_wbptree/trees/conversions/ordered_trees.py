r"""
Rooted trees as Sage's ordered trees, Dyck words and set partitions, and back from labelled ones

EXAMPLES:

The path with three edges has three rooted forms. They give the three noncrossing partitions of
`\{1, 2, 3\}` into two blocks::

    sage: from sage_wbptree.trees.conversions.ordered_trees import set_partition
    sage: from sage_wbptree.trees.trees import system_of
    sage: partitions = [set_partition(system_of(T)) for T in RootedLWBPTrees("2 1 | 2 1")]
    sage: sorted(sorted(map(sorted, p)) for p in partitions)
    [[[1], [2, 3]], [[1, 2], [3]], [[1, 3], [2]]]
"""

from __future__ import annotations

import reprlib
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from sage.rings.integer import Integer

from ...algorithms.rotations import contour, preorder
from ...passports.labels import AnyLabel, label_text
from ...runtime.limits import LimitError
from ...runtime.sage_parts import is_instance, require
from ...weights import Weight
from ...weights.real_numbers import is_rational
from ..rotation_system import RotationSystem

if TYPE_CHECKING:
    from sage.combinat.dyck_word import DyckWord
    from sage.combinat.ordered_tree import LabelledOrderedTree
    from sage.combinat.set_partition import SetPartition

# Sage's ordered trees recurse once for each level, so deeper ones could overflow the stack.
MAX_DEPTH = 200


def ordered_tree_of(rooted: RotationSystem) -> LabelledOrderedTree:
    """Return the labelled ordered tree of a ``rooted`` tree."""
    require("an ordered tree", "graphs")
    from sage.combinat.ordered_tree import LabelledOrderedTree

    vertices, parents = preorder(rooted.rotation, *rooted.marks)
    depths = [0]
    for parent in parents[1:]:
        depths.append(depths[parent] + 1)
    if max(depths) > MAX_DEPTH:
        raise LimitError(
            f"the tree is {max(depths)} deep, and the limit for Sage's recursive ordered trees "
            f"is {MAX_DEPTH}; use to_graph"
        )
    children: list[list[LabelledOrderedTree]] = [[] for _ in range(len(vertices) + 1)]
    for i in reversed(range(len(vertices))):
        label = rooted.labels[vertices[i]]
        children[parents[i]].append(LabelledOrderedTree(children[i][::-1], label=label))
    return children[-1][0]


def ordered_tree_system(tree: Any) -> tuple[dict[AnyLabel, list[AnyLabel]], AnyLabel, AnyLabel]:
    """Return the rotation system of a labelled ordered ``tree``, its root and the first child."""
    if not is_instance(tree, "sage.combinat.ordered_tree", "LabelledOrderedTree"):
        raise TypeError(f"{reprlib.repr(tree)} is not a labelled ordered tree; give one of Sage's")
    if not len(tree):
        raise ValueError("the ordered tree has no edge")
    system: dict[AnyLabel, list[AnyLabel]] = {}
    pending: list[tuple[LabelledOrderedTree, list[AnyLabel]]] = [(tree, [])]
    while pending:
        node, above = pending.pop()
        if node.label() in system:
            raise ValueError(f"the label {label_text(node.label())} stands twice")
        system[node.label()] = above + [child.label() for child in node]
        pending += [(child, [node.label()]) for child in node]
    return system, tree.label(), tree[0].label()


def _require_ordinary(system: RotationSystem, error: str) -> None:
    if any(not is_rational(weight) or weight != 1 for weight in system.edge_weights().values()):
        raise ValueError(error)


def dyck_word(
    system: RotationSystem, with_weights: bool
) -> DyckWord | tuple[DyckWord, list[Weight]]:
    """Return the Dyck word of the standard walk round a tree, and perhaps the weights of its edges."""
    from sage.combinat.dyck_word import DyckWord

    walk = contour(system.rotation, *system.standard_start())
    seen, steps, weights, edges = {walk[0]}, [], [], system.edge_weights()
    for dart in pairwise([*walk, walk[0]]):
        steps.append(int(dart[1] not in seen))
        if steps[-1]:
            seen.add(dart[1])
            weights.append(edges[dart] if dart in edges else edges[dart[1], dart[0]])
    if with_weights:
        return DyckWord(steps), weights
    _require_ordinary(
        system,
        "a Dyck word has no weights, and an edge of this tree does not weigh 1; say weights=True",
    )
    return DyckWord(steps)


def set_partition(rooted: RotationSystem) -> SetPartition:
    """Return the noncrossing partition of an ordinary tree, in which the root edge is 1."""
    from sage.combinat.set_partition import SetPartition

    _require_ordinary(
        rooted,
        "a set partition has no weights, and an edge of this tree does not weigh 1; "
        "call to_dyck_word(weights=True)",
    )
    blocks: dict[int, list[Integer]] = {}
    for point, black in enumerate(contour(rooted.rotation, *rooted.marks[::-1])[1::2], 1):
        blocks.setdefault(black, []).append(Integer(point))
    return SetPartition(blocks.values())
