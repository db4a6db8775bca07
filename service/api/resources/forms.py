"""POST /v1/forms/…"""

from typing import Any

from service.answers import forms as answers
from service.api import replies
from service.api.context import RequestContext
from service.api.routing import Resource
from service.api.uploads import Lists
from service.arithmetic.integers import decimal
from service.catalog.tasks import classification, forms
from service.questions import requests
from service.questions.description import Operation
from service.questions.forms import SUBJECT

Data = dict[str, Any]

_LISTS = Lists(
    requests.Classify,
    classification.classify,
    classification.classify_table,
    classification.classify_workbook,
)


def _cycle_page(context: RequestContext, given: Data) -> replies.Reply:
    form, offset = given["form"], given["offset"]
    method, limit = given["method"] or "simple", given["limit"] or requests.DEFAULT_PAGE
    text = ",".join(map(decimal, form))
    link = replies.link(context, form=text, method=method, limit=limit, offset=offset + limit)
    arguments = {"form": form, "method": method, "offset": offset, "limit": limit, "link": link}
    return replies.answer(context, forms.cycle, arguments)


def cycle(context: RequestContext, query: Data, body: Data) -> replies.Reply:
    return _cycle_page(context, query | {k: v for k, v in body.items() if v is not None})


resource = Resource.of(SUBJECT, cycle=cycle, classify=_LISTS.view, classify_csv=_LISTS.csv_view)


@resource.serves(
    Operation(
        "GET",
        "/cycle",
        "A page of a cycle, as `next` links it",
        answers.CyclePage,
        query=requests.CycleQuery,
        parameters={"form": "5,-6,-3"},
    )
)
def cycle_page(context: RequestContext, query: Data) -> replies.Reply:
    return _cycle_page(context, query)
