"""Reading a certificate that anyone may have written.

A number is an exact integer, or its decimal digits. Its length, and that of every list, is held to
a bound before anything is computed from it.
"""

import json
import math
import operator
import re
from collections.abc import Sequence
from dataclasses import asdict, is_dataclass
from decimal import Decimal
from typing import Any

_DIGITS = re.compile(r"-?[0-9]+")
# `int` refuses more than 4,300 digits at once.
_DIGITS_AT_ONCE = 4000


class Refuted(ValueError):
    """The certificate does not prove what it should. That says nothing about the truth."""


class OutOfProportion(Refuted):
    """Checking it would be far more work than the question warrants."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Refuted(otherwise)


def require_at_most(size: float, most: float, what: str) -> None:
    if size > most:
        raise OutOfProportion(f"{what} is out of proportion to the question")


def plain(value: Any) -> Any:
    """Dicts and lists, from JSON text or from the client's answers."""
    if isinstance(value, str | bytes):
        try:
            return json.loads(value, parse_int=str)
        except (ValueError, RecursionError):
            raise Refuted("it is not JSON") from None
    return asdict(value) if is_dataclass(value) and not isinstance(value, type) else value


def field(record: Any, name: str) -> Any:
    record = plain(record) if is_dataclass(record) else record
    require(isinstance(record, dict) and record.get(name) is not None, f"{name} is missing")
    return record[name]


def items(value: Any, most: float) -> Sequence[Any]:
    require(isinstance(value, list | tuple), "a list is missing")
    require_at_most(len(value), most, "the length of a list")
    return value


def _value_of(digits: str) -> int:
    if len(digits) <= _DIGITS_AT_ONCE:
        return int(digits)
    half = len(digits) // 2
    return _value_of(digits[:-half]) * 10**half + _value_of(digits[-half:])


def integer(value: Any, most_bits: float) -> int:
    if isinstance(value, str | Decimal):
        text = str(value)
        require_at_most(3 * (len(text) - 2), most_bits, "a number")
        require(_DIGITS.fullmatch(text), "a number is not written as an integer")
        value = -_value_of(text[1:]) if text[0] == "-" else _value_of(text)
    require(hasattr(value, "__index__") and type(value) is not bool, "a number is no exact integer")
    n = operator.index(value)
    require_at_most(n.bit_length(), most_bits, "a number")
    return n


def natural(value: Any, most_bits: float) -> int:
    n = integer(value, most_bits)
    require(n >= 0, "a number that counts is negative")
    return n


def integers(value: Any, count: int, most_bits: float) -> tuple[int, ...]:
    require(len(items(value, count)) == count, f"a list does not have {count} numbers")
    return tuple(integer(entry, most_bits) for entry in value)


def callers_integer(value: Any) -> int:
    """One of the question. It may have any length, and be a float such as 2.0."""
    if isinstance(value, str):
        value = re.sub(r"^\+|\.0*$", "", value.strip())
    elif not hasattr(value, "__index__") and int(value) == value:
        value = int(value)
    try:
        return integer(value, math.inf)
    except Refuted:
        raise ValueError("Give each integer as a number, or as its digits.") from None
