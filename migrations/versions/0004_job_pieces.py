"""Long results in pieces, so that no web process has to hold one whole."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

SERIAL = sa.BigInteger().with_variant(sa.Integer, "sqlite")


def upgrade() -> None:
    op.add_column("jobs", sa.Column("result_bytes", sa.BigInteger))
    op.execute(
        "UPDATE jobs SET result_bytes = (SELECT length(result) FROM job_data WHERE job = number)"
    )
    op.create_table(
        "job_pieces",
        sa.Column(
            "job", SERIAL, sa.ForeignKey("jobs.number", ondelete="CASCADE"), primary_key=True
        ),
        sa.Column("position", sa.Integer, primary_key=True),
        sa.Column("piece", sa.LargeBinary, nullable=False),
    )


def downgrade() -> None:
    op.execute("DELETE FROM jobs WHERE number IN (SELECT job FROM job_pieces)")
    op.drop_table("job_pieces")
    op.drop_column("jobs", "result_bytes")
