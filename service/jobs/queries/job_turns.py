"""Which queued job is next. Users take turns, and each user's requests go before their chunks."""

from collections.abc import Collection
from typing import NamedTuple

import sqlalchemy as sa

from service.jobs.queries.job_records import ACTIVE, REQUEST
from service.store import schema
from service.store.tables import jobs
from service.store.types import Now
from service.version import RELEASE

_JOB = jobs.c
_SLOW_TRIALS, _PAUSE_SECONDS = 3, 20
_QUEUED = sa.select(_JOB.number, _JOB.parent).where(_JOB.state == "queued").limit(1)
_ASKING = sa.select(_JOB.owner).where(_JOB.state == "queued", _JOB.priority == REQUEST)
_RUNNING = sa.select(sa.func.count()).where(_JOB.state == "running", _JOB.claim.is_not(None))
_PRECOMPUTING = sa.select(_JOB.owner).where(_JOB.state.in_(ACTIVE), _JOB.priority.is_(None))


class Scope(NamedTuple):
    """The jobs that a runner takes. With `only_parent`, they are that job's chunks."""

    requests: bool = True
    chunks: bool = True
    only_parent: int | None = None
    task_names: frozenset[str] | None = None

    def can_run(self) -> sa.ColumnElement[bool]:
        """A later release may have given a task new arguments, or the tables a new meaning."""
        is_known = sa.true() if self.task_names is None else _JOB.task.in_(sorted(self.task_names))
        return is_known & (sa.func.coalesce(_JOB.release, 0) <= RELEASE) & ~schema.IS_NEWER


def _in_turn(connection: sa.Connection, *waiting: sa.Select[str]) -> list[str]:
    """Those with the fewest jobs running come first, and of those, who was served longest ago."""
    owners = list(connection.scalars(sa.union(*waiting) if waiting[1:] else waiting[0].distinct()))
    if len(owners) < 2:
        return owners
    names = sa.union(*waiting, *waiting[:1]).subquery()
    own = _JOB.owner == names.c.owner
    served = sa.select(sa.func.max(_JOB.started_at)).where(own)
    order = (_RUNNING.where(own).scalar_subquery(), sa.func.coalesce(served.scalar_subquery(), 0))
    return list(connection.scalars(sa.select(names.c.owner).order_by(*order)))


def next_job(connection: sa.Connection, scope: Scope) -> sa.Row[int, int | None] | None:
    wanted = _QUEUED.where(scope.can_run()).order_by(_JOB.priority, _JOB.number)
    if scope.only_parent is not None:
        return connection.execute(wanted.where(_JOB.parent == scope.only_parent)).first()
    wanted = wanted.where(_JOB.priority >= REQUEST if scope.requests else _JOB.priority > REQUEST)
    if not scope.chunks:
        wanted = wanted.where(_JOB.priority == REQUEST)
    for owner in _in_turn(connection, *[_ASKING] * scope.requests, *[_PRECOMPUTING] * scope.chunks):
        if found := connection.execute(wanted.where(_JOB.owner == owner)).first():
            return found
    return None


def is_out_of_turn(connection: sa.Connection, job_id: str, scope: Scope) -> bool:
    """Whether a user with fewer jobs running is waiting. One's chunks do not bar one's requests."""
    own = sa.select(_JOB.owner, _JOB.parent).where(_JOB.id == job_id, _JOB.state == "queued")
    if (job := connection.execute(own).first()) is None:
        return False
    is_alike = _JOB.parent.is_(None) if job.parent is None else _JOB.parent.is_not(None)
    held = connection.execute(_RUNNING.where(_JOB.owner == job.owner, is_alike)).scalar_one()
    if not held or (first := next_job(connection, scope)) is None:
        return False
    rival = connection.scalar(sa.select(_JOB.owner).where(_JOB.number == first.number))
    return connection.execute(_RUNNING.where(_JOB.owner == rival)).scalar_one() < held


def next_for_trial(
    connection: sa.Connection, passing_over: Collection[str], scope: Scope
) -> sa.Row[int, int | None] | None:
    """A user's newest untried request, so that a quick one passes any number of slow ones."""
    untried = _QUEUED.where(_JOB.priority == REQUEST, ~_JOB.slow, scope.can_run()).order_by(
        _JOB.number.desc()
    )
    for owner in _in_turn(connection, _ASKING.where(~_JOB.slow)):
        found = connection.execute(untried.where(_JOB.owner == owner)).first()
        if (
            found
            and owner not in passing_over
            and not _should_pause(connection, owner, found.number)
        ):
            return found
    return None


def _should_pause(connection: sa.Connection, owner: str, number: int) -> bool:
    """A failed trial costs a process, so the rest of a flood of slow jobs is tried at leisure."""
    later = sa.select(sa.func.count(), Now() - sa.func.max(_JOB.started_at)).where(
        _JOB.state == "queued", _JOB.priority == REQUEST, _JOB.number > number, _JOB.slow
    )
    count, seconds = connection.execute(later.where(_JOB.owner == owner)).one()
    return count >= _SLOW_TRIALS and seconds < _PAUSE_SECONDS
