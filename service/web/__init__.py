"""The pages: the explorer, and the API's own description. Nothing comes from another host."""

from typing import Any

import orjson
from flask import Blueprint, Flask, Response, render_template, request
from flask_swagger_ui import get_swaggerui_blueprint

from service.api.access import comes_from_elsewhere

_STRICT = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
# Swagger UI starts from an inline script, and draws with inline styles and data: images.
_SWAGGER = "default-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; frame-ancestors 'none'"


def _guard(blueprint: Blueprint, policy: str) -> Blueprint:
    @blueprint.after_request
    def add_headers(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = policy
        response.headers["Referrer-Policy"] = "same-origin"
        return response

    return blueprint


def install(app: Flask, openapi: dict[str, Any]) -> None:
    pages = Blueprint("web", __name__, static_folder="static", template_folder="templates")
    description = orjson.dumps(openapi)

    @pages.get("/")
    def explorer() -> Response:
        # A link from another site may fill the page in, but only its user may start the work.
        page = render_template("explorer.html", held=comes_from_elsewhere(request))
        return Response(page, headers={"Cache-Control": "no-store"})

    @pages.get("/openapi.json")
    def openapi_json() -> Response:
        return Response(description, content_type="application/json")

    options = {
        "app_name": "Topograph API",
        "layout": "BaseLayout",
        "validatorUrl": None,
        "tryItOutEnabled": True,
        # Left out, this would be filled from the Host header and written into a script.
        "oauth2RedirectUrl": "/docs/oauth2-redirect.html",
    }
    app.register_blueprint(_guard(pages, _STRICT))
    app.register_blueprint(
        _guard(get_swaggerui_blueprint("/docs", "/openapi.json", options), _SWAGGER)
    )
