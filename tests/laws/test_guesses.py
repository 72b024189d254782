"""No reading is a silent guess: input is taken for what it is, refused, or read with a warning."""

import array
import ast
import collections
import copy
import functools
import importlib
import inspect
import itertools
import pkgutil
import random
import re
import warnings
from contextlib import suppress
from pathlib import Path

import doctest_environment as sage
import numpy
import oracles
import pytest
import sage.combinat as combinat
from constructors import READERS, SETS
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from doctest_environment import QQ, Graph, graphs, libgap, pari, pi
from marks import long
from sage.combinat.words.abstract_word import Word_class
from sage.misc.lazy_import import LazyImport

import sage_wbptree as package
from sage_wbptree import LWBPTree, LWBPTrees, Passport, Passports
from sage_wbptree.passports.labels import is_nominal

# The names of vertices


@pytest.mark.parametrize(
    ("data", "cause", "passport"),
    [
        ("{5: [-3, -1], -3: [5], -1: [5]}", "they sum to 1, not 0", "2 | 1^2"),
        ({5: [-3, -1]}, "they sum to 1, not 0", "2 | 1^2"),
        ({5: [-3, -7]}, "they sum to -5, not 0", "2 | 1^2"),
        ({5: [-3, 2]}, "5 and 2 do not have opposite signs", "2 | 1^2"),
        ({4: [-21, -22]}, "they sum to -39", "2 | 1^2"),
        ({2: [-11, -12], -11: [2], -12: [2]}, "they sum to -21", "2 | 1^2"),
        ({1: [-3, -5], -5: [1, 7]}, "the edge from 1 to -5 would weigh -2", "2 1 | 2 1"),
        ("{4: [-3, -l], -l: [4]}", "-l is no weight", "2 | 1^2"),
        ("{5: [−3, −1]}", "they sum to 1", "2 | 1^2"),
    ],
)
def test_names_that_look_like_weights_are_warned_of(data, cause, passport):
    with pytest.warns(UserWarning, match='look like weights.*"vertices".*weights=1') as given:
        assert LWBPTree(data).passport() == Passport(passport)
    assert [warning.filename for warning in given] == [__file__]
    assert LWBPTree(data, weights=1).passport() == Passport(passport)
    with pytest.raises(ValueError, match=cause):
        LWBPTree(data, weights="vertices")


@pytest.mark.parametrize("passport", ["2 1 | 3", "3 1^2 | 4 1", "2 1^2 | 3 1", "pi 1 | (pi+1)"])
def test_the_signs_of_our_labels_decide_the_colors(passport):
    for T in LWBPTrees(passport):
        for first in T.vertices():
            D = {first: T.neighbors(first), **T.to_dict()}
            assert LWBPTree(D) == LWBPTree(D, weights=T.edges()) == T
            assert len(LWBPTree(D, weights=1).black_vertices()) == len(T.black_vertices())
            assert LWBPTree(D, weights=T.edges(), black=T.white_vertices()[0]) == T.swap_colors()


@pytest.mark.parametrize(
    ("data", "weights", "passport"),
    [
        ({-3: [2, 1]}, {(-3, 2): 2}, "3 | 2 1"),
        ("{-3: [2, 1]}", {(-3, 2): 2}, "3 | 2 1"),
        ({-7: [2, 1]}, 2, "4 | 2^2"),
        ({-1: [1, 2]}, None, "2 | 1^2"),
    ],
)
def test_negative_names_that_become_black_are_warned_of(data, weights, passport):
    with pytest.warns(UserWarning, match="taken as black.*black="):
        assert LWBPTree(data, weights=weights).passport() == Passport(passport)
    assert LWBPTree(data, weights=weights, black=2).passport() == Passport(passport).swap_colors()
    assert LWBPTree(data, weights=1).passport() == Passport("2 | 1^2")


def test_names_with_signs_in_both_colors_are_mere_names():
    assert LWBPTree({-1: [-2, 0]}).passport() == Passport("2 | 1^2")


