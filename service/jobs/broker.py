"""Telling workers on other machines about new jobs, through Celery and Redis.

A message holds a job's id and nothing else. The worker that receives it rings its own runner,
which claims from the jobs table, so limits, cancelling and recovery are the same everywhere.
"""

import contextlib
import logging
import os
import queue
import threading
import time
import warnings
from typing import Any

from celery import Celery, signals

from service.jobs.supervision import RunnerProcess

_QUEUE = "topograph"
_TASK = "topograph.run_job"

log = logging.getLogger(__name__)


def _celery(broker_url: str) -> Any:
    app = Celery("topograph", broker=broker_url, set_as_current=False)
    app.conf.update(
        task_serializer="json",
        accept_content=["json"],
        task_default_queue=_QUEUE,
        task_ignore_result=True,
        task_publish_retry=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={"socket_connect_timeout": 2, "socket_timeout": 5},
        worker_enable_remote_control=False,
        worker_prefetch_multiplier=1,
        worker_cancel_long_running_tasks_on_connection_loss=False,
    )
    return app


class BrokerBell:
    """Publishes from a thread of its own, so that a broker that is down delays no request."""

    def __init__(self, broker_url: str) -> None:
        self._app = _celery(broker_url)
        self._app.conf.broker_transport_options["max_retries"] = 0
        self._unsent: queue.Queue[str] = queue.Queue(100)
        self._sender = threading.Thread(target=self._send, daemon=True)
        self._once = threading.Lock()

    def ring(self, job_id: str) -> None:
        if self._once.acquire(blocking=False):
            self._sender.start()
        with contextlib.suppress(queue.Full):
            self._unsent.put_nowait(job_id)

    def _send(self) -> None:
        while True:
            job_id = self._unsent.get()
            try:
                self._app.send_task(_TASK, [job_id])
            except Exception as error:
                log.warning(
                    "The broker cannot be reached; workers will poll for the job: %s", error
                )


def work(broker_url: str, runner: RunnerProcess) -> None:
    """Take jobs until SIGTERM or SIGINT."""
    app = _celery(broker_url)

    def run_job(job_id: str) -> None:
        runner.ring(job_id)

    def supervise() -> None:
        while True:
            runner.keep_alive()
            time.sleep(1)

    app.task(name=_TASK)(run_job)
    # With a receiver on this signal, Celery leaves our logging alone.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    # Celery prints its farewell past all logging, which would break a stream of JSON lines.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # Its warning against root is about pickle, which is not accepted here.
    warnings.filterwarnings("ignore", module="celery")
    threading.Thread(target=supervise, daemon=True).start()
    try:
        app.Worker(
            pool="solo",
            quiet=True,
            redirect_stdouts=False,
            without_gossip=True,
            without_mingle=True,
            without_heartbeat=True,
        ).start()
    finally:
        runner.stop()
