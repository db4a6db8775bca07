"""An equation of degree at most 2 in two variables."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from service.errors import InvalidInput
from service.notation import alternatives, doubts, printing
from service.notation.equations.sides import Sides, is_code, sides_of
from service.notation.grammar import parser, variables
from service.notation.grammar.typography import plain_math
from service.notation.numbers import GROUPS_OF_THREE, require_short
from service.notation.quoting import described, listed, quoted

_MONOMIALS = ((2, 0), (1, 1), (0, 2), (1, 0), (0, 1), (0, 0))
_SCIENTIFIC = re.compile(r"(?<![\w.^])[0-9][0-9.]*+[eE][-+]?[0-9]++")
_GROUPED_NUMBER = re.compile(rf"(\^\s*+[0-9]++)|(?<![\w.]){GROUPS_OF_THREE}(?![0-9])")
_ADVICE = 'Write it as "x^2 - 61y^2 = 1".'


class Equation(NamedTuple):
    """`operands` are the long numbers that it was written with."""

    coefficients: list[int]
    variables: list[str]
    operands: list[int]


def parse_equation(value: Any, most_digits: int) -> Equation:
    """Fractions are multiplied out. Without an equals sign, the polynomial equals 0.

    >>> parse_equation("n^2 = 41m - 40", 10)[:2]
    ([0, 0, 1, -41, 0, 40], ['m', 'n'])
    """
    if not isinstance(value, str):
        raise InvalidInput(f"Expected text, not {described(value)}. {_ADVICE}")
    require_short(value, most_digits)
    text = _GROUPED_NUMBER.sub(
        lambda found: found[1] or "".join(found[0].split()), plain_math(value)
    )
    try:
        equation, warnings = _only_reading(text, most_digits, is_code(value))
    except InvalidInput as fault:
        advice = "" if "alternatives" in fault.members else f" {_ADVICE}"
        detail = f"{quoted(value)} cannot be solved as it stands: {fault.detail}.{advice}"
        raise fault.reworded(detail) from None
    alternatives.note_doubtful_signs(text)
    for warning in warnings:
        doubts.note(warning)
    return equation


def is_equation(value: Any, most_digits: int) -> bool:
    """Whether something that is no form could be sent as an equation."""
    if isinstance(value, list):
        return len(value) == len(_MONOMIALS)
    try:
        return any(parse_equation(value, most_digits).coefficients[:3])
    except InvalidInput:
        return False


def _only_reading(text: str, most_digits: int, from_a_program: bool) -> tuple[Equation, list[str]]:
    """With the warnings on it."""
    parse = partial(_only_reading, most_digits=most_digits, from_a_program=from_a_program)
    alternatives.refuse_double_signs(text, parse)
    text = alternatives.without_its_number(text, parse)
    if number := _SCIENTIFIC.search(text):
        raise InvalidInput(
            f"{quoted(number[0])} could be a power of 10 or a multiple of a variable e, "
            "so write 10^ or *e"
        )
    sides = sides_of(text)
    if len(sides.texts) > 2:
        raise InvalidInput("it has more than one equals sign")
    formula = "=".join(sides.texts)
    is_doubtful = not sides.pair and alternatives.may_have_lost_superscripts(formula)
    if is_doubtful and not from_a_program:
        _refuse_lost_superscripts(formula, parse)
    equation, warnings = _multiplied_out(sides, most_digits, parse)
    if is_doubtful:
        names = listed([name for name in equation.variables if len(name) > 1])
        warnings.append(f"The digit in {names} was read as a subscript. For a power, write ^.")
    return equation, warnings


def _refuse_lost_superscripts(text: str, parse: alternatives.Parse) -> None:
    powers = alternatives.with_superscripts(text)
    readings = alternatives.accepted([powers, alternatives.with_subscripts(text)], parse)
    advice = "so write x^2 or x_2"
    try:
        parse(powers)
    except InvalidInput as fault:
        if not readings:
            raise
        advice = advice if fault.members else f"and with exponents {fault.detail}"
    raise InvalidInput(
        "a digit after a letter could be an exponent that was lost in copying, or a subscript, "
        + advice,
        alternatives=readings,
    )


def _multiplied_out(
    sides: Sides, most_digits: int, parse: alternatives.Parse
) -> tuple[Equation, list[str]]:
    texts = sides.texts
    if not sides.pair and variables.differ_only_in_case("".join(texts).replace("\\frac", "")):
        texts = [text.lower() for text in texts]
    found = parser.difference(texts, most_digits)
    readings = [found]
    if found.has_loose_division:
        with suppress(InvalidInput):
            tight = parser.difference(texts, most_digits, divides_by_products=True)
            _equation(tight, sides.pair)
            readings.append(tight)
    if len(readings) == 1 and not found.divisors:
        warning = "In a/bc only b was read as the denominator. For a/(bc), write the brackets."
        return _equation(found, sides.pair), [warning] * found.has_loose_division
    faults = ["in a/bc the denominator could be b or bc"] * (len(readings) > 1)
    if divisors := readings[-1].divisors:
        zeros = " or ".join(f"{divisor} = 0" for divisor in divisors[:5])
        faults.append(
            "it divides by a variable, and multiplying that out may add points that are "
            f"no solutions, namely those where {zeros}"
        )
    written = [_written(_equation(reading, sides.pair)) for reading in readings]
    raise InvalidInput("; ".join(faults), alternatives=alternatives.accepted(written, parse))


def _equation(found: parser.Difference, pair: Sequence[str] | None) -> Equation:
    terms, names = variables.in_their_order(found.polynomial, pair)
    if not terms.keys() <= {*_MONOMIALS}:
        multiplied = " once it is multiplied out" * bool(found.divisors)
        degree = max(map(sum, terms))
        raise InvalidInput(f"it has degree {degree}{multiplied}, and at most 2 is solved")
    return Equation([terms.get(monomial, 0) for monomial in _MONOMIALS], names, found.operands)


def _written(equation: Equation) -> str:
    """Its variables are named first, unless the text shows them and their order."""
    (a, b, c, d, e, _), names = equation.coefficients, equation.variables
    shows_both = (a or b or d) and (b or c or e) and names == variables.in_order(names)
    text = printing.equation(equation.coefficients, names)
    if shows_both or names == ["x", "y"]:
        return text
    return f"polynomial({', '.join(map(printing.variable, names))}) = {text}"
