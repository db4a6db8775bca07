"""No, by going once round a river.

Lemma (Gauss). Let D > 0 be no square, and call (a, b, c) reduced if ac < 0 and b > |a + c|. A
reduced form has exactly one reduced neighbour (c, b′, *) with b + b′ a multiple of 2c. These
neighbours close into a cycle, which holds every reduced form of the proper class.

The certificate lists the steps, so the walk is no longer than the certificate.
"""

import math
from typing import Any

from .forms import Form, Question
from .reading import field, items, natural, require


def _is_reduced(form: Form) -> bool:
    a, b, c = form
    return (a < 0 < c or c < 0 < a) and b > abs(a + c)


def check(certificate: Any, question: Question) -> None:
    require(question.is_on_a_river(), "these forms have no periodic river")
    images = [form for form, _ in question.each_image(field(certificate, "first"))]
    require(all(map(_is_reduced, images)), "an image of the first form is not reduced")
    start = form = question.properly_moved(question.second, field(certificate, "second"))
    turns = items(field(certificate, "turns"), math.inf)
    for turn in turns:
        require(_is_reduced(form), "the walk leaves the reduced forms")
        require(form not in images, "the walk meets the first form")
        a, b, c = form
        k = natural(turn, question.most_bits) * (1 if c > 0 else -1)
        form = c, 2 * c * k - b, a + (c * k - b) * k
    require(turns and form == start, "the walk does not close")
