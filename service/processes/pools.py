"""Pools of processes that are safe for PARI and that never outlive their parent."""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from multiprocessing.connection import wait
from typing import Any

from pebble import ProcessPool

from service.processes import memory

_PR_SET_PDEATHSIG = 1


def new_pool(size: int, initializer: Callable[..., None], *arguments: Any) -> ProcessPool:
    """Start it from a thread that outlives it: Linux ties the processes to that thread."""
    # NumPy would otherwise start a thread for each core in every process.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    context: Any = multiprocessing.get_context("spawn")
    return ProcessPool(size, initializer=_start, initargs=(initializer, arguments), context=context)


def _start(initializer: Callable[..., None], arguments: tuple[Any, ...]) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    # This covers other systems, and a parent that died before the line above.
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    os.nice(5)
    memory.collect_seldom()
    initializer(*arguments)
    # Set last, since PARI installs its own. A handler in Python could not interrupt a C call.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent is not None:
        wait([parent.sentinel])
        os._exit(1)
