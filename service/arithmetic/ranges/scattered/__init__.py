"""Class groups for many discriminants that need not be neighbours.

Each class number is guessed, and then proved from both sides. A subgroup of that order is
constructed, so the true number is a multiple of the guess. And a bound on the field's volume is
less than twice what the guess makes it. The generators are those of a single request.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

from service.arithmetic import effort
from service.arithmetic.class_groups.building import class_data, narrow_groups
from service.arithmetic.class_groups.building.class_data import ClassData, count_genera
from service.arithmetic.class_groups.operations import DefiniteGroup, LongRiverGroup
from service.arithmetic.class_groups.structure import Basis
from service.arithmetic.class_numbers.engines import unchecked_from_pari
from service.arithmetic.class_numbers.enumeration import COUNTING_BOUND
from service.arithmetic.class_numbers.errors import WrongOrder
from service.arithmetic.class_numbers.orders import Order, definite_class_numbers, order_of
from service.arithmetic.class_numbers.volumes import Volume, volumes_of
from service.arithmetic.forms import Form
from service.arithmetic.integers import pari
from service.arithmetic.integers.primes import divisors
from service.arithmetic.ranges.scattered.steps import ShortRiver, killing_exponent, least_bend

_AT_ONCE = 2000
# Among more classes in a genus than this, the Euler product often misses by one.
_MOST_GUESSED = 20
# PARI's power, with the way there and back, takes as long as two of our products.
_LEAST_EXPONENT_FOR_PARI = 3
# Below this PARI guesses as quickly, and nothing has to be compiled.
_OWN_STEPS_FROM = 10**8


class _GroupWithPari(DefiniteGroup):
    def power(self, x: Form, exponent: int) -> Form:
        if abs(exponent) < _LEAST_EXPONENT_FOR_PARI:
            return super().power(x, exponent)
        return Form(*pari.library().Qfb(*x).qfbpow(exponent).Vec().Vecsmall().python_list_small())


def _definite(discriminant: int, order: Order, volume: Volume) -> ClassData:
    if order.fundamental < -_OWN_STEPS_FROM:
        field, genera = DefiniteGroup(order.fundamental), count_genera(order.fundamental, order)
        sample = field.power(next(class_data.split_prime_classes(field, order.fundamental)), genera)
        guess = genera * killing_exponent(sample, volume.likely / genera)
        with suppress(WrongOrder):
            return _definite_with(discriminant, order, volume, guess)
    guess = int(pari.library()(order.fundamental).qfbclassno())
    return _definite_with(discriminant, order, volume, guess)


def _definite_with(discriminant: int, order: Order, volume: Volume, guess: int) -> ClassData:
    if volume.most >= 2 * guess:
        raise WrongOrder
    primitive, every, hurwitz = definite_class_numbers(order, guess)
    group = _GroupWithPari(discriminant)
    basis = class_data.basis_of(group, discriminant, order, primitive)
    class_data.require_orders(group, basis)
    numbers = primitive, every, primitive, hurwitz
    return ClassData(*order[:2], *numbers, basis, basis.invariants, volume.proof, "bounds")


def _suborders(order: Order) -> dict[int, int]:
    """For each order between this one and the field's, how many times the field's volume it has."""

    def growth(f: int) -> int:
        powers = (
            (p, max(k for k in range(most + 1) if f % p**k == 0))
            for p, most in order.conductor_factors.items()
        )
        return math.prod(order.growth(p, exponent) for p, exponent in powers)

    return {order.fundamental * f * f: growth(f) for f in divisors(order.conductor_factors)}


def _guess(order: Order, volume: Volume, field: ShortRiver) -> int:
    """The narrow class number of the field."""
    genera = count_genera(order.fundamental, order)
    in_a_genus = volume.likely / field.period() / genera
    if in_a_genus < _MOST_GUESSED and abs(in_a_genus - round(in_a_genus)) < 0.3:
        return genera * round(in_a_genus)
    return unchecked_from_pari(order.fundamental)[0] * (2 if field.norm > 0 else 1)


def _indefinite(discriminant: int, order: Order, volume: Volume) -> ClassData:
    suborders = _suborders(order)
    longest = {d: volume.likely * times / count_genera(d, order) for d, times in suborders.items()}
    rivers = {d: ShortRiver(d, period) for d, period in longest.items()}
    field = rivers[order.fundamental]
    guessed_volume = _guess(order, volume, field) * field.period()
    if volume.most >= 1.999 * guessed_volume:
        raise WrongOrder
    numbers = {d: guessed_volume * times / rivers[d].period() for d, times in suborders.items()}
    if any(abs(number - round(number)) > 0.01 for number in numbers.values()):
        raise WrongOrder
    narrow, own = round(numbers[discriminant]), rivers[discriminant]
    wide = narrow // 2 if own.norm > 0 else narrow
    group = LongRiverGroup(discriminant, lambda: own)
    basis, wide_invariants = narrow_groups.with_wide(group, discriminant, order, narrow, wide)
    # That there are as many classes as genera needs no subgroup to show it.
    if narrow > count_genera(discriminant, order):
        class_data.require_orders(group, basis)
    if discriminant <= COUNTING_BOUND:
        basis = Basis(basis.invariants, list(map(least_bend, basis.generators)))
    every = sum(map(round, numbers.values()))
    return ClassData(
        *order[:2], narrow, every, wide, None, basis, wide_invariants, volume.proof, "bounds"
    )


def _of_some(discriminants: Sequence[int]) -> Iterator[tuple[int, ClassData]]:
    orders = list(map(order_of, discriminants))
    volumes = volumes_of([order.fundamental for order in orders])
    for d, order, volume in zip(discriminants, orders, volumes, strict=True):
        effort.checkpoint()
        with suppress(WrongOrder):
            yield d, (_definite if d < 0 else _indefinite)(d, order, volume)


def class_data_of(discriminants: Sequence[int]) -> Iterator[tuple[int, ClassData]]:
    """For non-square D of at most 2·10¹² in size. One whose guess is not proved is left out."""
    for start in range(0, len(discriminants), _AT_ONCE):
        yield from _of_some(discriminants[start : start + _AT_ONCE])
