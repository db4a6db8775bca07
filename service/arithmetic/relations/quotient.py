"""The dense end of the linear algebra: the group that the relations present, and the period.

Take k independent rows B, and call the others E. Solving B·X = V for a few random columns V gives
characters of Zᵏ/B, which is nearly cyclic. They shrink the problem from k coordinates to a few, in
which E is divided out. So one call of FLINT replaces a Hermite form of the whole matrix.

For D > 0 each row also has a distance. Solving B·δ = those distances leaves each row of E with a
fraction of the period. The real numbers here only propose a period, which the caller confirms.
"""

import random
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import flint
import numpy as np
from numpy.typing import NDArray

from service.arithmetic import effort
from service.arithmetic.relations import lattices

_RANK_MODULUS = 2**26 - 5
_SPARE_BITS = 256


class Circle(NamedTuple):
    """The period, and each column's position modulo it, in units of 2^−bits."""

    bits: int
    period: int
    positions: list[int]


def _independent_rows(matrix: NDArray[np.int32]) -> list[int]:
    echelon, rank = flint.nmod_mat(flint.fmpz_mat(matrix.T.tolist()), _RANK_MODULUS).rref()
    found, column = [], 0
    for row in range(rank):
        while not int(echelon[row, column]):
            column += 1
        found.append(column)
    return found


def _real_gcd(values: Sequence[int], least: int) -> int:
    """Of approximate multiples of one number that is above `least`, or 0 if they all vanish."""
    values = sorted((abs(value) for value in values if abs(value) > least), reverse=True)
    if not values:
        return 0
    first, divisor = values[0], 1
    for value in values[1:]:
        # Euclid's errors grow, so only its exact cofactor is kept: first = divisor · the gcd.
        x, y, cofactor, earlier = value, first // divisor, 0, 1
        while y > least:
            quotient = (x + y // 2) // y
            rest, cofactor, earlier = x - quotient * y, earlier - quotient * cofactor, cofactor
            x, y, cofactor = y, abs(rest), cofactor if rest >= 0 else -cofactor
        divisor *= abs(cofactor)
    return first // divisor


class Quotient:
    """Zᵏ modulo the rows. `logarithms[i][j]` is the ith coordinate of the jth column."""

    invariants: list[int]
    logarithms: list[list[int]]

    def __init__(self, matrix: NDArray[np.int32], chosen: list[int]) -> None:
        self._size, self._chosen = matrix.shape[1], chosen
        self._others = sorted(set(range(len(matrix))) - set(chosen))
        self._square = flint.fmpz_mat(matrix[chosen].tolist())
        self._extra = flint.fmpz_mat(matrix[self._others].tolist())
        self.characters = 0

    @classmethod
    def of(cls, matrix: NDArray[np.int32]) -> "Quotient | None":
        """None if the rows do not have full rank."""
        chosen = _independent_rows(matrix) if matrix.size else []
        return cls(matrix, chosen) if 0 < len(chosen) == matrix.shape[1] < len(matrix) else None

    def resolve(self, characters: int) -> None:
        """With too few characters, the group that this finds is only an image of the quotient."""
        generator = random.Random(characters)
        entries = [generator.getrandbits(6) for _ in range(self._size * characters)]
        solution: Any = self._square.solve(flint.fmpz_mat(self._size, characters, entries))
        self._values, denominator = solution.numer_denom()
        self.characters, self._denominator = characters, int(denominator)
        effort.checkpoint()
        self._images = (self._extra * self._values).tolist()
        values = lattices.columns(self._values.tolist(), characters)
        self._whole = values.mathnfmodid(self._denominator)
        trivial = lattices.columns(self._images, characters).mathnfmodid(self._denominator)
        inverse = self._whole**-1
        change, _, diagonal = (inverse * trivial).mathnf().matsnf(1)
        orders = [int(diagonal[i, i]) for i in range(characters)]
        self.invariants = [order for order in orders if order > 1]
        coordinates = (change * inverse).mattranspose()
        self.logarithms = [
            [n % order for n in lattices.integers(coordinates[i].Vec() * values)]
            for i, order in enumerate(self.invariants)
        ]

    def is_faithful(self) -> bool:
        """Whether the characters tell all of Zᵏ/B apart, so that the group is the quotient."""
        seen = self._denominator**self.characters // int(self._whole.matdet())
        return seen == abs(int(self._square.det()))

    def circle(self, distances_at: Callable[[int], list[int]]) -> Circle | None:
        """`distances_at(bits)` gives each row's. None if these rows hold no unit."""
        denominator = self._denominator
        bits = 2 * denominator.bit_length() + _SPARE_BITS
        distances = distances_at(bits)
        chosen = flint.fmpz_mat(self._size, 1, [distances[i] for i in self._chosen])
        solution: Any = self._square.solve(chosen)
        shifts, scale = solution.numer_denom()
        # `denominator` times a row of E is a sum of rows of B, and their difference is a unit.
        units = [
            int((distances[i] * scale - explained) * denominator // scale)
            for i, explained in zip(self._others, (self._extra * shifts).entries(), strict=True)
        ]
        common = _real_gcd(units, 1 << (bits - 2))
        if common == 0:
            return None
        multiples = [(unit + common // 2) // common for unit in units]
        rows = [[multiple, *image] for multiple, image in zip(multiples, self._images, strict=True)]
        least = int(lattices.columns(rows, self.characters + 1).mathnfmodid(denominator)[0, 0])
        period = least * common // denominator
        wanted = [multiple * (denominator // least) for multiple in multiples]
        turns = lattices.solve(
            list(zip(*self._images, strict=True)), wanted, [denominator] * len(wanted)
        )
        if turns is None or period < 1 << (bits - 1):
            return None
        parts = (self._values * flint.fmpz_mat(self.characters, 1, turns)).entries()
        positions = [
            int(shift // scale + part % denominator * period // denominator) % period
            for shift, part in zip(shifts.entries(), parts, strict=True)
        ]
        return Circle(bits, period, positions)
