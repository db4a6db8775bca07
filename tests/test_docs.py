"""The manual is held against the product."""

import re
import shutil
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

from service.cli import main
from service.errors import Problem
from service.notation.forms import parse_form
from service.settings import Settings

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path.read_text() for path in (ROOT / "README.md", *ROOT.glob("docs/*.md"))}
RUNNERS = {
    "sh": ["sh", "-ec"],
    "python": [sys.executable, "-c"],
    "js": ["node", "--input-type=module", "-e"],
}


def run(language, code, service, folder):
    code = code.replace("localhost:8000", f"127.0.0.1:{service.port}")
    return subprocess.check_output([*RUNNERS[language], code], cwd=folder, text=True)


@pytest.mark.parametrize(
    ("language", "program"),
    [("sh", "curl"), ("python", sys.executable), ("js", "node")],
    ids=RUNNERS,
)
def test_the_examples_print_what_they_say(language, program, service, tmp_path, needs):
    needs(shutil.which(program), program)
    ((code, printed),) = re.findall(
        rf"```{language}\n(.*?)```\s+```text\n(.*?)```", PAGES["examples.md"], re.DOTALL
    )
    output = run(language, code, service, tmp_path)
    assert all(line in output for line in printed.splitlines())


def test_the_readme_shows_real_answers_and_a_real_drawing(service, tmp_path, needs):
    needs(shutil.which("curl"), "curl")
    shown = re.findall(r"^\$ (.*)\n(.*\n)", PAGES["README.md"], re.MULTILINE)
    assert len(shown) == 2
    assert [run("sh", code, service, tmp_path) for code, _ in shown] == [
        answer for _, answer in shown
    ]
    assert (
        service.get("/v1/topographs/13,-60,63.svg?path=true").text
        == (ROOT / "docs/topograph.svg").read_text()
    )


def test_the_sql_example_runs(new_client, database):
    new_client().get("/v1/discriminants/-3299")
    (query,) = re.findall(r"```sql\n(.*?)```", PAGES["operations.md"], re.DOTALL)
    with database.transaction() as connection:
        assert connection.exec_driver_sql(query).all() == [(-3299, "9,3")]


def test_every_setting_is_documented_as_it_is():
    for setting in fields(Settings):
        default = f"`{setting.default}`" if setting.default != "" else "none"
        row = f"| `TOPOGRAPH_{setting.name.upper()}` | {default} | {setting.metadata['help']} |"
        assert row in PAGES["settings.md"]
    assert set(re.findall(r"TOPOGRAPH_[A-Z_]+", "".join(PAGES.values()))) == set(
        Settings().environment()
    )


def test_every_route_error_and_command_is_documented(service):
    for path in service.get("/openapi.json").json()["paths"]:
        assert f"{path}`" in PAGES["api.md"]
    for problem in Problem.__subclasses__():
        assert f"`{problem.code}`" in PAGES["api.md"]
    for name, command in main.commands.items():
        (row,) = re.findall(
            rf"^\|.*`topograph {name}.*", PAGES["operations.md"].split("##")[0], re.MULTILINE
        )
        assert all(flag in row for p in command.params for flag in p.opts if flag.startswith("--"))


def test_links_lead_somewhere():
    for name, text in PAGES.items():
        for target, heading in re.findall(r"\]\(([^)#]+)(?:#([^)]+))?\)", text):
            path = (ROOT if name == "README.md" else ROOT / "docs") / target
            assert not heading or f"# {heading.replace('-', ' ')}\n" in path.read_text().lower()
            assert path.exists()


def test_every_spelling_in_the_manual_is_read():
    table = PAGES["spellings.md"].split("## Forms")[1].split("A Gram")[0]
    spellings = re.findall(r"`([^`]+)`", table)
    assert len(spellings) > 20
    assert {parse_form(text, 50) for text in spellings} == {(2, 2, 3)}
