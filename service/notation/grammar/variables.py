"""Which of a polynomial's two variables is the first."""

import re
from collections.abc import Iterable, Sequence

from service.errors import InvalidInput
from service.notation.grammar import parser
from service.notation.grammar.parser import VARIABLE, Polynomial, variable_name
from service.notation.quoting import listed

# f(x, y) =, or just q =. Two letters would be a product, and the text an equation.
_HEAD = re.compile(
    rf"(?P<name>[A-Za-z]{{3}}\w{{0,30}}+|(?:{VARIABLE}|[Α-Ω])'?)\s*+"
    rf"(?:\(\s*+(?P<first>{VARIABLE})\s*+,\s*+(?P<second>{VARIABLE})\s*+\)\s*+)?:?=\s*+"
)
_ONLY_X_AND_Y = re.compile(r"[xyXY\W0-9]*+")


def without_head(text: str) -> str:
    head = _HEAD.match(text) if "=" in text else None
    return text[head.end() :] if head else text


def in_order(names: Iterable[str]) -> list[str]:
    """By letter, and then by subscript.

    >>> in_order(["x10", "x9", "n"])
    ['n', 'x9', 'x10']
    """
    return sorted(names, key=lambda name: (name[0].lower(), len(name), name[1:]))


def unordered(text: str, most_digits: int) -> Polynomial:
    # Beside x and y, a capital X is a slip of the shift key and no third variable.
    return parser.polynomial(text.lower() if _ONLY_X_AND_Y.fullmatch(text) else text, most_digits)


def ordered(text: str, most_digits: int, pair: Sequence[str] = ("x", "y")) -> Polynomial:
    """With exactly two variables: as the text's head states, else as `in_order` puts them.

    A polynomial in one variable belongs to `pair`.

    >>> ordered("f(v, u) = 2u^2 + v^2", 10)
    Polynomial(terms={(0, 2): 2, (2, 0): 1}, variables=['v', 'u'])
    """
    head = _HEAD.match(text) if "=" in text else None
    body = text[head.end() :] if head else text
    if head and head["first"]:
        terms, found = parser.polynomial(body, most_digits)
        names = [variable_name(head[place]) for place in ("first", "second")]
        if names[0] == names[1] or not set(found) <= set(names):
            raise InvalidInput(f"it does not keep to its two variables {listed(names)}")
    else:
        terms, found = unordered(body, most_digits)
        names = _usual_order(found, pair)
    if head and variable_name(head["name"]) in found:
        raise InvalidInput("it is an equation")
    if found and found[0] != names[0]:
        terms = {(j, i): n for (i, j), n in terms.items()}
    return Polynomial(terms, names)


def _usual_order(found: list[str], pair: Sequence[str]) -> list[str]:
    if len(found) == 2:
        if found[0].lower() == found[1].lower():
            raise InvalidInput(
                f"{listed(found)} have no order, so begin with f({', '.join(found)}) ="
            )
        return in_order(found)
    if set(found) <= set(pair):
        return list(pair)
    raise InvalidInput(
        f"{found[0]} could be the first variable or the second, so name both, as in f(u, v) = …"
    )
