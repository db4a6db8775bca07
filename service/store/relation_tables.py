"""Relation tables as opaque text, and the parts of sieves that are under way.

A table only saves time, so a fault in keeping it is no error. A lost part is: its job runs again.
"""

import logging
from collections.abc import Collection, Iterator

import sqlalchemy as sa

from service.errors import DatabaseUnavailable
from service.store.database import Database
from service.store.keys import key_of
from service.store.tables import relation_parts, relation_tables
from service.store.types import Now

log = logging.getLogger(__name__)


class RelationStore:
    def __init__(self, database: Database) -> None:
        self._database = database

    def load(self, discriminant: int) -> str | None:
        table = relation_tables.c
        try:
            with self._database.reading() as connection:
                found = connection.scalar(
                    sa.select(table.body).where(table.key == key_of(discriminant))
                )
        except DatabaseUnavailable:
            return None
        return found if isinstance(found, str) else None

    def save(self, discriminant: int, text: str) -> None:
        insert = self._database.insert(relation_tables).values(key=key_of(discriminant), body=text)
        try:
            with self._database.transaction(5) as connection:
                connection.execute(
                    insert.on_conflict_do_update(index_elements=["key"], set_={"body": text})
                )
                connection.execute(relation_parts.delete().filter_by(key=key_of(discriminant)))
        except DatabaseUnavailable:
            log.warning("A relation table could not be stored, and will be built again.")

    def parts(
        self, discriminant: int, numbers: range, but: Collection[int]
    ) -> Iterator[tuple[int, bytes]]:
        table = relation_parts.c
        own = table.key == key_of(discriminant)
        with self._database.reading() as connection:
            stored = connection.scalars(sa.select(table.number).where(own)).all()
        for number in sorted(n for n in stored if n in numbers and n not in but):
            with self._database.reading() as connection:
                body = connection.scalar(sa.select(table.body).where(own, table.number == number))
            yield number, body if isinstance(body, bytes) else b""

    def save_part(self, discriminant: int, number: int, body: bytes) -> None:
        row = {"key": key_of(discriminant), "number": number, "stored_at": Now(), "body": body}
        insert = self._database.insert(relation_parts).values(row)
        with self._database.transaction() as connection:
            connection.execute(insert.on_conflict_do_nothing())
