import math

import pytest

from service.arithmetic.integers import primes


@pytest.mark.parametrize(
    "factors",
    [{}, {1009: 2}, {1009: 3, 1013: 1}, {2: 70, 4294967291: 1}, {1000003: 1, 10**20 + 39: 2}],
)
def test_factoring(factors):
    assert primes.factor(math.prod(p**e for p, e in factors.items())) == factors
