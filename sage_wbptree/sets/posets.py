r"""
The poset of partitions under refinement
"""

from __future__ import annotations

from typing import Any

from sage.rings.integer_ring import ZZ

from ..algorithms.limits import afford, as_float
from ..sage_parts import require

require("a poset", "graphs", "flint", "modules")

from sage.combinat.posets.posets import FinitePoset, Poset  # noqa: E402


class PartitionPoset(FinitePoset):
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
    if partitions._length is not None:
        return Poset((elements, []), cover_relations=True)
    known = {partition: partition for partition in elements}
    covers = [
        (partition, known[partitions.element_class(partitions, merged, False)])
        for partition in elements
        for merged in partitions._merges(partition)
    ]
    return PartitionPoset(Poset((elements, covers), cover_relations=True), facade=True)
