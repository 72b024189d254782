"""Equal objects are the same, and their hashes and order agree with equality."""

import itertools

import doctest_environment as sage
from doctest_environment import AA, QQ, I, QQbar, QuadraticField

import sage_wbptree as package
from sage_wbptree import Differentials, Label, LWBPTree, LWBPTrees, Passport


def trees_of_weight(n):
    return [T for P in package.Passports(n) for T in LWBPTrees(P)]


def lookalikes(forms_of_fifths=None):
    """Groups of objects of one kind; those in one inner list are equal, and the others are not."""
    a, r2, r3 = QQ["a"].gen(), QuadraticField(2, "a").gen(), QuadraticField(3, "a").gen()
    other = QuadraticField(2, "a", embedding=-AA(2).sqrt()).gen()
    root, near = AA(2).sqrt(), AA(2).sqrt() + QQ(10) ** -40
    reals = [[r2], [r3], [-other], [root, AA(8).sqrt() / 2], [near], [sage.e], [1, QQ(1)]]
    zeta = sage.CyclotomicField(5).gen()
    fifths = [Differentials([z**k for k in range(5)]) for z in (zeta, QQbar(zeta))]
    sets = [
        *([Differentials([w, -w]) for w in same] for same in reals),
        *([Differentials([w, -w])] for w in (a, QQ["e"].gen(), QQ["I"].gen(), near * QQbar(I))),
        [Differentials([w, -w]) for w in (I, QQbar(I), QuadraticField(-1).gen())],
        [Differentials([w, -w]) for w in (QQbar(-2).sqrt(), QuadraticField(-2).gen())],
        fifths,
    ]
    trees = [[T, LWBPTree(repr(T.mirror())).mirror()] for T in trees_of_weight(5)[::3]]
    listable = [same for same in sets if "Letters" not in type(same[0]).__name__]
    return {
        "labels": [[Label(w, 1) for w in same] for same in reals[:2] + reals[3:]],
        "passports": [[Passport([w, -w]) for w in same] for same in reals],
        "trees": trees + [[LWBPTrees([w, -w])[0] for w in same] for same in reals],
        "sets of forms": sets,
        "forms": [[forms[0] for forms in same] for same in listable[:-1]]
        + list(map(list, zip(*fifths)))[:forms_of_fifths],
    }


def test_equality_hash_and_order_agree(size):
    for kind, groups in lookalikes(size(2, None)).items():
        numbered = [(i, thing) for i, same in enumerate(groups) for thing in same]
        for (i, F), (j, G) in itertools.product(numbered, repeat=2):
            assert (F == G, F != G) == (i == j, i != j), (kind, F, G)
            assert i != j or hash(F) == hash(G)
            if kind != "sets of forms":
                assert [F < G, F == G, F > G].count(True) == 1, (kind, F, G)
                assert (F < G, F <= G) == (G > F, not F > G), (kind, F, G)


def test_different_sets_of_forms_print_differently():
    texts = [repr(same[0]) for same in lookalikes()["sets of forms"]]
    # Only two numbers that agree to all printed digits cannot be told apart.
    assert [text for text in set(texts) if texts.count(text) > 1 and "where" in text] == []
    assert len(set(texts)) == len(texts) - 2
