"""Integers and rationals, from JSON values and from text."""

import re
from typing import Any

import gmpy2

from service.arithmetic.integers import Rational, fit, from_decimal, longer_than, rational
from service.errors import InvalidInput, LimitExceeded
from service.notation.exact_json import Numeral

_MPZ = type(gmpy2.mpz())
_PLAIN = str.maketrans("−–‒﹣－０１２３４５６７８９，", "-----0123456789,")
_DECIMAL = re.compile(r"([+-]?)([0-9]*+)(?:\.([0-9]*+))?(?:[eE]([+-]?[0-9]++))?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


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


def plain_signs(text: str) -> str:
    return text if text.isascii() else text.translate(_PLAIN)


def _too_long(most_digits: int) -> LimitExceeded:
    return LimitExceeded.of("A number has too many digits", "max_digits", most_digits)


def _decimal_parts(text: str) -> tuple[str, int] | None:
    """(digits, exponent) with no zero at either end of the signed digits, if it is a decimal."""
    match = _DECIMAL.fullmatch(text)
    if match is None or not (match[2] or match[3]):
        return None
    sign, whole, fraction, power = (part or "" for part in match.groups())
    digits = (whole + fraction).lstrip("0")
    significant = digits.rstrip("0")
    if not significant:
        return "0", 0
    # Any exponent of ten digits is past every limit, so its exact value does not matter.
    size = int(power.lstrip("+-").lstrip("0")[:10] or 0)
    exponent = (-size if power.startswith("-") else size) + len(digits) - len(significant)
    return sign.strip("+") + significant, exponent - len(fraction)


def parse_integer(value: Any, most_digits: int) -> int:
    """
    >>> parse_integer(Numeral("2.0"), 10), parse_integer(" −15", 10)
    (2, -15)
    """
    if type(value) is int or type(value) is _MPZ:
        if longer_than(value, most_digits):
            raise _too_long(most_digits)
        return value
    if isinstance(value, Numeral):
        return _integer_of_numeral(value.text, most_digits)
    if not isinstance(value, str):
        raise InvalidInput(f"Expected an integer, as a number or a string, not {described(value)}.")
    text = plain_signs(value).strip()
    if _GROUPED.fullmatch(text):
        raise InvalidInput(
            f"{quoted(text)} is ambiguous: its mark may be a decimal point or a thousands "
            "separator. Write the integer with digits alone."
        )
    parts = _decimal_parts(text)
    if "e" in text.lower() and _decimal_parts(text.replace(",", ".")):
        raise InvalidInput(
            f"{quoted(text)} is in scientific notation, so digits are probably lost, as when a "
            "spreadsheet rounds a long number. Write out every digit, in a cell formatted as text."
        )
    if parts is None or parts[1] < 0:
        raise InvalidInput(f"{quoted(text)} is not an integer. Write digits with an optional sign.")
    digits, zeros = parts
    if len(digits.lstrip("-")) + zeros > most_digits:
        raise _too_long(most_digits)
    return from_decimal(digits + "0" * zeros)


def _integer_of_numeral(text: str, most_digits: int) -> int:
    if text.lstrip("-").isdigit():
        return parse_integer(text, most_digits)
    digits, zeros = _decimal_parts(text) or ("", -1)
    if len(digits) + zeros > 17 or (zeros >= 0 and abs(int(digits)) * 10**zeros > 2**53):
        raise InvalidInput(
            f"{quoted(text)} is a float above 2^53, so its digits are probably lost. "
            "Send the integer as a string, which keeps them."
        )
    if zeros < 0:
        raise InvalidInput(f"{quoted(text)} is not an integer. Send a whole number.")
    return int(digits) * 10**zeros


def parse_rational(value: Any, most_digits: int) -> Rational:
    """An integer, "p/q", or a decimal taken exactly as written.

    >>> str(parse_rational("-0.125", 10))
    '-1/8'
    """
    if not isinstance(value, str | Numeral):
        return rational(parse_integer(value, most_digits))
    text = plain_signs(value).strip() if isinstance(value, str) else value.text
    top, slash, bottom = text.partition("/")
    if slash:
        numerator, denominator = (parse_integer(part, most_digits) for part in (top, bottom))
        if denominator == 0:
            raise InvalidInput(f"{quoted(text)} divides by zero. Give a denominator other than 0.")
        return rational(numerator, denominator)
    parts = _decimal_parts(text)
    if parts is None:
        raise InvalidInput(f'{quoted(text)} is not a rational. Write it as "16/3" or "0.25".')
    digits, exponent = parts
    if max(len(digits.lstrip("-")) + max(exponent, 0), -exponent) > most_digits:
        raise _too_long(most_digits)
    scale = fit(gmpy2.mpz(10) ** abs(exponent))
    numerator = from_decimal(digits)
    return rational(numerator * scale) if exponent >= 0 else rational(numerator, scale)
