"""Proved factors by FLINT, which unlike PARI may be called in a web thread."""

import math
from collections import Counter
from collections.abc import Iterable

from service.arithmetic.integers import longer_than
from service.arithmetic.integers.primes import Factors, is_probable_prime

# Each takes FLINT a tenth of a second or so, in which no other thread runs.
_COMPOSITE_DIGITS, _PRIME_DIGITS = 42, 100


def _cut(n: int, hint: int) -> tuple[int, int]:
    common = math.gcd(n, hint)
    return common, n // common


def quick_factors(n: int, hints: Iterable[int]) -> Factors | None:
    """Of |n| ≠ 0, cut first where it has a factor in common with a hint. None if it is too hard."""
    import flint

    if longer_than(n, _PRIME_DIGITS):
        return None
    parts = [abs(int(n))]
    for hint in hints:
        parts = [piece for part in parts for piece in _cut(part, hint) if piece > 1]
    if any(longer_than(part, _COMPOSITE_DIGITS) and not is_probable_prime(part) for part in parts):
        return None
    factors: Counter[int] = Counter()
    for part in parts:
        factors.update({int(p): exponent for p, exponent in flint.fmpz(part).factor()})
    return dict(sorted(factors.items())) if all(flint.fmpz(p).is_prime() for p in factors) else None
