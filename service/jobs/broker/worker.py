"""`topograph worker`: a Celery worker whose tasks do the jobs.

Each task runs its job in a slot, as the service does without a broker, and lasts as long as the
job. Celery's own process pool would be a second way to enforce the limits, could not bound a
running job's memory, and stands still while Redis is down.
"""

import contextlib
import os
import socket
import threading
import time
import warnings
from collections.abc import Collection
from typing import Any

import redis
from celery import bootsteps, signals
from celery.concurrency.thread import TaskPool
from celery.exceptions import Reject
from celery.worker import state

from service.errors import DatabaseUnavailable
from service.jobs.broker import connection
from service.jobs.broker.sender import Sender
from service.jobs.queries import job_records
from service.jobs.queries.job_messages import LANES
from service.jobs.queries.job_turns import Scope
from service.jobs.runner import Runner
from service.processes import memory
from service.settings import BadSetting, Settings

_PARTING_SECONDS = 5


class JobFailed(Exception):
    """Shows the task as failed. The job's own record says why."""


def require_usable(broker_url: str) -> None:
    """A broker that is down may come back, but waiting mends no password or certificate."""
    try:
        with connection.redis_client(broker_url) as client:
            client.ping()
    except redis.RedisError as error:
        is_refusal = isinstance(error, redis.AuthenticationError | redis.ResponseError)
        if is_refusal or "CERTIFICATE_VERIFY_FAILED" in str(error):
            raise BadSetting(f"TOPOGRAPH_BROKER_URL cannot be used: {error}") from None


def _quieten() -> None:
    # With a receiver on this signal, Celery leaves our logging alone.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    # Celery prints its farewell past all logging, which would break a stream of JSON lines.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # Its warning against root is about pickle, which is not accepted here.
    warnings.filterwarnings("ignore", module="celery")
    os.environ.setdefault("PYTHONWARNINGS", "ignore:resource_tracker")


def _obey_celery(runner: Runner, running: threading.Thread, settings: Settings) -> None:
    """Celery merely notes a signal while Redis hangs, and that a running task is revoked."""
    while running.is_alive():
        if state.should_terminate is not None:
            runner.stop()
        elif state.should_stop is not None:
            runner.stop(settings.drain_seconds)
        for job_id in filter(state.revoked.__contains__, runner.running_ids()):
            with contextlib.suppress(DatabaseUnavailable):
                job_records.cancel(runner.database, job_id)
        running.join(0.2)
    if state.should_stop is not None or state.should_terminate is not None:
        # The jobs are safe in the table by now, so a farewell to the broker can be done without.
        time.sleep(_PARTING_SECONDS)
        os._exit(0)


def work(settings: Settings, executor: str, families: Collection[str]) -> int:
    """Take jobs until SIGTERM or SIGINT. Returns the exit status."""
    memory.share_one_heap()
    is_consuming = threading.Event()
    is_consuming.set()
    runner = Runner(settings, executor, Scope("requests" in families, "precomputation" in families))
    sender = Sender(settings.broker_url, runner.database)
    runner.has_broker = lambda: sender.reaches_broker and is_consuming.is_set()

    def run_job(job_id: str) -> str:
        ending = runner.run_job(job_id)
        if ending is None:
            raise Reject(requeue=True)
        if ending == "failed":
            raise JobFailed(job_id)
        if ending != "succeeded":
            sender.notify()
        return ending

    def cancel(request: Any, **_: Any) -> None:
        with contextlib.suppress(DatabaseUnavailable):
            job_records.cancel(runner.database, request.id)

    class Pool(TaskPool):  # type: ignore[misc]
        def on_stop(self) -> None:
            """After the drain jobs go back to the queue, where Celery would wait for their end."""
            runner.stop(settings.drain_seconds)
            super().on_stop()

        def terminate_job(self, pid: int, signal: int | None = None) -> None:
            """Revoking a task cancels its job, which stops the work."""

    class Consuming(bootsteps.StartStopStep):  # type: ignore[misc]
        requires = ("celery.worker.consumer.tasks:Tasks",)

        def start(self, parent: Any) -> None:
            is_consuming.set()

        def stop(self, parent: Any) -> None:
            is_consuming.clear()

    app = connection.celery_app(settings.broker_url)
    app.task(name=connection.TASK, throws=(JobFailed,))(run_job)
    app.steps["consumer"].add(Consuming)
    signals.task_revoked.connect(cancel, weak=False)
    _quieten()
    worker = app.Worker(
        hostname=f"topograph-{os.getpid()}@{socket.gethostname()}",
        queues=[lane for family in families for lane in LANES[family]],
        pool_cls=Pool,
        concurrency=settings.job_slots(),
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_mingle=True,
    )
    upkeep = threading.Thread(target=runner.run)
    upkeep.start()
    threading.Thread(target=_obey_celery, args=(runner, upkeep, settings), daemon=True).start()
    sender.notify()
    try:
        worker.start()
    finally:
        runner.stop(settings.drain_seconds)
        upkeep.join()
        sender.stop()
        sender.send_missing()
    return worker.exitcode or 0
