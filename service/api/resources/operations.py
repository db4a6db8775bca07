"""Routes for operators."""

from flask import Response, current_app

from service.api import replies
from service.api.exchange import Exchange
from service.api.routing import Operation, Resource
from service.api.schemas import answers
from service.errors import DatabaseUnavailable
from service.store import health as database_health
from service.store import schema
from service.version import __version__

resource = Resource("operations", "Health and metrics.", prefix="")


@resource.serves(Operation("GET", "/healthz", "Whether the process answers", answers.STATUS))
def health(exchange: Exchange) -> Response:
    return replies.json_response(exchange, {"status": "ok", "version": __version__})


@resource.serves(
    Operation("GET", "/readyz", "Whether the database and its schema are usable", answers.STATUS)
)
def readiness(exchange: Exchange) -> Response:
    with exchange.desk.database.reading() as connection:
        if need := database_health.unmet_need(connection):
            raise DatabaseUnavailable(need)
        revision = schema.revision_of(connection)
    if revision != schema.REVISION:
        raise DatabaseUnavailable(
            f"The schema is at revision {revision or 'none'}, and this Topograph needs "
            f"{schema.REVISION}. Run `topograph db upgrade`, or upgrade Topograph."
        )
    if not database_health.is_writable(exchange.desk.database):
        raise DatabaseUnavailable(
            "The database can be read but not written: it is read-only, locked or full. "
            "Quick and stored answers are still given."
        )
    status = {"status": "ok", "version": __version__, "schema": revision}
    return replies.json_response(exchange, status)


@resource.serves(
    Operation("GET", "/metrics", "Prometheus metrics", None, text_types=("text/plain",))
)
def metrics(exchange: Exchange) -> Response:
    text = current_app.extensions["metrics"].exposition()
    return Response(text, content_type="text/plain; version=0.0.4; charset=utf-8")
