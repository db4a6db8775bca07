"""A job that hands out chunks, waits without a slot, and then answers."""

import pytest

from service.jobs.queries import job_records
from tests.support.jobs import ASYNC
from tests.support.servers import eventually

BATCH = "/v1/discriminants/batch"
MANY = [-(10**10) - 4 * 7919 * k for k in range(4100)]
# Its class group takes far longer than any test would wait.
ENDLESS = -(10**79) - 63


def chunk_states(database):
    with database.reading() as connection:
        query = "SELECT state FROM jobs WHERE parent IS NOT NULL ORDER BY number"
        return list(connection.exec_driver_sql(query).scalars())


@pytest.mark.parametrize(
    ("database_url", "through_celery"),
    [("sqlite", False), ("postgresql", True)],
    indirect=["database_url"],
)
def test_a_long_batch_is_shared_and_its_progress_only_grows(
    start, database, database_url, through_celery, request
):
    settings = {"database_url": database_url, "job_workers": 2}
    if through_celery:
        settings["broker_url"] = request.getfixturevalue("redis").url
        start("worker", **settings)
    service = start(**settings)
    job_id = service.post(BATCH, {"discriminants": [7, *MANY]}, headers=ASYNC).json()["id"]
    seen = []
    job = eventually(
        lambda: (seen.append((job := service.job(job_id))["progress"]) or job["result"]) and job
    )
    assert (seen == sorted(seen), 0 < sorted(set(seen))[1] < 1, job["attempts"]) == (True, True, 1)
    assert chunk_states(database) == ["succeeded"] * 3
    refused, *results = job["result"]["results"]
    assert refused["error"]["code"] == "invalid_input"
    assert [result["discriminant"] for result in results] == MANY
    assert service.get("/v1/jobs").json()["total"] == 1


def test_an_item_that_runs_out_of_time_fails_alone(start, database, database_url):
    service = start(database_url=database_url, job_seconds=3)
    body = {"discriminants": [-23, str(ENDLESS), 229]}
    job_id = service.post(BATCH, body, headers=ASYNC).json()["id"]
    first, endless, last = service.job_in(job_id, "succeeded", "failed")["result"]["results"]
    assert (first["invariants"], last["invariants"]) == ([3], [3])
    assert "JOB_SECONDS" in endless["error"]["detail"]
    assert chunk_states(database) == ["failed", "succeeded"]


def test_cancelling_the_job_ends_its_chunks(start, database, database_url):
    service = start(database_url=database_url, job_workers=1)
    body = {"discriminants": [str(ENDLESS), str(ENDLESS - 4)]}
    job_id = service.post(BATCH, body, headers=ASYNC).json()["id"]
    eventually(lambda: chunk_states(database) == ["running", "queued"])
    assert service.job(job_id)["state"] == "running"
    service.request("DELETE", f"/v1/jobs/{job_id}")
    assert chunk_states(database) == ["cancelled"] * 2
    assert job_records.count_by_state(database)["running"] == 0
