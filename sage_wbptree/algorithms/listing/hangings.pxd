from .branches cimport Decomposition, Part


cdef class Hangings:
    cdef Decomposition owner
    cdef list factors
    cdef dict stems
    cdef object edge, tidy, tick
    # For the vertices of each color, white first.
    cdef int settled[2]
    cdef bint takes_many[2]
    cdef Py_ssize_t steps
    cdef bint is_ready(self, Part part) except -1
    cdef object under(self, int kind, Part part)
    cdef object stem(self, Part branch)
    cdef Part plant(self, Part branch)
    cdef add_split(self, Part whole, planted, Part rest)
    cdef finish(self, Part whole)
    cdef hang(self, Part whole)
