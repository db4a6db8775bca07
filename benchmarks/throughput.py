"""Requests each second under wrk, beside a bare Flask echo with the same gunicorn options."""

import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from benchmarks.measuring import report, running_service
from service.arithmetic.forms import Form
from service.arithmetic.matrices import turns_matrix
from service.settings import cores
from tests.support.servers import eventually, free_port, is_listening

_ROUNDS, _SECONDS = 7, 2


def _rate(url: str, body: Any = None, connections: int = 16) -> float:
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "request.lua")
        post = f"wrk.method = 'POST'\nwrk.body = '{json.dumps(body)}'\n" * (body is not None)
        script.write_text(f"{post}wrk.headers['Content-Type'] = 'application/json'\n")
        options = [
            "-t1",
            f"-c{connections}",
            f"-d{_SECONDS}s",
            "--timeout",
            "10s",
            "-s",
            str(script),
        ]
        output = subprocess.check_output(["wrk", *options, url], text=True)
    found = re.search(r"Requests/sec:\s+([\d.]+)", output)
    if found is None or "Non-2xx" in output:
        raise RuntimeError(output)
    return float(found[1])


def _pairs(count: int) -> list[list[Form]]:
    """Half definite and half indefinite, all equivalent, so that each needs its matrix."""
    generator = random.Random(1)

    def moved(form: Form) -> Form:
        return form.transform(turns_matrix([generator.randint(1, 4) for _ in range(4)]))

    seeds = [
        Form(
            generator.randint(1, 30),
            generator.randint(-9, 9),
            (-1) ** i * generator.randint(21, 40),
        )
        for i in range(count)
    ]
    return [[moved(seed), moved(seed)] for seed in seeds]


def run() -> None:
    if shutil.which("wrk") is None:
        report("throughput", "needs wrk")
        return
    port, pair = free_port(), {"first": [47, -36, 7], "second": [42, 22, 3]}
    options = (
        f"-b 127.0.0.1:{port} -w {min(cores(), 4)} -k gthread --threads 128 --no-control-socket"
    )
    command = [sys.executable, "-m", "gunicorn", *options.split(), "benchmarks.echo:app"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as echo, running_service() as service:
        try:
            eventually(lambda: is_listening(port))
            service.get("/v1/discriminants/-3299")
            batch = f"{service.url}/v1/forms/equivalence/batch"
            rounds = [
                (
                    _rate(f"http://127.0.0.1:{port}/", pair),
                    _rate(f"{service.url}/v1/forms/equivalence", pair),
                    _rate(f"{service.url}/v1/discriminants/-3299/class-group"),
                    _rate(batch, {"pairs": _pairs(1000)}, 8) * 1000,
                )
                for _ in range(_ROUNDS)
            ]
        finally:
            echo.terminate()
    # The best round: in some, gunicorn gives one worker nearly all the connections.
    bare, *ours = map(max, zip(*rounds, strict=True))
    works = {
        "one small equivalence": 0.6,
        "one stored class group": 0.6,
        "pairs, in batches of 1,000": 5,
    }
    for (work, target), rate in zip(works.items(), ours, strict=True):
        report(
            work,
            f"{rate:.0f}/s",
            f"{bare:.0f}/s",
            f"{rate / bare:.2f} of echo",
            rate >= target * bare,
        )
