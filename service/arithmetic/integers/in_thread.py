"""Proved factors by FLINT, which unlike PARI may be called in a web thread."""

from collections import Counter

from service.arithmetic.integers import hints, longer_than
from service.arithmetic.integers.primes import Factors, is_probable_prime

# Each takes FLINT a tenth of a second or so, in which no other thread runs.
_COMPOSITE_DIGITS, _PRIME_DIGITS = 42, 100


def quick_factors(n: int) -> Factors | None:
    """Of |n| ≠ 0. None if it is too hard."""
    import flint

    if longer_than(n, _PRIME_DIGITS):
        return None
    parts = list(hints.pieces(abs(n)))
    if any(
        longer_than(part, _COMPOSITE_DIGITS) and not is_probable_prime(part) for part, _ in parts
    ):
        return None
    factors: Counter[int] = Counter()
    for part, power in parts:
        factors.update({int(p): exponent * power for p, exponent in flint.fmpz(int(part)).factor()})
    return dict(sorted(factors.items())) if all(flint.fmpz(p).is_prime() for p in factors) else None
