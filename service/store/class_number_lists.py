"""The D < 0 of each small class number. They are written all at once, or not at all."""

from collections.abc import Sequence

import sqlalchemy as sa

from service.store import Row
from service.store.database import Database
from service.store.results import rows_of
from service.store.tables import class_number_lists as lists

_IN_ORDER = lists.select().order_by(lists.c.class_number, lists.c.discriminant.desc())


def find(database: Database, class_number: int) -> list[Row]:
    with database.reading() as connection:
        return rows_of(connection, _IN_ORDER.where(lists.c.class_number == class_number))


def every_row(database: Database) -> list[Row]:
    with database.reading(longer=10) as connection:
        return rows_of(connection, _IN_ORDER)


def save(database: Database, connection: sa.Connection, rows: Sequence[Row]) -> None:
    connection.execute(database.insert(lists).on_conflict_do_nothing(), list(rows))


def clear(database: Database) -> None:
    with database.transaction() as connection:
        connection.execute(lists.delete())
