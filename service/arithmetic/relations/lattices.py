"""Small integer lattices and finite abelian groups, through PARI's normal forms."""

import math
from collections.abc import Sequence
from typing import Any

from service.arithmetic.integers import pari

Vectors = Sequence[Sequence[Any]]


def columns(vectors: Vectors, size: int) -> Any:
    entries = [int(vector[i]) for i in range(size) for vector in vectors]
    return pari.library().matrix(size, len(vectors), entries)


def integers(vector: Any) -> list[int]:
    return [int(entry) for entry in vector]


def _column(values: Sequence[int]) -> Any:
    return pari.library()(integers(values)).Col()


def solve(vectors: Vectors, target: Sequence[int], moduli: Sequence[int]) -> list[int] | None:
    """Coefficients with which the vectors add up to the target, modulo `moduli`."""
    if not vectors or not moduli:
        is_zero = all(entry % modulus == 0 for entry, modulus in zip(target, moduli, strict=True))
        return [0] * len(vectors) if is_zero else None
    found = columns(vectors, len(moduli)).matsolvemod(_column(moduli), _column(target))
    return integers(found) if found.type() == "t_COL" else None


def quotient(invariants: Sequence[int], vectors: Vectors) -> list[int]:
    """The invariants of a group modulo some of its elements.

    >>> quotient([4, 2], [[2, 1]])
    [4]
    """
    if not invariants:
        return []
    lattice = columns([*vectors, [0] * len(invariants)], len(invariants))
    return integers(lattice.mathnfmodid(pari.library()(integers(invariants))).matsnf(4))


def basis(invariants: Sequence[int], vectors: Vectors) -> list[list[int]]:
    """Combinations of generators that are a basis with these orders.

    They depend on the relations among the generators, and not on the coordinates.
    """
    zero = _column([0] * len(invariants))
    relations = columns(vectors, len(invariants)).matsolvemod(_column(invariants), zero, 1)[1]
    change = relations.mathnf().matsnf(1)[0] ** -1
    exponent = math.lcm(*invariants)
    return [[int(n) % exponent for n in change[i]] for i in range(len(invariants))]


def structure(relations: Vectors) -> tuple[list[int], list[list[int]]]:
    """The invariants of Zⁿ modulo these, and for each the row that gives a vector's coordinate."""
    if not (size := len(relations[0])):
        return [], []
    change, _, diagonal = columns(relations, size).mathnf().matsnf(1)
    invariants = [n for i in range(size) if (n := int(diagonal[i, i])) > 1]
    rows = change.mattranspose()
    return invariants, [[k % n for k in integers(rows[i])] for i, n in enumerate(invariants)]
