"""Class polynomials."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
EXACT_INTEGER = sa.Numeric().with_variant(sa.BLOB(), "sqlite")
# A role that could store results before can store these too.
COPY_GRANTS = """
DO $$ DECLARE given record; BEGIN
  FOR given IN SELECT acl.* FROM pg_class, aclexplode(relacl) AS acl
    WHERE oid = 'units'::regclass LOOP
    EXECUTE 'GRANT ' || given.privilege_type || ' ON class_polynomials TO '
      || CASE given.grantee WHEN 0 THEN 'PUBLIC' ELSE given.grantee::regrole::text END;
  END LOOP;
END $$"""


def upgrade() -> None:
    op.create_table(
        "class_polynomials",
        sa.Column("key", KEY, primary_key=True),
        sa.Column("invariant", sa.Text, primary_key=True),
        sa.Column("discriminant", EXACT_INTEGER, nullable=False),
        sa.Column("proof", sa.Text, nullable=False),
        sa.Column("algorithm_version", sa.Integer, nullable=False),
        sa.Column("method", sa.Text, nullable=False),
        sa.Column("software_version", sa.Text, nullable=False),
        sa.Column("computed_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("seconds", sa.Double, nullable=False),
        sa.Column("requested_by", sa.Text),
        sa.Column("coefficients", sa.Text, nullable=False),
    )
    if op.get_context().dialect.name != "sqlite":
        op.execute(COPY_GRANTS)


def downgrade() -> None:
    op.drop_table("class_polynomials")
