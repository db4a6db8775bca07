"""The ways in which a file may be cut into rows and cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from service.errors import LimitExceeded
from service.notation import brackets

MOST_CELLS = 100_000
SPACE, GAP = " ", "  "
_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACE: "spaces"}
_GAP = re.compile(r"\s{2,}+")
_SEPARATOR_HINT = re.compile(r'"?sep=([^"\r\n])"?[ \t;,]*(?=[\r\n]|$)', re.IGNORECASE)

# The default of 128 KiB is less than one integer may have. The body's size is the real limit.
csv.field_size_limit(2**30)

Record = tuple[int, list[str]]


class Cut(NamedTuple):
    """`records` are the rows that are not blank, each with the line that it starts on."""

    delimiter: str
    name: str
    records: Callable[[], Iterator[Record]]

    def is_by_spaces(self) -> bool:
        """Such a cut may fall in the middle of a form or a title."""
        return self.delimiter in (SPACE, GAP)


class Grid(NamedTuple):
    """`lines` gives each line that is not blank as one cell."""

    lines: Callable[[], Iterator[tuple[int, str]]]
    cuts: list[Cut]


def too_many_cells() -> LimitExceeded:
    return LimitExceeded(
        f"A line has more than {MOST_CELLS} cells. Put each form on a line of its own."
    )


def _whole_lines(lines: list[str]) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(lines, 1):
        if line.strip(" \t,;\r\n") and not line.isspace():
            yield number, line.rstrip("\r\n")


def _delimited(lines: list[str], delimiter: str) -> Iterator[Record]:
    options: dict[str, Any] = {"delimiter": delimiter, "skipinitialspace": True}
    done = 0
    while done < len(lines):
        start = done
        reader = csv.reader(
            map(lines.__getitem__, range(start, len(lines))), strict=True, **options
        )
        try:
            for cells in reader:
                if "".join(cells).strip():
                    yield done + 1, cells
                done = start + reader.line_num
        except csv.Error:
            # A stray quote would swallow the lines after it, so those are read one by one.
            for index in range(done, max(done + 1, start + reader.line_num - 1)):
                if cells := next(csv.reader([lines[index].strip("\r\n")], **options), []):
                    yield index + 1, cells
                done = index + 1


def _gapped(lines: list[str]) -> Iterator[Record]:
    return ((number, _GAP.split(line.strip())) for number, line in _whole_lines(lines))


def text_grid(text: str) -> Grid:
    named = _SEPARATOR_HINT.match(text)
    lines = io.StringIO(text[named.end() :] if named else text, newline="").readlines()
    cuts = [
        Cut(
            mark,
            f"a table separated by {_NAMES.get(mark, repr(mark))}",
            partial(_delimited, lines, mark),
        )
        for mark in ([named[1]] if named else _NAMES)
    ]
    if not named:
        cuts.append(Cut(GAP, "a table aligned by spaces", partial(_gapped, lines)))
    return Grid(partial(_whole_lines, lines), cuts)


def fixed_grid(records: list[Record], name: str) -> Grid:
    """For a workbook or a LaTeX table, whose cells are not in question."""
    return Grid(
        lambda: ((number, "\t".join(cells)) for number, cells in records),
        [Cut("\t", name, lambda: iter(records))],
    )


def rejoined(cells: list[str], delimiter: str) -> list[str]:
    """With the cells put together again that were cut inside brackets.

    >>> rejoined(["q", "[1", "0", "5]", ":)"], ",")
    ['q', '[1,0,5]', ':)']
    """
    result, start = [], 0
    while start < len(cells):
        end = start + 1
        if not brackets.is_balanced(cells[start]):
            ends = range(end + 1, min(end + 12, len(cells) + 1))
            closing = (k for k in ends if brackets.is_balanced(delimiter.join(cells[start:k])))
            end = next(closing, end)
        result.append(delimiter.join(cells[start:end]))
        start = end
    return result
