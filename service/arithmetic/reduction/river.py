"""Non-square D > 0: to the river by applying M_L and M_R in turn."""

from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import turns, turns_matrix
from service.arithmetic.integers import LONG_BITS
from service.arithmetic.reduction import Reduction
from service.arithmetic.reduction.euclid import shared_turns


def surd_floor(p: int, root: int, q: int) -> int:
    """⌊(p + √D)/q⌋ for irrational √D, where `root` is ⌊√D⌋."""
    return (p + root + (q < 0)) // q


def _descend(form: Form, root: int) -> tuple[Form, list[int]]:
    a, b, c = form
    terms: list[int] = []
    left = True
    while not (a > 0 > c and abs(a + c) < abs(b)):
        if left:
            k = surd_floor(-b, root, 2 * a)
            c += k * (b + a * k)
            b += 2 * a * k
        else:
            k = surd_floor(b, root, -2 * c)
            a += k * (b + c * k)
            b += 2 * c * k
        terms.append(k)
        left = not left
    return Form(a, b, c), terms


def reduce(form: Form, discriminant: int, root: int) -> Reduction:
    """Theorem 6.15: the first simply reduced form on the path of the first root.

    That path leads to the river and follows it rightwards (Proposition 6.11). `root` is ⌊√D⌋.

    >>> reduce(Form(5, 14, 5), 96, 9).form.is_simply_reduced()
    True
    """
    head, matrix = shared_turns(form, discriminant)
    if not head:
        simple, terms = _descend(form, root)
        return Reduction(simple, turns_matrix(terms), turns(terms))
    simple, tail = _descend(form.transform(matrix), root)
    return Reduction(simple, matrix @ turns_matrix(tail), turns(head + tail))


def reduced(form: Form, discriminant: int, root: int) -> Form:
    """The same form as `reduce` gives, without the matrix."""
    if form.a.bit_length() > LONG_BITS:
        return reduce(form, discriminant, root).form
    return _descend(form, root)[0]
