r"""
Combing and folding, in linear time

ALGORITHM:

Combing is Construction 2.2 of [LS]_. Folding draws the region of Construction 2.15, with step (3)
corrected as in the manual's page on the paper, and reads it as in Construction 2.17. The way
to compute them with a stack is our own.

Read a permutation from left to right, keeping a stack of the vertices whose
weight is not used up. A vertex of the other color cancels weight from the top
of the stack, and each cancellation is a horizontal rectangle of the region.
The edges of a white vertex arise in anticlockwise order, those of a black
vertex in clockwise order.

Folding draws no rectangle. It only finds the order, from left to right, of the vertical segments
that the construction would draw, one for each vertex. Three facts give that order.

- Step (1) lays the path from the first mark to the second along the axis, from left to right.
- Any other edge at a vertex is *stacked* on an edge that is drawn already, its *base*, with one end
  at that vertex. So its other end lies on the same side of the vertex as the base does. The edges
  are stacked as they follow the base round the vertex: anticlockwise if the vertex is black, and
  clockwise if it is white. Step (2) does this for the vertices of the path, which have a base on
  each side, and step (3) for all the others, which have one.
- Each rectangle is a third as wide as the one on which it rests. So an edge that is stacked later
  ends nearer to the vertex, and all that is built at its far end stays farther from the vertex than
  any later edge reaches.

A vertex is therefore written after the branches on its left, in the order in which they are
stacked, and before those on its right, in the opposite order. That is a traversal of the tree, and
a list of pending tasks takes the place of recursion.
"""

from cpython.exc cimport PyErr_CheckSignals

from ..buffers cimport Buffers


