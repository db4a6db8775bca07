"""Primes ℓ at which numbers are seen to be independent modulo p-th powers."""

from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

from service.arithmetic import effort
from service.arithmetic.forms.square_roots import sqrt_mod_prime
from service.arithmetic.integers import kronecker, pari
from service.arithmetic.integers.primes import is_probable_prime
from service.arithmetic.rivers.products import Product, Step
from service.errors import CheckFailed

# Each serves with a probability of ½ or more.
_MOST_PLACES_TRIED = 200
_LARGEST_TRIED_ORDER = 10_000


class Place(NamedTuple):
    prime: int
    root: int
    base: int
    exponents: list[int]


def _residue(product: Product, omega: int, ell: int) -> int:
    """0 if a factor is not prime to ℓ."""
    result = 1
    for x, y, d in product:
        result = result * result * (x + y * omega) * pow(d, -1, ell) % ell if d % ell else 0
    return int(result)


def _logarithm(value: int, base: int, p: int, ell: int) -> int:
    if p <= _LARGEST_TRIED_ORDER or value in (1, base):
        return next(k for k in range(p) if pow(base, k, ell) == value)
    library = pari.library()
    return int(library.Mod(value, ell).znlog(library.Mod(base, ell), p))


def _places(numbers: list[Product], p: int, discriminant: int) -> Iterator[Place]:
    for ell in count(2 * p + 1, 2 * p if p > 2 else 2):
        effort.checkpoint()
        if kronecker(discriminant, ell) > 0 and is_probable_prime(ell):
            root = int(sqrt_mod_prime(discriminant, ell))
            omega = (discriminant % 2 + root) * (ell + 1) // 2
            images = [pow(_residue(n, omega, ell), (ell - 1) // p, ell) for n in numbers]
            if all(images):
                base = next((image for image in images if image != 1), 1)
                yield Place(ell, root, base, [_logarithm(n, base, p, ell) for n in images])


def places_for(numbers: list[Product], p: int, discriminant: int) -> list[Place]:
    """For numbers that are independent, for p = 2 together with −1."""
    numbers, p = [*numbers, [Step(-1, 0, 1)]] if p == 2 else numbers, int(p)
    chosen: list[Place] = []
    echelon: list[tuple[int, list[int]]] = []
    for place in islice(_places(numbers, p, discriminant), _MOST_PLACES_TRIED):
        row = place.exponents
        for column, known in echelon:
            row = [
                (x * known[column] - y * row[column]) % p for x, y in zip(row, known, strict=True)
            ]
        if any(row):
            chosen.append(place)
            echelon.append((next(k for k, entry in enumerate(row) if entry), row))
        if len(chosen) == len(numbers):
            return chosen
    raise CheckFailed("No primes were found for a certificate. Please report it.")
