import math
from collections import Counter
from itertools import product

import pytest

from service.arithmetic.class_numbers import counting
from service.arithmetic.class_numbers.tables import class_number_table
from service.arithmetic.forms.square_roots import leading_pairs, middle_coefficients, sqrt_mod_prime
from service.arithmetic.formulas.three_squares import three_squares
from service.arithmetic.integers import primes
from tests.support import slow
from tests.support.mathematics import kind


def counted(d):
    known = kind(d).analyse()
    return [d, known.primitive, known.all, known.wide]


@pytest.mark.parametrize(
    ("first", "last", "stride"),
    [
        (-1000, 1000, 1),
        (-4, -4, 1),
        (2, 3, 1),
        (0, 0, 1),
        (5, 5, 1),
        (-140_000, -100, 397),
        (7000, 70_000, 101),
        (-30_000_100, -30_000_000, 1),
        (3_999_960, 4_000_040, 1),
    ],
)
def test_the_sieves_agree_with_counting(first, last, stride):
    table = class_number_table(first, last).tolist()
    assert [row[0] for row in table] == [d for d in slow.discriminants(first, last) if d]
    assert table[::stride] == [counted(row[0]) for row in table[::stride]]


def test_counting_discriminants():
    known = {d: (kind(d).name, kind(d).analyse().conductor) for d in slow.discriminants(-130, 130)}
    for first, last in product(range(-130, 131, 13), range(-127, 131, 9)):
        inside = [known[d] for d in slow.discriminants(first, last)]
        assert +Counter(counting.count_by_kind(first, last)) == Counter(k for k, _ in inside)
        fundamental = Counter(k for k, conductor in inside if conductor == 1 and k != "square")
        assert +Counter(counting.fundamental_by_kind(first, last)) == fundamental


def test_three_squares_against_counting_and_krammers_identity():
    every, primitive = Counter(), Counter()
    for point in product(range(-15, 16), repeat=3):
        every[sum(x * x for x in point)] += 1
        primitive[sum(x * x for x in point)] += math.gcd(*point) == 1
    for n in range(226):
        assert three_squares(n, lambda d: kind(d).analyse())[:2] == (every[n], primitive[n])
    for n in range(1, 60):
        pairs = list(product(range(1, n + 1), repeat=2))
        triples = [(e, f, (n - e * f) // (e + f)) for e, f in pairs if e * f < n]
        krammer = 6 * sum((-1) ** (e + f) for e, f in pairs if e * f == n) + 4 * sum(
            (-1) ** (e + f + g) for e, f, g in triples if e * f + f * g + g * e == n
        )
        assert three_squares(n, lambda d: kind(d).analyse()).total == (-1) ** (n + 1) * krammer


def test_square_roots_against_trying_every_b():
    for d in [*slow.discriminants(-70, 70), 2**10, -(3**7), 5 * 7**4]:
        pairs = [(a, b) for a in range(1, 100) for b in range(2 * a) if (b * b - d) % (4 * a) == 0]
        assert sorted(leading_pairs(d, 99)) == pairs
        for a in range(1, 100):
            assert sorted(middle_coefficients(d, primes.factor(a))) == [
                b for x, b in pairs if x == a
            ]


def test_a_prime_with_a_high_power_of_two_below_it():
    p = 3 * 2**3912 + 1
    assert sqrt_mod_prime(12345**2, p) in (12345, p - 12345)


@pytest.mark.parametrize(
    "factors",
    [{}, {1009: 2}, {1009: 3, 1013: 1}, {2: 70, 4294967291: 1}, {1000003: 1, 10**20 + 39: 2}],
)
def test_factoring(factors):
    assert primes.factor(math.prod(p**e for p, e in factors.items())) == factors
