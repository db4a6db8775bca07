"""Takes jobs from the table and runs them in warm slots.

Any number of runners may share a database. A ring of the bell only saves time: the table is read
several times a second anyway, so a lost ring or an emptied broker loses no job.
"""

import threading
import time

from service.errors import DatabaseUnavailable
from service.jobs import memory
from service.jobs.attendant import Attendant, record_crash
from service.jobs.slot import Slot
from service.settings import Settings
from service.store import job_claims
from service.store.database import Database

_POLL_SECONDS = 0.25
_WARM_SLOTS = 2
_SPARE_IDLE_SECONDS = 15
# A process keeps the memory that a large job made it take, so it is replaced above this.
_MOST_IDLE_BYTES = 200 * 2**20


class _Timer:
    def __init__(self, seconds: float) -> None:
        self._seconds, self._next = seconds, 0.0

    def postpone(self, seconds: float) -> None:
        self._next = time.monotonic() + seconds

    def is_due(self) -> bool:
        if time.monotonic() < self._next:
            return False
        self._next = time.monotonic() + self._seconds
        return True


class Runner:
    """`performer` names a `Performer` class. With `only_parent`, only that job's chunks run."""

    def __init__(self, settings: Settings, performer: str, only_parent: int | None = None) -> None:
        self._settings, self._performer, self._only_parent = settings, performer, only_parent
        self._database = Database(settings.database_url)
        self._bell = threading.Event()
        self._stopping = False
        self._idle: list[Slot] = []
        self._busy: list[Attendant] = []
        self._closing: list[threading.Thread] = []
        self._renewal = _Timer(settings.job_lease_seconds / 4)
        self._recovery = _Timer(1)
        self._pruning = _Timer(min(30, settings.job_keep_seconds))
        self._cancellations = _Timer(_POLL_SECONDS)

    def ring(self) -> None:
        self._bell.set()

    def stop(self) -> None:
        """Safe in a signal handler, so it takes no lock: the loop sees it at its next poll."""
        self._stopping = True

    def run(self) -> None:
        while not self._stopping:
            self._bell.clear()
            self._take_back_slots()
            try:
                self._start_jobs()
                self._keep_claims()
                self._tidy_table()
            except DatabaseUnavailable:
                # No runner could renew a lease meanwhile, so silence is no sign of death yet.
                self._recovery.postpone(self._settings.job_lease_seconds)
            self._stock_slots()
            self._bell.wait(_POLL_SECONDS)
        for attendant in self._busy:
            attendant.dismissed.set()
        for thread in self._busy:
            thread.join(10)
        self._take_back_slots()
        for slot in self._idle:
            self._close(slot)
        for closer in self._closing:
            closer.join(5)
        self._database.close()

    def _take_back_slots(self) -> None:
        for attendant in [attendant for attendant in self._busy if attendant.done]:
            self._busy.remove(attendant)
            memory.give_back()
            if attendant.slot_survived:
                attendant.slot.idle_since = time.monotonic()
                self._idle.append(attendant.slot)
        most_bytes = min(_MOST_IDLE_BYTES, max(120, self._settings.job_memory_mb) * 2**20)
        for slot in list(self._idle):
            if not slot.is_usable() or slot.resident_bytes() > most_bytes:
                self._idle.remove(slot)
                self._close(slot)

    def _close(self, slot: Slot) -> None:
        self._closing = [thread for thread in self._closing if thread.is_alive()]
        self._closing.append(threading.Thread(target=slot.close, daemon=True))
        self._closing[-1].start()

    def _stock_slots(self) -> None:
        """Keep one slot spare while there is room for a job, and let the rest go when unused."""
        total, spares = len(self._idle) + len(self._busy), self._only_parent is None
        has_room = len(self._busy) <= self._settings.job_slots()
        if spares and (total < _WARM_SLOTS or (has_room and not self._idle)):
            self._idle.insert(0, Slot(self._performer, self._settings))
        elif total > _WARM_SLOTS and len(self._idle) > 1:
            oldest = min(self._idle, key=lambda slot: slot.idle_since)
            if time.monotonic() - oldest.idle_since > _SPARE_IDLE_SECONDS:
                self._idle.remove(oldest)
                self._close(oldest)

    def _start_jobs(self) -> None:
        settings, slots = self._settings, self._settings.job_slots()
        if len(self._busy) <= slots:
            for attendant in self._busy:
                attendant.on_trial = False
        while len(self._busy) <= slots and not self._stopping:
            on_trial = len(self._busy) == slots
            claim = job_claims.claim_next(
                self._database, settings.job_lease_seconds, on_trial, self._only_parent
            )
            if claim is None:
                return
            self._idle.sort(key=Slot.is_warm)
            slot = self._idle.pop() if self._idle else Slot(self._performer, settings)
            self._busy.append(Attendant(claim, slot, self._database, settings, on_trial, self.ring))
            self._busy[-1].start()

    def _keep_claims(self) -> None:
        if self._busy and self._cancellations.is_due():
            held = job_claims.still_held(self._database, [each.claim for each in self._busy])
            for attendant in self._busy:
                if attendant.claim.token not in held:
                    attendant.dismissed.set()
        if self._renewal.is_due():
            for attendant in self._busy:
                job_claims.renew(self._database, attendant.claim, self._settings.job_lease_seconds)

    def _tidy_table(self) -> None:
        database, settings = self._database, self._settings
        if self._recovery.is_due():
            for claim in job_claims.take_over_expired(database, settings.job_lease_seconds):
                record_crash(database, settings, claim)
                self.ring()
        if self._pruning.is_due():
            job_claims.prune(database, settings.job_keep_seconds)
