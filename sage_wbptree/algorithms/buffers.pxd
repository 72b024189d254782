from libc.stdint cimport uint64_t


cdef extern from "modular.h" nogil:
    uint64_t add_mod(uint64_t a, uint64_t b, uint64_t p)
    uint64_t mul_mod(uint64_t a, uint64_t b, uint64_t p)
    void fill_inverses(uint64_t *inverse, size_t last, uint64_t p)
    void add_vector(uint64_t *to, const uint64_t *source, size_t n, uint64_t p)
    void *zeroed_table(size_t n, size_t size)


cdef class Buffers:
    cdef void *tables[16]
    cdef int used
    cdef void *zeros(self, size_t n, size_t size) except NULL
