r"""
Exact polynomials and Galois orbits

A shape is brought to a ``normal_form`` and recognized over its field, ``alone`` or
``together`` with the other trees; ``solver`` chooses by cost. ``exact`` checks the result,
``models``, ``embedding`` and ``pairs`` make it fit to print.
"""
