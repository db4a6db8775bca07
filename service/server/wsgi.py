"""Running the application on a request that has arrived whole. Nothing here touches a socket."""

import contextvars
import io
import logging
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from email.utils import formatdate
from functools import lru_cache
from typing import IO, Any
from urllib.parse import unquote_to_bytes

import orjson
from gunicorn.asgi.parser import PythonProtocol
from werkzeug.wsgi import FileWrapper

from service.errors import Problem

Environ = dict[str, Any]
Application = Callable[[Environ, Callable[..., Any]], Iterable[bytes]]

_LOOPBACK = ("127.0.0.1", "::1")
_CONSTANTS = {
    "wsgi.version": (1, 0),
    "wsgi.url_scheme": "http",
    "wsgi.errors": sys.stderr,
    "wsgi.multithread": True,
    "wsgi.multiprocess": True,
    "wsgi.run_once": False,
    "wsgi.file_wrapper": lambda file, _: FileWrapper(file, 2**16),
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
        "QUERY_STRING": query.decode(),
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


def refusal(problem: Problem) -> bytes:
    """A whole response, for a request that never reaches the application."""
    body = orjson.dumps(problem.document())
    head = (
        f"HTTP/1.1 {problem.status} {problem.title}\r\nConnection: close\r\n"
        f"Content-Type: application/problem+json\r\nContent-Length: {len(body)}\r\n\r\n"
    )
    return head.encode() + body


class Call:
    """One request and its response. Each `step` runs in a thread, and gives bytes to send.

    Between steps the call holds no thread, so it may wait for a slow client.
    """

    def __init__(self, application: Application, environ: Environ, keep_alive: bool) -> None:
        self._application, self._environ = application, environ
        self._body: Iterable[bytes] = ()
        self._pieces: Iterator[bytes] | None = None
        self._head = b""
        self._left: int | None = None
        self._is_chunked = False
        self.client = environ.get("HTTP_AUTHORIZATION") or (
            environ["REMOTE_ADDR"],
            environ.get("HTTP_X_FORWARDED_FOR"),
        )
        self.keep_alive, self.is_done = keep_alive, False
        self.size: int | None = 0

    def _start_response(self, status: str, headers: list[tuple[str, str]], _: Any = None) -> None:
        length = next((value for name, value in headers if name == "Content-Length"), None)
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

    def step(self) -> bytes:
        is_first = self._pieces is None
        try:
            return self._first() if is_first else self._next()
        except Exception as error:
            if not isinstance(error, Problem):
                log.exception("A request failed outside the application.")
            # Without its last chunk, the client knows that the answer was broken off.
            self.keep_alive = False
            self.close()
            fault = Problem("The request met a fault, which is logged. Please report it.")
            return refusal(fault) if is_first else b""

    def _first(self) -> bytes:
        # In a context of its own, so that the thread keeps nothing of the request.
        self._body = contextvars.Context().run(
            self._application, self._environ, self._start_response
        )
        self._environ["wsgi.input"].close()
        self._pieces = filter(None, self._body)
        return self._head if self._left is None else self._head + self._next()

    def _next(self) -> bytes:
        assert self._pieces is not None
        piece = b"" if self._left == 0 else next(self._pieces, b"")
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
