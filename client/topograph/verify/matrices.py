"""Yes, by a matrix that takes the first form to the second. This is the definition.

In the wide sense, a matrix of determinant −1 takes the first form to minus the second.
"""

import math
from typing import Any

from .forms import Question, determinant, moved, read_matrix
from .reading import field, require

_DETERMINANTS = {"proper": [1], "improper": [-1], "gl2": [1, -1], "wide": [1, -1]}


def check(certificate: Any, question: Question) -> None:
    most_bits = question.most_bits
    if question.is_on_a_river():
        # A matrix may have to go round the river, whose period is shorter than this.
        most_bits += 4 * math.isqrt(question.discriminant) * question.discriminant.bit_length()
    matrix = read_matrix(field(certificate, "matrix"), most_bits)
    sign = determinant(matrix)
    require(sign in _DETERMINANTS[question.sense], "the matrix has the wrong determinant")
    wanted = tuple(n * (sign if question.sense == "wide" else 1) for n in question.second)
    require(moved(question.first, matrix) == wanted, "the matrix does not lead to the second form")
