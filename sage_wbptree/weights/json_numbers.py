r"""
Exact real numbers in JSON

A rational number or a symbolic constant is text. Anything else is a rational
combination of such texts and of roots of polynomials, or an element of a
number field. Sums stay sums, since their minimal polynomials can be huge.
"""

from __future__ import annotations

import re
import reprlib
from typing import TYPE_CHECKING, Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from ..runtime.json_text import field
from ..runtime.limits import LimitError
from ..runtime.sage_parts import NUMBER_FIELDS, require
from . import Weight
from .exact import exact_weight, in_common_ring
from .number_fields import embedded_field
from .real_numbers import is_in_qqbar, is_rational, linear_terms
from .relations import MAX_ATOMS
from .symbolic import is_symbolic

if TYPE_CHECKING:
    from sage.rings.polynomial.polynomial_element import Polynomial
    from sage.rings.qqbar import AlgebraicNumber_base

MAX_JSON_DEGREE = 64
MAX_POLYNOMIAL_SIZE = 2000


def _rationals(texts: list[Any]) -> list[Rational]:
    """The rationals that the fractions or decimals in ``texts`` denote."""
    for text in texts:
        if not isinstance(text, str) or not re.fullmatch("-?[0-9]+([/.][0-9]+)?", text):
            raise ValueError(f"in the JSON, {reprlib.repr(text)} should be a rational in quotes")
    return list(map(exact_weight, texts))


def _require_small(texts: list[str]) -> None:
    """Refuse a polynomial, given by the ``texts`` of its coefficients, whose roots cost too much."""
    # The cost lies in separating the roots. A high degree and long coefficients let them be close.
    longest = max(map(len, texts), default=0)
    if len(texts) > MAX_JSON_DEGREE + 1 or (len(texts) - 1) * longest > MAX_POLYNOMIAL_SIZE:
        raise LimitError(
            f"a polynomial in JSON is over the limit of degree {MAX_JSON_DEGREE} "
            f"or of {MAX_POLYNOMIAL_SIZE} for its degree times the digits of a coefficient"
        )


class NumberWriter:
    r"""
    Called with an exact real number, return its data for JSON.

    EXAMPLES::

        sage: from sage_wbptree.weights.json_numbers import NumberWriter
        sage: NumberWriter()(1/2), NumberWriter()(pi + 1)
        ('1/2', 'pi + 1')
        sage: NumberWriter()(2 * AA(2).sqrt())
        {'sum': [['2', {'near': ['1.414213562373095'], 'polynomial': ['-2', '0', '1']}]]}
    """

    def __init__(self) -> None:
        # Each root is kept with its data, so that its id stays its own.
        self._roots: dict[int, tuple[object, dict[str, object]]] = {}

    def _root(
        self, root: AlgebraicNumber_base, polynomial: Polynomial | None = None
    ) -> dict[str, object]:
        """The data of ``root``: its minimal or the given ``polynomial``, and a point near it."""
        from sage.rings.real_mpfi import RealIntervalField

        from .algebraic_fields import minimal_polynomial
        from .algebraic_roots import all_roots, nearest_root, point_box
        from .algebraic_sums import is_real

        key = id(owner := root if polynomial is None else polynomial)
        if key not in self._roots:
            polynomial = minimal_polynomial(root) if polynomial is None else polynomial
            texts = list(map(str, polynomial.list()))
            _require_small(texts)
            parts = [root.real(), root.imag()] if not is_real(root) else [root.real()]
            roots, digits = all_roots(polynomial, len(parts) == 1), 15
            while True:
                line = RealIntervalField(4 * digits + 64)
                near = [_decimal(line(part).center().exact_rational(), digits) for part in parts]
                found = nearest_root(roots, point_box(_rationals(near)))
                if found is not None and line(abs(found - root)).contains_zero():
                    break
                digits *= 2
            self._roots[key] = owner, {"polynomial": texts, "near": near}
        return self._roots[key][1]

    def _atom(self, atom: Weight) -> str | dict[str, object]:
        """The data of one atom: text if it is rational or symbolic, and else that of a root."""
        if is_symbolic(atom) and "?" in str(atom):
            raise ValueError(
                f"JSON has no form for {atom}, which has an element of AA inside a product or "
                "a function; write that element with radicals"
            )
        return str(atom) if is_rational(atom) or is_symbolic(atom) else self._root(atom)

    def __call__(self, number: Weight) -> str | dict[str, object]:
        if is_rational(number) or (is_symbolic(number) and "?" not in str(number)):
            return str(number)
        ring = number.parent()
        if is_symbolic(number) or is_in_qqbar(number) or not ring.is_absolute():
            terms = linear_terms(number).values()
            return {"sum": [[str(share), self._atom(atom)] for atom, share in terms]}
        from sage.rings.qqbar import QQbar

        generator = self._root(QQbar(ring.gen()), ring.polynomial())
        return {
            "field": {"name": ring.variable_name(), **generator},
            "coefficients": list(map(str, number.list())),
        }


