"""Counting what a JSON body holds before it is parsed, which is slow and takes much memory."""

from collections import Counter
from collections.abc import Iterator

from service.errors import LimitExceeded
from service.notation.json_pieces import without_escapes

_PIECE = 2**19
# The bytes of memory that each mark outside strings stands for, once parsed.
_WEIGHTS = {b"[": 88, b"{": 190, b",": 40, b":": 60, b".": 110, b"e": 110, b"E": 110}
_STRING_WEIGHT = 30
_LEAST_BUDGET = 144 * 2**20
_MOST_FIELDS = 10_000


def _outside_strings(data: bytes) -> Iterator[tuple[bytes, int]]:
    """Piece by piece, each with the number of quotes that it had."""
    data, inside = without_escapes(data), 0
    for start in range(0, len(data), _PIECE):
        parts = data[start : start + _PIECE].split(b'"')
        yield b"".join(parts[inside::2]), len(parts) - 1
        inside ^= (len(parts) - 1) % 2


def require_small(data: bytes, most_items: int | None, most_bytes: int) -> None:
    """For UTF-8. `most_items` bounds the items of the lists that are the body's own fields."""
    if len(data) < 100_000:
        return
    import numpy as np

    steps = np.zeros(256, np.int8)
    steps[list(b"[{")], steps[list(b"]}")] = 1, -1
    marks: Counter[bytes] = Counter()
    depth = commas = quotes = 0
    for piece, piece_quotes in _outside_strings(data):
        codes = np.frombuffer(piece, np.uint8)
        quotes += piece_quotes
        counts = np.bincount(codes, minlength=256)
        marks.update({mark: int(counts[mark[0]]) for mark in _WEIGHTS})
        if most_items is not None and piece:
            depths = depth + np.cumsum(steps[codes], dtype=np.int32)
            commas += int(np.count_nonzero((depths == 2) & (codes == ord(","))))
            depth = int(depths[-1])
            if commas >= most_items:
                raise LimitExceeded.of("The list has too many items", "max_batch", most_items)
    weight = sum(_WEIGHTS[mark] * count for mark, count in marks.items())
    weight += _STRING_WEIGHT * max(0, quotes // 2 - marks[b":"])
    # For one wide letter, Python keeps up to four bytes for each, in the text and in its strings.
    weight += 0 if data.isascii() else (8 if b"\xf0" in data else 3) * len(data)
    too_wide = marks[b":"] > _MOST_FIELDS + 8 * marks[b"{"]
    if too_wide or weight > max(_LEAST_BUDGET, 9 * most_bytes):
        raise LimitExceeded.of("The body holds too many values", "max_body_bytes", most_bytes)
