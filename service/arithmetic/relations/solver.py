"""Exact linear algebra on a dense integer matrix, at the speed of floating point.

An approximate inverse gives some twenty bits of a solution. What those leave unexplained is an
integer vector, which doubles hold exactly, and the same step then gives the next bits (Wan's
method). So rounding can make this slow or make it fail, but cannot make it wrong.
"""

import math
from collections.abc import Sequence
from typing import Any

import gmpy2
import numpy as np

from service.arithmetic import effort

_EXACT_BITS = 53
_FEWEST_BITS_A_STEP = 4
_SPARE_BITS = 128


class Singular(Exception):
    """Or so near to it that doubles cannot tell."""


def _assembled(digits: Any, bits: int) -> Any:
    """Integers from signed digits along the first axis, the highest first. It changes them."""
    for place in range(len(digits) - 1, 0, -1):
        digits[place - 1] += digits[place] >> bits
        digits[place] &= (1 << bits) - 1
    tops, lower = digits[0].ravel().tolist(), digits[:0:-1].reshape(len(digits) - 1, -1).T
    shift = bits * (len(digits) - 1)
    numbers = np.empty(len(tops), object)
    numbers[:] = [
        gmpy2.pack(own.tolist(), bits) + (top << shift)
        for top, own in zip(tops, lower, strict=True)
    ]
    return numbers.reshape(digits.shape[1:])


def _denominator(numerator: int, bits: int, most: int) -> int:
    """That of the last convergent of numerator/2^bits that has at most `most` bits."""
    x, y, earlier, now = gmpy2.mpz(1) << bits, numerator % (1 << bits), 0, 1
    while y:
        quotient, rest = divmod(x, y)
        x, y, earlier, now = y, rest, now, quotient * now + earlier
        if now.bit_length() > most:
            return earlier
    return now


class Solver:
    """`most_bits` is a proved bound on log₂|det|, and nearly always a tight one."""

    def __init__(self, matrix: Any) -> None:
        self._matrix = square = matrix.astype(float)
        size = len(square)
        try:
            self._inverse = np.linalg.inv(square)
            straightener = np.triu(np.linalg.inv(np.linalg.qr(square, "r")))
        except np.linalg.LinAlgError:
            raise Singular from None
        error = np.abs(self._inverse @ square - np.eye(size)).sum(axis=1).max()
        self._row_sum = np.abs(square).sum(axis=1).max()
        growth = self._row_sum * (2 + np.abs(self._inverse).sum(axis=1).max())
        if not error < 2.0**-_FEWEST_BITS_A_STEP / 8 or not growth < 2.0**45:
            raise Singular
        self._step = int(min(_EXACT_BITS - 1 - math.log2(growth), -math.log2(8 * error + 2.0**-40)))
        # Hadamard's bound, after a triangular matrix has made the columns nearly orthonormal. The
        # second term bounds what rounding does to the product, and 0.01 what it does to the rest.
        columns = np.abs(square @ straightener)
        columns += size * 2.0**-52 * (np.abs(square) @ np.abs(straightener))
        lengths = np.linalg.norm(columns, axis=0) / np.abs(np.diag(straightener))
        self.most_bits = float(np.log2(lengths).sum()) + 0.01

    def _digits(self, feed: Sequence[Any], steps: int) -> Any:
        """Of the solution, for a right side whose first digits are `feed`."""
        rest, scale = np.zeros(feed[0].shape), 2.0**self._step
        digits = np.empty((steps, *rest.shape), np.int64)
        for place in range(steps):
            if place % 64 == 0:
                effort.report(place, steps)
            rest = rest * scale + feed[place] if place < len(feed) else rest * scale
            digits[place] = found = np.rint(self._inverse @ rest)
            if not max(np.abs(found).max() * self._row_sum, np.abs(rest).max()) < 2.0**_EXACT_BITS:
                raise Singular
            rest -= self._matrix @ found
        if np.abs(rest).max() > 2 * self._row_sum:
            raise Singular
        return digits

    def rounded(self, values: Sequence[int]) -> list[int]:
        """The solution for one column of long integers, to within about 1."""
        steps = max(abs(n) for n in values).bit_length() // self._step + 2
        feed = np.zeros((steps, len(values)))
        for index, n in enumerate(values):
            own = gmpy2.unpack(gmpy2.mpz(abs(n)), self._step)
            feed[: -len(own) - 1 : -1, index] = [
                float(digit) if n > 0 else -float(digit) for digit in own
            ]
        return list(_assembled(self._digits(list(feed), steps), self._step))

    def fractions(self, columns: Any) -> tuple[Any, int]:
        """The exact solution for a few columns of small integers: numerators, and a denominator."""
        most = int(self.most_bits) + 1
        short, long = (-(-(k * most + _SPARE_BITS) // self._step) for k in (1, 2))
        digits = self._digits([columns], long + 1)
        generator = np.random.default_rng(0)
        mixed = (digits * generator.integers(-8, 9, columns.shape)).sum(axis=(1, 2))[:, None]
        denominator = _denominator(_assembled(mixed, self._step)[0], long * self._step, most)
        bits = short * self._step
        scaled = _assembled(digits[: short + 1], self._step)
        # Where each entry is this near to a fraction, those fractions solve the equations exactly.
        tolerance, half = 1 << (bits - _SPARE_BITS // 2), 1 << (bits - 1)
        while denominator.bit_length() <= most:
            products = scaled * denominator + half
            offsets = (products & ((1 << bits) - 1)) - half
            stray = next((n for n in offsets.flat if abs(n) > tolerance), None)
            if stray is None:
                return products >> bits, int(denominator)
            if (factor := _denominator(stray, bits, _SPARE_BITS // 4)) == 1:
                break
            denominator *= factor
        raise Singular
