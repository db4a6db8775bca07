"""How often a definite form takes each value: the coefficients of its theta series."""

from service.arithmetic.forms import Form
from service.arithmetic.integers import isqrt, pari
from service.errors import CheckFailed


def _moments(form: Form, bound: int) -> tuple[int, int]:
    """The number of points with a value up to the bound, and the sum of those values."""
    (a, b, c), size = form, -form.discriminant()
    points = total = 0
    highest = isqrt(4 * a * bound // size)
    for y in range(-highest, highest + 1):
        reach = isqrt(4 * a * bound - size * y * y)
        low, high = -((b * y + reach) // (2 * a)), (reach - b * y) // (2 * a)
        squares = high * (high + 1) * (2 * high + 1) - (low - 1) * low * (2 * low - 1)
        count = high - low + 1
        points += count
        total += a * (squares // 6) + b * y * ((low + high) * count // 2) + c * y * y * count
    return points, total


def theta_series(reduced: Form, bound: int) -> list[int]:
    """The numbers of representations of 0, 1, …, bound by a reduced positive form.

    >>> theta_series(Form(1, 1, 1), 7)
    [1, 6, 0, 6, 6, 0, 0, 12]
    """
    import numpy as np

    a, b, c = reduced
    counts = np.zeros(bound + 1, np.int64)
    counts[0] = 1
    if c <= bound:
        hessian = pari.library().matrix(2, 2, [int(n) for n in (2 * a, b, b, 2 * c)])
        # The flags ask for the values of half the Hessian, as machine words.
        counts[1:] = hessian.qfrep(bound, 3).python_list_small()
        counts[1:] *= 2
    elif a <= bound:  # off the line y = 0, no value is below c
        counts[int(a) * np.arange(1, isqrt(bound // a) + 1) ** 2] = 2
    if (int(counts.sum()), int(counts @ np.arange(bound + 1))) != _moments(reduced, bound):
        raise CheckFailed("A theta series failed its check. Please report it.")
    return counts.tolist()
