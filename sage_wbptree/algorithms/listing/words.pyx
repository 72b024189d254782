r"""
The rearrangements of a word, in lexicographic order

ALGORITHM:

The next word is found by Algorithm L of [Knu2011]_, Section 7.2.1.2. A rank is a sum of multinomial
coefficients, each of which follows from the last by one product and one division.
"""

from cpython.exc cimport PyErr_CheckSignals


def rearrange(list word):
    r"""
    Change ``word`` into the next one and return ``True``, or from the last into the first.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.words import rearrange
        sage: word = [0, 1, 1]
        sage: rearrange(word), word
        (True, [1, 0, 1])
    """
    cdef Py_ssize_t last = len(word) - 1, i = last - 1, j = last
    while i >= 0 and word[i] >= word[i + 1]:
        i -= 1
    if i >= 0:
        while word[j] <= word[i]:
            j -= 1
        word[i], word[j] = word[j], word[i]
    word[i + 1:] = word[i + 1:][::-1]
    return i >= 0


def word_rank(word, counts, total):
    r"""
    Return the position of ``word`` among the ``total`` words with ``counts[k]`` letters ``k``.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.words import word_rank
        sage: word_rank([1, 0, 1], [1r, 2r], 3r)
        1
    """
    cdef list left = list(counts)
    rank, length = 0, len(word)
    for letter in word:
        PyErr_CheckSignals()
        rank += total * sum(left[:letter]) // length
        total = total * left[letter] // length
        left[letter] -= 1
        length -= 1
    return rank


def word_at(rank, counts, total):
    r"""
    Return the word at position ``rank``; this undoes :func:`word_rank`.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.words import word_at
        sage: word_at(1r, [1r, 2r], 3r)
        [1, 0, 1]
    """
    cdef list letters = [letter for letter, count in enumerate(counts) for _ in range(count)]
    cdef list left = list(counts), word = []
    while letters:
        PyErr_CheckSignals()
        letter = letters[rank * len(letters) // total]
        before = letters.index(letter)
        rank -= total * before // len(letters)
        total = total * left[letter] // len(letters)
        left[letter] -= 1
        word.append(letters.pop(before))
    return word


def all_words(counts):
    r"""
    Iterate over the words with ``counts[k]`` letters ``k``.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.words import all_words
        sage: list(all_words([1, 2]))
        [(0, 1, 1), (1, 0, 1), (1, 1, 0)]
    """
    cdef list word = [letter for letter, count in enumerate(counts) for _ in range(count)]
    yield tuple(word)
    while rearrange(word):
        yield tuple(word)


def above_the_axis(tuple weights, counts, bint strictly):
    r"""
    Iterate over the nonnegative words, or ``strictly`` the positive ones.

    The letter ``k`` weighs ``weights[k]``.
    This is backtracking, which meets no dead end: any prefix that stays above the axis can be
    completed, by the black letters first.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.listing.words import above_the_axis
        sage: list(above_the_axis((1, -1), [2, 2], False))
        [(0, 0, 1, 1), (0, 1, 0, 1)]
    """
    cdef list unused = list(counts), word = []
    cdef Py_ssize_t size = sum(unused), letter = 0
    height = 0
    while word or letter < len(weights):
        if letter == len(weights):
            PyErr_CheckSignals()
            letter = word.pop()
            unused[letter] += 1
            height -= weights[letter]
            letter += 1
        elif unused[letter] and height + weights[letter] >= (strictly and len(word) < size - 1):
            word.append(letter)
            unused[letter] -= 1
            height += weights[letter]
            letter = 0
            if len(word) == size:
                yield tuple(word)
                letter = len(weights)
        else:
            letter += 1
