"""Searching what is stored, and saying truthfully whether that is all there is."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import sqlalchemy as sa

from service.answers.discriminants import SearchPage, StoredDiscriminant
from service.arithmetic.class_numbers import counting
from service.arithmetic.class_numbers.class_data import ALGORITHM_VERSION
from service.arithmetic.integers import longer_than
from service.catalog.tasks import rows
from service.catalog.tasks.discriminants import summary_of
from service.catalog.tasks.ranges import require_ordered
from service.notation.spreadsheets import write_csv
from service.store import Row
from service.store import search as stored
from service.store.database import Database
from service.store.search import Filter

# No stored class number comes near this, and PostgreSQL could not even compare one far past it.
_LONGEST_CLASS_NUMBER = 2000
_CSV_PAGE = 1000
CSV_COLUMNS = (
    "discriminant",
    "kind",
    "fundamental",
    "fundamental_discriminant",
    "conductor",
    "class_number",
    "all_class_number",
    "wide_class_number",
    "hurwitz",
    "invariants",
    "wide_invariants",
    "generators",
    "proof",
)


def _item(row: Row) -> StoredDiscriminant:
    invariants = row["invariants"]
    return {
        **summary_of(row),
        "invariants": None if invariants is None else rows.split(invariants),
        "provenance": {
            "method": row["method"],
            "software_version": row["software_version"],
            "computed_at": row["computed_at"],
            "seconds": row["seconds"],
            "requested_by": row["requested_by"],
            "algorithm_version": row["algorithm_version"],
        },
    }


def is_complete(connection: sa.Connection, wanted: Filter) -> bool:
    """Whether every discriminant that could match is stored, with its group if that is asked of."""
    first, last = wanted.first, wanted.last
    if first is None or last is None:
        return False
    scope = Filter(
        wanted.version,
        first,
        last,
        wanted.kind,
        with_group=wanted.with_group or wanted.invariants is not None,
    )

    def total(by_kind: dict[str, int]) -> int:
        return by_kind[wanted.kind] if wanted.kind else sum(by_kind.values())

    needed = total(counting.count_by_kind(first, last))
    if stored.count(connection, scope) == needed:
        return True
    if wanted.fundamental is None or max(-first, last) > counting.FUNDAMENTAL_COUNT_BOUND:
        return False
    fundamental = total(counting.fundamental_by_kind(first, last))
    found = stored.count(connection, replace(scope, fundamental=wanted.fundamental))
    return found == (fundamental if wanted.fundamental else needed - fundamental)


def filter_of(
    first: int | None,
    last: int | None,
    kind: str | None,
    fundamental: bool | None,
    class_number: int | None,
    invariants: list[int] | None,
) -> Filter:
    if first is not None and last is not None:
        require_ordered(first, last)
    if kind in ("definite", "zero"):
        last = 0 if last is None else min(last, 0)
    if kind not in ("definite", None):
        first = 0 if first is None else max(first, 0)
    if invariants is not None:
        # The invariants fix the class number, so one index answers for both.
        invariants = invariants if class_number in (None, math.prod(invariants)) else [0]
        class_number = None
    if class_number is not None and longer_than(class_number, _LONGEST_CLASS_NUMBER):
        class_number = 0
    return Filter(
        ALGORITHM_VERSION, first, last, kind, fundamental, class_number, rows.joined(invariants)
    )


def search(
    database: Database,
    wanted: Filter,
    after: int | None,
    limit: int,
    link_after: Callable[[int], str],
) -> SearchPage:
    """`link_after` gives the URL of the page that follows a discriminant."""
    with database.reading(longer=20) as connection:
        # Asked first: rows only arrive, so a range that is complete now is so in the page too.
        complete = is_complete(connection, wanted)
        page = stored.page(connection, wanted, after, limit + 1)
        total = stored.count(connection, wanted)
    following = link_after(page[limit - 1]["discriminant"]) if len(page) > limit else None
    items = list(map(_item, page[:limit]))
    return {"items": items, "total": total, "complete": complete, "next": following}


def _cells(row: Row) -> list[str]:
    """Lists are in brackets, so that the trivial group differs from one that is not known."""
    for name in ("invariants", "wide_invariants", "generators"):
        row[name] = None if row[name] is None else f"[{row[name].replace(' ', ',')}]"
    row["fundamental"] = "true" if row["fundamental"] else "false"
    return ["" if row[name] is None else str(row[name]) for name in CSV_COLUMNS]


def as_csv(database: Database, wanted: Filter, after: int | None) -> Iterator[str]:
    """Every match. The first piece holds the first rows, so a fault there comes before any text."""
    lines = [list(CSV_COLUMNS)]
    while True:
        with database.reading(longer=20) as connection:
            page = stored.page(connection, wanted, after, _CSV_PAGE)
        after = page[-1]["discriminant"] if page else None
        yield write_csv(lines + list(map(_cells, page)))
        if len(page) < _CSV_PAGE:
            return
        lines = []
