"""Combing, folding and the inclusions form a category."""

import itertools
from contextlib import suppress

import pytest
from doctest_environment import ZZ, End, Hom, Sets, dumps, loads
from doctest_environment import TestSuite as Suite
from sage.categories.morphism import IdentityMorphism, SetMorphism

import sage_wbptree as package
from sage_wbptree import CombingMap, FoldingMap, Passport

PERMUTATIONS = [name for name in package.__all__ if name.endswith("Permutations")]
MARKED = ["RootedLWBPTrees", "TwiceMarkedTrees", "TwiceMarkedForests"]
# The first passport is large enough that no inclusion holds by accident.
PASSPORTS = ["3 1_1 1_2 | 4 1", "2 1 | 2 1", "2 1 | 3", "3 1^2 | 4 1"]


def all_sets(text):
    P = Passport(text)
    if not P.is_full():
        return [getattr(package, name)(P) for name in (*PERMUTATIONS, *MARKED[:2], "LWBPTrees")]
    names = *PERMUTATIONS, *MARKED, "LWBPTrees", "LWBPForests"
    sets = [getattr(package, name)(P) for name in names] + [package.LWBPTrees(P, zero_edges=True)]
    partitions = package.PassportPartitions, package.OrderedPassportPartitions
    return sets + [make(P, n) for make in partitions for n in (None, 2)]


def generators(text):
    sets = all_sets(text)
    maps = [Hom(A, B).natural_map() for A in sets for B in sets if B.has_coerce_map_from(A)]
    combable = [S for S in sets[: len(PERMUTATIONS)] if S.passport().is_full() or "ree" in repr(S)]
    maps += map(CombingMap, combable)
    for f in list(maps):
        with suppress(ValueError):
            maps.append(f.inverse())
    return list(dict.fromkeys(maps))


def composable(f, g):
    return f.domain().has_coerce_map_from(g.codomain())


@pytest.mark.parametrize("text", [PASSPORTS[0], PASSPORTS[-1]])
def test_the_coercions_are_the_inclusions(text):
    for A, B in itertools.product(all_sets(text), repeat=2):
        assert B.has_coerce_map_from(A) == (set(A) <= set(B)), (A, B)


@pytest.mark.parametrize("text", PASSPORTS)
def test_identity_and_associative_laws(text):
    maps = generators(text)
    for f in maps:
        for category in None, Sets():
            left, right = (End(S, category).identity() for S in (f.codomain(), f.domain()))
            assert left * f == f == f * right == f * IdentityMorphism(right.parent())
            assert f in Hom(f.domain(), f.codomain(), category)
            if f.is_injective() and f.is_surjective():
                assert ~f * f == right == ~f * f and not f * f.inverse() != left  # noqa: SIM202
                assert hash(~f * f) == hash(right)
    pairs = [(f, g) for f in maps for g in maps if composable(f, g)]
    for f, g in pairs:
        assert all((f * g)(x) == f(g(x)) for x in g.domain()[:12])
        assert all((f * g) * h == f * (g * h) for h in maps if composable(g, h))
    for f in {f * g for f, g in pairs}:
        Suite(f).run(raise_on_failure=True)
        images = [f(x) for x in f.domain()]
        assert all(y.parent() is f.codomain() for y in images)
        assert f.is_injective() == (len(set(images)) == len(images))
        assert f.is_surjective() == (len(set(images)) == len(f.codomain()))
        assert list(map(loads(dumps(f)), f.domain())) == images


def test_what_does_not_compose():
    P = Passport(PASSPORTS[0])
    f, g = CombingMap(package.TreePermutations(P)), CombingMap(package.PositiveTreePermutations(P))
    for left, right in (~g, f), (f, f), (~f, CombingMap(package.TreePermutations("2 1 | 3"))):
        with pytest.raises(TypeError, match="domain must equal"):
            left * right
    assert all((~f * g)(p) == p for p in g.domain()) and not (~f * g).is_identity()


