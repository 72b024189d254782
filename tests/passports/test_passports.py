import re
from decimal import Decimal
from fractions import Fraction

import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.combinat.partition import Partition
from sage.misc.latex import latex
from sage.misc.sage_unittest import TestSuite as Suite
from sage.rings.infinity import infinity
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from sage_wbptree import LWBPTrees, Passport, Passports

# For each cause that the reference data describes, words that the error must hold.
CAUSES = {
    "3 1 | 4 1": "black total is 4 and the white total 5",
    "3 0 1 | 4": "weight is zero",
    "3 1 1": "no white vertex",
    "": "empty",
    "1_1 1_1 | 2": "1_1 stands twice",
    "3 -1 | 2": "sign stands after the colors are already split",
    "2^0 | 2": "multiplicity is not positive",
    "3 1^ | 4": "exponent is missing, at '^ | 4' after '3 1'",
    "3 1 | 2 2 | 4": "three parts",
    "0.333 0.333 0.333 | 1": "differ by 1/1000",
    "1^99999999999 | 99999999999": "the limit is 1000000",
    "__import__('os') | 1": "never evaluated",
}


def test_reference_spellings(reference):
    for row in reference("passport_spellings"):
        if "error" in row:
            with pytest.raises(ValueError, match=re.escape(CAUSES[row["text"]])):
                Passport(row["text"])
        else:
            P = Passport(row["text"])
            assert P.black_weights() == sorted(map(QQ, row["black"]), reverse=True)
            assert P.white_weights() == [QQ(w) for w in row["white"]]
            assert P.is_full() == row["full"]


@pytest.mark.parametrize(
    "text",
    [
        "(3,1,1),(4,1)",
        "(3 1 1)(4 1)",
        "([3, 1, 1], [4, 1])",
        "[3 1^2] | [4 1]",
        "{3, 1, 1 | 4, 1,}",
        "3 1**2|4 1",
        "3¹1² | 4¹1¹",
        "3^{1}1^{2};4 1",
        "３ １^２ ｜ ４ １",
        "3\u00a01 1 – 4 – 1",
        "3 1 1\n4 1\n",
        r"\left(3\;1^{2}\mid 4~1\right)",
        r"$(3\,1^2\,\ol{4}\ol{1})$",
        r"\(3 1^2 \bar 4 \bar1\)",
        r"3.0 \frac{2}{2} 1e0 | 8/2 01",
        "1 3 1^1 4\u0305 1\u0305",
    ],
)
def test_other_spellings(text):
    assert Passport(text) == Passport([3, 1, 1], [4, 1])


