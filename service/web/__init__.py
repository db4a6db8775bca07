"""The pages: the explorer, and the API's own description. Nothing comes from another host."""

from importlib.resources import files
from typing import Any

import orjson
from flask import Blueprint, Flask, Response, render_template, request, url_for

from service.api.origins import comes_from_elsewhere

_STRICT = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
# Swagger UI draws with inline styles and data: images.
_SWAGGER = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "frame-ancestors 'none'"
)


def _guard(blueprint: Blueprint, policy: str) -> Blueprint:
    @blueprint.after_request
    def add_headers(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = policy
        response.headers["Referrer-Policy"] = "same-origin"
        return response

    return blueprint


def install(app: Flask, openapi: dict[str, Any]) -> None:
    pages = Blueprint("web", __name__, static_folder="static", template_folder="templates")
    swagger = str(files("flask_swagger_ui") / "dist")
    docs = Blueprint("docs", __name__, static_folder=swagger, static_url_path="/docs")

    @pages.get("/")
    def explorer() -> Response:
        if not request.environ.get("PATH_INFO"):
            # The page's own links are relative, so under a sub-path it needs its slash.
            query = request.query_string.decode("latin-1")
            return Response(
                status=308, headers={"Location": url_for(".explorer") + f"?{query}" * bool(query)}
            )
        # A link from another site may fill the page in, but only its user may start the work.
        page = render_template("explorer.html", held=comes_from_elsewhere(request))
        return Response(page, headers={"Cache-Control": "no-store"})

    @pages.get("/openapi.json")
    def openapi_json() -> Response:
        servers = [{"url": url_for(".explorer").removesuffix("/") or "/"}]
        return Response(
            orjson.dumps(openapi | {"servers": servers}), content_type="application/json"
        )

    @docs.get("/docs/index.html")
    @docs.get("/docs/")
    def swagger_ui() -> str:
        return render_template("docs.html")

    app.register_blueprint(_guard(pages, _STRICT))
    app.register_blueprint(_guard(docs, _SWAGGER))
