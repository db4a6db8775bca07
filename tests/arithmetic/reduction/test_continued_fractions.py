import math
from fractions import Fraction
from itertools import chain, cycle, islice, product

import mpmath

from service.arithmetic.forms import Form
from service.arithmetic.integers import rational
from service.arithmetic.reduction.continued_fractions import expand, gaussian
from service.arithmetic.reduction.surds import root_of
from tests.support import slow
from tests.support.mathematics import LIMITS, box, kind


def test_gaussian_rationals_follow_the_papers_algorithm():
    for denominator in (2, 5, 10, 13, 25):
        for x, y in product(range(-30, 31), range(-12, 13)):
            z = gaussian(rational(x, denominator), rational(y, denominator))
            terms, period, remainder, _ = expand(z, LIMITS)
            expected, z0 = slow.general_fraction(Fraction(x, denominator), Fraction(y, denominator))
            assert (terms, period) == (expected, None)
            assert ((remainder.real(), remainder.imaginary()) if y else remainder) == (
                z0 if y else None
            )


def test_the_corners_take_delta_zero():
    for sign in (1, -1):
        for form, term in (((1, -1, 1), 0), ((1, 1, 1), -1), ((1, -7, 13), 3)):
            terms, _, remainder, _ = expand(root_of(Form(*form), sign), LIMITS)
            assert terms == [term]
            assert remainder == (1, sign, -3, 2)


def test_real_roots_against_two_hundred_digits():
    with mpmath.workdps(200):
        for form, sign in product(box(5), (1, -1)):
            if kind(form).name != "indefinite":
                continue
            terms, period, _, _ = expand(root_of(form, sign), LIMITS)
            x = (-form.b + sign * mpmath.sqrt(form.discriminant())) / (2 * form.a)
            for term in islice(chain(terms, cycle(period)), 30):
                assert term == math.floor(x)
                x = 1 / (x - term)
            assert not terms or terms[-1] != period[-1]
            assert all(period != period[k:] + period[:k] for k in range(1, len(period)))


def test_roots_at_infinity():
    assert [root_of(Form(0, 18, 7), sign).text() for sign in (1, -1)] == ["-7/18", "infinity"]
    assert [root_of(Form(0, -18, 7), sign).text() for sign in (1, -1)] == ["infinity", "7/18"]
    assert expand(root_of(Form(0, 0, 1), 1), LIMITS).terms == []
