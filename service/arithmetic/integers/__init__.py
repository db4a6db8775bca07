"""Integer helpers that stay below quadratic time at any size.

`int` in this package's annotations also stands for gmpy2's `mpz`. Small values are Python's,
which are quicker; long ones are GMP's, whose division, gcd and printing scale.
"""

import math
from typing import Any, TypeAlias

import gmpy2

Rational: TypeAlias = Any  # gmpy2.mpq, which has no type stubs

LONG_BITS = 2000


def fit(n: int) -> int:
    """`n` in the representation that suits its size."""
    return int(n) if n.bit_length() < LONG_BITS else gmpy2.mpz(n)


def isqrt(n: int) -> int:
    return math.isqrt(n) if n.bit_length() < LONG_BITS else fit(gmpy2.isqrt(n))


def gcd(*values: int) -> int:
    return fit(gmpy2.gcd(*values))


def xgcd(a: int, b: int) -> tuple[int, int, int]:
    """(g, u, v) with u·a + v·b = g = gcd(a, b)."""
    g, u, v = gmpy2.gcdext(a, b)
    if type(a) is int and type(b) is int:
        return int(g), int(u), int(v)
    return g, u, v


def exact_root(n: int) -> int | None:
    """The square root of `n` if it is a square."""
    return isqrt(n) if gmpy2.is_square(n) else None


def kronecker(a: int, n: int) -> int:
    return int(gmpy2.kronecker(a, n))


def rational(numerator: int, denominator: int = 1) -> Rational:
    return gmpy2.mpq(numerator, denominator)


def decimal(n: int) -> str:
    """Like `str`, which refuses an `int` of more than 4,300 digits."""
    return str(n) if n.bit_length() < LONG_BITS else str(gmpy2.mpz(n))


def from_decimal(text: str) -> int:
    """The value of an optional minus sign and ASCII digits."""
    return int(text) if len(text) < 600 else fit(gmpy2.mpz(text))


def longer_than(n: int, digits: int) -> bool:
    """Whether `n` has more than `digits` decimal digits."""
    if n.bit_length() <= 3.32 * digits:
        return False
    return n.bit_length() > 3.33 * digits + 1 or bool(abs(n) >= gmpy2.mpz(10) ** digits)


def brief(n: int) -> str:
    """`n` for a message: whole if it is short, else its ends and its length."""
    text = decimal(n)
    if len(text) <= 60:
        return text
    return f"{text[:12]}…{text[-12:]} ({len(text.lstrip('-'))} digits)"
