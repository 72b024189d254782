"""Grids of calls, with the answers that a release gave.

``python tests/helpers/grids.py record [FOLDER]`` writes the grid of the package that Python imports.
``python tests/helpers/grids.py compare FILE [SEED]`` prints the calls that are now answered otherwise.

A file names all of its calls as text, so ``plan`` may grow or shrink without changing an old grid.
The digests are those of ``described``, which must keep its text for every answer in a stored grid.
"""

import gzip
import hashlib
import inspect
import json
import random
import sys
import warnings
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import islice
from pathlib import Path

import doctest_environment as sage
from sage.categories.homset import Homset
from sage.categories.map import Map
from sage.combinat.constellation import Constellation_class
from sage.combinat.posets.posets import FinitePoset
from sage.combinat.words.abstract_word import Word_class
from sage.groups.perm_gps.permgroup import PermutationGroup_generic
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.sets.set import Set_generic
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.version import version as SAGE_VERSION

import sage_wbptree

STORED = Path(__file__).parents[1] / "stored"
# These come and go with the versions of Sage and Python, and with the garbage collector.
NOT_OUR_WARNINGS = DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning


# Answers


def is_ours(cls):
    return cls.__module__.startswith("sage_wbptree")


def unordered(items):
    return "{" + ", ".join(sorted(map(described, items))) + "}"


def described(x):
    """The content of an answer, without what depends on hashes, on rounding, or on how Sage prints."""
    if x is None or isinstance(x, (bool, str, sage.Integer, sage.Rational)):
        return repr(x)
    if isinstance(x, int):
        return f"int({x})"
    if isinstance(x, Map):
        return f"{x._repr_type()} map from {described(x.domain())} to {described(x.codomain())}"
    if isinstance(x, Homset):
        return f"maps from {described(x.domain())} to {described(x.codomain())}"
    if isinstance(x, FinitePoset):
        return f"poset {unordered(x)} {unordered(x.cover_relations())}"
    if isinstance(x, Mapping):
        return f"dict {unordered(x.items())}"
    if any(map(is_ours, type(x).__mro__)):
        return f"{x!r} in {described(x.parent())}" if isinstance(x, Element) else repr(x)
    if isinstance(x, Element):
        return described_element(x)
    if isinstance(x, (list, tuple, Iterator)):
        kind = "list" if isinstance(x, list) else "tuple" if isinstance(x, tuple) else "iterator"
        return f"{kind}({', '.join(map(described, islice(x, 1000)))})"
    if isinstance(x, (set, frozenset, Set_generic)):
        return unordered(x)
    if isinstance(x, sage.Graph):
        edges = ((frozenset([u, v]), label) for u, v, label in x.edge_iterator())
        return (
            f"graph {unordered(x)} {unordered(edges)} {described(getattr(x, '_embedding', None))}"
        )
    if isinstance(x, PermutationGroup_generic):
        return f"group of order {x.order()} on {sorted(sorted(map(int, o)) for o in x.orbits())}"
    if isinstance(x, NumberField):
        return "QQ" if x is sage.QQ else f"field of degree {x.degree()}"
    if isinstance(x, (float, complex)):
        return rounded(x)
    if isinstance(x, Word_class):
        return f"word {described(list(x))}"
    if isinstance(x, Parent) and x in sage.FiniteEnumeratedSets():
        return unordered(x)
    return type(x).__name__.removesuffix("_with_category")


def described_element(x):
    """The same for an element of one of Sage's own parents."""
    ring = x.parent()
    if isinstance(x, FractionFieldElement):
        top, bottom = x.numerator(), x.denominator()
        return f"{described(top / bottom.lc())} over {described(bottom / bottom.lc())}"
    if isinstance(x, Polynomial):
        # The scale over a number field depends on the version of PARI.
        if isinstance(field := ring.base_ring(), NumberField) and field is not sage.QQ:
            return f"polynomial of degree {x.degree()} over a {described(field)}"
        return f"polynomial in {ring.variable_name()} with {described(x.list())}"
    if ring in sage.Rings() and ring is not sage.SR and not ring.is_exact():
        return rounded(x.mid() if hasattr(x, "mid") else x)
    if isinstance(x, sage.SetPartition):
        return f"partition {unordered(x)}"
    if isinstance(x, sage.OrderedSetPartition):
        return f"partition {described(list(x))}"
    if isinstance(x, Constellation_class):
        return f"constellation {[list(g.domain()) for g in x.g()]}"
    return repr(x)


