"""Declaring a route once, for both Flask and the OpenAPI document."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from flask import Blueprint, Response
from marshmallow import Schema

from service.api import reading, replies
from service.api.context import RequestContext, current

View = Callable[..., replies.Reply]


@dataclass(frozen=True)
class Operation:
    """`answer` is a type from `service.answers`, or None for text alone.

    `example` is a body, and `parameters` are examples of the path's and the query's parameters.
    """

    method: str
    rule: str
    summary: str
    answer: type | None
    body: type[Schema] | None = None
    query: type[Schema] = Schema
    example: Any = None
    parameters: Mapping[str, Any] = field(default_factory=dict)
    description: str = ""
    status: int = 200
    text_types: tuple[str, ...] = ()
    stored: bool = False
    # The view reads the body itself, which may also be a file.
    takes_files: bool = False
    # Generated clients call it by this, so it must outlast a move to another resource.
    id: str = ""


class Resource(Blueprint):
    def __init__(self, name: str, description: str, prefix: str = "/v1") -> None:
        super().__init__(name, __name__, url_prefix=prefix)
        self.description = description
        self.operations: dict[str, Operation] = {}

    def serves(self, operation: Operation) -> Callable[[View], View]:
        """The view gets the context, then `body` and `query` if declared, and the path's parts."""
        query_reader = reading.Reader(operation.query, "parameter", also_known=("integers",))
        reads_body = operation.body is not None and not operation.takes_files
        body_reader = reading.Reader(operation.body or Schema, "field")

        def register(view: View) -> View:
            def begin(context: RequestContext, parts: dict[str, Any]) -> replies.Reply:
                if "HTTP_IF_MATCH" in context.request.environ and not operation.stored:
                    replies.require_match(context, None)
                query = query_reader.load(reading.query_parameters(context))
                arguments = {**parts, "query": query} if query else {**parts}
                if reads_body:
                    given = reading.json_object(context, reading.raw_body(context), body_reader)
                    arguments["body"] = body_reader.load(given)
                return view(context, **arguments)

            def handle(**parts: Any) -> Response:
                context = current.get()
                try:
                    reply = begin(context, parts)
                finally:
                    reading.leave_room(context)
                # The body has been let go by now, so a request that waits holds no memory.
                return reply if isinstance(reply, Response) else reply()

            self.operations[view.__name__] = operation
            self.add_url_rule(operation.rule, view.__name__, handle, methods=[operation.method])
            return view

        return register

    def posts_to(self, task: Callable[..., Any], operation: Operation) -> None:
        """A route whose body is its task's arguments."""

        def view(context: RequestContext, body: dict[str, Any]) -> replies.Reply:
            return replies.answer(context, task, body)

        view.__name__ = task.__name__
        self.serves(operation)(view)
