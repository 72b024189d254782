"""What is printed or exported comes back as the same object, or as an error."""

import random
import re
import warnings
from contextlib import suppress

import doctest_environment as sage
import oracles
import pytest
import samples
from constructors import READERS, public_constructors, rooted
from doctest_environment import AA, QQ, I, QQbar, QuadraticField, latex, pi, sqrt
from marks import long
from sage.misc.sage_input import sage_input

import sage_wbptree as package
from sage_wbptree import Differentials, LWBPTree, LWBPTrees, Passport

x, m = QQ["x"].gen(), QQ["m"].gen()


def test_each_public_constructor_has_its_row():
    assert set(READERS) == public_constructors()


PASSPORT_READERS = "Passport LWBPTrees RootedLWBPTrees Differentials kochetkov_number Passports()"
PERMUTATION_READERS = "PassportPermutations() TreePermutations() PositiveTreePermutations()"


def is_ordinary(T):
    return T.passport().total_weight() < len(T.vertices())


def cells(T):
    """The passport and the tree as they stand in the atlas."""
    passport = str(T.passport())[1:-1].replace(" -", " | ", 1).replace("-", "")
    return passport, str(T.to_constellation().g()[:2]).replace(" ", "")


def one_block(T):
    return package.PassportPartitions(T.passport().full())([T.vertices()])


# Each form of a tree, the readers that must take it, and those that must take it in quotes too.
FORMS = {
    "tree": (lambda T: T, "LWBPTree LWBPTrees() Differentials()", "LWBPTree LWBPTrees()"),
    "dictionary": (lambda T: T.to_dict(), "LWBPTree LWBPTrees()", "LWBPTree LWBPTrees()"),
    "passport": (lambda T: T.passport(), PASSPORT_READERS, PASSPORT_READERS),
    "full passport": (lambda T: T.passport().full(), "LWBPForests", "TreePermutations"),
    "passport in LaTeX": (lambda T: str(latex(T.passport())), PASSPORT_READERS, ""),
    "passport in JSON": (lambda T: T.passport().to_json(), "Passport.from_json", ""),
    "two lists": (
        lambda T: [T.passport().black_weights(), T.passport().white_weights()],
        PASSPORT_READERS,
        PASSPORT_READERS,
    ),
    "residues": (lambda T: Differentials(T.passport()).residues(), *[PASSPORT_READERS] * 2),
    "JSON": (lambda T: T.to_json(), "LWBPTree.from_json", ""),
    "rooted tree": (rooted, "RootedLWBPTrees()", "RootedLWBPTrees()"),
    "permutation": (lambda T: rooted(T).fold(full=False), PERMUTATION_READERS, PERMUTATION_READERS),
    "full permutation": (lambda T: rooted(T).fold(), "", ""),
    "permutations": (lambda T: T.to_constellation().g(), *["LWBPTree"] * 2),
    "constellation": (lambda T: T.to_constellation(), "LWBPTree LWBPTree.from_constellation", ""),
    "cell of the passport": (lambda T: cells(T)[0], PASSPORT_READERS, ""),
    "cell of the tree": (lambda T: cells(T)[1], "LWBPTree", ""),
    "word": (lambda T: T.to_dyck_word() if is_ordinary(T) else None, "LWBPTree", ""),
    "brackets": (lambda T: str(T.to_dyck_word()) if is_ordinary(T) else None, "LWBPTree", ""),
    "weighted word": (lambda T: T.to_dyck_word(weights=True), "", ""),
    "set partition": (
        lambda T: rooted(T).to_set_partition() if is_ordinary(T) else None,
        "LWBPTree",
        "",
    ),
    "ordered tree": (
        lambda T: rooted(T).to_ordered_tree(),
        "RootedLWBPTrees() LWBPTree.from_ordered_tree LWBPTree",
        "",
    ),
}
COSTLY_FORMS = {
    "graph": (lambda T: T.to_graph(), "LWBPTree LWBPTrees() LWBPTree.from_graph", ""),
    "picture in LaTeX": (lambda T: str(latex(T)), "", ""),
    "permutation in LaTeX": (lambda T: str(latex(rooted(T).fold())), "", ""),
    "edges": (lambda T: T.edges(), "", ""),
    "partition": (one_block, "PassportPartitions()", ""),
    "set of trees": (lambda T: rooted(T).parent(), "", ""),
    "differential": (lambda T: Differentials(T.passport())(T), "Differentials()", ""),
    "positions": (lambda T: T.vertex_positions(), "LWBPTree.from_positions", ""),
    "factors": (lambda T: T.vertex_polynomials(), "", ""),
    "pair": (
        lambda T: T.davenport_zannier_pair(),
        "LWBPTree LWBPTree.from_davenport_zannier_pair",
        "",
    ),
    "map": (lambda T: T.belyi_map(), "LWBPTree LWBPTree.from_belyi_map", ""),
    "group": (lambda T: T.monodromy_label(), "trees_with_monodromy", ""),
}


