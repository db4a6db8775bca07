"""The generators of an ideal, each as [t, u] for (t + u√D)/2 or as text."""

import re
from typing import Any

from service.arithmetic import effort
from service.arithmetic.forms.ideals import Element
from service.arithmetic.integers import brief, exact_root
from service.errors import InvalidInput
from service.notation import brackets, doubts
from service.notation.grammar import variables
from service.notation.grammar.typography import plain_math
from service.notation.numbers import parse_integer, require_short
from service.notation.quoting import quoted
from service.notation.surds import looks_irrational, parse_surd

_SUM_OF_BRACKETS = re.compile(r"[)⟩]\s*+\+\s*+[(⟨]")
_AFTER_A_FACTOR = re.compile(r"\s*+(?:\^[{(]?(?P<exponent>[0-9]{1,7}+)[})]?)?\s*+\*?\s*+")
_TWO_READINGS = (
    "Two integers could be two generators, or the one generator (t + u√D)/2. "
    'Give the former as ["6", "2"], and the latter as [[6, 2]].'
)


def _of_pair(given: list[Any], discriminant: int, most_digits: int) -> Element:
    if len(given) != 2:
        raise InvalidInput('Give it as text, such as "1 + sqrt(-5)", or as [t, u] for (t + u√D)/2.')
    t, u = (parse_integer(n, most_digits) for n in given)
    if (t - u * discriminant) % 2:
        raise InvalidInput(
            "[t, u] is (t + u√D)/2, which lies in the order only if t ≡ uD mod 2. "
            "An integer n is [2n, 0]."
        )
    return t, u


def _of_number(given: Any, discriminant: int, most_digits: int) -> Element:
    p, q, d, r = parse_surd(given, most_digits)
    outside = f"{quoted(str(given))} is not in the order of discriminant {brief(discriminant)}"
    if (root := exact_root(d * discriminant)) is None:
        raise InvalidInput(f"{outside}, nor in its field. Check the root, and D.")
    # √d is root/|D| times √D.
    (t, t_rest), (u, u_rest) = divmod(2 * p, r), divmod(2 * q * root, r * abs(discriminant))
    if t_rest or u_rest or (t - u * discriminant) % 2:
        raise InvalidInput(
            f"{outside}, which has the (t + u√D)/2 with integers t ≡ uD mod 2. "
            "Give a multiple, or the D of a larger order."
        )
    return t, u


def _factors_in(text: str) -> list[tuple[str, str]]:
    """(bracket, exponent) for each factor, if the text is nothing but a product of brackets."""
    try:
        groups = [(start, end) for start, end, _ in brackets.outer_marks(text, "(?!)")]
    except brackets.Unbalanced:
        return []
    groups = [(start, end) for start, end in groups if not text[:start].endswith("^")]
    starts = [start for start, _ in groups] + [len(text)]
    gaps = [_AFTER_A_FACTOR.fullmatch(text, end, starts[k]) for k, (_, end) in enumerate(groups, 1)]
    if starts[0] or None in gaps:
        return []
    return [
        (text[start:end], gap["exponent"] or "1")
        for (start, end), gap in zip(groups, gaps, strict=True)
        if gap
    ]


def _listed_in(text: str, most_digits: int) -> list[str]:
    """A text may be a whole ideal, such as (9, 2 + 2√10)."""
    require_short(text, most_digits)
    whole = variables.without_head(plain_math(text))
    if _SUM_OF_BRACKETS.search(whole) and _factors_in(whole.replace("+", "*")):
        raise InvalidInput(
            f"{quoted(text)} could be a sum of numbers or of ideals. For the ideals, list all "
            "their generators. For the numbers, leave the brackets out."
        )
    try:
        parts = [part.strip() for part in brackets.split(brackets.inside(whole) or whole, ",")]
    except brackets.Unbalanced:
        return [text]
    if len(parts) == 2 and not looks_irrational(whole):
        raise InvalidInput(_TWO_READINGS)
    return parts if len(parts) > 1 else [text]


def _generators(given: Any, discriminant: int, most_digits: int) -> list[Element]:
    items, elements = given if isinstance(given, list) else [given], []
    for position, item in enumerate(effort.steps(items), 1):
        try:
            if isinstance(item, list):
                elements.append(_of_pair(item, discriminant, most_digits))
            else:
                texts = _listed_in(item, most_digits) if isinstance(item, str) else [item]
                elements += [_of_number(text, discriminant, most_digits) for text in texts]
        except InvalidInput as fault:
            # Alternatives would stand for one item, and the field takes a list.
            raise InvalidInput(f"Item {position}: {fault.detail}") from None
    are_integers = not any(u for _, u in elements) and not any(type(n) is list for n in items)
    if len(items) == 2 and are_integers:
        if not all(isinstance(item, str) for item in items):
            raise InvalidInput(_TWO_READINGS)
        doubts.note("Two integers were read as two generators. For (t + u√D)/2, send [[t, u]].")
    return elements


def parse_ideal(given: Any, discriminant: int, most_digits: int) -> list[tuple[list[Element], int]]:
    """As a product: the generators of each factor, and its exponent.

    >>> parse_ideal("(9, 2 + 2√10)^2", 40, 10), parse_ideal([[4, 2], "3"], 40, 10)
    ([([(18, 0), (4, 2)], 2)], [([(4, 2), (6, 0)], 1)])
    """
    text, factors = given[0] if isinstance(given, list) and len(given) == 1 else given, []
    if isinstance(text, str) and "," in text:
        require_short(text, most_digits)
        factors = _factors_in(variables.without_head(plain_math(text)))
    return [
        (_generators(factor, discriminant, most_digits), parse_integer(exponent, 7))
        for factor, exponent in factors or [(given, "1")]
    ]
