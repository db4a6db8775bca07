"""Discriminants, their classes and their units."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
EXACT_INTEGER = sa.Numeric().with_variant(sa.BLOB(), "sqlite")


def origin() -> list[sa.Column[Any]]:
    return [
        sa.Column("proof", sa.Text, nullable=False),
        sa.Column("algorithm_version", sa.Integer, nullable=False),
        sa.Column("method", sa.Text, nullable=False),
        sa.Column("software_version", sa.Text, nullable=False),
        sa.Column("computed_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("seconds", sa.Double, nullable=False),
        sa.Column("requested_by", sa.Text),
    ]


def upgrade() -> None:
    op.create_table(
        "discriminants",
        sa.Column("key", KEY, primary_key=True),
        sa.Column("discriminant", EXACT_INTEGER, nullable=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("fundamental", sa.Boolean, nullable=False),
        sa.Column("fundamental_discriminant", EXACT_INTEGER),
        sa.Column("conductor", EXACT_INTEGER),
        sa.Column("class_number", EXACT_INTEGER, nullable=False),
        sa.Column("all_class_number", EXACT_INTEGER),
        sa.Column("wide_class_number", EXACT_INTEGER, nullable=False),
        sa.Column("hurwitz", sa.Text),
        sa.Column("invariants", sa.Text),
        sa.Column("generators", sa.Text),
        sa.Column("wide_invariants", sa.Text),
        sa.Column("classes_listed", sa.Boolean, nullable=False),
        *origin(),
    )
    op.create_table(
        "classes",
        sa.Column(
            "discriminant_key",
            KEY,
            sa.ForeignKey("discriminants.key", ondelete="CASCADE"),
            primary_key=True,
        ),
        sa.Column("position", sa.Integer, primary_key=True),
        sa.Column("primitive_position", sa.Integer),
        sa.Column("label", sa.Text, nullable=False),
        sa.Column("a", sa.BigInteger, nullable=False),
        sa.Column("b", sa.BigInteger, nullable=False),
        sa.Column("c", sa.BigInteger, nullable=False),
        sa.Column("content", sa.BigInteger, nullable=False),
        sa.Column("well_type", sa.Text),
        sa.Column("well_edges", sa.Text),
        sa.Column("river", sa.Text),
        sa.Column("river_length", sa.BigInteger),
        sa.Column("lakes", sa.Text),
    )
    op.create_index("ix_classes_primitive", "classes", ["discriminant_key", "primitive_position"])
    op.create_table(
        "units",
        sa.Column("key", KEY, primary_key=True),
        sa.Column("discriminant", sa.Text, nullable=False),
        sa.Column("norm", sa.Integer, nullable=False),
        sa.Column("regulator", sa.Text, nullable=False),
        *origin(),
        sa.Column("t", sa.Text),
        sa.Column("u", sa.Text),
    )


def downgrade() -> None:
    for table in ("units", "classes", "discriminants"):
        op.drop_table(table)
