"""Continued fractions of rationals in nearly linear time, by Knuth and Schönhage's half-gcd."""

import gmpy2

from service.arithmetic import effort
from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import IDENTITY, Matrix
from service.arithmetic.integers import isqrt

_PLAIN_BITS = 600
_GUARD_BITS = 8


class _Expansion:
    """The first `terms` of p/q, with (p, q) = matrix · (larger, smaller).

    The matrix is the product of [[t, 1], [1, 0]] over the terms. They are right exactly when
    larger > smaller > 0, so terms guessed from leading digits are checked, never trusted.
    """

    def __init__(self, p: int, q: int) -> None:
        self.terms: list[int] = []
        self.matrix = IDENTITY
        self.larger, self.smaller = p, q

    def divide(self) -> None:
        term, rest = divmod(self.larger, self.smaller)
        a, b, c, d = self.matrix
        self.matrix = Matrix(a * term + b, a, c * term + d, c)
        self.larger, self.smaller = self.smaller, rest
        self.terms.append(term)

    def undo(self) -> None:
        term = self.terms.pop()
        a, b, c, d = self.matrix
        self.matrix = Matrix(b, a - term * b, d, c - term * d)
        self.larger, self.smaller = term * self.larger + self.smaller, self.larger

    def descend(self, bits: int) -> None:
        """Add terms until the smaller remainder has at most `bits` bits."""
        while self.smaller.bit_length() > bits:
            size = self.larger.bit_length()
            if size <= _PLAIN_BITS:
                self._descend_plainly(bits)
                return
            effort.checkpoint()
            drop = size - bits
            if 5 * drop > 2 * size:
                drop = min(drop // 2, size // 4)
            if size - self.smaller.bit_length() >= drop or not self._leap(size, drop):
                self.divide()

    def _leap(self, size: int, drop: int) -> bool:
        """Take the terms that the leading 2·`drop` bits decide."""
        kept = 2 * drop + _GUARD_BITS
        head = _Expansion(self.larger >> (size - kept), self.smaller >> (size - kept))
        head.descend(kept - drop)
        larger, smaller = head.matrix.adjugate().apply(self.larger, self.smaller)
        sign = -1 if len(head.terms) % 2 else 1
        head.larger, head.smaller = sign * larger, sign * smaller
        while head.terms and not head.larger > head.smaller > 0:
            head.undo()
        self.terms += head.terms
        self.matrix = self.matrix @ head.matrix
        self.larger, self.smaller = head.larger, head.smaller
        return bool(head.terms)

    def _descend_plainly(self, bits: int) -> None:
        p, q = first, second = int(self.larger), int(self.smaller)
        floor, terms = (1 << bits) - 1, self.terms
        c, d, count = 0, 1, len(terms)
        while q > floor:
            term, rest = divmod(p, q)
            terms.append(term)
            p, q = q, rest
            c, d = c * term + d, c
        # The bottom row and the remainders determine the top row.
        sign = -1 if (len(terms) - count) % 2 else 1
        a, b = (first * c + sign * q) // second, (first * d - sign * p) // second
        self.matrix = self.matrix @ Matrix(*map(gmpy2.mpz, (a, b, c, d)))
        self.larger, self.smaller = p, q


def rational_terms(p: int, q: int) -> list[int]:
    """The regular continued fraction of p/q, for q ≠ 0.

    >>> rational_terms(-5, 18)
    [-1, 1, 2, 1, 1, 2]
    """
    if q < 0:
        p, q = -p, -q
    if q.bit_length() > _PLAIN_BITS:
        expansion = _Expansion(gmpy2.mpz(p), gmpy2.mpz(q))
        expansion.divide()
        expansion.descend(0)
        return expansion.terms
    terms = []
    while q:
        term, rest = divmod(p, q)
        terms.append(term)
        p, q = q, rest
    return terms


def shared_turns(form: Form, discriminant: int) -> tuple[list[int], Matrix]:
    """An even number of terms that begin the continued fractions of both roots, and their matrix.

    Both roots, real or not, lie in the disc around −b/2a of radius √|D|/2|a|, and a term that
    both ends of its diameter share holds for the whole disc. The terms lead to within a few
    runs of the well, lake or river. For a short form there are none: single steps are quicker.
    """
    if form.a.bit_length() <= _PLAIN_BITS:
        return [], IDENTITY
    p, q = gmpy2.mpz(-form.b), gmpy2.mpz(2 * form.a)
    if q < 0:
        p, q = -p, -q
    radius = isqrt(abs(discriminant)) + 1
    expansion = _Expansion(p, q)
    expansion.divide()
    expansion.descend((q.bit_length() + radius.bit_length()) // 2)

    def holds_for(end: int) -> bool:
        numerator, denominator = expansion.matrix.adjugate().apply(end, q)
        return numerator > denominator > 0

    while expansion.terms and (
        len(expansion.terms) % 2 or not (holds_for(p - radius) and holds_for(p + radius))
    ):
        expansion.undo()
    return expansion.terms, expansion.matrix
