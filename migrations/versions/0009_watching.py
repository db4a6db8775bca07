"""Who runs jobs, how long they have taken, and which request and release each came from."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"

# A role that could run jobs before can keep these records too.
COPY_GRANTS = """
DO $$ DECLARE given record; BEGIN
  FOR given IN SELECT acl.* FROM pg_class, aclexplode(relacl) AS acl
    WHERE oid = 'jobs'::regclass LOOP
    EXECUTE 'GRANT ' || given.privilege_type || ' ON runners, job_durations TO '
      || CASE given.grantee WHEN 0 THEN 'PUBLIC' ELSE given.grantee::regrole::text END;
  END LOOP;
END $$"""


def upgrade() -> None:
    op.add_column("jobs", sa.Column("request_id", sa.Text))
    op.add_column("jobs", sa.Column("release", sa.Integer))
    op.create_table(
        "runners",
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("slots", sa.Integer, nullable=False),
        sa.Column("state", sa.Text, nullable=False),
        sa.Column("alive_until", sa.Double, nullable=False),
    )
    op.create_table(
        "job_durations",
        sa.Column("task", sa.Text, primary_key=True),
        sa.Column("outcome", sa.Text, primary_key=True),
        sa.Column("bucket", sa.Integer, primary_key=True),
        sa.Column("runs", sa.BigInteger, nullable=False),
        sa.Column("seconds", sa.Double, nullable=False),
    )
    if op.get_context().dialect.name != "sqlite":
        op.execute(COPY_GRANTS)


def downgrade() -> None:
    op.drop_table("job_durations")
    op.drop_table("runners")
    op.drop_column("jobs", "release")
    op.drop_column("jobs", "request_id")
