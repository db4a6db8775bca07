"""Lists of forms in CSV, TSV or plain text, with or without a header.

A layout is accepted only when it leaves no doubt which cells are the form.
"""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from service.arithmetic import effort
from service.arithmetic.forms import Form
from service.errors import InvalidInput, Problem
from service.notation.forms import parse_form
from service.notation.numbers import parse_integer, plain_signs

_DELIMITERS = ("\t", ";", ",", "|", " ")
_FORM_HEADERS = ("form", "forms", "quadratic form", "polynomial", "qfb")
_HEADER_SEARCH_ROWS = 30
_SEPARATOR_HINT = re.compile(r'"?sep=([^"\r\n])"?[ \t;,]*(?=[\r\n]|$)', re.IGNORECASE)
_NUMBER_LIKE = re.compile(r"[+-]?[0-9][0-9.,' \u00a0\u202f]*+(?:[eE][+-]?[0-9]++)?")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,' \u00a0\u202f])[0-9]{3}(?:\1[0-9]{3})*+")
_ZERO_DECIMALS = re.compile(r"([+-]?[0-9]++),0{1,2}")
# Not #REF!, #N/A or ####, which a spreadsheet writes in place of a value.
_COMMENT = re.compile(r"\s*+(?:```|#(?![A-Z/0]+[!?]|N/A|##))")
_LIST_OF_LISTS = re.compile(r'\s*+\[\s*+[\["{]')
_LINE_BREAK = re.compile(r"\r\n|\r|\n")
_FORM_START = re.compile(r"[\[(<⟨{]|qfb|binaryqf|[+-]?[0-9]*+\*?[xy](?:\^|²|\*|y)", re.IGNORECASE)

# The default of 128 KiB is less than one integer may have. The body's size is the real limit.
csv.field_size_limit(2**30)

Record = tuple[int, list[str]]


class Row(NamedTuple):
    form: Form | Problem
    others: list[str]


class Table(NamedTuple):
    """`names` heads the columns that are not the form."""

    names: list[str]
    rows: Iterator[Row]


class _Layout(NamedTuple):
    """`delimiter` is None where a whole line is one form. `columns` hold the form, as a, b, c."""

    delimiter: str | None
    columns: list[int]
    header: list[str]
    first_line: int
    width: int = 1


def _records(text: str, delimiter: str | None) -> Iterator[Record]:
    """The rows that are not blank, each with the number of the line that it starts on."""
    if delimiter is None:
        for number, line in enumerate(_LINE_BREAK.split(text), 1):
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


def _unwrapped(cell: str) -> str:
    """A cell without the marks by which spreadsheets keep it as text."""
    cell = plain_signs(cell).strip()
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell.strip("'\"")


def _coefficient(cell: str, most_digits: int) -> int:
    cell = _unwrapped(cell)
    if not cell:
        raise InvalidInput("A coefficient is empty. Write 0 where it is zero.")
    grouped = _THOUSANDS.fullmatch(cell)
    if grouped and (grouped[1] not in ".," or cell.count(grouped[1]) > 1):
        cell = cell.replace(grouped[1], "")
    elif whole := _ZERO_DECIMALS.fullmatch(cell):
        cell = whole[1]
    return parse_integer(cell, most_digits)


def _is_form(cell: str) -> bool:
    try:
        parse_form(_unwrapped(cell), len(cell))
    except Problem:
        return False
    return True


def _is_number(cell: str) -> bool:
    return _NUMBER_LIKE.fullmatch(_unwrapped(cell)) is not None


def _resembles_data(line: str) -> bool:
    """Whether a line above the first good one is a broken form, and so no title."""
    line = _unwrapped(line)
    pieces = [piece for piece in re.split(r"[\s,;|]+", line, maxsplit=50) if piece]
    numbers = sum(map(_is_number, pieces))
    return not _COMMENT.match(line) and (
        _FORM_START.match(line) is not None or (numbers >= 2 and 2 * numbers > len(pieces))
    )


def _header_columns(cells: list[str], line: int) -> list[int] | None:
    names = [_unwrapped(cell).lstrip("# ").casefold() for cell in cells]
    for wanted in (["a", "b", "c"], *([name] for name in _FORM_HEADERS)):
        if all(name in names for name in wanted):
            if any(names.count(name) > 1 for name in wanted):
                raise InvalidInput(f"Line {line}: the header names a form's column twice.")
            return [names.index(name) for name in wanted]
    return None


def _layout_with_header(text: str, delimiters: tuple[str, ...]) -> _Layout | None:
    best = None
    for delimiter in delimiters:
        for line, cells in islice(_records(text, delimiter), _HEADER_SEARCH_ROWS):
            if _is_form(delimiter.join(cells)) or any(map(_is_form, cells[:50])):
                break
            columns = _header_columns(cells, line)
            # With spaces as the delimiter, a title could hold the words of a header.
            if columns is None or (delimiter == " " and len(columns) == 1):
                continue
            alone = len(columns) == sum(bool(cell.strip()) for cell in cells) == 1 > columns[0]
            layout = _Layout(None if alone else delimiter, columns, cells, line + 1, len(cells))
            if best is None or len(columns) > len(best.columns):
                best = layout
        if best is not None and delimiter == "|":
            break
    return best


