import re
import subprocess
import sys
from pathlib import Path

import jsonschema_rs
import pytest

from tests.support.http import ok

JSON = "application/json"


def test_every_route_is_described(client):
    described = {
        (m.upper(), p) for p, item in ok(client.get("/openapi.json"))["paths"].items() for m in item
    }
    served = {
        (method, re.sub(r"<(\w+)>", r"{\1}", rule.rule))
        for rule in client.application.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if rule.endpoint.split(".")[0] not in ("web", "docs")
    }
    assert described == served


@pytest.mark.parametrize("mode", [None, "string"])
def test_every_example_works_and_fits_its_schema(client, mode):
    document = ok(client.get("/openapi.json"))
    job = client.post("/v1/precomputations", json={"from": 1, "to": 9}).json["id"]
    for path, item in document["paths"].items():
        for method, operation in item.items():
            given = {p["name"]: p["example"] for p in operation["parameters"] if "example" in p}
            url = path.format(**given | {"id": job, "format": "json"})
            query = {name: value for name, value in given.items() if f"{{{name}}}" not in path}
            body = operation.get("requestBody", {}).get("content", {}).get(JSON, {}).get("example")
            response = client.open(
                url, method=method, json=body, query_string=query | {"integers": mode}
            )
            assert response.status_code in (200, 202), (url, response.text)
            schema = operation["responses"][str(response.status_code)]["content"][
                response.mimetype
            ]["schema"]
            answer = response.json if response.is_json else response.text
            jsonschema_rs.validate(schema | {"components": document["components"]}, answer)


def test_the_api_page_needs_no_other_host(client):
    page = client.get("/docs").text
    assert "//" not in re.sub(r"// [A-Z].*", "", page)
    assert "validatorUrl: null" in client.get("/static/docs.js").text
    for asset in re.findall(r'(?:src|href)="(/docs/[^"]+)"', page):
        assert client.get(asset).status_code == 200


def test_schemathesis(start, tmp_path):
    # Low limits turn inputs that would only take long into quick refusals.
    digits = ("max_definite_digits", "max_indefinite_digits", "max_infrastructure_digits")
    sizes = ("max_listed_discriminant", "max_formula_discriminant", "max_range_discriminant")
    service = start(
        **dict.fromkeys(digits, 14),
        **dict.fromkeys((*sizes, "max_series_terms"), 10**6),
        max_range_width=300,
        max_river_runs=20_000,
        max_queued_jobs=10_000,
    )
    # Requests of the right shape may still be refused, and looser spellings are accepted.
    checks = "not_a_server_error,status_code_conformance,content_type_conformance"
    options = f"--checks {checks},response_schema_conformance --phases examples,coverage,fuzzing"
    options += " --max-examples 25 --seed 1 --generation-database none --no-color"
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{service.url}/openapi.json"]
    run = subprocess.run([*command, *options.split()], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-6000:]
    assert '"level":"error"' not in service.log.read_text()
