"""Baby steps and giant steps along the principal river, in about D^¼ steps.

Positions are Lenstra's distances: the step from [a, b, c] to [c, −b, a] counts
½·log|(b + √D)/(b − √D)|, composition adds positions, and one period is log ε_D long.

Forms are exact throughout, so finding one in the table proves it principal. Not finding it is a
proof as well: the table holds *every* station from position 0 to its reach, no giant step is
longer than that reach, and the steps go on for more than a period. The floating-point positions
are good to far better than the whole unit of slack that each of those bounds is given.
"""

import math
from typing import NamedTuple

from service.arithmetic import effort
from service.arithmetic.forms import Form, form_with
from service.arithmetic.forms.composition import composed
from service.arithmetic.integers import isqrt
from service.errors import CheckFailed

_FIRST_STATIONS = 256
_MOST_STATIONS = 2_000_000
_STATIONS_PER_GIANT_STEP = 12  # what one giant step costs, measured in baby steps
_STATION_SPACING = 2.4  # on average: twice Lévy's constant


class _Placed(NamedTuple):
    """A station, which is a G-reduced form with a > 0, and how far along the river it lies."""

    form: Form
    position: float


class Infrastructure:
    """The principal cycle of a non-square D > 0. `period` may give a proved multiple of log ε_D."""

    def __init__(self, discriminant: int, period: float | None = None) -> None:
        self._discriminant = int(discriminant)
        self._root = isqrt(self._discriminant)
        self._real_root = math.sqrt(self._discriminant)
        self._slack = 3 * math.log(self._discriminant) + 4
        self._period = period
        self._closed = False
        self._searches = 0
        first = form_with(1, self._root - (self._root - discriminant) % 2, self._discriminant)
        self._last = self._giant = _Placed(first.fitted(), 0.0)
        # Positions here lack the term ½·log a, which `_position_of` adds.
        self._stations = {self._key(first): 0.0}
        self._grow(_FIRST_STATIONS)

    def period(self) -> float:
        """log ε_D."""
        walker = self._giant
        while self._period is None:
            for _ in range(len(self._stations) // _STATIONS_PER_GIANT_STEP):
                walker = self._stride(walker)
                position = self._position_of(walker.form)
                if position is not None and walker.position - position > 1:
                    self._period = walker.position - position
                    return self._period
            self._grow(len(self._stations))
        return self._period

    def locate(self, form: Form) -> float | None:
        """Where on the principal river a primitive form lies, or None if it is not principal."""
        period = self.period()
        self._searches += 1
        balanced = math.sqrt(self._searches * period * _STATIONS_PER_GIANT_STEP / _STATION_SPACING)
        if balanced > 1.3 * len(self._stations):
            self._grow(int(balanced) - len(self._stations))
        walker = self._settle(form.fitted())
        end = walker.position + period + 1
        while (position := self._position_of(walker.form)) is None:
            if self._closed or walker.position > end:
                return None
            walker = self._stride(walker)
        return (position - walker.position) % period

    def _key(self, form: Form) -> int:
        return form.a * (self._root + 1) + form.b

    def _position_of(self, station: Form) -> float | None:
        partial = self._stations.get(self._key(station))
        return None if partial is None else partial + math.log(station.a) / 2

    def _grow(self, stations: int) -> None:
        """Extend the table, and take as the giant step a station well short of its new reach."""
        stations = min(stations, _MOST_STATIONS - len(self._stations))
        if stations <= 0:
            return
        for done in range(0, stations, 4096):
            self._walk(min(4096, stations - done))
        self._giant = self._last
        while not self._closed and self._last.position < self._giant.position + self._slack + 1:
            self._walk(8)

    def _walk(self, count: int) -> None:
        if self._closed:
            return
        effort.checkpoint()
        (a, b, c), position = self._last
        c, partial = -c, position - math.log(a) / 2
        root, real_root, stations, log = self._root, self._real_root, self._stations, math.log
        span = root + 1
        for _ in range(count):
            k = (b + root) // (2 * c)
            gap = b - c * k
            a += k * gap
            growth = (b + real_root) / c
            b -= 2 * gap
            k = (b + root) // (2 * a)
            gap = b - a * k
            c += k * gap
            partial += log(growth * (b + real_root) / (4 * a))
            b -= 2 * gap
            if a == 1:
                self._closed, self._period = True, partial
                return
            stations[a * span + b] = partial
        self._last = _Placed(Form(a, b, -c), partial + log(a) / 2)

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
                return _Placed(Form(a, b, c), math.log(ratio) / 2)
            # Written so that b − √D, which cancels, is never formed.
            factor = (abs(b) + real_root) ** 2 / abs(norm)
            ratio = ratio * factor if b > 0 else ratio / factor
            a, b = c, -b
