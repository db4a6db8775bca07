"""A verdict that one need not take on trust. Only `verify.py` does the checking."""

import json
import math
from dataclasses import asdict, is_dataclass
from decimal import Decimal
from typing import Any

from topograph.encoding import form_in
from topograph.errors import Unproved
from topograph.groups import Element
from topograph.values import Answer
from topograph.verify import IMAGES, _form, verify

_WHAT_IT_PROVES = {"matrix": True, "cubes": True, "character": False, "reduced": False}


def confirm(answer: Any, first: Any, second: Any, sense: str = "proper") -> bool:
    """Whether two forms [a, b, c] are equivalent, once the service's answer has proved it.

    `answer` is what `equivalence` gave with `certificate=True`, or its JSON. Nothing is sent.
    If it does not prove its verdict on just these forms in just this sense, `Unproved` is raised.
    """
    if sense not in IMAGES:
        raise ValueError(f"Choose a sense of {', '.join(IMAGES)}.")
    first, second = (form_in(q) if isinstance(q, Answer | Element) else q for q in (first, second))
    try:
        first, second = _form(first), _form(second)
    except json.JSONDecodeError:
        raise TypeError("Give each form as three integers, [a, b, c].") from None
    given = _fields(answer)
    verdict, certificate = given.get("equivalent"), given.get("certificate")
    if not isinstance(verdict, bool):
        raise _unproved("This is no answer on equivalence: it has no verdict.")
    if given.get("sense", sense) != sense:
        raise _unproved(
            f"The answer is for another sense than {sense}. Pass the one you asked for."
        )
    if _plainly_differ(first, second, sense):
        if verdict:
            raise _unproved("The answer says yes, but the discriminants, contents or signs differ.")
        return False
    if not isinstance(certificate, dict):
        raise _unproved(
            "The answer has no certificate. Ask with certificate=True. "
            "A no between two rivers of one genus has none."
        )
    if _WHAT_IT_PROVES.get(str(certificate.get("type"))) is not verdict:
        raise _unproved("The certificate is not one for the verdict that the answer gives.")
    if not verify(certificate, first, second, sense):
        raise _unproved("The certificate does not hold for these two forms.")
    matrix = given.get("matrix")
    if matrix is not None and not verify(
        {"type": "matrix", "matrix": matrix}, first, second, sense
    ):
        raise _unproved("The answer's matrix does not take the first form to the second.")
    return verdict


def _plainly_differ(first: list[int], second: list[int], sense: str) -> bool:
    """By discriminant, content or sign. In the wide sense a form may change its sign."""
    (a, b, c), (p, q, r) = first, second
    discriminant = b * b - 4 * a * c
    if discriminant != q * q - 4 * p * r or math.gcd(*first) != math.gcd(*second):
        return True
    # For D ≤ 0, a + c has the sign of every value that is not 0.
    return discriminant <= 0 and sense != "wide" and (a + c) * (p + r) < 0


def _fields(answer: Any) -> dict[str, Any]:
    if is_dataclass(answer) and not isinstance(answer, type):
        return asdict(answer)
    if isinstance(answer, str | bytes):
        try:
            answer = json.loads(answer, parse_int=Decimal)
        except ValueError:
            raise _unproved("The answer is not JSON.") from None
    return answer if isinstance(answer, dict) else {}


def _unproved(detail: str) -> Unproved:
    return Unproved({"detail": detail})