def spellings(form):
    """The form itself, its text in quotes, and what Sage makes of that text without them."""
    text = form if isinstance(form, str) else repr(form)
    found = {"itself": form, "quoted": text}
    with suppress(Exception), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        bare = sage.sage_eval(text, {"x": x})
        # Python works out (3 -2 -1) and 3 | 3, and no reader can know what that number was.
        if not isinstance(bare, (int, sage.Integer)):
            found["bare"] = bare
    return found


def read(name, data, T):
    try:
        return READERS[name].call(data, T)
    # A warning is an error in the tests: the reading is not silent.
    except (ValueError, TypeError, UserWarning) as error:
        return error


def check_round_trips(T, forms, every_reader):
    for form_name, (make, takers, quoted_takers) in forms.items():
        if (form := make(T)) is None:
            continue
        wanted = {"itself": takers.split(), "quoted": quoted_takers.split(), "bare": []}
        for spelling, data in spellings(form).items():
            for name in READERS if every_reader else {*takers.split(), *quoted_takers.split()}:
                found, case = read(name, data, T), (form_name, spelling, name, T)
                if isinstance(found, Exception):
                    assert name not in wanted[spelling], (*case, found)
                    assert name not in takers.split() or says_what_to_type(found), (*case, found)
                elif not is_truly_both(form_name, spelling, name):
                    assert found in READERS[name].meaning(T), (*case, found)


# A clause that opens with an order, perhaps after a condition such as "for a map".
ADVICE = re.compile(
    r"(^|[;:.,] |; for [^;,]+ )(give|call|say|write|paste) \S|[;,] put it in quotes\b"
)


def says_what_to_type(error):
    return bool(ADVICE.search(str(error)))


def test_only_an_order_is_advice():
    for message in (
        "give a Graph",
        "this is text; give a Graph",
        "if it is a word, put it in quotes",
    ):
        assert says_what_to_type(ValueError(message))
    for message in "3 is given twice", "the cycles give no tree", "a bad call", "not a list":
        assert not says_what_to_type(ValueError(message))


def is_truly_both(form, spelling, reader):
    """Whether the data is just as well clean input of another kind for this reader."""
    reads_passports = not reader.endswith("()") or reader == "Passports()"
    reads_passports &= not reader.startswith("LWBPTree.") and reader != "LWBPTree"
    lists_of_numbers = {
        # The tuples (1, 2) and (1, 2) are the weights of a passport too, and so is (11, -11).
        "permutations": reads_passports,
        "cell of the tree": reads_passports,
        "permutation": reads_passports and spelling == "bare",
        "full permutation": reads_passports and spelling == "bare",
        # The lists [2, 1] and [2, 1] are images too, and [2, 1, -3] is also a permutation.
        "two lists": reader in ("LWBPTree", "LWBPTree.from_constellation"),
        "residues": reader.endswith("Permutations()"),
        # Real positions are the dictionary {label: weight} too, and (1 -1) is the number 0.
        "positions": reads_passports and spelling != "itself",
        # In braces, as Mathematica writes lists, {{1, 2}, {3}} is the weights of a passport too.
        "set partition": reads_passports and spelling == "quoted",
        "passport": reader == "Label",
        "full passport": reader == "Label",
    }
    return lists_of_numbers.get(form, False)


def trees_of_weight(n):
    return [T for P in package.Passports(n) for T in LWBPTrees(P)]


def drawn(n, seed):
    weights, neighbors = oracles.random_tree(n, random.Random(seed), lambda g: g.randint(1, 3))
    return LWBPTrees(weights)(neighbors).forget_labels()


@pytest.mark.parametrize("weight", [1, 2, 3, *long(4, 5, 6, 7)])
def test_small_trees_come_back(weight):
    for i, T in enumerate(trees_of_weight(weight)):
        to_all_readers = weight < 3 or (weight, i) == (3, 2)
        check_round_trips(T, FORMS, to_all_readers)
        if weight < 5 or i % 100 == 7:
            check_round_trips(T, COSTLY_FORMS, to_all_readers)


@pytest.mark.long
@pytest.mark.parametrize("weight", range(3, 8))
def test_small_trees_come_back_from_all_forms_to_all_readers(weight):
    for T in trees_of_weight(weight):
        check_round_trips(T, {**FORMS, **COSTLY_FORMS}, True)


@pytest.mark.parametrize("seed", [*range(6), *long(*range(6, 12))])
def test_larger_trees_come_back(seed):
    check_round_trips(drawn(8 + 2 * seed, seed), FORMS, seed < 2)


