"""Relation tables, once built: a few in memory, and all in whatever store the caller lends."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol

from service.arithmetic import effort
from service.arithmetic.relations.table import RelationTable

_MOST_IN_MEMORY = 4
# A smaller table is built again about as quickly as it is read.
_STORED_ABOVE = 10**24


class Store(Protocol):
    def load(self, discriminant: int) -> str | None: ...

    def save(self, discriminant: int, text: str) -> None: ...


_store: ContextVar[Store | None] = ContextVar("relation_store", default=None)
_recent: dict[int, RelationTable] = {}


@contextmanager
def kept_in(store: Store | None) -> Iterator[None]:
    token = _store.set(store)
    _recent.clear()
    try:
        yield
    finally:
        _store.reset(token)


def _remember(table: RelationTable) -> RelationTable:
    if len(_recent) >= _MOST_IN_MEMORY:
        del _recent[next(iter(_recent))]
    return _recent.setdefault(table.discriminant, table)


def find(discriminant: int) -> RelationTable | None:
    effort.escalate()
    discriminant = int(discriminant)
    if discriminant in _recent:
        return _recent[discriminant]
    store = _store.get()
    text = store.load(discriminant) if store and abs(discriminant) > _STORED_ABOVE else None
    table = RelationTable.from_text(text, discriminant) if text else None
    return table and _remember(table)


def find_or_build(discriminant: int, build: Callable[[], RelationTable]) -> RelationTable:
    table = find(discriminant)
    if table is None:
        table = _remember(build())
        if (store := _store.get()) and abs(discriminant) > _STORED_ABOVE:
            store.save(discriminant, table.as_text())
    return table
