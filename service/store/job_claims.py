"""The jobs table as runners see it: claim, keep alive, finish and recover.

Every change to a running job names its claim. A runner that was taken for dead has lost that
claim, so whatever it writes late changes nothing.
"""

import uuid
from collections.abc import Collection
from typing import NamedTuple

import sqlalchemy as sa

from service.store.database import Database
from service.store.job_records import ACTIVE, REQUEST
from service.store.tables import job_data, job_pieces, jobs
from service.store.types import Now

_JOB = jobs.c
_PIECE_BYTES = 2**20
_QUEUED = sa.select(_JOB.number, _JOB.parent).where(_JOB.state == "queued").limit(1)
_NEXT = _QUEUED.where(_JOB.priority >= REQUEST).order_by(_JOB.priority, _JOB.number)
# Newest first: a quick job that arrives behind many slow ones is tried before them.
_NEXT_ON_TRIAL = _QUEUED.where(_JOB.priority == REQUEST, ~_JOB.slow).order_by(_JOB.number.desc())


class Claim(NamedTuple):
    token: str
    number: int
    parent: int | None
    job_id: str
    task: str
    requested_by: str | None
    attempts: int


def claim_next(
    database: Database, lease_seconds: int, on_trial: bool, only_parent: int | None
) -> Claim | None:
    candidates = _NEXT_ON_TRIAL if on_trial else _NEXT
    if only_parent is not None:
        candidates = candidates.where(_JOB.parent == only_parent)
    while True:
        with database.transaction() as connection:
            found = connection.execute(candidates).first()
            if found is None:
                return None
            number, parent = found
            if parent is not None:
                _start(connection, parent)
            token = uuid.uuid4().hex
            taken = _start(
                connection,
                number,
                claim=token,
                lease_until=Now() + lease_seconds,
                attempts=_JOB.attempts + 1,
            )
            if taken is not None:
                return Claim(token, number, parent, *taken)


def _start(
    connection: sa.Connection, number: int, **values: object
) -> sa.Row[str, str, str, int] | None:
    update = jobs.update().where(_JOB.number == number, _JOB.state == "queued")
    update = update.values(state="running", started_at=Now(), **values)
    columns = (_JOB.id, _JOB.task, _JOB.requested_by, _JOB.attempts)
    return connection.execute(update.returning(*columns)).first()


def arguments_of(database: Database, claim: Claim) -> bytes | None:
    with database.transaction() as connection:
        return connection.scalar(
            sa.select(job_data.c.arguments).where(job_data.c.job == claim.number)
        )


def _held(claim: Claim) -> sa.Update:
    return jobs.update().where(_JOB.number == claim.number, _JOB.claim == claim.token)


def still_held(database: Database, claims: Collection[Claim]) -> set[str]:
    """The tokens among these that were neither cancelled nor taken away."""
    query = sa.select(_JOB.claim).where(_JOB.number.in_([claim.number for claim in claims]))
    with database.transaction() as connection:
        return set(connection.scalars(query))


def renew(database: Database, claim: Claim, lease_seconds: int) -> None:
    with database.transaction() as connection:
        connection.execute(_held(claim).values(lease_until=Now() + lease_seconds))


def report_progress(database: Database, claim: Claim, progress: float) -> None:
    with database.transaction() as connection:
        connection.execute(_held(claim).values(progress=progress))


def release(database: Database, claim: Claim, crashed: bool = False, slow: bool = False) -> None:
    """Put a job back in the queue. Only a crash uses up an attempt."""
    attempts = claim.attempts if crashed else claim.attempts - 1
    update = _held(claim).values(state="queued", claim=None, attempts=attempts, progress=0.0)
    with database.transaction() as connection:
        connection.execute(update.values(slow=True) if slow else update)


def finish(database: Database, claim: Claim, result: bytes | None, error: str | None) -> bool:
    """Record a result or an error. False if the claim was lost, and nothing was written."""
    ending = _held(claim).values(claim=None, error=error, finished_at=Now())
    ending = ending.values(result_bytes=None if result is None else len(result))
    ending = (
        ending.values(state="failed") if error else ending.values(state="succeeded", progress=1)
    )
    with database.transaction() as connection:
        if claim.parent is not None:
            # Chunks that end together take turns on their parent, so the last one knows it is last.
            connection.execute(jobs.update().where(_JOB.number == claim.parent).values(slow=False))
        if not connection.execute(ending).rowcount:
            return False
        data = job_data.update().where(job_data.c.job == claim.number)
        connection.execute(data.values(arguments=None, result=result and result[:_PIECE_BYTES]))
        for position, start in enumerate(range(_PIECE_BYTES, len(result or ""), _PIECE_BYTES), 1):
            piece = (result or b"")[start : start + _PIECE_BYTES]
            connection.execute(
                job_pieces.insert().values(job=claim.number, position=position, piece=piece)
            )
        if claim.parent is not None:
            _gather(connection, claim.parent)
    return True


def _gather(connection: sa.Connection, parent: int) -> None:
    by_state = sa.select(_JOB.state, sa.func.count()).where(_JOB.parent == parent)
    counts = dict.fromkeys(ACTIVE, 0)
    counts.update((row[0], row[1]) for row in connection.execute(by_state.group_by(_JOB.state)))
    left = sum(counts[state] for state in ACTIVE)
    update = jobs.update().where(_JOB.number == parent, _JOB.state.in_(ACTIVE))
    update = update.values(progress=1 - left / sum(counts.values()))
    if not left:
        failed = sa.select(_JOB.error).where(_JOB.parent == parent, _JOB.state == "failed")
        error = connection.scalar(failed.order_by(_JOB.number).limit(1))
        # Without its key, the same request later starts afresh and fills any gaps.
        state = "failed" if error else "succeeded"
        update = update.values(state=state, error=error, key=None, finished_at=Now())
    connection.execute(update)


def take_over_expired(database: Database, lease_seconds: int) -> list[Claim]:
    """New claims on the jobs whose runners have fallen silent."""
    expired = (_JOB.state == "running") & (_JOB.lease_until < Now())
    claims = []
    with database.transaction() as connection:
        for number in connection.scalars(sa.select(_JOB.number).where(expired)).all():
            update = jobs.update().where(_JOB.number == number, expired)
            update = update.values(claim=uuid.uuid4().hex, lease_until=Now() + lease_seconds)
            names = ("claim", "number", "parent", "id", "task", "requested_by", "attempts")
            rows = connection.execute(update.returning(*(_JOB[name] for name in names)))
            claims += [Claim(*row) for row in rows]
    return claims


def prune(database: Database, keep_seconds: int) -> None:
    old = sa.select(_JOB.number).where(
        _JOB.parent.is_(None), _JOB.finished_at < Now() - keep_seconds
    )
    while True:
        with database.transaction() as connection:
            numbers = connection.scalars(old.limit(50)).all()
            if not numbers:
                return
            connection.execute(jobs.delete().where(_JOB.number.in_(numbers)))
