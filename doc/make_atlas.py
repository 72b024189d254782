"""Compute the files of the atlas: ``python doc/make_atlas.py FOLDER``.

Results are kept in FOLDER, and the same command resumes after a kill.
"""

import argparse
import csv
import math
from collections import Counter
from pathlib import Path

from atlas_invariants import family_of, separations

from sage_wbptree.all import (
    QQ,
    ZZ,
    LWBPTree,
    LWBPTrees,
    Passports,
    PrimitiveGroups,
    sweep,
    trees_with_monodromy,
    wbptree_options,
)

LARGEST_SHOWN_FIELD = 6


def is_first_coloring(passport):
    return passport.black_weights() >= passport.white_weights()


def one_coloring(weight):
    return [P for P in Passports(weight) if P.has_tree() and is_first_coloring(P)]


def passport_text(passport):
    sides = map(Counter, (passport.black_weights(), passport.white_weights()))
    return " | ".join(
        " ".join(f"{w}^{count}" if count > 1 else f"{w}" for w, count in side.items())
        for side in sides
    )


def tree_text(tree):
    """The black and the white permutation; in square brackets, no spreadsheet takes them for a number."""
    black, white, _ = tree.to_constellation().g()
    return f"[{black},{white}]"


def field_text(field):
    if field is QQ:
        return "Q"
    if field.degree() == 2:
        return f"Q(sqrt({field.discriminant().squarefree_part()}))"
    return polynomial_text(field)


def polynomial_text(field):
    return "x" if field is QQ else str(field.polynomial()).replace(" ", "")


def discriminant_text(field):
    """Factored, so that it has few digits, and with no leading minus, which would start a formula."""
    discriminant = ZZ(field.discriminant())
    factors = [f"{p}^{k}" if k > 1 else f"{p}" for p, k in discriminant.factor()]
    return "*".join(["(-1)"] * int(discriminant < 0) + factors) or "1"


def solved(passport):
    """The size, a tree and any small field of each orbit; all of this is proved."""
    rows = []
    for orbit in LWBPTrees(passport).galois_orbits(proof=True):
        field = orbit[0].moduli_field(proof=True) if len(orbit) <= LARGEST_SHOWN_FIELD else None
        texts = [
            text(field) if field else ""
            for text in (field_text, polynomial_text, discriminant_text)
        ]
        rows.append([len(orbit), tree_text(orbit[0]), *texts])
    return rows


def orbit_rows(passport, solutions):
    """The rows of the file for one passport."""
    trees = [LWBPTree(text) for _, text, *_ in solutions]
    reasons = separations(trees)
    family = family_of(passport) if any(alike for _, alike in reasons) else ""
    return [
        {
            "weight": passport.total_weight(),
            "passport": passport_text(passport),
            "size": size,
            "tree": text,
            "group": tree.monodromy_label(),
            "symmetry": tree.automorphism_group_order(),
            "field": field if size <= 2 else "",
            "polynomial": polynomial,
            "discriminant": discriminant,
            "proved": "yes",
            "separated_by": " ".join(names),
            "alike": alike,
            "family": family if alike else "",
        }
        for tree, (size, text, field, polynomial, discriminant), (names, alike) in zip(
            trees, solutions, reasons
        )
    ]


def special_rows(degree):
    """A row for each Galois orbit with a special primitive group of this degree."""
    rows = []
    for group in PrimitiveGroups(degree):
        if group.order() in (degree, 2 * degree) or 2 * group.order() >= math.factorial(degree):
            continue
        seen = set()
        for tree in trees_with_monodromy(group):
            if is_first_coloring(tree.passport()) and tree not in seen:
                seen.update(orbit := tree.galois_orbit())
                rows.append(
                    {
                        "degree": degree,
                        "group": str(group).replace(" ", ""),
                        "order": group.order(),
                        "passport": passport_text(tree.passport()),
                        "size": len(orbit),
                        "field": field_text(orbit[0].moduli_field()),
                    }
                )
    return rows


def write(path, rows):
    with path.open("w", encoding="ascii", newline="") as file:
        writer = csv.DictWriter(file, rows[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--weight", type=int, default=12, help="the highest total weight (12)")
    parser.add_argument("--degree", type=int, default=32, help="of a special group, at most (32)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="of a Dask cluster")
    parser.add_argument("--to", type=Path, default=Path(__file__).parent, help="the files' folder")
    arguments = parser.parse_args()
    executor = None
    if arguments.scheduler:
        from dask.distributed import Client

        executor = Client(arguments.scheduler).get_executor()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    wbptree_options(max_seconds=10**7)

    def results(function, inputs, name):
        path = arguments.folder / f"{name}.jsonl"
        return list(sweep(function, inputs, executor, path=path, name=name, max_pending=256))

    weights = range(1, arguments.weight + 1)
    orbits = [pair for n in weights for pair in results(solved, one_coloring(n), f"orbits-{n}")]
    special = results(special_rows, map(ZZ, range(2, arguments.degree + 1)), "special-orbits")
    write(arguments.to / "atlas_special.csv", [row for _, rows in special for row in rows])
    write(arguments.to / "atlas.csv", [row for pair in orbits for row in orbit_rows(*pair)])


if __name__ == "__main__":
    main()
