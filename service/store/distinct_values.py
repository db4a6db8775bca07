"""The different values of an indexed column. There are few, however many rows there are."""

from collections.abc import Sequence
from typing import Any

import orjson
import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY

from service.arithmetic.integers import decimal
from service.store.filters import Condition
from service.store.types import ExactInteger


def stored(
    connection: sa.Connection,
    column: sa.Column[Any],
    start: Sequence[Condition] = (),
    end: Sequence[Condition] = (),
) -> list[Any]:
    """By skipping through the index from one to the next, between conditions on this column."""
    least = sa.select(column).where(*end).order_by(column).limit(1)
    first = least.where(column.is_not(None), *start).scalar_subquery()
    seen = sa.select(first.label("value")).cte("seen", recursive=True)
    following = least.where(column > seen.c.value).scalar_subquery()
    seen = seen.union_all(sa.select(following).where(seen.c.value.is_not(None)))
    return list(connection.scalars(sa.select(seen.c.value).where(seen.c.value.is_not(None))))


def as_table(connection: sa.Connection, column: sa.Column[Any], values: Sequence[Any]) -> Any:
    """With the one column `value`. It is one parameter, since drivers take only so many."""
    is_integer = isinstance(column.type, ExactInteger)
    if connection.dialect.name == "sqlite":
        if is_integer:
            values = [int(n) if n.bit_length() < 64 else decimal(n) for n in values]
        return sa.func.json_each(orjson.dumps(values).decode()).table_valued("value")
    texts = (f'"{decimal(value) if is_integer else value}"' for value in values)
    array = sa.cast(
        sa.literal(f"{{{','.join(texts)}}}", sa.Text), ARRAY(sa.Numeric if is_integer else sa.Text)
    )
    return sa.func.unnest(array).table_valued("value").render_derived()
