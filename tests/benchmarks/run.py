"""Print each speed target beside its measured ratio: ``python tests/benchmarks/run.py --help``.

Every time is taken in a fresh process. Ours are medians of five; baselines,
which are long, run once. Words select the groups of rows whose names hold them.
``--long`` adds the rows that take about a minute each; those of several seconds run once.

So that a target does not depend on the machine, it is a ratio to another time of the same run. The
usual unit is Y, the time that ``walk.c`` takes to count (1 2 ... 12 | 1 2 ... 12) on one core,
modulo two primes. ``--table`` writes the manual's table, which has neither Y nor the targets.

Three ratios lie on either side of their targets from one run to the next. Combing and folding take
linear time, but 100,000 vertices no longer fit the processor's cache, so the ratio to 10,000
vertices varies from 13 to 22. For the same reason the ratio of 48 large weights to 40 varies from
28 to 43. The ratio to GAP's double cosets varies from about 900 to 1,200.
"""

import argparse
import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path

HERE = Path(__file__).parent
PRIMES = 4611686018427387847, 4611686018427387817
TABLE = [["work", "time", "comparison"]]


def measure(case, *arguments, runs=5):
    command = [sys.executable, str(HERE / "cases.py"), case, json.dumps(arguments)]
    results = [
        json.loads(subprocess.check_output(command, timeout=600).splitlines()[-1])
        for _ in range(runs)
    ]
    return {**results[0], "seconds": statistics.median(result["seconds"] for result in results)}


def seconds(case, *arguments, runs=5):
    return measure(case, *arguments, runs=runs)["seconds"]


@cache
def plain_walk(half):
    """The seconds, the peak memory and the residues of ``walk.c`` on (1..half | 1..half)."""
    with tempfile.TemporaryDirectory() as folder:
        program = os.path.join(folder, "walk")
        subprocess.run(["cc", "-O2", "-o", program, HERE / "walk.c"], check=True)
        weights = [str(x) for w in range(1, half + 1) for x in (w, 1, -w, 1)]
        times, residues = [], []
        for prime in PRIMES * (3 if half <= 12 else 1):
            start = time.perf_counter()
            with subprocess.Popen([program, str(prime), *weights], stdout=subprocess.PIPE) as child:
                residues.append(int(child.stdout.read()))
                peak = os.wait4(child.pid, 0)[2].ru_maxrss
            times.append(time.perf_counter() - start)
    return 2 * statistics.median(times), peak, residues[:2]


def row(work, time_taken, ratio, unit, target, at_least=False):
    met = ratio >= target if at_least else ratio <= target
    shown = "" if time_taken is None else duration(time_taken)
    figure = f"{ratio:,.0f}" if ratio >= 99.5 else f"{ratio:.2g}"
    goal = f"{'at least' if at_least else 'at most'} {target:,}{'' if met else ' (MISSED)'}"
    TABLE.append([work, shown, "" if unit == "Y" else f"{figure} {unit}"])
    print(work, shown, f"{figure} {unit}", goal, sep=" | ", flush=True)


def duration(time_taken):
    # Whatever would be rounded to 100 ms is given in seconds, and no figure gets an exponent.
    if time_taken >= 0.0995:
        return f"{float(f'{time_taken:.3g}'):g} s"
    return f"{1000 * time_taken:.2g} ms"


def in_units(work, time_taken, target):
    row(work, time_taken, time_taken / plain_walk(12)[0], "Y", target)


def faster(work, time_taken, rival, baseline, target):
    unit = f"times as fast as {rival} ({duration(baseline)})"
    row(work, time_taken, baseline / time_taken, unit, target, True)


def count_small():
    faster(
        "Count the full passport (5 4 3 2 1 1 | 6 4 3 2 1)",
        seconds("count_small"),
        "Kochetkov's sum over Sage's set partitions",
        seconds("count_small_by_set_partitions", runs=1),
        5000,
    )


def count_dense():
    for half in 12, 14:
        baseline, peak, residues = plain_walk(half)
        ours = measure("count_dense", half)
        if [ours["value"] % prime for prime in PRIMES] != residues:
            raise SystemExit("the count disagrees with walk.c")
        work = f"Count (1 2 ... {half} | 1 2 ... {half})"
        faster(work, ours["seconds"], "the C program", baseline, 3)
        unit = f"times that of the C program ({peak // 1024:,} MB)"
        row("The memory that this count needs", None, ours["growth"] / peak, unit, 1)


