"""Counting the forms of a block, running the compiled loop on it, and reading the result."""

import math
from collections.abc import Iterator

import numpy as np

from service.arithmetic import effort
from service.arithmetic.class_groups.building import narrow_groups
from service.arithmetic.class_groups.building.class_data import ClassData
from service.arithmetic.class_groups.logarithm import halved
from service.arithmetic.class_groups.structure import Basis
from service.arithmetic.class_numbers.enumeration import COUNTING_BOUND
from service.arithmetic.class_numbers.orders import order_of, rotations
from service.arithmetic.forms import Form
from service.arithmetic.integers import rational
from service.arithmetic.integers.primes import primes_to
from service.arithmetic.ranges.blocks import groups
from service.arithmetic.ranges.blocks.compiling import Array
from service.arithmetic.ranges.blocks.counts import count_bends, count_reduced_forms
from service.arithmetic.ranges.tables import negative

_AT_ONCE = 1024
_HIGHEST_RANK = 12


def _class_data(facts: list[int], rows: list[list[int]], method: str) -> ClassData:
    discriminant, _, conductor, primitive, every, lost, _ = facts
    fundamental = discriminant // conductor**2
    invariants = [row[0] for row in rows]
    basis = Basis(invariants, [Form(a, b, c) for _, a, b, c in rows])
    wide = primitive if lost < 0 else primitive // 2
    if discriminant > COUNTING_BOUND:
        # A single request does not walk these rivers, so its generators are not the least bends.
        basis, _ = narrow_groups.by_giant_steps(
            discriminant, order_of(discriminant), primitive, primitive
        )
    symmetry = rotations(fundamental)
    return ClassData(
        fundamental,
        conductor,
        primitive,
        every,
        wide,
        rational((every - 1) * symmetry + 1, symmetry) if discriminant < 0 else None,
        basis,
        invariants if lost < 0 else halved(invariants, lost),
        "unconditional",
        method,
    )


def with_groups(
    block: list[int], sizes: Array, every: Array, method: str
) -> Iterator[tuple[int, ClassData]]:
    """From h and h* for D < 0, or the numbers of bends. A D that fails a check is left out."""
    facts = np.zeros((len(block), groups.FACTS), np.int64)
    facts[:, groups.DISCRIMINANT], facts[:, groups.SIZE], facts[:, groups.EVERY] = (
        block,
        sizes,
        every,
    )
    primes = np.array(list(primes_to(max(7000, math.isqrt(max(-block[0], block[-1]))))))
    most_bends = int(facts[:, groups.SIZE].max()) if block[0] > 0 else 0
    rivers, scratch = np.zeros((4 * most_bends + 4, 3), np.int64), groups.new_scratch()
    middles = np.zeros((2, 4 * most_bends + math.isqrt(max(0, block[-1])) + 2), np.int64)
    bases = np.zeros((_AT_ONCE, _HIGHEST_RANK, 4), np.int64)
    for start in range(0, len(facts), _AT_ONCE):
        effort.checkpoint()
        part = facts[start : start + _AT_ONCE]
        groups.fill(part, bases, primes, rivers, scratch, middles)
        ranks = np.maximum(0, part[:, groups.RANK])
        rows = bases[: len(part)][np.arange(_HIGHEST_RANK) < ranks[:, None]].tolist()
        for row, end in zip(part.tolist(), np.cumsum(ranks).tolist(), strict=True):
            if row[groups.RANK] >= 0:
                yield row[0], _class_data(row, rows[end - row[groups.RANK] : end], method)


def class_data_of(block: list[int]) -> Iterator[tuple[int, ClassData]]:
    """For increasing non-square D of one sign."""
    if block[0] > 0:
        bends = count_bends(block[0], block[-1])[np.array(block) - block[0]]
        return with_groups(block, bends, 0 * bends, "count")
    every, primitive = negative.class_numbers(-block[-1], -block[0], count_reduced_forms)
    places = block[-1] - np.array(block)
    return with_groups(block, primitive[places], every[places], "count")
