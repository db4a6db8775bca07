"""In compiled code, the two sides of Dirichlet's formula: the Euler product and the regulator."""

import math

import numpy as np
from numpy.typing import NDArray

from service.arithmetic.class_numbers.blocks.compiling import Array, entry
from service.arithmetic.class_numbers.blocks.operations import integer_root, jacobi


@entry
def euler_sum(
    fundamental: int, primes: Array, split: NDArray[np.float64], inert: NDArray[np.float64]
) -> float:
    total = 0.0 if fundamental & 1 == 0 else split[0] if fundamental & 7 == 1 else inert[0]
    for i in range(1, len(primes)):
        symbol = jacobi(fundamental, primes[i])
        total += split[i] if symbol > 0 else inert[i] if symbol < 0 else 0.0
    return total


@entry
def period_and_norm(discriminant: int) -> tuple[float, int]:
    """log ε_D and the norm of the fundamental unit, from half of the principal river.

    This is the walk of `tables/positive.py` for one D. It is exact, and its fewer than 10⁸ runs
    round the length by less than one part in 10⁷.
    """
    root, real_root = float(integer_root(discriminant)), math.sqrt(discriminant)
    a, b = 1.0, root - (root - discriminant) % 2
    c, walked, growth = (discriminant - b * b) / 4, 0.0, 1.0
    while True:
        step = (b + real_root) / (2 * c)
        gap = b - c * np.floor((b + root) / (2 * c))
        growth *= step
        if gap == 0 or a == c:
            length = 2 * (walked + math.log(growth)) + math.log(c)
            return (2 * (length - math.log(step)), -1) if a == c else (length, 1)
        if growth > 1e250:
            walked, growth = walked + math.log(growth), 1.0
        a, b, c = c, b - 2 * gap, a + np.floor((b + root) / (2 * c)) * gap
