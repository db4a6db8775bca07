"""Lets a caller bound a computation that it cannot kill, and follow one that it can.

A web thread runs arithmetic inside `Budget`. Long loops call `checkpoint`, and work that is known
to be long, or that needs PARI, calls `escalate`. Both raise `OverBudget` there, and the caller
starts again in a job. Outside a budget they do nothing.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class OverBudget(Exception):
    """The computation belongs in a process of its own."""


class Budget:
    """A context that allows this thread `seconds` of processor time."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._deadline: float | None = None

    def __enter__(self) -> None:
        self._token = _budget.set(self)

    def __exit__(self, *_: object) -> None:
        _budget.reset(self._token)

    def check(self) -> None:
        # The clock starts at the first check, which spares most requests a system call.
        now = time.thread_time()
        if self._deadline is None:
            self._deadline = now + self._seconds
        elif now > self._deadline:
            raise OverBudget


_budget: ContextVar[Budget | None] = ContextVar("budget", default=None)
_listener: ContextVar[Callable[[float], None] | None] = ContextVar("listener", default=None)


def checkpoint() -> None:
    budget = _budget.get()
    if budget is not None:
        budget.check()


def escalate() -> None:
    if _budget.get() is not None:
        raise OverBudget


def report(done: int, total: int) -> None:
    """A checkpoint that also says how far the work has come."""
    checkpoint()
    listener = _listener.get()
    if listener is not None:
        listener(done / total)


@contextmanager
def reporting_to(listener: Callable[[float], None]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
