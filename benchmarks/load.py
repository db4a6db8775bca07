"""Five minutes of mixed requests on a lab of our own, while it precomputes.

Usage: python -m benchmarks.load [SECONDS]
"""

import random
import statistics
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import requests

from benchmarks.lab import lab
from benchmarks.measuring import duration, memory_samples, report

_CLIENTS = 8
_MOST_REQUESTS_EACH = 200_000
_PAUSE_SECONDS = 0.02

Request = tuple[str, Any]


def _form(rng: random.Random) -> list[int]:
    return [rng.randint(-300, 300) for _ in range(3)]


_MIX: dict[str, tuple[int, Callable[[random.Random], Request]]] = {
    "reduce": (25, lambda rng: ("/v1/forms/reduce", {"form": _form(rng)})),
    "classify": (
        15,
        lambda rng: ("/v1/forms/classify", {"forms": [_form(rng) for _ in range(10)]}),
    ),
    "small class group": (
        40,
        lambda rng: (f"/v1/discriminants/{4 * rng.randint(-5000, 5000)}/class-group", None),
    ),
    "search": (10, lambda rng: (f"/v1/discriminants?class_number={rng.randint(1, 40)}", None)),
    "drawing": (9, lambda rng: ("/v1/topographs/{},{},{}.svg".format(*_form(rng)), None)),
    "class group as a job": (
        1,
        lambda rng: (f"/v1/discriminants/{-4 * rng.randint(10**20, 10**24)}/class-group", None),
    ),
}


def _client(url: str, seed: int, until: float) -> list[tuple[str, int, float]]:
    rng, session = random.Random(seed), requests.Session()
    outcomes: list[tuple[str, int, float]] = []
    while time.monotonic() < until and len(outcomes) < _MOST_REQUESTS_EACH:
        (name,) = rng.choices(list(_MIX), [weight for weight, _ in _MIX.values()])
        path, body = _MIX[name][1](rng)
        started = time.perf_counter()
        try:
            status = session.request(
                "POST" if body else "GET", url + path, json=body, timeout=60
            ).status_code
        except requests.RequestException:
            status = 0
        outcomes.append((name, status, time.perf_counter() - started))
        time.sleep(_PAUSE_SECONDS)
    return outcomes


def main(seconds: float) -> int:
    with lab(2) as (service, workers), memory_samples(service, *workers, interval=1) as memory:
        job = service.post("/v1/precomputations", {"from": -2_000_000, "to": -100_000}).json()
        until = time.monotonic() + seconds
        with ThreadPoolExecutor(_CLIENTS) as pool:
            runs = list(pool.map(lambda seed: _client(service.url, seed, until), range(_CLIENTS)))
        job = service.job(job["id"])
    times, statuses = defaultdict(list), Counter[int]()
    for name, status, taken in (outcome for run in runs for outcome in run):
        times[name].append(taken)
        times["all"].append(taken)
        statuses[status] += 1
    report("requests", "median", "p99", "number")
    for name, taken_each in sorted(times.items()):
        p99 = statistics.quantiles(taken_each, n=100)[-1]
        report(name, duration(statistics.median(taken_each)), duration(p99), f"{len(taken_each):,}")
    errors = {status: n for status, n in statuses.items() if status != 200}
    report("errors", str(sum(errors.values())), "", str(errors or ""))
    fifth = max(1, len(memory) // 5)
    report(
        "peak RSS, service and workers, by fifths of the run",
        ", ".join(
            f"{max(memory[i : i + fifth]):.0f}"
            for i in range(0, min(5 * fifth, len(memory)), fifth)
        )
        + " MB",
    )
    report("the precomputation meanwhile", job["state"], "", f"{job['progress']:.0%} done")
    return 1 if errors else 0


if __name__ == "__main__":
    sys.exit(main(min(float(sys.argv[1]), 3600) if sys.argv[1:] else 300))
