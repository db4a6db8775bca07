"""The D < 0 of each small class number. A row holds a whole list, so none is ever partial."""

from collections.abc import Sequence

import sqlalchemy as sa

from service.store import Row
from service.store.database import Database
from service.store.results import rows_of
from service.store.tables import class_number_lists as lists


def find(database: Database, class_number: int) -> Row | None:
    query = lists.select().where(lists.c.class_number == class_number)
    with database.reading() as connection:
        return next(iter(rows_of(connection, query)), None)


def every_row(database: Database) -> list[Row]:
    with database.reading() as connection:
        return rows_of(connection, lists.select())


def save(database: Database, connection: sa.Connection, rows: Sequence[Row]) -> None:
    connection.execute(database.insert(lists).on_conflict_do_nothing(), list(rows))


def delete(database: Database, class_number: int) -> None:
    with database.transaction() as connection:
        connection.execute(lists.delete().where(lists.c.class_number == class_number))
