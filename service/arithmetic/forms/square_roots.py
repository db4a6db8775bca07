"""Square roots of D mod 4a: the middle coefficients of the forms [a, b, *]."""

import math
from collections.abc import Iterator, Mapping
from itertools import count, product

import gmpy2

from service.arithmetic import effort
from service.arithmetic.forms import Form, form_with
from service.arithmetic.integers import fit, kronecker
from service.arithmetic.integers.primes import primes_to


def sqrt_mod_prime(n: int, p: int) -> int:
    """A square root of a square n mod an odd prime p.

    By Cipolla's method, whose time does not depend on the power of 2 in p − 1.
    """
    n %= p
    if n == 0:
        return 0
    if p % 4 == 3:
        return fit(gmpy2.powmod(n, (p + 1) // 4, p))
    trace = next(t for t in count() if kronecker(t * t - 4 * n, p) < 0)
    return fit(gmpy2.lucasv_mod(trace, n, (p + 1) // 2, p) * ((p + 1) // 2) % p)


def _shifts_mod_prime(discriminant: int, p: int) -> list[int]:
    """The roots mod p of x² + δx + (δ − D)/4, for δ the parity of D. Then b = 2x + δ."""
    parity = discriminant % 2
    if p == 2:
        return [x for x in (0, 1) if ((2 * x + parity) ** 2 - discriminant) % 8 == 0]
    if kronecker(discriminant, p) < 0:
        return []
    root, half = sqrt_mod_prime(discriminant, p), (p + 1) // 2
    return sorted({(root - parity) * half % p, (-root - parity) * half % p})


def _lift(discriminant: int, p: int, power: int, shifts: list[int]) -> list[int]:
    """From the roots mod `power` to those mod p·power, by Hensel's lemma."""
    parity, lifted = discriminant % 2, []
    for x in shifts:
        b = 2 * x + parity
        excess = (b * b - discriminant) // (4 * power)
        if b % p:
            lifted.append(x + power * (-excess * pow(b, -1, p) % p))
        elif excess % p == 0:
            lifted += range(x, p * power, power)
    return lifted


def _shifts_mod_power(discriminant: int, p: int, exponent: int) -> list[int]:
    roots, parity = _shifts_mod_prime(discriminant, p), discriminant % 2
    if discriminant % p == 0:
        for k in range(1, exponent):
            roots = _lift(discriminant, p, p**k, roots)
        return roots
    # Simple roots double their precision with each of Newton's steps.
    for halvings in reversed(range((exponent - 1).bit_length())):
        modulus = p ** -(-exponent >> halvings)
        middles = ((x, 2 * x + parity) for x in roots)
        roots = [
            fit((x - (b * b - discriminant) // 4 * gmpy2.invert(b, modulus)) % modulus)
            for x, b in middles
        ]
    return roots


def _combine(first: list[int], m: int, second: list[int], n: int) -> list[int]:
    inverse = pow(m, -1, n)
    return [x + m * ((y - x) * inverse % n) for x in first for y in second]


def middle_coefficients(discriminant: int, factors: Mapping[int, int]) -> Iterator[int]:
    """Every b in [0, 2a) with b² ≡ D mod 4a, given the factors of a. There may be billions.

    >>> list(middle_coefficients(-31, {2: 1}))
    [1, 3]
    """
    a = math.prod(p**exponent for p, exponent in factors.items())
    summands = []
    for p, exponent in factors.items():
        roots = _shifts_mod_power(discriminant, p, exponent)
        others = a // p**exponent
        selector = others * pow(others, -1, p**exponent)
        summands.append([root * selector for root in roots])
    return (2 * (sum(choice) % a) + discriminant % 2 for choice in product(*summands))


def leading_pairs(discriminant: int, bound: int) -> Iterator[tuple[int, int]]:
    """Every (a, b) with 0 < a ≤ bound, 0 ≤ b < 2a and b² ≡ D mod 4a, in no set order.

    Each a is built up from its prime powers, so none is tried in vain.
    """
    parity = discriminant % 2
    towers = []
    for p in primes_to(bound):
        roots, power, tower = _shifts_mod_prime(discriminant, p), p, []
        while roots and power <= bound:
            tower.append((power, roots))
            roots = _lift(discriminant, p, power, roots) if power * p <= bound else []
            power *= p
        if tower:
            towers.append(tower)
    pending = [(1, [0], 0)]
    while pending:
        if bound > 1000:
            effort.checkpoint()
        a, shifts, start = pending.pop()
        for x in shifts:
            yield a, 2 * x + parity
        for index in range(start, len(towers)):
            if a * towers[index][0][0] > bound:
                break
            for power, roots in towers[index]:
                if a * power <= bound:
                    pending.append((a * power, _combine(shifts, a, roots, power), index + 1))


def prime_form(discriminant: int, p: int) -> Form | None:
    """[p, b, c] with the least b ≥ 0, if there is one."""
    shifts = _shifts_mod_prime(discriminant, p)
    return form_with(p, 2 * shifts[0] + discriminant % 2, discriminant) if shifts else None
