"""GET /v1/topographs/{a},{b},{c}.{json,svg,tikz}"""

from typing import NoReturn

from service.api.routing import Resource
from service.errors import NotFound
from service.questions.topographs import SUBJECT

resource = Resource.of(SUBJECT)


@resource.get("/<form>.<format>")
def unknown_format(form: str, format: str) -> NoReturn:
    raise NotFound("A drawing's name ends in .json, .svg or .tikz.")
