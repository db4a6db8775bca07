"""Migrating the schema under a lock, and telling whether it is the one that this code needs."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import sqlalchemy as sa

from service.store.database import Database

if TYPE_CHECKING:
    from alembic.config import Config

# The newest migration. A test keeps it true; naming it here keeps Alembic out of web processes.
REVISION = "0004"

_ADVISORY_LOCK = int.from_bytes(b"topograf")


class UnknownSchema(Exception):
    """The database was migrated by a newer Topograph, or by something else."""


def alembic_config(connection: sa.Connection | None = None) -> "Config":
    from alembic.config import Config

    checkout = Path(__file__).parents[2] / "migrations"
    shipped = Path(__file__).parent / "_migrations"
    config = Config(attributes={"connection": connection})
    location = shipped if shipped.is_dir() else checkout
    config.set_main_option("script_location", str(location).replace("%", "%%"))
    return config


def revision_of(connection: sa.Connection) -> str | None:
    if not sa.inspect(connection).has_table("alembic_version"):
        return None
    return connection.scalar(sa.text("SELECT version_num FROM alembic_version"))


def is_read_only(connection: sa.Connection) -> bool:
    if connection.dialect.name == "sqlite":
        return False
    return connection.exec_driver_sql("SHOW transaction_read_only").scalar() == "on"


@contextmanager
def migration_lock(database: Database) -> Iterator[sa.Connection]:
    """A transaction, schema changes included, that no other migration can overlap."""
    if database.file is None:
        with database.engine.begin() as connection:
            connection.exec_driver_sql("SET LOCAL lock_timeout = 0")
            connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_ADVISORY_LOCK)))
            yield connection
        return
    with open(f"{database.file}.lock", "a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with database.engine.begin() as connection:
            # The driver begins a transaction before changes to rows, but not before DDL.
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection


def upgrade(database: Database) -> None:
    with database.engine.connect() as connection:
        if revision_of(connection) == REVISION:
            return
    from alembic import command
    from alembic.script import ScriptDirectory

    with migration_lock(database) as connection:
        config, found = alembic_config(connection), revision_of(connection)
        known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
        if found is not None and found not in known:
            raise UnknownSchema(
                f"The database's schema is at revision {found}, newer than the {REVISION} that "
                "this Topograph knows. Upgrade Topograph, or use another database."
            )
        command.upgrade(config, "head")
