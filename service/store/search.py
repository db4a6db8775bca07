"""Searching the stored discriminants: pages by key, and counts from the tallies."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import sqlalchemy as sa

from service.store import Row
from service.store.keys import BLOCK_DIGITS, key_of
from service.store.results import rows_of
from service.store.tables import discriminants
from service.store.tallies import current as tallies
from service.store.types import within

Condition = sa.ColumnElement[bool]

_ROWS = discriminants.c
_RARE_KINDS = ("square", "zero")


@dataclass(frozen=True)
class Filter:
    """Rows below `version` never match. None leaves a column free."""

    version: int
    first: int | None = None
    last: int | None = None
    kind: str | None = None
    fundamental: bool | None = None
    class_number: int | None = None
    invariants: str | None = None
    with_group: bool = False

    def leading(self) -> str | None:
        """The filtered column whose index should pass over the fewest rows."""
        order = ("kind",) if self.kind in _RARE_KINDS else ("invariants", "class_number", "kind")
        return next((name for name in order if getattr(self, name) is not None), None)

    def shared(self, columns: Any) -> list[Condition]:
        """The conditions that rows and tallies have in common."""
        conditions = [columns.algorithm_version >= self.version]
        if self.kind is not None:
            # The empty suffix keeps the planner off kind's index when a sharper one applies.
            kind = columns.kind if self.leading() == "kind" else columns.kind + ""
            conditions.append(kind == self.kind)
        if self.fundamental is not None:
            conditions.append(columns.fundamental == self.fundamental)
        return conditions

    def conditions(self) -> list[Condition]:
        conditions = self.shared(_ROWS)
        if self.first is not None:
            conditions.append(_ROWS.key >= key_of(self.first))
        if self.last is not None:
            conditions.append(_ROWS.key <= key_of(self.last))
        if self.invariants is not None:
            conditions.append(_ROWS.invariants == self.invariants)
        if self.class_number is not None:
            conditions.append(_ROWS.class_number == self.class_number)
        if self.with_group:
            conditions.append(_ROWS.invariants.is_not(None))
        return conditions


def page(connection: sa.Connection, wanted: Filter, after: int | None, limit: int) -> list[Row]:
    if after is not None and (wanted.first is None or after >= wanted.first):
        wanted = replace(wanted, first=after + 1)
    leading = wanted.leading()
    if leading is None:
        query = discriminants.select().where(*wanted.conditions()).order_by(_ROWS.key)
        return rows_of(connection, query.limit(limit))
    # Written as a range of (column, key), which only that column's index can serve. Given plain
    # equality, PostgreSQL walks the primary key, unaware that matches may all lie at its far end.
    column = _ROWS[leading]
    value = sa.literal(getattr(wanted, leading), column.type)
    low = "" if wanted.first is None else key_of(wanted.first)
    high = "2" if wanted.last is None else key_of(wanted.last)
    place = sa.tuple_(column, _ROWS.key)
    if leading == "kind":
        rest = replace(wanted, kind=None, first=None, last=None).conditions()
    else:
        rest = wanted.shared(_ROWS)
    keys = sa.select(_ROWS.key).where(
        place >= sa.tuple_(value, sa.literal(low, _ROWS.key.type)),
        place <= sa.tuple_(value, sa.literal(high, _ROWS.key.type)),
        *rest,
    )
    # Keys first: the index holds every filter, so only the page's own rows are read.
    keys = keys.order_by(column, _ROWS.key).limit(limit)
    query = discriminants.select().where(_ROWS.key.in_(keys.correlate(None)))
    return rows_of(connection, query.order_by(_ROWS.key))


def _count_rows(connection: sa.Connection, conditions: list[Condition]) -> int:
    query = sa.select(sa.func.count()).select_from(discriminants).where(*conditions)
    return connection.execute(query).scalar_one()


def count(connection: sa.Connection, wanted: Filter) -> int:
    """Whole blocks come from the tallies, and only the blocks at the two ends are counted."""
    low, high = (None if end is None else key_of(end) for end in (wanted.first, wanted.last))
    one_block = low is not None and high is not None and low[:-BLOCK_DIGITS] >= high[:-BLOCK_DIGITS]
    if one_block or wanted.class_number is not None or wanted.invariants is not None:
        return _count_rows(connection, wanted.conditions())
    whole = wanted.shared(tallies.c) + [tallies.c.has_group] * wanted.with_group
    unbounded = replace(wanted, first=None, last=None).conditions()
    total = 0
    if low is not None:
        block = low[:-BLOCK_DIGITS]
        whole.append(tallies.c.block > block)
        end = within(_ROWS.key, low, block + "9" * BLOCK_DIGITS)
        total += _count_rows(connection, [*unbounded, end])
    if high is not None:
        block = high[:-BLOCK_DIGITS]
        whole.append(tallies.c.block < block)
        end = within(_ROWS.key, block + "0" * BLOCK_DIGITS, high)
        total += _count_rows(connection, [*unbounded, end])
    return total + (
        connection.scalar(sa.select(sa.func.sum(tallies.c.row_count)).where(*whole)) or 0
    )


def count_by_invariants(connection: sa.Connection, wanted: Filter) -> Iterator[Any]:
    """(invariants, count) for the rows that have their group."""
    query = sa.select(_ROWS.invariants, sa.func.count()).where(*wanted.conditions())
    query = query.where(_ROWS.invariants.is_not(None)).group_by(_ROWS.invariants)
    return iter(connection.execute(query))


def least_class_numbers(
    connection: sa.Connection, wanted: Filter, most: int
) -> list[tuple[int, int]]:
    """(class number, count), least first."""
    query = sa.select(_ROWS.class_number, sa.func.count()).where(*wanted.conditions())
    query = query.group_by(_ROWS.class_number)
    found = connection.execute(query.order_by(_ROWS.class_number).limit(most)).all()
    if connection.dialect.name == "sqlite" and found and found[-1][0].bit_length() >= 64:
        # SQLite holds these as text, which sorts after all integers, but not by size.
        length = sa.func.length(_ROWS.class_number)
        found = connection.execute(query.order_by(length, _ROWS.class_number).limit(most)).all()
    return [(h, count) for h, count in found]
