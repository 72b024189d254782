r"""
Exact polynomials and Galois orbits

A true shape is brought to a ``normal_form``, whose coefficients generate the field of moduli. They
are recognized as algebraic numbers either ``from_one_tree``, by lattice reduction, or
``from_all_trees`` of the passport, as symmetric functions. The ``solver`` chooses by cost, and
``choice_of_solver`` first gets rid of many ``leaves``. Either way
gives one of the exact ``orbits``, and ``matching`` has the checker prove which trees it holds.
``reduction``, ``embedding`` and ``pairs`` make the result fit to print.
"""
