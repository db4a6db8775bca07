"""Counts over what is stored, beside what Cohen and Lenstra predict."""

from collections import Counter
from dataclasses import replace

from service.answers.discriminants import Statistics
from service.arithmetic.class_numbers.heuristics import rank_probability
from service.arithmetic.integers import brief
from service.arithmetic.integers.primes import is_probable_prime
from service.catalog.tasks.search import is_complete
from service.errors import InvalidInput
from service.notation.exact_json import counted
from service.store import search as stored
from service.store.database import Database
from service.store.search import Filter

_CLASS_NUMBERS = 100


def _sign_of_fields(wanted: Filter) -> int:
    """±1 if the filter selects fundamental discriminants of that sign only, else 0."""
    if not wanted.fundamental or wanted.kind in ("square", "zero"):
        return 0
    # The fundamental discriminants nearest to 0 are −3 and 5.
    if wanted.last is not None and wanted.last < 5:
        return -1
    return int(wanted.first is not None and wanted.first > -3)


def _rank(invariants: str, p: int) -> int:
    rank = 0
    for invariant in invariants.split(",") if invariants else ():
        if int(invariant) % p:
            break
        rank += 1
    return rank


def statistics(database: Database, wanted: Filter, prime: int) -> Statistics:
    if prime < 3 or not is_probable_prime(prime):
        detail = f"{brief(prime)} is not an odd prime. Give one, such as 3."
        raise InvalidInput(f"prime: {detail}", errors={"prime": [detail]})
    ranks: Counter[int] = Counter()
    with database.reading(longer=60) as connection:
        complete = is_complete(connection, replace(wanted, with_group=True))
        for invariants, count in stored.count_by_invariants(connection, wanted):
            ranks[_rank(invariants, prime)] += count
        least = stored.least_class_numbers(connection, wanted, _CLASS_NUMBERS)
        total = stored.count(connection, wanted)
    sign = _sign_of_fields(wanted)
    return {
        "count": counted(total),
        "complete": complete,
        "prime": prime,
        "class_numbers": [{"class_number": h, "count": counted(count)} for h, count in least],
        "ranks": [
            {
                "rank": counted(rank),
                "count": counted(ranks[rank]),
                "share": ranks[rank] / ranks.total(),
                "predicted": rank_probability(prime, rank, sign > 0) if sign else None,
            }
            for rank in range(max(ranks, default=-1) + 1)
        ],
    }
