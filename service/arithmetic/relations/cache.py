"""Relation tables, once built: a few in memory, and all in whatever store the caller lends.

The store also keeps the parts of a sieve that is under way, and the caller may lend other workers.
"""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, Protocol

from service.arithmetic import effort
from service.arithmetic.relations.table import UNPROVED, RelationTable

_MOST_IN_MEMORY = 4
# A smaller table is built again about as quickly as it is read.
_STORED_ABOVE = 10**24


class Store(Protocol):
    def load(self, discriminant: int) -> str | None: ...

    def save(self, discriminant: int, text: str) -> None:
        """It takes the place of the parts."""

    def parts(
        self, discriminant: int, numbers: range, but: Collection[int]
    ) -> Iterator[tuple[int, bytes]]: ...

    def save_part(self, discriminant: int, number: int, body: bytes) -> None: ...


class Sharing(NamedTuple):
    """`hand_out` gets the arguments of `sieve_part` for each part, and the progress after them."""

    hand_out: Callable[[list[dict[str, int]], float], None] | None = None
    part_seconds: float = 10


_store: ContextVar[Store | None] = ContextVar("relation_store", default=None)
_sharing: ContextVar[Sharing | None] = ContextVar("sieve_sharing", default=None)
_recent: dict[int, RelationTable] = {}


@contextmanager
def kept_in(store: Store | None, sharing: Sharing | None = None) -> Iterator[None]:
    tokens = _store.set(store), _sharing.set(sharing)
    _recent.clear()
    try:
        yield
    finally:
        _store.reset(tokens[0])
        _sharing.reset(tokens[1])


def store() -> Store | None:
    return _store.get()


def sharing() -> Sharing:
    return _sharing.get() or Sharing()


def _remember(table: RelationTable) -> RelationTable:
    if len(_recent) >= _MOST_IN_MEMORY:
        del _recent[next(iter(_recent))]
    _recent[table.discriminant] = table
    return table


def find_any(discriminant: int) -> RelationTable | None:
    """Also one that is good for nothing but factoring D."""
    effort.escalate()
    discriminant = int(discriminant)
    if discriminant in _recent:
        return _recent[discriminant]
    own = _store.get()
    text = own.load(discriminant) if own and abs(discriminant) > _STORED_ABOVE else None
    table = RelationTable.from_text(text, discriminant) if text else None
    return table and _remember(table)


def find(discriminant: int) -> RelationTable | None:
    table = find_any(discriminant)
    return table if table and table.proof != UNPROVED else None


def keep(table: RelationTable) -> RelationTable:
    if (own := _store.get()) and abs(table.discriminant) > _STORED_ABOVE:
        own.save(table.discriminant, table.as_text())
    return _remember(table)


def find_or_build(discriminant: int, build: Callable[[], RelationTable]) -> RelationTable:
    return find(discriminant) or keep(build())
