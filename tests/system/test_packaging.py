"""The wheel, and the container files as far as they can be checked without an engine."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]


def test_the_wheel_serves_outside_the_checkout(tmp_path, start):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("topograph_service-*.whl")
    zipfile.ZipFile(wheel).extractall(tmp_path / "installed")
    program = tmp_path / "topograph"
    program.write_text(
        f"#!{sys.executable}\nimport sys\nsys.path.insert(0, {str(tmp_path / 'installed')!r})\n"
        f"sys.path = [entry for entry in sys.path if entry != {str(ROOT)!r}]\n"
        "from service.cli import main\nmain()\n"
    )
    os.chmod(program, 0o755)
    service = start(program=program)
    group = f"/v1/discriminants/{-(10**20) - 39}/class-group?certificate=true"
    for path in ("/", "/static/views/form.js", "/docs", group):
        assert service.get(path).ok


def test_compose_fits_its_schema_publishes_one_port_and_holds_no_secret():
    file = ROOT / "docker-compose.yml"
    check = [
        sys.executable,
        "-m",
        "check_jsonschema",
        "--builtin-schema",
        "vendor.compose-spec",
        file,
    ]
    subprocess.run(check, check=True, capture_output=True)
    services = yaml.safe_load(file.read_text())["services"]
    assert set(services) == {"web", "worker", "postgres", "redis"}
    assert [name for name, service in services.items() if "ports" in service] == ["web"]
    assert (
        services["web"]["env_file"]
        == services["worker"]["env_file"]
        == [{"path": ".env", "required": False}]
    )
    secrets = [
        value
        for service in services.values()
        for name, value in service.get("environment", {}).items()
        if "PASSWORD" in name or "TOKEN" in name
    ]
    assert len(secrets) == 4
    assert all(value.startswith("${") and ":?" in value for value in secrets)
