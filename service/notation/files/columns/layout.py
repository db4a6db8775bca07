"""Finding which cells of a table are the form. Where two readings remain, both are named."""

import re
from dataclasses import dataclass, field
from itertools import takewhile

from service.errors import InvalidInput
from service.notation.files.appearance import (
    COMMENT,
    RULE,
    is_form,
    looks_like_data,
    mentions_a_form,
    strays,
)
from service.notation.files.columns import headers
from service.notation.files.columns.headers import Roles
from service.notation.files.finding.grids import Cut, Grid, rejoined
from service.notation.files.numbers import is_number, unwrapped
from service.notation.quoting import listed, quoted

_SAMPLE_LINES, _SAMPLE_COMMENTS = 40, 30
_POLYNOMIAL = re.compile(r"[^,;]*[A-Za-z][^,;]*")


@dataclass
class Layout:
    """Without a `cut`, a whole line is one form. Rows begin on `first_line`.

    `named` says that the header gave the roles, and so vouches for the other columns.
    """

    cut: Cut | None
    roles: Roles
    first_line: int
    width: int = 1
    header: list[str] = field(default_factory=list)
    header_line: int = 0
    named: bool = False


class Sample:
    """The first lines of a file, whole and under each cut."""

    def __init__(self, grid: Grid) -> None:
        self.lines: dict[int, str] = {}
        self.comments: dict[int, str] = {}
        for number, line in grid.lines():
            if COMMENT.match(line):
                self.comments[number] = line
                if len(self.comments) > _SAMPLE_COMMENTS:
                    del self.comments[next(iter(self.comments))]
            elif not RULE.fullmatch(line):
                self.lines[number] = line
                if len(self.lines) == _SAMPLE_LINES:
                    break
        self.texts = dict(sorted((self.lines | self.comments).items()))
        last = max(self.texts, default=0)
        self.cells = {
            cut: {
                number: cells
                for number, cells in takewhile(lambda record: record[0] <= last, cut.records())
                if number in self.texts
            }
            for cut in grid.cuts
        }

    def rows_below(self, line: int, cut: Cut) -> dict[int, list[str]]:
        """Without the empty cells that pad their ends."""
        cells = self.cells[cut]
        return {n: trimmed(cells[n]) for n in self.lines if n > line and n in cells}


def trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1].strip():
        end -= 1
    return cells[:end]


def _choices(cells: list[str], cut: Cut) -> list[list[int]]:
    """Each set of cells that could be the form, with nothing astray beside it."""
    numbers = [index for index, cell in enumerate(cells) if is_number(cell)]
    choices = [[index] for index, cell in enumerate(cells) if is_form(cell)]
    choices += [numbers[k : k + 3] for k in range(len(numbers) - 2)][:2]
    if len(choices) != 1:
        is_cut_apart = cut.is_by_spaces() and any(cell in ("+", "-", "−") for cell in cells)
        return [] if is_cut_apart else choices
    columns, by_spaces = choices[0], cut.is_by_spaces()
    before, after = cells[: columns[0]], cells[columns[-1] + 1 :]
    if columns[-1] - columns[0] >= 3 or any(strays(cell, by_spaces) for cell in before + after):
        return []
    if cut.delimiter == " ":
        # Between single spaces, a sentence may hold a form, and a letter may be its factor.
        words = [cell for cell in before if not is_number(cell)]
        if len(words) > 1 + (len(columns) == 3) or (len(columns) == 3 and len(before + after) > 2):
            return []
        is_polynomial = len(columns) == 1 and _POLYNOMIAL.fullmatch(cells[columns[0]])
        if is_polynomial and any(len(cell) == 1 or is_number(cell) for cell in before):
            return []
    return choices


def _two_readings(line: int, first: list[str], second: list[str]) -> InvalidInput:
    one, other = (listed([quoted(cell.strip()) for cell in cells]) for cells in (first, second))
    return InvalidInput(
        f"Line {line}: the form could be {one}, or {other}. {headers.ADVICE} "
        "A list of forms needs brackets round it.",
        line=line,
    )


