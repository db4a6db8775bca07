"""Questions about everything that is stored: search and statistics."""

from itertools import chain
from typing import Any

from flask import Response

from service.answers import discriminants as answers
from service.api import replies
from service.api.context import RequestContext
from service.api.routing import Operation, Resource
from service.api.schemas import requests
from service.catalog.tasks import search as searching
from service.catalog.tasks import statistics as counting
from service.store.search import Filter

resource = Resource("search", "Questions about all that is stored.")

Data = dict[str, Any]

_FILTERS = tuple(requests.Filters().fields)
_EXAMPLE = {"from": -1000, "to": -1, "class_number": 1}


def _filter(query: Data) -> Filter:
    return searching.filter_of(**{name: query[name] for name in _FILTERS})


@resource.serves(
    Operation(
        "GET",
        "/discriminants",
        "Search what is stored",
        answers.SearchPage,
        query=requests.Search,
        parameters=_EXAMPLE,
        description="`complete` says whether every discriminant that could match is stored. "
        "`format=csv` answers as discriminants.csv does.",
        id="discriminants_search",
    )
)
def discriminants(context: RequestContext, query: Data) -> replies.Reply:
    if query["format"] == "csv":
        return discriminants_csv(context, query)

    def link_after(last: int) -> str:
        return replies.link(context, after=last)

    database = context.dispatcher.database
    page = searching.search(database, _filter(query), query["after"], query["limit"], link_after)
    return replies.json_response(context, page)


@resource.serves(
    Operation(
        "GET",
        "/discriminants.csv",
        "Every stored match, as CSV",
        None,
        query=requests.Filters,
        parameters=_EXAMPLE,
        text_types=("text/csv",),
    )
)
def discriminants_csv(context: RequestContext, query: Data) -> Response:
    pieces = searching.as_csv(context.dispatcher.database, _filter(query), query.get("after"))
    return replies.csv_stream(chain([next(pieces)], pieces))


@resource.serves(
    Operation(
        "GET",
        "/statistics",
        "Class numbers and ranks of what is stored, beside Cohen and Lenstra's prediction",
        answers.Statistics,
        query=requests.Statistics,
        parameters={"from": -1000, "to": -1, "fundamental": True},
    )
)
def statistics(context: RequestContext, query: Data) -> Response:
    found = counting.statistics(context.dispatcher.database, _filter(query), query["prime"])
    return replies.json_response(context, found)
