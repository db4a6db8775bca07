"""The rows and cells of a delimited file, and the integers that spreadsheets write in them."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Any

from service.errors import InvalidInput, Problem
from service.notation.forms import parse_form
from service.notation.numbers import parse_integer, plain_signs

_NUMBER_LIKE = re.compile(r"[+-]?[0-9][0-9.,' \u00a0\u202f]*+(?:[eE][+-]?[0-9]++)?")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,' \u00a0\u202f])[0-9]{3}(?:\1[0-9]{3})*+")
_ZERO_DECIMALS = re.compile(r"([+-]?[0-9]++),0{1,2}")
# Not #REF!, #N/A or ####, which a spreadsheet writes in place of a value.
COMMENT = re.compile(r"\s*+(?:```|#(?![A-Z/0]+[!?]|N/A|##))")
LINE_BREAK = re.compile(r"\r\n|\r|\n")

# The default of 128 KiB is less than one integer may have. The body's size is the real limit.
csv.field_size_limit(2**30)

Record = tuple[int, list[str]]


def records(text: str, delimiter: str | None) -> Iterator[Record]:
    """The rows that are not blank, each with the number of the line that it starts on."""
    if delimiter is None:
        for number, line in enumerate(LINE_BREAK.split(text), 1):
            if cell := line.strip(" \t,;"):
                yield number, [cell]
        return
    lines, done = io.StringIO(text, newline="").readlines(), 0
    options: dict[str, Any] = {"delimiter": delimiter, "skipinitialspace": True}
    while done < len(lines):
        start = done
        reader = csv.reader(
            map(lines.__getitem__, range(start, len(lines))), strict=True, **options
        )
        try:
            for cells in reader:
                if any(cell.strip() for cell in cells):
                    yield done + 1, cells
                done = start + reader.line_num
        except csv.Error:
            # A stray quote would swallow the lines after it, so its own line is read alone.
            yield done + 1, next(csv.reader([lines[done].rstrip("\r\n")], **options))
            done += 1


def unwrapped(cell: str) -> str:
    """A cell without the marks by which spreadsheets keep it as text."""
    cell = plain_signs(cell).strip()
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell.strip("'\"")


def coefficient(cell: str, most_digits: int) -> int:
    cell = unwrapped(cell)
    if not cell:
        raise InvalidInput("A coefficient is empty. Write 0 where it is zero.")
    grouped = _THOUSANDS.fullmatch(cell)
    if grouped and (grouped[1] not in ".," or cell.count(grouped[1]) > 1):
        cell = cell.replace(grouped[1], "")
    elif whole := _ZERO_DECIMALS.fullmatch(cell):
        cell = whole[1]
    return parse_integer(cell, most_digits)


def is_form(cell: str) -> bool:
    try:
        parse_form(unwrapped(cell), len(cell))
    except Problem:
        return False
    return True


def is_number(cell: str) -> bool:
    return _NUMBER_LIKE.fullmatch(unwrapped(cell)) is not None
