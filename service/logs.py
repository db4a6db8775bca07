"""Logs as one JSON object on each line of standard error."""

import contextlib
import json
import logging
import os
from datetime import UTC, datetime
from typing import Any

import orjson


def write(level: str, message: str, **fields: Any) -> None:
    """One write for each line, so that the lines of several processes never mix."""
    entry = {"time": datetime.now(UTC), "level": level, "message": message, **fields}
    try:
        line = orjson.dumps(entry, option=orjson.OPT_APPEND_NEWLINE)
    except orjson.JSONEncodeError:
        line = json.dumps(entry, default=str).encode() + b"\n"
    with contextlib.suppress(OSError):
        os.write(2, line)


class JsonHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        fields = {"logger": record.name, "pid": record.process, **getattr(record, "fields", {})}
        if record.exc_info:
            fields["exception"] = logging.Formatter().formatException(record.exc_info)
        write(record.levelname.lower(), record.getMessage(), **fields)


def configure(level: str) -> None:
    logging.basicConfig(level=level.upper(), handlers=[JsonHandler()], force=True)
    logging.captureWarnings(True)
    for chatty in ("alembic", "celery", "kombu", "sqlalchemy"):
        logging.getLogger(chatty).setLevel(logging.WARNING)
