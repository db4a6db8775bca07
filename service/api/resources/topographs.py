"""GET /v1/topographs/{a},{b},{c}.{json,svg,tikz}"""

from typing import Any

from service.api import replies
from service.api.context import RequestContext
from service.api.routing import Operation, Resource
from service.api.schemas import answers, requests
from service.catalog.tasks import forms
from service.errors import NotFound
from service.notation.forms import parse_form

resource = Resource("topographs", "Drawings.", "/v1/topographs")

_TEXT_TYPES = {"svg": "image/svg+xml", "tikz": "text/x-tex"}


@resource.serves(
    Operation(
        "GET",
        "/<form>.<format>",
        "Draw a topograph",
        answers.DRAWING,
        query=requests.Drawing,
        parameters={"form": "5,-6,-3", "format": "svg"},
        description="The format is json, svg or tikz. In JSON, y points up.",
        text_types=tuple(_TEXT_TYPES.values()),
    )
)
def topograph(
    context: RequestContext, form: str, format: str, query: dict[str, Any]
) -> replies.Reply:
    if format not in forms.DRAWING_FORMATS:
        raise NotFound("A drawing's name ends in .json, .svg or .tikz.")
    arguments = {"form": parse_form(form, context.dispatcher.settings.max_digits), "format": format}
    text_type = f"{_TEXT_TYPES[format]}; charset=utf-8" if format in _TEXT_TYPES else None
    return replies.answer(context, forms.topograph, arguments | query, text_type)
