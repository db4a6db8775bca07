"""Celery's configuration, and a plain Redis client on the same address."""

import ssl
from typing import Any
from urllib.parse import urlsplit

import redis
from celery import Celery
from redis.backoff import NoBackoff
from redis.retry import Retry

from service.addresses import broker_options
from service.jobs.queries.job_messages import LANES

TASK = "topograph.run_job"

_CERTIFICATES = {
    "required": ssl.CERT_REQUIRED,
    "optional": ssl.CERT_OPTIONAL,
    "none": ssl.CERT_NONE,
}


def _parts(url: str) -> tuple[str, dict[str, Any], dict[str, Any]]:
    """The bare URL, its socket options, and its TLS options. Kombu would take them as strings."""
    given: dict[str, Any] = broker_options(url)
    bare, number = url.partition("?")[0], given.pop("db", None) or given.pop("virtual_host", None)
    if number is not None and url.startswith("redis+socket:"):
        bare += f"?virtual_host={number}"
    elif number is not None:
        bare = urlsplit(bare)._replace(path=f"/{number}").geturl()
    tls = {name: given.pop(name) for name in [*given] if name.startswith("ssl_")}
    if tls or url.startswith("rediss:"):
        bare = "rediss:" + bare.partition(":")[2]
        tls["ssl_cert_reqs"] = _CERTIFICATES[tls.get("ssl_cert_reqs", "required")]
        tls.setdefault("ssl_check_hostname", tls["ssl_cert_reqs"] != ssl.CERT_NONE)
    return bare, {"socket_connect_timeout": 2, "socket_timeout": 5} | given, tls


def redis_client(url: str) -> "redis.Redis":
    bare, options, tls = _parts(url)
    if bare.startswith("redis+socket:"):
        bare = bare.replace("redis+socket:", "unix:", 1).replace("?virtual_host=", "?db=")
        options.pop("socket_keepalive", None)
    return redis.Redis.from_url(bare, retry=Retry(NoBackoff(), 1), **options, **tls)


def celery_app(url: str) -> Any:
    bare, options, tls = _parts(url)
    app = Celery("topograph", broker=bare.replace("rediss:", "redis:", 1), set_as_current=False)
    app.conf.update(
        broker_use_ssl=tls or False,
        broker_transport_options=options | {"priority_steps": [0]},
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        task_serializer="json",
        accept_content=["json"],
        task_queues={lane: {} for lanes in LANES.values() for lane in lanes},
        task_default_queue=LANES["requests"][0],
        task_ignore_result=True,
        task_publish_retry=False,
        # A worker holds no message that it is not working on, and gives it up only when done.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_send_task_events=True,
        worker_cancel_long_running_tasks_on_connection_loss=False,
    )
    return app
