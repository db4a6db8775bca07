"""Finding forms on a periodic river: by walking while that is quick, else by giant steps."""

from functools import cached_property
from itertools import count

from service.arithmetic import effort
from service.arithmetic.forms import Form, form_with
from service.arithmetic.forms.composition import composed
from service.arithmetic.forms.genus import QUICK_FACTOR_DIGITS, known_characters, separated
from service.arithmetic.forms.square_roots import middle_coefficients
from service.arithmetic.integers import isqrt, longer_than
from service.arithmetic.integers.primes import factor
from service.arithmetic.limits import Limits
from service.arithmetic.rivers import walking
from service.arithmetic.rivers.infrastructure import Infrastructure
from service.arithmetic.rivers.units import fits
from service.arithmetic.rivers.walking import Meeting
from service.errors import LimitExceeded

_SHORT_WALK_RUNS = 1000
_MOST_REMEMBERED_BENDS = 200_000
# Factoring this much takes under a second, which is worth trying before a refusal.
_LAST_RESORT_FACTOR_DIGITS = 50


class RiverSearch:
    """Searches among the primitive bends of one non-square D > 0."""

    def __init__(self, discriminant: int, root: int, limits: Limits) -> None:
        self._discriminant, self._root, self._limits = discriminant, root, limits
        self._canonical_of: dict[Form, Form] = {}

    def _within_reach(self) -> bool:
        return not longer_than(self._discriminant, self._limits.max_infrastructure_digits)

    def _out_of_reach(self, what: str) -> LimitExceeded:
        return self._limits.exceeded(
            f"{what} within TOPOGRAPH_MAX_RIVER_RUNS={self._limits.max_river_runs} runs of the "
            "river, and D has too many digits for a full search",
            "max_infrastructure_digits",
        )

    @cached_property
    def infrastructure(self) -> Infrastructure:
        return Infrastructure(self._discriminant)

    def _distance(self, first: Form, second: Form) -> float | None:
        return self.infrastructure.locate(composed(first.mirror(), second, self._discriminant))

    def connect(self, first: Form, second: Form, with_runs: bool) -> Meeting | bool:
        """The runs between two bends; else whether they share a river all the same."""
        root, most_runs = self._root, self._limits.runs_for(self._discriminant)
        walked = walking.meet(first, second, root, min(_SHORT_WALK_RUNS, most_runs))
        if walked is not False:
            return walked is not True and walked
        if not self._within_reach():
            return self._connect_beyond_reach(first, second, most_runs)
        if separated(first, second, known_characters(self._discriminant, QUICK_FACTOR_DIGITS)):
            return False
        ahead = self._distance(first, second)
        if ahead is None:
            return False
        behind = self.infrastructure.period() - ahead
        # The matrix's entries are e^distance to within a factor of √D.
        digits = self._limits.returned_digits + self._limits.max_infrastructure_digits
        if not with_runs or not fits(min(ahead, behind), digits):
            return True
        if ahead <= behind:
            return Meeting(walking.runs_between(first, second, root), True)
        return Meeting(walking.runs_between(second, first, root), False)

    def _connect_beyond_reach(self, first: Form, second: Form, most_runs: int) -> Meeting | bool:
        if separated(first, second, known_characters(self._discriminant, 0)):
            return False
        walked = walking.meet(first, second, self._root, most_runs)
        if walked is not False:
            return walked is not True and walked
        characters = known_characters(self._discriminant, _LAST_RESORT_FACTOR_DIGITS)
        if separated(first, second, characters):
            return False
        raise self._out_of_reach("No genus character tells these forms apart, they do not meet")

    def least_bend(self, bend: Form) -> Form:
        """The canonical form of a bend's class."""
        known = self._canonical_of.get(bend)
        if known is not None:
            return known
        most_runs = self._limits.runs_for(self._discriminant)
        if self._within_reach():
            most_runs = 4000 + 4 * isqrt(self._root)
        period = walking.period(bend, self._root, most_runs)
        if period is None and not self._within_reach():
            raise self._out_of_reach("A label needs the whole period, which does not close")
        least = period.start if period else self._least_by_search(bend)
        if len(self._canonical_of) < _MOST_REMEMBERED_BENDS:
            self._canonical_of[bend] = least
        return least

    def _least_by_search(self, bend: Form) -> Form:
        """Try the bends of D in increasing order. A long period means few classes to miss."""
        discriminant, root = self._discriminant, self._root
        characters = known_characters(discriminant, QUICK_FACTOR_DIGITS)
        for a in count(1):
            effort.checkpoint()
            residues = middle_coefficients(discriminant, factor(a))
            for b in sorted((residue + root) % (2 * a) - root for residue in residues):
                candidate = form_with(a, b, discriminant)
                if (
                    b < 0
                    and candidate.is_simply_reduced()
                    and candidate.content() == 1
                    and not separated(bend, candidate, characters)
                    and self._distance(bend, candidate) is not None
                ):
                    return candidate
        raise AssertionError("unreachable: the bend is itself a candidate")
