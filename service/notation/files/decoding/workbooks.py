"""The forms in an .xlsx or .ods workbook."""

import io
from typing import Any
from xml.parsers.expat import ExpatError

from service.arithmetic import effort
from service.errors import InvalidInput, MalformedRequest, Problem
from service.notation.files.cells.tables import read_table
from service.notation.files.decoding import unpacking, workbook_size
from service.notation.files.finding import grids
from service.notation.files.reading import Bounds, Doubts, Reading
from service.notation.quoting import listed, quoted


def _text(value: Any) -> str:
    """A spreadsheet keeps 15 digits, so a longer number is shown as the rounded one that it is."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if not abs(value) < 1e15:
        return f"{value:.14E}"
    return str(int(value)) if value == int(value) else repr(value)


def _sheets(data: bytes, most_bytes: int) -> dict[str, list[grids.Record]]:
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


def read_workbook(data: bytes, sheet: str | None, bounds: Bounds, most_bytes: int) -> Reading:
    """The named sheet, or else the only one that holds forms. A line is a row of the sheet."""
    sheets = _sheets(data, most_bytes)
    if sheet is not None and sheet not in sheets:
        raise InvalidInput(
            f"There is no sheet {quoted(sheet)}, only {listed([*map(quoted, sheets)])}."
        )
    filled = [name for name, records in sheets.items() if records and sheet in (None, name)]
    readings: dict[str, Reading | InvalidInput] = {}
    for name in filled:
        try:
            grid = grids.fixed_grid(sheets[name], f"the sheet {quoted(name)}")
            readings[name] = read_table(grid, bounds, Doubts())
        except InvalidInput as problem:
            readings[name] = InvalidInput(f"Sheet {quoted(name)}: {problem.detail}")
    good = [name for name, reading in readings.items() if _has_forms(reading)]
    if len(good) > 1:
        raise InvalidInput(
            f"The sheets {listed([*map(quoted, good)])} each hold forms. "
            "Choose one with ?sheet=NAME."
        )
    if not filled:
        raise InvalidInput("The sheet is empty. Put a form in each row.")
    chosen = (good or filled)[0]
    if isinstance(reading := readings.pop(chosen), Problem):
        raise reading
    others = [
        f"The sheet {quoted(name)} was passed over: no form was read in it." for name in readings
    ]
    return reading._replace(warnings=reading.warnings + others)


def _has_forms(reading: Reading | InvalidInput) -> bool:
    return isinstance(reading, Reading) and not all(
        isinstance(r.form, Problem) for r in reading.rows
    )
