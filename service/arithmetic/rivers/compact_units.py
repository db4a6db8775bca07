"""The fundamental unit as a short product of powers, when it is far too long to write out."""

from typing import NamedTuple

import gmpy2

from service.arithmetic.forms.ideals import generated_by, spanned_by, times
from service.arithmetic.integers import gcd
from service.arithmetic.rivers.distances import Real, jump_to_unit, precise
from service.errors import CheckFailed

_FAILED = "A compact unit failed its check. Run topograph verify, and please report it."


class Power(NamedTuple):
    """((t + u√D)/d)^exponent."""

    t: int
    u: int
    d: int
    exponent: int


def compact_unit(discriminant: int, regulator: Real) -> list[Power]:
    """One factor for each leg of a jump to the unit. The exponents halve, down to 1.

    >>> compact_unit(145, 3.18)
    [Power(t=12, u=1, d=1, exponent=1)]
    """
    with precise(discriminant):
        jump = jump_to_unit(discriminant, regulator)
    if jump is None:
        raise CheckFailed(_FAILED)
    legs, powers = jump.legs(), []
    for left, ((a, b, _), content, matrix, _) in zip(reversed(range(len(legs))), legs, strict=True):
        t, u, d = 2 * a * matrix.alpha + b * matrix.gamma, matrix.gamma, 2 * abs(a) * content
        common = gcd(t, u, d) * (-1 if (t, u) < (0, 0) else 1)
        powers.append(Power(t // common, u // common, d // abs(common), 2**left))
    check(powers, discriminant, regulator)
    return powers


def check(powers: list[Power], discriminant: int, regulator: Real) -> None:
    """The product must generate the whole order, and have that logarithm.

    By Horner's rule, each partial product generates a small ideal.
    """
    ideal = whole = generated_by([(2, 0)], discriminant)
    with precise(discriminant):
        logarithm, root = gmpy2.mpfr(0), gmpy2.sqrt(gmpy2.mpfr(discriminant))
        for left, (t, u, d, exponent) in zip(reversed(range(len(powers))), powers, strict=True):
            square = (times(x, y, discriminant) for x in ideal.basis() for y in ideal.basis())
            scaled = spanned_by(times(x, (2 * t, 2 * u), discriminant) for x in square)
            if (
                exponent != 2**left
                or any(n % d for n in scaled)
                or scaled.norm() > d * d * discriminant
            ):
                raise CheckFailed(_FAILED)
            ideal = spanned_by((x // d, y // d) for x, y in scaled.basis())
            larger = abs(t) + abs(u) * root
            size = larger if t * u >= 0 else abs(t * t - discriminant * u * u) / larger
            logarithm = 2 * logarithm + gmpy2.log(size / d)
        if ideal != whole or abs(logarithm - regulator) > 0.2:
            raise CheckFailed(_FAILED)
