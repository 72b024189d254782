r"""
Exact real numbers: reading them from text and JSON, deciding their signs and
relations, and replacing them by integers with the same zero sums

An *atom* is a number that we do not split further, such as ``pi`` or a root of a polynomial. A weight
is a rational combination of atoms. A *model* of some weights is a list of integers whose signed sums
vanish, or have a given sign, if and only if those of the weights do.
"""

from typing import TypeAlias

from sage.rings.rational import Rational
from sage.structure.element import RingElement

# An exact real number of Sage's: rational, algebraic or symbolic.
Weight: TypeAlias = RingElement
# An atom, which is a number that is not split further, with its coefficient.
Term: TypeAlias = tuple[Weight, Rational]
