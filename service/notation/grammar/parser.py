"""A recursive-descent parser for the grammar. Its errors are clauses that callers complete."""

import re
from itertools import islice
from typing import NamedTuple

import gmpy2

from service.arithmetic import effort
from service.arithmetic.integers import fit, from_decimal, longer_than
from service.errors import InvalidInput
from service.notation.grammar import allowance
from service.notation.grammar.polynomials import (
    CONSTANT,
    BoundedArithmetic,
    Terms,
    added,
    constant,
    is_constant,
    negated,
    too_many_digits,
)
from service.notation.quoting import listed, quoted

MOST_TOKENS, DEEPEST = 2000, 40
_MOST_OPERANDS = 100

_SUBSCRIPT = r"[0-9]{1,6}+|_[0-9]{1,6}+|_[a-z]|_\{\s*+\w{1,6}+\s*+\}|\[[0-9]{1,6}+\]"
VARIABLE = rf"[A-Za-zα-ω](?:{_SUBSCRIPT})?+"
_TOKEN = re.compile(
    # Three zeros after a point could be a group of thousands.
    r"(?P<hex>0[xX][0-9a-fA-F]++)|(?P<number>[0-9]++(?:\.(?!000(?!0))0++)?)"
    rf"|(?P<variable>{VARIABLE})|(?P<sign>\*\*|\S)"
)
_NOT_IN_A_NAME = str.maketrans("", "", "_{}[] \t\r\n")
_CLOSERS = {"(": ")", "{": "}"}


class _Token(NamedTuple):
    kind: str
    text: str
    start: int


class Polynomial(NamedTuple):
    """`variables` are in the order of their first appearance, as are the exponents in `terms`."""

    terms: Terms
    variables: list[str]


def variable_name(text: str) -> str:
    """One name for x1, x_1, x_{1} and x[1]."""
    return text.translate(_NOT_IN_A_NAME)


