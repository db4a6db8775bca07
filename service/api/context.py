"""The state of the request at hand."""

import re
from contextvars import ContextVar
from dataclasses import dataclass

from flask import Request

from service.jobs.dispatch.dispatcher import Dispatcher
from service.users import User

LONGEST_WAIT_SECONDS = 20
# A body above this could take more than a moment before the first checkpoint.
BULKY_BYTES = 100_000

_WAIT = re.compile(r'(?:^|,)\s*wait\s*=\s*"?([0-9]+(?:\.[0-9]+)?)', re.IGNORECASE)
_ASYNC = re.compile(r"(?:^|,)\s*respond-async\b", re.IGNORECASE)


@dataclass(slots=True)
class RequestContext:
    """`body_size` and `integers` are filled in as the request is read, `user` by its token."""

    request: Request
    dispatcher: Dispatcher
    request_id: str
    started: float
    user: User
    integers: str | None = None
    body_size: int = 0
    cache: str | None = None
    has_room: bool = False
    is_negotiated: bool = False

    def prefers_async(self) -> bool:
        return _ASYNC.search(self.request.headers.get("Prefer", "")) is not None

    def asked_wait(self) -> float | None:
        asked = _WAIT.search(self.request.headers.get("Prefer", ""))
        return min(float(asked[1]), LONGEST_WAIT_SECONDS) if asked else None

    def patience(self) -> float:
        """How long this request waits for a job (RFC 7240)."""
        asked = self.asked_wait()
        if asked is not None:
            return asked
        return 0 if self.prefers_async() else LONGEST_WAIT_SECONDS


# Flask's own proxies cost a microsecond at each use, which the shortest requests would feel.
current: ContextVar[RequestContext] = ContextVar("context")
