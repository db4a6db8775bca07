import pytest

from service.errors import InvalidInput
from service.notation.equations import parse_equation


@pytest.mark.parametrize(
    "text",
    [
        "x^2 - 2y^2 = 1 && x > 0 && y > 0",
        "x^2 - 2y^2 = 1, x, y > 0",
        "x > 0 and y > 0 and x^2 - 2y^2 = 1",
        "x^2 - 2y^2 = 1 with x ≥ 1, 0 < y",
        "x^2 - 2y^2 = 1 (x, y > 0)",
        r"x^2 - 2y^2 = 1, \quad x, y \geq 1",
        r"x^2 - 2y^2 = 1 \land x > 0 \land y > 0",
        "Solve[x^2 - 2 y^2 == 1 && x > 0 && y > 0, {x, y}, Integers]",
        "FindInstance[{x^2 - 2 y^2 == 1, x > 0, y > 0}, {x, y}, Integers]",
        "Solve[x^2 - 2 y^2 == 1, {x, y}, PositiveIntegers]",
        f"x^2 - 2y^2 = {'1 * ' * 200}1 && x > 0 && y > 0",
    ],
    ids=lambda text: text[:70],
)
def test_a_text_may_ask_for_positive_solutions(text):
    assert parse_equation(text, 50) == ([1, 0, -2, 0, 0, -1], ["x", "y"], True)


@pytest.mark.parametrize(
    "condition", ["x > 0", "x >= 0", "x > 1", "x + y > 0", "x > y", "0 < x < 9", "z > 0", "x > 0.5"]
)
def test_any_other_condition_is_refused_by_name(condition):
    beside = "" if condition == "x > 0" else " && y > 0"
    with pytest.raises(InvalidInput) as refusal:
        parse_equation(f"x^2 - 2y^2 = 1{beside} && {condition}", 50)
    assert condition in refusal.value.detail.split("it has the condition")[1].split(", and the")[0]


def test_each_reading_keeps_the_conditions():
    for text in ("x2 - 2y2 = 1, x, y > 0", "x^2 - 2y^2 = ±1, x, y > 0", "x + 1/y = 2, x, y > 0"):
        with pytest.raises(InvalidInput) as refusal:
            parse_equation(text, 50)
        assert {parse_equation(one, 50)[2] for one in refusal.value.members["alternatives"]} == {
            True
        }


@pytest.mark.parametrize(
    ("text", "coefficients", "names"),
    [
        ("z^2 = x^2 + 2xy + 3y^2 + 4xz + 5yz", [-1, -2, -3, -4, -5, 1], "xyz"),
        ("f(w, v, u) = u^2 + 2vw - 3w^2", [-3, 2, 0, 0, 0, 1], "wvu"),
        ("Solve[a^2 + b^2 == 3 c^2, {c, a, b}, Integers]", [-3, 0, 1, 0, 0, 1], "cab"),
        ("x^2/2 + y^2 = 1", [1, 0, 2, 0, 0, -2], "xy"),
    ],
)
def test_an_equation_for_rational_points(text, coefficients, names):
    assert parse_equation(text, 50, is_rational=True)[:2] == (coefficients, [*names])
