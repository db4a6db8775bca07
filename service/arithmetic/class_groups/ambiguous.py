"""The factors of D < 0 that its classes of order 2 show."""

from service.arithmetic.class_groups.operations import DefiniteGroup
from service.arithmetic.class_groups.structure import Basis


def divisors_shown(discriminant: int, basis: Basis) -> list[int]:
    """As hints. A reduced form of order 2 has b = 0 or b = a, or a = c and D = b² − 4a²."""
    group, divisors = DefiniteGroup(discriminant), []
    for order, generator in zip(*basis, strict=True):
        if order % 2 == 0:
            a, b, _ = group.power(group.element(generator), order // 2)
            divisors += [int(a), int(2 * a - b)]
    return divisors
