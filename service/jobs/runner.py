"""Runs jobs in slots. Any number of runners may share a database.

Without a broker a runner takes its jobs from the table. With one, Celery's tasks bring them, and
the table is read only for trials and while the broker is away.
"""

import math
import threading
import time
from collections.abc import Callable

from service.errors import DatabaseUnavailable
from service.jobs import upkeep
from service.jobs.monitor import Monitor
from service.jobs.queries import job_claims, job_messages, job_records
from service.jobs.queries.job_claims import Claim
from service.jobs.queries.job_turns import Scope
from service.jobs.slots import Slots
from service.processes import memory
from service.settings import Settings
from service.store.database import Database

_POLL_SECONDS, _STARTING_SECONDS = 0.25, 0.02
# The other user's message may still be on its way.
_GIVING_WAY_SECONDS = 0.02
_DATABASE_SECONDS = 45
# Of different users, so that one user's many untried jobs delay nobody else's quick one.
_MOST_TRIALS = 2
# Quick trials soon make room, so a process is kept ready for a second one only after a slow one.
_WARY_SECONDS = 30


class Runner:
    """`executor` names a `Executor` class."""

    def __init__(self, settings: Settings, executor: str, scope: Scope) -> None:
        self._settings, self._scope, self._size = settings, scope, settings.job_slots()
        self.database = Database(settings.database_url, _DATABASE_SECONDS)
        self.has_broker: Callable[[], bool] = lambda: False
        self._slots = Slots(settings, executor)
        self._running: list[Monitor] = []
        self._woken = threading.Event()
        self._stopping, self._stop_at = False, math.inf
        self._wary_until = 0.0

    def notify(self) -> None:
        """It only saves time: the table is read several times a second anyway."""
        self._woken.set()

    def stop(self, seconds: float = 0) -> None:
        """Take no more jobs, and give those that run this long to finish.

        Safe in a signal handler, so it takes no lock: the loop sees it at its next poll.
        """
        self._stop_at, self._stopping = min(self._stop_at, time.monotonic() + seconds), True

    def running_ids(self) -> list[str]:
        return [monitor.claim.job_id for monitor in list(self._running)]

    def run(self) -> None:
        leases, stopped = upkeep.Leases(self.database, self._settings), threading.Event()
        presence = upkeep.Presence(self.database, self._settings)
        tidying = (self.database, self._settings, stopped)
        threading.Thread(target=upkeep.tidy, args=tidying, daemon=True).start()
        while not self._stopping or (self._running and time.monotonic() < self._stop_at):
            self._woken.clear()
            is_for_all = self._scope.only_parent is None
            try:
                if self._knows_its_tasks():
                    self._start_from_table()
                leases.keep(list(self._running))
                if is_for_all:
                    presence.report(self._stopping)
            except DatabaseUnavailable:
                leases.note_outage()
            trials = _MOST_TRIALS if time.monotonic() < self._wary_until else 1
            has_room = len(self._running) < self._size + trials and not self._stopping
            self._slots.stock(len(self._running), has_room and is_for_all)
            self._woken.wait(_POLL_SECONDS if self._knows_its_tasks() else _STARTING_SECONDS)
        stopped.set()
        deadline = time.monotonic() + 10
        while self._running and time.monotonic() < deadline:
            for monitor in list(self._running):
                monitor.dismissed.set()
            time.sleep(0.02)
        self._slots.close()
        presence.end()

    def _knows_its_tasks(self) -> bool:
        """A runner for one parent was started by the program that made its chunks."""
        if self._scope.task_names is None and self._scope.only_parent is None:
            self._scope = self._scope._replace(task_names=self._slots.task_names())
            return self._scope.task_names is not None
        return True

    def run_job(self, job_id: str) -> str | None:
        """Run one job in this thread, and say how it ended. None if the runner stops first."""
        while not self._stopping:
            try:
                if self._scope.task_names is not None and self._has_free_slot():
                    return self._run_in_turn(job_id)
            except DatabaseUnavailable:
                pass
            time.sleep(_POLL_SECONDS)
        return None

    def _run_in_turn(self, job_id: str) -> str:
        if job_messages.give_way(self.database, job_id, self._scope):
            time.sleep(_GIVING_WAY_SECONDS)
            return "gave way"
        claim = job_claims.claim(
            self.database, job_id, self._settings.job_lease_seconds, self._scope
        )
        if claim is not None:
            return self._see_through(self._admit(claim))
        if job_records.state_of(self.database, job_id, None) != "queued":
            return "not queued"
        time.sleep(_POLL_SECONDS)  # or its next message would be back here at once
        return "passed on"

    def _trials(self) -> list[Monitor]:
        return [monitor for monitor in list(self._running) if monitor.on_trial]

    def _has_free_slot(self) -> bool:
        return sum(not monitor.on_trial for monitor in list(self._running)) < self._size

    def _admit(self, claim: Claim, on_trial: bool = False) -> Monitor:
        monitor = Monitor(claim, self._slots.take(), self.database, self._settings, on_trial)
        self._running.append(monitor)
        return monitor

    def _see_through(self, monitor: Monitor) -> str:
        try:
            ending = monitor.run()
            if ending == "postponed":
                self._wary_until = time.monotonic() + _WARY_SECONDS
            return ending
        finally:
            if monitor.slot_survived:
                self._slots.put_back(monitor.slot)
            self._running.remove(monitor)
            self.notify()
            memory.give_back()

    def _start(self, claim: Claim, on_trial: bool) -> None:
        monitor = self._admit(claim, on_trial)
        threading.Thread(target=self._see_through, args=(monitor,), daemon=True).start()

    def _start_from_table(self) -> None:
        database, lease = self.database, self._settings.job_lease_seconds
        while self._has_free_slot() and not self.has_broker() and not self._stopping:
            if claim := job_claims.claim_next(database, lease, self._scope):
                self._start(claim, on_trial=False)
            elif trials := self._trials():
                trials[0].on_trial = False
            else:
                return
        may_try = self._scope.requests and self._scope.only_parent is None and not self._stopping
        while (
            may_try and not self._has_free_slot() and len(trials := self._trials()) < _MOST_TRIALS
        ):
            claim = job_claims.claim_for_trial(
                database, lease, [t.claim.owner for t in trials], self._scope
            )
            if claim is None:
                return
            self._start(claim, on_trial=True)
