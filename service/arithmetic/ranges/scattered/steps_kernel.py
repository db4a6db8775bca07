"""Baby and giant steps in compiled code. No product passes 2⁶³ while |D| ≤ 2·10¹².

`search_river` is `rivers/infrastructure.py`, and proves what that proves. Its positions are
doubles, which on rivers so short err by less than 0.001.
"""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from service.arithmetic.kernels import Kernel

Integers: TypeAlias = NDArray[np.int64]
Doubles: TypeAlias = NDArray[np.float64]
Triple: TypeAlias = tuple[int, int, int]

FOUND, ABSENT, FAILED = 1, 0, -1
_i64: Any = np.int64
_u64: Any = np.uint64
_MIXER = _u64(0x2545F4914F6CDD1D)


def _xgcd(a: int, b: int) -> Triple:
    u, v, x, y = 1, 0, 0, 1
    while b:
        k = int(a / b)
        a, b, u, v, x, y = b, a - k * b, x, y, u - k * x, v - k * y
    return (a, u, v) if a > 0 else (-a, -u, -v)


def _composed(x: Triple, y: Triple) -> Triple:
    """Of reduced forms with a > 0. It never squares b."""
    a1, (a2, b2, c2) = x[0], y
    mean = (x[1] + b2) // 2
    common, _, v = _xgcd(a1, a2)
    shift = v * (mean - b2) % a1
    if common != 1:
        common, u, w = _xgcd(common, mean)
        shift = u * shift - w * (c2 % a1)
        a1, a2 = a1 // common, a2 // common
    shift %= a1
    return a1 * a2, b2 + 2 * a2 * shift, (c2 * common + shift * (b2 + shift * a2)) // a1


def _slot(keys: Integers, slots: int, key: int) -> int:
    """The one that has this key, or the empty one where it belongs."""
    slot = _i64(_u64(key) * _MIXER) >> 32 & (slots - 1)
    while keys[slot] != 0 and keys[slot] != key:
        slot = (slot + 1) & (slots - 1)
    return slot


def _settled(form: Triple, root: int, real_root: float) -> tuple[Triple, float]:
    (a, b, c), ratio = form, 1.0
    while True:
        k = (max(root, abs(a)) - b) // (2 * abs(a)) * (1 if a > 0 else -1)
        b, c = b + 2 * a * k, c + k * (b + a * k)
        if a > 0 and 2 * a <= b + root:
            return (a, b, c), math.log(ratio) / 2
        factor = (abs(b) + real_root) ** 2 / (4.0 * abs(a) * abs(c))
        ratio = ratio * factor if b > 0 else ratio / factor
        a, b, c = c, -b, a


@Kernel
def search_river(
    discriminant: int,
    first: int,
    middle: int,
    last: int,
    reach: float,
    stations: int,
    slots: int,
    keys: Integers,
    positions: Doubles,
) -> int:
    """Looks for a form on the principal river, whose period is at most `reach`.

    Without a form it looks for the period. What it finds is put in positions[slots].
    """
    real_root, slack = math.sqrt(discriminant), 3 * math.log(discriminant) + 5
    root = int(real_root)
    for slot in range(slots):
        keys[slot] = 0
    a, b = 1, root - (root - discriminant) % 2
    c, partial, count = (discriminant - b * b) // 4, 0.0, 0
    giant, length, is_closed = (a, b, -c), 0.0, False
    while not is_closed:
        slot = _slot(keys, slots, a * (root + 1) + b)
        keys[slot], positions[slot], count = a * (root + 1) + b, partial, count + 1
        if count == stations + int(2 * slack):
            giant, length = (a, b, -c), partial + math.log(a) / 2
        if length and partial > length + slack + 1:
            break
        if 2 * count > slots:
            return FAILED
        k = int((b + root) / (2 * c))
        gap, growth = b - c * k, (b + real_root) / c
        a, b = a + k * gap, b - 2 * gap
        k = int((b + root) / (2 * a))
        gap, partial = b - a * k, partial + math.log(growth * (b + real_root) / (4 * a))
        c, b, is_closed = c + k * gap, b - 2 * gap, a == 1
    if is_closed and first == 0:
        positions[slots] = partial
        return FOUND
    walker, position = giant, length
    if first:
        walker, position = _settled((first, middle, last), root, real_root)
    end = position + reach + 2
    while True:
        slot = _slot(keys, slots, walker[0] * (root + 1) + walker[1])
        if keys[slot]:
            positions[slots] = position - positions[slot] - math.log(walker[0]) / 2
            if first or positions[slots] > 1:
                return FOUND
        if is_closed or position > end:
            return ABSENT
        walker, correction = _settled(_composed(walker, giant), root, real_root)
        if abs(correction) > slack:
            return FAILED
        position += length + correction


@Kernel
def least_bend(root: int, form: Integers) -> int:
    """Walks a bend's river, as `walking.onward` does, and leaves the least bend in its place."""
    a, b, c = form[0], -form[1], -form[2]
    first_a, first_b = a, b
    while True:
        k = int((b + root) / (2 * a))
        gap = b - a * k
        c, b = c + k * gap, b - 2 * gap
        k = int((b + root) / (2 * c))
        gap = b - c * k
        a, b = a + k * gap, b - 2 * gap
        if a < form[0] or (a == form[0] and -b < form[1]):
            form[0], form[1], form[2] = a, -b, -c
        if a == first_a and b == first_b:
            return FOUND


def _product(x: Triple, y: Triple) -> Triple:
    """For D < 0. A class of order 2 may come out with either sign of b."""
    a, b, c = _composed(x, y)
    while True:
        k = (a - b) // (2 * a)
        b, c = b + 2 * a * k, c + k * (b + a * k)
        if a <= c:
            return a, b, c
        a, b, c = c, -b, a


@Kernel
def killing_exponent(
    a: int, b: int, c: int, centre: int, reach: int, strides: int, slots: int, table: Integers
) -> int:
    """An exponent near `centre` that kills a class of D < 0, or 0. It is only a guess."""
    for slot in range(slots):
        table[slot] = 0
    base = power = up = (a, b, c)
    for exponent in range(1, reach + 1):
        key = power[0] << 22 | abs(power[1])
        slot = _slot(table, slots, key)
        table[slot], table[slots + slot] = key, exponent if power[1] > 0 else -exponent
        power = _product(power, base if exponent < reach else power)
    for bit in range(int(math.log2(centre)) - 1, -1, -1):
        for turn in range(1 + (centre >> bit & 1)):
            up = _product(up, base if turn else up)
    down = (up[0], -up[1], up[2])
    for step in range(2 * strides):
        # The walker that goes down is kept inverted, so that both take the same stride.
        sign, offset = 1 - 2 * (step & 1), step // 2 * 2 * reach
        slot = _slot(table, slots, up[0] << 22 | abs(up[1]))
        if up[0] == 1 or table[slot]:
            met = 0 if up[0] == 1 else table[slots + slot] * (1 if up[1] > 0 else -1)
            return centre + sign * (offset - met)
        up, down = down, _product(up, power)
    return 0
