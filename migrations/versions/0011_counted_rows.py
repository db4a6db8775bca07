"""Class numbers that were counted need no hypothesis, though some were stored as if they did."""

from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.execute(
        "UPDATE discriminants SET proof = 'unconditional' WHERE proof = 'grh' AND method = 'count'"
    )


def downgrade() -> None:
    """The stronger word stays true."""
