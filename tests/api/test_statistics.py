import csv
import io

import pytest

from tests.support.http import all_pages, ok, refused
from tests.support.servers import command, eventually

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def filled(client):
    job = client.post("/v1/precomputations", json={"from": -12_000, "to": 3000}).json["id"]
    eventually(lambda: client.get(f"/v1/jobs/{job}").json["state"] == "succeeded", 180)
    return client


def test_published_counts_and_the_prediction(filled):
    found = ok(filled.get("/v1/statistics?from=-12000&to=0&fundamental=true&integers=string"))
    assert [(item["class_number"], item["count"]) for item in found["class_numbers"][:5]] == [
        ("1", 9),
        ("2", 18),
        ("3", 16),
        ("4", 54),
        ("5", 25),
    ]
    assert (found["complete"], len(found["class_numbers"])) == (True, 100)
    assert [round(item["predicted"], 4) for item in found["ranks"]] == [0.5601, 0.4201, 0.0197]
    assert sum(item["count"] for item in found["ranks"]) == found["count"]
    for first, rank in ((-3298, 1), (-3299, 2)):
        assert (
            ok(filled.get(f"/v1/statistics?from={first}&to=0&fundamental=true"))["ranks"][-1][
                "rank"
            ]
            == rank
        )


def test_statistics_agree_with_the_search(filled):
    query = "from=-700&to=2000"
    ranks = [
        sum(n % 5 == 0 for n in item["invariants"])
        for item in all_pages(filled, f"/v1/discriminants?{query}&limit=999")
    ]
    found = ok(filled.get(f"/v1/statistics?{query}&prime=5"))
    assert [(item["count"], item["predicted"]) for item in found["ranks"]] == [
        (ranks.count(r), None) for r in range(max(ranks) + 1)
    ]
    real = ok(filled.get("/v1/statistics?kind=indefinite&fundamental=true"))
    assert (real["complete"], round(real["ranks"][0]["predicted"], 4)) == (False, 0.8402)
    assert ok(filled.get("/v1/statistics?from=5000&to=6000"))["ranks"] == []
    for prime in (2, 9):
        refused(filled.get(f"/v1/statistics?prime={prime}"), 422, "invalid_input", "odd prime")


def test_a_search_as_csv_has_every_match(filled):
    rows = list(csv.DictReader(io.StringIO(filled.get("/v1/discriminants?format=csv&to=-1").text)))
    assert [int(row["discriminant"]) for row in rows] == [d for d in range(-12_000, 0) if d % 4 < 2]
    (row,) = (row for row in rows if row["discriminant"] == "-3299")
    assert (row["invariants"], row["generators"]) == ("[9,3]", "[[3,1,275],[15,11,57]]")
    assert (rows[-1]["invariants"], rows[-1]["hurwitz"]) == ("[]", "1/3")
    assert filled.get("/v1/discriminants.csv?class_number=99999").text.count("\n") == 1


@pytest.mark.thorough
def test_bulk_rows_go_round_and_a_wrong_one_among_them_is_named(filled, tmp_path):
    url, file = filled.application.extensions["dispatcher"].settings.database_url, tmp_path / "x"
    assert command("export", file, database_url=url).returncode == 0
    copy = f"sqlite:///{tmp_path}/copy.db"
    assert "7501 stored" in command("import", file, database_url=copy).stdout
    assert command("export", "-", database_url=copy).stdout == file.read_text()
    file.write_text(file.read_text().replace("[3,1,275] [15,11,57]", "[3,1,275] [3,1,275]"))
    assert "generators is" in command("import", file, database_url=copy).stderr
