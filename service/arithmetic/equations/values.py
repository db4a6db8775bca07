"""The values of a reduced primitive form at coprime (x, y), up to a bound."""

import math
from collections.abc import Iterator
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from service.arithmetic import effort
from service.arithmetic.forms import Form
from service.arithmetic.rivers.walking import Period

# Entry n says whether n is a value. Entry 0 means nothing.
Flags: TypeAlias = NDArray[np.bool_]

_EDGES_AT_ONCE = 2**16


def no_values(bound: int) -> Flags:
    return np.zeros(bound + 1, bool)


def with_multiples(primitive: Flags) -> Flags:
    """The values at all (x, y): those at coprime ones, times squares."""
    flags, bound = primitive.copy(), len(primitive) - 1
    for k in range(2, math.isqrt(bound) + 1):
        flags[:: k * k] |= primitive[: bound // (k * k) + 1]
    return flags


def around_lake(form: Form, bound: int) -> Flags:
    flags = no_values(bound)
    flags[np.arange(math.isqrt(bound) + 1) ** 2] = form.c > 0
    return flags


def around_well(form: Form, bound: int) -> Flags:
    """Row by row through the ellipse."""
    flags = no_values(bound)
    if 0 < form.a <= bound:
        flags[form.a] = True
    if 0 < form.c <= bound:
        a, b, c = map(int, form)
        size = 4 * a * c - b * b
        for y in effort.steps(range(1, math.isqrt(4 * a * bound // size) + 1)):
            reach = math.isqrt(4 * a * bound - size * y * y)
            x = np.arange(-((b * y + reach) // (2 * a)), (reach - b * y) // (2 * a) + 1)
            x = x[np.gcd(x, y) == 1]
            flags[(a * x + b * y) * x + c * y * y] = True
    return flags


def between_lakes(form: Form, bound: int) -> Flags:
    """[0, m, c] is y·w for w = mx + cy, and one of y and w is at most the root of the bound."""
    flags, m, c = no_values(bound), int(form.b), int(form.c)
    inverse = pow(c, -1, m)

    def progression(residue: int, last: int) -> Any:
        terms = range(residue % m or m, last + 1, m)
        return np.arange(terms.start, terms.stop, m) if m < 2**31 else np.array(terms, object)

    for small in effort.steps(range(1, math.isqrt(bound) + 1)):
        for large, is_y in (
            (progression(c * small, bound // small), False),
            (progression(inverse * small, bound // small), True),
        ):
            large = large[~flags[(small * large).astype(np.int64)]]
            y, w = (large, small) if is_y else (small, large)
            flags[(small * large)[np.gcd((w - c * y) // m, y) == 1].astype(np.int64)] = True
    return flags


def _banks(period: Period, bound: int, flags: Flags) -> Iterator[tuple[int, int, int]]:
    """Flags the regions along the river, and gives the edges between them that lead anywhere.

    Only a run of right turns passes positive regions. Their values rise and then fall, so a long
    run is looked at from its two ends.
    """
    a, b, c = period.start
    for left, right in effort.steps(list(zip(period.runs[::2], period.runs[1::2], strict=True))):
        b, c = b + 2 * a * left, c + left * (b + a * left)
        start = 0
        for turns in (range(right), reversed(range(right))):
            for j in turns:
                value, edge = a + j * (b + j * c), b + 2 * j * c
                ahead = value + edge + c
                if j < start or min(value, ahead) > bound:
                    break
                flags[min(value, ahead)] = True
                flags[max(value, ahead) if max(value, ahead) <= bound else 0] = True
                if 2 * value + edge + value + ahead <= bound:
                    yield value, edge + 2 * value, ahead
                start += j == start
        a, b = a + right * (b + c * right), b + 2 * c * right


def above_river(period: Period, bound: int) -> Flags:
    """By Conway's climbing lemma the values only grow away from the river."""
    flags = no_values(bound)
    edges = np.fromiter(chain.from_iterable(_banks(period, bound, flags)), np.int64)
    pending = [edges.reshape(-1, 3).T]
    while pending:
        effort.checkpoint()
        a, b, c = pending.pop()
        kept = np.flatnonzero(a + b + c <= bound)
        a, b, c = a[kept], b[kept], c[kept]
        flags[ahead := a + b + c] = True
        halves = [np.array([a, b + 2 * a, ahead]), np.array([ahead, b + 2 * c, c])]
        if len(a):
            pending += halves if len(a) > _EDGES_AT_ONCE else [np.hstack(halves)]
    return flags
