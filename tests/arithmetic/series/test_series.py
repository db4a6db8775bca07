import math

import mpmath
import pytest

from service.arithmetic.forms import Form
from service.arithmetic.integers import rational
from service.arithmetic.series.special_functions import w1, w2
from service.errors import LimitExceeded
from tests.support import slow
from tests.support.mathematics import kind


def series(form, order, depth, s=2.0):
    form = Form(*form).primitive_part()
    return kind(form).series(form, order, depth, s)


def test_the_papers_figures_for_96():
    first, second = series((5, -6, -3), 1, 16), series((5, -6, -3), 2, 16)
    assert [round(x, 7) for x in (first.partial_sum, second.partial_sum, first.limit)] == [
        4.5838550,
        4.5848597,
        4.5848633,
    ]


def test_corrected_limits():
    assert series((2, 2, -2), 1, 0).limit == pytest.approx(1.9248473)
    assert series((0, 18, 7), 1, 0).limit == pytest.approx(4.3944492)
    assert series((0, 5, 5), 2, 0).limit == pytest.approx(8 / 3 - 2 * math.log(2))


@pytest.mark.parametrize("d", slow.discriminants(-32, 50))
def test_every_small_topograph_approaches_its_limit_from_below(d):
    for form in slow.classes(d):
        for order, tolerance in ((1, 0.04), (2, 0.01)):
            shallow, deep = series(form, order, 6), series(form, order, 14)
            assert shallow.partial_sum < deep.partial_sum < deep.limit
            assert deep.partial_sum == pytest.approx(deep.limit, rel=tolerance, abs=0.01)


def vertices_beyond(edge, levels):
    if levels:
        a, _, c = edge
        yield a, sum(edge), c
        for turn in (slow.L, slow.R):
            yield from vertices_beyond(slow.act(edge, turn), levels - 1)


@pytest.mark.parametrize(
    ("form", "edges", "centre"),
    [
        ((2, 1, 4), [((2, 1, 4), 5), ((4, 7, 5), 5), ((5, 3, 2), 5)], [(2, 4, 5)]),
        ((-1, 0, -3), [((1, 0, 3), 6), ((3, 0, 1), 6)], []),
    ],
)
def test_wells_against_a_plain_walk(form, edges, centre):
    vertices = centre + [v for edge, levels in edges for v in vertices_beyond(edge, levels)]
    size = -slow.disc(form)
    first = sum(size**1.5 / (r * s * t) for r, s, t in vertices)
    second = sum(size**2.5 * (r + s + t) / (r * s * t) ** 2 for r, s, t in vertices)
    assert series(form, 1, 5)[::2] == pytest.approx((first, len(vertices)))
    assert series(form, 2, 5).partial_sum == pytest.approx(second)


@pytest.mark.parametrize("x", [rational(7, 18), rational(1, 2), rational(1, 30), rational(1)])
def test_closed_forms_against_quadrature(x):
    def integral(weight):
        def integrand(y):
            return weight(y) * mpmath.re(1 / mpmath.expm1(mpmath.pi * (y + 2j * float(x % 1))))

        return float(2 * mpmath.quad(integrand, [0, 0.1, 1, 5, 40]))

    assert w1(x) == pytest.approx(integral(lambda y: y / (y * y + 1)), abs=1e-12)
    second = integral(lambda y: y * (3 * y**4 + 5 * y * y + 6) / (y * y + 1) ** 3)
    assert w2(x) == pytest.approx(second, abs=1e-12)


def test_long_coefficients_stay_finite():
    for form in [(1, 0, 10**700), (10**700, 1, 10**700 + 1), (3, 1, 10**5000)]:
        for order in (1, 2):
            total, limit, _ = series(form, order, 4)
            assert 0 <= total < limit


def test_too_many_terms():
    for form, depth in [
        ((1, 1, 1), 40),
        ((1, 4 * 10**8, -1), 0),
        ((1, 10**40, -1), 0),
        ((0, 10**40, 1), 0),
        ((0, 0, 1), 99),
    ]:
        with pytest.raises(LimitExceeded, match="MAX_SERIES_TERMS"):
            series(form, 1, depth)
