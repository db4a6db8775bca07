"""Searching the stored discriminants: pages by key, and counts from the indexes and tallies."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import sqlalchemy as sa

from service.arithmetic.integers import from_decimal
from service.store import Row, distinct_values
from service.store.filters import Condition, Filter, class_number_at_least, class_number_below
from service.store.keys import BLOCK_DIGITS, key_of
from service.store.results import rows_of
from service.store.tables import discriminants
from service.store.tallies import current as tallies
from service.store.types import within

_ROWS = discriminants.c
# Reading this many rows takes no longer than skipping through an index does.
_FEW_ROWS = 10_000
_SAMPLED_ROWS = 200


def _count_rows(connection: sa.Connection, conditions: list[Condition]) -> int:
    query = sa.select(sa.func.count()).select_from(discriminants).where(*conditions)
    return connection.execute(query).scalar_one()


def count(connection: sa.Connection, wanted: Filter) -> int:
    """Of its scope. Whole blocks come from the tallies, and only those at the ends are counted."""
    low, high = (None if end is None else key_of(end) for end in (wanted.first, wanted.last))
    grouped: list[Condition] = [_ROWS.invariants.is_not(None)] if wanted.with_group else []
    if low is not None and high is not None and low[:-BLOCK_DIGITS] >= high[:-BLOCK_DIGITS]:
        return _count_rows(connection, wanted.scope() + grouped)
    whole = wanted.shared(tallies.c) + [tallies.c.has_group] * wanted.with_group
    unbounded = wanted.shared(_ROWS) + grouped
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


def _whole_scope(wanted: Filter) -> Filter:
    return Filter(wanted.version, wanted.first, wanted.last, wanted.kind, wanted.fundamental)


def _range_of(wanted: Filter) -> list[Condition]:
    return Filter(wanted.version, wanted.first, wanted.last).scope()


class Matches:
    """The rows that pass a filter. Its test of groups becomes a list of the groups that pass."""

    def __init__(self, connection: sa.Connection, wanted: Filter) -> None:
        self._wanted, self._is_sqlite = wanted, connection.dialect.name == "sqlite"
        self._groups: set[str] | None = None
        self._other_groups: set[str] = set()
        if wanted.invariants is not None or wanted.group_test is not None:
            candidates = set(self._candidates(connection))
            self._groups = set(filter(self._admits, candidates))
            self._other_groups = candidates - self._groups

    def _is_narrow(self) -> bool:
        first, last = self._wanted.first, self._wanted.last
        return first is not None and last is not None and last - first < 2 * _FEW_ROWS

    def _candidates(self, connection: sa.Connection) -> list[str]:
        if self._wanted.invariants is not None:
            return [self._wanted.invariants]
        if not self._is_narrow():
            return distinct_values.stored(connection, _ROWS.invariants)
        in_scope = sa.select(_ROWS.invariants).where(*self._wanted.scope())
        return [group for group in set(connection.scalars(in_scope)) if group is not None]

    def _admits(self, group: str) -> bool:
        wanted = self._wanted
        if wanted.group_test is not None and not wanted.group_test(group):
            return False
        if wanted.class_number is None and not wanted.bounds_class_number():
            return True
        return wanted.admits_class_number(
            math.prod(map(from_decimal, filter(None, group.split(","))))
        )

    def _among(self, connection: sa.Connection, groups: set[str]) -> Condition:
        if len(groups) == 1:
            return _ROWS.invariants == min(groups)
        table = distinct_values.as_table(connection, _ROWS.invariants, sorted(groups))
        if self._is_sqlite:
            return _ROWS.invariants.in_(sa.select(table.c.value))
        return _ROWS.invariants == sa.any_(
            sa.func.array(sa.select(table.c.value).scalar_subquery())
        )

    def _tests(self, connection: sa.Connection) -> list[Condition]:
        if self._groups is None:
            return self._wanted.on_class_number(self._is_sqlite)
        return [self._among(connection, self._groups)]

    def _conditions(self, connection: sa.Connection) -> list[Condition]:
        return self._wanted.scope() + self._tests(connection)

    def _passes(self, h: int, group: str | None) -> bool:
        return (
            self._wanted.admits_class_number(h) if self._groups is None else group in self._groups
        )

    def _is_most_of_its_scope(self, connection: sa.Connection) -> bool:
        """A guess from both ends of the range."""
        query = sa.select(_ROWS.class_number, _ROWS.invariants).where(*_range_of(self._wanted))
        verdicts = [
            self._passes(*row)
            for order in (_ROWS.key, _ROWS.key.desc())
            for row in connection.execute(query.order_by(order).limit(_SAMPLED_ROWS))
        ]
        return 2 * sum(verdicts) > len(verdicts)

    def count(self, connection: sa.Connection) -> int:
        """Where most rows match, it is quicker to count those that do not."""
        wanted = self._wanted
        if not wanted.looks_at_groups():
            return count(connection, wanted)
        is_one_value = wanted.invariants is not None or wanted.class_number is not None
        if is_one_value or self._is_narrow() or not self._is_most_of_its_scope(connection):
            return _count_rows(connection, self._conditions(connection))
        least, most = wanted.least_class_number, wanted.most_class_number
        if self._groups is not None:
            failing = [self._among(connection, self._other_groups)]
        else:
            failing = [] if least is None else [class_number_below(least, self._is_sqlite)]
            failing += [] if most is None else [class_number_at_least(most + 1, self._is_sqlite)]
        in_scope = count(connection, replace(_whole_scope(wanted), with_group=wanted.needs_group()))
        return in_scope - sum(_count_rows(connection, [*wanted.scope(), test]) for test in failing)

    def page(self, connection: sa.Connection, after: int | None, limit: int) -> list[Row]:
        wanted = self._wanted
        if after is not None and (wanted.first is None or after >= wanted.first):
            wanted = replace(wanted, first=after + 1)
        everything = discriminants.select().order_by(_ROWS.key)
        if wanted.leads_with_kind():
            rest = replace(wanted, kind=None).shared(_ROWS) + self._tests(connection)
            keys = _first_keys(wanted, _ROWS.kind, sa.literal(wanted.kind), rest, limit)
        elif not wanted.looks_at_groups():
            return rows_of(connection, everything.where(*wanted.scope()).limit(limit))
        else:
            keys = self._keys_by_value(connection, wanted, limit)
        return rows_of(connection, everything.where(_ROWS.key.in_(keys)))

    def _keys_by_value(self, connection: sa.Connection, wanted: Filter, limit: int) -> Any:
        """The first few of each group or class number that passes, and of those the first."""
        is_one_value = wanted.invariants is not None or wanted.class_number is not None
        if not is_one_value and (near := self._near_keys(connection, wanted, limit)) is not None:
            return near
        column = _ROWS.class_number if self._groups is None else _ROWS.invariants
        values: list[Any] = (
            self._class_numbers(connection) if self._groups is None else sorted(self._groups)
        )
        if len(values) == 1:
            value = sa.literal(values[0], column.type)
            return _first_keys(wanted, column, value, wanted.shared(_ROWS), limit)
        table = distinct_values.as_table(connection, column, values)
        firsts = _first_keys(wanted, column, table.c.value, wanted.shared(_ROWS), limit)
        firsts = firsts.correlate(table)
        if self._is_sqlite:  # which has no lateral join
            found = discriminants.alias()
            joined = table.join(found, found.c.key.in_(firsts))
        else:
            found = firsts.lateral()
            joined = table.join(found, sa.true())
        return sa.select(found.c.key).select_from(joined).order_by(found.c.key).limit(limit)

    def _near_keys(self, connection: sa.Connection, wanted: Filter, limit: int) -> list[str] | None:
        """Common matches fill a page from the next few rows. None if they do not."""
        keys = sa.select(_ROWS.key).where(*_range_of(wanted)).order_by(_ROWS.key)
        edge = connection.scalar(keys.offset(max(_FEW_ROWS // 2, 4 * limit)).limit(1))
        near = sa.select(_ROWS.key, _ROWS.class_number, _ROWS.invariants).order_by(_ROWS.key)
        near = near.where(
            *_range_of(wanted), *wanted.shared(_ROWS), *([] if edge is None else [_ROWS.key < edge])
        )
        with connection.execute(near) as found:
            first = list(islice((key for key, *row in found if self._passes(*row)), limit))
        return first if len(first) == limit or edge is None else None

    def _class_numbers(self, connection: sa.Connection) -> list[int]:
        wanted = self._wanted
        least, most = wanted.least_class_number or 0, wanted.most_class_number
        if wanted.class_number is not None:
            return [wanted.class_number] * wanted.admits_class_number(wanted.class_number)
        start = [class_number_at_least(least, self._is_sqlite)]
        end = [] if most is None else [class_number_below(most + 1, self._is_sqlite)]
        stored = distinct_values.stored(connection, _ROWS.class_number, start, end)
        return list(filter(wanted.admits_class_number, stored))

    def count_by_invariants(self, connection: sa.Connection) -> Iterator[Any]:
        """(invariants, count) for the rows that have their group."""
        query = sa.select(_ROWS.invariants, sa.func.count()).where(*self._conditions(connection))
        query = query.where(_ROWS.invariants.is_not(None)).group_by(_ROWS.invariants)
        return iter(connection.execute(query))

    def least_class_numbers(self, connection: sa.Connection, most: int) -> list[tuple[int, int]]:
        """(class number, count), least first."""
        query = sa.select(_ROWS.class_number, sa.func.count()).where(*self._conditions(connection))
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
