"""Every class of a small non-square discriminant, primitive or not, with no hypothesis."""

from typing import NamedTuple

from service.arithmetic.forms import Form
from service.arithmetic.forms.square_roots import leading_pairs
from service.arithmetic.integers import isqrt
from service.arithmetic.rivers.walking import Period, onward

# Up to here the generators for D > 0 are canonical forms, which takes walking their rivers.
COUNTING_BOUND = 10**9
# Up to here a field's class number is counted or bounded by a count, and so is unconditional.
PROVED_BOUND = 2 * 10**9


def reduced_forms(discriminant: int) -> list[Form]:
    """Theorem 6.5: one positive reduced form for each class of D < 0, sorted.

    >>> reduced_forms(-31)
    [Form(a=1, b=1, c=8), Form(a=2, b=-1, c=4), Form(a=2, b=1, c=4)]
    """
    forms = []
    for a, b in leading_pairs(discriminant, isqrt(-discriminant // 3)):
        if b > a:
            b -= 2 * a
        c = (b * b - discriminant) // (4 * a)
        if c > a or (c == a and b >= 0):
            forms.append(Form(a, b, c))
    return sorted(forms)


class Cycles(NamedTuple):
    """The periods by canonical form, and the canonical form of each bend by (a, |b|)."""

    periods: list[Period]
    canonical_of: dict[tuple[int, int], Form]


def all_cycles(discriminant: int) -> Cycles:
    """Theorem 6.15: one period for each class of a non-square D > 0.

    A G-reduced form has |ac| < D/4, so each river passes a region of size below √D/2 at a bend.

    >>> len(all_cycles(96).periods)
    6
    """
    root = isqrt(discriminant)
    cycles = Cycles([], {})
    for size, residue in leading_pairs(discriminant, root // 2):
        b = root - (root - residue) % (2 * size)
        other = (discriminant - b * b) // (4 * size)
        for a, c in ((size, other), (other, size)):
            if (a, b) not in cycles.canonical_of:
                _add_cycle(cycles, Form(a, -b, -c), root)
    cycles.periods.sort()
    return cycles


def _add_cycle(cycles: Cycles, bend: Form, root: int) -> None:
    first = (bend.a, -bend.b)
    bends: list[tuple[int, int]] = []
    runs: list[int] = []
    least, least_at = bend, 0
    for left, right, a, b, c in onward(bend, root):
        runs += (left, right)
        bends.append((a, b))
        if (a, b) == first:
            break
        if a <= least.a and (a, -b) < least[:2]:
            least, least_at = Form(a, -b, -c), len(runs)
    cycles.periods.append(Period(least, runs[least_at:] + runs[:least_at]))
    cycles.canonical_of.update(dict.fromkeys(bends, least))
