import oracles
import pytest
from doctest_environment import (
    FinitePosets,
    OrderedSetPartition,
    OrderedSetPartitions,
    SetPartition,
    SetPartitions,
    factorial,
    matrix,
)
from sage.misc.sage_unittest import TestSuite as Suite

from sage_wbptree import (
    LWBPTrees,
    OrderedPassportPartitions,
    Passport,
    PassportPartitions,
    kochetkov_table,
)


def test_partitions_equal_the_filtered_set_partitions(size):
    most_labels = size(6, 8)
    candidates = {
        n: [[list(b) for b in p] for p in SetPartitions(range(n))]
        for n in range(2, most_labels + 1)
    }
    for sides in oracles.small_passports(most_labels, most_labels):
        P, weights = Passport(*sides).full(), oracles.signed(*sides)
        labels = P.index_set()
        expected = [
            SetPartition([[labels[v] for v in block] for block in blocks])
            for blocks in candidates[len(labels)]
            if not any(sum(weights[v] for v in block) for block in blocks)
        ]
        most = max(map(len, expected))
        for n in None, *range(most + 2):
            wanted = {p for p in expected if n in (None, len(p))}
            partitions, ordered = PassportPartitions(P, n), OrderedPassportPartitions(P, n)
            assert set(partitions) == wanted
            assert len(list(partitions)) == partitions.cardinality() == len(wanted)
            assert (
                len(set(ordered)) == ordered.cardinality() == sum(factorial(len(p)) for p in wanted)
            )
        assert P.max_partition_length() == P.partition_polynomial().degree() == most
        assert P.is_decomposable() == (most > 1)
        blocks = {block for p in expected for block in p}
        assert sorted(sorted(Q.index_set()) for Q in P.subpassports()) == sorted(
            map(sorted, blocks)
        )


def test_sparse_forty(reference):
    (case,) = (
        c for c in reference("known_values")["full_passport_counts"] if c["name"] == "sparse-40"
    )
    partitions = PassportPartitions(case["black"], case["white"])
    assert len(set(partitions)) == partitions.cardinality() == 15
    assert sum(p.kochetkov_term() for p in partitions) == int(case["count"])
    assert partitions.passport().max_partition_length() == 4


def test_first_partitions_of_an_uncountable_passport():
    P = Passport(range(1, 31), range(1, 31))
    assert len(PassportPartitions(P)[:5]) == 5 and P.max_partition_length() == 30


def test_twins():
    P = Passport("3 1_1 1_2 | 4 1")
    for make, sage_sets, sage_element in [
        (PassportPartitions, SetPartitions, SetPartition),
        (OrderedPassportPartitions, OrderedSetPartitions, OrderedSetPartition),
    ]:
        theirs = sage_sets(P.index_set())
        for p in make(P):
            assert isinstance(p, sage_element) and p in theirs
            for twin in theirs(p), sage_element(list(p)):
                assert p == twin and twin == p and (twin != p) is False and hash(p) == hash(twin)
                assert make(P)(twin) == p == make(P, len(p))(twin)
        assert sum(q in make(P) for q in theirs) == make(P).cardinality()


def test_sage_methods_may_leave_our_set():
    P = Passport({1: 2, 2: 1, 3: -2, 4: -1})
    p = PassportPartitions(P, 2).first()
    twin = SetPartition([[1, 3], [2, 4]])
    assert p.coarsenings() == twin.coarsenings() and p.refinements() == twin.refinements()
    assert p.strict_coarsenings() == twin.strict_coarsenings() and p.crossings() == twin.crossings()
    assert p.sup(SetPartition([[1, 2], [3], [4]])) == SetPartition([[1, 2, 3, 4]])
    assert p.apply_permutation({1: 1, 2: 3, 3: 2, 4: 4}.get) == SetPartition([[1, 2], [3, 4]])
    q = OrderedPassportPartitions(P, 2).first()
    other = OrderedSetPartition([[1, 3], [2, 4]])
    for name in "finer", "fatter", "strongly_finer", "strongly_fatter":
        assert list(getattr(q, name)()) == list(getattr(other, name)())
    assert q.reversed() == other.reversed() and q.complement() == other.complement()


