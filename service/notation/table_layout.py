"""Finding which cells of a file are the form. A layout that leaves any doubt is refused."""

import re
from itertools import islice
from typing import NamedTuple

from service.errors import InvalidInput
from service.notation.cells import COMMENT, LINE_BREAK, is_form, is_number, records, unwrapped

_DELIMITERS = ("\t", ";", ",", "|", " ")
_FORM_HEADERS = ("form", "forms", "quadratic form", "polynomial", "qfb")
_HEADER_SEARCH_ROWS = 30
_FORM_START = re.compile(r"[\[(<⟨{]|qfb|binaryqf|[+-]?[0-9]*+\*?[xy](?:\^|²|\*|y)", re.IGNORECASE)


class Layout(NamedTuple):
    """`delimiter` is None where a whole line is one form. `columns` hold the form, as a, b, c."""

    delimiter: str | None
    columns: list[int]
    header: list[str]
    first_line: int
    width: int = 1


def _resembles_data(line: str) -> bool:
    """Whether a line above the first good one is a broken form, and so no title."""
    line = unwrapped(line)
    pieces = [piece for piece in re.split(r"[\s,;|]+", line, maxsplit=50) if piece]
    numbers = sum(map(is_number, pieces))
    return not COMMENT.match(line) and (
        _FORM_START.match(line) is not None or (numbers >= 2 and 2 * numbers > len(pieces))
    )


def _header_columns(cells: list[str], line: int) -> list[int] | None:
    names = [unwrapped(cell).lstrip("# ").casefold() for cell in cells]
    for wanted in (["a", "b", "c"], *([name] for name in _FORM_HEADERS)):
        if all(name in names for name in wanted):
            if any(names.count(name) > 1 for name in wanted):
                raise InvalidInput(f"Line {line}: the header names a form's column twice.")
            return [names.index(name) for name in wanted]
    return None


def _layout_with_header(text: str, delimiters: tuple[str, ...]) -> Layout | None:
    best = None
    for delimiter in delimiters:
        for line, cells in islice(records(text, delimiter), _HEADER_SEARCH_ROWS):
            if is_form(delimiter.join(cells)) or any(map(is_form, cells[:50])):
                break
            columns = _header_columns(cells, line)
            # With spaces as the delimiter, a title could hold the words of a header.
            if columns is None or (delimiter == " " and len(columns) == 1):
                continue
            alone = columns == [0] and not any(cell.strip() for cell in cells[1:])
            layout = Layout(None if alone else delimiter, columns, cells, line + 1, len(cells))
            if best is None or len(columns) > len(best.columns):
                best = layout
        if best is not None and delimiter == "|":
            break
    return best


def _columns_of_data(cells: list[str], line: int) -> list[int] | None:
    forms = [index for index, cell in enumerate(cells) if is_form(cell)]
    numbers = [index for index, cell in enumerate(cells) if is_number(cell)]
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


def _layout_without_header(text: str, delimiters: tuple[str, ...]) -> Layout:
    first_data = None
    heads = {mark: dict(islice(records(text, mark), _HEADER_SEARCH_ROWS)) for mark in delimiters}
    for line, (whole,) in islice(records(text, None), _HEADER_SEARCH_ROWS):
        if first_data is None and _resembles_data(whole):
            first_data = line
        bare = is_number(whole[:1]) or whole[:1] in "+-−\"'="
        if is_form(whole) and not (bare and any(mark in whole for mark in "\t;,")):
            return Layout(None, [0], [], first_data or line)
        for delimiter in delimiters:
            # Between spaces, only a line of numbers is data: a title may hold three of them.
            if delimiter == " " and not _resembles_data(whole):
                continue
            cells = heads[delimiter].get(line, [])
            if len(cells) > 1 and (columns := _columns_of_data(cells, line)):
                return Layout(delimiter, columns, [], first_data or line, len(cells))
        if is_form(whole):
            return Layout(None, [0], [], first_data or line)
    if first_data is None:
        raise InvalidInput(
            "No form was found. Put one on each line, as 2,2,3 or [2, 2, 3], "
            "or add a header row that names the columns a, b and c, or one column form."
        )
    return Layout(None, [0], [], first_data)


def find_layout(text: str, delimiter: str | None) -> Layout:
    """`delimiter` is the one that the file names, if it does."""
    delimiters = _DELIMITERS if delimiter is None else (delimiter,)
    try:
        return _layout_with_header(text, delimiters) or _layout_without_header(text, delimiters)
    except InvalidInput as problem:
        if LINE_BREAK.search(text):
            raise
        hint = "If the file has several lines, send it with curl --data-binary: -d joins them."
        raise InvalidInput(f"{problem.detail} {hint}") from None
