"""The cycles of reduced forms on a periodic river, read a page at a time.

They are those of Theorems 6.15 (simple), 7.3 (Gauss) and 7.5 (Zagier).
A cycle may hold 10⁴⁰ forms. It is kept as stretches, each a formula for its j-th form.
"""

from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from service.arithmetic import effort
from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import step_matrix
from service.arithmetic.limits import Limits
from service.arithmetic.rivers.walking import Period, onward


class _Stretch(NamedTuple):
    size: int
    form_at: Callable[[int], Form]


def _turned(form: Form, letter: str, count: int) -> Form:
    return form.transform(step_matrix(letter, count))


def _runs(period: Period, root: int) -> Iterator[tuple[Form, int, Form, int]]:
    """Each bend, its left run, the form at the end of that run, and the right run from there."""
    bend = period.start
    for left, right, a, b, c in islice(onward(bend, root), len(period.runs) // 2):
        yield bend, left, Form(bend.a, bend.b + 2 * bend.a * left, -c), right
        bend = Form(a, -b, -c)


def _simple(bend: Form, _left: int, end: Form, _right: int) -> list[_Stretch]:
    return [_Stretch(2, (bend, end).__getitem__)]


def _gauss(bend: Form, _left: int, end: Form, _right: int) -> list[_Stretch]:
    return [_Stretch(2, (Form(bend.c, -bend.b, bend.a), end).__getitem__)]


def _river(bend: Form, left: int, end: Form, right: int) -> list[_Stretch]:
    return [
        _Stretch(left, lambda j: _turned(bend, "L", j)),
        _Stretch(right, lambda j: _turned(end, "R", j)),
    ]


def _zagier_star(_bend: Form, _left: int, end: Form, right: int) -> list[_Stretch]:
    """Each right turn leaves one edge above the river, pointing at it."""
    return [_Stretch(right, lambda j: _turned(_turned(end, "R", j + 1), "L", -1))]


def _zagier(bend: Form, left: int, end: Form, right: int) -> list[_Stretch]:
    """Zagier's cycle is the mirror image of the Z* cycle of the mirrored topograph."""
    (stretch,) = _zagier_star(bend, left, end, right)
    return [_Stretch(right, lambda j: stretch.form_at(j).mirror())]


_METHODS = {
    "simple": _simple,
    "gauss": _gauss,
    "zagier": _zagier,
    "zagier_star": _zagier_star,
    "river": _river,
}
METHODS = tuple(_METHODS)


def cycle_page(
    period_of: Callable[[Form], Period],
    form: Form,
    root: int,
    method: str,
    offset: int,
    limit: int,
    limits: Limits,
) -> tuple[list[Form], int]:
    """Up to `limit` forms from `offset` on, counted from the least, and the cycle's length."""
    period = period_of(form.mirror() if method == "zagier" else form)

    def stretches() -> Iterator[_Stretch]:
        return chain.from_iterable(_METHODS[method](*run) for run in _runs(period, root))

    # Along a stretch a is concave, or constant while b grows: the least form is at one end.
    total, least = 0, None
    for size, form_at in stretches():
        for j in {0, size - 1}:
            candidate = (form_at(j), total + j)
            least = candidate if least is None else min(least, candidate)
        total += size
    assert least is not None
    wanted = max(0, min(limit, total - offset))
    limits.require_returnable(3 * wanted * root.bit_length())
    if wanted * root.bit_length() > 10**6:
        effort.escalate()
    skip = (least[1] + offset) % total
    page: list[Form] = []
    for size, form_at in chain(stretches(), stretches()):
        if len(page) == wanted:
            break
        page += (form_at(skip + j) for j in range(max(0, min(size - skip, wanted - len(page)))))
        skip = max(0, skip - size)
    return page, total
