"""What one formula gave, beside what it should give."""

from typing import NamedTuple

from service.arithmetic.integers import Rational
from service.arithmetic.limits import Limits
from service.arithmetic.series import require_terms

_DEFAULT_DEPTH = 12
_DEFAULT_TERMS = 2 * 10**7


class Formula(NamedTuple):
    name: str
    quantity: str
    value: int | float | Rational
    expected: int | float | Rational
    exact: bool = True
    depth: int | None = None


def series_depth(depth: int | None, trees: int, limits: Limits) -> int:
    """The depth asked for, or else the default, lowered where D has very many trees."""
    if depth is None:
        affordable = min(_DEFAULT_TERMS, limits.max_series_terms) // trees
        depth = max(0, min(_DEFAULT_DEPTH, affordable.bit_length() - 1))
    require_terms(trees, depth, limits)
    return depth
