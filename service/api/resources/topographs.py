"""GET /v1/topographs/{a},{b},{c}.{json,svg,tikz}"""

from typing import Any, NoReturn

from service.answers import drawings as answers
from service.api import replies
from service.api.context import RequestContext
from service.api.routing import Operation, Resource
from service.api.schemas import requests
from service.catalog.tasks import forms
from service.errors import NotFound
from service.notation.forms import parse_form

resource = Resource("topographs", "Drawings.", "/v1/topographs")

# Generated clients cannot read image/svg+xml, so an SVG is offered as text too.
_MEDIA_TYPES = {"svg": ("image/svg+xml", "text/xml"), "tikz": ("text/x-tex",), "json": ()}


def _serve(format: str, summary: str) -> None:
    media_types = _MEDIA_TYPES[format]

    def view(context: RequestContext, form: str, query: dict[str, Any]) -> replies.Reply:
        digits = context.dispatcher.settings.max_digits
        arguments = {"form": parse_form(form, digits), "format": format}
        context.is_negotiated = len(media_types) > 1
        asked = context.request.headers.get("Accept")
        media_type = asked if asked in media_types else next(iter(media_types), None)
        text_type = media_type and f"{media_type}; charset=utf-8"
        return replies.answer(context, forms.topograph, arguments | query, text_type)

    view.__name__ = format
    operation = Operation(
        "GET",
        f"/<form>.{format}",
        summary,
        None if media_types else answers.Drawing,
        query=requests.Drawing,
        parameters={"form": "5,-6,-3"},
        text_types=media_types,
    )
    resource.serves(operation)(view)


_serve("svg", "Draw a topograph")
_serve("tikz", "A topograph as a LaTeX document")
_serve("json", "A topograph's layout as data")


@resource.get("/<form>.<format>")
def unknown_format(form: str, format: str) -> NoReturn:
    raise NotFound("A drawing's name ends in .json, .svg or .tikz.")
