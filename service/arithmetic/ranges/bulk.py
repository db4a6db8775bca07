"""Choosing how to do many discriminants: as a block of neighbours, scattered, or one by one."""

import math
from collections.abc import Iterator, Sequence

from service.arithmetic import effort
from service.arithmetic.class_groups.building.class_data import ClassData
from service.arithmetic.class_numbers.enumeration import COUNTING_BOUND
from service.arithmetic.ranges import blocks

LARGEST = 2 * 10**12
_SCATTERED_SECONDS, _SETTING_UP_SECONDS = {-1: 3e-4, 1: 4e-4}, 0.06

# What compiled code would have saved this process so far. Small ranges add up to a large one.
_seconds_forgone = 0.0


def _seconds_alone(discriminant: int) -> float:
    size = abs(discriminant)
    return 3e-4 + 2e-6 * math.sqrt(size) if size <= COUNTING_BOUND else 4e-3


def _is_worth_a_block(block: Sequence[int], blocks_in_all: float) -> bool:
    global _seconds_forgone
    if max(-block[0], block[-1]) > blocks.COUNTED_BLOCKS:
        return False
    saved = len(block) * _SCATTERED_SECONDS[1 if block[0] > 0 else -1] - blocks.seconds_for(block)
    if saved > 0 and _seconds_forgone + saved * blocks_in_all > blocks.seconds_to_load():
        return True
    _seconds_forgone += max(0, saved)
    return False


def _is_worth_scattering(discriminants: Sequence[int]) -> bool:
    return sum(map(_seconds_alone, discriminants)) > _SETTING_UP_SECONDS


def class_data_in_bulk(
    discriminants: Sequence[int], in_all: int = 0
) -> Iterator[tuple[int, ClassData]]:
    """For those of these increasing discriminants that are quicker done together.

    They may be a part of `in_all` such, which together repay a longer start.
    """
    suited = [d for d in discriminants if abs(d) <= LARGEST and (d < 0 or math.isqrt(d) ** 2 != d)]
    rest: list[int] = []
    for block in blocks.neighbours(suited):
        if _is_worth_a_block(block, max(1, in_all / len(suited))):
            effort.escalate()
            from service.arithmetic.ranges.blocks import counting

            yield from counting.class_data_of(block)
        else:
            rest += block
    if _is_worth_scattering(rest):
        effort.escalate()
        from service.arithmetic.ranges import scattered

        yield from scattered.class_data_of(rest)
