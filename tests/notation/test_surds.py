import random
from fractions import Fraction

import pytest
import sympy

from service.arithmetic.reduction.continued_fractions import convergents, expand, value_of
from service.arithmetic.reduction.surds import root_of, surd
from service.errors import InvalidInput, LimitExceeded
from service.notation.surds import parse_surd
from tests.support.mathematics import LIMITS


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(-5 + sqrt(17))/4", "(-5 + sqrt(17))/4"),
        (r"$$\frac{1+\sqrt5}{2}.$$", "(1 + sqrt(5))/2"),
        ("1/2 (1 + Sqrt[5])", "(1 + sqrt(5))/2"),
        ("1/2+1/2*5^(1/2)", "(1 + sqrt(5))/2"),
        ("x = 2/(√5 − 1)", "(1 + sqrt(5))/2"),
        ("1 + √5/2", "(2 + sqrt(5))/2"),
        ("9 + 11√−5", "9 + 11*sqrt(-5)"),
        ("1 + sqrt(13)*I", "1 + sqrt(-13)"),
        ("(1+13j)", "1 + 13*sqrt(-1)"),
        ("sqrt(-2)*sqrt(-3)", "-sqrt(6)"),
        ("sqrt(-4) + i", "3*sqrt(-1)"),
        ("sqrt(8) - sqrt(2) + sqrt(1/2)", "(3*sqrt(2))/2"),
        ("(1 + sqrt(2))^-10", "3363 - 2378*sqrt(2)"),
        ("sqrt(9) + sqrt(0)", "3"),
        ("-0.25", "-1/4"),
    ],
)
def test_a_surd_as_people_write_it(text, expected):
    assert parse_surd(text, 50).simplified().text() == expected


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(2) + sqrt(3)",
        "sqrt(1 + sqrt(2))",
        r"\sqrt[3]{2}",
        "2^(1/3)",
        "√-5^2",
        "1/(sqrt(8) - 2sqrt(2))",
        "1 + 2w",
        "pi",
        "1.5 + sqrt(2)",
        "sqrt",
        "0^-1",
    ],
)
def test_what_is_no_surd_is_refused(text):
    with pytest.raises(InvalidInput):
        parse_surd(text, 50)


def test_two_readings_and_a_huge_power():
    for text, readings in (
        ("1/2√3", ["(sqrt(3))/2", "(sqrt(3))/6"]),
        ("1 ± √2", ["1 + √2", "1 - √2"]),
    ):
        with pytest.raises(InvalidInput) as refusal:
            parse_surd(text, 50)
        assert refusal.value.members["alternatives"] == readings
    with pytest.raises(LimitExceeded):
        parse_surd("(1 + √2)^(10^15)", 50)


def test_whatever_sympy_prints_is_read_as_it_means_it():
    generator = random.Random(1)
    for _ in range(100):
        p, q, d = (generator.randint(-30, 30) for _ in range(3))
        number = (p + q * sympy.sqrt(d)) / generator.randint(1, 12)
        for text in (str(number), sympy.latex(number)):
            found = parse_surd(text, 50)
            assert sympy.expand((found.p + found.q * sympy.sqrt(found.d)) / found.r - number) == 0


def test_continued_fractions_go_both_ways():
    generator = random.Random(2)
    for _ in range(3000):
        p, q, d, r = (generator.randint(*span) for span in ((-30, 30), (-3, 3), (0, 60), (1, 12)))
        z = surd(p, q, d, r).simplified()
        found = expand(z, LIMITS)
        assert value_of(found.terms, found.period or []) == z == root_of(z.form(), 1).simplified()
        terms = (found.terms + (found.period or []) * 6)[:6]
        folded = Fraction(terms[-1])
        for term in reversed(terms[:-1]):
            folded = term + 1 / folded
        fractions = convergents(found, 6, LIMITS)
        assert (len(fractions), fractions[-1]) == (len(terms), folded.as_integer_ratio())
        assert abs(folded - (p + q * d**0.5) / r) < 1 / folded.denominator**2 + 1e-12
