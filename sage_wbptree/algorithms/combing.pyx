r"""
Combing and folding, in linear time

Read a permutation from left to right, keeping a stack of the vertices whose
weight is not used up. A vertex of the other color cancels weight from the top
of the stack, and each cancellation is a horizontal rectangle of the region.
The edges of a white vertex arise in anticlockwise order, those of a black
vertex in clockwise order. Folding runs this backwards, by a traversal.
"""

from cpython.exc cimport PyErr_CheckSignals

from .buffers cimport Buffers

from .rotations import path_between


cdef class _Combing(Buffers):
    """The rectangles of a sequence of weights, as pairs of positions in the order they close."""

    cdef Py_ssize_t count
    cdef int *left
    cdef int *right
    cdef char *black

    def __init__(self, order, weights):
        cdef Py_ssize_t n = len(order), depth = 0, position
        self.left = <int *>self.zeros(n, sizeof(int))
        self.right = <int *>self.zeros(n, sizeof(int))
        self.black = <char *>self.zeros(n, 1)
        cdef int *stack = <int *>self.zeros(n, sizeof(int))
        cdef list unused = []
        for position in range(n):
            PyErr_CheckSignals()
            amount = weights[order[position]]
            self.black[position] = amount > 0
            amount = abs(amount)
            while amount and depth and self.black[stack[depth - 1]] != self.black[position]:
                self.left[self.count] = stack[depth - 1]
                self.right[self.count] = position
                self.count += 1
                if unused[depth - 1] > amount:
                    unused[depth - 1] -= amount
                    amount = 0
                else:
                    amount -= unused.pop()
                    depth -= 1
            if amount:
                stack[depth] = position
                unused.append(amount)
                depth += 1


def rectangles(order, weights):
    r"""
    Return the horizontal rectangles as pairs of positions, in the order in which they close.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.combing import rectangles
        sage: rectangles(range(5), [2, 2, -3, -3, 2])
        [(1, 2), (0, 2), (0, 3), (3, 4)]
    """
    cdef _Combing combing = _Combing(order, weights)
    return [(combing.left[i], combing.right[i]) for i in range(combing.count)]


def is_connected(order, weights):
    r"""
    Return whether the permutation ``order`` combs to a tree.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.combing import is_connected
        sage: is_connected(range(4), [2, 1, -1, -2]), is_connected(range(4), [1, 2, -1, -2])
        (False, True)
    """
    return _Combing(order, weights).count == len(order) - 1


def comb(order, weights):
    r"""
    Return the rotation of the forest of the permutation ``order``.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.combing import comb
        sage: comb(range(5), [2, 2, -3, -3, 2])
        ((3, 2), (2,), (1, 0), (0, 4), (3,))
    """
    cdef _Combing combing = _Combing(order, weights)
    cdef Py_ssize_t n = len(order), i, position, start = 0
    cdef int *end = <int *>combing.zeros(n + 1, sizeof(int))
    cdef int *across = <int *>combing.zeros(2 * n, sizeof(int))
    for i in range(combing.count):
        end[combing.left[i] + 1] += 1
        end[combing.right[i] + 1] += 1
    for position in range(n):
        end[position + 1] += end[position]
    for i in range(combing.count):
        across[end[combing.left[i]]] = combing.right[i]
        across[end[combing.right[i]]] = combing.left[i]
        end[combing.left[i]] += 1
        end[combing.right[i]] += 1
    cdef list rotation = [()] * n, around
    for position in range(n):
        around = [order[across[i]] for i in range(start, end[position])]
        if combing.black[position]:
            around.reverse()
        rotation[order[position]] = tuple(around)
        start = end[position]
    return tuple(rotation)


cdef tuple _in_closing_order(tuple around, bint black, Py_ssize_t last):
    """The neighbors other than ``last``, in the order of their rectangles if that one is last."""
    cdef Py_ssize_t i = around.index(last)
    around = around[i + 1:] + around[:i]
    return around[::-1] if black else around


def fold(tuple rotation, weights, Py_ssize_t first, Py_ssize_t last):
    r"""
    Return the tree permutation from ``first`` to ``last`` that combs to their component.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.combing import comb, fold
        sage: weights = [5, 2, 1, -7, -1]
        sage: fold(comb(range(5), weights), weights, 0, 4)
        (0, 1, 2, 3, 4)
    """
    cdef list path = path_between(rotation, first, last), order = [], tasks = []
    cdef Py_ssize_t i, split, vertex, parent, steps = len(path) - 1
    cdef tuple around, before, after
    cdef bint is_right
    for i in range(steps + 1):
        vertex = path[i]
        around = _in_closing_order(
            rotation[vertex], weights[vertex] > 0, path[i + 1 if i < steps else i - 1]
        )
        if 0 < i < steps:
            split = around.index(path[i - 1])
            before, after = around[:split], around[split + 1:]
        else:
            before, after = (around, ()) if i else ((), around)
        while True:
            # Tasks are triples, pushed from right to left; parent -1 means "write it down".
            for child in reversed(after):
                tasks += (child, vertex, True)
            tasks += (vertex, -1, False)
            for child in before:
                tasks += (child, vertex, False)
            parent = -1
            while tasks and parent < 0:
                is_right, parent, task = tasks.pop(), tasks.pop(), tasks.pop()
                if parent < 0:
                    order.append(task)
            if parent < 0:
                break
            PyErr_CheckSignals()
            vertex = task
            around = _in_closing_order(rotation[vertex], weights[vertex] > 0, parent)
            before, after = (around, ()) if is_right else ((), around)
    return tuple(order)
