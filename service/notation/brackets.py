"""Cutting text at the separators that stand outside all brackets and quotes."""

import re
from collections.abc import Iterator
from functools import cache

CLOSERS = {"[": "]", "(": ")", "<": ">", "⟨": "⟩", "{": "}"}

_QUOTED = r""""(?:[^"\\\n]|\\.)*+"|(?<![\w')])'[^'\n]*+'"""
_OPEN, _CLOSE = r"\[(<⟨{", r"\])>⟩}"
# A group with none inside is passed over in one step, and most groups are such.
_FLAT = "|".join(
    rf"{re.escape(left)}[^{_OPEN}{_CLOSE}\"']*+{re.escape(right)}"
    for left, right in CLOSERS.items()
)
_ANY = re.compile(f"[{_OPEN}{_CLOSE}]")
_DEEPEST = 100


class Unbalanced(ValueError):
    """A bracket without its partner, at `position`."""

    def __init__(self, position: int) -> None:
        self.position = position


@cache
def _marks(separators: str) -> re.Pattern[str]:
    return re.compile(rf"({_FLAT})|({_QUOTED})|([{_OPEN}])|([{_CLOSE}])|({separators})")


def outer_marks(text: str, separators: str, start: int = 0) -> Iterator[tuple[int, int, bool]]:
    """(start, end, is a group) of each outermost group, and of each separator between them."""
    opened: list[int] = []
    for mark in _marks(separators).finditer(text, start):
        if mark.lastindex == 3:
            opened.append(mark.start())
            if len(opened) > _DEEPEST:
                raise Unbalanced(opened[0])
        elif mark.lastindex == 4:
            if not opened or CLOSERS[text[opened[-1]]] != mark[0]:
                raise Unbalanced(mark.start())
            first = opened.pop()
            if not opened:
                yield first, mark.end(), True
        elif not opened and mark.lastindex != 2:
            yield mark.start(), mark.end(), mark.lastindex == 1
    if opened:
        raise Unbalanced(opened[0])


def split(text: str, separators: str) -> Iterator[str]:
    """
    >>> list(split("f(x, y), [1, 2], 'a,b'", ","))
    ['f(x, y)', ' [1, 2]', " 'a,b'"]
    """
    done = 0
    for start, end, is_group in outer_marks(text, separators):
        if not is_group:
            yield text[done:start]
            done = end
    yield text[done:]


def inside(text: str) -> str | None:
    """What stands between the brackets, if one pair holds the whole text."""
    if len(text) < 2 or CLOSERS.get(text[0]) != text[-1]:
        return None
    try:
        _, end, _ = next(outer_marks(text, "(?!)"))
    except Unbalanced:
        return None
    return text[1:-1].strip() if end == len(text) else None


def is_balanced(text: str) -> bool:
    if not _ANY.search(text):
        return True
    try:
        for _ in outer_marks(text, "(?!)"):
            pass
    except Unbalanced:
        return False
    return True
