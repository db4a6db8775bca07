"""Pages of other origins, which may use a visitor's browser only if the operator allows them."""

import re
from urllib.parse import urlsplit

from flask import Flask, Request
from flask_cors import CORS

_EXPOSED = ["Cache-Status", "ETag", "Location", "Preference-Applied", "Retry-After", "X-Request-ID"]


def _origin(url: str) -> tuple[str, str]:
    try:
        parts = urlsplit(url.lower())
    except ValueError:
        return "", ""
    return parts.scheme, parts.netloc


def is_browser(request: Request) -> bool:
    return "Gecko" in request.environ.get("HTTP_USER_AGENT", "")


def _source(request: Request) -> str:
    """An image is fetched without Origin, so there the Referer counts."""
    return request.environ.get("HTTP_ORIGIN") or request.environ.get("HTTP_REFERER", "")


def comes_from_elsewhere(request: Request) -> bool:
    """Whether a browser may be sending this for a page that is not ours.

    Browsers say so in Sec-Fetch-Site, but only to https and loopback hosts. To others they send
    Origin or Referer unless the page forbids it, so there silence counts against a browser.
    """
    environ = request.environ
    if site := environ.get("HTTP_SEC_FETCH_SITE"):
        return site not in ("same-origin", "none")
    if source := _source(request):
        return _origin(source)[1] != environ.get("HTTP_HOST", "").lower()
    # No page can add either of these headers to a request for another origin.
    vouched = "HTTP_PREFER" in environ or environ.get("HTTP_AUTHORIZATION", "").startswith("Bearer")
    return is_browser(request) and not vouched


def comes_from(request: Request, origins: list[str]) -> bool:
    return "://".join(_origin(_source(request))) in origins


def is_preflight(request: Request) -> bool:
    return request.method == "OPTIONS" and "HTTP_ACCESS_CONTROL_REQUEST_METHOD" in request.environ


def allow(app: Flask, origins: list[str]) -> None:
    if origins:
        CORS(
            app,
            resources=[r"/v1/.*", "/openapi.json"],
            # As plain text, an origin with brackets would be taken for a pattern.
            origins=[re.compile(rf"{re.escape(origin)}\Z") for origin in origins],
            supports_credentials=True,
            allow_private_network=True,
            expose_headers=_EXPOSED,
            max_age=600,
        )
