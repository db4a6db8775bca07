"""Dropping finished jobs that are old or take too much room, and what cancelled sieves left."""

import sqlalchemy as sa

from service.jobs.queries.job_records import ACTIVE
from service.store.database import Database
from service.store.tables import jobs, relation_parts
from service.store.types import Now

_JOB = jobs.c
_FINISHED = _JOB.parent.is_(None) & _JOB.finished_at.is_not(None)
# A request that waits for a result has this long to pick it up.
_PICK_UP_SECONDS = 5
_PAGES_AT_ONCE = 2000


def _delete(database: Database, numbers: list[int]) -> None:
    for start in range(0, len(numbers), 20):
        with database.transaction() as connection:
            connection.execute(jobs.delete().where(_JOB.number.in_(numbers[start : start + 20])))


def _drop_old(database: Database, keep_seconds: int) -> None:
    is_old = _JOB.finished_at < Now() - keep_seconds
    has_expired = _JOB.finished_at + _JOB.keep_seconds < Now()
    with database.reading() as connection:
        old = list(
            connection.scalars(sa.select(_JOB.number).where(_FINISHED, is_old | has_expired))
        )
    _delete(database, old)


def _drop_excess(database: Database, most_bytes: int) -> None:
    """The oldest results of whoever holds most, so that one user cannot push the others' out."""
    totals = sa.select(_JOB.owner, sa.func.sum(_JOB.result_bytes)).where(_JOB.result_bytes > 0)
    columns = sa.select(_JOB.number, _JOB.owner, _JOB.result_bytes)
    ripe = columns.where(
        _FINISHED, _JOB.result_bytes > 0, _JOB.finished_at < Now() - _PICK_UP_SECONDS
    )
    with database.reading() as connection:
        held = {
            owner: int(total) for owner, total in connection.execute(totals.group_by(_JOB.owner))
        }
        if (excess := sum(held.values()) - most_bytes) <= 0:
            return
        results: dict[str, list[tuple[int, int]]] = {}
        for number, owner, size in connection.execute(ripe.order_by(_JOB.finished_at.desc())):
            results.setdefault(owner, []).append((number, size))
    dropped = []
    while excess > 0 and results:
        owner = max(results, key=lambda name: held.get(name, 0))
        number, size = results[owner].pop()
        if not results[owner]:
            del results[owner]
        held[owner], excess = held.get(owner, 0) - size, excess - size
        dropped.append(number)
    _delete(database, dropped)


def _drop_abandoned_parts(database: Database, keep_seconds: int) -> None:
    """Of sieves that have stood still for that long, unless a job as old may still need them."""
    part, newest = relation_parts.c, sa.func.max(relation_parts.c.stored_at)
    oldest_job = sa.select(sa.func.min(_JOB.created_at)).where(_JOB.state.in_(ACTIVE))
    is_unwanted = newest < sa.func.coalesce(oldest_job.scalar_subquery(), Now())
    stale = (
        sa.select(part.key).group_by(part.key).having(newest < Now() - keep_seconds, is_unwanted)
    )
    with database.reading() as connection:
        keys = list(connection.scalars(stale))
    for key in keys:
        with database.transaction() as connection:
            connection.execute(relation_parts.delete().where(part.key == key))


def _give_space_back(database: Database) -> None:
    """In short steps, between which others may write."""
    with database.reading() as connection:
        free = connection.exec_driver_sql("PRAGMA freelist_count").scalar_one()
    if free < 256:
        return
    for _ in range(0, free, _PAGES_AT_ONCE):
        with database.transaction() as connection:
            # Only a script runs this pragma to its end.
            file = connection.connection.driver_connection
            assert file is not None
            with database.reporting_faults():
                file.executescript(f"PRAGMA incremental_vacuum({_PAGES_AT_ONCE})")
        database.let_others_write()
    with database.transaction(lock_seconds=0.2) as connection:
        connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)")


def prune(database: Database, keep_seconds: int, most_bytes: int) -> None:
    _drop_old(database, keep_seconds)
    _drop_excess(database, most_bytes)
    _drop_abandoned_parts(database, keep_seconds)
    if database.is_sqlite:
        _give_space_back(database)
