# cython: boundscheck=False, wraparound=False, cdivision=True
r"""
A first guess at the true shape of an ordinary tree, by conformal welding

ALGORITHM:

Both sides of each edge have the same harmonic measure. So cut a circle into equal arcs,
one for each side, and glue them in pairs, from the leaves inwards. Each arc is glued in a
few pieces, by the slit maps of the zipper algorithm [MR2007]_, in quadratic time in all. The last
pieces of the edges at a vertex are glued in a balanced order, by slits that are slanted to give
equal angles. A *corner* of a vertex is the angle between two edges that follow each other.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport M_PI, atan2, copysign, cos, exp, fabs, log, pow, sin, sqrt, tan

from ...algorithms.buffers cimport Buffers
from .differences cimport norm, over


cdef struct Slit:
    # With w = p + q/(z - tip), the map is (1 - share w)^share (1 + (1 - share) w)^(1 - share) / w.
    double tip, p, q, share


cdef Slit _slit(double down, double tip, double up, double share) noexcept:
    """The map that glues the intervals from ``tip`` to ``down`` and to ``up`` into a slit.

    The slit divides the angle at its foot in the ratio of ``share`` to ``1 - share``.
    """
    cdef double a = down - tip, b = up - tip
    cdef double q = a * b / ((b - a) * share * (1 - share))
    return Slit(tip, 1 / share - q / a, q, share)


cdef void _move_boundary(double *x, Py_ssize_t count, Slit slit) noexcept:
    """Apply the slit map, in place, to ``count`` points of the real line."""
    cdef Py_ssize_t i
    cdef double w, far
    if slit.share == 0.5:
        for i in range(count):
            w = slit.p + slit.q / (x[i] - slit.tip)
            x[i] = sqrt(fabs(1 - 0.25 * w * w)) / w
        return
    for i in range(count):
        w = slit.p + slit.q / (x[i] - slit.tip)
        far = 1 + (1 - slit.share) * w
        x[i] = fabs(far) * pow(fabs((1 - slit.share * w) / far), slit.share) / w


cdef double complex _moved(double complex z, Slit slit) noexcept:
    """The image under the slit map of a point of the upper half plane."""
    cdef double complex w = slit.p + over(slit.q, z - slit.tip), root, far
    cdef double large, small, angle
    if slit.share == 0.5:
        root = 1 - 0.25 * w * w
        large = sqrt((sqrt(norm(root)) + fabs(root.real)) / 2)
        small = fabs(root.imag) / (2 * large)
        if root.real < 0:
            large, small = small, large
        return over(large + 1j * copysign(small, root.imag), w)
    far = 1 + (1 - slit.share) * w
    root = over(1 - slit.share * w, far)
    angle = slit.share * atan2(root.imag, root.real)
    return over(far, w) * exp(slit.share * log(norm(root)) / 2) * (cos(angle) + 1j * sin(angle))


cdef class _Zipper(Buffers):
    """The upper half plane, with the boundary points that are passed (a stack) and those ahead."""

    cdef double *passed
    cdef double *ahead
    # How many corners of a vertex a passed point stands for.
    cdef Py_ssize_t *corners
    # The image of infinity, and then the vertices that are enclosed.
    cdef double complex *inner
    cdef Py_ssize_t depth, left, enclosed

    def __init__(self, Py_ssize_t steps, Py_ssize_t pieces):
        cdef Py_ssize_t i, total = steps * pieces
        self.passed = <double *>self.zeros(total + 1, sizeof(double))
        self.ahead = <double *>self.zeros(total + 1, sizeof(double))
        self.corners = <Py_ssize_t *>self.zeros(total + 1, sizeof(Py_ssize_t))
        self.inner = <double complex *>self.zeros(steps + 2, sizeof(double complex))
        for i in range(total + 1):
            self.ahead[total - i] = 1 / tan(M_PI * (i + 0.5) / total)
        self.inner[0], self.enclosed, self.depth, self.left = 1j, 1, 0, total + 1
        self.go_on()

    cdef void go_on(self) noexcept:
        """Pass the next boundary point, which puts it on the stack."""
        self.left -= 1
        self.passed[self.depth], self.corners[self.depth] = self.ahead[self.left], 1
        self.depth += 1

    cdef void glue(self, bint joins_corners, bint encloses) noexcept:
        """Glue the last two pieces that were passed; their tip is kept if it is a vertex."""
        cdef Py_ssize_t j, down = self.depth - 3
        cdef double share = 0.5
        if joins_corners:
            share = <double>self.corners[down] / (self.corners[down] + self.corners[down + 2])
            self.corners[down] += self.corners[down + 2]
        cdef double *points = self.passed + down
        cdef Slit slit = _slit(points[0], points[1], points[2], share)
        _move_boundary(self.passed, down, slit)
        _move_boundary(self.ahead, self.left, slit)
        for j in range(self.enclosed):
            self.inner[j] = _moved(self.inner[j], slit)
        self.passed[down], self.depth = 0, down + 1
        if encloses:
            self.inner[self.enclosed] = 0.5j
            self.enclosed += 1

    cdef list closed(self):
        """Glue the two pieces that are left, which sends their common end to the origin."""
        cdef double end = self.passed[0], tip = self.passed[1]
        cdef double complex far = over(self.inner[0] - tip, self.inner[0] - end), u
        cdef Py_ssize_t j
        places = []
        for j in range(1, self.enclosed):
            u = over(self.inner[j] - tip, self.inner[j] - end)
            places.append(over(1, (u - far) * (u + far)))
        return places


def weld(list walk, Py_ssize_t pieces):
    r"""
    Return rough places, up to an affine map, for the tree with this ``walk``.

    Each side of an edge is cut into this number of ``pieces``, which is at least two.

    EXAMPLES::

        sage: from sage_wbptree.dessins.shapes.welding import weld
        sage: z = weld([0r, 1r, 2r, 3r, 2r, 1r], 4)
        sage: [round(abs((x - z[0]) / (z[3] - z[0])), 3) for x in z]
        [0.0, 0.25, 0.75, 1.0]
    """
    cdef Py_ssize_t k, _, piece, steps = len(walk)
    cdef _Zipper zipper = _Zipper(steps, pieces)
    # Start at a leaf, whose edge then closes up the sphere.
    k = 0
    while walk[k] != walk[(k + 2) % steps]:
        k += 1
    k = (k + 1) % steps
    walk = walk[k:] + walk[:k + 1]
    # For each vertex on the way down, where its first corner stands on the stack.
    cdef dict first = {walk[0]: 0}
    cdef list order = []
    for k in range(steps):
        PyErr_CheckSignals()
        if walk[k + 1] not in first:
            for _ in range(pieces):
                zipper.go_on()
            first[walk[k + 1]] = zipper.depth - 1
            continue
        while zipper.depth - 1 > first[walk[k]]:
            zipper.glue(True, False)
        order.append(walk[k])
        for piece in range(pieces - 1):
            zipper.go_on()
            zipper.glue(False, piece == 0)
        zipper.go_on()
        while k + 1 < steps and zipper.depth - 1 > first[walk[k + 1]]:
            if zipper.corners[zipper.depth - 3] > zipper.corners[zipper.depth - 1]:
                break
            zipper.glue(True, False)
    places = [0j] * len(first)
    for vertex, place in zip(order, zipper.closed()):
        places[vertex] = place
    return places
