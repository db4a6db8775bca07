"""Long computations in web threads take turns.

Threads share one interpreter. With fifty computing at once, a short request would wait for all.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from weakref import WeakValueDictionary

# Past this a computation goes ahead anyway, so that nothing can wait for ever.
_LONGEST_WAIT_SECONDS = 10


class Turns:
    def __init__(self) -> None:
        self._interpreter = threading.Semaphore()
        self._users: WeakValueDictionary[str, threading.Semaphore] = WeakValueDictionary()

    @contextmanager
    def of(self, user: str) -> Iterator[None]:
        """Each user has one computation in line, so users alternate."""
        line = (self._users.setdefault(user, threading.Semaphore()), self._interpreter)
        held = [gate for gate in line if gate.acquire(timeout=_LONGEST_WAIT_SECONDS)]
        try:
            yield
        finally:
            for gate in reversed(held):
                gate.release()
