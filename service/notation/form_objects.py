"""Forms given by named parts: coefficients, a discriminant, or a Gram or Hessian matrix."""

from typing import Any

from service.arithmetic.forms import Form, form_with
from service.arithmetic.integers import Rational, brief, longer_than, rational
from service.errors import InvalidInput
from service.notation.exact_json import Numeral
from service.notation.grammar.polynomials import too_many_digits
from service.notation.matrices import two_by_two
from service.notation.numbers import parse_integer, parse_rational

AMBIGUOUS_MATRIX = (
    'A 2×2 matrix is ambiguous as a form. Send {"gram": [[a, "b/2"], ["b/2", c]]} '
    'or {"hessian": [[2a, b], [b, 2c]]}.'
)


def form_of_object(value: dict[str, Any], most_digits: int) -> Form:
    """
    >>> form_of_object({"gram": [[1, "1/2"], ["1/2", 6]]}, 10)
    Form(a=1, b=1, c=6)
    """
    keys = set(value)
    if keys == {"a", "b", "c"}:
        return Form(*(parse_integer(value[name], most_digits) for name in "abc"))
    if keys - {"c"} == {"a", "b", "discriminant"}:
        a, b = (parse_integer(value[name], most_digits) for name in "ab")
        discriminant = parse_integer(value["discriminant"], 2 * most_digits + 1)
        if "c" not in keys:
            return completed(a, b, discriminant, most_digits)
        form = Form(a, b, parse_integer(value["c"], most_digits))
        if form.discriminant() != discriminant:
            raise InvalidInput(f"b² − 4ac is {brief(form.discriminant())}, not the discriminant.")
        return form
    if keys in ({"gram"}, {"hessian"}):
        ((name, matrix),) = value.items()
        return _form_of_matrix(name, matrix, most_digits)
    raise InvalidInput(
        'A form as an object has the keys "a", "b" and "c"; or "a", "b" and "discriminant"; '
        'or only "gram" or "hessian".'
    )


def completed(a: int, b: int, discriminant: int, most_digits: int) -> Form:
    """[a, b, c] with the c that gives this discriminant."""
    if a == 0:
        raise InvalidInput("With a = 0 the discriminant does not fix c. Give c.")
    if (b * b - discriminant) % (4 * a):
        raise InvalidInput("No form has this a, b and discriminant: 4a must divide b² − D.")
    return _within(form_with(a, b, discriminant), most_digits)


def _within(form: Form, most_digits: int) -> Form:
    if any(longer_than(n, most_digits) for n in form):
        raise too_many_digits(most_digits)
    return form.fitted()


def _form_of_matrix(name: str, matrix: Any, most_digits: int) -> Form:
    shape = '[[a, "b/2"], ["b/2", c]]' if name == "gram" else "[[2a, b], [b, 2c]]"
    entries = two_by_two(matrix, most_digits)
    if entries is not None:
        top, upper, lower, bottom = (_entry(entry, most_digits + 1) for entry in entries)
        scale = 1 if name == "gram" else 2
        coefficients = (top / scale, 2 * upper / scale, bottom / scale)
        if upper == lower and all(n.denominator == 1 for n in coefficients):
            return _within(Form(*(n.numerator for n in coefficients)), most_digits)
    raise InvalidInput(f'"{name}" must be the symmetric matrix {shape} of integers a, b and c.')


def _entry(entry: Any, most_digits: int) -> Rational:
    """A whole number is read as an integer is, so that a rounded float is refused here too."""
    value = parse_rational(entry, most_digits)
    if isinstance(entry, Numeral) and abs(value) > 2**52:
        return rational(parse_integer(entry, most_digits))
    if isinstance(entry, str) and "/" not in entry and value.denominator == 1:
        return rational(parse_integer(entry, most_digits))
    return value
