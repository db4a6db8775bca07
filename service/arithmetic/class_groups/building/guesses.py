"""The class number of a field of middling size, by Shanks's steps from the Euler product.

This needs no PARI, so a web thread can do it, and a job would cost more than the work. A guess is
more than half of a proved bound. So it is right once the caller has built a subgroup of its order.
"""

import math
from collections.abc import Callable
from contextlib import suppress

from service.arithmetic import effort
from service.arithmetic.class_groups.building.class_data import (
    ClassData,
    count_genera,
    split_prime_classes,
)
from service.arithmetic.class_groups.operations import DefiniteGroup
from service.arithmetic.class_numbers.engines import Field, from_field
from service.arithmetic.class_numbers.errors import WrongOrder
from service.arithmetic.class_numbers.orders import Order
from service.arithmetic.rivers.distances import unit_of_period
from service.arithmetic.rivers.infrastructure import Infrastructure

METHOD = "bounds"

# Below these, counting is quicker. Above them, PARI or the sieve is, even through a job.
LEAST_INDEFINITE = 10**8
_DEFINITE, _INDEFINITE = range(-(10**18), -2 * 10**7), range(LEAST_INDEFINITE, 10**15)
USUAL_ERROR, MOST_ERROR = 0.005, 0.05
# Among more classes in a genus than this, the Euler product often misses by one.
_MOST_ROUNDED = 40


def _killing_exponent(fundamental: int, genera: int, likely: float) -> int:
    """The n nearest to `likely` for which n·genera kills one class."""
    group, centre = DefiniteGroup(fundamental), round(likely)
    base = group.power(next(split_prime_classes(group, fundamental)), genera)
    reach, powers, power = math.isqrt(int(USUAL_ERROR * likely)) + 1, {}, group.identity
    for exponent in range(reach + 1):
        powers[power.a, -power.b], powers[power[:2]] = -exponent, exponent
        power = group.multiply(power, base)
    stride, up = 2 * reach + 1, group.power(base, centre)
    down, forth = up, group.power(base, stride)
    back = group.inverse(forth)
    for offset in range(0, int(MOST_ERROR * likely) + stride, stride):
        effort.checkpoint()
        for walker, place in ((up, centre + offset), (down, centre - offset)):
            if walker[:2] in powers:
                return place - powers[walker[:2]]
        up, down = group.multiply(up, forth), group.multiply(down, back)
    raise WrongOrder


def _guess(order: Order) -> Field:
    fundamental, period = int(order.fundamental), 1.0
    genera = count_genera(fundamental, order)
    with effort.uncounted():
        from service.arithmetic.class_numbers.volumes import volumes_of

        (volume,) = volumes_of([fundamental])
    if fundamental < 0:
        narrow = genera * _killing_exponent(fundamental, genera, volume.likely / genera)
    else:
        period = Infrastructure(fundamental).period()
        narrow = genera * round(volume.likely / period / genera)
        if narrow > _MOST_ROUNDED * genera:
            raise WrongOrder
    if volume.most >= 1.999 * narrow * period:
        raise WrongOrder
    unit = unit_of_period(fundamental, period) if fundamental > 0 else None
    return Field(narrow // 2 if unit and unit.norm > 0 else narrow, unit, volume.proof, METHOD)


def built(discriminant: int, order: Order, build: Callable[[Field], ClassData]) -> ClassData:
    """Given a guess, `build` must construct the whole group and check its orders."""
    sizes = _DEFINITE if discriminant < 0 else _INDEFINITE
    if int(discriminant) in sizes and int(order.fundamental) in sizes:
        with suppress(WrongOrder):
            return build(_guess(order))
    return from_field(order.fundamental, build)
