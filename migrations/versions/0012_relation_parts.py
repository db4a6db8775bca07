"""The parts of a sieve that is under way, and how far they will take their job."""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
# A role that could run jobs before can keep these too.
COPY_GRANTS = """
DO $$ DECLARE given record; BEGIN
  FOR given IN SELECT acl.* FROM pg_class, aclexplode(relacl) AS acl
    WHERE oid = 'jobs'::regclass LOOP
    EXECUTE 'GRANT ' || given.privilege_type || ' ON relation_parts TO '
      || CASE given.grantee WHEN 0 THEN 'PUBLIC' ELSE given.grantee::regrole::text END;
  END LOOP;
END $$"""


def upgrade() -> None:
    op.add_column("jobs", sa.Column("goal", sa.Double))
    op.create_table(
        "relation_parts",
        sa.Column("key", KEY, primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("stored_at", sa.Double, nullable=False),
        sa.Column("body", sa.LargeBinary, nullable=False),
    )
    if op.get_context().dialect.name != "sqlite":
        op.execute(COPY_GRANTS)


def downgrade() -> None:
    op.drop_table("relation_parts")
    op.drop_column("jobs", "goal")
