"""Labels for answers that did not ask for a class's canonical form, but are compared by it."""

from typing import NamedTuple

from service.arithmetic import grh
from service.arithmetic.forms import Form, label
from service.arithmetic.kinds import Kind
from service.errors import LimitExceeded


class Label(NamedTuple):
    """`omitted` says why there is no `text`."""

    text: str | None
    omitted: str = ""
    assumes_grh: bool = False


def label_of(kind: Kind, form: Form, may_search: bool) -> Label:
    """Of a primitive form."""
    before = grh.mark()
    try:
        least = kind.canonical(form) if may_search else kind.quick_canonical(form)
    except LimitExceeded as refusal:
        return Label(None, refusal.detail)
    if least is None:
        return Label(
            None,
            "The river is long, and many forms stand for one class. To compare classes, ask with "
            "label set to true, or ask for their equivalence.",
        )
    return Label(label(least), assumes_grh=grh.mark() != before)
