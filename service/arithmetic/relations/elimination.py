"""Structured Gaussian elimination: removing primes by entries ±1, which changes no quotient."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from service.arithmetic import effort
from service.arithmetic.relations.prime_forms import Exponents

# One more step from below this cannot leave 32 bits.
_LARGEST_ENTRY = 2**14
_FEWEST_COLUMNS = 4
_NEVER = 2**30


class Pivot(NamedTuple):
    """Row `row` was prime^sign times `others`, and was taken `multiples` times from those rows."""

    prime: int
    sign: int
    others: Exponents
    row: int
    multiples: dict[int, int]


class Elimination:
    """What is left is `matrix`: the rows numbered `rows`, lightest first, over `primes`."""

    def __init__(self, relations: Sequence[Exponents]) -> None:
        primes = sorted({p for relation in relations for p in relation})
        column_of = {p: column for column, p in enumerate(primes)}
        self._primes = np.array(primes)
        self._entries = entries = np.zeros((len(relations), len(primes)), np.int32)
        entries[
            np.repeat(np.arange(len(relations)), list(map(len, relations))),
            [column_of[p] for relation in relations for p in relation],
        ] = [exponent for relation in relations for exponent in relation.values()]
        self._column_weights = np.count_nonzero(entries, axis=0)
        self._row_sizes = np.abs(entries).sum(axis=1)
        self._is_kept = np.ones(len(relations), bool)
        self.pivots: list[Pivot] = []
        self._eliminate()
        kept, columns = np.flatnonzero(self._is_kept), np.flatnonzero(self._column_weights)
        kept = kept[np.argsort(self._row_sizes[kept], kind="stable")]
        self.rows: list[int] = kept.tolist()
        self.primes: list[int] = self._primes[columns].tolist()
        self.matrix = entries[np.ix_(kept, columns)]
        del self._entries

    def _eliminate(self) -> None:
        """The lightest column first, until none has a usable entry."""
        weights = self._column_weights
        is_stuck, has_moved = np.zeros(len(weights), bool), False
        while np.count_nonzero(weights) > _FEWEST_COLUMNS:
            costs = np.where(is_stuck | (weights == 0), _NEVER, weights)
            column = int(costs.argmin())
            if costs[column] == _NEVER:
                if not has_moved:
                    return
                is_stuck[:], has_moved = False, False
            elif self._pivot_on(column):
                has_moved = True
                effort.report(len(self.pivots), len(weights))
            else:
                is_stuck[column] = True

    def _pivot_on(self, column: int) -> bool:
        entries = self._entries
        rows = np.flatnonzero(entries[:, column])
        factors = entries[rows, column]
        # A prime that stands in one relation only says nothing about the others, at any power.
        usable = rows if len(rows) == 1 else rows[np.abs(factors) == 1]
        if len(usable) == 0:
            return False
        row = int(usable[self._row_sizes[usable].argmin()])
        columns = np.flatnonzero(entries[row])
        pivot, sign = entries[row, columns], int(entries[row, column])
        multiples, cells = factors * sign, (rows[:, None], columns)
        before = entries[cells]
        after = before - multiples[:, None] * pivot if len(rows) > 1 else 0 * before
        sizes = np.abs(after)
        if sizes.max() > _LARGEST_ENTRY:
            return False
        entries[cells] = after
        self._column_weights[columns] += (after != 0).sum(axis=0) - (before != 0).sum(axis=0)
        self._row_sizes[rows] += (sizes - np.abs(before)).sum(axis=1)
        self._is_kept[row] = False
        if abs(sign) == 1:
            others = dict(zip(self._primes[columns].tolist(), pivot.tolist(), strict=True))
            prime = int(self._primes[column])
            taken = dict(zip(rows.tolist(), multiples.tolist(), strict=True))
            del others[prime], taken[row]
            self.pivots.append(Pivot(prime, sign, others, row, taken))
        return True

    def replay(self, values: list[int]) -> list[int]:
        """The same row operations on one more column, such as the relations' distances."""
        values = list(values)
        for pivot in self.pivots:
            value = values[pivot.row]
            for row, multiple in pivot.multiples.items():
                values[row] -= multiple * value
        return values

    def extend(
        self, known: dict[int, int], modulus: int, sums: list[int] | None = None
    ) -> dict[int, int]:
        """A homomorphism on the primes that are left, carried to all that they generate.

        Each row adds up to its entry in `sums`, or to 0.
        """
        known = dict(known)
        for prime, sign, others, row, _ in reversed(self.pivots):
            if others.keys() <= known.keys():
                total = sum([exponent * known[p] for p, exponent in others.items()])
                known[prime] = sign * ((sums[row] if sums else 0) - total) % modulus
        return known
