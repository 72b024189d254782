r"""
Generating polynomials: from the user's functions to factors, and from their sum to the user's ring

EXAMPLES:

The passport `(3, 2 \mid 4, 1)` has two trees. Both are paths, whose edges have the weights 1, 2, 2
and 1, 1, 3. Here an edge of weight `w` has the factor `q^{w^2}`::

    sage: from sage_wbptree.trees.statistics import of_a_passport
    sage: q = polygen(ZZ, "q")
    sage: of_a_passport(LWBPTrees("3 2 | 4 1"), None, lambda w: q^(w^2))
    q^11 + q^9
"""

from __future__ import annotations

import math
import reprlib
from collections.abc import Callable, Hashable
from fractions import Fraction
from functools import partial
from typing import Any, cast

from sage.categories.integral_domains import IntegralDomains
from sage.categories.rings import Rings
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, RingElement, coercion_model
from sage.structure.parent import Parent

from ..algorithms.statistics.factors import Combination, Factor, Factors, Summands, Value
from ..algorithms.statistics.passports import weighted_count
from ..passports.passport import model_of
from ..runtime.sage_parts import is_instance
from ..weights import Weight
from ..weights.exact import comparison, exact_weight
from ..weights.symbolic import is_symbolic

_INFINITE_POLYNOMIALS = (
    "sage.rings.polynomial.infinite_polynomial_ring",
    "InfinitePolynomialRing_sparse",
)


def _as_element(value: Any) -> RingElement:
    """Return a ``value`` of the user's functions as an element of Sage's; a truth value is 0 or 1."""
    if is_instance(value, "numpy", "bool_"):
        return Integer(bool(value))
    if is_symbolic(value) and value.is_relational():
        if value.variables():
            raise TypeError(f"the relation {value} is neither true nor false")
        # Sage's own answer is False where it does not know.
        return Integer(value.operator()(comparison(*map(exact_weight, value.operands())), 0))
    element = (
        QQ(value.as_integer_ratio()) if type(value) is Fraction else py_scalar_to_element(value)
    )
    if not isinstance(element, Element):
        raise TypeError(
            f"vertex and edge must return elements of a ring, not {reprlib.repr(value)}"
        )
    return element


def _expanded(value: RingElement) -> RingElement:
    """Multiply a symbolic value out, or it would grow with the number of the trees."""
    return value.expand() if is_symbolic(value) else value


class _Values:
    """The values of the user's functions: their common ``ring``, and one copy of each."""

    def __init__(self) -> None:
        self.ring: Parent = ZZ
        self.has_zero = False
        self._is_exact: dict[Parent, bool] = {}
        self._copies: dict[Hashable, RingElement] = {}

    def _admit(self, ring: Parent) -> None:
        """Widen the common ring by that of a value, or say why the method cannot work in it."""
        if ring not in Rings() or not ring.is_commutative():
            raise TypeError(f"the values must lie in a commutative ring, and not in {ring}")
        if is_instance(ring.zero(), "sage.rings.lazy_series", "LazyModuleElement"):
            raise TypeError("a lazy series cannot be tested for zero; use a PowerSeriesRing")
        try:
            self.ring = coercion_model.common_parent(self.ring, ring)
        except TypeError:
            raise TypeError(f"the values have no common ring: {self.ring} and {ring}") from None
        self._is_exact[ring] = ring.is_exact()

    def factor(self, value: Any) -> Factor:
        """Return ``None`` for an exact zero, and otherwise one object for all equal values."""
        element = _as_element(value)
        if (ring := element.parent()) not in self._is_exact:
            self._admit(ring)
        # Sage's == forgets the precision of a series, and is slow and unsure for symbols.
        is_exact = self._is_exact[ring]
        if not element if is_exact else repr(element) == repr(ring.zero()):
            self.has_zero = True
            return None
        if ring is ZZ:
            # With Sage 9.5, each Integer that an interrupt frees starts the garbage collector, and
            # a table of them would take hours to free.
            element = int(element)
        key = ring, element if is_exact else repr(element)
        known: RingElement = self._copies.setdefault(key, element)
        is_same = known.is_trivially_equal(element) if is_symbolic(known) else known == element
        return known if is_same else element

    def total(self, combination: Combination) -> RingElement:
        """Return the value of a linear combination that is known to lie in the ring."""
        ring, common = self.ring, math.lcm(*(share.denominator for share, _ in combination))
        total = sum(
            (ring(value) * int(share * common) for share, value in combination), ring.zero()
        )
        if common == 1:
            return total
        if (modulus := int(ring.characteristic())) and math.gcd(common, modulus) == 1:
            return total * pow(common, -1, modulus)
        if modulus or not (ring.has_coerce_map_from(QQ) or ring in IntegralDomains()):
            raise ValueError(
                f"the method divides by {common}, which it cannot do in {ring}; "
                "compute with integers or polynomials over them, and reduce the result"
            )
        if is_instance(ring, *_INFINITE_POLYNOMIALS):
            # Sage cannot bring these back from the rationals.
            total = total.polynomial()
        return ring(total.parent()(total * QQ((1, common))))


def generating_polynomial(
    trees: Parent,
    vertex: Any,
    edge: Any,
    weight_of: Callable[[int], Weight],
    count: Callable[[Factors], Combination],
) -> RingElement:
    """
    Return the sum over the ``trees`` that ``count`` finds for the user's two functions.

    The algorithms know a weight by an integer, from which ``weight_of`` leads back to that of a vertex.
    """
    for name, function in ("vertex", vertex), ("edge", edge):
        # A plain symbol can be called too, but its arguments have no order.
        is_formula = is_symbolic(function) and not function.is_callable()
        if function is not None and (is_formula or not callable(function)):
            example = "lambda w, d: q^(d == 1)" if name == "vertex" else "lambda w: q^w"
            raise TypeError(
                f"{name} must be a function such as {example}, not {reprlib.repr(function)}"
            )
    if vertex is None and edge is None:
        return trees.cardinality()
    values, edges = _Values(), dict[int, Factor]()
    one = cast(Value, 1)

    def of_a_vertex(weight: int, degree: int) -> Factor:
        return values.factor(vertex(weight_of(weight), Integer(degree)))

    def of_an_edge(weight: int, summands: Summands) -> Factor:
        if edge is not None and weight not in edges:
            edges[weight] = values.factor(edge(sum(weight_of(w) * m for w, m in summands if m)))
        return edges.get(weight, one)

    factors = Factors(
        None if vertex is None else of_a_vertex, of_an_edge, one, _expanded, lambda: values.has_zero
    )
    return _expanded(values.total(count(factors)))


def of_a_passport(
    trees: Parent, vertex: Any, edge: Any, zero_edges: bool = False, marks: int | None = None
) -> RingElement:
    """Return the generating polynomial of ``trees``, which have this number of ways to be marked."""
    model = model_of(trees.passport())
    weights = dict(zip(model.integers, model.weights))
    count = partial(weighted_count, model.multiset, zero_edges=zero_edges, marks=marks)
    return generating_polynomial(trees, vertex, edge, weights.__getitem__, count)
