"""GET /v1/discriminants and below."""

from collections.abc import Callable
from typing import Any

from marshmallow import Schema

from service.answers import discriminants as answers
from service.api import reading, replies
from service.api.context import RequestContext
from service.api.routing import Operation, Resource
from service.api.schemas import requests
from service.catalog.tasks import discriminants, group_arithmetic
from service.notation.discriminants import parse_discriminant

resource = Resource("discriminants", "What is computed once and stored.", "/v1/discriminants")

Data = dict[str, Any]


def _get(
    rule: str, summary: str, answer: type, query: type[Schema] = Schema, **example: int
) -> Operation:
    return Operation(
        "GET", f"/<D>{rule}", summary, answer, query=query, parameters=example, stored=True
    )


def _about(
    context: RequestContext, task: Callable[..., Any], text: str, **arguments: Any
) -> replies.Reply:
    arguments["discriminant"] = reading.path_part(context, "D", text, parse_discriminant)
    return replies.answer(context, task, arguments, stored=True)


@resource.serves(_get("", "Class numbers", answers.Summary, D=-108))
def summary(context: RequestContext, D: str) -> replies.Reply:
    return _about(context, discriminants.summary, D)


@resource.serves(_get("/class-group", "The class group, with a basis", answers.ClassGroup, D=-3299))
def class_group(context: RequestContext, D: str) -> replies.Reply:
    return _about(context, discriminants.class_group, D)


@resource.serves(
    _get(
        "/classes",
        "Every class, with its well, river or lakes",
        answers.ClassPage,
        requests.Classes,
        D=96,
    )
)
def classes(context: RequestContext, D: str, query: Data) -> replies.Reply:
    link = replies.link(context, offset=query["offset"] + query["limit"])
    return _about(context, discriminants.classes, D, link=link, **query)


@resource.serves(_get("/genera", "The factors of D, and its genera", answers.Genera, D=-420))
def genera(context: RequestContext, D: str) -> replies.Reply:
    return _about(context, group_arithmetic.genera, D)


@resource.serves(
    _get("/unit", "The fundamental unit and Pell's equations", answers.Unit, requests.Unit, D=145)
)
def unit(context: RequestContext, D: str, query: Data) -> replies.Reply:
    return _about(context, discriminants.unit, D, **query)


@resource.serves(
    _get(
        "/formulas",
        "Every class number formula that applies",
        answers.Formulas,
        requests.Formulas,
        D=-108,
    )
)
def formulas(context: RequestContext, D: str, query: Data) -> replies.Reply:
    return _about(context, discriminants.class_number_formulas, D, **query)


@resource.serves(
    _get("/prime-forms/<p>", "A form with first coefficient p", answers.PrimeForm, D=-31, p=5)
)
def prime_form(context: RequestContext, D: str, p: str) -> replies.Reply:
    return _about(context, group_arithmetic.prime_form, D, p=reading.path_part(context, "p", p))
