"""The units modulo |D| that the forms of one genus represent."""

import numpy as np
from numpy.typing import NDArray

from service.arithmetic.integers import kronecker


def _table_of(character: int) -> NDArray[np.int8]:
    """Its values on one period."""
    period = abs(character)
    if period % 2 == 0:
        return np.array([kronecker(character, n) for n in range(period)], np.int8)
    table = np.full(period, -1, np.int8)
    table[np.arange(period // 2 + 1) ** 2 % period] = 1
    table[0] = 0
    return table


def residues_with(values: dict[int, int], modulus: int) -> list[int]:
    """The units at which each of the assigned characters has the given value.

    >>> residues_with({-4: 1, -3: 1, -7: 1}, 84)
    [1, 25, 37]
    """
    fits = np.ones(modulus, bool)
    if modulus % 2 == 0:
        fits[::2] = False
    for character, value in values.items():
        fits &= np.tile(_table_of(character) == value, modulus // abs(character))
    return np.flatnonzero(fits).tolist()