def count_sparse():
    known = json.loads((HERE.parent / "data" / "known_values.json").read_text())
    (case,) = (case for case in known["full_passport_counts"] if case["name"] == "sparse-40")
    given = seconds("count_given", [case["black"], case["white"]], case["count"])
    in_units("Count a reference passport of 40 weights of 17 or 18 digits", given, 1)
    times = {n: seconds("count_sparse", n) for n in (40, 48)}
    in_units("Count 40 random weights of that size", times[40], 1)
    row("Count 48 such weights", times[48], times[48] / times[40], "times the time for 40", 32)


def count_classes():
    in_units("Count (3^2000 | 2^3000)", seconds("count_classes"), 3)


def table():
    in_units("Count all passports of total weight 20", seconds("table", runs=3), 25)


def list_many():
    each = seconds("list_set_partitions") / 115975
    unit = f"times Sage's time for as many set partitions ({each * 1e6:.2g} µs each)"
    black = [2**k for k in range(1, 6)]
    full = measure("list_trees", [101 * w for w in black], [1, 5, 17, 37, 41, 6161], 362880)
    work = f"List 362,880 trees of 11 vertices, in {full['growth'] / 1024:.0f} MB"
    row(work, full["seconds"], full["seconds"] / 362880 / each, unit, 1)
    classes = seconds("list_trees", [3] * 28, [2] * 42, 49536)
    row("List the 49,536 trees of (3^28 | 2^42)", classes, classes / 49536 / each, unit, 10)


def list_few():
    ours = seconds("list_trees", [4, 2, 1], [3, 2, 2], 4)
    baseline = seconds("list_constellations", runs=1)
    faster("List the 4 trees of (4 2 1 | 3 2^2)", ours, "Sage's constellations", baseline, 10000)
    ours = seconds("list_trees", [8, 5, 2, 1], [7, 6, 3], 84)
    baseline = seconds("list_double_cosets", runs=1)
    faster("List the 84 trees of (8 5 2 1 | 7 6 3)", ours, "GAP's double cosets", baseline, 1000)


def large_trees():
    path = seconds("list_trees", [2] * 500, [2] * 499 + [1, 1], 1)
    in_units("List the one tree of (2^500 | 2^499 1^2)", path, 1)
    shapes = "random", "dense", "tight", "nearly all alike"
    slowest = max(seconds("an_element", shape) for shape in shapes)
    in_units("Find some tree of 10,000 vertices, in the slowest of four passports", slowest, 1)
    small, large = (seconds("comb_and_fold", n) for n in (10_000, 100_000))
    in_units("Comb and fold 100,000 vertices", large, 3)
    row("The same work", large, large / small, "times the time for 10,000 vertices", 20)


