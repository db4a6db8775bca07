"""How the sieve is set for each size of D. These were tuned by timing, and decide nothing else."""

import math
from typing import NamedTuple

import numpy as np


class Parameters(NamedTuple):
    primes: int  # in the factor base
    half_width: int  # each polynomial is sieved for |x| below this
    large_factor: int  # a large prime is at most this times the largest of the base
    least_sieved: int  # smaller primes take most of the time and say least
    slack_bits: int  # what those small primes may make up for
    free_signs: int  # one leading coefficient gives 2 to this many polynomials
    is_compiled: bool


_DIGITS, *_COLUMNS = zip(
    (8, 24, 128, 4, 10, 1, 1),
    (15, 40, 128, 10, 12, 2, 1),
    (20, 64, 256, 20, 16, 3, 2),
    (25, 100, 1536, 30, 25, 4, 3),
    (30, 170, 4096, 40, 30, 5, 4),
    (35, 300, 8192, 50, 40, 7, 4),
    (40, 480, 8192, 80, 60, 10, 5),
    (45, 700, 12288, 100, 70, 10, 6),
    (50, 950, 16384, 140, 70, 10, 6),
    (55, 1400, 16384, 150, 80, 11, 6),
    (60, 2200, 16384, 160, 100, 12, 6),
    (65, 3200, 32768, 180, 120, 14, 6),
    (70, 4500, 32768, 200, 150, 15, 6),
    (80, 7000, 65536, 200, 200, 16, 6),
    strict=True,
)
# Loading Numba and compiling takes a second, which only a longer sieve wins back.
_COMPILED_FROM_DIGITS = 46


def parameters_for(discriminant: int) -> Parameters:
    digits = math.log10(abs(discriminant))
    primes, half_width, large, least, slack, signs = (
        round(float(np.interp(digits, _DIGITS, column))) for column in _COLUMNS
    )
    is_compiled = digits >= _COMPILED_FROM_DIGITS
    return Parameters(primes, half_width // 128 * 128, large, least, slack, signs, is_compiled)
