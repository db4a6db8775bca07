"""The one door to PARI. It crashes when called from a thread, so only job processes pass."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from service.arithmetic import effort

_STACK_BYTES = 16 * 2**20
# Only address space is reserved; the job runner enforces the real limit on memory.
_MOST_STACK_BYTES = 8 * 2**30


def library() -> Any:
    """PARI. Give it integers only: a string would reach its parser."""
    effort.escalate()
    return _load()


@contextmanager
def knowing(primes: Iterable[int]) -> Iterator[None]:
    """Inside, PARI divides by these first when it factors, and takes them for primes."""
    known = library()([int(p) for p in primes if p.bit_length() > 16])
    known.addprimes()
    try:
        yield
    finally:
        known.removeprimes()


@cache
def _load() -> Any:
    from cypari import pari

    pari.default("debugmem", 0)
    pari.allocatemem(_STACK_BYTES, _MOST_STACK_BYTES, silent=True)
    # An unconditional answer must not rest on a probable prime.
    pari.default("factor_proven", 1)
    return pari
