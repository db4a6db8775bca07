"""Choosing the sheet of a workbook that holds the forms."""

from service.errors import InvalidInput, Problem
from service.notation.files.cells.tables import read_table
from service.notation.files.decoding.workbooks import sheets_of
from service.notation.files.finding import grids
from service.notation.files.reading import Bounds, Doubts, Reading
from service.notation.quoting import listed, quoted


def read_workbook(data: bytes, sheet: str | None, bounds: Bounds, most_bytes: int) -> Reading:
    """The named sheet, or else the only one that holds forms. A line is a row of the sheet."""
    sheets = sheets_of(data, most_bytes)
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
