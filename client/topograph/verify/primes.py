"""That a number is prime: by trial division, or by a chain of Pocklington's proofs.

Lemma (Pocklington). Let F divide n − 1, with F² > n. Let w^(n−1) ≡ 1 mod n, and let
w^((n−1)/q) − 1 be prime to n for each prime q of F. Then n is prime.
"""

import math
from typing import Any

from .reading import field, items, natural, require

TRIED_BELOW = 2**24


class Primes:
    """Those that a certificate proves. Each proof may lean on the ones before it."""

    def __init__(self, proofs: Any, most_bits: int) -> None:
        self._proved: set[int] = set()
        self._most_bits = most_bits
        for proof in items(proofs, most_bits):
            self._proved.add(self._by_pocklington(proof))

    def read(self, given: Any) -> int:
        n = natural(given, self._most_bits)
        if n < TRIED_BELOW:
            is_prime = n > 1 and all(n % k for k in range(2, math.isqrt(n) + 1))
        else:
            is_prime = n in self._proved
        require(is_prime, "a number is not shown to be prime")
        return n

    def _by_pocklington(self, proof: Any) -> int:
        n, witness = (natural(field(proof, key), self._most_bits) for key in ("prime", "witness"))
        require(n > 1 and pow(witness, n - 1, n) == 1, "a prime fails Fermat's test")
        rest = n - 1
        for q in map(self.read, items(field(proof, "factors"), n.bit_length())):
            require(rest % q == 0, "a factor does not divide its prime less 1")
            require(math.gcd(pow(witness, (n - 1) // q, n) - 1, n) == 1, "a witness fails")
            while rest % q == 0:
                rest //= q
        require(((n - 1) // rest) ** 2 > n, "the factors of a prime less 1 are too few")
        return n
