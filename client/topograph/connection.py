"""Sending a request, and seeing it through: waiting for its job, and retrying while that helps."""

import json
import time
from contextlib import suppress
from typing import Any

import httpx

from topograph import encoding, errors
from topograph.progress import Bar

_PASSING = (errors.QueueFull, errors.DatabaseUnavailable, errors.StorageFull)
_RETRY_SECONDS = 60
# The job behind a table holds only one block of it.
_PARTIAL_TASKS = ("class_number_block",)


class Connection:
    def __init__(self, http: httpx.Client, timeout: float | None, progress: bool | None) -> None:
        self.http, self._timeout, self._progress = http, timeout, progress

    def _once(self, method: str, url: str, wait: int, **options: Any) -> httpx.Response:
        """`url` is below the base, or a `next` link, which begins with a slash."""
        address = self.http.base_url.join(url)
        if (address.scheme, address.netloc) != (
            self.http.base_url.scheme,
            self.http.base_url.netloc,
        ):
            raise errors.Unreachable({"detail": "The service gave a link to another host."})
        address = address.copy_merge_params(options.pop("params", {}) | {"integers": "number"})
        try:
            return self.http.request(method, address, headers={"Prefer": f"wait={wait}"}, **options)
        except httpx.TransportError as fault:
            where = self.http.base_url.copy_with(userinfo=b"")
            raise errors.Unreachable({"detail": f"No answer from {where}: {fault}"}) from fault

    def _checked(self, method: str, url: str, wait: int, **options: Any) -> httpx.Response:
        give_up = time.monotonic() + min(_RETRY_SECONDS, self._timeout or _RETRY_SECONDS)
        while not (response := self._once(method, url, wait, **options)).is_success:
            if "problem+json" not in response.headers.get("Content-Type", ""):
                detail = f"Status {response.status_code}. Is this a Topograph service?"
                raise errors.Unreachable({"detail": detail, "status": response.status_code})
            error = errors.error_for(encoding.loads(response.content))
            pause = int(response.headers.get("Retry-After", 1))
            if (
                not isinstance(error, _PASSING)
                or url == "readyz"
                or time.monotonic() + pause > give_up
            ):
                raise error
            time.sleep(pause)
        return response

    def finish(self, job: dict[str, Any]) -> dict[str, Any]:
        """The job once it has ended. Ctrl-C cancels it, and a timeout leaves it running."""
        url, bar, started = f"v1/jobs/{job['id']}", Bar(self._progress), time.monotonic()
        try:
            while True:
                job = encoding.loads(self._checked("GET", url, 1).content)
                if job["state"] not in ("queued", "running"):
                    break
                if self._timeout is not None and time.monotonic() - started > self._timeout:
                    detail = "The work goes on as a job. Ask again to pick up its result."
                    raise errors.StillComputing({"detail": detail, "job": job})
                bar.show(job["task"], job["state"], job["progress"])
                time.sleep(0.02)  # a busy service does not wait
        except KeyboardInterrupt:
            with suppress(errors.TopographError):
                self._once("DELETE", url, 0)
            raise
        finally:
            bar.clear()
        if job["state"] == "cancelled":
            raise errors.Cancelled({"detail": "The job was cancelled. Ask again to start afresh."})
        return job

    def send(
        self, method: str, url: str, query: dict[str, Any] | None = None, body: Any = None
    ) -> Any:
        """JSON as Python's values, and anything else as text. None is left out of both mappings."""
        options: dict[str, Any] = {"content": body}
        options["params"] = {k: encoding.text(v) for k, v in (query or {}).items() if v is not None}
        if isinstance(body, dict):
            options["content"] = json.dumps(
                {k: encoding.plain(v) for k, v in body.items() if v is not None}
            )
        while True:
            try:
                # It does not wait, so that there is a job to cancel from the first moment.
                response = self._checked(method, url, 0, **options)
            except errors.StillComputing as waiting:
                if "job" not in waiting.problem:
                    raise
                job = self.finish(waiting.problem["job"])
                if job["state"] == "failed":
                    # Only a request that has been told of the failure lets the next start afresh.
                    self._once(method, url, 0, **options)
                    raise errors.error_for(job["error"]) from None
                if job["task"] not in _PARTIAL_TASKS:
                    return job["result"]
            else:
                is_json = "json" in response.headers.get("Content-Type", "")
                return encoding.loads(response.content) if is_json else response.text
