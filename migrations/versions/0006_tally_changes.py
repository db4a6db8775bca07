"""On PostgreSQL, writers append their changes to the tallies, and so never wait for each other.

SQLite has one writer at a time anyway, and keeps its triggers.
"""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
GROUP = (
    "substr(key, 1, length(key) - 4), kind, fundamental, algorithm_version, invariants IS NOT NULL"
)
CHANGES = {"insert": {"new": 1}, "update": {"old": -1, "new": 1}, "delete": {"old": -1}}
APPEND = "INSERT INTO tally_changes {};"
ADD = (
    "INSERT INTO tallies {} ON CONFLICT (block, kind, fundamental, algorithm_version, has_group) "
    "DO UPDATE SET row_count = tallies.row_count + excluded.row_count;"
)
SUMS = (
    "SELECT b, k, f, v, g, sum(n) FROM ({}) AS changed (b, k, f, v, g, n) "
    "GROUP BY 1, 2, 3, 4, 5 HAVING sum(n) <> 0 ORDER BY 1, 2, 3, 4, 5"
)
# A role that could use a table before can use the tables that have taken over part of its job.
COPY_GRANTS = """
DO $$ DECLARE given record; BEGIN
  FOR given IN SELECT acl.* FROM pg_class, aclexplode(relacl) AS acl
    WHERE oid = '{0}'::regclass LOOP
    EXECUTE 'GRANT ' || given.privilege_type || ' ON {1} TO '
      || CASE given.grantee WHEN 0 THEN 'PUBLIC' ELSE given.grantee::regrole::text END;
  END LOOP;
END $$"""


def replace_triggers(write: str, truncate: str) -> None:
    bodies = {"truncate": truncate}
    for event, changes in CHANGES.items():
        rows = (f"SELECT {GROUP}, {sign} FROM {row}_rows" for row, sign in changes.items())
        bodies[event] = write.format(SUMS.format(" UNION ALL ".join(rows)))
    for event, body in bodies.items():
        op.execute(
            f"CREATE OR REPLACE FUNCTION tally_{event}() RETURNS trigger LANGUAGE plpgsql "
            f"SET search_path FROM CURRENT AS $$ BEGIN {body} RETURN NULL; END $$"
        )


def upgrade() -> None:
    op.create_table(
        "tally_changes",
        sa.Column("block", KEY, nullable=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("fundamental", sa.Boolean, nullable=False),
        sa.Column("algorithm_version", sa.Integer, nullable=False),
        sa.Column("has_group", sa.Boolean, nullable=False),
        sa.Column("row_count", sa.Integer, nullable=False),
    )
    if op.get_context().dialect.name != "sqlite":
        replace_triggers(APPEND, "DELETE FROM tally_changes; DELETE FROM tallies;")
        op.execute(COPY_GRANTS.format("tallies", "tally_changes"))
        op.execute(COPY_GRANTS.format("job_data", "job_pieces, job_askers"))


def downgrade() -> None:
    if op.get_context().dialect.name != "sqlite":
        replace_triggers(ADD, "DELETE FROM tallies;")
        op.execute(ADD.format(SUMS.format("SELECT * FROM tally_changes")))
    op.drop_table("tally_changes")
