"""Counts of the stored discriminants by block and by group, so that no search counts them all.

Triggers keep them. On PostgreSQL those only append to a table of changes, which locks no row that
another writer needs, and `fold` moves the changes into the tallies now and then.
"""

from typing import Any

import sqlalchemy as sa

from service.store import tables
from service.store.database import Database
from service.store.keys import BLOCK_DIGITS

# In place of the invariants of a row that has none.
NO_GROUP = "?"

_ROWS = tables.discriminants.c
_FOLDING_LOCK = int.from_bytes(b"toptally")


class _Tally:
    """`group` gives a row's values for the columns of the key. `current` includes the changes."""

    def __init__(self, table: sa.Table, changes: sa.Table, *group: Any) -> None:
        self.table, self.changes = table, changes
        self.key = [column.name for column in table.primary_key]
        self.current = sa.union_all(table.select(), changes.select()).subquery(
            f"current_{table.name}"
        )
        self.true = sa.select(*group, sa.func.count()).group_by(*group)

    def summed(self, source: Any) -> sa.Select[Any]:
        group, total = [source.c[name] for name in self.key], sa.func.sum(source.c.row_count)
        return sa.select(*group, total).group_by(*group).having(total != 0)


_SHARED = (_ROWS.kind, _ROWS.fundamental, _ROWS.algorithm_version)
_BLOCK_LENGTH = sa.func.length(_ROWS.key) - sa.literal_column(str(BLOCK_DIGITS))
_BLOCK = sa.func.substr(_ROWS.key, sa.literal_column("1"), _BLOCK_LENGTH)
_GROUP = sa.func.coalesce(_ROWS.invariants, sa.literal_column(f"'{NO_GROUP}'"))
_TALLIES = (
    _Tally(tables.tallies, tables.tally_changes, _BLOCK, *_SHARED, _ROWS.invariants.is_not(None)),
    _Tally(tables.group_tallies, tables.group_tally_changes, _ROWS.class_number, _GROUP, *_SHARED),
)
by_block, by_group = (tally.current for tally in _TALLIES)


def fold(database: Database) -> None:
    for tally in () if database.is_sqlite else _TALLIES:
        moved = tally.changes.delete().returning(tally.changes).cte("moved")
        insert = database.insert(tally.table).from_select([*tally.table.c], tally.summed(moved))
        total = {"row_count": tally.table.c.row_count + insert.excluded.row_count}
        with database.transaction(lock_seconds=1) as connection:
            if connection.scalar(sa.select(sa.func.pg_try_advisory_xact_lock(_FOLDING_LOCK))):
                connection.execute(
                    insert.on_conflict_do_update(index_elements=tally.key, set_=total)
                )


def are_right(database: Database) -> bool:
    pairs = [(tally.summed(tally.current), tally.true) for tally in _TALLIES]
    with database.reading() as connection:
        return not any(
            connection.execute(sa.except_(one, other)).first()
            for kept, true in pairs
            for one, other in ((kept, true), (true, kept))
        )


def recount(database: Database) -> None:
    with database.transaction() as connection:
        if not database.is_sqlite:
            connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_FOLDING_LOCK)))
            connection.exec_driver_sql("LOCK TABLE discriminants IN SHARE MODE")
        for tally in _TALLIES:
            connection.execute(tally.changes.delete())
            connection.execute(tally.table.delete())
            connection.execute(tally.table.insert().from_select(list(tally.table.c), tally.true))
