"""Every D < 0 with a small class number, once someone has asked."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"

# A role that could store results before can store these too.
COPY_GRANTS = """
DO $$ DECLARE given record; BEGIN
  FOR given IN SELECT acl.* FROM pg_class, aclexplode(relacl) AS acl
    WHERE oid = 'units'::regclass LOOP
    EXECUTE 'GRANT ' || given.privilege_type || ' ON class_number_lists TO '
      || CASE given.grantee WHEN 0 THEN 'PUBLIC' ELSE given.grantee::regrole::text END;
  END LOOP;
END $$"""


def upgrade() -> None:
    op.create_table(
        "class_number_lists",
        sa.Column("class_number", sa.Integer, primary_key=True),
        sa.Column("discriminant", sa.BigInteger, primary_key=True),
        sa.Column("fundamental", sa.Boolean, nullable=False),
    )
    if op.get_context().dialect.name != "sqlite":
        op.execute(COPY_GRANTS)


def downgrade() -> None:
    op.drop_table("class_number_lists")
