# cython: boundscheck=False, wraparound=False, cdivision=True
r"""
The sparse recurrence: sums over partitions, on the zero-sum sub-multisets alone

ALGORITHM:

By the exponential formula, a sum over partitions is a coefficient of the exponential of the sum
over blocks. Differentiating gives the usual recurrence for the exponential of a power series. To
run it on the zero-sum vectors alone is our own idea.

Given a number `b(u)` for each zero-sum vector, the coefficients of
`\exp(x \sum_u b(u) z^u)` satisfy `v_k h(v) = x \sum_u (v_k - u_k) b(v - u) h(u)`.
With `k` the first kind in `v` and the vectors in lexicographic order, only
those before the first one with `u_k = v_k` take part.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, uint64_t

from ..buffers cimport Buffers, add_mod, fill_inverses, mul_mod

from random import Random

cdef enum:
    SLICE = 1 << 21


cdef class Lattice(Buffers):
    r"""
    Zero-sum ``vectors`` that are closed under differences, from zero to the whole multiset.

    EXAMPLES::

        sage: from sage_wbptree.algorithms.counting.lattice import Lattice
        sage: Lattice([(0, 0), (1, 1), (2, 2)]).sizes
        [0, 2, 4]
    """

    cdef readonly list sizes
    cdef Py_ssize_t rows, kinds
    cdef int32_t *entries
    cdef int32_t *pivot
    cdef int32_t *earlier
    cdef int32_t *slots
    cdef uint64_t *support
    cdef uint64_t *code
    cdef int shift

    def __init__(self, vectors):
        vectors = sorted(vectors)
        self.sizes = [sum(vector) for vector in vectors]
        self.rows, self.kinds = len(vectors), len(vectors[0])
        self.entries = <int32_t *>self.zeros(self.rows * self.kinds, sizeof(int32_t))
        self.pivot = <int32_t *>self.zeros(self.rows, sizeof(int32_t))
        self.earlier = <int32_t *>self.zeros(self.rows, sizeof(int32_t))
        self.support = <uint64_t *>self.zeros(self.rows, sizeof(uint64_t))
        self.code = <uint64_t *>self.zeros(self.rows, sizeof(uint64_t))
        self.shift = 62 - len(vectors).bit_length()
        self.slots = <int32_t *>self.zeros(<size_t>1 << (64 - self.shift), sizeof(int32_t))
        cdef Py_ssize_t row, k
        cdef int32_t *v
        self.pivot[0] = self.kinds
        for row in range(1, self.rows):
            PyErr_CheckSignals()
            v = self.entries + row * self.kinds
            for k in range(self.kinds - 1, -1, -1):
                v[k] = vectors[row][k]
                if v[k]:
                    self.support[row] |= <uint64_t>1 << (k & 63)
                    self.pivot[row] = k
            k = self.pivot[row]
            if self.pivot[row - 1] == k and v[k - self.kinds] == v[k]:
                self.earlier[row] = self.earlier[row - 1]
            else:
                self.earlier[row] = row
        random = Random(0)
        while not self.index_rows([random.getrandbits(64) for _ in range(self.kinds)]):
            PyErr_CheckSignals()

    cdef bint index_rows(self, list salts) except -1:
        # The code of a row is linear in its entries, and this fails if two rows have the same code.
        # So a row v - u can be looked up by the difference of the codes of v and u.
        cdef Py_ssize_t row, k
        cdef uint64_t slot
        for slot in range(<uint64_t>1 << (64 - self.shift)):
            self.slots[slot] = -1
        for row in range(self.rows):
            self.code[row] = 0
            for k in range(self.kinds):
                self.code[row] += <uint64_t>salts[k] * self.entries[row * self.kinds + k]
            slot = self.find_slot(self.code[row])
            if self.slots[slot] >= 0:
                return False
            self.slots[slot] = row
        return True

    cdef inline uint64_t find_slot(self, uint64_t code) noexcept nogil:
        cdef uint64_t slot = code >> self.shift
        while self.slots[slot] >= 0 and self.code[self.slots[slot]] != code:
            slot = (slot + 1) & (~<uint64_t>0 >> self.shift)
        return slot

    def block_weights(self, uint64_t p, bint cyclic):
        r"""
        Return `1/u!` modulo ``p`` for each vector `u`, times `(|u| - 1)!` if ``cyclic``.

        EXAMPLES::

            sage: from sage_wbptree.algorithms.counting.lattice import Lattice
            sage: Lattice([(0, 0), (1, 1), (2, 2)]).block_weights(7, True)
            [0, 1, 5]
        """
        cdef Py_ssize_t row, k, n = self.sizes[self.rows - 1]
        cdef Buffers memory = Buffers()
        cdef uint64_t *factorial = <uint64_t *>memory.zeros(n + 1, sizeof(uint64_t))
        cdef uint64_t *reciprocal = <uint64_t *>memory.zeros(n + 1, sizeof(uint64_t))
        cdef uint64_t value
        cdef int32_t *v
        with nogil:
            fill_inverses(reciprocal, n, p)
            factorial[0] = reciprocal[0] = 1
            for k in range(1, n + 1):
                factorial[k] = mul_mod(factorial[k - 1], k, p)
                reciprocal[k] = mul_mod(reciprocal[k - 1], reciprocal[k], p)
        weights = [0]
        for row in range(1, self.rows):
            v = self.entries + row * self.kinds
            value = factorial[<Py_ssize_t>self.sizes[row] - 1] if cyclic else 1
            for k in range(self.kinds):
                if v[k] > 1:
                    value = mul_mod(value, reciprocal[v[k]], p)
            weights.append(value)
        return weights

    cdef inline bint contains(self, Py_ssize_t row, Py_ssize_t other) noexcept nogil:
        if self.support[other] & ~self.support[row]:
            return False
        cdef Py_ssize_t k
        for k in range(self.kinds):
            if self.entries[other * self.kinds + k] > self.entries[row * self.kinds + k]:
                return False
        return True

    def height(self):
        r"""
        Return the most blocks in a partition of the whole multiset.

        EXAMPLES::

            sage: from sage_wbptree.algorithms.counting.lattice import Lattice
            sage: Lattice([(0, 0), (1, 1), (2, 2)]).height()
            2
        """
        cdef Buffers memory = Buffers()
        cdef int *most = <int *>memory.zeros(self.rows, sizeof(int))
        cdef Py_ssize_t row, other
        for row in range(1, self.rows):
            PyErr_CheckSignals()
            for other in range(self.earlier[row]):
                if most[other] >= most[row] and self.contains(row, other):
                    most[row] = most[other] + 1
        return most[self.rows - 1]

    cdef void add_terms(self, Py_ssize_t row, const uint64_t *block, uint64_t *h,
                        Py_ssize_t width, uint64_t p) noexcept nogil:
        cdef const int32_t *count = self.entries + self.pivot[row]
        cdef uint64_t *total = h + row * width
        cdef uint64_t term, copies
        cdef Py_ssize_t other, k
        for other in range(self.earlier[row]):
            if self.contains(row, other):
                term = block[self.slots[self.find_slot(self.code[row] - self.code[other])]]
                copies = count[row * self.kinds] - count[other * self.kinds]
                if copies > 1:
                    term = mul_mod(term, copies, p)
                for k in range(width):
                    total[k] = add_mod(total[k], mul_mod(term, h[other * width + k], p), p)

    def job(self, uint64_t p, list block_weights, list points, bint every_row=False):
        r"""
        Return a job that finds `h` of the whole multiset at each of ``points``, modulo ``p``.

        With ``every_row``, its result has such a list for each vector.

        EXAMPLES::

            sage: from sage_wbptree.runtime.jobs import run_jobs
            sage: from sage_wbptree.algorithms.counting.lattice import Lattice
            sage: L = Lattice([(0, 0), (1, 1), (2, 2)])
            sage: run_jobs([L.job(101, L.block_weights(101, True), [1, 2])], 0)
            [[2, 5]]
        """
        cdef Py_ssize_t width = len(points), last = self.rows - 1, n = self.sizes[last]
        cdef Buffers memory = Buffers()
        cdef uint64_t *h = <uint64_t *>memory.zeros(self.rows * width, sizeof(uint64_t))
        cdef uint64_t *block = <uint64_t *>memory.zeros(self.rows, sizeof(uint64_t))
        cdef uint64_t *x = <uint64_t *>memory.zeros(width, sizeof(uint64_t))
        cdef uint64_t *inverse = <uint64_t *>memory.zeros(n + 1, sizeof(uint64_t))
        cdef Py_ssize_t row, k, work, needed = last if every_row else self.earlier[last]
        cdef uint64_t scale
        fill_inverses(inverse, n, p)
        for row in range(self.rows):
            block[row] = block_weights[row]
        for k in range(width):
            x[k] = points[k] % <object>p
            h[k] = 1
        row = 1
        while row <= last:
            work = 0
            with nogil:
                while row <= last and work < SLICE:
                    if row >= needed:
                        row = last
                    self.add_terms(row, block, h, width, p)
                    scale = inverse[self.entries[row * self.kinds + self.pivot[row]]]
                    for k in range(width):
                        h[row * width + k] = mul_mod(h[row * width + k], mul_mod(x[k], scale, p), p)
                    work += self.earlier[row] * width
                    row += 1
            yield min(1.0, row / <double>needed) ** 2
        if every_row:
            return [[h[row * width + k] for k in range(width)] for row in range(self.rows)]
        return [h[last * width + k] for k in range(width)]
