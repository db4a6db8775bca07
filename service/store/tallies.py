"""Counts of the stored discriminants by block, so that a search never counts a million rows.

Triggers keep them. On PostgreSQL those only append to `tally_changes`, which locks no row that
another writer needs, and `fold` moves the changes into `tallies` now and then.
"""

from typing import Any

import sqlalchemy as sa

from service.store.database import Database
from service.store.keys import BLOCK_DIGITS
from service.store.tables import discriminants, tallies, tally_changes

_ROWS = discriminants.c
_GROUP = [column.name for column in tallies.primary_key]
_FOLDING_LOCK = int.from_bytes(b"toptally")

current = sa.union_all(tallies.select(), tally_changes.select()).subquery("current_tallies")


def _summed(source: Any) -> sa.Select[Any]:
    group, total = [source.c[name] for name in _GROUP], sa.func.sum(source.c.row_count)
    return sa.select(*group, total).group_by(*group).having(total != 0)


def fold(database: Database) -> None:
    if database.is_sqlite:
        return
    moved = tally_changes.delete().returning(tally_changes).cte("moved")
    insert = database.insert(tallies).from_select([*tallies.c], _summed(moved))
    total = {"row_count": tallies.c.row_count + insert.excluded.row_count}
    with database.transaction(lock_seconds=1) as connection:
        if connection.scalar(sa.select(sa.func.pg_try_advisory_xact_lock(_FOLDING_LOCK))):
            connection.execute(insert.on_conflict_do_update(index_elements=_GROUP, set_=total))


def _true_tallies() -> Any:
    length = sa.func.length(_ROWS.key) - sa.literal_column(str(BLOCK_DIGITS))
    block = sa.func.substr(_ROWS.key, sa.literal_column("1"), length)
    groups = (block, _ROWS.kind, _ROWS.fundamental, _ROWS.algorithm_version)
    has_group = _ROWS.invariants.is_not(None)
    return sa.select(*groups, has_group, sa.func.count()).group_by(*groups, has_group)


def are_right(database: Database) -> bool:
    kept = _summed(current)
    with database.reading() as connection:
        return not any(
            connection.execute(sa.except_(one, other)).first()
            for one, other in ((kept, _true_tallies()), (_true_tallies(), kept))
        )


def recount(database: Database) -> None:
    with database.transaction() as connection:
        if not database.is_sqlite:
            connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_FOLDING_LOCK)))
            connection.exec_driver_sql("LOCK TABLE discriminants IN SHARE MODE")
        connection.execute(tally_changes.delete())
        connection.execute(tallies.delete())
        connection.execute(tallies.insert().from_select(list(tallies.c), _true_tallies()))
