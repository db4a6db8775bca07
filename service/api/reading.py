"""Reading a request's body, query and path into checked arguments."""

import re
import threading
from typing import Any

from werkzeug.exceptions import RequestEntityTooLarge

from service.api.context import BULKY_BYTES, RequestContext
from service.errors import BodyTooLarge, InvalidInput, MalformedRequest
from service.notation import alternatives, doubts, exact_json, json_size
from service.notation.files.decoding import unpacking
from service.notation.files.phrases import is_form
from service.notation.numbers import IN_GROUPS, parse_integer
from service.notation.quoting import described, quoted
from service.processes import memory
from service.questions.readers import Reader, invalid

_room = threading.Lock()
_HAS_OPERATOR = re.compile(r"[*^(²]")
_LOST_PLUS = re.compile(r"(?<=[\w)}]) (?=[\w(])")
_THOUSANDS = re.compile(r"(?<![0-9^])(?<!\*\*)[0-9]{1,3} [0-9]{3}(?![0-9])")


def too_large(context: RequestContext) -> BodyTooLarge:
    most = context.dispatcher.settings.max_body_bytes
    return BodyTooLarge(
        f"The body is past the limit TOPOGRAPH_MAX_BODY_BYTES={most}. "
        "Send it in parts, or have that setting raised."
    )


def wait_for_room(context: RequestContext) -> None:
    """A bulky body takes many times its size once parsed, so a process parses one at a time."""
    if not context.has_room:
        _room.acquire()
        context.has_room = True


def leave_room(context: RequestContext) -> None:
    if context.has_room:
        context.has_room = False
        _room.release()
        memory.give_back()


def _encoding(context: RequestContext, *allowed: str) -> str:
    encoding = context.request.environ.get("HTTP_CONTENT_ENCODING", "identity").lower()
    if encoding not in ("identity", *allowed):
        raise MalformedRequest("The body has a Content-Encoding. Send it uncompressed.")
    size = context.request.content_length or 0
    if size > context.dispatcher.settings.max_body_bytes:
        raise too_large(context)
    # Under another server the body may be yet to come, and a slow client would hold the room.
    if size > BULKY_BYTES and "topograph.buffered" in context.request.environ:
        wait_for_room(context)
    return encoding


def prepare_for_upload(context: RequestContext) -> None:
    _encoding(context)


def raw_body(context: RequestContext) -> bytes:
    """Whatever its Content-Type says: `curl -d` calls everything form data."""
    most, encoding = (
        context.dispatcher.settings.max_body_bytes,
        _encoding(context, "gzip", "x-gzip"),
    )
    try:
        data = context.request.get_data(cache=False)
    except RequestEntityTooLarge:
        raise too_large(context) from None
    except OSError:
        raise MalformedRequest("The body broke off, or its chunks are malformed.") from None
    # Werkzeug cuts a chunked body at its limit without a word, so that limit is one byte higher.
    if len(data) > most:
        raise too_large(context)
    if len(data) > BULKY_BYTES or encoding != "identity":
        wait_for_room(context)
    data = data if encoding == "identity" else unpacking.gunzipped(data, most)
    context.body_size = len(data)
    return data


def json_object(context: RequestContext, data: bytes, reader: Reader) -> dict[str, Any]:
    if not data or data.isspace():
        raise MalformedRequest("The body is empty. Send a JSON object; /docs has examples.")
    settings = context.dispatcher.settings
    if len(data) > BULKY_BYTES:
        data = exact_json.in_utf_8(data)
        most_items = settings.max_batch if reader.takes_batch else None
        json_size.require_small(data, most_items, settings.max_body_bytes)
    value = exact_json.decode(data, settings.max_digits)
    if not isinstance(value, dict):
        raise InvalidInput(
            f"The body is {described(value)}. Send a JSON object; /docs has examples."
        )
    for sentence in doubts.on_doubles_in(exact_json.in_utf_8(data)):
        doubts.note(sentence)
    return value


def query_parameters(context: RequestContext) -> dict[str, str]:
    """Without `integers`, which every route takes and the context keeps."""
    if not context.request.query_string:
        return {}
    try:
        parameters = dict(context.request.args.lists())
    except UnicodeDecodeError:
        raise MalformedRequest("The query string is not UTF-8. Percent-encode it.") from None
    for name, values in parameters.items():
        if len(values) > 1:
            raise invalid({quoted(name)[1:-1]: ["Give this parameter once."]})
    (mode,) = parameters.pop("integers", [None])
    if mode is not None and mode not in exact_json.INTEGER_MODES:
        raise invalid({"integers": ["Choose string or number, or leave it out."]})
    context.integers = mode
    for name, (value,) in parameters.items() if b"+" in context.request.query_string else ():
        if value.count(" ") == 1 and IN_GROUPS.fullmatch(value):
            raise _sum_or_groups(value).about(quoted(name)[1:-1])
    return {
        name: value if name == "sheet" else _with_plus_signs(value)
        for name, (value,) in parameters.items()
    }


def _sum_or_groups(value: str) -> InvalidInput:
    readings = [value.replace(" ", ""), value.replace(" ", "+")]
    return InvalidInput(
        f"In a query + stands for a space, so {quoted(readings[1])} could be one integer or a sum. "
        "Leave the + out, or write it as %2B.",
        alternatives=alternatives.accepted(readings, lambda text: parse_integer(text, 10)),
    )


def _with_plus_signs(value: str) -> str:
    """In a query a + arrives as a space. It is put back where a space could mean nothing else.

    >>> [_with_plus_signs(text) for text in ("10^20 39", "x^2 xy-y^2", "1 1 -169", "2*1 000")]
    ['10^20+39', 'x^2+xy-y^2', '1 1 -169', '2*1 000']
    """
    if " " not in value or "+" in value or not _HAS_OPERATOR.search(value):
        return value
    restored = _LOST_PLUS.sub("+", value)
    if _THOUSANDS.search(value) or restored == value or is_form(value) or _is_triple(value):
        return value
    return restored


def _is_triple(value: str) -> bool:
    return len(value.split()) == 3 and not re.search("[,A-Za-z]", value) and is_form(f"[{value}]")