def test_composing_with_the_users_own_maps():
    P = Passport(PASSPORTS[0])
    f, g = CombingMap(package.TreePermutations(P)), CombingMap(package.PositiveTreePermutations(P))
    length = SetMorphism(Hom(f.codomain(), ZZ, Sets()), lambda M: ZZ(len(M.path())))
    unrank = SetMorphism(Hom(ZZ, g.domain(), Sets()), g.domain().unrank)
    assert (length * (f * unrank))(3) == 2
    assert set(map(length.pre_compose(g), g.domain())) == {2}


def test_restrict():
    P = Passport(PASSPORTS[0])
    f, trees = CombingMap(package.PassportPermutations(P)), package.TreePermutations(P)
    with pytest.raises(ValueError, match=r"call restrict\(TreePermutations"):
        f.inverse()
    folding = f.restrict(trees).inverse()
    assert folding == FoldingMap(package.TwiceMarkedTrees(P))
    assert folding.restrict(package.RootedLWBPTrees(P)) == FoldingMap(package.RootedLWBPTrees(P))
    with pytest.raises(ValueError, match="subset"):
        f.restrict(trees).restrict(package.PositivePermutations(P))
    some = f.restrict(trees[:3])
    assert [some(p) for p in some.domain()] == [p.comb() for p in trees[:3]]
    with pytest.raises((ValueError, TypeError)):
        some(trees[3])
    with pytest.raises(TypeError, match="list of elements"):
        f.restrict(3)


def test_a_restricted_map_survives_pickling():
    f = CombingMap(package.TreePermutations(PASSPORTS[0]))
    *listed, other = f.domain()[:4]
    for some in f.restrict(listed), loads(dumps(f.restrict(listed))):
        assert some == f.restrict(listed) and list(map(some, listed)) == list(map(f, listed))
        with pytest.raises(ValueError, match="not in the set to which the map was restricted"):
            some(other)
    with pytest.raises(ValueError, match="not in the image"):
        f.image(listed)(f(other))


@pytest.mark.parametrize("text", PASSPORTS)
def test_a_section_is_the_inverse_or_none(text):
    for f in generators(text):
        is_bijection = len(set(map(f, f.domain()))) == len(f.domain()) == len(f.codomain())
        assert f.section() == (~f if is_bijection else None)


@pytest.mark.parametrize("text", ["4 1 | 4 1", "7 2 | 9", "5 1^2 | 6 1"])
def test_a_set_converts_its_members_from_any_larger_set(text):
    sets = all_sets(text)
    for small, large in itertools.product(sets, repeat=2):
        if large.has_coerce_map_from(small):
            convert, members = small.convert_map_from(large), set(small)
            for x in large:
                if x in members:
                    assert convert(x) == small(x) == x and convert(x).parent() is small
                    continue
                for make in convert, small:
                    with pytest.raises(ValueError):
                        make(x)


def test_converting_needs_no_count():
    P = Passport(range(1, 31), range(1, 31))
    s = package.PassportPartitions(P)([[k, -k] for k in range(1, 31)])
    assert package.PassportPartitions(P, 30)(s) == s


def test_converting_beside_a_registered_map():
    P = Passport("8 1 | 8 1")
    f = CombingMap(package.TreePermutations(P))
    f.register_as_conversion()
    f.inverse().register_as_conversion()
    p = package.PassportPermutations(P)([8, 1, -8, -1])
    assert f.domain()(p) == p == f.domain()(f(p)) and f.codomain()(p.comb()) == f(p)


def test_our_elements_are_in_a_set_if_and_only_if_they_equal_a_member():
    sets = [S for text in ("2 1 | 2 1", "3 2 | 4 1") for S in all_sets(text)]
    sets += [make(n) for make in (package.LWBPTrees, package.RootedLWBPTrees) for n in (3, 5)]
    sets += [package.Passports(3), package.PassportPartitions({1: 1, 2: -1})]
    elements = [x for S in sets for x in S[:4]]
    for S in sets:
        members = S.list()
        assert [x in S for x in elements] == [any(x == y for y in members) for x in elements], S
