"""The work that the benchmark times. ``python cases.py NAME`` runs one case in a fresh process.

A case does its imports, warms the code up on another passport, and returns
the work as a function, which must check its own answer.
"""

import json
import random
import resource
import sys
import time
from itertools import islice
from math import comb, cos, factorial, pi, prod
from pathlib import Path

import sage_wbptree
from sage_wbptree import (
    LWBPTree,
    LWBPTrees,
    Passport,
    PassportPartitions,
    Passports,
    RootedLWBPTrees,
    TreePermutations,
    kochetkov_number,
    kochetkov_table,
)

sys.path.insert(0, str(Path(__file__).parents[1] / "helpers"))

SMALL = [5, 4, 3, 2, 1, 1], [6, 4, 3, 2, 1]

M23 = (
    "{4_1: [-2_1, -2_2, -2_7, -1_6], 4_2: [-2_2, -1_1, -2_3, -2_6], 4_3: [-2_3, -1_2, -1_3, -2_4], "
    "4_4: [-2_7, -1_4, -2_8, -1_5], 2_1: [-2_1, -1_7], 2_2: [-2_4, -2_5], 1_1: [-2_5], "
    "1_2: [-2_6], 1_3: [-2_8], -2_1: [4_1, 2_1], -2_2: [4_1, 4_2], -2_3: [4_2, 4_3], "
    "-2_4: [4_3, 2_2], -2_5: [2_2, 1_1], -2_6: [4_2, 1_2], -2_7: [4_1, 4_4], -2_8: [4_4, 1_3], "
    "-1_1: [4_2], -1_2: [4_3], -1_3: [4_3], -1_4: [4_4], -1_5: [4_4], -1_6: [4_1], -1_7: [2_1]}"
)


def expect(value, wanted):
    if value != wanted:
        raise SystemExit(f"wrong answer: {value}, not {wanted}")


