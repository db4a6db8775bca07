"""The numbers that a question was written with. They may split what is too long to factor."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import gmpy2

from service.arithmetic import effort
from service.arithmetic.integers import fit, gcd

# Trial division finds whatever is shorter, and nothing longer could be tested for primality.
_FEWEST_BITS, _MOST_BITS = 20, 70_000
_MOST_HINTS = 4000

_known: ContextVar[tuple[int, ...] | None] = ContextVar("hints", default=None)


def begin() -> None:
    """At the start of a question. Without this, nothing is noted."""
    _known.set(())


def known() -> tuple[int, ...]:
    return _known.get() or ()


def as_argument() -> dict[str, list[int]]:
    """For a task that runs in another process."""
    return {"hints": sorted(set(known()))} if known() else {}


def note(numbers: Iterable[int]) -> None:
    earlier = _known.get()
    if earlier is not None and len(earlier) < _MOST_HINTS:
        useful = {fit(abs(n)) for n in numbers if _FEWEST_BITS < n.bit_length() <= _MOST_BITS}
        _known.set((*earlier, *sorted(useful)))


@contextmanager
def also(numbers: Iterable[int] = ()) -> Iterator[None]:
    """These, and whatever else is noted inside, are forgotten afterwards."""
    token = _known.set((*known(), *numbers))
    try:
        yield
    finally:
        _known.reset(token)


def pieces(n: int) -> Iterator[tuple[int, int]]:
    """(piece, exponent), with n > 0 as their product. No hint splits a piece further.

    >>> with also([35, 21]):
    ...     sorted(pieces(2 * 5 * 7**3 * 11))
    [(5, 1), (7, 1), (7, 2), (22, 1)]
    """
    pending = [(n, 1)]
    while pending:
        effort.checkpoint()
        part, power = pending.pop()
        if divisor := next((d for hint in known() if 1 < (d := gcd(part, hint)) < part), 0):
            rest, count = gmpy2.remove(part, divisor)
            pending += [(divisor, power * count), (fit(rest), power)]
        elif part > 1:
            yield part, power
