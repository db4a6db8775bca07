"""The inner loop of `marking.py`, compiled. NumPy's scatter takes four times as long."""

from typing import Any

import numpy as np

from service.arithmetic.machine_code import compiled
from service.arithmetic.relations.marking import Bytes, Marks, Words

_BLOCK = 256


def _mark(
    roots: Words, thresholds: Bytes, primes: Words, logarithms: Bytes, sums: Bytes, found: Words
) -> int:
    """`sums` has a spare cell at its end. Returns how many cells reached their threshold."""
    width, count = np.uint64(len(sums) - 1), 0
    skipped = roots.shape[2] - len(primes)
    for row in range(len(roots)):
        firsts, seconds = roots[row, 0, skipped:], roots[row, 1, skipped:]
        for cell in range(len(sums)):
            sums[cell] = 0
        for j in range(len(primes)):
            # Unsigned, which spares each access a test for a negative index.
            p, weight = np.uint64(primes[j]), logarithms[j]
            x, y = np.uint64(firsts[j]), np.uint64(seconds[j])
            end = p
            while end <= width:
                sums[x] += weight
                sums[y] += weight
                x, y, end = x + p, y + p, end + p
            sums[min(x, width)] += weight
            sums[min(y, width)] += weight
        for start in range(0, len(sums) - 1, _BLOCK):
            block = sums[start : start + _BLOCK]
            top = np.uint8(0)
            for cell in range(_BLOCK):
                top = max(top, block[cell])
            if top >= thresholds[row]:
                for cell in range(_BLOCK):
                    if block[cell] >= thresholds[row]:
                        if count < len(found):
                            found[count, 0], found[count, 1] = row, start + cell
                            found[count, 2] = block[cell]
                        count += 1
    return count


_compiled: Any = compiled(_mark)


class CompiledMarker:
    cells_at_once = 2**23

    def __init__(self, primes: Words, logarithms: Bytes, width: int) -> None:
        self._primes, self._logarithms = primes, logarithms
        self._sums = np.zeros(width + 1, np.uint8)
        self._found = np.empty((2**14, 3), np.uint32)

    def __call__(self, roots: Words, thresholds: Bytes) -> Marks:
        arguments = (roots, thresholds, self._primes, self._logarithms, self._sums)
        count = _compiled(*arguments, self._found)
        if count > len(self._found):
            self._found = np.empty((2 * count, 3), np.uint32)
            _compiled(*arguments, self._found)
        row, place, sums = self._found[:count].T
        return row.astype(np.intp), place.astype(np.intp), sums.astype(np.uint8)
