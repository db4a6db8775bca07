"""Text keys that are exact for any discriminant and sort as the integers do.

A key is a sign digit, a length and the digits, all complemented for D < 0. It holds digits only,
so every collation agrees on the order.
"""

import hashlib

from service.arithmetic.integers import decimal, from_decimal

# Keys that differ only in this many last digits form one block, whose rows are tallied together.
BLOCK_DIGITS = 4

_COMPLEMENT = str.maketrans("0123456789", "9876543210")
_LENGTH_DIGITS = 7
_SHORTEST = 8
# PostgreSQL cannot index more than about 2,700 bytes. Past this, a digest stands for the tail.
_LONGEST = 2000


def key_of(discriminant: int) -> str:
    """
    >>> key_of(-20) < key_of(-3) < key_of(0) < key_of(5) < key_of(10**30)
    True
    """
    digits = decimal(abs(discriminant)).zfill(_SHORTEST)
    body = f"{len(digits):0{_LENGTH_DIGITS}}{digits[:_LONGEST]}"
    if len(digits) > _LONGEST:
        body += f"{int.from_bytes(hashlib.sha256(digits.encode()).digest()):078}"
    return f"0{body.translate(_COMPLEMENT)}" if discriminant < 0 else f"1{body}"


def discriminant_of(key: str) -> int | None:
    """The discriminant, unless the key holds a digest or is no key at all."""
    digits = key[1 + _LENGTH_DIGITS :]
    if not (digits.isascii() and digits.isdigit()) or len(digits) > _LONGEST:
        return None
    return -from_decimal(digits.translate(_COMPLEMENT)) if key[0] == "0" else from_decimal(digits)
