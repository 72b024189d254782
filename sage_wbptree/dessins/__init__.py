r"""
A tree as a dessin: its permutations, its place in the plane, and its polynomials
"""
