"""The compiled loop over a block: for each D its conductor, its class numbers and a basis."""

import numpy as np

from service.arithmetic.ranges.blocks.compiling import Array, entry, inner, plain
from service.arithmetic.ranges.blocks.genera import factor, two_part, two_rank
from service.arithmetic.ranges.blocks.operations import (
    Group,
    canonical,
    identity_of,
    integer_root,
    multiply,
    power,
    split_class,
)
from service.arithmetic.ranges.blocks.rivers import walk_all
from service.arithmetic.ranges.blocks.sylow import (
    BOTTOM,
    DEPTH,
    ELEMENT,
    PART_SIZE,
    form_at,
    put_form,
    socle_logarithm,
    sylow_parts,
)

# The columns of `facts`. SIZE is h for D < 0 and the number of bends for D > 0. HALVED is the
# invariant that loses a 2 in the wide group, or −1. RANK is −1 where a check has failed.
DISCRIMINANT, SIZE, CONDUCTOR, PRIMITIVE, EVERY, HALVED, RANK, FACTS = range(8)
MOST_PARTS = 48
_CANDIDATE_PRIMES = 800
_SAMPLE_SIZE = 4


@inner
def _conductor(discriminant: int, factors: Array) -> int:
    conductor = 1
    for i in range(len(factors)):
        conductor *= factors[i, 0] ** (factors[i, 1] // 2)
    return conductor if discriminant // (conductor * conductor) & 3 == 1 else conductor // 2


@inner
def _basis(
    group: Group, factors: Array, order: int, primes: Array, scratch: Array, basis: Array
) -> int:
    """Rows (invariant, generator). Returns their number, or −1 if the order cannot be right."""
    parts, divisors, span = scratch[0], scratch[1], scratch[2].reshape(-1)
    rank, evens, candidates = 0, 0, primes[:_CANDIDATE_PRIMES]
    for i in range(factor(order, primes, divisors)):
        p = divisors[i, 0]
        count = two_part(group, factors, order, candidates, parts, span) if p == 2 else 0
        if count == 0:
            count = sylow_parts(group, order, p, divisors[i, 1], candidates, parts)
        if count == 0:
            return -1
        for j in range(count):
            generator, invariant = form_at(parts[j], ELEMENT), p ** parts[j, DEPTH]
            if j < rank:
                generator = multiply(group, generator, form_at(basis[j], ELEMENT))
                invariant *= basis[j, 0]
            basis[j, 0] = invariant
            put_form(basis[j], ELEMENT, generator)
        rank, evens = max(rank, count), count if p == 2 else evens
    for j in range(rank):
        if power(group, form_at(basis[j], ELEMENT), basis[j, 0]) != identity_of(group):
            return -1
    index = plain(0)
    for _ in range(_SAMPLE_SIZE):
        sample, index = split_class(group, candidates, index)
        if power(group, sample, order) != identity_of(group):
            return -1
    return rank if evens == two_rank(group.discriminant, factors) else -1


@inner
def _halved(group: Group, basis: Array, rank: int, parts: Array) -> int:
    """The last cyclic factor that the class of −q* touches."""
    a, b, c = identity_of(group)
    negative, count = canonical(group, -a, b, -c), plain(0)
    if negative == (a, b, c):
        return -1
    while count < rank and basis[count, 0] & 1 == 0:
        bottom = power(group, form_at(basis[count], ELEMENT), basis[count, 0] // 2)
        put_form(parts[count], BOTTOM, bottom)
        count += 1
    digits, last = socle_logarithm(group, plain(2), parts, count, negative), 0
    while digits >> last > 1:
        last += 1
    return last


@entry
def fill(
    facts: Array, bases: Array, primes: Array, rivers: Array, scratch: Array, middles: Array
) -> None:
    """`primes` reach √|D|, and `rivers` has four times the most bends of any D.

    `middles` has two rows, each longer than √D.
    """
    for i in range(len(facts)):
        row = facts[i]
        discriminant, rows = row[DISCRIMINANT], 4
        while discriminant > 0 and rows < 2 * row[SIZE]:
            rows *= 2
        group = Group(discriminant, integer_root(abs(discriminant)), rivers[:rows])
        row[PRIMITIVE], row[HALVED], row[RANK] = row[SIZE], -1, -1
        if discriminant > 0:
            row[PRIMITIVE], row[EVERY] = walk_all(group, row[SIZE], primes, middles[0], middles[1])
        factors = scratch[3][: factor(abs(discriminant), primes, scratch[3])]
        row[CONDUCTOR] = _conductor(discriminant, factors)
        if row[PRIMITIVE]:
            row[RANK] = _basis(group, factors, row[PRIMITIVE], primes, scratch, bases[i])
        if discriminant > 0 and row[RANK] >= 0:
            row[HALVED] = _halved(group, bases[i], row[RANK], scratch[0])


def new_scratch() -> Array:
    return np.zeros((4, MOST_PARTS, PART_SIZE), np.int64)