def _layout_of_line(sample: Sample, line: int, by_spaces: bool) -> Layout | None:
    found: list[tuple[Layout, list[str]]] = []
    for cut, rows in sample.cells.items():
        if cut.is_by_spaces() == by_spaces and line in rows:
            cells = rejoined(rows[line], cut.delimiter)
            for columns in _choices(cells, cut) if sum(map(bool, cells)) > 1 else ():
                layout = Layout(cut, Roles(columns), line, len(cells))
                found.append((layout, [unwrapped(cells[index]) for index in columns]))
    for layout, chosen in found[1:]:
        if chosen != found[0][1] or layout.cut is found[0][0].cut:
            raise _two_readings(line, found[0][1], chosen)
    text = sample.lines[line].strip(" \t,;")
    # A tab parts a number from a polynomial, where a space would multiply them.
    if found and (len(found[0][1]) == 3 or "\t" in text or not is_form(text)):
        return found[0][0]
    return Layout(None, Roles([0]), line) if is_form(text) else None


def _first_row(sample: Sample, last: int | None) -> int | None:
    """Where the titles end, at `last` or before."""
    after_name = None
    for line, text in sample.lines.items():
        if headers.names_forms(text):
            after_name = line + 1
        elif line == last or looks_like_data(text):
            return after_name or line
    return after_name


def _without_header(sample: Sample) -> Layout:
    """A cut at spaces is tried only where no line can be read without it."""
    for by_spaces in (False, True):
        for line in sample.lines:
            if layout := _layout_of_line(sample, line, by_spaces):
                layout.first_line = _first_row(sample, line) or line
                return layout
    if (first := _first_row(sample, None)) is None:
        raise InvalidInput(
            f"No form was found. Put one on each line, as 2,2,3 or [2, 2, 3]. Or: {headers.ADVICE}"
        )
    return Layout(None, Roles([0]), first)


def _counts_up(cells: list[str]) -> bool:
    texts = [cell.strip() for cell in cells]
    return any(texts == [str(n) for n in range(k, k + len(texts))] for k in (0, 1))


def _has_row_names(sample: Sample, line: int, cut: Cut, width: int) -> bool:
    """Whether each row begins with a name that the header leaves out, as R and pandas write."""
    rows = sample.rows_below(line, cut)
    if not rows or line in sample.comments or any(len(row) != width + 1 for row in rows.values()):
        return False
    firsts, header = [row[0] for row in rows.values()], sample.texts[line]
    if not any(map(is_number, firsts)) and not any(map(is_form, firsts)):
        return True
    texts = [sample.texts[number] for number in rows]
    if header.startswith('"') and all(text.startswith('"') for text in texts):
        return _counts_up(firsts) or all(text.count('"') < 2 * (width + 1) for text in texts)
    if cut.is_by_spaces() and header[: max(map(len, firsts)) + 1].isspace():
        return all(len(text) == len(header) and text[0] != " " for text in texts)
    if len(rows) < 2 or not _counts_up(firsts) or cut.delimiter not in " \t":
        return False
    return not all(map(_ends_in_its_discriminant, rows.values()))


def _ends_in_its_discriminant(row: list[str]) -> bool:
    try:
        a, b, c, discriminant = map(int, row)
    except ValueError:
        return False
    return b * b - 4 * a * c == discriminant


def _under(sample: Sample, line: int, own: Cut, names: list[str], roles: Roles) -> Layout | None:
    """The layout in which the rows fit this header, whose delimiter need not be theirs."""
    width = len(trimmed(names))
    for cut in sorted(sample.cells, key=lambda cut: cut is not own):
        if _has_row_names(sample, line, cut, width):
            shifted = Roles(
                [index + 1 for index in roles.columns],
                *(None if index is None else index + 1 for index in roles[1:]),
            )
            return Layout(cut, shifted, line + 1, width + 1, ["", *names[:width]], line, True)
        sizes = {len(row) for row in sample.rows_below(line, cut).values()}
        if width in sizes or (cut is own and max(sizes, default=0) > max(1, *roles.columns)):
            return Layout(cut, roles, line + 1, len(names), names, line, True)
    # Words of a title or a comment can pass for a header. A real one stands even if no row fits.
    if line in sample.comments or own.is_by_spaces():
        return None
    return Layout(own, roles, line + 1, len(names), names, line, True)


def _names(sample: Sample, line: int, cut: Cut) -> list[str]:
    cells = sample.cells[cut].get(line, [])
    if line in sample.comments and cut.is_by_spaces() and cells and not cells[0].strip("#%/\\"):
        return cells[1:]
    return cells


