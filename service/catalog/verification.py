"""Computing every stored row again, and naming those that differ."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from service.arithmetic.integers import brief
from service.catalog.checking import check_all, record_of
from service.notation import exact_json
from service.settings import Settings
from service.store import results
from service.store.database import Database
from service.store.keys import discriminant_of


class Finding(NamedTuple):
    """One row. `kind` is "discriminant" or "unit"."""

    kind: str
    key: str
    name: str
    fault: str | None
    outdated: bool


def verify(database: Database, settings: Settings) -> Iterator[Finding]:
    under_way: deque[Finding] = deque()

    def lines() -> Iterator[bytes]:
        for kind, row, classes in results.every_row(database):
            keyed = discriminant_of(row["key"])
            name = str(row["discriminant"])[:60] if keyed is None else brief(keyed)
            under_way.append(Finding(kind, row["key"], name, None, False))
            try:
                yield exact_json.encode(record_of(kind, row, classes))
            except TypeError:
                under_way[-1] = under_way[-1]._replace(
                    fault="a column holds a value of another type"
                )
                yield b"null"

    for fault, row, _, outdated in check_all(lines(), settings):
        finding = under_way.popleft()
        if row is not None and row["key"] != finding.key:
            fault = "it holds the row of another discriminant"
        yield finding._replace(fault=finding.fault or fault, outdated=outdated)
