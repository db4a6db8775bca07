"""Lets a caller bound a computation that it cannot kill, and follow one that it can.

A web thread runs arithmetic inside `Budget`. Long loops call `checkpoint`, and work that is known
to be long, or that needs PARI, calls `escalate`. Both raise `OverBudget` there, and the caller
starts again in a job. Outside a budget they do nothing.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

_MOMENT_SECONDS = 0.002


class OverBudget(Exception):
    """The computation belongs in a process of its own."""


class Budget:
    """A context that allows this thread `seconds` of processor time.

    Work that goes on for more than a moment does so inside `turn`.
    """

    def __init__(
        self, seconds: float, turn: Callable[[], AbstractContextManager[None]] = nullcontext
    ) -> None:
        self._seconds, self._new_turn = seconds, turn
        self._started: float | None = None
        self._turn: AbstractContextManager[None] | None = None

    def __enter__(self) -> None:
        self._token = _budget.set(self)

    def __exit__(self, *_: object) -> None:
        _budget.reset(self._token)
        self.end_turn()

    def end_turn(self) -> None:
        if self._turn is not None:
            self._turn.__exit__(None, None, None)
            self._turn = None

    def check(self) -> None:
        # The clock starts at the first check, which spares most requests a system call.
        now = time.thread_time()
        if self._started is None:
            self._started = now
        elif now > self._started + self._seconds:
            raise OverBudget
        elif self._turn is None and now > self._started + _MOMENT_SECONDS:
            self._turn = self._new_turn()
            self._turn.__enter__()


_budget: ContextVar[Budget | None] = ContextVar("budget", default=None)
_listener: ContextVar[Callable[[float], None] | None] = ContextVar("listener", default=None)


def checkpoint() -> None:
    budget = _budget.get()
    if budget is not None:
        budget.check()


def rest() -> None:
    """Before waiting for something else than the processor."""
    if (budget := _budget.get()) is not None:
        budget.end_turn()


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
