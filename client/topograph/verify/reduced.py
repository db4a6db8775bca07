"""No, by reduced forms, where D ≤ 0 or D is a square.

Lemma. Each proper class of such a D has exactly one form that is reduced in the sense below.
"""

from typing import Any

from .forms import Form, Question, discriminant_of
from .reading import field, integers, require


def _is_reduced(form: Form) -> bool:
    d = discriminant_of(form)
    a, b, c = form
    if d == 0:
        return a == 0
    if d > 0:
        return a == 0 and 0 < c <= b
    if a < 0:
        a, b, c = -a, -b, -c
    return -a < b <= a < c or 0 <= b <= a == c


def check(certificate: Any, question: Question) -> None:
    record = field(certificate, "second")
    second = question.properly_moved(question.second, field(record, "matrix"))
    images = question.each_image(field(certificate, "first"))
    for form, own in [(second, record), *images]:
        stated = integers(field(own, "form"), 3, question.most_bits)
        require(form == stated and _is_reduced(form), "a matrix does not lead to a reduced form")
    require(all(form != second for form, _ in images), "two of the reduced forms are equal")
