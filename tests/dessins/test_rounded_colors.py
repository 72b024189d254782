"""A rounded map has the colors of the exact map that it came from."""

import random

import pytest
from doctest_environment import CC, QQ, RR, Infinity, QuadraticField, chebyshev_T
from marks import long

from sage_wbptree import LWBPTree, Passport

B = LWBPTree.from_belyi_map
i = QuadraticField(-1, "i").gen()
x, t = QQ["x"].gen(), i.parent()["x"].gen()
pytestmark = pytest.mark.filterwarnings("error:the digits")


def rounded(f, tolerance, generator):
    """Each coefficient is moved by up to a third of the tolerance."""

    def moved(g):
        return CC["x"]([CC(c) * (1 + generator.uniform(-1, 1) * tolerance / 3) for c in g])

    top, bottom = f.numerator(), f.denominator()
    if bottom in f.base_ring():
        return moved(top / bottom)
    field = CC["x"].fraction_field()
    return field._element_class(field, moved(top), moved(bottom), coerce=False, reduce=False)


def outcome(f, **options):
    try:
        return B(f, **options)
    except ValueError as error:
        return "not critical" if "is not a critical value" in str(error) else str(error)


@pytest.mark.parametrize("n", [2, 5, 17, 18, 19, 24, *long(40)])
def test_stars_whose_value_is_a_sum_of_large_terms(n):
    black_center, white_center = Passport([n], [1] * n), Passport([1] * n, [n])
    for f, black, wanted in [
        (1 - (1 - x) ** n, 0, white_center),
        (1 - (1 - x) ** n, None, white_center),
        (1 - (1 - x) ** n, 1, black_center),
        ((1 - x) ** n, 1, white_center),
        ((1 - x) ** n + 2, None, black_center),
    ]:
        assert B(f.change_ring(RR), black=black, tolerance=1e-6).passport() == wanted


def cases(generator):
    """Maps whose vertices lie away from 0, so that the errors of their values are large."""
    broom, fraction = 4 * t**3 - 3 * t**4, t**3 * (2 - t) / (2 * t - 1)
    shapes = [t**3, t**9, t**14, broom, 10 * t**9 - 9 * t**10, chebyshev_T(4, t) ** 2, fraction]
    values = [0, 1, -2, 3, QQ(1) / 2, i, -i, 1 + i, QQ(1) / 8 - 2 * i]
    while True:
        first, second = generator.sample(values, 2)
        f = first + (second - first) * generator.choice(shapes)(t - generator.choice([0, 1, i, -1]))
        black = generator.choice([None, None, first, second, 0, 1])
        faces = generator.choice([None, None, 0, 1])
        if faces is not None:
            back = (lambda y: 1 / (1 - y)) if faces == 0 else (lambda y: (y - 1) / y)
            f = back(f)
            if black is not None:
                black = Infinity if black == 1 - faces else back(i.parent()(black))
        yield f, {"black": black, "faces": faces}, generator.choice([1e-4, 1e-6, 1e-10])


@pytest.mark.parametrize("count", [30, *long(1500)])
def test_against_the_exact_reading(count):
    generator, agreed = random.Random(count), 0
    for _, (f, options, tolerance) in zip(range(count), cases(generator)):
        found = outcome(rounded(f, tolerance, generator), tolerance=tolerance, **options)
        if isinstance(found, LWBPTree) or found == "not critical":
            assert found == outcome(f, **options), (f, options, tolerance)
            agreed += 1
    assert agreed > 0.8 * count


def test_colors_that_the_digits_leave_open_are_warned_of(size):
    n, center = size((10, 10), (18, 3))
    far, remnant = RR["x"]((x - center) ** n + 1), RR["x"](x**4 - 2 * x**2) + 1e-17
    for black in None, 0:
        with pytest.warns(UserWarning, match="center of this star"):
            assert B(far, black=black, tolerance=1e-6).passport() == Passport([n], [1] * n)
        assert B(far, black=black, tolerance=1e-14).passport() == Passport([1] * n, [n])
    with pytest.warns(UserWarning, match="tiny but not 0"):
        assert B(remnant, tolerance=1e-6) == B(x**4 - 2 * x**2)
    assert B(remnant, black=0, tolerance=1e-6) == B(x**4 - 2 * x**2)
    assert B(remnant, black=-1, tolerance=1e-6) == B(x**4 - 2 * x**2).swap_colors()
