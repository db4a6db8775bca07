import math
from itertools import islice

import pytest

from service.arithmetic.forms import Form, principal_form
from service.arithmetic.forms.cubes import Cube
from service.arithmetic.rivers import certificates, compact_units, walking
from service.errors import CheckFailed
from tests.support import slow
from tests.support.discriminants import split_forms
from tests.support.mathematics import kind, long_matrix

EXAMPLE = [Cube((-1, -6, 0, 1, -6, -51, 1, -1)), Cube((-1, -5, 2, -5, 1, -4, 1, -5))]


def test_a_known_certificate():
    certificates.check(EXAMPLE, Form(3, 13, -5), Form(-9, -7, 5))


def test_a_chain_with_any_one_number_changed_is_rejected():
    d = 10**18 + 9
    group, first = kind(d).group(), next(split_forms(d))
    h = kind(d).class_data().primitive
    second = group.power(group.element(first), 10**9 * h + 1).transform(long_matrix(3))
    cubes = kind(d).cubes(first, second)
    assert 10 < len(cubes) < 40
    for index, cube in enumerate(cubes):
        for place in range(8):
            entries = [n + (i == place) for i, n in enumerate(cube.entries)]
            with pytest.raises(CheckFailed):
                certificates.check(
                    [*cubes[:index], Cube(tuple(entries)), *cubes[index + 1 :]], first, second
                )


def test_a_long_matrix_becomes_a_short_chain_at_any_size():
    d = 10**200 + 357
    steps = walking.onward(kind(d).group().identity, math.isqrt(d))
    _, _, a, b, c = next(islice(steps, 3000, None))
    far = Form(a, -b, -c)
    cubes = kind(d).cubes(principal_form(d), far)
    assert max(abs(n) for cube in cubes for n in cube.entries) < d**5


def test_compact_units_multiply_out_to_the_unit():
    for d in [*slow.indefinite(1, 400), 10**7 + 1, 4 * 1000003, 10**80 + 4]:
        unit = kind(d).unit
        x, y, denominator = 1, 0, 1
        for t, u, divisor, _ in compact_units.compact_unit(d, float(unit.regulator)):
            x, y = x * x + d * y * y, 2 * x * y
            x, y, denominator = x * t + d * y * u, x * u + y * t, denominator**2 * divisor
        assert (2 * abs(x), 2 * abs(y)) == tuple(n * denominator for n in unit.solution)
        assert x * y > 0


def test_a_compact_unit_with_any_one_number_changed_is_rejected():
    d, regulator = 936664079266714697089, 150296690802.5463
    powers = compact_units.compact_unit(d, regulator)
    for index, power in enumerate(powers):
        for name in power._fields:
            changed = power._replace(**{name: getattr(power, name) + 1})
            with pytest.raises(CheckFailed):
                compact_units.check([*powers[:index], changed, *powers[index + 1 :]], d, regulator)
