"""Counting the reduced forms of every discriminant in a block, in one pass over (a, b).

Dividing doubles is quicker than dividing integers, and exact for numbers so small.
"""

import numpy as np

from service.arithmetic.ranges.blocks.compiling import Array, entry
from service.arithmetic.ranges.blocks.operations import integer_root


@entry
def count_reduced_forms(low: int, high: int) -> Array:
    """h*(−n) for low ≤ n ≤ high: the [a, b, c] with |b| ≤ a ≤ c and n = 4ac − b²."""
    counts = np.zeros(high - low + 1, np.int32)
    for a in range(1, integer_root(high // 3) + 1):
        step = 4 * a
        for b in range(a + 1):
            c = max(a, int((low + b * b + step - 1) / step))
            place, weight = step * c - b * b - low, 1 if b == 0 or b == a else 2
            if c == a and place < len(counts):
                counts[place] -= weight - 1
            while place < len(counts):
                counts[np.uint64(place)] += weight
                place += step
    return counts.astype(np.int64)


@entry
def count_bends(first: int, last: int) -> Array:
    """The [a, −b, −c] with a, c > 0 and b > |a − c|, for each D = b² + 4ac of the block."""
    counts = np.zeros(last - first + 1, np.int64)
    root = integer_root(first)
    for a in range(1, integer_root(last // 4) + 1):
        for b in range(max(1, root - 2 * a), integer_root(last - 4 * a * a) + 1):
            square = b * b
            # Only c ≥ a, which counts twice unless it is a.
            c = max(a, int((first - square + 4 * a - 1) / (4 * a)))
            while c < a + b and square + 4 * a * c <= last:
                counts[square + 4 * a * c - first] += 1 if c == a else 2
                c += 1
    return counts
