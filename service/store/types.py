"""Column types and functions that behave alike on both databases."""

import re
from collections.abc import Callable
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

import sqlalchemy as sa
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.functions import FunctionElement

from service.arithmetic.integers import decimal, from_decimal

Key = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def within(key: sa.ColumnElement[str], low: str, high: str) -> sa.ColumnElement[bool]:
    """Not BETWEEN, where PostgreSQL rejects the COLLATE that SQLAlchemy puts on a bound key."""
    return (key >= low) & (key <= high)


def read_integer(value: Any) -> Any:
    """An `ExactInteger` from its driver's value. One that is no integer is left for `verify`."""
    if isinstance(value, Decimal):
        value = str(value)
    if isinstance(value, str) and re.fullmatch("-?[0-9]+", value):
        return from_decimal(value)
    return value


class _NoAffinity(sa.BLOB):
    """A SQLite column that keeps each value as it is given. NUMERIC would round above 2⁶³."""

    def bind_processor(self, dialect: sa.Dialect) -> None:
        return None

    def result_processor(self, dialect: sa.Dialect, coltype: object) -> None:
        return None


class ExactInteger(sa.TypeDecorator[int]):
    """NUMERIC on PostgreSQL. On SQLite, an INTEGER while it fits and its digits as TEXT above."""

    impl = sa.Numeric
    cache_ok = True

    def load_dialect_impl(self, dialect: sa.Dialect) -> sa.types.TypeEngine[Any]:
        return _NoAffinity() if dialect.name == "sqlite" else sa.Numeric()

    def process_bind_param(self, value: int | None, dialect: sa.Dialect) -> Any:
        if value is None:
            return None
        if dialect.name == "sqlite":
            return int(value) if value.bit_length() < 64 else decimal(value)
        return Decimal(decimal(value))

    def process_result_value(self, value: Any, dialect: sa.Dialect) -> Any:
        return read_integer(value)


class UtcTime(sa.TypeDecorator[datetime]):
    """SQLite keeps no zone, so times go in and come out as UTC."""

    impl = sa.DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        return value and value.astimezone(UTC)

    def result_processor(self, dialect: sa.Dialect, coltype: Any) -> Callable[[Any], Any]:
        def read(value: Any) -> Any:
            try:
                moment = value if isinstance(value, datetime) else datetime.fromisoformat(value)
            except (TypeError, ValueError):
                return value  # left for `verify` to name
            return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)

        return read


class Now(FunctionElement[float]):
    """Unix time by the database's clock, the only one that all machines share."""

    type = sa.Double()
    inherit_cache = True


@compiles(Now, "sqlite")
def _now_on_sqlite(*_: object, **__: object) -> str:
    return "((julianday('now') - 2440587.5) * 86400.0)"


@compiles(Now, "postgresql")
def _now_on_postgresql(*_: object, **__: object) -> str:
    return "date_part('epoch', clock_timestamp())"
