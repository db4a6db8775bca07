"""A bound on what all the expressions of one request may compute.

Each integer has its own limit, but a list of short powers could still stand for gigabytes.
"""

from contextvars import ContextVar
from dataclasses import dataclass

from service.arithmetic import effort
from service.errors import LimitExceeded

# Longer numbers than these could keep a web thread busy between two checkpoints.
_INLINE_DIGITS = 100_000


@dataclass(slots=True)
class Allowance:
    """Expressions may add `most_digits` digits, as many as a body could have held written out."""

    most_digits: int
    digits: int = 0

    def is_bulky(self) -> bool:
        return self.digits > _INLINE_DIGITS

    def spend_digits(self, digits: int) -> None:
        self.digits += digits
        if self.digits > self.most_digits:
            what = "The expressions together stand for too many digits"
            raise LimitExceeded.of(what, "max_body_bytes", self.most_digits)
        if self.is_bulky():
            effort.escalate()


current: ContextVar[Allowance | None] = ContextVar("allowance", default=None)
