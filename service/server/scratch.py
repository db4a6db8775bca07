"""The folders that a running service writes to. Systems clean the temporary one at any time."""

import contextlib
import fcntl
import os
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

# Nothing there is cleaned by age, and a busy disk does not stall it.
IN_MEMORY = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None

_METRICS = "PROMETHEUS_MULTIPROC_DIR"
_PREFIX, _LOCK = "topograph-metrics-", "held"


def _remove_abandoned(beside: Path) -> None:
    """Those of services that were killed."""
    for lock in beside.glob(f"{_PREFIX}*/{_LOCK}"):
        with contextlib.suppress(OSError), lock.open() as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            shutil.rmtree(lock.parent)


@contextlib.contextmanager
def metrics_folder() -> Iterator[None]:
    """Where the web processes keep their counters. Forked children leave it to their master."""
    folder, master = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=IN_MEMORY)), os.getpid()
    os.environ[_METRICS] = str(folder)
    _remove_abandoned(folder.parent)
    # It gets its name only once it is locked, so no other service takes it for abandoned.
    with (folder / "new").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        (folder / "new").rename(folder / _LOCK)
        try:
            yield
        finally:
            if os.getpid() == master:
                shutil.rmtree(folder, ignore_errors=True)


def restore() -> None:
    for folder in (tempfile.gettempdir(), os.environ[_METRICS]):
        with contextlib.suppress(OSError):
            os.makedirs(folder, 0o700, exist_ok=True)


def has_lost_counters() -> bool:
    """A process cannot link its deleted files again, so it must make way for a new one."""
    return not Path(os.environ[_METRICS], f"counter_{os.getpid()}.db").exists()
