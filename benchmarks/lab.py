"""Precomputation with one worker and with two, and search among a million rows."""

import contextlib
import json
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import islice
from typing import Any

from benchmarks.measuring import duration, report, running_service, timed
from service.arithmetic.class_numbers.orders import order_of
from service.arithmetic.class_numbers.tables import class_number_table
from service.arithmetic.kinds import kind_of
from service.arithmetic.limits import Limits
from service.catalog.tasks.rows import discriminant_row
from service.settings import Settings
from service.store import results
from service.store.keys import key_of
from tests.support.servers import PostgreSQL, Process, Redis, opened

_SEARCHES = (
    "",
    "after=900000",
    "from=-987654&to=876543",
    "kind=square",
    "kind=indefinite&fundamental=true&from=-999999&to=999999",
    "kind=definite&fundamental=false",
    "class_number=1",
    "class_number=4&fundamental=true&from=-999999&to=999999",
    "class_number=4&kind=definite",
    "class_number=4&kind=square",
    "invariants=8&from=-999999&to=999999",
    "class_number=123456789",
)


@contextlib.contextmanager
def lab(workers: int, **extra: Any) -> Iterator[tuple[Any, list[Any]]]:
    """A service, and workers of one job each, on a PostgreSQL that syncs to disk and a Redis."""
    with contextlib.ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        postgresql, redis = PostgreSQL(durable=True), Redis(folder)
        stack.callback(postgresql.remove)
        stack.callback(redis.stop)
        settings = {"database_url": postgresql.new_database(), "broker_url": redis.url, **extra}
        started = [Process(folder, "worker", job_workers=1, **settings) for _ in range(workers)]
        for worker in started:
            stack.callback(worker.stop)
        yield stack.enter_context(running_service(**settings)), started


def _precompute(service: Any) -> float:
    started = time.perf_counter()
    job = service.post("/v1/precomputations", {"from": -100_000, "to": 100_000}).json()
    while job["state"] in ("queued", "running"):
        job = service.get(f"/v1/jobs/{job['id']}", headers={"Prefer": "wait=20"}).json()
    seconds = time.perf_counter() - started
    assert service.get("/v1/discriminants?from=-100000&to=100000").json()["complete"]
    return seconds


def precomputation() -> None:
    work = "precompute |D| <= 100,000, {}"
    with running_service() as service:
        seconds = _precompute(service)
        report(work.format("SQLite, no broker"), duration(seconds), met=seconds < 120)
    times = []
    for workers in (1, 2):
        with lab(workers) as (service, _):
            times.append(_precompute(service))
    report(work.format("PostgreSQL, one worker"), duration(times[0]))
    gain = f"{times[0] / times[1]:.2f}x faster"
    report(work.format("PostgreSQL, two workers"), duration(times[1]), "", gain, times[1] < 120)


def _million_rows() -> Iterator[results.Row]:
    """True class numbers, kinds and conductors, with every group made cyclic to save an hour."""
    limits = Limits.taken_from(Settings())
    model = discriminant_row(kind_of(0, limits), None)
    yield model
    for d, h, every, wide in class_number_table(-(10**6), 10**6).tolist():
        kind = kind_of(d, limits).name
        yield model | {
            "key": key_of(d),
            "discriminant": d,
            "kind": kind,
            "fundamental": kind != "square" and order_of(d).conductor == 1,
            "class_number": h,
            "all_class_number": every,
            "wide_class_number": wide,
            "invariants": str(h) * (h > 1),
        }


def _search(name: str, url: str) -> None:
    database, rows = opened(url), _million_rows()
    while batch := list(islice(rows, 1000)):
        with database.transaction() as connection:
            results.save_discriminants(database, connection, batch)
    if not database.is_sqlite:
        # What autovacuum does by itself within a minute or so.
        with database.engine.connect().execution_options(
            isolation_level="AUTOCOMMIT"
        ) as connection:
            connection.exec_driver_sql("VACUUM ANALYZE")
    database.close()
    with running_service(database_url=url) as service:
        for query in _SEARCHES:
            runs = [timed(service, f"/v1/discriminants?{query}") for _ in range(15)]
            seconds, total = (
                statistics.median(run[0] for run in runs),
                json.loads(runs[0][1])["total"],
            )
            report(
                f"{name} ?{query}"[:58], duration(seconds), "", f"{total:,} match", seconds < 0.05
            )


def search() -> None:
    with tempfile.TemporaryDirectory() as folder:
        _search("SQLite", f"sqlite:///{folder}/million.db")
    postgresql = PostgreSQL()
    try:
        _search("PostgreSQL", postgresql.new_database())
    finally:
        postgresql.remove()


if __name__ == "__main__":
    for section in (precomputation, search):
        if section.__name__ in sys.argv[1:] or not sys.argv[1:]:
            section()
