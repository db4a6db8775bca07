"""Chains of Pocklington's proofs."""

from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

from service.arithmetic.integers.primes import factor

# The verifier settles smaller primes by trial division.
_TRIED_BELOW = 2**24


class PrimeProof(NamedTuple):
    prime: int
    witness: int
    factors: list[int]


def _proof_of(n: int) -> PrimeProof:
    factors, covered = [], 1
    for q, exponent in sorted(factor(n - 1).items(), reverse=True):
        if covered * covered <= n:
            factors.append(q)
            covered *= q**exponent
    witness = next(w for w in count(2) if all(pow(w, (n - 1) // q, n) != 1 for q in factors))
    return PrimeProof(n, witness, factors)


def prime_proofs(primes: Iterable[int]) -> list[PrimeProof]:
    """Each comes after those that it leans on.

    >>> prime_proofs([7, 2**31 - 1])
    [PrimeProof(prime=2147483647, witness=3, factors=[331, 151])]
    """
    proofs, pending = dict[int, PrimeProof](), list(map(int, primes))
    while pending:
        if (n := pending.pop()) >= _TRIED_BELOW and n not in proofs:
            proofs[n] = _proof_of(n)
            pending += proofs[n].factors
    return sorted(proofs.values())
