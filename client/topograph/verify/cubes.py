"""Yes, by a chain of cubes.

Lemma (Bhargava). Cut a cube of eight integers into two matrices M and N, in each of three ways. If
the three forms −det(Mx − Ny) are primitive, the product of their classes is the principal class.

So where two of a cube's forms are principal, the third is too. The last cube has a principal form,
an image of the first form, and the inverse of the second, which shows that those two are one class.
"""

import math
from typing import Any

from .forms import Form, Question
from .reading import field, integers, items, require


def _form_of(m: tuple[int, ...], n: tuple[int, ...]) -> Form:
    return (
        m[1] * m[2] - m[0] * m[3],
        m[0] * n[3] + m[3] * n[0] - m[1] * n[2] - m[2] * n[1],
        n[1] * n[2] - n[0] * n[3],
    )


def _three_forms(cube: tuple[int, ...]) -> tuple[Form, Form, Form]:
    a, b, c, d, e, f, g, h = cube
    return (
        _form_of((a, b, c, d), (e, f, g, h)),
        _form_of((a, c, e, g), (b, d, f, h)),
        _form_of((a, e, b, f), (c, g, d, h)),
    )


def check(certificate: Any, question: Question) -> None:
    question = question.primitive()
    d, images, image = question.discriminant, question.images(), field(certificate, "image")
    require(d != 0, "cubes say nothing where D is 0")
    require(image in list(images), "the sense does not allow this image")
    cubes = items(field(certificate, "cubes"), 64 + d.bit_length())
    require(cubes, "there is no cube")
    *chain, last = (_three_forms(integers(cube, 8, question.most_bits)) for cube in cubes)

    principal: set[Form] = {(1, d % 2, (d % 2 - d) // 4)}
    for one, two, three in chain:
        require(one in principal and two in principal, "a cube starts from an unknown form")
        require(math.gcd(*three) == 1, "a cube has a form that is not primitive")
        principal.add(three)

    a, b, c = question.second
    require(last[0] in principal, "the last cube starts from an unknown form")
    require(last[1:] == (images[image], (a, -b, c)), "the last cube does not join the two forms")
