"""A long sieve is cut into parts, which workers share and which outlive them."""

import pytest

from service.jobs.queries import job_pruning
from tests.support.jobs import ASYNC, QUICK
from tests.support.servers import eventually

D, INVARIANTS = -(10**61) - 63, [197130809068173272003659973496, 4, 2]


def column(database, query):
    with database.reading() as connection:
        return list(connection.exec_driver_sql(query).scalars())


def parts(database):
    return column(database, "SELECT stored_at FROM relation_parts ORDER BY stored_at")


@pytest.mark.parametrize("database_url", ["postgresql"], indirect=True)
def test_a_sieve_survives_its_worker(start, database, database_url, redis):
    settings = {"database_url": database_url, "broker_url": redis.url, "job_lease_seconds": 2}
    service, worker = start(**settings), start("worker", **settings, job_workers=1)
    job = service.get(f"/v1/discriminants/{D}/class-group", headers=ASYNC).json()["id"]
    seen = []

    def watching(condition):
        eventually(lambda: seen.append(service.job(job)["progress"]) or condition(), 120)

    handed_out = "SELECT state FROM jobs WHERE task = 'sieve_part'"
    watching(lambda: "succeeded" in column(database, handed_out))
    worker.kill()
    before = parts(database)
    start("worker", **settings, job_workers=2)
    watching(lambda: len(parts(database)) > len(before))
    assert parts(database)[: len(before)] == before
    watching(lambda: service.job(job)["state"] not in ("queued", "running"))
    assert list(map(int, service.job(job)["result"]["invariants"])) == INVARIANTS
    assert (seen == sorted(seen), len(set(seen)) > 4) == (True, True)
    assert parts(database) == []


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_others_pass_a_long_sieve_and_a_cancelled_one_is_pruned(start, database, database_url):
    service = start(database_url=database_url, job_workers=1, job_seconds=6)
    job = service.get(f"/v1/discriminants/{-(10**79) - 63}", headers=ASYNC).json()["id"]
    eventually(lambda: column(database, "SELECT 1 FROM jobs WHERE task = 'sieve_part'"))
    assert service.get(QUICK).ok
    job_pruning.prune(database, 0, 10**9)
    assert (service.job(job)["state"], bool(parts(database))) == ("running", True)
    service.request("DELETE", f"/v1/jobs/{job}")
    job_pruning.prune(database, 3600, 10**9)
    assert parts(database)
    eventually(lambda: job_pruning.prune(database, 0, 10**9) or not parts(database))