@pytest.mark.parametrize("make", [PassportPartitions, OrderedPassportPartitions])
@pytest.mark.parametrize("n", [None, 0, 2, 5])
def test_sage_conventions(make, n):
    Suite(make("2 1_1 1_2 | 2 1_1 1_2", n)).run(raise_on_failure=True)


def test_poset():
    for text in "2 1_1 1_2 | 2 1_1 1_2", "1 2 4 8 | 1 2 4 8", "3 2 | 4 1":
        partitions = PassportPartitions(text)
        poset = partitions.poset()
        assert poset in FinitePosets() and set(poset) == set(partitions)
        for p in partitions:
            assert poset.moebius_function(p, poset.top()) == (-1) ** (len(p) - 1) * factorial(
                len(p) - 1
            )
            for q in partitions:
                refines = p == q or SetPartitions().is_less_than(p, q)
                assert poset.is_lequal(p, q) == p.is_finer(q) == refines
        assert poset.moebius_function_matrix().nrows() == partitions.cardinality()
        intervals = [
            poset.subposet(poset.interval(p, poset.top())) for p in poset.minimal_elements()
        ]
        assert poset.characteristic_polynomial() == sum(
            i.characteristic_polynomial() for i in intervals
        )
        assert len(poset.plot()) >= partitions.cardinality()
        ordered = OrderedPassportPartitions(text).poset()
        assert all(ordered.is_lequal(p, q) == p.is_finer(q) for p in ordered for q in ordered)


def test_bad_partitions():
    partitions = PassportPartitions("2 1 | 2 1", 2)
    for blocks, cause in [
        ([[2, -1], [1, -2]], r"block \{2, -1\} sums to 1"),
        ([[2, -2]], "1 is missing"),
        ([[2, 1, -2, -1]], "length 1, not 2"),
    ]:
        with pytest.raises(ValueError, match=cause):
            partitions(blocks)
    with pytest.raises(ValueError, match=r"\.full\(\)"):
        PassportPartitions("1^2 | 2")


def test_zero_edges(size):
    for sides in oracles.small_passports(size(5, 7), 7):
        trees = LWBPTrees(Passport(*sides).full(), zero_edges=True)
        expected = sorted(oracles.plane_forests(oracles.signed(*sides), least_edge=0))
        assert sorted(map(oracles.rotation_of, trees)) == expected
        assert trees.cardinality() == len(expected)
        assert oracles.rotation_of(trees.an_element()) in expected
    trees = LWBPTrees("1_1 1_2 | 1_1 1_2", zero_edges=True)
    Suite(trees).run(raise_on_failure=True)
    with pytest.raises(ValueError, match="weight 0"):
        trees.first().marked("1_1", "1_2")


def test_table(reference):
    tables = {n: kochetkov_table(n) for n in range(4, 8)}
    for row in reference("kochetkov_table"):
        table = tables[sum(row["black"])]
        i, j = (table.partitions().index(row[color]) for color in ("black", "white"))
        assert table[row["black"], row["white"]] == matrix(table)[j, i] == row["count"]
        assert repr(table).splitlines()[i + 2].split("|")[1].split()[j] == str(row["count"])


@pytest.mark.parametrize("make", [PassportPartitions, OrderedPassportPartitions])
@pytest.mark.parametrize("text", ["2 1_1 1_2 | 2 1_1 1_2", "1 2 4 | 1 2 4", "3 2 | 4 1"])
def test_the_moebius_function_is_that_of_sages_poset(make, text):
    whole = make(text).poset()
    related = [whole, whole.dual(), whole.subposet(list(whole)[1:]), make(text, 2).poset()]
    for poset in [*related, whole.relabel(dict(zip(whole, list(whole)[::-1])))]:
        elements, plain = list(poset), poset.relabel()
        assert [poset.moebius_function(p, q) for p in elements for q in elements] == [
            plain.moebius_function(i, j) for i in range(len(plain)) for j in range(len(plain))
        ]
    plain = whole.relabel()
    intervals = [plain.subposet(plain.order_filter([a])) for a in plain.minimal_elements()]
    assert whole.characteristic_polynomial() == sum(
        i.characteristic_polynomial() for i in intervals
    )
