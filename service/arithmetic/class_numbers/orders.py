"""A non-square discriminant as D₀·f², and how class numbers grow with the conductor f."""

import math
from collections import Counter
from typing import NamedTuple

from service.arithmetic.integers import Rational, kronecker, rational
from service.arithmetic.integers.primes import Factors, factor
from service.arithmetic.rivers.distances import UnitLogarithm, precise, unit_near

# Up to here it is proved which D < 0 have each class number.
LARGEST_LISTED_CLASS_NUMBER = 100


class Order(NamedTuple):
    fundamental: int
    conductor: int
    conductor_factors: Factors
    primes: list[int]  # all that divide D

    def growth(self, p: int, exponent: int) -> int:
        """pᵉ·(1 − (D₀/p)/p), the factor that pᵉ in the conductor brings to h·R/w."""
        return (p - kronecker(self.fundamental, p)) * p ** (exponent - 1) if exponent else 1

    def total_growth(self) -> int:
        return math.prod(self.growth(p, e) for p, e in self.conductor_factors.items())


def order_of(discriminant: int) -> Order:
    """
    >>> order_of(-108)[:2]
    (-3, 6)
    """
    factors = factor(discriminant)
    halves = {p: exponent // 2 for p, exponent in factors.items()}
    if discriminant // math.prod(p ** (2 * e) for p, e in halves.items()) % 4 != 1:
        halves[2] -= 1
    conductor = math.prod(p**e for p, e in halves.items())
    conductor_factors = {p: e for p, e in halves.items() if e}
    return Order(int(discriminant) // conductor**2, conductor, conductor_factors, list(factors))


def rotations(discriminant: int) -> int:
    """Corollary 8.2: the order of Aut/±I for a primitive form of D < 0.

    >>> [rotations(d) for d in (-3, -4, -7)]
    [3, 2, 1]
    """
    return {-3: 3, -4: 2}.get(discriminant, 1)


def definite_class_numbers(order: Order, field_class_number: int) -> tuple[int, int, Rational]:
    """h, h* and H of D < 0 from h(D₀), by Dedekind's formula as in the proof of Lemma 5.7.

    >>> definite_class_numbers(order_of(-108), 1)
    (3, 6, mpq(16,3))
    """
    symmetry = rotations(order.fundamental)
    over_divisors = math.prod(
        sum(order.growth(p, k) for k in range(e + 1)) for p, e in order.conductor_factors.items()
    )
    primitive = field_class_number * order.total_growth() // symmetry if order.conductor > 1 else 0
    return (
        primitive or field_class_number,
        field_class_number * (1 + (over_divisors - 1) // symmetry),
        rational(field_class_number * over_divisors, symmetry),
    )


class RealNumbers(NamedTuple):
    primitive: int
    all: int
    wide: int
    unit: UnitLogarithm


def unit_index(order: Order, unit: UnitLogarithm, p: int, exponent: int) -> int:
    """The least k for which the field's unit to the k lies in the order of conductor pᵉ."""
    discriminant = order.fundamental * p ** (2 * exponent)
    index = order.growth(p, exponent)
    for q in factor(index):
        while index % q == 0 and unit_near(discriminant, unit.logarithm * (index // q)):
            index //= q
    return index


def indefinite_class_numbers(
    order: Order, field_wide_number: int, unit: UnitLogarithm
) -> RealNumbers:
    """h, h* and h₁ of D > 0 and its fundamental unit, from h₁(D₀) and the field's unit.

    Theorem 8.17: h is h₁ if the unit has norm −1, and 2h₁ otherwise.
    """

    def narrow(growth: int, index: int) -> int:
        return field_wide_number * growth // index * (2 if unit.norm > 0 or index % 2 == 0 else 1)

    with precise(order.fundamental * order.conductor**2):
        # An order's index is the lcm of its prime powers' indices, so divisors group by index.
        growth_by_index, index = Counter({1: 1}), 1
        for p, exponent in order.conductor_factors.items():
            previous = list(growth_by_index.items())
            for k in range(1, exponent + 1):
                local = unit_index(order, unit, p, k)
                for known, growth in previous:
                    growth_by_index[math.lcm(known, local)] += growth * order.growth(p, k)
            index = math.lcm(index, local)
        return RealNumbers(
            primitive=narrow(order.total_growth(), index),
            all=sum(narrow(growth, known) for known, growth in growth_by_index.items()),
            wide=field_wide_number * order.total_growth() // index,
            unit=UnitLogarithm(unit.logarithm * index, -1 if unit.norm < 0 and index % 2 else 1),
        )
