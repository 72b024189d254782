r"""
Trees as dessins d'enfants, on plain rotations: permutation triples, their groups and
quotients here, true shapes in ``shapes``, exact maps and orbits in ``polynomials``, and the way
back from a map in ``maps``
"""
