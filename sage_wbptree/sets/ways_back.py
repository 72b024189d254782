r"""
The class methods that make a tree from other objects
"""

from __future__ import annotations

from typing import Any

from ..dessins.groups import read_permutations
from ..dessins.triples import Images, tree_of
from ..passports.passport import Passport
from .graphs import graph_labels, graph_system
from .ordered_trees import ordered_tree_system
from .rotation_input import named_by_labels


def _relabeled(passport: Passport, labels: Any, system: Any, zero_edges: bool = False) -> Any:
    from .trees import LWBPTrees

    names = named_by_labels(passport, labels)
    trees = LWBPTrees(passport, zero_edges=zero_edges)
    return trees({names[v]: [names[u] for u in around] for v, around in system.items()}), names


def tree_of_permutations(black: Images, white: Images) -> Any:
    r"""
    Return the tree, of a trivial passport, with these permutations of `0, \dots, n-1`.

    EXAMPLES::

        sage: from sage_wbptree.sets.ways_back import tree_of_permutations
        sage: tree_of_permutations([1r, 0r, 2r], [2r, 0r, 1r])
        {2: [-3], 1: [-3], -3: [2, 1]}
    """
    weights, rotation = tree_of(black, white)
    return _relabeled(Passport(weights), dict(enumerate(weights)), dict(enumerate(rotation)))[0]


class WaysBack:
    r"""
    Mixin of :class:`LWBPTree`.

    EXAMPLES::

        sage: T = LWBPTrees("2 1 | 3").first()
        sage: LWBPTree.from_json(T.to_json()) == T
        True
    """

    @classmethod
    def from_constellation(cls, constellation: Any) -> Any:
        r"""
        Return the tree of a dessin, in its trivial passport, or say why it is no weighted tree.

        INPUT: a Sage ``Constellation``, or two or three permutations or lists of
        images. The first two turn the strands anticlockwise about the black and
        the white vertices. A third is only checked: the product must be the
        identity, from left to right as in Sage or from right to left.

        EXAMPLES::

            sage: LWBPTree.from_constellation([[2, 1, 3], [3, 1, 2], [1, 3, 2]])
            {2: [-3], 1: [-3], -3: [2, 1]}
            sage: LWBPTree.from_constellation(Constellation(["(1,2,3)", "(1,2,3)", None]))
            Traceback (most recent call last):
            ...
            ValueError: this is no weighted tree: the dessin has genus 1
        """
        return tree_of_permutations(*read_permutations(constellation))

    @classmethod
    def from_graph(cls, graph: Any, black: Any = None) -> Any:
        r"""
        Return the tree of a Sage ``graph`` with an embedding, which is clockwise.

        For a graph that is not from :meth:`to_graph`, name one ``black`` vertex.
        Its vertices then become labels, and an edge with no label weighs 1.

        EXAMPLES::

            sage: T = LWBPTrees("3 1^2 | 4 1").first()
            sage: LWBPTree.from_graph(T.to_graph()) == T
            True
            sage: G = Graph([("o", "x", 2), ("o", "y", 1), ("o", "z", 1)])
            sage: G.set_embedding({"o": ["x", "y", "z"], "x": ["o"], "y": ["o"], "z": ["o"]})
            sage: LWBPTree.from_graph(G, black="o")
            {o: [x, z, y], x: [o], y: [o], z: [o]}
        """
        system = graph_system(graph)
        passport, labels = graph_labels(graph, black)
        zero_edges = passport.is_full() and 0 in graph.edge_labels()
        tree, names = _relabeled(passport, labels, system, zero_edges)
        return tree.parent()(graph.relabel(names, inplace=False))

    @classmethod
    def from_ordered_tree(cls, tree: Any, passport: Any) -> Any:
        r"""
        Return the rooted tree of a labelled ordered ``tree``, whose labels are vertices of ``passport``.

        The passport is needed since labels need not tell the weights.

        EXAMPLES::

            sage: R = RootedLWBPTrees("3 1_1 1_2 | 4 1").first()
            sage: LWBPTree.from_ordered_tree(R.to_ordered_tree(), R.passport()) == R
            True
        """
        from .marked import RootedLWBPTrees

        system, *marks = ordered_tree_system(tree)
        return RootedLWBPTrees(passport)(system, *marks)

    @classmethod
    def from_json(cls, source: Any) -> Any:
        r"""
        Return the tree, forest or marked form that :meth:`to_json` wrote.

        INPUT: the JSON as text, bytes, a ``Path``, an open file or a dictionary.

        EXAMPLES::

            sage: R = RootedLWBPTrees("sqrt(2) 1 | 1+sqrt(2)").first()
            sage: LWBPTree.from_json(R.to_json()) == R
            True
        """
        from .json_forests import read_forest

        return read_forest(source)
