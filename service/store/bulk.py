"""Inserting many rows through the driver. SQLAlchemy would take longer than computing them."""

from collections.abc import Sequence
from datetime import UTC, datetime
from functools import lru_cache
from itertools import chain
from operator import itemgetter
from typing import Any

import orjson
import sqlalchemy as sa

from service.store.database import Database
from service.store.tables import discriminants
from service.store.types import ExactInteger

_INTEGERS = itemgetter(*(c.name for c in discriminants.c if isinstance(c.type, ExactInteger)))
_PLAIN = [column.name for column in discriminants.c if column.name != "computed_at"]
_INTO_SQLITE = (
    f"INSERT INTO discriminants (computed_at, {', '.join(_PLAIN)}) "
    "VALUES {} ON CONFLICT DO NOTHING"
)
_SLOTS = f"(?{', ?' * len(_PLAIN)})"
# A statement that fires a trigger keeps a journal of every page it touches, so few are better.
_ROWS_IN_A_STATEMENT = 1000
# COPY cannot pass over a row that is there already.
_INTO_POSTGRESQL = (
    "INSERT INTO discriminants SELECT * "
    "FROM json_populate_recordset(NULL::discriminants, %s::json) ON CONFLICT DO NOTHING"
)


@lru_cache(maxsize=16)
def _sqlite_time(moment: datetime) -> str:
    return moment.astimezone(UTC).strftime("%Y-%m-%d %H:%M:%S.%f")


def is_plain(row: dict[str, Any]) -> bool:
    """Whether both drivers take its integers as they are."""
    return abs(row["discriminant"]) < 2**53 and {*map(type, _INTEGERS(row))} <= {int, type(None)}


def insert_new(
    database: Database, connection: sa.Connection, rows: Sequence[dict[str, Any]]
) -> int:
    """Returns how many were not there yet."""
    if not database.is_sqlite:
        return connection.exec_driver_sql(_INTO_POSTGRESQL, (orjson.dumps(rows).decode(),)).rowcount
    plain = itemgetter(*_PLAIN)
    written = 0
    for start in range(0, len(rows), _ROWS_IN_A_STATEMENT):
        part = rows[start : start + _ROWS_IN_A_STATEMENT]
        values = chain.from_iterable(
            (_sqlite_time(row["computed_at"]), *plain(row)) for row in part
        )
        statement = _INTO_SQLITE.format(",".join([_SLOTS] * len(part)))
        written += connection.exec_driver_sql(statement, tuple(values)).rowcount
    return written
