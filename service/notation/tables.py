"""Lists of forms in CSV, TSV or plain text, with or without a header."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from service.arithmetic import effort
from service.arithmetic.forms import Form
from service.errors import InvalidInput, Problem
from service.notation.cells import COMMENT, coefficient, is_form, records, unwrapped
from service.notation.forms import parse_form
from service.notation.table_layout import Layout, find_layout

_SEPARATOR_HINT = re.compile(r'"?sep=([^"\r\n])"?[ \t;,]*(?=[\r\n]|$)', re.IGNORECASE)
_LIST_OF_LISTS = re.compile(r'\s*+\[\s*+[\["{]')


class Row(NamedTuple):
    form: Form | Problem
    others: list[str]


class Table(NamedTuple):
    """`names` heads the columns that are not the form."""

    names: list[str]
    rows: Iterator[Row]


def _form_in(cells: list[str], layout: Layout, most_digits: int) -> Form:
    columns = layout.columns
    if any(cell.strip() for cell in cells[layout.width :]):
        raise InvalidInput(
            f"There are {len(cells)} cells where {layout.width} were expected. "
            "Put quotes around a cell that holds the delimiter."
        )
    if max(columns) >= len(cells):
        raise InvalidInput(f"There are {len(cells)} cells, and the form needs {max(columns) + 1}.")
    if len(columns) == 1:
        return parse_form(unwrapped(cells[columns[0]]), most_digits)
    return Form(*(coefficient(cells[index], most_digits) for index in columns))


def _is_comment(cells: list[str], kept: list[int]) -> bool:
    """A first column of the user's own may well begin with #, as a row number does."""
    return COMMENT.match(cells[0]) is not None and (0 not in kept or len(cells) == 1)


def _rows(text: str, layout: Layout, kept: list[int], most_digits: int) -> Iterator[Row]:
    only_forms = not layout.header and not kept
    for line, cells in records(text, layout.delimiter):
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
            if only_forms and layout.delimiter and is_form(whole):
                form = parse_form(unwrapped(whole), most_digits)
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
    named = _SEPARATOR_HINT.match(text)
    text = text[named.end() :] if named else text
    layout = find_layout(text, named[1] if named else None)
    # Spreadsheets pad rows with empty cells: a column with no name and no content is not kept.
    used = {index for index, name in enumerate(layout.header) if name.strip()}
    if layout.delimiter and len(used | set(layout.columns)) < layout.width:
        for line, cells in records(text, layout.delimiter):
            if line >= layout.first_line:
                used.update(i for i, cell in enumerate(cells[: layout.width]) if cell.strip())
    kept = sorted(used - set(layout.columns))
    names = [(layout.header[i].strip() if layout.header else "") or f"column_{i + 1}" for i in kept]
    return Table(names, _rows(text, layout, kept, most_digits))
