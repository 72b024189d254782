"""Test the limits: ``python tests/benchmarks/estimates.py [--limit SECONDS] [WORD ...]``.

Each call that can be long runs on growing inputs, in a fresh process and under a small limit. It is a
fault if it runs past ten times the limit, or if it is refused although it takes under a tenth of it.
"""

import argparse
import json
import os
import random
import resource
import signal
import sys
import time
from functools import partial

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from cases import random_passport

import sage_wbptree.all as sage
from sage_wbptree.all import (
    QQ,
    Differentials,
    LWBPTree,
    LWBPTrees,
    Passport,
    QQbar,
    wbptree_options,
)

x, m = QQ["x"].gen(), QQ["m"].gen()
FACTOR = 10
MEMORY = 8 * 2**30
B = LWBPTree.from_belyi_map


def no_tree(digits, **options):
    """Read a map over a number field that has too many critical values, with the advice on it."""
    try:
        B(f"x^3*(I*x^2 + 10^{digits})^2", **options)
    except ValueError as error:
        if "no weighted tree" not in str(error):
            raise


def dense(n):
    return Passport(range(1, n + 1), range(1, n + 1))


def sparse(n):
    return Passport(*random_passport(n, 18))


def plane_tree(edges, heavy=0):
    sage.set_random_seed(edges)
    weights = [2] * heavy + [1] * (edges - heavy)
    random.Random(edges).shuffle(weights)
    return LWBPTree(sage.DyckWords(edges).random_element(), weights=weights)


