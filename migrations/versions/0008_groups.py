"""Tallies of the discriminants by their group, and every D < 0 with a small class number."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"

COLUMNS = "class_number, invariants, kind, fundamental, algorithm_version"
# A key cannot be null, so a row without its group is tallied under "?".
GROUP = (
    "{0}.class_number, coalesce({0}.invariants, '?'), {0}.kind, {0}.fundamental, "
    "{0}.algorithm_version"
)
CHANGES = {"insert": {"new": 1}, "update": {"old": -1, "new": 1}, "delete": {"old": -1}}
ADD = (
    f"INSERT INTO group_tallies VALUES ({GROUP}, {{1}}) ON CONFLICT ({COLUMNS}) "
    "DO UPDATE SET row_count = row_count + excluded.row_count;"
)
APPEND = (
    "INSERT INTO group_tally_changes SELECT h, i, k, f, v, sum(n) FROM ({}) "
    "AS changed (h, i, k, f, v, n) GROUP BY 1, 2, 3, 4, 5 HAVING sum(n) <> 0;"
)
# A role that could use a table before can use the new tables of its kind.
COPY_GRANTS = """
DO $$ DECLARE given record; BEGIN
  FOR given IN SELECT acl.* FROM pg_class, aclexplode(relacl) AS acl
    WHERE oid = '{}'::regclass LOOP
    EXECUTE 'GRANT ' || given.privilege_type || ' ON {} TO '
      || CASE given.grantee WHEN 0 THEN 'PUBLIC' ELSE given.grantee::regrole::text END;
  END LOOP;
END $$"""


def create_tally(name: str, is_key: bool) -> None:
    kinds: tuple[Any, ...] = (
        sa.Numeric().with_variant(sa.BLOB, "sqlite"),
        sa.Text,
        sa.Text,
        sa.Boolean,
        sa.Integer,
    )
    columns = [
        sa.Column(column, kind, primary_key=is_key, nullable=False)
        for column, kind in zip(COLUMNS.split(", "), kinds, strict=True)
    ]
    count = sa.Column("row_count", sa.Integer, nullable=False)
    op.create_table(name, *columns, count, sqlite_with_rowid=not is_key)


def sqlite_triggers() -> None:
    for event, changes in CHANGES.items():
        body = " ".join(ADD.format(row, sign) for row, sign in changes.items())
        op.execute(
            f"CREATE TRIGGER group_tally_{event} AFTER {event} ON discriminants BEGIN {body} END"
        )


def postgresql_trigger(event: str, body: str, referencing: str = "") -> None:
    op.execute(
        f"CREATE FUNCTION group_tally_{event}() RETURNS trigger LANGUAGE plpgsql "
        f"SET search_path FROM CURRENT AS $$ BEGIN {body} RETURN NULL; END $$"
    )
    op.execute(
        f"CREATE TRIGGER group_tally_{event} AFTER {event} ON discriminants {referencing} "
        f"FOR EACH STATEMENT EXECUTE FUNCTION group_tally_{event}()"
    )


def postgresql_triggers() -> None:
    for event, changes in CHANGES.items():
        rows = " UNION ALL ".join(
            f"SELECT {GROUP.format(f'{row}_rows')}, {sign} FROM {row}_rows"
            for row, sign in changes.items()
        )
        tables = " ".join(f"{row} TABLE AS {row}_rows" for row in changes)
        postgresql_trigger(event, APPEND.format(rows), f"REFERENCING {tables}")
    postgresql_trigger("truncate", "DELETE FROM group_tally_changes; DELETE FROM group_tallies;")


def upgrade() -> None:
    op.create_table(
        "class_number_lists",
        sa.Column("class_number", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("fundamental", sa.Text, nullable=False),
        sa.Column("others", sa.Text, nullable=False),
    )
    create_tally("group_tallies", is_key=True)
    create_tally("group_tally_changes", is_key=False)
    # First, since on PostgreSQL a new trigger keeps writers out until the rows have been counted.
    if op.get_context().dialect.name == "sqlite":
        sqlite_triggers()
    else:
        postgresql_triggers()
        op.execute(COPY_GRANTS.format("tallies", "group_tallies, group_tally_changes"))
        op.execute(COPY_GRANTS.format("units", "class_number_lists"))
    op.execute(
        f"INSERT INTO group_tallies SELECT {GROUP.format('discriminants')}, count(*) "
        "FROM discriminants GROUP BY 1, 2, 3, 4, 5"
    )


def downgrade() -> None:
    if op.get_context().dialect.name == "sqlite":
        for event in CHANGES:
            op.execute(f"DROP TRIGGER group_tally_{event}")
    else:
        for event in (*CHANGES, "truncate"):
            op.execute(f"DROP FUNCTION group_tally_{event} CASCADE")
    for table in ("group_tally_changes", "group_tallies", "class_number_lists"):
        op.drop_table(table)
