"""Writing CSV in which people's text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

_PLAIN_NUMBER = re.compile(r"[+-]?[0-9]++(?:[.,][0-9]++)?")


def inert(cell: str) -> str:
    """With an apostrophe before anything that a spreadsheet would run as a formula.

    >>> inert("=1+1"), inert("-5")
    ("'=1+1", '-5')
    """
    risky = cell.startswith(("\t", "\r", "\n")) or cell.lstrip().startswith(tuple("=+-@＝＋－＠"))
    return f"'{cell}" if risky and not _PLAIN_NUMBER.fullmatch(cell) else cell


def distinct_names(names: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    """The names, numbered where they would repeat each other or one that is taken."""
    used = dict.fromkeys(taken, 1)
    result = []
    for name in names:
        candidate = name
        while candidate in used:
            used[name] += 1
            candidate = f"{name}_{used[name]}"
        used[candidate] = 1
        result.append(candidate)
    return result


def write_csv(rows: Iterable[Sequence[str]]) -> str:
    output = io.StringIO()
    csv.writer(output).writerows(rows)
    return output.getvalue()