@pytest.mark.parametrize(
    "text, cause",
    [
        *CAUSES.items(),
        ("3 1-4", "one weight or two"),
        ("3*1 | 3", "one weight or two"),
        ("3 1^ 2 | 5", "exponent is missing"),
        ("2^-1 | 2", "must be positive"),
        ("2^{-1} | 2", "must be positive"),
        ("2^1.5 | 3", "must be an integer"),
        ("1½ | 3/2", "not a weight"),
        ("3.1.1 2 | 7", "not a weight"),
        ("(3 1 | 4", "not closed"),
        ("3 1] | 4", "not opened"),
        ("1/0 | 1", "division by zero"),
        ("1e999999 | 1", "digits"),
        ("(9^9^9) 1 | 1", "one weight was expected"),
        ("(9^99999999) 1 | 1", "digits"),
        ("(" * 99, "nested"),
        ("| 4", "no black vertex"),
        ("3,,1 | 4", "not a weight"),
    ],
)
def test_bad_text(text, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        Passport(text)


@pytest.mark.parametrize(
    "arguments, error, cause",
    [
        (([1, 0], [1]), ValueError, "zero"),
        (([float("inf")], [1]), ValueError, "infinite"),
        (([infinity], [1]), ValueError, "infinite"),
        (([float("nan")], [1]), ValueError, "not a number"),
        (([1j], [1]), ValueError, "complex"),
        (([2, -1], [1]), ValueError, "sign"),
        (([True], [1]), TypeError, "real number"),
        (([None], [1]), TypeError, "real number"),
        ((3, 3), TypeError, "list of numbers"),
        ((b"1 | 1",), TypeError, "list of numbers"),
        (({"a": 1, "b": -1}, None, {"c": 1}), ValueError, "no weight"),
        (({"a": 1, "b": -1}, None, {"a": 1.5}), TypeError, "must be an integer"),
    ],
)
def test_bad_arguments(arguments, error, cause):
    with pytest.raises(error, match=cause):
        Passport(*arguments)


def test_numbers_of_every_origin():
    import numpy
    from sage.rings.real_double import RDF
    from sage.rings.real_mpfr import RR, create_RealNumber

    P = Passport("3 1 1 | 4 1")
    assert Passport(Partition([3, 1, 1]), Partition([4, 1])) == P
    assert Passport([Partition([3, 1, 1]), (4, 1)]) == P
    assert Passport(numpy.array([3, 1, 1]), numpy.array([4, 1], dtype="uint8")) == P
    assert Passport((w for w in [3, 1, 1]), "4 1") == P
    assert Passport([Fraction(6, 2), 1.0, QQ(1)], [Integer(4), "1"]) == P
    for read in float, Decimal, numpy.float32, numpy.float64, create_RealNumber, RR, RDF:
        assert Passport([read("0.1"), read("0.2")], [read("0.3")]) == Passport("1/10 1/5 | 3/10")
    long = "0.1234567890123456789012345678901"
    assert Passport([create_RealNumber(long)], [long]).total_weight() == QQ((int(long[2:]), 10**31))


@given(oracles.passports(), st.integers(1, 6))
def test_printing_reads_back(sides, denominator):
    P = Passport(*([QQ(w) / denominator for w in side] for side in sides))
    for Q in P, P.full(), P.swap_colors():
        assert Passport(repr(Q)) == Q == Passport(str(latex(Q)))
    assert P.full().trivial() == P == P.swap_colors().swap_colors()


@given(st.lists(st.text(max_size=6) | st.integers(-9, 99), min_size=3, max_size=3, unique=True))
def test_own_labels_read_back(labels):
    P = Passport(dict(zip(labels, [1, 2, -4])), multiplicities={labels[0]: 2})
    assert Passport(repr(P)) == P
    assert [P.weight(label) for label in labels] == [1, 2, -4]
    for T in LWBPTrees(P):
        assert T.parent()(repr(T)) == T
        assert sorted(map(repr, map(T.label, T.vertices()))) == sorted(
            map(repr, [labels[0], *labels])
        )


def test_labels():
    P = Passport("3 1_1 1_2 | 4 1")
    assert sorted(set(P.index_set())) == list(P.index_set())
    assert P.weight(3) == P.weight("3") == P.weight(P.index_set()[0]) == 3
    assert P.weight(r"\ol{4}") == P.weight(-4.0) == -4
    with pytest.raises(ValueError, match="say which of 1_1, 1_2"):
        P.weight(1)
    with pytest.raises(ValueError, match="Python reads 1_1 as 11"):
        P.weight(1_1)
    assert Passport({2: 5, 10: -3, 1: -2}).index_set() == (1, 2, 10)
    between = Passport("1_1^2 1_2 | 3")
    assert not between.is_full() and not between.is_trivial()


def test_existence_criterion():
    for black, white in oracles.small_passports(6, 7):
        exists = any(True for _ in oracles.plane_forests(oracles.signed(black, white)))
        assert Passport(black, white).has_tree() == exists


def test_passports_of_a_weight():
    for n in range(7):
        sides = [(b, w) for b, w in oracles.small_passports(n) if sum(b) == n]
        assert list(Passports(n)) == [Passport(*side) for side in sides]
        assert [Passports(n)[i] for i in range(len(sides))] == list(Passports(n))
        assert [Passports(n).rank(P) for P in Passports(n)] == list(range(len(sides)))
        Suite(Passports(n)).run(raise_on_failure=True)
    Suite(Passports()).run(raise_on_failure=True)
    assert "1_1 1_2 | 2" not in Passports(2) and "1 1 | 2" in Passports(2) and 7 not in Passports()
