"""Runs migrations on TOPOGRAPH_DATABASE_URL, or on a connection that the caller has locked."""

import sqlalchemy as sa
from alembic import context

from service.settings import load
from service.store.database import Database
from service.store.schema import migration_lock
from service.store.tables import metadata


def migrate(connection: sa.Connection) -> None:
    context.configure(connection=connection, target_metadata=metadata, transactional_ddl=True)
    with context.begin_transaction():
        context.run_migrations()


given = context.config.attributes.get("connection")
if given is not None:
    migrate(given)
elif context.is_offline_mode():
    context.configure(url=load().database_url, target_metadata=metadata, literal_binds=True)
    with context.begin_transaction():
        context.run_migrations()
else:
    with migration_lock(Database(load().database_url)) as locked:
        migrate(locked)
