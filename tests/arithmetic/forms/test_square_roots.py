from service.arithmetic.forms.square_roots import leading_pairs, middle_coefficients, sqrt_mod_prime
from service.arithmetic.integers import primes
from tests.support import slow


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
