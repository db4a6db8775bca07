import pytest
from hypothesis import given
from hypothesis import strategies as st

from service.arithmetic.forms import Form
from service.errors import InvalidInput, LimitExceeded, MalformedRequest, Problem
from service.notation import exact_json
from service.notation.forms import parse_form
from service.notation.numbers import parse_integer, parse_rational


def integer(json, digits=50):
    return parse_integer(exact_json.decode(json.encode(), digits), digits)


@pytest.mark.parametrize(
    "spelling",
    [
        [2, -2, 3],
        ["2", "−2", " +3 "],
        {"c": 3, "a": 2, "b": "-2"},
        "2,-2,3",
        "2 -2 3",
        "2\t-2\t3\n",
        "2; -2; 3",
        "[2, −2, 3]",
        "(2,-2,3)",
        "<2,-2,3>",
        "⟨2, -2, 3⟩",
        "Qfb(2, -2, 3)",
        "Qfb(2, -2, 3, 0.E-38)",
        "BinaryQF([2,-2,3])",
        "BinaryQF(2, -2, 3)",
        "2*x^2 - 2*x*y + 3*y^2",
        "2x² − 2xy + 3y²",
        "2*x**2 + -2*y*x + 3*y**2",
        "3 Y^2 + x^2 - 2 X Y + x*x",
        "-20.2.-2.3",
    ],
)
def test_every_spelling(spelling):
    assert parse_form(spelling, 50) == (2, -2, 3)


def test_missing_terms_and_coefficients():
    assert [parse_form(text, 9) for text in ("xy", "-x^2+y^2", "0x^2")] == [
        (0, 1, 0),
        (-1, 0, 1),
        (0, 0, 0),
    ]


@pytest.mark.parametrize(
    "spelling",
    [
        *(
            [],
            [1, 2],
            [1, 2, 3, 4],
            [1, True, 3],
            [1, None, 3],
            [[1], 2, 3],
            {"a": 1, "b": 2},
            5,
            None,
        ),
        *("", "1,2", "1,,3", "1,000,2,3", "[1,2,3)", "1.5,2,3", "1_0,2,3", "٣,2,1", "0x10,1,1"),
        *(
            "x^3 + y^2",
            "x + y",
            "x^2 + 1",
            "x^2 y^2",
            "x^2 +",
            "2x^2 3y^2",
            "x^22",
            "x^2/2",
            "*x^2",
        ),
        *("x^2 + 2z^2", "1.5x^2", "(x+y)^2", "-21.2.2.3", "__import__('os').system('x')"),
    ],
)
def test_what_is_no_form(spelling):
    with pytest.raises(InvalidInput):
        parse_form(spelling, 50)


@given(st.text("0123456789xy^*+-−²,.;[]()<> Qfbe", max_size=25))
def test_any_text_is_a_form_or_a_clear_refusal(text):
    try:
        assert isinstance(parse_form(text, 50), Form)
    except Problem as problem:
        assert problem.status == 422  # noqa: PT017


@pytest.mark.parametrize(
    ("json", "value"),
    [
        ("2.0", 2),
        ("1e3", 1000),
        ("-0.0", 0),
        ("12.5e1", 125),
        ('"2.0"', 2),
        ("9007199254740992.0", 2**53),
    ],
)
def test_whole_numbers(json, value):
    assert integer(json) == value


@pytest.mark.parametrize(
    ("json", "message"),
    [
        ("1.9", "not an integer"),
        ("1.00000000000000000001", "not an integer"),
        ("1e-999999999999999999999", "not an integer"),
        ("true", "not true"),
        ("null", "not null"),
        ("9007199254740993.0", "probably lost"),
        ("1e999999999999999999999", "as a string"),
        ('"1.23457E+21"', "probably lost"),
        ('"1.000"', "ambiguous"),
    ],
)
def test_refused_numbers(json, message):
    with pytest.raises(InvalidInput, match=message):
        integer(json)


@pytest.mark.parametrize("length", [50, 700, 5000])
def test_the_limit_on_digits_is_exact(length):
    for spell in ("{}", '"{}"', "-{}", '"-{}"'):
        assert abs(integer(spell.format("9" * length), length)) == 10**length - 1
        with pytest.raises(LimitExceeded, match=f"TOPOGRAPH_MAX_DIGITS={length}"):
            integer(spell.format("1" + "0" * length), length)


def test_rationals_are_exact():
    values = exact_json.decode(b'[0.1, "16/3", "-2.5e-3", 7, "4/-6"]')
    assert [str(parse_rational(v, 50)) for v in values] == ["1/10", "16/3", "-1/400", "7", "-2/3"]


@pytest.mark.parametrize(
    "data", [b"{", b"NaN", b"[" * 100_000, b'"\xff"', b"{'a': 1}", b'{"a":1,"a":2}']
)
def test_malformed_json(data):
    with pytest.raises(MalformedRequest):
        exact_json.decode(data)


def test_integer_modes():
    value = {"form": Form(1, 2**53, -(10**5000)), "total": 3, "text": "\ud800"}
    long = b"-1" + b"0" * 5000
    expected = {
        None: b'{"form":[1,"9007199254740992","%s"],"total":3,"text":"?"}' % long,
        "string": b'{"form":["1","9007199254740992","%s"],"total":3,"text":"?"}' % long,
        "number": b'{"form":[1,9007199254740992,%s],"total":3,"text":"?"}' % long,
    }
    for mode, text in expected.items():
        assert (
            exact_json.encode(value, mode) == exact_json.restyle(expected["number"], mode) == text
        )