def _roles(sample: Sample, line: int, cut: Cut, names: list[str]) -> Roles | None:
    if len(trimmed(names)) < 2:
        return None
    if roles := headers.roles_of(names, line):
        # Cut at spaces, any title with the word "forms" in it would have such a column.
        is_title = cut.delimiter == " " and not sample.texts[line].startswith('"')
        others = [name for index, name in enumerate(names) if name and index not in roles.columns]
        return (
            None
            if len(roles.columns) == 1 and is_title and not headers.are_quantities(others)
            else roles
        )
    neutral = headers.neutral_columns(names)
    if neutral and is_number(names[neutral[0]]):
        # pandas numbers the columns, and leaves the name of its index empty.
        indexed = [name.strip() for name in names] == ["", "0", "1", "2"]
        rows = sample.rows_below(line, cut).values()
        return Roles(neutral) if indexed and rows and all(row[0].strip() for row in rows) else None
    return Roles(neutral) if neutral else None


def _header_on(sample: Sample, line: int) -> Layout | None:
    for cut in sample.cells:
        names = _names(sample, line, cut)
        roles = _roles(sample, line, cut, names)
        layout = roles and _under(sample, line, cut, names, roles)
        # x^2, xy and y^2 are names if numbers stand below them, and else three forms.
        if (
            roles
            and layout
            and (not _names_monomials(names, roles) or _holds_numbers(sample, layout))
        ):
            return layout
    return None


def _with_header(sample: Sample) -> Layout | None:
    """Of several headers, the nearest to the rows is the one, and the others are titles."""
    found = None
    for line, text in sample.texts.items():
        if layout := _header_on(sample, line):
            found = layout
        elif line in sample.lines and (
            looks_like_data(text) or (found and _fills(sample, line, found))
        ):
            break
    return found


def _names_monomials(names: list[str], roles: Roles) -> bool:
    return any(is_form(names[index]) for index in roles.columns)


def _holds_numbers(sample: Sample, layout: Layout) -> bool:
    return any(_fills(sample, line, layout) for line in sample.lines if line > layout.header_line)


def _fills(sample: Sample, line: int, layout: Layout) -> bool:
    assert layout.cut is not None
    cells, columns = sample.cells[layout.cut].get(line, []), layout.roles.columns
    fits = is_form if len(columns) == 1 else is_number
    return any(index < len(cells) and fits(cells[index]) for index in columns)


def _take_names_from_above(sample: Sample, layout: Layout) -> None:
    """The line above the rows is a header if it has a name for each column."""
    above = max((line for line in sample.texts if line < layout.first_line), default=None)
    columns = layout.roles.columns if layout.cut else [0, 1, 2]
    for cut in sorted(sample.cells, key=lambda cut: cut is not layout.cut) if above else ():
        assert above is not None
        names = _names(sample, above, cut)
        width = len(trimmed(names))
        if (
            width < 2
            or width <= columns[-1]
            or (width > max(layout.width, 3) and layout.cut is not cut)
        ):
            continue
        chosen = [names[index] for index in columns]
        is_row = cut is layout.cut and above in sample.lines and not cut.is_by_spaces()
        is_row &= not mentions_a_form(sample.texts[above])
        if len(columns) == 3 and (is_row or headers.are_quantities(chosen)):
            headers.require_positional(chosen, above)
        if is_row:
            layout.header, layout.header_line = names, above
        return


def _refuse_turned_table(sample: Sample, layout: Layout) -> None:
    if layout.cut and layout.roles.columns[0] == 1 and len(layout.roles.columns) == 3:
        rows = sample.rows_below(layout.first_line - 1, layout.cut).values()
        if sorted(headers.plain_name(row[0]) for row in rows if row) == list("abc"):
            raise InvalidInput(
                "The rows are named a, b and c, so the forms could be the rows or the columns. "
                f"Put each form on a row. {headers.ADVICE}"
            )


def find_layout(sample: Sample) -> Layout:
    layout = _with_header(sample)
    if layout is None:
        layout = _without_header(sample)
        _take_names_from_above(sample, layout)
    elif headers.roles_of(layout.header, layout.header_line):
        return layout
    _refuse_turned_table(sample, layout)
    for line, text in sample.texts.items():
        if line < layout.first_line and headers.contradicts_position(text):
            raise InvalidInput(
                f"Line {line}: by position the columns would be a, b and c, but this line "
                f"lists them otherwise. {headers.ADVICE}"
            )
    return layout
