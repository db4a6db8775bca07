"""Bhargava's cubes, each of which shows that the product of three classes is principal.

A cube [a, b, c, d, e, f, g, h] can be cut into two matrices Mᵢ and Nᵢ in three ways, which gives
the forms Qᵢ = −det(Mᵢx − Nᵢy). See *Higher composition laws I* (2004).
"""

from typing import NamedTuple

from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import Matrix
from service.arithmetic.integers import xgcd

# For each cut, the places of Mᵢ by rows, and how far from them those of Nᵢ are.
_CUTS = (((0, 1, 2, 3), 4), ((0, 2, 4, 6), 1), ((0, 4, 1, 5), 2))


class Cube(NamedTuple):
    entries: tuple[int, ...]

    def form(self, axis: int) -> Form:
        """Q₁, Q₂ or Q₃, for the axis 0, 1 or 2."""
        places, gap = _CUTS[axis]
        a, b, c, d = (self.entries[place] for place in places)
        e, f, g, h = (self.entries[place + gap] for place in places)
        return Form(b * c - a * d, a * h + d * e - b * g - c * f, f * g - e * h)

    def transform(self, axis: int, matrix: Matrix) -> "Cube":
        """The cube with that form moved by a matrix of determinant 1, and the other two kept."""
        (places, gap), entries = _CUTS[axis], list(self.entries)
        for place in places:
            m, n = entries[place], entries[place + gap]
            entries[place] = matrix.alpha * m - matrix.gamma * n
            entries[place + gap] = matrix.delta * n - matrix.beta * m
        return Cube(tuple(entries))


def cube_of(first: Form, second: Form) -> Cube:
    """The cube with these as Q₁ and Q₂. Its Q₃ is a translate of their mirrored composite.

    >>> cube_of(Form(2, 1, 3), Form(2, 1, 3)).form(2)
    Form(a=4, b=11, c=9)
    """
    mean, gap = (first.b + second.b) // 2, (first.b - second.b) // 2
    common, u, v = xgcd(first.a, second.a)
    c, scale, w = xgcd(common, -mean)
    u, v = scale * u, scale * v
    # With a = 0, what is left to solve is (b, e, f) × (d, g, h) = (x, y, z).
    x, y, z = -first.c, second.c, -gap
    d, g, h = y * w - z * v, z * u - x * w, x * v - y * u
    return Cube((0, first.a // c, c, d, second.a // c, -mean // c, g, h))