def rounded(z):
    # The shift keeps simple fractions away from the points where rounding jumps.
    z = complex(z) * 10**5 + (0.1234567 + 0.1234567j)
    return f"({round(z.real)}, {round(z.imag)})e-5"


def digest(text):
    """A short answer itself, so that a failure can show it, and otherwise a digest."""
    return text if len(text) <= 10 else "#" + hashlib.sha256(text.encode()).hexdigest()[:9]


class Caller:
    """Make calls such as ``"{0} in {1}"``, whose operands are expressions in these ``names``."""

    def __init__(self, names):
        self.scope = dict(vars(sage))
        for name, expression in names.items():
            self.scope[name] = eval(expression, self.scope)
        self.value = cache(lambda expression: eval(expression, self.scope))

    def answer(self, call, operands):
        """The description of the answer, or the error, and the texts of the warnings."""
        function = self.value(f"lambda _0, _1=None: {call.format('_0', '_1')}")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                text = described(function(*map(self.value, operands)))
            except Exception as error:
                return error, []
        return text, [
            str(w.message) for w in caught if not issubclass(w.category, NOT_OUR_WARNINGS)
        ]


# Comparing


def calls(grid):
    """Each call that the release answered: its form, its operands, the digest, and if it warned."""
    for table in grid["tables"]:
        if table["depends on Sage"] and grid["Sage"] != SAGE_VERSION:
            continue
        for row, line in zip(table["rows"], table["answers"], strict=True):
            for column, cell in zip(table["columns"], line, strict=True):
                if cell is not None:
                    yield *call_at(table["call"], row, column), *cell


def call_at(call, row, column):
    """In a table with no call of its own, each column is a call with one operand."""
    return (column, [row]) if call is None else (call, [row, column])


def changes(grid, seed=None):
    """The number of calls made, and for each that changed: its text, its old and its new answer."""
    caller, wanted, found = Caller(grid["names"]), list(calls(grid)), []
    if seed is not None:
        random.Random(seed).shuffle(wanted)
        sage.set_random_seed(seed)
    for call, operands, before, has_warned in wanted:
        today, said = caller.answer(call, operands)
        if isinstance(today, Exception):
            today = f"raises {type(today).__name__}: {today}"
        elif said and not has_warned:
            today = f"{today}, and warns: {said[0]}"
        elif digest(today) == before:
            continue
        found.append((call.format(*operands), before, today))
    return len(wanted), sorted(found)


# Recording

