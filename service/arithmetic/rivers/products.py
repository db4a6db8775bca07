"""Numbers of a real order as products: for each step (x, y, d), square and take (x + yω)/d."""

from itertools import count
from typing import NamedTuple

from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import Matrix
from service.arithmetic.integers import gcd, xgcd
from service.arithmetic.rivers.distances import Jump


class Step(NamedTuple):
    x: int
    y: int
    d: int


Product = list[Step]


def to_prime_to(form: Form, n: int) -> Matrix:
    """A small matrix that gives a primitive form a first coefficient prime to n."""
    points = ((x, size - abs(x)) for size in count(1) for x in range(size, -size, -1))
    x, y = next(point for point in points if gcd(*point) == 1 == gcd(form.value(*point), n))
    _, u, v = xgcd(x, y)
    return Matrix(x, -v, y, u)


def _times(one: Step, other: Step, discriminant: int) -> Step:
    constant, delta = divmod(discriminant, 4)
    x = one.x * other.x + constant * one.y * other.y
    y = one.x * other.y + one.y * other.x + delta * one.y * other.y
    d = one.d * other.d
    common = gcd(x, y, d) * (1 if d > 0 else -1)
    return Step(x // common, y // common, d // common)


def factor_of(form: Form, matrix: Matrix) -> Step:
    """It takes the form's ideal (a, (−b + √D)/2) to that of form|matrix."""
    a, b, _ = form
    return Step(a * matrix.alpha + b // 2 * matrix.gamma, matrix.gamma, a)


def product_of(jump: Jump, conductor: int, content: int = 1, exponent: int = 0) -> Product:
    """Of a jump that ends at ±1: the inverse of a generator of (content·base)^exponent.

    Each leg ends at a form prime to the conductor, so that each factor is prime to it too.
    """
    legs, steps, undo = jump.legs(), [], Step(1, 0, 1)
    discriminant = jump.form.discriminant()
    for left, (start, divisor, matrix, end) in zip(reversed(range(len(legs))), legs, strict=True):
        aside = to_prime_to(end, conductor)
        step = Step(1, 0, divisor * (content if exponent >> left & 1 else 1))
        for factor in (factor_of(start, matrix @ aside), undo, undo):
            step = _times(step, factor, discriminant)
        steps.append(step)
        undo = factor_of(end.transform(aside), aside.adjugate())
    return steps
