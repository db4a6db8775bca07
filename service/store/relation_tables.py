"""Relation tables, as opaque text. They only save time, so a fault here is never an error."""

import logging

import sqlalchemy as sa

from service.errors import DatabaseUnavailable
from service.store.database import Database
from service.store.keys import key_of
from service.store.tables import relation_tables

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
        except DatabaseUnavailable:
            log.warning("A relation table could not be stored, and will be built again.")
