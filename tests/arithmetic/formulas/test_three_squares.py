import math
from collections import Counter
from itertools import product

from service.arithmetic.formulas.three_squares import three_squares
from tests.support.mathematics import kind


def test_three_squares_against_counting_and_krammers_identity():
    every, primitive = Counter(), Counter()
    for point in product(range(-15, 16), repeat=3):
        every[sum(x * x for x in point)] += 1
        primitive[sum(x * x for x in point)] += math.gcd(*point) == 1
    for n in range(226):
        assert three_squares(n, lambda d: kind(d).class_data())[:2] == (every[n], primitive[n])
    for n in range(1, 60):
        pairs = list(product(range(1, n + 1), repeat=2))
        triples = [(e, f, (n - e * f) // (e + f)) for e, f in pairs if e * f < n]
        krammer = 6 * sum((-1) ** (e + f) for e, f in pairs if e * f == n) + 4 * sum(
            (-1) ** (e + f + g) for e, f, g in triples if e * f + f * g + g * e == n
        )
        assert three_squares(n, lambda d: kind(d).class_data()).total == (-1) ** (n + 1) * krammer
