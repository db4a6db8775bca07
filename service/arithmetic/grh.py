"""Whether an answer has leant on the generalised Riemann hypothesis, however deep down."""

from contextvars import ContextVar

_uses: ContextVar[int] = ContextVar("uses_of_grh", default=0)


def assume() -> None:
    """Call this where a decision is taken that only GRH justifies."""
    _uses.set(_uses.get() + 1)


def mark() -> int:
    return _uses.get()


def proof_since(earlier: int) -> str:
    """The `proof` of whatever was worked out after `mark` gave this."""
    return "unconditional" if _uses.get() == earlier else "grh"
