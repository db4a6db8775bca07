"""`class_groups/structure.py` in compiled code.

A list of cyclic parts is an array with the rows (depth, element, its power of order p).
"""

from service.arithmetic.ranges.blocks.compiling import Array, Triple, inner, plain
from service.arithmetic.ranges.blocks.operations import (
    Group,
    identity_of,
    multiply,
    power,
    split_class,
)

DEPTH, ELEMENT, BOTTOM, PART_SIZE = 0, 1, 4, 7


@inner
def form_at(row: Array, column: int) -> Triple:
    return row[column], row[column + 1], row[column + 2]


@inner
def put_form(row: Array, column: int, form: Triple) -> None:
    row[column], row[column + 1], row[column + 2] = form


@inner
def _swap(one: Array, other: Array) -> None:
    for i in range(PART_SIZE):
        one[i], other[i] = other[i], one[i]


@inner
def _sort(parts: Array, count: int) -> None:
    """Deepest first, and stably."""
    for end in range(1, count):
        for i in range(end, 0, -1):
            if parts[i, DEPTH] > parts[i - 1, DEPTH]:
                _swap(parts[i], parts[i - 1])


@inner
def _measure(group: Group, p: int, most: int, element: Triple, part: Array) -> None:
    depth, bottom, raised, identity = 0, element, element, identity_of(group)
    while depth < most and raised != identity:
        depth, bottom, raised = depth + 1, raised, power(group, raised, p)
    part[DEPTH] = depth
    put_form(part, ELEMENT, element)
    put_form(part, BOTTOM, bottom)


@inner
def socle_logarithm(group: Group, p: int, parts: Array, count: int, target: Triple) -> int:
    """The exponents on the bottoms as the digits of a number in base p, or −1 if there are none."""
    product = identity_of(group)
    for number in range(1, p**count):
        # A digit that rolls over to 0 is one more factor too, since each bottom has order p.
        rest, place = number, 0
        product = multiply(group, product, form_at(parts[0], BOTTOM))
        while rest % p == 0:
            rest, place = rest // p, place + 1
            product = multiply(group, product, form_at(parts[place], BOTTOM))
        if product == target:
            return number
    return -1


@inner
def _spanned(parts: Array, count: int) -> int:
    total = 0
    for i in range(count):
        total += parts[i, DEPTH]
    return total


@inner
def _absorb(group: Group, p: int, depth: int, parts: Array, count: int, element: Triple) -> int:
    """Returns the new number of parts. The part at hand is in the row after them."""
    new = parts[count]
    _measure(group, p, depth, element, new)
    while new[DEPTH] and _spanned(parts, count) < depth:
        digits = socle_logarithm(group, p, parts, count, form_at(new, BOTTOM))
        if digits < 0:
            _sort(parts, count + 1)
            return count + 1
        shallowest = -1
        for i in range(count):
            if digits // p**i % p and (
                shallowest < 0 or parts[i, DEPTH] < parts[shallowest, DEPTH]
            ):
                shallowest = i
        if parts[shallowest, DEPTH] < new[DEPTH]:
            _swap(parts[shallowest], new)
            _sort(parts, count)
            continue
        rest, before = form_at(new, ELEMENT), new[DEPTH]
        for i in range(count):
            digit = digits // p**i % p
            if digit:
                exponent = -digit * p ** (parts[i, DEPTH] - before)
                rest = multiply(group, rest, power(group, form_at(parts[i], ELEMENT), exponent))
        _measure(group, p, depth, rest, new)
        if new[DEPTH] >= before:
            break
    return count


@inner
def sylow_parts(group: Group, order: int, p: int, depth: int, primes: Array, parts: Array) -> int:
    """Returns their number, or 0 if no subgroup of order p^depth shows."""
    count, index = plain(0), plain(0)
    while _spanned(parts, count) < depth:
        candidate, index = split_class(group, primes, index)
        if index == 0:
            return 0
        count = _absorb(group, p, depth, parts, count, power(group, candidate, order // p**depth))
    return count if _spanned(parts, count) == depth else 0
