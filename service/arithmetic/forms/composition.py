"""Gauss composition."""

from service.arithmetic.forms import Form
from service.arithmetic.integers import xgcd


def composed(first: Form, second: Form, discriminant: int) -> Form:
    """Dirichlet's composite, not reduced, of primitive forms whose first coefficients are not 0.

    >>> composed(Form(2, 1, 3), Form(2, 1, 3), -23)
    Form(a=4, b=5, c=3)
    """
    a1, b1, _ = first
    a2, b2, c2 = second
    mean = (b1 + b2) // 2
    common, _, v = xgcd(a1, a2)
    shift = v * (mean - b2)
    if common != 1:
        common, u, w = xgcd(common, mean)
        shift = u * shift - w * c2
        a1, a2 = a1 // common, a2 // common
    a = a1 * a2
    b = b2 + 2 * a2 * (shift % a1)
    return Form(a, b, (b * b - discriminant) // (4 * a))
