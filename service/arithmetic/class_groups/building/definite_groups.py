"""Class numbers and the class group of D < 0."""

import math
from collections import Counter, defaultdict
from contextlib import suppress

import gmpy2

from service.arithmetic.class_groups import Group, conductor, tabled
from service.arithmetic.class_groups.building import class_data, guesses
from service.arithmetic.class_groups.building.class_data import ClassData
from service.arithmetic.class_groups.building.late_factors import sieved_order_of
from service.arithmetic.class_groups.building.relation_tables import SEARCHED_DIGITS, table_of
from service.arithmetic.class_groups.operations import DefiniteGroup
from service.arithmetic.class_groups.structure import Basis, Parts
from service.arithmetic.class_numbers.engines import Field, field_table
from service.arithmetic.class_numbers.orders import Order, definite_class_numbers
from service.arithmetic.integers import longer_than
from service.arithmetic.integers.primes import factor
from service.arithmetic.relations.errors import TooFewRelations
from service.arithmetic.relations.table import LONG_SEARCH


def _local_ranks(order: Order) -> Counter[int]:
    """For each q ≥ 5, how many primes of the conductor bring a cyclic factor of order q."""
    local_orders = (order.growth(p, e) for p, e in order.conductor_factors.items())
    return Counter(q for n in local_orders for q in factor(n) if q >= 5)


def _conductor_parts(group: Group, order: Order, primes: list[int]) -> dict[int, Parts]:
    """The Sylow subgroups for primes that divide neither h(D₀) nor the number of units."""
    parts: defaultdict[int, Parts] = defaultdict(list)
    for form, size in conductor.kernel_generators(order.fundamental, order.conductor_factors):
        for q in primes:
            cofactor, depth = gmpy2.remove(size, q)
            if depth:
                parts[q].append((q**depth, group.power(group.element(form), int(cofactor))))
    return {q: sorted(found, reverse=True) for q, found in parts.items()}


def _basis(group: Group, discriminant: int, order: Order, field: Field, class_number: int) -> Basis:
    if not longer_than(discriminant, SEARCHED_DIGITS):
        return class_data.basis_of(group, discriminant, order, class_number)
    ranks = _local_ranks(order)
    shared = math.prod(q**rank for q, rank in ranks.items() if field.class_number % q == 0)
    if shared > LONG_SEARCH or (
        field.method == "sieve" and field_table(order.fundamental).needs_long_search()
    ):
        with suppress(TooFewRelations):  # the search below is slow, but sure
            basis = tabled.basis(group, table_of(discriminant))
            return class_data.require_two_rank(basis, discriminant, order)
    own = [q for q, rank in ranks.items() if rank > 1 and field.class_number % q]
    known = _conductor_parts(group, order, own) if own else None
    return class_data.basis_of(group, discriminant, order, class_number, known)


def of(discriminant: int) -> ClassData:
    group, order = DefiniteGroup(discriminant), sieved_order_of(discriminant)

    def build(field: Field) -> ClassData:
        primitive, every, hurwitz = definite_class_numbers(order, field.class_number)
        if field.proof == "grh" and field.method != guesses.METHOD:
            class_data.require_kills_primes(group, discriminant, primitive)
        basis = _basis(group, discriminant, order, field, primitive)
        class_data.require_orders(group, basis)
        return ClassData(
            fundamental_discriminant=order.fundamental,
            conductor=order.conductor,
            primitive=primitive,
            all=every,
            wide=primitive,
            hurwitz=hurwitz,
            basis=basis,
            wide_invariants=basis.invariants,
            proof=field.proof,
            method=field.method,
        )

    return guesses.built(discriminant, order, build)
