"""Conics whose quadratic part is a multiple of a square: parabolas and parallel lines."""

import math
from collections.abc import Iterator
from itertools import product

import gmpy2

from service.arithmetic import effort
from service.arithmetic.equations.conics.solutions import (
    Conic,
    ConicSolutions,
    Parabola,
    Quadratic,
    lines_of,
)
from service.arithmetic.equations.representation import require_few
from service.arithmetic.equations.targets import factor_target, target_called
from service.arithmetic.forms.matrices import Matrix
from service.arithmetic.forms.square_roots import sqrt_mod_prime
from service.arithmetic.integers import exact_root, fit, gcd, kronecker
from service.arithmetic.limits import Limits
from service.arithmetic.reduction import lake


def _substituted(polynomial: Quadratic, start: int, step: int) -> Quadratic:
    k0, k1, k2 = polynomial
    return k0 + (k1 + k2 * start) * start, (k1 + 2 * k2 * start) * step, k2 * step * step


def _roots(polynomial: Quadratic, p: int) -> set[int]:
    """Modulo a prime that does not divide all three coefficients."""
    k0, k1, k2 = (k % p for k in polynomial)
    if p == 2:
        return {t for t in (0, 1) if (k0 + k1 * t + k2 * t) % 2 == 0}
    if k2 == 0:
        return {-k0 * pow(k1, -1, p) % p} if k1 else set()
    if kronecker(k1 * k1 - 4 * k0 * k2, p) < 0:
        return set()
    root = sqrt_mod_prime(k1 * k1 - 4 * k0 * k2, p)
    return {(sign * root - k1) * pow(2 * k2, -1, p) % p for sign in (1, -1)}


def _progressions(polynomial: Quadratic, p: int, exponent: int) -> Iterator[tuple[int, int]]:
    """The at most two (start, step) along which every coefficient is a multiple of p^exponent."""
    pending = [(polynomial, exponent, 0, 1)]
    while pending:
        effort.checkpoint()
        (k0, k1, k2), needed, start, step = pending.pop()
        depth = int(gmpy2.remove(gcd(k0, k1, k2), p)[1])
        if depth >= needed:
            yield start, step
            continue
        polynomial = k0 // p**depth, k1 // p**depth, k2 // p**depth
        for root in _roots(polynomial, p):
            pending.append(
                (_substituted(polynomial, root, p), needed - depth, start + root * step, step * p)
            )


def _parabolas(
    polynomial: Quadratic, divisor: int, matrix: Matrix, limits: Limits
) -> Iterator[Parabola]:
    """The points matrix·(X, Y) with X = polynomial(Y)/divisor."""
    with target_called("the linear part"):
        factors = factor_target(divisor, limits)
    local = [list(_progressions(polynomial, p, exponent)) for p, exponent in factors.items()]
    require_few(math.prod(map(len, local)), (3, *polynomial, divisor, *matrix), limits)
    for choice in product(*local):
        effort.checkpoint()
        start, step = 0, 1
        for residue, modulus in choice:
            start += step * ((residue - start) * pow(step, -1, modulus) % modulus)
            step *= modulus
        start -= step * (2 * start > step)
        along = (fit(k // divisor) for k in _substituted(polynomial, start, step))
        x, y = zip(*map(matrix.apply, along, (start, step, 0)), strict=True)
        yield Parabola(x, y)


def solve(conic: Conic, limits: Limits) -> ConicSolutions:
    """In the coordinates of the reduced form it is cY² + dX + eY + f."""
    matrix = lake.reduce(conic.form(), 0).matrix
    _, _, c, d, e, f = conic.moved(matrix)
    if d:
        return ConicSolutions(
            "parabola", parabolas=sorted(_parabolas((f, e, c), -d, matrix, limits))
        )
    gap = e * e - 4 * c * f
    found = ConicSolutions("parallel_lines" if gap > 0 else "empty" if gap else "double_line")
    if gap >= 0 and (root := exact_root(gap)) is not None:
        # Y = αy − γx.
        for signed in {root, -root}:
            found.lines += lines_of(-2 * c * matrix.gamma, 2 * c * matrix.alpha, e + signed)
    found.lines.sort()
    return found
