"""Composition in compiled code, on canonical forms.

For D > 0, `rivers` has a row (key, a, b) for every bend of D, placed by a hash of its key, with the
a and b of its river's least bend.
"""

import math
from typing import NamedTuple

from service.arithmetic.ranges.blocks.compiling import Array, Triple, inner, plain

_MIXER = 0x2545F4914F6CDD1D


class Group(NamedTuple):
    discriminant: int
    root: int
    rivers: Array


@inner
def integer_root(n: int) -> int:
    """Exact, since n is far below 2⁵²."""
    return int(math.sqrt(n))


@inner
def jacobi(a: int, n: int) -> int:
    """For odd n > 0."""
    a, sign = a % n, 1
    while a:
        while a & 1 == 0:
            a >>= 1
            if n & 7 == 3 or n & 7 == 5:
                sign = -sign
        if a & 3 == 3 and n & 3 == 3:
            sign = -sign
        a, n = n % a, a
    return sign if n == 1 else 0


@inner
def xgcd(a: int, b: int) -> Triple:
    """For a > 0."""
    u, v, x, y = 1, 0, 0, 1
    while b:
        k = a // b
        a, b, u, v, x, y = b, a - k * b, x, y, u - k * x, v - k * y
    return (a, u, v) if a > 0 else (-a, -u, -v)


@inner
def slot_of(rivers: Array, key: int) -> int:
    """The row that has this key, or the empty one where it belongs."""
    mask = len(rivers) - 1
    slot = (key * _MIXER >> 32) & mask
    while rivers[slot, 0] != 0 and rivers[slot, 0] != key:
        slot = (slot + 1) & mask
    return slot


@inner
def canonical(group: Group, a: int, b: int, c: int) -> Triple:
    discriminant, root, rivers = group
    if discriminant < 0:
        while True:
            k = (a - b) // (2 * a)
            b, c = b + 2 * a * k, c + k * (b + a * k)
            if a <= c:
                return a, (-b if a == c and b < 0 else b), c
            a, b, c = c, -b, a
    # Gauss's steps, until the form is G-reduced with a > 0. The bend is a run of left turns behind.
    while True:
        k = (max(root, abs(a)) - b) // (2 * abs(a)) * (1 if a > 0 else -1)
        b, c = b + 2 * a * k, c + k * (b + a * k)
        if a > 0 > c and abs(a + c) < b:
            slot = slot_of(rivers, a * (root + 1) + (b + root) // (2 * a) * 2 * a - b)
            a, b = rivers[slot, 1], rivers[slot, 2]
            return a, b, (b * b - discriminant) // (4 * a)
        a, b, c = c, -b, a


@inner
def identity_of(group: Group) -> Triple:
    parity = group.discriminant & 1
    return canonical(group, plain(1), parity, (parity - group.discriminant) // 4)


@inner
def multiply(group: Group, x: Triple, y: Triple) -> Triple:
    """As `composed`, but c is found without squaring b, which could overflow."""
    a1, (a2, b2, c2) = x[0], y
    mean = (x[1] + b2) // 2
    common, _, v = xgcd(a1, a2)
    shift = v * (mean - b2) % a1
    if common != 1:
        common, u, w = xgcd(common, mean)
        shift = u * shift - w * (c2 % a1)
        a1, a2 = a1 // common, a2 // common
    shift %= a1
    c = (c2 * common + shift * (b2 + shift * a2)) // a1
    return canonical(group, a1 * a2, b2 + 2 * a2 * shift, c)


@inner
def power(group: Group, x: Triple, exponent: int) -> Triple:
    if exponent == 0:
        return identity_of(group)
    if exponent < 0:
        x, exponent = canonical(group, x[0], -x[1], x[2]), -exponent
    bit, result = 1, x
    while 2 * bit <= exponent:
        bit *= 2
    while bit > 1:
        bit >>= 1
        result = multiply(group, result, result)
        if exponent & bit:
            result = multiply(group, result, x)
    return result


@inner
def split_class(group: Group, primes: Array, index: int) -> tuple[Triple, int]:
    """The class of the first split prime from primes[index] on, and the index after it.

    The index is 0 if the primes have run out.
    """
    discriminant = group.discriminant
    for i in range(index, len(primes)):
        p = primes[i]
        if discriminant & 7 == 1 if p == 2 else jacobi(discriminant, p) == 1:
            b, residue = discriminant & 1, discriminant % (4 * p)
            # The b of `prime_form`: the least that is not negative.
            while b * b % (4 * p) != residue:
                b += 2
            return canonical(group, p, b, (b * b - discriminant) // (4 * p)), i + 1
    return identity_of(group), 0
