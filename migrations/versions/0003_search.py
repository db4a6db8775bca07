"""Indexes for search, and tallies of the discriminants that triggers keep true."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
FILTERS = ["key", "kind", "fundamental", "algorithm_version"]
INDEXES = {
    "ix_discriminants_kind": ["kind", "key", "fundamental", "algorithm_version"],
    "ix_discriminants_class_number": ["class_number", *FILTERS],
    "ix_discriminants_invariants": ["invariants", *FILTERS],
}
GROUP = (
    "substr({0}.key, 1, length({0}.key) - 4), {0}.kind, {0}.fundamental, "
    "{0}.algorithm_version, {0}.invariants IS NOT NULL"
)
ADD = (
    "INSERT INTO tallies {} ON CONFLICT (block, kind, fundamental, algorithm_version, has_group) "
    "DO UPDATE SET row_count = tallies.row_count + excluded.row_count;"
)
CHANGES = {"insert": {"new": 1}, "update": {"old": -1, "new": 1}, "delete": {"old": -1}}


def sqlite_triggers() -> None:
    for event, changes in CHANGES.items():
        body = " ".join(
            ADD.format(f"VALUES ({GROUP.format(row)}, {sign})") for row, sign in changes.items()
        )
        op.execute(f"CREATE TRIGGER tally_{event} AFTER {event} ON discriminants BEGIN {body} END")


def postgresql_trigger(event: str, body: str, referencing: str = "") -> None:
    op.execute(
        f"CREATE FUNCTION tally_{event}() RETURNS trigger LANGUAGE plpgsql "
        f"SET search_path FROM CURRENT AS $$ BEGIN {body} RETURN NULL; END $$"
    )
    op.execute(
        f"CREATE TRIGGER tally_{event} AFTER {event} ON discriminants {referencing} "
        f"FOR EACH STATEMENT EXECUTE FUNCTION tally_{event}()"
    )


def postgresql_triggers() -> None:
    """Once for each statement: a bulk write then touches each tally once, and in one order."""
    for event, changes in CHANGES.items():
        rows = " UNION ALL ".join(
            f"SELECT {GROUP.format(f'{row}_rows')}, {sign} FROM {row}_rows"
            for row, sign in changes.items()
        )
        sums = (
            f"SELECT b, k, f, v, g, sum(n) FROM ({rows}) AS changed (b, k, f, v, g, n) "
            "GROUP BY 1, 2, 3, 4, 5 HAVING sum(n) <> 0 ORDER BY 1, 2, 3, 4, 5"
        )
        tables = " ".join(f"{row} TABLE AS {row}_rows" for row in changes)
        postgresql_trigger(event, ADD.format(sums), f"REFERENCING {tables}")
    postgresql_trigger("truncate", "DELETE FROM tallies;")


def upgrade() -> None:
    for name, columns in INDEXES.items():
        op.create_index(name, "discriminants", columns)
    op.create_table(
        "tallies",
        sa.Column("block", KEY, primary_key=True),
        sa.Column("kind", sa.Text, primary_key=True),
        sa.Column("fundamental", sa.Boolean, primary_key=True),
        sa.Column("algorithm_version", sa.Integer, primary_key=True),
        sa.Column("has_group", sa.Boolean, primary_key=True),
        sa.Column("row_count", sa.Integer, nullable=False),
    )
    op.execute(
        f"INSERT INTO tallies SELECT {GROUP.format('discriminants')}, count(*) "
        "FROM discriminants GROUP BY 1, 2, 3, 4, 5"
    )
    if op.get_context().dialect.name == "sqlite":
        sqlite_triggers()
    else:
        postgresql_triggers()


def downgrade() -> None:
    if op.get_context().dialect.name == "sqlite":
        for event in CHANGES:
            op.execute(f"DROP TRIGGER tally_{event}")
    else:
        for event in (*CHANGES, "truncate"):
            op.execute(f"DROP FUNCTION tally_{event} CASCADE")
    op.drop_table("tallies")
    for name in INDEXES:
        op.drop_index(name, "discriminants")
