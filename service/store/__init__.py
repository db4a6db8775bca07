"""Tables and queries, for SQLite and PostgreSQL alike."""

from typing import Any

# Here, so that naming it does not load SQLAlchemy.
Row = dict[str, Any]
