"""Equations, the values of a form, orders and ideals."""

from typing import Any

from service.answers import equations as answers
from service.api import replies
from service.api.context import RequestContext
from service.api.routing import Resource
from service.arithmetic.integers import decimal
from service.catalog.tasks import equations
from service.questions import requests
from service.questions.description import Operation
from service.questions.equations import SUBJECT

Data = dict[str, Any]


def _values_page(context: RequestContext, given: Data) -> replies.Reply:
    link = replies.link(
        context,
        form=",".join(map(decimal, given["form"])),
        to=given["to"],
        limit=given["limit"],
        offset=given["offset"] + given["limit"],
        **{name: "true" if given[name] else "false" for name in ("primitive", "primes")},
    )
    return replies.answer(context, equations.values, given | {"link": link})


def values(context: RequestContext, query: Data, body: Data) -> replies.Reply:
    return _values_page(context, query | {k: v for k, v in body.items() if v is not None})


resource = Resource.of(SUBJECT, values=values)


@resource.serves(
    Operation(
        "GET",
        "/forms/values",
        "A page of values, as `next` links it",
        answers.ValuePage,
        query=requests.ValuesQuery,
        parameters={"form": "1,1,1", "to": 13},
    )
)
def values_page(context: RequestContext, query: Data) -> replies.Reply:
    return _values_page(context, query)
