"""Work on a whole range of discriminants: tables of class numbers, and precomputation."""

import math
from collections.abc import Iterator

from service.arithmetic import effort
from service.arithmetic.class_numbers import blocks, bulk
from service.arithmetic.class_numbers.class_data import ALGORITHM_VERSION
from service.arithmetic.class_numbers.counting import discriminants_in
from service.arithmetic.class_numbers.tables import class_number_table
from service.arithmetic.kinds import Kind
from service.catalog.tasks import rows
from service.catalog.tasks.workspace import Workspace, task
from service.errors import InvalidInput, LimitExceeded
from service.settings import Settings
from service.store import Row, results
from service.store.keys import key_of

Span = tuple[int, int]

_BLOCK_WIDTH = 250_000
_NARROWEST_BLOCK = 20_000
_INLINE_WIDTH = 20_000
# For so few discriminants, counting each one's classes is quicker than setting up a sieve.
_SIEVE_FROM = 24


def require_ordered(first: int, last: int) -> None:
    if first > last:
        raise InvalidInput("from is greater than to. Swap them: a range runs upwards.")


def _require_width(settings: Settings, first: int, last: int) -> None:
    require_ordered(first, last)
    if last - first > settings.max_range_width:
        raise LimitExceeded.of("The range is too wide", "max_range_width", settings.max_range_width)


def table_blocks(settings: Settings, first: int, last: int) -> list[Span]:
    _require_width(settings, first, last)
    if max(-first, last) > (most := settings.max_range_discriminant):
        raise LimitExceeded.of("The range reaches too far from 0", "max_range_discriminant", most)
    starts = range(first, max(last, first + 1), _BLOCK_WIDTH)
    return list(zip(starts, [start - 1 for start in starts[1:]] + [last], strict=True))


def _discriminants(first: int, last: int) -> Iterator[int]:
    return (d for d in range(first, last + 1) if d % 4 < 2)


@task()
def class_number_block(workspace: Workspace, first: int, last: int) -> str:
    """Lines of D,h,h*,h₁."""
    if last - first > _INLINE_WIDTH:
        effort.escalate()
    if discriminants_in(first, last) < _SIEVE_FROM:
        known = {d: workspace.kind(d).class_data() for d in _discriminants(first, last) if d}
        return "".join(f"{d},{k.primitive},{k.all},{k.wide}\n" for d, k in known.items())
    table = class_number_table(first, last)
    slices = (table[start : start + 4096] for start in range(0, len(table), 4096))
    return "".join("%d,%d,%d,%d\n" * len(part) % tuple(part.ravel().tolist()) for part in slices)


def _chunk_width(discriminant: int) -> int:
    """So that a chunk takes a few seconds, of which little goes into setting its block up."""
    size = abs(discriminant)
    if size <= blocks.COUNTED_BLOCKS:
        return max(
            _NARROWEST_BLOCK, min(size // 8000, blocks.WIDEST_BLOCK if discriminant < 0 else 0)
        )
    if size <= bulk.LARGEST:
        return 4000
    digits = math.log10(size)
    if discriminant > 0:
        return 60 if digits < 16 else 8 if digits < 26 else 4
    return 200 if digits < 20 else 40 if digits < 30 else 4


def precomputation_chunks(workspace: Workspace, first: int, last: int) -> list[Span]:
    settings = workspace.settings
    _require_width(settings, first, last)
    for end in (
        *_discriminants(first, min(first + 7, last)),
        *_discriminants(max(first, last - 7), last),
    ):
        workspace.kind(end).require_class_numbers()
    chunks: list[Span] = []
    while first <= last:
        if len(chunks) == (most := settings.max_precompute_chunks):
            raise LimitExceeded.of("The range needs too many chunks", "max_precompute_chunks", most)
        chunks.append((first, min(last, first + _chunk_width(first) - 1)))
        first = chunks[-1][1] + 1
    return chunks


def _group_is_in_reach(kind: Kind) -> bool:
    try:
        kind.require_group()
    except LimitExceeded:
        return False
    return True


@task(stores=True)
def precompute(workspace: Workspace, first: int, last: int, in_all: int = 0) -> dict[str, int]:
    """One chunk of a range with `in_all` discriminants: whatever is missing."""
    database = workspace.database
    has_group = results.stored_between(database, first, last, ALGORITHM_VERSION)
    missing = dict.fromkeys(
        d
        for d in _discriminants(first, last)
        if not has_group
        or (stored := has_group.get(key_of(d))) is None
        or (not stored and _group_is_in_reach(workspace.kind(d)))
    )
    total, written = len(missing), 0

    def save(batch: list[Row]) -> int:
        with database.transaction() as connection:
            return results.save_in_bulk(database, connection, batch)

    for batch in rows.rows_in_bulk(list(missing), workspace.limits, workspace.requested_by, in_all):
        written += save(batch)
        for row in batch:
            del missing[row["discriminant"]]
        effort.report(total - len(missing), total)
    with effort.share(1 - len(missing) / (total or 1), 1):
        rest = [
            rows.discriminant_row(workspace.kind(d), workspace.requested_by)
            for d in effort.steps(list(missing))
        ]
    return {"computed": written + save(rest)}
