"""The threads that run the application, of which no one client can take all."""

import asyncio
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor

from service.server.wsgi import Call

# More than may wait for jobs, in all and for one user, so that waiting blocks nobody.
_THREADS, _THREADS_FOR_ONE = 320, 128

Deliver = Callable[[bytes], None]


class Threads:
    """Used from the event loop only."""

    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self._loop, self._pool = loop, ThreadPoolExecutor(_THREADS)
        self._running: Counter[Hashable] = Counter()
        self._waiting: dict[Hashable, deque[tuple[Call, Deliver]]] = defaultdict(deque)

    def run(self, call: Call, deliver: Deliver) -> None:
        """Take one step of the call, and then deliver its bytes on the loop."""
        if self._running[call.client] >= _THREADS_FOR_ONE:
            self._waiting[call.client].append((call, deliver))
        else:
            self._running[call.client] += 1
            self._pool.submit(self._step, call, deliver)

    def _step(self, call: Call, deliver: Deliver) -> None:
        self._loop.call_soon_threadsafe(self._finish, call.client, deliver, call.step())

    def _finish(self, client: Hashable, deliver: Deliver, data: bytes) -> None:
        self._running[client] -= 1
        if waiting := self._waiting.get(client):
            self.run(*waiting.popleft())
        elif not self._running[client]:
            del self._running[client]
            self._waiting.pop(client, None)
        deliver(data)

    def stop(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)
