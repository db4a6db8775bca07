"""Equations, the values of a form, orders and ideals."""

from typing import Any

from service.answers import equations as answers
from service.api import replies
from service.api.context import RequestContext
from service.api.routing import Operation, Resource
from service.api.schemas import requests
from service.arithmetic.integers import decimal
from service.catalog.tasks import equations, ideals

resource = Resource("equations", "Equations, values, orders and ideals.")

Data = dict[str, Any]

resource.posts_to(
    equations.solve,
    Operation(
        "POST",
        "/equations",
        "Every integer solution of an equation of degree 2",
        answers.Solutions,
        requests.Equation,
        example={"equation": "x^2 - 61y^2 = 1", "bound": 10**10},
    ),
)
resource.posts_to(
    ideals.change_order,
    Operation(
        "POST",
        "/forms/change-order",
        "A class in a larger or a smaller order",
        answers.ChangedOrder,
        requests.ChangeOrder,
        example={"form": [2, 1, 3], "discriminant": -207},
    ),
)
resource.posts_to(
    ideals.ideal,
    Operation(
        "POST",
        "/forms/ideal",
        "The ideal of a form",
        answers.IdealOfForm,
        requests.OneForm,
        example={"form": [2, 2, 3]},
    ),
)
resource.posts_to(
    ideals.ideal_class,
    Operation(
        "POST",
        "/ideals",
        "The form of an ideal, and a generator if it is principal",
        answers.Ideal,
        requests.Ideal,
        example={"discriminant": -20, "generators": [[58, 0], [26, 1]]},
    ),
)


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


@resource.serves(
    Operation(
        "POST",
        "/forms/values",
        "The integers, or the primes, that a form represents up to a bound",
        answers.ValuePage,
        requests.Values,
        requests.ValuesPage,
        example={"form": [1, 1, 1], "to": 13},
        description="Follow `next` with GET, or POST the same body to it.",
    )
)
def values(context: RequestContext, query: Data, body: Data) -> replies.Reply:
    return _values_page(context, query | {k: v for k, v in body.items() if v is not None})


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
