"""The discriminant of a quadratic field."""

import math

from service.arithmetic.equations.targets import factor_target, target_called
from service.arithmetic.integers import brief, exact_root
from service.arithmetic.limits import Limits
from service.errors import InvalidInput


def field_discriminant(radicand: int, limits: Limits, must_be_it: bool = False) -> int:
    """Of Q(√radicand). A field's label holds the discriminant itself, which is checked.

    >>> field_discriminant(-45, LIMITS), field_discriminant(45, LIMITS)
    (-20, 5)
    """
    if exact_root(radicand) is not None:
        raise InvalidInput(
            f"{brief(radicand)} is a square, so its root gives no quadratic field. "
            "For the forms of a square discriminant, give that integer."
        )
    with target_called("the number under the root"):
        factors = factor_target(radicand, limits)
    core = math.prod(p for p, exponent in factors.items() if exponent % 2)
    core = -core if radicand < 0 else core
    discriminant = core if core % 4 == 1 else 4 * core
    if must_be_it and discriminant != radicand:
        raise InvalidInput(
            f"No field has this label, since {brief(radicand)} is no fundamental discriminant. "
            "Check the label, or give the discriminant as an integer."
        )
    return discriminant
