"""Factoring a number of any length, as long as that is little work."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache

import gmpy2

from service.arithmetic import effort
from service.arithmetic.integers import fit, gcd, longer_than, pari
from service.arithmetic.integers.primes import Factors, factor, is_probable_prime, small_factors
from service.arithmetic.limits import Limits
from service.errors import CheckFailed, LimitExceeded

_TRIAL_BOUND = 2**20
# Elliptic curves find factors of this many bits in a fraction of a second.
_EASY_BITS, _EASY_UP_TO_DIGITS = 36, 400
_AS_A_PRODUCT = " (written as a product, its factors would be used)"


class _TooLongToFactor(LimitExceeded):
    pass


def _divisors_to_try(n: int, hints: Iterable[int], is_long: bool) -> Iterator[int]:
    yield from (gcd(n, hint) for hint in hints)
    if not is_long:
        return
    effort.escalate()
    if gmpy2.is_power(n):
        roots = (gmpy2.iroot(n, k) for k in range(2, n.bit_length()) if gmpy2.is_prime(k))
        yield next(fit(root) for root, is_exact in roots if is_exact)
    yield (common := gcd(n, gmpy2.primorial(_TRIAL_BOUND)))
    if common == n:
        yield next(p for p in range(2, _TRIAL_BOUND) if n % p == 0)
    if not longer_than(n, _EASY_UP_TO_DIGITS):
        import flint

        yield int(flint.fmpz(int(n)).factor_smooth(_EASY_BITS)[0][0])


@lru_cache(maxsize=16)
def _prove_prime(p: int) -> None:
    if not pari.library()(p).isprime():
        raise CheckFailed("A probable prime is composite. That is news: please report it.")


@contextmanager
def target_called(what: str, is_as_written: bool = False) -> Iterator[None]:
    """Inside, a number that is too long to factor goes by the user's word for it, and not by n.

    Only one that `is_as_written` could be written as a product instead.
    """
    try:
        yield
    except _TooLongToFactor as refusal:
        detail = refusal.detail.replace("left of n ", f"left of {what} ", 1)
        raise LimitExceeded(
            detail if is_as_written else detail.replace(_AS_A_PRODUCT, "")
        ) from None


def factor_target(n: int, limits: Limits, hints: Iterable[int] = ()) -> Factors:
    """The proved factors of n ≠ 0. `hints` are numbers that may have factors in common with it.

    >>> p, q = 10**40 + 121, 10**41 + 109
    >>> factor_target(8 * p * q, LIMITS, [p]) == {2: 3, p: 1, q: 1}
    True
    """
    if n.bit_length() <= 64 and not longer_than(n, limits.max_factor_digits):
        return factor(n)
    found, rest = small_factors(n)
    factors, hints = Counter(found), list(hints)
    pending, primes, composites = [(rest, 1)] * (rest > 1), Counter[int](), Counter[int]()
    while pending:
        effort.checkpoint()
        part, power = pending.pop()
        is_long = longer_than(part, limits.max_factor_digits)
        if not longer_than(part, limits.max_proved_prime_digits) and is_probable_prime(part):
            primes[int(part)] += power
        elif divisor := next(
            (d for d in _divisors_to_try(part, hints, is_long) if 1 < d < part), 0
        ):
            rest, count = gmpy2.remove(part, divisor)
            pending += [(divisor, power * count), *[(fit(rest), power)] * (rest > 1)]
        elif longer_than(part, max(limits.max_proved_prime_digits, limits.max_factor_digits)):
            left = (
                "What is left of n has too many digits to be factored "
                f"(TOPOGRAPH_MAX_FACTOR_DIGITS={limits.max_factor_digits}) or proved prime"
            )
            raise _TooLongToFactor(limits.exceeded(left, "max_proved_prime_digits").detail)
        elif is_long:
            left = f"What is left of n to factor has too many digits{_AS_A_PRODUCT}"
            raise _TooLongToFactor(limits.exceeded(left, "max_factor_digits").detail)
        else:
            composites[part] += power
    for p, power in primes.items():
        if p.bit_length() > 64:
            _prove_prime(p)
        factors[p] += power
    for part, power in composites.items():
        factors.update({p: exponent * power for p, exponent in factor(part).items()})
    return dict(sorted(factors.items()))
