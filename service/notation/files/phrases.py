"""The forms that one piece of text holds: one, several in a list, or two by a ±."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from service.arithmetic import effort
from service.arithmetic.forms import Form
from service.errors import InvalidInput, LimitExceeded
from service.notation import alternatives, brackets
from service.notation.files.numbers import is_number, unwrapped
from service.notation.forms import parse_form
from service.notation.grammar import variables
from service.notation.grammar.typography import plain_math
from service.notation.numbers import IN_GROUPS

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*+")
_LETTERS = re.compile(r"\s*+[A-Za-z]\s*+[A-Za-z]\s*+")
_POWER = re.compile(r"[A-Za-z][_{}0-9]*+(?:\^|²|\*)")
_LABEL = re.compile(r"\$?(?:\\?\w{1,12}+\s*+=\s*+)?(-?[0-9]++)\$?\s*+(?::|->)\s*+")
_WIDE_SPACE = re.compile(r"\\q?quad\b|\\(?:text|mbox)\{\s*+and\s*+\}|\band\b")
# Stands for LaTeX's wide spaces, which `plain_math` would make as narrow as any other.
_BREAK = "¦"
_SEPARATORS = (rf"\\\\|;|{_BREAK}", ",")
_MAY_HOLD_SEVERAL = re.compile(r"[,;:>±∓\\]|and|\+/?-|-\+")
_DEEPEST = 3


class Phrase(NamedTuple):
    """`labels` are the integers that stand with the forms, as the -20 of -20: [1, 0, 5] does."""

    forms: list[str]
    labels: list[str]


def read_form(text: str) -> Form | InvalidInput | None:
    """None for a form that is too long to be worth computing here."""
    try:
        return parse_form(text, max(len(text), 100), expressions=False)
    except LimitExceeded:
        return None
    except InvalidInput as problem:
        return problem.with_traceback(None)


def is_form(cell: str) -> bool:
    """A bare product counts only as xy: ab, x1x2 or a b is more likely the name of a column."""
    cell = unwrapped(cell).rstrip(".,;")
    if (_NAME.fullmatch(cell) and cell.strip("xyXY")) or is_two_names(cell):
        return False
    return not isinstance(read_form(cell), InvalidInput)


def is_two_names(text: str) -> bool:
    return _LETTERS.fullmatch(text) is not None and text.strip().lower() not in ("xy", "yx")


def are_names_among(text: str, lines: Iterable[str]) -> bool:
    """Two letters are a product among polynomials, but among numbers they head columns."""
    if not is_two_names(text):
        return False
    with_digits = [line for line in lines if any(map(str.isdigit, line))]
    letters = set(text.lower()) - set(" \t")
    is_polynomial = (
        _POWER.search(line) and (letters == {"x", "y"} or letters & set(line.lower()))
        for line in with_digits
    )
    return bool(with_digits) and not any(is_polynomial)


def holds_forms(cell: str) -> bool:
    return is_form(cell) or phrase_in(unwrapped(cell)) is not None


def could_go_on(first: Form, second: Form) -> bool:
    """Whether the terms of the second all come after those of the first."""
    return any(not any(first[k:]) and not any(second[:k]) for k in (1, 2))


def phrase_in(text: str) -> Phrase | None:
    """None unless the whole text is forms, and more than just one.

    >>> phrase_in("-23: [1,1,6], [2,±1,3]")
    Phrase(forms=['[1,1,6]', '[2,1,3]', '[2,-1,3]'], labels=['-23'])
    """
    if not _MAY_HOLD_SEVERAL.search(text):
        return None
    text = text.strip()
    with suppress(brackets.Unbalanced):
        label = _LABEL.match(text)
        if label and (forms := _forms_in(text[label.end() :], 0)):
            return Phrase(forms, [label[1]])
        if forms := _forms_in(text, 0):
            return Phrase(forms, []) if len(forms) > 1 or not is_form(text) else None
        return _labelled_in_brackets(text)
    return None


def _labelled_in_brackets(text: str) -> Phrase | None:
    """As gp's [-20, Qfb(1, 0, 5)]."""
    parts = [part.strip() for part in brackets.split(brackets.inside(text) or "", ",")]
    labels = [part for part in parts if is_number(part) and " " not in part]
    others = [part for part in parts if part not in labels]
    if labels and len(others) == 1 and (forms := _forms_in(others[0], 1)):
        return Phrase(forms, labels)
    return None


def _forms_in(text: str, depth: int) -> list[str] | None:
    effort.checkpoint()
    marked = plain_math(_WIDE_SPACE.sub(_BREAK, unwrapped(text)), joins_rows=False)
    # Three groups of digits could be one integer, and a list of them the form.
    if IN_GROUPS.fullmatch(marked):
        return None
    if _BREAK not in marked and "\\\\" not in marked and (forms := _signs_written_out(marked)):
        return forms
    for parts in _ways_to_part(marked) if depth < _DEEPEST else ():
        found: list[str] = []
        for part in parts:
            if (forms := _forms_in(part, depth + 1)) is None:
                break
            found += forms
        else:
            return None if any(map(_continues, pairwise(parts))) else found
    return None


def _signs_written_out(text: str) -> list[str] | None:
    if not alternatives.has_double_sign(text):
        return [text] if is_form(text) else None
    fault = read_form(text)
    is_both = isinstance(fault, InvalidInput) and "each_is_meant" in fault.members
    return fault.members["alternatives"] if isinstance(fault, InvalidInput) and is_both else None


def _ways_to_part(text: str) -> Iterator[list[str]]:
    for separators in _SEPARATORS:
        parts = [part.strip(" \t\r\n,&") for part in brackets.split(text, separators)]
        if len(parts) > 1 and any(parts):
            yield [part for part in parts if part or separators == ","]
            return
    if inner := brackets.inside(variables.without_head(text)):
        yield [inner]


def _continues(parts: tuple[str, str]) -> bool:
    """Whether the second is only the rest of a polynomial that was broken at a sign."""
    if not parts[1].startswith(("+", "-")):
        return False
    first, second = map(read_form, parts)
    return isinstance(first, Form) and isinstance(second, Form) and could_go_on(first, second)
