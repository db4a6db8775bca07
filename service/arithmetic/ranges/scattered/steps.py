"""The compiled searches, for |D| ≤ 2·10¹²."""

import math

import numpy as np

from service.arithmetic.class_groups.building.guesses import MOST_ERROR, USUAL_ERROR
from service.arithmetic.class_numbers.errors import WrongOrder
from service.arithmetic.forms import Form, principal_form
from service.arithmetic.integers import isqrt
from service.arithmetic.ranges.scattered import steps_kernel as kernel

# The table also holds the stations that the bounds on a giant step ask for.
_SPARE_STATIONS = 300


def _slots_for(entries: int) -> int:
    return 2 << entries.bit_length()


class ShortRiver:
    """The principal river of a D > 0, whose period is likely to divide `volume`.

    >>> [(round(r.period(), 4), r.norm) for r in (ShortRiver(145, 9), ShortRiver(12, 9))]
    [(6.3596, -1), (1.317, 1)]
    """

    def __init__(self, discriminant: int, volume: float) -> None:
        self._discriminant = discriminant
        if (period := self._search(Form(0, 0, 0), 2 * volume)) is None:
            raise WrongOrder
        self._period = period
        self.norm = 1 if self.locate(principal_form(discriminant).scaled(-1)) is None else -1

    def _search(self, form: Form, reach: float) -> float | None:
        stations = int(math.sqrt(2 * reach))
        slots = _slots_for(stations + _SPARE_STATIONS)
        keys, positions = np.empty(slots, np.int64), np.empty(slots + 1)
        ending = kernel.search_river(
            self._discriminant, *form, reach, stations, slots, keys, positions
        )
        if ending == kernel.FAILED:
            raise WrongOrder
        return float(positions[slots]) if ending == kernel.FOUND else None

    def period(self) -> float:
        return self._period

    def locate(self, form: Form) -> float | None:
        overshoot = self._search(form, self._period)
        return None if overshoot is None else -overshoot % self._period


def least_bend(bend: Form) -> Form:
    kernel.least_bend(isqrt(bend.discriminant()), form := np.array(bend, np.int64))
    return Form(*form.tolist())


def killing_exponent(element: Form, likely: float) -> int:
    """For a reduced form of D < 0: a guess at the multiple of its order nearest to `likely`."""
    reach = math.isqrt(int(USUAL_ERROR * likely)) + 1
    strides, slots = int(MOST_ERROR * likely / (2 * reach)) + 2, _slots_for(reach)
    table = np.empty(2 * slots, np.int64)
    return kernel.killing_exponent(*element, max(1, round(likely)), reach, strides, slots, table)
