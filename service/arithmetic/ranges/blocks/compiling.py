"""How this folder's functions are compiled. They use 64-bit integers, enough for |D| ≤ 2·10¹²."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import numba
import numpy as np
from numpy.typing import NDArray

from service.arithmetic.machine_code import compiled
from service.arithmetic.ranges.blocks import digest

Function = TypeVar("Function", bound=Callable[..., Any])
Triple: TypeAlias = tuple[int, int, int]
Array: TypeAlias = NDArray[np.int64]

# Numba compiles a function anew for each literal that it is given. This makes one a plain integer.
plain: Any = np.int64
_compile: Any = numba.njit


def inner(function: Function) -> Function:
    """For a function that only compiled code calls. Without wrappers it compiles twice as fast."""
    return _compile(error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True)(function)


def entry(function: Function) -> Function:
    """For a function that Python calls.

    Numba watches only the function's own file, so the name of what it keeps has a digest of all.
    """
    function.__qualname__ += f"_{digest()}"
    return compiled(function, error_model="numpy")
