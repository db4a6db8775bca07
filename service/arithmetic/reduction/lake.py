"""D = m²: to the right lake by the first root, then to the left lake by the second."""

from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import IDENTITY, turns, turns_matrix
from service.arithmetic.reduction import Reduction
from service.arithmetic.reduction.euclid import rational_terms


def is_reduced(form: Form, m: int) -> bool:
    """Definition 6.8: [0, m, c] with 0 < c ≤ m, or [0, 0, c].

    >>> is_reduced(Form(0, 18, 7), 18)
    True
    """
    a, b, c = form
    return a == 0 and b == m and (m == 0 or 0 < c <= m)


def rational_root(form: Form, signed_root: int) -> tuple[int, int]:
    """(−b + √D)/2a as a numerator and a denominator, which is 0 for ∞."""
    a, b, c = form
    if a:
        return signed_root - b, 2 * a
    return (-c, b) if b == signed_root != 0 else (1, 0)


def _turns_to(p: int, q: int) -> list[int]:
    """The continued fraction of p/q in the spelling whose path ends with a right turn."""
    if q == 0:
        return []
    terms = rational_terms(p, q)
    if len(terms) % 2:
        terms[-1:] = [terms[-1] - 1, 1]
    return terms


def reduce(form: Form, m: int) -> Reduction:
    """Theorem 6.9: the one reduced form of the class, on the shore of the left lake.

    By Proposition 6.7 the first root leads to the right lake, and the second root back to the left.

    >>> reduce(Form(13, -60, 63), 18).form
    Form(a=0, b=18, c=7)
    """
    if is_reduced(form, m):
        return Reduction(form, IDENTITY, ())
    p, q = rational_root(form, m)
    outward = _turns_to(p, q) if p else []
    to_right_lake = turns_matrix(outward)
    shore = form.transform(to_right_lake)
    back = _turns_to(*rational_root(shore, -m))
    to_left_lake = turns_matrix(back)
    reduced = shore.transform(to_left_lake)
    if not is_reduced(reduced, m):
        # A path that starts on a shore, or between adjacent lakes, ends a step along from there.
        back.append(-((reduced.c - 1) // m))
        to_left_lake = turns_matrix(back)
        reduced = shore.transform(to_left_lake)
    return Reduction(reduced, to_right_lake @ to_left_lake, turns(outward + back))
