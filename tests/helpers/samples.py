"""An object of each kind, and what the files in ``stored`` hold.

``python tests/helpers/samples.py FOLDER`` writes such files, and prints the hashes.
"""

import sys
from pathlib import Path

from doctest_environment import AA, QQ, Partition, QQbar, QuadraticField, pi, save, sqrt

import sage_wbptree as package
from sage_wbptree import LWBPTrees, Passport

FULL = Passport("3 1_1 1_2 | 4 1")
ROTATION = "{3: [-4, -1], 1_1: [-4], 1_2: [-4], -4: [3, 1_2, 1_1], -1: [3]}"
FOREST = "{3: [-4], 1_1: [-4], 1_2: [-1], -4: [3, 1_1], -1: [1_2]}"


def passports():
    root, r = AA(2).sqrt(), QuadraticField(5, "r").gen()
    return {
        "rational": Passport("1/2^2 1_1 | 2"),
        "labeled": Passport({"hub é": -4, 7: 1, ("a", 1): 2}, multiplicities={7: 2}),
        "perturbed": Passport(dict(zip(FULL.index_set(), (6, 2, 1, -7, -2)))),
        "symbolic": Passport([pi, sqrt(2)], [pi + sqrt(2)]),
        "algebraic": Passport([root, 1], [root + 1]),
        "number-field": Passport([r, 1], [r + 1]),
    }


def forests():
    T = LWBPTrees(FULL)(ROTATION)
    return {
        "tree": T.forget_labels(),
        "real-tree": LWBPTrees(passports()["algebraic"]).first(),
        "zero-edges": LWBPTrees(FULL, zero_edges=True)(ROTATION),
        "forest": package.LWBPForests(FULL)(FOREST),
        "rooted": T.rooted(3, -1),
        "marked": T.marked(-1, "1_2"),
        "marked-forest": package.TwiceMarkedForests(FULL)(FOREST, 3, -1),
    }


def everything():
    found = {**passports(), **forests()}
    for name in package.__all__:
        if name.endswith(("Trees", "Forests", "Permutations", "Partitions")):
            found[name] = getattr(package, name)(FULL)
    p = found["rooted"].fold()
    comb = package.CombingMap(p.parent())
    blocks = [[3, "1_1", -4], ["1_2", -1]]
    return {
        **found,
        "label": FULL.index_set()[1],
        "all passports": package.Passports(),
        "passports of a weight": package.Passports(4),
        "partitions of a length": package.PassportPartitions(FULL, 2),
        "permutation": p,
        "region": p.region(),
        "folded region": found["marked"].region(),
        "combing": comb,
        "folding": ~comb,
        "partition": found["PassportPartitions"](blocks),
        "ordered partition": found["OrderedPassportPartitions"](blocks),
        "poset": found["PassportPartitions"].poset(),
        "table": package.kochetkov_table(4),
    }


def the_rest():
    """The other objects, and each class, function and method, which are pickled by name."""
    found = everything()
    T, ordered = found["tree"], found["OrderedPassportPartitions"]
    classes = {type(thing) for thing in found.values()}
    methods = ["dual", "moduli_field", "vertex_positions", "plot", "edges", "mirror"]
    return {
        **{name: getattr(package, name) for name in [*package.__all__, "Label"] if name[0] != "w"},
        **{f"class {c.__name__}": c for c in classes if "_with_category" not in c.__qualname__},
        **{f"method {name}": getattr(package.LWBPTree, name) for name in methods},
        "method of a passport": Passport.is_decomposable,
        "method of a set": LWBPTrees.galois_orbits,
        "trees with zero edges": found["zero-edges"].parent(),
        "ordered partitions of a length": package.OrderedPassportPartitions(FULL, 2),
        "partition of numbers": package.PassportPartitions("3 2 1 | 3 2 1", 2).last(),
        "poset of ordered partitions": ordered.poset(),
        "poset of a length": found["partitions of a length"].poset(),
        "permutations": [make.first() for name, make in found.items() if "Permutations" in name],
        "layout": dict(T.layout()),
        "graph": T.to_graph(),
        "ordered tree": found["rooted"].to_ordered_tree(),
    }


def differentials():
    i, m = QuadraticField(-1).gen(), QQ["m"].gen()
    found = {
        "Gaussian residues": package.Differentials([1, i, i, -1, -2 * i]),
        "symbolic residues": package.Differentials([pi, sqrt(-2), -pi - sqrt(-2)]),
        "algebraic residues": package.Differentials([QQbar(-2).sqrt(), 1, -1 - QQbar(-2).sqrt()]),
        "real residues": package.Differentials("3 1^2 | 4 1"),
    }
    forms = {f"form with {name}": forms.last() for name, forms in found.items()}
    return {**found, **forms, "letters": package.Differentials([m, m, 1, -2 * m - 1])}


