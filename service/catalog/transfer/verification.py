"""Computing every stored row again, and naming those that differ."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from service.arithmetic.integers import brief
from service.catalog.tasks.rows import class_number_list_rows
from service.catalog.transfer.batches import check_all
from service.catalog.transfer.checking import record_of
from service.errors import Problem
from service.notation import exact_json
from service.notation.numbers import parse_integer
from service.settings import Settings
from service.store import Row, class_number_lists, results
from service.store.database import Database
from service.store.keys import discriminant_of, key_of


class Finding(NamedTuple):
    """A stored row, whose `state` is right, wrong, outdated or unchecked."""

    kind: str
    identity: Row
    name: str
    state: str = "right"
    reason: str | None = None


def _first_look(kind: str, row: Row, classes: list[Row]) -> tuple[Finding, bytes]:
    given, identity = row["discriminant"], results.identity_of(kind, row)
    if type(given) is int and key_of(given) == row["key"]:
        with suppress(TypeError):
            return Finding(kind, identity, brief(given)), exact_json.encode(
                record_of(kind, row, classes)
            )
    keyed = discriminant_of(row["key"])
    finding = Finding(kind, identity, str(given)[:60] if keyed is None else brief(keyed))
    try:
        if key_of(parse_integer(given, 10**7, expressions=False)) == row["key"]:
            return finding, exact_json.encode(record_of(kind, row, classes))
        reason = "it holds the row of another discriminant"
    except (Problem, TypeError):
        reason = "a column holds a value of another type"
    return finding._replace(state="wrong", reason=reason), b"null"


def verify(database: Database, settings: Settings) -> Iterator[Finding]:
    under_way: deque[Finding] = deque()

    def lines() -> Iterator[bytes]:
        for stored in results.every_row(database, results.polynomial_keys(database)):
            finding, line = _first_look(*stored)
            under_way.append(finding)
            yield line

    for checked in chain.from_iterable(check_all(lines(), settings)):
        finding = under_way.popleft()
        if checked is None:
            yield finding
            continue
        if finding.reason is None and checked.fault is not None:
            state = "unchecked" if checked.unchecked else "wrong"
            finding = finding._replace(state=state, reason=checked.fault)
        yield finding._replace(state="outdated") if checked.outdated else finding


def wrong_class_number_lists(database: Database) -> list[int]:
    stored = class_number_lists.every_row(database)
    right = class_number_list_rows() if stored else []
    return [row["class_number"] for row in stored if row not in right]
