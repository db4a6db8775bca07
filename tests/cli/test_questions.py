import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from service.cli import main
from service.store import results
from tests.support.servers import command


def run(*arguments, **options):
    return CliRunner().invoke(main, arguments, **options)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("service.logs.configure", lambda *_: None)


@pytest.mark.parametrize(
    ("arguments", "route", "body"),
    [
        (["reduce", "-47,36,-7"], "forms/reduce", {"form": [-47, 36, -7]}),
        (
            ["equivalent", "3,13,-5", "-9x^2-7xy+5y^2", "--certificate"],
            "forms/equivalence",
            {"first": [3, 13, -5], "second": [-9, -7, 5], "certificate": True},
        ),
        (["class-group", "-3299"], "discriminants/-3299/class-group", None),
        (["class-group", "0"], "discriminants/0/class-group", None),
        (
            ["solve", "-x^2 + y = 3", "--bound", "9"],
            "equations",
            {"equation": "y - x^2 = 3", "bound": 9},
        ),
        (["draw", "5,-6,-3", "--layout", "disc"], "topographs/5,-6,-3.json?layout=disc", None),
    ],
)
def test_json_is_the_apis_answer_and_no_file_is_left(arguments, route, body, client, tmp_path):
    answer = client.open(f"/v1/{route}", method="POST" if body else "GET", json=body)
    assert run(*arguments, "--json").stdout == answer.text
    assert list(tmp_path.iterdir()) == []


def test_equivalent_exits_with_its_verdict():
    statuses = [
        run("equivalent", "2,1,3", *rest).exit_code
        for rest in (["3,-1,2"], ["2,-1,3"], ["2,-1,3", "--sense", "gl2"], ["2,1"], [])
    ]
    assert statuses == [0, 1, 0, 2, 2]
    assert run("equivalent", "1,0,1", "1,0,1", env={"TOPOGRAPH_MAX_DIGITS": "many"}).exit_code == 2


def test_files_in_and_out(tmp_path):
    listed = run("classify", "-", input="name,a,b,c\n\x1b[2Jone,47,-36,7\ntwo,1,0,5\n").stdout
    assert ("2 forms in 2 classes" in listed, "\x1b" in listed) == (True, False)
    assert (
        json.loads(run("classify", "-", "--json", input="[x^2 + 5*y^2]").stdout)["class_count"] == 1
    )
    assert [
        run("draw", "1,1,1", "-o", name).exit_code for name in ("a.tex", "a.png", "no/a.svg")
    ] == [0, 2, 2]
    assert "tikzpicture" in (tmp_path / "a.tex").read_text()


@pytest.mark.slow
def test_a_database_is_used_if_it_is_set(database, database_url):
    assert "C9 x C3" in command("class-group", -3299, database_url=database_url).stdout
    assert results.find_discriminant(database, -3299)["class_number"] == 27


def test_a_small_question_loads_no_large_library():
    script = (
        "import sys; from service.cli import main\n"
        "for words in ('reduce 5,-6,-3', 'class-group 136', 'solve xx=2yy+1'):\n"
        "    main(words.split(), standalone_mode=False)\n"
        "print(sys.modules.keys() & {'flask', 'numpy', 'sqlalchemy', 'cypari', 'flint'})"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).endswith("set()\n")


def test_failed_rows_are_said_on_standard_error():
    for options in ([], ["--csv"], ["--json"]):
        lenient, strict = (
            run("classify", "-", *options, *more, input="1,0,5\n1,0\n2,2,3\n")
            for more in ([], ["--strict"])
        )
        assert (lenient.exit_code, strict.exit_code, lenient.stdout) == (0, 1, strict.stdout)
        assert "1 of 3 rows failed" in lenient.stderr
    clean = run("classify", "-", "--strict", input="1,0,5\n")
    assert (clean.exit_code, clean.stderr) == (0, "")


def test_readings_are_printed_and_both_signs_are_solved():
    doubtful = run("solve", "3x2 - 7y2 = 1")
    assert doubtful.exit_code == 2
    assert "\n  3x^2 - 7y^2 = 1\n  3x_2 - 7y_2 = 1" in doubtful.stderr
    answers = run("solve", r"x^2 - 3y^2 = \pm 1", "--json").stdout.splitlines()
    assert [bool(json.loads(line)["solutions"]) for line in answers] == [True, False]
    assert "subscript" in run("solve", "3*x2 - 7*y2 = 1").stderr
    assert "class group of -20 is C2" in run("class-group", "Q(√-5)").stdout
