"""A table of class numbers as a stream. A few blocks are computed ahead, never all of them."""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator

import orjson

from service.catalog.desk import Desk, Ready
from service.catalog.ranges import Span, class_number_block, table_blocks
from service.errors import DatabaseUnavailable, QueueFull, StillComputing
from service.jobs import memory
from service.store.results import Row

_PATIENCE_SECONDS = 60


class _Blocks:
    def __init__(self, desk: Desk, spans: list[Span], requested_by: str | None) -> None:
        self._desk, self._requested_by = desk, requested_by
        self._waiting = deque(spans)
        self._ahead: deque[Row] = deque()

    def wait_for_next(self, seconds: float) -> Row:
        while self._waiting and len(self._ahead) <= self._desk.settings.job_slots():
            arguments = dict(zip(("first", "last"), self._waiting[0], strict=True))
            try:
                job = self._desk.submit(class_number_block, arguments, self._requested_by)
            except QueueFull:
                if self._ahead:
                    break
                raise
            self._ahead.append(job)
            self._waiting.popleft()
        return self._desk.jobs.wait(self._ahead[0]["id"], seconds)

    def __iter__(self) -> Iterator[str]:
        jobs, last_sign_of_life = self._desk.jobs, time.monotonic()
        while self._ahead or self._waiting:
            if jobs.is_draining():
                raise StillComputing("The service is stopping, so the table is broken off.")
            try:
                result = jobs.result_of(self.wait_for_next(5))
            except (QueueFull, DatabaseUnavailable):
                # The status line has gone out, so waiting is better than breaking off.
                if time.monotonic() - last_sign_of_life > _PATIENCE_SECONDS:
                    raise
                time.sleep(0.5)
                continue
            if result is None:
                time.sleep(0.1)
            else:
                self._ahead.popleft()
                yield orjson.loads(b"".join(result))
                memory.give_back()
            last_sign_of_life = time.monotonic()


def class_numbers(
    desk: Desk, first: int, last: int, requested_by: str | None, patience: Callable[[], float]
) -> Iterable[str] | Row:
    """Blocks of CSV lines once the first is there, and until then the job that makes it."""
    spans = table_blocks(desk.settings, first, last)
    if len(spans) == 1:
        asked = desk.ask(
            class_number_block, {"first": first, "last": last}, requested_by, str.encode
        )
        if isinstance(asked, Ready):
            return [asked.body.decode()]
    blocks = _Blocks(desk, spans, requested_by)
    job = blocks.wait_for_next(patience())
    return job if desk.jobs.result_of(job) is None else blocks
