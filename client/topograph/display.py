"""Tables for a notebook."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from topograph.values import shown

MOST_ROWS = 32


def table(title: str, names: Iterable[str], rows: Sequence[Iterable[Any]], total: int) -> str:
    """It says so if these are only the first of `total` rows."""
    head = "".join(f"<th>{escape(name)}</th>" for name in names)
    body = "".join(
        f"<tr>{''.join(f'<td>{escape(shown(cell))}</td>' for cell in row)}</tr>" for row in rows
    )
    more = f"<p>These are the first {len(rows)} of {total:,}.</p>" * (len(rows) < total)
    caption = f"<caption>{escape(title[0].upper() + title[1:])}</caption>"
    return f"<table>{caption}<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{more}"
