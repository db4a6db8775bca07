"""Gauss's genus characters of primitive forms with D ≠ 0."""

from collections.abc import Iterable
from functools import lru_cache

from service.arithmetic.forms import Form
from service.arithmetic.integers import kronecker, longer_than
from service.arithmetic.integers.primes import factor, is_probable_prime, small_factors

# Factoring this much takes milliseconds, which a mere reason for a "no" is worth.
QUICK_FACTOR_DIGITS = 30

_CHARACTERS_AT_TWO = {0: (-4, 8), 1: (), 2: (8,), 3: (-4,), 4: (-4,), 5: (), 6: (-8,), 7: (-4,)}


def assigned_characters(discriminant: int, divisors: Iterable[int]) -> tuple[int, ...]:
    """The discriminants of the characters that belong to 2 and to these divisors of D.

    >>> assigned_characters(-20, [2, 5])
    (-4, 5)
    """
    even = _CHARACTERS_AT_TWO[discriminant // 4 % 8] if discriminant % 2 == 0 else ()
    return even + tuple(p if p % 4 == 1 else -p for p in divisors if p != 2)


def character_value(character: int, form: Form) -> int:
    """±1 at the values of the form that are prime to the character; 0 if a and c are not."""
    return kronecker(character, form.a) or kronecker(character, form.c)


def known_characters(discriminant: int, factor_digits: int) -> tuple[int, ...]:
    """All the assigned characters, or as many as come without factoring more than so many digits.

    A part of D that stays unfactored still gives a character: the product of its primes'.
    """
    if discriminant.bit_length() <= 64:
        return _all_characters(discriminant)
    factors, rest = small_factors(discriminant)
    if longer_than(rest, factor_digits) or is_probable_prime(rest):
        return assigned_characters(discriminant, [*factors, rest])
    return assigned_characters(discriminant, factors | factor(rest))


@lru_cache(maxsize=4096)
def _all_characters(discriminant: int) -> tuple[int, ...]:
    return assigned_characters(discriminant, factor(discriminant))


def separated(first: Form, second: Form, characters: Iterable[int]) -> bool:
    """Whether some character proves that the two forms lie in different genera."""
    return any(character_value(d, first) * character_value(d, second) < 0 for d in characters)


def two_rank(discriminant: int, primes: Iterable[int]) -> int:
    """The 2-rank of the class group of a non-square D, given the primes that divide D."""
    return len(assigned_characters(discriminant, primes)) - 1