NAMES = {
    "P": 'Passport("2 1 | 2 1")',
    "Q": 'Passport("3 1_1 1_2 | 4 1")',
    "A": 'Passport("3 1^2 | 4 1")',
    "R": 'Passport("pi 1 | pi+1")',
}
PERMUTATIONS = [
    f"{kind}Permutations"
    for kind in ("Passport", "Nonnegative", "Positive", "Tree", "PositiveTree")
]
MARKED = ["TwiceMarkedForests", "TwiceMarkedTrees", "RootedLWBPTrees"]
OF_A_PASSPORT = [
    *(f"{name}(@)" for name in [*PERMUTATIONS, *MARKED, "LWBPTrees", "LWBPForests"]),
    *(f"{kind}PassportPartitions(@{k})" for kind in ("", "Ordered") for k in ("", ", 1", ", 2")),
    "LWBPTrees(@, zero_edges=True)",
    "Differentials(@)",
]
OF_A_WEIGHT = [
    f"{name}(@{edges})"
    for name in ("LWBPTrees", "RootedLWBPTrees", "Passports")
    for edges in ("", ", edges=3")
]
# Each set meets all the elements of its own family, and a few of the other families.
FAMILIES = {
    "weight 3": [(OF_A_PASSPORT, "P"), (OF_A_WEIGHT, "3"), (["Passports(@)"], "")],
    "weight 5": [(OF_A_PASSPORT, "Q"), (OF_A_PASSPORT, "A"), (OF_A_WEIGHT, "5")],
    "real weights": [(["LWBPTrees(@)", "TreePermutations(@)", "TwiceMarkedTrees(@)"], "R")],
}
OTHER_OBJECTS = [
    *NAMES,
    "Q.index_set()[1]",
    "PassportPermutations(Q)[7].region()",
    "TwiceMarkedTrees(Q)[7].region()",
    "PassportPartitions(Q).poset()",
    "OrderedPassportPartitions(P).poset()",
    "CombingMap(PositivePermutations(P)).image()",
    "kochetkov_table(4)",
    'atlas_orbits("3 1^2 | 4 1")[0]',
]
# The order of words and of marked trees shows only where several vertices are alike.
LARGER_SETS = [
    *(f'{name}("2^2 1 | 3 1^2")' for name in [*PERMUTATIONS, *MARKED[1:], "LWBPTrees"]),
    'LWBPTrees("2^3 | 3 1^3")',
    'LWBPTrees("2_1 2_2 1 | 3 1^2")',
    'LWBPTrees({"hub": 3, "x": 1, "a": -2, "b": -1, "c": -1})',
]
OF_A_SET = [
    "{0}[:40]",
    "{0}.generating_polynomial(lambda w, d: polygen(QQ) ** (d == 1))",
    "{0}.generating_polynomial(lambda w, d: w + d, lambda w: w + 1)",
    *(f"{{0}}.n_with_symmetry({k})" for k in (1, 2, 3)),
]
OF_A_TREE = [
    "{0}.canonical_label(certificate=True)",
    "{0}.to_dyck_word(weights=True)",
    "{0}.fold(full=False)",
    "[{0}.rooted(e) for e in {0}.edges()]",
    "[{0}.delete_leaf(v, certificate=True) for v in {0}.leaves()]",
    "[{0}.add_leaf(u, 2, after=v, certificate=True) for u, v, _ in {0}.edges()]",
    "[{0}.cut(u, v, certificate=True) for u, v, _ in {0}.edges()]",
    (
        "[A.mirror().graft(a[v], B, b[u], certificate=True) for u, v, _ in {0}.edges()"
        " for A, B, a, b in [{0}.cut(u, v, certificate=True)]]"
    ),
    "[{0}.with_edge_weights({{(u, v): 2}}, certificate=True) for u, v, _ in {0}.edges()]",
]
OF_ANY_OBJECT = ["{0}", "str({0})", "bool({0})", "len({0})", "loads(dumps({0})) == {0}"]
# These display something, change their object for good, or give bytes or Sage's own machinery.
NOT_CALLED = {"show", "dumps", "register_as_coercion", "register_as_conversion", "set_immutable"}
NOT_CALLED |= {"reset_name", "rename", "save", "inject_variables", "set_latex_options", "clone"}
NOT_CALLED |= {
    "category",
    "categories",
    "category_for",
    "latex_options",
    "Element",
    "element_class",
}
NOT_CALLED |= {"cartesian_product", "CartesianProduct", "construction", "get_custom_name"}
# These methods of ours return what Sage's own method does, and Sage 9.5 has no images of maps.
HANDED_TO_SAGE = {"Inclusion.image"}
REGISTERED = [("CombingMap", name) for name in PERMUTATIONS] + [
    ("FoldingMap", name) for name in MARKED
]


def methods(thing):
    """For each public method without arguments, its call and whether Sage decides the answer."""
    wraps_sages = isinstance(thing, (FinitePoset, sage.SetPartition, sage.OrderedSetPartition))
    for name in dir(thing):
        owners = [cls for cls in type(thing).__mro__ if name in vars(cls)]
        is_own = bool(owners) and is_ours(owners[0])
        if name[0] == "_" or name in NOT_CALLED or (isinstance(thing, FinitePoset) and not is_own):
            continue
        depends = not is_own or (wraps_sages and not all(map(is_ours, owners)))
        depends = depends or f"{owners[0].__name__}.{name}" in HANDED_TO_SAGE
        member = getattr(thing, name, None)
        if name == "random_element":
            yield "{0}.random_element() in {0}", depends
        elif not callable(member):
            if is_own:
                yield f"{{0}}.{name}", depends
        elif not needs_arguments(member):
            yield f"{{0}}.{name}()", depends


def needs_arguments(method):
    try:
        inspect.signature(method).bind()
    except TypeError:
        return True
    except ValueError:
        pass
    return False


