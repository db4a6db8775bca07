"""POST /v1/forms/classify, whose body may be JSON or a file."""

import base64
import contextlib
import dataclasses
import json
import re
import sys
from typing import Any

from werkzeug.exceptions import RequestEntityTooLarge

from service.answers import forms as answers
from service.api import reading, replies
from service.api.context import RequestContext
from service.api.routing import Operation
from service.api.schemas import requests
from service.arithmetic import effort
from service.catalog.tasks import classification
from service.errors import InvalidInput, MalformedRequest
from service.notation import files
from service.notation.files.decoding import unpacking
from service.notation.files.decoding.encodings import decode_text
from service.notation.files.finding import frames

OPERATION = Operation(
    "POST",
    "/classify",
    "Sort a list or a file of forms into classes",
    answers.Classification,
    requests.Classify,
    requests.ClassifyQuery,
    example={"forms": [[47, -36, 7], [42, 22, 3], "x^2 + 5y^2"]},
    description="The body may also be a file, or an upload of one: a table, a printed list, "
    "JSON Lines or a workbook. Its other columns are kept. `Accept: text/csv` answers in CSV.",
    takes_files=True,
)
CSV_OPERATION = dataclasses.replace(
    OPERATION,
    rule="/classify.csv",
    summary="Sort a list or a file of forms into classes, as CSV",
    answer=None,
    text_types=("text/csv",),
)

_BODY = reading.Reader(requests.Classify, "field")
_COUNTING_SECONDS, _COUNTING_BYTES = 0.6, 40 * 2**20
_FIRST_KEY = re.compile(r"""\{\s*+(?:"(?P<key>(?:[^"\\]|\\.)*+)"?|[}']|$)""")
_KEY_OF_A_FORM = re.compile(r'"(?:[aA]|form|polynomial|gram|hessian|V1|0)"\s*+:')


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
        raise InvalidInput("Upload one file and nothing else, as with curl -F file=@forms.csv.")
    return uploads[0].read(), uploads[0].mimetype, uploads[0].mimetype_params.get("charset")


def _is_request(data: bytes, media_type: str) -> bool:
    """Whether this is the JSON request, and no file of JSON Lines or JSON list."""
    start = data[:4000].decode(json.detect_encoding(data), "ignore").lstrip()
    opening = _FIRST_KEY.match(start)
    if opening is None:
        is_labelled = media_type.endswith(("/json", "+json"))
        return is_labelled and not start.startswith(("[", "#", "//")) and "\n" not in start.strip()
    if frames.is_frame(start):
        return False
    if opening["key"] == "forms" or '"forms"' in start:
        return True
    return not (_KEY_OF_A_FORM.search(start) or re.search(r"\}\s*\n\s*\{|^\{'a'", start))


def _of_text(context: RequestContext, text: str, as_csv: bool) -> tuple[Any, dict[str, Any]]:
    # What cannot be counted in a moment and in little memory is counted by the job.
    with contextlib.suppress(effort.OverBudget), effort.Budget(_COUNTING_SECONDS):
        if sys.getsizeof(text) < _COUNTING_BYTES:
            files.require_within(text, context.dispatcher.workspace(context.user).bounds())
    return classification.classify_table, {"text": text, "as_csv": as_csv}


def _question(
    context: RequestContext, sheet: str | None, as_csv: bool
) -> tuple[Any, dict[str, Any]]:
    data, media_type, charset = _uploaded(context)
    if unpacking.is_packed(data):
        reading.wait_for_room(context)
    data = unpacking.unpacked(data, context.dispatcher.settings.max_body_bytes)
    context.body_size = len(data)
    if unpacking.is_workbook(data):
        arguments = {"in_base64": base64.b64encode(data).decode(), "sheet": sheet, "as_csv": as_csv}
        return classification.classify_workbook, arguments
    if sheet is not None:
        raise InvalidInput("sheet chooses a sheet of a workbook, and this is none. Leave it out.")
    if _is_request(data, media_type):
        forms = _BODY.load(reading.json_object(context, data, _BODY))["forms"]
        if isinstance(forms, str):
            return _of_text(context, forms, as_csv)
        return classification.classify, {"forms": forms, "as_csv": as_csv}
    text = decode_text(data, charset)
    if not text or text.isspace():
        raise MalformedRequest('The body is empty. Send {"forms": […]}, or a form on each line.')
    return _of_text(context, text, as_csv)


def _answer(context: RequestContext, query: dict[str, Any], as_csv: bool) -> replies.Reply:
    task, arguments = _question(context, query["sheet"], as_csv)
    return replies.answer(context, task, arguments, "text/csv; charset=utf-8" if as_csv else None)


def classify(context: RequestContext, query: dict[str, Any]) -> replies.Reply:
    return _answer(context, query, replies.prefers_csv(context))


def classify_csv(context: RequestContext, query: dict[str, Any]) -> replies.Reply:
    return _answer(context, query, True)
