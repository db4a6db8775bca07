"""The paper's general continued fraction, for rationals and for real and complex surds."""

from collections.abc import Sequence
from itertools import chain, cycle, islice
from typing import NamedTuple

from service.arithmetic import effort
from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import Matrix, product, turns_matrix
from service.arithmetic.integers import Rational, fit, isqrt
from service.arithmetic.limits import Limits
from service.arithmetic.reduction.euclid import rational_terms, shared_turns
from service.arithmetic.reduction.river import surd_floor
from service.arithmetic.reduction.surds import Surd, root_of, surd
from service.arithmetic.reduction.well import complex_terms
from service.errors import LimitExceeded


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
    form = z.form()
    if z.d < 0:
        return _complex(form.scaled(form.sign()), upper=z.q > 0)
    return _periodic(form, limits)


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
    raise limits.exceeded("The whole period is needed, and it has too many terms", "max_river_runs")


def _matrix_of(terms: Sequence[int]) -> Matrix:
    """It takes what follows the terms to the whole number."""
    return Matrix(*map(fit, product([Matrix(term, 1, 1, 0) for term in terms])))


def value_of(terms: Sequence[int], period: Sequence[int]) -> Surd:
    """Every term but the very first is positive.

    >>> value_of([-1], [1, 3, 1]).text()
    '(-5 + sqrt(17))/4'
    """
    head = _matrix_of(terms)
    if not period:
        return surd(head.alpha, 0, 0, head.gamma)
    alpha, beta, gamma, delta = _matrix_of(period)
    tail = Form(gamma, delta - alpha, -beta).primitive_part()
    # A matrix of determinant −1 swaps the roots, and so does negating the form.
    form = tail.transform(head.adjugate()).scaled(head.determinant())
    return root_of(form, 1).simplified()


def convergents(found: Expansion, wanted: int, limits: Limits) -> list[tuple[int, int]]:
    """The first fractions (p, q) of a real number. A rational may have fewer.

    >>> convergents(expand(surd(0, 1, 2, 1), LIMITS), 4, LIMITS)
    [(1, 1), (3, 2), (7, 5), (17, 12)]
    """
    wanted = wanted if found.period else min(wanted, len(found.terms))
    limits.require_size(wanted, "The number of convergents", "max_solutions")
    terms = list(islice(chain(found.terms, cycle(found.period or ())), wanted))
    # A term k multiplies the denominators by at least k, and by the golden ratio on average.
    growth = (max(0.69, term.bit_length() - 1) for term in terms)
    limits.require_returnable(int(sum(2 * (wanted - k) * bits for k, bits in enumerate(growth))))
    fractions, (p, q), (earlier_p, earlier_q) = [], (1, 0), (0, 1)
    for term in effort.steps(terms):
        p, q, earlier_p, earlier_q = fit(term * p + earlier_p), fit(term * q + earlier_q), p, q
        fractions.append((p, q))
    if limits.too_long((p, q)):
        raise LimitExceeded(limits.too_long_to_return("The last convergent"))
    return fractions
