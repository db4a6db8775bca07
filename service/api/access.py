"""Who may ask: tokens, and a guard against pages of other origins that use a user's browser."""

import hashlib
import hmac
from urllib.parse import urlsplit

from flask import Request

from service.errors import Forbidden, Unauthorized
from service.settings import Settings, is_loopback

_OPEN_PATHS = ("/healthz", "/readyz")


def _digest(token: str) -> bytes:
    return hashlib.sha256(token.encode(errors="replace")).digest()


def _authority(url: str) -> str:
    try:
        return urlsplit(url).netloc.lower()
    except ValueError:
        return ""


def _is_browser(request: Request) -> bool:
    return "Gecko" in request.environ.get("HTTP_USER_AGENT", "")


def comes_from_elsewhere(request: Request) -> bool:
    """Whether a browser may be sending this for a page that is not ours.

    Browsers say so in Sec-Fetch-Site, but only to https and loopback hosts. To others they send
    Origin or Referer unless the page forbids it, so there silence counts against a browser.
    """
    environ = request.environ
    if site := environ.get("HTTP_SEC_FETCH_SITE"):
        return site not in ("same-origin", "none")
    if source := environ.get("HTTP_ORIGIN") or environ.get("HTTP_REFERER"):
        return _authority(source) != environ.get("HTTP_HOST", "").lower()
    # No page can add either of these headers to a request for another origin.
    vouched = "HTTP_PREFER" in environ or environ.get("HTTP_AUTHORIZATION", "").startswith("Bearer")
    return _is_browser(request) and not vouched


class Gate:
    """With `loopback_only`, a browser must use a loopback name, which defeats DNS rebinding."""

    def __init__(self, settings: Settings, loopback_only: bool) -> None:
        self._names = [(_digest(token), name) for token, name in settings.tokens().items()]
        self._loopback_only = loopback_only

    def admit(self, request: Request) -> str | None:
        """The name of the request's token, if tokens are set."""
        if request.path in _OPEN_PATHS:
            return None
        name = self._name_of(request) if self._names else None
        if request.path.startswith("/v1") and comes_from_elsewhere(request):
            raise Forbidden(
                "A page of another origin may not use this service through a browser. "
                "Ask from the explorer at /, from /docs, or from a program."
            )
        if self._loopback_only and (_is_browser(request) or "HTTP_ORIGIN" in request.environ):
            host = request.environ.get("HTTP_HOST", "")
            if not is_loopback(host if host.endswith("]") else host.rsplit(":", 1)[0]):
                raise Forbidden(
                    "Without tokens, a browser must call this service localhost or 127.0.0.1. "
                    "To use another name, set TOPOGRAPH_API_TOKENS or pass --allow-anonymous."
                )
        return name

    def _name_of(self, request: Request) -> str:
        given, token = request.authorization, None
        if given is not None and given.type == "basic":
            token = given.password
        elif (header := request.headers.get("Authorization", ""))[:7].lower() == "bearer ":
            token = header[7:].strip()
        # Digests of one length, and every one compared: the time says nothing of any token.
        digest = _digest(token or "")
        matches = [name for known, name in self._names if hmac.compare_digest(known, digest)]
        if not matches:
            raise Unauthorized(
                "Send a valid token, as `Authorization: Bearer TOKEN` or as the Basic password."
            )
        return matches[0]
