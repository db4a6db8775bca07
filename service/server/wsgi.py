"""Running the application on a request that has arrived whole. Nothing here touches a socket."""

import contextvars
import io
import logging
import re
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from email.utils import formatdate
from functools import lru_cache
from itertools import chain
from typing import IO, Any
from urllib.parse import unquote_to_bytes

import orjson
from gunicorn.asgi.parser import PythonProtocol
from werkzeug.wsgi import FileWrapper

from service.errors import Problem

Environ = dict[str, Any]
Application = Callable[[Environ, Callable[..., Any]], Iterable[bytes]]

_LOOPBACK = ("127.0.0.1", "::1")
_LINE_BREAK = re.compile("[\r\n]")
_CONSTANTS = {
    "wsgi.version": (1, 0),
    "wsgi.url_scheme": "http",
    "wsgi.errors": sys.stderr,
    "wsgi.multithread": True,
    "wsgi.multiprocess": True,
    "wsgi.run_once": False,
    "wsgi.file_wrapper": lambda file, block_size=0: FileWrapper(file, 2**16),
    # Reading the body never waits for the client.
    "topograph.buffered": True,
}

log = logging.getLogger(__name__)


def environ_of(
    head: PythonProtocol, body: IO[bytes] | None, size: int, peer: str, local: tuple[str, int]
) -> Environ:
    target = head.path
    if not target.startswith(b"/"):
        target = b"/" + b"".join(target.split(b"/", 3)[3:])
    path, _, query = target.partition(b"#")[0].partition(b"?")
    environ: Environ = {
        **_CONSTANTS,
        "REQUEST_METHOD": head.method.decode(),
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote_to_bytes(path).decode("latin-1"),
        "QUERY_STRING": query.decode("latin-1"),
        "SERVER_PROTOCOL": f"HTTP/1.{head.http_version[1]}",
        "SERVER_NAME": local[0],
        "SERVER_PORT": str(local[1]),
        "REMOTE_ADDR": peer,
        "CONTENT_LENGTH": str(size),
        "wsgi.input": body or io.BytesIO(),
    }
    for name, value in head.headers:
        if name == b"content-type":
            environ["CONTENT_TYPE"] = value.decode("latin-1")
        elif name == b"script_name" and peer in _LOOPBACK:  # as gunicorn's own workers take it
            environ["SCRIPT_NAME"] = value.decode("latin-1")
        # With an underscore, a name could pass for one that a proxy vouches for.
        elif b"_" not in name and name not in (b"content-length", b"transfer-encoding"):
            key, text = "HTTP_" + name.decode().upper().replace("-", "_"), value.decode("latin-1")
            environ[key] = f"{environ[key]},{text}" if key in environ else text
    return environ


@lru_cache(1)
def _date(second: int) -> str:
    return formatdate(second, usegmt=True)


def refusal(problem: Problem, is_head: bool = False) -> bytes:
    """A whole response, for a request that never reaches the application."""
    body = orjson.dumps(problem.document())
    head = (
        f"HTTP/1.1 {problem.status} {problem.title}\r\nConnection: close\r\n"
        f"Date: {_date(int(time.time()))}\r\n"
        f"Content-Type: application/problem+json\r\nContent-Length: {len(body)}\r\n\r\n"
    )
    return head.encode() + (b"" if is_head else body)


class Call:
    """One request and its response. Each `step` runs in a thread, and gives bytes to send.

    Between steps the call holds no thread, so it may wait for a slow client.
    """

    def __init__(self, application: Application, environ: Environ, keep_alive: bool) -> None:
        self._application, self._environ = application, environ
        self._body: Iterable[bytes] = ()
        self._pieces: Iterator[bytes] = iter(())
        self._head, self._has_begun = b"", False
        self._written: deque[bytes] = deque()
        # Its own, so that a thread keeps nothing of the request, and a stream keeps all of it.
        self._context = contextvars.Context()
        self._left: int | None = None
        self._is_chunked = False
        self.client = environ.get("HTTP_AUTHORIZATION") or (
            environ["REMOTE_ADDR"],
            environ.get("HTTP_X_FORWARDED_FOR"),
        )
        self.keep_alive, self.is_done = keep_alive, False
        self.size: int | None = 0

    def _start_response(
        self, status: str, headers: list[tuple[str, str]], exc_info: Any = None
    ) -> Callable[[bytes], None]:
        if exc_info is not None and self._has_begun:
            raise exc_info[1].with_traceback(exc_info[2])
        if exc_info is None and self._head:
            raise RuntimeError("start_response was called twice.")
        if _LINE_BREAK.search("".join(chain([status], *headers))):
            raise ValueError("A header holds a line break.")
        length = next((value for name, value in headers if name.lower() == "content-length"), None)
        is_empty = self._environ["REQUEST_METHOD"] == "HEAD" or status[:3] in ("204", "304")
        self.size = self._left = 0 if is_empty else None if length is None else int(length)
        is_modern = self._environ["SERVER_PROTOCOL"] != "HTTP/1.0"
        self._is_chunked = self._left is None and is_modern
        self.keep_alive &= self._left is not None or is_modern
        lines = [
            f"HTTP/1.1 {status}\r\nDate: {_date(int(time.time()))}\r\n",
            "Connection: keep-alive\r\n" if self.keep_alive else "Connection: close\r\n",
            "Transfer-Encoding: chunked\r\n" * self._is_chunked,
            *[f"{name}: {value}\r\n" for name, value in headers],
            "\r\n",
        ]
        self._head = "".join(lines).encode("latin-1")
        return self._written.append

    def step(self) -> bytes:
        try:
            return self._context.run(self._next if self._has_begun else self._first)
        except Exception as error:
            if not isinstance(error, Problem):
                log.exception("A request failed outside the application.")
            # Without its last chunk, the client knows that the answer was broken off.
            self.keep_alive = False
            self.close()
            fault = Problem("The request met a fault, which is logged. Please report it.")
            return (
                b""
                if self._has_begun
                else refusal(fault, self._environ["REQUEST_METHOD"] == "HEAD")
            )

    def _first(self) -> bytes:
        self._body = self._application(self._environ, self._start_response)
        self._pieces = self._all_pieces(iter(self._body))
        # An application may start its response as late as with its first piece.
        if not self._head:
            self._pieces = chain([next(self._pieces, b"")], self._pieces)
        if not self._head:
            raise RuntimeError("start_response was never called.")
        first = b"" if self._left is None else self._next()
        self._has_begun = True
        return self._head + first

    def _all_pieces(self, body: Iterator[bytes]) -> Iterator[bytes]:
        """Those that are given to `write` come before the next of the body."""
        for piece in chain([b""], body, [b""]):
            self._written.append(piece)
            while self._written:
                yield from filter(None, [self._written.popleft()])

    def _next(self) -> bytes:
        piece = b"" if self._left == 0 else next(self._pieces, b"")[: self._left]
        if self._left is not None:
            self._left -= len(piece)
            self.keep_alive &= bool(piece) or self._left == 0
        if not piece or self._left == 0:
            self.close()
        return b"%x\r\n%s\r\n" % (len(piece), piece) if self._is_chunked else piece

    def close(self) -> None:
        self.is_done = True
        self._environ["wsgi.input"].close()
        body, self._body, self._pieces = self._body, (), iter(())
        if hasattr(body, "close"):
            body.close()
