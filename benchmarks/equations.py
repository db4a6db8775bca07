"""Equations beside sympy's `diophantine`, and lists of values."""

import json
import random
import statistics

from benchmarks.comparing import Peers
from benchmarks.measuring import duration, report, running_service, timed

_NAMED = (
    [1, 0, -61, 0, 0, -1],
    [1, 0, 1, -15, -8, 0],
    [0, 0, 1, -41, 0, 40],
    [0, 0, 1, -1000003, 0, -4],
    [1, 0, 1, 0, 0, -(10**12) - 61],
    [1, 0, -991, 0, 0, -1],
    [3, 14, 6, -17, -23, -505],
    [0, 1, 0, 7, 11, -(10**15)],
)


def _seeded(count: int) -> list[list[int]]:
    """Each passes through a small point, so that there is something to find."""
    generator, found = random.Random(1), []
    for _ in range(count):
        a, b, c, d, e, x, y = (generator.randint(-20, 20) for _ in range(7))
        found.append([a, b, c, d, e, -(a * x * x + b * x * y + c * y * y + d * x + e * y)])
    return found


def equations(peers: Peers) -> None:
    slow, unfinished = [], 0
    cases = [*_NAMED, *_seeded(24)]
    with running_service() as service:
        for coefficients in cases:
            ours, answer = timed(service, "/v1/equations", {"coefficients": coefficients})
            theirs, families = peers("diophantine", coefficients)
            found, unfinished = json.loads(answer), unfinished + (families is None)
            assert families is None or not found["finite"] or len(found["solutions"]) >= families
            slow += [(theirs / ours, ours)] * (theirs > 0.2)
    ratios = sorted(ratio for ratio, _ in slow)
    work = f"{len(slow)} of {len(cases)} equations take sympy over 0.2 s; {unfinished} over 10 s"
    result = f"least {ratios[0]:.0f}x, median {statistics.median(ratios):.0f}x faster"
    report(work, duration(statistics.median(ours for _, ours in slow)), "", result, ratios[0] >= 10)


def values(_: Peers) -> None:
    forms = (
        [1, 1, 1],
        [0, 1, 0],
        [1, 0, -61],
        [1, 0, 0],
        [1, 1, -250000000015],
        [953, 5477225451, -356484220],
    )
    with running_service() as service:
        for form in forms:
            seconds, _answer = timed(service, "/v1/forms/values", {"form": form, "to": 10**6})
            report(f"values of {form} to 10^6", duration(seconds), met=seconds < 1.5)


SECTIONS = (equations, values)
