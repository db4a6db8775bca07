"""Lists of discriminants, as programs print them and papers give them."""

import io
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from service.errors import InvalidInput, LimitExceeded, Problem
from service.notation.discriminants import parse_discriminant
from service.notation.files.discriminant_lists import in_text, in_workbook
from service.notation.files.reading import Bounds

THREE = [-3299, -23, 229]
FRAME = pd.DataFrame({"h": [27, 3, 3], "D": THREE, "note": ["a, b", "", "c"]})


def read(text):
    items = in_text(text, Bounds(100, 100))
    return [None if isinstance(item, Problem) else parse_discriminant(item, 100) for item in items]


def saved(values):
    file = io.StringIO()
    np.savetxt(file, values)
    return file.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "-3299\n-23\n229\n",
        "D\r\n−3299\r\n\r\n# real\r\n−23\r\n229",
        "-3299 -23 229",
        "-3299, -23, 229",
        "-3299;-23;229",
        "-3299\t-23\t229",
        "D = −3299, −23, and 229.",
        "$-3299$, $-23$ and $229$",
        r"$D \in \{-3299, -23, 229\}$",
        "-3299, -23,\n229",
        "-3299,\n-23,\n229",
        "[-3299, -23,\n 229]",
        "? v\n%1 = [-3299, -23, 229]~",
        "[ -3299, 1-24, 229 ]",
        "{-3299, -23, 229}",
        "c(-3299, -23, 229)",
        str(np.array(THREE)),
        str(np.array(THREE, float)),
        repr(np.array(THREE, np.int32)),
        str(list(np.array(THREE))),
        saved(THREE),
        FRAME.to_csv(),
        FRAME.to_csv(sep=";", index=False),
        FRAME.astype({"D": float}).to_csv(sep="\t"),
        FRAME[["D"]].to_csv(),
        FRAME[["D", "h"]].to_string(),
        FRAME[["D", "h"]].to_string(index=False),
        FRAME.to_json(orient="records"),
        FRAME.to_json(orient="records", lines=True),
        FRAME.to_json(),
        FRAME.to_json(orient="split"),
        "| h | D |\n|--|---|\n| 27 | -3299 |\n| 3 | -23 |\n| 3 | 229 |",
        "\\begin{tabular}{rr}\n$\\Delta$ & $h$\\\\\\hline\n"
        "$-3299$ & 27\\\\\n-23 & 3\\\\\n229 & 3\n\\end{tabular}",
    ],
)
def test_what_is_read(text):
    assert read(text) == THREE


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("-23,3\n-47,5", "row of a table"),
        ("-23 3\n-47 5", "row of a table"),
        ("0   -23\n1   -47\ndtype: int64", "row of a table"),
        ("n,h\n-23,3", "row of a table|column"),
        ("-3,299", "one integer or several"),
        ("18 518 809", "one integer or several"),
        (r"-3, -4, \dots, -163", "leaves some out"),
        (str(np.arange(2000)), "leaves some out"),
        ("[-3, -4", "no partner"),
        ("Discriminants", "No discriminant"),
    ],
)
def test_what_could_be_misread_is_refused(text, words):
    with pytest.raises(InvalidInput, match=words):
        read(text)


def test_a_bad_row_keeps_its_place():
    assert read("D,h\n-23,3\n-47\n-1.23457E+20,1\n5,1") == [-23, None, None, 5]
    with pytest.raises(LimitExceeded, match="MAX_BATCH"):
        read("5\n" * 101)


def test_what_gp_prints(needs):
    script = "v = [-3299, -23, 229]; print(v); print(v~); print(List(v)); print(Vecsmall(v))"
    printed = subprocess.check_output(
        [needs(shutil.which("gp"), "gp"), "-qf"], input=script, text=True
    )
    assert [read(line) for line in printed.splitlines()] == [THREE] * 4


def test_a_workbook_without_a_column_of_discriminants_is_refused():
    data = (Path(__file__).parent / "samples/pandas.xlsx").read_bytes()
    with pytest.raises(InvalidInput, match="name their column D"):
        in_workbook(data, None, Bounds(100, 100), 10**6)
