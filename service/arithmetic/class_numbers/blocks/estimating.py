"""Blocks too far from 0 to be counted. Their class numbers assume GRH."""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from service.arithmetic import effort
from service.arithmetic.class_groups.structure import WrongOrder
from service.arithmetic.class_numbers import narrow_groups
from service.arithmetic.class_numbers.blocks import counting
from service.arithmetic.class_numbers.blocks.measures import euler_sum, period_and_norm
from service.arithmetic.class_numbers.class_data import ClassData
from service.arithmetic.class_numbers.engines import unchecked_from_pari
from service.arithmetic.class_numbers.enumeration import COUNTING_BOUND
from service.arithmetic.class_numbers.orders import Order, definite_class_numbers, order_of
from service.arithmetic.forms.genus import two_rank
from service.arithmetic.integers.primes import divisors, factor, primes_to
from service.arithmetic.relations import bounds

_EULER_BOUND = 9 * 2**12
_ROUNDING = 1e-6


@cache
def _weights() -> tuple[Any, ...]:
    return np.array(list(primes_to(_EULER_BOUND - 1))), *bounds.euler_weights(_EULER_BOUND)


def _estimate(fundamental: int) -> bounds.Estimate:
    return bounds.estimate(fundamental, _EULER_BOUND, euler_sum(fundamental, *_weights()))


def _definite(orders: dict[int, Order]) -> Iterator[tuple[int, ClassData]]:
    """PARI's number must fit the Euler product, and then be the order of a subgroup."""
    numbers = {}
    for discriminant, order in orders.items():
        effort.checkpoint()
        field_number, _ = unchecked_from_pari(order.fundamental)
        if _estimate(order.fundamental).admits(field_number):
            numbers[discriminant] = definite_class_numbers(order, field_number)[:2]
    if numbers:
        sizes, every = np.array(list(numbers.values())).T
        yield from counting.with_groups(list(numbers), sizes, every, "pari")


def _indefinite(discriminant: int, order: Order) -> ClassData | None:
    """None unless the Euler product leaves only one class number that genus theory allows."""
    fundamental, (logarithm, error) = order.fundamental, _estimate(order.fundamental)
    period, norm = period_and_norm(fundamental)
    genera = 2 ** two_rank(fundamental, [p for p in order.primes if fundamental % p == 0])
    low, high = (
        math.exp(logarithm + sign * (error + _ROUNDING)) / period / genera for sign in (-1, 1)
    )
    allowed = [
        k
        for k in range(math.ceil(low), min(math.ceil(low) + 3, math.floor(high)) + 1)
        if k % 2 or genera > 1
    ]
    if len(allowed) != 1:
        return None
    volume, narrow, every = genera * allowed[0] * period, 0, 0
    for f in sorted(divisors(order.conductor_factors)):
        if f > 1:
            period, norm = period_and_norm(fundamental * f * f)
        narrow = round(
            volume * math.prod(order.growth(p, e) for p, e in factor(f).items()) / period
        )
        every += narrow
    wide = narrow // 2 if norm > 0 else narrow
    try:
        basis, wide_invariants = narrow_groups.by_giant_steps(
            discriminant, order, narrow, wide, period
        )
    except WrongOrder:
        return None
    return ClassData(
        fundamental,
        order.conductor,
        narrow,
        every,
        wide,
        None,
        basis,
        wide_invariants,
        "grh",
        "euler",
    )


def class_data_of(block: list[int]) -> Iterator[tuple[int, ClassData]]:
    """It leaves out what it cannot settle, and what can be had without GRH."""
    orders = {d: order for d in block if abs((order := order_of(d)).fundamental) > COUNTING_BOUND}
    if block[0] < 0:
        yield from _definite(orders)
        return
    for discriminant, order in orders.items():
        effort.checkpoint()
        if (known := _indefinite(discriminant, order)) is not None:
            yield discriminant, known
