"""Matrices, paths and river words."""

import re
from itertools import islice
from typing import Any

from service.arithmetic.forms.matrices import Matrix, Path
from service.errors import InvalidInput
from service.notation import brackets
from service.notation.grammar import variables
from service.notation.grammar.typography import plain_math
from service.notation.numbers import decimal_parts, parse_integer, require_short

# A path is read in a web thread, which cannot be stopped.
_MOST_SPELT = 100_000
_LETTERS = str.maketrans("01lr", "LRLR", " \t\r\n·")
_LATEX = re.compile(r"\\begin\{([pb]?matrix)\}(.*?)(?:\\\\\s*+)?\\end\{\1\}", re.DOTALL)


def _entries(row: str) -> list[str]:
    return [
        entry.strip() for entry in islice(brackets.split(row, "," if "," in row else r"\s+"), 3)
    ]


def _rows_in(text: str) -> list[list[str]]:
    if latex := _LATEX.fullmatch(text := variables.without_head(plain_math(text, False))):
        text = "[" + latex[2].replace("\\\\", ";").replace("&", ",") + "]"
    inner = brackets.inside(plain_math(text))
    if inner is None:
        return []
    if ";" in inner:
        return [_entries(row.strip()) for row in islice(brackets.split(inner, ";"), 3)]
    return [_entries(brackets.inside(row) or "") for row in _entries(inner)]


def two_by_two(value: Any, most_digits: int) -> list[Any] | None:
    """The four entries, not yet read, if the value has the shape of a 2×2 matrix.

    >>> two_by_two("[1, 2; 3, 4]", 10)
    ['1', '2', '3', '4']
    """
    if isinstance(value, str):
        require_short(value, most_digits)
        try:
            value = _rows_in(value)
        except brackets.Unbalanced:
            return None
    return [*value[0], *value[1]] if _is_pair(value) and all(map(_is_pair, value)) else None


def parse_matrix(value: Any, most_digits: int) -> Matrix:
    entries = two_by_two(value, most_digits)
    if entries is None:
        raise InvalidInput(
            'A matrix is two rows of two integers, as in [[1, -1], [3, -2]] or "[1, -1; 3, -2]".'
        )
    return Matrix(*(parse_integer(entry, most_digits) for entry in entries))


def parse_path(value: Any, most_digits: int) -> Path:
    if not isinstance(value, list) or not all(
        _is_pair(step) and step[0] in ("L", "R", "S") for step in value
    ):
        raise InvalidInput(
            'A path is a list of steps in L, R and S, as in [["R", 2], ["L", 1], ["S", 1]].'
        )
    spelt = (exponent for _, exponent in value if isinstance(exponent, str))
    if sum(len(text) for text in spelt if not decimal_parts(text.strip())) > _MOST_SPELT:
        raise InvalidInput("The path has too many expressions. Write its exponents out.")
    # In place, since a path may have a million steps and a copy would double its memory.
    for index, (letter, exponent) in enumerate(value):
        value[index] = (letter, parse_integer(exponent, most_digits))
    return value


def parse_word(value: Any) -> str:
    """A river's letters as L and R, from those or from 0 and 1."""
    if not isinstance(value, str) or (word := value.translate(_LETTERS)).strip("LR"):
        raise InvalidInput('A word is a string of L and R, or of 0 and 1, as in "LLRLR".')
    return word


def _is_pair(value: Any) -> bool:
    return isinstance(value, list) and len(value) == 2
