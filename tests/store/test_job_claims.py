import pytest

from service.errors import QueueFull
from service.store import job_claims, job_records
from service.store.job_records import Submission


def submit(database, key, chunks=(), most=10):
    return job_records.submit(database, Submission(key, "task", b"{}", None, chunks), most, True)


def claim(database, lease=60, on_trial=False):
    return job_claims.claim_next(database, lease, on_trial, None)


def test_equal_work_shares_a_job_and_the_queue_is_bounded(database):
    first = submit(database, "a", most=1)
    assert submit(database, "a", most=1)["id"] == first["id"]
    with pytest.raises(QueueFull):
        submit(database, "b", most=1)


def test_a_late_runner_cannot_overwrite_a_newer_result(database):
    job = submit(database, "a")
    late = claim(database, lease=-1)
    (taken,) = job_claims.take_over_expired(database, 60)
    job_claims.release(database, taken, crashed=True)
    newer = claim(database)
    assert job_claims.still_held(database, [late]) == {newer.token}
    assert not job_claims.finish(database, late, b"late", None)
    assert job_claims.finish(database, newer, b"new", None)
    assert not job_claims.finish(database, late, b"late", None)
    job_claims.release(database, late)
    found = job_records.find(database, job["id"])
    assert (found["state"], found["result"], found["attempts"]) == ("succeeded", b"new", 2)


def test_requests_go_before_chunks_and_a_trial_takes_the_newest(database):
    submit(database, "range", chunks=[b"1", b"2"])
    ids = [submit(database, key)["id"] for key in "abc"]
    trial = claim(database, on_trial=True)
    job_claims.release(database, trial, slow=True)
    assert [trial.job_id, claim(database, on_trial=True).job_id] == [ids[2], ids[1]]
    assert [claim(database).job_id, claim(database, on_trial=True), claim(database).job_id] == [
        ids[0],
        None,
        ids[2],
    ]
    assert job_claims.arguments_of(database, claim(database)) == b"1"


def test_a_short_precomputation_passes_a_long_one(database):
    submit(database, "long", chunks=[b"1", b"2", b"3"])
    claim(database)
    submit(database, "short", chunks=[b"short"])
    assert [job_claims.arguments_of(database, claim(database)) for _ in range(3)] == [
        b"short",
        b"2",
        b"3",
    ]


def test_a_parent_ends_with_its_last_chunk(database):
    parent = submit(database, "range", chunks=[b"1", b"2"])
    job_claims.finish(database, claim(database), None, '{"detail": "no"}')
    found = job_records.find(database, parent["id"])
    assert (found["state"], found["progress"]) == ("running", 0.5)
    job_claims.finish(database, claim(database), b"", None)
    assert job_records.find(database, parent["id"])["error"] == '{"detail": "no"}'
    assert submit(database, "range", chunks=[b"1"])["id"] != parent["id"]


def test_cancelling_reaches_the_chunks_and_pruning_spares_live_jobs(database):
    parent = submit(database, "range", chunks=[b"1", b"2"])
    running = claim(database)
    job_records.cancel(database, parent["id"])
    assert claim(database) is None
    assert not job_claims.finish(database, running, b"", None)
    submit(database, "live")
    job_claims.prune(database, 60)
    assert job_records.count_by_state(database)["cancelled"] == 2
    job_claims.prune(database, -1)
    assert job_records.count_by_state(database) == dict.fromkeys(job_records.STATES, 0) | {
        "queued": 1
    }
