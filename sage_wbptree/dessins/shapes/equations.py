r"""
The residues `1 / \prod_{j \neq i} (z_i - z_j)` of a configuration, and how to change them

A *configuration* is a NumPy array of the places `z_i` of the vertices, and a *move* is an array
that is added to it. Its entries are machine numbers, or else are *precise*: GMP's complex numbers.
The *limbs* of a precise number are machine numbers that add up to it. The compiled loops work on
limbs, so that close vertices keep their difference.

ALGORITHM:

A move is a step of Newton's method. In machine numbers it takes one dense linear solve. In high
precision it takes `N^2` products, by a method of our own: the moments of the wanted change give a
polynomial whose values at the vertices are their moves.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from typing import TypeAlias

import gmpy2
import numpy as np

from ...runtime.jobs import Job, run_jobs
from ...runtime.limits import options
from ..floating import precision, working_bits
from .differences import fill_jacobian, least_gap, log_products

Array: TypeAlias = np.ndarray
MACHINE_BITS = 53
# These hold over 600 bits, which is more than the closest vertices that are allowed need.
_MOST_LIMBS = 12
# A linear system of fewer unknowns is solved so quickly that it need not be interruptible.
_WORTH_THREADS = 400


class Lost(ArithmeticError):
    """Raised when a numerical method fails; more precision or shorter steps may succeed."""


def precise(values: Iterable[object]) -> Array:
    """Return ``values`` as an array of GMP's complex numbers, in the working precision."""
    return np.array([gmpy2.mpc(value) + 0 for value in values], dtype=object)


def limbs(z: Array, bits: int = MACHINE_BITS) -> Array:
    """Return a matrix with the limbs of each number, whose sum gives about ``bits`` bits of it."""
    if z.dtype != object:
        return z[:, None]
    columns = [z.astype(complex)]
    with precision(bits + 64):
        for _ in range(min(bits // 50, _MOST_LIMBS)):
            z = z - columns[-1].astype(object)
            columns.append(z.astype(complex))
    return np.stack(columns, axis=1)


def log_residues(z_limbs: Array) -> Array:
    """Return the logarithms of the residues, for places given by their limbs."""
    logs = np.empty(len(z_limbs), complex)
    log_products(z_limbs, logs)
    return -logs


def precise_residues(z: Array) -> Array:
    """Return the residues in the working precision."""
    products = np.empty(len(z), object)
    for i, place in enumerate(z):
        gaps = z - place
        gaps[i] = 1 if len(z) % 2 else -1
        products[i] = gaps.prod()
    return 1 / products


@contextmanager
def _allowed_threads() -> Iterator[None]:
    """Keep BLAS to ``options.threads`` threads within the block, if threadpoolctl is installed."""
    if find_spec("threadpoolctl") is None:
        yield
        return
    from threadpoolctl import threadpool_limits

    with threadpool_limits(options.threads, "blas"):
        yield


def _as_job(work: Callable[[], Array]) -> Job[Array]:
    """Wrap ``work`` as a job of one step, for ``run_jobs``."""
    yield 0
    return work()


def machine_move(z_limbs: Array, changes: Array, pinned: int) -> Array:
    r"""
    Return the move that makes these ``changes`` of the logarithms of the residues.

    The residues sum to zero, so the equation of the ``pinned`` vertex follows, and it stays.

    EXAMPLES::

        sage: import numpy
        sage: from sage_wbptree.dessins.shapes.equations import machine_move
        sage: z = numpy.array([[1], [0]], complex)
        sage: machine_move(z, numpy.array([0.25, 0.25], complex), 1).real.tolist()
        [-0.25, 0.0]
    """
    n = len(z_limbs)
    matrix = np.empty((n, n), complex)
    fill_jacobian(z_limbs, matrix, pinned)
    changes[pinned] = 0
    try:
        if n < _WORTH_THREADS:
            return np.linalg.solve(matrix, changes)
        # LAPACK cannot be interrupted, but a thread that waits for it can.
        with _allowed_threads():
            return run_jobs(
                [_as_job(lambda: np.linalg.solve(matrix, changes))], math.inf, work=None
            )[0]
    except np.linalg.LinAlgError:
        raise Lost("the equations are singular at this precision") from None


def with_roots(roots: Sequence[gmpy2.mpc]) -> Array:
    r"""
    Return the coefficients of the monic polynomial with these ``roots``, highest first.

    EXAMPLES::

        sage: from sage_wbptree.dessins.shapes.equations import with_roots
        sage: with_roots([1r, 2r]).tolist()
        [1, -3, 2]
    """
    found = np.zeros(len(roots) + 1, object)
    found[0] = 1
    for degree, root in enumerate(roots):
        found[1 : degree + 2] -= found[: degree + 1] * root
    return found


def moments(z: Array, weights: Array) -> Array:
    r"""Return `\sum w_j z_j^k` for `0 < k < N`."""
    found = np.empty(len(z) - 1, object)
    for k in range(len(found)):
        weights = weights * z
        found[k] = weights.sum()
    return found


def precise_move(z: Array, changes: Array) -> Array:
    r"""
    Return the move that makes these ``changes`` of the :func:`moments` of the residues.

    EXAMPLES::

        sage: from sage_wbptree.dessins.shapes.equations import precise, precise_move
        sage: [float(x.real) for x in precise_move(precise([0.5r, -0.5r]), precise([0.25r]))]
        [-0.125, 0.125]
    """
    n, product = len(z), with_roots(z)
    series = changes / -np.arange(1, n, dtype=object)
    move = np.full(n, series[0], object)
    for k in range(1, n):
        terms = min(k + 1, n - 1)
        move = move * z + np.dot(series[:terms], product[k::-1][:terms])
    return move - move.sum() / n


def newton_move(z: Array, residues: Array, move_bits: int | None = None) -> Array:
    """
    Return the move of Newton's method from ``z`` towards the configuration with these ``residues``.

    At a solution all their :func:`moments` are 0, but the last, which is 1. The defect is computed
    in the working precision, and the move from it with ``move_bits``, which may be fewer.
    """
    changes = moments(z, residues)
    changes[-1] -= 1
    with precision(move_bits or working_bits()):
        return precise_move(precise(z), changes)


def guard_bits(z_limbs: Array, total_weight: float) -> int:
    """
    Return a bound on the bits that :func:`precise_move` loses by cancellation.

    They are lost in the differences of the places, for residues whose sizes sum to
    ``total_weight``.
    """
    sizes, gap = abs(z_limbs[:, 0]), least_gap(z_limbs)
    if not gap > 0:
        raise Lost("two vertices coincide at this precision")
    growth = np.log2(sizes + sizes.max()).sum()
    return int(max(0, growth) + math.log2(total_weight * len(z_limbs) ** 2 / min(gap, 1))) + 16
