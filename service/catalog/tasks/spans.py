"""Ranges of discriminants, with both ends included."""

from collections.abc import Iterator

from service.errors import InvalidInput, LimitExceeded
from service.settings import Settings

Span = tuple[int, int]


def require_ordered(first: int, last: int) -> None:
    if first > last:
        raise InvalidInput("from is greater than to. Swap them: a range runs upwards.")


def require_width(settings: Settings, first: int, last: int) -> None:
    require_ordered(first, last)
    if last - first > settings.max_range_width:
        raise LimitExceeded.of("The range is too wide", "max_range_width", settings.max_range_width)


def every_discriminant(first: int, last: int) -> Iterator[int]:
    return (d for d in range(first, last + 1) if d % 4 < 2)
