"""`class_groups/two_part.py` in compiled code. A genus is a vector of bits."""

from service.arithmetic.ranges.blocks.compiling import Array, Triple, inner, plain
from service.arithmetic.ranges.blocks.operations import (
    Group,
    canonical,
    jacobi,
    power,
    split_class,
    xgcd,
)
from service.arithmetic.ranges.blocks.sylow import DEPTH, ELEMENT, put_form


@inner
def factor(n: int, primes: Array, found: Array) -> int:
    """Rows (p, exponent) for n > 0. Returns their number."""
    count = 0
    for p in primes:
        if p * p > n:
            break
        if int(n / p) * p == n:
            found[count, 0], found[count, 1] = p, 0
            while n % p == 0:
                n //= p
                found[count, 1] += 1
            count += 1
    if n > 1:
        found[count, 0], found[count, 1] = n, 1
    return count + (n > 1)


@inner
def _genus(discriminant: int, factors: Array, form: Triple) -> tuple[int, int]:
    """The assigned characters that are −1 on the form, and how many characters there are."""
    (a, _, c), vector, count = form, 0, 0
    if discriminant & 1 == 0:
        odd, residue = (a if a & 1 else c) & 7, discriminant >> 2 & 7
        by_four, by_eight = int(odd & 3 == 3), int(odd == 3 or odd == 5)
        if residue == 0:
            vector, count = by_four + 2 * by_eight, 2
        elif residue & 3 != 1:
            vector = by_eight if residue == 2 else by_four ^ by_eight if residue == 6 else by_four
            count = 1
    for i in range(len(factors)):
        p = factors[i, 0]
        if p > 2:
            vector += (jacobi(a if a % p else c, p) < 0) << count
            count += 1
    return vector, count


@inner
def two_rank(discriminant: int, factors: Array) -> int:
    one = plain(1)
    return _genus(discriminant, factors, (one, one, one))[1] - 1


@inner
def _grows(span: Array, size: int, vector: int) -> bool:
    for i in range(size):
        vector = min(vector, vector ^ span[i])
    span[size] = vector
    return vector > 0


@inner
def two_part(
    group: Group, factors: Array, order: int, primes: Array, parts: Array, span: Array
) -> int:
    """Returns the number of parts, or 0 where genus theory does not give them."""
    discriminant, count = group.discriminant, plain(0)
    for i in range(len(factors)):
        p = factors[i, 0]
        whole = p ** factors[i, 1]
        for choice in range(6 if p == 2 else 2):
            a = whole if p > 2 else 2 if choice < 2 else 4 if choice < 4 else max(1, whole // 4)
            # a may be as large as D, so b² is never formed.
            b, scaled = a * (choice & 1), a * (choice & 1) - discriminant // a
            c = scaled // 4
            is_primitive = discriminant % a == 0 and scaled % 4 == 0 and xgcd(a, c)[0] == 1
            if is_primitive and _grows(span, count, _genus(discriminant, factors, (a, b, c))[0]):
                parts[count, DEPTH] = 1
                put_form(parts[count], ELEMENT, canonical(group, a, b, c))
                count += 1
    missing, size, depth = two_rank(discriminant, factors) - count, order & -order, -count
    while size >> (depth + count) > 1:
        depth += 1
    if missing != 1 or depth < 1:
        return count if missing == depth == 0 else 0
    candidate, index = split_class(group, primes, plain(0))
    while not _grows(span, count, _genus(discriminant, factors, candidate)[0]):
        candidate, index = split_class(group, primes, index)
        if index == 0:
            return 0
    for i in range(count, 0, -1):
        for column in range(ELEMENT + 3):
            parts[i, column] = parts[i - 1, column]
    parts[0, DEPTH] = depth
    put_form(parts[0], ELEMENT, power(group, candidate, order // size))
    return count + 1
