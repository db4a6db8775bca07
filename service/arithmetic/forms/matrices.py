"""Integer 2×2 matrices, and paths: words in L, R and S that move along a topograph."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

import gmpy2

from service.arithmetic import effort

Step = tuple[str, int]
Path = list[Step]

_LEAF_TERMS = 64


class Matrix(NamedTuple):
    """[[alpha, beta], [gamma, delta]]"""

    alpha: int
    beta: int
    gamma: int
    delta: int

    def __matmul__(self, other: "Matrix") -> "Matrix":
        a, b, c, d = self
        e, f, g, h = other
        return Matrix(a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h)

    def determinant(self) -> int:
        a, b, c, d = self
        return a * d - b * c

    def adjugate(self) -> "Matrix":
        """The inverse, where the determinant is 1."""
        a, b, c, d = self
        return Matrix(d, -b, -c, a)

    def apply(self, x: int, y: int) -> tuple[int, int]:
        a, b, c, d = self
        return a * x + b * y, c * x + d * y


IDENTITY = Matrix(1, 0, 0, 1)
S = Matrix(0, -1, 1, 0)
MIRROR = Matrix(1, 0, 0, -1)
_POWERS_OF_S = (IDENTITY, S, Matrix(-1, 0, 0, -1), Matrix(0, 1, -1, 0))


def step_matrix(letter: str, exponent: int) -> Matrix:
    if letter == "L":
        return Matrix(1, exponent, 0, 1)
    if letter == "R":
        return Matrix(1, 0, exponent, 1)
    return _POWERS_OF_S[exponent % 4]


def product(matrices: Sequence[Matrix]) -> Matrix:
    """The product by a balanced tree, so that long entries meet only a few times."""
    level = list(matrices) or [IDENTITY]
    if len(level) > 8:
        level = [Matrix(*map(gmpy2.mpz, matrix)) for matrix in level]
    while len(level) > 1:
        effort.checkpoint()
        pairs = [left @ right for left, right in zip(level[::2], level[1::2], strict=False)]
        level = pairs + level[2 * len(pairs) :]
    return level[0]


def turns_matrix(terms: Sequence[int]) -> Matrix:
    """L^t₀ R^t₁ L^t₂ …"""
    if len(terms) > _LEAF_TERMS:
        leaves = []
        for start in range(0, len(terms), _LEAF_TERMS):
            effort.checkpoint()
            leaves.append(turns_matrix(terms[start : start + _LEAF_TERMS]))
        return product(leaves)
    a, b, c, d = 1, 0, 0, 1
    left = True
    for k in terms:
        if left:
            b += a * k
            d += c * k
        else:
            a += b * k
            c += d * k
        left = not left
    return Matrix(a, b, c, d)


def path_matrix(path: Iterable[Step]) -> Matrix:
    return product([step_matrix(letter, exponent) for letter, exponent in path])


def turns(terms: Iterable[int]) -> Iterator[Step]:
    """The steps of L^t₀ R^t₁ L^t₂ …"""
    return zip(cycle("LR"), terms)


def simplified(steps: Iterable[Step]) -> Path:
    """The same product up to sign, with equal neighbours merged and no zero exponent."""
    path: Path = []
    for letter, exponent in steps:
        if path and path[-1][0] == letter:
            exponent = exponent + path.pop()[1]
        if letter == "S":
            exponent %= 2
        if exponent:
            path.append((letter, exponent))
    return path
