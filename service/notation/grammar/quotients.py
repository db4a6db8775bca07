"""Quotients of polynomials, which an equation with fractions is until it is multiplied out."""

from typing import NamedTuple

from service.arithmetic.integers import LONG_BITS, fit, gcd
from service.notation.grammar.polynomials import (
    CONSTANT,
    BoundedArithmetic,
    Terms,
    added,
    is_constant,
    negated,
)

ONE: Terms = {CONSTANT: 1}


class Quotient(NamedTuple):
    top: Terms
    bottom: Terms = ONE

    def negated(self) -> "Quotient":
        return Quotient(negated(self.top), self.bottom)

    def is_constant(self) -> bool:
        return is_constant(self.top) and is_constant(self.bottom)

    def multiplied_out(self) -> Terms:
        """The top, once what it shares with the bottom is cancelled.

        >>> Quotient({(2, 0, 0): 6, CONSTANT: 2}, {CONSTANT: -4}).multiplied_out()
        {(2, 0, 0): -3, (0, 0, 0): -1}
        """
        top, bottom = self
        if bottom is ONE:
            return top
        if not is_constant(bottom):
            top, bottom = _without_common_factor(top, bottom)
        common = gcd(*top.values(), *bottom.values()) * (1 if bottom[max(bottom)] > 0 else -1)
        return {monomial: fit(n // common) for monomial, n in top.items()}


def _without_common_factor(top: Terms, bottom: Terms) -> tuple[Terms, Terms]:
    # The gcd has no checkpoints, so it is taken only where it is quick.
    if any(n.bit_length() >= LONG_BITS for n in (*top.values(), *bottom.values())):
        return top, bottom
    import flint

    ring = flint.fmpz_mpoly_ctx.get(("x", "y", "z"))
    parts = [ring.from_dict({key: int(n) for key, n in part.items()}) for part in (top, bottom)]
    common = parts[0].gcd(parts[1])
    top, bottom = (
        {tuple(map(int, key)): int(n) for key, n in (part / common).to_dict().items()}
        for part in parts
    )
    return top, bottom


class QuotientArithmetic:
    def __init__(self, polynomials: BoundedArithmetic) -> None:
        self._polynomials = polynomials

    def _times(self, first: Terms, second: Terms) -> Terms:
        if first is ONE or second is ONE:
            return second if first is ONE else first
        return self._polynomials.product(first, second)

    def sum(self, first: Quotient, second: Quotient) -> Quotient:
        if first.bottom == second.bottom:
            return Quotient(added(first.top, second.top), first.bottom)
        top = added(self._times(first.top, second.bottom), self._times(second.top, first.bottom))
        return Quotient(top, self._times(first.bottom, second.bottom))

    def product(self, first: Quotient, second: Quotient) -> Quotient:
        return Quotient(*map(self._times, first, second))

    def power(self, base: Quotient, exponent: int) -> Quotient:
        return Quotient(
            *(ONE if part is ONE else self._polynomials.power(part, exponent) for part in base)
        )
