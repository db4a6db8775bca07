"""The paper's general continued fraction, for rationals and for real and complex surds."""

from typing import NamedTuple

from service.arithmetic import effort
from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import Matrix, turns_matrix
from service.arithmetic.integers import Rational, isqrt
from service.arithmetic.limits import Limits
from service.arithmetic.reduction.euclid import rational_terms, shared_turns
from service.arithmetic.reduction.river import surd_floor
from service.arithmetic.reduction.surds import Surd, surd
from service.arithmetic.reduction.well import complex_terms


class Expansion(NamedTuple):
    """z = ⟨terms, then `period` for ever⟩, or ⟨…, last term + remainder⟩ for z not real."""

    terms: list[int]
    period: list[int] | None
    remainder: Surd | None
    matrix: Matrix


def gaussian(real: Rational, imaginary: Rational) -> Surd:
    r, s = real.denominator, imaginary.denominator
    return surd(real.numerator * s, imaginary.numerator * r, -1 if imaginary else 0, r * s)


def expand(z: Surd, limits: Limits) -> Expansion:
    """Theorem 2.1: the usual continued fraction of a real z, and a finite one of any other.

    >>> expand(surd(0, 1, 7, 1), LIMITS)[:2]
    ([2], [1, 1, 1, 4])
    """
    if z.q == 0:
        terms = rational_terms(z.p, z.r) if z.r else []
        return Expansion(terms, None, None, turns_matrix(terms))
    p, q, d, r = z
    form = Form(r * r, -2 * p * r, p * p - q * q * d).primitive_part()
    if d < 0:
        return _complex(form, upper=q > 0)
    # Negating a form swaps its roots.
    return _periodic(form if q > 0 else form.scaled(-1), limits)


def _complex(form: Form, upper: bool) -> Expansion:
    discriminant = form.discriminant()
    terms, matrix = complex_terms(form, discriminant, upper)
    a, b, c = form.transform(matrix)
    sign = 1 if upper else -1
    # After a right turn the remainder is the reciprocal of the form's root.
    remainder = (
        surd(-b, sign, discriminant, 2 * a)
        if len(terms) % 2
        else surd(-b, -sign, discriminant, 2 * c)
    )
    return Expansion(terms, None, remainder, matrix)


def _periodic(form: Form, limits: Limits) -> Expansion:
    """The first root, with the shortest possible head before the period."""
    discriminant = form.discriminant()
    root = isqrt(discriminant)
    terms, matrix = shared_turns(form, discriminant)
    form = form.transform(matrix)

    def step(form: Form) -> tuple[int, Form]:
        a, b, c = form
        k = surd_floor(-b, root, 2 * a)
        return k, Form(-c - k * (b + a * k), -b - 2 * a * k, -a)

    # By Galois, the expansion is purely periodic from the first bend on, and no sooner.
    while not (form.is_simply_reduced() and form.b < 0):
        term, form = step(form)
        terms.append(term)
    first, period = form, []
    for count in range(limits.runs_for(discriminant)):
        if count % 64 == 0:
            effort.checkpoint()
        term, form = step(form)
        period.append(term)
        if form == first:
            return Expansion(terms, period, None, turns_matrix(terms))
    raise limits.exceeded("The period has too many terms", "max_river_runs")
