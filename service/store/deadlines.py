"""Deadlines for PostgreSQL that hold even when the server is frozen and answers nothing.

No timeout of the server's can fire then, and TCP sees no fault. So a thread of ours shuts the
socket, and the statement that waits on it fails.
"""

import contextlib
import os
import socket
import threading
import time
from collections.abc import Iterator
from typing import Any

_LOOK_SECONDS = 0.2


class Watchdog:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        # By thread: when it must be done, and the driver's connection that it uses.
        self._watched: dict[int, tuple[float, list[Any]]] = {}
        self._is_running = False

    @contextlib.contextmanager
    def deadline(self, seconds: float) -> Iterator[None]:
        thread = threading.get_ident()
        with self._lock:
            outer = self._watched.get(thread)
            self._watched[thread] = (time.monotonic() + seconds, [])
            if not self._is_running:
                self._is_running = True
                threading.Thread(target=self._watch, daemon=True).start()
        try:
            yield
        finally:
            with self._lock:
                del self._watched[thread]
                if outer is not None:
                    self._watched[thread] = outer

    def attach(self, connection: Any, *_: object) -> None:
        if watched := self._watched.get(threading.get_ident()):
            watched[1][:] = [connection]

    def detach(self, *_: object) -> None:
        """Before the connection goes back to the pool, where another thread may take it."""
        with self._lock:
            self.attach(None)

    def _watch(self) -> None:
        while True:
            time.sleep(_LOOK_SECONDS)
            with self._lock:
                if not self._watched:
                    self._is_running = False
                    return
                for deadline, connections in self._watched.values():
                    if time.monotonic() > deadline and connections and connections[0]:
                        _shut(connections.pop())


def _shut(connection: Any) -> None:
    with contextlib.suppress(Exception), socket.socket(fileno=os.dup(connection.fileno())) as own:
        own.shutdown(socket.SHUT_RDWR)
