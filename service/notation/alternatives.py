"""Text with several readings. It is refused, and the refusal offers a text for each reading."""

import re
from collections.abc import Callable, Iterable
from itertools import product

from service.errors import InvalidInput

Parse = Callable[[str], object]

_MOST_SIGNS = 3
_DOUBLE_SIGN = re.compile(r"[±∓]\s*+")
_HEX_OR_BARE_DIGITS = re.compile(
    r"(?<![0-9])0[xX][0-9a-fA-F]++|(?P<base>[A-Za-zα-ω)])(?P<gap> ?)(?P<digits>[0-9]++)"
)
_SURELY_A_SUBSCRIPT = re.compile(r"_|[A-Za-zα-ω](?:[01]|[0-9]++\s*+(?:\^|\*\*))")


def accepted(texts: Iterable[str], parse: Parse) -> list[str]:
    """Those that can be read. One that has several readings itself gives way to them."""
    found = []
    for text in texts:
        try:
            parse(text)
            found.append(text)
        except InvalidInput as fault:
            found += fault.members.get("alternatives", ())
    return list(dict.fromkeys(found))


def has_double_sign(text: str) -> bool:
    return "±" in text or "∓" in text


def _with_signs(text: str, pluses: Iterable[bool]) -> str:
    chosen = iter(pluses)

    def sign(found: re.Match[str]) -> str:
        is_plus = next(chosen) == found[0].startswith("±")
        begins_a_value = text[: found.start()].rstrip()[-1:] in "=,;([{<⟨*"
        if begins_a_value:
            return "" if is_plus else "-"
        return ("+" if is_plus else "-") + found[0][1:]

    return _DOUBLE_SIGN.sub(sign, text)


def refuse_double_signs(text: str, parse: Parse) -> None:
    """Where there is a ∓ the signs go together. Several ± alone may or may not.

    `each_is_meant` says that the text stands for all of its alternatives, and not for one.
    """
    if not has_double_sign(text):
        return
    count, are_linked = text.count("±") + text.count("∓"), "∓" in text
    if count > _MOST_SIGNS:
        raise InvalidInput(f"it has more than {_MOST_SIGNS} signs ±, so write each case out")
    choices = (
        [(plus,) * count for plus in (True, False)]
        if are_linked
        else list(product((True, False), repeat=count))
    )
    texts = [_with_signs(text, pluses) for pluses in choices]
    if not (readings := accepted(texts, parse)):
        parse(texts[0])  # which says what is wrong besides the sign
    raise InvalidInput(
        "its ± stands for more than one, so ask about each sign",
        alternatives=readings,
        **({"each_is_meant": True} if readings == texts and len(texts) == 2 else {}),
    )


def may_have_lost_superscripts(text: str) -> bool:
    """Whether the 2 of x2 could be an exponent, which it is not beside x1, x_3 or x3^2.

    >>> [may_have_lost_superscripts(text) for text in ("x2 - 7y2", "x1 + x2", "x2 + x3")]
    [True, False, False]
    """
    names = {
        (found["base"], found["digits"])
        for found in _HEX_OR_BARE_DIGITS.finditer(text)
        if found["base"]
    }
    letters = [base for base, _ in names]
    without_hex = _with_mark(text, "")
    return (
        bool(names)
        and len(set(letters)) == len(letters)
        and all(len(digits) == 1 for _, digits in names)
        and not _SURELY_A_SUBSCRIPT.search(without_hex)
    )


def _with_mark(text: str, mark: str) -> str:
    """Without a mark, hexadecimal numbers are dropped instead."""
    return _HEX_OR_BARE_DIGITS.sub(
        lambda found: (
            f"{found['base']}{mark}{found['digits']}" if found["base"] else found[0] * bool(mark)
        ),
        text,
    )


def with_superscripts(text: str) -> str:
    return _with_mark(text, "^")


def with_subscripts(text: str) -> str:
    return _with_mark(text, "_")
