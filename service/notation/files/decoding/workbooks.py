"""The cells of an .xlsx or .ods workbook."""

import io
from typing import Any
from xml.parsers.expat import ExpatError

from service.arithmetic import effort
from service.errors import MalformedRequest, Problem
from service.notation.files.decoding import unpacking, workbook_size
from service.notation.files.finding import grids


def _text(value: Any) -> str:
    """A spreadsheet keeps 15 digits, so a longer number is shown as the rounded one that it is."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if not abs(value) < 1e15:
        return f"{value:.14E}"
    return str(int(value)) if value == int(value) else repr(value)


def sheets_of(data: bytes, most_bytes: int) -> dict[str, list[grids.Record]]:
    # Native code reads these bytes, and only a job's process may crash on them.
    effort.escalate()
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        plain, parts = unpacking.repacked(data)
        workbook_size.require_small(parts, most_bytes)
        book = CalamineWorkbook.from_filelike(io.BytesIO(plain))
        rows = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in book.sheet_names
        }
    except (Problem, MemoryError):
        raise
    except BaseException as error:
        # A panic in Rust arrives as a bare BaseException of its own class.
        expected = (CalamineError, ExpatError, LookupError, OverflowError, *unpacking.DAMAGED)
        if not isinstance(error, expected) and type(error).__name__ != "PanicException":
            raise
        raise MalformedRequest("The workbook is damaged. Save it again, or as CSV.") from None
    return {
        name: [
            (number, list(map(_text, row)))
            for number, row in enumerate(sheet, 1)
            if row.count("") < len(row)
        ]
        for name, sheet in rows.items()
    }
