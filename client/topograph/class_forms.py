"""The forms of a group's classes, fetched when one is first needed and then many at a time."""

import time
from collections import deque
from collections.abc import Callable
from itertools import islice
from typing import Any

from topograph import answers
from topograph.errors import DifferentGroups, InvalidInput, NotApplicable
from topograph.lattices import Vector

Fetch = Callable[..., answers.Elements]

MOST_AT_ONCE = 10_000
_GROWTH = 25
# A label on a long river takes a search, so a request asks for only as many as come in this time.
_SECONDS_FOR_A_REQUEST = 3


class ClassForms:
    """`recent` are the classes that were made last, whose forms are likely to be wanted next."""

    def __init__(self, group: answers.ClassGroup, fetch: Fetch) -> None:
        self.generators, self.recent = group.generators, deque[Vector](maxlen=2 * MOST_AT_ONCE)
        self._fetch, self._known = fetch, dict[Vector, answers.ElementOfGroup]()
        self._at_once = 8 if group.discriminant > 10**10 else 400

    def _fetched(self, **question: Any) -> list[Vector]:
        found = self._fetch(**question)
        if found.generators != self.generators:
            raise DifferentGroups(
                {"detail": "The service now has other generators for this D. Call group(D) again."}
            )
        vectors = [tuple(item.exponents) for item in found.items]
        self._known.update(zip(vectors, found.items, strict=True))
        return vectors

    def of(self, exponents: Vector) -> answers.ElementOfGroup:
        if exponents not in self._known:
            recent, started = list(self.recent), time.monotonic()
            place = recent.index(exponents) if exponents in recent else len(recent)
            likely = dict.fromkeys([exponents, *recent[place:], *reversed(recent[:place])])
            wanted = list(
                islice((each for each in likely if each not in self._known), self._at_once)
            )
            self._fetched(exponents=wanted)
            affordable = len(wanted) * _SECONDS_FOR_A_REQUEST / (time.monotonic() - started + 1e-3)
            self._at_once = max(1, min(int(affordable), _GROWTH * self._at_once, MOST_AT_ONCE))
        return self._known[exponents]

    def exponents_of(self, forms: list[Any]) -> list[Vector]:
        return self._fetched(forms=forms)

    def exponents_if_member(self, form: Any) -> Vector | None:
        """None for a form that is not in the group. Text that is no form at all is an error."""
        try:
            return self.exponents_of([form])[0]
        except NotApplicable:
            return None
        except InvalidInput as refusal:
            if "discriminant" not in refusal.problem:
                raise
            return None
