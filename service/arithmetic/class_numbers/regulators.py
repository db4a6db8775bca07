"""The fundamental unit by the cheapest method that reaches its discriminant."""

import math
from collections.abc import Callable
from contextlib import suppress

from service.arithmetic import effort
from service.arithmetic.class_numbers.engines import Field, from_field
from service.arithmetic.class_numbers.orders import Order, indefinite_class_numbers
from service.arithmetic.integers import longer_than
from service.arithmetic.limits import Limits
from service.arithmetic.rivers.distances import UnitLogarithm, unit_of_period
from service.arithmetic.rivers.infrastructure import Infrastructure, PeriodTooLong
from service.arithmetic.rivers.units import Unit, as_decimal, fits, walked_unit

OrderOf = Callable[[int], Order]

_SHORT_WALK_RUNS = 20_000
# Past this a sieve takes longer than the longest walk.
_QUICK_SIEVE_DIGITS = 50


def _located_unit(
    discriminant: int, limits: Limits, order_of: OrderOf
) -> tuple[UnitLogarithm, str, str]:
    if not longer_than(discriminant, limits.unconditional_digits):
        with suppress(PeriodTooLong):
            period = Infrastructure(discriminant).period()
            return unit_of_period(discriminant, period), "unconditional", "infrastructure"
    order = order_of(discriminant)

    def build(field: Field) -> tuple[UnitLogarithm, str, str]:
        assert field.unit is not None
        unit = indefinite_class_numbers(order, field.class_number, field.unit).unit
        return unit, field.proof, field.method

    return from_field(order.fundamental, build)


def fundamental_unit(discriminant: int, limits: Limits, digits: int, order_of: OrderOf) -> Unit:
    """With its solution if that has at most `digits` digits. `order_of` finds D's conductor."""
    most_runs = limits.runs_for(discriminant)
    unit = walked_unit(discriminant, min(_SHORT_WALK_RUNS, most_runs), digits)
    if unit is not None:
        return unit
    if longer_than(discriminant, min(_QUICK_SIEVE_DIGITS, limits.max_indefinite_digits)):
        effort.escalate()
        if unit := walked_unit(discriminant, most_runs, digits):
            return unit
    if longer_than(discriminant, limits.max_indefinite_digits):
        what = (
            "D has too many digits for the regulator to be found any other way "
            f"(TOPOGRAPH_MAX_INDEFINITE_DIGITS={limits.max_indefinite_digits}), "
            "and its river is too long to walk"
        )
        raise limits.exceeded(what, "max_river_runs")
    located, proof, method = _located_unit(discriminant, limits, order_of)
    if fits(located.logarithm, digits):
        # Two runs multiply the unit by at least φ², so this many are enough.
        unit = walked_unit(discriminant, int(2.1 * located.logarithm) + 8, digits)
    elif proof == "grh" and located.logarithm <= most_runs * math.log(discriminant) / 2:
        # No run covers more than log √D, so only here may a walk close and spare the hypothesis.
        unit = walked_unit(discriminant, most_runs, digits)
    return unit or Unit(None, located.norm, as_decimal(located.logarithm), proof, method)
