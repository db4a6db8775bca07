"""GET /v1/discriminants and below."""

from collections.abc import Callable
from typing import Any

from marshmallow import Schema

from service.api import reading, replies
from service.api.exchange import Exchange
from service.api.routing import Operation, Resource
from service.api.schemas import answers, requests
from service.arithmetic.forms import require_discriminant
from service.catalog.tasks import discriminants, group_arithmetic
from service.catalog.tasks import search as searching

resource = Resource("discriminants", "What is computed once and stored.", "/v1/discriminants")

Data = dict[str, Any]


def _get(
    rule: str, summary: str, answer: Data, query: type[Schema] = Schema, **example: int
) -> Operation:
    return Operation(
        "GET", f"/<D>{rule}", summary, answer, query=query, parameters=example, stored=True
    )


def _about(
    exchange: Exchange, task: Callable[..., Any], text: str, **arguments: Any
) -> replies.Reply:
    arguments["discriminant"] = require_discriminant(reading.path_integer(exchange, "D", text))
    return replies.answer(exchange, task, arguments, stored=True)


@resource.serves(
    Operation(
        "GET",
        "",
        "Search what is stored",
        answers.SEARCH,
        query=requests.Search,
        parameters={"from": -1000, "to": -1, "class_number": 1},
        description="`complete` says whether every discriminant that could match is stored.",
    )
)
def search(exchange: Exchange, query: Data) -> replies.Reply:
    page, after = searching.search(exchange.desk.database, **query)
    following = None if after is None else replies.link(exchange, after=after)
    return replies.json_response(exchange, page | {"next": following})


@resource.serves(_get("", "Class numbers", answers.SUMMARY, D=-108))
def summary(exchange: Exchange, D: str) -> replies.Reply:
    return _about(exchange, discriminants.summary, D)


@resource.serves(
    _get("/class-group", "The class group, with a basis", answers.CLASS_GROUP, D=-3299)
)
def class_group(exchange: Exchange, D: str) -> replies.Reply:
    return _about(exchange, discriminants.class_group, D)


@resource.serves(
    _get(
        "/classes",
        "Every class, with its well, river or lakes",
        answers.CLASSES,
        requests.Classes,
        D=96,
    )
)
def classes(exchange: Exchange, D: str, query: Data) -> replies.Reply:
    link = replies.link(exchange, offset=query["offset"] + query["limit"])
    return _about(exchange, discriminants.classes, D, link=link, **query)


@resource.serves(_get("/unit", "The fundamental unit and Pell's equations", answers.UNIT, D=145))
def unit(exchange: Exchange, D: str) -> replies.Reply:
    return _about(exchange, discriminants.unit, D)


@resource.serves(
    _get(
        "/formulas",
        "Every class number formula that applies",
        answers.FORMULAS,
        requests.Formulas,
        D=-108,
    )
)
def formulas(exchange: Exchange, D: str, query: Data) -> replies.Reply:
    return _about(exchange, discriminants.class_number_formulas, D, **query)


@resource.serves(
    _get("/prime-forms/<p>", "A form with first coefficient p", answers.PRIME_FORM, D=-31, p=5)
)
def prime_form(exchange: Exchange, D: str, p: str) -> replies.Reply:
    return _about(
        exchange, group_arithmetic.prime_form, D, p=reading.path_integer(exchange, "p", p)
    )
