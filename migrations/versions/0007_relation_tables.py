"""What a sieve has found, so that further questions on its discriminant are quick."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
# A role that could store results before can store these too.
COPY_GRANTS = """
DO $$ DECLARE given record; BEGIN
  FOR given IN SELECT acl.* FROM pg_class, aclexplode(relacl) AS acl
    WHERE oid = 'units'::regclass LOOP
    EXECUTE 'GRANT ' || given.privilege_type || ' ON relation_tables TO '
      || CASE given.grantee WHEN 0 THEN 'PUBLIC' ELSE given.grantee::regrole::text END;
  END LOOP;
END $$"""


def upgrade() -> None:
    op.create_table(
        "relation_tables",
        sa.Column("key", KEY, primary_key=True),
        sa.Column("body", sa.Text, nullable=False),
    )
    if op.get_context().dialect.name != "sqlite":
        op.execute(COPY_GRANTS)


def downgrade() -> None:
    op.drop_table("relation_tables")
