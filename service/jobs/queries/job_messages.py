"""Which queued jobs have a message in the broker.

`sent_to` names the life of the Redis database that got the message, so an emptied one shows.
Celery reads its queues in turn, so a queue for each user, a lane, serves users in turn.
"""

import uuid
import zlib
from typing import NamedTuple

import sqlalchemy as sa

from service.jobs.queries.job_records import REQUEST
from service.jobs.queries.job_turns import Scope, is_out_of_turn
from service.store.database import Database
from service.store.tables import jobs
from service.store.types import Now

LANES = {
    family: [f"topograph.{family}.{number}" for number in range(count)]
    for family, count in (("requests", 32), ("precomputation", 16))
}

_JOB = jobs.c
_WAITING = (_JOB.state == "queued") & (_JOB.priority >= REQUEST)
_BATCH = 200
# Several, so that a user's short precomputation need not wait behind their long one.
_PRECOMPUTATION_LANES_FOR_ONE = 3
# A message that was sent this recently may still be on its way.
_TRAVEL_SECONDS = 3


class Message(NamedTuple):
    number: int
    job_id: str
    task: str
    lane: str


def _lane_for(connection: sa.Connection, owner: str, parent: int | None) -> str:
    lanes = LANES["requests" if parent is None else "precomputation"]
    columns = (_JOB.lane, _JOB.owner, _JOB.parent)
    in_use = sa.select(*columns, sa.func.count()).where(_WAITING, _JOB.lane.in_(lanes))
    # Two senders who choose at once start from the same place only for the same user.
    start = zlib.crc32(owner.encode()) % len(lanes)
    load, own = dict.fromkeys(lanes[start:] + lanes[:start], 0), []
    for lane, user, job, count in connection.execute(in_use.group_by(*columns)):
        if (user, job) == (owner, parent):
            return lane
        load[lane] += count
        own += [lane] * (user == owner)
    return min(own if len(own) >= _PRECOMPUTATION_LANES_FOR_ONE else load, key=load.__getitem__)


def new_life(database: Database) -> str:
    with database.reading() as connection:
        return f"{uuid.uuid4().hex}@{connection.scalar(sa.select(Now()))}"


def take_unsent(database: Database, life: str) -> list[Message]:
    """Marks them as sent, so that no other process sends them too.

    What went to another life since this one began went to another Redis, and is not lost.
    """
    began = float(life.partition("@")[2] or 0)
    unsent = _WAITING & (
        _JOB.sent_to.is_(None) | ((_JOB.sent_to != life) & (_JOB.sent_at <= began))
    )
    wanted = sa.select(_JOB.number, _JOB.owner, _JOB.parent).where(unsent)
    with database.reading() as connection:
        found = connection.execute(wanted.order_by(_JOB.priority, _JOB.number).limit(_BATCH)).all()
    messages: list[Message] = []
    for owner, parent in dict.fromkeys((owner, parent) for _, owner, parent in found):
        numbers = [number for number, *group in found if group == [owner, parent]]
        with database.transaction() as connection:
            free = sa.select(_JOB.number).where(unsent, _JOB.number.in_(numbers))
            update = jobs.update().where(_JOB.number.in_(free.with_for_update(skip_locked=True)))
            update = update.values(
                lane=_lane_for(connection, owner, parent), sent_to=life, sent_at=Now()
            )
            rows = connection.execute(update.returning(_JOB.number, _JOB.id, _JOB.task, _JOB.lane))
            messages += sorted(Message(*row) for row in rows)
    return messages


def _settled() -> sa.ColumnElement[bool]:
    return _WAITING & _JOB.sent_to.is_not(None) & (_JOB.sent_at < Now() - _TRAVEL_SECONDS)


def lanes_in_use(database: Database) -> list[str]:
    with database.reading() as connection:
        return list(connection.scalars(sa.select(_JOB.lane).where(_settled()).distinct()))


def _mark_unsent(database: Database, which: sa.ColumnElement[bool]) -> None:
    free = sa.select(_JOB.number).where(which).with_for_update(skip_locked=True)
    with database.transaction() as connection:
        connection.execute(jobs.update().where(_JOB.number.in_(free)).values(sent_to=None))


def mark_lane_lost(database: Database, lane: str) -> None:
    _mark_unsent(database, _settled() & (_JOB.lane == lane))


def mark_unsent(database: Database, messages: list[Message]) -> None:
    _mark_unsent(database, _JOB.number.in_([message.number for message in messages]))


def give_way(database: Database, job_id: str, scope: Scope) -> bool:
    """If the job is out of turn, it gets a new message at the end of its lane.

    Lanes alone share out starts and not time, so whoever has long jobs would soon hold every slot.
    """
    with database.reading() as connection:
        if not is_out_of_turn(connection, job_id, scope):
            return False
    _mark_unsent(database, _JOB.id == job_id)
    return True
