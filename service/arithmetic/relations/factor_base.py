"""The small primes over which values are factored.

The prime form of p is [p, b, *] with 0 ≤ b ≤ p, and `SIGN` stands for [−1, *, *]. By Dirichlet's
composition, any form [a, b, *] is the product of those of the primes of a, each to a positive
power if b mod 2p is at most p, and to a negative one otherwise.
"""

import math
from collections.abc import Iterable, Iterator
from typing import TypeAlias

import gmpy2
import numpy as np
from numpy.typing import NDArray

from service.arithmetic.forms.square_roots import sqrt_mod_prime
from service.arithmetic.integers import kronecker
from service.arithmetic.integers.primes import all_primes

Exponents: TypeAlias = dict[int, int]
Vector: TypeAlias = NDArray[np.int64]

SIGN = -1


def has_prime_form(discriminant: int, p: int) -> bool:
    """Whether p splits or ramifies, and does not divide the conductor."""
    symbol = kronecker(discriminant, p)
    if symbol:
        return symbol > 0
    return discriminant % (p * p) > 0 or discriminant // (p * p) % 4 > 1


def usable_primes(discriminant: int) -> Iterator[int]:
    return (p for p in all_primes() if has_prime_form(discriminant, p))


def split_off(a: int, b: int, primes: Iterable[int]) -> tuple[Exponents, int]:
    """The exponents of these primes in the form [a, b, *], and what is left of |a|."""
    exponents = {SIGN: 1} if a < 0 else {}
    a = abs(a)
    for p in primes:
        count = 0
        while a % p == 0:
            a, count = a // p, count + 1
        if count:
            exponents[p] = count if b % (2 * p) <= p else -count
    return exponents, a


class FactorBase:
    """The arrays are for the odd primes. 2 is only ever divided out."""

    def __init__(self, discriminant: int, primes: list[int]) -> None:
        self.discriminant, self.primes = discriminant, primes
        self.even = [2] * (2 in primes)
        self.odd = primes[len(self.even) :]
        self.moduli: Vector = np.array(self.odd)
        self.root_of = {p: int(sqrt_mod_prime(discriminant, p)) for p in self.odd}
        self.roots: Vector = np.array(list(self.root_of.values()))
        self.product = math.prod(map(gmpy2.mpz, primes))
        self._inverses: dict[int, Vector] = {}

    def residues(self, n: int) -> Vector:
        return n % self.moduli if abs(n) < 2**62 else np.array([n % p for p in self.odd])

    def inverses(self, n: int) -> Vector:
        """1/n modulo each prime, and 0 where there is none."""
        if n not in self._inverses:
            if len(self._inverses) > 500:
                self._inverses.clear()
            self._inverses[n] = np.array([pow(n, -1, p) if n % p else 0 for p in self.odd])
        return self._inverses[n]

    def rough_part(self, n: int) -> int:
        """|n| without the primes of the base."""
        n = abs(n)
        common = gmpy2.gcd(n, self.product)
        while common > 1:
            n //= common
            common = gmpy2.gcd(n, common)
        return int(n)
