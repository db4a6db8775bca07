"""Forms, matrices, paths and river words, in the spellings that people copy."""

import re
from typing import Any

from service.arithmetic.forms import Form
from service.arithmetic.matrices import Matrix, Path
from service.errors import InvalidInput
from service.notation.numbers import described, parse_integer, plain_signs, quoted

_ADVICE = 'Write a form as [2, 2, 3], as "2,2,3" or as "2x^2 + 2xy + 3y^2".'
_BRACKETS = {"[": "]", "(": ")", "<": ">", "⟨": "⟩", "{": "}"}
_CONSTRUCTOR = re.compile(r"(qfb|binaryqf)\s*+(?=\()", re.IGNORECASE)
_LABEL = re.compile(r"-?[0-9]++(?:\.-?[0-9]++){3}")
_TERM = re.compile(
    r"\s*+(?P<signs>(?:[+-]\s*+){0,2})(?P<digits>[0-9]*+)"
    r"(?P<powers>(?:\s*+\*?\s*+[xy](?:\s*+\^\s*+[0-9])?){1,2})\s*+"
)
_POWER = re.compile(r"([xy])(?:\s*\^\s*([0-9]))?")
_POLYNOMIAL_SIGNS = str.maketrans({"²": "^2", "·": "*", "⋅": "*", "×": "*", "X": "x", "Y": "y"})
_LETTERS = str.maketrans("01lr", "LRLR", " \t\r\n·")


def parse_form(value: Any, most_digits: int) -> Form:
    """
    >>> parse_form("2x² − xy + 4y²", 10)
    Form(a=2, b=-1, c=4)
    """
    if isinstance(value, list) and len(value) == 3:
        a, b, c = value
        if type(a) is type(b) is type(c) is int and (abs(a) | abs(b) | abs(c)).bit_length() < (
            3 * most_digits
        ):
            return Form(a, b, c)
    elif isinstance(value, str):
        return _form_of_text(value, most_digits)
    elif isinstance(value, dict):
        if set(value) != {"a", "b", "c"}:
            raise InvalidInput('A form as an object has exactly the keys "a", "b" and "c".')
        value = [value[name] for name in "abc"]
    else:
        raise InvalidInput(f"A form has three coefficients, not {described(value)}. {_ADVICE}")
    return Form(*(parse_integer(coefficient, most_digits) for coefficient in value))


def _form_of_text(original: str, most_digits: int) -> Form:
    text = plain_signs(original).strip()
    if _LABEL.fullmatch(text):
        return _form_of_label(text, most_digits)
    constructor = _CONSTRUCTOR.match(text)
    text = text[constructor.end() :] if constructor else text
    for _ in range(2):
        if len(text) > 1 and _BRACKETS.get(text[0]) == text[-1]:
            text = text[1:-1].strip()
    if any(letter in text for letter in "xyXY"):
        return _form_of_polynomial(text, original, most_digits)
    separator = next((mark for mark in ";," if mark in text), None)
    parts = text.split(separator, 4)
    if constructor and len(parts) == 4 and "." in parts[3]:
        del parts[3]  # older PARI prints a distance after an indefinite form
    if len(parts) != 3:
        raise InvalidInput(f"{quoted(original)} is not a form. {_ADVICE}")
    return Form(*(parse_integer(part, most_digits) for part in parts))


def _form_of_label(text: str, most_digits: int) -> Form:
    first, *coefficients = text.split(".")
    form = Form(*(parse_integer(part, most_digits) for part in coefficients))
    if parse_integer(first, 2 * most_digits + 1) != form.discriminant():
        raise InvalidInput(f"{quoted(text)} is no label: its first part must be b² − 4ac.")
    return form


def _form_of_polynomial(text: str, original: str, most_digits: int) -> Form:
    text = text.replace("**", "^").translate(_POLYNOMIAL_SIGNS)
    coefficients, position = [0, 0, 0], 0
    for _ in range(12):
        term = _TERM.match(text, position)
        if term is None or (position and not term["signs"]):
            break
        powers = [(name, int(power or 1)) for name, power in _POWER.findall(term["powers"])]
        if sum(power for _, power in powers) != 2 or (
            not term["digits"] and term["powers"].startswith("*")
        ):
            break
        size = parse_integer(term["digits"] or "1", most_digits)
        place = sum(power for name, power in powers if name == "y")
        coefficients[place] += -size if term["signs"].count("-") % 2 else size
        position = term.end()
        if position == len(text):
            return Form(*coefficients)
    raise InvalidInput(
        f"{quoted(original)} is not a form: at {quoted(text[position:].strip())} a term in x^2, "
        f"xy or y^2 with an integer coefficient was expected. {_ADVICE}"
    )


def parse_matrix(value: Any, most_digits: int) -> Matrix:
    if not _is_pair(value) or not all(map(_is_pair, value)):
        raise InvalidInput("A matrix is two rows of two integers, as in [[1, -1], [3, -2]].")
    return Matrix(*(parse_integer(entry, most_digits) for row in value for entry in row))


def parse_path(value: Any, most_digits: int) -> Path:
    if not isinstance(value, list) or not all(
        _is_pair(step) and step[0] in ("L", "R", "S") for step in value
    ):
        raise InvalidInput(
            'A path is a list of steps in L, R and S, as in [["R", 2], ["L", 1], ["S", 1]].'
        )
    return [(letter, parse_integer(exponent, most_digits)) for letter, exponent in value]


def parse_word(value: Any) -> str:
    """A river's letters as L and R, from those or from 0 and 1."""
    if not isinstance(value, str) or (word := value.translate(_LETTERS)).strip("LR"):
        raise InvalidInput('A word is a string of L and R, or of 0 and 1, as in "LLRLR".')
    return word


def _is_pair(value: Any) -> bool:
    return isinstance(value, list) and len(value) == 2
