"""POST /v1/forms/classify, whose body may be JSON or a file."""

import base64
import contextlib
import json
import re
import sys
from typing import Any

from werkzeug.exceptions import RequestEntityTooLarge

from service.api import reading, replies
from service.api.exchange import Exchange
from service.api.routing import Operation
from service.api.schemas import answers, requests
from service.arithmetic import effort
from service.catalog.tasks import classification
from service.errors import InvalidInput, MalformedRequest
from service.notation import files
from service.notation.files import unpacking
from service.notation.files.encodings import decode_text

OPERATION = Operation(
    "POST",
    "/classify",
    "Sort a list or a file of forms into classes",
    answers.CLASSIFICATION,
    requests.Classify,
    requests.ClassifyQuery,
    example={"forms": [[47, -36, 7], [42, 22, 3], "x^2 + 5y^2"]},
    description="The body may also be a file, or an upload of one: a table, a printed list, "
    "JSON Lines or a workbook. Its other columns are kept. `Accept: text/csv` answers in CSV.",
    text_types=("text/csv",),
    takes_files=True,
)

_BODY = reading.Reader(requests.Classify, "field")
_COUNTING_SECONDS, _COUNTING_BYTES = 0.6, 40 * 2**20
_FIRST_KEY = re.compile(r"""\{\s*+(?:"(?P<key>(?:[^"\\]|\\.)*+)"?|[}']|$)""")
_KEY_OF_A_FORM = re.compile(r'"(?:[aA]|form|polynomial|gram|hessian|V1|0)"\s*+:(?!\s*+\{\s*+"0")')


def _uploaded(exchange: Exchange) -> tuple[bytes, str, str | None]:
    """The body, or the one file in a form upload: its bytes, media type and charset."""
    request = exchange.request
    if request.mimetype != "multipart/form-data":
        charset = request.mimetype_params.get("charset")
        return reading.raw_body(exchange), request.mimetype, charset
    reading.prepare_for_upload(exchange)
    try:
        uploads, others = [file for _, file in request.files.items(multi=True)], len(request.form)
    except RequestEntityTooLarge:
        if (request.content_length or 0) > exchange.desk.settings.max_body_bytes:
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
    if opening["key"] == "forms" or '"forms"' in start:
        return True
    return not (_KEY_OF_A_FORM.search(start) or re.search(r"\}\s*\n\s*\{|^\{'a'", start))


def _of_text(exchange: Exchange, text: str, as_csv: bool) -> tuple[Any, dict[str, Any]]:
    # What cannot be counted in a moment and in little memory is counted by the job.
    with contextlib.suppress(effort.OverBudget), effort.Budget(_COUNTING_SECONDS):
        if sys.getsizeof(text) < _COUNTING_BYTES:
            files.require_within(text, exchange.desk.workspace(exchange.user).bounds())
    return classification.classify_table, {"text": text, "as_csv": as_csv}


def _question(exchange: Exchange, sheet: str | None, as_csv: bool) -> tuple[Any, dict[str, Any]]:
    data, media_type, charset = _uploaded(exchange)
    if unpacking.is_packed(data):
        reading.wait_for_room(exchange)
    data = unpacking.unpacked(data, exchange.desk.settings.max_body_bytes)
    exchange.body_size = len(data)
    if unpacking.is_workbook(data):
        arguments = {"in_base64": base64.b64encode(data).decode(), "sheet": sheet, "as_csv": as_csv}
        return classification.classify_workbook, arguments
    if sheet is not None:
        raise InvalidInput("sheet chooses a sheet of a workbook, and this is none. Leave it out.")
    if _is_request(data, media_type):
        forms = _BODY.load(reading.json_object(exchange, data, _BODY))["forms"]
        if isinstance(forms, str):
            return _of_text(exchange, forms, as_csv)
        return classification.classify, {"forms": forms, "as_csv": as_csv}
    text = decode_text(data, charset)
    if not text or text.isspace():
        raise MalformedRequest('The body is empty. Send {"forms": […]}, or a form on each line.')
    return _of_text(exchange, text, as_csv)


def classify(exchange: Exchange, query: dict[str, Any]) -> replies.Reply:
    as_csv = replies.prefers_csv(exchange)
    task, arguments = _question(exchange, query["sheet"], as_csv)
    return replies.answer(exchange, task, arguments, "text/csv; charset=utf-8" if as_csv else None)
