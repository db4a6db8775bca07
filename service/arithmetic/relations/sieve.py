"""From polynomials to relations.

[a, b, c] is equivalent to [q(x, 1), −B, a] for B = 2ax + b, so the form [(B² − D)/4, B, 1] is
principal, and its first coefficient is a·q(x, 1). Rounded logarithms only choose the x to try.
Every relation is then factored exactly.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from service.arithmetic import effort
from service.arithmetic.relations.factor_base import FactorBase
from service.arithmetic.relations.marking import ArrayMarker, Words
from service.arithmetic.relations.parameters import Parameters
from service.arithmetic.relations.polynomials import Family, Forced, families
from service.arithmetic.relations.prime_forms import Exponents, split_off

# For powers of primes, which are counted once, and for rounding.
_POWERS_BITS = 3
_CANDIDATES_AT_ONCE = 256
# More would push their roots out of the processor's cache.
_POLYNOMIALS_AT_ONCE = 64


class Relation(NamedTuple):
    """The form [(B² − D)/4, B, 1] without any forced factor. `large` is what is left over."""

    middle: int
    exponents: Exponents
    large: int


class Sieve:
    def __init__(self, base: FactorBase, settings: Parameters) -> None:
        self.base, self.settings = base, settings
        self._primes = base.moduli.astype(np.uint32)
        self._bits = np.log2(base.moduli)
        # p divides n < 2³² exactly when n/p mod 2³² is this small.
        self._inverses = np.array([pow(p, -1, 2**32) for p in base.odd], np.uint32)
        self._quotients = (2**32 - 1) // self._primes
        self._small = min(
            int(np.searchsorted(base.moduli, settings.least_sieved)), len(base.odd) // 4
        )
        # A ramified prime has its one root twice.
        weights = np.rint(self._bits / (1 + (base.roots == 0))).astype(np.uint8)
        marker: Any = ArrayMarker
        if settings.is_compiled:
            from service.arithmetic.relations.compiled_marking import CompiledMarker

            marker = CompiledMarker
        self._marker = marker(
            self._primes[self._small :], weights[self._small :], 2 * settings.half_width
        )

    def large_prime_bound(self) -> int:
        """Below the square of the base's largest prime, so that a cofactor is a prime."""
        return self.base.primes[-1] * min(self.base.primes[-1], self.settings.large_factor)

    def batches(self, forced: Forced, bound: int, seed: int = 0) -> Iterator[list[Relation]]:
        """With a cofactor up to `bound`. It ends only if D is so small that polynomials run out."""
        # The first batches are small, since a forced sieve needs only one relation.
        batch: list[Family] = []
        size, wanted = 0, 8
        for family in families(self.base, self.settings, forced, seed):
            batch.append(family)
            size += len(family.middles)
            if size >= wanted:
                effort.checkpoint()
                yield list(self._relations(batch, forced, bound))
                batch, size, wanted = [], 0, min(2 * wanted, _POLYNOMIALS_AT_ONCE)

    def _divides(self, roots: Words, places: Any, count: int) -> Any:
        """For each candidate, which of the first `count` odd primes divide its value."""
        primes = self._primes[:count]
        shifted = (places.astype(np.uint32)[:, None, None] + primes - roots) * self._inverses[
            :count
        ]
        return np.minimum(shifted[:, 0], shifted[:, 1]) <= self._quotients[:count]

    def _marks(self, roots: Words, thresholds: Any) -> list[Any]:
        step = max(1, self._marker.cells_at_once // (2 * self.settings.half_width))
        parts = []
        for start in range(0, len(roots), step):
            row, place, sums = self._marker(
                roots[start : start + step], thresholds[start : start + step]
            )
            parts.append((row + start, place, sums))
        return [np.concatenate(column) for column in zip(*parts, strict=True)]

    def _relations(self, batch: list[Family], forced: Forced, bound: int) -> Iterator[Relation]:
        discriminant, half_width, small = (
            self.base.discriminant,
            self.settings.half_width,
            self._small,
        )
        forms = [(family, b) for family in batch for b in family.middles]
        roots = np.concatenate([family.roots for family in batch]) if batch[1:] else batch[0].roots
        a, b = np.array([(float(family.a), float(b)) for family, b in forms]).T
        typical = np.log2(np.maximum(a * half_width**2 / 2, abs(float(discriminant)) / (4 * a)))
        allowed = math.log2(bound) + _POWERS_BITS
        thresholds = np.clip(typical - allowed - self.settings.slack_bits, typical / 3, 250)
        row, place, sums = self._marks(roots, thresholds.astype(np.uint8))

        middles = 2 * a[row] * (place - half_width) + b[row]
        sizes = np.log2(np.abs(middles * middles - float(discriminant)) / (4 * a[row]) + 1)
        sums = sums + self._divides(roots[row, :, :small], place, small) @ self._bits[:small]
        kept = np.flatnonzero(sizes - sums <= allowed + len(self.base.even))

        for start in range(0, len(kept), _CANDIDATES_AT_ONCE):
            rows, places = (
                column[kept[start : start + _CANDIDATES_AT_ONCE]] for column in (row, place)
            )
            which, columns = np.nonzero(self._divides(roots[rows], places, len(self._primes)))
            primes = self.base.moduli[columns].tolist()
            ends = np.searchsorted(which, np.arange(len(rows) + 1)).tolist()
            for i, (form, x) in enumerate(
                zip(rows.tolist(), (places - half_width).tolist(), strict=True)
            ):
                family, middle = forms[form]
                middle += 2 * family.a * x
                divisors = self.base.even + family.primes + primes[ends[i] : ends[i + 1]]
                value = (middle * middle - discriminant) // (4 * forced.a)
                exponents, rest = split_off(value, middle, divisors)
                if rest == 1 or (rest <= bound and math.gcd(rest, discriminant) == 1):
                    yield Relation(middle, exponents, rest)
