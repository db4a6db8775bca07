"""Forms (a, b, c), matrices, and the question that a certificate answers."""

import math
from typing import Any, NamedTuple

from .reading import Refuted, callers_integer, field, integers, items, plain, require

Form = tuple[int, ...]
Matrix = tuple[int, ...]  # by rows

# Two forms are equivalent in a sense if one of these images of the first is properly equivalent
# to the second.
IMAGES = {
    "proper": ["identity"],
    "improper": ["reversed"],
    "gl2": ["identity", "reversed"],
    "wide": ["identity", "reversed_negated"],
}


def discriminant_of(form: Form) -> int:
    a, b, c = form
    return b * b - 4 * a * c


def value(form: Form, x: int, y: int) -> int:
    a, b, c = form
    return a * x * x + b * x * y + c * y * y


def determinant(matrix: Matrix) -> int:
    r, s, t, u = matrix
    return r * u - s * t


def moved(form: Form, matrix: Matrix) -> Form:
    """The form (x, y) ↦ form(rx + sy, tx + uy)."""
    r, s, t, u = matrix
    a, c = value(form, r, t), value(form, s, u)
    return a, value(form, r + s, t + u) - a - c, c


def read_matrix(given: Any, most_bits: float) -> Matrix:
    require(len(items(given, 2)) == 2, "a matrix does not have two rows")
    return integers(given[0], 2, most_bits) + integers(given[1], 2, most_bits)


def _callers_form(given: Any) -> Form:
    try:
        entries = list(plain(given))
    except Refuted:
        entries = []
    if len(entries) != 3 or any(isinstance(entry, list | tuple) for entry in entries):
        raise TypeError("Give each form as three integers, [a, b, c].")
    return tuple(map(callers_integer, entries))


class Question(NamedTuple):
    """Whether two forms are equivalent in a sense. `most_bits` bounds a certificate's numbers."""

    first: Form
    second: Form
    sense: str
    most_bits: int

    @classmethod
    def of(cls, first: Any, second: Any, sense: str) -> "Question":
        one, other = _callers_form(first), _callers_form(second)
        return cls(one, other, sense, 4096 + 16 * max(map(abs, one + other)).bit_length())

    @property
    def discriminant(self) -> int:
        return discriminant_of(self.first)

    def has_like_forms(self) -> bool:
        """Of one discriminant and one content."""
        same_content = math.gcd(*self.first) == math.gcd(*self.second)
        return same_content and self.discriminant == discriminant_of(self.second)

    def is_on_a_river(self) -> bool:
        d = self.discriminant
        return d > 0 and math.isqrt(d) ** 2 != d

    def primitive(self) -> "Question":
        """The same question, with both forms divided by their content."""
        content = math.gcd(*self.first) or 1
        first, second = (tuple(n // content for n in form) for form in self[:2])
        return self._replace(first=first, second=second)

    def images(self) -> dict[str, Form]:
        a, b, c = self.first
        every = {"identity": (a, b, c), "reversed": (c, b, a), "reversed_negated": (-c, -b, -a)}
        return {name: every[name] for name in IMAGES[self.sense]}

    def properly_moved(self, form: Form, matrix: Any) -> Form:
        """A form of the same proper class, by a certificate's matrix."""
        entries = read_matrix(matrix, self.most_bits)
        require(determinant(entries) == 1, "a matrix does not have determinant 1")
        return moved(form, entries)

    def each_image(self, records: Any) -> list[tuple[Form, Any]]:
        """Every image that the sense allows, moved by the `matrix` of its record, with that."""
        found = []
        for name, image in self.images().items():
            own = [record for record in items(records, 3) if field(record, "image") == name]
            require(own, f"the image {name} is left out")
            found.append((self.properly_moved(image, field(own[0], "matrix")), own[0]))
        return found