@pytest.mark.parametrize("passport", ["2 1 | 3", "1_1 1_2 | 2", "3 2 | 4 1", "pi 1 | (pi+1)"])
def test_perturbed_labels_are_not_taken_for_weights_in_silence(passport):
    P = Passport(passport)
    for U in LWBPTrees(P.perturbed()):
        D, T = U.to_dict(), LWBPTrees(P)(U.to_dict())
        G = Graph(U.edges())
        bare = Graph([edge[:2] for edge in U.edges()])
        stored = sage.loads(sage.dumps(U)).to_dict()
        for data in D, dict(reversed(D.items())), copy.deepcopy(D), stored, bare:
            with pytest.warns(UserWarning, match="their passport gives them other weights"):
                assert LWBPTree(data) == T.forget_labels()
        with pytest.warns(UserWarning, match="their passport gives them other weights"):
            assert LWBPTree.from_graph(bare) == T
        assert LWBPTree(D, weights=U.edges()) == LWBPTree(G) == U.forget_labels()
        assert LWBPTree(U.to_graph()) == U.forget_labels() and U.parent()(D) == U
        # With their old weights, the same labels give no warning.
        restored = Passport({s: P.weight(s) for s in U.vertices()})
        assert not any(map(is_nominal, restored.index_set()))
        assert LWBPTree(T.to_dict()) == T.forget_labels()


def test_our_labels_are_no_mere_numbering():
    two, one, minus_two, minus_one = Passport("2 1 | 2 1").index_set()
    with pytest.warns(UserWarning, match="look like weights"):
        LWBPTree({one: [minus_two, minus_one], minus_one: [one, two]})
    assert LWBPTree({1: [-2, -1], -1: [1, 2]}).passport() == Passport("2 1 | 2 1")


def test_irrational_names_are_weights():
    T = LWBPTrees([pi**2, 2, -(pi**2) - 2]).first()
    for data in repr(T), {-(pi**2) - 2: [pi**2, 2]}, "{-pi^2 - 2: [pi^2, 2]}":
        assert LWBPTree(data) == T
    hub = -pi - 4
    unquoted = {pi: [hub], 2_1: [hub], 2_2: [hub], hub: [pi, 2_1, 2_2]}
    for data in unquoted, "{pi: [-1, -2, -3]}", {pi: ["a", "b", "c"]}, "{sqrt(2): [1, 2, 3]}":
        with pytest.raises(ValueError, match="weights=1"):
            LWBPTree(data)
        assert LWBPTree(data, weights=1).passport().total_weight() == 3


def test_a_name_has_no_multiplicity():
    assert LWBPTree("{2^2: [-3, -1]}").passport() == Passport("4 | 3 1")
    assert LWBPTrees([pi**2, 2, -(pi**2) - 2]).first().degree("pi^2") == 1


