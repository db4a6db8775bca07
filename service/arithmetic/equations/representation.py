"""The parts of solving q(x, y) = n, by Lagrange's and Gauss's method, that the kinds share."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import gmpy2

from service.arithmetic import effort
from service.arithmetic.forms import Form, form_with
from service.arithmetic.forms.matrices import IDENTITY, Matrix, S
from service.arithmetic.forms.square_roots import middle_coefficients
from service.arithmetic.integers import gcd, kronecker, longer_than
from service.arithmetic.integers.primes import Factors, divisors
from service.arithmetic.limits import Limits
from service.errors import CheckFailed

Point = tuple[int, int]
Connect = Callable[[Form], Matrix | None]

_TOO_MANY_CANDIDATES = (
    "There are too many possible solutions to try, where long ones count for more"
)
_INLINE_POINTS, _INLINE_BITS = 5000, 10**6


class Line(NamedTuple):
    """The points point + k·direction for all integers k."""

    point: Point
    direction: Point


@dataclass
class Solutions:
    finite: bool
    points: list[Point] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    automorph: Matrix | None = None
    automorph_omitted: str | None = None
    plane: bool = False


def _has_inert_prime(discriminant: int, factors: Factors) -> bool:
    """To an odd power, so that no form of this discriminant has the value."""
    return any(exponent % 2 and kronecker(discriminant, p) < 0 for p, exponent in factors.items())


def _most_candidates(factors: Factors, limits: Limits) -> int | None:
    n = math.prod(p**exponent for p, exponent in factors.items())
    if not longer_than(n, limits.max_factor_digits):
        return None
    return 10 * limits.max_solutions // (1 + n.bit_length() // 300) ** 2


def require_few_candidates(discriminant: int, factors: Factors, limits: Limits) -> None:
    """A long n may have more divisors and square roots than could ever be tried."""
    most = _most_candidates(factors, limits)
    if most is None or _has_inert_prime(discriminant, factors):
        return
    is_square = gmpy2.is_square(discriminant)
    count = math.prod(
        exponent + 1
        for p, exponent in factors.items()
        if is_square or kronecker(discriminant, p) > 0
    )
    if count > most:
        raise limits.exceeded(_TOO_MANY_CANDIDATES, "max_solutions")


def giving_up(connect: Connect, factors: Factors, limits: Limits) -> Connect:
    """For a search that ends at its first solution, and so may begin on too many candidates."""
    most, tried = _most_candidates(factors, limits), itertools.count(1)

    def counted(target: Form) -> Matrix | None:
        if most is not None and next(tried) > most:
            raise limits.exceeded(_TOO_MANY_CANDIDATES, "max_solutions")
        return connect(target)

    return counted


def require_few(count: int, like: Iterable[int], limits: Limits) -> None:
    """Before listing `count` points whose entries are about as long as the longest of `like`."""
    if count > limits.max_solutions:
        raise limits.exceeded("There are too many solutions to list", "max_solutions")
    bits = 2 * count * max(map(abs, like)).bit_length()
    limits.require_returnable(bits)
    if count > _INLINE_POINTS or bits > _INLINE_BITS:
        effort.escalate()


def wanted(points: list[Point], primitive: bool) -> list[Point]:
    return sorted({point for point in points if not primitive or gcd(*point) == 1})


class Descent(NamedTuple):
    """q(v) = n exactly when v = matrix·w and form(w) = the smaller target."""

    form: Form
    matrix: Matrix
    factors: Factors


def clear_conductor(form: Form, factors: Factors) -> Descent | None:
    """Move to a sublattice on which n is prime to the conductor; None if n has no solutions.

    At a prime p of the conductor, q is a unit times a square mod p, so p | n confines solutions
    to a sublattice of index p, on which q is p² times a form. Without this step there would be
    about p square roots of D to try.
    """
    matrix, factors = IDENTITY, dict(factors)
    for p in factors:
        while factors[p] and divides_conductor(p, form.discriminant()):
            if factors[p] == 1:
                return None
            turn = IDENTITY if form.a % p else S
            a, b, c = form.transform(turn)
            shift = c % 2 if p == 2 else -b * pow(2 * a, -1, p) % p
            step = turn @ Matrix(p, shift, 0, 1)
            form, matrix = form.transform(step).divided(p * p), matrix @ step
            factors[p] -= 2
    return Descent(form, matrix, factors)


def divides_conductor(p: int, discriminant: int) -> bool:
    return discriminant % (p * p) == 0 and discriminant // (p * p) % 4 < 2


def orbit_points(descent: Descent, sign: int, primitive: bool, connect: Connect) -> Iterator[Point]:
    """One solution for the descended form from each orbit under its automorphs.

    A solution with gcd g is g times the first column of a matrix that takes the form to
    [n/g², b, *], and b mod 2n/g² names its orbit. `connect` finds that matrix, if any.
    """
    discriminant = descent.form.discriminant()
    n = math.prod(p**exponent for p, exponent in descent.factors.items())
    if _has_inert_prime(discriminant, descent.factors):
        return
    halves, forced = {}, 1
    for p, exponent in () if primitive else descent.factors.items():
        if kronecker(discriminant, p) > 0:
            halves[p] = exponent // 2
        else:  # outside the conductor, p² divides no primitive value
            forced *= p ** (exponent // 2)
    for common in (forced * divisor for divisor in divisors(halves)):
        effort.checkpoint()
        target = n // (common * common)
        factors = {p: int(gmpy2.remove(target, p)[1]) for p in descent.factors if target % p == 0}
        for b in middle_coefficients(discriminant, factors):
            effort.checkpoint()
            # With this, a solution does not depend on the factors being prime.
            if (b * b - discriminant) % (4 * target):
                raise CheckFailed("A square root failed its check. Please report it.")
            matrix = connect(form_with(sign * target, b, discriminant))
            if matrix is not None:
                yield common * matrix.alpha, common * matrix.gamma
