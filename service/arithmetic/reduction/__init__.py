"""Reduction algorithms. Each follows the paper's path and returns a `Reduction`."""

from collections.abc import Iterable
from typing import NamedTuple

from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import Matrix, Step


class Reduction(NamedTuple):
    """original|matrix = form. The steps multiply to ±matrix, and can be read once."""

    form: Form
    matrix: Matrix
    steps: Iterable[Step]
