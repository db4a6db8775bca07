"""The least bend of a river, which is its canonical form and so its label.

A short period is walked. A long one means few classes, so the bends of D are tried in increasing
order until one lies on this river.
"""

import math
from collections.abc import Iterator

from service.arithmetic import effort, grh
from service.arithmetic.forms import Form
from service.arithmetic.forms.genus import separated
from service.arithmetic.forms.square_roots import prime_form
from service.arithmetic.integers import isqrt
from service.arithmetic.integers.primes import Factors
from service.arithmetic.long_rivers.river_search import RiverSearch
from service.arithmetic.relations.prime_forms import has_prime_form, split_off
from service.arithmetic.rivers import walking
from service.arithmetic.rivers.bends import bends_in_order

_MOST_REMEMBERED_BENDS = 200_000
_FIRST_RUNS = 4000
_DISTANCE_OF_A_RUN = 1.19  # on average: Lévy's constant


class RiverLabels:
    def __init__(self, search: RiverSearch) -> None:
        self._search = search
        self._known: dict[Form, tuple[Form, str]] = {}
        self._of_prime: dict[int, list[int]] = {}

    def least_bend(self, bend: Form) -> Form:
        if bend.a == 1:
            return bend  # no other bend of D begins with 1
        if (known := self._known.get(bend)) is not None:
            if known[1] == "grh":
                grh.assume()
            return known[0]
        before = grh.mark()
        least = self._walked(bend) or self._search.with_fallback(lambda: self._searched(bend))
        if len(self._known) < _MOST_REMEMBERED_BENDS:
            self._known[bend] = least, grh.proof_since(before)
        return least

    def _walks(self) -> Iterator[int]:
        """Lengths of walks that are worth trying, each decided only once the last has failed."""
        search = self._search
        as_a_search = _FIRST_RUNS + 4 * isqrt(search.root)
        if search.is_within_reach() and not search.is_sieved():
            yield as_a_search
            return
        if search.is_within_reach():
            yield _FIRST_RUNS
        yield search.runs_before_sieving()
        if not search.is_within_reach():
            raise search.out_of_reach("A label needs the whole period, which does not close")
        most = search.limits.runs_for(search.discriminant)
        if search.is_unconditional():
            if search.period() <= as_a_search * _DISTANCE_OF_A_RUN:
                yield 2 * as_a_search
        elif search.period() <= most * math.log(search.root):
            yield most

    def _walked(self, bend: Form) -> Form | None:
        periods = (walking.period(bend, self._search.root, runs) for runs in self._walks())
        return next((period.start for period in periods if period), None)

    def _coordinates(self, form: Form, factors: Factors) -> list[int]:
        """From those of its primes, each of which is located only once."""
        table = self._search.tabled.table
        if not all(has_prime_form(table.discriminant, p) for p in factors):
            return table.locate(form).coordinates
        total = [0] * len(table.invariants)
        for p, exponent in split_off(form.a, form.b, factors)[0].items():
            if p not in self._of_prime:
                own = table.of_prime(p)
                if own is None:
                    own = table.locate(prime_form(table.discriminant, p) or form).coordinates
                self._of_prime[p] = own
            total = [x + exponent * y for x, y in zip(total, self._of_prime[p], strict=True)]
        return [x % order for x, order in zip(total, table.invariants, strict=True)]

    def _searched(self, bend: Form) -> Form:
        search, wanted, classes = self._search, None, 1
        if search.is_sieved():
            table = search.tabled.table
            classes = math.prod(table.invariants)
            if not search.is_unconditional():
                what = "The river is too long to walk for its label, and the class number"
                search.limits.require_size(classes, what, "max_label_classes")
            wanted = table.locate(bend).coordinates
        characters = search.characters()
        for tried, (candidate, factors) in enumerate(
            bends_in_order(search.discriminant, search.root)
        ):
            if separated(bend, candidate, characters):
                continue
            quotient = search.quotient(bend, candidate)
            with effort.share(tried / (tried + classes), (tried + 1) / (tried + 1 + classes)):
                effort.report(0, 1)
                if wanted is None or self._coordinates(candidate, factors) == wanted:
                    position = search.locate(quotient)
                elif search.is_unconditional():
                    position = search.confirm_no(quotient)
                else:
                    position = None
                    if search.tabled.table.proof == "grh":
                        grh.assume()
            if position is not None:
                return candidate
        raise AssertionError("unreachable: the bend is itself a candidate")
