"""Tables of class numbers, sums of three squares, continued fractions and rivers."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from flask import Response

from service.answers import numbers as answers
from service.api import reading, replies
from service.api.context import LONGEST_WAIT_SECONDS, RequestContext
from service.api.routing import Operation, Resource
from service.api.schemas import requests
from service.catalog.dispatch import table_stream
from service.catalog.tasks import numbers
from service.errors import InvalidInput

resource = Resource("numbers", "Tables, sums of squares, continued fractions and words.")

_COLUMNS = tuple(answers.ClassNumberRow.__annotations__)


def _as_json(blocks: Iterable[str], integers: str | None) -> Iterator[str]:
    slot = '"%s"' if integers == "string" else "%s"
    item = ",{" + ",".join(f'"{column}":{slot}' for column in _COLUMNS) + "}"
    total = 0
    yield '{"items":['
    for piece in blocks:
        cells = tuple(piece.replace(",", " ").split())
        yield (item * (len(cells) // 4) % cells)[0 if total else 1 :]
        total += len(cells) // 4
    yield f'],"total":{total},"next":null,"proof":"unconditional"}}\n'


@resource.serves(
    Operation(
        "GET",
        "/class-numbers",
        "Class numbers for a range, streamed",
        answers.ClassNumberTable,
        query=requests.ClassNumbers,
        parameters={"from": -100, "to": 100},
        description="A stream that fails part way is broken off, never ended as if it were whole. "
        "`format=csv` or `Accept: text/csv` answers as class-numbers.csv does.",
    )
)
def class_numbers(context: RequestContext, query: dict[str, Any]) -> Response:
    def patience() -> float:
        # No one job holds a whole table, so respond-async is not applied here.
        asked = context.asked_wait()
        return LONGEST_WAIT_SECONDS if asked is None else asked

    blocks = table_stream.class_numbers(
        context.dispatcher, query["first"], query["last"], context.user, patience
    )
    if isinstance(blocks, dict):
        return replies.still_computing(context, blocks)
    if query["format"] == "csv" or (query["format"] is None and replies.prefers_csv(context)):
        return replies.csv_stream(chain([",".join(_COLUMNS) + "\n"], blocks))
    return Response(_as_json(blocks, context.integers), content_type=replies.JSON)


@resource.serves(
    Operation(
        "GET",
        "/class-numbers.csv",
        "Class numbers for a range, as CSV",
        None,
        query=requests.Range,
        parameters={"from": -100, "to": 100},
        text_types=("text/csv",),
    )
)
def class_numbers_csv(context: RequestContext, query: dict[str, Any]) -> replies.Reply:
    return class_numbers(context, query | {"format": "csv"})


@resource.serves(
    Operation(
        "GET",
        "/three-squares/<n>",
        "The ways to write n as a sum of three squares",
        answers.ThreeSquares,
        parameters={"n": 59},
    )
)
def three_squares(context: RequestContext, n: str) -> replies.Reply:
    value = reading.path_part(context, "n", n)
    if value < 0:
        raise InvalidInput("A sum of squares is never negative. Give n ≥ 0.")
    return replies.answer(context, numbers.three_squares, {"n": value})


resource.posts_to(
    numbers.continued_fraction,
    Operation(
        "POST",
        "/continued-fractions",
        "The general continued fraction of a complex number or of a form's root",
        answers.ContinuedFraction,
        requests.ContinuedFraction,
        example={"form": [47, -36, 7], "root": "first"},
    ),
)
resource.posts_to(
    numbers.form_of_river,
    Operation(
        "POST",
        "/rivers",
        "The class whose river is this necklace or word",
        answers.FormOfRiver,
        requests.RiverWord,
        example={"word": "LLRLR", "periodic": True},
    ),
)
