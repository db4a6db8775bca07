"""What the comparisons share: the peers' process, and the discriminants."""

import contextlib
import json
import os
import random
import statistics
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.measuring import running_service
from service.arithmetic.integers.primes import factor


def one_core() -> None:
    """For this process and all that it starts."""
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


@contextlib.contextmanager
def on_one_core(**settings: Any) -> Iterator[Any]:
    """A running service."""
    cores = os.sched_getaffinity(0)
    one_core()
    try:
        with running_service(**settings) as service:
            yield service
    finally:
        os.sched_setaffinity(0, cores)


class Peers:
    def __init__(self, python: str) -> None:
        command = [python, str(Path(__file__).with_name("peers.py"))]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, preexec_fn=one_core
        )

    def __call__(self, *call: Any) -> tuple[float, Any]:
        assert self._process.stdout is not None
        print(json.dumps(call), file=self._process.stdin, flush=True)
        seconds, result = json.loads(self._process.stdout.readline())
        return seconds, result


def fundamental(sign: int, digits: int) -> Iterator[int]:
    """Random odd fundamental discriminants, the same in every run."""
    generator = random.Random(sign * digits)
    while True:
        d = sign * generator.randrange(10 ** (digits - 1), 10**digits)
        if d % 4 == 1 and max(factor(d).values()) == 1:
            yield d


def medians(times: list[tuple[float, float]]) -> tuple[float, float]:
    return statistics.median(t[0] for t in times), statistics.median(t[1] for t in times)
