"""Certificates of a no and of a class group: their time, their size, and the time to check them."""

import json
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, islice
from typing import Any

import gmpy2

from benchmarks.comparing import Peers, fundamental
from benchmarks.measuring import duration, report, running_service, timed
from benchmarks.sieve import in_the_principal_genus
from service.arithmetic.forms import principal_form
from service.arithmetic.integers.primes import factor
from topograph import confirm, confirm_group

_SAMPLES = 5


def _seconds(check: Callable[[], object]) -> float:
    started = time.perf_counter()
    check()
    return time.perf_counter() - started


def _with_small_units(digits: int, conductor: int = 1) -> Iterator[int]:
    """Large class numbers need small units. A conductor makes the river too long to walk."""
    for n in count(10 ** (digits // 2) + 1, 2):
        if gmpy2.is_prime(n * n + 4) and (conductor == 1 or _is_long(n * n + 4, conductor)):
            yield (n * n + 4) * conductor**2


def _is_long(d: int, f: int) -> bool:
    """Whether only the (f + 1)/2-th power of the unit (n + √d)/2 lies in the order."""
    terms = (gmpy2.lucasu_mod(gmpy2.isqrt(d), -1, (f + 1) // 2 // q, f) for q in factor(f + 1))
    return gmpy2.kronecker(d, f) < 0 and all(terms)


def _is_twice_a_prime(h: int) -> bool:
    return h % 2 == 0 and gmpy2.is_prime(h // 2)


def _noes(
    service: Any, work: str, discriminants: Iterator[int], suits: Callable[[int], object]
) -> None:
    figures = []
    for d in discriminants:
        if not suits(
            int(json.loads(timed(service, f"/v1/discriminants/{d}")[1])["class_numbers"]["wide"])
        ):
            continue
        for form in islice(in_the_principal_genus(d), 5):
            pair = [*map(int, form)], [*map(int, principal_form(d))]
            body = {"first": pair[0], "second": pair[1], "certificate": True}
            seconds, answer = timed(service, "/v1/forms/equivalence", body)
            if json.loads(answer)["reason"] == "class":
                kind = json.loads(answer)["certificate"]["type"]
                figures.append((seconds, len(answer), _seconds(partial(confirm, answer, *pair))))
                break
        if len(figures) == _SAMPLES:
            break
    seconds, size, checking = map(statistics.median, zip(*figures, strict=True))
    result = f"{kind}, {size / 1000:.1f} KB, checked in {duration(checking)}"
    report(work, duration(seconds), "", result, seconds < 2 and size < 200_000 and checking < 0.5)


def certificates(_: Peers) -> None:
    with running_service() as service:
        for work, discriminants, suits in (
            ("a no at 40 digits, with the table stored", fundamental(1, 40), lambda h: h & h - 1),
            (
                "  the class number a prime of 10 digits or more",
                _with_small_units(40),
                gmpy2.is_prime,
            ),
            (
                "  twice such a prime, on a long river",
                _with_small_units(32, 10037),
                _is_twice_a_prime,
            ),
        ):
            _noes(service, work, discriminants, suits)
        checks = []
        for d in islice(fundamental(-1, 40), _SAMPLES):
            answer = timed(service, f"/v1/discriminants/{d}/class-group?certificate=true")[1]
            checks.append(_seconds(partial(confirm_group, answer, d)))
        report(
            "confirm_group at 40 digits, the slowest", duration(max(checks)), met=max(checks) < 5
        )


SECTIONS = (certificates,)
