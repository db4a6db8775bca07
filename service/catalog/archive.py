"""Export and import of stored results, as JSON Lines."""

import io
import pickle
import tempfile
from collections import deque
from collections.abc import Callable, Iterator
from typing import IO, Any, NamedTuple

from service.catalog.checking import Checked, check_all, record_of
from service.errors import InvalidInput, Problem
from service.notation import exact_json
from service.notation.files.encodings import marked_encoding
from service.settings import Settings
from service.store import results
from service.store.database import Database
from service.version import __version__

FORMAT, VERSION = "topograph-export", 1

_ROWS_PER_WRITE = 1000


class Imported(NamedTuple):
    read: int
    written: int
    recomputed: int


def export(database: Database, output: IO[bytes], advance: Callable[[], None]) -> int:
    """A header, a line for each row, and a last line with their number, which shows a cut."""

    def write(value: Any) -> None:
        output.write(exact_json.encode(value) + b"\n")

    write({"format": FORMAT, "version": VERSION, "software_version": __version__})
    count = 0
    for count, (kind, row, classes) in enumerate(results.every_row(database), 1):  # noqa: B007
        write(record_of(kind, row, classes))
        advance()
    write({"type": "end", "records": count})
    return count


def _numbered_lines(source: io.BufferedReader) -> Iterator[tuple[int, bytes]]:
    encoding = marked_encoding(source.peek(4)) or "utf-8"
    text = io.TextIOWrapper(source, encoding, errors="replace")
    for number, line in enumerate(text, 1):
        if line.strip():
            yield number, line.strip().encode()


def _object(line: bytes) -> dict[str, Any]:
    try:
        value = exact_json.decode(line)
    except Problem:
        return {}
    return value if isinstance(value, dict) else {}


class _Reader:
    """An export's record lines. A fault in its frame waits until the lines before it pass."""

    def __init__(self, source: io.BufferedReader) -> None:
        self._lines = _numbered_lines(source)
        self.numbers: deque[int] = deque()
        self.fault: str | None = None
        self._header_line, first = next(self._lines, (1, b""))
        header, where = _object(first), f"Line {self._header_line}"
        if header.get("format") != FORMAT:
            raise InvalidInput(f"{where}: this is not the header of a Topograph export.")
        if header.get("version") != VERSION:
            raise InvalidInput(f"{where}: this Topograph reads format {VERSION} only. Upgrade it.")

    def __iter__(self) -> Iterator[bytes]:
        number = self._header_line
        for count, (number, line) in enumerate(self._lines):
            if len(line) < 200 and (end := _object(line)).get("type") == "end":
                if end.get("records") != count:
                    self.fault = f"Line {number}: the count is wrong; {count} records came before."
                elif extra := next(self._lines, None):
                    self.fault = f"Line {extra[0]}: this follows the end. Import one file only."
                return
            self.numbers.append(number)
            yield line
        self.fault = f"Line {number}: the file is cut off after this line. Export it again."


def _unspooled(spool: IO[bytes]) -> Iterator[Checked]:
    spool.seek(0)
    while True:
        try:
            yield pickle.load(spool)
        except EOFError:
            return


def _write(database: Database, checked: Iterator[Checked]) -> int:
    written = 0
    with database.transaction() as connection:
        batch: list[results.Row] = []
        for _, row, classes, *_ in checked:
            assert row is not None
            if classes is None:
                written += results.save_units(database, connection, [row])
                continue
            batch.append(row)
            if classes or len(batch) == _ROWS_PER_WRITE:
                written += results.save_discriminants(database, connection, batch)
                batch = []
            if classes:
                results.save_classes(connection, row["key"], row["algorithm_version"], classes)
        return written + results.save_discriminants(database, connection, batch)


def import_(
    database: Database, settings: Settings, source: io.BufferedReader, advance: Callable[[], None]
) -> Imported:
    """Check every line first, holding no lock, and then write all of them in one transaction."""
    reader = _Reader(source)
    read = recomputed = 0
    # What is spooled is our own recomputed rows, in a file that nobody else can open.
    with tempfile.TemporaryFile() as spool:
        for checked in check_all(reader, settings):
            number = reader.numbers.popleft()
            if checked.fault:
                raise InvalidInput(f"Line {number}: {checked.fault}.")
            pickle.dump(checked, spool)
            read, recomputed = read + 1, recomputed + checked.outdated
            advance()
        if reader.fault:
            raise InvalidInput(reader.fault)
        return Imported(read, _write(database, _unspooled(spool)), recomputed)
