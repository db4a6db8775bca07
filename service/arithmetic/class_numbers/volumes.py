"""How large the class numbers of many fields can be, for all of them at once.

A field's *volume* is h for D < 0, and the narrow h times log ε_D for D > 0.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from service.arithmetic.class_numbers.enumeration import PROVED_BOUND
from service.arithmetic.integers.primes import primes_to
from service.arithmetic.relations import bounds

# With more primes a guess is right more often, and each discriminant costs more.
_PRIMES_BELOW = 9 * 2**9
_BUCKET_GROWTH = 1.03
_ROUNDING = 1 + 1e-9
_FIELDS_AT_ONCE = 512


class Volume(NamedTuple):
    """`likely` is good to about one part in a hundred, and `most` is a proved bound."""

    likely: float
    most: float
    proof: str


@cache
def _symbol_tables() -> tuple[Any, Any, Any]:
    """For each prime a modulus, and where its Kronecker symbols begin in one long table."""
    moduli = np.array([8, *list(primes_to(_PRIMES_BELOW - 1))[1:]])
    starts = np.cumsum(moduli) - moduli
    table = np.full(moduli.sum(), -1, np.int8)
    table[:8] = 0, 1, 0, -1, 0, -1, 0, 1
    for p, start in zip(moduli[1:].tolist(), starts[1:].tolist(), strict=True):
        table[start + np.arange(1, p // 2 + 1) ** 2 % p] = 1
        table[start] = 0
    return moduli[:, None], starts[:, None], table


def _counted_bounds(fundamentals: Any, symbols: Any) -> Any:
    """With no hypothesis, from the number of forms [a, b, *] with b mod 2a and a ≤ √(|D|/3).

    Every point of the upper half plane is equivalent to one above √3/2. So each class of D < 0
    has such a form. For D > 0 every part of a river is the part above that height of such a form's
    geodesic, or of its negative's. That part is 2·arccosh(√(D/3)/a) long, and a whole river is
    2·log ε_D long. A prime whose symbol is not known is taken to split, which can only add forms.
    """
    reach = np.sqrt(np.abs(fundamentals) / 3) * _ROUNDING
    last = int(reach.max())
    forms = np.ones((last + 1, len(fundamentals)), np.int8)
    for index, p in enumerate(primes_to(last)):
        if index < len(symbols):
            forms[p::p] *= 1 + symbols[index]
            forms[p * p :: p * p] *= symbols[index] != 0
        else:
            forms[p::p] *= 2
    powers = _BUCKET_GROWTH ** np.arange(math.log(last + 1, _BUCKET_GROWTH))
    firsts = np.unique(powers.astype(np.int64))
    # Each a of a bucket gets the weight of the least, which is the greatest.
    ratio = reach / firsts[:, None]
    weights = np.where(fundamentals < 0, ratio >= 1, 2 * np.arccosh(np.maximum(ratio, 1)))
    return (np.add.reduceat(forms, firsts, dtype=np.int32) * weights).sum(axis=0) * _ROUNDING


def _volumes_of_some(fundamentals: Any) -> list[Volume]:
    moduli, starts, table = _symbol_tables()
    symbols = table[starts + fundamentals % moduli]
    split, inert = bounds.euler_weights(_PRIMES_BELOW)
    sums = np.where(symbols > 0, split[:, None], inert[:, None] * (symbols < 0)).sum(axis=0)
    is_counted = np.abs(fundamentals) <= PROVED_BOUND
    counted = iter(
        _counted_bounds(fundamentals[is_counted], symbols[:, is_counted]).tolist()
        if is_counted.any()
        else ()
    )
    volumes = []
    for fundamental, total in zip(fundamentals.tolist(), sums.tolist(), strict=True):
        logarithm, error = bounds.estimate(fundamental, _PRIMES_BELOW, total)
        if abs(fundamental) <= PROVED_BOUND:
            volumes.append(Volume(math.exp(logarithm), next(counted), "unconditional"))
        else:
            volumes.append(Volume(math.exp(logarithm), math.exp(logarithm + error), "grh"))
    return volumes


def volumes_of(fundamentals: Sequence[int]) -> list[Volume]:
    starts = range(0, len(fundamentals), _FIELDS_AT_ONCE)
    parts = (np.array(fundamentals[start : start + _FIELDS_AT_ONCE]) for start in starts)
    return [volume for part in parts for volume in _volumes_of_some(part)]
