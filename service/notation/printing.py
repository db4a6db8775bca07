"""Polynomials as text that the grammar reads back."""

from collections.abc import Iterable

from service.arithmetic.integers import decimal


def sum_of(coefficients: Iterable[int], monomials: Iterable[str]) -> str:
    """
    >>> sum_of([0, -1, 3], ["", "t", "t^2"])
    '-t + 3t^2'
    """
    terms = (
        f"{'-' if n < 0 else '+'} {'' if abs(n) == 1 and name else decimal(abs(n))}{name}"
        for n, name in zip(coefficients, monomials, strict=True)
        if n
    )
    text = " ".join(terms) or "+ 0"
    return text[2:] if text[0] == "+" else f"-{text[2:]}"


def variable(name: str) -> str:
    """With its subscript marked, since x2 could be taken for x²."""
    letter, subscript = name[0], name[1:]
    if len(subscript) > 1:
        return f"{letter}_{{{subscript}}}"
    return f"{letter}_{subscript}" if subscript else letter


def equation(coefficients: Iterable[int], variables: Iterable[str]) -> str:
    """
    >>> equation([1, -3, 1, 0, 0, 1], ["x1", "x2"])
    'x_1^2 - 3x_1*x_2 + x_2^2 + 1 = 0'
    """
    x, y, z = [*map(variable, variables), ""][:3]
    monomials = [f"{x}^2", _product(x, y), f"{y}^2", _product(x, z), _product(y, z), z and f"{z}^2"]
    return f"{sum_of(coefficients, monomials)} = 0"


def _product(one: str, other: str) -> str:
    return f"{one}*{other}" if other and len(one + other) > 2 else one + other
