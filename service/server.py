"""gunicorn, with the job runner as one more supervised child."""

import contextlib
import logging
import os
import shutil
import tempfile
from typing import Any

import orjson
from gunicorn import util
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter
from gunicorn.glogging import Logger
from gunicorn.http import message
from gunicorn.http.errors import LimitRequestHeaders, LimitRequestLine, ParseException
from gunicorn.workers.gthread import ThreadWorker

from service.catalog import PERFORMER
from service.errors import BodyTooLarge, MalformedRequest, Problem
from service.jobs import memory
from service.jobs.supervision import RunnerProcess
from service.settings import Settings

# More than may wait for jobs, so that a waiting request blocks no other.
_THREADS = 128

log = logging.getLogger(__name__)


class JsonLogger(Logger):  # type: ignore[misc]
    def setup(self, cfg: Any) -> None:
        self.error_log.propagate = True

    def access(self, *_: Any) -> None:
        """The application writes the line for each request."""


class Worker(ThreadWorker):  # type: ignore[misc]
    def handle_exit(self, sig: int, frame: Any) -> None:
        self._drain()
        super().handle_exit(sig, frame)

    def is_parent_alive(self) -> bool:
        alive = super().is_parent_alive()
        if not alive:
            self._drain()
        return alive

    def murder_pending(self) -> None:
        """A connection that has sent nothing yet does not hold up a shutdown."""
        if not self.alive:
            for connection in self.pending_conns:
                connection.timeout = 0
        super().murder_pending()

    def _drain(self) -> None:
        if getattr(self, "wsgi", None) is not None:
            self.wsgi.extensions["desk"].jobs.drain()

    def handle_error(self, req: Any, client: Any, addr: Any, exc: Exception) -> None:
        """gunicorn's own answers in HTML, and logs the offending header, which may hold a token."""
        problem: Problem
        if isinstance(exc, LimitRequestLine):
            problem = BodyTooLarge("The URL is too long. TOPOGRAPH_MAX_DIGITS bounds its integers.")
        elif isinstance(exc, LimitRequestHeaders):
            problem = MalformedRequest("Send at most 100 headers, of at most 8,190 bytes each.")
        elif isinstance(exc, ParseException):
            problem = MalformedRequest(f"This is not valid HTTP ({type(exc).__name__}).")
        else:
            log.error("A request failed outside the application.", exc_info=exc)
            problem = Problem("The request met a fault, which is logged. Please report it.")
        body = orjson.dumps(problem.document())
        head = (
            f"HTTP/1.1 {problem.status} {problem.title}\r\nConnection: close\r\n"
            f"Content-Type: application/problem+json\r\nContent-Length: {len(body)}\r\n\r\n"
        )
        with contextlib.suppress(OSError):
            util.write_nonblock(client, head.encode() + body)


class _Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, settings: Settings, options: dict[str, Any], loopback_only: bool) -> None:
        self._settings, self._options, self._loopback_only = settings, options, loopback_only
        self.runner = None if settings.broker_url else RunnerProcess(settings, PERFORMER)
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        # Imported in each worker, so that the master stays small.
        from service.app import build_app

        return build_app(self._settings, self.runner, self._loopback_only)


class _Supervisor(Arbiter):  # type: ignore[misc]
    def manage_workers(self) -> None:
        if self.app.runner is not None:
            self.app.runner.keep_alive()
        super().manage_workers()

    def stop(self, graceful: bool = True) -> None:
        if self.app.runner is not None:
            self.app.runner.begin_to_stop()
        super().stop(graceful)
        if self.app.runner is not None:
            self.app.runner.stop()


def serve(settings: Settings, host: str, port: int, workers: int, loopback_only: bool) -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    metrics_folder = os.environ["PROMETHEUS_MULTIPROC_DIR"] = tempfile.mkdtemp(prefix="topograph-")
    # A form may stand in a URL. gunicorn offers no bound between 8,190 bytes and none at all.
    longest_line = message.MAX_REQUEST_LINE = 4 * settings.max_digits + 8190
    options = {
        "bind": f"[{host.strip('[]')}]:{port}" if ":" in host else f"{host}:{port}",
        "workers": workers,
        "worker_class": Worker,
        "logger_class": JsonLogger,
        "threads": _THREADS,
        "keepalive": 15,
        "graceful_timeout": 20,
        "limit_request_line": longest_line,
        "control_socket_disable": True,
        # Workers touch a file there all the time, and on a busy disk that stalls them.
        "worker_tmp_dir": "/dev/shm" if os.access("/dev/shm", os.W_OK) else None,
        "proc_name": "topograph",
    }
    master = os.getpid()
    memory.share_one_heap()
    try:
        _Supervisor(_Server(settings, options, loopback_only)).run()
    finally:
        if os.getpid() == master:
            shutil.rmtree(metrics_folder, ignore_errors=True)
