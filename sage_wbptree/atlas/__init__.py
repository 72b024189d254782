r"""
The atlas of Galois orbits: its file, and the search in it
"""
