"""The classes of a discriminant that represent a number."""

from collections.abc import Iterator
from itertools import islice

import gmpy2

from service.arithmetic import effort
from service.arithmetic.equations.representation import clear_conductor
from service.arithmetic.equations.targets import factor_target
from service.arithmetic.forms import Form, form_with
from service.arithmetic.forms.square_roots import middle_coefficients
from service.arithmetic.integers.primes import Factors, divisors
from service.arithmetic.kinds import Kind

_MOST_TRIED, _MOST_INDEX = 200, 10_000


def _leading_with(n: int, factors: Factors, discriminant: int, primitive: bool) -> Iterator[Form]:
    halves = {} if primitive else {p: exponent // 2 for p, exponent in factors.items()}
    for common in islice(divisors(halves), _MOST_TRIED):
        effort.checkpoint()
        a = n // (common * common)
        own = {p: int(gmpy2.remove(a, p)[1]) for p in factors if a % p == 0}
        yield from (form_with(a, b, discriminant) for b in middle_coefficients(discriminant, own))


def some_representing(kind: Kind, like: Form, n: int, primitive: bool) -> list[Form]:
    """Reduced forms of the first such classes that are found. `like` is any primitive form of D.

    >>> from service.arithmetic.kinds import kind_of
    >>> some_representing(kind_of(-56, LIMITS), Form(1, 0, 14), 71, False)
    [Form(a=2, b=0, c=7)]
    """
    factors = factor_target(n, kind.limits)
    descent = clear_conductor(like, factors)
    # A prime of the conductor has about as many square roots of D as this index.
    if descent is None or descent.matrix.determinant() > _MOST_INDEX:
        return []
    candidates = islice(_leading_with(n, factors, kind.discriminant, primitive), _MOST_TRIED)
    forms = [kind.reduce(q).form for q in effort.steps(list(candidates)) if q.content() == 1]
    return sorted({kind.quick_canonical(form) or form for form in effort.steps(forms)})
