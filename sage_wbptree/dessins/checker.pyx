# cython: cdivision=True
r"""
The checker: all that must be trusted, beside Sage's exact arithmetic and Arb

It imports nothing from the search. The manual's page on proofs gives the arguments, and the
numbers in brackets refer to its statements. A function returns ``False`` or ``None`` whenever its
proof does not go through, which may only mean that it needs more bits.

Throughout, `N` is the number of vertices, `w_v` their weights and `\Pi = \prod (z - z_v)`.

ALGORITHM:

This is the checker of a certifying algorithm [MMNS2011]_: it tests a result with the help of
evidence, and does not repeat the search. The algebra is exact, and the balls are Arb's [Joh2017]_.
The bounds of [3] and the walk of [6] are our own.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport M_PI, atan2, cos, fabs, fmax, ldexp, sin, sqrt

from math import lcm, prod
from numbers import Integral

import numpy
from sage.rings.complex_arb import ComplexBallField

# Places are rounded to multiples of 2^-GRID of the size of the tree, so differences are exact.
cdef int GRID = 560
cdef Py_ssize_t MOST_VERTICES = 100000, MOST_STEPS = 200000


# Exact algebra

def wronskian(polynomials, weights):
    r"""
    Return `\sum w_k A_k' \prod_{j \neq k} A_j` for the ``polynomials`` `A_k`.

    EXAMPLES::

        sage: from sage_wbptree.dessins.checker import wronskian
        sage: x = polygen(QQ)
        sage: wronskian([x, x - 3, x - 1], [2, 1, -3])
        6
    """
    return _numerator([(weight * f.derivative(), f) for weight, f in zip(weights, polynomials)])


def _numerator(fractions):
    """The numerator of the sum of the ``fractions``, over the product of their denominators."""
    while len(fractions) > 2:
        (a, b), (c, d), *fractions = fractions
        fractions.append((a * d + b * c, b * d))
    (a, b), (c, d) = fractions
    return a * d + b * c


def is_solution(polynomials, weights):
    """Return whether the roots of ``polynomials``, over a field, are the vertices of a tree [1]."""
    return wronskian(polynomials, weights).degree() == 0


def is_solution_by_packing(polynomials, weights):
    r"""
    Return the same over a number field, by a few long products of integer polynomials.

    ALGORITHM:

    This is Kronecker's substitution [GG2013]_. Without their denominators the polynomials lie in
    `\ZZ[y][x]`, and `x` is replaced by a power of `y` so high that no coefficients run together.

    EXAMPLES::

        sage: from sage_wbptree.dessins.checker import is_solution_by_packing
        sage: K.<a> = QuadraticField(2); x = polygen(K)
        sage: [is_solution_by_packing([x, x - c, x - a/3], [2, 1, -3]) for c in (a, -a, 1)]
        [True, False, False]
    """
    g = polynomials[0].base_ring().polynomial().numerator()
    g, ring = g // g.content(), g.parent()
    gap = [0] * ((len(polynomials) - 1) * (g.degree() - 1))
    fractions = []
    for weight, f in zip(weights, polynomials):
        f = f * lcm(*[c.polynomial().denominator() for c in f])
        pair = weight * f.derivative(), f
        fractions.append([ring([n for c in part for n in c.list() + gap]) for part in pair])
    packed, step = _numerator(fractions).list(), g.degree() + len(gap)
    vanishes = [g.divides(ring(packed[i:i + step])) for i in range(0, len(packed), step)]
    return vanishes[:1] == [False] and all(vanishes[1:])


def is_orbit(g, y, rows, weights, center, monomial, combination):
    r"""
    Return whether the roots of ``g``, in the variable ``y``, give one whole Galois orbit [4].

    Each entry of ``rows`` is the coefficient vector of a label's polynomial, from the leading
    coefficient on. The other coefficients are divided by that one, and numbered through all the
    vectors. The coefficient ``center`` must be 0, their product to the exponents in ``monomial``
    must be 1, and their sum with the factors in ``combination`` must be ``y``.

    EXAMPLES::

        sage: from sage_wbptree.dessins.checker import is_orbit
        sage: y = polygen(ZZ, "y"); one = y^0
        sage: rows = [[one, 0*one], [one, 3*one], [one, one]]
        sage: [is_orbit(g, y, rows, [2, 1, -3], 0, {2: 1}, {1: 1}) for g in (y - 3, y^5 - y - 1)]
        [True, False]
    """
    vanishes, one = g.divides, g.parent().one()
    if not all([isinstance(k, Integral) for k in [*monomial.values(), *combination.values()]]):
        return False
    tops = [entry for row in rows for entry in row[1:]]
    leads = [row[0] for row in rows for _ in row[1:]]
    powers = [k for row in rows for k in range(1, len(row))]
    is_irreducible = g.derivative(y) and [power for _, power in g.factor()] == [1]
    if not is_irreducible or any([vanishes(row[0]) for row in rows]):
        return False
    ring = g.parent()["x"]
    constant, *others = wronskian([ring(row[::-1]) for row in rows], weights).list() or [0 * one]
    if vanishes(constant) or not all(map(vanishes, others)):
        return False

    symmetry = sum([powers[i] * e for i, e in monomial.items()])
    if symmetry <= 0 or powers[center] != 1 or not vanishes(tops[center]):
        return False
    if not all([vanishes(top) for top, k in zip(tops, powers) if k % symmetry]):
        return False
    above = prod([(tops[i] if e > 0 else leads[i]) ** abs(e) for i, e in monomial.items()])
    below = prod([(leads[i] if e > 0 else tops[i]) ** abs(e) for i, e in monomial.items()])
    if vanishes(below) or not vanishes(above - below):
        return False

    sums = {}
    for i, factor in combination.items():
        sums[leads[i]] = sums.get(leads[i], 0) + factor * tops[i]
    above, below = -y, one
    for lead, top in sums.items():
        above, below = above * lead + top * below, below * lead
    return vanishes(above)


def is_same_field(g, polynomial, image):
    """Return whether ``image``, modulo ``polynomial``, is a root of the irreducible ``g`` [5]."""
    value = 0 * image
    for coefficient in reversed(g.list()):
        value = (value * image + coefficient) % polynomial
    return g.degree() == polynomial.degree() and not value


# Balls that hold the vertices

def root_near(f, point):
    """Return a ball that holds a root of each polynomial within the ball polynomial ``f`` [2]."""
    point = f.base_ring()(point.mid())
    return point.add_error((f.degree() * f(point) / f.derivative()(point)).above_abs())


def vertex_balls(rotation, weights, points, prec):
    r"""
    Return balls that hold the true shape of the tree ``rotation``, from approximate ``points``.

    The ``weights`` are balls about real numbers that sum to zero. The result has ``prec`` bits, or
    more if that is needed to leave only one solution in the balls [3].

    EXAMPLES::

        sage: from sage_wbptree.dessins.checker import vertex_balls
        sage: C, edge = ComplexBallField(200), ((1r,), (0r,))
        sage: vertex_balls(edge, [C(1), C(-1)], [C(1/2), C(-1/2)], 53)
        [0.5000000000000000, -0.5000000000000000]
        sage: vertex_balls(edge, [C(1), C(-1)], [C(1/3), C(-1/3)], 53) is None
        True
    """
    found = solution_balls(weights, points, prec)
    if found is None:
        return None
    walk = _walk(found[0], 0.0)
    first = next(v for v, weight in enumerate(weights) if weight.real() > 0)
    is_normal = walk is not None and walk[:2] == [first, min(rotation[first])]
    return found[1] if is_normal and _is_walk_of(walk, rotation, weights) else None


def solution_balls(weights, points, prec):
    """
    Return two lists of balls about the one centered solution near ``points``, or ``None`` [3].

    The ``weights`` are complex balls. The first list is as tight as the proof allows, and the
    second is rounded to ``prec`` bits, or to more if that is needed to keep the solution unique.

    ALGORITHM:

    A simplified Newton map is shown to be a contraction near the points, so it has one fixed point.
    """
    n, field = len(points), points[0].parent()
    z = [field(point.mid()) for point in points]
    size = max([x.above_abs().upper() for x in z])
    gap, missed = 2 * size, field.base().zero()
    for v in range(n):
        PyErr_CheckSignals()
        differences = [z[v] - x for x in z[:v] + z[v + 1:]]
        gap = min([gap] + [x.below_abs().lower() for x in differences[v:]])
        product = prod(differences)
        if not 16 * (weights[v] * product - 1).above_abs() < 1:
            return None
        missed += (weights[v] - 1 / product).above_abs()
    size, gap = field.base()(size), field.base()(gap)
    radius = 2 * (missed * prod([size + x.above_abs() for x in z]) + sum(z).above_abs() / n)
    if not (64 * n * radius < gap and radius < size >> prec):
        return None
    balls = [x.add_error(radius.above_abs()) for x in z]
    rounded = ComplexBallField(max(prec, int((256 * n * size / gap).log(2).upper().ceil()) + 4))
    return balls, list(map(rounded, balls))


def is_tree_of(rotation, members, weights, polynomials, points):
    r"""
    Return whether a solution is the tree ``rotation``, with its vertices near the ``points``.

    The solution must be exact, by :func:`is_solution` or :func:`is_orbit`, and lie within the
    ball ``polynomials``. Each of them has a weight, and the vertices that are its ``members``.
    """
    balls, signed = list(points), [0] * len(points)
    for vertices, weight, f in zip(members, weights, polynomials):
        if f.degree() != len(vertices):
            return False
        for v in vertices:
            PyErr_CheckSignals()
            balls[v], signed[v] = root_near(f, points[v]), f.base_ring()(weight)
    # The form is this constant times dz / Pi.
    constant = signed[0] * prod([balls[0] - x for x in balls[1:]])
    if not all(signed) or not constant.accuracy() > 30:
        return False
    # The walk fails unless the balls are disjoint, and so hold all the roots.
    walk = _walk(balls, float(constant.mid().argument()))
    return walk is not None and _is_walk_of(walk, rotation, signed)


# The walk round the tree

def _is_walk_of(walk, rotation, weights):
    """Whether ``walk`` goes once round the tree ``rotation``, by turns black and white."""
    following = {
        (a, b): c
        for b, around in enumerate(rotation)
        for a, c in zip(around, around[1:] + around[:1])
    }
    corners = list(zip(walk[-1:] + walk, walk, walk[1:] + walk[:1]))
    return (
        len({corner[:2] for corner in corners}) == len(following) == len(walk)
        and all([following.get((a, b)) == c for a, b, c in corners])
        and all([weights[v].real() * (1 - 2 * (j % 2)) > 0 for j, v in enumerate(walk)])
    )


def _walk(balls, double phase):
    r"""
    The walk round the tree whose vertices are in the ``balls``, or None if it is not proved [6].

    It lists, anticlockwise, the vertex to which each sector at infinity belongs, for the form
    `e^{i phase} dz / \Pi`.
    """
    cdef Py_ssize_t n = len(balls), u, v, j, end
    origin = balls[0].parent()(balls[0].mid())
    balls = [x - origin for x in balls]
    if n > MOST_VERTICES or not all([x.real().is_finite() and x.imag().is_finite() for x in balls]):
        return None
    size = max([x.above_abs().upper() for x in balls])
    if not size:
        return None
    mantissa, exponent = size.sign_mantissa_exponent()[1:]
    balls = [x >> int(exponent + mantissa.nbits()) for x in balls]
    cdef double blur = 2 * (max([float(x.rad()) for x in balls]) + ldexp(1, -GRID))
    xs = [int((x.real().mid() << GRID).round()) for x in balls]
    ys = [int((x.imag().mid() << GRID).round()) for x in balls]
    cdef double[:, :, ::1] gaps = numpy.zeros((n, n, 2))
    for v in range(n):
        PyErr_CheckSignals()
        for u in range(v):
            gaps[v, u, 0] = ldexp(float(xs[v] - xs[u]), -GRID)
            gaps[v, u, 1] = ldexp(float(ys[v] - ys[u]), -GRID)
            gaps[u, v, 0], gaps[u, v, 1] = -gaps[v, u, 0], -gaps[v, u, 1]
            if not fmax(fabs(gaps[v, u, 0]), fabs(gaps[v, u, 1])) > 2 * blur:
                return None
    walk = []
    for j in range(2 * n - 2):
        PyErr_CheckSignals()
        end = _end(gaps, blur, (M_PI * j + phase) / (n - 1), phase + M_PI * (1 - j % 2))
        if end < 0:
            return None
        walk.append(end)
    return walk


cdef double _safe_length(double slant, double bend, double squares) noexcept:
    """A length of step, in units of the distance D to the nearest vertex, that is proved monotone.

    The argument of the form starts at ``slant``, and changes by ``bend`` over the length 1. The sum
    of the squares of D / |p - z_u| is ``squares``.
    """
    cdef double s = 0.5
    while s > 1e-7:
        if fmax(fabs(slant), fabs(slant - s * bend)) + squares * s * s / (2 - 2 * s) < 1.5:
            return s
        s *= 0.8
    return 0


@cython.boundscheck(False)
@cython.wraparound(False)
cdef Py_ssize_t _end(double[:, :, ::1] gaps, double blur, double angle, double phase) noexcept:
    """The vertex at the end of a path that comes in from infinity at this ``angle``, or -1.

    Along the path, e^{i phase} dz / Pi is proved to have a positive real part. The ``gaps`` are the
    differences of the midpoints of the balls, and ``blur`` bounds their errors. The moving point
    is the midpoint of the ball ``anchor`` plus (ox, oy).
    """
    cdef Py_ssize_t n = gaps.shape[0], anchor = 0, nearest = 0, u, _step
    cdef double ox = 2 * n * cos(angle), oy = 2 * n * sin(angle)
    cdef double x, y, q, least, px, py, sx, sy, squares, size, heading, slant, straight, slanted
    for _step in range(MOST_STEPS):
        # Pi up to a positive factor, the sum of 1 / (z - z_u), and that of the squared sizes.
        least, px, py, sx, sy, squares = 1e300, 1, 0, 0, 0, 0
        for u in range(n):
            x, y = ox + gaps[anchor, u, 0], oy + gaps[anchor, u, 1]
            q = x * x + y * y
            if q < least:
                least, nearest = q, u
            q = 1 / q
            sx, sy, squares = sx + x * q, sy - y * q, squares + q
            px, py = px * x - py * y, px * y + py * x
            size = fabs(px) + fabs(py)
            if not 1e-100 < size < 1e100:
                px, py = px / size, py / size
        size, squares = sqrt(least), squares * least
        if not (size > ldexp(1, -480) and size > ldexp(blur, 42)):
            return -1
        # By Cauchy and Schwarz, the sum of the other D / |p - z_u| is then under 0.4.
        if (n - 1) * (squares - 1) < 0.16:
            return nearest
        ox, oy, anchor = ox + gaps[anchor, nearest, 0], oy + gaps[anchor, nearest, 1], nearest

        # Any direction is sound. These are the steepest, and one that keeps the argument of Pi.
        heading = atan2(py, px) - phase
        x = size * (sx * cos(heading) - sy * sin(heading))
        y = size * (sx * sin(heading) + sy * cos(heading))
        slant = fmax(-0.7, -fmax(-0.7, atan2(-y, -x)))
        straight = _safe_length(0, y, squares)
        slanted = _safe_length(slant, x * sin(slant) + y * cos(slant), squares)
        if slanted * cos(slant) > straight:
            straight, heading = slanted, heading + slant
        if not straight:
            return -1
        ox, oy = ox + size * straight * cos(heading), oy + size * straight * sin(heading)
    return -1
