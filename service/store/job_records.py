"""The jobs table as requests see it: submit, look up, list and cancel."""

import uuid
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sqlalchemy as sa

from service.errors import NotFound, QueueFull
from service.store.database import Database
from service.store.results import Row, rows_of
from service.store.tables import job_data, job_pieces, jobs
from service.store.types import Now

STATES = ("queued", "running", "succeeded", "failed", "cancelled")
ACTIVE = ("queued", "running")
# Lower runs first. A job that only gathers its chunks has no priority, and is never run itself.
REQUEST, FIRST_CHUNK = 0, 1

_JOB = jobs.c


class Submission(NamedTuple):
    """Equal `key`s share a job. With `chunks`, they do the work and `result` is known already."""

    key: str
    task: str
    arguments: bytes
    requested_by: str | None
    chunks: Sequence[bytes] = ()
    result: bytes | None = None


def _fresh(task: str, priority: int | None, requested_by: str | None) -> Row:
    return {
        "id": uuid.uuid4().hex,
        "task": task,
        "state": "queued",
        "priority": priority,
        "slow": False,
        "attempts": 0,
        "progress": 0.0,
        "requested_by": requested_by,
    }


def submit(database: Database, wanted: Submission, most_queued: int, reuse_success: bool) -> Row:
    """The job for this work, made if there is none."""
    same = jobs.select().where(_JOB.key == wanted.key)
    waiting = sa.select(sa.func.count()).where(_JOB.state == "queued", _JOB.parent.is_(None))
    while True:
        with database.transaction() as connection:
            for job in rows_of(connection, same):
                if reuse_success or job["state"] != "succeeded":
                    return job
                connection.execute(jobs.update().where(_JOB.id == job["id"]).values(key=None))
            if connection.execute(waiting).scalar_one() >= most_queued:
                raise QueueFull(
                    f"The queue holds TOPOGRAPH_MAX_QUEUED_JOBS={most_queued} jobs already. "
                    "Send the request again later."
                )
            if created := _insert(database, connection, wanted):
                return created


def _insert(database: Database, connection: sa.Connection, wanted: Submission) -> Row | None:
    row = _fresh(wanted.task, None if wanted.chunks else REQUEST, wanted.requested_by)
    insert = database.insert(jobs).values(key=wanted.key, created_at=Now(), **row)
    created = rows_of(connection, insert.on_conflict_do_nothing().returning(jobs))
    if not created:
        return None
    parent = created[0]["number"]
    data = [{"job": parent, "arguments": wanted.arguments, "result": wanted.result}]
    if wanted.chunks:
        # By position, so that a short precomputation need not wait for the end of a long one.
        priorities = range(FIRST_CHUNK, FIRST_CHUNK + len(wanted.chunks))
        chunks = [_fresh(wanted.task, priority, wanted.requested_by) for priority in priorities]
        insert = jobs.insert().values(parent=parent, created_at=Now())
        numbers = sorted(connection.scalars(insert.returning(_JOB.number), chunks))
        data += [
            {"job": number, "arguments": arguments, "result": None}
            for number, arguments in zip(numbers, wanted.chunks, strict=True)
        ]
    connection.execute(job_data.insert(), data)
    return created[0]


def state_of(database: Database, job_id: str) -> str | None:
    found = database.fetch_one("SELECT state FROM jobs WHERE id = ?", job_id)
    return found and found[0]


def find(database: Database, job_id: str) -> Row | None:
    """The job, with the first piece of its `result`."""
    query = sa.select(jobs, job_data.c.result).join(job_data).where(_JOB.id == job_id)
    with database.transaction() as connection:
        return next(iter(rows_of(connection, query)), None)


def result_pieces(database: Database, job: Row) -> Iterator[bytes]:
    yield job["result"]
    position, left = 0, (job["result_bytes"] or 0) - len(job["result"])
    while left > 0:
        position += 1
        own = (job_pieces.c.job == job["number"]) & (job_pieces.c.position == position)
        with database.transaction() as connection:
            piece = connection.scalar(sa.select(job_pieces.c.piece).where(own))
        if piece is None:
            raise NotFound("The job's result has just been dropped. Send the request again.")
        left -= len(piece)
        yield piece


def page(
    database: Database, state: str | None, before: int | None, limit: int, most_bytes: int
) -> tuple[list[Row], int]:
    """Jobs from the newest, without chunks or results above `most_bytes`, and their total."""
    conditions = [_JOB.parent.is_(None), *([_JOB.state == state] if state else [])]
    short = sa.case((sa.func.length(job_data.c.result) <= most_bytes, job_data.c.result))
    query = sa.select(jobs, short.label("result")).join(job_data).where(*conditions)
    if before is not None:
        query = query.where(_JOB.number < before)
    with database.transaction() as connection:
        total = connection.execute(sa.select(sa.func.count()).where(*conditions)).scalar_one()
        return rows_of(connection, query.order_by(_JOB.number.desc()).limit(limit)), total


def cancel(database: Database, job_id: str) -> None:
    """End a job and its chunks. Their runners see the claims gone, and stop the work."""
    ending = jobs.update().where(_JOB.state.in_(ACTIVE))
    ending = ending.values(state="cancelled", key=None, claim=None, finished_at=Now())
    with database.transaction() as connection:
        own = ending.where(_JOB.id == job_id, _JOB.parent.is_(None))
        number = connection.scalar(own.returning(_JOB.number))
        if number is not None:
            connection.execute(ending.where(_JOB.parent == number))


def forget(database: Database, job_id: str) -> None:
    """Keep the job on record, but let an equal request start a new one."""
    with database.transaction() as connection:
        connection.execute(jobs.update().where(_JOB.id == job_id).values(key=None))


def count_by_state(database: Database) -> dict[str, int]:
    """Jobs that are run, chunks included."""
    query = sa.select(_JOB.state, sa.func.count()).where(_JOB.priority.is_not(None))
    with database.transaction() as connection:
        counts = connection.execute(query.group_by(_JOB.state)).all()
    return dict.fromkeys(STATES, 0) | {row[0]: row[1] for row in counts}
