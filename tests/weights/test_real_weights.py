from contextlib import suppress
from itertools import islice, product

import oracles
import pytest
from doctest_environment import (
    AA,
    QQ,
    SR,
    ZZ,
    CyclotomicField,
    I,
    NumberField,
    QQbar,
    QuadraticField,
    RealIntervalField,
    cos,
    dumps,
    e,
    erf,
    loads,
    log,
    pi,
    primes_first_n,
    sin,
    sqrt,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from sage_wbptree import (
    CombingMap,
    LWBPTrees,
    Passport,
    PassportPartitions,
    PositivePermutations,
    TreePermutations,
    kochetkov_number,
)
from sage_wbptree.weights.relations import real_model


def test_reference_counts(reference):
    for case in reference("known_values")["real_weight_full_counts"]:
        P = Passport(case["black"], case["white"]).full()
        trees = LWBPTrees(P)
        assert trees.cardinality() == len(set(trees)) == case["count"]
        assert sum(p.kochetkov_term() for p in PassportPartitions(P)) == case["count"]
        assert Passport(repr(P)) == P == loads(dumps(P))
        f = CombingMap(TreePermutations(P))
        assert all(f((~f)(T)) == T for T in f.codomain())
        assert all((~f)(f(p)) == p and list(p) in f.domain() for p in f.domain())


def test_against_brute_force_in_a_number_field(size):
    @settings(max_examples=size(4, 40))
    @given(
        st.lists(st.tuples(*[st.integers(0, 2)] * 3).filter(any), min_size=2, max_size=4), st.data()
    )
    def check(coordinates, data):
        K = NumberField(ZZ["x"]([-2, 0, 0, 1]), "a", embedding=AA(2) ** QQ("1/3"))
        black = list(map(K, map(list, coordinates)))
        cut = data.draw(st.sampled_from([black[0], black[0] / 2, sum(black) / 2, K(1) / 3]))
        white = [cut, sum(black) - cut]
        P = Passport(black, white).full()
        weights = [AA(P.weight(v)) for v in P.index_set()]
        expected = sorted(oracles.plane_forests(weights, least_edge=QQ("1/1000")))
        assert sorted(map(oracles.rotation_of, LWBPTrees(P))) == expected
        in_aa = Passport(map(AA, black), map(AA, white))
        assert kochetkov_number(in_aa) == kochetkov_number(P) == len(expected)

    check()


def test_model_keeps_the_sign_of_every_signed_sum():
    close = QQ((665857, 470832))
    weights = [sqrt(2), SR(close), pi, SR(QQ((355, 113))), e, SR(1), 1 + sqrt(2) / 10**40]
    model = real_model(weights, [1] * len(weights))
    values = list(map(RealIntervalField(600), weights))
    for signs in product([-1, 0, 1], repeat=len(weights)):
        exact = sum(s * value for s, value in zip(signs, values))
        rounded = sum(s * n for s, n in zip(signs, model))
        assert (exact > 0, exact < 0) == (rounded > 0, rounded < 0)


def test_edge_weights_are_in_the_users_ring():
    K = QuadraticField(2, "r")
    for root, ring in (K.gen(), K), (AA(2).sqrt(), AA), (QQbar(2).sqrt(), AA), (sqrt(2), SR):
        (T,) = LWBPTrees([root, 1], [root, 1])
        weights = [weight for _, _, weight in T.edges()]
        assert {weight.parent() for weight in weights} == {ring}
        assert sorted(map(AA, weights)) == [AA(2).sqrt() - 1, 1, 1]
        assert T.weight(root) == root and loads(dumps(T)) == T
        assert T.swap_colors().swap_colors() == T == T.parent()(repr(T))
    assert Passport([K.gen()], [K.gen()]) != Passport([sqrt(2)], [sqrt(2)])


def test_hidden_equalities():
    z = CyclotomicField(5).gen()
    for left, right in [
        (sqrt(2) + sqrt(3), sqrt(5 + 2 * sqrt(6))),
        (log(6), log(2) + log(3)),
        ((pi + 1) ** 2, pi**2 + 2 * pi + 1),
        ((pi**2 - 1) / (pi - 1), pi + 1),
        (pi * sqrt(3 + 2 * sqrt(2)), pi + pi * sqrt(2)),
        (8 * cos(pi / 7) * cos(2 * pi / 7) * cos(3 * pi / 7), 1),
        (z + z**4, (AA(5).sqrt() - 1) / 2),
        (SR(0.5) * pi, pi / 2),
        (QuadraticField(2).gen(), sqrt(2)),
    ]:
        P = Passport([left, right], [right, left])
        assert len(P.index_set()) == 2 and not P.has_tree()


def test_weights_closer_than_floating_point_sees():
    root, tiny = AA(2).sqrt(), QQ(10) ** -300
    for base in root, pi:
        P = Passport([base, base + tiny], [base + 3 * tiny, base - 2 * tiny])
        assert P.is_full() and LWBPTrees(P).cardinality() == len(set(LWBPTrees(P))) == 2
        assert P.black_weights()[0] - P.black_weights()[1] == tiny
    assert Passport([root], [root]) != Passport([root + tiny], [root + tiny])


def test_sums_of_many_roots_need_no_large_field():
    for root in sqrt, lambda n: AA(n).sqrt():
        black = list(map(root, primes_first_n(14)))
        P = Passport(black, [sum(black[:7]), sum(black[7:])])
        assert PassportPartitions(P).cardinality() == 2 and P.gcd() == 0
        assert len(set(islice(LWBPTrees(P), 50))) == 50


def test_gcd_and_existence():
    assert Passport("pi^2 | pi^2").gcd() == pi and not Passport("pi^2 | pi^2").has_tree()
    assert Passport("2pi 2pi | 3pi pi").has_tree()
    assert abs(float(Passport("log(4) log(8) | log(32)").gcd() - log(2))) < 1e-15
    assert Passport("log(2) log(3) | log(6)").gcd() == 0
    root = AA(2).sqrt()
    assert Passport([root * 10**50, AA(8).sqrt()], [root * (10**50 + 2)]).gcd() == 2 * root
    assert Passport([e, pi], [e, pi]).has_tree()


def test_perturbation_of_real_weights():
    P = Passport("sqrt(2) 1 pi | sqrt(2) 1 pi")
    assert PositivePermutations(P.perturbed()).cardinality() == 120


@pytest.mark.parametrize(
    "weight, cause",
    [
        (I, "complex"),
        (sqrt(-2), "complex"),
        (SR(-8) ** QQ("1/3"), "complex"),
        (QQbar(-2).sqrt(), "complex"),
        (NumberField(ZZ["x"]([-2, 0, 0, 1]), "a").gen(), "no real embedding"),
        (SR.var("x"), "not a known real constant"),
        (erf(1), "rigorously"),
        (sqrt(2) + sqrt(3) - sqrt(5 + 2 * sqrt(6)), "zero"),
        (sin(1) ** 2 + cos(1) ** 2 - 1, "cannot decide"),
        ("exp(exp(exp(9)))", "limit"),
        ("1/2pi", "multiply or divide"),
        ("log(0)", "infinite"),
    ],
)
def test_bad_weights(weight, cause):
    with pytest.raises(ValueError, match=cause):
        Passport([weight, 1], [weight, 1])


def test_an_unprovable_relation_is_not_guessed():
    with pytest.raises(ValueError, match="cannot decide"):
        Passport([sin(1) ** 2, cos(1) ** 2], [1])


@pytest.mark.parametrize(
    "weight",
    [
        "cos(pi/10007)",
        "tan(pi/999999999999999999999999999999)",
        "sqrt(10^300+7)",
        "((sqrt(2)+sqrt(3)+sqrt(5)+sqrt(7)+sqrt(11)+sqrt(13)+sqrt(17))^9)",
    ],
)
def test_numbers_of_huge_fields_do_not_hang(weight):
    P = Passport(f"{weight} 1 | ({weight}+1)")
    assert LWBPTrees(P).cardinality() == 1
    with suppress(ValueError):
        assert P.gcd() == 0
