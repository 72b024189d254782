from sage_wbptree.all import *


def groups_separate(P):
    r"""
    Return whether the Galois orbits of the passport ``P`` have different groups.

    EXAMPLES::

        sage: groups_separate("4 2 1 | 2^2 1^3")
        True
        sage: all(groups_separate(P) for P in Passports(5))
        True
    """
    labels = [orbit[0].monodromy_label() for orbit in LWBPTrees(P).galois_orbits()]
    return len(set(labels)) == len(labels)