def flower(n):
    """(n - 2)! trees, all in one orbit."""
    return LWBPTrees(range(1, n), [n * (n - 1) // 2])


def hall(k):
    return LWBPTrees([3] * 2 * k, [2] * 3 * k)


def pell(n):
    return LWBPTrees([n] * 3, [5] + [1] * (3 * n - 5)).first()


def broom(n):
    return LWBPTrees([n] + [1] * (n - 1), [n] + [1] * (n - 1)).first()


def petals(n):
    return LWBPTrees([6 * n, 5 * n, 4 * n, 3 * n + 1], [4] + [1] * (18 * n - 3)).first()


def path(n):
    return LWBPTree("(" * n + ")" * n)


FIELDS = {
    4: "4 3 | 3 2^2",
    9: "4 3 1 | 3 2^2 1",
    18: "4 3 2 | 4 2^2 1",
    40: "4 3 2 1 | 5 2 1^3",
    60: "5 3 1^2 | 4 3 2 1",
    152: "4 3 2 1 | 4 2^2 1^2",
    400: "5 3 2 1 | 4 3 2 1^2",
    1440: "4 3 2^2 1 | 4 3 2 1^3",
}


def of_degree(degree):
    return LWBPTrees(FIELDS[degree]).first()


def placed(T, u=0, v=1):
    return lambda: T.vertex_polynomials(at={T.vertices()[0]: u, T.vertices()[1]: v})


def one_letter(n):
    return Differentials([m, *range(2, n), -m - sum(range(2, n))])


def letters(n):
    gens = QQ[",".join("abcdefgh"[:n])].gens()
    return Differentials([*gens, -sum(gens)])


def one_tree(n):
    return Differentials([m] * n + [1, -n * m - 1])


def at_values(forms, value):
    """The series itself is found beforehand."""
    forms.vertex_polynomials()
    return call(forms.vertex_polynomials, values={m: value})


def roots(degree):
    return (x**degree - x - 1).roots(QQbar, False)


def radicals(n):
    return [QQbar(p).sqrt() for p in sage.primes_first_n(n)]


def call(function, *arguments, **options):
    return lambda: function(*arguments, **options)


def doubling(first, last, step=2):
    sizes = [first]
    while sizes[-1] < last:
        sizes.append(int(sizes[-1] * step))
    return sizes


def by_leaves(trees):
    q = sage.ZZ["q"].gen()
    return call(trees.generating_polynomial, lambda w, d: q ** (d == 1))


def last_rank(trees):
    return lambda: trees.rank(trees.an_element())


# From a size to the work, and the sizes. What is done before the work is not timed.
GRID = {
    "count, dense": (lambda n: LWBPTrees(dense(n)).cardinality, range(9, 22)),
    "count, sparse": (lambda n: LWBPTrees(sparse(n)).cardinality, range(36, 80, 3)),
    "count, few weights": (lambda k: hall(k).cardinality, doubling(200, 60000)),
    "mass": (lambda k: hall(k).mass, doubling(200, 60000)),
    "count of forests": (lambda n: sage.LWBPForests(dense(n)).cardinality, range(6, 20)),
    "count of partitions": (lambda n: sage.PassportPartitions(dense(n)).cardinality, range(6, 20)),
    "count of permutations": (
        lambda n: sage.PositivePermutations(dense(n)).cardinality,
        range(9, 22),
    ),
    "count of words": (
        lambda k: sage.NonnegativePermutations(hall(k).passport()).cardinality,
        doubling(200, 60000),
    ),
    "last twice-marked tree": (
        lambda k: sage.TwiceMarkedTrees(hall(k).passport()).last,
        doubling(50, 5000),
    ),
    "count of passports": (lambda n: sage.Passports(n).cardinality, doubling(300, 10**5)),
    "partition_polynomial": (lambda n: dense(n).partition_polynomial, range(7, 22)),
    "max_partition_length": (lambda n: dense(n).max_partition_length, range(7, 40, 3)),
    "is_decomposable": (lambda n: sparse(n).is_decomposable, range(36, 80, 4)),
    "least_nonzero_sum": (lambda n: sparse(n).least_nonzero_sum, range(20, 70, 4)),
    "kochetkov_table": (lambda n: call(sage.kochetkov_table, n), range(10, 40, 2)),
    "list": (lambda n: LWBPTrees(sparse(n)).list, range(8, 16)),
    "list of classes": (lambda k: hall(k).list, range(10, 22)),
    "list of forests": (lambda n: sage.LWBPForests(dense(n)).list, range(3, 10)),
    "list of partitions": (lambda n: sage.PassportPartitions(dense(n)).list, range(4, 12)),
    "list of passports": (lambda n: sage.Passports(n).list, range(8, 40, 3)),
    "first": (lambda n: LWBPTrees(sparse(n)).first, doubling(20, 10**4)),
    "last": (lambda n: LWBPTrees(sparse(n)).last, range(10, 30, 2)),
    "last of classes": (lambda k: hall(k).last, range(10, 22)),
    "rank": (lambda n: last_rank(LWBPTrees(sparse(n))), range(10, 30, 2)),
    "random_element": (
        lambda n: LWBPTrees(plane_tree(n, 2 * n // 5).passport()).random_element,
        range(30, 160, 15),
    ),
    "count of a weight": (lambda n: LWBPTrees(n).cardinality, doubling(3000, 10**7)),
    "random tree of a weight": (lambda n: LWBPTrees(n).random_element, doubling(3000, 10**7)),
    "random rooted tree of a weight": (
        lambda n: sage.RootedLWBPTrees(n, edges=n // 2).random_element,
        doubling(3000, 10**7),
    ),
    "last tree of a weight": (lambda n: LWBPTrees(n).last, doubling(3000, 10**7)),
    "random passport with edges": (
        lambda n: sage.Passports(n, edges=n // 2).random_element,
        doubling(1000, 10**6),
    ),
    "leaves, dense": (lambda n: by_leaves(LWBPTrees(dense(n))), range(6, 14)),
    "leaves, sparse": (lambda n: by_leaves(LWBPTrees(sparse(n))), range(12, 26, 2)),
    "leaves, few weights": (lambda k: by_leaves(hall(k)), doubling(50, 3000)),
    "leaves of rooted trees, small weights": (
        lambda n: by_leaves(sage.RootedLWBPTrees(plane_tree(n, n // 8).passport())),
        range(20, 60, 4),
    ),
    "leaves of a weight": (lambda n: by_leaves(LWBPTrees(n)), doubling(50, 5000)),
    "leaves with edges": (lambda n: by_leaves(LWBPTrees(n, edges=n // 2)), doubling(20, 1000)),
    "a general statistic of a weight": (
        lambda n: call(LWBPTrees(n).generating_polynomial, lambda w, d: w + 3 * d),
        doubling(15, 500, 1.5),
    ),
    "n_achiral, dense": (lambda n: LWBPTrees(dense(n)).n_achiral, range(7, 16)),
    "n_achiral, few weights": (lambda k: hall(k).n_achiral, doubling(200, 30000)),
    "n_achiral of a weight": (lambda n: LWBPTrees(n).n_achiral, doubling(10**4, 10**7)),
    "n_achiral with edges": (lambda n: LWBPTrees(n, edges=n // 2).n_achiral, doubling(1000, 10**5)),
    "n_with_symmetry": (lambda k: call(hall(k).n_with_symmetry, 1), doubling(200, 60000)),
    "with_symmetry of a weight": (lambda n: call(LWBPTrees(2 * n).with_symmetry, 2), range(5, 14)),
    "with_symmetry": (lambda k: partial(hall(2 * k + 1).with_symmetry, 2), range(8, 20)),
    "field of a symmetric tree": (
        lambda k: hall(2 * k + 1).with_symmetry(2)[0].moduli_field,
        range(3, 9),
    ),
    "reduced frame": (
        lambda n: call(
            LWBPTrees([n] + [1] * (n - 1), [n] + [1] * (n - 1))[0].vertex_polynomials, reduced=True
        ),
        doubling(100, 4000),
    ),
    "list of a weight": (lambda n: LWBPTrees(n).list, range(8, 18)),
    "orbits of a weight": (lambda n: LWBPTrees(n).galois_orbits, range(5, 13)),
    "poset": (lambda n: sage.PassportPartitions(dense(n)).poset, range(3, 12)),
    "region": (
        lambda n: sage.TreePermutations(sparse(n)).an_element().region,
        doubling(500, 10**5),
    ),
    "cut": (lambda n: call((T := plane_tree(n)).cut, *T.edges()[0][:2]), doubling(2000, 10**5)),
    "plot": (lambda n: plane_tree(n).plot, doubling(200, 19000)[:-1]),
    "gallery": (lambda n: call(hall(n).plot, first=48), doubling(8, 2000)),
    "ascii_art": (lambda n: call(sage.ascii_art, path(n)), doubling(2000, 10**5)),
    "quotients": (lambda n: path(n).quotients, [360, 2520, 10080, 55440]),
    "trees_with_monodromy": (
        lambda n: call(sage.trees_with_monodromy, sage.SymmetricGroup(n)),
        range(5, 14),
    ),
    "trees of a linear group": (
        lambda n: call(sage.trees_with_monodromy, sage.PSL(n, 2)),
        range(3, 8),
    ),
    "vertex_positions": (lambda n: plane_tree(n).vertex_positions, doubling(100, 20000)),
    "vertex_positions, precise": (
        lambda bits: call(plane_tree(30).vertex_positions, bits),
        doubling(2000, 10**7, 4),
    ),
    "vertex_positions, far apart": (
        lambda n: (
            LWBPTree(path(n).to_dyck_word(), weights=[2**60] + [1] * (n - 1)).vertex_positions
        ),
        doubling(6, 1000),
    ),
    "vertex_enclosures": (lambda n: plane_tree(n).vertex_enclosures, doubling(50, 8000)),
    "differential": (lambda n: plane_tree(n).differential, doubling(50, 8000)),
    "plot of a true shape": (lambda n: call(plane_tree(n).plot, layout="true"), doubling(50, 8000)),
    "galois_orbits": (lambda d: LWBPTrees(FIELDS[d]).galois_orbits, list(FIELDS)),
    "galois_orbits, unproved": (
        lambda d: call(LWBPTrees(FIELDS[d]).galois_orbits, False),
        list(FIELDS),
    ),
    "galois_orbits of Hall's": (lambda k: hall(k).galois_orbits, range(4, 12)),
    "galois_orbits of a flower": (lambda n: flower(n).galois_orbits, range(5, 12)),
    "galois_orbits with leaves": (lambda n: pell(n).parent().galois_orbits, doubling(500, 10**5)),
    "galois_orbit": (lambda d: of_degree(d).galois_orbit, list(FIELDS)),
    "moduli_field": (lambda d: of_degree(d).moduli_field, list(FIELDS)),
    "moduli_field of Hall's": (lambda k: hall(k).first().moduli_field, range(4, 12)),
    "moduli_field with leaves": (lambda n: petals(n).moduli_field, doubling(4, 16000, 4)),
    "vertex_polynomials": (lambda d: of_degree(d).vertex_polynomials, list(FIELDS)),
    "vertex_polynomials of Hall's": (lambda k: hall(k).first().vertex_polynomials, range(4, 12)),
    "vertex_polynomials of a path": (lambda n: path(n).vertex_polynomials, doubling(20, 2000)),
    "vertex_polynomials of a broom": (
        lambda n: broom(n).vertex_polynomials,
        doubling(60, 20000, 1.7),
    ),
    "vertex_polynomials with leaves": (
        lambda n: pell(n).vertex_polynomials,
        doubling(25, 10000, 1.7),
    ),
    "vertex_polynomials of petals": (
        lambda n: petals(n).vertex_polynomials,
        doubling(4, 1000, 1.7),
    ),
    "at": (lambda d: placed(of_degree(d)), list(FIELDS)),
    "at, irrational": (lambda d: placed(of_degree(d), sage.I, sage.sqrt(2)), list(FIELDS)),
    "at, in a broom": (
        lambda n: call(broom(n).vertex_polynomials, at={n: 1, -n: -1}),
        doubling(250, 10**5),
    ),
    "at, with leaves": (lambda n: placed(petals(n)), doubling(4, 4000, 1.7)),
    "at, huge places": (
        lambda n: call(broom(200).vertex_polynomials, at={200: 3**n, -200: 1}),
        doubling(50, 12000, 3)[:-1],
    ),
    "davenport_zannier_pair": (lambda d: of_degree(d).davenport_zannier_pair, list(FIELDS)),
    "pair of heavy vertices": (
        lambda n: LWBPTrees([n, n + 1], [n - 2, n + 3]).first().davenport_zannier_pair,
        doubling(30, 900),
    ),
    "belyi_map": (lambda d: of_degree(d).belyi_map, list(FIELDS)),
    "belyi_map with leaves": (lambda n: pell(n).belyi_map, doubling(25, 600, 1.7)[:-1]),
    "shabat_polynomial": (lambda n: broom(n).shabat_polynomial, doubling(60, 900)),
    "from_belyi_map": (lambda n: call(B, sage.chebyshev_T(n, x)), doubling(20, 5000)),
    "from_belyi_map of a star": (lambda n: call(B, x**n), doubling(50, 20000)),
    "from_belyi_map, high": (lambda n: call(B, x**3 * (x - 3**n) ** 2), doubling(1000, 10**7, 4)),
    "from_belyi_map, no tree": (lambda n: call(no_tree, n), doubling(500, 10**5)),
    "from_belyi_map, no tree, faces": (lambda n: call(no_tree, n, faces=0), doubling(500, 10**5)),
    "from_belyi_map, heavy": (lambda n: call(B, x**3 * (2 - 3 * x) ** n), doubling(30, 4000)),
    "from_belyi_map, radicals": (
        lambda n: call(B, QQbar["x"]([0, sum(radicals(n)), 1])),
        range(2, 12),
    ),
    "from_belyi_map, roots": (lambda d: call(B, QQbar["x"]([0, 0, *roots(d)[-2:]])), range(4, 16)),
    "from_belyi_map, rounded": (
        lambda n: call(B, sage.chebyshev_T(n, x), tolerance=1e-100),
        [5, 10, 20, 40, 80, 200],
    ),
    "from_davenport_zannier_pair": (
        lambda n: call(LWBPTree, (sage.chebyshev_T(n, x) - 1, sage.chebyshev_T(n, x) + 1)),
        doubling(20, 5000),
    ),
    "algebraic residues": (lambda d: call(Differentials, roots(d)), doubling(6, 100, 1.5)),
    "real weights": (
        lambda n: call(Passport, radicals(n), radicals(n)),
        doubling(4, 60, 1.5),
    ),
    "poles": (
        lambda n: (
            Differentials([*(k + sage.I for k in range(n)), -sum(range(n)) - n * sage.I])
            .an_element()
            .poles
        ),
        doubling(5, 500),
    ),
    "moduli_polynomials": (lambda n: one_letter(n).moduli_polynomials, range(3, 9)),
    "moduli_polynomials in letters": (lambda n: letters(n).moduli_polynomials, range(2, 8)),
    "polynomials of a family": (lambda n: one_letter(n).vertex_polynomials, range(3, 9)),
    "polynomials of a series": (lambda n: one_tree(n).vertex_polynomials, doubling(3, 300, 1.6)),
    "values of a family": (
        lambda n: call(one_letter(n).vertex_polynomials, values={m: 1000}),
        range(3, 9),
    ),
    "values, large": (lambda n: at_values(one_letter(5), 3**n), doubling(300, 10**5, 3)),
    "values, large field": (lambda n: at_values(one_letter(6), 3**n), doubling(100, 10**4, 3)),
    "values, long series": (lambda n: at_values(one_tree(30), 3**n), doubling(300, 10**5, 3)),
}


def run(make, size, limit, patience):
    """The outcome and the processor time of the work, in a child that is killed after ``patience``."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            resource.setrlimit(resource.RLIMIT_AS, (2 * MEMORY, 2 * MEMORY))
            work = make(size)
            wbptree_options(max_seconds=limit, max_memory=MEMORY, threads=1)
            signal.signal(signal.SIGPROF, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_PROF, patience)
            start, outcome = time.process_time(), "done"
            try:
                work()
            except sage.LimitError as error:
                is_for_time = "max_seconds" in str(error) and "max_memory" not in str(error)
                outcome = f"refused: {error!s:.70}" if is_for_time else "over another limit"
            os.write(writing, json.dumps([outcome, time.process_time() - start]).encode())
        except BaseException as error:
            os.write(writing, json.dumps([f"failed: {error!r:.100}", 0]).encode())
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        report = pipe.read()
    os.waitpid(child, 0)
    return json.loads(report) if report else ("killed", patience)


def faults_of(name, limit):
    make, sizes = GRID[name]
    cells, faults, stopped = [], [], 0
    for size in sizes:
        # After two refusals only the largest input is left to try.
        if stopped > 1 and size != sizes[-1]:
            continue
        outcome, seconds = run(make, size, limit, FACTOR * limit)
        cells.append(f"{size}: {seconds:.2g}{'' if outcome == 'done' else '!'}")
        stopped += outcome != "done"
        if outcome == "killed":
            faults.append(f"{name}, {size}: runs past {FACTOR} times the limit")
        elif outcome.startswith("failed"):
            faults.append(f"{name}, {size}: {outcome}")
        elif outcome.startswith("refused"):
            unlimited, seconds = run(make, size, 10**9, limit / FACTOR)
            if unlimited == "done":
                faults.append(f"{name}, {size}: takes {seconds:.2g} s, but is {outcome}")
    print(f"{name:34}", "  ".join(cells), flush=True)
    return faults


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", default=[""])
    parser.add_argument("--limit", type=float, default=1, help="max_seconds (default: 1)")
    arguments = parser.parse_args()
    # Imports are no part of any work.
    path(3).belyi_map(), path(3).plot(layout="true"), path(3).monodromy_label()
    (
        B("x^2", tolerance=1e-3),
        letters(2).vertex_polynomials(),
        Differentials(roots(3)).first().poles(),
    )
    print("size: seconds, with ! where the work did not finish")
    names = [name for name in GRID if any(word in name for word in arguments.words)]
    found = [fault for name in names for fault in faults_of(name, arguments.limit)]
    print(*found, f"{len(found)} faults", sep="\n")
    sys.exit(bool(found))
