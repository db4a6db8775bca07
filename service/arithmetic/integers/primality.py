"""Proving long primes, at once or only when the answer turns out to need it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache

from service.arithmetic.integers import pari
from service.errors import CheckFailed

_postponed: ContextVar[set[int] | None] = ContextVar("unproved_primes", default=None)


@lru_cache(maxsize=16)
def prove(p: int) -> None:
    if not pari.library()(p).isprime():
        raise CheckFailed("A probable prime is composite. That is news: please report it.")


def rely_on(p: int) -> None:
    """For a number that has passed the Baillie–PSW test, which is a proof below 2⁶⁴."""
    if p.bit_length() <= 64:
        return
    if (postponed := _postponed.get()) is None:
        prove(p)
    else:
        postponed.add(p)


def is_postponed() -> bool:
    return _postponed.get() is not None


@contextmanager
def postponing() -> Iterator[set[int]]:
    """The primes that are relied on inside are only gathered. Store nothing that rests on them."""
    token = _postponed.set(unproved := set[int]())
    try:
        yield unproved
    finally:
        _postponed.reset(token)
