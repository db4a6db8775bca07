"""An equation of degree at most 2 in two variables."""

import re
from typing import Any, NamedTuple

from service.errors import InvalidInput
from service.notation import brackets
from service.notation.grammar import parser, variables
from service.notation.grammar.typography import plain_math
from service.notation.numbers import require_short
from service.notation.quoting import described, quoted

_MONOMIALS = ((2, 0), (1, 1), (0, 2), (1, 0), (0, 1), (0, 0))
_SYMPY = re.compile(r"Eq\s*+(?=\()")
_SCIENTIFIC = re.compile(r"(?<![\w.^])[0-9][0-9.]*+[eE][-+]?[0-9]++")
_ADVICE = 'Write it as "x^2 - 61y^2 = 1".'


class Equation(NamedTuple):
    """`operands` are the long numbers that it was written with."""

    coefficients: list[int]
    variables: list[str]
    operands: list[int]


def _sides(text: str) -> list[str]:
    if (call := _SYMPY.match(text)) and (inner := brackets.inside(text[call.end() :])):
        return inner.split(",")
    return re.split("==?", text)


def parse_equation(value: Any, most_digits: int) -> Equation:
    """Without an equals sign, the polynomial equals 0.

    >>> parse_equation("n^2 = 41m - 40", 10)[:2]
    ([0, 0, 1, -41, 0, 40], ['m', 'n'])
    """
    if not isinstance(value, str):
        raise InvalidInput(f"Expected text, not {described(value)}. {_ADVICE}")
    require_short(value, most_digits)
    text = plain_math(value)
    head = text[: len(text) - len(variables.without_head(text))]
    # f(u, v) = names the variables, but y = is one side of the equation.
    head = head if "," in head else ""
    try:
        sides = _sides(text[len(head) :])
        if len(sides) > 2:
            raise InvalidInput("it has more than one equals sign")
        if number := _SCIENTIFIC.search(text):
            raise InvalidInput(
                f"{quoted(number[0])} could be a power of 10 or a multiple of a variable e, "
                "so write 10^ or *e"
            )
        for side in sides:
            variables.unordered(side, most_digits)
        difference = "-".join(f"({side})" for side in sides)
        terms, names = variables.ordered(head + difference, most_digits)
        if not terms.keys() <= {*_MONOMIALS}:
            raise InvalidInput(f"it has degree {max(map(sum, terms))}, and at most 2 is solved")
    except InvalidInput as fault:
        raise InvalidInput(f"{quoted(value)} cannot be solved: {fault.detail}. {_ADVICE}") from None
    operands = parser.operands(
        difference.lower() if names == ["x", "y"] else difference, most_digits
    )
    return Equation([terms.get(monomial, 0) for monomial in _MONOMIALS], names, operands)


def is_equation(value: Any, most_digits: int) -> bool:
    """Whether something that is no form could be sent as an equation."""
    if isinstance(value, list):
        return len(value) == len(_MONOMIALS)
    try:
        return any(parse_equation(value, most_digits).coefficients[:3])
    except InvalidInput:
        return False
