"""Subgroups of Z/n₁ × … × Z/nₖ, as triangular bases of the lattices above them."""

from collections.abc import Iterable, Iterator, Sequence

Vector = tuple[int, ...]


def triangular_basis(invariants: Vector, vectors: Iterable[Vector]) -> list[Vector]:
    """Row i begins with i zeros, and then with a divisor of the i-th invariant."""
    size = len(invariants)
    rows = [tuple(n * (i == k) for k in range(size)) for i, n in enumerate(invariants)]
    for vector in vectors:
        for i in range(size):
            # Euclid's algorithm on column i, which leaves 0 in the vector.
            while vector[i]:
                times = rows[i][i] // vector[i]
                rows[i], vector = vector, _less(rows[i], times, vector, invariants)
    return rows


def _less(vector: Vector, times: int, row: Vector, invariants: Vector) -> Vector:
    return tuple((x - times * y) % n for x, y, n in zip(vector, row, invariants, strict=True))


def contains(invariants: Vector, basis: Sequence[Vector], vector: Vector) -> bool:
    for i, row in enumerate(basis):
        if vector[i] % row[i]:
            return False
        vector = _less(vector, vector[i] // row[i], row, invariants)
    return True


def members(invariants: Vector, basis: Sequence[Vector], start: Vector) -> Iterator[Vector]:
    """Each vector of the coset once. `itertools.product` would first list every range."""
    if not basis:
        yield start
        return
    i = len(invariants) - len(basis)
    for times in range(invariants[i] // basis[0][i]):
        yield from members(invariants, basis[1:], _less(start, -times, basis[0], invariants))
