"""Logs as one JSON object on each line of standard error."""

import contextlib
import json
import logging
import os
import re
from collections.abc import Iterable
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

import orjson

# Fields for every line that is logged while a request is answered, or a job is run.
context: ContextVar[dict[str, Any]] = ContextVar("log_context")


def write(level: str, message: str, **fields: Any) -> None:
    """One write for each line, so that the lines of several processes never mix."""
    entry = {"time": datetime.now(UTC), "level": level, "message": message, **fields}
    try:
        line = orjson.dumps(entry, option=orjson.OPT_APPEND_NEWLINE)
    except orjson.JSONEncodeError:
        line = json.dumps(entry, default=str).encode() + b"\n"
    with contextlib.suppress(OSError):
        os.write(2, line)


def scrubbed(text: str, secrets: Iterable[str]) -> str:
    """Libraries may quote an address with its password."""
    for secret in sorted(secrets, key=len, reverse=True):
        text = re.sub(rf"(?<![A-Za-z0-9_]){re.escape(secret)}(?![A-Za-z0-9_])", "***", text)
    return text


class JsonHandler(logging.Handler):
    def __init__(self, secrets: list[str]) -> None:
        super().__init__()
        self._secrets = secrets

    def emit(self, record: logging.LogRecord) -> None:
        fields = {
            "logger": record.name,
            "pid": record.process,
            **context.get({}),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            trace = logging.Formatter().formatException(record.exc_info)
            fields["exception"] = scrubbed(trace, self._secrets)
        write(record.levelname.lower(), scrubbed(record.getMessage(), self._secrets), **fields)


def configure(level: str, secrets: list[str]) -> None:
    logging.basicConfig(level=level.upper(), handlers=[JsonHandler(secrets)], force=True)
    logging.captureWarnings(True)
    for chatty in ("alembic", "celery", "kombu", "sqlalchemy"):
        logging.getLogger(chatty).setLevel(logging.WARNING)
