"""Requests each second under wrk, beside a bare Flask echo under gunicorn's thread worker."""

import json
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from benchmarks.measuring import duration, report, running_service, timed
from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import turns_matrix
from service.machine import cores
from tests.support.servers import eventually, free_port, is_listening
from tests.support.stalling import STALLS, stalled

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


def beside_stalled_clients() -> None:
    pair = {"first": [47, -36, 7], "second": [42, 22, 3]}
    with running_service() as service:
        for stage in STALLS:
            connections = stalled(service.port, stage, 1000)
            time.sleep(2)
            times = [timed(service, "/v1/forms/equivalence", pair)[0] for _ in range(200)]
            work, worst = f"an equivalence, 1,000 stalled in {stage}", max(times)
            report(
                work,
                duration(statistics.median(times)),
                "",
                f"at worst {duration(worst)}",
                worst < 0.1,
            )
            for connection in connections:
                connection.close()


def run() -> None:
    beside_stalled_clients()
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
