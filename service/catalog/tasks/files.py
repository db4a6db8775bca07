"""A file on the command line, which has no request around it."""

from typing import Any

from service.catalog.tasks import batches, classification
from service.catalog.tasks.classification import Outcome
from service.catalog.tasks.workspace import Workspace
from service.errors import InvalidInput, LimitExceeded, Problem
from service.notation.files import discriminant_lists, read_text
from service.notation.files.decoding import unpacking
from service.notation.files.decoding.encodings import decode_text
from service.notation.files.sheets import read_workbook


def _read(workspace: Workspace, data: bytes, sheet: str | None, text: Any, workbook: Any) -> Any:
    if len(data) > (most := workspace.settings.max_body_bytes):
        raise LimitExceeded.of("The file is too large", "max_body_bytes", most)
    data = unpacking.unpacked(data, most)
    if unpacking.is_workbook(data):
        return workbook(data, sheet, workspace.bounds(), most)
    if sheet is not None:
        raise InvalidInput("--sheet chooses a sheet of a workbook, and this is none. Leave it out.")
    return text(decode_text(data, None), workspace.bounds())


def classified(workspace: Workspace, data: Any, sheet: str | None, as_csv: bool) -> Outcome:
    reading = _read(workspace, data, sheet, read_text, read_workbook)
    return classification.outcome(workspace, reading, as_csv)


def groups(workspace: Workspace, given: Any, sheet: str | None, as_csv: bool) -> Outcome:
    """Of a file's bytes, or of a list of words."""
    if isinstance(given, bytes):
        given = _read(
            workspace, given, sheet, discriminant_lists.in_text, discriminant_lists.in_workbook
        )
    elif len(given) == 1:
        given = discriminant_lists.in_text(given[0], workspace.bounds())
    found = batches.groups_of(workspace, given)
    failed = sum(isinstance(row, Problem) for row in found)
    return Outcome(batches.presented(found, as_csv), failed, len(found))
