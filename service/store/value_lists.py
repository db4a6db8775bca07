"""Many values of one column as a single parameter, since drivers take only so many."""

from collections.abc import Collection
from typing import Any

import orjson
import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY

from service.arithmetic.integers import decimal
from service.store.filters import Condition
from service.store.types import ExactInteger


def as_table(column: sa.Column[Any], values: Collection[Any], is_sqlite: bool) -> Any:
    """With the one column `value`."""
    is_integer = isinstance(column.type, ExactInteger)
    if is_sqlite:
        kept = [
            v if not is_integer else int(v) if v.bit_length() < 64 else decimal(v) for v in values
        ]
        return sa.func.json_each(orjson.dumps(kept).decode()).table_valued("value")
    texts = ",".join(f'"{decimal(value) if is_integer else value}"' for value in values)
    array = sa.cast(
        sa.literal(f"{{{texts}}}", sa.Text), ARRAY(sa.Numeric if is_integer else sa.Text)
    )
    return sa.func.unnest(array).table_valued("value").render_derived()


def among(column: Any, table: Any, is_sqlite: bool) -> Condition:
    """As an array, PostgreSQL looks each value up in the index and does not read every row."""
    listed = sa.select(table.c.value)
    return (
        column.in_(listed)
        if is_sqlite
        else column == sa.any_(sa.func.array(listed.scalar_subquery()))
    )