cdef class _Combing(Buffers):
    """The rectangles of a sequence of weights, as pairs of positions in the order they close."""

    cdef Py_ssize_t count
    cdef int *vertex
    cdef int *left
    cdef int *right
    cdef char *black

    def __init__(self, order, weights):
        cdef Py_ssize_t n = len(order), depth = 0, position
        self.vertex = <int *>self.zeros(n, sizeof(int))
        self.left = <int *>self.zeros(n, sizeof(int))
        self.right = <int *>self.zeros(n, sizeof(int))
        self.black = <char *>self.zeros(n, 1)
        cdef int *stack = <int *>self.zeros(n, sizeof(int))
        cdef list unused = []
        for position in range(n):
            self.vertex[position] = order[position]
        # A pass of its own lets the scattered reads overlap.
        cdef list steps = [weights[self.vertex[position]] for position in range(n)]
        for position in range(n):
            PyErr_CheckSignals()
            amount = steps[position]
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

        sage: from sage_wbptree.algorithms.bijection.combing import rectangles
        sage: rectangles(range(5), [2, 2, -3, -3, 2])
        [(1, 2), (0, 2), (0, 3), (3, 4)]
    """
    cdef _Combing combing = _Combing(order, weights)
    return [(combing.left[i], combing.right[i]) for i in range(combing.count)]


def is_connected(order, weights):
    r"""
    Return whether the permutation ``order`` combs to a tree.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.bijection.combing import is_connected
        sage: is_connected(range(4), [2, 1, -1, -2]), is_connected(range(4), [1, 2, -1, -2])
        (False, True)
    """
    return _Combing(order, weights).count == len(order) - 1


def comb(order, weights):
    r"""
    Return the rotation of the forest of the permutation ``order``.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.bijection.combing import comb
        sage: comb(range(5), [2, 2, -3, -3, 2])
        ((3, 2), (2,), (1, 0), (0, 4), (3,))
    """
    cdef _Combing combing = _Combing(order, weights)
    cdef Py_ssize_t n = len(order), i, position, start, vertex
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
    cdef int *place = <int *>combing.zeros(n, sizeof(int))
    for position in range(n):
        place[combing.vertex[position]] = position
    # Building in the order of the vertices keeps the tuples close in memory for later passes.
    cdef list rotation = [], around
    for vertex in range(n):
        position = place[vertex]
        start = end[position - 1] if position else 0
        around = [combing.vertex[across[i]] for i in range(start, end[position])]
        if combing.black[position]:
            around.reverse()
        rotation.append(tuple(around))
    return tuple(rotation)


cdef enum Role:
    # The vertex is next in the permutation.
    WRITE
    # The vertex is the left end, or the right end, of its base: the edge to the vertex ``base``.
    LEFT_END
    RIGHT_END


cdef struct Task:
    Role role
    int vertex, base


cdef class _Folding(Buffers):
    """
    A forest in flat arrays, and the pending tasks of its folding.

    The last task is done first, so tasks are pushed from right to left.
    """

    # The neighbors of v, in the order of stacking, are neighbor[start[v]:start[v + 1]].
    cdef int *start
    cdef int *neighbor
    cdef Task *tasks
    cdef int size, pending

    def __init__(self, tuple rotation, weights):
        cdef int n = len(rotation), vertex, i, degree
        cdef tuple around
        cdef bint black
        self.size = n
        self.start = <int *>self.zeros(n + 1, sizeof(int))
        self.tasks = <Task *>self.zeros(n + 1, sizeof(Task))
        for vertex in range(n):
            self.start[vertex + 1] = self.start[vertex] + len(<tuple>rotation[vertex])
        self.neighbor = <int *>self.zeros(self.start[n] + 1, sizeof(int))
        for vertex in range(n):
            around, black = rotation[vertex], weights[vertex] > 0
            degree = len(around)
            # This is the correction: the color gives the direction in step (3) too, where the
            # paper lets it depend on the side of the axis.
            for i in range(degree):
                self.neighbor[self.start[vertex] + (i if black else degree - 1 - i)] = around[i]

    cdef int *towards(self, int goal) except NULL:
        """For each other vertex of its component, the next one on the way to ``goal``."""
        cdef int *following = <int *>self.zeros(self.size, sizeof(int))
        cdef int *pending = <int *>self.zeros(self.size, sizeof(int))
        cdef int count = 1, vertex, i
        pending[0] = following[goal] = goal
        while count:
            count -= 1
            vertex = pending[count]
            for i in range(self.start[vertex], self.start[vertex + 1]):
                if self.neighbor[i] != following[vertex]:
                    following[self.neighbor[i]] = vertex
                    pending[count] = self.neighbor[i]
                    count += 1
        return following

    cdef inline void push(self, Role role, int vertex, int base) noexcept:
        self.tasks[self.pending] = Task(role, vertex, base)
        self.pending += 1

    cdef void push_around(self, Role role, int vertex, int after, int before, int step) noexcept:
        """
        Push the neighbors of ``vertex`` that come after one neighbor and before another.

        We go round forwards if ``step`` is 1, and backwards if it is -1. If the two are the same,
        all the others are pushed.
        """
        cdef int *around = self.neighbor + self.start[vertex]
        cdef int degree = self.start[vertex + 1] - self.start[vertex], i = 0
        while around[i] != after:
            i += 1
        i = (i + step + degree) % degree
        while around[i] != before:
            self.push(role, around[i], vertex)
            i = (i + step + degree) % degree

    cdef void stack_right(self, int vertex, int base, int until) noexcept:
        """
        Stack edges on the edge to ``base``, which lies to the right of ``vertex``.

        They lead to the neighbors after ``base`` and before ``until``. The first ends farthest
        right, so it is pushed first.
        """
        self.push_around(RIGHT_END, vertex, base, until, 1)

    cdef void stack_left(self, int vertex, int base, int until) noexcept:
        """Do the same on the left, where the last edge ends farthest right, and is pushed first."""
        self.push_around(LEFT_END, vertex, until, base, -1)

    cdef write_pending(self, list order):
        """Step (3): stack the other edges of each new vertex on its base; write to ``order``."""
        cdef Task task
        while self.pending:
            PyErr_CheckSignals()
            self.pending -= 1
            task = self.tasks[self.pending]
            if task.role == WRITE:
                order.append(task.vertex)
            elif task.role == LEFT_END:
                self.stack_right(task.vertex, task.base, task.base)
                self.push(WRITE, task.vertex, task.base)
            else:
                self.push(WRITE, task.vertex, task.base)
                self.stack_left(task.vertex, task.base, task.base)


def fold(tuple rotation, weights, Py_ssize_t first, Py_ssize_t last):
    r"""
    Return the tree permutation from ``first`` to ``last`` that combs to their component.

    They must be different vertices of one component.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.bijection.combing import comb, fold
        sage: weights = [5, 2, 1, -7, -1]
        sage: fold(comb(range(5), weights), weights, 0, 4)
        (0, 1, 2, 3, 4)
    """
    cdef _Folding folding = _Folding(rotation, weights)
    cdef list order = []
    # Step (1): the path. Each of its vertices has the neighbor ``behind`` on its left, and
    # ``ahead`` on its right. A mark has only one of them, which then goes by both names, so that
    # all its other edges are stacked on that one side.
    cdef int *following = folding.towards(last)
    cdef int vertex = first, behind = following[first], ahead
    while True:
        ahead = behind if vertex == last else following[vertex]
        # Step (2): the paper's alpha edges, the vertex itself, and its beta edges.
        if vertex != last:
            folding.stack_right(vertex, ahead, behind)
        folding.push(WRITE, vertex, behind)
        if vertex != first:
            folding.stack_left(vertex, behind, ahead)
        folding.write_pending(order)
        if vertex == last:
            return tuple(order)
        behind, vertex = vertex, ahead
