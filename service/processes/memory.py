"""When memory is collected, and handed back to the system, which glibc does not do by itself."""

import ctypes
import gc

_trim = getattr(ctypes.CDLL(None), "malloc_trim", None)
_tune = getattr(ctypes.CDLL(None), "mallopt", None)
_M_MMAP_THRESHOLD, _M_ARENA_MAX = -3, -8


def share_one_heap() -> None:
    """Otherwise each thread keeps a heap as large as the largest result that it has handled."""
    if _tune is not None:
        _tune(_M_ARENA_MAX, 1)
        # Left to itself the threshold rises, and large buffers then leave holes in that heap.
        _tune(_M_MMAP_THRESHOLD, 2**20)


def collect_seldom() -> None:
    """For work that makes many rows and few cycles. A full collection even walks all of Numba."""
    gc.set_threshold(50_000)


def give_back() -> None:
    if _trim is not None:
        _trim(0)
