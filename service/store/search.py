"""Searching the stored discriminants: pages by key, and counts from the indexes and tallies."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

import sqlalchemy as sa

from service.store import Row, value_lists
from service.store.filters import Condition, Filter
from service.store.keys import BLOCK_DIGITS, key_of
from service.store.results import rows_of
from service.store.tables import discriminants
from service.store.tallies import NO_GROUP, by_block, by_group
from service.store.types import within

_ROWS = discriminants.c
# Counting this many rows takes no longer than reading the tallies again.
_FEW_ROWS = 30_000
_NEAR_PAGES = 8


def _counting(conditions: list[Condition]) -> sa.Select[int]:
    return sa.select(sa.func.count()).select_from(discriminants).where(*conditions)


def _count_rows(connection: sa.Connection, conditions: list[Condition]) -> int:
    return connection.execute(_counting(conditions)).scalar_one()


def count(connection: sa.Connection, wanted: Filter) -> int:
    """Of its scope. Whole blocks come from the tallies, and only those at the ends are counted."""
    low, high = (None if end is None else key_of(end) for end in (wanted.first, wanted.last))
    grouped: list[Condition] = [_ROWS.invariants.is_not(None)] if wanted.with_group else []
    if low is not None and high is not None and low[:-BLOCK_DIGITS] >= high[:-BLOCK_DIGITS]:
        return _count_rows(connection, wanted.scope() + grouped)
    whole = wanted.shared(by_block.c) + [by_block.c.has_group] * wanted.with_group
    unbounded = wanted.shared(_ROWS) + grouped
    total = 0
    if low is not None:
        block = low[:-BLOCK_DIGITS]
        whole.append(by_block.c.block > block)
        end = within(_ROWS.key, low, block + "9" * BLOCK_DIGITS)
        total += _count_rows(connection, [*unbounded, end])
    if high is not None:
        block = high[:-BLOCK_DIGITS]
        whole.append(by_block.c.block < block)
        end = within(_ROWS.key, block + "0" * BLOCK_DIGITS, high)
        total += _count_rows(connection, [*unbounded, end])
    return total + (
        connection.scalar(sa.select(sa.func.sum(by_block.c.row_count)).where(*whole)) or 0
    )


class Matches:
    """The rows that pass a filter.

    Tests of the group become a list of the stored class numbers or groups that pass, which one
    index then finds. There are few of those, however many rows there are.
    """

    def __init__(self, connection: sa.Connection, wanted: Filter) -> None:
        self._wanted, self._is_sqlite = wanted, connection.dialect.name == "sqlite"
        asks_for_groups = wanted.invariants is not None or wanted.group_test is not None
        self._column = _ROWS.invariants if asks_for_groups else _ROWS.class_number
        self._passing: dict[Any, int] = {}
        self._every_value: dict[Any, int] | None = None
        if wanted.is_one_value():
            self._passing[getattr(wanted, self._column.name)] = 0
        elif wanted.looks_at_groups():
            tests = wanted.plain_tests(by_group.c, self._is_sqlite)
            tallied, passes = (
                self._tallied(connection, tests),
                wanted.group_test or (lambda _: True),
            )
            self._passing = {value: rows for value, rows in tallied.items() if passes(value)}
            self._every_value = None if tests else tallied

    def _tallied(self, connection: sa.Connection, tests: list[Condition]) -> dict[Any, int]:
        """The number of rows with each value, in any range."""
        value = by_group.c[self._column.name]
        has_group = [by_group.c.invariants != NO_GROUP] * self._wanted.needs_group()
        query = sa.select(value, sa.func.sum(by_group.c.row_count)).group_by(value)
        query = query.where(*self._wanted.shared(by_group.c), *has_group, *tests)
        return {value: rows for value, rows in connection.execute(query).all() if rows}

    def _tests(self) -> list[Condition]:
        if not self._wanted.looks_at_groups():
            return []
        if len(self._passing) == 1:
            return [self._column == min(self._passing)]
        table = value_lists.as_table(self._column, self._passing, self._is_sqlite)
        return [value_lists.among(self._column, table, self._is_sqlite)]

    def count(self, connection: sa.Connection) -> int:
        wanted = self._wanted
        if not wanted.looks_at_groups():
            return count(connection, wanted)
        if wanted.is_one_value():
            return _count_rows(connection, wanted.scope() + self._tests())
        if wanted.first is None and wanted.last is None:
            return sum(self._passing.values())
        if (
            sum(self._passing.values()) > _FEW_ROWS
            and (found := self._count_the_fewest(connection)) is not None
        ):
            return found
        return self._count_by_value(connection, self._passing, wanted.scope())

    def _count_by_value(
        self, connection: sa.Connection, values: Collection[Any], scope: list[Condition]
    ) -> int:
        """Value by value, since only so does PostgreSQL pass over the keys outside a range."""
        table = value_lists.as_table(self._column, values, self._is_sqlite)
        each = _counting([self._column == table.c.value, *scope]).scalar_subquery()
        return int(connection.scalar(sa.select(sa.func.sum(each)).select_from(table)) or 0)

    def _count_the_fewest(self, connection: sa.Connection) -> int | None:
        """The rows that fail, or those outside the range, where they are fewer than the others.

        None if rows have arrived meanwhile, since the counts then do not add up.
        """
        wanted, scope = self._wanted, self._wanted.without_tests()
        tallied = self._every_value or self._tallied(connection, [])
        in_range, in_all = count(connection, scope), sum(tallied.values())
        by_failures = 2 * sum(self._passing.values()) > in_all
        values = [value for value in tallied if (value in self._passing) != by_failures]
        if 2 * in_range <= in_all:
            found = self._count_by_value(connection, values, wanted.scope())
        else:
            sides = (
                [] if wanted.first is None else [replace(scope, first=None, last=wanted.first - 1)]
            )
            sides += (
                [] if wanted.last is None else [replace(scope, first=wanted.last + 1, last=None)]
            )
            outside = (self._count_by_value(connection, values, side.scope()) for side in sides)
            found = sum(tallied[value] for value in values) - sum(
                outside if in_range < in_all else ()
            )
        if count(connection, replace(scope, first=None, last=None)) != in_all:
            return None
        return in_range - found if by_failures else found

    def page(self, connection: sa.Connection, after: int | None, limit: int) -> list[Row]:
        wanted = self._wanted
        if after is not None and (wanted.first is None or after >= wanted.first):
            wanted = replace(wanted, first=after + 1)
        everything = discriminants.select().order_by(_ROWS.key)
        if wanted.leads_with_kind():
            rest = replace(wanted, kind=None).shared(_ROWS) + self._tests()
            keys = _first_keys(wanted, _ROWS.kind, sa.literal(wanted.kind), rest, limit)
        elif not wanted.looks_at_groups():
            return rows_of(connection, everything.where(*wanted.scope()).limit(limit))
        elif len(self._passing) == 1:
            value = sa.literal(min(self._passing), self._column.type)
            keys = _first_keys(wanted, self._column, value, wanted.shared(_ROWS), limit)
        elif (keys := self._near_keys(connection, wanted, limit)) is None:
            keys = self._keys_by_value(wanted, limit)
        return rows_of(connection, everything.where(_ROWS.key.in_(keys)))

    def _near_keys(self, connection: sa.Connection, wanted: Filter, limit: int) -> list[str] | None:
        """Common matches fill a page from the next few rows. None if they do not."""
        near = sa.select(_ROWS.key, self._column, sa.and_(*wanted.shared(_ROWS))).order_by(
            _ROWS.key
        )
        in_range = Filter(wanted.version, wanted.first, wanted.last).scope()
        rows = connection.execute(near.where(*in_range).limit(most := _NEAR_PAGES * limit)).all()
        keys = [key for key, value, is_in_scope in rows if is_in_scope and value in self._passing]
        return keys[:limit] if len(keys) >= limit or len(rows) < most else None

    def _keys_by_value(self, wanted: Filter, limit: int) -> Any:
        """The first few of each class number or group that passes, and of those the first."""
        table = value_lists.as_table(self._column, self._passing, self._is_sqlite)
        firsts = _first_keys(
            wanted, self._column, table.c.value, wanted.shared(_ROWS), limit
        ).correlate(table)
        if self._is_sqlite:  # which has no lateral join
            listed = sa.select(sa.func.json_group_array(firsts.subquery().c.key)).scalar_subquery()
            found: Any = sa.func.json_each(listed).table_valued("value")
            key = found.c.value
        else:
            found = firsts.lateral()
            key = found.c.key
        return sa.select(key).select_from(table.join(found, sa.true())).order_by(key).limit(limit)

    def count_by_invariants(self, connection: sa.Connection) -> Iterator[Any]:
        """(invariants, count) for the rows that have their group."""
        query = sa.select(_ROWS.invariants, sa.func.count()).where(
            *self._wanted.scope(), *self._tests()
        )
        query = query.where(_ROWS.invariants.is_not(None)).group_by(_ROWS.invariants)
        return iter(connection.execute(query))

    def least_class_numbers(self, connection: sa.Connection, most: int) -> list[tuple[int, int]]:
        """(class number, count), least first."""
        query = sa.select(_ROWS.class_number, sa.func.count()).where(
            *self._wanted.scope(), *self._tests()
        )
        query = query.group_by(_ROWS.class_number)
        found = connection.execute(query.order_by(_ROWS.class_number).limit(most)).all()
        if self._is_sqlite and found and found[-1][0].bit_length() >= 64:
            # SQLite holds these as text, which sorts after all integers, but not by size.
            length = sa.func.length(_ROWS.class_number)
            found = connection.execute(query.order_by(length, _ROWS.class_number).limit(most)).all()
        return [(h, count) for h, count in found]


def _first_keys(
    wanted: Filter, column: sa.Column[Any], value: Any, rest: list[Condition], limit: int
) -> Any:
    """Of the rows with one value in an indexed column. The index holds every other filter.

    It is written as a range of (column, key), which only that index can serve. Given plain
    equality, PostgreSQL walks the primary key, unaware that matches may all lie at its far end.
    """
    low = "" if wanted.first is None else key_of(wanted.first)
    high = "2" if wanted.last is None else key_of(wanted.last)
    place = sa.tuple_(column, _ROWS.key)
    keys = sa.select(_ROWS.key).where(
        place >= sa.tuple_(value, sa.literal(low, _ROWS.key.type)),
        place <= sa.tuple_(value, sa.literal(high, _ROWS.key.type)),
        *rest,
    )
    return keys.order_by(column, _ROWS.key).limit(limit).correlate(None)
