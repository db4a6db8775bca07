"""Compiling with Numba, which keeps its machine code on disk if there is a place."""

import logging
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_compile: Any = numba.njit

log = logging.getLogger(__name__)


@cache
def _complain() -> None:
    log.warning(
        "Numba has no folder to keep compiled code in, so every job process compiles it again. "
        "Set NUMBA_CACHE_DIR to a folder that can be written."
    )


def compiled(function: Function, **options: Any) -> Function:
    try:
        return _compile(cache=True, **options)(function)
    except RuntimeError:
        _complain()
        return _compile(**options)(function)
