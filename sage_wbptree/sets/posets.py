r"""
The poset of partitions under refinement
"""

from __future__ import annotations

from operator import methodcaller
from typing import Any

from sage.rings.integer_ring import ZZ

from ..algorithms.limits import afford, as_float
from ..drawing.posets import poset_scene
from ..drawing.scene import Words
from ..sage_parts import require
from .pictures import require_drawable
from .words import joined, label_words

require("a poset", "graphs", "flint", "modules")

from sage.combinat.posets.posets import FinitePoset, Poset  # noqa: E402


def _partition_words(partition: Any) -> Words:
    blocks = [joined(map(label_words, block), " ", r"\,\,") for block in partition._sorted_blocks()]
    return joined(blocks, " | ", r"\mid ")


class DrawnPoset(FinitePoset):
    r"""
    A Sage poset of partitions of a passport, all or those of one length.

    EXAMPLES::

        sage: PassportPartitions("3 1_1 1_2 | 4 1", 2).poset()
        Finite poset containing 2 elements
    """

    def __hash__(self) -> int:
        return len(self._elements)

    def __reduce__(self) -> Any:
        partitions: Any = next((element.parent() for element in self), None)
        if hasattr(partitions, "poset") and partitions.poset() is self:
            return methodcaller("poset"), (partitions,)
        return Poset, ((list(self), self.cover_relations()),)

    def plot(self, *arguments: Any, **options: Any) -> Any:
        r"""
        Return the Hasse diagram, with bars between the blocks.

        With options other than those of ``show``, Sage's own poset plot draws it.

        EXAMPLES::

            sage: PassportPartitions("3 1_1 1_2 | 4 1").poset().plot(figsize=4)
            Graphics object consisting of 8 graphics primitives
        """
        from ..drawing.graphics import are_show_options, graphics

        require_drawable(self.cardinality(), "partitions")
        if arguments or not are_show_options(options):
            return super().plot(*arguments, **options)
        words = {partition: _partition_words(partition) for partition in self}
        number = {partition: i for i, partition in enumerate(words)}
        covers = [(number[lower], number[upper]) for lower, upper in self.cover_relations()]
        scene = poset_scene(list(words.values()), [-len(p) for p in words], covers)
        return graphics(scene, options)


class PartitionPoset(DrawnPoset):
    r"""
    A Sage poset of partitions of a passport. It has a top, but seldom a bottom.

    EXAMPLES::

        sage: poset = PassportPartitions("3 1_1 1_2 | 4 1").poset()
        sage: poset.top(), len(poset.minimal_elements())
        ({{3, 1_1, 1_2, -4, -1}}, 2)
    """

    def characteristic_polynomial(self) -> Any:
        r"""
        Return `\sum \mu(a, p) q^{|p| - 1}`, over the minimal `a` and all `p \geq a`.

        If there is a bottom, this is the usual characteristic polynomial, which
        Sage defines only then. In general it is the sum of those of the
        intervals from a minimal partition to the top. That of ``dual()``, where
        the top becomes the bottom, is a different one.

        EXAMPLES::

            sage: PassportPartitions("1 2 4 | 1 2 4").poset().characteristic_polynomial().factor()
            (q - 2) * (q - 1)
            sage: poset = PassportPartitions("3 1_1 1_2 | 4 1").poset()
            sage: poset.characteristic_polynomial(), poset.dual().characteristic_polynomial()
            (2*q - 2, q - 2)
        """
        q = ZZ["q"].gen()
        return sum(
            self.moebius_function(minimal, p) * q ** (len(p) - 1)
            for minimal in self.minimal_elements()
            for p in self.principal_order_filter(minimal)
        )


def refinement_poset(partitions: Any) -> FinitePoset:
    r"""
    Return the poset on a set of ``partitions``; those of one length form an antichain.

    EXAMPLES::

        sage: from sage_wbptree.sets.posets import refinement_poset
        sage: refinement_poset(OrderedPassportPartitions("2 1 | 2 1")).cover_relations()[0][1]
        [{2, 1, -2, -1}]
    """
    size = as_float(partitions._cardinality)
    afford("building this poset", size * (1e-3 + size * 1e-8), size * (1e4 + size / 8))
    elements = partitions.list()
    if not elements:
        return Poset()
    if partitions._length is not None:
        return DrawnPoset(Poset((elements, []), cover_relations=True), facade=True)
    known = {partition: partition for partition in elements}
    covers = [
        (partition, known[partitions.element_class(partitions, merged, False)])
        for partition in elements
        for merged in partitions._merges(partition)
    ]
    return PartitionPoset(Poset((elements, covers), cover_relations=True), facade=True)
