"""Class numbers and class groups for many neighbouring discriminants at once.

Forms are counted for the whole block in one pass. Each group is then built by compiled code that
follows `class_data.basis_of` step by step, so both give the same generators.
"""

import hashlib
import math
import os
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from service.arithmetic.class_numbers.enumeration import PROVED_BOUND

# Counting a block takes time in proportion to |D|, whatever its width.
COUNTED_BLOCKS = PROVED_BOUND
WIDEST_BLOCK = 2**17
_LOADING_SECONDS, _COMPILING_SECONDS = 1.5, 35


@cache
def digest() -> str:
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    return hashlib.sha256(sources).hexdigest()[:12]


def _is_compiled() -> bool:
    """Looks where Numba keeps machine code, since asking it would take half a second."""
    users_own = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "numba"
    places = os.environ.get("NUMBA_CACHE_DIR"), Path(__file__).parent, users_own
    return any(any(Path(place).glob(f"*/*fill_{digest()}*.nbi")) for place in places if place)


def seconds_to_load() -> float:
    if f"{__name__}.counting" in sys.modules:
        return 0
    return _LOADING_SECONDS if _is_compiled() else _COMPILING_SECONDS


def seconds_for(block: Sequence[int]) -> float:
    """Roughly: counting the forms, and for D > 0 walking every river."""
    size, width = max(-block[0], block[-1]), block[-1] - block[0]
    walking = 4e-8 * len(block) * math.sqrt(size) if block[0] > 0 else 0
    return 0.01 + 2e-9 * size + 1e-9 * width * math.sqrt(size) + walking


def neighbours(discriminants: Sequence[int]) -> Iterator[list[int]]:
    """Increasing discriminants, in blocks of one sign."""
    block: list[int] = []
    for d in discriminants:
        if block and (d - block[0] >= WIDEST_BLOCK or block[0] < 0 < d):
            yield block
            block = []
        block.append(d)
    if block:
        yield block
