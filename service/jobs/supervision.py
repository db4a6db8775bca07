"""Starting the runner's process, waking it, and starting it again if it dies."""

import contextlib
import logging
import os
import signal
import subprocess
import sys
import threading

from service.settings import Settings

# After a kill, Python's clean-up of semaphores would write lines that are not JSON.
_QUIET = {"PYTHONWARNINGS": "ignore:resource_tracker"}

log = logging.getLogger(__name__)


class RunnerProcess:
    """It is woken through a pipe that forked web workers inherit. When all its holders are gone,
    however they died, the runner reads the end of it and stops."""

    def __init__(self, settings: Settings, executor: str, only_parent: int | None = None) -> None:
        self._settings = settings
        self._arguments = [executor, *([str(only_parent)] if only_parent else [])]
        self._owner: int | None = None
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._stopped = False

    def keep_alive(self) -> None:
        """Start the runner unless it is running. Only the process that first did so may."""
        with self._lock:
            if self._owner is None:
                self._owner = os.getpid()
                self._reading_end, self._writing_end = os.pipe()
                os.set_blocking(self._writing_end, False)
            if self._stopped or self._owner != os.getpid():
                return
            if self._process is not None:
                if self._process.poll() is None:
                    return
                log.warning("The job runner died, and is being started again.")
            # -P and our own path: a folder named `service` where we stand must not be imported.
            path = os.pathsep.join(filter(None, sys.path))
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "service.jobs", *self._arguments],
                stdin=self._reading_end,
                env={**_QUIET, **os.environ, **self._settings.environment(), "PYTHONPATH": path},
            )

    def notify(self) -> None:
        self.keep_alive()
        with contextlib.suppress(BlockingIOError):  # a full pipe will wake it anyway
            os.write(self._writing_end, b".")

    def begin_to_stop(self, drains: bool = False) -> None:
        """The runner puts its jobs back in the queue: at once, or when its drain is over."""
        with self._lock:
            self._stopped = True
            if self._process is not None and self._owner == os.getpid():
                self._process.send_signal(signal.SIGTERM if drains else signal.SIGUSR1)

    def stop(self, drains: bool = False) -> None:
        self.begin_to_stop(drains)
        if self._process is not None and self._owner == os.getpid():
            try:
                self._process.wait(20 + drains * self._settings.drain_seconds)
            except subprocess.TimeoutExpired:
                self._process.kill()
