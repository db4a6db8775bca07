"""Class numbers and class groups for many neighbouring discriminants at once.

Near 0, forms are counted for the whole block in one pass. Each group is then built by compiled
code that follows `class_data.basis_of` step by step, so both give the same generators.
"""

import math
import sys
from collections.abc import Iterator, Sequence

from service.arithmetic import effort
from service.arithmetic.class_numbers.class_data import ClassData
from service.arithmetic.class_numbers.enumeration import COUNTING_BOUND

# Counting a block takes time in proportion to |D|, whatever its width.
COUNTED_BLOCKS = 2 * COUNTING_BOUND
ESTIMATED_BLOCKS = 2 * 10**12
WIDEST_BLOCK = 2**17
_LOADING_SECONDS = 1.5


def _is_worth_a_block(discriminants: Sequence[int]) -> bool:
    size = max(abs(discriminants[0]), abs(discriminants[-1]))
    one_by_one = 3e-4 + 2e-6 * math.sqrt(size) if size <= COUNTING_BOUND else 4e-3
    loading = 0 if f"{__name__}.counting" in sys.modules else _LOADING_SECONDS
    if size > COUNTED_BLOCKS:
        return len(discriminants) * one_by_one / 2 > loading + 0.1
    width = discriminants[-1] - discriminants[0]
    return len(discriminants) * one_by_one > loading + 2e-9 * size + 1e-9 * width * math.sqrt(size)


def _blocks(discriminants: Sequence[int]) -> Iterator[list[int]]:
    block: list[int] = []
    for d in discriminants:
        if block and (d - block[0] >= WIDEST_BLOCK or block[0] < 0 < d):
            yield block
            block = []
        block.append(d)
    if block:
        yield block


def class_data_in_bulk(discriminants: Sequence[int]) -> Iterator[tuple[int, ClassData]]:
    """For those of these increasing discriminants that are quicker done together."""
    suited = [
        d
        for d in discriminants
        if abs(d) <= ESTIMATED_BLOCKS and (d < 0 or math.isqrt(d) ** 2 != d)
    ]
    for block in _blocks(suited):
        if _is_worth_a_block(block):
            effort.escalate()
            from service.arithmetic.class_numbers.blocks import counting, estimating

            is_counted = max(-block[0], block[-1]) <= COUNTED_BLOCKS
            yield from (counting if is_counted else estimating).class_data_of(block)
