r"""
The bounds on which printed forms depend, and which therefore never change
"""

# Up to so many vertices, the leaves are treated as any others. If the passport has few trees too, a
# small field is reduced from a generator that tells all its trees apart.
FEW_VERTICES = 60
# Up to so many trees the same holds for a large field, and a large orbit has its listed trees.
SOLVABLE_TREES = 5000
# Up to this degree, a field is small: it is always reduced, and its polynomials are scaled by ideals.
SMALL_DEGREE = 12
# Up to this degree, a field is reduced if that is quick.
LARGEST_REDUCED = 40
# Within this estimate, the general solver can reach many leaves, and so its generator is kept.
GENERAL_SECONDS = 600