def random_passport(n, digits, blocks=1):
    """Large random weights in this many zero-sum blocks, one white vertex closing each."""
    generator, black, white = random.Random(n), [], []
    for _ in range(blocks):
        size = n // blocks
        own = [generator.randrange(10 ** (digits - 1), 10**digits) for _ in range(size // 2)]
        total = sum(own)
        cuts = sorted(generator.randrange(1, total) for _ in range(size - len(own) - 1))
        black += own
        white += [b - a for a, b in zip([0, *cuts], [*cuts, total])]
    return black, white


def count_small():
    LWBPTrees(Passport([3, 1, 1], [4, 1]).full()).cardinality()
    return lambda: expect(kochetkov_number(*SMALL), 55280)


def count_small_by_set_partitions():
    from doctest_environment import SetPartitions

    weights = [*SMALL[0], *(-w for w in SMALL[1])]

    def work():
        total = sum(
            (-10) ** (len(p) - 1) * prod(factorial(len(block) - 1) for block in p)
            for p in SetPartitions(range(11))
            if not any(sum(weights[i] for i in block) for block in p)
        )
        expect(total // 10, 55280)

    return work


def count_dense(half):
    return lambda: int(kochetkov_number(range(1, half + 1), range(1, half + 1)))


def count_sparse(n):
    """Four planted blocks and no other zero sum: 15 partitions."""
    sides, size = random_passport(n, 17, 4), n // 4
    terms = [(1, [4]), (4, [3, 1]), (3, [2, 2]), (6, [2, 1, 1]), (1, [1, 1, 1, 1])]
    total = sum(
        ways * (1 - n) ** (len(shape) - 1) * prod(factorial(k * size - 1) for k in shape)
        for ways, shape in terms
    )
    return lambda: expect(kochetkov_number(*sides), total // (n - 1))


def count_given(sides, count):
    return lambda: expect(kochetkov_number(*sides), int(count))


def count_classes():
    def catalan(n):
        return comb(2 * n, n) // (n + 1)

    # Triangulations of a 1001-gon up to rotation; 1001 is prime to 6.
    return lambda: expect(LWBPTrees([3] * 2000, [2] * 3000).cardinality(), catalan(999) // 1001)


def table():
    return lambda: expect(kochetkov_table(20)[[1] * 20, [20]], factorial(19))


def list_trees(black, white, count):
    list(LWBPTrees([3, 1, 1], [4, 1]))
    return lambda: expect(sum(1 for _ in LWBPTrees(black, white)), count)


def list_set_partitions():
    from doctest_environment import SetPartitions

    return lambda: expect(sum(1 for _ in SetPartitions(10)), 115975)


def list_constellations():
    from doctest_environment import Constellations

    profile = [[4, 2, 1], [3, 2, 2], [5, 1, 1]]
    return lambda: expect(len(Constellations(profile).isomorphism_representatives()), 4)


def list_double_cosets():
    from doctest_environment import libgap

    # The face has by far the largest centralizer, so it leaves the fewest double cosets.
    script = libgap.function_factory(
        """function(face, a, third, n) local S, found, pair, c;
            S := SymmetricGroup(n); found := 0;
            for pair in DoubleCosetRepsAndSizes(S, Centralizer(S, face), Centralizer(S, a)) do
                c := face^pair[1];
                if CycleStructurePerm(a * c) = third and IsTransitive(Group(a, c), [1..n]) then
                    found := found + 1;
                fi;
            od;
            return found; end"""
    )
    black = libgap.eval("CycleStructurePerm((1,2,3,4,5,6,7,8)(9,10,11,12,13)(14,15))")
    white = libgap.eval("(1,2,3,4,5,6,7)(8,9,10,11,12,13)(14,15,16)")
    return lambda: expect(script(libgap.eval("(1,2,3,4,5,6)"), white, black, 16), 84)


def an_element(shape):
    sides = {
        "random": random_passport(10_000, 18),
        "dense": (range(1, 5001), range(1, 5001)),
        "tight": ([3] * 3333 + [1], [2] * 3333 + [1] * 3334),
        "nearly all alike": ([2] * 4999 + [1], [2] * 4999 + [1]),
    }[shape]
    return lambda: expect(len(LWBPTrees(*sides).an_element().vertices()) >= 10_000, True)


def plane_passport(edges, heavy, seed):
    """The passport of a random plane tree in which ``heavy`` edges weigh 2, and the others 1."""
    from doctest_environment import DyckWords, set_random_seed

    set_random_seed(seed)
    weights = [2] * heavy + [1] * (edges - heavy)
    random.Random(seed).shuffle(weights)
    return LWBPTree(DyckWords(edges).random_element(), weights=weights).passport()


def sample(edges, heavy, seed):
    LWBPTrees([3, 1, 1], [4, 1]).random_element()
    passport = plane_passport(edges, heavy, seed)
    return lambda: expect(LWBPTrees(passport).random_element().passport(), passport)


def of_a_weight(n):
    LWBPTrees(5).random_element()

    def work():
        trees = LWBPTrees(n)
        expect(1 < trees.cardinality() / trees.mass() < 2, True)
        expect(trees.random_element().passport().total_weight(), n)

    return work


def with_edges(name, n, edges):
    make = {make.__name__: make for make in (LWBPTrees, RootedLWBPTrees, Passports)}[name]
    make(5, edges=2).random_element()
    return lambda: expect(make(n, edges=edges).random_element().n_vertices(), edges + 1)


def symmetric_of_a_weight(n, k):
    LWBPTrees(4).with_symmetry(2)
    return lambda: expect(len(LWBPTrees(n).with_symmetry(k)), 4)


def few_edges():
    n = 2 * 10**6
    return lambda: expect(LWBPTrees(n, edges=3).cardinality(), 5 * comb(n - 1, 2) // 3)


def early_passport():
    passports = Passports(40, edges=20)
    return lambda: expect(passports.rank(passports[30]), 30)


def poset():
    PassportPartitions("2 1 | 2 1").poset()
    return lambda: expect(len(PassportPartitions(range(1, 8), range(1, 8)).poset()), 4466)


def of_the_poset(method):
    """The lattice of the set partitions of 7 points, whose Möbius number is 6!."""
    weights = [10**i for i in range(7)]
    lattice = PassportPartitions(weights, weights).poset()
    if method == "moebius_function":
        return lambda: expect(lattice.moebius_function(lattice.bottom(), lattice.top()), 720)
    return lambda: expect(lattice.characteristic_polynomial()(0), 720)


def leaves(arguments, count):
    from doctest_environment import ZZ

    def by_leaves(trees):
        return trees.generating_polynomial(lambda w, d: q ** (d == 1))

    q, trees = ZZ["q"].gen(), LWBPTrees(*arguments)
    by_leaves(LWBPTrees("3 1^2 | 4 1"))
    return lambda: expect(by_leaves(trees)(1), count or trees.cardinality())


def selected():
    return lambda: expect(
        RootedLWBPTrees(300).generating_polynomial(lambda w, d: w in (3, -2)),
        2487813902935777791678383028,
    )


def achiral(data):
    """The other trees come in pairs."""
    trees = LWBPTrees(data)
    count = trees.cardinality()
    return lambda: expect(divmod(count - trees.n_achiral(), 2)[1], 0)


def by_symmetry(data, k):
    """With no order ``k``, count all. Nearly all the trees have no rotation."""
    trees = LWBPTrees(data)
    LWBPTrees("3^4 | 2^6").n_with_symmetry(1)
    return lambda: expect((trees.n_with_symmetry(k) if k else trees.cardinality()) > 10**500, True)


def of_words(name, method):
    make = getattr(sage_wbptree, name)
    getattr(make("3^2 | 2^3"), method)()
    things = make("3^200 | 2^300")
    if method == "cardinality":
        return lambda: expect(things.cardinality() > 10**55, True)
    return lambda: expect(things.random_element() in things, True)


def list_words(name, is_full):
    make, P = getattr(sage_wbptree, name), Passport("3^20 | 2^30")
    list(make("3^2 | 2^3"))
    things = make(P.full() if is_full else P)
    return lambda: expect(sum(1 for _ in islice(things, 20_000)), 20_000)


def operate(method, names):
    """A random tree whose vertices are alike, have the paper's labels, or have labels of their own."""
    from oracles import random_tree

    LWBPTrees("2 1 | 3").first().delete_leaf(1)
    weights, neighbors = random_tree(10_000, random.Random(1))
    tree = LWBPTrees(weights)(neighbors)
    if names != "own":
        tree = tree.forget_labels() if names == "alike" else tree.forget_labels().full()
    leaf = tree.leaves()[0]
    u, v, _ = max(tree.edges(), key=lambda edge: min(map(tree.degree, edge[:2])))
    small = LWBPTree("(())", weights=[abs(tree.weight(leaf)), 99], black=int(tree.weight(leaf) > 0))
    arguments, size = {
        "delete_leaf": ([leaf], 9999),
        "add_leaf": ([u, 2, v], 10_001),
        "cut": ([u, v], 10_002),
        "graft": ([leaf, small, -tree.weight(leaf)], 10_001),
        "with_edge_weights": ([{(u, v): 100}], 10_000),
    }[method]

    def work():
        found = getattr(tree, method)(*arguments, certificate=True)
        expect(sum(x.n_vertices() for x in found if isinstance(x, LWBPTree)), size)

    return work


def comb_and_fold(n):
    permutations = TreePermutations(Passport(*random_passport(n, 18)).full())
    labels = list(permutations.passport().index_set())
    random.Random(0).shuffle(labels)
    p = permutations(labels)
    return lambda: expect(p.comb().fold(), p)


def graphs(n, is_plain):
    """Random trees of ``n`` vertices as graphs: ours, or those of their edges alone."""
    from doctest_environment import DyckWords, Graph, set_random_seed

    def convert(tree):
        return Graph(tree.edges()) if is_plain else tree.to_graph()

    set_random_seed(n)
    convert(LWBPTrees("3 1^2 | 4 1").first())
    trees = [LWBPTree(DyckWords(n - 1).random_element()) for _ in range(4000 // n)]
    # The weights of the edges are computed once; with them known, the plain graph is quickest.
    expect({len(tree.edges()) for tree in trees}, {n - 1})
    # Many rounds, so that one pass of the garbage collector does not decide the time.
    return lambda: expect({convert(tree).size() for tree in trees * 25}, {n - 1})


def positions(seed):
    """A tree of 50 vertices; for odd seeds its weights are up to a million-fold apart."""
    from oracles import random_tree

    LWBPTrees("2 1 | 3").first().vertex_positions()
    digits = 6 if seed % 2 else 1
    weights, neighbors = random_tree(
        50, random.Random(seed), lambda g: int(10 ** (digits * g.random()))
    )
    return lambda: expect(len(LWBPTrees(weights)(neighbors).vertex_positions()), 50)


def symmetric(M, order, degree, method):
    LWBPTrees("4 2 1 | 3 2^2").first().vertex_polynomials()

    def work():
        tree = LWBPTrees([3] * (2 * M), [2] * (3 * M)).with_symmetry(order)[0]
        getattr(tree, method)()
        expect(tree.moduli_field().degree(), degree)

    return work


def frame(text, reduced):
    LWBPTrees("4 2 1 | 3 2^2").first().vertex_polynomials(reduced=True)
    return lambda: len(LWBPTrees(text).first().vertex_polynomials(reduced=reduced))


def m23_polynomial():
    tree = LWBPTrees("4^4 2^2 1^3 | 2^8 1^7")(M23)
    return lambda: expect(tree.davenport_zannier_pair()[0].base_ring().discriminant(), 3 * 23**3)


def large_positions(n, heaviest):
    """A uniformly random plane tree, checked at some vertices; the call traces it back."""
    from sage.combinat.dyck_word import DyckWords
    from sage.misc.randstate import set_random_seed

    LWBPTrees("2 1 | 3").first().vertex_positions()
    set_random_seed(n)
    generator = random.Random(n)
    weights = [generator.randint(1, heaviest) for _ in range(n - 1)]
    tree = LWBPTree(DyckWords(n - 1).random_element(), weights=weights)

    def work():
        z = tree.vertex_positions()
        for v in list(z)[:: n // 10]:
            expect(abs(tree.weight(v) * prod(z[v] - z[u] for u in z if u != v) - 1) < 1e-5, True)

    return work


def path_positions():
    LWBPTrees("2 1 | 3").first().vertex_positions()
    tree = LWBPTree("(" * 500 + ")" * 500)

    def work():
        z = list(map(complex, tree.vertex_positions().values()))
        found = sorted(((x / max(z, key=abs)).real for x in z), reverse=True)
        expect(max(abs(x - cos(pi * k / 500)) for k, x in enumerate(found)) < 1e-14, True)

    return work


def one_coloring(weight):
    LWBPTrees("2 1 | 3").first().belyi_map()
    return [P for P in Passports(weight) if P.has_tree() and P.black_weights() >= P.white_weights()]


def all_pairs(weight, trees):
    passports = one_coloring(weight)

    def work():
        total = 0
        for passport in passports:
            for orbit in LWBPTrees(passport).galois_orbits():
                P, Q = orbit[0].davenport_zannier_pair()
                expect((P - Q).degree(), weight + 1 - passport.n_vertices())
                total += orbit[0].moduli_field().degree()
        expect(total, trees)

    return work


def all_orbits(weight, trees, orbits):
    passports = one_coloring(weight)

    def work():
        sizes = [len(orbit) for P in passports for orbit in LWBPTrees(P).galois_orbits()]
        expect((sum(sizes), len(sizes)), (trees, orbits))

    return work


def orbit_sizes(text, proof, sizes):
    one_coloring(1)
    return lambda: expect(list(map(len, LWBPTrees(text).galois_orbits(proof=proof))), sizes)


def quadratic_field(text, discriminant):
    one_coloring(1)
    return lambda: expect(LWBPTrees(text).first().moduli_field().discriminant(), discriminant)


def enclosures(n, seed):
    from oracles import random_tree

    LWBPTrees("2 1 | 3").first().vertex_enclosures()
    weights, neighbors = random_tree(n, random.Random(seed))
    return lambda: expect(len(LWBPTrees(weights)(neighbors).vertex_enclosures()), n)


def shabat_polynomial(text, degree):
    one_coloring(1)
    return lambda: expect(LWBPTrees(text).first().shabat_polynomial().degree(), degree)


def placed(text, at, degrees):
    one_coloring(1)
    tree = LWBPTrees(text).first()
    return lambda: expect([f.degree() for f in tree.vertex_polynomials(dict(at)).values()], degrees)


def placed_broom():
    one_coloring(1)
    tree = LWBPTrees("1001 1^999 | 1000 1^1000").first()
    return lambda: expect(tree.shabat_polynomial(at={1001: 0, -1000: 1}).valuation(), 1001)


def count_algebraic(degree):
    from doctest_environment import QQ, Differentials, I, QQbar

    Differentials([I, -I]).cardinality()
    f = QQ["x"].gen() ** degree - QQ["x"].gen() - 1
    residues = [1 / f.derivative()(r) for r in f.roots(QQbar, False)]
    return lambda: expect(Differentials(residues).cardinality(), factorial(degree - 2))


def family(letters, numbers, degrees):
    from doctest_environment import QQ, Differentials

    one_coloring(1)
    residues = [*QQ[letters].gens(), *numbers]
    forms = Differentials([*residues, -sum(residues)])
    return lambda: expect([f.degree() for f in forms.moduli_polynomials()], degrees)


def count_complex(half):
    from doctest_environment import Differentials, I

    Differentials([I, -I]).cardinality()
    residues = [(2 + I) * k for k in range(-half, half + 1) if k]
    return lambda: expect(Differentials(residues).cardinality(), 154779316952547136223)


def special_groups():
    sys.path.append(str(Path(__file__).parents[2] / "doc"))
    from make_atlas import ZZ, special_rows

    def work():
        rows = [row for degree in range(2, 33) for row in special_rows(ZZ(degree))]
        sizes = [row["size"] for row in rows]
        groups = {(row["degree"], row["group"]) for row in rows}
        expect((sum(sizes), len(groups), len(sizes)), (184, 34, 85))

    return work


if __name__ == "__main__":
    work = globals()[sys.argv[1]](*json.loads(sys.argv[2]))
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    start = time.perf_counter()
    value = work()
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(json.dumps({"seconds": seconds, "growth": peak - before, "peak": peak, "value": value}))
