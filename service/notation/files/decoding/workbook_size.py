"""How large a workbook is once it is laid out. A few bytes can stand for billions of cells."""

import re
from xml.parsers import expat

from service.errors import LimitExceeded, MalformedRequest
from service.notation.files.decoding.unpacking import too_large

MOST_CELLS = 10_000_000
_PLACE = re.compile(r"([A-Za-z]{1,8})([0-9]{1,12})")


def _count(text: str | None) -> int:
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 20 else 1


class _Survey:
    """Follows the cells of .xlsx, which state their places, and of .ods, which repeat."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._shared: list[int] = []
        self._characters = self._closed_cells = 0
        self._row = self._column = self._height = self._width = 0
        self._rows = self._copies = 1
        self._is_shared = False
        self._inside = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        given = {name.rpartition(":")[2]: value for name, value in attributes.items()}
        if tag in ("sheetData", "table"):
            self._closed_cells += self._height * self._width
            self._row = self._height = self._width = 0
        elif tag in ("row", "table-row"):
            self._rows, self._column = _count(given.get("number-rows-repeated")), 0
            self._row = _count(given["r"]) if "r" in given else self._row + self._rows
        elif tag in ("c", "table-cell", "covered-table-cell"):
            self._cell(given)
        elif tag == "si":
            self._shared.append(0)
        elif tag == "s":
            self._spend(_count(given.get("c")))
        elif tag in ("v", "is", "f"):
            self._occupy()
        if tag in ("si", "v", "c"):
            self._inside = tag

    def _cell(self, given: dict[str, str]) -> None:
        repeats = _count(given.get("number-columns-repeated"))
        self._column, self._copies = self._column + repeats, repeats * self._rows
        if place := _PLACE.fullmatch(given.get("r", "")):
            letters = reversed(place[1].upper())
            self._column = sum((ord(letter) - 64) * 26**k for k, letter in enumerate(letters))
            self._row = int(place[2])
        self._is_shared = given.get("t") == "s"
        if any("value" in name or name == "formula" for name in given):
            self._occupy()
            self._spend(len(given.get("string-value", "")) + len(given.get("formula", "")))

    def _occupy(self) -> None:
        self._height, self._width = max(self._height, self._row), max(self._width, self._column)
        if self._closed_cells + self._height * self._width > MOST_CELLS:
            raise LimitExceeded(
                f"The workbook spreads over more than {MOST_CELLS} cells. "
                "Copy the forms to a new one, or save them as CSV."
            )

    def text(self, text: str) -> None:
        if self._inside == "si" and self._shared:
            self._shared[-1] += len(text)
        elif self._inside == "v" and self._is_shared:
            self._spend(self._length(text))
        else:
            self._spend(len(text))

    def _length(self, text: str) -> int:
        index = _count(text.strip())
        return self._shared[index] if index < len(self._shared) else 0

    def _spend(self, characters: int) -> None:
        self._characters += characters * self._copies
        if self._characters > self._most_bytes:
            raise too_large(self._most_bytes)


def _refuse_entities(*_: object) -> None:
    raise MalformedRequest("The workbook declares XML entities, as no spreadsheet does.")


def require_small(parts: dict[str, bytes], most_bytes: int) -> None:
    survey = _Survey(most_bytes)
    # Shared strings come first, since cells refer to them.
    for name in sorted(parts, key=lambda name: "sharedstrings" not in name.lower()):
        if name.endswith(".xml") and parts[name]:
            parser = expat.ParserCreate()
            parser.buffer_text = True
            parser.StartElementHandler, parser.CharacterDataHandler = survey.start, survey.text
            parser.EntityDeclHandler = _refuse_entities
            parser.Parse(parts[name], True)
