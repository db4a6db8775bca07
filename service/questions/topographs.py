"""Drawings of a form's topograph."""

from service.answers import drawings as answers
from service.questions import requests
from service.questions.description import Question, Subject


def _drawing(name: str, format: str, summary: str, *media_types: str) -> Question:
    return Question(
        "GET",
        f"/<form>.{format}",
        summary,
        None if media_types else answers.Drawing,
        query=requests.Drawing,
        path=requests.OneForm,
        parameters={"form": "5,-6,-3"},
        text_types=media_types,
        id=f"topographs_{format}",
        name=name,
        task="drawings:topograph",
        fixed={"format": format},
    )


SUBJECT = Subject(
    "topographs",
    "Drawings.",
    "/v1/topographs",
    [
        # Generated clients cannot read image/svg+xml, so an SVG is offered as text too.
        _drawing("draw", "svg", "Draw a topograph", "image/svg+xml", "text/xml"),
        _drawing("tikz", "tikz", "A topograph as a LaTeX document", "text/x-tex"),
        _drawing("drawing", "json", "A topograph's layout as data"),
    ],
)
