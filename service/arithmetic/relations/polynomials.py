"""The forms to sieve: for each leading coefficient a, a family of middle coefficients.

a is a product of factors q, and b = a·(D mod 2) + 2·Σ ±g·a/q, with g chosen so that b² ≡ D mod q.
Modulo a prime, the roots of ax² + bx + c are then (±√D/a − D mod 2)/2 − Σ ±g/q. So changing one
sign moves all roots by a known amount, and a family costs little more than one of its members.
"""

import math
import random
from bisect import bisect
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from service.arithmetic.relations.factor_base import FactorBase
from service.arithmetic.relations.parameters import Parameters

_TRIES_FOR_THE_SIZE = 4
_MOST_REPEATS = 8


class Forced(NamedTuple):
    """An odd factor that every a must have, with b modulo it."""

    a: int = 1
    b: int = 0


class Family(NamedTuple):
    """roots[i, 0 or 1, j] is where the jth odd prime first divides [a, middles[i], *]."""

    a: int
    primes: list[int]
    middles: list[int]
    roots: NDArray[np.uint32]


def best_leading(discriminant: int, half_width: int) -> float:
    """The a for which the values on the interval are least."""
    return math.sqrt(discriminant / 2 if discriminant > 0 else -discriminant / 4) / half_width


def _prime_sets(base: FactorBase, size: float, avoid: int, seed: int) -> Iterator[list[int]]:
    """Sets of split primes whose product is near `size`, none twice.

    They come from a small pool. Two primes that always stood together would leave a false class of
    order 2 in the quotient.
    """
    generator, seen = random.Random(seed), set()
    split = [p for p in base.odd if base.root_of[p] and avoid % p]
    logarithm = math.log(max(size, 2))
    count = max(2, round(logarithm / math.log(max(30, split[len(split) // 5]))))
    spread = 3 * count + 8
    # With more primes a is too large. A larger base does better, and so does another forced factor.
    most = min(len(split), count + (2 if avoid == 1 else 1))
    while count < most:
        centre = bisect(split, math.exp(logarithm / count))
        start = max(0, min(centre - spread // 2, len(split) - spread))
        pool, repeats = split[start : start + spread], 0
        while repeats < _MOST_REPEATS:
            tries = [generator.sample(pool, count) for _ in range(_TRIES_FOR_THE_SIZE)]
            fresh = [primes for primes in tries if math.prod(primes) not in seen]
            if not fresh:
                repeats += 1
                continue
            best = min(fresh, key=lambda primes: abs(math.log(math.prod(primes)) - logarithm))
            seen.add(math.prod(best))
            yield best
        count, spread = count + 1, spread + 6


def _family(base: FactorBase, primes: list[int], forced: Forced, settings: Parameters) -> Family:
    moduli, parity = base.moduli, base.discriminant % 2
    a = forced.a * math.prod(primes)
    # Were all signs free, each form would come with its mirror image.
    free = min(settings.free_signs, len(primes) - (forced.a == 1))
    factors = [(q, base.root_of[q]) for q in primes] + [forced] * (forced.a > 1)
    middle, half = a * parity, (moduli + 1) // 2
    centre, gap = settings.half_width - parity * half, base.roots * half % moduli
    moves = []
    for q, root in factors:
        g = root * pow(2 * a // q, -1, q) % q
        g -= q * (2 * g > q)
        shift = (g if q < 2**31 else base.residues(g)) * base.inverses(q)
        middle, centre, gap = (
            middle + 2 * g * a // q,
            centre - shift,
            gap * base.inverses(q) % moduli,
        )
        moves.append((4 * g * a // q, shift))
    roots = np.empty((2**free, 2, len(moduli)), np.uint32)
    roots[0, 0], roots[0, 1] = (centre + gap) % moduli, (centre - gap) % moduli
    middles, narrow = [middle], moduli.astype(np.uint32)
    for change, shift in moves[:free]:
        size = len(middles)
        middles += [b - change for b in middles]
        moved = roots[:size] + (2 * shift % moduli).astype(np.uint32)
        # Unsigned, so that subtracting p from less than p gives a huge number.
        np.minimum(moved, moved - narrow, out=roots[size : 2 * size])
    return Family(a, primes, middles, roots)


def families(base: FactorBase, settings: Parameters, forced: Forced, seed: int) -> Iterator[Family]:
    size = best_leading(base.discriminant, settings.half_width) / forced.a
    for primes in _prime_sets(base, size, forced.a, seed):
        yield _family(base, primes, forced, settings)
