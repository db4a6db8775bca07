"""Jumping to a given distance along the principal river, by repeated squaring.

The forms are exact and the distances carry hundreds of bits. So a jump confirms an approximate
regulator, sharpens it, and reads off the norm of the unit without ever writing the unit down.
"""

from typing import Any, NamedTuple, TypeAlias

import gmpy2

from service.arithmetic import effort
from service.arithmetic.forms import Form, principal_form
from service.arithmetic.forms.composition import composed
from service.arithmetic.integers import isqrt
from service.errors import CheckFailed

Real: TypeAlias = Any  # gmpy2.mpfr, which has no type stubs

# Logarithms of units are at least 0.48 apart, so at most one is this near to any target.
_TOLERANCE = 0.2


class UnitLogarithm(NamedTuple):
    """A unit above 1, known by its logarithm and norm."""

    logarithm: Real
    norm: int


def precise(discriminant: int) -> Any:
    """A context in which distances keep 70 digits, though each squaring doubles their error."""
    return gmpy2.context(precision=256 + 2 * min(discriminant.bit_length(), 1000))


def unit_near(discriminant: int, target: Real) -> UnitLogarithm | None:
    """The unit of the order of discriminant D whose logarithm is `target`, if there is one."""
    with precise(discriminant):
        walker = _Walker(discriminant)
        target = gmpy2.mpfr(target)
        for halvings in range(int(target).bit_length(), 0, -1):
            effort.checkpoint()
            walker.move_to(target / 2**halvings)
            walker.square()
        walker.move_to(target - _TOLERANCE)
        while walker.distance < target + _TOLERANCE:
            if abs(walker.form.a) == 1 and walker.distance > target - _TOLERANCE:
                return UnitLogarithm(walker.distance, int(walker.form.a))
            walker.forward()
        return None


def unit_of_period(discriminant: int, period: float) -> UnitLogarithm:
    """The fundamental unit, from log ε_D. One of norm −1 lies half way."""
    unit = unit_near(discriminant, period / 2)
    if unit is None or unit.norm > 0:
        unit = unit_near(discriminant, period)
    if unit is None:
        raise CheckFailed("A regulator failed its check. Please report it.")
    return unit


class _Walker:
    def __init__(self, discriminant: int) -> None:
        self._discriminant, self._root = discriminant, isqrt(discriminant)
        self._real_root = gmpy2.sqrt(gmpy2.mpfr(discriminant))
        self.form = self._normalized(*principal_form(discriminant)[:2])
        self.distance = gmpy2.mpfr(0)

    def _normalized(self, a: int, b: int) -> Form:
        top = max(self._root, abs(a))
        b = top - (top - b) % (2 * abs(a))
        return Form(a, b, (b * b - self._discriminant) // (4 * a))

    def _step_length(self) -> Real:
        b = self.form.b
        return gmpy2.log(abs((b + self._real_root) / (b - self._real_root))) / 2

    def forward(self) -> None:
        self.distance += self._step_length()
        self.form = self._normalized(self.form.c, -self.form.b)

    def _backward(self) -> None:
        a, b, c = self._normalized(self.form.a, -self.form.b)
        self.form = Form(c, b, a)
        self.distance -= self._step_length()

    def square(self) -> None:
        self.form = self._normalized(*composed(self.form, self.form, self._discriminant)[:2])
        self.distance *= 2
        while not self.form.is_gauss_reduced():
            self.forward()

    def move_to(self, target: Real) -> None:
        """Stop at the last reduced form that is not past the target."""
        while self.distance <= target:
            self.forward()
        while self.distance > target:
            self._backward()
