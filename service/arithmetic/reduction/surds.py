"""Exact quadratic numbers: the roots of forms and the remainders of continued fractions."""

import math
from typing import NamedTuple

from service.arithmetic.forms import Form
from service.arithmetic.integers import Rational, decimal, exact_root, gcd, rational
from service.arithmetic.integers.primes import small_factors
from service.arithmetic.reduction.lake import rational_root


class Surd(NamedTuple):
    """(p + q·√d)/r in lowest terms, with r ≥ 0. Rationals have q = d = 0, and ∞ is 1/0."""

    p: int
    q: int
    d: int
    r: int

    def real(self) -> Rational | None:
        """The real part, where it is rational."""
        return rational(self.p, self.r) if self.r and self.d <= 0 else None

    def imaginary(self) -> Rational | None:
        """The imaginary part, where it is rational."""
        if self.d == -1:
            return rational(self.q, self.r)
        return rational(0) if self.r and self.d >= 0 else None

    def simplified(self) -> "Surd":
        """With the square factors that are quickly found taken out of d.

        >>> surd(2, 1, 40, 2).simplified().text()
        '1 + sqrt(10)'
        """
        if self.q == 0:
            return self
        factors, rest = small_factors(self.d)
        root = math.prod(p ** (e // 2) for p, e in factors.items()) * (exact_root(rest) or 1)
        return surd(self.p, self.q * root, self.d // (root * root), self.r)

    def form(self) -> Form:
        """The primitive form that has it as its first root. A rational is a double root."""
        p, q, d, r = self
        form = Form(r * r, -2 * p * r, p * p - q * q * d).primitive_part()
        return form if q >= 0 else form.scaled(-1)

    def text(self) -> str:
        """
        >>> surd(36, 1, -20, 94).text()
        '(36 + sqrt(-20))/94'
        """
        p, q, d, r = self
        if r == 0:
            return "infinity"
        if q == 0:
            return str(rational(p, r))
        term = ("" if abs(q) == 1 else f"{decimal(abs(q))}*") + f"sqrt({decimal(d)})"
        top = f"{decimal(p)} {'+' if q > 0 else '-'} {term}" if p else "-" * (q < 0) + term
        return top if r == 1 else f"({top})/{decimal(r)}"


def surd(p: int, q: int, d: int, r: int) -> Surd:
    if r == 0:
        return Surd(1, 0, 0, 0)
    d = d if q else 0
    root = exact_root(abs(d))
    if root is not None:
        p, q, d = (p, q * root, -1) if d < 0 else (p + q * root, 0, 0)
    common = gcd(p, q, r) * (1 if r > 0 else -1)
    return Surd(p // common, q // common, d, r // common)


def root_of(form: Form, sign: int) -> Surd:
    """Definition 6.1: (−b + sign·√D)/2a, the first root for sign 1 and the second for −1.

    For a = 0 the roots are ∞ and −c/b. [0, 0, 0] has none.

    >>> root_of(Form(5, -6, -3), 1).text()
    '(6 + sqrt(96))/10'
    """
    if form.a:
        return surd(-form.b, sign, form.discriminant(), 2 * form.a)
    p, r = rational_root(form, sign * abs(form.b))
    return surd(p, 0, 0, r)
