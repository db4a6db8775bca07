"""Every river of each D > 0 in a block, with no real numbers.

The bends of all D are counted first. Then the rivers of one D are walked, from its least bends
upwards, until that many have been seen.
"""

from service.arithmetic.ranges.blocks.compiling import Array, inner
from service.arithmetic.ranges.blocks.operations import Group, jacobi, slot_of, xgcd


@inner
def _walk(group: Group, least_a: int, least_b: int) -> int:
    """Enter the river of the bend [a, −b, *], as `walking.onward` goes. Returns its bends."""
    discriminant, root, rivers = group
    a, b, count = least_a, least_b, 0
    c = (discriminant - b * b) // (4 * a)
    while True:
        key = a * (root + 1) + b
        slot = slot_of(rivers, key)
        if rivers[slot, 0]:
            return count
        rivers[slot, 0], rivers[slot, 1], rivers[slot, 2] = key, least_a, -least_b
        count += 1
        # Dividing doubles is quicker, and exact for such small integers.
        k = int((b + root) / (2 * a))
        gap = b - a * k
        c, b = c + k * gap, b - 2 * gap
        k = int((b + root) / (2 * c))
        gap = b - c * k
        a, b = a + k * gap, b - 2 * gap


@inner
def _add_middles(discriminant: int, a: int, primes: Array, ends: Array, middles: Array) -> bool:
    """List the b < 2a with b² ≡ D mod 4a, from those for a/p. False if there is no room.

    Those for a are middles[ends[a − 1] : ends[a]].
    """
    p, end = a, ends[a - 1]
    for q in primes:
        if q * q > a or a % q == 0:
            p = q if q * q <= a else a
            break
    part = a // p
    if p == 2 or jacobi(discriminant, p) >= 0:
        for i in range(ends[part - 1], ends[part]):
            for b in range(middles[i], 2 * a, 2 * part):
                excess = b * b - discriminant
                if int(excess / (4 * a)) * 4 * a == excess:
                    if end == len(middles):
                        return False
                    middles[end], end = b, end + 1
    ends[a] = end
    return True


@inner
def walk_all(
    group: Group, bends: int, primes: Array, ends: Array, middles: Array
) -> tuple[int, int]:
    """Fill in `group.rivers`. Returns h and h*, or zeros if the count of bends is wrong."""
    discriminant, root, rivers = group
    for slot in range(len(rivers)):
        rivers[slot, 0] = 0
    ends[0], ends[1], middles[0] = 0, 1, discriminant & 1
    primitive = every = 0
    for a in range(1, root + 1):
        if a > 1 and not _add_middles(discriminant, a, primes, ends, middles):
            break
        below = root + 1
        for _ in range(ends[a - 1], ends[a]):
            # The next bend [a, −b, *] in order has the greatest b that is left.
            b = 0
            for i in range(ends[a - 1], ends[a]):
                near = root - (root - middles[i]) % (2 * a)
                b = near if b < near < below else b
            below, c = b, (discriminant - b * b) // (4 * a)
            count = _walk(group, a, b) if abs(a - c) < b else 0
            if count:
                bends, every = bends - count, every + 1
                primitive += xgcd(xgcd(a, b)[0], c)[0] == 1
            if bends == 0:
                return primitive, every
    return 0, 0
