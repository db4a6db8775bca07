"""Routes for a list, whose body may be JSON or a file."""

import base64
import contextlib
import json
import re
import sys
from collections.abc import Callable
from typing import Any

from marshmallow import Schema
from werkzeug.exceptions import RequestEntityTooLarge

from service.api import reading, replies
from service.api.context import RequestContext
from service.arithmetic import effort
from service.errors import InvalidInput, MalformedRequest
from service.notation import files
from service.notation.files.decoding import unpacking
from service.notation.files.decoding.encodings import decode_text
from service.notation.files.finding import frames
from service.questions.readers import Reader

Task = Callable[..., Any]

_COUNTING_SECONDS, _COUNTING_BYTES = 0.6, 40 * 2**20
_FIRST_KEY = re.compile(r"""\{\s*+(?:"(?P<key>(?:[^"\\]|\\.)*+)"?|[}']|$)""")
_KEY_OF_AN_ITEM = {
    "forms": re.compile(r'"(?:[aA]|form|polynomial|gram|hessian|V1|0)"\s*+:'),
    "discriminants": re.compile(r'"(?:[dD]|disc|discriminant|0)"\s*+:'),
}


def _uploaded(context: RequestContext) -> tuple[bytes, str, str | None]:
    """The body, or the one file in a form upload: its bytes, media type and charset."""
    request = context.request
    if request.mimetype != "multipart/form-data":
        charset = request.mimetype_params.get("charset")
        return reading.raw_body(context), request.mimetype, charset
    reading.prepare_for_upload(context)
    try:
        uploads, others = [file for _, file in request.files.items(multi=True)], len(request.form)
    except RequestEntityTooLarge:
        if (request.content_length or 0) > context.dispatcher.settings.max_body_bytes:
            raise
        uploads, others = [], 1
    if len(uploads) != 1 or others:
        raise InvalidInput("Upload one file and nothing else, as with curl -F file=@list.csv.")
    return uploads[0].read(), uploads[0].mimetype, uploads[0].mimetype_params.get("charset")


def _is_request(data: bytes, media_type: str, field: str) -> bool:
    """Whether this is the JSON request, and no file of JSON Lines or JSON list."""
    start = data[:4000].decode(json.detect_encoding(data), "ignore").lstrip()
    opening = _FIRST_KEY.match(start)
    if opening is None:
        is_labelled = media_type.endswith(("/json", "+json"))
        return is_labelled and not start.startswith(("[", "#", "//")) and "\n" not in start.strip()
    if opening["key"] == field:
        return True
    if frames.is_frame(start):
        return False
    if f'"{field}"' in start:
        return True
    return not (_KEY_OF_AN_ITEM[field].search(start) or re.search(r"\}\s*\n\s*\{|^\{'a'", start))


def _require_few_forms(context: RequestContext, text: str) -> None:
    # What cannot be counted in a moment and in little memory is counted by the job.
    with contextlib.suppress(effort.OverBudget), effort.Budget(_COUNTING_SECONDS):
        if sys.getsizeof(text) < _COUNTING_BYTES:
            files.require_within(text, context.dispatcher.workspace(context.user).bounds())


class Lists:
    """The views of a request with one field, and its tasks for a list, a text and a workbook."""

    def __init__(self, body: type[Schema], of_list: Task, of_text: Task, of_workbook: Task) -> None:
        self._body = Reader(body, "field")
        (self._field,) = self._body.schema.fields
        self._of_list, self._of_text, self._of_workbook = of_list, of_text, of_workbook

    def _question(self, context: RequestContext, sheet: str | None) -> tuple[Task, dict[str, Any]]:
        data, media_type, charset = _uploaded(context)
        if unpacking.is_packed(data):
            reading.wait_for_room(context)
        data = unpacking.unpacked(data, context.dispatcher.settings.max_body_bytes)
        context.body_size, field = len(data), self._field
        if unpacking.is_workbook(data):
            return self._of_workbook, {"in_base64": base64.b64encode(data).decode(), "sheet": sheet}
        if sheet is not None:
            raise InvalidInput(
                "sheet chooses a sheet of a workbook, and this is none. Leave it out."
            )
        if _is_request(data, media_type, field):
            given = self._body.load(reading.json_object(context, data, self._body))[field]
            if not isinstance(given, str):
                return self._of_list, {field: given}
        elif not (given := decode_text(data, charset)) or given.isspace():
            raise MalformedRequest(
                f'The body is empty. Send {{"{field}": […]}}, or a {field[:-1]} on each line.'
            )
        if field == "forms":
            _require_few_forms(context, given)
        return self._of_text, {"text": given}

    def _answer(self, context: RequestContext, sheet: str | None, as_csv: bool) -> replies.Reply:
        task, arguments = self._question(context, sheet)
        text_type = "text/csv; charset=utf-8" if as_csv else None
        return replies.answer(context, task, arguments | {"as_csv": as_csv}, text_type)

    def view(self, context: RequestContext, query: dict[str, Any]) -> replies.Reply:
        return self._answer(context, query["sheet"], replies.prefers_csv(context))

    def csv_view(self, context: RequestContext, query: dict[str, Any]) -> replies.Reply:
        return self._answer(context, query["sheet"], True)