def errors():
    """Errors, which are never equal."""
    caught = []
    for fail in LWBPTrees(range(1, 31), range(1, 31)).cardinality, Passport("e pi | e pi").gcd:
        try:
            fail()
        except ValueError as error:
            caught.append(error)
    return [*caught, package.SweepError("it failed")]


def result(P):
    n = P.n_vertices()
    plain = [None, True, "é", 0.5, float("inf"), n, n**99, QQ(n) / 7, Partition([n, 1])]
    return {"plain": plain, (n, n): {frozenset([n])}, "ours": (P, LWBPTrees(P)[:1])}


def rings(P):
    """Polynomials and fields, as a sweep file holds them."""
    T, (m, n) = LWBPTrees("4 2 1 | 3 2^2")[0], QQ["m,n"].gens()
    fields = [S.moduli_field() for S in T.parent()]
    return [P.partition_polynomial(), QQ["t"]([QQ(1) / 2, 0, -3]), m**2 * n - 1, *fields]


def floats(P):
    """Real and complex numbers that no float of Python's equals."""
    from doctest_environment import RR, ComplexField, RealField

    n = 400 * P.total_weight()
    return [RR(10) ** n, RR(10) ** -n, RealField(200)(n).sqrt() / 7, ComplexField(100)(n, 1) / 3]


def combinatorics():
    P = Passport("2 1 | 2 1")
    f, g = (
        package.CombingMap(S(P))
        for S in (package.TreePermutations, package.PositiveTreePermutations)
    )
    forests = package.TwiceMarkedForests(P)
    return {
        "rooted trees of a weight": package.RootedLWBPTrees(4),
        "trees with edges": LWBPTrees(4, edges=2),
        "passports with edges": package.Passports(4, edges=2),
        "identity": ~f * f,
        "inclusion": ~f * g,
        "combing into forests": forests.Hom(forests).identity() * g,
    }


def words():
    """The sets of a passport with alike vertices, each with an element."""
    P, names = FULL.trivial(), [name for name in package.__all__ if name.endswith("Permutations")]
    found = {name: getattr(package, name)(P) for name in [*names, "TwiceMarkedTrees"]}
    word, M = found["TreePermutations"]([1, -4, 1, 3, -1]), marked_with_alike_vertices()
    comb = package.CombingMap(word.parent())
    return {**found, "word": word, "region": word.region(), "marked": M, "folding": ~comb}


def marked_with_alike_vertices():
    return LWBPTrees(FULL.trivial())(ROTATION).marked(-1, "1_2")


def additions():
    rows = package.atlas_orbits("3 2^2 | 4 2 1")
    return {"trees of a weight": LWBPTrees(4), "row": rows[0], "atlas": package.atlas_orbits}


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    for name, thing in {**passports(), **forests()}.items():
        (folder / f"{name}-1.json").write_text(thing.to_json() + "\n")
    save(everything(), str(folder / "objects-1.sobj"))
    save(differentials(), str(folder / "differentials-1.sobj"))
    package.sweep(result, package.Passports(2), path=folder / "sweep-1.jsonl", name="result").run()
    save(additions(), str(folder / "additions-1.sobj"))
    save(combinatorics(), str(folder / "combinatorics-1.sobj"))
    save(words(), str(folder / "words-1.sobj"))
    (folder / "marked-alike-1.json").write_text(marked_with_alike_vertices().to_json() + "\n")
    package.sweep(rings, ["2 1 | 2 1"], path=folder / "sweep-1-rings.jsonl", name="rings").run()
    package.sweep(floats, ["1 | 1"], path=folder / "sweep-1-floats.jsonl", name="floats").run()
    print([hash(thing) for thing in {**everything(), **differentials()}.values()])


def _symbolic():
    from doctest_environment import sage_eval

    return sage_eval(
        "[pi^2, 2^(1/3), e^2, e^-1, 1/pi, pi^-2, pi/2, 3/(pi + 1), (pi + 1)^2, pi^e, 2^pi, sqrt(pi),"
        " log(3)/log(2), arctan(1/2), gamma(1/3), sin(1)^2, e^(pi/2), sqrt(2 + sqrt(3)), pi^2 - 9,"
        " golden_ratio^2, 2*catalan*pi^3/3, abs(sin(4)), cosh(1)^(3/2)]"
    )


SYMBOLIC = _symbolic()
