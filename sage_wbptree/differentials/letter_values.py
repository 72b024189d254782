r"""
The values that a user gives to the letters, and the residues there

EXAMPLES:

Values are refused if they make two different residues equal::

    sage: from sage_wbptree.differentials.letter_values import read_values, residues_at
    sage: from sage_wbptree.residues.reading import read_residues
    sage: a, b = polygens(QQ, "a, b")
    sage: residues = read_residues([a, b, -a - b])
    sage: residues_at(residues, read_values(residues, {a: 5, "b": 1/2}))
    [5, 1/2, -11/2]
    sage: residues_at(residues, read_values(residues, {a: 1, b: 1}))
    Traceback (most recent call last):
    ...
    ValueError: the series fails at these values, since the residues a and b are equal
"""

import reprlib
from collections.abc import Mapping, Sequence
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from ..residues.letters import plain_form
from ..residues.reading import LetterResidues
from ..runtime.limits import unless_bad_input
from ..weights.exact import exact_weight, is_floating, shown_with_its_ring
from ..weights.real_numbers import is_rational
from ..weights.symbolic import is_symbolic


def _rational(letter: str, given: Any) -> Rational:
    """The value that was ``given`` to ``letter`` as a rational number; floating point is refused."""
    wanted = f"the value of {letter} must be an exact rational number, such as 3 or 1/2"
    with unless_bad_input():
        value = plain_form(given)
        if is_symbolic(value) and value.is_numeric():
            value = value.pyobject()
        if not is_floating(value) and is_rational(value := exact_weight(value)):
            return QQ(value)
    raise ValueError(f"{wanted}, not {shown_with_its_ring(given)}")


def read_values(residues: LetterResidues, values: Any) -> tuple[Rational, ...]:
    """Return the value of each letter of the ``residues``; a key is a letter or its name."""
    letters = residues.polynomials[0].parent().variable_names()
    if not isinstance(values, Mapping):
        raise TypeError(
            f"values must be a dictionary, as in {{{letters[0]}: 3}}, not {reprlib.repr(values)}"
        )
    found: dict[str, Rational] = {}
    for key, value in values.items():
        if (letter := str(key).strip()) not in letters:
            raise ValueError(
                f"{reprlib.repr(key)} is no letter of these residues, which have {', '.join(letters)}"
            )
        if letter in found:
            raise ValueError(f"the letter {letter} is given twice")
        found[letter] = _rational(letter, value)
    if missing := [letter for letter in letters if letter not in found]:
        raise ValueError(f"each letter needs a value, and there is none for {', '.join(missing)}")
    return tuple([found[letter] for letter in letters])


def residues_at(residues: LetterResidues, values: Sequence[Rational]) -> list[Rational]:
    """Return the different residues at the ``values``, where they must stay different."""
    found: dict[Rational, object] = {}
    for function in residues.functions:
        top, bottom = function.numerator()(*values), function.denominator()(*values)
        if not top or not bottom:
            cause = f"the residue {function} {'is zero' if bottom else 'has a pole'}"
        elif (other := found.setdefault(top / bottom, function)) is not function:
            cause = f"the residues {other} and {function} are equal"
        else:
            continue
        raise ValueError(f"the series fails at these values, since {cause}")
    return list(found)