def _columns_of_data(cells: list[str], line: int) -> list[int] | None:
    forms = [index for index, cell in enumerate(cells) if _is_form(cell)]
    numbers = [index for index, cell in enumerate(cells) if _is_number(cell)]
    if len(forms) == 1 and len(numbers) < 3:
        return forms
    if len(numbers) == 3 and not forms and numbers[2] - numbers[0] == 2:
        return numbers
    if len(numbers) > 3 or len(forms) > 1 or (forms and len(numbers) == 3):
        raise InvalidInput(
            f"Line {line}: more than one choice of cells could be the form. "
            "Add a header row that names the columns a, b and c, or one column form."
        )
    return None


def _layout_without_header(text: str, delimiters: tuple[str, ...]) -> _Layout:
    first_data = None
    heads = {mark: dict(islice(_records(text, mark), _HEADER_SEARCH_ROWS)) for mark in delimiters}
    for line, (whole,) in islice(_records(text, None), _HEADER_SEARCH_ROWS):
        if first_data is None and _resembles_data(whole):
            first_data = line
        bare = _is_number(whole[:1]) or whole[:1] in "+-−\"'="
        if _is_form(whole) and not (bare and any(mark in whole for mark in "\t;,")):
            return _Layout(None, [0], [], first_data or line)
        for delimiter in delimiters:
            # Between spaces, only a line of numbers is data: a title may hold three of them.
            if delimiter == " " and not _resembles_data(whole):
                continue
            cells = heads[delimiter].get(line, [])
            if len(cells) > 1 and (columns := _columns_of_data(cells, line)):
                return _Layout(delimiter, columns, [], first_data or line, len(cells))
        if _is_form(whole):
            return _Layout(None, [0], [], first_data or line)
    if first_data is None:
        raise InvalidInput(
            "No form was found. Put one on each line, as 2,2,3 or [2, 2, 3], "
            "or add a header row that names the columns a, b and c, or one column form."
        )
    return _Layout(None, [0], [], first_data)


def _form_in(cells: list[str], layout: _Layout, most_digits: int) -> Form:
    columns = layout.columns
    if any(cell.strip() for cell in cells[layout.width :]):
        raise InvalidInput(
            f"There are {len(cells)} cells where {layout.width} were expected. "
            "Put quotes around a cell that holds the delimiter."
        )
    if max(columns) >= len(cells):
        raise InvalidInput(f"There are {len(cells)} cells, and the form needs {max(columns) + 1}.")
    if len(columns) == 1:
        return parse_form(_unwrapped(cells[columns[0]]), most_digits)
    return Form(*(_coefficient(cells[index], most_digits) for index in columns))


def _is_comment(cells: list[str], kept: list[int]) -> bool:
    """A first column of the user's own may well begin with #, as a row number does."""
    return _COMMENT.match(cells[0]) is not None and (0 not in kept or len(cells) == 1)


def _rows(text: str, layout: _Layout, kept: list[int], most_digits: int) -> Iterator[Row]:
    only_forms = not layout.header and not kept
    for line, cells in _records(text, layout.delimiter):
        if line < layout.first_line or _is_comment(cells, kept):
            continue
        if layout.header and cells == layout.header:
            continue  # files that were joined repeat their header
        form: Form | Problem
        try:
            form = _form_in(cells, layout, most_digits)
        except Problem as problem:
            # A plain list may spell each of its lines another way.
            whole = (layout.delimiter or "").join(cells).strip(" \t,;")
            if only_forms and layout.delimiter and _is_form(whole):
                form = parse_form(_unwrapped(whole), most_digits)
            else:
                form = type(problem)(f"Line {line}: {problem.detail}", line=line)
        yield Row(form, [cells[index] if index < len(cells) else "" for index in kept])


def read_table(text: str, most_digits: int) -> Table:
    """A row that cannot be read holds a problem that names its line.

    >>> [row.form for row in read_table("My forms\\n\\nC;B;A\\n3;2;2\\n", 10).rows]
    [Form(a=2, b=2, c=3)]
    """
    if len(text) > 100_000:
        effort.escalate()
    if _LIST_OF_LISTS.match(text):
        raise InvalidInput('This is a JSON list. Send it as {"forms": […]}.')
    delimiters: tuple[str, ...] = _DELIMITERS
    if named := _SEPARATOR_HINT.match(text):
        text, delimiters = text[named.end() :], (named[1],)
    try:
        layout = _layout_with_header(text, delimiters) or _layout_without_header(text, delimiters)
    except InvalidInput as problem:
        if _LINE_BREAK.search(text):
            raise
        hint = "If the file has several lines, send it with curl --data-binary: -d joins them."
        raise InvalidInput(f"{problem.detail} {hint}") from None
    # Spreadsheets pad rows with empty cells: a column with no name and no content is not kept.
    used = {index for index, name in enumerate(layout.header) if name.strip()}
    if layout.delimiter and len(used | set(layout.columns)) < layout.width:
        for line, cells in _records(text, layout.delimiter):
            if line >= layout.first_line:
                used.update(i for i, cell in enumerate(cells[: layout.width]) if cell.strip())
    kept = sorted(used - set(layout.columns))
    names = [(layout.header[i].strip() if layout.header else "") or f"column_{i + 1}" for i in kept]
    return Table(names, _rows(text, layout, kept, most_digits))
