"""Shanks's baby steps and giant steps along the principal river, in about D^¼ steps.

A *station* is a G-reduced form with a > 0, and its *position* is its distance from the principal
form, as in `distances.py`. Forms are exact throughout, so finding one in the table proves it
principal. Not finding it is a proof as well: the table holds *every* station from position 0 to its
reach, no giant step is longer than that reach, and the steps go on for more than a period. Each of
those bounds has a whole unit of slack.

The error bound. Positions are integers in units of 2⁻⁶⁰, so adding them rounds nothing. A baby step
is the logarithm of a double that is good to ten roundings, and such steps average at least 0.96. A
giant step adds one correction that is good to 2⁻⁴³, and is at least 90 long. So if `math.log` errs
by at most one ulp, a position errs by less than 2⁻⁴⁸ of itself: by 1/16 at `LONGEST_PERIOD`.
"""

import math
from typing import NamedTuple

from service.arithmetic import effort
from service.arithmetic.forms import Form, form_with
from service.arithmetic.forms.composition import composed
from service.arithmetic.integers import isqrt
from service.errors import CheckFailed

LONGEST_PERIOD = 2**44
_ONE = 2**60
_FIRST_STATIONS = 256
_MOST_STATIONS = 2_000_000
_STATIONS_PER_GIANT_STEP = 12  # what one giant step costs, measured in baby steps
_STATION_SPACING = 2.4  # on average: twice Lévy's constant


class PeriodTooLong(Exception):
    """Past `LONGEST_PERIOD`."""


class _Placed(NamedTuple):
    form: Form
    position: int


def _half_log(n: float) -> int:
    return int(math.log(n) * (_ONE // 2))


class Infrastructure:
    """The principal cycle of a non-square D > 0. `period` may give a proved multiple of log ε_D."""

    def __init__(self, discriminant: int, period: float | None = None) -> None:
        self._discriminant = int(discriminant)
        self._root = isqrt(self._discriminant)
        self._real_root = math.sqrt(self._discriminant)
        self._slack = int(3 * math.log(self._discriminant) + 5) * _ONE
        self._period = period
        self._closed = False
        self._searches = 0
        first = form_with(1, self._root - (self._root - discriminant) % 2, self._discriminant)
        self._last = self._giant = _Placed(first.fitted(), 0)
        # Positions here lack the term ½·log a, which `_position_of` adds.
        self._stations = {self._key(first): 0}
        # With the period known, `locate` grows the table to the size that its searches repay.
        self._grow((_FIRST_STATIONS if period is None else 0) + self._slack // _ONE)

    def period(self) -> float:
        """log ε_D."""
        walker = self._giant
        while self._period is None:
            for _ in range(len(self._stations) // _STATIONS_PER_GIANT_STEP):
                walker = self._stride(walker)
                position = self._position_of(walker.form)
                if position is not None and walker.position - position > _ONE:
                    self._period = (walker.position - position) / _ONE
                    return self._period
            if walker.position > LONGEST_PERIOD * _ONE:
                raise PeriodTooLong
            # The period is seldom longer than √D, and the work grows as its root.
            effort.report(math.sqrt(walker.position / _ONE), math.sqrt(3 * self._real_root))
            self._grow(len(self._stations))
        return self._period

    def locate(self, form: Form) -> float | None:
        """Where on the principal river a primitive form lies, or None if it is not principal."""
        period = self.period()
        self._searches += 1
        balanced = math.sqrt(self._searches * period * _STATIONS_PER_GIANT_STEP / _STATION_SPACING)
        if balanced > 1.3 * len(self._stations):
            self._grow(int(balanced) - len(self._stations))
        walker, strides = self._settle(form.fitted()), 0
        end = walker.position + int(period + 2) * _ONE
        while (position := self._position_of(walker.form)) is None:
            if self._closed or walker.position > end:
                return None
            walker = self._stride(walker)
            if (strides := strides + 1) % 1024 == 0:
                effort.report(walker.position, end)
        return (position - walker.position) / _ONE % period

    def _key(self, form: Form) -> int:
        return form.a * (self._root + 1) + form.b

    def _position_of(self, station: Form) -> int | None:
        partial = self._stations.get(self._key(station))
        return None if partial is None else partial + _half_log(station.a)

    def _grow(self, stations: int) -> None:
        """Extend the table, and take as the giant step a station well short of its new reach."""
        stations = min(stations, _MOST_STATIONS - len(self._stations))
        if stations <= 0:
            return
        for done in range(0, stations, 4096):
            self._walk(min(4096, stations - done))
        self._giant = self._last
        while not self._closed and self._last.position < self._giant.position + self._slack + _ONE:
            self._walk(8)

    def _walk(self, count: int) -> None:
        if self._closed:
            return
        effort.checkpoint()
        (a, b, c), position = self._last
        c, partial = -c, position - _half_log(a)
        root, real_root, stations, log = self._root, self._real_root, self._stations, math.log
        span, one = root + 1, float(_ONE)
        for _ in range(count):
            # The two runs of `walking.onward`, from the station [a, b, −c] to the next. A run
            # that divides by n moves log((b + √D)/2n), once ½·log a is left out of positions.
            k = (b + root) // (2 * c)
            gap = b - c * k
            a += k * gap
            growth = (b + real_root) / c
            b -= 2 * gap  # the form is now [−c, b, a]
            k = (b + root) // (2 * a)
            gap = b - a * k
            c += k * gap
            partial += int(one * log(growth * (b + real_root) / (4 * a)))
            b -= 2 * gap  # and now [a, b, −c] again
            if a == 1:
                self._closed, self._period = True, partial / _ONE
                return
            stations[a * span + b] = partial
        self._last = _Placed(Form(a, b, -c), partial + _half_log(a))

    def _stride(self, walker: _Placed) -> _Placed:
        effort.checkpoint()
        form, correction = self._settle(composed(walker.form, self._giant.form, self._discriminant))
        if abs(correction) > self._slack:
            raise CheckFailed("A giant step left its proved bounds. Please report it.")
        return _Placed(form, walker.position + self._giant.position + correction)

    def _settle(self, form: Form) -> _Placed:
        """Reduce a form to a station; the position is the distance that this moved it."""
        a, b, _ = form
        root, real_root, discriminant = self._root, self._real_root, self._discriminant
        ratio = 1.0
        while True:
            size = abs(a)
            top = root if size <= root else size
            b = top - (top - b) % (2 * size)
            norm = b * b - discriminant
            c = norm // (4 * a)
            if a > 0 and 2 * a <= b + root:
                return _Placed(Form(a, b, c), _half_log(ratio))
            # Written so that b − √D, which cancels, is never formed.
            factor = (abs(b) + real_root) ** 2 / abs(norm)
            ratio = ratio * factor if b > 0 else ratio / factor
            a, b = c, -b
