"""Whose job it is, who asked for it, and which message stands for it."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

SERIAL = sa.BigInteger().with_variant(sa.Integer, "sqlite")
COLUMNS = {"keep_seconds": sa.Integer, "lane": sa.Text, "sent_to": sa.Text, "sent_at": sa.Double}


def upgrade() -> None:
    op.add_column("jobs", sa.Column("owner", sa.Text, nullable=False, server_default="command"))
    for name, kind in COLUMNS.items():
        op.add_column("jobs", sa.Column(name, kind))
    op.execute("UPDATE jobs SET owner = 'token:' || requested_by WHERE requested_by IS NOT NULL")
    op.create_index("ix_jobs_owner", "jobs", ["owner", "started_at"])
    op.create_table(
        "job_askers",
        sa.Column(
            "job", SERIAL, sa.ForeignKey("jobs.number", ondelete="CASCADE"), primary_key=True
        ),
        sa.Column("asker", sa.Text, primary_key=True),
        sa.Column("withdrawn", sa.Boolean, nullable=False),
    )
    op.create_index("ix_job_askers_asker", "job_askers", ["asker", "job"])
    op.execute("INSERT INTO job_askers SELECT number, owner, false FROM jobs WHERE parent IS NULL")


def downgrade() -> None:
    op.drop_table("job_askers")
    op.drop_index("ix_jobs_owner", "jobs")
    for name in ("owner", *COLUMNS):
        op.drop_column("jobs", name)
