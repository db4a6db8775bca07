"""The regulators of many D > 0 by baby and giant steps, with NumPy taking each step for all.

It works with ideals: a form has a > 0, and a flag says whether its class has been negated.
Distances are those of `rivers/distances.py`. Forms are exact, and no product passes 2⁶³ while
D ≤ 2·10¹². A distance is a sum of doubles that errs by less than 0.001.

The table of a D holds every reduced principal form up to its *reach*, and their mirror images cover
as much behind the start. A giant step is checked to be shorter than twice the reach, so it cannot
pass over the end of the period, and the first unit that is met is the fundamental one.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from service.arithmetic import effort

# More giant steps make the tables shorter, but each costs as much as fifty baby steps.
_GIANT_STEPS = 96
_BABY_STEPS_AT_ONCE = 64
_DISTANCE_OF_A_STEP = 1.19  # on average: Lévy's constant
# An entry of a table takes about 120 bytes while it is sorted, and each search 50 ms of overhead.
_MOST_ENTRIES = 900_000
_ENTRY_BITS = 21
# The logarithm of a unit is at least 0.48.
_LEAST_UNIT = 0.4


class Regulator(NamedTuple):
    """The logarithm and the norm of the fundamental unit."""

    logarithm: float
    norm: int

    def period(self) -> float:
        return self.logarithm * (1 if self.norm > 0 else 2)


class _Forms(NamedTuple):
    """One placed form for each `lane`, which is the index of its discriminant."""

    lane: Any
    a: Any
    b: Any
    distance: Any
    is_negated: Any

    def only(self, chosen: Any) -> "_Forms":
        return _Forms(*(column[chosen] for column in self))


def _gcd_and_factors(m: Any, n: Any) -> tuple[Any, Any, Any]:
    """(g, u, v) with u·m + v·n = g > 0, for m > 0."""
    r, s = m.astype(float), n.astype(float)
    u, w = np.ones(len(m)), np.zeros(len(m))
    while (is_going := s != 0).any():
        k = np.rint(np.divide(r, s, out=np.zeros(len(m)), where=is_going))
        r, s = np.where(is_going, s, r), np.where(is_going, r - k * s, 0)
        u, w = np.where(is_going, w, u), u - k * w
    common, first = np.abs(r).astype(np.int64), (u * np.sign(r)).astype(np.int64)
    return common, first, (common - first * m) // np.where(n == 0, 1, n)


class _Search:
    """Its discriminants are in the order of decreasing `steps`, the sizes of their tables."""

    def __init__(self, discriminants: Any, steps: Any) -> None:
        self._discriminants, self._real_roots = discriminants, np.sqrt(discriminants)
        self._roots = self._real_roots.astype(np.int64)
        self.logarithms = np.zeros(len(discriminants))
        self.is_negative = np.zeros(len(discriminants), bool)
        table = _Forms(*map(np.concatenate, zip(*self._baby_steps(steps), strict=True)))
        units = table.only(np.flatnonzero((table.a == 1) & (table.distance > _LEAST_UNIT)))
        self._note(units.only(np.unique(units.lane, return_index=True)[1]))
        table = table.only(self.logarithms[table.lane] == 0)
        if len(table.lane):
            keys = self._keys(table.lane, table.a, table.b)
            order = np.argsort(keys)
            self._sorted_keys, self._table = keys[order], table.only(order)
            self._giant_steps(table)

    def _note(self, units: _Forms) -> None:
        self.logarithms[units.lane], self.is_negative[units.lane] = units.distance, units.is_negated

    def _keys(self, lane: Any, a: Any, b: Any) -> Any:
        """A form is known by a and b mod 2a, and b is the largest such below √D."""
        roots = self._roots[lane]
        return (lane << _ENTRY_BITS | a) << _ENTRY_BITS | roots - (roots - b) % (2 * a)

    def _baby_steps(self, steps: Any) -> list[_Forms]:
        """The runs of `walking.onward`, in doubles, which are quicker and here exact."""
        roots, real_roots = self._roots.astype(float), self._real_roots
        a, b = np.ones(len(roots)), roots - (roots - self._discriminants) % 2
        c, walked, parts = (self._discriminants - b * b) / 4, np.zeros(len(roots)), []
        for done in range(0, int(steps[0]), _BABY_STEPS_AT_ONCE):
            effort.checkpoint()
            n = int((steps > done).sum())
            a, b, c, walked, roots = a[:n], b[:n], c[:n], walked[:n], roots[:n]
            firsts, middles, lasts = np.empty((3, _BABY_STEPS_AT_ONCE, n))
            for row in range(_BABY_STEPS_AT_ONCE):
                firsts[row], middles[row], lasts[row] = a, b, c
                k = np.floor((b + roots) / (2 * c))
                gap = b - c * k
                a, b, c = c, b - 2 * gap, a + k * gap
            lengths = np.log((middles + real_roots[:n]) / (2 * np.sqrt(firsts * lasts)))
            ends = walked + np.cumsum(lengths, axis=0)
            walked = ends[-1]
            parts.append(
                _Forms(
                    np.tile(np.arange(n), _BABY_STEPS_AT_ONCE),
                    firsts.astype(np.int64).ravel(),
                    middles.astype(np.int64).ravel(),
                    (ends - lengths).ravel(),
                    np.repeat(np.arange(_BABY_STEPS_AT_ONCE) % 2 == 1, n),
                )
            )
        return parts

    def _product(self, x: _Forms, y: _Forms) -> _Forms:
        """As `blocks/operations.multiply`, with the distance that reducing it moves."""
        discriminants, mean = self._discriminants[x.lane], (x.b + y.b) // 2
        last = (y.b * y.b - discriminants) // (4 * y.a)
        first_common, _, v = _gcd_and_factors(x.a, y.a)
        common, u, w = _gcd_and_factors(first_common, mean)
        a1, a2 = x.a // common, y.a // common
        shift = (u * (v * (mean - y.b) % x.a) - w * (last % x.a)) % a1
        a, b = a1 * a2, y.b + 2 * a2 * shift
        c = (last * common + shift * (y.b + shift * a2)) // a1
        roots, real_roots = self._roots[x.lane], self._real_roots[x.lane]
        distance, is_negated = x.distance + y.distance, x.is_negated ^ y.is_negated
        while True:
            k = (np.maximum(roots, a) - b) // (2 * a)
            b, c = b + 2 * a * k, c + k * (b + a * k)
            is_going = (2 * a > b + roots) | (b > roots)
            if not is_going.any():
                return _Forms(x.lane, a, b, distance, is_negated)
            # Written so that b − √D, which cancels, is never formed.
            length = np.log((np.abs(b) + real_roots) / (2 * np.sqrt(np.abs(c) * a.astype(float))))
            distance = distance + length * np.sign(b) * is_going
            is_negated = is_negated ^ (is_going & (c < 0))
            a, b, c = np.where(is_going, (np.abs(c), -b, a * np.sign(c)), (a, b, c))

    def _units_at(self, walkers: _Forms, direction: int) -> _Forms:
        """For each walker that is in the table, or with −1 whose mirror image is, a unit."""
        keys = self._keys(walkers.lane, walkers.a, direction * walkers.b)
        places = np.searchsorted(self._sorted_keys, keys) % len(self._sorted_keys)
        met = self._table.only(places)
        distance = walkers.distance - direction * met.distance
        units = walkers._replace(distance=distance, is_negated=walkers.is_negated ^ met.is_negated)
        return units.only((self._sorted_keys[places] == keys) & (distance > _LEAST_UNIT))

    def _giant_steps(self, table: _Forms) -> None:
        reach = np.zeros(len(self._roots))
        np.maximum.at(reach, table.lane, table.distance)
        # Reducing a product moves it by less than log D, and a giant step is two products.
        room = reach - np.log(self._discriminants) - 1
        short = table.only(np.flatnonzero(table.distance <= room[table.lane])[::-1])
        walkers = short.only(np.unique(short.lane, return_index=True)[1])
        giants = self._product(walkers, walkers)
        for _ in range(4 * _GIANT_STEPS):
            effort.checkpoint()
            # Where both match, the mirror image may already give the unit's square.
            for direction in (-1, 1):
                self._note(self._units_at(walkers, direction))
            is_open = self.logarithms[walkers.lane] == 0
            if not is_open.any():
                return
            before, giants = walkers.only(is_open), giants.only(is_open)
            walkers = self._product(before, giants)
            is_short = walkers.distance - before.distance < 2 * reach[walkers.lane] - 1
            walkers, giants = walkers.only(is_short), giants.only(is_short)


def regulators_of(discriminants: Sequence[int], likely: Sequence[float]) -> dict[int, Regulator]:
    """`likely` is about the most that each may be. A D whose search does not end is left out.

    >>> [(round(size, 4), norm) for size, norm in regulators_of([145, 12], [9, 9]).values()]
    [(3.1798, -1), (1.317, 1)]
    """
    if not discriminants:
        return {}
    steps = _BABY_STEPS_AT_ONCE + np.array(likely) / (2 * _DISTANCE_OF_A_STEP * _GIANT_STEPS)
    order = np.argsort(-steps, kind="stable")
    ends = np.flatnonzero(np.diff(np.cumsum(steps[order]) // _MOST_ENTRIES)) + 1
    regulators: dict[int, Regulator] = {}
    for part in np.split(order, ends):
        ordered = np.array(discriminants)[part]
        search = _Search(ordered, steps[part])
        found = zip(ordered.tolist(), search.logarithms.tolist(), search.is_negative, strict=True)
        regulators |= {d: Regulator(size, -1 if minus else 1) for d, size, minus in found if size}
    return regulators
