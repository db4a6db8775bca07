import pytest

from service.errors import InvalidInput, MalformedRequest
from service.notation.files import read_text
from service.notation.files.decoding.encodings import decode_text
from service.notation.files.reading import Bounds
from service.notation.spreadsheets import distinct_names

FORMS = [(47, -36, 7), (1, 0, 5)]
CLEAN = "name,a,b,c\nGauß,47,-36,7\nplain,1,0,5\n"


def read(data):
    table = read_text(
        decode_text(data if isinstance(data, bytes) else data.encode()), Bounds(100, 100)
    )
    rows = list(table.rows)
    return table.names, [row.form for row in rows], [row.others for row in rows]


@pytest.mark.parametrize(
    "data",
    [
        *(
            CLEAN.encode(name)
            for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "cp1252")
        ),
        *(CLEAN.replace(",", mark) for mark in (";", "\t", "|", ", ", " ")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", ",,\n,,,,\n")),
        CLEAN.rstrip(),
        "sep=;\r\n" + CLEAN.replace(",", ";"),
        "Forms of 2026, list 3\n\n" + CLEAN,
        "Forms;;;\n;;;\n" + CLEAN.replace(",", ";"),
        "C,B,A,name\n7,-36,47,Gauß\n5,0,1,plain\n",
        'name,Form\nGauß,"[47, -36, 7]"\nplain,x^2 + 5y^2\n',
        "name;form\nGauß;47,-36,7\nplain;Qfb(1, 0, 5)\n",
        'name;a;b;c\nGauß;47,00;−36.0;="7"\nplain;\'1;0;+5\n',
    ],
)
def test_a_file_as_people_save_it(data):
    assert read(data) == (["name"], FORMS, [["Gauß"], ["plain"]])


@pytest.mark.parametrize(
    "text",
    [
        "47,-36,7\n1,0,5",
        "47;-36;7\n1;0;5\n",
        "47\t-36\t7\n1\t0\t5\n",
        "  47  -36  7\n   1    0  5\n",
        "[47, -36, 7]\nQfb(1, 0, 5)\n",
        "[47, -36, 7],\n[1, 0, 5],\n",
        "47,-36,7\nx^2 + 5y^2\n",
        "47 -36 7\n(1, 0, 5)\n",
        "47x² − 36xy + 7y²\n1,0,5\n",
        '"47,-36,7"\n"1,0,5"\n',
        "form\n47,-36,7\n[1, 0, 5]\n",
        "My 2 forms\n\n47,-36,7\n1,0,5\n",
        "# a comment, 1, 2\n47,-36,7\n# another\n1,0,5\n",
        "a,b,c\n47,-36,7\na,b,c\n1,0,5\n",
        "```csv\n47,-36,7\n１,０,５\n```\n",
        "a b c\n47 -36 7\n1 0 5\n",
    ],
)
def test_forms_alone(text):
    assert read(text) == ([], FORMS, [[], []])


def test_other_columns_without_a_header():
    assert read("p,47,-36,7\nq,1,0,5\n") == (["column_1"], FORMS, [["p"], ["q"]])
    assert read('"[47,-36,7]",9\n"[1,0,5]",8\n') == (["column_2"], FORMS, [["9"], ["8"]])


def test_thousands_are_read_only_where_they_are_certain():
    assert read("a;b;c\n1.234.567;1 234;1,234,567\n")[1] == [(1234567, 1234, 1234567)]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1.23457E+21;0;1", "scientific notation"),
        ("1,23457E+21;0;1", "scientific notation"),
        ("1.234;0;1", "ambiguous"),
        ("1,234;0;1", "ambiguous"),
        ("1,5;0;1", "not an integer"),
        ("1;;1", "empty"),
        ("1;0", "2 cells"),
        ("1;0;1;9", "4 cells"),
        ("01/02/2024;0;1", "not an integer"),
    ],
)
def test_a_ruined_value_names_its_line_and_cause(line, cause):
    for text, position, number in ((f"a;b;c\n\n{line}\n1;0;5\n", 0, 3), (f"1;0;5\n{line}\n", 1, 2)):
        forms = read(text)[1]
        assert forms[position].detail.startswith(f"Line {number}: ")
        assert cause in forms[position].detail
        assert forms[1 - position] == (1, 0, 5)


@pytest.mark.parametrize("cell", ["#REF!", "#N/A", "#DIV/0!", "#NAME?", "#####"])
def test_a_spreadsheets_error_is_no_comment(cell):
    for text in (f"{cell},0,1\n1,0,5\n", f"a,b,c\n{cell},0,1\n1,0,5\n"):
        broken, good = read(text)[1]
        assert (cell in broken.detail, good) == (True, (1, 0, 5))


def test_a_stray_byte_in_utf_8_is_not_read_as_another_encoding():
    with pytest.raises(MalformedRequest, match="Line 4"):
        read(CLEAN.encode() + b"\xe9,1,0,1\n")


def test_a_stray_quote_swallows_no_line():
    for last in ("y", '"y', 'a "good" one'):
        forms = read(f'a,b,c,note\n2,2,3,"Gauss\n1,0,5,x\n1,1,6,{last}\n')[1]
        assert forms == [(2, 2, 3), (1, 0, 5), (1, 1, 6)]


def test_lines_that_curl_has_joined_get_a_hint():
    with pytest.raises(InvalidInput, match="data-binary"):
        read("a,b,c2,2,31,0,5,4")


def test_a_broken_first_line_is_not_taken_for_a_title():
    assert read("47,-36\n1,0,5\n")[1][0].detail.startswith("Line 1: ")
    assert read("[47,-36,x]\n[1,0,5]\n")[1][0].detail.startswith("Line 1: ")


def test_lines_are_counted_through_quoted_line_breaks():
    assert read('n,a,b,c\n"two\nlines",1,0,5\nx,1,0,?\n')[1][1].detail.startswith("Line 4: ")


@pytest.mark.parametrize("text", ["1,47,-36,7\n2,1,0,5\n", "a,a,b,c\n1,2,3,4\n", "just words\n"])
def test_a_layout_in_doubt_is_refused(text):
    with pytest.raises(InvalidInput, match="header"):
        read(text)


def test_what_is_no_text():
    for data in (b"1,2,3\n\x81\x8d", b"1,2,3\n4,5,6\n7,8,9\0"):
        with pytest.raises(MalformedRequest, match="CSV"):
            read(data)


def test_names_stay_distinct():
    assert distinct_names(["label", "x", "x", "x_2"], ["label"]) == ["label_2", "x", "x_2", "x_2_2"]
