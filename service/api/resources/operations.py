"""Routes for operators."""

from flask import Response, current_app

from service.answers import jobs as answers
from service.api import replies
from service.api.context import RequestContext
from service.api.routing import Resource
from service.errors import DatabaseUnavailable
from service.questions.description import Operation
from service.store import health as database_health
from service.store import schema
from service.version import __version__

resource = Resource("operations", "Health and metrics.", prefix="")


@resource.serves(Operation("GET", "/healthz", "Whether the process answers", answers.Health))
def health(context: RequestContext) -> Response:
    return replies.json_response(context, answers.Health(status="ok", version=__version__))


@resource.serves(
    Operation("GET", "/readyz", "Whether the database and its schema are usable", answers.Health)
)
def readiness(context: RequestContext) -> Response:
    with context.dispatcher.database.reading() as connection:
        if need := database_health.unmet_need(connection):
            raise DatabaseUnavailable(need)
        revision = schema.revision_of(connection)
    if revision != schema.REVISION:
        raise DatabaseUnavailable(
            f"The schema is at revision {revision or 'none'}, and this Topograph needs "
            f"{schema.REVISION}. Run `topograph db upgrade`, or upgrade Topograph."
        )
    if not database_health.is_writable(context.dispatcher.database):
        raise DatabaseUnavailable(
            "The database can be read but not written: it is read-only, locked or full. "
            "Quick and stored answers are still given."
        )
    status = answers.Health(status="ok", version=__version__, schema=revision)
    return replies.json_response(context, status)


@resource.serves(
    Operation("GET", "/metrics", "Prometheus metrics", None, text_types=("text/plain",))
)
def metrics(context: RequestContext) -> Response:
    text = current_app.extensions["metrics"].exposition()
    return Response(text, content_type="text/plain; version=0.0.4; charset=utf-8")
