"""Collecting relations, and pairing those that have the same large prime."""

from typing import NamedTuple

from service.arithmetic import effort
from service.arithmetic.relations.errors import TooFewRelations
from service.arithmetic.relations.polynomials import Forced
from service.arithmetic.relations.prime_forms import SIGN, Exponents
from service.arithmetic.relations.sieve import Relation, Sieve


class Row(NamedTuple):
    """A principal product of prime forms: that of the relations with these middle coefficients."""

    exponents: Exponents
    middles: tuple[int, ...]


class Collection:
    def __init__(self, sieve: Sieve, seed: int) -> None:
        discriminant, primes = sieve.base.discriminant, sieve.base.primes
        twos = [p for p in primes if discriminant % p == 0] + [SIGN] * (discriminant > 0)
        self.rows = [Row({p: 2}, ()) for p in twos]
        self.partials: dict[int, Relation] = {}
        self._columns, self._seen = set(twos), set[int]()
        self._batches, self._size = (
            sieve.batches(Forced(), sieve.large_prime_bound(), seed),
            len(primes),
        )

    def fill(self, surplus: int) -> None:
        """Until the rows outnumber the primes in them by `surplus`."""
        while len(self.rows) < len(self._columns) + surplus:
            batch = next(self._batches, None)
            if batch is None:
                raise TooFewRelations
            for relation in batch:
                self._add(relation)
            effort.report(len(self.rows), self._size + surplus)

    def _add(self, relation: Relation) -> None:
        middle, exponents, large = relation
        if abs(middle) in self._seen:
            return
        self._seen.add(abs(middle))
        row = Row(exponents, (middle,))
        if large > 1:
            other = self.partials.setdefault(large, relation)
            if other is relation:
                return
            # Negating B inverts a relation. One of the two signs cancels the large prime.
            sign = 1 if (middle + other.middle) % large == 0 else -1
            row = Row(dict(exponents), (middle, sign * other.middle))
            for p, exponent in other.exponents.items():
                row.exponents[p] = row.exponents.get(p, 0) + sign * exponent
        self.rows.append(row)
        self._columns.update(row.exponents)
