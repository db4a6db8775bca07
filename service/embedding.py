"""The whole service inside another program, for the Python client's `Client.embedded()`."""

import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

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
def embedded_app(overrides: Mapping[str, object] | None = None) -> Iterator[WSGIApplication]:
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
        yield _with_wsgi_paths(app)


def _with_wsgi_paths(app: Flask) -> WSGIApplication:
    """httpx hands over a path as decoded text, where PEP 3333 has its bytes in Latin-1."""

    def call(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        environ["PATH_INFO"] = environ["PATH_INFO"].encode().decode("latin-1")
        return app(environ, start_response)

    return call