@pytest.mark.parametrize("seed", range(len(samples.SYMBOLIC)))
def test_trees_with_symbolic_weights_come_back(seed, size):
    generator = random.Random(seed)
    word = size("()()()", "()()(()())")
    others = generator.choices([1, 2, *samples.SYMBOLIC], k=len(word) // 2 - 2)
    T = LWBPTree(word, weights=[samples.SYMBOLIC[seed]] * 2 + others)
    symbolic = {
        name: form
        for name, form in {**FORMS, **COSTLY_FORMS}.items()
        if name in ("tree", "dictionary", "JSON", "rooted tree", "ordered tree", "graph")
        or name in ("passport", "full passport", "passport in JSON", "permutation")
    }
    check_round_trips(T, symbolic, False)


def special_trees():
    root, r = AA(2).sqrt(), QuadraticField(5, "r").gen()
    passports = [
        *[
            "11 1^2 | 12 1",
            "11^2 | 22",
            "3/2^2 | 2 1",
            "1/2^2 | 1",
            "3 2_5 2_70 | 4_0 3",
            "pi^2 | 2*pi",
        ],
        *[[root, root, -2 * root], [r, 1, -r - 1], [10**18, 10**18, 7, -2 * 10**18 - 7]],
    ]
    zero_edges = ["2 1 | 2 1", "1_1 1_2 | 1_1 1_2", "3 2 1 | 3_1 3_2"]
    sets = [*map(LWBPTrees, passports), *(LWBPTrees(P, zero_edges=True) for P in zero_edges)]
    return [T for trees in sets for T in trees]


def test_special_trees_come_back_or_say_what_to_type():
    for T in special_trees():
        for data in [*spellings(T).values(), T.to_dict()]:
            found = read("LWBPTree", data, T)
            if isinstance(found, Exception):
                assert says_what_to_type(found) or "would have weight 0" in str(found), (T, found)
            else:
                assert found == T.forget_labels(), (T, found)


@pytest.mark.parametrize(
    ("names", "passport"),
    [
        ({0: [1, 2, 3]}, "3 | 1^3"),
        ({11: [12, 13], 12: [11], 13: [11]}, "2 | 1^2"),
        ({1: [-1, -2], 2: [-2], -1: [1], -2: [1, 2]}, "2 1 | 2 1"),
        ({1: list(range(-1, -31, -1)), **{-k: [1] for k in range(1, 31)}}, "30 | 1^30"),
        ({"a": ["e", "pi", "2e"]}, "3 | 1^3"),
        ("{e: [1, 2]}", "2 | 1^2"),
        ({-1: [-2, 3], 3: [-1, 4]}, "2 1 | 2 1"),
    ],
)
def test_mere_names_still_work(names, passport):
    assert LWBPTree(names).passport() == Passport(passport)


def test_sage_input():
    things = [*samples.passports().values(), *samples.forests().values(), *special_trees()[::3]]
    things += [LWBPTrees(P).first() for P in samples.passports().values()]
    things += [rooted(T).fold() for T in trees_of_weight(3)] + [[drawn(30, 0)] * 2]
    things += [Passport([(e := QuadraticField(5, "e").gen()), -e]), Passport("'a\\'b':1 c:-1")]
    for thing in things:
        found = sage.sage_eval(sage_input(thing))
        assert found == thing and repr(found) == repr(thing) and type(found) is type(thing)


def printed_residues(forms):
    return repr(forms).removeprefix("Differentials with residues ")


@pytest.mark.parametrize("seed", range(20))
def test_printed_residues_come_back(seed):
    generator = random.Random(seed)
    parts = [0, 0, 1, -1, 2, QQ(1) / 2, sqrt(2), pi - 4, pi**2, 2 ** (QQ(1) / 3)][: 5 + seed % 6]
    residues = [generator.choice(parts) + generator.choice(parts) * I for _ in range(3)]
    residues = [r for r in [*residues, residues[0], 7 * I] if r != 0]
    forms = Differentials([*residues, -sum(residues)])
    assert Differentials(printed_residues(forms)) == forms
    assert package.kochetkov_number(printed_residues(forms)) == package.kochetkov_number(
        forms.residues()
    )
    with suppress(ValueError):
        assert Differentials(str(forms.residues())) == forms or "^" in str(forms.residues())


def test_residues_that_cannot_be_read_back_are_refused():
    e, a = QQ["e"].gen(), QuadraticField(2, "e").gen()
    for residues in [m, 1, -m - 1], [e, -e], [a, -a], [QQbar(-2).sqrt(), -QQbar(-2).sqrt()]:
        with pytest.raises(ValueError, match=r"give .*in a list"):
            Differentials(printed_residues(Differentials(residues)))
    assert Differentials("e -e") == Differentials([sage.e, -sage.e])
    assert Differentials("I^2 -2*I").residues() == [I, I, -2 * I]
