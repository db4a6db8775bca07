"""Turning a task's answer, a job or a problem into a response."""

import hashlib
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any
from urllib.parse import quote, urlencode

import orjson
from flask import Response

from service.api.exchange import Exchange
from service.arithmetic.integers import decimal
from service.errors import Problem, StillComputing
from service.notation import exact_json
from service.store.results import Row

JSON, PROBLEM_JSON = "application/json", "application/problem+json"

# A body above this could take more than a moment before the first checkpoint.
_BULKY_BYTES = 100_000


def json_response(exchange: Exchange, value: Any, status: int = 200) -> Response:
    return Response(exact_json.encode(value, exchange.integers) + b"\n", status, content_type=JSON)


def problem_response(problem: Problem) -> Response:
    body = exact_json.encode(problem.document()) + b"\n"
    response = Response(body, problem.status, content_type=PROBLEM_JSON)
    if problem.retry_after is not None:
        response.headers["Retry-After"] = str(problem.retry_after)
    return response


def _time(seconds: float | None) -> datetime | None:
    return None if seconds is None else datetime.fromtimestamp(seconds, UTC)


def job_document(job: Row) -> dict[str, Any]:
    succeeded, result = job["state"] == "succeeded", job.get("result")
    document = {
        "id": job["id"],
        "task": job["task"],
        "state": job["state"],
        "progress": round(float(job["progress"]), 4),
        "result": exact_json.reread(result) if succeeded and result is not None else None,
        "error": job["error"] and orjson.loads(job["error"]),
        "attempts": job["attempts"],
        "requested_by": job["requested_by"],
    }
    for name in ("created_at", "started_at", "finished_at"):
        document[name] = (moment := _time(job[name])) and moment.isoformat()
    if succeeded and result is None:
        document["result_omitted"] = f"It is too long for a list. Get /v1/jobs/{job['id']}."
    return document


def _locate(exchange: Exchange, response: Response, job: Row) -> Response:
    query = f"?integers={exchange.integers}" if exchange.integers else ""
    response.headers["Location"] = f"{exchange.request.script_root}/v1/jobs/{job['id']}{query}"
    return response


def accepted(exchange: Exchange, job: Row) -> Response:
    return _locate(exchange, json_response(exchange, job_document(job), 202), job)


def still_computing(exchange: Exchange, job: Row) -> Response:
    """Not a 2xx, so that no client can take "not yet" for an answer."""
    problem = StillComputing(
        "The work goes on as a job. Send the same request again to pick up the result.",
        job=job_document(job),
    )
    return _locate(exchange, problem_response(problem), job)


def answer(
    exchange: Exchange,
    task: Callable[..., Any],
    arguments: dict[str, Any],
    text_type: str | None = None,
    stored: bool = False,
) -> Response:
    """Run a task. With `text_type` its value is text; a `stored` one gets its cache headers."""
    bulky = exchange.body_size > _BULKY_BYTES
    value, encoded, job, hit = exchange.desk.ask(
        task, arguments, exchange.user, exchange.patience, bulky
    )
    if job is not None:
        if not exchange.prefers_async():
            return still_computing(exchange, job)
        response = accepted(exchange, job)
        response.headers["Preference-Applied"] = "respond-async"
        return response
    if text_type is not None:
        return Response(value if encoded is None else orjson.loads(encoded), content_type=text_type)
    if encoded is None:
        body = exact_json.encode(value, exchange.integers) + b"\n"
    else:
        body = exact_json.restyle(encoded, exchange.integers) + b"\n"
    if not stored:
        return Response(body, content_type=JSON)
    exchange.cache = "hit" if hit else "miss"
    tag = hashlib.blake2b(body, digest_size=16).hexdigest()
    headers = [
        ("ETag", f'"{tag}"'),
        ("Cache-Status", "topograph; hit" if hit else "topograph; fwd=miss"),
    ]
    request = exchange.request
    if "HTTP_IF_NONE_MATCH" in request.environ and request.if_none_match.contains_weak(tag):
        return Response(status=304, headers=headers)
    return Response(body, headers=headers, content_type=JSON)


def link(exchange: Exchange, **changes: str | int) -> str:
    """This request's relative URL with some query parameters changed."""
    request = exchange.request
    texts = {k: v if isinstance(v, str) else decimal(v) for k, v in changes.items()}
    query = urlencode(sorted((request.args.to_dict() | texts).items()), safe=",")
    return f"{request.script_root}{quote(request.path)}?{query}"


def prefers_csv(exchange: Exchange) -> bool:
    return exchange.request.accept_mimetypes.best_match([JSON, "text/csv"]) == "text/csv"
