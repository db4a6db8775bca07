"""The small primes over which values are factored."""

import math
from typing import TypeAlias

import gmpy2
import numpy as np
from numpy.typing import NDArray

from service.arithmetic.forms.square_roots import sqrt_mod_prime

Vector: TypeAlias = NDArray[np.int64]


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
