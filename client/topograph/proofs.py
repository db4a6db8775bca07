"""Answers that one need not take on trust. Only the folder `verify` does the checking."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from topograph.encoding import form_in
from topograph.errors import Unproved
from topograph.groups import Element
from topograph.values import Answer
from topograph.verify import Refuted, confirmed_group, confirmed_verdict


@contextmanager
def _as_unproved() -> Iterator[None]:
    try:
        yield
    except Refuted as reason:
        raise Unproved({"detail": f"The answer is not proved: {reason}."}) from None


def confirm(answer: Any, first: Any, second: Any, sense: str = "proper") -> bool:
    """Whether two forms [a, b, c] are equivalent, once the service's answer has proved it.

    `answer` is what `equivalence` gave with `certificate=True`, or its JSON. Nothing is sent.
    If it does not prove its verdict on just these forms in just this sense, `Unproved` is raised.
    """
    first, second = (form_in(q) if isinstance(q, Answer | Element) else q for q in (first, second))
    with _as_unproved():
        return confirmed_verdict(answer, first, second, sense)


def confirm_group(answer: Any, discriminant: Any) -> list[int]:
    """The invariants of the class group of D < 0, once the answer has proved them under GRH.

    `answer` is what `class_group` gave with `certificate=True`, or its JSON. Nothing is sent.
    """
    with _as_unproved():
        return confirmed_group(answer, discriminant)
