"""Primes and factoring: by our own code below 2⁶⁴, by PARI above."""

import math
from collections import Counter, deque
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import compress, count, product

import gmpy2

from service.arithmetic import effort
from service.arithmetic.integers import fit, hints, pari

Factors = dict[int, int]

_TRIAL_BOUND = 1000
_QUICK_PRIME_BITS = 2000

_recent: deque[int] = deque(maxlen=64)


@cache
def _sieve(bound: int) -> list[int]:
    flags = bytearray([1]) * bound
    flags[:2] = b"\0\0"
    for p in range(2, math.isqrt(bound) + 1):
        if flags[p]:
            flags[p * p :: p] = bytes(len(range(p * p, bound, p)))
    return list(compress(range(bound), flags))


def primes_to(bound: int) -> Iterator[int]:
    for p in _sieve(1 << max(10, bound.bit_length())):
        if p > bound:
            return
        yield p


def all_primes() -> Iterator[int]:
    p = 1
    while True:
        p = int(gmpy2.next_prime(p))
        yield p


def is_probable_prime(n: int) -> bool:
    """The Baillie–PSW test: proved below 2⁶⁴, and with no known exception above."""
    if n.bit_length() > _QUICK_PRIME_BITS:
        effort.escalate()
    return n > 1 and bool(gmpy2.is_strong_bpsw_prp(n))


def small_factors(n: int) -> tuple[Factors, int]:
    """The factors of |n| ≠ 0 that trial division finds, and what is left."""
    n, factors = abs(n), {}
    for p in _sieve(_TRIAL_BOUND):
        if p * p > n:
            if n > 1:
                factors[int(n)] = 1
            return factors, 1
        if n % p == 0:
            rest, factors[p] = gmpy2.remove(n, p)
            n = fit(rest)
    return factors, n


def factor(n: int) -> Factors:
    """The proved prime factors of |n| ≠ 0, in increasing order.

    >>> factor(-108)
    {2: 2, 3: 3}
    """
    factors, rest = small_factors(n)
    if rest.bit_length() > 64:
        effort.escalate()
        return dict(sorted((factors | _of_long(rest)).items()))
    pending = [int(rest)] if rest > 1 else []
    while pending:
        part = pending.pop()
        if is_probable_prime(part):
            factors[part] = factors.get(part, 0) + 1
        else:
            divisor = _split(part)
            pending += [divisor, part // divisor]
    return dict(sorted(factors.items()))


def recent_primes() -> list[int]:
    """They are remembered, since the genera, the conductor and the group all ask about one D."""
    return list(_recent)


def _of_long(n: int) -> Factors:
    found = Counter[int]()
    with hints.also(recent_primes()):
        parts = list(hints.pieces(n))
    for part, power in parts:
        primes, exponents = ([part], [1]) if part in _recent else pari.library()(int(part)).factor()
        found.update({int(p): int(e) * power for p, e in zip(primes, exponents, strict=True)})
    _recent.extend(p for p in found if p not in _recent)
    return dict(found)


def _split(n: int) -> int:
    """A proper divisor of a composite, by Pollard's rho with Brent's cycle search."""
    if math.isqrt(n) ** 2 == n:
        return math.isqrt(n)
    for shift in count(1):
        y, span, divisor = 2, 1, 1
        while divisor == 1:
            x, span = y, 2 * span
            for start in range(0, span, 32):
                effort.checkpoint()
                differences = 1
                for _ in range(min(32, span - start)):
                    y = (y * y + shift) % n
                    differences = differences * (x - y) % n
                if (divisor := math.gcd(differences, n)) > 1:
                    break
        if divisor < n:
            return divisor
    raise AssertionError("unreachable")


def divisors(factors: Mapping[int, int]) -> Iterator[int]:
    """In no set order, and one at a time: a number of 60 digits may have billions."""
    powers = ([p**k for k in range(exponent + 1)] for p, exponent in factors.items())
    return map(math.prod, product(*powers))


def totient(factors: Mapping[int, int]) -> int:
    return math.prod((p - 1) * p ** (exponent - 1) for p, exponent in factors.items())


def moebius_to(bound: int) -> list[int]:
    """μ(0) = 0, μ(1), …, μ(bound)."""
    values = [0] + [1] * bound
    for p in primes_to(bound):
        values[p::p] = [-value for value in values[p::p]]
        values[p * p :: p * p] = [0] * (bound // (p * p))
    return values
