r"""
Canonical forms of plane trees whose vertices need not be told apart

The walk round a tree gives a cyclic word that determines it. Its least
rotation is the canonical form, and its period gives the symmetries.

ALGORITHM:

The least rotation and the period are found in linear time by comparing the word with itself from
two starts, in a simple form of Shiloach's method [Shi1981]_.
"""

from .rotations import contour


def contour_word(tuple rotation, kinds, start, towards):
    r"""
    Return the kind and degree of each vertex met on the walk from the given edge.

    This is a complete invariant of the tree rooted at that edge.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.canonical import contour_word
        sage: contour_word(((2,), (2,), (0, 1)), [0, 0, 1], 0, 2)
        (1, 5, 1, 5)
    """
    n = len(rotation)
    return tuple([kinds[v] * n + len(rotation[v]) for v in contour(rotation, start, towards)])


cdef tuple _least_rotation(tuple word):
    """The start of the least rotation of ``word``, and the number of the starts that give it."""
    cdef Py_ssize_t n = len(word), best = 0, rival = 1, agreed = 0
    # At a mismatch, the start with the larger letter is ruled out, as are the next ``agreed`` ones.
    while max(best, rival) < n and agreed < n:
        mine, theirs = word[(best + agreed) % n], word[(rival + agreed) % n]
        if mine == theirs:
            agreed += 1
            continue
        if mine > theirs:
            best += agreed + 1
        else:
            rival += agreed + 1
        if best == rival:
            rival += 1
        agreed = 0
    return min(best, rival), n // abs(best - rival) if agreed == n else 1


def canonical_form(tuple rotation, kinds):
    r"""
    Return a complete invariant of the tree, and the order of its automorphism group.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.canonical import canonical_form
        sage: canonical_form(((2,), (2,), (0, 1)), [0, 0, 1])
        ((1, 5, 1, 5), 2)
    """
    cdef tuple word = contour_word(rotation, kinds, 0, rotation[0][0])
    start, symmetries = _least_rotation(word)
    return word[start:] + word[:start], symmetries


def canonical_start(tuple rotation, kinds):
    r"""
    Return the first two vertices of a walk whose word is the :func:`canonical_form`.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.canonical import canonical_start
        sage: canonical_start(((2,), (2,), (0, 1)), [1, 0, 2])
        (1, 2)
    """
    start = _least_rotation(contour_word(rotation, kinds, 0, rotation[0][0]))[0]
    walk = contour(rotation, 0, rotation[0][0])
    return walk[start], walk[(start + 1) % len(walk)]


def tree_of_word(word):
    r"""
    Return the kind of each vertex and the rotation of the tree with this :func:`contour_word`.

    Vertices are numbered as the walk meets them.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.canonical import tree_of_word
        sage: tree_of_word((1r, 5r, 1r, 5r))
        ([0, 1, 0], ((1,), (0, 2), (1,)))
    """
    cdef Py_ssize_t n = len(word) // 2 + 1
    cdef list letters = [word[0]], neighbors = [[]], path = [0]
    for letter in word[1:]:
        if len(neighbors[path[-1]]) == letters[path[-1]] % n:
            path.pop()
            continue
        neighbors[path[-1]].append(len(letters))
        neighbors.append([path[-1]])
        path.append(len(letters))
        letters.append(letter)
    return [letter // n for letter in letters], tuple(map(tuple, neighbors))
