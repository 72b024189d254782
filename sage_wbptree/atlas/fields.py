r"""
The field that a user asks the atlas for, up to isomorphism
"""

import re
import reprlib
from typing import Any

from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from ..runtime.sage_parts import NUMBER_FIELDS, is_instance, require
from ..text.tokens import plain_spelling

_WANTED = (
    "give a number field, a root such as 'sqrt(21)', "
    "or an irreducible polynomial with rational coefficients"
)
# Q, Q(i) or Q(sqrt(n)), in lower case and with round brackets; the Q may be left out.
_NAME = re.compile(r"(qq?|ℚ)?\(?(?:(i)|\\?sqrt\(?(-?[0-9]{1,99})\)?)?\)?")
_USUAL_VARIABLE = re.compile(r"(?<![A-Za-z])[txyzTXY](?![A-Za-z])")


def _rational_polynomial(data: Any) -> Polynomial:
    r"""
    Read ``data``, text or an object, as a nonconstant polynomial with exact rational coefficients.
    """
    from ..dessins.maps.reading import read_function

    try:
        top, bottom, is_floating, formula = read_function(data)
    except TypeError:
        raise TypeError(f"{_WANTED}, not {reprlib.repr(data)}") from None
    if is_floating or (formula is not None and formula.rounded):
        raise ValueError(f"{_WANTED}; decimals determine no field")
    if top.degree() < 1 and bottom.degree() < 1:
        raise ValueError(f"{_WANTED}; for the field of a number, give its minpoly()")
    if bottom.degree() or not all(c in QQ for c in top):
        raise ValueError(f"{_WANTED}, not {reprlib.repr(data)}")
    return QQ["x"](list(map(QQ, top)))


def field_polynomial(data: Any) -> Polynomial:
    """Return a polynomial over the rationals for a field, its name, or a polynomial."""
    require("a number field", *NUMBER_FIELDS)
    x = QQ["x"].gen()
    if isinstance(data, str):
        bare = re.sub(r"\\mathbb|[\s{}]", "", plain_spelling(data).lower())
        name = _NAME.fullmatch(bare.replace("[", "(").replace("]", ")"))
        if name and any(name.groups()):
            square = Integer(-1 if name[2] else int(name[3] or 1))
            return x if square.is_square() else x**2 - square
    if data is QQ:
        return x
    if is_instance(data, "sage.rings.number_field.number_field", "NumberField_generic"):
        return QQ["x"](data.absolute_polynomial().list())
    if isinstance(data, Parent):
        raise TypeError(f"{_WANTED}, not {data}")
    f = _rational_polynomial(data)
    # A name such as R or GF(2) reads as a multiple of a variable, whose field is the rationals.
    if isinstance(data, str) and f.monic() == x and not _USUAL_VARIABLE.search(data):
        raise ValueError(f"{reprlib.repr(data)} names no number field; {_WANTED}")
    return f


def are_isomorphic(f: Polynomial, g: Polynomial) -> bool:
    r"""
    Return whether the irreducible ``f`` and ``g``, of one degree, have the same field.

    ALGORITHM:

    The discriminants of two polynomials of one field differ by a square factor [Coh1993]_, which
    rules out most pairs. PARI's ``nfisisom`` decides the others.

    EXAMPLES::

        sage: from sage_wbptree.atlas.fields import are_isomorphic
        sage: x = polygen(QQ)
        sage: [are_isomorphic(x^3 - 2, g) for g in (x^3 - 4, 2*x^3 - 1, x^3 - 3)]
        [True, True, False]
    """
    if f.degree() == 1:
        return True
    if not (f.discriminant() / g.discriminant()).is_square():
        return False
    return bool(f.numerator().__pari__().nfisisom(g.numerator().__pari__()))
