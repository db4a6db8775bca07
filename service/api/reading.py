"""Reading a request's body, query and path into checked arguments."""

import difflib
from typing import Any

from marshmallow import Schema, ValidationError
from werkzeug.exceptions import RequestEntityTooLarge

from service.api.exchange import Exchange
from service.errors import BodyTooLarge, InvalidInput, MalformedRequest
from service.notation import exact_json
from service.notation.numbers import described, parse_integer, quoted


def too_large(exchange: Exchange) -> BodyTooLarge:
    most = exchange.desk.settings.max_body_bytes
    return BodyTooLarge(
        f"The body is past the limit TOPOGRAPH_MAX_BODY_BYTES={most}. "
        "Send it in parts, or have that setting raised."
    )


def raw_body(exchange: Exchange) -> bytes:
    """Whatever its Content-Type says: `curl -d` calls everything form data."""
    if exchange.request.environ.get("HTTP_CONTENT_ENCODING", "identity") != "identity":
        raise MalformedRequest("The body has a Content-Encoding. Send it uncompressed.")
    try:
        data = exchange.request.get_data()
    except RequestEntityTooLarge:
        raise too_large(exchange) from None
    except OSError:
        raise MalformedRequest("The body broke off, or its chunks are malformed.") from None
    # Werkzeug cuts a chunked body at its limit without a word, so that limit is one byte higher.
    if len(data) > exchange.desk.settings.max_body_bytes:
        raise too_large(exchange)
    exchange.body_size = len(data)
    return data


def json_object(exchange: Exchange, data: bytes) -> dict[str, Any]:
    if not data.strip():
        raise MalformedRequest("The body is empty. Send a JSON object; /docs has examples.")
    value = exact_json.decode(data, exchange.desk.settings.max_digits)
    if not isinstance(value, dict):
        raise InvalidInput(
            f"The body is {described(value)}. Send a JSON object; /docs has examples."
        )
    return value


def _invalid(errors: dict[str, list[str]]) -> InvalidInput:
    detail = " ".join(f"{name}: {messages[0]}" for name, messages in errors.items())
    return InvalidInput(detail, errors=errors)


def _unknown(names: list[str], known: list[str], noun: str) -> InvalidInput:
    errors = {}
    for name in names[:10]:
        near = difflib.get_close_matches(name[:40], known, 1)
        advice = f"Did you mean {near[0]}?" if near else f"Use only: {', '.join(known)}."
        errors[quoted(name)[1:-1]] = [f"There is no such {noun}. {advice}"]
    return _invalid(errors)


class Reader:
    """Loads one schema. `noun` is what its fields are called in messages."""

    def __init__(self, schema: type[Schema], noun: str, also_known: tuple[str, ...] = ()) -> None:
        self.schema, self._noun = schema(), noun
        self._names = [field.data_key or name for name, field in self.schema.fields.items()]
        self._allowed = frozenset(self._names)
        self._also_known = also_known

    def load(self, given: dict[str, Any]) -> dict[str, Any]:
        if not self._allowed.issuperset(given):
            strangers = [name for name in given if name not in self._allowed]
            raise _unknown(strangers, [*self._names, *self._also_known], self._noun)
        if not self._names:
            return {}
        try:
            return self.schema.load(given)
        except ValidationError as error:
            raise _invalid(error.normalized_messages()) from None


def query_parameters(exchange: Exchange) -> dict[str, str]:
    """Without `integers`, which every route takes and the exchange keeps."""
    if not exchange.request.query_string:
        return {}
    try:
        parameters = dict(exchange.request.args.lists())
    except UnicodeDecodeError:
        raise MalformedRequest("The query string is not UTF-8. Percent-encode it.") from None
    for name, values in parameters.items():
        if len(values) > 1:
            raise _invalid({quoted(name)[1:-1]: ["Give this parameter once."]})
    (mode,) = parameters.pop("integers", [None])
    if mode is not None and mode not in exact_json.INTEGER_MODES:
        raise _invalid({"integers": ["Choose string or number, or leave it out."]})
    exchange.integers = mode
    return {name: value for name, (value,) in parameters.items()}


def path_integer(exchange: Exchange, name: str, text: str) -> int:
    try:
        return parse_integer(text, exchange.desk.settings.max_digits)
    except InvalidInput as problem:
        raise _invalid({name: [problem.detail]}) from None
