"""Sends a message for each queued job that has none: a new one, or one whose message was lost."""

import logging
import threading
import time

from service.errors import DatabaseUnavailable
from service.jobs.broker import connection
from service.jobs.queries import job_messages
from service.store.database import Database

_LIFE_KEY = "topograph.life"
_SWEEP_SECONDS = 1

log = logging.getLogger(__name__)


class Sender:
    """It works in a thread of its own, so that a broker that is down delays no request."""

    def __init__(self, broker_url: str, database: Database) -> None:
        self._database = database
        self._app, self._redis = (
            connection.celery_app(broker_url),
            connection.redis_client(broker_url),
        )
        self._app.conf.broker_transport_options["max_retries"] = 0
        self._wanted, self._once = threading.Event(), threading.Lock()
        self._empty_lanes: set[str] = set()
        self._last_sweep = 0.0
        self._stopping = False
        self.reaches_broker = True

    def notify(self) -> None:
        if self._once.acquire(blocking=False):
            threading.Thread(target=self._run, daemon=True).start()
        self._wanted.set()

    def stop(self) -> None:
        self._stopping = True

    def _run(self) -> None:
        while not self._stopping:
            self._wanted.clear()
            self.send_missing()
            self._wanted.wait(_SWEEP_SECONDS)

    def send_missing(self) -> None:
        try:
            life = self._life()
            if time.monotonic() - self._last_sweep > _SWEEP_SECONDS:
                self._last_sweep = time.monotonic()
                self._find_lost()
            while messages := job_messages.take_unsent(self._database, life):
                self._publish(messages)
        except DatabaseUnavailable:
            return
        except Exception as error:
            if self.reaches_broker:
                log.warning("The broker cannot be reached, so workers read the table: %s", error)
            self.reaches_broker = False
        else:
            self.reaches_broker = True

    def _life(self) -> str:
        """A name that lasts until Redis is emptied or restarted."""
        while (life := self._redis.get(_LIFE_KEY)) is None:
            self._redis.set(_LIFE_KEY, job_messages.new_life(self._database), nx=True)
        assert isinstance(life, bytes)
        return life.decode()

    def _find_lost(self) -> None:
        """A lane with jobs and no messages, twice running: purged, or taken by a dead worker."""
        lanes = job_messages.lanes_in_use(self._database)
        empty = {lane for lane in lanes if not self._redis.llen(lane)}
        for lane in empty & self._empty_lanes:
            job_messages.mark_lane_lost(self._database, lane)
        self._empty_lanes = empty - self._empty_lanes

    def _publish(self, messages: list[job_messages.Message]) -> None:
        for sent, (_, job_id, task, lane) in enumerate(messages):
            try:
                self._app.send_task(
                    connection.TASK,
                    [job_id],
                    task_id=job_id,
                    queue=lane,
                    shadow=f"topograph.{task}",
                )
            except Exception:
                job_messages.mark_unsent(self._database, messages[sent:])
                raise
