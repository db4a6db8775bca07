"""People's values, as messages show them."""

from collections.abc import Sequence
from typing import Any

from service.notation.exact_json import Numeral


def quoted(text: str) -> str:
    """Someone's text, cut short enough for a message."""
    return repr(text if len(text) <= 40 else f"{text[:37]}...")


def described(value: Any) -> str:
    if isinstance(value, str | Numeral):
        return quoted(value) if isinstance(value, str) else quoted(value.text).strip("'")
    if isinstance(value, list | tuple):
        return f"a list of {len(value)}"
    if isinstance(value, dict):
        return "an object"
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    return "a number"


def listed(words: Sequence[object], most: int = 5) -> str:
    """
    >>> listed("ab"), listed(range(1, 9))
    ('a and b', '1, 2, 3, 4, 5 and 3 more')
    """
    shown = [*map(str, words[:most]), *[f"{len(words) - most} more"] * (len(words) > most)]
    return " and ".join(filter(None, (", ".join(shown[:-1]), shown[-1])))
