"""POST /v1/forms/…"""

from collections.abc import Callable
from typing import Any

from marshmallow import Schema

from service.answers import forms as answers
from service.api import replies
from service.api.context import RequestContext
from service.api.resources import classification
from service.api.routing import Operation, Resource
from service.api.schemas import requests
from service.arithmetic.integers import decimal
from service.catalog.tasks import comparisons, forms, group_arithmetic

resource = Resource("forms", "Questions about forms.", "/v1/forms")

Data = dict[str, Any]


def _post(rule: str, summary: str, body: type[Schema], answer: type, **example: Any) -> Operation:
    return Operation("POST", rule, summary, answer, body, example=example)


_ROUTES: dict[Callable[..., Any], Operation] = {
    forms.reduce: _post(
        "/reduce",
        "Reduce a form, with the matrix and the path",
        requests.Reduce,
        answers.Reduction,
        form=[47, -36, 7],
    ),
    comparisons.equivalence: _post(
        "/equivalence",
        "Decide equivalence, with the matrix that proves it",
        requests.Equivalence,
        answers.Verdict,
        first=[47, -36, 7],
        second=[42, 22, 3],
    ),
    comparisons.equivalence_batch: _post(
        "/equivalence/batch",
        "Decide the equivalence of many pairs",
        requests.EquivalenceBatch,
        answers.Verdicts,
        pairs=[[[47, -36, 7], [42, 22, 3]], [[1, 0, 5], [2, 2, 3]]],
    ),
    forms.describe: _post(
        "/describe",
        "The discriminant, content, roots and kinds of reducedness",
        requests.OneForm,
        answers.Description,
        form="5x^2 - 6xy - 3y^2",
    ),
    forms.transform: _post(
        "/transform",
        "Apply a matrix or a path",
        requests.Transform,
        answers.Image,
        form=[2, 3, 4],
        matrix=[[1, 2], [3, 4]],
    ),
    forms.river: _post(
        "/river",
        "The river as a necklace or word, and its symmetries",
        requests.OneForm,
        answers.RiverOfForm,
        form=[503851, 442423, 97121],
    ),
    forms.automorphs: _post(
        "/automorphs",
        "The matrices that fix a form",
        requests.OneForm,
        answers.Automorphs,
        form=[5, -6, -3],
    ),
    group_arithmetic.compose: _post(
        "/compose",
        "Gauss composition",
        requests.Compose,
        answers.Product,
        forms=[[2, 1, 4], [2, 1, 4]],
    ),
    group_arithmetic.power: _post(
        "/power",
        "A power in the class group",
        requests.Power,
        answers.Product,
        form=[3, 1, 275],
        exponent=-4,
    ),
    group_arithmetic.logarithm: _post(
        "/logarithm",
        "A class as a product of the stored generators",
        requests.OneForm,
        answers.Logarithm,
        form=[3, 1, 275],
    ),
    group_arithmetic.genus: _post(
        "/genus", "The genus characters", requests.OneForm, answers.Genus, form=[2, 2, 3]
    ),
    forms.represent: _post(
        "/represent",
        "Solve q(x, y) = n",
        requests.Represent,
        answers.Representation,
        form=[1, 0, 5],
        n=21,
    ),
    forms.represents: _post(
        "/represents",
        "Whether q(x, y) = n is solvable, however long the solutions are",
        requests.Represent,
        answers.Representability,
        form=[1, 0, -61],
        n=-1,
    ),
    forms.series: _post(
        "/series",
        "Sum a series over the topograph",
        requests.Series,
        answers.Series,
        form=[5, -6, -3],
        depth=16,
    ),
}
for _task, _operation in _ROUTES.items():
    resource.posts_to(_task, _operation)


def _cycle_page(context: RequestContext, given: Data) -> replies.Reply:
    form, offset = given["form"], given["offset"]
    method, limit = given["method"] or "simple", given["limit"] or requests.DEFAULT_PAGE
    text = ",".join(map(decimal, form))
    link = replies.link(context, form=text, method=method, limit=limit, offset=offset + limit)
    arguments = {"form": form, "method": method, "offset": offset, "limit": limit, "link": link}
    return replies.answer(context, forms.cycle, arguments)


@resource.serves(
    Operation(
        "POST",
        "/cycle",
        "A cycle of reduced forms, from the least",
        answers.CyclePage,
        requests.Cycle,
        requests.CyclePage,
        example={"form": [5, -6, -3], "method": "zagier"},
        description="Follow `next` with GET, or POST the same body to it.",
    )
)
def cycle(context: RequestContext, query: Data, body: Data) -> replies.Reply:
    return _cycle_page(context, query | {k: v for k, v in body.items() if v is not None})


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


resource.serves(classification.OPERATION)(classification.classify)
resource.serves(classification.CSV_OPERATION)(classification.classify_csv)
