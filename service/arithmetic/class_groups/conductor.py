"""The map Cl(D·f²) → Cl(D), and its kernel.

The kernel is an image of the product, over the prime powers q of f, of the *local groups*
(O/q)^×/(Z/q)^×. Their structure follows from the primes, with no search. See Cox, *Primes of the
Form x² + ny²*, Section 7.
"""

import math
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import gmpy2

from service.arithmetic import effort
from service.arithmetic.forms import Form, form_with, principal_form
from service.arithmetic.forms.matrices import Matrix
from service.arithmetic.integers import gcd, kronecker, xgcd
from service.arithmetic.integers.primes import Factors, factor

Point = tuple[int, int]


def with_leading_value(form: Form, x: int, y: int) -> Form:
    """An equivalent form that begins with the value at the primitive point in this direction."""
    common, u, v = xgcd(x, y)
    return form.transform(Matrix(x // common, -v, y // common, u))


def _part_prime_to(n: int, other: int) -> int:
    while (common := gcd(n, other)) > 1:
        n //= common
    return n


def point_prime_to(form: Form, n: int) -> Point:
    """A point at which a primitive form is prime to n > 0, found without factoring n."""
    if gcd(form.a, n) == 1:
        return 1, 0
    # Modulo each prime of n this is (1, 0), (0, 1) or (1, 1), whichever has a nonzero value.
    y = _part_prime_to(n, form.a)
    return _part_prime_to(n // y, form.c), y


def lifted(form: Form, conductor: int) -> Form:
    """A primitive form of D·f² whose class maps to this one's."""
    a, b, c = with_leading_value(form, *point_prime_to(form, conductor))
    return Form(a, b * conductor, c * conductor**2)


def projected(form: Form, conductor: int) -> Form:
    """The image of a primitive form of D·f², as a form of D."""
    a, b, _ = with_leading_value(form, *point_prime_to(form, 2 * conductor))
    discriminant = form.discriminant() // conductor**2
    middle = b * gmpy2.invert(conductor, a) % abs(a) if abs(a) > 1 else 0
    return form_with(a, middle + a * ((middle - discriminant) % 2), discriminant).fitted()


class LocalGroup:
    """(O/pᵉ)^×/(Z/pᵉ)^×. A point (x, y) is x + yω, with the principal form as its norm."""

    def __init__(self, discriminant: int, p: int, exponent: int) -> None:
        self._norm, self._p, self.modulus = principal_form(discriminant), p, p**exponent
        self.order = (p - kronecker(discriminant, p)) * p ** (exponent - 1)

    def _times(self, one: Point, other: Point, modulus: int) -> Point:
        (x, y), (z, w), (_, b, c) = one, other, self._norm
        return (x * z - c * y * w) % modulus, (x * w + y * z + b * y * w) % modulus

    def _is_trivial_power(self, point: Point, exponent: int) -> bool:
        effort.checkpoint()
        result = point
        for bit in bin(exponent)[3:]:
            result = self._times(result, result, self.modulus)
            if bit == "1":
                result = self._times(result, point, self.modulus)
        return result[1] == 0

    def generators(self) -> list[Point]:
        """Just one for p ≥ 5, where the group is cyclic."""
        if self._p >= 5:
            parts = [self.order // q for q in factor(self.order)]
            units = ((x, 1) for x in count() if self._norm.value(x, 1) % self._p)
            return [next(g for g in units if not any(self._is_trivial_power(g, n) for n in parts))]
        # Whatever is 1 mod p³ is a pth power, so it is enough to generate modulo p³.
        modulus, found = min(self.modulus, self._p**3), []
        span = {(x, 0) for x in range(modulus) if x % self._p}
        for point in ((x, y) for y in range(modulus) for x in range(modulus)):
            if point not in span and self._norm.value(*point) % self._p:
                found.append(point)
                while more := {self._times(point, known, modulus) for known in span} - span:
                    span |= more
        return found


class KernelGenerator(NamedTuple):
    """A form of D·f² that maps to the principal class. Its order divides `local_order`."""

    form: Form
    local_order: int


def kernel_generators(fundamental: int, conductor_factors: Factors) -> Iterator[KernelGenerator]:
    conductor = math.prod(p**e for p, e in conductor_factors.items())
    for p, exponent in conductor_factors.items():
        group = LocalGroup(fundamental, p, exponent)
        others = conductor // group.modulus
        selector = others * pow(others, -1, group.modulus)
        for x, y in group.generators():
            point = (1 + (x - 1) * selector) % conductor, y * selector % conductor
            form = lifted(with_leading_value(principal_form(fundamental), *point), conductor)
            yield KernelGenerator(form, group.order)
