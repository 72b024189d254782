r"""
Exact work that makes a solution short to print, of which nothing is trusted

``printing`` chooses the generator of the field, and ``reduction`` a small polynomial and a good scale.
Then come the ``embedding`` and any ``placing`` of vertices. ``families`` does the like over the field of
some letters.
"""