def graphs():
    for n in 4, 160, 4000:
        ours, plain = (seconds("graphs", n, is_plain, runs=3) for is_plain in (False, True))
        unit = "times the time for Sage's graph of the edges alone"
        each = ours / (25 * (4000 // n))
        row(f"The graph of a tree of {n:,} vertices", each, ours / plain, unit, 10)


def sampling():
    for edges, heavy, target in (
        (100, 8, 0.1),
        (1000, 10, 10),
        (60, 20, 5),
        (60, 30, 5),
        (70, 28, 60),
    ):
        times = [seconds("sample", edges, heavy, seed, runs=1) for seed in range(9)]
        work = f"A random tree of {edges:,} edges, {heavy} of weight 2, the median of 9 passports"
        in_units(work, statistics.median(times), target)
    in_units("Count all trees of total weight 3,000, and draw one", seconds("of_a_weight", 3000), 1)
    for name in "LWBPTrees", "RootedLWBPTrees", "Passports":
        work = f"Count {name}(3000, edges=2000), and draw one"
        in_units(work, seconds("with_edges", name, 3000, 2000), 1)


def posets():
    for method in "characteristic_polynomial", "moebius_function":
        work = f"{method} of a poset of 877 partitions"
        in_units(work, seconds("of_the_poset", method, runs=3), 0.2)
    work = "The poset of the 4,466 partitions of (1 2 ... 7 | 1 2 ... 7)"
    in_units(work, seconds("poset", runs=3), 4)


def by_weight():
    for n, k in (16, 8), (30, 15):
        work = f"List the 4 trees of total weight {n} with a rotation of order {k}"
        in_units(work, seconds("symmetric_of_a_weight", n, k), 1)
    in_units("Count the trees of total weight 2,000,000 with 3 edges", seconds("few_edges"), 1)
    in_units("Rank the 31st of Passports(40, edges=20)", seconds("early_passport"), 1)


def generating():
    seven, eight = ([list(range(1, n + 1))] * 2 for n in (7, 8))
    large = "5^12 3^10 | 4^15 2^15"
    for work, case, target in [
        ("Leaves of (1 2 ... 7 | 1 2 ... 7)", ("leaves", seven, 77599107), 1),
        ("Leaves of (1 2 ... 8 | 1 2 ... 8)", ("leaves", eight, 13483387575), 6),
        (f"Leaves of ({large})", ("leaves", [large], 1329315822231120296366), 1),
        ("Leaves of all trees of total weight 50", ("leaves", [50], None), 3),
        ("Select (3^100 | 2^150) among the rooted trees of weight 300", ("selected",), 2),
        ("Count the achiral trees of (3^200 | 2^300)", ("achiral", "3^200 | 2^300"), 1),
        (f"Count the achiral trees of ({large})", ("achiral", large), 1),
        ("Count the achiral trees of total weight 3,000", ("achiral", 3000), 1),
    ]:
        found = measure(*case, runs=3)
        if found["peak"] > 2**20:
            raise SystemExit(f"{work} needs over 1 GB")
        in_units(work, found["seconds"], target)
    for trees, name in ("3^2002 | 2^3003", "(3^2002 | 2^3003)"), (12000, "total weight 12,000"):
        whole, part = (seconds("by_symmetry", trees, k) for k in (None, 1))
        work = f"Count the trees of {name} with no rotation"
        row(work, part, part / whole, "times the time to count all", 1)


def words():
    names = "PassportPermutations", "NonnegativePermutations", "PositivePermutations"
    names += "TreePermutations", "PositiveTreePermutations", "TwiceMarkedTrees"
    for method, work in ("cardinality", "Count"), ("random_element", "Draw from"):
        slowest = max(seconds("of_words", name, method, runs=3) for name in names)
        in_units(f"{work} the slowest set of words or marked trees of (3^200 | 2^300)", slowest, 1)
    for name in names:
        alike, full = (seconds("list_words", name, is_full, runs=3) for is_full in (False, True))
        work = f"List 20,000 elements of {name} of (3^20 | 2^30)"
        row(work, alike, alike / full, "times the time for its full passport", 2)


def surgery():
    for method in "delete_leaf", "add_leaf", "cut", "graft", "with_edge_weights":
        slowest = max(
            seconds("operate", method, names, runs=3) for names in ("alike", "full", "own")
        )
        in_units(f"{method} on 10,000 vertices, in the slowest of three labelings", slowest, 0.5)


def dessins():
    times = [seconds("positions", seed, runs=1) for seed in range(15)]
    in_units("True shape of 50 vertices, the median of 15 trees", statistics.median(times), 5)
    in_units("Polynomial of a tree with the group M23", seconds("m23_polynomial"), 100)


def large_shapes():
    weighted = seconds("large_positions", 300, 9)
    in_units("True shape of 300 vertices, with edges of weight 1 to 9", weighted, 3)
    ordinary = seconds("large_positions", 2000, 1, runs=1)
    in_units("True shape of 2,000 vertices, with edges of weight 1", ordinary, 100)
    in_units("True shape of a path of 501 vertices", seconds("path_positions", runs=3), 60)


def orbits():
    for work, case, target in [
        ("Orbits of (3^16 | 2^24)", ("orbit_sizes", "3^16 | 2^24", True, [47, 2]), 30),
        ("Field of a tree of (41^3 | 5 1^118)", ("quadratic_field", "41^3 | 5 1^118", 12), 30),
    ]:
        in_units(work, seconds(*case, runs=1), target)


def hall():
    for M, order, degree, what, method, target in [
        (9, 2, 14, "Field", "moduli_field", 3),
        (11, 2, 42, "Field", "moduli_field", 12),
        (14, 3, 14, "Field", "moduli_field", 5),
        (11, 2, 42, "Field and polynomials", "vertex_polynomials", 30),
    ]:
        work = f"{what} of a tree of (3^{2 * M} | 2^{3 * M}) with a rotation of order {order}"
        in_units(work, seconds("symmetric", M, order, degree, method, runs=1), target)
    for text in "3^14 | 2^21", "400 1^399 | 400 1^399":
        default, short = (seconds("frame", text, reduced, runs=3) for reduced in (False, True))
        row(f"Reduced polynomials of ({text})", short, short / default, "times the default ones", 2)


def proofs():
    for n, runs, target in (50, 9, 0.2), (300, 3, 10):
        times = [seconds("enclosures", n, seed, runs=1) for seed in range(runs)]
        work = f"Proved enclosures of {n} vertices, the median of {runs} trees"
        in_units(work, statistics.median(times), target)


def families():
    broom, flower, series = "500 1^499 | 500 1^499", "60 50 40 30 20 | 5 1^195", "1634^3 | 5 1^4897"
    for work, case, target in [
        (f"Orbits of ({series})", ("orbit_sizes", series, True, [1, 1]), 3),
        (f"Orbits of ({flower})", ("orbit_sizes", flower, True, [12, 12]), 3),
        (f"Shabat polynomial of ({broom})", ("shabat_polynomial", broom, 999), 10),
        ("Shabat polynomial of (1000 | 1^1000)", ("shabat_polynomial", "1000 | 1^1000", 1000), 3),
        (
            "Shabat polynomial of a double broom of 2,000 edges, with its hubs placed",
            ("placed_broom",),
            3,
        ),
        (
            "Polynomials of (400 500 611 | 3 1^1508), with two vertices placed",
            ("placed", "400 500 611 | 3 1^1508", [[400, 0], [500, 1]], [1, 1, 1, 1, 1508]),
            30,
        ),
        (
            "Count the differentials with the residues of dz/(z^10 - z - 1)",
            ("count_algebraic", 10),
            10,
        ),
        (
            "Count the differentials with the residues ±k(2 + i), k = 1, ..., 12",
            ("count_complex", 12),
            1,
        ),
        (
            "Polynomial of the family [m, 5, 4, 3, 2, -m-14]",
            ("family", "m", [5, 4, 3, 2], [24]),
            60,
        ),
        ("Polynomial of the family [a, b, c, d, -a-b-c-d]", ("family", "a,b,c,d", [], [6]), 60),
    ]:
        in_units(work, seconds(*case, runs=1), target)


def long_shapes():
    found = measure("large_positions", 5000, 1, runs=1)
    work = "True shape of 5,000 vertices, with edges of weight 1"
    row(work, found["seconds"], found["peak"] / 2**20, "GB of memory", 4)


def long_orbits():
    large = "orbit_sizes", "4 3 2^2 1 | 4 3 2 1^3", False, [1440]
    for work, case, target in [
        ("A field and a pair for each orbit of total weight 9", ("all_pairs", 9, 2990), 100),
        ("All orbits of total weight 10", ("all_orbits", 10, 11521, 809), 150),
        ("Orbits of a passport with 1,440 trees, without proof", large, 300),
        ("Trees and fields of all special primitive groups", ("special_groups",), 150),
    ]:
        in_units(work, seconds(*case, runs=1), target)


GROUPS = [
    count_small,
    count_dense,
    count_sparse,
    count_classes,
    table,
    list_many,
    list_few,
    large_trees,
    graphs,
    sampling,
    posets,
    by_weight,
    generating,
    words,
    surgery,
    dessins,
    large_shapes,
    orbits,
    hall,
    proofs,
    families,
]
LONG_GROUPS = [long_shapes, long_orbits]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", default=[""])
    parser.add_argument("--long", action="store_true")
    parser.add_argument("--table", type=Path, metavar="FILE", help="write the rows as CSV")
    arguments = parser.parse_args()
    print(f"Y = {duration(plain_walk(12)[0])}; {os.cpu_count()} cores")
    for group in GROUPS + LONG_GROUPS * arguments.long:
        if any(word in group.__name__ for word in arguments.words):
            group()
    if arguments.table:
        with arguments.table.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(TABLE)
