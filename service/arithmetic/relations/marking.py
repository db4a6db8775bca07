"""The sieve's inner loop: add each prime's logarithm wherever it divides, for many polynomials."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Bytes: TypeAlias = NDArray[np.uint8]
Words: TypeAlias = NDArray[np.uint32]
# For each cell that reached its threshold: its polynomial, its place, and its sum.
Marks: TypeAlias = tuple[NDArray[np.intp], NDArray[np.intp], Bytes]


class ArrayMarker:
    """Lists every hit of every prime, and scatters them all with one call.

    `primes` are the last of those that `roots` are for.
    """

    cells_at_once = 2**17

    def __init__(self, primes: Words, logarithms: Bytes, width: int) -> None:
        self._width = width
        # A prime's last hit may fall past the interval, so each row has room for that.
        self._stride = width + int(primes.max(initial=0))
        self._counts = np.tile(-(-width // primes.astype(np.intp)), 2)
        starts = np.repeat(np.cumsum(self._counts) - self._counts, self._counts)
        steps = np.repeat(np.tile(primes, 2), self._counts)
        self._multiples = (np.arange(len(steps)) - starts) * steps
        self._logarithms = self._weights = np.repeat(np.tile(logarithms, 2), self._counts)

    def __call__(self, roots: Words, thresholds: Bytes) -> Marks:
        rows = len(roots)
        sieved = roots[:, :, -len(self._counts) // 2 :]
        firsts = sieved.reshape(rows, -1) + np.arange(rows)[:, None] * self._stride
        places = np.repeat(firsts, self._counts, axis=1)
        places += self._multiples
        if len(self._weights) < places.size:
            self._weights = np.tile(self._logarithms, rows)
        sums = np.zeros((rows, self._stride), np.uint8)
        np.add.at(sums.reshape(-1), places.reshape(-1), self._weights[: places.size])
        reached = np.flatnonzero(sums[:, : self._width] >= thresholds[:, None])
        row, place = np.divmod(reached, self._width)
        return row, place, sums[row, place]
