"""Submitting jobs and waiting for them."""

import hashlib
import json
import threading
import time
from collections.abc import Iterator, Sequence
from typing import Protocol

from service.errors import JobCancelled, NotFound, problem_from
from service.settings import Settings
from service.store import job_records
from service.store.database import Database
from service.store.job_records import ACTIVE, Submission
from service.store.results import Row

# Fewer than a web process has threads, so that some are always left for other requests.
MOST_WAITING = 96
_FAILURE_STANDS_SECONDS = 10


class Bell(Protocol):
    def ring(self, job_id: str) -> None:
        """Tell a runner that there is work."""


class JobClient:
    """`edition` is part of each key, so that no result outlives the code or limits that made it."""

    def __init__(self, database: Database, settings: Settings, bell: Bell, edition: str) -> None:
        self._database, self._settings, self._bell = database, settings, bell
        self._edition = edition
        self._waiting = threading.Semaphore(MOST_WAITING)
        self._draining = False

    def submit(
        self,
        task: str,
        arguments: bytes,
        requested_by: str | None,
        reuse_success: bool = True,
        chunks: Sequence[bytes] = (),
        result: bytes | None = None,
    ) -> Row:
        key = hashlib.sha256(f"{self._edition}\n{task}\n".encode() + arguments).hexdigest()
        wanted = Submission(key, task, arguments, requested_by, chunks, result)
        most = self._settings.max_queued_jobs
        job = job_records.submit(self._database, wanted, most, reuse_success)
        if job["state"] in ACTIVE:
            self._bell.ring(job["id"])
        return job

    def drain(self) -> None:
        """Let every waiting request go, because this process is about to stop."""
        self._draining = True

    def is_draining(self) -> bool:
        return self._draining

    def wait(self, job_id: str, seconds: float) -> Row:
        """The job once it has ended, or as it stands when the time is up."""
        if seconds > 0 and job_id.isalnum() and self._waiting.acquire(blocking=False):
            try:
                self._poll(job_id, seconds)
            finally:
                self._waiting.release()
        return self.find(job_id)

    def _poll(self, job_id: str, seconds: float) -> None:
        started = time.monotonic()
        while not self._draining and job_records.state_of(self._database, job_id) in ACTIVE:
            waited = time.monotonic() - started
            if waited >= seconds:
                return
            # The pause grows with the wait, so that it adds about 3% to any job's time.
            time.sleep(min(max(0.002, waited / 16), 0.2, seconds - waited))

    def find(self, job_id: str) -> Row:
        job = job_records.find(self._database, job_id) if job_id.isalnum() else None
        if job is None:
            raise NotFound(
                "There is no such job. A finished one is kept for "
                f"TOPOGRAPH_JOB_KEEP_SECONDS={self._settings.job_keep_seconds} seconds."
            )
        return job

    def cancel(self, job_id: str) -> Row:
        job_records.cancel(self._database, self.find(job_id)["id"])
        return self.find(job_id)

    def result_of(self, job: Row) -> Iterator[bytes] | None:
        """The result in pieces, or None while there is none. A job that failed raises why."""
        if job["state"] == "failed":
            problem = problem_from(json.loads(job["error"]))
            # Once told, a client may try again: after a crash at once, else when those who shared
            # the job have heard too. By then a worker's limits may have been raised.
            crashed = problem.status == 500 or job["attempts"] >= self._settings.job_attempts
            if crashed or time.time() - job["finished_at"] > _FAILURE_STANDS_SECONDS:
                job_records.forget(self._database, job["id"])
            raise problem
        if job["state"] == "cancelled":
            raise JobCancelled("The job was cancelled. Send the request again to start it afresh.")
        return (
            job_records.result_pieces(self._database, job) if job["state"] == "succeeded" else None
        )