def _decimal(number: Rational, digits: int) -> str:
    """The text of ``number``, rounded to this number of ``digits`` after the point."""
    whole, rest = divmod((abs(number) * 10**digits).round(), 10**digits)
    return f"{'-' * (number < 0)}{whole}.{str(rest).zfill(digits)}"


class NumberReader:
    r"""
    Called with what :class:`NumberWriter` gave, return the number.

    EXAMPLES::

        sage: from sage_wbptree.weights.json_numbers import NumberReader
        sage: NumberReader()({"sum": [["2", {"polynomial": ["-2", "0", "1"], "near": ["1"]}]]})
        2.828427124746190?
    """

    def __init__(self) -> None:
        self._roots: dict[tuple[Rational | None, ...], tuple[Polynomial, AlgebraicNumber_base]] = {}
        self._fields: dict[tuple[str, int], Parent] = {}

    def _root(self, data: Any) -> tuple[Polynomial, AlgebraicNumber_base]:
        """The polynomial in ``data``, and its root that is clearly nearest to the point there."""
        require("an irrational weight", *NUMBER_FIELDS)
        from .algebraic_roots import all_roots, nearest_root, point_box

        texts, near = field(data, "polynomial", list), _rationals(field(data, "near", list)[:3])
        _require_small(list(map(str, texts)))
        key = (*_rationals(texts), None, *near)
        if key not in self._roots:
            if len(self._roots) > 2 * MAX_ATOMS:
                raise LimitError(f"the JSON is over the limit of {2 * MAX_ATOMS} different roots")
            polynomial = QQ["x"](_rationals(texts))
            is_valid = len(near) in (1, 2) and polynomial.degree() > 0
            roots = all_roots(polynomial, len(near) == 1) if is_valid else []
            if not roots or (root := nearest_root(roots, point_box(near))) is None:
                raise ValueError(f"in the JSON, {reprlib.repr(data)} does not single out a root")
            self._roots[key] = polynomial, root
        return self._roots[key]

    def _field(self, data: Any) -> Parent:
        """The embedded number field that ``data`` describes; equal data give the same field."""
        (polynomial, root), name = self._root(data), field(data, "name", str)
        if not re.fullmatch("[A-Za-z][A-Za-z0-9_]{0,59}", name):
            raise ValueError(f"in the JSON, {reprlib.repr(name)} is not the name of a generator")
        if (name, id(root)) not in self._fields:
            self._fields[name, id(root)] = embedded_field(polynomial, name, root)
        return self._fields[name, id(root)]

    def _term(self, term: Any) -> Weight:
        """The product that a pair ``[coefficient, atom]`` stands for."""
        if not isinstance(term, list) or len(term) != 2:
            raise ValueError(f"in the JSON, {reprlib.repr(term)} should be [coefficient, number]")
        atom = term[1] if isinstance(term[1], str) else self._root(term[1])[1]
        return _rationals(term[:1])[0] * exact_weight(atom)

    def __call__(self, data: Any) -> Weight:
        if type(data) in (str, int):
            return exact_weight(data)
        if not isinstance(data, dict):
            raise ValueError(f"in the JSON, the weight {reprlib.repr(data)} should be in quotes")
        if "field" in data:
            ring, coefficients = self._field(data["field"]), field(data, "coefficients", list)
            if len(coefficients) != ring.degree():
                raise ValueError(f"in the JSON, a weight needs {ring.degree()} coefficients")
            return exact_weight(ring(_rationals(coefficients)))
        if len(field(data, "sum", list)) > 2 * MAX_ATOMS:
            raise LimitError(f"a sum in the JSON is over the limit of {2 * MAX_ATOMS} terms")
        return exact_weight(sum(in_common_ring(list(map(self._term, data["sum"])))[1]))
