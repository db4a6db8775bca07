"""Arithmetic with square roots. They take the places of a polynomial's variables."""

import math
from itertools import compress, product

from service.arithmetic.integers import exact_root
from service.errors import InvalidInput
from service.notation.grammar.allowance import Allowance
from service.notation.grammar.polynomials import (
    VARIABLES,
    BoundedArithmetic,
    Terms,
    added,
    constant,
    is_constant,
)
from service.notation.grammar.quotients import Quotient


class RadicalArithmetic(BoundedArithmetic):
    """Each variable is i or the root of a positive integer, and no product of them is rational."""

    def __init__(self, most_digits: int, allowance: Allowance) -> None:
        super().__init__(most_digits, allowance)
        self._radicands: list[int] = []

    def radicand_of(self, monomial: tuple[int, ...]) -> int:
        return math.prod(compress(self._radicands, monomial))

    def root(self, n: int) -> Quotient:
        if n < -1:
            (i, _), (top, bottom) = self.root(-1), self.root(-n)
            return Quotient(self.product(i, top), bottom)
        for monomial in product((0, 1), repeat=len(VARIABLES)):
            known = self.radicand_of(monomial)
            if (common := exact_root(n * known)) is not None:
                return Quotient({monomial: common} if n else {}, constant(abs(known)))
        if len(self._radicands) == len(VARIABLES):
            raise InvalidInput("it has too many different roots")
        self._radicands.append(n)
        return Quotient({VARIABLES[len(self._radicands) - 1]: 1})

    def product(self, first: Terms, second: Terms) -> Terms:
        total: Terms = {}
        for monomial, n in super().product(first, second).items():
            squared = self.radicand_of(tuple(exponent // 2 for exponent in monomial))
            total = added(total, {tuple(exponent % 2 for exponent in monomial): n * squared})
        return total

    def power(self, base: Terms, exponent: int) -> Terms:
        if is_constant(base):
            return super().power(base, exponent)
        if exponent.bit_length() > 64:
            raise InvalidInput("an exponent is too large")
        result = constant(1)
        for bit in bin(exponent)[2:]:
            result = self.product(result, result)
            result = self.product(result, base) if bit == "1" else result
        return result

    def rationalised(self, value: Quotient) -> Quotient:
        """With an integer as its bottom."""
        top, bottom = value
        for place in range(len(self._radicands)):
            if any(monomial[place] for monomial in bottom):
                conjugate = {key: -n if key[place] else n for key, n in bottom.items()}
                top, bottom = self.product(top, conjugate), self.product(bottom, conjugate)
        return Quotient(top, bottom)
