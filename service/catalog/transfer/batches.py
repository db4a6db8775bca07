"""Checking many records: on every core, and as a block wherever they lie close together."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from contextlib import suppress
from itertools import chain, islice
from operator import itemgetter
from typing import Any

import orjson

from service.arithmetic.class_numbers import blocks
from service.arithmetic.integers import pari
from service.arithmetic.limits import Limits
from service.catalog.tasks import rows
from service.catalog.transfer.checking import Checked, Record, check, provenance_of
from service.errors import Problem
from service.jobs.processes import new_pool
from service.settings import Settings
from service.store import Row
from service.store.tables import PROVENANCE, discriminants

_BATCH_BYTES = 2**24
# What a record takes of a batch, by the size of its discriminant. Larger ones are far slower.
_BATCH_WEIGHT, _WEIGHTS = (
    30_000,
    ((10**8, 3), (blocks.COUNTED_BLOCKS, 1), (blocks.ESTIMATED_BLOCKS, 20)),
)
_HEAVIEST = 150
_RIGHT = Checked()
_DISCRIMINANT = re.compile(rb'"discriminant": ?(-?[0-9]{1,15})\b')
_FACT_NAMES = [c.name for c in discriminants.c if c.name not in ("key", *PROVENANCE)]
_FACTS, _ORIGIN = itemgetter(*_FACT_NAMES), itemgetter(*PROVENANCE)


def _plain_record(line: bytes) -> Record | None:
    """One with no classes that orjson reads exactly as `check` would."""
    try:
        record = orjson.loads(line)
        is_plain = (
            record["type"] == "discriminant"
            and record["classes"] == []
            and type(record["discriminant"]) is int
            and record["discriminant"] % 4 < 2
            and len(record) == len(discriminants.c) + 1 == line.count(b'":')
        )
    except (ValueError, TypeError, KeyError):
        return None
    return record if is_plain else None


def _check_batch(lines: list[bytes], limits: Limits, with_rows: bool) -> list[Checked]:
    """A record that equals its block's row is right. `check` says what is wrong with another."""
    records = list(map(_plain_record, lines))
    wanted = sorted({record["discriminant"] for record in records if record})
    batches = rows.rows_in_bulk(wanted, limits, None)
    computed = {row["discriminant"]: row for batch in batches for row in batch}
    origins: dict[Any, Row] = {}

    def outcome(line: bytes, record: Record | None) -> Checked:
        if record and (row := computed.get(record["discriminant"])):
            with suppress(KeyError, TypeError, Problem):
                found, right = _FACTS(record), _FACTS(row)
                if found == right and [*map(type, found)] == [*map(type, right)]:
                    if (origin := _ORIGIN(record)) not in origins:
                        origins[origin] = provenance_of(record)
                    return Checked(None, row | origins[origin], []) if with_rows else _RIGHT
        return check(line, limits)

    return list(map(outcome, lines, records))


def _prepare() -> None:
    pari.library()


def _weight(line: bytes) -> int:
    found = _DISCRIMINANT.search(line) if len(line) < 2000 else None
    size = abs(int(found[1])) if found else 10**99
    return next((weight for bound, weight in _WEIGHTS if size <= bound), _HEAVIEST)


def _batches(lines: Iterable[bytes]) -> Iterator[list[bytes]]:
    batch, size, weight, each = list[bytes](), 0, 0, 0
    for line in lines:
        if len(batch) % 32 == 0:
            each = _weight(line)
        batch.append(line)
        size, weight = size + len(line), weight + each
        if weight >= _BATCH_WEIGHT or size > _BATCH_BYTES:
            yield batch
            batch, size, weight = [], 0, 0
    if batch:
        yield batch


def check_all(
    lines: Iterable[bytes], settings: Settings, with_rows: bool = True
) -> Iterator[list[Checked]]:
    """In order, reading only a little ahead. Without `with_rows`, a right record may have none."""
    limits, size = Limits.taken_from(settings), settings.job_slots()
    batches = _batches(lines)
    first = list(islice(batches, max(2, size)))
    if len(first) < 2:  # not worth a process
        _prepare()
        yield from (_check_batch(batch, limits, with_rows) for batch in first)
        return
    pool = new_pool(min(size, len(first)), _prepare)
    batches = chain(first, batches)
    running: deque[Future[list[Checked]]] = deque()
    try:
        while True:
            for batch in islice(batches, size + 1 - len(running)):
                running.append(pool.schedule(_check_batch, (batch, limits, with_rows)))
            if not running:
                return
            yield running.popleft().result()
    finally:
        pool.stop()
        pool.join()
