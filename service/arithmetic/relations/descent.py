"""Writing any form as a product of the prime forms of a factor base."""

import math
from collections.abc import Collection, Iterator
from itertools import count
from typing import NamedTuple

import gmpy2

from service.arithmetic import effort
from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import Matrix
from service.arithmetic.integers import xgcd
from service.arithmetic.relations.factor_base import Exponents, FactorBase, split_off
from service.arithmetic.relations.parameters import parameters_for
from service.arithmetic.relations.polynomials import Forced, best_leading
from service.arithmetic.relations.sieve import Relation, Sieve
from service.arithmetic.relations.table import TooFewRelations
from service.arithmetic.rivers.distances import Real, distance_of

_ROOM_FOR_PRIMES = 10**4
_MOST_VALUES = 3000


class Factorization(NamedTuple):
    """form|matrix is this product of prime forms, times the relation of `middle` if any."""

    exponents: Exponents
    matrix: Matrix
    middle: int | None


def relation_position(middle: int, discriminant: int, real_root: Real) -> Real:
    """Where the form [(B² − D)/4, B, 1] lies on the principal river."""
    form = Form(1, -middle, (middle * middle - discriminant) // 4)
    return distance_of(form, Matrix(0, -1, 1, 0), real_root)


def _coprime_points() -> Iterator[tuple[int, int]]:
    yield from ((1, 0), (0, 1), (1, 1), (-1, 1))
    for size in count(2):
        effort.checkpoint()
        for k in range(1, size):
            if math.gcd(k, size) == 1:
                yield from ((k, size), (-k, size), (size, k), (-size, k))


class Descent:
    def __init__(self, discriminant: int, primes: list[int]) -> None:
        self._base = FactorBase(discriminant, primes)
        settings = parameters_for(discriminant)._replace(is_compiled=False, free_signs=4)
        self._sieve = Sieve(self._base, settings)
        self._roomy = max(1, best_leading(discriminant, settings.half_width) / _ROOM_FOR_PRIMES)

    def relation_with(self, forced: Forced, large_primes: Collection[int] = (1,)) -> Relation:
        for batch in self._sieve.batches(forced, with_large=len(large_primes) > 1):
            for relation in batch:
                if relation.large in large_primes:
                    return relation
        raise TooFewRelations

    def _smoothest_point(self, form: Form) -> tuple[int, int]:
        """Where the value has the least rough part, if a short search finds none small enough."""
        discriminant, best = gmpy2.mpz(self._base.discriminant), None
        for tried, point in enumerate(_coprime_points()):
            rough = self._base.rough_part(form.value(*point))
            if (
                rough % 2
                and (best is None or rough < best[0])
                and gmpy2.gcd(rough, discriminant) == 1
            ):
                best = rough, point
            if best and (best[0] <= self._roomy * (1 + tried // 50) ** 2 or tried > _MOST_VALUES):
                return best[1]
        raise AssertionError("unreachable")

    def factor(self, form: Form) -> Factorization:
        """For a primitive reduced form."""
        x, y = self._smoothest_point(form)
        _, u, v = xgcd(x, y)
        matrix = Matrix(x, -v, y, u)
        a, b, _ = map(int, form.transform(matrix))
        exponents, rough = split_off(a, b, self._base.primes)
        if rough == 1:
            return Factorization(exponents, matrix, None)
        relation = self.relation_with(Forced(rough, b))
        for p, exponent in relation.exponents.items():
            exponents[p] = exponents.get(p, 0) - exponent
        return Factorization(exponents, matrix, relation.middle)
