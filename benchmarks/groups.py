"""Lists of discriminants beside a gp loop, arithmetic in the client, and the command's start.

Usage: python -m benchmarks.groups PEER_PYTHON [SECTION ...]
"""

import json
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from functools import partial
from unittest.mock import patch

from benchmarks.comparing import Peers, medians, one_core
from benchmarks.measuring import duration, report, running_service, timed
from tests.support.servers import TOPOGRAPH
from topograph import Client

_ROUNDS = 5
_OPERATIONS = ("g * h", "g ** 1000003", "g.inverse()", "g.order", "g == h", "g.roots(2)")
_COMMANDS = ("reduce 47 -36 7", "class-group -3299", "unit 61", "compose 2,1,3 2,1,3", "-h")


def _scattered(signs: tuple[int, ...], seed: int) -> list[int]:
    """1,000 discriminants, with as many of each length from 9 to 12 digits."""
    generator, found = random.Random(seed), list[int]()
    while len(found) < 1000:
        digits = 9 + len(found) % 4
        d = generator.choice(signs) * generator.randrange(10 ** (digits - 1), 10**digits)
        found += [d] * (d % 4 < 2 and math.isqrt(abs(d)) ** 2 != d)
    return found


def batches(peers: Peers) -> None:
    """Each on a service that has just started."""
    for name, signs in (("D < 0", (-1,)), ("D > 0", (1,)), ("both signs", (-1, 1))):
        times = []
        for seed in range(_ROUNDS):
            wanted = _scattered(signs, seed)
            with running_service(job_workers=1) as service:
                seconds, answer = timed(
                    service, "/v1/discriminants/batch", {"discriminants": wanted}
                )
            theirs, numbers = peers("class_numbers_of", wanted)
            assert [r["class_numbers"]["wide"] for r in json.loads(answer)["results"]] == numbers
            times.append((seconds, theirs))
        ours, theirs = medians(times)
        work = f"a batch of 1,000, 9 to 12 digits, {name}"
        report(
            work, duration(ours), duration(theirs), f"{theirs / ours:.2f}x its rate", ours <= theirs
        )


def first_questions(peers: Peers) -> None:
    """On a new installation, where Numba has compiled nothing."""
    with (
        tempfile.TemporaryDirectory() as cache,
        patch.dict(os.environ, NUMBA_CACHE_DIR=cache),
        running_service() as service,
    ):
        seconds, _ = timed(
            service, "/v1/statistics?from=-10000&to=-1&fundamental=true&compute=true"
        )
        theirs, _ = peers("class_group_loop", -10000, -1, 1, 10000)
        report("statistics for -10,000 to -1", duration(seconds), duration(theirs), "", seconds < 5)
        for when in ("first", "stored"):
            report(
                f"the D of class number 100, {when}",
                duration(timed(service, "/v1/class-numbers/100")[0]),
            )


def elements(_: Peers) -> None:
    requests: list[object] = []
    with (
        running_service() as service,
        Client(service.url, event_hooks={"request": [requests.append]}) as lab,
    ):
        group = lab.group(-3321607)
        names = {"g": group.element([4, 2, 2]), "h": group.element([5, 1, 2])}
        for operation in _OPERATIONS:
            seconds = min(timeit.repeat(operation, globals=names, number=20_000)) / 20_000
            report(
                f"{operation} in {group!r}"[:58], f"{seconds * 1e6:.1f} µs", "", "", seconds < 1e-5
            )
        group, started = lab.group(-400000079), time.perf_counter()
        requests.clear()
        count = len([g.form for g in group])
        report(
            f"the forms of {count:,} classes",
            duration(time.perf_counter() - started),
            "",
            f"{len(requests)} requests",
        )


def _seconds_of(*words: str) -> float:
    run = partial(subprocess.run, words, check=True, capture_output=True)
    return statistics.median(timeit.repeat(run, number=1, repeat=11))


def commands(_: Peers) -> None:
    bare = _seconds_of(sys.executable, "-c", "import click, gmpy2")
    for words in _COMMANDS:
        seconds = _seconds_of(str(TOPOGRAPH), *words.split())
        report(
            f"topograph {words}",
            duration(seconds),
            duration(bare),
            f"{seconds / bare:.1f}x Python with click, gmpy2",
        )


if __name__ == "__main__":
    python, *chosen = sys.argv[1:]
    one_core()
    for section in (batches, first_questions, elements, commands):
        if section.__name__ in chosen or not chosen:
            section(Peers(python))
