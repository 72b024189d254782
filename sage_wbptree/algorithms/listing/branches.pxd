from libc.stdint cimport int64_t, uint64_t

from ..buffers cimport Buffers


cdef class Part:
    cdef bytes key
    cdef const int *counts
    cdef int sign, size
    cdef bint can_hang, is_small
    cdef object total, heavier_side, unit
    cdef list cuts
    cdef object code, cocode
    cdef uint64_t head, cohead
    # These belong to the table of ``hangings``.
    cdef bint is_hung, is_planted
    cdef object planted, hangings, many
    cdef dict few


cdef class Cut:
    cdef Part branch, below, rest
    cdef int kind


cdef class Decomposition(Buffers):
    cdef int kinds, size
    cdef list weights, members, original
    cdef int *multiplicity
    cdef int *color
    cdef int *scratch
    cdef int *degree
    cdef int *taken
    cdef bint zero_edges
    cdef dict parts
    cdef Py_ssize_t stored, capacity
    cdef Part part(self, int sign)
    cdef Part without(self, const int *counts, int kind)
    cdef Part below(self, Part branch, int kind)
    cdef object cuts_of(self, Part whole)
    cdef tuple assemble(self, const int *kind, const int *parent)


cdef class Splits(Buffers):
    cdef Decomposition owner
    cdef Part whole, branch, rest
    cdef int stage, depth, width, forms
    cdef int64_t low[3]
    cdef int64_t high[3]
    cdef int64_t margin
    cdef void *levels
    cdef bint advance(self) except -1
    cdef prepare(self)
    cdef void enter(self, int depth) noexcept
    cdef bint accept(self) except -1
