"""The whole service inside another program, for the Python client's `Client.embedded()`."""

import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager

from flask import Flask

from service.app import build_app
from service.settings import load
from service.store import schema
from service.store.database import Database

_DATABASE = "TOPOGRAPH_DATABASE_URL"
# It runs its own jobs for its one user, whatever the environment says of a shared service.
_ALONE = {
    "TOPOGRAPH_BROKER_URL": "",
    "TOPOGRAPH_API_TOKENS": "",
    "TOPOGRAPH_TOKENS_FILE": "",
    "TOPOGRAPH_LOG_LEVEL": "warning",
}


@contextmanager
def embedded_app(overrides: Mapping[str, object] | None = None) -> Iterator[Flask]:
    with ExitStack() as stack:
        given = {**_ALONE, **(overrides or {})}
        if not (given.get(_DATABASE) or os.environ.get(_DATABASE)):
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="topograph-"))
            given[_DATABASE] = f"sqlite:///{folder}/topograph.db"
        settings = load(given)
        database = Database(settings.database_url)
        schema.upgrade(database)
        database.close()
        app = build_app(settings)
        stack.callback(app.extensions["dispatcher"].database.close)
        stack.callback(app.extensions["dispatcher"].jobs.notifier.stop)
        yield app