@pytest.mark.parametrize("seed", [0, *long(1, 2, 3)])
def test_a_mistyped_weight_is_never_silent(seed):
    generator, outcomes = random.Random(seed), collections.Counter()
    for _ in range(100):
        pool = [1, 1, 2, 3, 11, *generator.choice([[], [], [QQ(1) / 2], [pi, pi**2]])]
        word = sage.DyckWords(generator.randint(1, 5))
        word = word.unrank(generator.randrange(word.cardinality()))
        T = LWBPTree(word, weights=generator.choices(pool, k=len(word) // 2))
        names = {str(v): T.weight(v) for v in T.vertices()}
        old = generator.choice(list(names))
        weight = names.pop(old) + generator.choice([1, 2, 10]) * (-1 if old[0] == "-" else 1)
        new = str(package.Label(weight)) + "".join(re.findall(r"_\d+$", old))
        text = re.sub(rf"(?<=[{{\[ ]){re.escape(old)}(?=[:,\]])", new, repr(T))
        shown = [*names, new]
        if all(re.fullmatch(r"-?\d+", name) for name in shown) and is_numbered(shown):
            continue
        # Python cannot read a label such as pi_1 at all.
        for data in [text] if re.search(r"[i)]_", text) else [text, sage.sage_eval(text)]:
            # The weights no longer sum to zero, so no tree has the passport that the names show.
            with pytest.raises((ValueError, UserWarning)) as caught:
                LWBPTree(data)
            outcomes[caught.type] += 1
        assert LWBPTree(repr(T)) == T
    assert outcomes[ValueError] and outcomes[UserWarning]


def is_numbered(names):
    sides = ([int(name) * s for name in names if int(name) * s > 0] for s in (1, -1))
    return all(sorted(side) == list(range(1, len(side) + 1)) for side in sides)


@pytest.mark.parametrize(
    ("side", "weights"),
    [
        ("(1+2)", [3]),
        ("(2 * 3)", [6]),
        ("(2^(1+1))", [4]),
        ("(2^(1+1) 3)", [3, 2, 2]),
        ("(1/2 pi^(1+1))", [pi, pi, QQ(1) / 2]),
        ("(2*pi^2)", [2 * pi] * 2),
        ("(pi^2-1)", [pi**2 - 1]),
        ("(pi+1 2)", [pi + 1, 2]),
    ],
)
def test_round_brackets_hold_a_weight_or_a_list(side, weights):
    assert Passport(side, [sum(weights)]).black_weights() == weights


def test_a_space_that_is_read_as_a_product_is_warned_of():
    with pytest.warns(UserWarning, match="product"):
        assert Passport("(2 pi^-1) | (2/pi)") == Passport("(2*pi^-1) | (2/pi)")


# Lists

LISTS = [
    *(list, tuple, set, frozenset, iter, collections.deque, numpy.array, pari, libgap),
    *(sage.vector, sage.Partition, sage.Composition, sage.Set, sage.Word, sage.Sequence),
    lambda items: array.array("i", items),
    lambda items: dict(enumerate(items)).values(),
    lambda items: pari(items).Vecsmall(),
    lambda items: pari(items).List(),
    sage.Family,
    lambda items: sage.Family(dict(enumerate(items))),
    lambda items: sage.Family(range(len(items)), items.__getitem__, lazy=True),
    lambda items: sage.Permutations([*items, 0], len(items))(items),
    lambda items: sage.Permutations(4, len(items))(items),
    lambda items: sage.Arrangements(items * 2, len(items))(items),
    lambda items: sage.cartesian_product([QQ] * len(items))(items),
    lambda items: sage.IntegerListsLex(sum(items), length=len(items))(items),
]


def test_each_kind_of_list():
    P = Passport("2 1 | 3")
    for make in LISTS:
        assert Passport(make([2, 1]), make([3])) == P == Passport([make([2, 1]), make([3])])
    for make in pari, libgap:
        assert Passport(make([QQ(3) / 2, 1, -QQ(5) / 2])) == Passport("3/2 1 | 5/2")
        assert LWBPTree(make([[2, 3, 1], [1, 2, 3]])).passport() == Passport("3 | 1^3")
        assert LWBPTrees(P)({-3: make([2, 1]), 2: make([-3]), 1: [-3]}) == LWBPTrees(P).first()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("passport", ["3 2 1 | 4 2", "3 1_1 1_2 | 4 1", "a:2 b:1 c:-2 d:-1"])
def test_checks_by_brute_force_are_right_and_silent(passport):
    P = Passport(passport)
    labels, n = P.index_set(), P.n_vertices()

    def is_balanced(block):
        return not sum(map(P.weight, block))

    def is_positive(order):
        return all(h > 0 for h in itertools.accumulate(map(P.weight, list(order)[:-1])))

    S = package.PositivePermutations(P)
    for orders in sage.Permutations(labels), sage.Arrangements(labels, n):
        found = [S(p) for p in orders if p in S]
        assert len(found) == sum(map(is_positive, orders)) > 0 and set(found) == set(S)
    assert not any(p in S for p in sage.Arrangements(labels, n - 1))
    assert not any(p in S for p in sage.ParkingFunctions(3))
    S = package.PassportPartitions(P)
    partitions = sage.SetPartitions(labels)
    found = [S(p) for p in partitions if p in S]
    assert len(found) == sum(all(map(is_balanced, p)) for p in partitions) == S.cardinality()
    blocks = [A for A in sage.Subsets(labels) if A and is_balanced(A)]
    assert set(map(P.subpassport, blocks)) == set(P.subpassports())
    splits = ([A, sage.Set(labels) - A] for A in sage.Subsets(labels))
    assert sum(split in S for split in splits) == len(blocks) - 1


def test_a_warning_is_shown_once_in_a_loop():
    with warnings.catch_warnings(record=True) as shown:
        warnings.simplefilter("default")
        for k in range(5, 9):
            LWBPTree({k: [-3, -1]})
        for preferences in sage.ParkingFunctions(3).list():
            Passport(preferences, preferences)
    assert len(shown) == 2


def test_no_warning_holds_a_value():
    inserted = set()
    for path in Path(package.__file__).parent.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(call, ast.Call) and ast.unparse(call.func) == "warn":
                inserted |= {n.id for n in ast.walk(call.args[0]) if isinstance(n, ast.Name)}
    # Besides constants, there is only the name of a class.
    assert {name for name in inserted if not name.isupper()} == {"kind"}


def test_a_permutation_is_no_list_of_weights():
    black, white = sage.Permutation("(1,2,3)(4)"), sage.Permutation("(3,4)")
    for make in LWBPTrees, Passport, package.kochetkov_number:
        for arguments in (black, white), ([black, white],):
            with pytest.raises(TypeError, match=r"call LWBPTree\(\["):
                make(*arguments)
    assert LWBPTree([black, white]).passport() == Passport("3 1 | 2 1^2")
    assert LWBPTrees(list(black), list(white)).cardinality() == 163


def test_a_map_must_be_a_bijection():
    maps = sage.FiniteSetMaps(3)
    with pytest.raises(ValueError, match="no bijection"):
        LWBPTree([maps([1, 2, 0]), maps([0, 0, 2])])
    assert LWBPTree([maps([1, 2, 0]), maps([0, 1, 2])]).passport() == Passport("3 | 1^3")


def test_other_kinds_are_read_as_before_with_a_warning():
    point = sage.ProjectiveSpace(QQ, 1)(2, 1)
    for data in sage.ParkingFunction([2, 1]), point:
        with pytest.warns(UserWarning, match=r"no list was given.*give list\("):
            assert Passport(data, [3]) == Passport(list(data), [3])


def enumerated_sets():
    """An element of each set that ``sage.combinat`` makes from the arguments that are usual there."""
    arguments = [(3,), (3, 2), ([2, 1],), (["A", 2],)]
    names = vars(importlib.import_module("sage.combinat.all"))
    makers = {name: make for name, make in names.items() if name[0].isupper()}
    # Many sets are not among Sage's global names.
    for module in pkgutil.iter_modules(combinat.__path__, "sage.combinat."):
        with suppress(ImportError), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for name, make in vars(importlib.import_module(module.name)).items():
                is_class = type(make) is not LazyImport and inspect.isclass(make)
                if is_class and issubclass(make, sage.Parent) and make.__module__ == module.name:
                    makers.setdefault(name, make)
    found = {}
    for (name, make), given in itertools.product(sorted(makers.items()), arguments):
        with suppress(Exception, AlarmInterrupt), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                alarm(5)
                if (made := make(*given)) in sage.EnumeratedSets():
                    element = made.an_element()
                    found[f"{name}{given}: {element!r}"] = element
            finally:
                cancel_alarm()
    assert len(found) > 200
    return found.items()


def test_no_element_of_sages_combinatorics_is_taken_for_a_list_in_silence():
    from sage.combinat.integer_lists.lists import IntegerList
    from sage.combinat.integer_vector import IntegerVector
    from sage.combinat.partition_tuple import PartitionTuple
    from sage.combinat.permutation import Permutations_mset, Permutations_nk, Permutations_set
    from sage.sets.cartesian_product import CartesianProduct
    from sage.sets.family import AbstractFamily
    from sage.sets.set import Set_object

    listed = list, tuple, sage.Partition, sage.Composition, PartitionTuple, IntegerVector
    listed += Word_class, Set_object, IntegerList, AbstractFamily, CartesianProduct.Element
    listed += Permutations_mset.Element, Permutations_nk.Element, Permutations_set.Element
    # These are a tree, an order of the labels, or a partition of them, in their own right.
    meant = sage.DyckWord, sage.OrderedTree, sage.SetPartition, sage.PerfectMatching
    T, faults, seen = LWBPTrees("2 1 | 3").first(), [], collections.Counter()
    for name, element in enumerated_sets():
        calls = {reader: (READERS[reader].call, element, T) for reader in READERS}
        # With both colors alike, any list of positive numbers is a passport.
        calls["two colors"] = Passport, element, element
        calls["two lists"] = LWBPTrees, [element, element]
        calls["two permutations"] = LWBPTree, [element, element]
        calls["neighbors"] = LWBPTree, {"o": element}
        for reader, (call, *given) in calls.items():
            try:
                call(*given)
            except (ValueError, TypeError, UserWarning) as error:
                seen[isinstance(error, UserWarning)] += 1
                continue
            is_meant = isinstance(element, meant) and reader == "LWBPTree"
            is_meant |= isinstance(element, sage.Permutation) and "ermutations" in reader
            is_meant |= hasattr(element, "braid_group_action") and reader.startswith("LWBPTree")
            is_meant |= hasattr(sage.parent(element), "domain") and reader == "two permutations"
            if not (isinstance(element, (*listed, str, int, sage.Integer)) or is_meant):
                faults.append((name, reader))
            seen["taken"] += 1
    assert not faults, "\n".join(map(str, faults))
    assert seen[True] > 50 and seen[False] > 1000 and seen["taken"] > 50


# Refusals


def test_a_total_weight_may_be_a_quotient():
    assert LWBPTrees(QQ(8) / 2) is LWBPTrees(4) and Passports(QQ(8) / 2) is Passports(4)
    for weight in QQ(7) / 2, 4.5:
        with pytest.raises(TypeError, match="total weight must be an integer"):
            LWBPTrees(weight)


def test_an_empty_dictionary():
    for empty in {}, Graph():
        with pytest.raises(ValueError, match="no edge"):
            LWBPTree(empty)
        assert empty not in LWBPTrees(2)
    assert {0: [1, 2]} in LWBPTrees(2)


@pytest.mark.parametrize(
    "name",
    [*SETS, "Passport", "Passports", "LWBPTree", "Differentials", "CombingMap", "FoldingMap"],
)
def test_a_wrong_call_is_answered_in_the_name_of_the_class(name):
    make = getattr(package, name)
    with pytest.raises(TypeError, match=rf"'length'; the call is {name}\(\w"):
        make("2 1 | 3", length=2)
    with pytest.raises(TypeError, match=rf"the call is {name}\(|{name} takes one"):
        make(*[6] * 5)
    if name in SETS:
        elements = make("2 1 | 3")
        with pytest.raises(TypeError, match=rf"the call is {name}\(passport\)\("):
            elements(elements.first(), weights=1)
        assert elements(elements.first()) == elements.first()


@pytest.mark.parametrize("seed", range(10))
def test_a_drawing_without_crossings_is_a_plane_tree(seed):
    weights, neighbors = oracles.random_tree(12, random.Random(seed), lambda g: g.randint(1, 3))
    T = LWBPTrees(weights)(neighbors)
    G = Graph(T.edges())
    G.set_pos(dict(T.layout()))
    assert T.parent()(G) == T
    G.set_pos({v: (x, -y) for v, (x, y) in T.layout().items()})
    assert T.parent()(G) == T.mirror()


def test_a_drawing_that_contradicts_the_embedding_is_warned_of():
    T = LWBPTrees("3 2 1 | 6").first()
    drawings = {T: dict(T.layout()), T.mirror(): {v: (x, -y) for v, (x, y) in T.layout().items()}}
    for read in LWBPTree, LWBPTree.from_graph, T.parent():
        read = functools.partial(read, weights=T.edges()) if read is LWBPTree else read
        G = Graph(T.edges())
        G.genus()
        embedded = read(G)
        G.set_pos(drawings[embedded])
        assert read(G) == embedded
        G.set_pos(drawings[embedded.mirror()])
        with pytest.warns(UserWarning, match=r"pos=G.get_pos\(\).*set_pos\({}\)"):
            assert read(G) == embedded
        assert read(Graph(G.edges(sort=False), pos=G.get_pos())) == embedded.mirror()
        G.set_pos({})
        assert read(G) == embedded


def test_positions_that_draw_no_plane_tree_contradict_nothing():
    G = Graph([("o", "a"), ("o", "b"), ("o", "c"), ("c", "d")])
    G.set_embedding({"o": ["a", "b", "c"], "a": ["o"], "b": ["o"], "c": ["o", "d"], "d": ["c"]})
    T = LWBPTree.from_graph(G, black="o")
    positions = {"o": (0, 0), "a": (0, 1), "b": (-1, 0), "c": (1, 0), "d": (1, 1)}
    for change in {"d": (-1, 1)}, {"b": (0, 2)}, {"d": (float("nan"), 0)}:
        G.set_pos({**positions, **change})
        assert LWBPTree.from_graph(G, black="o") == T
    G.set_pos(positions)
    with pytest.warns(UserWarning, match="contradict"):
        assert LWBPTree.from_graph(G, black="o") == T


def test_a_drawing_must_decide_the_tree():
    assert LWBPTree(graphs.StarGraph(3), black=0).passport() == Passport("3 | 1^3")
    G = Graph([("o", "a"), ("o", "b"), ("o", "c"), ("c", "d")])
    good = {"o": (0, 0), "a": (0.1, 0.3), "b": (-1, 0), "c": (1, 0), "d": (1, 1)}
    for change, cause in [
        ({"b": (0.3, 0.9)}, "as one"),
        ({"b": (0, 0)}, "as one"),
        ({"d": (-1, 0.1)}, "meets"),
        ({"d": (0.05, 0.15)}, "meets"),
        ({"d": (0.1, 0.3)}, "meets"),
    ]:
        G.set_pos({**good, **change})
        with pytest.raises(ValueError, match=f"{cause}.*set_embedding"):
            LWBPTree(G, black="o")
    G.set_pos(good)
    assert LWBPTree(G, black="o").passport() == Passport("3 1 | 2 1^2")


def test_a_list_of_edges_gets_the_call_that_was_meant():
    T = LWBPTrees("3 1^2 | 4 1").first()
    star = [(0, 1), (0, 2), (0, 3)]
    views = graphs.PathGraph(3).edges(sort=True, labels=False), graphs.StarGraph(5).edges(sort=True)
    for edges in star, str(star), list(map(list, star)), [("a", "b")], T.edges(), *views:
        with pytest.raises((ValueError, TypeError), match=r"Graph\(edges\)"):
            LWBPTree(edges)
    assert LWBPTree({0: [1, 2, 3]}).passport() == Passport("3 | 1^3")


def test_any_labels_have_a_standardization():
    for passport in "3 2 1 | 3 2 1", "2 1_1 1_2 | 2 1_1 1_2", "v10:1 v9:2 a:-1 b:-2":
        for p in package.PassportPartitions(passport):
            assert p.standardization() == sage.SetPartition(list(p)).standardization()
    mixed = package.PassportPartitions({"a": 1, 2: -1, "b": 2, 3: -2})
    assert mixed([["a", 2], ["b", 3]]).standardization() == sage.SetPartition([[1, 3], [2, 4]])
