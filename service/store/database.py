"""Connections. A database that cannot be used is always reported as `DatabaseUnavailable`."""

import logging
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import sqlalchemy as sa
from sqlalchemy import exc

from service.errors import DatabaseUnavailable

_LOCK_WAIT_SECONDS = 15
# No such table, no such column, no privilege: an operator can mend these.
_SCHEMA_STATES = ("42P01", "42703", "42501")
_POSTGRESQL_DEFAULTS = {
    "connect_timeout": "3",
    "tcp_user_timeout": "10000",
    "keepalives_idle": "10",
    "keepalives_interval": "3",
    "application_name": "topograph",
}

log = logging.getLogger(__name__)


def _prepare_sqlite(connection: sqlite3.Connection, _: object) -> None:
    # Changing the journal mode does not wait for a lock as other statements do.
    for remaining in range(100, -1, -1):
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            break
        except sqlite3.OperationalError as error:
            if not remaining or error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            time.sleep(0.05)
    connection.execute("PRAGMA synchronous = NORMAL")
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA journal_size_limit = 67108864")


def _prepare_postgresql(connection: Any, _: object) -> None:
    connection.execute(f"SET lock_timeout = '{_LOCK_WAIT_SECONDS}s'")
    connection.commit()


class Database:
    """Opens nothing until it is first used."""

    def __init__(self, url: str) -> None:
        address = sa.make_url(url)
        self.is_sqlite = address.get_backend_name() == "sqlite"
        self.file = address.database if self.is_sqlite else None
        options: dict[str, Any] = (
            {"timeout": _LOCK_WAIT_SECONDS}
            if self.is_sqlite
            else {k: v for k, v in _POSTGRESQL_DEFAULTS.items() if k not in address.query}
        )
        self.engine = sa.create_engine(
            address,
            connect_args=options,
            pool_size=8,
            max_overflow=32 if self.is_sqlite else 4,
            pool_timeout=10,
            pool_use_lifo=True,
            pool_pre_ping=not self.is_sqlite,
            hide_parameters=True,
        )
        sa.event.listen(
            self.engine, "connect", _prepare_sqlite if self.is_sqlite else _prepare_postgresql
        )
        self._unpooled = sa.create_engine(address, connect_args=options, poolclass=sa.NullPool)
        self._reader: Any = None
        self._reader_lock = threading.Lock()
        self._last_complaint = 0.0

    def insert(self, table: sa.Table) -> Any:
        """An INSERT that has the `on_conflict_…` clauses."""
        if self.is_sqlite:
            from sqlalchemy.dialects import sqlite

            return sqlite.insert(table)
        from sqlalchemy.dialects import postgresql

        return postgresql.insert(table)

    @contextmanager
    def transaction(self, fresh: bool = False) -> Iterator[sa.Connection]:
        """A `fresh` connection has a deadline, where a pooled one waits on a hung server."""
        try:
            with (self._unpooled if fresh else self.engine).begin() as connection:
                yield connection
        except (exc.IntegrityError, exc.DataError):
            raise
        except (exc.DBAPIError, exc.TimeoutError) as error:
            state = getattr(getattr(error, "orig", None), "sqlstate", None)
            if isinstance(error, exc.ProgrammingError) and state not in _SCHEMA_STATES:
                raise  # our own fault, which waiting would not mend
            raise self._unavailable(error) from error

    def fetch_one(self, query: str, parameter: str) -> Any:
        """One row through the driver alone, for the look-up that most requests make.

        `query` has one `?`. SQLAlchemy's own path would take much of such a request's time.
        """
        try:
            if self.is_sqlite:
                return self._fetch_from_file(query, parameter)
            return self._fetch_from_server(query.replace("?", "%s"), parameter)
        except (self.engine.dialect.loaded_dbapi.Error, exc.SQLAlchemyError) as error:
            raise self._unavailable(error) from error

    def _fetch_from_file(self, query: str, parameter: str) -> Any:
        """Readers of a WAL never wait, so threads lose nothing by sharing one connection."""
        with self._reader_lock:
            self._reader = self._reader or self.engine.raw_connection()
            rows = self._reader.driver_connection.execute(query, (parameter,)).fetchall()
        return rows[0] if rows else None

    def _fetch_from_server(self, query: str, parameter: str) -> Any:
        connection: Any = self.engine.raw_connection()
        try:
            # Without a transaction to begin and end, this is one round trip.
            connection.driver_connection.autocommit = True
            row = connection.driver_connection.execute(query, (parameter,)).fetchone()
            connection.driver_connection.autocommit = False
        except BaseException:
            connection.invalidate()
            raise
        finally:
            connection.close()
        return row

    def _unavailable(self, error: Exception) -> DatabaseUnavailable:
        if time.monotonic() - self._last_complaint > 5:
            self._last_complaint = time.monotonic()
            log.error("The database cannot be used: %s", cause_of(error))
        return DatabaseUnavailable(
            "The database cannot be used just now. Try again shortly. If this lasts, "
            "the service's log says why."
        )

    def close(self) -> None:
        if self._reader is not None:
            self._reader.close()
            self._reader = None
        self.engine.dispose()


def cause_of(error: BaseException) -> str:
    """The driver's own words, on one line."""
    return str(getattr(error, "orig", None) or error).strip().partition("\n")[0]
