"""With only the required dependency, each optional feature names its pip command."""

from sage_wbptree import (
    Differentials,
    LWBPTrees,
    Passport,
    PassportPartitions,
    atlas_orbits,
    kochetkov_table,
    trees_with_monodromy,
)

P = Passport("3 1_1 1_2 | 4 1")
T = LWBPTrees(P).first()
rooted = T.rooted(3, -4)
ROOT = {"polynomial": ["-2", "0", "1"], "near": ["1"]}
STORED = {
    "format": "sage_wbptree passport",
    "version": 1,
    "indices": [{"weight": {"sum": [[sign, ROOT]]}, "multiplicity": 1} for sign in ("1", "-1")],
}

for feature, part in [
    (T.plot, "plot"),
    (lambda: T.plot(layout="true"), "plot"),
    (LWBPTrees(P).plot, "plot"),
    (rooted.fold().plot, "plot"),
    (rooted.region().plot, "plot"),
    (T.show, "plot"),
    (lambda: atlas_orbits(field="x^2 - 21"), "flint"),
    (lambda: T.separating_invariants(T.mirror()), "gap"),
    (T.to_graph, "graphs"),
    (rooted.to_ordered_tree, "graphs"),
    (PassportPartitions(P).poset, "graphs"),
    (T.to_constellation, "gap"),
    (T.monodromy_group, "gap"),
    (T.monodromy_label, "gap"),
    (lambda: trees_with_monodromy("7T5"), "gap"),
    (lambda: T.from_belyi_map("x^2"), "flint"),
    (T.galois_orbit, "pari"),
    (T.vertex_positions, "flint"),
    (T.vertex_enclosures, "flint"),
    (T.differential, "flint"),
    (lambda: T.from_positions(P, {}), "flint"),
    (T.belyi_map, "pari"),
    (LWBPTrees(P).galois_orbits, "pari"),
    (kochetkov_table(4).matrix, "modules"),
    (lambda: Passport("sqrt(2) | sqrt(2)"), "symbolics"),
    (lambda: Passport.from_json(STORED), "pari"),
]:
    try:
        feature()
    except ImportError as error:
        assert "pip install " in str(error) and f"passagemath-{part}" in str(error), (
            feature,
            error,
        )
    else:
        raise AssertionError(f"{feature} worked, so this is not the bare install")

assert Differentials(P).cardinality() == 1
assert T.dual().dual() == T.forget_labels() and len(T.layout()) == 5
assert T.is_primitive() and type(T).from_constellation("(1,2,3,4), ()").quotients()
assert len(PassportPartitions(P).list()) == 3 and P.partition_polynomial().degree() == 2
