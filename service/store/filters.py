"""What a search asks for, as conditions on the stored discriminants."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from service.arithmetic.integers import decimal
from service.store.keys import key_of
from service.store.tables import discriminants

Condition = sa.ColumnElement[bool]

_ROWS = discriminants.c
_RARE_KINDS = ("square", "zero")


def _at_least(column: Any, least: int, is_sqlite: bool) -> Condition:
    """SQLite holds a long integer as text, which sorts after all others, but not by size."""
    if not is_sqlite or least.bit_length() < 64:
        return column >= least
    digits, length = decimal(least), sa.func.length(column)
    is_text = column > 2**63 - 1
    return is_text & ((length > len(digits)) | ((length == len(digits)) & (column >= least)))


@dataclass(frozen=True)
class Filter:
    """Rows below `version` never match. None leaves a column free.

    `group_test` is given a row's invariants, as they are stored.
    """

    version: int
    first: int | None = None
    last: int | None = None
    kind: str | None = None
    fundamental: bool | None = None
    class_number: int | None = None
    invariants: str | None = None
    with_group: bool = False
    least_class_number: int | None = None
    most_class_number: int | None = None
    group_test: Callable[[str], bool] | None = None

    def needs_group(self) -> bool:
        return self.with_group or self.invariants is not None or self.group_test is not None

    def bounds_class_number(self) -> bool:
        return self.least_class_number is not None or self.most_class_number is not None

    def looks_at_groups(self) -> bool:
        asked = (self.class_number, self.invariants, self.group_test)
        return self.bounds_class_number() or asked != (None, None, None)

    def is_one_value(self) -> bool:
        """Whether its only test of the group is for one class number, or for one group."""
        is_fixed = (self.class_number is None) != (self.invariants is None)
        return is_fixed and self.group_test is None and not self.bounds_class_number()

    def without_tests(self) -> "Filter":
        """Of the rows that the tests of the group could be put to."""
        return Filter(
            self.version,
            self.first,
            self.last,
            self.kind,
            self.fundamental,
            with_group=self.needs_group(),
        )

    def leads_with_kind(self) -> bool:
        """Whether the index of kinds passes over fewer rows than any other."""
        return self.kind in _RARE_KINDS or (self.kind is not None and not self.looks_at_groups())

    def shared(self, columns: Any) -> list[Condition]:
        """The conditions that rows and tallies have in common."""
        conditions = [columns.algorithm_version >= self.version]
        if self.kind is not None:
            # The empty suffix keeps the planner off kind's index when a sharper one applies.
            kind = columns.kind if self.leads_with_kind() else columns.kind + ""
            conditions.append(kind == self.kind)
        if self.fundamental is not None:
            conditions.append(columns.fundamental == self.fundamental)
        return conditions

    def scope(self) -> list[Condition]:
        """All but the conditions on the class number and the group. Every index holds these."""
        conditions = self.shared(_ROWS)
        if self.first is not None:
            conditions.append(_ROWS.key >= key_of(self.first))
        if self.last is not None:
            conditions.append(_ROWS.key <= key_of(self.last))
        return conditions

    def plain_tests(self, columns: Any, is_sqlite: bool) -> list[Condition]:
        """All tests of the group but `group_test`, on rows or on their tallies."""
        h, fixed = columns.class_number, ("class_number", "invariants")
        tests = [
            columns[name] == value for name in fixed if (value := getattr(self, name)) is not None
        ]
        if self.least_class_number is not None:
            tests.append(_at_least(h, self.least_class_number, is_sqlite))
        if self.most_class_number is not None:
            tests.append(~_at_least(h, self.most_class_number + 1, is_sqlite))
        return tests
