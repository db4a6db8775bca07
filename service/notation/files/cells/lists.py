"""The items of a list as rows. A JSON object's other fields are its columns."""

import re
from typing import Any

from service.arithmetic import effort
from service.arithmetic.forms import Form
from service.errors import InvalidInput, Problem
from service.notation import exact_json
from service.notation.files.cells.forms import forms_in
from service.notation.files.cells.tables import note_titles
from service.notation.files.columns import headers
from service.notation.files.finding.grids import MOST_CELLS, too_many_cells
from service.notation.files.finding.lists import LineNumbers, Listing
from service.notation.files.reading import Bounds, Doubts, Reading, Row, on_line
from service.notation.form_objects import AMBIGUOUS_MATRIX
from service.notation.forms import json_value
from service.notation.matrices import two_by_two
from service.notation.numbers import parse_integer

# Rows hold a cell for each field up to their last, so objects that differ are costly.
_MOST_PLACES = 20_000_000
_JSON = re.compile(r"""(?:\{\s*+)?["']""")


class _Objects:
    """Splits objects into a form and other fields, which become columns as they first appear."""

    def __init__(self, most_digits: int) -> None:
        self._digits = most_digits
        self._roles: dict[tuple[str, ...], headers.Roles | None] = {}
        self._places = 0
        self.columns: dict[str, int] = {}
        self.claims: dict[int, tuple[Any, bool]] = {}

    def split(self, index: int, fields: dict[str, Any]) -> tuple[Any, list[str]]:
        names = tuple(fields)
        if names not in self._roles:
            self._roles[names] = _roles_of_keys(names)
        roles, values = self._roles[names], list(fields.values())
        if roles is None:
            taken = [place for place, name in enumerate(names) if name in ("gram", "hessian")]
            form: Any = {names[place]: values[place] for place in taken} or fields
        elif len(taken := roles.columns) == 1:
            form = values[taken[0]]
        else:
            keys = ("a", "b", "discriminant" if roles.lacks_c() else "c")
            form = {key: values[place] for key, place in zip(keys, taken, strict=True)}
        if roles and (roles.discriminant is not None or roles.rival is not None):
            stated = None if roles.discriminant is None else values[roles.discriminant]
            self.claims[index] = stated, roles.rival is not None
        others = {
            self.columns.setdefault(name, len(self.columns)): _as_text(values[place])
            for place, name in enumerate(names if taken else ())
            if place not in taken
        }
        width = max(others, default=-1) + 1
        self._places += width
        if width > MOST_CELLS or self._places > _MOST_PLACES:
            raise too_many_cells()
        return form, [others.get(place, "") for place in range(width)]

    def note_doubts(self, index: int, form: Form, line: int, doubts: Doubts) -> None:
        stated, has_rival = self.claims[index]
        if has_rival:
            doubts.add(line, "the form was taken from a, b and c, not from the field form.")
        try:
            agrees = (
                stated is None or parse_integer(stated, 2 * self._digits + 1) == form.discriminant()
            )
        except Problem:
            agrees = False
        if not agrees:
            doubts.add(line, "the discriminant that is given is not the form's b² − 4ac.")


def _roles_of_keys(names: tuple[str, ...]) -> headers.Roles | None:
    neutral = headers.neutral_columns([*names])
    try:
        return headers.roles_of([*names], 0) or (headers.Roles(neutral) if neutral else None)
    except InvalidInput:
        raise InvalidInput("The object names a form twice. Keep one a, b and c.") from None


def _as_text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return exact_json.encode(value, "number").decode()


def _value(text: str, most_digits: int) -> Any:
    if text == "0":
        return [0, 0, 0]  # as Sage prints it
    if _JSON.match(text):
        return json_value(text, most_digits)
    if "\n" in text:
        lines = forms_in(text.split("\n", 3)[:3], most_digits)
        forms = [form for form in lines if isinstance(form, Form)]
        # A form that was only wrapped has each term on one line.
        if any(sum(map(bool, column)) > 1 for column in zip(*forms, strict=True)):
            raise InvalidInput("These lines may be one form, or several. Put commas between forms.")
    return text


def rows_of(text: str, listing: Listing, bounds: Bounds, doubts: Doubts) -> Reading:
    digits, line_at = bounds.most_digits, LineNumbers(text)
    if len(listing.items) == 2 and two_by_two(f"[{','.join(t for _, t in listing.items)}]", digits):
        raise InvalidInput(AMBIGUOUS_MATRIX)
    objects = _Objects(digits)
    values: list[Any] = []
    others: list[list[str]] = []
    for index, (_, item) in enumerate(listing.items):
        if index % 256 == 0:
            effort.checkpoint()
        beside: list[str] = []
        try:
            value = _value(item.strip(), digits)
            if isinstance(value, dict):
                value, beside = objects.split(index, value)
        except InvalidInput as problem:
            value = problem.with_traceback(None)
        values.append(value)
        others.append(beside)
    rows = []
    for index, form in enumerate(forms_in(values, digits, expressions=True)):
        if isinstance(form, Problem) or index in objects.claims:
            position, item = listing.items[index]
            line = line_at(position + len(item) - len(item.lstrip()))
            if isinstance(form, Problem):
                form = on_line(line, form)
            else:
                objects.note_doubts(index, form, line, doubts)
        rows.append(Row(form, others[index]))
    titles = note_titles({line_at(place): title for place, title in listing.titles.items()}, doubts)
    return Reading([*objects.columns], rows, f"{_described(listing)}.{titles}", doubts.sentences())


def _described(listing: Listing) -> str:
    if listing.matrices:
        return "A matrix with a form in each row"
    if listing.lists > 1:
        return f"{listing.lists} lists of forms in brackets, one after another"
    if listing.lists:
        return "A list of forms in brackets"
    is_json = listing.items[0].text.startswith("{")
    return (
        "JSON Lines, with a form in each object" if is_json else "One form in each pair of brackets"
    )