class _Parser:
    def __init__(self, text: str, most_digits: int, with_variables: bool) -> None:
        self._text, self._most_digits, self._with_variables = text, most_digits, with_variables
        self._tokens = [
            _Token(
                found[0] if found.lastgroup == "sign" else found.lastgroup or "",
                found[0],
                found.start(),
            )
            for found in islice(_TOKEN.finditer(text), MOST_TOKENS + 1)
        ]
        if len(self._tokens) > MOST_TOKENS:
            raise InvalidInput(f"it has more than {MOST_TOKENS} numbers, letters and signs")
        allowed = allowance.current.get() or allowance.Allowance(80 * most_digits + 10**6)
        effort.checkpoint()
        self._arithmetic = BoundedArithmetic(most_digits, allowed)
        self._tokens.append(_Token("end", "", len(text)))
        self._position = self._depth = 0
        self.variables: list[str] = []
        self.operands: set[int] = set()

    def _take(self, *kinds: str) -> _Token | None:
        token = self._tokens[self._position]
        if token.kind not in kinds:
            return None
        self._position += 1
        return token

    def _unexpected(self, wanted: str) -> InvalidInput:
        rest = self._text[self._tokens[self._position].start :]
        if self._with_variables and rest.startswith("/"):
            return InvalidInput(f"it divides at {quoted(rest)}, so multiply its denominators away")
        return InvalidInput(f"{wanted} was expected at {quoted(rest) if rest else 'its end'}")

    def expect(self, kind: str, wanted: str) -> None:
        if not self._take(kind):
            raise self._unexpected(wanted)

    def checked(self, terms: Terms) -> Terms:
        if any(longer_than(n, self._most_digits) for n in terms.values()):
            raise too_many_digits(self._most_digits)
        return {monomial: fit(n) for monomial, n in terms.items()}

    def whole(self) -> Terms:
        terms = self._sum()
        self.expect("end", "one of + - * ^")
        for kind, text, _ in self._tokens if self.variables else ():
            if kind == "hex" and set(re.findall(VARIABLE, text)) <= set(self.variables):
                raise InvalidInput(f"{quoted(text)} could be hex or a product, so write 0*")
        return self.checked(terms)

    def _sum(self) -> Terms:
        total = self.product()
        while sign := self._take("+", "-"):
            term = self.product()
            total = added(total, term if sign.kind == "+" else negated(term))
        return total

    def product(self) -> Terms:
        total = self.signed()
        while True:
            if self._take("*"):
                factor = self.signed()
            elif self._with_variables and self._tokens[self._position].kind in ("variable", "("):
                factor = self._power()
            else:
                return total
            total = self._arithmetic.product(total, factor)

    def signed(self) -> Terms:
        negative = False
        while sign := self._take("+", "-"):
            negative ^= sign.kind == "-"
        self._depth += 1
        if self._depth > DEEPEST:
            raise InvalidInput(f"its brackets or powers are nested more than {DEEPEST} deep")
        value = self._power()
        self._depth -= 1
        return negated(value) if negative else value

    def _power(self) -> Terms:
        base = self._atom()
        self.operands.update(base.values())
        if not self._take("^", "**"):
            return base
        exponent = self.signed()
        if not is_constant(exponent) or exponent.get(CONSTANT, 0) < 0:
            raise InvalidInput("an exponent must be an integer that is not negative")
        return self._arithmetic.power(base, exponent.get(CONSTANT, 0))

    def _atom(self) -> Terms:
        if token := self._take("number", "hex"):
            return constant(self._number(token))
        if self._with_variables and (token := self._take("variable")):
            return self._variable(variable_name(token.text))
        if token := self._take(*_CLOSERS):
            inside = self._sum()
            self.expect(_CLOSERS[token.kind], f"a closing {_CLOSERS[token.kind]}")
            return inside
        raise self._unexpected("a number or a variable" if self._with_variables else "a number")

    def _number(self, token: _Token) -> int:
        written = token.text[2:] if token.kind == "hex" else token.text.partition(".")[0]
        digits = written.lstrip("0") or "0"
        if len(digits) > self._most_digits:
            raise too_many_digits(self._most_digits)
        if token.kind == "hex":
            return fit(gmpy2.mpz(digits, 16))
        if digits != written and not self._with_variables:
            raise InvalidInput(f"{quoted(written)} begins with 0, as a part of a date does")
        return from_decimal(digits)

    def _variable(self, name: str) -> Terms:
        if name not in self.variables:
            self.variables.append(name)
        if len(self.variables) > 2:
            raise InvalidInput(f"it has more than two variables: {listed(self.variables)}")
        return {(0, 1) if self.variables.index(name) else (1, 0): 1}


def integer(text: str, most_digits: int) -> int:
    """
    >>> integer("1 - 2^3^2 + 0x1f*(4 - 3)", 10)
    -480
    """
    return _Parser(text, most_digits, False).whole().get(CONSTANT, 0)


def operands(text: str, most_digits: int) -> list[int]:
    """The long numbers that an integer or a polynomial is written with, brackets multiplied out.

    >>> operands("6 * 1009^2 * (10^4 + 7)", 20)
    [1009, 10007]
    """
    parser = _Parser(text, most_digits, True)
    parser.whole()
    return sorted({fit(abs(n)) for n in parser.operands if abs(n) > 1000})[-_MOST_OPERANDS:]


def quotient(text: str, most_digits: int) -> tuple[int, int]:
    """A product over a power. With a sum on either side, 1+1/2 would be read as (1+1)/2."""
    parser = _Parser(text, most_digits, False)
    top = parser.checked(parser.product())
    parser.expect("/", "the / of a single fraction")
    bottom = parser.checked(parser.signed())
    parser.expect("end", "the end of a single fraction")
    return top.get(CONSTANT, 0), bottom.get(CONSTANT, 0)


def polynomial(text: str, most_digits: int) -> Polynomial:
    """
    >>> polynomial("(n + 2m_1)^2 - 4n m_1", 10)
    Polynomial(terms={(2, 0): 1, (0, 2): 4}, variables=['n', 'm1'])
    """
    parser = _Parser(text, most_digits, True)
    return Polynomial(parser.whole(), parser.variables)