def plan(caller):
    """Each table: its call, its rows, its columns, and whether it depends on the version of Sage."""

    def existing(expressions):
        return [x for x in expressions if isinstance(caller.answer("{0}", [x])[0], str)]

    def elements_of(S):
        size = int(min(caller.value(S).cardinality(), 10**6))
        ranks = {0, size // 2, size - 1} if size < 10**6 else {0, 1}
        return existing(f"{S}[{i}]" for i in sorted(ranks) if size)

    families = [
        existing(form.replace("@", given) for forms, given in family for form in forms)
        for family in FAMILIES.values()
    ]
    objects, every_set = existing(OTHER_OBJECTS), [S for sets in families for S in sets]
    for sets in families:
        elements = [x for S in sets for x in elements_of(S)]
        strangers = [x for S in every_set[::5] if S not in sets for x in elements_of(S)[:1]]
        for call in "{0}({1})", "{1} in {0}", "{0}.rank({1})":
            yield call, sets, elements + strangers, False
        yield "{0} == {1}", elements, elements + strangers, False
        # Ordered partitions are compared as Sage compares its own.
        for depends in False, True:
            rows = [x for x in elements if x.startswith("Ordered") == depends]
            yield "{0} < {1}", rows, elements + strangers, depends
        for call in "{0} == {1}", "{0}.convert_map_from({1})", "{0}.coerce_map_from({1})":
            yield call, sets, sets, False
        maps = existing(f"{make}({S})" for make in ("CombingMap", "FoldingMap") for S in sets)
        maps += existing(f"Hom({S}, {T}).natural_map()" for S in sets for T in sets if S != T)
        maps = [f for f in maps if any(map(is_ours, type(caller.value(f)).__mro__))]
        yield "{0}({1})", maps, elements, False
        yield "{0}.restrict({1})", maps, sets, False
        for call in "{0} == {1}", "{0} * {1}", "list(map({0} * {1}, {1}.domain()[:3]))":
            yield call, maps, maps, False
        yield None, maps, ["~{0}", "~{0} * {0}", "{0} * ~{0}"], False
        yield None, elements, ["{0}.parent()(str({0}))", "{0}.rank()"], False
        objects += [*sets, *maps, *(x for S in sets for x in elements_of(S)[-1:])]
    for weight, (make, domain) in enumerate(REGISTERED, start=11):
        # A map stays registered, so each has a passport that no other call uses.
        given = f'"{weight} 1 | {weight} 1"'
        target = (
            f"(lambda f: f.register_as_conversion() or f.codomain())({make}({domain}({given})))"
        )
        sets = [f"{name}({given})" for name in PERMUTATIONS + MARKED]
        yield "{0}({1})", existing([target]), [x for S in sets for x in elements_of(S)], False
    sets = every_set + LARGER_SETS
    yield None, sets, OF_A_SET, False
    yield None, [x for S in sets if "Trees(" in S for x in elements_of(S)], OF_A_TREE, False
    yield None, objects, OF_ANY_OBJECT, False
    alike = {}
    for x in objects:
        for depends in False, True:
            found = tuple(call for call, flag in methods(caller.value(x)) if flag == depends)
            alike.setdefault((found, depends), []).append(x)
    for (found, depends), rows in alike.items():
        yield None, rows, list(found), depends


def recorded():
    caller, tables = Caller(NAMES), []

    def cell(call, operands):
        text, said = caller.answer(call, operands)
        return None if isinstance(text, Exception) else (digest(text), bool(said))

    for call, rows, columns, depends in plan(caller):
        answers = [[cell(*call_at(call, x, y)) for y in columns] for x in rows]
        table = {"call": call, "rows": rows, "columns": columns, "answers": answers}
        tables.append({**table, "depends on Sage": depends})
    return {"Sage": SAGE_VERSION, "names": NAMES, "tables": tables}


def read(path):
    return json.loads(gzip.decompress(Path(path).read_bytes()))


def record(folder=STORED):
    path = Path(folder, f"calls-{sage_wbptree.__version__}.json.gz")
    if path.exists():
        sys.exit(f"{path} exists, and a stored grid is never rewritten")
    grid = recorded()
    path.write_bytes(gzip.compress(json.dumps(grid).encode(), mtime=0))
    print(f"{path}: {len(list(calls(grid)))} answers of {Path(sage_wbptree.__file__).parent}")


def compare(path, seed=None):
    print(json.dumps(changes(read(path), None if seed is None else int(seed)), indent=1))


if __name__ == "__main__":
    {"record": record, "compare": compare}[sys.argv[1]](*sys.argv[2:])
