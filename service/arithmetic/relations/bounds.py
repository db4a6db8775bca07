"""The two facts under GRH that turn a quotient of relations into the class group.

Both are sums of fewer than 10⁶ doubles that add up to less than 10⁴ in size, so rounding changes
them by less than `_ROUNDING`.
"""

import math
from functools import cache
from typing import Any, NamedTuple

import gmpy2
import numpy as np

from service.arithmetic.integers.primes import primes_to

_ROUNDING = 1e-5
_WANTED_ERROR = 0.5
_EULER_AND_LOG_8_PI = 0.5772156649015329 + math.log(8 * math.pi)
_CATALAN = 0.915965594177219


class Estimate(NamedTuple):
    """The logarithm of h, or for D > 0 of the narrow h·log ε_D, to within `error`."""

    logarithm: float
    error: float

    def admits(self, volume: float) -> bool:
        """Whether a multiple of the true value, of this size, must be the value itself."""
        return -self.error < math.log(volume) - self.logarithm < math.log(2) - self.error

    def is_under_twice(self, volume: float) -> bool:
        """Whether a divisor of the true value, of this size, must be the value itself."""
        return self.logarithm + self.error < math.log(2 * volume)


def _symbols(discriminant: int, bound: int) -> Any:
    value, symbol = gmpy2.mpz(discriminant), gmpy2.kronecker
    return np.array([symbol(value, p) for p in primes_to(bound - 1)])


def _prime_powers(bound: int) -> tuple[Any, Any, Any, Any]:
    """For each pᵐ < bound: which prime p is, m, log p and log pᵐ."""
    primes = np.array(list(primes_to(bound - 1)))
    roots = [(bound - 0.5) ** (1 / m) for m in range(1, bound.bit_length())]
    counts = np.searchsorted(primes, roots)
    index = np.concatenate([np.arange(count) for count in counts])
    exponents, logarithms = np.repeat(np.arange(1, len(counts) + 1), counts), np.log(primes[index])
    return index, exponents, logarithms, logarithms * exponents


def _error(log_size: float, bound: int) -> float:
    """Theorem 1 of Belabas and Friedman."""
    root = math.sqrt(bound)
    main = (1 + 3.88 / math.log(bound / 9)) * (1 + 2 / math.sqrt(log_size)) ** 2
    return 2.324 * log_size / (root * math.log(3 * bound)) * (main + 4.26 / (root * log_size))


@cache
def euler_weights(bound: int) -> tuple[Any, Any]:
    """For each prime below `bound`, what it adds to log L(1) if it splits, and if it is inert.

    See Belabas and Friedman, *Computing the residue of the Dedekind zeta function* (2015).
    """
    index, exponents, logarithms, powers = _prime_powers(bound)

    def smoothed(x: int) -> Any:
        root = np.exp(powers / 2)
        terms = logarithms / root * (math.sqrt(x) * math.log(x) / (root * powers) - 1)
        return np.where(powers < math.log(x), terms, 0)

    terms = (
        1.5 * (smoothed(bound) - smoothed(bound // 9)) / (math.sqrt(bound) * math.log(3 * bound))
    )
    return np.bincount(index, terms), np.bincount(index, terms * (-1) ** exponents)


def estimate(fundamental: int, bound: int, log_value: float) -> Estimate:
    """Dirichlet's formula, from the sum of the `euler_weights` for that bound."""
    log_size, scale = math.log(abs(fundamental)), math.log(math.pi) if fundamental < 0 else 0
    return Estimate(log_value + log_size / 2 - scale, _error(log_size, bound) + _ROUNDING)


def volume(fundamental: int) -> Estimate:
    bound = 9 * 2**7
    while _error(math.log(abs(fundamental)), bound) > _WANTED_ERROR:
        bound *= 2
    (split, inert), symbols = euler_weights(bound), _symbols(fundamental, bound)
    return estimate(fundamental, bound, float(split[symbols > 0].sum() + inert[symbols < 0].sum()))


def generating_bound(fundamental: int) -> int:
    """The primes up to this generate the wide class group.

    By Belabas, Diaz y Diaz and Friedman, *Small generators of the ideal class group* (2008).
    """
    log_size, real_places = math.log(abs(fundamental)), 2 * (fundamental > 0)
    # Bach's bound always suffices.
    most, bound = math.ceil(6 * log_size**2) + 2, max(30, int(log_size**2 / 6))
    constant = log_size - 2 * _EULER_AND_LOG_8_PI - real_places * math.pi / 2
    while bound < most:
        index, exponents, logarithms, powers = _prime_powers(2 * bound)
        symbols = _symbols(fundamental, 2 * bound)[index]
        weights = logarithms * np.exp(-powers / 2) * (1 + symbols**exponents)
        for candidate in range(bound, 2 * bound, bound // 12):
            size = math.log(candidate)
            total = float(weights @ np.maximum(0, 1 - powers / size))
            if 2 * total > constant + (math.pi**2 + 4 * _CATALAN * real_places) / size + _ROUNDING:
                return candidate
        bound *= 2
    return most
