"""Conditions beside an equation. Only that both variables be integers, or positive, can be met."""

import re

from service.errors import InvalidInput
from service.notation.grammar.parser import VARIABLE, variable_name
from service.notation.quoting import quoted

_AND = r"(?:&&?|∧|\\land\b|\\wedge\b|\b(?:and|with|where|for)\b|[,;])"
_JOIN = rf"{_AND}(?:\s*+{_AND})?"
_NAMES = rf"{VARIABLE}(?:\s*+,\s*+{VARIABLE})?"
_PLUS = r"(?:[_^]\{?(?:\+|>\s*+0)\}?)"
_LISTED = rf"{VARIABLE}\s*+(?:,|and)\s*+{VARIABLE}"
_CLAUSE = (
    rf"(?:{_NAMES}\s*+(?:(?:>|\\gt)\s*+0|(?:>=|≥|\\geq?)\s*+1|(?:∈|\\in\b)\s*+ZZ?{_PLUS}?)"
    rf"|(?:0\s*+(?:<|\\lt\b)|1\s*+(?:<=|≤|\\leq?\b))\s*+{_NAMES}"
    rf"|{_LISTED}\s++(?:are\s++)?(?:positive\s++)?integers|(?:positive\s++)?integers\s++{_LISTED})"
)
_BRACKETED = rf"(?:{_CLAUSE}|\(\s*+{_CLAUSE}(?:\s*+{_JOIN}\s*+{_CLAUSE})?\s*+\))"
_MET = re.compile(
    rf"(?:{_JOIN}|\bin\b|(?<=\s\s)|(?<=\s)(?=\())\s*+{_BRACKETED}(?=\s*+(?:{_AND}|[\]}})]|$))"
    rf"|(?:^|(?<=[\[{{]))(?:\s*+{_BRACKETED}\s*+{_JOIN})+"
)
_SAYS_POSITIVE = re.compile(r"[<>≤≥+]|\\[lg][et]|positive")
_WORDS = re.compile(r"\\[a-z]++|[a-z]{2,}+|ZZ?")
_RELATION = re.compile(
    r"&&|[<>≤≥≠≡∈]|!=|\\(?:[lgn]eq?|[lg]t|in|equiv|[pb]?mod)\b|\(?\b(?:mod|integers)\b"
)
_UP_TO_THE_LAST_AND = re.compile(rf".*{_AND}", re.DOTALL)
_END_OF_AN_ARGUMENT = re.compile(r"}?,\s*+{")
_LONGEST_CONDITIONS = 300


def _without_those_met(text: str, names: set[str]) -> str:
    def taken(found: re.Match[str]) -> str:
        for clause in filter(_SAYS_POSITIVE.search, re.findall(_CLAUSE, found[0])):
            names.update(map(variable_name, re.findall(VARIABLE, _WORDS.sub(" ", clause))))
        return ""

    if len(text) <= 2 * _LONGEST_CONDITIONS:
        return _MET.sub(taken, text)
    # Conditions stand at an end, and a long number between them need not be searched.
    kept = "\0".join((text[:_LONGEST_CONDITIONS], text[-_LONGEST_CONDITIONS:]))
    head, _, tail = _MET.sub(taken, kept).partition("\0")
    return head + text[_LONGEST_CONDITIONS:-_LONGEST_CONDITIONS] + tail


def split_conditions(text: str) -> tuple[str, set[str], bool]:
    """The equation alone, the variables that are to be positive, and whether it had conditions.

    >>> split_conditions("x^2 = 2y^2 + 1 && y > 0")
    ('x^2 = 2y^2 + 1', {'y'}, True)
    """
    names: set[str] = set()
    if has_any := _RELATION.search(text) is not None:
        text = _without_those_met(text, names).strip()
    if other := _RELATION.search(text):
        before = _UP_TO_THE_LAST_AND.match(text[: other.end()])
        rest = text[before.end() if before else other.start() :]
        shown = quoted(_END_OF_AN_ARGUMENT.split(rest, 1)[0].strip())
        raise InvalidInput(
            f"it has the condition {shown}, and the only one that can be met is x > 0 && y > 0"
        )
    return text, names, has_any
